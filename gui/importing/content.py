"""What an import has read and fitted, as blocks of content."""

import math
from collections.abc import Iterable

from gui.condition.words import TYPES, finding_words
from gui.drawing.numbers import count, figure, fixed, percent
from gui.plots.chart import Curves, Line
from gui.results.content import Banner, Block, Column, Fact, Facts, Plot, Table, numeric
from gui.widgets.quantity import describe
from projects.importers.survey import Survey
from projects.model.project import Project
from projects.results.imports import ImportedSnow, ImportedTests, ProbabilityPlot

_PAPERS = {"gumbel": "Gumbel value, −ln(−ln F)", "weibull": "Weibull value, ln(−ln(1 − F))"}
_MOST_ROWS = 300


def probability_chart(plot: ProbabilityPlot, title: str, family: str, points: str) -> Curves:
    """Return the sample on the paper on which the fitted family is a straight line."""
    lines = [
        Line(points, plot.values, plot.reduced, look="points"),
        Line(f"{family.capitalize()} fit", plot.fitted, plot.reduced),
    ]
    wide = plot.logarithmic and math.log10(plot.values[-1] / plot.values[0]) > 0.15  # else the axis has no ticks
    return Curves(title, _PAPERS.get(family, "Standard normal value"), lines, log_x=wide)


def _warnings(warnings: Iterable[str]) -> list[Block]:
    return [Banner("warning", "", warning) for warning in warnings]


def _read(result: ImportedSnow | ImportedTests) -> Fact:
    unit = f", as {result.unit}" if result.unit else ""
    skipped = f"; {count(result.skipped)} rows gave none" if result.skipped else ""
    return Fact("Read", f"{count(result.count)} values of {result.column}{unit}{skipped}")


def tests_blocks(result: ImportedTests) -> list[Block]:
    """Return the figures of a series of tests, in the file's unit."""
    unit = result.unit or ""
    spread = "" if result.std is None else f" ± {figure(result.std, 3)}"
    extent = f"from {figure(result.minimum, 4)} to {figure(result.maximum, 4)}"
    facts = [_read(result), Fact("Sample", f"{figure(result.mean, 4)}{spread} {unit}, {extent}")]
    if result.characteristic is not None:
        facts.append(Fact("EN 14358", f"{figure(result.characteristic, 3)} {unit}: the 5 % value at 75 % confidence"))
    blocks = [Facts(facts), *_warnings(result.warnings)]
    if result.plot is not None and result.fit is not None:
        title = f"Result [{unit}]" if unit else "Result"
        blocks.append(
            Plot("Probability plot", probability_chart(result.plot, title, result.fit.distribution, "Results"))
        )
        rows = [
            [describe(own.fit, unit), figure(own.fractile, 3), fixed(own.anderson_darling, 2)]
            for own in result.candidates
        ]
        columns = [Column("Fit"), *numeric("5 % value", "Anderson-Darling A²")]
        blocks.append(Table("The lower A², the better the fit", columns, rows))
    return blocks


def snow_blocks(result: ImportedSnow) -> list[Block]:
    """Return the fits to a snow record, and the winters that were left out."""
    used = [own for own in result.winters if not own.left_out]
    record = f"{result.first_day} to {result.last_day}: {len(used)} of {len(result.winters)} winters are complete"
    facts = [_read(result), Fact("Record", record), Fact("Largest load", f"{figure(result.maximum, 3)} kN/m²")]
    if result.fit is not None:
        value = f"98 % value {figure(result.characteristic, 3)} ± {figure(result.characteristic_std, 2)} kN/m²"
        facts.append(Fact("Annual maximum", f"{describe(result.fit, 'kN/m²')}; {value}"))
    if (events := result.events) is not None:
        packs = f"{figure(events.rate, 3)} a year, {events.shape}, {figure(events.days_per_load, 3)} days per kN/m²"
        value = f"annual 98 % value {figure(result.events_characteristic, 3)} kN/m²"
        facts += [Fact("Snow packs", packs), Fact("Peak of a pack", f"{describe(events.peak, 'kN/m²')}; {value}")]
    told_below = "Incomplete winters left out"
    blocks = [Facts(facts), *_warnings(own for own in result.warnings if not own.startswith(told_below))]
    if result.plot is not None:
        blocks.append(
            Plot("Probability plot", probability_chart(result.plot, "Annual maximum [kN/m²]", "gumbel", "Winters"))
        )
    if len(used) > 1:
        line = Line("Complete winters", [own.start.year for own in used], [own.maximum for own in used], look="points")
        blocks.append(Plot("Annual maxima", Curves("Winter that starts in", "Largest load [kN/m²]", [line])))
    if left := [own for own in result.winters if own.left_out]:
        rows = [[own.name, percent(own.coverage, 0), figure(own.maximum, 3), own.left_out or ""] for own in left]
        columns = [Column("Winter"), *numeric("Readings", "Largest [kN/m²]"), Column("Why")]
        blocks.append(Table("Winters left out", columns, rows[:_MOST_ROWS]))
    return blocks


def survey_blocks(survey: Survey, project: Project) -> list[Block]:
    """Return the findings of a sheet, as they stand in the project that has taken them."""
    rows = [
        [str(survey.lines[name][0]), name, TYPES[own.type], _where(own), finding_words(project, own)]
        for name in list(survey.evidence)[:_MOST_ROWS]
        for own in [project.evidence[name]]
    ]
    caption = f"{count(len(survey.evidence))} finding{'s' * (len(survey.evidence) != 1)}"
    caption += f", of which the first {len(rows)}" * (len(rows) < len(survey.evidence))
    columns = [*numeric("Line"), *map(Column, ("Name", "Type", "Where", "Found"))]
    return [*_warnings(survey.warnings), Table(caption, columns, rows)]


def _where(finding: object) -> str:
    return next(
        (getattr(finding, key) for key in ("decay", "member", "material", "action") if hasattr(finding, key)), ""
    )
