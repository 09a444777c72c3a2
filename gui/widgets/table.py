"""A table of plain text and numbers that copies and exports to a spreadsheet, and takes a paste from one."""

from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from PySide6.QtCore import (
    QAbstractItemModel,
    QAbstractTableModel,
    QItemSelection,
    QItemSelectionModel,
    QModelIndex,
    QPersistentModelIndex,
    QPoint,
    QRect,
    Qt,
    QTimer,
    Signal,
)
from PySide6.QtGui import QColor, QGuiApplication, QKeyEvent, QKeySequence, QMouseEvent, QPainter
from PySide6.QtWidgets import QMenu, QStyledItemDelegate, QStyleOptionViewItem, QTableView, QWidget

from gui import theme
from gui.widgets.basics import column, label, tip
from gui.widgets.cells import cell_text, from_spreadsheet, to_spreadsheet
from gui.widgets.choosers import ask_path
from gui.widgets.fields import ComboBox, Field
from gui.widgets.numbers import parse_number
from projects.errors import InputError
from projects.export import export_table

Index = QModelIndex | QPersistentModelIndex
Rows = dict[int, list[Any]]
Role = Qt.ItemDataRole
ROW_HEIGHT = 26
MEASURED_ROWS = 200


@dataclass(frozen=True)
class Column:
    """A column of text, or of numbers shown to so many `digits` or `decimals`. `choices` offers a list."""

    title: str
    number: bool = False
    editable: bool = True
    choices: Callable[[], Iterable[str]] | None = None
    digits: int = 7
    help: str = ""
    decimals: int | None = None

    def text(self, cell: Any) -> str:
        """Return a cell as it is shown. Editing, copying and exporting keep its further digits."""
        if self.decimals is not None and isinstance(cell, int | float):
            return f"{cell:z.{self.decimals}f}"
        return cell_text(cell, self.digits)


class Table(QWidget):
    """Rows of cells, each a text, a number or None. The table never changes them itself.

    After an edit or a paste, `write` gets {row index: the whole row as the user wants it}. It either changes the
    source, whose owner then calls `set_rows`, or raises InputError, which is shown above the table. Without `write`
    the table is read-only. With `new_row`, a last row with those words takes new entries, whose indices lie past the
    end and whose cells are None where nothing was given. `remove` gets the indices of rows to delete. A `fitted`
    table is as high as its rows. `title` names the file and the sheet of an export.
    """

    rows_selected = Signal(list)
    row_activated = Signal(int)

    def __init__(
        self,
        columns: Sequence[Column],
        write: Callable[[Rows], None] | None = None,
        remove: Callable[[list[int]], None] | None = None,
        new_row: str = "",
        fitted: bool = False,
        title: str = "Table",
    ) -> None:
        super().__init__()
        self.title = title
        self.columns, self.rows = columns, list[Sequence[Any]]()
        self._write, self._remove, self._new_row, self._fitted = write, remove, new_row, fitted
        self._quiet = False
        self.model = _Model(self)
        self.error = label(role="banner", wrap=True)
        self.view = view = _View(self)
        view.setModel(self.model)
        view.setItemDelegate(_Delegate(self))
        view.setShowGrid(False)
        view.setWordWrap(False)
        view.setTabKeyNavigation(not fitted)
        view.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        view.verticalHeader().hide()
        view.verticalHeader().setDefaultSectionSize(ROW_HEIGHT)
        view.horizontalHeader().setHighlightSections(False)
        view.horizontalHeader().setResizeContentsPrecision(50)
        view.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        view.customContextMenuRequested.connect(self._offer_menu)
        view.selectionModel().selectionChanged.connect(self._announce)
        view.clicked.connect(self._activate)
        self.setLayout(column(self.error, view, spacing=0))
        self.setFocusProxy(view)
        self.error.hide()

    def set_columns(self, columns: Sequence[Column]) -> None:
        """Show other columns, without any rows yet."""
        self.model.beginResetModel()
        self.columns, self.rows = columns, []
        self.model.endResetModel()

    def set_rows(self, rows: Iterable[Sequence[Any]]) -> None:
        """Show these rows. The cursor stays where it is."""
        rows, model, top = list(rows), self.model, QModelIndex()
        before, after = len(self.rows), len(rows)
        self._quiet = True
        if after > before:
            model.beginInsertRows(top, before, after - 1)
            self.rows = rows
            model.endInsertRows()
        elif after < before:
            model.beginRemoveRows(top, after, before - 1)
            self.rows = rows
            model.endRemoveRows()
        self.rows, self._quiet = rows, False
        self.error.hide()
        self.view.viewport().update()
        self.view.share_width()
        if self._fitted:
            header = self.view.horizontalHeader().sizeHint().height()
            self.view.setFixedHeight(header + ROW_HEIGHT * min(model.rowCount(), 20) + 10)

    def selected_rows(self) -> list[int]:
        """Return the indices of the rows that hold a selected cell."""
        selection = self.view.selectionModel().selection()
        spans = map(selection.at, range(selection.count()))
        return sorted({row for span in spans for row in range(span.top(), min(span.bottom() + 1, len(self.rows)))})

    def select_rows(self, rows: Collection[int]) -> None:
        """Select whole rows, without sending `rows_selected`."""
        if sorted(rows) == self.selected_rows():
            return
        selection = QItemSelection()
        for row in rows:
            selection.select(self.model.index(row, 0), self.model.index(row, len(self.columns) - 1))
        self._quiet = True
        self.view.selectionModel().select(selection, QItemSelectionModel.SelectionFlag.ClearAndSelect)
        self._quiet = False
        if rows:
            self.view.scrollTo(self.model.index(min(rows), 0))

    def offers_choice(self, index: Index) -> bool:
        """Tell whether a cell shows the arrow that opens its list."""
        listed = index.isValid() and self._write is not None and self.columns[index.column()].choices is not None
        return listed and (index.row() < len(self.rows) or index.column() == 0)

    def copy(self) -> None:
        """Copy the selected cells, or the whole table with its titles. No text can pass for a formula."""
        cells = {(index.row(), index.column()) for index in self.view.selectedIndexes()}
        rows = self.selected_rows() if cells else range(len(self.rows))
        columns = sorted({place for _, place in cells}) or range(len(self.columns))
        lines = [[self.rows[row][place] for place in columns] for row in rows]
        titles = [] if cells else [[each.title for each in self.columns]]
        QGuiApplication.clipboard().setText(to_spreadsheet([*titles, *lines]))

    def export(self) -> None:
        """Ask for a file, and write the whole table with its titles as a workbook or as CSV."""
        if path := ask_path(self, "Export the table", {"xlsx": "Workbook", "csv": "CSV"}, self.title):
            try:
                export_table(path, [[each.title for each in self.columns], *self.rows], self.title)
            except InputError as error:
                self._refuse(str(error))

    def paste(self) -> None:
        """Paste from the first selected cell on. A single value fills all selected cells."""
        try:
            lines = from_spreadsheet(QGuiApplication.clipboard().text())
        except InputError as error:
            self._refuse(str(error))
            return
        if lines and lines[0] == [each.title for each in self.columns]:
            del lines[0]
        selected = [(index.row(), index.column()) for index in self.view.selectedIndexes()]
        top, left = min(selected, default=(len(self.rows) if self._new_row else 0, 0))
        if len(lines) == 1 and len(lines[0]) == 1 and selected:
            self.enter(dict.fromkeys(selected, lines[0][0]))
        else:
            self.enter({(top + i, left + j): cell for i, line in enumerate(lines) for j, cell in enumerate(line)})

    def enter(self, texts: dict[tuple[int, int], str]) -> None:
        """Take texts for cells, by (row, column), as one edit: all of them or none."""
        if self._write is None:
            return
        rows: Rows = {}
        try:
            for (row, place), text in sorted(texts.items()):
                if place >= len(self.columns) or (row >= len(self.rows) and not self._new_row):
                    if text.strip():
                        raise InputError((), "What was pasted does not fit into the table from this cell on.")
                    continue
                old = self.rows[row] if row < len(self.rows) else [None] * len(self.columns)
                if self.columns[place].editable and text != cell_text(old[place]):
                    rows.setdefault(row, list(old))[place] = self._read(row, place, text)
            if rows:
                self._write(rows)
        except InputError as error:
            self._refuse(str(error))

    def remove_selected(self) -> None:
        """Delete the rows that hold a selected cell."""
        if self._remove is not None and (rows := self.selected_rows()):
            try:
                self._remove(rows)
            except InputError as error:
                self._refuse(str(error))

    def _read(self, row: int, place: int, text: str) -> Any:
        try:
            return parse_number(text) if self.columns[place].number else text.strip() or None
        except InputError as error:
            raise error.under(f"Row {row + 1}", self.columns[place].title) from None

    def _refuse(self, message: str) -> None:
        self.error.setText(message)
        self.error.show()

    def _announce(self) -> None:
        if not self._quiet:
            self.rows_selected.emit(self.selected_rows())

    def _activate(self, index: QModelIndex) -> None:
        if index.row() < len(self.rows):
            self.row_activated.emit(index.row())

    def _offer_menu(self, point: QPoint) -> None:
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        menu.addAction(theme.icon("copy"), "Copy", self.copy)
        menu.addAction("Copy the whole table", self._copy_all)
        menu.addAction(theme.icon("export"), "Export as xlsx or CSV…", self.export)
        if self._write is not None:
            menu.addAction(theme.icon("clipboard"), "Paste", self.paste)
        if self._remove is not None:
            menu.addAction(theme.icon("trash"), "Delete rows", self.remove_selected)
        menu.popup(self.view.viewport().mapToGlobal(point))

    def _copy_all(self) -> None:
        self.view.clearSelection()
        self.copy()


class TableField(Field):
    """A small table as a field: its value is the list of its rows. With `new_row`, rows can be added and deleted."""

    def __init__(self, columns: Sequence[Column], new_row: str = "") -> None:
        self.table = Table(columns, self._write, self._remove if new_row else None, new_row, fitted=True)
        super().__init__(self.table)

    def set_value(self, value: Any) -> None:
        self.table.set_rows(value or ())
        self.set_error("")

    def _write(self, rows: Rows) -> None:
        self.edited.emit(list((dict(enumerate(self.table.rows)) | rows).values()))

    def _remove(self, indices: list[int]) -> None:
        self.edited.emit([each for index, each in enumerate(self.table.rows) if index not in indices])


class _Model(QAbstractTableModel):
    def __init__(self, table: Table) -> None:
        super().__init__(table)
        self._table = table

    def rowCount(self, parent: Index | None = None) -> int:
        return len(self._table.rows) + bool(self._table._new_row)

    def columnCount(self, parent: Index | None = None) -> int:
        return len(self._table.columns)

    def flags(self, index: Index) -> Qt.ItemFlag:
        flags = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
        editable = self._table._write is not None and self._table.columns[index.column()].editable
        return flags | Qt.ItemFlag.ItemIsEditable if editable else flags

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if orientation != Qt.Orientation.Horizontal:
            return None
        spec = self._table.columns[section]
        if role == Role.TextAlignmentRole:
            return _alignment(spec)
        if role == Role.DisplayRole:
            return self.indent(section) + spec.title
        return tip(spec.help) if role == Role.ToolTipRole else None

    def indent(self, place: int) -> str:
        """Keep text, which is set left, away from the numbers before it, which are set right."""
        columns = self._table.columns
        return "\u2003" if place and columns[place - 1].number and not columns[place].number else ""

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        table = self._table
        spec, new = table.columns[index.column()], index.row() >= len(table.rows)
        cell = None if new else table.rows[index.row()][index.column()]
        if role == Role.DisplayRole:
            if new:
                return table._new_row if index.column() == 0 else ""
            return self.indent(index.column()) + spec.text(cell)
        if role == Role.EditRole:
            return cell_text(cell)
        if role == Role.TextAlignmentRole:
            return _alignment(spec)
        if role == Role.ToolTipRole and isinstance(cell, str) and len(cell) > 24:
            return tip(cell)
        if role == Role.ForegroundRole and (new or (table._write is not None and not spec.editable)):
            return QColor(theme.colours().faint if new else theme.colours().muted)
        return None

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        self._table.enter({(index.row(), index.column()): value})
        return True


def _alignment(spec: Column) -> Qt.AlignmentFlag:
    return Qt.AlignmentFlag.AlignVCenter | (Qt.AlignmentFlag.AlignRight if spec.number else Qt.AlignmentFlag.AlignLeft)


class _View(QTableView):
    def __init__(self, table: Table) -> None:
        super().__init__()
        self._table = table

    def share_width(self) -> None:
        """Give each column what it needs, and share out what is left; text gives way where room is short."""
        header, columns = self.horizontalHeader(), self._table.columns
        if not self.isVisible():
            return
        needs = [
            max(self._needed(i) + (20 if spec.choices else 4), header.sectionSizeHint(i))
            for i, spec in enumerate(columns)
        ]
        spare = self.viewport().width() - sum(needs)
        if spare < 0:
            widest = needs.index(max(needs))
            needs[widest] = max(needs[widest] + spare, min(needs[widest], 120))
        for place, need in enumerate(needs):
            header.resizeSection(place, need + max(0, spare) // len(needs))

    def _needed(self, place: int) -> int:
        """Return the width of a column's longest texts. Qt's own measure asks for each cell, and takes far longer."""
        if self.itemDelegateForColumn(place) is not None:
            return self.sizeHintForColumn(place)
        table = self._table
        texts = {table.columns[place].text(row[place]) for row in table.rows[:MEASURED_ROWS]}
        longest = [*sorted(texts, key=lambda text: (len(text), text))[-4:], "" if place else table._new_row]
        return 20 + max(self.fontMetrics().horizontalAdvance(table.model.indent(place) + text) for text in longest)

    def resizeEvent(self, event: Any) -> None:
        super().resizeEvent(event)
        self.share_width()

    def showEvent(self, event: Any) -> None:
        super().showEvent(event)
        self.share_width()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        """One click opens a cell's list at its arrow."""
        super().mouseReleaseEvent(event)
        at, table = event.position().toPoint(), self._table
        index = self.indexAt(at)
        on_arrow = table.offers_choice(index) and at.x() > self.visualRect(index).right() - 24
        clicked = event.button() == Qt.MouseButton.LeftButton and self.selectedIndexes() == [index]
        if clicked and on_arrow and self.state() != self.State.EditingState:
            self.edit(index)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Copy):
            self._table.copy()
        elif event.matches(QKeySequence.StandardKey.Paste):
            self._table.paste()
        elif event.matches(QKeySequence.StandardKey.Delete):
            self._table.remove_selected()
        else:
            super().keyPressEvent(event)


class _Delegate(QStyledItemDelegate):
    def __init__(self, table: Table) -> None:
        super().__init__(table)
        self._table, self._caret = table, theme.icon("caret-down", "faint")

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        if (choices := self._table.columns[index.column()].choices) is None:
            return super().createEditor(parent, option, index)
        combo = ComboBox(parent)
        combo.addItems(list(choices()))
        combo.activated.connect(lambda: self._commit(combo))
        QTimer.singleShot(0, combo, combo.showPopup)
        return combo

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        if isinstance(editor, ComboBox):
            editor.setCurrentIndex(editor.findText(index.data(Role.EditRole)))
        else:
            super().setEditorData(editor, index)

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        super().paint(painter, option, index)
        if self._table.offers_choice(index):
            self._caret.paint(painter, QRect(option.rect.right() - 18, option.rect.center().y() - 5, 11, 11))

    def _commit(self, combo: ComboBox) -> None:
        self.commitData.emit(combo)
        self.closeEditor.emit(combo)

    def setModelData(self, editor: QWidget, model: QAbstractItemModel, index: Index) -> None:
        if not isinstance(editor, ComboBox):
            super().setModelData(editor, model, index)
        elif editor.currentIndex() >= 0:
            model.setData(index, editor.currentText())
