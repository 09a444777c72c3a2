"""What a roof stands to lose: how likely a failure is, how far it spreads, and the purlin layouts side by side."""

import math
from functools import partial

from gui.drawing.numbers import NONE, count, figure, fixed, index, percent, power, probability
from gui.plots.chart import Curves, Line, Mark
from gui.results.case import Case, Kind, Summary
from gui.results.content import (
    Block,
    Bullets,
    Choice,
    Column,
    Details,
    Fact,
    Facts,
    Heading,
    Paragraph,
    Plot,
    Table,
    Tone,
    numeric,
)
from gui.results.evidence import updates_of
from gui.results.glossary import TERMS
from gui.roof.board import Marks
from gui.roof.content import plan_figure
from gui.roof.replay import replay
from gui.roof.shading import by_probability
from projects.model.analysis import Reliability
from projects.model.robustness import PART_LABELS, ROBUSTNESS_METHOD_LABELS, Robustness
from projects.model.roof import LAYOUT_LABELS, Roof
from projects.results import ReliabilityResult, RobustnessResult
from projects.results.robustness import AreaDistribution, Collapse, RoofRisk
from projects.verdict import State, Verdict, judge, years

RobustnessCase = Case[Robustness, RobustnessResult]
SHOWN_SHARE = 0.999
"""The plots end where this share of the failures is covered."""
_STANDING = {"pf", "beta", "beta_interval", "beta_lower"}
_AREA = "Failed area [m²]"
_STATES: dict[State, tuple[Tone, str]] = {
    "met": ("good", "Target met"),
    "not met": ("bad", "Target not met"),
    "undecided": ("warning", "Undecided"),
}


def _verdict(case: RobustnessCase) -> Verdict:
    """Hold the loss of any area against the target, by the rules for a reliability analysis."""
    analysis = Reliability(period=case.analysis.period)
    project = case.subject.model_copy(update={"analyses": {case.name: analysis}})
    return judge(project, case.name, ReliabilityResult(**case.result.model_dump(include=_STANDING)))


def _limit(case: RobustnessCase) -> float:
    return case.result.area_limit or case.analysis.area_limit


def _limit_in_words(case: RobustnessCase) -> str:
    return f"{figure(100 * _limit(case))}\u00a0% of the roof"


def _pf(risk: RoofRisk) -> str:
    return f"< {probability(risk.pf_upper)}" if not risk.pf and risk.pf_upper is not None else probability(risk.pf)


def _area(value: float | None) -> str:
    return NONE if value is None else f"{figure(value, 3)}\u00a0m²"


def _summarise(case: RobustnessCase) -> Summary:
    result, verdict, part = case.result, _verdict(case), case.analysis.part
    period = years(result.period or case.analysis.period)
    value = f"Pr(F) {_pf(result)} ({period})"
    tone, words = _STATES[verdict.state]
    sentence = f"{words}, with the loss of any area as failure. {verdict.reason}"
    if result.robustness is not None:
        local = percent(min(result.robustness, 1))
        value += f", robustness {local}"
        sentence += (
            f" A failure takes {_area(result.mean_failed_area)} on average, and {local} of "
            f"failures take less than {_limit_in_words(case)}."
        )
    if part != "roof":
        sentence += f" Only the {part} can fail in this analysis."
        tone = "muted" if tone == "good" else tone
    doubt = f"In “{case.name}”, the roof is more likely to lose area than the target allows."
    doubt = doubt if tone == "bad" and case.analysis.variant is None else ""
    return Summary(tone, words, value, sentence=sentence, reserve=-(result.pf or 0.0), doubt=doubt)


def _rounded(value: float, half_width: float) -> str:
    """Return "183 ± 6" or "(1.52 ± 0.15) × 10⁻⁵": the value as far as the first or second digit of the half-width."""
    if not value or not half_width > 1e-9 * value:
        return figure(value, 3)
    if value < 1e-3:
        exponent = math.floor(math.log10(value))
        scaled = _rounded(value / 10**exponent, half_width / 10**exponent)
        return f"({scaled}){power(10.0**exponent, 1).removeprefix('1')}"
    decimals = min(max(0, -math.floor(math.log10(half_width / 3))), max(0, 4 - math.floor(math.log10(value))))
    shown = (fixed(each, decimals) if decimals else count(round(each)) for each in (value, half_width))
    return "\u00a0±\u00a0".join(shown)


def _sampled(risk: RoofRisk, key: str, unit: str) -> str:
    """Return a figure with the half-width of its 95 % interval."""
    value, scale = getattr(risk, key), 100 if unit == "%" else 1
    if key == "pf" and not value:
        return _pf(risk)
    if value is None:
        return NONE
    error = value * (risk.cov or 0.0) if key == "pf" else risk.errors.get(key, 0.0)
    return f"{_rounded(scale * value, scale * 1.96 * error)}\u00a0{unit}".strip()


def _standing(case: RobustnessCase) -> Facts:
    result, target = case.result, _verdict(case).target
    pf, beta = _pf(result), index(result.beta, target)
    if result.pf and result.pf_interval is not None:
        pf += f"  (95 % interval {probability(result.pf_interval[0])} to {probability(result.pf_interval[1])})"
    elif not result.pf:
        pf += "  (no failure seen; 95 % bound)"
    if result.beta is None and result.beta_lower is not None:
        beta = f"> {fixed(result.beta_lower - 0.005)}"
    elif result.beta_interval is not None and None not in result.beta_interval:
        beta += f"  ({index(result.beta_interval[0], target)} to {index(result.beta_interval[1], target)})"
    state = "converged" if result.converged else "stopped short of the precision asked for"
    if result.converged and case.analysis.stop_cov is None:
        state = "all that were asked for"
    state += "" if result.cov is None else f"; c.o.v. {percent(result.cov)}"
    facts = [
        Fact("Probability of failure Pr(F)", pf, "The chance that the roof loses any area within the period."),
        Fact("Reliability index β", f"{beta}; target {fixed(target)}", TERMS["Reliability index β"]),
        Fact("Reference period", years(result.period or case.analysis.period), TERMS["Reference period"]),
        Fact("What can fail", PART_LABELS[case.analysis.part]),
        Fact("Method", f"{ROBUSTNESS_METHOD_LABELS[result.method or 'auto']}, seed {result.seed}", TERMS["Seed"]),
        Fact("Samples", f"{count(result.samples)}, {state}", TERMS["Coefficient of variation"]),
    ]
    if result.area_gone:
        facts.append(Fact("Marked as failed", f"{_area(result.area_gone)}, which count in no figure here"))
    return Facts(facts)


def _consequences(case: RobustnessCase) -> list[Block]:
    result, roof = case.result, case.subject.structure
    currency, price = result.currency or "", (result.risk_cost or 0.0) / (result.risk or 1.0)
    local = f"{_limit_in_words(case)} ({_area(_limit(case) * (result.roof_area or 0.0))})"
    before = f"; beforehand {percent(roof.weakness.probability)}" if isinstance(roof, Roof) and roof.weakness else ""
    figures = [
        (
            "mean_failed_area",
            "Mean failed area",
            "m²",
            f"Given a failure; the roof has {figure(result.roof_area, 5)} m²",
        ),
        ("risk", "Risk", "m²", "Pr(F) times the mean failed area"),
        ("risk_cost", "Risk in money", currency, f"At {figure(price, 6)} {currency} for each lost m²"),
        ("robustness", "Robustness", "%", f"Failures that take less than {local}"),
        ("indirect_share", "Indirect risk", "%", "The share of the risk that follows from other members' failure"),
        ("pf_collapse", "A beam collapses", "", "Probability within the period"),
        ("p_split", "A beam splits", "", "Probability that one splits before any has collapsed"),
        ("pf_with_weakness", "Pr(F) with the weakness", "", "If the systematic weakness is present"),
        ("pf_without_weakness", "Pr(F) without it", "", "If it is not"),
        ("weakness_given_failure", "Weakness given failure", "%", f"That it was there, if the roof fails{before}"),
    ]
    rows = [
        [title, _sampled(result, key, unit), meaning]
        for key, title, unit, meaning in figures
        if getattr(result, key) is not None and not (case.analysis.part == "purlins" and title.startswith("A beam"))
    ]
    columns = [Column("Figure"), Column("Value", True, TERMS["95 % interval"]), Column("Meaning")]
    return (
        [Heading("What a failure takes"), Table("Consequences and risk, with 95 % intervals", columns, rows)]
        if rows
        else []
    )


def _classes(case: RobustnessCase, *found: AreaDistribution) -> int:
    """Return how many classes the plots show: all but the rarest failures, and the limit."""
    limit = _limit(case) * (case.result.roof_area or 0.0)
    covered = (
        sum(p < SHOWN_SHARE or edge < 1.2 * limit for p, edge in zip(own.cdf, own.edges, strict=False)) for own in found
    )
    return max(covered) + 3


def _stairs(name: str, found: AreaDistribution, classes: int) -> Line:
    """Return the CDF, which is known at the upper edge of each class."""
    edges, shares = found.edges[: classes + 1], [0.0, *(100 * p for p in found.cdf[:classes])]
    return Line(name, [edge for edge in edges for _ in range(2)][1:], [p for p in shares for _ in range(2)][:-1])


def _limit_mark(case: RobustnessCase) -> Mark:
    return Mark(f"Limit: {_limit_in_words(case)}", _limit(case) * (case.result.roof_area or 0.0))


def _cdf(case: RobustnessCase, lines: list[Line]) -> Curves:
    return Curves(_AREA, "Failures up to this area [%]", lines, marks=[_limit_mark(case)], y_range=(0, 100))


def _distribution(case: RobustnessCase) -> list[Block]:
    if (found := case.result.failed_area) is None:
        return []
    classes = _classes(case, found)
    x = [edge for edge in found.edges[: classes + 1] for _ in range(2)]
    y = [0.0, *(100 * p for p in found.histogram[:classes] for _ in range(2)), 0.0]
    bars = Curves(_AREA, "Share of the failures [%]", [Line("", x, y, look="area")], marks=[_limit_mark(case)])
    rest = sum(found.histogram[classes:])
    beyond = f"; a share of {power(rest, 1)} lies beyond the plot" if rest > 0 else ""
    return [
        Plot(f"Histogram of the failed area, given failure, in classes of {_area(found.edges[1])}{beyond}", bars),
        Plot("Distribution function of the failed area, given failure", _cdf(case, [_stairs("", found, classes)])),
    ]


def _replay(roof: Roof, collapse: Collapse) -> list[Block]:
    return [replay(roof, collapse)]


def _plans(case: RobustnessCase) -> list[Block]:
    result, roof = case.result, case.subject.structure
    if not result.is_current(case.project, case.name) or not isinstance(roof, Roof) or result.failure_map is None:
        return []
    caption = (
        f"Probability that each member is lost within {years(result.period or case.analysis.period)}. "
        "A purlin span is lost if it breaks or falls with a beam"
    )
    blocks: list[Block] = [
        Heading("Where it fails"),
        plan_figure(caption, roof, Marks(by_probability(roof, result.failure_map))),
    ]
    if result.collapses:
        options = {f"{figure(each.area)} m²": partial(_replay, roof, each) for each in reversed(result.collapses)}
        words = (
            "Split beams are amber. What is lost is hatched, and red in the step in which it falls. "
            "The load is that year's variable load."
        )
        blocks += [Heading("How a failure spreads"), Choice(options), Paragraph(words, quiet=True)]
    return blocks


def _layouts(case: RobustnessCase) -> list[Block]:
    result, layouts = case.result, case.result.layouts
    if not layouts:
        return []
    names = [LAYOUT_LABELS[own.layout or "simple"] for own in layouts]
    figures = [
        ("pf", "Probability of failure Pr(F)", ""),
        ("mean_failed_area", "Mean failed area", "m²"),
        ("risk", "Risk", "m²"),
        ("risk_cost", "Risk in money", result.currency or ""),
        ("robustness", f"Robustness, below {_limit_in_words(case)}", "%"),
        ("indirect_share", "Indirect risk", "%"),
        ("weakness_given_failure", "Weakness given failure", "%"),
    ]
    rows = [["Purlin spacing", *(f"{figure(own.spacing)}\u00a0m" for own in layouts)]]
    for key, title, unit in figures:
        if key == "pf" or any(getattr(own, key) is not None for own in layouts):
            rows.append([title, *(_sampled(own, key, unit) for own in layouts)])
    rows.insert(2, ["Reliability index β", *(index(own.beta, _verdict(case).target) for own in layouts)])
    entered = LAYOUT_LABELS[result.layout or "simple"].lower()
    caption = f"The layouts side by side, with 95 % intervals. As entered, the purlins are {entered}"
    blocks: list[Block] = [
        Heading("The three purlin layouts"),
        Table(caption, [Column("Figure"), *numeric(*names)], rows),
    ]
    if found := {name: own.failed_area for name, own in zip(names, layouts, strict=True) if own.failed_area}:
        lines = [_stairs(name, own, _classes(case, *found.values())) for name, own in found.items()]
        blocks.append(
            Plot("The failed area of each layout, given failure: the higher, the more local", _cdf(case, lines))
        )
    return blocks


def _describe(case: RobustnessCase) -> list[Block]:
    method = [Details([Heading("How the numbers were found"), Bullets(case.result.steps)])] if case.result.steps else []
    found = [*_consequences(case), *_distribution(case), *_plans(case), *_layouts(case)]
    return [_standing(case), *found, *updates_of(case), *method]


KIND = Kind(
    title="Robustness",
    criterion="",
    method="The robustness analysis samples whole roofs and follows each through the years: beams split, settle and "
    "collapse, and purlins break, until nothing more fails. Failure is the loss of any area. The model is that of "
    "Miraglia (2011).",
    summarise=_summarise,
    describe=_describe,
)
