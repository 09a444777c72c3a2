"""Tells when the open project's file is changed from outside."""

import hashlib
from pathlib import Path
from typing import Literal

from PySide6.QtCore import QFileSystemWatcher, QObject, QTimer, Signal

State = Literal["same", "changed", "gone"]
SETTLE_MS = 200
"""Editors and synchronising programs take a file away for a moment when they write it."""


class Watch(QObject):
    """`digest` stands for what the file held when it was last opened or saved here."""

    changed = Signal(str)
    """The file is in another State, or has changed once more."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._path: Path | None = None
        self.digest = self._seen = ""
        self._watcher = QFileSystemWatcher(self)
        self._settle = QTimer(self, singleShot=True, interval=SETTLE_MS)
        self._settle.timeout.connect(self.check)
        self._watcher.fileChanged.connect(lambda: self._settle.start())

    def follow(self, path: Path | None, digest: str = "") -> None:
        """Watch another file, or none. It is expected to hold what it holds now, unless a digest says otherwise."""
        if watched := self._watcher.files():
            self._watcher.removePaths(watched)
        self._path = path
        self.digest = self._seen = digest or self._look()

    def check(self) -> State:
        """Look at the file now."""
        found = self._look()
        state: State = "same" if found == self.digest else "changed" if found else "gone"
        if found != self._seen:
            self._seen = found
            self.changed.emit(state)
        return state

    def _look(self) -> str:
        """Return the file's digest, or nothing. A file that was replaced must be given to the watcher anew."""
        if self._path is None:
            return ""
        try:
            with self._path.open("rb") as file:
                digest = hashlib.file_digest(file, "sha256").hexdigest()
        except OSError:
            return ""
        if not self._watcher.files():
            self._watcher.addPath(str(self._path))
        return digest
