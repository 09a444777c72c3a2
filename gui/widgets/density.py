"""A small plot of a distribution's density, with its mean and one fractile."""

import math
from typing import Any

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QPen, QPolygonF
from PySide6.QtWidgets import QWidget

from gui import theme
from gui.widgets.numbers import format_number
from projects.errors import InputError
from projects.model.quantity import Distribution

POINTS = 120


def law_of(quantity: float | Distribution) -> Any:
    """Return the solver's law of the quantity. It is imported on first use, so that the window opens at once."""
    from solver.probability.distributions import law

    return law(quantity)


class DensityPlot(QWidget):
    """The tail beyond the fractile is shaded. Nothing is computed until the plot is seen."""

    def __init__(self, unit: str = "", fractile: float = 0.05) -> None:
        super().__init__()
        self.unit, self.fractile = unit, fractile
        self._quantity: Distribution | None = None
        self.setFixedHeight(104)

    def set_quantity(self, quantity: Distribution | None) -> None:
        """Plot this distribution, or nothing."""
        self._quantity = quantity
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        if self._quantity is None:
            return
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            try:
                self._draw(painter, self._quantity)
            except InputError as error:
                painter.setPen(QColor(theme.colours().bad))
                painter.drawText(self.rect(), Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap, str(error))

    def _draw(self, painter: QPainter, quantity: Distribution) -> None:
        import numpy as np

        law, colours, line = law_of(quantity), theme.colours(), self.fontMetrics().height()
        share = quantity.fractile or self.fractile
        low, high, mark = (float(law.fractile(p)) for p in (min(0.001, share), max(0.997, share), share))
        area = QRectF(self.rect()).adjusted(2, line + 6, -2, -line - 4)

        painter.setPen(QColor(colours.muted))
        painter.drawText(self.rect(), Qt.AlignmentFlag.AlignLeft, f"Mean {format_number(law.mean, 4)}")
        painter.drawText(self.rect(), Qt.AlignmentFlag.AlignRight, f"σ {format_number(law.std, 3)}")
        painter.setPen(QColor(colours.accent))
        words = f"{100 * share:g} % value: {format_number(mark, 4)} {self.unit}"
        painter.drawText(self.rect(), Qt.AlignmentFlag.AlignHCenter | Qt.AlignmentFlag.AlignBottom, words)
        if not 0 < high - low < math.inf:
            return

        low, high = low - 0.06 * (high - low), high + 0.06 * (high - low)
        xs = np.sort(np.append(np.linspace(low, high, POINTS), mark))
        ys = np.nan_to_num(law.pdf(xs), posinf=0.0)
        ys = ys / (ys.max() or 1.0)

        def at(x: float, y: float) -> QPointF:
            return QPointF(area.left() + area.width() * (x - low) / (high - low), area.bottom() - area.height() * y)

        painter.setPen(Qt.PenStyle.NoPen)
        for inside, opacity in ((xs >= low, 36), (xs <= mark if share < 0.5 else xs >= mark, 130)):
            (fill := QColor(colours.accent)).setAlpha(opacity)
            painter.setBrush(fill)
            x, y = xs[inside], ys[inside]
            painter.drawPolygon(QPolygonF([at(x[0], 0), *map(at, x, y), at(x[-1], 0)]))
        painter.setPen(QPen(QColor(colours.outline), 1))
        painter.drawLine(area.bottomLeft(), area.bottomRight())
        if low < law.mean < high:
            painter.setPen(QPen(QColor(colours.muted), 1, Qt.PenStyle.DashLine))
            painter.drawLine(at(law.mean, 0), at(law.mean, float(np.interp(law.mean, xs, ys))))
        painter.setPen(QPen(QColor(colours.accent), 1.5))
        painter.drawPolyline(QPolygonF(list(map(at, xs, ys))))
