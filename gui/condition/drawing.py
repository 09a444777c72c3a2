"""The drawing on which decay is placed and findings are picked."""

import math
from bisect import bisect
from dataclasses import replace
from itertools import pairwise

from PySide6.QtCore import QEvent, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QKeyEvent, QMouseEvent, QPainter, QPaintEvent, QWheelEvent
from PySide6.QtWidgets import QWidget

from gui import theme
from gui.condition.decay import new_decay
from gui.document import Document, Selection
from gui.drawing.condition import decay_stretch
from gui.drawing.frame import Layers, fit_frame, paint_frame
from gui.drawing.picking import member_at
from gui.drawing.viewport import Viewport
from projects.model.condition import Decay

_DRAG, _PIN_REACH = 6, 12  # pixels
_STEP = 0.05  # m


class ConditionDrawing(QWidget):
    """While `placing`, a click or a drag along a member sends `placed` with a new decay; else it picks an entry."""

    placed = Signal(object)
    picked = Signal(str, str)
    """The kind and the name of the entry."""
    dropped = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.layers, self.viewport, self.placing = Layers(), Viewport(), False
        self._fitted = True
        self._labels: list[tuple[str, QRectF]] = []
        self._hovered: str | None = None
        self._drag: tuple[str, QPointF, QPointF] | None = None
        self.setMouseTracking(True)
        self.setMinimumSize(240, 200)
        self.setFocusPolicy(Qt.FocusPolicy.ClickFocus)
        self.setAccessibleName("Drawing of decay and findings")
        document.selection_changed.connect(self.update)
        document.opened.connect(self.fit)

    def set_layers(self, layers: Layers) -> None:
        """Show the project as it stands with these layers."""
        self.layers = layers
        if self._fitted:
            self.viewport = fit_frame(self._document.project, QRectF(self.rect()), layers)
        self.update()

    def set_placing(self, placing: bool) -> None:
        """Take up the tool that places decay, or put it down."""
        self.placing, self._drag = placing, None
        self.setCursor(Qt.CursorShape.CrossCursor if placing else Qt.CursorShape.ArrowCursor)
        self.update()

    def fit(self) -> None:
        """Show the whole frame."""
        self._fitted = True
        self.set_layers(self.layers)

    def resizeEvent(self, event: QEvent) -> None:
        self.fit()

    def paintEvent(self, event: QPaintEvent) -> None:
        project, colours = self._document.project, theme.colours()
        if self._drag is not None:
            project = project.model_copy(
                update={"decay": {**project.decay, "new": Decay(**self._dragged(*self._drag))}}
            )
        layers = replace(self.layers, selected_members=self._document.selection.members, hovered_member=self._hovered)
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(colours.canvas))
            self._labels = paint_frame(painter, project, self.viewport, layers, colours)

    def _distance(self, member: str, point: QPointF) -> float:
        """Return how far [m] along the member the point nearest to a device point lies."""
        frame, (x, y), found = self._document.frame, self.viewport.to_world(point), []
        corners = (frame.nodes[node] for node in frame.members[member].nodes)
        for ((ax, ay), (bx, by)), (start, end) in zip(
            pairwise(corners), pairwise(frame.positions(member)), strict=True
        ):
            share = min(max(((x - ax) * (bx - ax) + (y - ay) * (by - ay)) / (end - start) ** 2, 0.0), 1.0)
            gap = math.dist((x, y), (ax + share * (bx - ax), ay + share * (by - ay)))
            found.append((gap, start + share * (end - start)))
        return min(found)[1]

    def _dragged(self, member: str, first: QPointF, last: QPointF) -> dict:
        """Return the decay from one point to the other; for a click, between the nodes beside it."""
        positions, nodes = self._document.frame.positions(member), self._document.frame.members[member].nodes
        ends = [self._distance(member, point) for point in (first, last)]
        start, end = sorted(round(min(round(at / _STEP) * _STEP, positions[-1]), 3) for at in ends)
        if (last - first).manhattanLength() > _DRAG and end - start > _STEP / 2:
            return new_decay(member, start=start, end=end)
        after = min(bisect(positions, ends[0]), len(nodes) - 1)
        return new_decay(member, between=list(nodes[after - 1 : after + 1]))

    def _pick(self, member: str | None, point: QPointF) -> None:
        project, frame = self._document.project, self._document.frame
        for reach in (0, _PIN_REACH) if member is None else (0,):
            for text, rect in self._labels:
                if text in project.evidence and rect.adjusted(-reach, -reach, reach, reach).contains(point):
                    self.picked.emit("finding", text)
                    return
        self._document.select(Selection(members=(member,) if member else ()))
        for name, decay in project.decay.items():
            start, end = decay_stretch(frame, decay)
            if decay.member == member and start <= self._distance(decay.member, point) <= end:
                self.picked.emit("decay", name)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        point = event.position()
        member = member_at(self._document.frame, self.viewport, point)
        if event.button() != Qt.MouseButton.LeftButton:
            return
        if not self.placing:
            self._pick(member, point)
        elif member is not None:
            self._drag = member, point, point
            self.update()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._drag is not None:
            self._drag = *self._drag[:2], event.position()
        elif (member := member_at(self._document.frame, self.viewport, event.position())) != self._hovered:
            self._hovered = member
        else:
            return
        self.update()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if self._drag is not None:
            (member, first, _), self._drag = self._drag, None
            self.placed.emit(self._dragged(member, first, event.position()))

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self.fit()

    def leaveEvent(self, event: QEvent) -> None:
        self._hovered = None
        self.update()

    def wheelEvent(self, event: QWheelEvent) -> None:
        self.viewport = self.viewport.zoomed(1.2 ** (event.angleDelta().y() / 120), event.position())
        self._fitted = False
        self.update()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self.dropped.emit()
        else:
            super().keyPressEvent(event)
