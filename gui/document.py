"""The open project with its results, its undo stack and the selection. Every view follows its signals."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from gui.present import kept_up
from projects.errors import Problem
from projects.model.frame import Frame
from projects.model.project import Project
from projects.results import Result


class Selection(NamedTuple):
    """Names of nodes and members, and indices of loads."""

    nodes: tuple[str, ...] = ()
    members: tuple[str, ...] = ()
    loads: tuple[int, ...] = ()


class Document(QObject):
    """The state that the views share.

    `results` come from full runs, are saved, and may be stale: ask `is_current`. `estimates` are quick results of the
    project as it stands, and vanish with the edit that outdates them. `results_changed` announces both.
    """

    changed = Signal()
    results_changed = Signal()
    selection_changed = Signal()
    opened = Signal()
    """Another project took the place of the last one. The three signals above have been sent."""
    saved_changed = Signal()
    """The project was saved, or found to be in no file."""
    run_requested = Signal(list)
    """Emit with the names of analyses to have the window run them. `run_finished` always follows."""
    run_finished = Signal()
    problems_changed = Signal()
    reveal_requested = Signal(object)
    """Emit with a place in the project to have the window show where it is edited."""

    def __init__(
        self, project: Project, results: Mapping[str, Result] | None = None, parent: QObject | None = None
    ) -> None:
        super().__init__(parent)
        self.project = project
        self.results: Mapping[str, Result] = dict(results or {})
        self.estimates: Mapping[str, Result] = {}
        self.path: Path | None = None
        self.problems: Sequence[Problem] = ()
        self.selection = Selection()
        self.undo_stack = QUndoStack(self)
        self._unsaved = False
        self._data: dict[str, Any] | None = None
        self._fingerprints: dict[str, str] = {}

    @property
    def data(self) -> Mapping[str, Any]:
        """The project as plain data, to be read only."""
        if self._data is None:
            self._data = self.project.to_data()
        return self._data

    @property
    def frame(self) -> Frame:
        """The project's frame; an empty one if its structure is of another type."""
        structure = self.project.structure
        return structure if isinstance(structure, Frame) else Frame()

    @property
    def modified(self) -> bool:
        """Whether there are edits or results that the file does not hold."""
        return self._unsaved or not self.undo_stack.isClean()

    def open(self, project: Project, results: Mapping[str, Result] | None = None, path: Path | None = None) -> None:
        """Start afresh with another project."""
        self.results, self.estimates, self.selection = dict(results or {}), {}, Selection()
        self.set_problems(())
        self.undo_stack.clear()
        self.mark_saved(path)
        self._set_project(project)
        self.results_changed.emit()
        self.selection_changed.emit()
        self.opened.emit()

    def mark_saved(self, path: Path | None) -> None:
        """Note that `path` holds the project and its results as they stand."""
        self.path, self._unsaved = path, False
        self.undo_stack.setClean()
        self.saved_changed.emit()

    def mark_unsaved(self) -> None:
        """Note that no file holds the project as it stands, although nothing can be undone."""
        self._unsaved = True
        self.saved_changed.emit()

    def edit(self, patch: Mapping[str, Any], text: str) -> None:
        """Apply a merge patch as one undo step named `text`. Raises InputError, and then changes nothing."""
        self.replace(self.project.patched(patch), text)

    def replace(self, project: Project, text: str) -> None:
        """Swap the project for another as one undo step named `text`. Its analyses keep up with its present."""
        if project != self.project:
            self.undo_stack.push(_Edit(self, kept_up(self.project, project), text))

    def set_result(self, name: str, result: Result) -> None:
        """Keep the result of a full run."""
        self.results = {**self.results, name: result}
        self._unsaved = True
        self.results_changed.emit()

    def set_estimate(self, name: str, result: Result) -> None:
        """Keep a quick estimate, unless the project has moved on."""
        if self._fits(name, result):
            self.estimates = {**self.estimates, name: result}
            self.results_changed.emit()

    def set_problems(self, problems: Sequence[Problem]) -> None:
        """Keep what stands between the project and a result."""
        self.problems = problems
        self.problems_changed.emit()

    def is_current(self, name: str) -> bool:
        """Tell whether `results` holds the result of this analysis as the project now stands."""
        return name in self.results and self._fits(name, self.results[name])

    def latest(self, name: str) -> Result | None:
        """Return the current result of the analysis, or else its estimate, if there is one."""
        return self.results[name] if self.is_current(name) else self.estimates.get(name)

    def select(self, selection: Selection) -> None:
        """Select those of the nodes, members and loads that exist."""
        if (selection := self._existing(selection)) != self.selection:
            self.selection = selection
            self.selection_changed.emit()

    def _existing(self, selection: Selection) -> Selection:
        frame, members = self.frame, getattr(self.project.structure, "member_names", ())
        return Selection(
            tuple(name for name in selection.nodes if name in frame.nodes),
            tuple(name for name in selection.members if name in members),
            tuple(index for index in selection.loads if index < len(frame.loads)),
        )

    def _fits(self, name: str, result: Result) -> bool:
        if name not in self.project.analyses:
            return False
        if name not in self._fingerprints:
            self._fingerprints[name] = self.project.fingerprint(name)
        return result.inputs == self._fingerprints[name]

    def _set_project(self, project: Project) -> None:
        self.project, self._data, self._fingerprints = project, None, {}
        self.estimates = {name: result for name, result in self.estimates.items() if self._fits(name, result)}
        before, self.selection = self.selection, self._existing(self.selection)
        self.changed.emit()
        if self.selection != before:
            self.selection_changed.emit()


class _Edit(QUndoCommand):
    """Swap one immutable project for another."""

    def __init__(self, document: Document, after: Project, text: str) -> None:
        super().__init__(text)
        self._document, self._before, self._after = document, document.project, after

    def redo(self) -> None:
        self._document._set_project(self._after)

    def undo(self) -> None:
        self._document._set_project(self._before)
