"""What the window asks of the solver: full runs, and after each edit the problems and a quick estimate.

The solver is imported on its own thread, inside the jobs, so that the window opens at once.
"""

import time
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from PySide6.QtCore import QObject, QTimer, Signal

from gui.document import Document
from gui.worker import Job, Rank, Worker
from projects.errors import Problem
from projects.model.analysis import Analysis, CodeCheck, Reliability
from projects.model.project import Project
from projects.results import Result
from solver.analyses import load_kernels, preview, run
from solver.control import Control

SETTLE_MS = 20
"""The pause after an edit before its estimate starts."""
MOST_ESTIMATES = 4


class Pace:
    """Tells the time left from the progress within the current stage; other stages go at other speeds."""

    def __init__(self) -> None:
        self._stage, self._since, self._share = "", 0.0, 0.0

    def seconds_left(self, now: float, share: float, words: str) -> float | None:
        """Take a report. Return None until the stage, known by its words without figures, has run for a second."""
        stage = "".join(filter(str.isalpha, words))
        if stage != self._stage or share < self._share:
            self._stage, self._since, self._share = stage, now, share
        if now - self._since < 1 or share == self._share:
            return None
        return (now - self._since) * (1 - share) / (share - self._share)


class Runner(QObject):
    """Serves the document's `run_requested`, and keeps its problems and estimates up to date."""

    running_changed = Signal(bool)
    progressed = Signal(float, str, object)
    """The share of the whole run that is done, what is going on, and the seconds left if they can be told."""
    preparing_changed = Signal(bool)
    """Whether kernels are being loaded or compiled."""
    said = Signal(str)
    crashed = Signal(object)

    def __init__(self, document: Document, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._document, self._worker = document, Worker(self)
        self._warm: set[tuple[object, ...]] = set()
        self._run: dict[str, Job] = {}
        self._total, self._without_result, self._started = 0, 0, 0.0
        self._pace = Pace()
        self._background: list[Job] = []
        self._settle = QTimer(self, singleShot=True, interval=SETTLE_MS)
        self._settle.timeout.connect(self._look_over)
        document.changed.connect(self._edited)
        document.opened.connect(self.stop)
        document.run_requested.connect(self.start)
        self._settle.start()

    @property
    def running(self) -> bool:
        """Whether a full run is under way."""
        return bool(self._run)

    def start(self, names: Sequence[str]) -> None:
        """Run these analyses on the project as it now stands. They join a run that is under way."""
        project = self._document.project
        if not self._run:
            self._total, self._without_result, self._started = 0, 0, time.monotonic()
        for name in (name for name in names if name in project.analyses):
            self._total += name not in self._run
            self._worker.withdraw(self._run.get(name))
            work = partial(self._analyse, project, name)
            job = Job(Rank.RUN, work, partial(self._keep, name), partial(self._fail, name), partial(self._tell, name))
            self._run[name] = self._worker.submit(job)
        if self._run:
            self.running_changed.emit(True)
            self.progressed.emit((self._total - len(self._run)) / self._total, "Starting", None)
        else:
            self._document.run_finished.emit()

    def stop(self) -> None:
        """End the run. Analyses that have finished keep their results."""
        if self._run:
            self._worker.withdraw(*self._run.values())
            self._run = {}
            self._finish("Stopped.")

    def view(self, make: Callable[[], tuple[Project, Analysis]], done: Callable[[Result], None]) -> Job:
        """Run a passing analysis for a view; `make` gives it, on the solver's thread. Nothing is kept."""

        def work(control: Control) -> Result:
            project, analysis = make()
            return self._analyse(project.model_copy(update={"analyses": {"view": analysis}}), "view", control)

        return self._worker.submit(Job(Rank.VIEW, work, done, self.crashed.emit))

    def withdraw(self, job: Job | None) -> None:
        """Give up a job that `view` returned."""
        self._worker.withdraw(job)

    def close(self) -> None:
        """Stop everything and wait for the solver's thread."""
        self._settle.stop()
        self.stop()
        self._worker.close()

    def _keep(self, name: str, result: Result) -> None:
        self._without_result += result.error is not None
        self._document.set_result(name, result)
        self._step(name)

    def _fail(self, name: str, error: Exception) -> None:
        self._without_result += 1
        self._step(name)
        self.crashed.emit(error)

    def _step(self, name: str) -> None:
        self._run.pop(name, None)
        if not self._run:
            missing = f" {self._without_result} of {self._total} gave no result." if self._without_result else ""
            self._finish(f"Finished in {time.monotonic() - self._started:.1f} s.{missing}")

    def _finish(self, words: str) -> None:
        self._pace = Pace()
        self.running_changed.emit(False)
        self.said.emit(words)
        self._document.run_finished.emit()

    def _tell(self, name: str, share: float, words: str) -> None:
        """Pass on progress, with the time that this analysis still needs."""
        left = self._pace.seconds_left(time.monotonic(), share, f"{name}: {words}")
        finished = self._total - len(self._run)
        count = f" ({finished + 1} of {self._total})" if self._total > 1 else ""
        self.progressed.emit((finished + share) / self._total, f"{name}{count}: {words}", left)

    def _edited(self) -> None:
        self._worker.withdraw(*self._background)
        self._settle.start()

    def _look_over(self) -> None:
        document, project = self._document, self._document.project
        self._worker.withdraw(*self._background)
        self._background = []

        def submit(rank: Rank, work: Callable[[Control], Any], done: Callable[[Any], None]) -> None:
            self._background.append(self._worker.submit(Job(rank, work, done, self._fail_quietly)))

        submit(Rank.VIEW, partial(self._find_problems, project), document.set_problems)
        judging = {name: own for name, own in project.analyses.items() if isinstance(own, CodeCheck | Reliability)}
        wanted = [name for name in judging if not document.latest(name)]
        wanted.sort(
            key=lambda name: (judging[name].variant is not None, _has_damage(judging[name]), judging[name].type)
        )
        for name in wanted[:MOST_ESTIMATES]:
            submit(Rank.ESTIMATE, partial(self._estimate, project, name), partial(self._keep_estimate, name))
        for name in {analysis.type: name for name, analysis in project.analyses.items()}.values():
            submit(Rank.IDLE, partial(self._prepare, project, name), lambda _: None)

    def _keep_estimate(self, name: str, result: Result | None) -> None:
        if result is not None and result.error is None:
            self._document.set_estimate(name, result)

    def _fail_quietly(self, error: Exception) -> None:
        self.said.emit(f"The quick estimate failed: {error}")

    # What follows runs on the solver's thread.

    def _prepare(self, project: Project, name: str, control: Control) -> None:
        """Load the kernels that the named analysis needs, and say so meanwhile."""
        analysis = project.analyses[name]
        key = analysis.type, project.structure.type if project.structure else None, _has_damage(analysis)
        if key not in self._warm:
            self.preparing_changed.emit(True)
            try:
                load_kernels(project.variant(analysis.variant), analysis, control)
                self._warm.add(key)
            finally:
                self.preparing_changed.emit(False)

    def _analyse(self, project: Project, name: str, control: Control) -> Result:
        self._prepare(project, name, control)
        return run(project, name, control.progress, control.cancel)

    def _estimate(self, project: Project, name: str, control: Control) -> Result | None:
        self._prepare(project, name, control)
        return preview(project, name, control.cancel)

    def _find_problems(self, project: Project, control: Control) -> list[Problem]:
        from solver.structures.problems import problems

        return problems(project)


def _has_damage(analysis: Analysis) -> bool:
    return getattr(analysis, "damage", None) is not None
