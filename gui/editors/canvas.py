"""The canvas: the structure to scale on a grid, with zoom and pan. Clicks go to the tool in hand."""

import math
import time
from collections.abc import Callable
from dataclasses import replace

from PySide6.QtCore import QEvent, QLineF, QPointF, QRectF, Qt, QTimer, Signal
from PySide6.QtGui import (
    QColor,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QPen,
    QPixmap,
    QWheelEvent,
)
from PySide6.QtWidgets import QLineEdit

from gui import theme
from gui.document import Document, Selection
from gui.drawing.frame import Layers, fit_frame, paint_frame
from gui.drawing.viewport import Point, Viewport
from gui.editors.form import explain
from gui.editors.snapping import Snap, grid_step, snap
from gui.editors.tools import SelectTool, Tool, far
from gui.editors.view import View
from gui.widgets.basics import box, label, row
from gui.widgets.numbers import format_number
from projects.errors import InputError
from projects.model.project import Project

HINT_HEIGHT = 26
FINE_STEP = 0.001
SLOW_PICTURE = 0.016
"""A picture that takes longer [s] is only stretched and shifted during a zoom or a pan, and redrawn after it."""
REST_MS = 120


class Canvas(View):
    """Shows the whole frame until the user zooms, pans or draws; from then on the view stays put."""

    tool_dropped = Signal()
    tool_changed = Signal()
    menu_wanted = Signal(object)

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.viewport, self.layers = Viewport(), Layers()
        self.action: str | None = None
        """The one action that is chosen to be in view."""
        self.tool: Tool = SelectTool(self)
        self.pointer: QPointF | None = None
        self.fine = False
        self.notice = self.refusal = ""
        self._picture: QPixmap | None = None
        self._pictured, self._slow = self.viewport, False
        self._rest = QTimer(self, singleShot=True, interval=REST_MS)
        self._rest.timeout.connect(self._redraw)
        self._fitted = True
        self._grip: QPointF | None = None
        self._gripped = QPointF()
        self.entry, self._prompt = QLineEdit(), label(role="muted")
        self.entry.setAccessibleName("Typed coordinates")
        self.entry.setFixedWidth(150)
        self.entry.textChanged.connect(lambda: self.update())
        self.entry.installEventFilter(self)
        self._typing = box(row(self._prompt, self.entry, margin=8), "card")
        self._typing.setParent(self)
        self._typing.hide()
        self.setMouseTracking(True)
        self.setMinimumSize(240, 140)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.PreventContextMenu)
        self.setAccessibleName("Drawing of the structure")
        document.selection_changed.connect(self._redraw)
        document.opened.connect(self.fit)
        theme.changed.connect(self._redraw)

    def refresh(self) -> None:
        self.refusal = ""
        if self._fitted and self.document.frame.nodes:
            area = QRectF(self.rect()).adjusted(0, HINT_HEIGHT, 0, 0)
            fitted = fit_frame(self.document.project, area, self.layers)
            self.viewport = replace(
                fitted, rect=QRectF(self.rect()), centre=fitted.to_world(QRectF(self.rect()).center())
            )
        elif self._fitted:
            self.viewport = Viewport.fit((), QRectF(self.rect()), 44.0)
        self._redraw()

    def set_layers(self, layers: Layers, notice: str = "") -> None:
        """Show other layers, and a line that says what they are."""
        self.layers, self.notice = layers, notice
        self.invalidate()

    def set_tool(self, tool: Tool) -> None:
        """Take another tool in hand."""
        self.tool, self.refusal = tool, ""
        self.setCursor(tool.cursor)
        self._typing.hide()
        self.setFocus()
        self.tool_changed.emit()
        self.update()

    def fit(self) -> None:
        """Show the whole frame."""
        self._fitted = True
        self.invalidate()

    def bring_into_view(self, point: Point) -> None:
        """Draw back as far as it takes to show a point together with the frame."""
        if not QRectF(self.rect()).adjusted(8, HINT_HEIGHT, -8, -8).contains(self.viewport.to_device(point)):
            view = Viewport.fit([point, *self.document.frame.nodes.values()], QRectF(self.rect()), 70.0)
            self._look(replace(view, scale=min(view.scale, self.viewport.scale)))

    def zoom(self, factor: float, about: QPointF | None = None) -> None:
        """Enlarge the drawing."""
        self._look(self.viewport.zoomed(factor, about))

    def snap(self, at: QPointF, moving: tuple[str, ...] = ()) -> Snap:
        """Return where a device point lands."""
        return snap(self.document.frame, self.viewport, at, self.step, moving)

    @property
    def step(self) -> float:
        """The spacing [m] to which points snap: that of the grid, or 1 mm while Alt is held."""
        return FINE_STEP if self.fine else grid_step(self.viewport)

    def apply(self, text: str, edit: Callable[[Project], Project]) -> bool:
        """Make an edit as one undo step, or show why it is refused."""
        try:
            after = edit(self.document.project)
        except InputError as error:
            self.refuse(error)
            return False
        self._fitted, self.refusal = False, ""
        self.document.replace(after, text)
        self.update()
        return True

    def add(self, text: str, edit: Callable[[Project], Project]) -> bool:
        """Make an edit that adds members, select them, and see that they are in view."""
        before = self.document.frame.members
        if not self.apply(text, edit):
            return False
        frame = self.document.frame
        added = tuple(name for name in frame.members if name not in before)
        self.document.select(Selection(members=added))
        points = (frame.nodes[node] for name in added for node in frame.members[name].nodes)
        if not all(self.viewport.rect.contains(self.viewport.to_device(point)) for point in points):
            self.fit()
        return True

    def refuse(self, error: InputError) -> None:
        """Say above the drawing why something cannot be done."""
        self.refusal = explain(error)
        self.update()

    def _look(self, viewport: Viewport) -> None:
        self.viewport, self._fitted = viewport, False
        if self._slow:
            self._rest.start()
            self.update()
        else:
            self._redraw()

    def _redraw(self) -> None:
        self._picture = None
        self._rest.stop()
        self.update()

    def resizeEvent(self, event: QEvent) -> None:
        self.viewport = self.viewport.resized(QRectF(self.rect()))
        self.invalidate()

    def paintEvent(self, event: QPaintEvent) -> None:
        if self._picture is None or self._picture.devicePixelRatio() != self.devicePixelRatioF():
            started = time.perf_counter()
            self._picture, self._pictured = self._paint_picture(), self.viewport
            self._slow = time.perf_counter() - started > SLOW_PICTURE
        with QPainter(self) as painter:
            if (was := self._pictured) == self.viewport:
                painter.drawPixmap(0, 0, self._picture)
            else:
                first, last = (self.viewport.to_device(was.to_world(p)) for p in (QPointF(), was.rect.bottomRight()))
                painter.fillRect(self.rect(), QColor(theme.colours().canvas))
                painter.drawPixmap(QRectF(first, last), self._picture, QRectF(self._picture.rect()))
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            self.tool.paint(painter)
            self._paint_hint(painter)

    def _paint_picture(self) -> QPixmap:
        """Draw all that does not move with the pointer."""
        picture = QPixmap(self.size() * self.devicePixelRatioF())
        picture.setDevicePixelRatio(self.devicePixelRatioF())
        picture.fill(QColor(theme.colours().canvas))
        selection = self.document.selection
        loads = [self.document.frame.loads[index] for index in selection.loads]  # these light up what they act on
        members = {*selection.members, *(load.member for load in loads if load.member)}
        nodes = {*selection.nodes, *(load.node for load in loads if load.node)}
        layers = replace(self.layers, selected_members=members, selected_nodes=nodes)
        with QPainter(picture) as painter:
            self._paint_grid(painter)
            paint_frame(painter, self.document.project, self.viewport, layers, theme.colours())
        return picture

    def _paint_grid(self, painter: QPainter) -> None:
        view, colours, step = self.viewport, theme.colours(), grid_step(self.viewport)
        every = 4 if step == 0.25 else 2 if f"{step:e}"[0] == "5" else 5
        (left, top), (right, bottom) = view.to_world(view.rect.topLeft()), view.to_world(view.rect.bottomRight())
        minor, major = QColor(colours.grid), QColor(colours.grid)
        minor.setAlpha(120)
        for axis, low, high in ((0, left, right), (1, bottom, top)):
            for index in range(math.ceil(low / step), math.floor(high / step) + 1):
                at = view.to_device((index * step, index * step)).toPoint()
                painter.setPen(QPen(QColor(colours.border) if index == 0 else minor if index % every else major, 0))
                painter.drawLine(
                    QLineF(0, at.y(), self.width(), at.y()) if axis else QLineF(at.x(), 0, at.x(), self.height())
                )

    def _paint_hint(self, painter: QPainter) -> None:
        colours, line = theme.colours(), QRectF(0, 0, self.width(), HINT_HEIGHT)
        painter.fillRect(line, QColor(colours.bad_soft if self.refusal else colours.canvas))
        line.adjust(12, 0, -12, 0)
        grid = f"Grid {format_number(grid_step(self.viewport))} m"
        painter.setPen(QColor(colours.faint))
        painter.drawText(line, Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter, grid)
        words = self.refusal or (self.notice if isinstance(self.tool, SelectTool) else "") or self.tool.hint()
        room = int(line.width()) - self.fontMetrics().horizontalAdvance(grid) - 16
        painter.setPen(QColor(colours.bad if self.refusal else colours.muted))
        words = self.fontMetrics().elidedText(words.replace("\n", " "), Qt.TextElideMode.ElideRight, room)
        painter.drawText(line, Qt.AlignmentFlag.AlignVCenter, words)

    def _track(self, event: QMouseEvent) -> None:
        self.pointer, self.fine = event.position(), bool(event.modifiers() & Qt.KeyboardModifier.AltModifier)
        self.update()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._track(event)
        self.refusal = ""
        if event.button() == Qt.MouseButton.LeftButton:
            adding = event.modifiers() & (Qt.KeyboardModifier.ShiftModifier | Qt.KeyboardModifier.ControlModifier)
            self.tool.press(event.position(), bool(adding))
        else:
            self._grip = self._gripped = event.position()
            self.setCursor(Qt.CursorShape.ClosedHandCursor)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self._track(event)
        if self._grip is not None:
            self._look(self.viewport.panned(event.position() - self._grip))
            self._grip = event.position()
        elif event.buttons() & Qt.MouseButton.LeftButton:
            self.tool.drag(event.position())

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self._track(event)
        if event.button() == Qt.MouseButton.LeftButton:
            self.tool.release(event.position())
        else:
            self._grip = None
            self.setCursor(self.tool.cursor)
            if event.button() == Qt.MouseButton.RightButton and not far(event.position(), self._gripped):
                self._offer_menu(event)

    def _offer_menu(self, event: QMouseEvent) -> None:
        """A click with the right button gives up what is half done, or else offers the commands for what it hits."""
        if self.tool.cancel():
            return
        (node, member), was = self.tool.under(event.position()), self.document.selection
        if (node or member) and node not in was.nodes and member not in was.members:
            self.document.select(Selection((node,) if node else (), (member,) if member else ()))
        self.menu_wanted.emit(event.globalPosition().toPoint())

    def leaveEvent(self, event: QEvent) -> None:
        self.pointer = None
        self.update()

    def wheelEvent(self, event: QWheelEvent) -> None:
        self.zoom(1.2 ** (event.angleDelta().y() / 120), event.position())

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.ShortcutOverride and isinstance(event, QKeyEvent) and self._starts_number(event):
            event.accept()
            return True
        return super().event(event)

    def _starts_number(self, event: QKeyEvent) -> bool:
        return len(event.text()) == 1 and event.text() in "0123456789-.,@" and bool(self.tool.prompt())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if self._starts_number(event):
            self._prompt.setText(self.tool.prompt())
            self._typing.adjustSize()
            self._typing.move(self.width() - self._typing.width() - 10, HINT_HEIGHT + 4)
            self._typing.show()
            self.entry.setFocus()
            self.entry.setText(self.entry.text() + event.text())
        elif event.key() == Qt.Key.Key_Escape:
            if not self.tool.cancel():
                self.document.select(Selection())
                self.tool_dropped.emit()
            self.refusal = ""
            self.update()
        else:
            super().keyPressEvent(event)

    def eventFilter(self, watched: object, event: QEvent) -> bool:
        """Enter hands the typed text to the tool. Esc, or leaving the field, drops it."""
        if event.type() == QEvent.Type.FocusOut:
            self._typing.hide()
            self.entry.clear()
        if not isinstance(event, QKeyEvent) or event.type() != QEvent.Type.KeyPress:
            return False
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.refusal = ""
            try:
                self.tool.enter(self.entry.text())
            except InputError as error:
                self.refuse(error)
                return True
        elif event.key() != Qt.Key.Key_Escape:
            return False
        self.setFocus()
        self.update()
        return True
