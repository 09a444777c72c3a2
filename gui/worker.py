"""The one thread on which the solver runs."""

import gc
import itertools
from collections.abc import Callable
from dataclasses import dataclass, field
from enum import IntEnum
from threading import Condition, Event
from typing import Any

from PySide6.QtCore import QObject, QThread, QTimer, Signal

from solver.control import Cancelled, Control


class Rank(IntEnum):
    """How urgent a job is. One that is pushed aside by a more urgent one starts again later."""

    RUN = 0
    VIEW = 1
    ESTIMATE = 2
    IDLE = 3


@dataclass(eq=False)
class Job:
    """`work` runs on the solver's thread; the other three on the window's, and never once the job is withdrawn."""

    rank: Rank
    work: Callable[[Control], Any]
    done: Callable[[Any], None]
    failed: Callable[[Exception], None]
    progress: Callable[[float, str], None] | None = None
    withdrawn: bool = field(default=False, init=False)


class Worker(QThread):
    """Does jobs one at a time, the most urgent first.

    While it lives, garbage is collected on the window's thread only: a widget freed on another would crash Qt.
    """

    _answer = Signal(object, object, tuple)

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._waiting: list[Job] = []
        self._active: Job | None = None
        self._cancel = Event()
        self._closing = False
        self._guard = Condition()
        self._answer.connect(self._deliver)
        self._ticks = itertools.count(1)
        self._collector = QTimer(self, interval=500)
        self._collector.timeout.connect(self._collect)
        self.setStackSize(16 * 2**20)  # the compiler recurses deeply

    def submit(self, job: Job) -> Job:
        """Queue the job."""
        with self._guard:
            if self._closing:
                return job
            self._waiting.append(job)
            if self._active is not None and job.rank < self._active.rank:
                self._cancel.set()
            self._guard.notify()
        if not self.isRunning():
            gc.disable()
            self._collector.start()
            self.start()
        return job

    def withdraw(self, *jobs: Job | None) -> None:
        """Stop these jobs, or keep them from starting."""
        with self._guard:
            for job in filter(None, jobs):
                job.withdrawn = True
                if job is self._active:
                    self._cancel.set()
            self._waiting = [job for job in self._waiting if not job.withdrawn]

    def close(self) -> None:
        """Drop all jobs and wait for the thread to end."""
        with self._guard:
            self._closing = True
            self.withdraw(self._active, *self._waiting)
            self._guard.notify()
        self.wait()
        self._collector.stop()
        gc.enable()

    def run(self) -> None:
        while job := self._next():
            self._do(job)

    def _next(self) -> Job | None:
        with self._guard:
            self._active = None
            self._guard.wait_for(lambda: self._waiting or self._closing)
            if self._closing:
                return None
            self._active, self._cancel = min(self._waiting, key=lambda job: job.rank), Event()
            self._waiting.remove(self._active)
            return self._active

    def _do(self, job: Job) -> None:
        control = Control(lambda *state: self._answer.emit(job, job.progress, state), self._cancel)
        try:
            self._answer.emit(job, job.done, (job.work(control),))
        except Cancelled:
            with self._guard:
                if not job.withdrawn:
                    self._waiting.insert(0, job)
        except Exception as error:
            self._answer.emit(job, job.failed, (error,))

    def _deliver(self, job: Job, receiver: Callable[..., None] | None, arguments: tuple) -> None:
        if receiver is not None and not job.withdrawn and not self._closing:
            receiver(*arguments)

    def _collect(self) -> None:
        """Collect young garbage often, and all of it, which stalls the window, once in five minutes."""
        tick = next(self._ticks)
        gc.collect(2 if tick % 600 == 0 else 1 if tick % 10 == 0 else 0)
