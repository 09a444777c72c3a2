"""Slow work that is no analysis, such as reading a file, done off the window's thread."""

from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from typing import Any

from PySide6.QtCore import QObject, QTimer, Signal

from projects.errors import InputError

_THREAD = ThreadPoolExecutor(1, "errand")


class Errand(QObject):
    """Sends what the latest work returned, or the InputError that it raised. The work must touch no widget."""

    done = Signal(object)
    refused = Signal(object)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._future: Future[Any] | None = None
        self._timer = QTimer(self, interval=10)
        self._timer.timeout.connect(self._look)

    def start(self, work: Callable[[], Any]) -> None:
        """Do this work. Nothing more is heard of earlier work."""
        if self._future is not None:
            self._future.cancel()
        self._future = _THREAD.submit(work)
        self._timer.start()

    def _look(self) -> None:
        if self._future is None or not self._future.done():
            return
        self._timer.stop()
        future, self._future = self._future, None
        try:
            self.done.emit(future.result())
        except InputError as error:
            self.refused.emit(error)
