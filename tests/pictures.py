"""Makes the README's screenshots and the sample report with the real window: `python -m tests.pictures [FOLDER]`.

It needs no display, and leaves the user's settings alone. The folder is docs/ unless another is given.
"""

import os
import sys
import tempfile
import time
from pathlib import Path

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")

# isort: off
from projects.storage import EXAMPLES  # before Qt, whose import hook trips over a half-loaded pydantic

# isort: on
import numpy as np
from PySide6.QtCore import QEventLoop, QSettings, QTimer
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QApplication

from gui import theme
from gui.document import Selection
from gui.results.stepwise import Stepper
from gui.window import MainWindow

SIZE, MOST_BYTES, PATIENCE = (1366, 768), 150_000, 900


def pause(seconds):
    loop = QEventLoop()
    QTimer.singleShot(round(1000 * seconds), loop.quit)
    loop.exec()


def wait(condition):
    until = time.monotonic() + PATIENCE
    while not condition():
        if time.monotonic() > until:
            sys.exit("The window did not finish in time.")
        pause(0.05)


def assess(window, example):
    """Open an example and run all its analyses."""
    document = window.document
    document.mark_saved(None)
    window.open_file(str(EXAMPLES / f"{example}.kingpost"))
    window.commands["Run"].trigger()
    wait(lambda: all(map(document.is_current, document.project.analyses)))
    if errors := [result.error for result in document.results.values() if result.error]:
        sys.exit("\n".join(errors))


def with_palette(image):
    """Return the image in 256 colours: the most common ones, and then the most common of each other shade."""
    image = image.convertToFormat(QImage.Format.Format_RGB32)
    colours, counts = np.unique(np.frombuffer(image.constBits(), np.uint32), return_counts=True)
    colours = colours[np.argsort(-counts)]
    _, shades = np.unique(colours & 0xF0F0F0, return_index=True)
    palette = list(dict.fromkeys([*colours[:64].tolist(), *colours[np.sort(shades)].tolist()]))
    return image.convertToFormat(QImage.Format.Format_Indexed8, palette[:256])


def shoot(window, path):
    pause(1.0)
    wait(lambda: not any(stepper.busy for stepper in window.findChildren(Stepper)))
    pause(0.3)
    if not with_palette(window.grab().toImage()).save(str(path), "png", 0):
        sys.exit(f"{path} cannot be written.")
    if (size := path.stat().st_size) > MOST_BYTES:
        sys.exit(f"{path} has {size} bytes, more than {MOST_BYTES}.")
    print(f"{path}: {size // 1000} kB")


def make(window, docs):
    pictures = docs / "pictures"
    pictures.mkdir(parents=True, exist_ok=True)
    assess(window, "old-roof-survey")
    window.steps.go("Structure")
    window.document.select(Selection(members=("left rafter",)))
    shoot(window, pictures / "structure.png")
    window.document.select(Selection())
    window.steps.go("Condition")
    shoot(window, pictures / "condition.png")
    window.steps.go("Results").show_analysis("Service life")
    shoot(window, pictures / "results.png")

    page, report = window.steps.go("Report"), docs / "sample-report.pdf"
    page.export_pdf(report)
    wait(lambda: not page.delivering)
    if not page.message.text().startswith("Saved"):
        sys.exit(page.message.text())
    print(f"{report}: {report.stat().st_size // 1000} kB")

    theme.apply(theme.DARK)
    assess(window, "purlin-roof")
    mode = window.steps.go("Structure").mode
    mode.set_value("probability")
    mode.combo.activated.emit(mode.combo.currentIndex())
    shoot(window, pictures / "roof.png")


def main():
    docs = Path(sys.argv[1]) if len(sys.argv) > 1 else Path(__file__).parents[1] / "docs"
    with tempfile.TemporaryDirectory() as settings:
        QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, settings)
        application = QApplication(["kingpost"])
        theme.apply(theme.LIGHT)
        window = MainWindow()
        window.resize(*SIZE)
        window.show()
        try:
            make(window, docs)
        finally:
            window.document.mark_saved(None)
            window.close()
            application.processEvents()


if __name__ == "__main__":
    main()
