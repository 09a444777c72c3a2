"""What the survey has changed, and what is most worth measuring next, from the current results."""

from collections.abc import Sequence

from gui.document import Document
from gui.drawing.numbers import fixed
from gui.editors.years import year_words
from gui.plots.chart import Curves, Level, Line
from gui.results.content import Banner, Block, Column, Heading, Paragraph, Plot, Table, numeric
from gui.results.evidence import updates_table, worth_measuring
from gui.results.years import axis_title, marks, on_axis
from projects.model.analysis import Reliability, ServiceLife
from projects.model.project import Project
from projects.results import ReliabilityResult, ServiceLifeResult
from projects.results.base import Update
from projects.verdict import years

Results = dict[str, ReliabilityResult | ServiceLifeResult]


def telling(project: Project) -> list[str]:
    """Return the analyses that give β of the project as it stands."""
    analyses = project.analyses.items()
    return [name for name, own in analyses if isinstance(own, Reliability | ServiceLife) and own.variant is None]


def current(document: Document) -> Results:
    """Return those of their results that are neither stale nor estimates."""
    results = {name: document.results[name] for name in telling(document.project) if document.is_current(name)}
    return {name: own for name, own in results.items() if isinstance(own, ReliabilityResult | ServiceLifeResult)}


def updates(results: Results) -> Sequence[Update]:
    """Return the variables that the findings change."""
    return next((own.updates for own in results.values() if own.updates), ())


def _without_number(results: Results) -> list[Block]:
    if not results:
        return [Banner("muted", "", "There is no current result yet. Update β computes it.")]
    return [Banner("bad", "", f"{name}: {own.error}") for name, own in results.items() if own.error]


def effect_blocks(project: Project, results: Results) -> list[Block]:
    """Return β and each variable before and after the findings."""
    if not project.evidence:
        return [Paragraph("Add what the survey found, and this page shows how it changes β and each variable.", True)]
    blocks, rows, plots = _without_number(results), [], list[Block]()
    for name, own in results.items():
        if own.error is not None:
            continue
        if isinstance(own, ReliabilityResult):
            rows.append([name, f"over {years(own.period or 0)}", fixed(own.beta_before, 2), fixed(own.beta, 2)])
        elif own.beta_before:
            meaning = f"annual, in {year_words(project, len(own.beta_annual) - 1)}"
            rows.append([name, meaning, fixed(own.beta_before[-1], 2), fixed(own.beta_annual[-1], 2)])
            plots.append(Plot(name, _life(project, own)))
    if rows:
        blocks.append(
            Table(
                "β before and after the evidence", [Column("Analysis"), Column("β"), *numeric("Before", "After")], rows
            )
        )
    warnings = dict.fromkeys(warning for own in results.values() for warning in own.warnings)
    blocks += [Banner("warning", "", warning) for warning in warnings]
    blocks += updates_table(project, updates(results))
    if project.years_survived and rows:
        note = "The years survived are a finding too, so β before does not rely on them."
        blocks.append(Paragraph(note, True))
    return blocks + plots[:1]


def _life(project: Project, result: ServiceLifeResult) -> Curves:
    x = on_axis(project, range(len(result.beta_annual)))
    lines = [Line("After the findings", x, result.beta_annual), Line("Before", x, result.beta_before, look="dashed")]
    levels = [] if result.target_beta is None else [Level("Target", result.target_beta, limit=True)]
    return Curves(axis_title(project), "Annual β", lines, levels, marks=marks(project))


def worth_blocks(results: Results) -> list[Block]:
    """Return the measurements that would tell most."""
    ranked = {name: own for name, own in results.items() if isinstance(own, ReliabilityResult)}
    name = next((name for name, own in ranked.items() if own.worth_measuring), None)
    if name is None:
        return _without_number(dict(ranked)) or [
            Paragraph("The result names no measurement that would tell much.", True)
        ]
    return [own for own in worth_measuring(ranked[name]) if not isinstance(own, Heading)]
