"""The Structure step for a frame: tools, canvas, tables and inspector."""

from collections.abc import Callable
from functools import partial
from itertools import accumulate, pairwise

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QAction, QActionGroup, QIcon, QKeySequence
from PySide6.QtWidgets import QMenu, QSizePolicy, QTabWidget, QToolButton, QWidget

from gui import theme
from gui.document import Document, Selection
from gui.editors import commands, placing, tools
from gui.editors.canvas import Canvas
from gui.editors.display import KEYS, MODES, Display
from gui.editors.dxf_dialog import import_drawing
from gui.editors.inspector import WIDTH, Inspector
from gui.editors.spans import SpansTable, spans_of
from gui.editors.tables import FrameTable, LoadsTable, MembersTable, NodesTable, ProblemsTable
from gui.runner import Runner
from gui.widgets.basics import ICON, box, column, icon_button, row, split, tip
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
    "Load": ("load", "L", placing.LoadTool),
    "Decay": ("bug", "D", placing.DecayTool),
}
# words: icon, key, deed; in groups
COMMANDS: tuple[dict[str, tuple[str, str, Callable[[Canvas], object]]], ...] = (
    {
        "Cut": ("scissors", "Ctrl+X", commands.cut),
        "Copy": ("copy", "Ctrl+C", commands.copy),
        "Paste": ("clipboard", "Ctrl+V", commands.paste),
        "Delete": ("trash", "Del; Backspace", commands.delete),
        "Select all": ("selection-all", "Ctrl+A", commands.select_all),
    },
    {
        "Mirror": ("arrows-left-right", "I", commands.mirror),
        "Split at crossings": ("x", "X", commands.split),
    },
    {"Import DXF…": ("file-arrow-down", "Ctrl+I", import_drawing)},
)
# Where room is short, the tools give up their words in this order.
_WORDLESS = ((), ("Pin", "Roller", "Fixed"), ("Select", "Node", "Hinge"), ("Member", "Load", "Decay"))
ZOOM = 1.3


class FramePage(QWidget):
    """The keys of the tools work while the canvas has the focus."""

    def __init__(self, document: Document, runner: Runner) -> None:
        super().__init__()
        self._document = document
        self.canvas = Canvas(document)
        self.display = Display(document, runner, self.canvas)
        self.menu = QMenu(self)
        self.commands: dict[str, QAction] = {}
        for entries in COMMANDS:
            self.menu.addSeparator()
            for name, (icon, key, deed) in entries.items():
                self.commands[name] = self._action(name, icon, key, partial(deed, self.canvas))
                self.menu.addAction(self.commands[name])
        self.inspector = Inspector(document, self.commands)
        self.tables: dict[str, FrameTable] = {
            "Nodes": NodesTable(document),
            "Members": MembersTable(document),
            "Loads": LoadsTable(document),
            "Spans": SpansTable(document),
        }
        self.problems = ProblemsTable(document)
        self.tabs = QTabWidget()
        for title, view in {**self.tables, "Problems": self.problems}.items():
            self.tabs.addTab(view, title)
        self.export_button = icon_button("export", "Export this table as xlsx or CSV", self._export)
        self.tabs.setCornerWidget(box(row(self.export_button, margin=3)))

        self.buttons: dict[str, QToolButton] = {}
        group = QActionGroup(self)
        for name, (icon, key, make) in TOOLS.items():
            action = group.addAction(self._action(name, icon, key, partial(self._take, make)))
            action.setCheckable(True)
            self.buttons[name] = _button(action)
        self.buttons["Select"].defaultAction().setChecked(True)
        self._action("Zoom in", "magnifying-glass-plus", "+; Ctrl++; Ctrl+=", partial(self.canvas.zoom, ZOOM))
        self._action("Zoom out", "magnifying-glass-minus", "-; Ctrl+-", partial(self.canvas.zoom, 1 / ZOOM))
        for mode, key in KEYS.items():
            self._action(MODES[mode], "eye", key, partial(self.display.show_mode, mode))
        fit = _button(self._action("Show it all", "corners-out", "Home; Ctrl+0", self.canvas.fit))
        more = icon_button("dots-three-bold", "Copy, mirror, split at crossings, import DXF", lambda: None)
        more.setMenu(self.menu)
        more.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        bar = row(row(*self.buttons.values(), more, spacing=0), None, self.display, fit, spacing=4)
        self._bar = box(bar, "bar")
        self._bar.setContentsMargins(6, 0, 6, 0)
        self._bar.setFixedHeight(40)
        self._bar.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)

        upper = box(column(self._bar, self.canvas, spacing=0))
        upper.setMinimumWidth(600)
        middle = split(Qt.Orientation.Vertical, upper, box(column(self.tabs), "panel"), 196)
        self.setLayout(column(split(Qt.Orientation.Horizontal, middle, self.inspector, WIDTH)))
        self.setFocusProxy(self.canvas)
        self._bar.installEventFilter(self)
        self.canvas.tool_dropped.connect(self.buttons["Select"].click)
        self.canvas.tool_changed.connect(partial(self._show_tool, group))
        self.canvas.menu_wanted.connect(self.menu.popup)
        document.changed.connect(self._offer_spans)
        document.opened.connect(self.buttons["Select"].click)
        document.selection_changed.connect(self._turn_to_selection)
        document.problems_changed.connect(self._count_problems)
        self._count_problems()
        self._offer_spans()
        lists = self.display.mode.combo, self.display.action.combo
        for first, second in pairwise((self.canvas, more, *lists, self.tabs.tabBar())):
            QWidget.setTabOrder(first, second)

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
            self._label_buttons()
        return False

    def _label_buttons(self) -> None:
        style = Qt.ToolButtonStyle
        room = self._bar.width() - self.display.sizeHint().width() - 88
        for wordless in accumulate(_WORDLESS):
            widths = {n: 30 if n in wordless else self.fontMetrics().horizontalAdvance(n) + 34 for n in self.buttons}
            if sum(widths.values()) <= room:
                break
        for name, button in self.buttons.items():
            button.setFixedWidth(widths[name])
            button.setToolButtonStyle(style.ToolButtonIconOnly if name in wordless else style.ToolButtonTextBesideIcon)

    def _action(self, name: str, icon: str, key: str, do: Callable[[], object]) -> QAction:
        action = QAction(theme.icon(icon), name, self)
        action.setShortcuts(QKeySequence.listFromString(key))
        action.setShortcutVisibleInContextMenu(True)
        action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        action.setToolTip(tip(f"{name} ({action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)})"))
        action.triggered.connect(lambda: do())
        self.canvas.addAction(action)
        return action

    def _take(self, make: Callable[[Canvas], tools.Tool]) -> None:
        tool = make(self.canvas)
        if isinstance(tool, placing.StretchTool) and self.display.mode.value() != "loads":
            self.display.show_mode("loads")  # what is placed must be seen
        self.canvas.set_tool(tool)

    def _show_tool(self, group: QActionGroup) -> None:
        """No button stands for pasting or mirroring."""
        if isinstance(self.canvas.tool, placing.PasteTool | placing.MirrorTool) and (action := group.checkedAction()):
            action.setChecked(False)

    def _export(self) -> None:
        view = self.tabs.currentWidget()
        if isinstance(view, FrameTable | ProblemsTable):
            view.table.export()

    def _offer_spans(self) -> None:
        index, beam = self.tabs.indexOf(self.tables["Spans"]), spans_of(self._document.frame) is not None
        if self.tabs.isTabVisible(index) != beam:
            if self.tabs.currentIndex() == index:
                self.tabs.setCurrentIndex(0)
            self.tabs.setTabVisible(index, beam)
        if self.tabs.currentIndex() == index and self.tabs.isAncestorOf(self.focusWidget() or self):
            self.canvas.fit()  # a beam that is being typed stays in view

    def _turn_to_selection(self) -> None:
        nodes, members, loads = self._document.selection
        if (nodes or members or loads) and self.tabs.currentWidget() not in (self.problems, self.tables["Spans"]):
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
