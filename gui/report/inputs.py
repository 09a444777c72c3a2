"""The chapters that state the input: the structure, its condition and the basis of the assessment."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from gui.drawing.condition import decay_stretch
from gui.drawing.frame import Layers, frame_of
from gui.drawing.numbers import NONE, figure, fixed, percent
from gui.drawing.sheet import nominal
from gui.drawing.text import Symbols
from gui.results.content import (
    Block,
    Cell,
    Column,
    Drawing,
    Fact,
    Facts,
    Heading,
    Paragraph,
    Table,
    capital,
    numeric,
)
from gui.results.names import in_words
from gui.results.standing import Standing
from gui.widgets.quantity import describe
from projects.model.action import Action
from projects.model.evidence import DecayDepth
from projects.model.formula import Formula
from projects.model.frame import Frame, Load, Member, Support
from projects.model.material import PROPERTY_LABELS
from projects.model.project import Project
from projects.model.quantity import Distribution
from projects.results import CodeCheckResult, Variable
from projects.verdict import years

Rows = list[list[str | Cell]]
_LOAD_COMBINATIONS = {
    "ferry_borges": "Ferry Borges-Castanheta pulses",
    "turkstra": "Turkstra's rule",
}


def _tables(*tables: Table) -> list[Block]:
    return [table for table in tables if table.rows]


def _columns(*titles: str) -> list[Column]:
    return [Column(title) for title in titles]


def _quantity(quantity: float | Distribution, unit: str = "") -> Cell:
    return Cell(describe(quantity, unit), getattr(quantity, "source", None) or "")


def structure(project: Project) -> list[Block]:
    """Return the drawings and tables of a frame, or the formula with its variables."""
    if isinstance(project.structure, Formula):
        return _formula(project.structure)
    frame = frame_of(project)
    if not frame.members:
        return [Paragraph("The project holds no structure yet.")]
    weight = "The members' own weight is added to the loads." if frame.self_weight else "No self-weight is added."
    blocks: list[Block] = [
        Heading("Geometry", 1),
        Paragraph(
            "The structure is modelled as a plane frame. Each member is one piece of timber, and its joints are rigid "
            "unless a hinge or a spring is listed. x points to the right and y up."
        ),
        Drawing("The structure to scale, with dimensions in metres", project, Layers(dimensions=True, loads=False)),
        *_tables(
            Table(
                "Members, with nominal sections. Buckling lengths are in the plane / out of it / lateral torsional; "
                "“nodes” is the distance between nodes and “held” is restrained",
                [*_columns("Member", "Nodes", "Material", "Section [mm]"), *numeric("Length [m]"), Column(_BUCKLING)],
                [_member(frame, name, member) for name, member in frame.members.items()],
            ),
            Table(
                "Nodes and supports",
                [Column("Node"), *numeric("x [m]", "y [m]"), Column("Support")],
                [
                    [name, fixed(x, 3), fixed(y, 3), _support(frame.support(name)) if name in frame.supports else ""]
                    for name, (x, y) in frame.nodes.items()
                ],
            ),
        ),
        Heading("Loads", 1),
    ]
    if frame.loads:
        rule = "A load is its action times the number given here; the product is in kN, kN/m or kNm."
        blocks.append(Drawing("Loads", project, Layers(member_names=False, decay=False)))
        rows = [[load.action, *_load(load)] for load in frame.loads]
        blocks += [Paragraph(rule), Table("Loads", _columns("Action", "Acts on", "Times the action"), rows)]
    return [*blocks, Paragraph(weight)]


_BUCKLING = "Buckling lengths [m]"


def _member(frame: Frame, name: str, member: Member) -> list[str | Cell]:
    sizes = [size for size in (member.b, member.h, member.d) if size is not None]
    section = ("Ø " if member.d is not None else "") + " × ".join(figure(nominal(size)) for size in sizes)
    joints = [f"hinge at {node}" for node in member.hinges]
    joints += [f"{figure(stiffness)} kNm/rad at {node}" for node, stiffness in member.springs.items()]
    lengths = (member.buckling_length_y, member.buckling_length_z, member.ltb_length)
    return [
        name,
        Cell(" – ".join(member.nodes), ", ".join(joints)),
        member.material,
        section,
        fixed(frame.positions(name)[-1], 3),
        " / ".join("nodes" if value is None else figure(value) if value else "held" for value in lengths),
    ]


def _support(support: Support) -> str:
    restraints = (("x", support.x, "kN/m"), ("y", support.y, "kN/m"), ("rotation", support.rotation, "kNm/rad"))
    parts = [f"{way} {how if isinstance(how, str) else f'{figure(how)} {unit}'}" for way, how, unit in restraints]
    if support.angle:
        parts.append(f"axes turned {figure(support.angle)}°")
    if support.bearing is not None:
        parts.append(f"bearing length {figure(support.bearing.length)} mm")
    return ", ".join(parts)


def _load(load: Load) -> tuple[str, str]:
    parts = [f"{key} = {figure(value)}" for key in ("fx", "fy", "mz") if (value := getattr(load, key))]
    for key, first, last in (("qx", load.qx, load.qx_end), ("qy", load.qy, load.qy_end)):
        if first or last:
            parts.append(f"{key} = {figure(first or 0)}" + ("" if last is None else f" to {figure(last)}"))
    parts += ["projected"] * load.projected + ["in the member's axes"] * load.local
    place = f"node {load.node}" if load.member is None else load.member
    if load.at is not None:
        place += f", at {figure(load.at)} m"
    elif load.start or load.end:
        place += f", from {figure(load.start or 0)} m to {'its end' if load.end is None else f'{figure(load.end)} m'}"
    return place, ", ".join(parts) or NONE


def _formula(formula: Formula) -> list[Block]:
    return [
        Paragraph("The structure is described by a limit state formula. It fails where the value is 0 or less."),
        Facts([Fact("Limit state", formula.formula or NONE)]),
        *_tables(
            Table(
                "Variables, as given",
                _columns("Variable", "Value or distribution"),
                [[name, _quantity(quantity)] for name, quantity in formula.variables.items()],
            ),
            Table(
                "Correlations",
                [*_columns("Variable", "With"), *numeric("ρ")],
                [[first, second, figure(rho)] for first, second, rho in formula.correlations],
            ),
        ),
        *([] if formula.correlations else [Paragraph("The variables are independent.")]),
    ]


def condition(project: Project) -> list[Block]:
    """Return the decay and the evidence; nothing if there is none."""
    decay: Rows = []
    for name, entry in project.decay.items():
        start, end = decay_stretch(frame_of(project), entry)
        place = Cell(name, f"{entry.member}, {fixed(start)} to {fixed(end)} m")
        for number, (face, how) in enumerate(entry.faces.items()):
            decay.append([place if number == 0 else "", capital(face), _quantity(how.rate), _quantity(how.lag)])
    evidence: Rows = [
        [
            name,
            f"{figure(found.value)} ± {figure(found.std)} mm of decay on the {found.face} face of {found.decay}, "
            f"in year {found.year:g}"
            if isinstance(found, DecayDepth)
            else f"The structure has stood for {years(found.years)}",
        ]
        for name, found in project.evidence.items()
    ]
    return _tables(
        Table(
            "Decay: after the lag, each face recedes at its rate. Time counts from construction",
            _columns("Decay", "Face", "Rate [mm/year]", "Lag [years]"),
            decay,
        ),
        Table("Findings", _columns("Name", "Finding"), evidence),
    )


def basis(project: Project, entries: Sequence[Standing]) -> list[Block]:
    """Return the target, materials, actions, settings and variants, with the values that current results used."""
    target = project.target
    facts = [Fact("Target", f"β = {target.beta:g} over {years(target.period)}")]
    facts += [Fact("Source of the target", target.source)] if target.source else []
    facts += [
        Fact(f"Target of “{name}”", f"β = {own:g} over {years(getattr(analysis, 'period', 1))}")
        for name, analysis in project.analyses.items()
        if (own := getattr(analysis, "target_beta", None)) is not None
    ]
    blocks: list[Block] = [Facts(facts)]
    current = [entry for entry in entries if entry.state == "current"]
    if isinstance(project.structure, Frame):
        blocks += [Heading("Materials and actions", 1), *_materials(project), *_actions(project)]
        if checks := [entry for entry in current if isinstance(entry.case.result, CodeCheckResult)]:
            blocks += [Heading("Values of the Eurocode check", 1), _code(project)]
            blocks += [table for entry in checks for table in _characteristic(entry.case.name, entry.case.result)]
    users: dict[tuple[Variable, ...], list[str]] = {}
    for entry in current:
        if variables := getattr(entry.case.result, "variables", ()):
            users.setdefault(variables, []).append(f"“{entry.case.name}”")
    if users:
        blocks.append(Heading("The probabilistic model", 1))
        blocks += [_model(project)] if isinstance(project.structure, Frame) else []
        blocks += [_variables(project, variables, ", ".join(names)) for variables, names in users.items()]
    if project.variants:
        rows = [[name, "\n".join(_changes(patch, ()))] for name, patch in project.variants.items()]
        blocks += [Heading("Variants", 1), Table("What each variant changes", _columns("Variant", "Changes"), rows)]
    return blocks


def _materials(project: Project) -> list[Block]:
    rows: Rows = []
    for name, material in project.materials.items():
        grade = material.strength_class
        given: list[tuple[str, Cell]] = []
        if grade is not None:
            given.append(("Strength class", Cell(grade, project.library.classes[grade].source)))
        for key, (words, unit) in PROPERTY_LABELS.items():
            if (quantity := getattr(material, key)) is not None:
                given.append((words, _quantity(quantity, unit)))
        if material.correlations != "jcss":
            pairs = "; ".join(f"{a} and {b}: {figure(rho)}" for a, b, rho in material.correlations)
            given.append(("Correlations", Cell(pairs or "None")))
        given.append(
            ("Other properties", Cell("From the class" if grade else "By relation", project.library.timber.source))
        )
        given += [("Source", Cell(material.source))] if material.source else []
        rows += [[name if number == 0 else "", *pair] for number, pair in enumerate(given)]
    return _tables(Table("Materials, as given", _columns("Material", "Property", "Value"), rows))


def _actions(project: Project) -> list[Block]:
    rows: Rows = []
    for name, action in project.actions.items():
        model = project.library.actions[action.kind]
        psi = (getattr(model if getattr(action, key) is None else action, key) for key in ("psi0", "psi1", "psi2"))
        variable = action.kind != "permanent"
        rows.append(
            [
                Cell(name, action.kind + (f", group {action.group}" if action.group else "")),
                Cell(_action(action), action.source or getattr(action.value, "source", None) or ""),
                capital(action.duration or model.duration),
                " / ".join(map(figure, psi)) if variable else NONE,
            ]
        )
    return _tables(Table("Actions", _columns("Action", "Value", "Duration", "ψ₀ / ψ₁ / ψ₂"), rows))


def _action(action: Action) -> str:
    parts = [] if action.characteristic is None else [f"Characteristic value {figure(action.characteristic)}"]
    if action.value is not None:
        parts.append(("" if action.kind == "permanent" else "Annual maximum: ") + describe(action.value))
    if action.events is not None:
        parts.append(f"{figure(action.events.rate)} events a year; peak: {describe(action.events.peak)}")
    if action.factor is not None:
        parts.append(f"Factor, drawn {action.factor_drawn}: {describe(action.factor)}")
    return "\n".join(parts)


def _code(project: Project) -> Facts:
    code = project.code
    rule = {"6.10": "EN 1990, Eq. (6.10)", "6.10ab": f"EN 1990, Eqs. (6.10a) and (6.10b), ξ = {code.xi:g}"}
    by_type = ", ".join(f"{value:g} ({kind})" for kind, value in project.library.factors.gamma_M.items())
    k_def = project.library.factors.k_def[code.service_class - 1] if code.k_def is None else code.k_def
    actions = f"γ_G = {code.gamma_G:g} (favourable {code.gamma_G_favourable:g}), γ_Q = {code.gamma_Q:g}"
    return Facts(
        [
            Fact("Service class", str(code.service_class)),
            Fact("Combinations", rule.get(code.combination, "The engineer's own")),
            Fact("Factors on actions", Symbols(actions)),
            Fact("Factor on materials", Symbols(f"γ_M = {by_type if code.gamma_M is None else f'{code.gamma_M:g}'}")),
            Fact("Other factors", Symbols(f"k_cr = {code.k_cr:g}, k_sys = {code.k_sys:g}, k_def = {k_def:g}")),
            Fact("Size effect", "Counted" if code.size_effect else "Not counted"),
            Fact("Deflection limits", f"l / {code.deflection_instant:g} at once, l / {code.deflection_final:g} final"),
        ]
    )


def _characteristic(name: str, result: CodeCheckResult) -> list[Block]:
    rows: Rows = [
        [
            material,
            Symbols(", ".join(f"{key}\u00a0=\u00a0{figure(value)}" for key, value in values.items())),
        ]
        for material, values in result.characteristic.items()
    ]
    rows += [[action, figure(value)] for action, value in result.actions.items()]
    caption = f"Characteristic values used by “{name}”; materials in MPa and kg/m³"
    return _tables(Table(caption, _columns("Name", "Value"), rows))


def _model(project: Project) -> Facts:
    model = project.model
    k_mod = "The code's value for each load case" if model.k_mod is None else f"{model.k_mod:g}"
    return Facts(
        [
            Fact(Symbols("Duration of load, k_mod"), k_mod),
            Fact(Symbols("Cracks in shear, k_cr"), f"{model.k_cr:g}"),
            Fact("Size effect", "Counted" if model.size_effect else "Not counted"),
            Fact("Shear deformation", "Counted" if model.shear_deformation else "Not counted"),
            Fact("Uncertainty of resistance", describe(model.resistance_uncertainty) or "None"),
            Fact("Uncertainty of load effects", describe(model.load_uncertainty) or "None"),
            Fact("Variable actions together", _LOAD_COMBINATIONS[model.load_combination]),
        ]
    )


def _variables(project: Project, variables: Sequence[Variable], users: str) -> Table:
    rows = [
        [
            in_words(project, each.name) + (f" [{each.unit}]" if each.unit else ""),
            each.distribution,
            figure(each.mean),
            percent(each.std / abs(each.mean))
            if each.std and each.mean
            else f"σ {figure(each.std)}"
            if each.std
            else NONE,
            each.source or NONE,
        ]
        for each in variables
    ]
    columns = [*_columns("Variable", "Distribution"), *numeric("Mean", "C.o.v."), Column("Source")]
    return Table(f"The variables of {users}", columns, rows)


def _changes(patch: Any, place: tuple[str, ...]) -> Iterator[str]:
    """Put a merge patch into words, one line for each entry that it touches."""
    inner = {key: value for key, value in patch.items() if isinstance(value, Mapping)}
    if plain := [f"{key} {_value(value)}" for key, value in patch.items() if key not in inner]:
        yield f"{' › '.join(place) or 'project'}: {', '.join(plain)}"
    for key, value in inner.items():
        yield from _changes(value, (*place, key))


def _value(value: Any) -> str:
    if isinstance(value, Mapping):
        return " ".join(f"{key} {_value(item)}" for key, item in value.items())
    if isinstance(value, list | tuple):
        return f"({'; '.join(map(_value, value))})"
    if isinstance(value, bool):
        return "yes" if value else "no"
    return "removed" if value is None else str(value)
