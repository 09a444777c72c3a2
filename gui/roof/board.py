"""What the roof's drawings share: the marks on their members, and text, dimensions and legends."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Literal, NamedTuple

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter

from gui.drawing.sheet import faded, left_of, pen, unit
from gui.fonts import font
from gui.theme import Colours
from projects.model.roof import Roof, State

SIZE, LEGEND_ROW = 11, 20.0


class Key(NamedTuple):
    """An entry of a legend: a swatch with its words. One without a colour is a title."""

    words: str
    colour: QColor | None = None
    look: Literal["plain", "split", "lost"] = "plain"


Legend = Sequence[Key]


class Shading(NamedTuple):
    """Each member's band and its value in words, the worst member first, and each band's words and colour."""

    title: str
    members: Mapping[str, tuple[int, str]]
    legend: Sequence[str]
    bands: Sequence[str]

    def colour(self, name: str) -> QColor | None:
        """Return the member's colour, if it has a value."""
        return QColor(self.bands[self.members[name][0]]) if name in self.members else None


@dataclass(frozen=True)
class Marks:
    """What is drawn over the bare roof. `states` go before those that the members are marked with.

    `fresh` members have only just reached their state. Only in `full` detail is there a legend, or dimensions.
    """

    shading: Shading | None = None
    states: Mapping[str, State] = field(default_factory=dict)
    fresh: Collection[str] = ()
    selected: Collection[str] = ()
    detail: Literal["full", "numbered", "bare"] = "full"

    def state(self, roof: Roof, name: str) -> State:
        """Return the state in which a member is drawn."""
        return self.states.get(name) or roof.state(name)


def text_width(text: str, bold: bool = False, size: int = SIZE) -> float:
    """Return the width of a text [pixels]."""
    return QFontMetricsF(font(size, bold)).horizontalAdvance(text)


def legend_spots(entries: Legend, width: float) -> list[QPointF]:
    """Return where each entry of a legend starts, in rows of this width."""
    spots, x, y = [], 0.0, 0.0
    for words, colour, _ in entries:
        need = text_width(words, colour is None) + (0 if colour is None else 17)
        if x and x + need > width:
            x, y = 0.0, y + LEGEND_ROW
        spots.append(QPointF(x, y))
        x += need + 12
    return spots


def legend_height(entries: Legend, width: float) -> float:
    """Return the room [pixels] that a legend takes along the bottom of a drawing of this width."""
    return legend_spots(entries, width - 20)[-1].y() + LEGEND_ROW + 4 if entries else 0.0


class Board:
    """One painting. `texts` collects all that was written, with its place."""

    def __init__(self, painter: QPainter, rect: QRectF, colours: Colours) -> None:
        self.painter, self.rect, self.colours = painter, rect, colours
        self.texts: list[tuple[str, QRectF]] = []
        self._pills: list[QRectF] = []

    def line(self, start: QPointF, end: QPointF, colour: QColor | str, width: float = 0.7, dash: bool = False) -> None:
        """Draw a straight line."""
        self.painter.setPen(pen(colour, width, Qt.PenStyle.DashLine if dash else Qt.PenStyle.SolidLine))
        self.painter.drawLine(start, end)

    def style(self, fill: QColor | str | None, edge: QColor | str | None = None, width: float = 0.8) -> QPainter:
        """Return the painter, set up for shapes with this fill and edge."""
        self.painter.setPen(Qt.PenStyle.NoPen if edge is None else pen(edge, width))
        self.painter.setBrush(Qt.BrushStyle.NoBrush if fill is None else QColor(fill))
        return self.painter

    def text(
        self, text: str, at: QPointF, colour: QColor | str = "", side: int = 0, bold: bool = False, size: int = SIZE
    ) -> None:
        """Write a text centred on a point, or with `side` -1 or 1 to its left or right."""
        width = text_width(text, bold, size)
        box = QRectF(at.x() + (side - 1) * width / 2, at.y() - size / 2, width, size)
        self.painter.setFont(font(size, bold))
        self.painter.setPen(QColor(colour or self.colours.muted))
        self.painter.drawText(QPointF(box.left(), at.y() + 0.36 * size), text)
        self.texts.append((text, box))

    def pill(self, text: str, spots: Sequence[QPointF], fill: QColor) -> None:
        """Write a value on a patch of colour, at the first spot where it hides no other."""
        width = text_width(text, True, SIZE - 1) + 8
        for at in spots:
            box = QRectF(at.x() - width / 2, at.y() - 8, width, 16)
            if not any(box.intersects(other) for other in self._pills):
                self._pills.append(box.adjusted(-2, -1, 2, 1))
                self.style(fill, self.colours.canvas, 1.4).drawRoundedRect(box, 4, 4)
                self.text(text, at, "white" if fill.lightness() < 140 else "black", bold=True, size=SIZE - 1)
                return

    def dimension(self, points: Sequence[QPointF], words: str = "", side: int = -1) -> None:
        """Draw a chain through the points. The words stand above a level one, and along the `side` of an upright."""
        colour, across = self.colours.muted, left_of(unit(points[-1] - points[0]))
        self.line(points[0], points[-1], colour)
        for point in points:
            self.line(point - across * 5, point + across * 5, colour)
            self.line(point + QPointF(-2.6, 2.6), point + QPointF(2.6, -2.6), colour, 1.3)
        for first, last in pairwise(points) if words else ():
            middle = (first + last) / 2
            if abs(across.y()) > 0.5:
                self.text(words, middle - QPointF(0, 8))
                continue
            self.painter.save()
            self.painter.translate(middle + QPointF(9 * side, 0))
            self.painter.rotate(-90)
            self.text(words, QPointF())
            self.painter.restore()
            width = text_width(words)
            self.texts[-1] = words, QRectF(middle.x() + 9 * side - SIZE / 2, middle.y() - width / 2, SIZE, width)

    def crack(self, start: QPointF, end: QPointF, on: QColor) -> None:
        """Draw the broken line that marks a split beam of the colour `on`."""
        self.line(start, end, "white" if on.lightness() < 110 else "black", 1.2, dash=True)

    def hatch(self, box: QRectF, colour: QColor, step: float = 7.0) -> None:
        """Fill a rectangle with slanted lines, which unlike a pattern stay sharp on paper."""
        box = box.intersected(self.rect)
        width, height = box.width(), box.height()
        reach = step - (box.left() + box.top()) % step
        while reach < width + height:
            low = QPointF(max(0.0, reach - height), min(reach, height))
            high = QPointF(min(reach, width), max(0.0, reach - width))
            self.line(box.topLeft() + low, box.topLeft() + high, colour)
            reach += step

    def legend(self, entries: Legend) -> None:
        """Draw a legend along the bottom edge."""
        height = legend_height(entries, self.rect.width())
        band = QRectF(self.rect.left(), self.rect.bottom() - height, self.rect.width(), height)
        self.painter.fillRect(band, QColor(self.colours.canvas))
        for (words, colour, look), spot in zip(entries, legend_spots(entries, band.width() - 20), strict=True):
            at = band.topLeft() + spot + QPointF(10, LEGEND_ROW / 2 + 1)
            if colour is not None:
                swatch = QRectF(at.x(), at.y() - 5, 12, 10)
                self.style(faded(colour, 40) if look == "lost" else colour, colour.darker(140), 0.7)
                self.painter.drawRoundedRect(swatch, 2, 2)
                if look == "lost":
                    self.hatch(swatch, colour, 4)
                elif look == "split":
                    self.crack(at, at + QPointF(12, 0), colour)
            self.text(words, at + QPointF(0 if colour is None else 17, 0), self.colours.text, 1, colour is None)


@contextmanager
def drawing_on(painter: QPainter, rect: QRectF, colours: Colours) -> Iterator[Board]:
    """Give a board that keeps within the rectangle, and leave the painter as it was."""
    painter.save()
    try:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setClipRect(rect, Qt.ClipOperation.IntersectClip)
        yield Board(painter, rect, colours)
    finally:
        painter.restore()
