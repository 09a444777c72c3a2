"""The reliability index over the years."""

import math
from itertools import groupby

from gui.drawing.frame import Layers
from gui.plots.chart import Curves, Level, Line
from gui.results.case import Case, Kind, Summary, narrowing
from gui.results.content import (
    Block,
    Bullets,
    Cell,
    Column,
    Details,
    Drawing,
    Fact,
    Facts,
    Heading,
    Plot,
    Slider,
    Table,
    capital,
    numeric,
)
from gui.results.evidence import updates_of
from gui.results.glossary import TERMS
from gui.results.numbers import NONE, count, fixed, index, percent
from gui.results.years import axis_title, marks, on_axis
from projects.model.analysis import ServiceLife
from projects.outlook import Outlook, outlook, when
from projects.results import ServiceLifeResult
from projects.verdict import target_for, years

LifeCase = Case[ServiceLife, ServiceLifeResult]
CURVES = {"beta_annual": "Annual β", "beta_cumulative": "Cumulative β", "beta_given_survival": "β given survival"}
MOST_MEMBERS = 6


def _target(case: LifeCase) -> float:
    own = case.analysis.target_beta
    return target_for(case.subject.target, 1) if own is None else own


def _outlook(case: LifeCase) -> Outlook:
    return outlook(case.subject, case.result, _target(case))


def _summarise(case: LifeCase) -> Summary:
    result, subject, target, found = case.result, case.subject, _target(case), _outlook(case)
    last, coming = len(result.beta_annual) - 1, math.floor(found.now) + 1
    year = min(last if found.reached is None else max(math.ceil(found.reached), coming), last)
    member = result.governing[year] if result.governing else None
    sentence = found.reason + (f" The member most likely to fail then: {member}." if member else "")
    if narrowed := narrowing(case.analysis):
        sentence += f" The analysis covers {narrowed}."
    lowest = min((beta for beta in result.beta_annual[coming:] if beta is not None), default=None)
    summary = Summary("warning", "Undecided", f"Annual β {index(lowest, target)}", "", sentence, member or "")
    if found.inspection is not None:
        due = when(subject, found.inspection)
        summary = summary._replace(advice=f"Inspect again by {due} at the latest, going by β alone.")
    if found.state == "met":
        value = f"Target kept to {when(subject, last)}"
        return summary._replace(tone="good", verdict="Target met", value=value, reserve=(lowest or target) - target)
    if found.state == "undecided" or found.reached is None:
        return summary
    until, summary = when(subject, found.reached), summary._replace(reserve=found.reached - found.now)
    if found.state == "until":
        return summary._replace(verdict="Met for a time", value=f"Below target from {until}", until=until)
    value = f"Annual β {index(result.beta_annual[year], target)} < {fixed(target)} in {when(subject, year)}"
    if result.beta_annual[year] is None:
        value = f"Below target from {until}"
    return summary._replace(tone="bad", verdict="Target not met", value=value)


def _line(case: LifeCase, key: str, name: str) -> Line:
    betas, band = getattr(case.result, key), case.result.bands.get(key)
    line = Line(
        name, on_axis(case.subject, range(len(betas))), betas, look="solid" if key == "beta_annual" else "dashed"
    )
    return line._replace(low=band.lower, high=band.upper) if band else line


def _over_the_years(case: LifeCase, caption: str, lines: list[Line]) -> Plot:
    reached = _outlook(case).reached
    named = marks(case.subject, ("Falls below the target", reached if reached != case.result.start else None))
    target = Level(f"Annual target {fixed(_target(case))}", _target(case), limit=True)
    return Plot(caption, Curves(axis_title(case.subject), "Reliability index β [–]", lines, [target], marks=named))


def _facts(case: LifeCase) -> Facts:
    result, subject, found = case.result, case.subject, _outlook(case)
    beyond = f"Not by {when(subject, len(result.beta_annual) - 1)}, the last year computed"
    reached = beyond
    if result.year_target_reached is not None:
        early, late = ("beyond" if year is None else fixed(year, 1) for year in result.year_target_interval)
        reached = f"{capital(when(subject, result.year_target_reached))}, at an age of "
        reached += f"{fixed(math.floor(10 * result.year_target_reached) / 10, 1)} years"
        reached += f"  (95 % interval {early} to {late})" if result.bands else ""
        if result.year_target_reached == result.start:
            reached = f"Already in {when(subject, result.start)}, where the curve starts"
    inspection = "The curve sets no date" if found.state == "met" else "Act now: waiting cannot be justified"
    if found.inspection is not None:
        inspection = f"By {when(subject, found.inspection)} at the latest"
    state = "Converged" if result.converged else "Stopped short of the precision asked for"
    target, stated = f"An annual β of {fixed(_target(case))}", subject.target
    if case.analysis.target_beta is None and stated.period > 1:
        target += f", from {stated.beta:g} over {years(stated.period)} as if the years were independent"
    return Facts(
        [
            Fact("Target", target, TERMS["Annual β"]),
            Fact("Falls below the target", reached, TERMS["95 % interval"]),
            Fact("Next inspection", inspection, TERMS["Next inspection"]),
            Fact("Convergence", f"{state}; c.o.v. up to {percent(result.cov)}", TERMS["Coefficient of variation"]),
            Fact("Samples and seed", f"{count(result.samples)} samples, seed {result.seed}", TERMS["Seed"]),
        ]
    )


def _section(case: LifeCase) -> list[Block]:
    result, subject = case.result, case.subject
    if not subject.decay:
        return []

    def drawing(year: int) -> Drawing:
        layers = Layers(loads=False, node_names=False, evidence=True, year=year, updates=result.updates)
        beta = result.beta_annual[year]
        then = "" if beta is None else f"; the annual β is then {index(beta, _target(case))}"
        rates = "the mean rates of decay" + ", updated by the evidence" * bool(result.updates)
        return Drawing(f"The section left in {when(subject, year)} at {rates}{then}", subject, layers)

    stops = [capital(when(subject, year)) for year in range(len(result.beta_annual))]
    first = min(math.floor(subject.dates.age) or len(stops), len(stops) - 1)
    return [Heading("The shrinking section"), Slider(stops, drawing, first)]


def _governing(case: LifeCase) -> list[Block]:
    result, subject = case.result, case.subject
    spells = [(name, [year for year, _ in run]) for name, run in groupby(enumerate(result.governing), lambda at: at[1])]
    rows = [[name, when(subject, span[0]), when(subject, span[-1])] for name, span in spells if name]
    if not rows:
        return []
    columns = [Column("Member"), Column("From"), Column("To")]
    table = Table("The member most likely to fail first", columns, rows, [name for name, *_ in rows])
    x, known = on_axis(subject, range(len(result.governing))), result.governing
    lines = [
        Line(name, x, [100 * share if year else None for share, year in zip(shares, known, strict=True)])
        for name, shares in sorted(result.shares.items(), key=lambda item: -max(item[1]))[:MOST_MEMBERS]
    ]
    chart = Curves(axis_title(subject), "Share of the failures [%]", lines, y_range=(0, 100))
    plots = [Details([Plot("Each member's share of the year's probability of failure", chart)])] * (len(lines) > 1)
    return [Heading("Which member governs when"), table, *plots]


def _evidence(case: LifeCase) -> list[Block]:
    before = case.result.beta_before
    blocks = updates_of(case)
    if before:
        without = Line("Without it", on_axis(case.subject, range(len(before))), before, look="dashed")
        lines = [_line(case, "beta_annual", "With the evidence"), without]
        blocks.insert(0, _over_the_years(case, "The annual β before and after the evidence", lines))
    return [Heading("What the evidence changed"), *blocks] if blocks else []


def _yearly(case: LifeCase) -> Table:
    result, target = case.result, _target(case)
    keys = [key for key in CURVES if getattr(result, key)]
    rows: list[list[str | Cell]] = [
        [
            fixed(on_axis(case.subject, [year])[0], 0),
            Cell(index(beta, target), tone="bad" if beta < target else None),
            *(fixed(getattr(result, key)[year]) for key in keys[1:]),
            (result.governing[year] if result.governing else None) or NONE,
        ]
        for year, beta in enumerate(result.beta_annual)
        if beta is not None
    ]
    columns = [Column(CURVES[key], True, TERMS[CURVES[key]]) for key in keys]
    return Table("Year by year", [*numeric(axis_title(case.subject)), *columns, Column("Governs")], rows)


def _describe(case: LifeCase) -> list[Block]:
    lines = [_line(case, key, name) for key, name in CURVES.items() if getattr(case.result, key)]
    if not lines:
        return []
    return [
        _over_the_years(case, "The reliability index over the years; the target applies to the annual curve", lines),
        _facts(case),
        *_section(case),
        *_evidence(case),
        *_governing(case),
        Details([Heading("How the curves were found"), Bullets(case.result.steps), _yearly(case)]),
    ]


KIND = Kind(
    title="Service life",
    criterion="the annual reliability target",
    method="The service life is the time for which the annual reliability index stays at or above its target. "
    "The next inspection is due in the last whole year before the lower edge of its 95 % band falls below it.",
    summarise=_summarise,
    describe=_describe,
)
