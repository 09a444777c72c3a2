"""The tools of the canvas: what a click and a drag do."""

import math
from contextlib import suppress
from typing import TYPE_CHECKING

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen, QPolygonF

from gui import theme
from gui.document import Selection
from gui.drawing.picking import member_at, node_at
from gui.drawing.sheet import depth, faded
from gui.drawing.viewport import Point
from gui.editors import drafting
from gui.editors.snapping import rounded
from gui.widgets.numbers import format_number
from projects.edits import put
from projects.errors import InputError
from projects.model.project import Project

if TYPE_CHECKING:
    from gui.editors.canvas import Canvas

DRAG_DISTANCE = 6
FIRST_WORDS = "Pick Member and draw the structure, support it, load it and press Run.\nOr open one of File › Examples."


class Tool:
    """A tool that does nothing but light up what lies under the pointer. Points are in device pixels."""

    cursor = Qt.CursorShape.PointingHandCursor

    def __init__(self, canvas: "Canvas") -> None:
        self.canvas, self.document = canvas, canvas.document

    def hint(self) -> str:
        """Return what to do next, in one line."""
        raise NotImplementedError

    def press(self, at: QPointF, adding: bool) -> None:
        """Take a press of the left button; `adding` if Shift or Ctrl is held."""

    def drag(self, at: QPointF) -> None:
        """Take a move with the left button down."""

    def release(self, at: QPointF) -> None:
        """Take the release of the left button."""

    def cancel(self) -> bool:
        """Give up what is half done, and return whether there was such."""
        return False

    def under(self, at: QPointF) -> tuple[str | None, str | None]:
        """Return the node, or else the member, under a point."""
        node = node_at(self.document.frame, self.canvas.viewport, at)
        return node, None if node else member_at(self.document.frame, self.canvas.viewport, at)

    def paint(self, painter: QPainter) -> None:
        """Draw what follows the pointer."""
        if self.canvas.pointer is None:
            return
        frame, view, glow = self.document.frame, self.canvas.viewport, faded(theme.colours().accent, 60)
        node, member = self.under(self.canvas.pointer)
        if node:
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(glow)
            painter.drawEllipse(view.to_device(frame.nodes[node]), 9, 9)
        elif member:
            width = 6 + (0 if self.canvas.layers.diagram else depth(frame.members[member]) * view.scale)
            painter.setPen(QPen(glow, width, c=Qt.PenCapStyle.FlatCap))
            painter.drawPolyline(QPolygonF([view.to_device(frame.nodes[name]) for name in frame.members[member].nodes]))

    def paint_mark(self, painter: QPainter, point: Point, more: str = "") -> None:
        """Mark a point of the structure, with its coordinates."""
        colours, at = theme.colours(), self.canvas.viewport.to_device(point)
        painter.setPen(QPen(QColor(colours.accent), 1.6))
        painter.setBrush(QColor(colours.canvas))
        painter.drawEllipse(at, 4.5, 4.5)
        words = f"x {format_number(round(point[0], 3))}   y {format_number(round(point[1], 3))}{more}"
        tag = QRectF(at.x() + 14, at.y() + 14, painter.fontMetrics().horizontalAdvance(words) + 16, 22)
        tag.translate(min(0, self.canvas.width() - 4 - tag.right()), -50 if tag.bottom() > self.canvas.height() else 0)
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(QColor(colours.text))
        painter.drawRoundedRect(tag, 5, 5)
        painter.setPen(QColor(colours.canvas))
        painter.drawText(tag, Qt.AlignmentFlag.AlignCenter, words)


class SelectTool(Tool):
    """Selects by click or by box, and drags what is selected."""

    cursor = Qt.CursorShape.ArrowCursor

    def __init__(self, canvas: "Canvas") -> None:
        super().__init__(canvas)
        self._origin: QPointF | None = None
        self._hit: tuple[str | None, str | None] = (None, None)
        self._adding = False
        self._box: QRectF | None = None
        self._shift: Point | None = None

    def hint(self) -> str:
        return "Click or drag a box to select. The wheel zooms and the right button pans."

    def press(self, at: QPointF, adding: bool) -> None:
        self._origin, self._hit, self._adding = at, self.under(at), adding
        (node, member), was = self._hit, self.document.selection
        if adding:
            self.document.select(Selection(_toggled(was.nodes, node), _toggled(was.members, member)))
        elif node not in was.nodes and member not in was.members:
            self._select_hit()

    def drag(self, at: QPointF) -> None:
        if self._origin is None or not (self._box or self._shift or _far(at, self._origin)):
            return
        node, member = self._hit
        if not node and not member:
            self._box = QRectF(self._origin, at).normalized()
        elif not self._adding:
            view, step = self.canvas.viewport, self.canvas.step
            if node and node in self.document.frame.nodes:
                (x, y), (to_x, to_y) = self.document.frame.nodes[node], self.canvas.snap(at, self._moving()).point
                self._shift = to_x - x, to_y - y
            else:
                (x, y), (to_x, to_y) = view.to_world(self._origin), view.to_world(at)
                self._shift = rounded(to_x - x, step), rounded(to_y - y, step)
            with suppress(InputError):  # the last sound position stays in view; the release tells the cause
                self.canvas.preview(self._moved(self.document.project))

    def release(self, at: QPointF) -> None:
        if self._box is not None:
            frame, view, was = self.document.frame, self.canvas.viewport, self.document.selection
            nodes = [name for name, point in frame.nodes.items() if self._box.contains(view.to_device(point))]
            members = [name for name, member in frame.members.items() if set(member.nodes) <= set(nodes)]
            both = (dict.fromkeys((*old, *new)) for old, new in ((was.nodes, nodes), (was.members, members)))
            self.document.select(Selection(tuple(next(both)), tuple(next(both))))
        elif self._shift is not None:
            self.canvas.apply("Move", self._moved)
        elif self._origin is not None and not self._adding:
            self._select_hit()
        self.cancel()

    def cancel(self) -> bool:
        busy = self._origin is not None
        self._origin = self._box = self._shift = None
        return busy

    def paint(self, painter: QPainter) -> None:
        if self._box is not None:
            painter.setPen(QPen(QColor(theme.colours().accent), 1))
            painter.setBrush(faded(theme.colours().accent, 28))
            painter.drawRect(self._box)
        elif not self.document.frame.nodes:
            painter.setPen(QColor(theme.colours().muted))
            painter.drawText(self.canvas.rect(), Qt.AlignmentFlag.AlignCenter, FIRST_WORDS)
        elif self._shift is None:
            super().paint(painter)
        elif point := self.document.frame.nodes.get(self._hit[0] or ""):
            self.paint_mark(painter, (point[0] + self._shift[0], point[1] + self._shift[1]))

    def _select_hit(self) -> None:
        self.document.select(Selection(_toggled((), self._hit[0]), _toggled((), self._hit[1])))

    def _moving(self) -> tuple[str, ...]:
        selection, members = self.document.selection, self.document.frame.members
        return tuple({*selection.nodes, *(node for name in selection.members for node in members[name].nodes)})

    def _moved(self, project: Project) -> Project:
        return drafting.move(project, self._moving(), self._shift or (0.0, 0.0))


def _toggled(names: tuple[str, ...], name: str | None) -> tuple[str, ...]:
    return tuple(each for each in names if each != name) if name is None or name in names else (*names, name)


def _far(first: QPointF, second: QPointF) -> bool:
    return (first - second).manhattanLength() > DRAG_DISTANCE


class PointTool(Tool):
    """A tool that works at the snapped point under the pointer."""

    cursor = Qt.CursorShape.CrossCursor

    def paint(self, painter: QPainter) -> None:
        if self.canvas.pointer is not None:
            self.paint_mark(painter, self.canvas.snap(self.canvas.pointer).point)


class MemberTool(PointTool):
    """Draws a member with two clicks, or with one drag."""

    def __init__(self, canvas: "Canvas") -> None:
        super().__init__(canvas)
        self._start: Point | None = None
        self._pressed = QPointF()

    def hint(self) -> str:
        if self._start is None:
            return "Click where the member starts. Points snap to nodes, members and the grid; hold Alt for 1 mm steps."
        return "Click where the member ends. Esc gives up."

    def press(self, at: QPointF, adding: bool) -> None:
        if self._start is None:
            self._start, self._pressed = self.canvas.snap(at).point, at
        else:
            self._finish(self._start, at)

    def release(self, at: QPointF) -> None:
        if self._start is not None and _far(at, self._pressed) and self.canvas.snap(at).point != self._start:
            self._finish(self._start, at)

    def cancel(self) -> bool:
        busy, self._start = self._start is not None, None
        return busy

    def paint(self, painter: QPainter) -> None:
        if self._start is None or self.canvas.pointer is None:
            super().paint(painter)
            return
        start, end, view = self._start, self.canvas.snap(self.canvas.pointer).point, self.canvas.viewport
        painter.setPen(QPen(QColor(theme.colours().accent), 2.5, c=Qt.PenCapStyle.RoundCap))
        painter.drawLine(view.to_device(start), view.to_device(end))
        slope = math.degrees(math.atan2(abs(end[1] - start[1]), abs(end[0] - start[0])))
        self.paint_mark(painter, end, f"   length {math.dist(start, end):.2f} m   {slope:.1f}°")

    def _finish(self, start: Point, at: QPointF) -> None:
        end, self._start = self.canvas.snap(at).point, None
        if self.canvas.apply("Draw member", lambda project: drafting.add_member(project, start, end)[0]):
            self.document.select(Selection(members=tuple(self.document.frame.members)[-1:]))


class NodeTool(PointTool):
    """Adds a node."""

    def hint(self) -> str:
        return "Click on a member to add a node to it. The member stays one piece."

    def press(self, at: QPointF, adding: bool) -> None:
        point = self.canvas.snap(at).point
        if self.canvas.apply("Add node", lambda project: drafting.add_node(project, point)[0]):
            self.document.select(Selection((drafting.add_node(self.document.project, point)[1],)))


class SupportTool(PointTool):
    """Places a support of one kind, or takes it away."""

    def __init__(self, canvas: "Canvas", kind: str) -> None:
        super().__init__(canvas)
        self._kind = kind

    def hint(self) -> str:
        return "Click on a node or a member to support it there. A second click takes the support away."

    def press(self, at: QPointF, adding: bool) -> None:
        spot, frame = self.canvas.snap(at), self.document.frame
        if not spot.node and not spot.member:
            return
        there = spot.node is not None and drafting.support_kind(frame, spot.node) == self._kind

        def edit(project: Project) -> Project:
            project, node = drafting.add_node(project, spot.point)
            support = drafting.support_of_kind(frame, node, None if there else self._kind)
            return put(project, {(*drafting.SUPPORTS, node): support})

        if self.canvas.apply("Remove support" if there else "Place support", edit):
            self.document.select(Selection((drafting.add_node(self.document.project, spot.point)[1],)))


class HingeTool(Tool):
    """Places a hinge, or takes it away."""

    def hint(self) -> str:
        return "Click on a node to hinge the members that end there, or on a member to hinge its nearer end."

    def press(self, at: QPointF, adding: bool) -> None:
        (node, member), frame = self.under(at), self.document.frame
        if member:
            point, nodes = self.canvas.viewport.to_world(at), frame.members[member].nodes
            node = min(nodes[0], nodes[-1], key=lambda name: math.dist(frame.nodes[name], point))
        if node:
            self.canvas.apply("Change hinge", lambda project: drafting.toggle_hinge(project, node, member))


class LoadTool(Tool):
    """Places a load of the action in view, or else of the next action."""

    def hint(self) -> str:
        return "Click on a member for a line load, or on a node for a point load. Each click adds the next action."

    def press(self, at: QPointF, adding: bool) -> None:
        node, member = self.under(at)
        action = next(iter(self.canvas.layers.actions or ()), None)
        if (node or member) and self.canvas.apply("Add load", lambda p: drafting.add_load(p, node, member, action)):
            self.document.select(Selection(loads=(len(self.document.frame.loads) - 1,)))
