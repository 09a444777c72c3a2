"""The map between the structure's coordinates [m, y up] and the device's [pixels, y down]."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import Self

from PySide6.QtCore import QMarginsF, QPointF, QRectF

Point = tuple[float, float]
SMALLEST_SCALE, LARGEST_SCALE = 1e-3, 2e4
EMPTY_VIEW = ((0.0, 0.0), (10.0, 4.0))


@dataclass(frozen=True)
class Viewport:
    """The device's `rect` shows the world point `centre` in its middle, at `scale` pixels a metre."""

    rect: QRectF = field(default_factory=lambda: QRectF(0, 0, 800, 500))
    centre: Point = (5.0, 2.0)
    scale: float = 60.0

    @classmethod
    def fit(cls, points: Iterable[Point], rect: QRectF, margins: QMarginsF | float = 60.0) -> Self:
        """Return the view that shows all the points as large as the margins [pixels] allow."""
        xs, ys = zip(*(tuple(points) or EMPTY_VIEW), strict=True)
        if not isinstance(margins, QMarginsF):
            margins = QMarginsF(margins, margins, margins, margins)
        inner = rect.marginsRemoved(margins)
        room = (max(inner.width(), rect.width() / 4), max(inner.height(), rect.height() / 4))
        extent = (max(xs) - min(xs), max(ys) - min(ys))
        scale = _bounded(min((r / e for r, e in zip(room, extent, strict=True) if e > 0), default=60.0))
        shift = rect.center() - inner.center()
        centre = ((min(xs) + max(xs)) / 2 + shift.x() / scale, (min(ys) + max(ys)) / 2 - shift.y() / scale)
        return cls(QRectF(rect), centre, scale)

    def to_device(self, point: Point) -> QPointF:
        """Return where a world point is drawn."""
        middle = self.rect.center()
        return QPointF(
            middle.x() + (point[0] - self.centre[0]) * self.scale, middle.y() - (point[1] - self.centre[1]) * self.scale
        )

    def to_world(self, point: QPointF) -> Point:
        """Return the world point under a device point."""
        offset = point - self.rect.center()
        return self.centre[0] + offset.x() / self.scale, self.centre[1] - offset.y() / self.scale

    def zoomed(self, factor: float, about: QPointF | None = None) -> Self:
        """Return the view enlarged by `factor`, with the world point under `about` left in place."""
        x, y = self.centre if about is None else self.to_world(about)
        scale = _bounded(self.scale * factor)
        kept = self.scale / scale
        return replace(self, centre=(x + (self.centre[0] - x) * kept, y + (self.centre[1] - y) * kept), scale=scale)

    def panned(self, shift: QPointF) -> Self:
        """Return the view with the drawing moved by `shift` pixels."""
        return replace(self, centre=(self.centre[0] - shift.x() / self.scale, self.centre[1] + shift.y() / self.scale))

    def resized(self, rect: QRectF) -> Self:
        """Return the same centre and scale in another rectangle."""
        return replace(self, rect=QRectF(rect))


def _bounded(scale: float) -> float:
    return min(max(scale, SMALLEST_SCALE), LARGEST_SCALE)
