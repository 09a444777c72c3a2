"""The main window: menus and Run on top; the welcome page, a template's form or the steps; and the status bar."""

from collections.abc import Callable
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any, cast

from PySide6.QtCore import QByteArray, QEvent, QMimeData, Qt, QTimer, Signal
from PySide6.QtGui import QAction, QActionGroup, QCloseEvent, QDragEnterEvent, QDropEvent, QKeySequence
from PySide6.QtWidgets import (
    QApplication,
    QMainWindow,
    QMenu,
    QMenuBar,
    QSizePolicy,
    QStackedWidget,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from gui import messages, preferences, starter, theme
from gui.document import Document
from gui.files import Files, examples
from gui.runner import Runner
from gui.status import Status
from gui.steps import FIRST_STEP, STEPS, Steps
from gui.welcome.page import WelcomePage
from gui.widgets.basics import ICON, box, column, literal, row, tip
from gui.widgets.fields import Field
from projects.model.project import Project
from projects.storage import SUFFIX
from projects.templates import TEMPLATES

if TYPE_CHECKING:
    from gui.help.manual import Manual
    from gui.library.catalogues import Home
    from gui.results.strip import VerdictStrip
    from gui.welcome.form import TemplateForm

Key = QKeySequence.StandardKey
_CATALOGUES = {"Strength classes": "Materials", "Actions": "Loads", "Targets": "Project"}


class MainWindow(QMainWindow):
    """One window edits one document. `commands` holds the menus' actions by their words.

    It opens on the welcome page. All else is imported and built when it is first wanted.
    """

    closing = Signal()
    """All is saved that will be; what is left is to wait for the solver's thread."""

    def __init__(self) -> None:
        super().__init__()
        self.document = document = Document(starter.new_frame(), parent=self)
        self.runner = Runner(document, self)
        self.status = Status(document, self.runner)
        self.files = Files(self, document, self.status.say)
        self.steps = Steps(document, self.runner)
        self.welcome = WelcomePage()
        self.screens = QStackedWidget()
        self._work = box(column(self.steps, spacing=0))
        self._begun = False
        self.commands: dict[str, QAction] = {}
        self._for_project: list[QAction] = []
        self.menus = QMenuBar()
        self._fill_file_menu(self.menus.addMenu("&File"))
        self._fill_other_menus()
        self.screens.addWidget(self.welcome)
        self.screens.addWidget(self._work)
        self.setCentralWidget(box(column(self._header(), self.files.notices, self.screens, spacing=0)))
        self.setStatusBar(self.status)
        self.setAcceptDrops(True)

        for signal in (document.changed, document.results_changed, document.saved_changed):
            signal.connect(self._show_title)
        document.undo_stack.cleanChanged.connect(self._show_title)
        document.undo_stack.indexChanged.connect(self._show_commands)
        document.opened.connect(self._begin)
        self.runner.running_changed.connect(self._show_commands)
        self.runner.crashed.connect(self.tell_unexpected)
        self.screens.currentChanged.connect(self._show_commands)
        self.welcome.template_chosen.connect(self._start_template)
        self.welcome.file_chosen.connect(self.open_file)
        self.welcome.open_button.clicked.connect(self.commands["Open"].trigger)
        self.welcome.tutorial_button.clicked.connect(self.commands["Tutorial"].trigger)
        self.welcome.manual_button.clicked.connect(self.commands["Manual"].trigger)
        self.welcome.empty_tile.clicked.connect(self.commands["New empty frame"].trigger)
        self.welcome.back_button.clicked.connect(self._show_work)
        self._show_commands()
        self._show_title()
        self.resize(1366, 800)
        geometry = preferences.settings().value("geometry")
        if not (isinstance(geometry, QByteArray) and self.restoreGeometry(geometry)):
            self.resize(self.size().boundedTo(self.screen().availableSize()))
        self.files.offer_recovery()

    @cached_property
    def strip(self) -> "VerdictStrip":
        """The verdict above the steps."""
        from gui.results.strip import VerdictStrip

        strip = VerdictStrip(self.document)
        strip.clicked.connect(self._show_result)
        return strip

    @cached_property
    def template_form(self) -> "TemplateForm":
        """The page on which a template's parameters are given."""
        from gui.welcome.form import TemplateForm

        form = TemplateForm(self.document, self._create)
        form.left.connect(lambda revising: self._show_work() if revising else self._show_welcome())
        self.screens.addWidget(form)
        return form

    @cached_property
    def manual(self) -> "Manual":
        """The window of the manual."""
        from gui.help.manual import Manual

        return Manual(self)

    def open_file(self, path: str) -> None:
        """Open a file that the user has picked, here or in the system's file manager."""
        _finish_typing()
        self.files.open(path)

    def tell_unexpected(self, error: BaseException) -> None:
        """Show an error that is the program's own fault, after keeping a copy of any unsaved work."""
        self.files.autosave.write_now()
        messages.tell_unexpected(self, error)

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.ActivationChange and self.isActiveWindow():
            self.files.watch.check()  # network drives do not tell of changes
        super().changeEvent(event)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        event.setAccepted(_dragged_project(event.mimeData()) is not None)

    def dropEvent(self, event: QDropEvent) -> None:
        if path := _dragged_project(event.mimeData()):
            event.setDropAction(Qt.DropAction.CopyAction)
            event.accept()
            QTimer.singleShot(0, self, partial(self.open_file, path))  # a question must not block the file manager

    def closeEvent(self, event: QCloseEvent) -> None:
        _finish_typing()
        if not self.files.may_drop():
            event.ignore()
            return
        preferences.settings().setValue("geometry", self.saveGeometry())
        preferences.settings().sync()
        self.files.close()
        self.hide()
        self.closing.emit()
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
        self._command(menu, "&New…", self._show_welcome, Key.New, "file-plus")
        self._command(menu, "New empty &frame", lambda: files.new(starter.new_frame()), "Ctrl+Shift+N")
        self._command(menu, "&Open…", files.open, Key.Open, "folder-open")
        self.recent = menu.addMenu("Open &recent")
        menu.aboutToShow.connect(self._list_recent)
        shipped = menu.addMenu("&Examples")
        for name, path in examples().items():
            self._command(shipped, literal(name), partial(files.open, path))
        menu.addSeparator()
        first = len(menu.actions())
        self._command(menu, "&Save", files.save, Key.Save, "floppy-disk")
        self._command(menu, "Save &as…", files.save_as, "Ctrl+Shift+S")
        menu.addSeparator()
        self._command(menu, "Save the report as P&DF…", lambda: self._page("Report").export_pdf(), "Ctrl+E", "file-pdf")
        self._command(menu, "&Print the report…", lambda: self._page("Report").print_report(), Key.Print, "printer")
        self._for_project += menu.actions()[first:]
        menu.addSeparator()
        self._command(menu, "&Close the project", self._close_project, "Ctrl+W")
        self._command(menu, "&Quit", self.close, "Ctrl+Q").setMenuRole(QAction.MenuRole.QuitRole)

    def _fill_other_menus(self) -> None:
        edit, stack = self.menus.addMenu("&Edit"), self.document.undo_stack
        self._command(edit, "&Undo", stack.undo, Key.Undo, "arrow-u-up-left")
        self._command(
            edit, "&Redo", stack.redo, [QKeySequence("Ctrl+Y"), QKeySequence("Ctrl+Shift+Z")], "arrow-u-up-right"
        )
        edit.addSeparator()
        revise = self._command(edit, "&Template…", self._revise_template, "Ctrl+T", "sliders-horizontal")
        revise.setToolTip("Change the parameters of the template that made this project (Ctrl+T)")
        revise.setIconText("  Template…")
        self.steps.extra.setDefaultAction(revise)

        view = self.menus.addMenu("&View")
        for number, step in enumerate(STEPS, 1):
            self._command(view, step.title, partial(self.steps.go, step.title), f"Ctrl+{number}", step.icon)
        self._command(view, "&Next step", partial(self.steps.turn, 1), "Ctrl+PgDown")
        self._command(view, "&Previous step", partial(self.steps.turn, -1), "Ctrl+PgUp")
        self._for_project += view.actions()
        view.addSeparator()
        themes, group = view.addMenu("&Theme"), QActionGroup(self)
        for name, words in preferences.THEMES.items():
            action = group.addAction(self._command(themes, words, partial(preferences.apply_theme, name)))
            action.setCheckable(True)
            action.setChecked(name == preferences.chosen_theme())

        library = self.menus.addMenu("&Library")
        for words, title in _CATALOGUES.items():
            self._command(library, f"&{words}…", partial(self._browse, title))
        library.addSeparator()
        self._command(library, "My &materials…", partial(self._show_own, "materials"), icon="books")
        self._command(library, "My a&ctions…", partial(self._show_own, "actions"), icon="books")

        analysis = self.menus.addMenu("&Analysis")
        self._command(analysis, "&Run", self._run, [QKeySequence("F5"), QKeySequence("Ctrl+R")], "play")
        self._command(analysis, "Run &all again", partial(self._run, again=True), "Ctrl+F5")
        self._command(analysis, "&Stop", self.runner.stop, "Shift+F5", "stop")

        helping = self.menus.addMenu("&Help")
        self._command(helping, "&Manual", self._show_manual, "F1", "book-open")
        self._command(helping, "&Tutorial", lambda: self.manual.show_step("Tutorial", ""), icon="graduation-cap")
        self._command(helping, "&About Kingpost", self._show_about, icon="info").setMenuRole(QAction.MenuRole.AboutRole)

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

    def _browse(self, step: str) -> None:
        self._page(step).browse()

    def _show_own(self, home: "Home") -> None:
        from gui.library.shelf import open_shelf

        open_shelf(self, home, self.document.project)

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
            self.recent.addAction(literal(path), partial(self.open_file, path))
        self.recent.setEnabled(not self.recent.isEmpty())

    def _begin(self) -> None:
        if self.strip.parent() is None:
            cast(QVBoxLayout, self._work.layout()).insertWidget(0, self.strip)
        self._begun = True
        self.steps.go(FIRST_STEP)
        self._show_work()

    def _close_project(self) -> None:
        if self.files.new(starter.new_frame()):
            self._begun = False
            self._show_welcome()

    def _show_work(self) -> None:
        self.screens.setCurrentWidget(self._work)
        self.steps.go(self.steps.title).setFocus()
        self._show_commands()
        self._show_title()

    def _show_welcome(self) -> None:
        self.welcome.set_open_project(self.files.name if self._begun else None)
        self.screens.setCurrentWidget(self.welcome)
        self.welcome.setFocus()
        self._show_commands()

    def _start_template(self, name: str) -> None:
        self.screens.setCurrentWidget(self.template_form)
        self.template_form.start(name)

    def _create(self, project: Project) -> None:
        if self.files.new(project):
            self.document.mark_unsaved()

    def _revise_template(self) -> None:
        self.screens.setCurrentWidget(self.template_form)
        self.template_form.revise()

    def _show_manual(self) -> None:
        structure = self.document.project.structure
        working = self.screens.currentWidget() is self._work
        self.manual.show_step(self.steps.title if working else "Start", structure.type if structure else "frame")

    def _show_about(self) -> None:
        from gui.help.about import About

        About(self).open()

    def _show_result(self, name: str) -> None:
        self._page("Results").show_analysis(name)

    def _show_title(self) -> None:
        name = self.files.name.replace("[*]", "[*][*]")
        self.setWindowTitle(f"{name}[*] – Kingpost" if self._begun else "Kingpost[*]")
        self.setWindowModified(self.document.modified)

    def _show_commands(self) -> None:
        """Offer what can be done now. Only what is in view can be edited, run or printed."""
        stack, template = self.document.undo_stack, self.document.project.template
        working, running = self.screens.currentWidget() is self._work, self.runner.running
        self.status.show_problems(working)
        for action in self._for_project:
            action.setEnabled(working)
        for name, step in _CATALOGUES.items():
            self.commands[name].setEnabled(working and self.steps.has(step))
        for name in ("Save", "Save as", "Close the project"):
            self.commands[name].setEnabled(self._begun)
        for name in ("Run", "Run all again"):
            self.commands[name].setEnabled(working and not running)
        self.commands["Stop"].setEnabled(running)
        revisable = template is not None and template.name in TEMPLATES
        self.commands["Template"].setEnabled(working and revisable)
        self.steps.extra.setVisible(revisable)
        for name, possible, text in (
            ("Undo", stack.canUndo(), stack.undoText()),
            ("Redo", stack.canRedo(), stack.redoText()),
        ):
            words = f"{name}: {text}" if possible else name
            self.commands[name].setEnabled(possible and working)
            self.commands[name].setText(f"&{literal(words)}")
            self.commands[name].setToolTip(tip(words))


def _dragged_project(dragged: QMimeData) -> str | None:
    """Return the file, if what is dragged is one project or its backup."""
    paths = [url.toLocalFile() for url in dragged.urls()]
    return paths[0] if len(paths) == 1 and paths[0].lower().removesuffix(".bak").endswith(SUFFIX) else None


def _finish_typing() -> None:
    """Have the field in use send what has been typed into it."""
    if (widget := QApplication.focusWidget()) is not None:
        widget.clearFocus()
        if widget.isVisible():
            widget.setFocus()
