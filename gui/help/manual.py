"""The manual in a window of its own. It needs no network."""

from pathlib import Path

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QDesktopServices, QKeySequence, QShortcut, QTextCursor
from PySide6.QtWidgets import QLineEdit, QListWidget, QTextBrowser, QWidget

from gui import theme
from gui.help import pages
from gui.widgets.basics import box, column, icon_button, row

STEP_PAGES = {
    "Tutorial": "tutorial.md",
    "Start": "templates.md",
    "Project": "window.md#steps",
    "Structure": "editor.md",
    "Materials": "library.md#strength-classes",
    "Loads": "library.md#actions",
    "Condition": "condition.md",
    "Options": "options.md",
    "Analyses": "window.md#running",
    "Results": "report.md",
    "Report": "report.md#the-report",
}
STRUCTURE_PAGES = {"roof": "roof-editor.md", "formula": "reliability.md#the-formula-language"}
LIST_WIDTH = 250


class Manual(QWidget):
    """The list of pages, narrowed by a search, beside the page in view."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent, Qt.WindowType.Window)
        self.setWindowTitle("Kingpost manual")
        self._titles = pages.contents()
        self._history: list[tuple[Path, int]] = []
        self.page: Path | None = None
        self.search = QLineEdit(placeholderText="Search", clearButtonEnabled=True)
        self.search.setAccessibleName("Search")
        self.list = QListWidget()
        self.list.setWordWrap(True)
        self.list.setTextElideMode(Qt.TextElideMode.ElideNone)
        self.list.setAccessibleName("Pages")
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.list.addItems(list(self._titles.values()))
        self.text = QTextBrowser(openLinks=False)
        self.back_button = icon_button("arrow-left", "Back (Alt+Left)", self._back)
        side = box(column(row(self.back_button, self.search, spacing=4), self.list, margin=10), "side")
        side.setFixedWidth(LIST_WIDTH)
        self.setLayout(row(side, self.text, spacing=0))
        self.resize(self.size().expandedTo(parent.size() * 0.85).boundedTo(self.screen().availableSize()))
        self.list.currentRowChanged.connect(self._choose)
        self.text.anchorClicked.connect(self.follow)
        self.search.textChanged.connect(self._narrow)
        self.search.returnPressed.connect(self._find_next)
        theme.changed.connect(self._set_again)
        QShortcut(QKeySequence.StandardKey.Find, self, self.search.setFocus)
        QShortcut(QKeySequence.StandardKey.Back, self, self._back)
        for keys in ("Esc", "Ctrl+W"):
            QShortcut(keys, self, self.close)

    def show_step(self, step: str, structure: str) -> None:
        """Come to the front, at the page for a step of a project with this type of structure."""
        self.show()
        self.raise_()
        self.activateWindow()
        link = STRUCTURE_PAGES.get(structure, STEP_PAGES[step]) if step == "Structure" else STEP_PAGES[step]
        name, _, anchor = link.partition("#")
        self._visit(pages.folder() / name, anchor)
        self.text.setFocus()

    def follow(self, link: QUrl) -> None:
        """Go where a link leads: to a page, or outside to a web address or a PDF file."""
        if link.scheme() in ("http", "https"):
            QDesktopServices.openUrl(link)
        elif link.isRelative() and self.page is not None:
            target = (self.page.parent / link.path()).resolve() if link.path() else self.page.resolve()
            if page := next((page for page in self._titles if page.resolve() == target), None):
                self._visit(page, link.fragment())
            elif target.suffix in (".pdf", ".png") and target.is_file():
                QDesktopServices.openUrl(QUrl.fromLocalFile(target))

    def _visit(self, page: Path, anchor: str = "") -> None:
        if self.page is not None:
            self._history.append((self.page, self.text.verticalScrollBar().value()))
        self._set(page)
        if anchor and (block := pages.heading(self.text.document(), anchor)):
            top = self.text.document().documentLayout().blockBoundingRect(block).top()
            self.text.verticalScrollBar().setValue(round(top) - 12)

    def _set(self, page: Path, scrolled: int = 0) -> None:
        self.back_button.setEnabled(bool(self._history))
        if page not in self._titles:
            self.text.setPlainText(f"The page {page.name} is missing from this installation.")
            return
        self.page = page
        pages.typeset(self.text.document(), page, self.width() - LIST_WIDTH - 70, theme.colours())
        self.text.moveCursor(QTextCursor.MoveOperation.Start)
        self.text.document().documentLayout().documentSize()  # lays it out, so that it can be scrolled
        self.text.verticalScrollBar().setValue(scrolled)
        self.list.blockSignals(True)
        self.list.setCurrentRow(list(self._titles).index(page))
        self.list.blockSignals(False)

    def _set_again(self) -> None:
        if self.page is not None:
            self._set(self.page, self.text.verticalScrollBar().value())

    def _back(self) -> None:
        if self._history:
            self._set(*self._history.pop())

    def _choose(self, index: int) -> None:
        if index >= 0:
            self._visit(list(self._titles)[index])
            self.text.find(self.search.text())

    def _narrow(self, words: str) -> None:
        for index, page in enumerate(self._titles):
            self.list.setRowHidden(index, words.casefold() not in page.read_text(encoding="utf-8").casefold())

    def _find_next(self) -> None:
        """Show the next place with the words, in this page or in the next one that has them."""
        found = [index for index in range(self.list.count()) if not self.list.isRowHidden(index)]
        if found and not self.text.find(self.search.text()):
            self._choose(next((index for index in found if index > self.list.currentRow()), found[0]))
