"""What the report says, chapter by chapter. Only current results get in."""

from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

from gui.drawing.frame import frame_of
from gui.drawing.numbers import NONE
from gui.report import inputs
from gui.results.content import (
    MARKS,
    Banner,
    Block,
    Bullets,
    Cell,
    Column,
    Drawing,
    Fact,
    Facts,
    Heading,
    Paragraph,
    Plot,
    Table,
    capital,
)
from gui.results.glossary import TERMS
from gui.results.kinds import kind_of
from gui.results.standing import Standing, content, standings
from gui.results.verdict import overall
from projects.model.formula import Formula
from projects.model.project import Project
from projects.results import Result
from projects.version import VERSION

KINDS = {key: kind_of(key) for key in ("statics", "code_check", "reliability", "service_life")}
OPTIONAL = {
    "scope": "Scope",
    "structure": "Structure",
    "condition": "Condition",
    "basis": "Basis of the assessment",
    **{key: kind.title for key, kind in KINDS.items()},
    "method": "Method",
    "terms": "Terms",
}
"""The chapters that can be left out. Summary, conclusions, what was not checked and the signatures always stay."""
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


class Outline(NamedTuple):
    project: Project
    summary: Sequence[Block]
    chapters: Sequence[Chapter]


def outline(project: Project, results: Mapping[str, Result], without: Collection[str] = ()) -> Outline:
    """Return the report's content, without the named `OPTIONAL` chapters and those that have nothing to say."""
    entries = standings(project, results)
    blocks: dict[str, Sequence[Block]] = {
        "scope": _scope(project, entries),
        "structure": inputs.structure(project),
        "condition": inputs.condition(project),
        "basis": inputs.basis(project, entries),
        **{key: _results([entry for entry in entries if entry.case.analysis.type == key]) for key in KINDS},
        "conclusions": _conclusions(project, entries),
        "unchecked": _not_checked(project, entries),
        "method": _method(entries),
        "terms": [Facts([Fact(term, words) for term, words in TERMS.items()])],
    }
    titles = {**OPTIONAL, "conclusions": "Conclusions", "unchecked": "What was not checked"}
    left_out = OPTIONAL.keys() & without
    chapters = [Chapter(key, titles[key], own) for key, own in blocks.items() if own and key not in left_out]
    return Outline(project, _summary(project, entries), chapters)


def _why_absent(entry: Standing) -> str:
    if entry.state == "stale":
        return "Its last result is out of date and is not printed."
    return capital(entry.summary.sentence)


def _summary(project: Project, entries: Sequence[Standing]) -> list[Block]:
    blocks: list[Block] = [overall(entries)]
    rows: list[list[str | Cell]] = []
    for entry in entries:
        summary, name = entry.summary, Cell(entry.case.name, "; ".join(filter(None, (entry.kind.title, entry.scope))))
        if entry.state != "current":
            rows.append([name, NONE, Cell("No result", tone="warning")])
        elif entry.kind.criterion:
            verdict = Cell(f"{MARKS[summary.tone]}\u00a0{summary.verdict}", tone=summary.tone)
            rows.append([name, Cell(entry.headline, summary.governs), verdict])
    if rows:
        blocks.append(Table("", [Column("Analysis"), Column("Result, and what governs"), Column("Verdict")], rows))
    current = [entry for entry in entries if entry.state == "current"]
    judged = [entry for entry in current if entry.kind.criterion]
    if len(rows) <= 6 and judged:
        blocks.append(Bullets([f"“{entry.case.name}”: {entry.summary.sentence}" for entry in judged]))
    if warned := [f"“{entry.case.name}”" for entry in current if entry.case.result.warnings]:
        blocks.append(Banner("warning", "", f"Read the warnings that come with the results of {', '.join(warned)}."))
    own = sorted((entry for entry in current if entry.case.analysis.variant is None), key=lambda entry: entry.rank)
    shown = [block for entry in own if entry.kind.criterion for block in content(entry)]
    if len(rows) <= 6:
        blocks += [block for kind in (Drawing, Plot) for block in shown if isinstance(block, kind)][:1]
    beyond = "what the formula describes" if isinstance(project.structure, Formula) else "the timber members"
    blocks.append(
        Paragraph(
            f"The verdict covers {beyond} only, and holds for the input stated in this report. "
            "Read it together with the chapter “What was not checked”.",
            quiet=True,
        )
    )
    return blocks


def _scope(project: Project, entries: Sequence[Standing]) -> list[Block]:
    members = len(frame_of(project).members)
    subject = f"a plane timber frame of {members} members" if members != 1 else "a timber member"
    if isinstance(project.structure, Formula):
        subject = "one limit state, given as a formula"
    blocks: list[Block] = _paragraphs(project.particulars.scope)
    if entries:
        blocks.append(Paragraph(f"This report assesses {subject}. It comprises these analyses:"))
        kinds = (
            f"“{entry.case.name}”: {'; '.join(filter(None, (entry.kind.title, entry.scope)))}" for entry in entries
        )
        blocks.append(Bullets(list(kinds)))
    return blocks


def _paragraphs(text: str) -> list[Block]:
    return [Paragraph(part.strip()) for part in text.split("\n\n") if part.strip()]


def _results(entries: Sequence[Standing]) -> list[Block]:
    blocks: list[Block] = []
    for entry in entries:
        blocks.append(Heading(entry.case.name + (f" ({entry.scope})" if entry.scope else ""), 1))
        blocks += content(entry) if entry.state == "current" else [Banner("warning", "No result", _why_absent(entry))]
    return blocks


def _conclusions(project: Project, entries: Sequence[Standing]) -> list[Block]:
    found = [
        f"“{entry.case.name}”{f' (variant “{variant}”)' if (variant := entry.case.analysis.variant) else ''}: "
        f"{entry.headline}. {entry.summary.sentence}"
        for entry in entries
        if entry.state == "current" and entry.kind.criterion
    ]
    blocks: list[Block] = [overall(entries), *([Bullets(found)] if found else [])]
    if own := _paragraphs(project.particulars.conclusions):
        blocks += [Heading("The engineer's conclusions"), *own]
    return blocks


def _not_checked(project: Project, entries: Sequence[Standing]) -> list[Block]:
    formula = isinstance(project.structure, Formula)
    users: dict[str, list[str]] = {}
    for entry in entries:
        if entry.state == "current":
            for item in getattr(entry.case.result, "not_checked", ()):
                users.setdefault(item.rstrip("."), []).append(f"“{entry.case.name}”")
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
        [case.name, case.result.version, str(getattr(case.analysis, "seed", NONE)), case.result.inputs[:16]]
        for case in (entry.case for entry in current)
    ]
    if rows:
        caption = "Record of the runs; the same input, seed and version give the same numbers"
        blocks.append(Table(caption, [Column(title) for title in ("Analysis", "Version", "Seed", "Input hash")], rows))
    return blocks
