"""How quickly the real window answers. Run it twice: the first run on a machine compiles the solver."""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from itertools import pairwise

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")

from PySide6.QtCore import QEventLoop, QSettings, Qt, QTimer
from PySide6.QtWidgets import QApplication

from gui import app, theme
from gui.steps import STEPS
from gui.window import MainWindow
from projects.templates import build
from projects.templates.revision import revise
from tests.benchmarks.frames import pratt_truss

REPEATS = 5
KINGPOST = """
import os, sys, main
from gui import app
from PySide6.QtCore import QSettings, QTimer
QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, sys.argv[1])
app.MainWindow.paintEvent = lambda *_: QTimer.singleShot(0, lambda: os._exit(0))
main.main([])
"""
EMPTY_WINDOW = """
import os
from PySide6.QtWidgets import QApplication, QMainWindow
application, window = QApplication([]), QMainWindow()
window.show()
application.processEvents()
os._exit(0)
"""


def timed(do):
    started = time.perf_counter()
    do()
    return time.perf_counter() - started


def wait(condition):
    """Run the window until the condition holds, and return the longest gap of a 5 ms timer."""
    loop, ticks = QEventLoop(), [time.perf_counter()]
    timer = QTimer(interval=5, timerType=Qt.TimerType.PreciseTimer)
    timer.timeout.connect(lambda: ticks.append(time.perf_counter()) or (condition() and loop.quit()))
    timer.start()
    loop.exec()
    timer.stop()
    return max(later - earlier for earlier, later in pairwise(ticks))


def pause(seconds):
    end = time.perf_counter() + seconds
    return wait(lambda: time.perf_counter() > end)


def show(words, *seconds):
    spread = f" (from {1e3 * min(seconds):.0f} to {1e3 * max(seconds):.0f})" * (len(seconds) > 1)
    print(f"{words:<58}{1e3 * statistics.median(seconds):7.0f} ms{spread}", flush=True)


def starting(folder):
    for words, program in (("Window up", KINGPOST), ("  an empty Qt window, for comparison", EMPTY_WINDOW)):
        command = [sys.executable, "-c", program, folder]
        show(words, *(timed(lambda c=command: subprocess.run(c, check=True, capture_output=True)) for _ in range(3)))


def estimates(window, name):
    document, times = window.document, {"Eurocode check": [], "Reliability": []}
    document.open(build(name))
    wait(lambda: len(document.estimates) == 2)
    for step in range(REPEATS):
        project, started = revise(document.project, {"span": 9 + step / 10}).project, time.perf_counter()
        document.replace(project, "Change span")
        for analysis, own in times.items():
            wait(lambda analysis=analysis: analysis in document.estimates)
            own.append(time.perf_counter() - started)
    for analysis, own in times.items():
        show(f"Estimate after an edit, {name}: {analysis}", *own)


def first_visits(window):
    for title in (step.title for step in STEPS if step.title != "Structure"):
        show(f"First visit: {title}", timed(lambda title=title: (window.steps.go(title), QApplication.processEvents())))
        pause(0.5)


def running(window):
    document, runner = window.document, window.runner
    window.steps.go("Results")
    started = time.perf_counter()
    window.commands["Run"].trigger()
    stall = wait(lambda: not runner.running)
    show("Run of all analyses", time.perf_counter() - started)
    show("  longest stall, with the results being shown", stall)
    endless = {"type": "reliability", "period": 50, "method": "monte_carlo", "samples": 10**12}
    document.edit({"analyses": {"endless": endless}}, "Add analysis")
    stalls, stops = [], []
    for _ in range(3):
        runner.start(["endless"])
        stalls.append(pause(2.5))
        stops.append(timed(lambda job=runner._worker._active: stop(window, job)))
    show("Longest stall while sampling", *stalls)
    show("Stop, until the solver's thread is free", *stops)


def stop(window, job):
    window.commands["Stop"].trigger()
    wait(lambda: window.runner._worker._active is not job)


def large_frame(window):
    analyses = {"check": {"type": "code_check"}, "beta": {"type": "reliability", "period": 50}}
    document, project = window.document, pratt_truss(50).patched({"analyses": analyses})
    show("201 members: open", timed(lambda: (document.open(project), QApplication.processEvents())))

    def edit(depth):
        document.edit({"structure": {"members": {"L0-L1": {"h": depth}}}}, "Change depth")
        QApplication.processEvents()

    show("  edit and redraw", *(timed(lambda depth=depth: edit(depth)) for depth in range(290, 290 + REPEATS)))
    show("  redraw alone", *(timed(window.steps.stack.currentWidget().canvas.repaint) for _ in range(REPEATS)))
    started = time.perf_counter()
    window.runner.start(list(analyses))
    stall = wait(lambda: not window.runner.running)
    assert [result.error for result in document.results.values()] == [None, None]
    show("  Eurocode check and reliability", time.perf_counter() - started)
    show("  longest stall meanwhile", stall)


def main():
    with tempfile.TemporaryDirectory() as folder:
        starting(folder)
        QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, folder)
        application = QApplication([])
        theme.apply(theme.LIGHT)
        sys.setswitchinterval(app.SWITCH_SECONDS)
        window = MainWindow()
        window.resize(1366, 768)
        window.show()
        application.processEvents()
        for name in ("king_post", "queen_post"):
            estimates(window, name)
        first_visits(window)
        running(window)
        large_frame(window)
        window.document.mark_saved(None)
        window.close()


if __name__ == "__main__":
    main()
