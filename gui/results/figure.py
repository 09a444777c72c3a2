"""Drawings and other figures among the results. A click selects a member."""

from dataclasses import replace

from PySide6.QtCore import QEvent, QRectF, Qt
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPaintEvent, QResizeEvent, QWheelEvent
from PySide6.QtWidgets import QSlider, QWidget

from gui import theme
from gui.document import Document, Selection
from gui.drawing.condition import SECTIONS_HEIGHT
from gui.drawing.frame import fit_frame, frame_of, natural_height, paint_frame
from gui.drawing.picking import member_at
from gui.drawing.viewport import Viewport
from gui.results.caption import Captioned
from gui.results.content import Drawing, Figure, Slider
from gui.widgets.basics import column, label, row

LOWEST, TALLEST = 170, 290
TALLEST_FIGURE = 460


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
        tallest = TALLEST if self.drawing.layers.year is None else TALLEST + SECTIONS_HEIGHT
        self.setFixedHeight(int(min(max(height, LOWEST), tallest)))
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


class FigureView(QWidget):
    """Any other figure, as wide as the page."""

    def __init__(self, figure: Figure, document: Document) -> None:
        super().__init__()
        self.figure, self._document = figure, document
        self.setMinimumHeight(60)
        self.setAccessibleName(figure.caption)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.setFixedHeight(int(min(self.figure.height(self.width()), TALLEST_FIGURE)))

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            self.figure.paint(painter, QRectF(self.rect()), replace(theme.colours(), canvas=theme.colours().panel))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if self.figure.member_at is not None:
            member = self.figure.member_at(QRectF(self.rect()), event.position())
            self._document.select(Selection(members=(member,) if member else ()))


class _Handle(QSlider):
    def __init__(self) -> None:
        super().__init__(Qt.Orientation.Horizontal)
        colours = theme.colours()
        self.setStyleSheet(
            f"QSlider::groove {{ height: 4px; border-radius: 2px; background: {colours.outline} }}"
            f"QSlider::handle {{ width: 16px; margin: -6px 0; border-radius: 8px; background: {colours.accent} }}"
            f"QSlider::handle:focus {{ background: {colours.text} }}"
        )
        self.setMinimumHeight(20)

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()


class SliderView(QWidget):
    """A figure that follows a slider."""

    def __init__(self, block: Slider, document: Document) -> None:
        super().__init__()
        self._block, first = block, block.figure(block.first)
        self.view = DrawingView(first, document) if isinstance(first, Drawing) else FigureView(first, document)
        self.slider = _Handle()
        self.slider.setRange(0, len(block.stops) - 1)
        self.slider.setValue(block.first)
        self.slider.setAccessibleName(first.caption)
        self.slider.valueChanged.connect(self._show)
        self.stop, self._caption = label(role="caption"), label(role="muted", wrap=True)
        self.stop.setFixedWidth(max(map(self.fontMetrics().horizontalAdvance, block.stops)) + 24)
        figure = Captioned(self._caption, self.view, lambda: block.figure(self.slider.value()))
        self.setLayout(column(figure, row(self.slider, self.stop, spacing=14), spacing=4))
        self._show(block.first)

    def _show(self, place: int) -> None:
        figure = self._block.figure(place)
        if isinstance(self.view, DrawingView) and isinstance(figure, Drawing):
            self.view.drawing = figure
        elif isinstance(self.view, FigureView) and isinstance(figure, Figure):
            self.view.figure = figure
        self._caption.setText(figure.caption)
        self.stop.setText(self._block.stops[place])
        self.view.update()
