"""The Structure step for a frame: tools, canvas, tables and inspector."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QAction, QActionGroup, QIcon, QKeySequence
from PySide6.QtWidgets import QSizePolicy, QSplitter, QTabWidget, QToolButton, QWidget

from gui import theme
from gui.document import Document, Selection
from gui.editors import tools
from gui.editors.canvas import Canvas
from gui.editors.display import Display
from gui.editors.inspector import WIDTH, Inspector
from gui.editors.tables import LoadsTable, MembersTable, NodesTable, ProblemsTable
from gui.runner import Runner
from gui.widgets.basics import ICON, box, column, row
from projects.errors import Place

# name: icon, key, maker
TOOLS: dict[str, tuple[str, str, Callable[[Canvas], tools.Tool]]] = {
    "Select": ("navigation-arrow", "S", tools.SelectTool),
    "Member": ("line-segment", "M", tools.MemberTool),
    "Node": ("git-commit", "N", tools.NodeTool),
    "Pin": ("pin", "P", partial(tools.SupportTool, kind="pin")),
    "Roller": ("roller", "R", partial(tools.SupportTool, kind="roller")),
    "Fixed": ("clamp", "F", partial(tools.SupportTool, kind="fixed")),
    "Hinge": ("hinge", "H", tools.HingeTool),
    "Load": ("load", "L", tools.LoadTool),
}
ZOOM = 1.3


class FramePage(QWidget):
    """The keys of the tools work while the canvas has the focus."""

    def __init__(self, document: Document, runner: Runner) -> None:
        super().__init__()
        self._document = document
        self.canvas = Canvas(document)
        self.display = Display(document, runner, self.canvas)
        self.inspector = Inspector(document, self.canvas.delete_selection)
        self.tables = {"Nodes": NodesTable(document), "Members": MembersTable(document), "Loads": LoadsTable(document)}
        self.problems = ProblemsTable(document)
        self.tabs = QTabWidget()
        for title, view in {**self.tables, "Problems": self.problems}.items():
            self.tabs.addTab(view, title)

        self.buttons: dict[str, QToolButton] = {}
        group = QActionGroup(self)
        for name, (icon, key, make) in TOOLS.items():
            action = group.addAction(self._action(name, icon, key, partial(self._take, make)))
            action.setCheckable(True)
            self.buttons[name] = _button(action)
        self.buttons["Select"].defaultAction().setChecked(True)
        self._action("Zoom in", "magnifying-glass-plus", "+", partial(self.canvas.zoom, ZOOM))
        self._action("Zoom out", "magnifying-glass-minus", "-", partial(self.canvas.zoom, 1 / ZOOM))
        fit = _button(self._action("Show it all", "corners-out", "Home", self.canvas.fit))
        self._bar = box(row(row(*self.buttons.values(), spacing=0), None, self.display, fit, spacing=4), "bar")
        self._bar.setContentsMargins(6, 0, 6, 0)
        self._bar.setFixedHeight(40)
        self._bar.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self._label_buttons(True)
        self._roomy_width = self._bar.sizeHint().width()

        upper = box(column(self._bar, self.canvas, spacing=0))
        upper.setMinimumWidth(540)
        middle = _split(Qt.Orientation.Vertical, upper, box(column(self.tabs), "panel"), 196)
        self.setLayout(column(_split(Qt.Orientation.Horizontal, middle, self.inspector, WIDTH)))
        self.setFocusProxy(self.canvas)
        self._bar.installEventFilter(self)
        self.canvas.tool_dropped.connect(self.buttons["Select"].click)
        document.opened.connect(self.buttons["Select"].click)
        document.selection_changed.connect(self._turn_to_selection)
        document.problems_changed.connect(self._count_problems)
        self._count_problems()

    def reveal(self, place: Place) -> None:
        """Select the node, member or load at a place in the project."""
        match place:
            case (_, "nodes" | "supports", str(name), *_):
                self._document.select(Selection(nodes=(name,)))
            case (_, "members", str(name), *_):
                self._document.select(Selection(members=(name,)))
            case (_, "loads", int(index), *_):
                self._document.select(Selection(loads=(index,)))

    def eventFilter(self, watched: object, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Resize:
            self._label_buttons(self._bar.width() >= self._roomy_width)
        return False

    def _label_buttons(self, roomy: bool) -> None:
        style = Qt.ToolButtonStyle.ToolButtonTextBesideIcon if roomy else Qt.ToolButtonStyle.ToolButtonIconOnly
        for name, button in self.buttons.items():
            button.setFixedWidth(self.fontMetrics().horizontalAdvance(name) + 36 if roomy else 30)
            button.setToolButtonStyle(style)

    def _action(self, name: str, icon: str, key: str, do: Callable[[], None]) -> QAction:
        action = QAction(theme.icon(icon), name, self)
        action.setShortcut(QKeySequence(key))
        action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        action.setToolTip(f"{name} ({key})")
        action.triggered.connect(lambda: do())
        self.canvas.addAction(action)
        return action

    def _take(self, make: Callable[[Canvas], tools.Tool]) -> None:
        self.canvas.set_tool(make(self.canvas))
        self.canvas.setFocus()

    def _turn_to_selection(self) -> None:
        nodes, members, loads = self._document.selection
        if (nodes or members or loads) and self.tabs.currentWidget() is not self.problems:
            self.tabs.setCurrentWidget(self.tables["Loads" if loads else "Members" if members else "Nodes"])

    def _count_problems(self) -> None:
        count, index = len(self._document.problems), self.tabs.indexOf(self.problems)
        self.tabs.setTabText(index, f"Problems ({count})" if count else "Problems")
        self.tabs.setTabIcon(index, theme.icon("warning", "warning") if count else QIcon())


def _button(action: QAction) -> QToolButton:
    button = QToolButton()
    button.setDefaultAction(action)
    button.setIconSize(ICON)
    button.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    button.setProperty("role", "tool")
    return button


def _split(orientation: Qt.Orientation, main: QWidget, side: QWidget, size: int) -> QSplitter:
    """Return a splitter in which the side keeps its size."""
    splitter = QSplitter(orientation, handleWidth=1, childrenCollapsible=False)
    splitter.addWidget(main)
    splitter.addWidget(side)
    splitter.setStretchFactor(0, 1)
    splitter.setSizes([size, size])
    return splitter
