"""The tools of the canvas: what a click, a drag and typed numbers do."""

import math
from bisect import bisect_left
from collections.abc import Iterable
from contextlib import suppress
from itertools import pairwise
from typing import TYPE_CHECKING

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen, QPolygonF

from gui import theme
from gui.document import Selection
from gui.drawing.frame import frame_of
from gui.drawing.numbers import fixed
from gui.drawing.picking import member_at, node_at
from gui.drawing.sheet import depth, faded
from gui.drawing.viewport import Point
from gui.editors import drafting
from gui.editors.coordinates import numbers_in, typed_point
from gui.editors.snapping import rounded
from gui.widgets.numbers import format_number
from projects.edits import put
from projects.errors import InputError
from projects.model.project import Project

if TYPE_CHECKING:
    from gui.editors.canvas import Canvas

DRAG_DISTANCE = 6
FIRST_WORDS = (
    "Pick Member and draw the structure, support it, load it and press Run.\n"
    "Or type a beam's spans under Spans below, or import a DXF drawing on the right."
)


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

    def prompt(self) -> str:
        """Return what can be typed now; nothing if the tool takes no numbers."""
        return ""

    def enter(self, text: str) -> None:
        """Take what was typed. Raises InputError."""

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
        x, y = (format_number(round(value, 3)) for value in point)
        self.paint_tag(painter, at, f"x {x}   y {y}{more}")

    def paint_ghost(self, painter: QPainter, lines: Iterable[tuple[Point, Point]], width: float = 2.5) -> None:
        """Draw lines that are not part of the structure yet."""
        device = self.canvas.viewport.to_device
        painter.setPen(QPen(QColor(theme.colours().accent), width, c=Qt.PenCapStyle.RoundCap))
        painter.drawLines([QLineF(device(start), device(end)) for start, end in lines])

    def paint_tag(self, painter: QPainter, at: QPointF, words: str) -> None:
        """Write a few words beside a device point."""
        colours = theme.colours()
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
        if self.prompt():
            return "Drag the selection or type dx dy to move it. The right button offers copy, mirror and more."
        return "Click or drag a box to select. The wheel zooms and a drag with the right button pans."

    def prompt(self) -> str:
        return "Move by dx dy [m]" if self.document.selection.nodes or self.document.selection.members else ""

    def enter(self, text: str) -> None:
        if "<" not in text and len(numbers_in(text.strip().removeprefix("@"))) != 2:
            raise InputError((), "type dx and dy with a space between them, such as 0.5 0")
        shift = typed_point(text, (0.0, 0.0))
        self.canvas.apply("Move", lambda project: drafting.move(project, self._moving(), shift))

    def press(self, at: QPointF, adding: bool) -> None:
        self._origin, self._hit, self._adding = at, self.under(at), adding
        (node, member), was = self._hit, self.document.selection
        if adding:
            self.document.select(Selection(_toggled(was.nodes, node), _toggled(was.members, member)))
        elif node not in was.nodes and member not in was.members:
            self._select_hit()

    def drag(self, at: QPointF) -> None:
        if self._origin is None or not (self._box or self._shift or far(at, self._origin)):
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

    def release(self, at: QPointF) -> None:
        if self._box is not None:
            frame, view, was = self.document.frame, self.canvas.viewport, self.document.selection
            nodes = [name for name, point in frame.nodes.items() if self._box.contains(view.to_device(point))]
            inside = set(nodes)
            members = [name for name, member in frame.members.items() if inside.issuperset(member.nodes)]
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
            self._paint_forces(painter)
        else:
            frame, (dx, dy) = self.document.frame, self._shift
            moved = {name: (frame.nodes[name][0] + dx, frame.nodes[name][1] + dy) for name in self._moving()}
            points = {**frame.nodes, **moved}
            pairs = (pair for member in frame.members.values() for pair in pairwise(member.nodes))
            self.paint_ghost(painter, ((points[a], points[b]) for a, b in pairs if a in moved or b in moved))
            if point := moved.get(self._hit[0] or ""):
                self.paint_mark(painter, point)
            elif self.canvas.pointer is not None:
                self.paint_tag(painter, self.canvas.pointer, f"dx {format_number(dx)}   dy {format_number(dy)}")

    def _paint_forces(self, painter: QPainter) -> None:
        """Read the diagrams out at their computed point nearest to the pointer."""
        at, statics, frame = self.canvas.pointer, self.canvas.layers.statics, self.document.frame
        if at is None or statics is None:
            return
        if (member := member_at(frame, self.canvas.viewport, at)) is None or member not in statics.diagrams:
            return
        own, distance = (
            statics.diagrams[member],
            drafting.distance_along(frame, member, self.canvas.viewport.to_world(at)),
        )
        after = min(max(bisect_left(own.s, distance), 1), len(own.s) - 1)
        i = min(after - 1, after, key=lambda index: abs(own.s[index] - distance))
        spot = self.canvas.viewport.to_device((own.x[i], own.y[i]))
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(QColor(theme.colours().accent))
        painter.drawEllipse(spot, 4, 4)
        forces = f"N {fixed(own.N[i], 2)} kN   V {fixed(own.V[i], 2)} kN   M {fixed(own.M[i], 2)} kNm"
        self.paint_tag(painter, spot, f"at {own.s[i]:.2f} m   {forces}   u {math.hypot(own.ux[i], own.uy[i]):.1f} mm")

    def _select_hit(self) -> None:
        self.document.select(Selection(_toggled((), self._hit[0]), _toggled((), self._hit[1])))

    def _moving(self) -> tuple[str, ...]:
        selection, members = self.document.selection, self.document.frame.members
        return tuple({*selection.nodes, *(node for name in selection.members for node in members[name].nodes)})

    def _moved(self, project: Project) -> Project:
        return drafting.move(project, self._moving(), self._shift or (0.0, 0.0))


def _toggled(names: tuple[str, ...], name: str | None) -> tuple[str, ...]:
    return tuple(each for each in names if each != name) if name is None or name in names else (*names, name)


def far(first: QPointF, second: QPointF) -> bool:
    """Tell a drag from a click."""
    return (first - second).manhattanLength() > DRAG_DISTANCE


class PointTool(Tool):
    """A tool that works at the snapped point under the pointer, or at a typed one. `last` is the point before."""

    cursor = Qt.CursorShape.CrossCursor
    last: Point | None = None

    def take(self, point: Point) -> None:
        """Do the tool's work at a point."""
        raise NotImplementedError

    def read(self, text: str) -> Point:
        """Return the point that a typed text means. Raises InputError."""
        pointer = self.canvas.pointer
        return typed_point(text, self.last, None if pointer is None else self.canvas.snap(pointer).point)

    def prompt(self) -> str:
        return "x y [m]" if self.last is None else "x y, @dx dy, length or length<angle"

    def press(self, at: QPointF, adding: bool) -> None:
        self.take(self.canvas.snap(at).point)

    def enter(self, text: str) -> None:
        self.take(point := self.read(text))
        self.canvas.bring_into_view(point)

    def paint(self, painter: QPainter) -> None:
        if self.canvas.entry.isVisible():
            with suppress(InputError):  # Enter tells the cause
                self.paint_at(painter, self.read(self.canvas.entry.text()))
        elif self.canvas.pointer is not None:
            self.paint_at(painter, self.canvas.snap(self.canvas.pointer).point)

    def paint_at(self, painter: QPainter, point: Point) -> None:
        """Show what the tool would do at a point."""
        self.paint_mark(painter, point)


class MemberTool(PointTool):
    """Draws a member with two clicks, or with one drag. After a typed end, the next member starts there."""

    def __init__(self, canvas: "Canvas") -> None:
        super().__init__(canvas)
        self._pressed: QPointF | None = None

    def hint(self) -> str:
        if self.last is None:
            return "Click where the member starts, or type x y. Hold Alt for steps of 1 mm."
        return "Click where the member ends, or type x y, @dx dy, a length, or length<angle. Esc gives up."

    def press(self, at: QPointF, adding: bool) -> None:
        self._pressed = at if self.last is None else None
        super().press(at, adding)

    def release(self, at: QPointF) -> None:
        pressed, self._pressed = self._pressed, None
        if pressed is not None and far(at, pressed) and self.last not in (None, end := self.canvas.snap(at).point):
            self.take(end)

    def enter(self, text: str) -> None:
        start, point = self.last, self.read(text)
        self.take(point)
        self.last = start if self.canvas.refusal else point
        self.canvas.bring_into_view(point)

    def take(self, point: Point) -> None:
        start, self.last = self.last, point if self.last is None else None
        if start and self.canvas.apply("Draw member", lambda project: drafting.add_member(project, start, point)[0]):
            self.document.select(Selection(members=tuple(self.document.frame.members)[-1:]))

    def cancel(self) -> bool:
        busy, self.last = self.last is not None, None
        return busy

    def paint(self, painter: QPainter) -> None:
        if self.last is not None:
            self.paint_ghost(painter, [(self.last, self.last)], 7)
        super().paint(painter)

    def paint_at(self, painter: QPainter, point: Point) -> None:
        if (start := self.last) is None:
            self.paint_mark(painter, point)
            return
        self.paint_ghost(painter, [(start, point)])
        slope = math.degrees(math.atan2(abs(point[1] - start[1]), abs(point[0] - start[0])))
        self.paint_mark(painter, point, f"   length {math.dist(start, point):.2f} m   {slope:.1f}°")


class NodeTool(PointTool):
    """Adds a node."""

    def hint(self) -> str:
        return "Click on a member or a crossing to add a node, or type x y. A member stays one piece."

    def take(self, point: Point) -> None:
        if self.canvas.apply("Add node", lambda project: drafting.add_node(project, point)[0]):
            self.last = point
            self.document.select(Selection((drafting.add_node(self.document.project, point)[1],)))


class SupportTool(PointTool):
    """Places a support of one kind, or takes it away."""

    def __init__(self, canvas: "Canvas", kind: str) -> None:
        super().__init__(canvas)
        self._kind = kind

    def hint(self) -> str:
        return "Click on a node or a member to support it there. A second click takes the support away."

    def take(self, point: Point) -> None:
        frame = self.document.frame
        known = drafting.node_at(frame.nodes, point)
        there = known is not None and drafting.support_kind(frame, known) == self._kind

        def edit(project: Project) -> Project:
            project, node = drafting.add_node(project, point)
            if not known and not any(node in member.nodes for member in frame_of(project).members.values()):
                raise InputError((), "a support needs a node or a member to stand under")
            support = drafting.support_of_kind(frame, node, None if there else self._kind)
            return put(project, {(*drafting.SUPPORTS, node): support})

        if self.canvas.apply("Remove support" if there else "Place support", edit):
            self.last = point
            self.document.select(Selection((drafting.add_node(self.document.project, point)[1],)))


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
