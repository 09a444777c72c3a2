"""The report's pages on screen, one below the other."""

from collections.abc import Iterator

from PySide6.QtCore import QRect, QRectF, Qt, QTimer
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QPixmap, QResizeEvent
from PySide6.QtWidgets import QWidget

from gui import theme
from gui.report.pages import Pages, loading_painters
from gui.results.stepwise import Stepper

GAP, LARGEST_SCALE, KEPT = 18, 1.15, 3


class Preview(QWidget):
    """Fits the pages to its width. Only those in sight are painted, in steps, and their neighbours kept."""

    def __init__(self) -> None:
        super().__init__()
        self.pages: Pages | None = None
        self._pictures: dict[int, QPixmap] = {}
        self._scale, self._stepper = 0.0, Stepper(self)
        self._next = QTimer(self, singleShot=True)
        self._next.timeout.connect(self._paint_next)
        self.setAccessibleName("Preview of the report")

    def set_pages(self, pages: Pages | None) -> None:
        """Show these pages, or none."""
        self.pages, self._scale = pages, 0.0
        self.update()
        self._fit()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit()

    def _fit(self) -> None:
        if self.pages is None:
            return
        scale = min(max((self.width() - 2 * GAP) / self.pages.size.width(), 0.2), LARGEST_SCALE)
        if scale != self._scale:
            self._scale, self._pictures = scale, {}
            self._stepper.start(iter(()))
            self.setMinimumHeight(len(self.pages) * (round(self.pages.size.height() * scale) + GAP) + GAP)
            self.update()

    def _sheets(self, area: QRect) -> dict[int, QRect]:
        """Return the places of the pages that reach into an area."""
        if self.pages is None:
            return {}
        size = (self.pages.size * self._scale).toSize()
        step, left = size.height() + GAP, (self.width() - size.width()) // 2
        seen = range(max(area.top(), 0) // step, min(area.bottom() // step + 1, len(self.pages)))
        return {page: QRect(left, GAP + page * step, size.width(), size.height()) for page in seen}

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            for page, sheet in self._sheets(event.rect()).items():
                painter.fillRect(QRectF(sheet).adjusted(-1, -1, 1, 2), QColor(theme.colours().outline))
                if page in self._pictures:
                    painter.drawPixmap(sheet.topLeft(), self._pictures[page])
                else:
                    painter.fillRect(sheet, Qt.GlobalColor.white)
                    self._next.start()

    def _paint_next(self) -> None:
        if self.pages is not None and not self._stepper.busy:
            self._stepper.start(self._painting(self.pages))

    def _painting(self, pages: Pages) -> Iterator[None]:
        yield from loading_painters(pages.project)
        while wanted := self._sheets(self.visibleRegion().boundingRect()).keys() - self._pictures.keys():
            page, ratio = min(wanted), self.devicePixelRatioF()
            picture = QPixmap((pages.size * self._scale).toSize() * ratio)
            picture.setDevicePixelRatio(ratio)
            picture.fill(Qt.GlobalColor.white)
            for item in pages.items(page):
                with QPainter(picture) as painter:
                    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
                    painter.scale(self._scale, self._scale)
                    item(painter)
                yield
            seen = self._sheets(self.visibleRegion().boundingRect())
            self._pictures = {at: own for at, own in self._pictures.items() if at in seen or abs(at - page) <= KEPT}
            self._pictures[page] = picture
            self.update()
