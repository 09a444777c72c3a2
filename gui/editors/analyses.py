"""The Analyses step: what Run computes. A new type needs its line in TYPES and rows for its own keys."""

from functools import partial
from typing import Any, NamedTuple

from gui.document import Document
from gui.editors import special_rows, study_rows
from gui.editors.analysis_rows import VARIANT, of_type, shared_sections, subject
from gui.editors.entries import EntriesPage
from gui.editors.factors import factors
from gui.editors.form import explain
from gui.editors.rows import Entry, Section, flag
from gui.editors.years import year_words
from projects.errors import InputError
from projects.model.project import Project
from projects.verdict import years


class AnalysisType(NamedTuple):
    """A type's name in words, and the structures for which the Add menu offers it."""

    words: str
    structures: tuple[str, ...]


_FRAME, _TIMBER, _ALL = ("frame",), ("frame", "roof"), ("frame", "roof", "formula")
TYPES = {
    "reliability": AnalysisType("Reliability", _ALL),
    "code_check": AnalysisType("Eurocode check", _TIMBER),
    "statics": AnalysisType("Forces", _FRAME),
    "service_life": AnalysisType("Service life", _FRAME),
    "robustness": AnalysisType("Robustness", ("roof",)),
    "redundancy": AnalysisType("Redundancy", _FRAME),
    "comparison": AnalysisType("Comparison of options", _ALL),
    "sweep": AnalysisType("Sweep of a number", _ALL),
    "solve": AnalysisType("Solve for a number", _ALL),
    "k_mod": AnalysisType("Calibration of k_mod", _TIMBER),
    "design_situation": AnalysisType("Design situation", _ALL),
}

_STATICS = [
    flag(
        "once",
        "Every action counts once, at its mean value",
        when=of_type("statics"),
        read=lambda entry: entry.get("factors") is None,
        write=lambda entry, once: {"factors": None if once else dict.fromkeys(subject(entry).actions, 1.0)},
    ),
    factors("counts once", when=lambda entry: entry.get("factors") is not None),
]
(_TIME, *_SETTINGS), (_STUDY_TIME, *_STUDY_SETTINGS) = shared_sections(), shared_sections("of.")
SECTIONS = [
    Section("", [VARIANT, *study_rows.SECTION.rows, *_STUDY_TIME.rows, *_TIME.rows, *_STATICS, special_rows.COMPARED]),
    *special_rows.SECTIONS,
    *_SETTINGS,
    *_STUDY_SETTINGS,
]


def new_analysis(project: Project, kind: str) -> dict[str, Any]:
    """Return an analysis of this type that suits the project. Raises InputError."""
    if kind in ("sweep", "solve"):
        return study_rows.new_study(project, kind)
    if kind in ("reliability", "service_life", "code_check"):
        return study_rows.measured(project, kind)
    if kind == "k_mod":
        variable = [name for name, action in project.actions.items() if action.kind != "permanent"]
        if not variable:
            raise InputError((), "add a variable action under Loads first, best a snow site with its packs")
        return {"type": kind, "action": max(variable, key=lambda name: project.actions[name].events is not None)}
    return {"type": kind}


def summary(entry: Entry) -> str:
    """Return an analysis's line in a list."""
    period, last = entry.get("period"), entry.get("years")
    time = years(period) if period else last and f"to {year_words(entry.project, last)}"
    return " · ".join(filter(None, (TYPES[entry.get("type")].words, time, entry.get("variant"))))


class AnalysesPage(EntriesPage):
    """The project's analyses."""

    def __init__(self, document: Document) -> None:
        adders = {spec.words: partial(self._add, kind) for kind, spec in TYPES.items()}
        words = (
            "Run computes those of this list that have no current result. The settings of the code are under Project."
        )
        super().__init__(document, "analysis", "Analyses", words, SECTIONS, summary, adders)

    def refresh(self) -> None:
        super().refresh()
        structure = self.document.project.structure
        kind = structure.type if structure else "frame"
        self.entries.offer([spec.words for spec in TYPES.values() if kind in spec.structures])

    def _add(self, kind: str) -> None:
        try:
            self.add(TYPES[kind].words, new_analysis(self.document.project, kind))
        except InputError as error:
            self.entries.refuse(explain(error))
