"""What is left of a frame's reliability without each of its members."""

from gui.drawing.frame import Layers
from gui.drawing.heat import BANDS, Heat, beta_band, by_beta
from gui.results.case import Case, Kind, Summary
from gui.results.content import Block, Bullets, Cell, Column, Details, Drawing, Fact, Facts, Table, listed
from gui.results.glossary import TERMS
from gui.results.numbers import NONE, fixed, index
from projects.model.redundancy import Redundancy
from projects.results import RedundancyResult
from projects.results.redundancy import Removal
from projects.verdict import years

MOST_NAMED = 6


def _summarise(case: Case[Redundancy, RedundancyResult]) -> Summary:
    removals, limit = case.result.removals, case.analysis.key_beta
    keys = [own.member for own in removals if own.key_element]
    sentence = f"Without any one member, β stays at or above {limit:g}."
    if keys:
        named = listed(
            keys if len(keys) <= MOST_NAMED else [*keys[: MOST_NAMED - 1], f"{len(keys) - MOST_NAMED + 1} more"]
        )
        sentence = f"A key element's loss leaves less than β = {limit:g}. That holds for {named}."
    return Summary("muted", "Study", f"Key elements: {len(keys)} of {len(removals)}", sentence=sentence)


def _damaged(own: Removal, limit: float) -> str:
    return "collapse" if own.collapses else "no result" if own.beta is None else index(own.beta, limit)


def _describe(case: Case[Redundancy, RedundancyResult]) -> list[Block]:
    result, limit = case.result, case.analysis.key_beta
    members = {
        own.member: (len(BANDS) - 1 if own.beta is None else beta_band(own.beta, limit), _damaged(own, limit))
        for own in result.removals
    }
    layers = Layers(loads=False, decay=False, heat=Heat("β without it", members, by_beta((), limit).legend))
    rows: list[list[str | Cell]] = [
        [
            own.member,
            _damaged(own, limit),
            "no harm" if own.index is None and own.beta is not None else fixed(own.index),
            Cell("Yes", tone="bad") if own.key_element else "No",
            own.note or NONE,
        ]
        for own in result.removals
    ]
    columns = [
        Column("Without"),
        Column("β", True, TERMS["Reliability index β"]),
        Column("Redundancy index", True, TERMS["Redundancy index"]),
        Column("Key element"),
        Column("Remark"),
    ]
    intact = Fact("Intact structure", f"β {fixed(result.beta)} over {years(case.analysis.period)}")
    return [
        Drawing("β of the structure once each member is taken out", case.subject, layers),
        Facts([intact, Fact("Method", f"Sampling, seed {result.seed}", TERMS["Seed"])]),
        Table("Each member taken out in turn, the most harmful first", columns, rows, list(members)),
        Details([Bullets(result.steps)]),
    ]


KIND = Kind(
    title="Redundancy",
    criterion="",
    method="For redundancy, each member is taken out in turn and the reliability of the rest is found.",
    summarise=_summarise,
    describe=_describe,
)
