"""What the report says, chapter by chapter. Only current results get in."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import datetime
from string import ascii_uppercase
from typing import NamedTuple

from gui.drawing.frame import Layers, frame_of
from gui.drawing.numbers import NONE
from gui.report import basis, inputs
from gui.results.content import (
    Banner,
    Block,
    Bullets,
    Choice,
    Column,
    Details,
    Drawing,
    Fact,
    Facts,
    Figure,
    Heading,
    Paragraph,
    Plot,
    Slider,
    Table,
    capital,
)
from gui.results.glossary import ONLY_IN, TERMS
from gui.results.kinds import kind_of
from gui.results.standing import Standing, content, standings
from gui.results.verdict import governing, leading_figure, overall, overview
from gui.roof.content import structure_blocks
from projects.model.formula import Formula
from projects.model.particulars import Photograph
from projects.model.project import Project
from projects.model.roof import Roof
from projects.results import Result
from projects.version import VERSION

_INPUTS = {
    "scope": "Scope",
    "structure": "Structure",
    "investigation": "Investigation",
    "condition": "Decay and findings",
    "basis": "Basis of the assessment",
}
_ALWAYS = {"conclusions": "Conclusions", "unchecked": "What was not checked"}
_APPENDICES = {"input_details": "Input in detail", "details": "Results in detail", "method": "Method", "terms": "Terms"}
_UNLESS_ASKED = ("details",)
LONG_TABLE, FIRST_ROWS = 25, 12
"""Of a longer table of results, the main text has only the first rows."""
DRAFT = "This report is a draft until it is signed."
SIGNED_AFTER = "unchecked"
"""The chapter that the signatures follow; those after it are appendices."""
_NEVER_CHECKED = (
    "Joints and their fasteners.",
    "Bracing, and the stability of the building as a whole.",
    "Walls, foundations and whatever else carries the supports.",
    "Fire, earthquake and accidental actions.",
)


class Chapter(NamedTuple):
    key: str
    title: str
    blocks: Sequence[Block]
    photographs: Sequence[Photograph] = ()


class Outline(NamedTuple):
    """All that the report says, for any form of file. Its blocks hold no choices, sliders or details.

    `figure` goes with the summary, and `outstanding` analyses have still to be run.
    """

    project: Project
    summary: Sequence[Block]
    figure: Drawing | Figure | Plot | None
    chapters: Sequence[Chapter]
    cover: Drawing | Figure | None
    outstanding: int
    made: datetime

    @property
    def title(self) -> str:
        return " ".join(self.project.title.split()) or "Untitled project"

    @property
    def footer(self) -> str:
        revision = " ".join(self.project.particulars.revision.split())[:30]
        return (f"Revision {revision} · " if revision else "") + f"{self.made:%Y-%m-%d} · Kingpost {VERSION}"

    @property
    def signers(self) -> list[tuple[str, str]]:
        return [("Prepared by", self.project.particulars.author), ("Checked by", self.project.particulars.checker)]

    @property
    def particulars(self) -> list[Fact]:
        """The facts of the title page."""
        own = self.project.particulars
        facts = [("Client", own.client), *self.signers, ("Revision", own.revision), ("Date", f"{self.made:%Y-%m-%d}")]
        return [Fact(label, value) for label, value in facts if value]

    @property
    def contents(self) -> list[tuple[str, str]]:
        """The number and title of each chapter and of its parts. Appendices have letters."""
        lines, numbers = [], (str(number) for number in range(1, len(self.chapters) + 2))
        letters = iter(ascii_uppercase)
        for chapter in self.chapters:
            number = next(letters if chapter.key in _APPENDICES else numbers)
            parts = (block.text for block in chapter.blocks if isinstance(block, Heading) and block.level == 1)
            lines += [(number, chapter.title), *((f"{number}.{at}", text) for at, text in enumerate(parts, 1))]
            if chapter.key == SIGNED_AFTER:
                lines.append((next(numbers), "Signatures"))
        return lines


def _result_chapters(project: Project) -> dict[str, str]:
    """Return the titles of the project's types of analysis: forces, code check, others that judge, studies."""
    kinds = {analysis.type: kind_of(analysis.type) for analysis in project.analyses.values()}
    order = sorted(kinds, key=lambda key: (key != "statics", key != "code_check", not kinds[key].criterion))
    return {key: kinds[key].title for key in order}


def optional_chapters(project: Project) -> dict[str, str]:
    """Return the titles of the chapters that can be left out."""
    return _INPUTS | _result_chapters(project) | _APPENDICES


def printed(project: Project, key: str) -> bool:
    """Tell whether a chapter is wanted: by the engineer's choice, or else by default."""
    return key in _ALWAYS or project.particulars.chapters.get(key, key not in _UNLESS_ASKED)


def outline(project: Project, results: Mapping[str, Result]) -> Outline:
    """Return the report's content: the chapters that are wanted and have something to say."""
    entries, kinds, particulars = standings(project, results), _result_chapters(project), project.particulars
    compared = "comparison" in kinds and printed(project, "comparison")
    given = {
        "scope": _scope(project, entries),
        "structure": inputs.structure(project),
        "investigation": _paragraphs(particulars.investigation),
        "condition": inputs.condition(project),
        "basis": basis.basis(project, entries) + ([] if compared else basis.variants(project)),
    }
    blocks: dict[str, list[Block]] = {key: [] for key in (*_INPUTS, *kinds, *_ALWAYS, *_APPENDICES)}
    for key in (key for key in given if printed(project, key)):
        blocks[key], more = _for_paper(given[key])
        blocks["input_details"] += more
    if compared:
        blocks["comparison"] += basis.variants(project)
    wanted = (entry for entry in entries if printed(project, entry.case.analysis.type))
    order = list(kinds)
    for entry in sorted(wanted, key=lambda own: (order.index(own.case.analysis.type), bool(own.case.analysis.variant))):
        heading = Heading(entry.case.name + (f" ({entry.scope})" if entry.scope else ""), 1)
        absent = [Banner("warning", "No result", _why_absent(entry))]
        main, more = _for_paper(content(entry) if entry.state == "current" else absent)
        more += [block for block in main if _shortened(block) is not block]
        own = blocks[entry.case.analysis.type]
        alone = not own and sum(other.kind is entry.kind for other in entries) == 1
        own += [] if alone and heading.text.lower() == entry.kind.title.lower() else [heading]
        own += map(_shortened, main)
        blocks["details"] += [heading, *more] if more else []
    blocks["conclusions"], blocks["unchecked"] = _conclusions(project, entries), _not_checked(project, entries)
    blocks["method"], blocks["terms"] = _method(entries), _terms(project)
    titles = _INPUTS | kinds | _ALWAYS | _APPENDICES
    chapters = [
        Chapter(key, titles[key], own, particulars.photographs if key == "investigation" else ())
        for key, own in blocks.items()
        if printed(project, key)
    ]
    return Outline(
        project,
        _summary(project, entries),
        leading_figure(entries),
        [chapter for chapter in chapters if chapter.blocks or chapter.photographs],
        _cover(project),
        sum(entry.state in ("stale", "missing") for entry in entries),
        datetime.now(),
    )


def _for_paper(blocks: Sequence[Block]) -> tuple[list[Block], list[Block]]:
    """Return the main text and what goes to the appendix: the details, and all but the first of a choice."""
    main: list[Block] = []
    more: list[Block] = []
    for block in blocks:
        if isinstance(block, Details):
            more += _unfolded(block.blocks)
        elif isinstance(block, Choice):
            for place, make in enumerate(block.options.values()):
                (more if place else main).extend(_unfolded(make()))
        else:
            main += _unfolded([block])
    return _without_empty_headings(main), more


def _without_empty_headings(blocks: Sequence[Block]) -> list[Block]:
    """Drop the minor headings whose content has all gone to the appendix."""
    after = [*blocks[1:], Heading("")]
    return [
        block
        for block, following in zip(blocks, after, strict=False)
        if not (isinstance(block, Heading) and block.level > 1 and isinstance(following, Heading))
    ]


def _shortened(block: Block) -> Block:
    if not isinstance(block, Table) or len(block.rows) <= LONG_TABLE:
        return block
    caption = f"{block.caption} (the first {FIRST_ROWS} of {len(block.rows)} rows; all belong to “Results in detail”)"
    return block._replace(caption=caption, rows=block.rows[:FIRST_ROWS])


def _unfolded(blocks: Sequence[Block]) -> Iterator[Block]:
    for block in blocks:
        if isinstance(block, Details):
            yield from _unfolded(block.blocks)
        elif isinstance(block, Choice):
            yield from (inner for make in block.options.values() for inner in _unfolded(make()))
        else:
            yield block.figure(block.first) if isinstance(block, Slider) else block


def _cover(project: Project) -> Drawing | Figure | None:
    if isinstance(project.structure, Roof):
        return next(block for block in structure_blocks(project) if isinstance(block, Figure))
    layers = Layers(member_names=False, node_names=False, loads=False, decay=False)
    return Drawing("", project, layers) if frame_of(project).members else None


def _why_absent(entry: Standing) -> str:
    if entry.state == "stale":
        return "Its last result is out of date and is not printed."
    return capital(entry.summary.sentence)


def _summary(project: Project, entries: Sequence[Standing]) -> list[Block]:
    blocks = overview(entries)
    beyond = "what the formula describes" if isinstance(project.structure, Formula) else "the timber members"
    caution = (
        f"The verdict covers only {beyond}, and holds for the input stated in this report. "
        "Read it together with the chapter “What was not checked”."
    )
    return blocks + [Paragraph(caution, quiet=True)] * (project.structure is not None)


def _scope(project: Project, entries: Sequence[Standing]) -> list[Block]:
    members = len(frame_of(project).members)
    subject = f"a plane timber frame of {members} members" if members != 1 else "a timber member"
    if isinstance(project.structure, Formula):
        subject = "one limit state, given as a formula"
    elif isinstance(project.structure, Roof):
        subject = "a roof of purlins on glulam beams"
    elif project.structure is None:
        subject = "rules of design, and no particular structure"
    sentences = [f"This report assesses {subject}."]
    if project.dates.built is not None:
        sentences.append(f"It was built in {project.dates.built}.")
    if project.dates.assessed is not None:
        sentences.append(f"The date of the assessment is {project.dates.assessed}.")
    if entries and not printed(project, "details"):
        sentences.append("Further tables and plots of the results are kept in the project file.")
    return [*_paragraphs(project.particulars.scope), Paragraph(" ".join(sentences))]


def _paragraphs(text: str) -> list[Block]:
    return [Paragraph(part.strip()) for part in text.split("\n\n") if part.strip()]


def _conclusions(project: Project, entries: Sequence[Standing]) -> list[Block]:
    found = [
        f"“{entry.case.name}”{f' ({entry.scope})' if entry.scope else ''}: {entry.headline}. {entry.summary.sentence}"
        for entry in entries
        if entry.state == "current" and entry.case.analysis.type == "solve"
    ]
    blocks: list[Block] = [overall(entries), *governing(entries), *([Bullets(found)] if found else [])]
    if own := _paragraphs(project.particulars.conclusions):
        blocks += [Heading("The engineer's conclusions"), *own]
    return blocks


def _not_checked(project: Project, entries: Sequence[Standing]) -> list[Block]:
    formula = isinstance(project.structure, Formula)
    users: dict[str, list[str]] = {}
    for entry in entries:
        if entry.state == "current":
            for item in getattr(entry.case.result, "not_checked", ()):
                users.setdefault(capital(item.rstrip(".")), []).append(f"“{entry.case.name}”")
    everyone = {name for names in users.values() for name in names}
    items = [
        f"{item}." if set(names) == everyone else f"{item} (in {', '.join(names)})." for item, names in users.items()
    ]
    if not items:
        items = ["Any way of failing that the formula does not describe."] if formula else list(_NEVER_CHECKED)
    items += [
        f"“{entry.case.name}” gave no result. {_why_absent(entry)}" for entry in entries if entry.state != "current"
    ]
    return [
        Paragraph("The following lies outside this assessment and needs the engineer's own judgement."),
        Bullets(items),
    ]


def _terms(project: Project) -> list[Block]:
    """Return the terms, without those that belong to chapters or evidence that the report lacks."""
    used = {key for key in optional_chapters(project) if printed(project, key)}
    subjects = map(project.variant, (None, *project.variants))
    found = {own.type for subject in subjects for own in subject.evidence.values()}
    used |= found | ({"evidence"} if found else set())
    facts = [Fact(term, words) for term, words in TERMS.items() if term not in ONLY_IN or used & ONLY_IN[term]]
    return [Facts(facts)] if project.analyses else []


def _seed(analysis: object) -> str:
    """Return the seed of an analysis, or of the one that a study repeats."""
    return str(getattr(getattr(analysis, "of", analysis), "seed", NONE))


def _method(entries: Sequence[Standing]) -> list[Block]:
    current = [entry for entry in entries if entry.state == "current"]
    blocks: list[Block] = [Paragraph(method) for method in dict.fromkeys(entry.kind.method for entry in current)]
    blocks.append(
        Paragraph(
            f"The calculations were made with Kingpost {VERSION}. Clauses of standards are cited so that the formulas "
            "can be traced; the report claims conformity with no standard. The engineer who signs it answers for the "
            "input, the model and the conclusions."
        )
    )
    rows = [
        [case.name, case.result.version, _seed(case.analysis), case.result.inputs[:16]]
        for case in (entry.case for entry in current)
    ]
    if rows:
        caption = "Record of the runs; the same input, seed and version give the same numbers"
        blocks.append(Table(caption, [Column(title) for title in ("Analysis", "Version", "Seed", "Input hash")], rows))
    return blocks
