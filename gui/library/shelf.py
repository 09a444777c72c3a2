"""The dialog in which the user's own materials or actions are edited, exported and imported."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QDialog, QPushButton, QWidget

from gui import messages
from gui.document import Document
from gui.editors import actions, materials
from gui.editors.entries import EntriesPage
from gui.library.catalogues import Home
from gui.widgets.basics import box, button, column, label, row
from gui.widgets.choosers import ask_path
from projects.errors import InputError
from projects.library import own
from projects.model.project import Project
from projects.storage import SUFFIX

_KINDS = {SUFFIX.lstrip("."): "Kingpost libraries and projects"}
_WORDS = "Kept for all your projects, and saved at each change. A project takes a copy, which no later change reaches."


def open_shelf(parent: QWidget, home: Home, project: Project) -> None:
    """Open the user's own materials or actions, or say why they cannot be read."""
    try:
        Shelf(parent, home, own.read_own(), project)
    except InputError as error:
        messages.tell(parent, "Your library cannot be opened.", str(error))


class Shelf(QDialog):
    """Edits the `library` with the project's own forms, and offers to keep the `project`'s entries in it."""

    def __init__(self, parent: QWidget, home: Home, library: Project, project: Project) -> None:
        super().__init__(parent)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle("My library")
        self.document = Document(library, parent=self)
        first = {"class": "C24"} if home == "materials" else {"kind": "permanent", "characteristic": 1.0}
        adders: dict[str, Callable[[], object]] = {"New": partial(self._add, f"my {home[:-1]}", first)}
        for name, entry in project.to_data()[home].items():
            if "follows" not in entry:
                adders[f"From this project: {name}"] = partial(self._add, name, entry)
        self.page = EntriesPage(
            self.document,
            "material" if home == "materials" else "action",
            f"My {home}",
            _WORDS,
            materials.SECTIONS if home == "materials" else actions.SECTIONS,
            lambda entry: entry.get("source") or "No source given",
            adders,
        )
        self.error, self.said = label(role="banner", wrap=True), label(role="muted")
        self.error.hide()
        self.import_button = button("Import…", self._import, "file-arrow-down")
        self.export_button = button("Export…", self._export, "export")
        self.close_button = button("Close", self.accept, primary=True)
        foot = row(self.import_button, self.export_button, self.said, None, self.close_button, margin=12)
        self.setLayout(column(self.page, self.error, box(foot, "panel"), spacing=0))
        stack = self.document.undo_stack
        for action, key in ((stack.createUndoAction(self), "Ctrl+Z"), (stack.createRedoAction(self), "Ctrl+Y")):
            action.setShortcut(QKeySequence(key))
            self.addAction(action)
        self.document.changed.connect(self._save)
        for each in self.findChildren(QPushButton):
            each.setAutoDefault(False)
        self.resize(1080, 620)
        self.open()

    def _add(self, stem: str, data: dict) -> None:
        self.page.add(stem, data)

    def _save(self) -> None:
        self._attempt(partial(own.write_own, self.document.project))

    def _export(self) -> None:
        path = ask_path(self, "Export my library", _KINDS, "My library")
        if path and self._attempt(partial(own.write_own, self.document.project, path)):
            self.said.setText(f"Exported as {path.name[:60]}.")

    def _import(self) -> None:
        if (path := ask_path(self, "Import materials and actions", _KINDS)) is None:
            return
        before = self.document.project
        try:
            after = own.merged(before, own.entries_of(path))
        except InputError as error:
            self._refuse(f"{path.name} cannot be imported: {error}")
            return
        self.document.replace(after, "Import")
        counts = (f"{home}: {len(getattr(after, home)) - len(getattr(before, home))}" for home in own.HOMES)
        self.said.setText(f"New {', '.join(counts)}.")

    def _attempt(self, deed: Callable[[], None]) -> bool:
        try:
            deed()
        except InputError as error:
            self._refuse(str(error))
            return False
        self.error.hide()
        return True

    def _refuse(self, words: str) -> None:
        self.error.setText(words)
        self.error.show()
        self.said.clear()
