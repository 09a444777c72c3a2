"""The steps of an assessment, in their order. A new one needs a line in STEPS and nothing else.

A page is imported and built when it is first wanted, so that the window opens at once.
"""

from collections.abc import Callable
from typing import NamedTuple

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QListWidget, QListWidgetItem, QStackedWidget, QToolButton, QWidget

from gui import preferences, theme
from gui.document import Document
from gui.runner import Runner
from gui.widgets.basics import ICON, box, column, row
from projects.errors import Place

Maker = Callable[[Document, Runner], QWidget]
SIDE_WIDTH = 148
_TIMBER = ("frame", "roof")


class Step(NamedTuple):
    """`pages` makes the step's page for each type of structure that has this step; None stands for all others.

    `keys` are the parts of the project that it edits. A page may have `reveal(place)` to show one of them.
    """

    title: str
    icon: str
    pages: dict[str | None, Maker]
    keys: tuple[str, ...] = ()


def _project(document: Document, _: Runner) -> QWidget:
    from gui.editors.project_page import ProjectPage

    return ProjectPage(document)


def _frame(document: Document, runner: Runner) -> QWidget:
    from gui.editors.frame_page import FramePage

    return FramePage(document, runner)


def _materials(document: Document, _: Runner) -> QWidget:
    from gui.editors.materials import MaterialsPage

    return MaterialsPage(document)


def _actions(document: Document, _: Runner) -> QWidget:
    from gui.editors.actions import ActionsPage

    return ActionsPage(document)


def _analyses(document: Document, _: Runner) -> QWidget:
    from gui.editors.analyses import AnalysesPage

    return AnalysesPage(document)


def _formula(document: Document, _: Runner) -> QWidget:
    from gui.formula.page import FormulaPage

    return FormulaPage(document)


def _results(document: Document, _: Runner) -> QWidget:
    from gui.results.page import ResultsPage

    return ResultsPage(document)


def _report(document: Document, _: Runner) -> QWidget:
    from gui.report.page import ReportPage

    return ReportPage(document)


def _roof(document: Document, runner: Runner) -> QWidget:
    from gui.roof.page import RoofPage

    return RoofPage(document, runner)


def _condition(document: Document, runner: Runner) -> QWidget:
    from gui.condition.page import ConditionPage

    return ConditionPage(document, runner)


def _options(document: Document, runner: Runner) -> QWidget:
    from gui.options.page import OptionsPage

    return OptionsPage(document, runner)


STEPS = (
    Step(
        "Project",
        "folder-simple",
        {None: _project},
        ("title", "particulars", "dates", "target", "code", "model"),
    ),
    Step("Structure", "truss", {"frame": _frame, "formula": _formula, "roof": _roof}, ("structure",)),
    Step("Materials", "tree-evergreen", dict.fromkeys(_TIMBER, _materials), ("materials",)),
    Step("Loads", "load", dict.fromkeys(_TIMBER, _actions), ("actions",)),
    Step("Condition", "magnifying-glass", dict.fromkeys(_TIMBER, _condition), ("decay", "evidence")),
    Step("Options", "wrench", {None: _options}, ("variants", "costs")),
    Step("Analyses", "calculator", {None: _analyses}, ("analyses",)),
    Step("Results", "gauge", {None: _results}),
    Step("Report", "file-text", {None: _report}),
)
FIRST_STEP = "Structure"


class Steps(QWidget):
    """The list of steps, and the page of the chosen one. No page is built until `go` is called.

    `extra` is a button beneath the list, for the owner to give an action.
    """

    def __init__(self, document: Document, runner: Runner) -> None:
        super().__init__()
        self._document, self._runner = document, runner
        self._pages: dict[Maker, QWidget] = {}
        self.list, self.stack = QListWidget(), QStackedWidget()
        self.list.setProperty("role", "steps")
        self.list.setAccessibleName("Steps")
        self.list.setIconSize(ICON)
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        for step in STEPS:
            QListWidgetItem(theme.icon(step.icon), f" {step.title}", self.list).setSizeHint(QSize(0, 38))
        self.extra = QToolButton(toolButtonStyle=Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.extra.setIconSize(ICON)
        side = box(column(self.list, self.extra, margin=8), "side")
        side.setFixedWidth(SIDE_WIDTH)
        self.setLayout(row(side, self.stack, spacing=0))
        self.list.currentRowChanged.connect(self._show)
        document.changed.connect(self._show)
        document.reveal_requested.connect(self._reveal)

    @property
    def title(self) -> str:
        """The step in view."""
        return STEPS[self.list.currentRow()].title

    def has(self, title: str) -> bool:
        """Tell whether the project has this step."""
        return any(step.title == title and self._maker(step) is not None for step in STEPS)

    def turn(self, by: int) -> None:
        """Go to the next step (1) or the previous one (-1) that the project has."""
        titles = [step.title for step in STEPS if self._maker(step) is not None]
        self.go(titles[(titles.index(self.title) + by) % len(titles)])

    def go(self, title: str) -> QWidget:
        """Turn to a step, if the project has it, and return the page in view."""
        index = [step.title for step in STEPS].index(title)
        if self._maker(STEPS[index]) is not None:
            self.list.setCurrentRow(index)
        page = self.stack.currentWidget()
        assert page is not None
        return page

    def _maker(self, step: Step) -> Maker | None:
        structure = self._document.project.structure
        return step.pages.get(structure.type if structure else "frame") or step.pages.get(None)

    def _show(self) -> None:
        if self.list.currentRow() < 0:
            return
        if (maker := self._maker(STEPS[self.list.currentRow()])) is None:
            self.go(FIRST_STEP)
            return
        for index, step in enumerate(STEPS):
            self.list.setRowHidden(index, self._maker(step) is None)
        if maker not in self._pages:
            self._pages[maker] = maker(self._document, self._runner)
            preferences.remember_layout(self._pages[maker])
            self.stack.addWidget(self._pages[maker])
        self.stack.setCurrentWidget(self._pages[maker])

    def _reveal(self, place: Place) -> None:
        for step in STEPS:
            if place and place[0] in step.keys and (reveal := getattr(self.go(step.title), "reveal", None)):
                reveal(place)
