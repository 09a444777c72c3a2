"""The Eurocode check, member by member."""

from collections.abc import Sequence
from functools import partial

from gui.drawing.frame import Layers
from gui.drawing.heat import by_utilisation
from gui.drawing.text import Symbols
from gui.results.case import Case, Kind, Summary
from gui.results.content import Block, Cell, Choice, Column, Details, Drawing, Table, numeric
from gui.results.glossary import TERMS
from gui.results.kinds.statics import factors_in_words
from gui.results.numbers import NONE, fixed, percent
from gui.roof.content import member_figure
from projects.model.analysis import MODE_LABELS, CodeCheck
from projects.model.roof import Roof
from projects.outlook import overtaken, when
from projects.results import Check, CodeCheckResult

MOST_COMBINATIONS = 12
_UTILISATION = Column("Utilisation", True, TERMS["Utilisation"])


def _cell(utilisation: float | None) -> Cell:
    fails = utilisation is not None and utilisation > 1
    return Cell(percent(utilisation), tone="bad" if fails else None, utilisation=utilisation)


def _worst(checks: Sequence[Check], limit_state: str) -> Check | None:
    return max((c for c in checks if c.limit_state == limit_state), key=lambda c: c.utilisation, default=None)


def _summarise(case: Case[CodeCheck, CodeCheckResult]) -> Summary:
    result, year = case.result, case.analysis.year
    ultimate, service = result.utilisation, result.serviceability
    if ultimate is None:
        return Summary("warning", "Undecided", "EN 1995: nothing checked")
    sentence, governs = f"The largest utilisation at the ultimate limit state is {percent(ultimate)}", ""
    if worst := _worst(result.checks, "ultimate"):
        governs = f"{worst.member}, {MODE_LABELS.get(worst.mode, worst.mode)}"
        sentence += f" ({governs}, under {worst.combination})"
    sentence += "." if service is None else f". Deflection takes {percent(service)} of its limit."
    if case.subject.decay:
        sentence += f" Mean decay is counted up to {when(case.subject, year)}." if year else " Decay is not counted."
    if case.subject.evidence:
        frame = not isinstance(case.subject.structure, Roof)
        sentence += " Measured sizes, decay and loads count." if frame else " The findings do not enter this check."
    summary = Summary("good", "Passes", f"EN 1995: {percent(ultimate)}", f"≤ {percent(1, 0)}", sentence, governs)
    summary = summary._replace(reserve=1 - ultimate)
    if ultimate > 1:
        return summary._replace(tone="bad", verdict="Fails", limit=f"> {percent(1, 0)}")
    if past := overtaken(case.subject, year):
        return summary._replace(tone="warning", verdict="Undecided", sentence=f"{sentence} {past}")
    if service is not None and service > 1:
        return summary._replace(tone="warning", verdict="Deflects too much")
    return summary


def _member(name: str, checks: Sequence[Check]) -> list[Block]:
    rows: list[list[str | Cell]] = [
        [
            Cell(check.title, check.clause),
            Cell(Symbols(check.formula), Symbols(check.numbers)),
            Cell(check.combination, Symbols(_place(check))),
            _cell(check.utilisation),
        ]
        for check in checks
    ]
    columns = [
        Column("Check and clause of EN\u00a01995-1-1"),
        Column("Formula and numbers [MPa,\u00a0mm]"),
        Column("Combination and design forces"),
        _UTILISATION,
    ]
    return [Table(f"Checks of {name}, each at its worst section", columns, rows)]


def _place(check: Check) -> str:
    k_mod = "" if check.k_mod is None else f", k_mod\u00a0{fixed(check.k_mod)}"
    return f"at\u00a0{fixed(check.position)}\u00a0m{k_mod}" + (f": {check.basis}" if check.basis else "")


def _describe(case: Case[CodeCheck, CodeCheckResult]) -> list[Block]:
    result = case.result
    members: dict[str, list[Check]] = {}
    for check in sorted(result.checks, key=lambda check: (check.limit_state != "ultimate", -check.utilisation)):
        members.setdefault(check.member, []).append(check)
    highest = sorted(result.combinations, key=lambda used: -used.utilisation)[:MOST_COMBINATIONS]
    names = dict.fromkeys([*(used.name for used in highest), *(check.combination for check in result.checks)])
    rows: list[list[str | Cell]] = []
    for name, checks in members.items():
        ultimate, service = _worst(checks, "ultimate"), _worst(checks, "serviceability")
        words = (ultimate.title, ultimate.combination) if ultimate else (NONE, NONE)
        rows.append([name, *words, *(_cell(check.utilisation if check else None) for check in (ultimate, service))])
    deflection = Column("Deflection", True, "The deflection over its limit.")
    return [
        _figure(case),
        Table(
            "The governing check of each member",
            [Column("Member"), Column("Check"), Column("Combination"), _UTILISATION, deflection],
            rows,
            list(members),
        ),
        *_sections(case),
        Choice({name: partial(_member, name, checks) for name, checks in members.items()}, of_members=True),
        Details([_combinations(case, list(names))]),
    ]


def _sections(case: Case[CodeCheck, CodeCheckResult]) -> list[Block]:
    """Return the sections that decay and the survey leave to the check."""
    rows = [
        [own.member, f"{fixed(own.start)} to {fixed(own.end)} m", f"{fixed(own.b, 1)} × {fixed(own.h, 1)}"]
        for own in case.result.sections
    ]
    caption = f"Sections that differ from those entered, in {when(case.subject, case.analysis.year)}"
    return [Table(caption, [Column("Member"), Column("Where"), *numeric("b × h [mm]")], rows)] if rows else []


def _figure(case: Case[CodeCheck, CodeCheckResult]) -> Block:
    checks = sorted((c for c in case.result.checks if c.limit_state == "ultimate"), key=lambda c: c.utilisation)
    if isinstance(case.subject.structure, Roof):
        return member_figure(case.subject, {check.member: check.utilisation for check in checks}, "utilisation")
    layers = Layers(loads=False, decay=False, heat=by_utilisation(checks))
    return Drawing("Utilisation at the ultimate limit state", case.subject, layers)


def _combinations(case: Case[CodeCheck, CodeCheckResult], names: Sequence[str]) -> Table:
    ultimate = {used.name: used for used in case.result.combinations}
    rows: list[list[str | Cell]] = []
    for name in names:
        if (used := ultimate.get(name)) is None:
            rows.append([name, NONE, NONE])
        else:
            factors = factors_in_words(dict(used.factors)) if name in case.subject.code.combinations else ""
            rows.append([Cell(name, factors), fixed(used.k_mod), _cell(used.utilisation)])
    columns = [Column("Combination"), *numeric(Symbols("k_mod")), _UTILISATION]
    caption = "The combinations, as factors on the characteristic values"
    if left_out := ultimate.keys() - set(names):
        caption += f"; {len(left_out)} more were checked and govern nothing"
    return Table(caption, columns, rows)


KIND = Kind(
    title="Eurocode check",
    criterion="the Eurocode check",
    method="The Eurocode check applies partial factors to characteristic values. It holds each member against the "
    "cited clauses of EN 1995-1-1 under each listed combination, and reports the worst section.",
    summarise=_summarise,
    describe=_describe,
)
