"""A list of named entries beside the form of the chosen one: materials, actions, combinations, analyses."""

from collections.abc import Callable, Container, Mapping, Sequence
from functools import partial
from typing import Any

from PySide6.QtCore import QModelIndex, QPersistentModelIndex, QSize, Qt, Signal
from PySide6.QtGui import QAction, QColor, QPainter
from PySide6.QtWidgets import QListWidget, QMenu, QStyle, QStyledItemDelegate, QStyleOptionViewItem, QWidget

from gui import theme
from gui.document import Document
from gui.editors.form import FIELD_WIDTH, LABEL_WIDTH, Form, explain
from gui.editors.naming import NameField
from gui.editors.rows import Entry, Section
from gui.editors.view import View
from gui.widgets.basics import box, button, column, icon_button, label, literal, row, sheet, tip
from projects import edits
from projects.errors import InputError, Place
from projects.model.project import Project

LIST_WIDTH = 236
_SUMMARY = Qt.ItemDataRole.UserRole


class EntryList(QWidget):
    """The entries of one kind, with buttons to add, duplicate and delete. Its owner calls `refresh`.

    `adders` are the entries of the Add menu; each calls `add`. `summarise` gives an entry's second line, and `keep`
    tells which entries are listed.
    """

    chosen = Signal(str)

    def __init__(
        self,
        document: Document,
        kind: edits.Kind,
        title: str,
        summarise: Callable[[Entry], str],
        adders: Mapping[str, Callable[[], object]],
        keep: Callable[[Entry], bool] = lambda _: True,
        add_words: str = "Add",
    ) -> None:
        super().__init__()
        self._document, self._kind, self._home = document, kind, edits.HOMES[kind]
        self._summarise, self._keep = summarise, keep
        self.view = QListWidget()
        self.view.setItemDelegate(_TwoLines(self.view))
        self.view.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.view.setVerticalScrollMode(QListWidget.ScrollMode.ScrollPerPixel)
        self.view.setAccessibleName(title)
        self.view.itemSelectionChanged.connect(self._announce)
        self.add_button = button(add_words, next(iter(adders.values())) if len(adders) == 1 else lambda: None, "plus")
        self._offers: dict[str, QAction] = {}
        if len(adders) > 1:
            self.add_button.setMenu(menu := QMenu(self))
            self._offers = {text: menu.addAction(literal(text), adder) for text, adder in adders.items()}
        self.duplicate_button = icon_button("copy", f"Duplicate the {kind}", self._duplicate)
        self.delete_button = icon_button("trash", f"Delete the {kind}", self._delete)
        self.message = label(role="error", wrap=True)
        tools = row(self.add_button, None, self.duplicate_button, self.delete_button, spacing=2)
        self.setLayout(column(tools, self.message, self.view, spacing=8))
        self._current: str | None = None

    def entries(self) -> dict[str, Entry]:
        """Return those that are listed."""
        project, every = self._document.project, edits.get(self._document.data, self._home) or {}
        entries = (Entry(project, (*self._home, name), data) for name, data in every.items())
        return {entry.name: entry for entry in entries if self._keep(entry)}

    def nearest(self, name: str | None) -> str | None:
        """Return the name if it is listed, or else that of the entry which has taken its place."""
        names = list(self.entries())
        return name if name in names else next(iter(names[max(0, min(self.view.currentRow(), len(names) - 1)) :]), None)

    def refresh(self, current: str | None) -> None:
        """List the entries as they stand, with this one selected."""
        entries, view, self._current = self.entries(), self.view, current
        view.blockSignals(True)
        if [view.item(index).text() for index in range(view.count())] != list(entries):
            view.clear()
            view.addItems(list(entries))
        for index, entry in enumerate(entries.values()):
            view.item(index).setData(_SUMMARY, summary := self._summarise(entry))
            view.item(index).setToolTip(tip(f"{entry.name}\n{summary}"))
        view.setCurrentRow(list(entries).index(current) if current in entries else -1)
        view.blockSignals(False)
        self.message.hide()
        for each in (self.duplicate_button, self.delete_button):
            each.setEnabled(current in entries)

    def offer(self, texts: Container[str]) -> None:
        """Show only these entries of the Add menu."""
        for text, action in self._offers.items():
            action.setVisible(text in texts)

    def add(self, stem: str, data: Mapping[str, Any]) -> str | None:
        """Add an entry under the first free name that starts with the stem, and return that name."""
        name = edits.fresh_name(stem, edits.get(self._document.data, self._home) or ())
        if not self.apply(f"Add {self._kind}", partial(edits.put, changes={(*self._home, name): data})):
            return None
        self.chosen.emit(name)
        return name

    def apply(self, text: str, edit: Callable[[Project], Project]) -> bool:
        """Make an edit as one undo step, or show why it is refused."""
        try:
            self._document.replace(edit(self._document.project), text)
        except InputError as error:
            self.refuse(explain(error))
            return False
        return True

    def refuse(self, words: str) -> None:
        """Say why something cannot be done, until the next refresh."""
        self.message.setText(words)
        self.message.show()

    def _announce(self) -> None:
        for item in self.view.selectedItems():
            self.chosen.emit(item.text())

    def _duplicate(self) -> None:
        if self._current is not None:
            self.add(self._current, self.entries()[self._current].data)

    def _delete(self) -> None:
        if self._current is not None:
            self.apply(f"Delete {self._kind}", partial(edits.delete, kind=self._kind, names=[self._current]))


class EntriesPage(View):
    """An `EntryList` beside the form. `empty` stands in the form's place while the list is empty."""

    def __init__(
        self,
        document: Document,
        kind: edits.Kind,
        title: str,
        words: str,
        sections: Sequence[Section],
        summarise: Callable[[Entry], str],
        adders: Mapping[str, Callable[[], object]],
        keep: Callable[[Entry], bool] = lambda _: True,
        empty: str = "",
    ) -> None:
        super().__init__(document)
        self._home = edits.HOMES[kind]
        self.current: str | None = None
        self.entries = entries = EntryList(document, kind, title, summarise, adders, keep)
        entries.chosen.connect(self.choose)
        self.list, self.message, self.add_button = entries.view, entries.message, entries.add_button
        self.duplicate_button, self.delete_button = entries.duplicate_button, entries.delete_button
        side = box(column(entries, margin=12), "side")
        side.setFixedWidth(LIST_WIDTH)

        self.name = NameField(document, kind)
        self.name.setFixedWidth(FIELD_WIDTH)
        self.name.renamed.connect(self.choose)
        (caption := label("Name")).setFixedWidth(LABEL_WIDTH)
        self.form = Form(document, sections, lead=box(row(caption, self.name, None, spacing=12)))
        self._empty = label(empty or f"There is no {kind} yet. Add one on the left.", "notice", wrap=True)
        self.setLayout(row(side, sheet(title, words, self._empty, self.form), spacing=0))

    def refresh(self) -> None:
        self.current = self.entries.nearest(self.current)
        self.entries.refresh(self.current)
        self.name.set_value(self.current)
        self.form.bind([(*self._home, self.current)] if self.current else [])
        self.form.setVisible(self.current is not None)
        self._empty.setVisible(self.current is None)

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
        self.entries.add(stem, data)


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
