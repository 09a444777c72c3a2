"""How a running analysis reports progress, is stopped, and gives up."""

import os
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from threading import Event

Progress = Callable[[float, str], None]
"""Receives the share done, from 0 to 1, and a few words on what is going on. Called on the solver's thread."""


class Cancelled(Exception):
    """The user stopped the run."""


class NoResult(Exception):
    """The input is sound, but the analysis cannot give a number that deserves trust. The message says why."""


def all_cores() -> int:
    """Return the number of cores that this process may use."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@dataclass(frozen=True)
class Control:
    """The caller's hold on a run."""

    progress: Progress | None = None
    cancel: Event | None = None
    threads: int = field(default_factory=all_cores)

    def check(self) -> None:
        """Raise Cancelled if the user has asked to stop. Long work calls this about every 40 ms."""
        if self.cancel is not None and self.cancel.is_set():
            raise Cancelled

    def report(self, share: float, words: str) -> None:
        """Tell how far the work is, and stop here if the user has asked to."""
        self.check()
        if self.progress is not None:
            self.progress(min(1.0, max(0.0, share)), words)

    def part(self, start: float, end: float) -> "Control":
        """Return the control for a stage that takes the progress from `start` to `end`."""
        return replace(self, progress=lambda share, words: self.report(start + (end - start) * share, words))
