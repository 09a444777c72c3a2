"""Table cells, measured and drawn the same way on screen and on paper."""

from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QPainter

from gui.drawing.heat import BANDS, utilisation_band
from gui.drawing.sheet import faded
from gui.drawing.text import Text
from gui.results.content import Cell, Table
from gui.theme import Colours

PADDING, BAR = 7.0, 34.0
SCREEN_SIZE = 13
"""The size of text in the window's tables, which take the window's typeface; paper's are smaller."""


class SetCell:
    """A cell's text and note, broken to the column's width."""

    def __init__(
        self, cell: str | Cell, size: int, width: float = 1e6, right: bool = False, head: bool = False
    ) -> None:
        self._cell = cell = cell if isinstance(cell, Cell) else Cell(cell)
        self._inset = PADDING + (0 if cell.utilisation is None else BAR + 6)
        self._outset = PADDING + 6 * right
        inner = width - self._inset - self._outset
        self._text = Text(cell.text, size, inner, head or cell.tone is not None, right, size == SCREEN_SIZE)
        self._note = Text(cell.note, size, inner, False, right, size == SCREEN_SIZE) if cell.note else None
        self.lines = self._text.lines + (self._note.lines if self._note else 0)
        self.leading = self._text.leading
        self.width = max(self._text.width, self._note.width if self._note else 0) + self._inset + self._outset + 1

    def paint(self, painter: QPainter, box: QRectF, colours: Colours, first: int = 0, count: int = 10**6) -> None:
        """Draw `count` lines from the `first`, from the top of the box."""
        cell, x = self._cell, box.left() + self._inset
        self._text.paint(painter, x, box.top(), getattr(colours, cell.tone or "text"), first, count)
        if self._note is not None:
            self._note.paint(painter, x, box.top(), colours.muted, first - self._text.lines, count)
        if cell.utilisation is not None and first == 0:
            room = max(self._text.width, 3.1 * self.leading)
            bar = QRectF(
                max(box.left(), box.right() - self._outset - room - 6 - BAR), box.top() + self.leading / 2 - 3, BAR, 6
            )
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(faded(colours.muted, 45))
            painter.drawRect(bar)
            bar.setWidth(BAR * min(cell.utilisation, 1))
            painter.setBrush(QColor(BANDS[utilisation_band(cell.utilisation)]))
            painter.drawRect(bar)


class Width(NamedTuple):
    """A column's width without any wrapping, and with only its head wrapped. Numbers are `rigid`: they never wrap."""

    whole: float
    body: float
    rigid: bool


def natural_widths(table: Table, size: int) -> list[Width]:
    """Measure each column by its head and its longest cells."""
    widths = []
    for place, column in enumerate(table.columns):
        measure = partial(SetCell, size=size, right=column.numeric)
        cells = sorted((row[place] for row in table.rows), key=_length)[-30:]
        body = max((measure(cell).width for cell in cells), default=0.0)
        word = max(measure(type(column.title)(word), head=True).width for word in column.title.split(" "))
        widths.append(Width(max(body, measure(column.title, head=True).width), max(body, word), column.numeric))
    return widths


def _length(cell: str | Cell) -> int:
    return max(len(cell.text), len(cell.note)) + bool(cell.tone) if isinstance(cell, Cell) else len(cell)


def share_width(natural: list[Width], total: float) -> list[float]:
    """Fill the total width. Where it is short, heads wrap first and then the widest columns of text."""
    for widths in ([width.whole for width in natural], [width.body for width in natural]):
        if sum(widths) <= total:
            return [width + (total - sum(widths)) / len(widths) for width in widths]
    yielding = [place for place, width in enumerate(natural) if not width.rigid]
    left = total - sum(width.body for width in natural if width.rigid)
    if left < 60 * len(yielding) or not yielding:
        yielding, left = list(range(len(natural))), total
    yielding.sort(key=widths.__getitem__)
    while widths[yielding[0]] <= left / len(yielding):
        left -= widths[yielding.pop(0)]
    weights = {place: min(widths[place], total) ** 0.5 for place in yielding}
    return [left * weights[at] / sum(weights.values()) if at in weights else width for at, width in enumerate(widths)]
