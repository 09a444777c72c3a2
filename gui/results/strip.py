"""The strip above the window: the verdict on the project as it stands."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QMouseEvent
from PySide6.QtWidgets import QFrame, QLabel, QSizePolicy

from gui import theme
from gui.document import Document
from gui.results.content import MARKS, Tone, tone_colours
from gui.results.standing import Standing, standing
from gui.widgets.basics import label, row, tip
from projects.results import Result

_ORDER = {"current": 0, "failed": 1, "stale": 2, "missing": 3}
_CHIPS = ("reliability", "service_life", "code_check")


class VerdictStrip(QFrame):
    """One chip for each kind of analysis that judges, showing its worst result. Variants are left out.

    After an edit a chip keeps its last value, marked as out of date. `clicked` sends the name
    of the analysis behind a chip.
    """

    clicked = Signal(str)

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.setProperty("role", "bar")
        self.setFixedHeight(42)
        self._chips = {kind: label() for kind in _CHIPS}
        self._last: dict[str, Result] = {}
        self._names: dict[QLabel, str] = {}
        self._note = label(role="muted")
        self._note.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        layout = row(*self._chips.values(), self._note, spacing=10)
        layout.setContentsMargins(12, 7, 12, 7)
        layout.setStretchFactor(self._note, 1)
        self.setLayout(layout)
        for signal in (document.changed, document.results_changed, theme.changed):
            signal.connect(self._refresh)
        document.opened.connect(self._forget)
        self._refresh()

    def text(self) -> str:
        """Return all that the strip says."""
        return "   ".join(each.text() for each in (*self._chips.values(), self._note) if each.text())

    def mousePressEvent(self, event: QMouseEvent) -> None:
        for chip, name in self._names.items():
            if chip.geometry().contains(event.position().toPoint()):
                self.clicked.emit(name)
                return

    def _forget(self) -> None:
        self._last = {}
        self._refresh()

    def _refresh(self) -> None:
        document, project = self._document, self._document.project
        entries = []
        for name, analysis in project.analyses.items():
            if analysis.variant is None and analysis.type in self._chips:
                if (latest := document.latest(name)) is not None:
                    self._last[name] = latest
                result = self._last.get(name) or document.results.get(name)
                entries.append(standing(project, name, result, latest is not None))
        self._names, leading = {}, []
        for kind, chip in self._chips.items():
            own = (entry for entry in entries if entry.case.analysis.type == kind and entry.state != "missing")
            entry = min(own, key=lambda entry: (_ORDER[entry.state], entry.rank), default=None)
            chip.setVisible(entry is not None)
            chip.clear()
            if entry is not None:
                leading.append(entry)
                self._fill(chip, entry)
        notes = []
        if governing := [entry for entry in leading if entry.summary.governs]:
            notes.append(f"Governs: {min(governing, key=lambda entry: entry.rank[0]).summary.governs}")
        names = {entry.case.name for entry in leading}
        if others := [
            entry.case.name for entry in entries if entry.state != "current" and entry.case.name not in names
        ]:
            notes.append(f"No current result: {', '.join(others)}" if leading else "No results yet: press Run")
        self._note.setText("   ·   ".join(notes) if entries else "No analysis judges the structure yet")

    def _fill(self, chip: QLabel, entry: Standing) -> None:
        name, summary = entry.case.name, entry.summary
        tone: Tone = summary.tone
        words = [entry.headline if entry.state != "failed" else f"{entry.kind.title}: no result"]
        explanation = f"{name}: {summary.sentence}"
        estimate = entry.state == "current" and not self._document.is_current(name)
        if entry.state == "stale" or (entry.state == "current" and tone == "warning" and not summary.until):
            words.append(summary.verdict.lower())
        if entry.scope:
            words.append("in part")
        if estimate:
            words.append("estimate")
            explanation += "\nThis is a quick estimate. Press Run for the full result."
        ink, paper = tone_colours(tone, theme.colours())
        look = f"border: 1px dashed {ink}" if estimate else f"background: {paper}; border: 1px solid {paper}"
        chip.setStyleSheet(f"QLabel {{ color: {ink}; {look}; border-radius: 6px; padding: 0 8px; font-weight: 600 }}")
        chip.setText(f"{MARKS[tone]}  {' · '.join(words)}")
        chip.setToolTip(tip(explanation))
        chip.setCursor(Qt.CursorShape.PointingHandCursor)
        self._names[chip] = name
