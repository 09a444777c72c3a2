"""What a sweep and a solved number share: the outcome over one number of the project."""

from typing import Any

from gui.options.numbers import is_time, path_words
from gui.plots.chart import Curves, Level, Line, Mark
from gui.results.case import Case
from gui.results.content import Block, Cell, Column, Details, Fact, Facts, Plot, Table, numeric
from gui.results.glossary import TERMS
from gui.results.numbers import NONE, count, figure, index, percent
from projects.results.studies import StudyResult

StudyCase = Case[Any, Any]


def outcome(result: StudyResult, value: float | None) -> str:
    """Return a β or a utilisation, which never reads as meeting a target that it misses."""
    return index(value, result.target) if result.measure == "beta" else percent(value, limit=result.target or 1.0)


def meets(result: StudyResult, value: float) -> bool:
    """Tell whether an outcome meets the study's target."""
    return result.target is None or (value >= result.target if result.measure == "beta" else value <= result.target)


def number(case: StudyCase) -> tuple[str, str]:
    """Return the varied number in words, and its unit."""
    words, others = path_words(case.subject, case.analysis.paths[0]), len(case.analysis.paths) - 1
    return str(words) + (f" and {others} more" if others else ""), "" if _built(case) else words.unit


def _built(case: StudyCase) -> int:
    """Return what turns the number into a calendar year, if it is a point in time, and else 0."""
    return (case.subject.dates.built or 0) if is_time(case.analysis.paths[0]) else 0


def with_unit(case: StudyCase, value: float | None) -> str:
    """Return a value of the varied number."""
    if value is not None and _built(case):
        return f"{value + _built(case):.1f}".removesuffix(".0")
    return f"{figure(value)}\u00a0{number(case)[1]}".strip()


def trials(case: StudyCase, facts: list[Fact], found: float | None = None) -> list[Block]:
    """Return the facts with the study's standing, the plot with the value `found`, and every trial."""
    result: StudyResult = case.result
    words, unit = number(case)
    facts = [Fact("Varied", words), *facts, Fact("In the project", with_unit(case, result.current))]
    facts += [Fact("Outcome", result.meaning), Fact("Target", outcome(result, result.target), TERMS["Target"])]
    if result.samples:
        facts.append(
            Fact("Samples and seed", f"{count(result.samples)} for each value, seed {result.seed}", TERMS["Seed"])
        )
    title, tried = words + (f" [{unit}]" if unit else ""), result.trials
    scale, measure = (1, "Reliability index β [–]") if result.measure == "beta" else (100, "Utilisation [%]")
    x, y = (
        [own.value + _built(case) for own in tried],
        [None if own.outcome is None else scale * own.outcome for own in tried],
    )
    sampled = any(None not in own.interval for own in tried)
    low, high = ([own.interval[side] for own in tried] if sampled else [] for side in (0, 1))
    named = (("Project", result.current), ("Meets the target", found))
    chart = Curves(
        title,
        measure,
        [
            Line(result.meaning if result.measure == "beta" else "Utilisation", x, y, low, high),
            Line("", x, y, look="points", series=0),
        ],
        [] if result.target is None else [Level("Target", scale * result.target, limit=True)],
        marks=[Mark(name, at + _built(case)) for name, at in named if at is not None],
    )
    rows: list[list[str | Cell]] = [
        [
            with_unit(case, own.value) if _built(case) else figure(own.value, 6),
            Cell(
                outcome(result, own.outcome), tone=None if own.outcome is None or meets(result, own.outcome) else "bad"
            ),
            own.error
            or (NONE if own.interval == (None, None) else " to ".join(outcome(result, v) for v in own.interval)),
        ]
        for own in tried
    ]
    columns = [*numeric(f"Value [{unit}]" if unit else "Value", result.meaning), Column("95 % interval, or remark")]
    if all(row[2] == NONE for row in rows):
        columns, rows = columns[:2], [row[:2] for row in rows]
    plot = [Plot("The outcome at each value that was tried", chart)] if any(own is not None for own in y) else []
    return [*plot, Facts(facts), Details([Table("The values that were tried", columns, rows)])]
