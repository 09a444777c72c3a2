"""The chapters that state the input: the structure and its condition."""

from typing import Any

from gui.condition.words import TYPES, finding_words
from gui.drawing.condition import decay_stretch
from gui.drawing.frame import Layers, frame_of
from gui.drawing.numbers import NONE, figure, fixed
from gui.drawing.sheet import nominal
from gui.drawing.text import Symbols
from gui.results.content import (
    Block,
    Bullets,
    Cell,
    Column,
    Details,
    Drawing,
    Fact,
    Facts,
    Heading,
    Paragraph,
    Table,
    capital,
    numeric,
)
from gui.roof.content import structure_blocks
from gui.widgets.quantity import describe
from projects.errors import InputError
from projects.model import evidence
from projects.model.condition import Decay, DecayFactors
from projects.model.formula import Formula
from projects.model.frame import Frame, Load, Member, Support
from projects.model.project import Project
from projects.model.quantity import Distribution, source_of
from projects.model.roof import Roof
from projects.outlook import when
from projects.templates import TEMPLATES, build
from projects.templates.parameters import Parameter

Rows = list[list[str | Cell]]
MOST_TESTS, MOST_ROWS = 500, 20
"""More test results are not listed, and a longer table of members or variables goes to the appendix."""
MOST_ACTIONS = 4


def filled(*tables: Table) -> list[Block]:
    """Return those of the tables that have rows."""
    return [table for table in tables if table.rows]


def plain(*titles: str) -> list[Column]:
    """Return columns of text."""
    return [Column(title) for title in titles]


def quantity_cell(quantity: float | Distribution, unit: str = "") -> Cell:
    """Return a quantity in words, above its source."""
    return Cell(describe(quantity, unit), source_of(quantity) or "")


def structure(project: Project) -> list[Block]:
    """Return the drawings and tables of a frame, or the formula with its variables."""
    if isinstance(project.structure, Formula):
        return _formula(project.structure)
    if isinstance(project.structure, Roof):
        return [*structure_blocks(project), *_template(project)]
    frame = frame_of(project)
    if project.structure is None and project.analyses:
        return []
    if not frame.members:
        return [Paragraph("The project holds no structure yet.")]
    members = Table(
        "Members, with nominal sections. Buckling lengths are in the plane / out of it / lateral torsional; "
        "“nodes” is the distance between nodes and “held” is restrained",
        [*plain("Member", "Nodes", "Material", "Section [mm]"), *numeric("Length [m]"), Column(_BUCKLING)],
        [_member(frame, name, member) for name, member in frame.members.items()],
    )
    nodes = Table(
        "Nodes and supports",
        [Column("Node"), *numeric("x [m]", "y [m]"), Column("Support")],
        [
            [name, fixed(x, 3), fixed(y, 3), _support(frame.support(name)) if name in frame.supports else ""]
            for name, (x, y) in frame.nodes.items()
        ],
    )
    weight = "The members' own weight is added to the loads." if frame.self_weight else "No self-weight is added."
    blocks: list[Block] = [
        Heading("Geometry", 1),
        Paragraph(
            "The structure is modelled as a plane frame. Each member is one piece of timber, and its joints are rigid "
            "unless a hinge or a spring is listed. x points to the right and y up."
        ),
        Drawing("The structure to scale, with dimensions in metres", project, Layers(dimensions=True, loads=False)),
        members if len(frame.members) <= MOST_ROWS else Details([members]),
        Details([nodes]),
        Heading("Loads", 1),
        Paragraph(weight),
    ]
    if frame.loads:
        rule = "A load is its action times the number given here; the product is in kN, kN/m or kNm"
        blocks += _load_drawings(project, frame)
        rows = [[load.action, *_load(load)] for load in frame.loads]
        blocks += [Details([Table(f"Loads. {rule}", plain("Action", "Acts on", "Times the action"), rows)])]
    return [*blocks, *_template(project)]


def _load_drawings(project: Project, frame: Frame) -> list[Block]:
    """Return one drawing of all loads; of many actions, one for each kind, since they would cover each other."""
    loaded = {load.action for load in frame.loads}
    groups: dict[str, list[str]] = {}
    for name, action in project.actions.items():
        if name in loaded:
            groups.setdefault(action.kind if len(loaded) > MOST_ACTIONS else "", []).append(name)
    return [
        Drawing(
            f"{capital(f'{kind} loads'.strip())}, each as a multiple of its action",
            project,
            Layers(member_names=False, decay=False, actions=names),
        )
        for kind, names in groups.items()
    ]


def _template(project: Project) -> list[Block]:
    """Return the answers from which a template made the structure and its loads, and what it assumed."""
    if project.template is None or (template := TEMPLATES.get(project.template.name)) is None:
        return []
    try:
        values, made = template.complete(project.template.parameters), build(template.name, project.template.parameters)
    except InputError:
        return []
    caption = f"The parameters of the template “{template.title}”"
    if (made.structure, made.actions, made.materials) != (project.structure, project.actions, project.materials):
        caption += ". The model has been edited since: where they differ, the other tables hold"
    rows = [
        [group.title if place == 0 else "", Symbols(own.words), _answer(own, values[own.key])]
        for group in template.groups
        for place, own in enumerate(own for own in group.parameters if own.when is None or own.when(values))
    ]
    blocks: list[Block] = [Table(caption, plain("Part", "Parameter", "Value"), rows)]
    if notes := template.notes(values):
        blocks += [Paragraph("The template's notes on these parameters:"), Bullets(notes)]
    return [Details(blocks)]


def _answer(parameter: Parameter, value: Any) -> str:
    if parameter.choices is not None:
        return parameter.choices[value]
    if parameter.kind == "layers":
        return "\n".join(f"{name}: {figure(weight)} kN/m²" for name, weight in value.items()) or NONE
    return f"{figure(value)} {parameter.unit}".strip()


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
        *filled(
            Table(
                "Variables, as given",
                plain("Variable", "Value or distribution"),
                [[name, quantity_cell(quantity)] for name, quantity in formula.variables.items()],
            ),
            Table(
                "Correlations",
                [*plain("Variable", "With"), *numeric("ρ")],
                [[first, second, figure(rho)] for first, second, rho in formula.correlations],
            ),
        ),
        *([] if formula.correlations else [Paragraph("The variables are independent.")]),
    ]


def condition(project: Project) -> list[Block]:
    """Return the decay and the evidence, on a drawing and in tables; nothing if there is none."""
    decay: Rows = []
    for name, entry in project.decay.items():
        start, end = decay_stretch(frame_of(project), entry)
        place = Cell(name, f"{entry.member}, {fixed(start)} to {fixed(end)} m{_shelter(project, entry)}")
        for number, (face, how) in enumerate(entry.faces.items()):
            rate = Cell("From the factors") if how.rate is None else quantity_cell(how.rate)
            lag = Cell("From the rate" if how.rate is None else "0") if how.lag is None else quantity_cell(how.lag)
            decay.append([place if number == 0 else "", capital(face), rate, lag])
    findings: Rows = [
        [Cell(name, TYPES[own.type]), _found_on(own), Cell(finding_words(project, own), own.note or "")]
        for name, own in project.evidence.items()
    ]
    pinned = project.decay or any(hasattr(own, "member") for own in project.evidence.values())
    layers = Layers(loads=False, node_names=False, member_names=False, evidence=True)
    tests = [
        [name, ", ".join(map(figure, own.values))]
        for name, own in project.evidence.items()
        if isinstance(own, evidence.StrengthTests) and len(own.values) <= MOST_TESTS
    ]
    return [
        *(
            [Drawing("Decay, and the places of the findings" if project.evidence else "Decay", project, layers)]
            if pinned and frame_of(project).members
            else []
        ),
        *filled(
            Table(
                "Findings; ± is the standard deviation of the measuring error", plain("Name", "On", "Finding"), findings
            ),
            Table(
                "Decay: after the lag, each face recedes at its rate. Time counts from construction",
                plain("Decay", "Face", "Rate [mm/year]", "Lag [years]"),
                decay,
            ),
        ),
        *(Paragraph(_factors(name, own.factors), quiet=True) for name, own in project.decay.items() if own.factors),
        Details(filled(Table("Test results", plain("Finding", "Values"), tests))),
    ]


def _found_on(found: evidence.Finding) -> str:
    return next(
        (own for key in ("decay", "member", "material", "action") if (own := getattr(found, key, ""))), "The whole"
    )


def _shelter(project: Project, decay: Decay) -> str:
    sheltered = "" if decay.reduction == 1 else f"; rates divided by {figure(decay.reduction)} for shelter"
    return sheltered + ("" if decay.until is None else f"; kept dry from {when(project, decay.until)}")


def _factors(name: str, factors: DecayFactors) -> str:
    climate = f"{factors.rain_hours:g} hours of rain a year" if factors.rain_hours else f"zone {factors.zone or 'B'}"
    more = ", with a connector" * factors.connector + (
        f", paint factor {factors.paint:g}" if factors.paint != 1 else ""
    )
    return (
        f"The factors of “{name}”: {climate}, durability class {factors.durability_class}, "
        f"{factors.wood.replace('_', ' ')}{more}. They are Leicester's, and come from exposed Australian timber."
    )
