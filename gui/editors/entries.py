"""A list of named entries beside the form of the chosen one: materials, actions, combinations, analyses."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any

from PySide6.QtCore import QModelIndex, QPersistentModelIndex, QSize, Qt
from PySide6.QtGui import QColor, QPainter
from PySide6.QtWidgets import QListWidget, QMenu, QStyle, QStyledItemDelegate, QStyleOptionViewItem

from gui import theme
from gui.document import Document
from gui.editors.form import FIELD_WIDTH, LABEL_WIDTH, Form, explain
from gui.editors.naming import NameField
from gui.editors.rows import Entry, Section
from gui.editors.view import View
from gui.widgets.basics import box, button, column, icon_button, label, literal, row, sheet
from projects import edits
from projects.errors import InputError, Place
from projects.model.project import Project

LIST_WIDTH = 236
_SUMMARY = Qt.ItemDataRole.UserRole


class EntriesPage(View):
    """`adders` are the entries of the Add menu; each calls `add`. `summarise` gives an entry's second line."""

    def __init__(
        self,
        document: Document,
        kind: edits.Kind,
        title: str,
        words: str,
        sections: Sequence[Section],
        summarise: Callable[[Entry], str],
        adders: Mapping[str, Callable[[], None]],
    ) -> None:
        super().__init__(document)
        self._kind, self._home, self._summarise = kind, edits.HOMES[kind], summarise
        self.current: str | None = None
        self.list = QListWidget()
        self.list.setItemDelegate(_TwoLines(self.list))
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.list.setAccessibleName(title)
        self.list.currentTextChanged.connect(self.choose)
        self.add_button = button("Add", next(iter(adders.values())) if len(adders) == 1 else lambda: None, "plus")
        if len(adders) > 1:
            self.add_button.setMenu(menu := QMenu(self))
            for text, adder in adders.items():
                menu.addAction(literal(text), adder)
        self.duplicate_button = icon_button("copy", f"Duplicate the {kind}", self._duplicate)
        self.delete_button = icon_button("trash", f"Delete the {kind}", self._delete)
        self.message = label(role="error", wrap=True)
        tools = row(self.add_button, None, self.duplicate_button, self.delete_button, spacing=2)
        side = box(column(tools, self.message, self.list, spacing=10, margin=12), "side")
        side.setFixedWidth(LIST_WIDTH)

        self.name = NameField(document, kind)
        self.name.setFixedWidth(FIELD_WIDTH)
        self.name.renamed.connect(self.choose)
        (caption := label("Name")).setFixedWidth(LABEL_WIDTH)
        self.form = Form(document, sections, lead=box(row(caption, self.name, None, spacing=12)))
        self._empty = label(f"There is no {kind} yet. Add one on the left.", "notice")
        self.setLayout(row(side, sheet(title, words, self._empty, self.form), spacing=0))

    def refresh(self) -> None:
        entries, project = self._entries(), self.document.project
        if self.current not in entries:
            self.current = next(iter(list(entries)[max(0, min(self.list.currentRow(), len(entries) - 1)) :]), None)
        self.list.blockSignals(True)
        if [self.list.item(index).text() for index in range(self.list.count())] != list(entries):
            self.list.clear()
            self.list.addItems(list(entries))
        for index, (name, data) in enumerate(entries.items()):
            self.list.item(index).setData(_SUMMARY, self._summarise(Entry(project, (*self._home, name), data)))
            if name == self.current:
                self.list.setCurrentRow(index)
        self.list.blockSignals(False)
        self.message.hide()
        self.name.set_value(self.current)
        self.form.bind([(*self._home, self.current)] if self.current else [])
        self.form.setVisible(bool(entries))
        self._empty.setVisible(not entries)
        for each in (self.duplicate_button, self.delete_button):
            each.setEnabled(bool(entries))

    def choose(self, name: str) -> None:
        """Show the named entry."""
        self.current = name
        self.invalidate()

    def reveal(self, place: Place) -> None:
        """Show the entry at a place in the project."""
        if len(place) > len(self._home):
            self.choose(str(place[len(self._home)]))

    def add(self, stem: str, data: Mapping[str, Any]) -> None:
        """Add an entry under the first free name that starts with the stem."""
        name = edits.fresh_name(stem, self._entries())
        if self._apply(f"Add {self._kind}", partial(edits.put, changes={(*self._home, name): data})):
            self.choose(name)

    def _entries(self) -> Mapping[str, Any]:
        return edits.get(self.document.data, self._home) or {}

    def _apply(self, text: str, edit: Callable[[Project], Project]) -> bool:
        try:
            self.document.replace(edit(self.document.project), text)
        except InputError as error:
            self.message.setText(explain(error))
            self.message.show()
            return False
        return True

    def _duplicate(self) -> None:
        if self.current is not None:
            self.add(self.current, self._entries()[self.current])

    def _delete(self) -> None:
        if self.current is not None:
            self._apply(f"Delete {self._kind}", partial(edits.delete, kind=self._kind, names=[self.current]))


class _TwoLines(QStyledItemDelegate):
    """Draws a name with its summary beneath."""

    def sizeHint(self, option: QStyleOptionViewItem, index: QModelIndex | QPersistentModelIndex) -> QSize:
        return QSize(80, 2 * option.fontMetrics.height() + 18)

    def paint(
        self, painter: QPainter, option: QStyleOptionViewItem, index: QModelIndex | QPersistentModelIndex
    ) -> None:
        colours, selected = theme.colours(), QStyle.StateFlag.State_Selected in option.state
        painter.save()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        if selected or QStyle.StateFlag.State_MouseOver in option.state:
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(QColor(colours.accent_soft if selected else colours.hover))
            painter.drawRoundedRect(option.rect.adjusted(0, 1, 0, -1), 6, 6)
        inner = option.rect.adjusted(10, 8, -8, -8)
        for text, colour, edge in (
            (index.data(), colours.accent if selected else colours.text, Qt.AlignmentFlag.AlignTop),
            (index.data(_SUMMARY), colours.muted, Qt.AlignmentFlag.AlignBottom),
        ):
            painter.setPen(QColor(colour))
            painter.drawText(
                inner, edge, option.fontMetrics.elidedText(text, Qt.TextElideMode.ElideRight, inner.width())
            )
        painter.restore()
