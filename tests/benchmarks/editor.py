"""The time of edits of a 201-member truss, each with its repaint, while the live estimate runs."""

import os
import statistics
import tempfile
import time

from tests.benchmarks.frames import pratt_truss

REPEATS = 15


def main():
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    from PySide6.QtCore import QPointF, QSettings
    from PySide6.QtWidgets import QApplication

    from gui import theme
    from gui.document import Selection
    from gui.editors import drafting
    from gui.window import MainWindow

    application = QApplication([])
    theme.apply(theme.LIGHT)
    with tempfile.TemporaryDirectory() as folder:
        QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, folder)
        window = MainWindow()
        window.resize(1366, 700)
        window.show()
        document = window.document
        document.open(pratt_truss(50).patched({"analyses": {"check": {"type": "code_check"}}}))
        canvas = window.steps.go("Structure").canvas

        def idle(seconds):
            end = time.perf_counter() + seconds
            while time.perf_counter() < end:
                application.processEvents()
                time.sleep(0.005)

        def measure(words, deed, pause):
            walls, own = [], []
            for count in range(REPEATS):
                idle(pause)
                started, spent = time.perf_counter(), time.thread_time()
                deed(count)
                canvas.repaint()
                application.processEvents()
                walls.append(1e3 * (time.perf_counter() - started))
                own.append(1e3 * (time.thread_time() - spent))
            times = statistics.median(walls), max(walls), statistics.median(own)
            print("{:12} median {:4.0f} ms, longest {:4.0f} ms; on the processor {:4.0f} ms".format(words, *times))

        def drag(count):
            canvas.tool.drag(canvas.viewport.to_device((15, 10 + count)))

        while not document.estimates:
            idle(0.1)
        measure("Select", lambda count: document.select(Selection((f"U{count}",))), 0.02)
        measure("Move a node", lambda _: canvas.apply("Move", lambda p: drafting.move(p, ["U9"], (0, 0.01))), 0.2)
        canvas.tool.press(canvas.viewport.to_device(document.frame.nodes["U10"]), False)
        measure("Drag", drag, 0.02)
        canvas.tool.cancel()
        measure("Zoom", lambda _: canvas.zoom(1.02, QPointF(300, 200)), 0.02)
        document.mark_saved(None)
        window.close()


if __name__ == "__main__":
    main()
