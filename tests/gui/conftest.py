import pytest
from PySide6.QtCore import QPointF, QSettings, Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QFileDialog, QLineEdit, QListView, QMessageBox

from gui import starter, theme
from gui.window import MainWindow
from projects.library.own import FOLDER_VARIABLE

PATIENCE = 600_000  # ms; the first run on a machine compiles the kernels
LEFT, PLAIN = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier


@pytest.fixture(autouse=True)
def _own_settings(tmp_path, monkeypatch):
    monkeypatch.setenv(FOLDER_VARIABLE, str(tmp_path / "data"))
    QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, str(tmp_path / "settings"))
    QApplication.setAttribute(Qt.ApplicationAttribute.AA_DontUseNativeDialogs)


@pytest.fixture(scope="session")
def dressed(qapp):
    theme.apply(theme.LIGHT)


@pytest.fixture
def launched(qtbot, dressed):
    """The window as the program opens it, on the welcome page."""
    window = MainWindow()
    crashes = []
    window.runner.crashed.connect(crashes.append)
    window.resize(1366, 700)
    window.show()
    window.activateWindow()
    qtbot.waitUntil(window.isActiveWindow)
    window.crashes = crashes
    yield window
    window.document.mark_saved(None)
    window.close()
    window.deleteLater()
    assert not crashes


@pytest.fixture
def window(launched):
    """The window on an empty frame."""
    launched.files.new(starter.new_frame())
    QApplication.processEvents()
    return launched


@pytest.fixture
def newcomer(launched, qtbot):
    return User(launched, qtbot)


@pytest.fixture
def user(window, qtbot):
    return User(window, qtbot)


class User:
    """Works the window with the mouse and the keyboard."""

    def __init__(self, window, qtbot):
        self.window, self.qtbot, self.document = window, qtbot, window.document

    def wait(self, condition):
        self.qtbot.waitUntil(lambda: bool(condition()), timeout=PATIENCE)

    def command(self, words):
        assert self.window.commands[words].isEnabled()
        self.window.commands[words].trigger()

    def step(self, title):
        steps = self.window.steps.list
        (item,) = steps.findItems(title, Qt.MatchFlag.MatchEndsWith)
        QTest.mouseClick(steps.viewport(), LEFT, pos=steps.visualItemRect(item).center())
        QApplication.processEvents()
        return self.window.steps.stack.currentWidget()

    def key(self, key, modifier=PLAIN):
        QTest.keyClick(QApplication.focusWidget(), key, modifier)

    def type(self, field, text, enter=True):
        assert field.isVisible()
        field.setFocus()
        self.key("a", Qt.KeyboardModifier.ControlModifier)
        self.key(Qt.Key.Key_Backspace)
        QTest.keyClicks(QApplication.focusWidget(), text)
        if enter:
            self.key(Qt.Key.Key_Return)

    def pick(self, field, words):
        assert field.isVisible()
        combo = field.combo
        index = combo.findText(words, Qt.MatchFlag.MatchStartsWith)
        assert index >= 0
        combo.setCurrentIndex(index)
        combo.activated.emit(index)

    def press(self, button):
        assert button.isVisible()
        QTest.mouseClick(button, LEFT, pos=button.rect().center() - QPointF(button.width() / 2 - 9, 0).toPoint())

    @property
    def canvas(self):
        return self.window.steps.stack.currentWidget().canvas

    def at(self, x, y):
        point = self.canvas.viewport.to_device((x, y)).toPoint()
        assert self.canvas.rect().contains(point)
        return point

    def click(self, x, y, modifier=PLAIN):
        QTest.mouseClick(self.canvas, LEFT, modifier, self.at(x, y))

    def drag(self, start, end, button=LEFT):
        first, last = self.at(*start), self.at(*end)
        QTest.mousePress(self.canvas, button, pos=first)
        QTest.mouseMove(self.canvas, (first + last) / 2)
        QTest.mouseMove(self.canvas, last)
        QTest.mouseRelease(self.canvas, button, pos=last)

    def cell(self, table, row, column):
        view = table.view
        view.scrollTo(index := table.model.index(row, column))
        QTest.mouseClick(view.viewport(), LEFT, pos=view.visualRect(index).topLeft() + QPointF(8, 8).toPoint())
        view.setFocus()

    def type_in_cell(self, table, row, column, text):
        self.cell(table, row, column)
        self.key(Qt.Key.Key_F2)
        self.type(QApplication.focusWidget(), text)
        QApplication.processEvents()

    def paste(self, table, row, column, text):
        QApplication.clipboard().setText(text)
        self.cell(table, row, column)
        self.key("v", Qt.KeyboardModifier.ControlModifier)

    def will_answer(self, *answers):
        """Answer the next dialogs in turn: a message box with a button, a file dialog with a path."""
        answers = list(answers)

        def answer():
            dialog = QApplication.activeModalWidget()
            if isinstance(dialog, QFileDialog):
                dialog.findChild(QListView, "listView").clearSelection()
                dialog.findChild(QLineEdit, "fileNameEdit").setText(str(answers.pop(0)))
                dialog.accept()
            elif isinstance(dialog, QMessageBox):
                dialog.button(answers.pop(0)).click()
            if answers:
                QTimer.singleShot(10, self.window, answer)
            self.window.activateWindow()

        QTimer.singleShot(0, self.window, answer)

    def message(self):
        """Read and close the message that is showing."""
        (box,) = [box for box in self.window.findChildren(QMessageBox) if box.isVisible()]
        text = box.text()
        box.accept()
        return text

    def run(self):
        with self.qtbot.waitSignal(self.document.run_finished, timeout=PATIENCE):
            self.press(self.window.buttons["Run"])
