"""Starts the application and opens the window."""

import os
import signal
import sys
import threading
from types import TracebackType

from PySide6.QtCore import QEvent, Signal
from PySide6.QtGui import QFileOpenEvent
from PySide6.QtWidgets import QApplication

from gui import log, preferences, theme
from gui.window import MainWindow
from projects.version import VERSION

SWITCH_SECONDS = 0.0005
"""How long the solver's thread may hold the interpreter while the window waits for it."""
PARTING_SECONDS = 1.0
"""How long the program may outlive its window."""


class Application(QApplication):
    """macOS names a file to open in an event, not on the command line."""

    file_requested = Signal(str)

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QFileOpenEvent):
            self.file_requested.emit(event.file())
            return True
        return super().event(event)


def open_window(path: str | None) -> int:
    """Show the window, with the project file if one is given, and return the exit status once it is closed."""
    application = Application(sys.argv[:1])
    application.setApplicationName("Kingpost")
    application.setApplicationVersion(VERSION)
    application.setDesktopFileName("kingpost")
    application.setWindowIcon(theme.logo())
    application.styleHints().colorSchemeChanged.connect(lambda: preferences.apply_theme())
    preferences.apply_theme()
    log.catch_crashes()
    sys.setswitchinterval(SWITCH_SECONDS)
    window = MainWindow()

    def on_error(kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
        if sys.stderr is not None:
            sys.__excepthook__(kind, error, trace)
        window.runner.crashed.emit(error)  # which reaches the window's thread from any other

    sys.excepthook = on_error
    signal.signal(signal.SIGINT, lambda *_: window.close())
    application.file_requested.connect(window.open_file)
    window.closing.connect(_end_soon)
    window.show()
    if path is not None:
        try:
            window.open_file(path)
        except Exception as error:
            window.tell_unexpected(error)
    status = application.exec()
    window.runner.close()
    return status


def _end_soon() -> None:
    """End the process even if the compiler, which cannot be interrupted, is at work. It writes its files whole."""
    timer = threading.Timer(PARTING_SECONDS, os._exit, (0,))
    timer.daemon = True
    timer.start()
