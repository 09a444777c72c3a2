"""The main window: menus and Run on top, the verdict beneath them, the steps, and the status bar."""

from collections.abc import Callable
from functools import partial
from typing import Any

from PySide6.QtCore import QByteArray, Qt
from PySide6.QtGui import QAction, QActionGroup, QCloseEvent, QKeySequence
from PySide6.QtWidgets import QApplication, QMainWindow, QMenu, QMenuBar, QSizePolicy, QToolButton, QWidget

from gui import messages, preferences, starter, theme
from gui.document import Document
from gui.files import Files, examples
from gui.results.strip import VerdictStrip
from gui.runner import Runner
from gui.status import Status
from gui.steps import FIRST_STEP, STEPS, Steps
from gui.widgets.basics import ICON, box, column, literal, row, tip
from gui.widgets.fields import Field
from projects.version import VERSION

Key = QKeySequence.StandardKey
ABOUT = (
    "Assessment of existing timber structures: Eurocode check and reliability.\n\n"
    "The engineer who signs an assessment remains responsible for it.\n\n"
    "Built with Qt. Icons: Phosphor. Typefaces: Inter and DejaVu."
)


class MainWindow(QMainWindow):
    """One window edits one document. `commands` holds the menus' actions by their words."""

    def __init__(self) -> None:
        super().__init__()
        self.document = document = Document(starter.new_frame(), parent=self)
        self.runner = Runner(document, self)
        self.status = Status(document, self.runner)
        self.files = Files(self, document, self.status.say)
        self.steps = Steps(document, self.runner)
        self.strip = VerdictStrip(document)
        self.commands: dict[str, QAction] = {}
        self.menus = QMenuBar()
        self._fill_file_menu(self.menus.addMenu("&File"))
        self._fill_other_menus()
        self.setCentralWidget(box(column(self._header(), self.strip, self.steps, spacing=0)))
        self.setStatusBar(self.status)

        for signal in (document.changed, document.results_changed, document.undo_stack.cleanChanged):
            signal.connect(self._show_title)
        document.undo_stack.indexChanged.connect(self._show_undo)
        document.opened.connect(self._begin)
        self.runner.running_changed.connect(self._show_running)
        self.runner.crashed.connect(self.tell_unexpected)
        self.strip.clicked.connect(self._show_result)
        self._show_running(False)
        self._show_undo()
        self._begin()
        self.resize(1366, 800)
        geometry = preferences.settings().value("geometry")
        if not (isinstance(geometry, QByteArray) and self.restoreGeometry(geometry)):
            self.resize(self.size().boundedTo(self.screen().availableSize()))

    def tell_unexpected(self, error: BaseException) -> None:
        """Show an error that is the program's own fault."""
        messages.tell_unexpected(self, error)

    def closeEvent(self, event: QCloseEvent) -> None:
        _finish_typing()
        if not self.files.may_drop():
            event.ignore()
            return
        preferences.settings().setValue("geometry", self.saveGeometry())
        self.hide()  # a kernel that is being compiled cannot be interrupted, and nobody need watch that
        self.runner.close()
        self.document.undo_stack.blockSignals(True)

    def _command(self, menu: QMenu, words: str, do: Callable[[], object], key: Any = None, icon: str = "") -> QAction:
        """Add a command, which first takes over whatever is being typed."""

        def carry_out() -> None:
            _finish_typing()
            do()
            self._show_title()

        action = menu.addAction(words)
        action.triggered.connect(carry_out)
        if key is not None:
            action.setShortcuts(key if isinstance(key, list) else [QKeySequence(key)])
        if icon:
            action.setIcon(theme.icon(icon))
        self.commands[action.iconText().removesuffix("…")] = action
        return action

    def _fill_file_menu(self, menu: QMenu) -> None:
        files = self.files
        self._command(menu, "&New", lambda: files.new(starter.new_frame()), Key.New, "file-plus")
        self._command(menu, "New &formula project", lambda: files.new(starter.new_formula()), icon="math-operations")
        self._command(menu, "&Open…", files.open, Key.Open, "folder-open")
        self.recent = menu.addMenu("Open &recent")
        menu.aboutToShow.connect(self._list_recent)
        shipped = menu.addMenu("&Examples")
        for name, path in examples().items():
            self._command(shipped, literal(name), partial(files.open, path))
        menu.addSeparator()
        self._command(menu, "&Save", files.save, Key.Save, "floppy-disk")
        self._command(menu, "Save &as…", files.save_as, "Ctrl+Shift+S")
        menu.addSeparator()
        self._command(menu, "Save the report as P&DF…", lambda: self._page("Report").export_pdf(), "Ctrl+E", "file-pdf")
        self._command(menu, "&Print the report…", lambda: self._page("Report").print_report(), Key.Print, "printer")
        menu.addSeparator()
        self._command(menu, "&Quit", self.close, "Ctrl+Q")

    def _fill_other_menus(self) -> None:
        edit, stack = self.menus.addMenu("&Edit"), self.document.undo_stack
        self._command(edit, "&Undo", stack.undo, Key.Undo, "arrow-u-up-left")
        self._command(
            edit, "&Redo", stack.redo, [QKeySequence("Ctrl+Y"), QKeySequence("Ctrl+Shift+Z")], "arrow-u-up-right"
        )

        view = self.menus.addMenu("&View")
        for number, step in enumerate(STEPS, 1):
            self._command(view, step.title, partial(self.steps.go, step.title), f"Ctrl+{number}", step.icon)
        view.addSeparator()
        themes, group = view.addMenu("&Theme"), QActionGroup(self)
        for name, words in preferences.THEMES.items():
            action = group.addAction(self._command(themes, words, partial(preferences.apply_theme, name)))
            action.setCheckable(True)
            action.setChecked(name == preferences.chosen_theme())

        analysis = self.menus.addMenu("&Analysis")
        self._command(analysis, "&Run", self._run, [QKeySequence("F5"), QKeySequence("Ctrl+R")], "play")
        self._command(analysis, "Run &all again", partial(self._run, again=True), "Ctrl+F5")
        self._command(analysis, "&Stop", self.runner.stop, "Shift+F5", "stop")

        about = partial(messages.tell, self, f"Kingpost {VERSION}", ABOUT, warning=False)
        self._command(self.menus.addMenu("&Help"), "&About Kingpost", about, icon="info")

    def _header(self) -> QWidget:
        """Return the row of menus and buttons; one row leaves a small screen more room for the drawing."""
        self.buttons: dict[str, QToolButton] = {}
        for name in ("New", "Open", "Save", "Print the report", "Undo", "Redo", "Stop", "Run"):
            button = self.buttons[name] = QToolButton()
            button.setDefaultAction(action := self.commands[name])
            button.setIconSize(ICON)
            button.setFocusPolicy(Qt.FocusPolicy.NoFocus)
            action.setToolTip(f"{name} ({action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)})")
        *small, stop, run = self.buttons.values()
        for button in (stop, run):
            button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        run.setProperty("role", "primary")
        self.commands["Run"].setIcon(theme.icon("play-fill", "on_accent"))
        self.commands["Run"].setIconVisibleInMenu(False)
        self.menus.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Fixed)
        groups = row(*small[:4], spacing=2), row(*small[4:], spacing=2)
        header = box(row(self.menus, *groups, None, row(stop, run, spacing=6), spacing=16), "bar")
        header.setContentsMargins(4, 5, 12, 5)
        return header

    def _page(self, step: str) -> Any:
        return self.steps.go(step)

    def _run(self, again: bool = False) -> None:
        document = self.document
        names = [name for name in document.project.analyses if again or not document.is_current(name)]
        if not document.project.analyses:
            self.steps.go("Analyses")
            self.status.say("There is nothing to run: add an analysis.")
            return
        # A refused value is not part of the run, so its message stays in view.
        if not any(field.error.isVisible() for field in self.steps.findChildren(Field)):
            self.steps.go("Results")
        if names:
            document.run_requested.emit(names)
        else:
            self.status.say("All results are up to date.")

    def _list_recent(self) -> None:
        self.recent.clear()
        for path in preferences.recent_files():
            self.recent.addAction(literal(path), partial(self._open_recent, path))
        self.recent.setEnabled(not self.recent.isEmpty())

    def _open_recent(self, path: str) -> None:
        _finish_typing()
        self.files.open(path)

    def _begin(self) -> None:
        self.steps.go(FIRST_STEP).setFocus()
        self._show_title()

    def _show_result(self, name: str) -> None:
        self._page("Results").show_analysis(name)

    def _show_title(self) -> None:
        self.setWindowTitle(f"{self.files.name.replace('[*]', '[*][*]')}[*] – Kingpost")
        self.setWindowModified(self.document.modified)

    def _show_undo(self) -> None:
        stack = self.document.undo_stack
        for name, possible, text in (
            ("Undo", stack.canUndo(), stack.undoText()),
            ("Redo", stack.canRedo(), stack.redoText()),
        ):
            words = f"{name}: {text}" if possible else name
            self.commands[name].setEnabled(possible)
            self.commands[name].setText(f"&{literal(words)}")
            self.commands[name].setToolTip(tip(words))

    def _show_running(self, running: bool) -> None:
        self.commands["Stop"].setEnabled(running)
        for name in ("Run", "Run all again"):
            self.commands[name].setEnabled(not running)


def _finish_typing() -> None:
    """Have the field in use send what has been typed into it."""
    if (widget := QApplication.focusWidget()) is not None:
        widget.clearFocus()
        if widget.isVisible():
            widget.setFocus()
