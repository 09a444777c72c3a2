"""Forces, deflections and reactions."""

from functools import partial

from gui.drawing import diagrams
from gui.drawing.frame import Layers
from gui.drawing.text import Symbols
from gui.results.case import Case, Kind, Summary
from gui.results.content import Block, Choice, Column, Details, Drawing, Table, numeric
from gui.results.numbers import figure, fixed
from projects.model.action import SELF_WEIGHT
from projects.model.analysis import Statics
from projects.outlook import when
from projects.results import StaticsResult

_DIAGRAMS: dict[diagrams.Kind, tuple[str, str]] = {
    "M": ("Moment", "Bending moment, drawn on the side in tension"),
    "N": ("Axial force", "Axial force, tension positive"),
    "V": ("Shear", "Shear force"),
    "deflection": ("Deflection", "Deflected shape, without creep"),
    "reactions": ("Reactions", "Support reactions"),
}


def factors_in_words(factors: dict[str, float]) -> str:
    """Return a combination as 1.35 × roofing + 1.5 × snow."""
    terms = (
        f"{figure(f)}\u00a0×\u00a0{'self-weight' if name == SELF_WEIGHT else name}" for name, f in factors.items() if f
    )
    return " + ".join(terms) or "no load"


def _summarise(case: Case[Statics, StaticsResult]) -> Summary:
    analysis, members = case.analysis, case.result.members
    factors = dict.fromkeys(case.subject.actions, 1.0) if analysis.factors is None else dict(analysis.factors)
    weight = factors.pop(SELF_WEIGHT, 1.0) if getattr(case.subject.structure, "self_weight", False) else 0.0
    decay = (
        f", with mean decay up to {when(case.subject, analysis.year)}" if case.subject.decay and analysis.year else ""
    )
    sentence = f"Mean values under {factors_in_words({**factors, SELF_WEIGHT: weight})}{decay}."
    if any(own.kind != "permanent" and factors.get(name) for name, own in case.subject.actions.items()):
        sentence += " A variable action is taken at its mean annual maximum, not at its characteristic value."
    largest = max((member.deflection for member in members.values()), default=None)
    return Summary("muted", "No limit applies", f"Deflection {fixed(largest)} mm", sentence=sentence)


def _diagram(case: Case[Statics, StaticsResult], kind: diagrams.Kind) -> list[Block]:
    layers = Layers(member_names=False, loads=False, decay=False, statics=case.result, diagram=kind)
    return [Drawing(_DIAGRAMS[kind][1], case.subject, layers)]


def _describe(case: Case[Statics, StaticsResult]) -> list[Block]:
    result = case.result
    heads = [Symbols(f"{force}_{end} [{unit}]") for force, unit in _UNITS.items() for end in ("min", "max")]
    return [
        Choice({label: partial(_diagram, case, kind) for kind, (label, _) in _DIAGRAMS.items()}),
        Table(
            "Extremes along each member; u is the total displacement",
            [Column("Member"), *numeric(*heads, "u [mm]")],
            [[name, *map(fixed, (*m.N, *m.V, *m.M, m.deflection))] for name, m in result.members.items()],
            list(result.members),
        ),
        Table(
            "Reactions: x to the right, y up, moments anticlockwise",
            [Column("Node"), *numeric(*map(Symbols, ("R_x [kN]", "R_y [kN]", "M_z [kNm]")))],
            [[node, *map(fixed, values)] for node, values in result.reactions.items()],
        ),
        Details(
            [
                Table(
                    "Displacements of the nodes",
                    [Column("Node"), *numeric(Symbols("u_x [mm]"), Symbols("u_y [mm]"))],
                    [[node, *map(fixed, values)] for node, values in result.displacements.items()],
                )
            ]
        ),
    ]


_UNITS = {"N": "kN", "V": "kN", "M": "kNm"}
KIND = Kind(
    title="Forces and deflections",
    criterion="",
    method="Forces come from a linear elastic, first-order analysis of the plane frame by the stiffness method.",
    summarise=_summarise,
    describe=_describe,
)
