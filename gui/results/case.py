"""What a module of `kinds` is given, and what it gives."""

from collections.abc import Callable
from typing import Any, Generic, NamedTuple, TypeVar

from gui.results.content import Block, Tone
from projects.model.analysis import MODE_LABELS, FailureAnalysis
from projects.model.project import Project

A = TypeVar("A")
R = TypeVar("R")


class Case(NamedTuple, Generic[A, R]):
    """A named analysis with its result, and the `subject` analysed: the project or a variant of it."""

    project: Project
    subject: Project
    name: str
    analysis: A
    result: R


class Summary(NamedTuple):
    """A result in brief. Of several of one kind, that with the least `reserve` speaks for all.

    The overall verdict takes up the rest: the year `until` which a limit is kept, if only for a time; `advice` on
    what to do; a `doubt` that a study casts on the structure as it stands; and whether a result is undecided only
    because it `awaits_decay`, which a service life then settles.
    """

    tone: Tone
    verdict: str
    value: str
    limit: str = ""
    sentence: str = ""
    governs: str = ""
    reserve: float = 0.0
    until: str = ""
    advice: str = ""
    doubt: str = ""
    awaits_decay: bool = False


class Kind(NamedTuple):
    """All that window and report know of one type of result.

    `title` heads its chapter and `method` is its paragraph on method. `criterion` says in a few words what it holds
    the structure against; a kind without one judges nothing, and stays out of the strip and the overall verdict.
    """

    title: str
    criterion: str
    method: str
    summarise: Callable[[Case[Any, Any]], Summary]
    describe: Callable[[Case[Any, Any]], list[Block]]


def narrowing(analysis: object) -> str:
    """Return the member and modes to which an analysis is narrowed, in words; nothing if it covers all."""
    if not isinstance(analysis, FailureAnalysis):
        return ""
    modes = ", ".join(MODE_LABELS[mode] for mode in analysis.modes or ())
    parts = [part for part in (analysis.member, modes) if part]
    return f"only {': '.join(parts)}" if parts else ""
