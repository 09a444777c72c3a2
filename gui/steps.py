"""The steps of an assessment, in their order. A new one needs a line in STEPS and nothing else.

A page is imported and built when it is first wanted, so that the window opens at once.
"""

from collections.abc import Callable
from typing import NamedTuple

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QListWidget, QListWidgetItem, QStackedWidget, QWidget

from gui import theme
from gui.document import Document
from gui.editors.actions import ActionsPage
from gui.editors.analyses import AnalysesPage
from gui.editors.frame_page import FramePage
from gui.editors.materials import MaterialsPage
from gui.editors.project_page import ProjectPage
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


def _plain(page: Callable[[Document], QWidget]) -> Maker:
    return lambda document, _: page(document)


STEPS = (
    Step(
        "Project",
        "folder-simple",
        {None: _plain(ProjectPage)},
        ("title", "particulars", "dates", "target", "code", "model"),
    ),
    Step("Structure", "truss", {"frame": FramePage, "formula": _formula, "roof": _roof}, ("structure",)),
    Step("Materials", "tree-evergreen", dict.fromkeys(_TIMBER, _plain(MaterialsPage)), ("materials",)),
    Step("Loads", "load", dict.fromkeys(_TIMBER, _plain(ActionsPage)), ("actions",)),
    Step("Condition", "magnifying-glass", dict.fromkeys(_TIMBER, _condition), ("decay", "evidence")),
    Step("Options", "wrench", {None: _options}, ("variants", "costs")),
    Step("Analyses", "calculator", {None: _plain(AnalysesPage)}, ("analyses",)),
    Step("Results", "gauge", {None: _results}),
    Step("Report", "file-text", {None: _report}),
)
FIRST_STEP = "Structure"


class Steps(QWidget):
    """The list of steps, and the page of the chosen one."""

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
        side = box(column(self.list, margin=8), "side")
        side.setFixedWidth(SIDE_WIDTH)
        self.setLayout(row(side, self.stack, spacing=0))
        self.list.currentRowChanged.connect(self._show)
        document.changed.connect(self._show)
        document.reveal_requested.connect(self._reveal)
        self.go(FIRST_STEP)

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
        if (maker := self._maker(STEPS[self.list.currentRow()])) is None:
            self.go(FIRST_STEP)
            return
        for index, step in enumerate(STEPS):
            self.list.setRowHidden(index, self._maker(step) is None)
        if maker not in self._pages:
            self._pages[maker] = maker(self._document, self._runner)
            self.stack.addWidget(self._pages[maker])
        self.stack.setCurrentWidget(self._pages[maker])

    def _reveal(self, place: Place) -> None:
        for step in STEPS:
            if place and place[0] in step.keys and (reveal := getattr(self.go(step.title), "reveal", None)):
                reveal(place)
