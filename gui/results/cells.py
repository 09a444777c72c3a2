"""Table cells, measured and drawn the same way on screen and on paper."""

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QPainter

from gui.drawing.heat import BANDS, utilisation_band
from gui.drawing.sheet import faded
from gui.drawing.text import Text
from gui.results.content import Cell, Table
from gui.theme import Colours

PADDING, BAR = 7.0, 34.0


class SetCell:
    """A cell's text and note, broken to the column's width."""

    def __init__(
        self, cell: str | Cell, size: int, width: float = 1e6, right: bool = False, head: bool = False
    ) -> None:
        self._cell = cell = cell if isinstance(cell, Cell) else Cell(cell)
        self._inset = PADDING + (0 if cell.utilisation is None else BAR + 6)
        inner = width - self._inset - PADDING
        self._text = Text(cell.text, size, inner, head or cell.tone is not None, right)
        self._note = Text(cell.note, size, inner, right=right) if cell.note else None
        self.lines = self._text.lines + (self._note.lines if self._note else 0)
        self.leading = self._text.leading
        self.width = max(self._text.width, self._note.width if self._note else 0) + self._inset + PADDING + 1

    def paint(self, painter: QPainter, box: QRectF, colours: Colours, first: int = 0, count: int = 10**6) -> None:
        """Draw `count` lines from the `first`, from the top of the box."""
        cell, x = self._cell, box.left() + self._inset
        self._text.paint(painter, x, box.top(), getattr(colours, cell.tone or "text"), first, count)
        if self._note is not None:
            self._note.paint(painter, x, box.top(), colours.muted, first - self._text.lines, count)
        if cell.utilisation is not None and first == 0:
            room = max(self._text.width, 3.2 * self.leading)
            bar = QRectF(
                max(box.left(), box.right() - PADDING - room - 6 - BAR), box.top() + self.leading / 2 - 3, BAR, 6
            )
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(faded(colours.muted, 45))
            painter.drawRect(bar)
            bar.setWidth(BAR * min(cell.utilisation, 1))
            painter.setBrush(QColor(BANDS[utilisation_band(cell.utilisation)]))
            painter.drawRect(bar)


def natural_widths(table: Table, size: int) -> list[tuple[float, float]]:
    """Return each column's width without any wrapping, and with only its head wrapped."""
    widths = []
    for place, column in enumerate(table.columns):
        cells = sorted((row[place] for row in table.rows), key=lambda cell: -len(str(cell)))[:30]
        body = max((SetCell(cell, size).width for cell in cells), default=0.0)
        word = max(SetCell(type(column.title)(word), size, head=True).width for word in column.title.split(" "))
        widths.append((max(body, SetCell(column.title, size, head=True).width), max(body, word)))
    return widths


def share_width(natural: list[tuple[float, float]], total: float) -> list[float]:
    """Fill the total width. Where it is short, heads wrap first and then the widest columns."""
    for widths in zip(*natural, strict=True):
        if sum(widths) <= total:
            return [width + (total - sum(widths)) / len(widths) for width in widths]
    shared, left = list(widths), total
    open_columns = sorted(range(len(shared)), key=shared.__getitem__)
    while shared[open_columns[0]] <= left / len(open_columns):
        left -= shared[open_columns.pop(0)]
    weight = sum(shared[place] ** 0.5 for place in open_columns)
    return [left * width**0.5 / weight if place in open_columns else width for place, width in enumerate(shared)]
