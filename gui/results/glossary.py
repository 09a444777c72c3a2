"""Each probabilistic term in a sentence, for tooltips and for the report's list of terms."""

TERMS = {
    "Reliability index β": "The distance from failure in standard deviations: the higher, the safer; "
    "3.8 stands for a probability of about 1 in 14 000.",
    "Probability of failure": "The chance that the model fails at least once within the reference period; "
    "a figure to compare with the target, not a forecast.",
    "Reference period": "The span of time that the probability covers; β is lower over a longer one.",
    "Target": "The lowest reliability index that is accepted for this structure over the stated period.",
    "95 % interval": "The range that holds the model's exact value 19 times in 20; "
    "it covers the scatter of sampling, not errors in the input.",
    "Coefficient of variation": "The standard deviation divided by the mean (c.o.v.); "
    "that of a sampled probability tells how precise the estimate is.",
    "Seed": "The number that starts the random draws; the same seed gives the same digits again.",
    "FORM": "The first-order reliability method: it finds the most likely failure "
    "and treats the limit state as flat there.",
    "SORM": "The second-order reliability method: FORM corrected for the curvature of the limit state.",
    "Sampling": "Trying the structure with many random draws of its variables and weighing up the failures.",
    "Ditlevsen bounds": "Limits on the probability that any section fails, from FORM for each section and each pair.",
    "Sensitivity factor α": "How much a variable's scatter matters, from −1 to 1: resistances are positive, loads "
    "negative, and the largest are the most worth measuring.",
    "Design point": "The most likely set of values at which the structure fails.",
    "Implied partial factor": "The design value over the mean for a load, and the mean over the design value for a "
    "resistance; it is not the code's factor, which acts on characteristic values.",
    "Annual β": "The index for one year's loads on the sections of that year, whatever happened before.",
    "Cumulative β": "The index for a failure in any year up to the one shown.",
    "β given survival": "The index for a failure in that year of a structure that has stood until then.",
    "Next inspection": "The last whole year in which the annual β is still sure to keep its target; "
    "good practice may ask for an earlier one.",
    "Evidence": "What the survey found; it makes those values of the variables more likely that agree with it.",
    "Risk of a proof load": "The probability that the structure fails during the test itself.",
    "Risk": "The cost of a failure times its probability.",
    "Redundancy index": "The intact β over what the loss of a member takes from it: 0 means collapse, and the higher "
    "it is, the less the loss matters.",
    "Utilisation": "The design effect over the design resistance; above 100 % the check fails.",
}

ONLY_IN = {
    term: types
    for terms, types in (
        (("Ditlevsen bounds", "SORM", "Design point", "Implied partial factor"), {"details"}),
        (("Annual β", "Cumulative β"), {"service_life", "comparison"}),
        (("β given survival", "Next inspection"), {"service_life"}),
        (("Evidence",), {"evidence"}),
        (("Risk of a proof load",), {"proof_load"}),
        (("Utilisation",), {"code_check", "comparison", "sweep", "solve"}),
        (("Risk",), {"comparison", "robustness"}),
        (("Redundancy index",), {"redundancy"}),
    )
    for term in terms
}
"""Terms that a report needs only with one of these types of analysis or evidence, or with the results in detail."""
