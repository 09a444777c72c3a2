"""Chains of dimensions below and to the right of the structure."""

from itertools import pairwise

from PySide6.QtCore import QPointF
from PySide6.QtGui import QColor

from gui.drawing import supports
from gui.drawing.labels import measured
from gui.drawing.numbers import fixed
from gui.drawing.sheet import Sheet, pen

STEP = 24.0
"""The distance [pixels] between a chain and the overall dimension."""


def paint_dimensions(sheet: Sheet) -> None:
    """Dimension the nodes' coordinates [m]. A chain whose figures would not fit gives way to the overall size."""
    if not sheet.nodes:
        return
    below = max(point.y() + sheet.radii[node] for node, point in sheet.nodes.items()) + supports.HEIGHT + STEP
    right = max(point.x() for point in sheet.nodes.values()) + supports.HEIGHT + STEP / 2
    for axis, level in ((0, below), (1, right)):
        stops = sorted({round(point[axis], 4) for point in sheet.frame.nodes.values()})
        if stops[-1] - stops[0] < 1e-3:
            continue
        needed = measured(fixed(stops[-1] - stops[0], 3))[1] if axis == 0 else 18
        if len(stops) > 2 and min(b - a for a, b in pairwise(stops)) * sheet.viewport.scale >= needed:
            _chain(sheet, axis, stops, level)
            level += STEP if axis == 0 else 2 * STEP
        _chain(sheet, axis, [stops[0], stops[-1]], level, " m")


def _chain(sheet: Sheet, axis: int, stops: list[float], level: float, unit: str = "") -> None:
    places = [sheet.viewport.to_device((stop, stop)) for stop in stops]
    points = [QPointF(place.x(), level) if axis == 0 else QPointF(level, place.y()) for place in places]
    out, colour = QPointF(0, -1) if axis == 0 else QPointF(1, 0), QColor(sheet.colours.muted)
    sheet.line([points[0], points[-1]], pen(colour, 0.7))
    sheet.labels.keep_off_line(points[0], points[-1], 1)
    for point in points:
        sheet.line([point - out * 6, point + out * 6], pen(colour, 0.7))
        sheet.line([point + QPointF(-3, 3), point + QPointF(3, -3)], pen(colour, 1.3))
    for (low, high), (first, last) in zip(pairwise(stops), pairwise(points), strict=True):
        sheet.labels.add(fixed(high - low, 3) + unit, [((first + last) / 2 + out * 2, out)], colour, rank=1)
