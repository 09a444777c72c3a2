"""The report's pages on screen, one below the other."""

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QPixmap, QResizeEvent
from PySide6.QtWidgets import QWidget

from gui import theme
from gui.report.pages import Pages

GAP, LARGEST_SCALE, KEPT = 18, 1.15, 6


class Preview(QWidget):
    """Fits the pages to its width. Only those in sight are painted, and the last few are kept."""

    def __init__(self) -> None:
        super().__init__()
        self.pages: Pages | None = None
        self._pictures: dict[int, QPixmap] = {}
        self._scale = 0.0
        self.setAccessibleName("Preview of the report")

    def set_pages(self, pages: Pages) -> None:
        """Show these pages."""
        self.pages, self._scale = pages, 0.0
        self._fit()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit()

    def _fit(self) -> None:
        if self.pages is None:
            return
        scale = min(max((self.width() - 2 * GAP) / self.pages.size.width(), 0.2), LARGEST_SCALE)
        if scale != self._scale:
            self._scale, self._pictures = scale, {}
            self.setMinimumHeight(len(self.pages) * (round(self.pages.size.height() * scale) + GAP) + GAP)
            self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        if self.pages is None:
            return
        size = (self.pages.size * self._scale).toSize()
        step, left = size.height() + GAP, (self.width() - size.width()) // 2
        seen = range(event.rect().top() // step, min(event.rect().bottom() // step + 1, len(self.pages)))
        pictures = {page: self._picture(self.pages, page) for page in seen}
        with QPainter(self) as painter:
            for page, picture in pictures.items():
                top = GAP + page * step
                edge = QRectF(left - 1, top - 1, size.width() + 2, size.height() + 3)
                painter.fillRect(edge, QColor(theme.colours().outline))
                painter.drawPixmap(left, top, picture)

    def _picture(self, pages: Pages, page: int) -> QPixmap:
        if page not in self._pictures:
            ratio = self.devicePixelRatioF()
            picture = QPixmap((pages.size * self._scale).toSize() * ratio)
            picture.fill(Qt.GlobalColor.white)
            with QPainter(picture) as painter:
                painter.scale(self._scale * ratio, self._scale * ratio)
                pages.paint(painter, page)
            picture.setDevicePixelRatio(ratio)
            self._pictures = {**dict(list(self._pictures.items())[-KEPT:]), page: picture}
        return self._pictures[page]
