"""The tab on which the options are compared."""

from dataclasses import replace

from PySide6.QtWidgets import QWidget

from gui.document import Document
from gui.editors.analysis_rows import shared_sections
from gui.editors.form import Form
from gui.editors.rows import Row, Section, percent, text
from gui.editors.special_rows import COMPARED
from gui.editors.view import View
from gui.results import ResultView
from gui.widgets.basics import box, button, column, label, row, scrolled
from gui.widgets.fields import ChoiceField, NumberField
from projects.edits import fresh_name, put
from projects.model.analysis import Comparison, Study
from projects.model.project import Project

PANEL_WIDTH = 330


def _money(key: str, words: str, empty: str, help: str) -> Row:
    return Row(
        key,
        words,
        lambda: NumberField(placeholder=empty),
        help,
        prepare=lambda field, entry: field.set_unit(entry.get("currency")),
    )


_COSTS = [
    Section(
        "Costs",
        [
            _money(
                "failure", "Of a failure", "not counted", "Times its probability, it is added to the cost of the works."
            ),
            _money("works", "As it stands", "", "What it costs to leave the structure as it is."),
            percent("interest", "Interest", help="The yearly rate at which a later failure is discounted."),
            text("currency", "Currency"),
        ],
    )
]


def panel(*parts: QWidget) -> QWidget:
    """Return the side panel that holds a tab's settings."""
    side = box(row(scrolled(box(column(*parts, None, spacing=14, margin=14)))), "side")
    side.setFixedWidth(PANEL_WIDTH)
    return side


def result_sheet(*parts: QWidget) -> QWidget:
    """Return the card on which a result scrolls."""
    return scrolled(box(column(box(column(*parts, None, spacing=14, margin=18), "card"), margin=12)))


def _comparisons(project: Project) -> list[str]:
    return [name for name, own in project.analyses.items() if isinstance(own, Comparison)]


class ComparisonPage(View):
    """The costs and the comparison's settings beside its result."""

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.current: str | None = None
        time, method, _, damage = shared_sections()
        self.costs = Form(document, _COSTS, [("costs",)], narrow=True)
        self.form = Form(
            document, [Section("Compare with", [replace(COMPARED, wide=True)]), time, method, damage], narrow=True
        )
        self.which = ChoiceField()
        self.which.control.setAccessibleName("Comparison shown")
        self.which.edited.connect(self._choose)
        self.result = ResultView(document)
        self.compare_button = button("Compare the options", self._start, "play", primary=True)
        words = "One table and one plot set the structure as it stands beside each variant: Eurocode check, β and cost."
        self._empty = box(
            column(label("Comparison", "title"), label(words, "muted", True), row(self.compare_button, None))
        )
        self.setLayout(row(panel(self.which, self.costs, self.form), result_sheet(self._empty, self.result), spacing=0))

    def refresh(self) -> None:
        names = _comparisons(self.document.project)
        self.current = self.current if self.current in names else next(iter(names), None)
        self.which.set_choices({name: name for name in names})
        self.which.set_value(self.current)
        self.which.setVisible(len(names) > 1)
        self.form.bind([("analyses", self.current)] if self.current else [])
        self._empty.setVisible(not names)
        self.result.setVisible(bool(names))
        if names:
            self.result.show_analysis(self.current)

    def _choose(self, name: str) -> None:
        self.current = name
        self.invalidate()

    def _start(self) -> None:
        """Variants that only serve a question, and have no cost, are left out."""
        project = self.document.project
        asked = {own.variant for own in project.analyses.values() if isinstance(own, Study)}
        options = [name for name, patch in project.variants.items() if name not in asked or "costs" in patch]
        analysis = {"type": "comparison", "variants": options if len(options) < len(project.variants) else None}
        name = fresh_name("Options", project.analyses)
        self.document.replace(put(project, {("analyses", name): analysis}), "Add analysis")
        self.document.run_requested.emit([name])
