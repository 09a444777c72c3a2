"""The real window, from the first click to the printed report."""

import subprocess
import sys
from pathlib import Path

import pytest
from pypdf import PdfReader
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMessageBox

from gui import preferences, theme
from gui.files import examples
from gui.runner import Pace
from gui.status import time_left
from gui.steps import STEPS
from projects.storage import open_project, save_project

Button = QMessageBox.StandardButton
CTRL = Qt.KeyboardModifier.ControlModifier
ENDLESS = {"type": "reliability", "method": "monte_carlo", "samples": 10**12}


@pytest.fixture
def truss_file(truss, tmp_path):
    """The truss with its decay and its variant, and the analyses `forces`, `sound` and `eurocode`."""
    others = dict.fromkeys(truss.analyses.keys() - {"forces", "sound"})
    save_project(
        path := tmp_path / "truss.kingpost", truss.patched({"analyses": {**others, "eurocode": {"type": "code_check"}}})
    )
    return path


def test_open_edit_run_stop_save_reopen_and_print(user, window, truss, truss_file, tmp_path):
    document = window.document
    user.will_answer(truss_file)
    user.command("Open")
    assert window.windowTitle().startswith("truss.kingpost")
    user.wait(window.isActiveWindow)

    # Edit: a deeper post, which leaves the tie governing, and a run that would never end.
    user.click(3, 0.9)
    user.type(user.step("Structure").inspector.forms["member"].fields["h"], "125,5")
    assert document.frame.members["post"].h.mean == 125.5
    assert window.isWindowModified()
    user.wait(lambda: "sound" in document.estimates)
    assert "estimate" in window.strip.text()
    analyses = user.step("Analyses")
    analyses.choose("sound")
    fields = analyses.form.fields
    user.pick(fields["method"], "Crude Monte Carlo")
    user.type(fields["samples"], "1e12")
    user.type(fields["cov"], "")

    user.press(window.buttons["Run"])
    user.wait(lambda: "left" in window.status.left.text())
    assert not window.commands["Run"].isEnabled()
    user.press(window.buttons["Stop"])
    assert not window.runner.running
    assert document.is_current("forces")
    assert "sound" not in document.results

    for _ in range(3):
        user.press(window.buttons["Undo"])
    user.run()
    sound = document.results["sound"]
    assert sound.beta == pytest.approx(5.33, abs=0.05)  # the separate implementation's 5.33 ± 0.03, before the edit
    assert sound.governing.member == "tie"
    assert f"{sound.beta:.2f}" in window.strip.text()
    assert "estimate" not in window.strip.text()

    user.will_answer(tmp_path / "assessed")
    user.command("Save as")
    assert not window.isWindowModified()
    saved = document.project
    user.command("New empty frame")
    assert not document.results
    window.recent.parent().aboutToShow.emit()
    window.recent.actions()[0].trigger()
    assert document.path == tmp_path / "assessed.kingpost"
    assert document.project == saved
    assert (saved.decay, saved.variants) == (truss.decay, truss.variants)
    assert all(document.is_current(name) for name in saved.analyses)

    user.will_answer(pdf := tmp_path / "report.pdf")
    user.command("Save the report as PDF")
    user.wait(pdf.exists)
    text = " ".join(page.extract_text() for page in PdfReader(pdf).pages)
    assert f"{sound.beta:.2f}" in text
    assert "125.5" in text


def test_a_beam_is_drawn_with_clicks_and_keys_and_run(user, window):
    document, page = window.document, user.step("Structure")
    user.canvas.setFocus()
    user.key("m")
    user.click(0.02, -0.03)
    user.click(4.04, 0.02)
    user.wait(lambda: document.problems)
    assert page.tabs.tabText(page.tabs.indexOf(page.problems)).startswith("Problems (")
    user.key("p")
    user.click(0, 0)
    user.key("r")
    user.click(4, 0)
    user.key("l")
    user.click(2, 0)
    user.click(2, 0)
    user.type(page.inspector.forms["load"].fields["qy"], "-2")
    user.click(2, 2)
    user.key(Qt.Key.Key_Escape)
    user.press(page.inspector.forms["frame"].fields["self_weight"].check)
    assert document.frame.nodes == {"A": (0, 0), "B": (4, 0)}
    user.wait(lambda: not document.problems)

    # 2 kN/m of snow: M = q l² / 8.
    user.pick(page.display.mode, "Moment")
    user.pick(page.display.action, "snow")
    user.wait(lambda: page.canvas.layers.statics)
    assert page.canvas.layers.statics.members["M1"].M[1] == pytest.approx(4.0)

    user.run()
    # C24, 120 × 200 mm: (1.35 × 1 + 1.5 × 2) × 4² / 8 = 8.7 kNm on 800 cm³, against 0.8 × 24 / 1.3 MPa.
    assert document.results["Eurocode check"].utilisation == pytest.approx(8.7e6 / 8e5 / (0.8 * 24 / 1.3), rel=1e-6)
    assert document.results["Reliability"].governing.member == "M1"
    user.step("Structure")
    for words in ("Utilisation", "Reliability"):
        user.pick(page.display.mode, words)
        assert list(page.canvas.layers.heat.members) == ["M1"]


def test_an_edit_outdates_results_and_undo_brings_them_back(user, window, truss_file):
    window.files.open(truss_file)
    with user.qtbot.waitSignal(window.document.run_finished, timeout=600_000):
        window.document.run_requested.emit(["eurocode"])
    before = window.document.results["eurocode"].utilisation
    user.type(user.step("Loads").form.fields["value"], "12")
    assert not window.document.is_current("eurocode")
    user.wait(lambda: window.document.latest("eurocode"))
    assert window.document.latest("eurocode").utilisation > before
    user.press(window.buttons["Undo"])
    assert window.document.latest("eurocode").utilisation == before


@pytest.mark.parametrize("answer", [Button.Cancel, Button.Discard, Button.Save])
def test_unsaved_work_is_not_dropped_without_a_question(user, window, truss_file, answer):
    window.files.open(truss_file)
    user.type(user.step("Project").forms["particulars"].fields["title"], "Still being typed", enter=False)
    user.will_answer(answer)
    user.command("New empty frame")
    assert (window.document.project.title == "Still being typed") == (answer == Button.Cancel)
    assert (open_project(truss_file).project.title == "Still being typed") == (answer == Button.Save)


def test_files_that_fail_are_explained_and_lose_nothing(user, window, tmp_path):
    (bad := tmp_path / "bad.kingpost").write_text('{"format": 1, "<b>titel</b>": ""}')
    project = window.document.project
    assert not window.files.open(bad)
    assert "<b>titel</b>: unknown key" in user.message()
    assert window.document.project is project

    window.document.edit({"title": "Mill"}, "Change title")
    assert not window.files.save_as(tmp_path / "missing" / "mill.kingpost")
    assert "could not be saved" in user.message()
    assert window.document.modified


def test_closing_during_a_run_ends_the_thread(user, window, purlin):
    window.document.open(purlin.patched({"analyses": {**dict.fromkeys(purlin.analyses), "endless": ENDLESS}}))
    with user.qtbot.waitSignal(
        window.runner.progressed, check_params_cb=lambda *state: "endless" in state[1], timeout=600_000
    ):
        user.command("Run")
    assert window.close()
    assert not window.runner._worker.isRunning()


def test_an_unexpected_error_is_told_and_the_run_goes_on(user, window, monkeypatch, truss_file):
    from gui import runner

    def run(project, name, *control, real=runner.run):
        if name == "forces":
            raise ZeroDivisionError("division by zero")
        return real(project, name, *control)

    monkeypatch.setattr(runner, "run", run)
    window.files.open(truss_file)
    with user.qtbot.waitSignal(window.document.run_finished, timeout=600_000):
        window.document.run_requested.emit(["forces", "eurocode"])
    assert "did not expect" in user.message()
    assert list(window.document.results) == ["eurocode"]
    window.crashes.clear()


@pytest.mark.parametrize("name", examples())
def test_each_example_opens_as_a_copy_and_looking_at_it_changes_nothing(user, window, name):
    user.command(name)
    for index, step in enumerate(STEPS):
        if not window.steps.list.isRowHidden(index):
            page = user.step(step.title)
            for row in range(page.list.count() if hasattr(page, "list") else 0):
                page.list.setCurrentRow(row)
            assert not page.grab().isNull()
    assert window.document.path is None
    assert not window.document.modified
    assert window.minimumSizeHint().width() <= 1200
    assert window.minimumSizeHint().height() <= 660


def test_the_theme_is_remembered(user):
    user.command("Dark")
    assert theme.colours().dark
    assert preferences.chosen_theme() == "dark"
    user.command("Light")


START = """
import sys, main
from gui import app
from PySide6.QtCore import QSettings
QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, sys.argv[2])
def look(application):
    titles = [window.windowTitle() for window in application.topLevelWidgets() if window.isVisible()]
    print(titles, sys.modules.keys() & {"numba", "scipy"})
    return 0
app.QApplication.exec = look
sys.exit(main.main(sys.argv[1:2]))
"""


def test_the_program_opens_a_file_without_the_numerical_libraries(truss_file, tmp_path):
    command = [sys.executable, "-X", "utf8", "-c", START, truss_file, tmp_path]
    done = subprocess.run(command, cwd=Path(__file__).parents[2], capture_output=True, encoding="utf-8")
    assert (done.returncode, done.stdout.strip()) == (0, "['truss.kingpost[*] – Kingpost'] set()"), done.stderr


@pytest.mark.parametrize(("seconds", "words"), [(0.2, "1 s"), (42, "42 s"), (600, "10 min"), (7300, "2 h")])
def test_time_left(seconds, words):
    assert time_left(seconds) == f"about {words} left"


def test_a_quick_first_stage_does_not_shorten_the_time_left():
    pace = Pace()
    reports = [(0, 0.0, "FORM"), (0.1, 0.2, "Sampling: 10"), (2.1, 0.21, "Sampling: 2000")]
    assert [pace.seconds_left(*report) for report in reports] == [None, None, pytest.approx(158)]
