"""The plan as a widget, with zoom, pan and a tip for the member under the pointer."""

from dataclasses import replace

from PySide6.QtCore import QEvent, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QHelpEvent, QMouseEvent, QPainter, QPaintEvent, QPixmap, QWheelEvent
from PySide6.QtWidgets import QToolTip, QWidget

from gui import theme
from gui.drawing.sheet import faded
from gui.roof.board import Marks
from gui.roof.members import member, section
from gui.roof.plan import Plan, paint_plan
from gui.widgets.basics import tip
from projects.model.roof import Roof

_ADDING = Qt.KeyboardModifier.ShiftModifier | Qt.KeyboardModifier.ControlModifier


class PlanCanvas(QWidget):
    """Shows the whole roof until the user zooms or pans."""

    picked = Signal(object, bool)
    """The member that was clicked, or None, and whether it is to be added to the selection."""

    def __init__(self, roof: Roof, marks: Marks) -> None:
        super().__init__()
        self.roof, self.marks = roof, marks
        self.texts: list[tuple[str, QRectF]] = []
        self._moved: Plan | None = None
        self._hovered: str | None = None
        self._grip: QPointF | None = None
        self._picture: QPixmap | None = None
        self.setMouseTracking(True)
        self.setMinimumSize(240, 200)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.PreventContextMenu)
        self.setAccessibleName("Plan of the roof")
        theme.changed.connect(self._redraw)

    @property
    def plan(self) -> Plan:
        """The plan as it is seen."""
        if self._moved is None:
            return Plan.fit(self.roof, QRectF(self.rect()), self.marks, theme.colours())
        return replace(self._moved, roof=self.roof, viewport=self._moved.viewport.resized(QRectF(self.rect())))

    def show_roof(self, roof: Roof, marks: Marks) -> None:
        """Show a roof, and all of it if its outline has changed."""
        if (roof.bays, roof.bay_length, roof.span) != (self.roof.bays, self.roof.bay_length, self.roof.span):
            self._moved = None
        self.roof, self.marks = roof, marks
        self._redraw()

    def fit(self) -> None:
        """Show the whole roof."""
        self._moved = None
        self._redraw()

    def zoom(self, factor: float, about: QPointF | None = None) -> None:
        """Enlarge the drawing."""
        self._moved = replace(self.plan, viewport=self.plan.viewport.zoomed(factor, about))
        self._redraw()

    def _redraw(self) -> None:
        self._picture = self._hovered = None
        self.update()

    def resizeEvent(self, event: QEvent) -> None:
        self._redraw()

    def paintEvent(self, event: QPaintEvent) -> None:
        colours, plan, ratio = theme.colours(), self.plan, self.devicePixelRatioF()
        if self._picture is None or self._picture.devicePixelRatio() != ratio:
            self._picture = QPixmap(self.size() * ratio)
            self._picture.setDevicePixelRatio(ratio)
            self._picture.fill(QColor(colours.canvas))
            with QPainter(self._picture) as painter:
                self.texts = paint_plan(painter, plan, self.marks, colours)
        with QPainter(self) as painter:
            painter.drawPixmap(0, 0, self._picture)
            for box in plan.places(self._hovered) if self._hovered else ():
                painter.fillRect(box, faded(colours.accent, 70))

    def event(self, event: QEvent) -> bool:
        if event.type() != QEvent.Type.ToolTip or not isinstance(event, QHelpEvent):
            return super().event(event)
        name = self.plan.member_at(QPointF(event.pos()))
        QToolTip.showText(event.globalPos(), tip(self._words(name) if name else ""), self)
        return True

    def _words(self, name: str) -> str:
        own = member(self.roof, name)
        lines = [name.capitalize(), f"{section(own)} mm, {own.material}"]
        if (state := self.marks.state(self.roof, name)) != "sound":
            lines.append(state.capitalize())
        if (shading := self.marks.shading) is not None and name in shading.members:
            lines.append(f"{shading.title}: {shading.members[name][1]}")
        return "\n".join(lines)

    def _hover(self, name: str | None) -> None:
        if name != self._hovered:
            self._hovered = name
            self.setCursor(Qt.CursorShape.PointingHandCursor if name else Qt.CursorShape.ArrowCursor)
            self.update()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            self.picked.emit(self.plan.member_at(event.position()), bool(event.modifiers() & _ADDING))
        else:
            self._grip = event.position()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._grip is None:
            self._hover(self.plan.member_at(event.position()))
            return
        self._moved = replace(self.plan, viewport=self.plan.viewport.panned(event.position() - self._grip))
        self._grip = event.position()
        self._redraw()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self._grip = None

    def leaveEvent(self, event: QEvent) -> None:
        self._hover(None)

    def wheelEvent(self, event: QWheelEvent) -> None:
        self.zoom(1.2 ** (event.angleDelta().y() / 120), event.position())
