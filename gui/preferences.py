"""What the program remembers from one start to the next."""

from pathlib import Path

from PySide6.QtCore import QByteArray, QSettings, Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QSplitter, QWidget

from gui import theme

THEMES = {"system": "As the system", "light": "Light", "dark": "Dark"}
MOST_RECENT = 7


def settings() -> QSettings:
    """Return the user's settings."""
    return QSettings(QSettings.Format.IniFormat, QSettings.Scope.UserScope, "Kingpost", "Kingpost")


def folder() -> Path:
    """Return the user's folder for the settings, the log and the copies of unsaved work. It may not exist yet."""
    return Path(settings().fileName()).parent


def remember_layout(page: QWidget) -> None:
    """Put the page's dividers where the user last left them, and note where they are moved to."""
    for number, splitter in enumerate(page.findChildren(QSplitter)):
        key = f"layout/{type(page).__name__}-{number}"
        if isinstance(state := settings().value(key), QByteArray):
            splitter.restoreState(state)
        splitter.splitterMoved.connect(lambda *_, key=key, own=splitter: settings().setValue(key, own.saveState()))


def recent_files() -> list[str]:
    """Return the files last opened or saved, the latest first."""
    stored = settings().value("recent", [])
    return [str(path) for path in stored] if isinstance(stored, list) else [str(stored)] if stored else []


def remember_file(path: str) -> None:
    """Put a file at the head of the recent ones, and have the next file dialog start in its folder."""
    settings().setValue("folder", str(Path(path).parent))
    settings().setValue("recent", list(dict.fromkeys([path, *recent_files()]))[:MOST_RECENT])


def chosen_theme() -> str:
    """Return the user's key in THEMES."""
    return name if (name := str(settings().value("theme"))) in THEMES else "system"


def apply_theme(name: str | None = None) -> None:
    """Dress the application in the chosen theme. With a name, choose that one first."""
    if name is not None:
        settings().setValue("theme", name)
    system_dark = QGuiApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark
    theme.apply(theme.DARK if {"light": False, "dark": True}.get(chosen_theme(), system_dark) else theme.LIGHT)
