"""A copy of unsaved work, kept so that a crash loses no more than a few seconds.

Each window has a copy, a note on where the project came from, and a lock, all under a name of its own. A copy whose
lock belongs to no running program is an orphan.
"""

import json
import uuid
from collections.abc import Mapping
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from datetime import datetime
from pathlib import Path

from PySide6.QtCore import QLockFile, QObject, QTimer, Signal

from gui import preferences
from gui.document import Document
from gui.watch import Watch
from projects.model.project import Project
from projects.results import Result
from projects.storage import SUFFIX, save_project, write_whole

DELAY_MS = 2000
"""The longest that an edit waits for its copy."""


def folder() -> Path:
    """Return where the copies are."""
    return preferences.folder() / "recovery"


def _lock(copy: Path) -> QLockFile:
    lock = QLockFile(str(copy.with_suffix(".lock")))
    lock.setStaleLockTime(0)  # it goes stale with its process, never with age
    return lock


def _delete(copy: Path) -> None:
    for file in (copy, copy.with_suffix(".json")):
        with suppress(OSError):
            file.unlink()


class Orphan:
    """The copy of a window that is gone. While this object holds its lock, no other window offers it.

    `origin` is the project's own file, if it had one, and `digest` what that held.
    """

    def __init__(self, copy: Path, lock: QLockFile) -> None:
        self.copy, self._lock = copy, lock
        self.time = datetime.fromtimestamp(copy.stat().st_mtime)
        self.origin: Path | None = None
        self.name, self.digest = "a project", ""
        with suppress(OSError, ValueError, KeyError, TypeError):  # the copy is of use without its note
            note = json.loads(copy.with_suffix(".json").read_bytes())
            self.origin, self.digest = Path(note["origin"]) if note["origin"] else None, str(note["digest"])
            self.name = self.origin.name if self.origin else f"“{note['title'][:80] or 'Untitled'}”"

    def release(self) -> None:
        """Leave the copy for another time."""
        self._lock.unlock()

    def discard(self) -> None:
        """Delete the copy."""
        _delete(self.copy)
        self.release()


def orphans(most: int) -> list[Orphan]:
    """Take hold of the latest copies whose windows are gone."""
    found = []
    for copy in folder().glob(f"*{SUFFIX}"):
        with suppress(OSError):
            if (lock := _lock(copy)).tryLock(0):
                found.append(Orphan(copy, lock))
    found.sort(key=lambda orphan: orphan.time, reverse=True)
    for orphan in found[most:]:
        orphan.release()
    return found[:most]


class Autosave(QObject):
    """Keeps the copy in step with the document, on a thread of its own; there is none while all is saved."""

    failed = Signal(str)
    """The cause why copies cannot be written; sent once, until one has been written again."""

    def __init__(self, document: Document, watch: Watch, parent: QObject) -> None:
        super().__init__(parent)
        self._document, self._watch = document, watch
        self.copy = folder() / f"{uuid.uuid4().hex}{SUFFIX}"
        self._lock = _lock(self.copy)
        self._writer = ThreadPoolExecutor(1)
        self._failing = self._closed = False
        self._timer = QTimer(self, singleShot=True, interval=DELAY_MS)
        self._timer.timeout.connect(self._submit)
        for signal in (document.changed, document.results_changed):
            signal.connect(self._schedule)
        document.saved_changed.connect(self._submit)

    def write_now(self) -> bool:
        """Bring the copy up to date, wait for that, and tell whether it worked."""
        self._submit()
        if not self._closed:
            self._writer.submit(lambda: None).result()
        return not self._failing

    def close(self) -> None:
        """Delete the copy: the work is saved or given up."""
        self._closed = True
        self._writer.shutdown(cancel_futures=True)
        _delete(self.copy)
        self._lock.unlock()

    def _schedule(self) -> None:
        if not self._timer.isActive():
            self._timer.start()

    def _submit(self) -> None:
        document = self._document
        self._timer.stop()
        if self._closed:
            return
        if document.modified:
            note = {"origin": str(document.path or ""), "digest": self._watch.digest, "title": document.project.title}
            self._writer.submit(self._write, document.project, document.results, note)
        else:
            self._writer.submit(_delete, self.copy)

    def _write(self, project: Project, results: Mapping[str, Result], note: Mapping[str, str]) -> None:
        try:
            self.copy.parent.mkdir(parents=True, exist_ok=True)
            if not self._lock.isLocked():
                self._lock.tryLock(0)
            write_whole(self.copy.with_suffix(".json"), json.dumps(note).encode())
            save_project(self.copy, project, results)
        except Exception as error:  # nobody else would hear of it on this thread
            if not self._failing:
                self.failed.emit(getattr(error, "strerror", None) or str(error))
            self._failing = True
        else:
            self._failing = False
