"""The dialog in which an entry of the library is searched and picked."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QLineEdit, QTableView, QWidget

from gui import theme
from gui.library.catalogues import Catalogue
from gui.widgets.basics import box, button, column, label, row
from gui.widgets.table import Table


class Picker(QDialog):
    """Opens at once, and hands the name of the picked entry to `pick`."""

    def __init__(self, parent: QWidget, catalogue: Catalogue, pick: Callable[[str], None]) -> None:
        super().__init__(parent)
        self._catalogue, self._pick = catalogue, pick
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle(f"Library: {catalogue.title.lower()}")
        self.search = QLineEdit(placeholderText="Search", clearButtonEnabled=True)
        self.search.addAction(theme.icon("magnifying-glass"), QLineEdit.ActionPosition.LeadingPosition)
        self.search.setFixedWidth(260)
        self.table = Table(catalogue.columns)
        self.table.view.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.table.view.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        self.table.view.setTabKeyNavigation(False)
        self.source = label(role="muted", wrap=True)
        self.use, cancel = button("Use", self._accept, primary=True), button("Cancel", self.reject)
        self.use.setDefault(True)
        cancel.setAutoDefault(False)
        head = column(label(catalogue.title, "title"), label(catalogue.words, "muted"), spacing=4)
        foot = row(self.source, cancel, self.use)
        foot.setStretch(0, 1)
        card = box(column(self.table, margin=6), "card")
        self.setLayout(column(row(head, None, self.search), card, foot, spacing=14, margin=20))
        self.search.textChanged.connect(self._filter)
        self.table.rows_selected.connect(self._show_source)
        self.table.view.doubleClicked.connect(self._accept)
        self._filter("")
        self.resize(960, 560)
        self.open()

    def _filter(self, text: str) -> None:
        """Keep the entries whose name, words or source hold every word typed; those found by name come first."""
        catalogue, wanted = self._catalogue, text.casefold().split()

        def holds(*texts: object) -> bool:
            whole = " ".join(each for each in texts if isinstance(each, str)).casefold()
            return all(word in whole for word in wanted)

        found = [cells for name, cells in catalogue.rows.items() if holds(*cells, catalogue.sources[name])]
        self.table.set_rows(sorted(found, key=lambda cells: not holds(cells[0])))
        self.table.select_rows([0] if found else [])
        self._show_source()

    def _chosen(self) -> str | None:
        return next((self.table.rows[index][0] for index in self.table.selected_rows()), None)

    def _show_source(self) -> None:
        name = self._chosen()
        self.source.setText(f"Source: {self._catalogue.sources[name]}" if name else "Nothing is chosen.")
        self.use.setEnabled(name is not None)

    def _accept(self) -> None:
        if (name := self._chosen()) is not None:
            self.accept()
            self._pick(name)
