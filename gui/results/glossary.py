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
    "Utilisation": "The design effect over the design resistance; above 100 % the check fails.",
}
