"""New, Open, Save and Recover, with the questions before any work is dropped or overwritten."""

from collections.abc import Callable, Mapping
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QWidget

from gui import messages, preferences
from gui.autosave import Autosave, Orphan, orphans
from gui.document import Document
from gui.notices import Notices
from gui.watch import Watch
from gui.widgets.choosers import ask_path
from projects.errors import InputError, quoted
from projects.model.project import Project
from projects.results import Result
from projects.storage import EXAMPLES, SUFFIX, backup_of, open_project, save_with_backup

_PROJECTS = {SUFFIX[1:]: "Kingpost projects"}
_BACKUPS = {f"{SUFFIX[1:]}.bak": "Backups"}
_MOST_OFFERED = 3


def examples() -> dict[str, Path]:
    """Return the shipped examples by a name made from their file's."""
    return {path.stem.replace("-", " ").capitalize(): path for path in sorted(EXAMPLES.glob(f"*{SUFFIX}"))}


class Files:
    """Each method returns whether it was carried out. `say` takes a line for the status bar."""

    def __init__(self, parent: QWidget, document: Document, say: Callable[[str], None]) -> None:
        self._parent, self._document, self._say = parent, document, say
        self.notices = Notices()
        self.watch = Watch(parent)
        self.autosave = Autosave(document, self.watch, parent)
        self._orphans: list[Orphan] = []
        self.watch.changed.connect(self._tell_changed)
        self.autosave.failed.connect(self._tell_unprotected)

    @property
    def name(self) -> str:
        """What the open project is called."""
        path, title = self._document.path, " ".join(self._document.project.title.split())
        return path.name if path else title[:80] or "Untitled"

    def new(self, project: Project) -> bool:
        """Start on a project that has no file yet."""
        if not self.may_drop():
            return False
        self._begin(project, {}, None)
        return True

    def open(self, path: str | Path | None = None) -> bool:
        """Open this file, or one that the user picks. An example or a backup opens as a copy without a file."""
        if (
            not self.may_drop()
            or (path := path or ask_path(self._parent, "Open a project", _PROJECTS | _BACKUPS)) is None
        ):
            return False
        return self._load(Path(path).absolute())

    def save(self) -> bool:
        """Save to the project's file, or ask for one."""
        if self._document.path is not None and self.watch.check() == "changed":
            answer = messages.ask_to_overwrite(self._parent, self.name)
            if answer != messages.Button.Save:
                return answer == messages.Button.No and self.save_as()
        return self.save_as(self._document.path)

    def save_as(self, path: Path | None = None) -> bool:
        """Save to this file, or to one that the user picks."""
        document = self._document
        if (path := path or self._ask_where_to_save()) is None:
            return False
        try:
            save_with_backup(path, document.project, document.results)
        except OSError as error:
            words = f"{error.strerror or error}. Nothing is lost: try another place."
            messages.tell(self._parent, f"{path.name} could not be saved.", words)
            return False
        self.watch.follow(path)
        self.notices.withdraw("disk")
        document.mark_saved(path)
        preferences.remember_file(str(path))
        self._say(f"Saved as {path}.")
        return True

    def offer_recovery(self) -> None:
        """Offer the unsaved work of windows that did not close in order."""
        self._orphans = orphans(_MOST_OFFERED)
        for orphan in self._orphans:
            words = (
                f"Kingpost ended before {orphan.name} was saved. There is a copy from {orphan.time:%d %B %Y, %H:%M}."
            )
            choices = {"Recover": partial(self._recover, orphan), "Discard": partial(self._discard, orphan)}
            self.notices.post(str(orphan.copy), words, choices)

    def close(self) -> None:
        """End in order. Copies that were offered and not answered are offered again next time."""
        self.autosave.close()
        self.watch.follow(None)
        for orphan in self._orphans:
            orphan.release()

    def may_drop(self) -> bool:
        """Return whether the open project may go: it is saved, or the user gives it up."""
        if not self._document.modified:
            return True
        answer = messages.ask_to_save(self._parent, self.name)
        return self.save() if answer == messages.Button.Save else answer == messages.Button.Discard

    def _begin(self, project: Project, results: Mapping[str, Result], path: Path | None, digest: str = "") -> None:
        self.notices.withdraw("disk", "results")
        self.watch.follow(path, digest)
        self._document.open(project, results, path)

    def _load(self, file: Path, orphan: Orphan | None = None) -> bool:
        """Open a file. That of an orphan stands for the file from which its window had started."""
        unread: list[str] = []
        try:
            project, results = open_project(file, unread.append)
        except InputError as error:
            hint = f"\n\nThe save before it is kept as {backup_of(file).name}." * backup_of(file).is_file()
            messages.tell(self._parent, f"{file.name} cannot be opened.", f"{error}{hint}")
            return False
        if orphan is not None:
            self._begin(project, results, orphan.origin, orphan.digest)
        elif file.parent.resolve() == EXAMPLES.resolve() or file.suffix == ".bak":
            self._begin(project, results, None)
        else:
            self._begin(project, results, file)
            preferences.remember_file(str(file))
        if unread:
            names = ", ".join(map(quoted, unread[:5])) + " and more" * (len(unread) > 5)
            self.notices.post("results", f"Saved results could not be read: {names}. Run gives them again.")
        return True

    def _recover(self, orphan: Orphan) -> None:
        if self.may_drop() and self._load(orphan.copy, orphan):
            self._document.mark_unsaved()
            self.watch.check()
            self.notices.withdraw(str(orphan.copy))
            if self.autosave.write_now():
                orphan.discard()

    def _discard(self, orphan: Orphan) -> None:
        self.notices.withdraw(str(orphan.copy))
        orphan.discard()

    def _tell_changed(self, state: str) -> None:
        if state == "same":
            self.notices.withdraw("disk")
        elif state == "gone":
            self._document.mark_unsaved()
            self.notices.post("disk", f"{self.name} is no longer on disk.", {"Save again": self.save})
        else:
            choices = {"Open that version": self._reload, "Keep mine": self._keep_mine}
            self.notices.post("disk", f"{self.name} was changed by another window or program.", choices)

    def _reload(self) -> None:
        path = self._document.path
        if path is not None and self.may_drop():
            self._load(path)

    def _keep_mine(self) -> None:
        self.notices.withdraw("disk")
        self._document.mark_unsaved()

    def _tell_unprotected(self, cause: str) -> None:
        self.notices.post("autosave", f"Unsaved work cannot be kept for recovery ({cause}). Save often.")

    def _ask_where_to_save(self) -> Path | None:
        return ask_path(self._parent, "Save the project", _PROJECTS, self.name.removesuffix(SUFFIX))
