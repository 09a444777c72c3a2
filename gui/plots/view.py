"""A chart as a widget with a read-out under the pointer, and the same chart painted as vectors."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QEvent, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPen, QWheelEvent
from PySide6.QtWidgets import QApplication, QLabel
from shiboken6 import delete

from gui.drawing.labels import measured
from gui.drawing.numbers import count, figure, fixed
from gui.drawing.sheet import faded, pen
from gui.drawing.text import as_html
from gui.fonts import font
from gui.plots.chart import Bars, Chart, Curves, Line, Mark
from gui.theme import Colours

_STYLES = {"solid": Qt.PenStyle.SolidLine, "dashed": Qt.PenStyle.DashLine, "dotted": Qt.PenStyle.DotLine}
_LEGEND_ROW = 18


class _Axis(pg.AxisItem):
    def paint(self, painter: QPainter, *_: Any) -> None:
        """Draw directly: pyqtgraph's recorded picture is rescaled wrongly on a device of another resolution."""
        painter.setFont(font(11))
        if specs := self.generateDrawSpecs(painter):
            self.drawPicture(painter, *specs)

    def tickStrings(self, values: Sequence[float], scale: float, spacing: float) -> list[str]:
        return [fixed(value, max(0, math.ceil(-math.log10(spacing) - 1e-9))) for value in values]


class _Legend(pg.GraphicsWidget):
    """Rows of entries below the plot. pyqtgraph's own legend covers the curves and does not scale with a page."""

    def __init__(self, colours: Colours) -> None:
        super().__init__()
        self._colours, self._entries = colours, list[tuple[str, float, QPen]]()
        self._rows: list[list[tuple[str, float, QPen]]] = []
        self.setFixedHeight(_LEGEND_ROW + 2)

    def add(self, name: str, stroke: QPen) -> None:
        if name:
            self._entries.append((*measured(name), stroke))

    def fit(self, width: float) -> None:
        """Break the entries into rows of this width."""
        self._rows, used = [[]], 0.0
        for entry in self._entries:
            if self._rows[-1] and used + entry[1] + 24 > width:
                self._rows.append([])
                used = 0.0
            self._rows[-1].append(entry)
            used += entry[1] + 36
        self.setFixedHeight(_LEGEND_ROW * len(self._rows) + 2)

    def paint(self, painter: QPainter, *_: Any) -> None:
        painter.setFont(font(11))
        for place, entries in enumerate(self._rows):
            x, y = max(0.0, (self.width() - sum(width + 36 for _, width, _ in entries) + 16) / 2), _LEGEND_ROW * place
            for name, width, stroke in entries:
                painter.setPen(stroke)
                painter.drawLine(QPointF(x, y + 10), QPointF(x + 18, y + 10))
                painter.setPen(QColor(self._colours.text))
                painter.drawText(QPointF(x + 24, y + 14), name)
                x += width + 36


class _Overlay(pg.GraphicsWidget):
    """Marks with their names, and dots. pyqtgraph's own would be bitmaps on paper."""

    def __init__(self, box: pg.ViewBox, colours: Colours) -> None:
        super().__init__(box)
        self._colours = colours
        self.marks: list[Mark] = []
        self.dots: list[tuple[QPointF, QColor]] = []
        self.setZValue(100)

    def boundingRect(self) -> QRectF:
        return self.parentItem().boundingRect()

    def paint(self, painter: QPainter, *_: Any) -> None:
        box, area = self.parentItem(), self.boundingRect()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setFont(font(11))
        places = [box.mapFromView(QPointF(mark.x, 0)).x() for mark in self.marks]
        painter.setPen(pen(self._colours.muted, 1, Qt.PenStyle.DashLine))
        for x in places:
            painter.drawLine(QPointF(x, area.top()), QPointF(x, area.bottom()))
        for place, (x, mark) in enumerate(zip(places, self.marks, strict=True)):
            name, width = measured(mark.name)
            plate = QRectF(x + 2 if x + width + 4 < area.right() else x - width - 2, 15 * place, width, 14)
            painter.fillRect(plate, faded(self._colours.panel, 235))
            painter.drawText(QPointF(plate.left() + 2, plate.top() + 11), name)
        painter.setPen(Qt.PenStyle.NoPen)
        for point, colour in self.dots:
            painter.setBrush(colour)
            painter.drawEllipse(box.mapFromView(point), 3.0, 3.0)
        painter.setBrush(Qt.BrushStyle.NoBrush)


class ChartView(pg.PlotWidget):
    """Shows a chart. It neither zooms nor pans, so the page around it scrolls as usual.

    `ratio` is the device's pixels to one of the chart's, by which pyqtgraph does not widen its lines itself.
    """

    def __init__(self, chart: Chart, colours: Colours, ratio: float | None = None) -> None:
        super().__init__(background=QColor(colours.panel), axisItems={side: _Axis(side) for side in ("left", "bottom")})
        self._chart, self._colours, self._ratio = chart, colours, ratio or self.devicePixelRatioF()
        plot = self.plotItem
        plot.setMenuEnabled(False)
        plot.setMouseEnabled(False, False)
        plot.hideButtons()
        plot.layout.setContentsMargins(4, 10, 18, 0)
        for side in ("left", "bottom"):
            axis = plot.getAxis(side)
            axis.setStyle(tickFont=font(11), maxTickLevel=0, maxTextLevel=0, tickTextOffset=6)
            axis.setPen(QColor(colours.muted), width=self._ratio)
            axis.setTextPen(QColor(colours.text))
            axis.setTickDensity(1.6)
            axis.enableAutoSIPrefix(False)
            axis.label.setFont(font(11))
        self._legend = _Legend(colours)
        plot.layout.addItem(self._legend, 4, 1)
        plot.setLabel("bottom", as_html(chart.x_title))
        plot.getAxis("bottom").setHeight(42)
        if isinstance(chart, Bars):
            self._add_bars(chart)
        else:
            self._add_curves(chart)
        self.readout = QLabel(self)
        self.readout.setTextFormat(Qt.TextFormat.PlainText)
        self.readout.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.readout.setStyleSheet(
            f"background: {colours.text}; color: {colours.panel};border-radius: 4px; padding: 4px 7px"
        )
        self.readout.hide()
        self.setFixedHeight(chart.height)
        self.setAccessibleName(f"Plot over {chart.x_title}")
        plot.vb.sigResized.connect(self._fit_legend)
        self._fit_legend()

    def _fit_legend(self) -> None:
        self._legend.fit(self.plotItem.vb.width())

    def _series(self, place: int) -> QColor:
        return QColor(self._colours.series[place % len(self._colours.series)])

    def _add_bars(self, chart: Bars) -> None:
        for group, name in enumerate(chart.groups):
            if rows := [(-row, bar.value) for row, bar in enumerate(chart.bars) if bar.group == group]:
                y, values = np.array(rows).T
                colour = self._series(group)
                x0, x1 = np.minimum(values, 0), np.maximum(values, 0)
                self.addItem(pg.BarGraphItem(x0=x0, x1=x1, y=y, height=0.62, brush=colour, pen=pg.mkPen(None)))
                self._legend.add(name, pen(colour, 9))
        names = [measured(bar.name) for bar in chart.bars]
        axis = self.plotItem.getAxis("left")
        axis.setTicks([[(-row, name) for row, (name, _) in enumerate(names)]])
        axis.setStyle(tickLength=0)
        axis.setWidth(max(width for _, width in names) + 16)
        self.plotItem.showGrid(x=True, alpha=0.2)
        self.setRange(xRange=chart.x_range, yRange=(0.7 - len(chart.bars), 0.3), padding=0.05)

    def _add_curves(self, chart: Curves) -> None:
        self._overlay = _Overlay(self.plotItem.vb, self._colours)
        self._overlay.marks = [Mark(mark.name, float(self._places([mark.x])[0])) for mark in chart.marks]
        for place, line in enumerate(chart.lines):
            self._add_line(line, place if line.series is None else line.series)
        if banded := [place for place, line in enumerate(chart.lines) if line.low]:
            colour = self._series(banded[0]) if len(banded) == 1 else self._colours.muted
            self._legend.add(chart.band_name, pen(faded(colour, 55), 9))
        heights = [y for line in chart.lines for y in (*line.y, *line.low, *line.high) if y is not None]
        heights += [level.y for level in chart.levels] + [0 for line in chart.lines if line.look == "area"]
        drawn = (point for line in chart.lines for point in zip(self._places(line.x), line.y, strict=True))
        places = [x for x, y in drawn if y is not None] or [0.0, 1.0]
        reach = (max(places) - min(places)) / 2
        places += [mark.x for mark in self._overlay.marks if min(places) - reach <= mark.x <= max(places) + reach]
        for level in chart.levels:
            style = Qt.PenStyle.DashLine if level.limit else Qt.PenStyle.DotLine
            stroke = pg.mkPen(
                QColor(self._colours.text if level.limit else self._colours.muted), width=1.5 * self._ratio, style=style
            )
            self.addItem(pg.PlotCurveItem([min(places), max(places)], [level.y, level.y], pen=stroke))
            self._legend.add(level.name, stroke)
        if chart.log_x:
            self.plotItem.getAxis("bottom").setTicks([_round_numbers(min(places), max(places))])
        self.plotItem.setLabel("left", as_html(chart.y_title))
        self.plotItem.getAxis("left").setWidth(66)
        self.plotItem.showGrid(x=True, y=True, alpha=0.2)
        self.setXRange(min(places), max(places), padding=0.02)
        low, high = chart.y_range or (min(heights, default=0), max(heights, default=1))
        self.setYRange(low, high + 0.08 * len(chart.marks) * (high - low), padding=0.08)  # room for the marks' names

    def _add_line(self, line: Line, series: int) -> None:
        colour, x, y = self._series(series), self._places(line.x), np.array(line.y, float)
        look = "dotted" if line.look == "solid" and series >= len(self._colours.series) else line.look
        width = (2 if len(x) < 300 else 1) * self._ratio
        stroke = pg.mkPen(colour, width=width, style=_STYLES.get(look, Qt.PenStyle.SolidLine))
        if look == "points":
            self._overlay.dots += [(QPointF(*at), colour) for at in zip(x, y, strict=True) if np.isfinite(at[1])]
            stroke = pen(colour, 5, Qt.PenStyle.DotLine)
        else:
            fill = {"fillLevel": 0, "brush": faded(colour, 70)} if look == "area" else {}
            self.addItem(pg.PlotCurveItem(x, y, pen=stroke, connect="finite", antialias=True, **fill))
        self._legend.add(line.name, stroke)
        if line.low:
            low, high = np.array(line.low, float), np.array(line.high, float)
            known = np.isfinite(low + high)
            edges = (pg.PlotCurveItem(x[known], edge[known]) for edge in (low, high))
            self.addItem(pg.FillBetweenItem(*edges, brush=faded(colour, 55)))

    def _places(self, x: Sequence[float]) -> Any:
        return np.log10(x) if isinstance(self._chart, Curves) and self._chart.log_x else np.array(x, float)

    def _reading(self, point: QPointF) -> str:
        chart = self._chart
        if isinstance(chart, Bars):
            bar = chart.bars[min(max(round(-point.y()), 0), len(chart.bars) - 1)]
            return f"{bar.name}: {figure(bar.value, 3)}"
        readings = []
        for line in (line for line in chart.lines if len(line.x) and (line.name or len(chart.lines) == 1)):
            at = int(np.argmin(abs(self._places(line.x) - point.x())))
            band = f" ({figure(line.low[at])} to {figure(line.high[at])})" if line.low else ""
            readings += [
                f"{chart.x_title}: {figure(line.x[at])}",
                f"{line.name or chart.y_title}: {figure(line.y[at])}{band}",
            ]
        return "\n".join(dict.fromkeys(readings))

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        box, point = self.plotItem.vb, self.mapToScene(event.position().toPoint())
        self.readout.setVisible(box.sceneBoundingRect().contains(point))
        self.readout.setText(self._reading(box.mapSceneToView(point)))
        self.readout.adjustSize()
        x = min(event.position().x() + 14, self.width() - self.readout.width())
        self.readout.move(int(x), int(max(0, event.position().y() - self.readout.height() - 6)))

    def leaveEvent(self, event: QEvent) -> None:
        self.readout.hide()

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()


def _round_numbers(low: float, high: float) -> list[tuple[float, str]]:
    """Return the ticks of a logarithmic axis between two exponents."""
    steps = (1,) if high - low > 2.6 else (1, 2, 5) if high - low > 0.7 else (1, 1.2, 1.5, 2, 3, 4, 5, 6, 8)
    values = (step * 10.0**decade for decade in range(math.floor(low), math.ceil(high) + 1) for step in steps)
    return [(math.log10(value), count(int(value)) if value >= 1e3 else figure(value)) for value in values]


def paint_chart(painter: QPainter, rect: QRectF, chart: Chart, colours: Colours) -> None:
    """Draw the chart into a rectangle, as vectors and text."""
    view = ChartView(chart, colours, painter.device().devicePixelRatioF())
    view.setAttribute(Qt.WidgetAttribute.WA_DontShowOnScreen)
    view.setFixedSize(rect.size().toSize())
    view.show()
    for _ in range(3):
        QApplication.sendPostedEvents(None, QEvent.Type.LayoutRequest)
        view.plotItem.layout.activate()
    view.scene().prepareForPaint()
    painter.save()
    painter.setBrush(Qt.BrushStyle.NoBrush)
    view.scene().render(painter, rect, QRectF(0, 0, rect.width(), rect.height()))
    painter.restore()
    view.close()
    delete(view)
