"""Where each analysis stands, and what they say together."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, Literal, NamedTuple

from gui.results.case import Case, Kind, Summary, narrowing
from gui.results.content import Banner, Block, Choice, Drawing, Tone
from gui.results.kinds import KINDS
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
    def headline(self) -> str:
        return f"{self.summary.value} {self.summary.limit}".strip()

    @property
    def scope(self) -> str:
        """The variant, member and modes that the analysis is about; nothing for the whole project."""
        variant = self.case.analysis.variant
        return "; ".join(filter(None, (variant and f"variant “{variant}”", narrowing(self.case.analysis))))


def standing(project: Project, name: str, result: Result | None, current: bool) -> Standing:
    """Return where the named analysis stands with this result, which is `current` or stale."""
    analysis = project.analyses[name]
    kind, case = KINDS[analysis.type], Case(project, project.variant(analysis.variant), name, analysis, result)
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
    warnings = [Banner("warning", "", warning) for warning in result.warnings]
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
        elif not isinstance(block, Drawing):
            yield block


def overall(entries: Sequence[Standing]) -> Banner:
    """Return the verdict on the project as it is. A missing result or a failing variant forbids a clean pass."""
    judging = [entry for entry in entries if entry.kind.criterion]
    own = [entry for entry in judging if entry.case.analysis.variant is None]
    criteria: dict[str, list[Standing]] = {}
    for entry in own:
        if entry.state == "current":
            criteria.setdefault(entry.kind.criterion, []).append(entry)
    tones = {words: min(group, key=lambda entry: entry.rank).summary.tone for words, group in criteria.items()}
    met, failed, unclear = ([words for words in tones if tones[words] == tone] for tone in ("good", "bad", "warning"))
    partly = [words for words in met if all(narrowing(entry.case.analysis) for entry in criteria[words])]
    absent = [f"“{entry.case.name}”" for entry in own if entry.state != "current"]
    failing = [
        f"“{entry.case.name}”" for entry in judging if entry.summary.tone == "bad" and entry.case.analysis.variant
    ]

    sentences = []
    for words, listed in (
        ("The structure does not meet {}.", failed),
        ("The structure meets {}.", [words for words in met if words not in partly]),
        ("The members and modes that were analysed meet {}; the others were left out.", partly),
        ("A question remains on {}.", unclear),
        ("There is no result for {}.", absent),
        ("Among the analyses of variants, the limit is missed in {}.", failing),
    ):
        if listed:
            sentences.append(words.format(_listed(listed)))
    text = " ".join(sentences)
    if not tones:
        return Banner("warning", "No verdict", f"No analysis has judged the structure as it is. {text}".strip())
    if failed:
        return Banner("bad", "Not all requirements are met" if met else "The requirements are not met", text)
    if unclear or absent or partly:
        return Banner("warning", "The assessment is not complete", text)
    if failing:
        return Banner("warning", "The requirements are met, but not in every variant", text)
    return Banner("good", "The requirements that were checked are met", text)


def _listed(items: Sequence[str]) -> str:
    return items[0] if len(items) == 1 else f"{', '.join(items[:-1])} and {items[-1]}"
