"""Buttons with the picture of a project, in rows that follow the window's width."""

import math
from collections.abc import Callable, Sequence

from PySide6.QtCore import QEvent, QRectF, Qt
from PySide6.QtGui import QColor, QKeyEvent, QPainter, QPen
from PySide6.QtWidgets import QAbstractButton, QSizePolicy, QWidget

from gui import theme
from gui.welcome.picture import paint_sketch
from gui.widgets.basics import tip
from projects.model.project import Project

WIDTH, HEIGHT, GAP = 150, 118, 12
_CAPTION = 32


class Tile(QAbstractButton):
    """It shows its icon, if it has one, until `load` has fetched the project."""

    def __init__(
        self, title: str, words: str, fetch: Callable[[], Project | None] | None = None, icon: str = ""
    ) -> None:
        super().__init__()
        self.title, self._fetch = title, fetch
        self.project: Project | None = None
        if icon:
            self.setIcon(theme.icon(icon, "faint"))
        self.setAccessibleName(title)
        self.setToolTip(tip(words))
        self.setAttribute(Qt.WidgetAttribute.WA_Hover)
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)

    def load(self) -> None:
        """Fetch the project and draw it."""
        if self._fetch is not None:
            self.project = self._fetch()
            self.update()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.click()
        else:
            super().keyPressEvent(event)

    def paintEvent(self, event: QEvent) -> None:
        colours, rect, lit = theme.colours(), QRectF(self.rect()), self.underMouse() or self.hasFocus()
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(QPen(QColor(colours.accent if lit else colours.border), 1))
            painter.setBrush(QColor(colours.accent_soft if self.isDown() else colours.panel))
            painter.drawRoundedRect(rect.adjusted(0.5, 0.5, -0.5, -0.5), 8, 8)
            picture = rect.adjusted(16, 13, -16, -_CAPTION - 3)
            if self.project is not None:
                paint_sketch(painter, self.project, picture, colours)
            else:
                middle = picture.center().toPoint()
                self.icon().paint(painter, middle.x() - 20, middle.y() - 20, 40, 40)
            caption = QRectF(8, rect.bottom() - _CAPTION, rect.width() - 16, _CAPTION - 6)
            words = self.fontMetrics().elidedText(self.title, Qt.TextElideMode.ElideMiddle, int(caption.width()))
            painter.setPen(QColor(colours.accent if lit else colours.text))
            painter.drawText(caption, Qt.AlignmentFlag.AlignCenter, words)


class Shelf(QWidget):
    """Tiles in as many columns as fit."""

    def __init__(self) -> None:
        super().__init__()
        self.tiles: list[Tile] = []
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)

    def set_tiles(self, tiles: Sequence[Tile]) -> None:
        """Show these tiles in place of the last ones."""
        for tile in self.tiles:
            tile.hide()
            tile.deleteLater()
        self.tiles = list(tiles)
        for tile in tiles:
            tile.setParent(self)
            tile.show()
        self._arrange()

    def resizeEvent(self, event: QEvent) -> None:
        self._arrange()

    def _arrange(self) -> None:
        columns = max(1, (self.width() + GAP) // (WIDTH + GAP))
        pitch = (self.width() + GAP) // columns
        for index, tile in enumerate(self.tiles):
            tile.setGeometry(index % columns * pitch, index // columns * (HEIGHT + GAP), pitch - GAP, HEIGHT)
        self.setFixedHeight(max(0, math.ceil(len(self.tiles) / columns) * (HEIGHT + GAP) - GAP))
