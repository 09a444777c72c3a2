"""New, Open and Save, with the question before unsaved work is dropped."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtWidgets import QFileDialog, QWidget

from gui import messages, preferences
from gui.document import Document
from projects.errors import InputError
from projects.model.project import Project
from projects.storage import EXAMPLES, SUFFIX, open_project, save_project

_FILTER = f"Kingpost projects (*{SUFFIX})"


def examples() -> dict[str, Path]:
    """Return the shipped examples by a name made from their file's."""
    return {path.stem.replace("-", " ").capitalize(): path for path in sorted(EXAMPLES.glob(f"*{SUFFIX}"))}


class Files:
    """Each method returns whether it was carried out. `say` takes a line for the status bar."""

    def __init__(self, parent: QWidget, document: Document, say: Callable[[str], None]) -> None:
        self._parent, self._document, self._say = parent, document, say

    @property
    def name(self) -> str:
        """What the open project is called."""
        path, title = self._document.path, " ".join(self._document.project.title.split())
        return path.name if path else title[:80] or "Untitled"

    def new(self, project: Project) -> bool:
        """Start on a project that has no file yet."""
        if not self.may_drop():
            return False
        self._document.open(project)
        return True

    def open(self, path: str | Path | None = None) -> bool:
        """Open this file, or one that the user picks. An example opens as a copy without a file."""
        if not self.may_drop() or (path := path or self._ask("Open a project")) is None:
            return False
        path = Path(path).absolute()
        try:
            project, results = open_project(path)
        except InputError as error:
            messages.tell(self._parent, f"{path.name} cannot be opened.", str(error))
            return False
        shipped = path.parent.resolve() == EXAMPLES.resolve()
        self._document.open(project, results, None if shipped else path)
        if not shipped:
            preferences.remember_file(str(path))
        return True

    def save(self) -> bool:
        """Save to the project's file, or ask for one."""
        return self.save_as(self._document.path)

    def save_as(self, path: Path | None = None) -> bool:
        """Save to this file, or to one that the user picks."""
        document = self._document
        if (path := path or self._ask("Save the project", saving=True)) is None:
            return False
        try:
            save_project(path, document.project, document.results)
        except OSError as error:
            words = f"{error.strerror or error}. Nothing is lost: try another place."
            messages.tell(self._parent, f"{path.name} could not be saved.", words)
            return False
        document.mark_saved(path)
        preferences.remember_file(str(path))
        self._say(f"Saved as {path}.")
        return True

    def may_drop(self) -> bool:
        """Return whether the open project may go: it is saved, or the user gives it up."""
        if not self._document.modified:
            return True
        answer = messages.ask_to_save(self._parent, self.name)
        return self.save() if answer == messages.Button.Save else answer == messages.Button.Discard

    def _ask(self, title: str, saving: bool = False) -> Path | None:
        known = self._document.path or next(map(Path, preferences.recent_files()), None)
        dialog = QFileDialog(self._parent, title, str(known.parent if known else Path.home()), _FILTER)
        if saving:
            dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
            dialog.setDefaultSuffix(SUFFIX)
            stem = "".join(letter for letter in self.name.removesuffix(SUFFIX) if letter not in '\\/:*?"<>|')
            dialog.selectFile(stem + SUFFIX)
        else:
            dialog.setFileMode(QFileDialog.FileMode.ExistingFile)
        chosen = Path(dialog.selectedFiles()[0]) if dialog.exec() else None
        dialog.deleteLater()
        return chosen
