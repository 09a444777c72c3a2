"""What a roof stands to lose: how likely a failure is, how far it spreads, and the purlin layouts side by side."""

from collections.abc import Callable
from functools import partial

from gui.drawing.numbers import NONE, count, figure, fixed, index, percent, power, probability
from gui.plots.chart import Curves, Line, Mark
from gui.results.case import Case, Kind, Summary
from gui.results.content import (
    Block,
    Bullets,
    Cell,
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
from gui.results.glossary import TERMS
from gui.roof.board import Marks
from gui.roof.content import plan_figure
from gui.roof.members import roof_of
from gui.roof.replay import replay
from gui.roof.shading import by_probability
from projects.model.analysis import Reliability
from projects.model.robustness import PART_LABELS, ROBUSTNESS_METHOD_LABELS, Robustness
from projects.model.roof import LAYOUT_LABELS, Roof
from projects.results import ReliabilityResult, RobustnessResult
from projects.results.robustness import AreaDistribution, Collapse, RoofRisk
from projects.verdict import Verdict, judge, years

RobustnessCase = Case[Robustness, RobustnessResult]
SHOWN_SHARE = 0.999
"""The plots end where this share of the failures is covered."""
_STANDING = {"pf", "beta", "beta_interval", "beta_lower"}
_AREA = "Failed area [m²]"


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


def _money(currency: str | None, value: float | None) -> str:
    if value is None:
        return NONE
    return f"{count(round(value)) if value >= 100 else figure(value, 3)}\u00a0{currency or ''}".strip()


def _share(value: float | None) -> str:
    return percent(None if value is None else min(value, 1.0))


def _summarise(case: RobustnessCase) -> Summary:
    result, verdict, part = case.result, _verdict(case), case.analysis.part
    period = years(result.period or case.analysis.period)
    value = f"Pr(F) {_pf(result)} ({period})"
    sentence = f"Taking the loss of any area as failure: {verdict.reason}"
    if result.robustness is not None:
        value += f", robustness {percent(result.robustness, 0)}"
        sentence += (
            f" A failure takes {_area(result.mean_failed_area)} on average, and {percent(result.robustness, 0)} of "
            f"failures take less than {_limit_in_words(case)}."
        )
    if part != "roof":
        sentence += f" Only the {part} can fail in this analysis."
    tone: Tone = "good" if part == "roof" else "muted"
    summary = Summary(tone, "Target met", value, sentence=sentence, reserve=-(result.pf or 0.0))
    if verdict.state == "not met":
        doubt = f"In “{case.name}”, the roof is more likely to lose area than the target allows."
        return summary._replace(tone="bad", verdict="Target not met", doubt="" if case.analysis.variant else doubt)
    return summary if verdict.state == "met" else summary._replace(tone="warning", verdict="Undecided")


def _with_error(risk: RoofRisk, key: str, words: Callable[[float | None], str]) -> str:
    """Return a figure with the half-width of its 95 % interval."""
    error = risk.errors.get(key)
    return words(getattr(risk, key)) + (f" ± {words(float(f'{1.96 * error:.2g}'))}" if error else "")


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
    result, money = case.result, partial(_money, case.result.currency)
    local = f"{_limit_in_words(case)} ({_area(_limit(case) * (result.roof_area or 0.0))})"
    figures: list[tuple[str, str, Callable[[float | None], str], str]] = [
        (
            "mean_failed_area",
            "Mean failed area",
            _area,
            f"Given a failure; the roof has {figure(result.roof_area, 5)} m²",
        ),
        ("risk", "Risk", _area, "Pr(F) times the mean failed area"),
        ("risk_cost", "Risk in money", money, f"At {money(case.analysis.cost_per_area)} for each lost m²"),
        ("robustness", "Robustness", _share, f"Failures that take less than {local}"),
        ("indirect_share", "Indirect risk", _share, "The share of the risk that follows from other members' failure"),
        ("pf_collapse", "A beam collapses", probability, "Probability within the period"),
        ("p_split", "A beam splits", probability, "Probability that one splits before any has collapsed"),
        ("pf_with_weakness", "Pr(F) with the weakness", probability, "If the systematic weakness is present"),
        ("pf_without_weakness", "Pr(F) without it", probability, "If it is not"),
        ("weakness_given_failure", "Weakness given failure", _share, _before(case)),
    ]
    rows = [
        [title, _with_error(result, key, words), meaning]
        for key, title, words, meaning in figures
        if getattr(result, key) is not None and not (case.analysis.part == "purlins" and title.startswith("A beam"))
    ]
    columns = [Column("Figure"), Column("Value and 95 % interval", True, TERMS["95 % interval"]), Column("Meaning")]
    return [Heading("What a failure takes"), Table("Consequences and risk", columns, rows)] if rows else []


def _before(case: RobustnessCase) -> str:
    weakness = roof_of(case.subject).weakness
    return "That it was there, if the roof fails" + (f"; beforehand {_share(weakness.probability)}" if weakness else "")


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
    bars = Curves(_AREA, "Share of the failures [%]", [Line("Histogram", x, y, look="area")], marks=[_limit_mark(case)])
    rest = sum(found.histogram[classes:])
    beyond = f"; a share of {power(rest, 1)} lies beyond the plot" if rest > 0 else ""
    return [
        Plot(f"Histogram of the failed area, given failure, in classes of {_area(found.edges[1])}{beyond}", bars),
        Plot("Distribution function of the failed area, given failure", _cdf(case, [_stairs("CDF", found, classes)])),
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
            "Sampled failures, from a rare large one to a common one. Split beams are amber; what is lost is hatched, "
            "and red in the step in which it falls. The load is that year's variable load."
        )
        blocks += [Heading("How a failure spreads"), Paragraph(words, quiet=True), Choice(options)]
    return blocks


def _layouts(case: RobustnessCase) -> list[Block]:
    result, layouts = case.result, case.result.layouts
    if not layouts:
        return []
    names = [LAYOUT_LABELS[own.layout or "simple"] for own in layouts]
    figures: list[tuple[str, str, Callable[[float | None], str]]] = [
        ("pf", "Probability of failure Pr(F)", probability),
        ("mean_failed_area", "Mean failed area", _area),
        ("risk", "Risk", _area),
        ("risk_cost", "Risk in money", partial(_money, result.currency)),
        ("robustness", f"Robustness: less than {_limit_in_words(case)}", _share),
        ("indirect_share", "Indirect risk", _share),
        ("weakness_given_failure", "Weakness given failure", _share),
    ]
    rows: list[list[str | Cell]] = [["Purlin spacing", *(f"{figure(own.spacing)}\u00a0m" for own in layouts)]]
    for key, title, words in figures:
        if key == "pf" or any(getattr(own, key) is not None for own in layouts):
            rows.append([title, *(_compared(own, key, words) for own in layouts)])
    rows.insert(2, ["Reliability index β", *(fixed(own.beta) for own in layouts)])
    heads = (name + " (as entered)" * (own.layout == result.layout) for name, own in zip(names, layouts, strict=True))
    caption = "The purlin layouts, with 95 % intervals; all else is the same"
    blocks: list[Block] = [
        Heading("The three purlin layouts"),
        Table(caption, [Column("Figure"), *numeric(*heads)], rows),
    ]
    if found := {name: own.failed_area for name, own in zip(names, layouts, strict=True) if own.failed_area}:
        lines = [_stairs(name, own, _classes(case, *found.values())) for name, own in found.items()]
        blocks.append(
            Plot("The failed area of each layout, given failure: the higher, the more local", _cdf(case, lines))
        )
    return blocks


def _compared(risk: RoofRisk, key: str, words: Callable[[float | None], str]) -> str:
    if key != "pf":
        return _with_error(risk, key, words)
    return _pf(risk) + (f" ± {probability(float(f'{1.96 * risk.cov * risk.pf:.2g}'))}" if risk.pf and risk.cov else "")


def _describe(case: RobustnessCase) -> list[Block]:
    method = [Details([Heading("How the numbers were found"), Bullets(case.result.steps)])] if case.result.steps else []
    return [_standing(case), *_consequences(case), *_distribution(case), *_plans(case), *_layouts(case), *method]


KIND = Kind(
    title="Robustness",
    criterion="",
    method="The robustness analysis samples whole roofs and follows each through the years: beams split, settle and "
    "collapse, and purlins break, until nothing more fails. Failure is the loss of any area. The model is that of "
    "Miraglia (2011).",
    summarise=_summarise,
    describe=_describe,
)
