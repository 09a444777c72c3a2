"""What every part of the drawing needs: the painter, the frame in device coordinates, and the labels."""

import math
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from itertools import pairwise

from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from gui.drawing.labels import Labels, Spot
from gui.drawing.viewport import Viewport
from gui.theme import Colours
from projects.model.frame import Frame, Member
from projects.model.quantity import Distribution

THINNEST = 3.0


def length(vector: QPointF) -> float:
    return math.hypot(vector.x(), vector.y())


def unit(vector: QPointF) -> QPointF:
    return vector / (length(vector) or 1.0)


def left_of(way: QPointF) -> QPointF:
    """Return the direction to the left of one who walks along `way`, as seen on the device."""
    return QPointF(way.y(), -way.x())


def pen(colour: QColor | str, width: float = 1.0, style: Qt.PenStyle = Qt.PenStyle.SolidLine) -> QPen:
    return QPen(QColor(colour), width, style, Qt.PenCapStyle.FlatCap, Qt.PenJoinStyle.RoundJoin)


def faded(colour: QColor | str, alpha: int) -> QColor:
    made = QColor(colour)
    made.setAlpha(alpha)
    return made


def nominal(size: float | Distribution | None) -> float:
    """Return the size at which a dimension is drawn: its stated value, without the cost of solving for a mean."""
    if not isinstance(size, Distribution):
        return size or 0.0
    stated = next((v for v in (size.mean, size.characteristic, size.location, size.scale) if v is not None), None)
    if stated is not None:
        return stated
    return math.exp(size.log_mean) if size.log_mean is not None else ((size.lower or 0.0) + (size.upper or 1.0)) / 2


def depth(member: Member) -> float:
    """Return the member's depth in the plane [m]."""
    return nominal(member.h if member.d is None else member.d) / 1000


class Sheet:
    """One painting of one frame."""

    def __init__(self, painter: QPainter, frame: Frame, viewport: Viewport, colours: Colours) -> None:
        self.painter, self.frame, self.viewport, self.colours = painter, frame, viewport, colours
        self.labels = Labels(viewport.rect, QColor(colours.canvas))
        self.nodes = {name: viewport.to_device(point) for name, point in frame.nodes.items()}
        self.middle = sum(self.nodes.values(), QPointF()) / max(len(self.nodes), 1)
        self.positions = {name: frame.positions(name) for name in frame.members}
        self.widths = {
            name: min(max(THINNEST, depth(member) * viewport.scale), 1e4) for name, member in frame.members.items()
        }
        pieces = sorted(b - a for positions in self.positions.values() for a, b in pairwise(positions))
        self.roomy = len(pieces) < 12 or pieces[len(pieces) // 4] * viewport.scale > 30
        """Whether most nodes lie far enough apart to carry labels."""
        self.radii = dict.fromkeys(frame.nodes, 0.0)
        for name, member in frame.members.items():
            for node in member.nodes:
                self.radii[node] = max(self.radii[node], self.widths[name] / 2)

    def along(self, member: str, distance: float) -> tuple[QPointF, QPointF]:
        """Return the point at a distance [m] along the member, and the member's direction there."""
        positions, nodes = self.positions[member], self.frame.members[member].nodes
        piece = min(max(bisect_right(positions, distance), 1), len(nodes) - 1)
        start, end = self.nodes[nodes[piece - 1]], self.nodes[nodes[piece]]
        share = (distance - positions[piece - 1]) / (positions[piece] - positions[piece - 1])
        return start + (end - start) * share, unit(end - start)

    def stretch(self, member: str, start: float, end: float) -> list[QPointF]:
        """Return the member's axis between two distances [m]."""
        between = (s for s in self.positions[member] if start < s < end)
        return [self.along(member, s)[0] for s in (start, *between, end)]

    def beside(self, member: str, start: float, end: float) -> Iterator[Spot]:
        """Yield spots for a label on either side of a stretch, from its middle on, the outer side first."""
        gap = self.widths[member] / 2 + 2
        for share in (0.5, 0.3, 0.7, 0.15, 0.85):
            point, way = self.along(member, start + share * (end - start))
            outer = 1 if QPointF.dotProduct(left_of(way), point - self.middle) > 1 else -1
            for side in (outer, -outer):
                normal = left_of(way) * side
                yield point + normal * gap, normal

    def line(self, points: Sequence[QPointF], stroke: QPen) -> None:
        self.painter.setPen(stroke)
        self.painter.drawPolyline(points)

    def arrow(self, tail: QPointF, tip: QPointF, colour: QColor, width: float = 1.6, head: float = 8.0) -> None:
        way, head = unit(tip - tail), min(head, length(tip - tail))
        base, wing = tip - way * head, left_of(way) * head * 0.36
        self.line([tail, base], pen(colour, width))
        self.painter.setPen(Qt.PenStyle.NoPen)
        self.painter.setBrush(colour)
        self.painter.drawPolygon([tip, base + wing, base - wing])

    def turn(self, centre: QPointF, radius: float, anticlockwise: bool, colour: QColor) -> None:
        """Draw a moment as an arrow around a point."""
        angles = [math.radians(angle) for angle in range(-40, 221, 10)][:: 1 if anticlockwise else -1]
        points = [centre + QPointF(math.cos(angle), -math.sin(angle)) * radius for angle in angles]
        self.line(points[:-2], pen(colour, 1.6))
        self.arrow(points[-4], points[-1], colour)
