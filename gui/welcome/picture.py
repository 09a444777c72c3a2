"""Small pictures of projects."""

import math
from itertools import pairwise

from PySide6.QtCore import QMarginsF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen, QPolygonF

from gui.drawing.viewport import Viewport
from gui.fonts import font
from gui.theme import Colours
from gui.widgets.density import law_of
from gui.widgets.numbers import format_number
from projects.model.formula import Formula
from projects.model.frame import Frame
from projects.model.project import Project
from projects.model.quantity import Distribution
from projects.model.roof import Roof

_MOST_LINES, _STEPS = 40, 300


def paint_sketch(painter: QPainter, project: Project, rect: QRectF, colours: Colours) -> None:
    """Draw the structure without any labels, as large as the rectangle allows."""
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.setClipRect(rect.adjusted(-6, -6, 6, 6), Qt.ClipOperation.IntersectClip)
    structure = project.structure
    if isinstance(structure, Frame):
        imposed = any(action.kind == "imposed" for action in project.actions.values())
        _frame(painter, structure, rect, colours, QColor(colours.series[3] if imposed else colours.accent))
    elif isinstance(structure, Roof):
        _roof(painter, structure, rect, colours)
    elif isinstance(structure, Formula):
        _bells(painter, rect, colours)
    else:
        _bars(painter, rect, colours)
    painter.restore()


def _timber(painter: QPainter, points: list[QPointF], width: float, colours: Colours) -> None:
    for colour, own in ((colours.timber_edge, width), (colours.timber, width - 1.8)):
        painter.setPen(QPen(QColor(colour), own, c=Qt.PenCapStyle.RoundCap, j=Qt.PenJoinStyle.RoundJoin))
        painter.drawPolyline(points)


def _frame(painter: QPainter, frame: Frame, rect: QRectF, colours: Colours, load_ink: QColor) -> None:
    flat = len({y for _, y in frame.nodes.values()}) == 1
    view = Viewport.fit(frame.nodes.values(), rect, QMarginsF(4, 22 if flat else 2, 4, 10))
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(QColor(colours.faint))
    for node in frame.supports:
        at = view.to_device(frame.nodes[node])
        if frame.support(node).rotation == "fixed":
            painter.drawRect(QRectF(at.x() - 4, at.y() - 10, 5, 20))
        else:
            painter.drawPolygon([at + QPointF(0, 1), at + QPointF(-5.5, 11), at + QPointF(5.5, 11)])
    for name in sorted(frame.members, key=lambda name: frame.positions(name)[-1]):
        points = [view.to_device(frame.nodes[node]) for node in frame.members[name].nodes]
        _timber(painter, points, 7.0 if flat else 4.6 if len(frame.members) < 30 else 2.6, colours)
    if flat and frame.loads:
        xs = [view.to_device(point).x() for point in frame.nodes.values()]
        _load(painter, min(xs), max(xs), view.to_device(next(iter(frame.nodes.values()))).y() - 7, load_ink)


def _load(painter: QPainter, left: float, right: float, bottom: float, ink: QColor) -> None:
    painter.setPen(QPen(ink, 1))
    painter.drawLine(QPointF(left, bottom - 13), QPointF(right, bottom - 13))
    for step in range(9):
        tip = QPointF(left + (right - left) * step / 8, bottom)
        painter.drawLine(tip - QPointF(0, 13), tip)
        painter.drawPolyline([tip - QPointF(2.2, 4), tip, tip - QPointF(-2.2, 4)])


def _roof(painter: QPainter, roof: Roof, rect: QRectF, colours: Colours) -> None:
    """Draw the beams and the purlins from above and from one side."""
    length = roof.bays * roof.bay_length

    def seen(along: float, across: float) -> tuple[float, float]:
        height = math.tan(math.radians(roof.pitch)) * min(across, roof.span - across)
        return 0.85 * across + 0.62 * along, 0.36 * along - 0.2 * across + 1.5 * height

    corners = [seen(along, roof.span * share) for along in (0, length) for share in (0, 0.5, 1)]
    view, size = Viewport.fit(corners, rect, 3.0), max(1.0, rect.height() / 130)
    for beam in range(0, roof.bays + 1, math.ceil(roof.bays / _MOST_LINES)):
        points = [view.to_device(seen(beam * roof.bay_length, roof.span * share)) for share in (0, 0.5, 1)]
        _timber(painter, [point + QPointF(0, 1.5 * size) for point in points], 4.2 * size, colours)
    painter.setPen(QPen(QColor(colours.timber_edge), 0.8 * size))
    for line in range(0, roof.lines, math.ceil(roof.lines / _MOST_LINES)):
        painter.drawLine(*(view.to_device(seen(along, roof.line_position(line))) for along in (0, length)))


def paint_densities(painter: QPainter, formula: Formula, rect: QRectF, colours: Colours) -> None:
    """Draw the densities of a formula's first two random variables over one axis. Raises InputError."""
    random = [(name, law_of(own)) for name, own in formula.variables.items() if isinstance(own, Distribution)][:2]
    ends = [float(law.fractile(share)) for _, law in random for share in (0.0005, 0.9995)]
    if not ends or not 0 < max(ends) - min(ends) < math.inf:
        return
    low, width = min(ends), max(ends) - min(ends)
    densities = [[float(law.pdf(low + width * x / _STEPS)) for x in range(_STEPS + 1)] for _, law in random]
    top = max((y for ys in densities for y in ys if math.isfinite(y)), default=0.0) or 1.0
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.setFont(font(13, bold=True, screen=True))
    for (name, law), ys, colour in zip(random, densities, colours.series, strict=False):
        curve = _bell(painter, rect, [min(y / top, 1.0) for y in ys], colour)
        peak = min(curve, key=QPointF.y)
        words = f"{name}, mean {format_number(law.mean, 4)}"
        painter.drawText(QRectF(peak.x() - 90, peak.y() - 26, 180, 22), Qt.AlignmentFlag.AlignCenter, words)
    painter.setFont(font(12, screen=True))
    painter.setPen(QColor(colours.muted))
    decade = 10.0 ** math.floor(math.log10(width / 8))
    step = next(own * decade for own in (1, 2, 5, 10, 20) if own * decade >= width / 8)
    for tick in range(math.ceil(low / step), math.floor((low + width) / step) + 1):
        x = rect.left() + rect.width() * (tick * step - low) / width
        painter.drawLine(QPointF(x, rect.bottom()), QPointF(x, rect.bottom() + 4))
        painter.drawText(
            QRectF(x - 40, rect.bottom() + 6, 80, 18), Qt.AlignmentFlag.AlignCenter, format_number(tick * step, 6)
        )


def _bell(painter: QPainter, rect: QRectF, heights: list[float], colour: str) -> list[QPointF]:
    """Draw a filled curve through evenly spaced shares of the height, and return its points."""
    step, ink = rect.width() / (len(heights) - 1), QColor(colour)
    curve = [QPointF(rect.left() + x * step, rect.bottom() - y * rect.height()) for x, y in enumerate(heights)]
    painter.setPen(QPen(ink, 1.4))
    painter.setBrush(QColor(ink.red(), ink.green(), ink.blue(), 40))
    painter.drawPolygon(QPolygonF([rect.bottomLeft(), *curve, rect.bottomRight()]))
    return curve


def _bells(painter: QPainter, rect: QRectF, colours: Colours) -> None:
    """Draw the emblem of a limit state: a load effect and a resistance that overlap."""
    size = round(min(rect.height(), rect.width() / 2) / 5.5)
    painter.setFont(font(max(9, min(size, 30)), bold=True, screen=True))
    for name, middle, spread, height, colour in (("S", 0.3, 0.1, 0.95, 1), ("R", 0.66, 0.12, 0.75, 0)):
        heights = [height * math.exp(-(((x / 60 - middle) / spread) ** 2) / 2) for x in range(61)]
        _bell(painter, rect, heights, colours.series[colour])
        spot = QRectF(
            rect.left() + middle * rect.width() - 20, rect.bottom() - 0.6 * rect.height(), 40, rect.height() / 2
        )
        painter.drawText(spot, Qt.AlignmentFlag.AlignCenter, name)


def _bars(painter: QPainter, rect: QRectF, colours: Colours) -> None:
    """Draw the emblem of a study that has no structure."""
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(QColor(colours.series[0]))
    edges = [rect.left() + rect.width() * (0.15 + 0.14 * bar) for bar in range(6)]
    for (left, right), share in zip(pairwise(edges), (0.45, 0.7, 0.9, 0.6, 0.35), strict=True):
        height = share * rect.height()
        painter.drawRoundedRect(QRectF(left + 3, rect.bottom() - height, right - left - 6, height), 2, 2)
