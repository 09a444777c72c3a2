"""The frame to scale, with whatever is asked for on top of it."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from itertools import chain, islice, pairwise

from PySide6.QtCore import QMarginsF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter

from gui.drawing import condition, diagrams, dimensions, labels, loads, supports
from gui.drawing.heat import BANDS, Heat
from gui.drawing.sheet import Sheet, depth, faded, left_of, pen, unit
from gui.drawing.viewport import Viewport
from gui.fonts import font
from gui.theme import Colours
from projects.model.frame import Frame
from projects.model.project import Project
from projects.results import StaticsResult
from projects.results.base import Update

_LEGEND_ROW = 22.0
_JOINTS = 44.0  # pixels of a member that its hinges and its neighbours may cover


@dataclass(frozen=True)
class Layers:
    """What to show. `actions` narrows the loads; a `diagram` needs `statics` and thins the members to their axes.

    `evidence` pins the findings. With a `year`, counted from construction, decay shows the section that is left then,
    at the mean rates and lags or at a result's `updates` of them.
    """

    member_names: bool = True
    node_names: bool = True
    dimensions: bool = False
    loads: bool = True
    actions: Collection[str] | None = None
    decay: bool = True
    evidence: bool = False
    year: float | None = None
    updates: Sequence[Update] = ()
    heat: Heat | None = None
    statics: StaticsResult | None = None
    diagram: diagrams.Kind | None = None
    selected_members: Collection[str] = ()
    selected_nodes: Collection[str] = ()
    selected_evidence: Collection[str] = ()
    hovered_member: str | None = None
    hovered_node: str | None = None

    def shown_actions(self, project: Project) -> Collection[str]:
        """Return the actions whose loads are drawn."""
        return () if not self.loads else project.actions if self.actions is None else self.actions


def frame_of(project: Project) -> Frame:
    """Return the project's frame; an empty one if its structure is of another kind."""
    return project.structure if isinstance(project.structure, Frame) else Frame()


def fit_frame(project: Project, rect: QRectF, layers: Layers) -> Viewport:
    """Return the view that shows the whole frame with room for its layers."""
    return Viewport.fit(_outline(frame_of(project)), rect, _margins(project, layers))


def natural_height(project: Project, width: float, layers: Layers) -> float:
    """Return the height [pixels] at which the frame fills this width."""
    xs, ys = zip(*(_outline(frame_of(project)) or [(0.0, 0.0)]), strict=True)
    margins = _margins(project, layers)
    inner = width - margins.left() - margins.right()
    return inner * (max(ys) - min(ys)) / max(max(xs) - min(xs), 1e-3) + margins.top() + margins.bottom() + 1


def paint_frame(
    painter: QPainter, project: Project, viewport: Viewport, layers: Layers, colours: Colours
) -> list[tuple[str, QRectF]]:
    """Draw the project's frame on a background of `colours.canvas`, and return the labels that found a place."""
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.setClipRect(viewport.rect, Qt.ClipOperation.IntersectClip)
    sheet = Sheet(painter, frame_of(project), viewport, colours)
    legend: diagrams.Legend = []
    if layers.statics is not None and layers.diagram not in (None, "reactions"):
        sheet.widths, sheet.radii = dict.fromkeys(sheet.widths, 2.5), dict.fromkeys(sheet.radii, 1.0)
    supports.paint_supports(sheet)
    _paint_members(sheet, layers, {own.member for own in project.decay.values()})
    if layers.decay:
        condition.paint_decay(sheet, project, layers.year, layers.updates)
    if layers.evidence:
        condition.paint_pins(sheet, project, layers.selected_evidence)
    if layers.statics is not None and layers.diagram is not None:
        legend += diagrams.paint_diagram(sheet, layers.statics, layers.diagram)
    _paint_nodes(sheet, layers)
    supports.paint_joints(sheet)
    loads.paint_loads(sheet, project, layers.shown_actions(project))
    if layers.dimensions:
        dimensions.paint_dimensions(sheet)
    if layers.heat is not None:
        _label_heat(sheet, layers.heat)
        legend += [(None, layers.heat.title), *zip(map(QColor, BANDS), layers.heat.legend, strict=True)]
    _paint_legend(sheet, legend)
    sheet.labels.paint(painter)
    painter.restore()
    return sheet.labels.placed


def _outline(frame: Frame) -> list[tuple[float, float]]:
    points = list(frame.nodes.values())
    for member in frame.members.values():
        half = depth(member) / 2
        points += [(x, y + side) for x, y in (frame.nodes[node] for node in member.nodes) for side in (-half, half)]
    return points


def _margins(project: Project, layers: Layers) -> QMarginsF:
    frame, actions = frame_of(project), layers.shown_actions(project)
    side, top, bottom = 44.0, 24 + loads.headroom(frame, actions), supports.HEIGHT + 10
    if any(load.action in actions and (load.fx or load.qx or load.local) for load in frame.loads):
        side += 50
    if layers.diagram == "reactions":
        side, bottom = 90, bottom + diagrams.ARROW
    elif layers.diagram is not None:
        side, top, bottom = side + 16, max(top, diagrams.AMPLITUDE + 14), diagrams.AMPLITUDE + 18
    if layers.heat is not None or layers.diagram is not None:
        bottom += _LEGEND_ROW
    if layers.evidence and project.evidence:
        top = max(top, 44)
    if layers.decay and layers.year is not None and project.decay:
        bottom += condition.SECTIONS_HEIGHT
    if not layers.dimensions:
        return QMarginsF(side, top, side, bottom)
    tall = len({y for _, y in frame.nodes.values()}) > 1
    return QMarginsF(side, top, 150 if tall else side, bottom + 2 * dimensions.STEP)


def _member_colours(sheet: Sheet, heat: Heat | None, member: str) -> tuple[QColor, QColor]:
    """Return the member's fill and edge."""
    if heat is None:
        return QColor(sheet.colours.timber), QColor(sheet.colours.timber_edge)
    fill = QColor(BANDS[heat.members[member][0]] if member in heat.members else sheet.colours.border)
    return fill, fill.darker(165)


def _longest_piece(sheet: Sheet, member: str) -> tuple[float, float]:
    return max(reversed(list(pairwise(sheet.positions[member]))), key=lambda piece: round(piece[1] - piece[0], 3))


def _label_heat(sheet: Sheet, heat: Heat) -> None:
    """Put each value on its member. In a crowded drawing only the worst few and the long members get one."""
    for place, (name, (band, text)) in enumerate(heat.members.items()):
        if name not in sheet.frame.members:
            continue
        start, end = _longest_piece(sheet, name)
        if place < 3 or len(heat.members) <= 30 or (end - start) * sheet.viewport.scale > 110:
            points = [sheet.along(name, start + t * (end - start))[0] for t in (0.5, 0.3, 0.7)]
            spots = chain(((point, QPointF()) for point in points), labels.around(points[0], 5))
            fill = QColor(BANDS[band])
            ink = QColor("white" if fill.lightness() < 128 else "black")
            sheet.labels.add(text, spots, ink, rank=place - len(heat.members), fill=fill, bold=True)


def _paint_members(sheet: Sheet, layers: Layers, marked: Collection[str]) -> None:
    """Draw the deepest members last, so that webs end behind their chords, on discs that close the joints.

    The `marked` ones have no room for their name on them.
    """
    colours, heat = sheet.colours, layers.heat
    order = sorted(sheet.frame.members, key=sheet.widths.__getitem__)
    meeting: dict[str, list[str]] = {}
    for name in order:
        for node in sheet.frame.members[name].nodes:
            meeting.setdefault(node, []).append(name)
    for node, members in meeting.items():
        if len(members) > 1 and sheet.radii[node] > 2:
            fill, edge = _member_colours(sheet, heat, members[-1])
            sheet.painter.setPen(pen(edge, 0.8))
            sheet.painter.setBrush(fill)
            sheet.painter.drawEllipse(sheet.nodes[node], sheet.radii[node] - 0.2, sheet.radii[node] - 0.2)
    for name in order:
        points, width = [sheet.nodes[node] for node in sheet.frame.members[name].nodes], sheet.widths[name]
        (fill, edge), (start, end) = _member_colours(sheet, heat, name), _longest_piece(sheet, name)
        selected = name in layers.selected_members
        if selected or name == layers.hovered_member:
            glow = pen(faded(colours.accent, 150 if selected else 70), width + 9)
            glow.setCapStyle(Qt.PenCapStyle.RoundCap if width < 20 else Qt.PenCapStyle.FlatCap)
            sheet.line(points, glow)
        if width < 3 and heat is None:
            sheet.line(points, pen(colours.muted, 1.6))
        else:
            ends = [points[at] + unit(points[at] - points[inner]) * 0.8 for at, inner in ((0, 1), (-1, -2))]
            sheet.line([ends[0], *points[1:-1], ends[1]], pen(edge, width + 0.8))
            sheet.line(points, pen(fill, width - 0.8))
        for first, last in pairwise(points):
            sheet.labels.keep_off_line(first, last, width)
        room = sheet.positions[name][-1] * sheet.viewport.scale > 0.8 * labels.measured(name)[1] + 20
        if selected or (layers.member_names and room and sheet.roomy):
            colour = QColor(colours.accent if selected else colours.text)
            lanes = _lanes(sheet, name, plain=heat is None and not selected and name not in marked)
            spots = islice(
                sheet.beside(name, start, end), None if selected else 6
            )  # near a joint it could be another's
            sheet.labels.add(name, spots, colour, rank=0 if selected else 4, lanes=lanes)


def _lanes(sheet: Sheet, member: str, plain: bool) -> list[labels.Lane]:
    """Return where a name can run along its member, and so be taken for no other's: on `plain` timber, or beside it."""
    width, needed = sheet.widths[member], labels.measured(member)[1]
    pieces = sorted(pairwise(sheet.positions[member]), key=lambda piece: round(piece[0] - piece[1], 3))[:4]
    on, beside = list[labels.Lane](), list[labels.Lane]()
    for start, end in pieces:
        spare = (end - start) * sheet.viewport.scale - needed
        point, way = sheet.along(member, (start + end) / 2)
        if plain and width >= labels.SIZE + 1 and spare > _JOINTS:
            on.append((point, way, True))
        if spare > 0:
            beside += [(point + left_of(way) * side * (width / 2 + 10), way, False) for side in (-1, 1)]
    return on + beside


def _paint_nodes(sheet: Sheet, layers: Layers) -> None:
    painter, colours = sheet.painter, sheet.colours
    for name, point in sheet.nodes.items():
        selected = name in layers.selected_nodes
        painter.setPen(Qt.PenStyle.NoPen)
        if selected or name == layers.hovered_node:
            painter.setBrush(faded(colours.accent, 170 if selected else 80))
            painter.drawEllipse(point, 8.0, 8.0)
        painter.setBrush(QColor(colours.text))
        painter.drawEllipse(point, 2.2, 2.2)
        if selected or (layers.node_names and sheet.roomy):
            spots = chain(labels.around(point, sheet.radii[name] + 4), labels.around(point, sheet.radii[name] + 11))
            colour = QColor(colours.accent if selected else colours.muted)
            sheet.labels.add(name, spots, colour, rank=0 if selected else 3, bold=True)


def _paint_legend(sheet: Sheet, entries: diagrams.Legend) -> None:
    """Draw the entries in a row along the bottom edge; one without a colour is a title."""
    painter, rect = sheet.painter, sheet.viewport.rect
    x, y = rect.left() + 10, rect.bottom() - _LEGEND_ROW
    for colour, whole in entries:
        text, width = labels.measured(whole, colour is None)
        box = QRectF(x, y, width + (8 if colour is None else 24), _LEGEND_ROW - 4)
        painter.fillRect(box, QColor(sheet.colours.canvas))
        sheet.labels.keep_off(box, strictly=True)
        if colour is not None:
            painter.setPen(pen(colour.darker(140), 0.7))
            painter.setBrush(colour)
            painter.drawRoundedRect(QRectF(x, y + 4, 12, 10), 2, 2)
        painter.setFont(font(labels.SIZE, colour is None))
        painter.setPen(QColor(sheet.colours.text))
        painter.drawText(QPointF(x + (0 if colour is None else 17), y + 13), text)
        x = box.right()
