"""Where each analysis stands."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, Literal, NamedTuple

from gui.results.case import Case, Kind, Summary, narrowing
from gui.results.content import Banner, Block, Choice, Details, Drawing, Figure, Slider, Tone
from gui.results.kinds import kind_of
from projects.model.project import Project
from projects.results import Result

State = Literal["current", "stale", "failed", "missing"]
_SEVERITY: dict[Tone, int] = {"bad": 0, "warning": 1, "good": 2, "muted": 3}


class Standing(NamedTuple):
    """An analysis and what is known of it. A stale result keeps its value and loses its verdict."""

    state: State
    kind: Kind
    case: Case[Any, Any]
    summary: Summary

    @property
    def rank(self) -> tuple[int, float]:
        """Sorts the worst first."""
        return _SEVERITY[self.summary.tone], self.summary.reserve

    @property
    def judges(self) -> bool:
        """Whether it holds the structure as it stands against a limit."""
        return bool(self.kind.criterion) and self.case.analysis.variant is None

    @property
    def headline(self) -> str:
        summary = self.summary
        return f"{summary.value} {summary.limit}" if summary.limit else summary.value

    @property
    def scope(self) -> str:
        """The variant, member and modes that the analysis is about; nothing for the whole project."""
        variant = self.case.analysis.variant
        return "; ".join(filter(None, (variant and f"variant “{variant}”", narrowing(self.case.analysis))))


def standing(project: Project, name: str, result: Result | None, current: bool) -> Standing:
    """Return where the named analysis stands with this result, which is `current` or stale."""
    analysis = project.analyses[name]
    kind, case = kind_of(analysis.type), Case(project, project.variant(analysis.variant), name, analysis, result)
    if result is None or result.type != analysis.type or (result.error is not None and not current):
        return Standing("missing", kind, case, Summary("muted", "Not run", "", sentence="It has not been run."))
    if result.error is not None:
        return Standing("failed", kind, case, Summary("warning", "No result", "", sentence=result.error))
    summary = kind.summarise(case)
    if current:
        return Standing("current", kind, case, summary)
    sentence = "The project has changed since it was run."
    return Standing("stale", kind, case, Summary("muted", "Out of date", summary.value, sentence=sentence))


def standings(project: Project, results: Mapping[str, Result]) -> list[Standing]:
    """Return where each of the project's analyses stands."""
    current = {name for name, result in results.items() if result.is_current(project, name)}
    return [standing(project, name, results.get(name), name in current) for name in project.analyses]


def content(entry: Standing) -> list[Block]:
    """Return all there is to show of an analysis: its verdict, its warnings, then the kind's own blocks."""
    summary, result = entry.summary, entry.case.result
    if entry.state == "missing":
        return [Banner("muted", "Not run yet", "Press Run to compute it.")]
    warnings = [Banner("warning", "", "\n".join(result.warnings))] if result.warnings else []
    if entry.state == "failed":
        title = "No result: the input must be corrected" if result.bad_input else "No result"
        return [Banner("warning", title, summary.sentence), *warnings]
    blocks = entry.kind.describe(entry.case)
    if entry.state == "stale":
        text = f"{summary.sentence} The figures below belong to the earlier input. Press Run to renew them."
        return [Banner("warning", "Out of date", text), *warnings, *_without_drawings(blocks)]
    title = f"{summary.verdict}  ·  {entry.headline}" if entry.kind.criterion else entry.headline
    return [Banner(summary.tone, title, summary.sentence), *warnings, *blocks]


def _without_drawings(blocks: Sequence[Block]) -> Iterator[Block]:
    """Leave out the drawings, which would put old numbers on the new structure."""
    for block in blocks:
        if isinstance(block, Choice):
            options = {label: list(_without_drawings(make())) for label, make in block.options.items()}
            if any(options.values()):
                yield block._replace(options={label: inner.copy for label, inner in options.items()})
        elif isinstance(block, Details):
            yield Details(list(_without_drawings(block.blocks)))
        elif not isinstance(block, Drawing | Figure | Slider):
            yield block
