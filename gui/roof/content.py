"""The roof as blocks for the results and the report."""

from collections.abc import Mapping
from functools import partial

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPainter

from gui.drawing.numbers import figure
from gui.results.content import Block, Column, Fact, Facts, Figure, Table, numeric
from gui.roof.board import Marks
from gui.roof.elevation import beam_height, line_height, paint_beam, paint_line
from gui.roof.members import MEMBER_TITLES, differing, indices, is_beam, member_rows, roof_of, section
from gui.roof.plan import Plan, paint_plan, plan_height
from gui.roof.shading import Measure, by_measure
from gui.theme import PAPER, Colours
from projects.model.beam_profile import SHAPE_LABELS
from projects.model.project import Project
from projects.model.roof import DIRECTION_LABELS, LAYOUT_LABELS, SHAPE_KEYS, SIDE_LABELS, Roof, span_name

TALLEST_PLAN, TALLEST_BEAM = 330.0, 300.0


def plan_figure(caption: str, roof: Roof, marks: Marks) -> Figure:
    """Return the plan. A click on a purlin span names the first of its like, as results do."""

    def paint(painter: QPainter, rect: QRectF, colours: Colours) -> object:
        return paint_plan(painter, Plan.fit(roof, rect, marks, colours), marks, colours)

    def member_at(rect: QRectF, point: QPointF) -> str | None:
        name = Plan.fit(roof, rect, marks, PAPER).member_at(point)
        if name is None or is_beam(name):
            return name
        line, bay = indices(name)
        return span_name(roof.first_alike()[line], bay)

    return Figure(caption, paint, partial(plan_height, roof, marks, TALLEST_PLAN), member_at)


def member_figure(
    project: Project, values: Mapping[str, float], measure: Measure, target: float | None = None
) -> Figure:
    """Return the plan coloured by each named member's utilisation, or by its β against `target` or the project's."""
    roof = roof_of(project)
    shading = by_measure(roof, values, measure, project.target.beta if target is None else target)
    words = (
        "β of each member's weakest section, by FORM"
        if measure == "beta"
        else "Utilisation at the ultimate limit state"
    )
    return plan_figure(f"{words}. Of the purlin spans, the worst carry their figure", roof, Marks(shading))


def structure_blocks(project: Project) -> list[Block]:
    """Return the drawings and tables that describe the roof."""
    roof = roof_of(project)
    own = {indices(name)[0] for name in differing(roof) if is_beam(name)}
    beam = next((beam for beam in range(roof.bays + 1) if beam not in own), 0)
    line = next(
        (
            line
            for line in range(roof.lines)
            if not any(span_name(line, bay) in roof.members for bay in range(roof.bays))
        ),
        0,
    )
    loads = [[own.action, SIDE_LABELS[own.side], DIRECTION_LABELS[own.direction], figure(own.p)] for own in roof.loads]
    loads += [["Own weight of purlins and beams", "Both", "Vertical", "1"]] * roof.self_weight
    blocks: list[Block] = [
        plan_figure("Plan, with the beams numbered along the top and the purlin lines down the side", roof, Marks()),
        Figure(
            f"Elevation of beam {beam + 1}",
            lambda painter, rect, colours: paint_beam(painter, rect, roof, beam, colours),
            lambda width: min(beam_height(roof, beam, width), TALLEST_BEAM),
        ),
        Figure(
            f"Elevation of purlin {line + 1}, from beam 1",
            lambda painter, rect, colours: paint_line(painter, rect, roof, line, 0, colours),
            lambda width: min(line_height(roof, line, width), TALLEST_BEAM),
        ),
        _facts(roof),
        Table("Members", [Column(title) for title in MEMBER_TITLES], member_rows(roof)),
    ]
    if loads:
        caption = "Loads. Purlin 1 lies on the left slope, and a negative factor lifts"
        blocks.append(
            Table(caption, [Column("Action"), Column("Slope"), Column("Direction"), *numeric("Factor")], loads)
        )
    return blocks


def _facts(roof: Roof) -> Facts:
    purlins, beams = roof.purlins, roof.beams
    lap = f", doubled for {figure(purlins.lap)} m on each side of an inner beam" * (purlins.layout == "lap")
    details = {
        "lower_slope": f"lower edge sloping {figure(beams.lower_slope)}°",
        "inner_radius": f"inner radius {figure(beams.inner_radius)} m",
        "curved_length": f"curved over {figure(roof.profile(0).zone)} m",
        "lamella": f"lamellas of {figure(beams.lamella)} mm",
        "apex": "glued apex" if beams.apex == "glued" else "loose apex wedge",
    }
    shape = [
        SHAPE_LABELS[beams.shape],
        f"{section(beams)} mm",
        *(details[k] for k in SHAPE_KEYS[beams.shape] if k in details),
    ]
    size = f"{figure(roof.bays * roof.bay_length, 5)} × {figure(roof.span)} m = {figure(roof.area, 5)} m²"
    facts = [
        Fact("Roof", f"{size}, pitch {figure(roof.pitch)}°"),
        Fact(
            "Purlins", f"{LAYOUT_LABELS[purlins.layout]}, {section(purlins)} mm, every {figure(purlins.spacing)} m{lap}"
        ),
        Fact("Beams", ", ".join(shape)),
        Fact(
            "A beam that splits",
            f"Sinks by {figure(roof.settlement)} mm and keeps {_share(roof.split_strength)} of its bending strength",
        ),
        Fact("A beam that collapses", f"Passes {_share(roof.redistribution)} of its load to each neighbour"),
    ]
    if (weak := roof.weakness) is not None:
        words = f"{_share(weak.rate)} of the purlins' sections keep {_share(weak.strength_factor)} of their strength"
        facts.append(Fact("Systematic weakness", f"With a probability of {_share(weak.probability)}, {words}"))
    return Facts(facts)


def _share(share: float) -> str:
    return f"{figure(100 * share)}\u00a0%"
