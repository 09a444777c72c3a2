"""What the program remembers from one start to the next."""

from PySide6.QtCore import QSettings, Qt
from PySide6.QtGui import QGuiApplication

from gui import theme

THEMES = {"system": "As the system", "light": "Light", "dark": "Dark"}
MOST_RECENT = 8


def settings() -> QSettings:
    """Return the user's settings."""
    return QSettings(QSettings.Format.IniFormat, QSettings.Scope.UserScope, "Kingpost", "Kingpost")


def recent_files() -> list[str]:
    """Return the files last opened or saved, the latest first."""
    stored = settings().value("recent", [])
    return [str(path) for path in stored] if isinstance(stored, list) else [str(stored)] if stored else []


def remember_file(path: str) -> None:
    """Put a file at the head of the recent ones."""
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
