"""Long work on the window's thread, in slices between which the window stays alive."""

import time
from collections.abc import Callable, Generator, Iterator
from concurrent.futures import ThreadPoolExecutor, wait
from importlib import import_module
from typing import TypeVar

from PySide6.QtCore import QObject, QTimer

SLICE = 0.03  # s
T = TypeVar("T")
_helper = ThreadPoolExecutor(1, "content")
_loaded: set[str] = set()


def in_background(work: Callable[[], T]) -> Generator[None, None, T]:
    """Do work that touches no widget on another thread: steps that wait for it, and then give its outcome."""
    future = _helper.submit(work)
    try:
        while not wait([future], 0.005).done:
            yield
    finally:
        future.cancel()
    return future.result()


def loading(module: str) -> Iterator[None]:
    """Steps that import a module which takes several tenths of a second to load."""
    if module not in _loaded:
        yield from in_background(lambda: import_module(module))
        _loaded.add(module)


class Stepper(QObject):
    """Advances one iterator at a time: a first slice at once, and the others whenever the window is idle."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._steps: Iterator[object] | None = None
        self._timer = QTimer(self, singleShot=True, interval=1)
        self._timer.timeout.connect(self._advance)

    @property
    def busy(self) -> bool:
        """Whether steps are left."""
        return self._steps is not None

    def start(self, steps: Iterator[object]) -> None:
        """Give up the work under way, and begin this."""
        self._steps = steps
        self._advance()

    def finish(self) -> None:
        """Do all steps that are left, at once."""
        while self.busy:
            self._advance()

    def _advance(self) -> None:
        steps, until, paused = self._steps, time.perf_counter() + SLICE, False
        try:
            paused = any(self._steps is not steps or time.perf_counter() > until for _ in steps or ())
        finally:
            if paused:
                self._timer.start()
            elif self._steps is steps:
                self._steps = None
