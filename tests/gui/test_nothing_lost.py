"""Crashes, other programs, faults and closing cost no work."""

import subprocess
import sys
from pathlib import Path

import pytest
from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QApplication, QMessageBox, QPushButton

from gui import autosave, log
from gui.window import MainWindow
from projects.storage import backup_of, open_project, save_project

Button = QMessageBox.StandardButton
PIPES = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}

# The real program, in which `act` is called once the window is up.
PROGRAM = """
import sys, time, main
from gui import app
from PySide6.QtCore import QSettings, QTimer
QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, sys.argv[1])
def act(window):
    {}
def begin(window, show=app.MainWindow.show):
    show(window)
    QTimer.singleShot(0, lambda: act(window))
app.MainWindow.show = begin
sys.exit(main.main(sys.argv[2:]))
"""


@pytest.fixture
def file(purlin, tmp_path):
    save_project(path := tmp_path / "purlin.kingpost", purlin)
    return path


@pytest.fixture
def program(tmp_path):
    started = []

    def start(lines, *arguments):
        command = [sys.executable, "-c", PROGRAM.format("\n    ".join(lines)), tmp_path / "settings", *arguments]
        started.append(subprocess.Popen(command, cwd=Path(__file__).parents[2], **PIPES))
        return started[-1]

    yield start
    for process in started:
        process.kill()
        process.communicate()


@pytest.fixture
def another(dressed):
    opened = []

    def open_window():
        opened.append(MainWindow())
        opened[-1].show()
        return opened[-1]

    yield open_window
    for window in opened:
        window.document.mark_saved(None)
        window.close()


def answer(window, words):
    QApplication.processEvents()
    next(
        own for own in window.files.notices.findChildren(QPushButton) if own.text() == words and own.isVisible()
    ).click()


def test_the_work_of_two_killed_windows_is_recovered(program, another, file, qtbot):
    crashed = program(["window.document.edit({'title': 'Edited'}, '')"], file)
    untitled = program(["window.document.edit({'title': 'Barn'}, '')"])
    qtbot.waitUntil(lambda: len(list(autosave.folder().glob("*.kingpost"))) == 2, timeout=120_000)
    assert not another().files.notices.texts(), "their windows are still open"
    for process in (crashed, untitled):
        process.kill()
        process.wait()

    first = another()
    assert len(first.files.notices.texts()) == 2
    assert not another().files.notices.texts(), "one window offers them"
    first.close()
    window, recovered = another(), set()
    for _ in range(2):
        window.document.mark_saved(None)
        answer(window, "Recover")
        assert window.document.modified and open_project(window.files.autosave.copy).project == window.document.project
        recovered.add((window.document.project.title, window.document.path))
    assert recovered == {("Edited", file), ("Barn", None)}
    assert list(autosave.folder().glob("*.kingpost")) == [window.files.autosave.copy]


def test_the_copy_goes_once_the_work_is_saved_or_given_up(user, window, file):
    window.files.open(file)
    copy = window.files.autosave.copy
    user.document.edit({"title": "One"}, "Change title")
    assert window.files.autosave.write_now() and copy.exists()
    user.command("Save")
    user.wait(lambda: not copy.exists())
    assert open_project(backup_of(file)).project.title.startswith("Purlin")
    user.document.edit({"title": "Two"}, "Change title")
    window.files.autosave.write_now()
    user.will_answer(Button.Discard)
    assert window.close() and not list(autosave.folder().iterdir())


def test_the_user_is_told_if_no_copy_can_be_kept(user, window):
    autosave.folder().parent.mkdir(parents=True, exist_ok=True)
    autosave.folder().write_text("in the way")
    user.document.edit({"title": "One"}, "Change title")
    assert not window.files.autosave.write_now()
    user.wait(lambda: "Save often" in "".join(window.files.notices.texts()))


def test_a_change_on_disk_is_noticed_and_not_overwritten_unasked(user, window, file, purlin):
    window.files.open(file)
    save_project(file, purlin.patched({"title": "Theirs"}))
    user.wait(window.files.notices.texts)
    answer(window, "Open that version")
    assert user.document.project.title == "Theirs" and not window.files.notices.texts()

    user.document.edit({"title": "Mine"}, "Change title")
    save_project(file, purlin.patched({"title": "Theirs again"}))
    for button, titles in ((Button.Cancel, ["Theirs again"]), (Button.Save, ["Mine", "Theirs again"])):
        user.will_answer(button)
        user.command("Save")
        assert [open_project(own).project.title for own in sorted(file.parent.glob("purlin.*"))] == titles
    assert window.files.watch.check() == "same" and not window.files.notices.texts()

    file.unlink()
    user.wait(lambda: user.document.modified)
    answer(window, "Save again")
    assert open_project(file).project.title == "Mine"


def test_damaged_results_and_a_damaged_file(user, window, file, purlin):
    backup_of(file).write_bytes(file.read_bytes())
    file.write_text(file.read_text().replace("{", '{"results": {"auto": {"type": "reliability", "beta": "x"}},', 1))
    assert window.files.open(file) and '"auto"' in window.files.notices.texts()[0]
    file.write_text("{")
    assert not window.files.open(file) and "purlin.kingpost.bak" in user.message()
    user.document.mark_saved(None)
    assert window.files.open(backup_of(file)) and (user.document.project, user.document.path) == (purlin, None)


def test_a_dropped_file_opens(user, window, file):
    def drag(path):
        (data := QMimeData()).setUrls([QUrl.fromLocalFile(path)])
        how = (QPointF(600, 20), Qt.DropAction.CopyAction, data, Qt.MouseButton.LeftButton, Qt.KeyboardModifier(0))
        QApplication.sendEvent(window, entering := QDragEnterEvent(*how))
        QApplication.sendEvent(window, QDropEvent(*how))
        return entering.isAccepted()

    assert not drag(file.with_suffix(".pdf")) and drag(file)
    user.wait(lambda: user.document.path == file)


def test_the_system_opens_a_file_and_a_fault_leaves_it_open(program, file):
    lines = [
        "from PySide6.QtGui import QFileOpenEvent",
        "from PySide6.QtWidgets import QMessageBox",
        f"app.QApplication.sendEvent(app.QApplication.instance(), QFileOpenEvent({str(file)!r}))",
        "window.document.edit({'title': 'Edited'}, '')",
        "files = window.files",
        "state = lambda: (files.name, files.autosave.copy.exists(), window.findChild(QMessageBox).text())",
        "QTimer.singleShot(50, lambda: print(ascii(state()), flush=True))",
        "{}['lost key']",
    ]
    said = program(lines).stdout.readline()
    assert said.startswith("('purlin.kingpost', True, ") and "still open" in said and "Traceback" not in said
    assert "KeyError: 'lost key'" in log.file().read_text()


def test_closing_does_not_wait_for_work_that_cannot_be_interrupted(program):
    lines = [
        "window.runner.view(lambda: print('busy', flush=True) or time.sleep(3600), print)",
        "QTimer.singleShot(0, lambda: sys.stdin.readline() and window.close())",
    ]
    process = program(lines)
    assert process.stdout.readline() == "busy\n"
    print(file=process.stdin, flush=True)
    assert process.wait(timeout=120) == 0
