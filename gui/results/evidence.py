"""What the evidence changed, and what is worth measuring next."""

from collections.abc import Sequence
from typing import Any

from gui.results.case import Case
from gui.results.content import Block, Column, Details, Fact, Facts, Heading, Paragraph, Table, capital, numeric
from gui.results.glossary import TERMS
from gui.results.names import in_words
from gui.results.numbers import figure, fixed, index, percent, probability
from projects.model.project import Project
from projects.results import ReliabilityResult
from projects.results.base import Update

MOST_WORTH = 6
_RISE = (
    "The rise is that of an exact measurement that finds the median; a poor finding lowers β. "
    "Stiffness and density also tell of the strength, with which they are correlated."
)


def updates_table(project: Project, updates: Sequence[Update]) -> list[Block]:
    """Return the variables that the evidence changed; nothing if there are none."""
    rows = [
        [
            in_words(project, own.name) + (f" [{own.unit}]" if own.unit else ""),
            *(figure(value, 3) for value in (own.mean_before, own.mean, own.std_before, own.std)),
        ]
        for own in updates
    ]
    spread = "The standard deviation."
    columns = [
        Column("Variable"),
        *numeric("Mean before", "Mean after"),
        *(Column(f"Std. dev. {side}", True, spread) for side in ("before", "after")),
    ]
    return [Table("The variables before and after the evidence", columns, rows)] if rows else []


def updates_of(case: Case[Any, Any]) -> list[Block]:
    """Return that table for a result. The report has the project's own in its basis, so there it is a detail."""
    table = updates_table(case.subject, case.result.updates)
    return [Details(table)] if table and case.analysis.variant is None else table


def effect(case: Case[Any, ReliabilityResult], target: float) -> list[Block]:
    """Return β and the variables before and after the evidence, and the risk of the proof loads."""
    result, facts = case.result, []
    if result.beta_before is not None:
        before = f"{index(result.beta_before, target)}, over the same years"
        facts.append(Fact("β without the evidence", before, TERMS["Evidence"]))
        facts.append(Fact("β with the evidence", index(result.beta, target), TERMS["Evidence"]))
    if result.proof_risk is not None:
        facts.append(Fact("Risk of the proof load", probability(result.proof_risk), TERMS["Risk of a proof load"]))
    blocks = [*([Facts(facts)] if facts else []), *updates_of(case)]
    return [Heading("What the evidence changed"), *blocks] if blocks else []


def worth_measuring(result: ReliabilityResult) -> list[Block]:
    """Return the measurements that would tell the most."""
    rows = [[capital(own.what), percent(own.share, 0), fixed(own.gain)] for own in result.worth_measuring[:MOST_WORTH]]
    if not rows:
        return []
    gain = "The rise of β if the measurement were exact and found the median value."
    columns = [Column("Measurement"), *numeric("Share of the uncertainty"), Column("Rise of β", True, gain)]
    return [
        Heading("What is worth measuring"),
        Table("Measurements, the most telling first", columns, rows),
        Paragraph(_RISE, quiet=True),
    ]
