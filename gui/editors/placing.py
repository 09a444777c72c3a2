"""The tools that put something onto the structure: loads, decay, a copy, a mirror image."""

from itertools import pairwise
from typing import TYPE_CHECKING

from PySide6.QtCore import QLineF, QPointF, Qt
from PySide6.QtGui import QPainter

from gui import theme
from gui.document import Selection
from gui.drawing.condition import decay_stretch
from gui.drawing.frame import frame_of
from gui.drawing.sheet import pen
from gui.drawing.viewport import Point
from gui.editors import arranging, drafting
from gui.editors.coordinates import numbers_in, typed_point
from gui.editors.tools import PointTool, Tool, far
from projects import edits
from projects.errors import InputError
from projects.model.project import Project

if TYPE_CHECKING:
    from gui.editors.canvas import Canvas


class StretchTool(Tool):
    """A tool for a click on a node or a member, or a drag along a member."""

    def __init__(self, canvas: "Canvas") -> None:
        super().__init__(canvas)
        self._pressed: QPointF | None = None
        self._adding = False

    def clicked(self, at: QPointF, adding: bool) -> None:
        """Take a click."""
        raise NotImplementedError

    def dragged(self, member: str, start: float, end: float) -> None:
        """Take a stretch [m] of a member."""
        raise NotImplementedError

    def press(self, at: QPointF, adding: bool) -> None:
        self._pressed, self._adding = at, adding

    def release(self, at: QPointF) -> None:
        pressed, stretch = self._pressed, self._stretch(at)
        self._pressed = None
        if stretch is not None:
            self.dragged(*stretch)
        elif pressed is not None:
            self.clicked(pressed, self._adding)

    def cancel(self) -> bool:
        busy, self._pressed = self._pressed is not None, None
        return busy

    def paint(self, painter: QPainter) -> None:
        if self.canvas.pointer is None or (stretch := self._stretch(self.canvas.pointer)) is None:
            super().paint(painter)
            return
        member, start, end = stretch
        frame = self.document.frame
        stops = [start, *(s for s in frame.positions(member) if start < s < end), end]
        points = [drafting.point_along(frame, member, s) for s in stops]
        self.paint_ghost(painter, pairwise(points), 6)
        self.paint_tag(painter, self.canvas.pointer, f"{start:.2f} to {end:.2f} m")

    def distance(self, member: str, at: QPointF) -> float:
        """Return how far [m] along the member a device point lands."""
        spot = self.canvas.snap(at)
        point = spot.point if spot.node or spot.member else self.canvas.viewport.to_world(at)
        return round(drafting.distance_along(self.document.frame, member, point), 3)

    def _stretch(self, at: QPointF) -> tuple[str, float, float] | None:
        if self._pressed is None or not far(at, self._pressed):
            return None
        if (member := self.under((at + self._pressed) / 2)[1] or self.under(self._pressed)[1]) is None:
            return None
        start, end = sorted(self.distance(member, each) for each in (self._pressed, at))
        return (member, start, end) if end > start else None


class LoadTool(StretchTool):
    """Places a load of the action in view, or else of the next action. A number typed next is its size."""

    def hint(self) -> str:
        if self.prompt():
            return "Type the load's size, negative for downwards, or click again for the next action."
        return "Click a member or a node to load it. Drag for part of a member; Shift + click for a point load."

    def prompt(self) -> str:
        return "Size × action, negative for downwards" if self.document.selection.loads else ""

    def enter(self, text: str) -> None:
        if len(numbers := numbers_in(text)) != 1:
            raise InputError((), "type one number, such as -1.5")
        loads = self.document.frame.loads
        keys = {i: "qy" if loads[i].member and loads[i].at is None else "fy" for i in self.document.selection.loads}
        changes: edits.Changes = {(*drafting.LOADS, index, key): numbers[0] for index, key in keys.items()}
        self.canvas.apply("Change load", lambda project: edits.put(project, changes))

    def clicked(self, at: QPointF, adding: bool) -> None:
        (node, member), selection = self.under(at), self.document.selection
        if member and adding:
            self._add([{"member": member, "at": self.distance(member, at)}])
        elif member:
            self._add([{"member": each} for each in (selection.members if member in selection.members else [member])])
        elif node:
            self._add([{"node": each} for each in (selection.nodes if node in selection.nodes else [node])])

    def dragged(self, member: str, start: float, end: float) -> None:
        self._add([{"member": member, "start": start, "end": end}])

    def _add(self, places: list[dict]) -> None:
        action, before = self.canvas.action, len(self.document.frame.loads)
        if self.canvas.apply("Add load", lambda project: drafting.add_loads(project, places, action)):
            self.document.select(Selection(loads=tuple(range(before, len(self.document.frame.loads)))))


class DecayTool(StretchTool):
    """Marks decay. A click on decay that is there already leads to its details."""

    def hint(self) -> str:
        return "Click a member, or drag along it, to mark decay. Click the decay to set its faces and rate."

    def clicked(self, at: QPointF, adding: bool) -> None:
        if (member := self.under(at)[1]) is None:
            return
        frame = self.document.frame
        distance = drafting.distance_along(frame, member, self.canvas.viewport.to_world(at))
        for name, decay in self.document.project.decay.items():
            start, end = decay_stretch(frame, decay)
            if decay.member == member and start <= distance <= end:
                self.document.reveal_requested.emit(("decay", name))
                return
        nodes, piece = frame.members[member].nodes, drafting.piece_at(frame, member, distance)
        self._add({"member": member, "between": nodes[piece : piece + 2] if len(nodes) > 2 else None})

    def dragged(self, member: str, start: float, end: float) -> None:
        self._add({"member": member, "start": start, "end": end})

    def _add(self, place: dict) -> None:
        if self.canvas.apply("Add decay", lambda project: drafting.add_decay(project, place)):
            self.document.select(Selection(members=(place["member"],)))


class PasteTool(PointTool):
    """Puts down a piece of a frame, as often as the user likes."""

    def __init__(self, canvas: "Canvas", piece: Project, step: str = "Paste") -> None:
        super().__init__(canvas)
        self._piece, self._step = piece, step
        self.last = arranging.handle(piece)

    def hint(self) -> str:
        return "Click where the left end goes, or type x y, or @dx dy from the last one. Esc ends."

    def take(self, point: Point) -> None:
        if self.canvas.add(self._step, lambda project: arranging.paste(project, self._piece, point)):
            self.last = point

    def paint_at(self, painter: QPainter, point: Point) -> None:
        frame, (x, y) = frame_of(self._piece), arranging.handle(self._piece)
        dx, dy = point[0] - x, point[1] - y
        lines = arranging.pieces(frame, frame.members)
        self.paint_ghost(painter, (((a[0] + dx, a[1] + dy), (b[0] + dx, b[1] + dy)) for a, b in lines))
        self.paint_mark(painter, point)


class MirrorTool(PointTool):
    """Adds the mirror image of the selected members about a vertical axis."""

    def hint(self) -> str:
        return "Click a point of the vertical axis, such as the ridge, or type its x. Esc gives up."

    def prompt(self) -> str:
        return "x of the axis [m]"

    def read(self, text: str) -> Point:
        return typed_point(text, (0.0, 0.0))

    def take(self, point: Point) -> None:
        if self.canvas.add("Mirror", lambda project: arranging.mirror(project, self.document.selection, point[0])):
            self.canvas.tool_dropped.emit()

    def paint_at(self, painter: QPainter, point: Point) -> None:
        x, across = self.canvas.viewport.to_device(point).x(), 2 * point[0]
        painter.setPen(pen(theme.colours().accent, 1, Qt.PenStyle.DashDotLine))
        painter.drawLine(QLineF(x, 0, x, self.canvas.height()))
        lines = arranging.pieces(self.document.frame, self.document.selection.members)
        self.paint_ghost(painter, (((across - a[0], a[1]), (across - b[0], b[1])) for a, b in lines))
        self.paint_mark(painter, point)
