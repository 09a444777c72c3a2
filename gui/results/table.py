"""A table of results on screen: the shared table, with cells set as on paper."""

from PySide6.QtCore import QRect, QRectF, QSize, Qt
from PySide6.QtGui import QColor, QPainter
from PySide6.QtWidgets import QHeaderView, QStyle, QStyledItemDelegate, QStyleOptionViewItem

import gui.results.content as content
from gui import theme
from gui.results.cells import SCREEN_SIZE, SetCell, natural_widths, share_width
from gui.results.numbers import NONE, Number
from gui.widgets.numbers import parse_number
from gui.widgets.table import Column, Index, Table
from projects.errors import InputError

PADDING, TALLEST = 5, 520


class ResultTable(Table):
    """As high as its rows, up to a limit. Long cells wrap."""

    def __init__(self, table: content.Table) -> None:
        super().__init__(
            [Column(_title(table, at), own.numeric, help=own.tip) for at, own in enumerate(table.columns)],
            title=table.caption or "Results",
        )
        self.content, self._natural = table, natural_widths(table, SCREEN_SIZE)
        self._room, self._widths = 0, list[int]()
        self.view.setHorizontalHeader(_Header(self))
        self.view.horizontalHeader().setResizeContentsPrecision(1)
        delegate = _Delegate(self)
        for place in range(len(table.columns)):
            self.view.setItemDelegateForColumn(place, delegate)
        self.view.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.view.setVerticalScrollMode(self.view.ScrollMode.ScrollPerPixel)
        self.view.setTabKeyNavigation(False)
        self.set_rows([[_plain(*pair) for pair in zip(row, table.columns, strict=True)] for row in table.rows])

    def cell(self, row: int, place: int, width: float) -> SetCell:
        """Return a cell, or for row −1 a column's head, broken to a width."""
        column = self.content.columns[place]
        text = content.Cell(column.title, tone="muted") if row < 0 else self.content.rows[row][place]
        return SetCell(text, SCREEN_SIZE, width, column.numeric)

    def column_width(self, place: int) -> int:
        """Return a column's share of the width, and fit the rows' heights if that width has changed."""
        if (room := max(self.view.viewport().width(), 300)) != self._room:
            self._room, self._widths = room, [int(width) for width in share_width(self._natural, room)]
            head, *rows = (self._height(row) for row in range(-1, len(self.content.rows)))
            self.view.horizontalHeader().setFixedHeight(head)
            for row, height in enumerate(rows):
                self.view.setRowHeight(row, height)
            self.view.setFixedHeight(head + min(sum(rows), TALLEST) + 2)
        return self._widths[place]

    def _height(self, row: int) -> int:
        lines = 1
        for place, width in enumerate(self._widths):
            cell = self.content.rows[row][place] if row >= 0 else None
            if cell is None or width < self._natural[place].body or _tall(cell):
                lines = max(lines, self.cell(row, place, width).lines)
        return round(lines * SCREEN_SIZE * 1.45) + 2 * PADDING


def _tall(cell: str | content.Cell) -> bool:
    """Tell whether a cell takes several lines however wide its column is."""
    return bool(cell.note) or _tall(cell.text) if isinstance(cell, content.Cell) else "\n" in cell


def _title(table: content.Table, place: int) -> str:
    """Return a column's title for a copy, whose percentages are bare numbers."""
    title, values = table.columns[place].title, (_value(row[place]) for row in table.rows)
    return f"{title} [%]" if any(own is not None and own.endswith("%") for own in values) else title


def _value(cell: str | content.Cell) -> Number | None:
    text = (None if cell.note else cell.text) if isinstance(cell, content.Cell) else cell
    return text if isinstance(text, Number) else None


def _plain(cell: str | content.Cell, column: content.Column) -> str | float | None:
    """Return what a copy of the cell holds: numbers as numbers, and unrounded."""
    if (number := _value(cell)) is not None:
        return number.value
    text = "; ".join(filter(None, cell[:2])) if isinstance(cell, content.Cell) else str(cell)
    if text == NONE:
        return None
    try:
        return parse_number(text) if column.numeric else text
    except InputError:
        return text


class _Header(QHeaderView):
    def __init__(self, table: ResultTable) -> None:
        super().__init__(Qt.Orientation.Horizontal, table.view)
        self._table = table
        self.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)

    def sectionSizeFromContents(self, place: int) -> QSize:
        return QSize(10, 28)

    def paintSection(self, painter: QPainter, rect: QRect, place: int) -> None:
        colours = theme.colours()
        painter.fillRect(rect.adjusted(0, rect.height() - 1, 0, 0), QColor(colours.outline))
        self._table.cell(-1, place, rect.width()).paint(painter, QRectF(rect).adjusted(0, PADDING, 0, 0), colours)


class _Delegate(QStyledItemDelegate):
    def __init__(self, table: ResultTable) -> None:
        super().__init__(table)
        self._table = table

    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        return QSize(self._table.column_width(index.column()) - 4, 0)

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        colours, rect = theme.colours(), option.rect
        if option.state & QStyle.StateFlag.State_Selected:
            painter.fillRect(rect, QColor(colours.accent_soft))
        painter.fillRect(rect.adjusted(0, rect.height() - 1, 0, 0), QColor(colours.border))
        cell = self._table.cell(index.row(), index.column(), rect.width())
        cell.paint(painter, QRectF(rect).adjusted(0, PADDING, 0, 0), colours)
