"""The reliability index over the years."""

from gui.drawing.numbers import fixed, index
from gui.plots.chart import Curves, Level, Line
from gui.results.case import Case, Kind, Summary
from gui.results.content import Block, Plot
from projects.model.analysis import ServiceLife
from projects.results import ServiceLifeResult
from projects.verdict import target_for, years


def _target(case: Case[ServiceLife, ServiceLifeResult]) -> float:
    own = case.analysis.target_beta
    return target_for(case.subject.target, 1) if own is None else own


def _summarise(case: Case[ServiceLife, ServiceLifeResult]) -> Summary:
    target, annual = _target(case), case.result.beta_annual
    lowest = min((beta for beta in annual if beta is not None), default=None)
    if lowest is None:
        return Summary("warning", "Undecided", "No annual β")
    span = years(len(annual) - 1)
    value, reserve = f"Annual β {index(lowest, target)} (least in {span})", lowest - target
    if lowest >= target:
        sentence = f"The annual β stays at or above {fixed(target)} for {span}."
        return Summary("good", "Target met", value, f"≥ {fixed(target)}", sentence, reserve=reserve)
    first = next(year for year, beta in enumerate(annual) if beta is not None and beta < target)
    sentence = f"The annual β lies below {fixed(target)} from year {first}."
    return Summary("bad", f"Below target from year {first}", value, f"< {fixed(target)}", sentence, reserve=reserve)


def _describe(case: Case[ServiceLife, ServiceLifeResult]) -> list[Block]:
    result = case.result
    curves = {"Annual": result.beta_annual, "Cumulative": result.beta_cumulative}
    curves["Given survival"] = result.beta_given_survival
    lines = [Line(name, range(len(betas)), betas) for name, betas in curves.items() if betas]
    chart = Curves("Age [years]", "Reliability index β [–]", lines, [Level("Target", _target(case), limit=True)])
    return [Plot("The reliability index over the years", chart)] if lines else []


KIND = Kind(
    title="Service life",
    criterion="the target over the service life",
    method="The service life is the time for which the annual reliability index stays at or above its target.",
    summarise=_summarise,
    describe=_describe,
)
