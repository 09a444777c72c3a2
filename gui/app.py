"""Starts the application and opens the window."""

import signal
import sys
from types import TracebackType

from PySide6.QtWidgets import QApplication

from gui import preferences, theme
from gui.window import MainWindow
from projects.version import VERSION

SWITCH_SECONDS = 0.0005
"""How long the solver's thread may hold the interpreter while the window waits for it."""


def open_window(path: str | None) -> int:
    """Show the window, with the project file if one is given, and return the exit status once it is closed."""
    application = QApplication(sys.argv[:1])
    application.setApplicationName("Kingpost")
    application.setApplicationVersion(VERSION)
    application.setWindowIcon(theme.logo())
    application.styleHints().colorSchemeChanged.connect(lambda: preferences.apply_theme())
    preferences.apply_theme()
    sys.setswitchinterval(SWITCH_SECONDS)
    window = MainWindow()

    def on_error(kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
        sys.__excepthook__(kind, error, trace)
        window.tell_unexpected(error)

    sys.excepthook = on_error
    signal.signal(signal.SIGINT, lambda *_: window.close())
    window.show()
    if path is not None:
        window.files.open(path)
    status = application.exec()
    window.runner.close()
    return status
