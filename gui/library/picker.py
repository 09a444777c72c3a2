"""The dialog in which the library is searched, filtered and compared, and an entry is picked."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QKeyEvent, QKeySequence, QShortcut
from PySide6.QtWidgets import QApplication, QDialog, QLineEdit, QTableView, QWidget

from gui import theme
from gui.editors.entries import EntriesPage
from gui.library.catalogues import MINE, Catalogue, Item, own_items
from gui.widgets.basics import box, button, column, label, row, tip
from gui.widgets.fields import ChoiceField
from gui.widgets.table import Column, Table
from projects.errors import InputError
from projects.library.own import read_own

MOST_COMPARED = 6


class Picker(QDialog):
    """Opens at once, and hands the name of a picked shipped entry to `pick`.

    Over an `EntriesPage` it lists the user's own entries too, and adds a picked one to that page.
    """

    def __init__(self, parent: QWidget, catalogue: Catalogue, pick: Callable[[str], object]) -> None:
        super().__init__(parent)
        self._catalogue, self._pick = catalogue, pick
        self._page = parent if isinstance(parent, EntriesPage) and catalogue.home else None
        self._items: list[Item] = []
        self._found: list[Item] = []
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle(f"Library: {catalogue.title.lower()}")
        self.search = QLineEdit(placeholderText="Search", clearButtonEnabled=True)
        self.search.addAction(theme.icon("magnifying-glass"), QLineEdit.ActionPosition.LeadingPosition)
        self.search.installEventFilter(self)
        groups = [*[MINE] * bool(self._page), *(item.group for item in catalogue.items.values())]
        self.group = ChoiceField({None: "All", **{group: group for group in groups}})
        self.group.set_value(None)
        self.group.setFixedWidth(140)
        self.group.combo.setAccessibleName("Filter")
        self.table, self.details = Table(catalogue.columns, title=catalogue.title), Table([], title="Comparison")
        self.table.view.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        for table in (self.table, self.details):
            table.view.setTabKeyNavigation(False)
        self.heading, self.source = label(role="heading"), label(role="muted", wrap=True)
        self.error = label(role="banner", wrap=True)
        self.use, cancel = button("Use", self._accept, primary=True), button("Cancel", self.reject)
        self.copy_button = button("Copy and edit…", self._copy, "copy")
        self.copy_button.setToolTip(tip("Makes a copy in your own library, which all your projects can use."))
        self.own_button = button("My library…", self._open_own, "books")
        self.own_button.setToolTip(tip("Keep this project's entries; edit, export and import your own."))
        self._lay_out(cancel)
        self.use.setDefault(True)
        for each in (cancel, self.copy_button, self.own_button):
            each.setAutoDefault(False)
        for each in (self.copy_button, self.own_button):
            each.setVisible(self._page is not None)
        QShortcut(QKeySequence.StandardKey.Find, self, self.search.setFocus)
        self.search.textChanged.connect(self._filter)
        self.group.edited.connect(self._filter)
        self.table.rows_selected.connect(self._compare)
        self.table.view.doubleClicked.connect(self._accept)
        self._load()
        self.resize(1140, 640)
        self.open()

    def _lay_out(self, cancel: QWidget) -> None:
        catalogue = self._catalogue
        head = column(label(catalogue.title, "title"), label(catalogue.words, "muted"), spacing=4)
        left = box(column(row(self.search, self.group, margin=4), self.table, spacing=4, margin=6), "card")
        about = row(self.heading, None, label("Ctrl + click compares", "muted"), margin=8)
        right = box(column(about, self.details, spacing=4, margin=6), "card")
        middle, foot = (
            row(left, right, spacing=12),
            row(self.own_button, self.copy_button, self.source, cancel, self.use),
        )
        middle.setStretch(0, 1)
        middle.setStretch(1, 1)
        foot.setStretch(2, 1)
        self.setLayout(column(head, self.error, middle, foot, spacing=12, margin=18))

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """The arrow keys move through the list while the search is typed."""
        pressed = isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress and event.key()
        return pressed in (Qt.Key.Key_Up, Qt.Key.Key_Down) and QApplication.sendEvent(self.table.view, event)

    def _load(self) -> None:
        self._items = list(self._catalogue.items.values())
        self.error.hide()
        if self._page is not None and self._catalogue.home:
            try:
                self._items[:0] = own_items(read_own(), self._catalogue.home).values()
            except InputError as error:
                self._refuse(error)
        self._filter()

    def _refuse(self, error: InputError) -> None:
        self.error.setText(str(error))
        self.error.show()

    def _filter(self) -> None:
        """Keep the entries whose name, words or source hold every word typed; those found by name come first."""
        wanted, group = self.search.text().casefold().split(), self.group.value()

        def holds(*texts: object) -> bool:
            whole = " ".join(each for each in texts if isinstance(each, str)).casefold()
            return all(word in whole for word in wanted)

        found = (item for item in self._items if group in (None, item.group) and holds(*item.cells, item.source))
        self._found = sorted(found, key=lambda item: not holds(item.cells[0]))
        self.table.set_rows(item.cells for item in self._found)
        if self._found:
            self.table.view.selectRow(0)
        self._compare()

    def _chosen(self) -> Sequence[Item]:
        return [self._found[index] for index in self.table.selected_rows()]

    def _compare(self) -> None:
        """Show one entry's values with their sources, or several entries side by side."""
        chosen = self._chosen()
        items, single = chosen[:MOST_COMPARED], len(chosen) == 1
        properties = dict.fromkeys(words for item in items for words in item.values)
        if single:
            self.details.set_columns([Column("Property"), Column("Value", number=True, digits=5), Column("Source")])
            self.details.set_rows([words, *value] for words, value in items[0].values.items())
        else:
            named = [Column(item.cells[0], number=True, digits=5, help=item.source) for item in items]
            self.details.set_columns([Column("Property"), *named])
            self.details.set_rows(
                [words, *(item.values[words].value if words in item.values else None for item in items)]
                for words in properties
            )
        several = f"{len(items)} side by side" if items == chosen else f"The first {len(items)} of {len(chosen)}"
        self.heading.setText(items[0].cells[0][:44] if single else several if items else "Nothing is chosen")
        sources = "; ".join(dict.fromkeys(item.source for item in items))
        self.source.setText(f"Source: {sources[:200]}{'…' * (len(sources) > 200)}" if items else "")
        for each in (self.use, self.copy_button):
            each.setEnabled(single)

    def _accept(self) -> None:
        if len(chosen := self._chosen()) == 1:
            self.accept()
            if self._page is not None and chosen[0].group == MINE:
                self._page.add(chosen[0].cells[0], chosen[0].data)
            else:
                self._pick(chosen[0].cells[0])

    def _copy(self) -> None:
        (item,) = self._chosen()
        self._open_own(item)

    def _open_own(self, copied: Item | None = None) -> None:
        from gui.library.shelf import Shelf  # its forms come from the pages that open this dialog

        assert self._page is not None and self._catalogue.home is not None
        try:
            shelf = Shelf(self, self._catalogue.home, read_own(), self._page.document.project)
        except InputError as error:
            self._refuse(error)
            return
        shelf.finished.connect(self._load)
        if copied is not None:
            # What is typed into the copy must not pass for the standard's value.
            source = copied.source if copied.group == MINE else f"Own values, starting from {copied.cells[0]}"
            shelf.page.add(f"{copied.cells[0][:80]}, mine", {**copied.data, "source": source})
