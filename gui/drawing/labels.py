"""Labels that keep clear of the drawing and of each other."""

import math
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter

from gui.fonts import font

SIZE, HEIGHT, PADDING, WIDEST = 11, 15.0, 3.0, 240.0
OPTIONAL = 4
"""From this rank on, a label is left out rather than hide much of the drawing."""
_CELL = 3.0
Spot = tuple[QPointF, QPointF]
"""A point, and the unit direction in which a label stands off from it; a null direction centres the label on it."""
Lane = tuple[QPointF, QPointF, bool]
"""The centre and the unit direction of a label that runs along a line, and whether it lies on that line's ink."""
AROUND = tuple(
    QPointF(math.cos(math.radians(angle)), -math.sin(math.radians(angle)))
    for angle in (135, 45, 225, 315, 90, 270, 180, 0)
)


@lru_cache(maxsize=8192)
def measured(text: str, bold: bool = False) -> tuple[str, float]:
    """Return a label's text, cut short if it is long, and its width [pixels]."""
    metrics = QFontMetricsF(font(SIZE, bold))
    text = metrics.elidedText(text, Qt.TextElideMode.ElideMiddle, WIDEST)
    return text, metrics.horizontalAdvance(text) + 2 * PADDING


def around(point: QPointF, distance: float) -> Iterator[Spot]:
    """Yield spots on a circle about the point."""
    return ((point + way * distance, way) for way in AROUND)


class Labels:
    """Collects labels, then places them by rank. One that finds no free spot is left out.

    What is taken is kept as a bit mask for each row of a coarse grid, which is quick enough for every repaint.
    """

    def __init__(self, rect: QRectF, background: QColor) -> None:
        self._rect, self._background = rect, background
        self._top, self._left, self._width = rect.top(), rect.left(), rect.width()
        rows = int(rect.height() / _CELL) + 1
        self._ink, self._text = [0] * rows, [0] * rows
        self._waiting: list[tuple[int, str, Iterable[Spot], QColor, QColor | None, bool, Sequence[Lane]]] = []
        self.placed: list[tuple[str, QRectF]] = []

    def keep_off(self, rect: QRectF, strictly: bool = False) -> None:
        """Keep labels off a rectangle: where there is a choice, or `strictly`."""
        layer, mask = self._text if strictly else self._ink, self._mask(rect.left(), rect.right())
        for row in self._rows(rect.top(), rect.bottom()):
            layer[row] |= mask

    def keep_off_line(self, start: QPointF, end: QPointF, width: float = 2.0) -> None:
        """Keep labels off a thick line, where there is a choice."""
        x, y, dx, dy, half = start.x(), start.y(), end.x() - start.x(), end.y() - start.y(), width / 2
        if abs(dx) < _CELL or abs(dy) < _CELL:
            self.keep_off(QRectF(start, end).normalized().adjusted(-half, -half, half, half))
            return
        reach = half * math.hypot(dx, dy) / abs(dy)
        left, right = min(x, x + dx) - half, max(x, x + dx) + half
        for row in self._rows(min(y, y + dy) - half, max(y, y + dy) + half):
            middle = x + (self._top + (row + 0.5) * _CELL - y) * dx / dy
            self._ink[row] |= self._mask(max(left, middle - reach), min(right, middle + reach))

    def add(
        self,
        text: str,
        spots: Iterable[Spot],
        colour: QColor,
        rank: int,
        fill: QColor | None = None,
        bold: bool = False,
        lanes: Sequence[Lane] = (),
    ) -> None:
        """Ask for a label in the first free lane, or else at the first free spot.

        The lowest rank chooses first; one with a `fill` may cover lines.
        """
        self._waiting.append((rank, text, spots, colour, fill, bold, lanes))

    def paint(self, painter: QPainter) -> None:
        """Place and draw all the labels."""
        halo = QColor(self._background)
        halo.setAlpha(215)
        for rank, whole, spots, colour, fill, bold, lanes in sorted(self._waiting, key=lambda label: label[0]):
            text, width = measured(whole, bold)
            painter.setFont(font(SIZE, bold))
            if any(self._paint_along(painter, text, width, lane, colour) for lane in lanes):
                continue
            box, covered = self._place(spots, width, covers=fill is not None)
            if box is None or (rank >= OPTIONAL and covered > width / 8):
                continue
            self.keep_off(box, strictly=True)
            self.placed.append((text, box))
            if fill is not None or covered:
                painter.setPen(Qt.PenStyle.NoPen if fill is None else self._background)
                painter.setBrush(halo if fill is None else fill)
                painter.drawRoundedRect(box, 4, 4)
            painter.setPen(colour)
            painter.drawText(QPointF(box.left() + PADDING, box.bottom() - 3.5), text)

    def _paint_along(self, painter: QPainter, text: str, width: float, lane: Lane, colour: QColor) -> bool:
        """Draw a label in a lane, to be read from below or from the right, and tell whether that was free."""
        centre, way, on_ink = lane
        way = way if way.x() > 1e-6 or (way.x() > -1e-6 and way.y() < 0) else -way
        steps = int(width / _CELL / 2)
        boxes = [QRectF(-3, -3, 6, 6).translated(centre + way * (_CELL * step)) for step in range(-steps, steps + 1)]
        for box in boxes:
            mask, rows = self._mask(box.left(), box.right()), self._rows(box.top(), box.bottom())
            taken = any((self._text[row] | (0 if on_ink else self._ink[row])) & mask for row in rows)
            if taken or not self._rect.contains(box):
                return False
        for box in boxes:
            self.keep_off(box.adjusted(-2, -2, 2, 2), strictly=True)
        self.placed.append((text, boxes[steps]))
        painter.save()
        painter.translate(centre)
        painter.rotate(math.degrees(math.atan2(way.y(), way.x())))
        painter.setPen(colour)
        painter.drawText(QPointF(PADDING - width / 2, HEIGHT / 2 - 4), text)
        painter.restore()
        return True

    def _place(self, spots: Iterable[Spot], width: float, covers: bool) -> tuple[QRectF | None, float]:
        """Return the first spot that is clear of everything, or else the one that covers the fewest cells."""
        best, least = None, math.inf
        for point, way in spots:
            reach = (abs(way.x()) * width + abs(way.y()) * HEIGHT) / 2
            x, y = point.x() + way.x() * reach - width / 2, point.y() + way.y() * reach - HEIGHT / 2
            box = QRectF(x, y, width, HEIGHT)
            if not self._rect.contains(box):
                continue
            mask, rows = self._mask(x + 1, x + width - 1), self._rows(y + 1, y + HEIGHT - 1)
            if any(self._text[row] & mask for row in rows):
                continue
            covered = 0 if covers else sum((self._ink[row] & mask).bit_count() for row in rows)
            if covered <= 1:
                return box, 0
            if covered < least:
                best, least = box, covered
        return best, least

    def _rows(self, top: float, bottom: float) -> range:
        return range(
            max(0, int((top - self._top) // _CELL)), min(len(self._ink), int((bottom - self._top) // _CELL) + 1)
        )

    def _mask(self, left: float, right: float) -> int:
        first, last = int(max(left - self._left, 0) // _CELL), int(min(right - self._left, self._width) // _CELL)
        return ((2 << (last - first)) - 1) << first if last >= first else 0
