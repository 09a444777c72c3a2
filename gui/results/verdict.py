"""What the analyses say together. The structure as it stands is judged by its own analyses alone."""

from collections.abc import Iterable, Sequence

from gui.drawing.numbers import NONE
from gui.results.case import narrowing
from gui.results.content import (
    MARKS,
    Banner,
    Block,
    Bullets,
    Cell,
    Column,
    Drawing,
    Figure,
    Heading,
    Plot,
    Table,
    listed,
)
from gui.results.standing import Standing

_ONLY_THE_CODE_FAILS = (
    "The Eurocode's factors are made for timber that is not yet built. Whether the reliability that was shown may take "
    "their place is for the engineer to decide."
)


def overall(entries: Sequence[Standing]) -> Banner:
    """Return the verdict on the project as it stands, and what to do.

    A variant or a study neither passes nor condemns it. A result of its own that is missing forbids a clean pass.
    """
    if entries and entries[0].case.project.structure is None and not any(entry.kind.criterion for entry in entries):
        return Banner("muted", "No verdict", "These are studies of the rules of design. They judge no structure.")
    own = [entry for entry in entries if entry.judges]
    current = _ranked(entries)
    if any(_settles_decay(entry) for entry in current):
        current = [entry for entry in current if not entry.summary.awaits_decay]
    worst = {entry.kind.criterion: entry for entry in reversed(current)}
    met, failed, doubtful = (
        [words for words, entry in worst.items() if entry.summary.tone == tone] for tone in ("good", "bad", "warning")
    )
    whole = {entry.kind.criterion for entry in current if not narrowing(entry.case.analysis)}
    partly = [words for words in met if words not in whole]
    limited = [entry for entry in current if entry.summary.until]
    unclear = [entry.kind.criterion for entry in current if entry.summary.tone == "warning" and entry not in limited]
    unclear = [words for words in doubtful if words in unclear]
    absent = _names(entry for entry in own if entry.state != "current")
    doubts = [entry.summary.doubt for entry in entries if entry.summary.doubt and not entry.case.analysis.variant]
    doubts = [] if limited else doubts
    until = min(limited, key=lambda entry: entry.rank).summary.until if limited else ""

    findings = [
        words.format(listed(items), until)
        for words, items in (
            ("The structure does not meet {0}.", [", nor ".join(failed)] if failed else []),
            ("The structure meets {0}.", [words for words in met if words not in partly]),
            (
                f"{'It' if met or failed else 'The structure'} keeps {{0}} only until {{1}}.",
                [words for words in doubtful if words not in unclear],
            ),
            ("The members and modes that were analysed meet {0}; the others were left out.", partly),
            ("A question remains on {0}.", unclear),
            ("There is no result for {0}.", absent),
        )
        if items
    ]
    if not current:
        findings.insert(0, "No analysis has judged the structure as it stands.")
    unsafe = any(worst[words].case.analysis.type != "code_check" for words in failed)
    if not failed:
        findings += doubts
    elif not unsafe and met != partly and not unclear:
        findings.append(_ONLY_THE_CODE_FAILS)
    # A date for the next inspection would suggest that an unsafe structure can wait until then.
    advising = [entry for entry in entries if not (unsafe and entry.judges)]
    lines = [" ".join(findings), *_advice(advising), _variants(entries)]
    text = "\n".join(filter(None, lines))
    if not current:
        return Banner("warning", "No verdict", text)
    if failed:
        return Banner("bad", "Not all requirements are met" if met else "The requirements are not met", text)
    if unclear or absent or partly or doubts:
        return Banner("warning", "The assessment is not complete", text)
    if limited:
        return Banner("warning", f"The requirements are met until {until}", text)
    return Banner("good", "The requirements that were checked are met", text)


def _settles_decay(entry: Standing) -> bool:
    """Tell whether it follows the whole structure over the years, against the project's own target."""
    analysis = entry.case.analysis
    return analysis.type == "service_life" and analysis.target_beta is None and not narrowing(analysis)


def _names(entries: Iterable[Standing]) -> list[str]:
    return [f"“{entry.case.name}”" for entry in entries]


def _ranked(entries: Sequence[Standing]) -> list[Standing]:
    """Return the current results that judge, the worst first."""
    return sorted((own for own in entries if own.judges and own.state == "current"), key=lambda own: own.rank)


def governing(entries: Sequence[Standing]) -> list[Block]:
    """Return what governs and why: the worst result of each kind, in a sentence."""
    worst: dict[str, str] = {}
    for entry in _ranked(entries):
        worst.setdefault(entry.kind.title, entry.summary.sentence)
    return [Bullets([f"{title}: {sentence}" for title, sentence in worst.items()])] if worst else []


def _advice(entries: Sequence[Standing]) -> list[str]:
    """Return what the worst result of each kind advises for the structure as it stands."""
    own = [entry for entry in entries if entry.state == "current" and entry.case.analysis.variant is None]
    ranked = sorted(own, key=lambda entry: entry.rank, reverse=True)
    return list({entry.kind.title: entry.summary.advice for entry in ranked}.values())[::-1]


def _variants(entries: Sequence[Standing]) -> str:
    failing = dict.fromkeys(
        f"“{entry.case.analysis.variant}”"
        for entry in entries
        if entry.kind.criterion and entry.summary.tone == "bad" and entry.case.analysis.variant
    )
    if not failing:
        return ""
    words = "variant {} misses its" if len(failing) == 1 else "variants {} miss their"
    return f"The {words.format(listed(list(failing)))} limit; that does not count in this verdict."


def overview(entries: Sequence[Standing]) -> list[Block]:
    """Return the verdict, its reasons, and every result in a line."""
    blocks: list[Block] = [overall(entries), *governing(entries)]
    own = [entry for entry in entries if entry.judges]
    others = [entry for entry in entries if not entry.judges and entry.case.analysis.type != "statics"]
    if own:
        blocks.append(_table(own))
    if warned := _names(entry for entry in entries if entry.state == "current" and entry.case.result.warnings):
        blocks.append(Banner("warning", "", f"Read the warnings that come with the results of {listed(warned)}."))
    if others:
        blocks += [Heading("Variants and studies, which do not count in the verdict")] if own else []
        blocks.append(_table(others))
    return blocks


def leading_figure(entries: Sequence[Standing]) -> Drawing | Figure | Plot | None:
    """Return the first figure of the result that governs."""
    shown = (block for entry in _ranked(entries) for block in entry.kind.describe(entry.case))
    return next((block for block in shown if isinstance(block, Drawing | Figure | Plot)), None)


def _table(entries: Sequence[Standing]) -> Table:
    rows: list[list[str | Cell]] = []
    for entry in entries:
        summary, title = entry.summary, entry.kind.title * (entry.kind.title.lower() != entry.case.name.lower())
        name = Cell(entry.case.name, "; ".join(filter(None, (title, entry.scope))))
        if entry.state != "current":
            rows.append([name, Cell("No result", tone="warning"), NONE])
        else:
            verdict = Cell(f"{MARKS[summary.tone]}\u00a0{summary.verdict}", tone=summary.tone)
            rows.append([name, Cell(entry.headline, summary.governs), verdict if entry.kind.criterion else NONE])
    kept = 3 if any(row[2] != NONE for row in rows) else 2
    columns = [Column("Analysis"), Column("Result, and what governs"), Column("Verdict")]
    return Table("", columns[:kept], [row[:kept] for row in rows])
