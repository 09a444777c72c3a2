"""A variable's density, small enough for a table's cell."""

import math
from collections.abc import Callable
from functools import lru_cache

from PySide6.QtCore import QPointF, QRectF, QSize, Qt
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QStyledItemDelegate, QStyleOptionViewItem, QWidget

from gui import theme
from gui.drawing.sheet import faded, pen
from gui.widgets.density import law_of
from gui.widgets.table import Index
from projects.errors import InputError
from projects.model.quantity import Distribution

POINTS, WIDTH = 64, 130


@lru_cache(maxsize=256)
def _heights(quantity: Distribution) -> list[float]:
    """Return the density at even steps over all but its far tails, with its peak as 1."""
    import numpy as np

    try:
        law = law_of(quantity)
    except InputError:
        return []
    low, high = float(law.fractile(0.001)), float(law.fractile(0.999))
    if not 0 < high - low < math.inf:
        return []
    heights = np.nan_to_num(law.pdf(low + (high - low) * np.linspace(-0.06, 1.06, POINTS)), posinf=0.0)
    return list(heights / (heights.max() or 1.0))


class Sparklines(QStyledItemDelegate):
    """Draws the density of the quantity that `quantity` gives for a row."""

    def __init__(self, quantity: Callable[[int], float | Distribution | None], parent: QWidget) -> None:
        super().__init__(parent)
        self._quantity = quantity

    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        return QSize(WIDTH + 18, 0)

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        super().paint(painter, option, index)
        quantity = self._quantity(index.row())
        if not isinstance(quantity, Distribution) or not (heights := _heights(quantity)):
            return
        area = QRectF(option.rect).adjusted(9, 4, -9, -4)
        area.setWidth(min(area.width(), WIDTH))
        step = area.width() / (POINTS - 1)
        curve = [QPointF(area.left() + i * step, area.bottom() - area.height() * y) for i, y in enumerate(heights)]
        painter.save()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(faded(theme.colours().accent, 50))
        painter.drawPolygon([area.bottomLeft(), *curve, area.bottomRight()])
        painter.setPen(pen(theme.colours().accent, 1.2))
        painter.drawPolyline(curve)
        painter.restore()
