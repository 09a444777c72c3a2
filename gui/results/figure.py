"""A drawing of the frame among the results. A click selects a member."""

from dataclasses import replace

from PySide6.QtCore import QEvent, QRectF, Qt
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPaintEvent, QResizeEvent, QWheelEvent
from PySide6.QtWidgets import QWidget

from gui import theme
from gui.document import Document, Selection
from gui.drawing.frame import fit_frame, frame_of, natural_height, paint_frame
from gui.drawing.picking import member_at
from gui.drawing.viewport import Viewport
from gui.results.content import Drawing

LOWEST, TALLEST = 170, 290


class DrawingView(QWidget):
    """Fits itself to its width. Ctrl and the wheel zoom about the pointer; a double click fits again."""

    def __init__(self, drawing: Drawing, document: Document) -> None:
        super().__init__()
        self.drawing, self._document = drawing, document
        self.viewport = Viewport()
        self._hovered: str | None = None
        self.setMouseTracking(True)
        self.setMinimumHeight(LOWEST)
        self.setAccessibleName(drawing.caption)
        document.selection_changed.connect(self.update)

    def _fit(self) -> None:
        self.viewport = fit_frame(self.drawing.project, QRectF(self.rect()), self.drawing.layers)
        self.update()

    def resizeEvent(self, event: QResizeEvent) -> None:
        height = natural_height(self.drawing.project, self.width(), self.drawing.layers)
        self.setFixedHeight(int(min(max(height, LOWEST), TALLEST)))
        self._fit()

    def paintEvent(self, event: QPaintEvent) -> None:
        selected = self._document.selection.members
        layers = replace(self.drawing.layers, selected_members=selected, hovered_member=self._hovered)
        colours = replace(theme.colours(), canvas=theme.colours().panel)
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(colours.canvas))
            paint_frame(painter, self.drawing.project, self.viewport, layers, colours)

    def _member(self, event: QMouseEvent) -> str | None:
        return member_at(frame_of(self.drawing.project), self.viewport, event.position())

    def _hover(self, member: str | None) -> None:
        if member != self._hovered:
            self._hovered = member
            self.setCursor(Qt.CursorShape.PointingHandCursor if member else Qt.CursorShape.ArrowCursor)
            self.update()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self._hover(self._member(event))

    def leaveEvent(self, event: QEvent) -> None:
        self._hover(None)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        member = self._member(event)
        self._document.select(Selection(members=(member,) if member else ()))

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self._fit()

    def wheelEvent(self, event: QWheelEvent) -> None:
        if event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            self.viewport = self.viewport.zoomed(1.0015 ** event.angleDelta().y(), event.position())
            self.update()
        else:
            event.ignore()
