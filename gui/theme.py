"""The colours of the light and the dark theme, the style sheet made from them, and the icons."""

from dataclasses import asdict, dataclass
from pathlib import Path
from string import Template

import qtawesome
from PySide6.QtCore import QObject, QRect, QRectF, Signal
from PySide6.QtGui import QColor, QFont, QFontDatabase, QIcon, QPainter, QPalette
from PySide6.QtSvg import QSvgRenderer
from PySide6.QtWidgets import QApplication

from gui.fonts import install_fonts

_STYLE = Path(__file__).parent / "style"


@dataclass(frozen=True)
class Colours:
    """Colours as "#rrggbb". A `_soft` one is a background for text in the colour that it is named after."""

    dark: bool
    window: str
    panel: str
    canvas: str
    field: str
    hover: str
    border: str
    outline: str
    text: str
    muted: str
    faint: str
    accent: str
    accent_soft: str
    on_accent: str
    good: str
    good_soft: str
    warning: str
    warning_soft: str
    bad: str
    bad_soft: str
    grid: str
    timber: str
    timber_edge: str
    series: tuple[str, ...]
    """For curves and actions; told apart by the colour-blind too (after Okabe and Ito)."""


LIGHT = Colours(
    dark=False,
    window="#f4f5f7",
    panel="#ffffff",
    canvas="#ffffff",
    field="#ffffff",
    hover="#eaecf0",
    border="#e1e4e9",
    outline="#c9ced7",
    text="#1d2430",
    muted="#5d6778",
    faint="#7b8595",
    accent="#1f66c9",
    accent_soft="#e3edfb",
    on_accent="#ffffff",
    good="#16784f",
    good_soft="#e1f4ea",
    warning="#96600a",
    warning_soft="#fdf2d9",
    bad="#bf3326",
    bad_soft="#fce9e6",
    grid="#eef0f3",
    timber="#ecd3a5",
    timber_edge="#96703a",
    series=("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9"),
)
DARK = Colours(
    dark=True,
    window="#16191e",
    panel="#1e2229",
    canvas="#1a1d23",
    field="#171a20",
    hover="#2a303a",
    border="#2e343e",
    outline="#414957",
    text="#e4e8ee",
    muted="#a0a9b8",
    faint="#838d9d",
    accent="#6aa7f8",
    accent_soft="#21344f",
    on_accent="#0d1a2c",
    good="#5ccb98",
    good_soft="#19352b",
    warning="#e8b655",
    warning_soft="#3a301a",
    bad="#f58a7f",
    bad_soft="#412422",
    grid="#23272f",
    timber="#7d6540",
    timber_edge="#d2b078",
    series=("#56b4e9", "#f08a3c", "#35c79c", "#e29ac4", "#f0c64a", "#9d9bf5"),
)
PAPER = LIGHT


class _Current(QObject):
    changed = Signal()
    colours = LIGHT


_current = _Current()
changed = _current.changed
"""Sent after the theme has changed. Connect a method of a QObject, so that the link ends with it."""

_inks: dict[str, QColor] = {}


def colours() -> Colours:
    """Return the colours of the theme in use."""
    return _current.colours


def icon(name: str, colour: str = "muted") -> QIcon:
    """Return an icon in a field of `Colours`; it follows the theme.

    The name is one of the Phosphor set, such as "printer", or of an engineering symbol in the folder `style`.
    """
    inks = {"color": _ink(colour), "color_on": _ink("accent"), "color_disabled": _ink("outline")}
    if not (file := _STYLE / f"{name}.svg").exists():
        return qtawesome.icon(f"ph.{name}", color_on_active=inks["color_on"], **inks)
    return QIcon(qtawesome.iconic_font.CharIconEngine(None, _Symbol(file), inks))


class _Symbol:
    """Paints an SVG file for QtAwesome's icon engine."""

    def __init__(self, file: Path) -> None:
        self._svg = file.read_text(encoding="utf-8")

    def paint(self, _: None, painter: QPainter, rect: QRect, mode: QIcon.Mode, state: QIcon.State, inks: dict) -> None:
        key = "color_disabled" if mode == QIcon.Mode.Disabled else "color_on" if state == QIcon.State.On else "color"
        QSvgRenderer(self._svg.replace("currentColor", inks[key].name()).encode()).render(painter, QRectF(rect))


def logo() -> QIcon:
    """Return the program's icon."""
    return QIcon(str(_STYLE / "kingpost.svg"))


def _ink(colour: str) -> QColor:
    """Return the one QColor that all icons of this colour read when they paint; `apply` changes it in place."""
    return _inks.setdefault(colour, QColor(getattr(colours(), colour)))


def apply(theme: Colours) -> None:
    """Dress the application in LIGHT or DARK."""
    application = QApplication.instance()
    assert isinstance(application, QApplication)
    _current.colours = theme
    for name, ink in _inks.items():
        ink.setRgba(QColor(getattr(theme, name)).rgba())
    if not application.styleSheet():
        application.setStyle("Fusion")
        application.setFont(_font())
    application.setPalette(_palette(theme))
    sheet = Template((_STYLE / "window.qss").read_text(encoding="utf-8"))
    shade = "dark" if theme.dark else "light"
    application.setStyleSheet(sheet.substitute(asdict(theme), folder=_STYLE.as_posix(), shade=shade))
    changed.emit()


def _font() -> QFont:
    """Return the window's shipped typeface, which gives it the same layout on every machine."""
    for file in _STYLE.glob("*.otf"):
        QFontDatabase.addApplicationFont(str(file))
    font = QFont(["Inter", install_fonts()])
    font.setPixelSize(13)
    font.setHintingPreference(QFont.HintingPreference.PreferVerticalHinting)
    return font


def _palette(theme: Colours) -> QPalette:
    role = QPalette.ColorRole
    palette = QPalette(QColor(theme.panel), QColor(theme.window))
    for roles, colour in (
        ((role.Base, role.ToolTipBase), theme.panel),
        ((role.AlternateBase,), theme.window),
        ((role.Text, role.WindowText, role.ButtonText, role.ToolTipText), theme.text),
        ((role.PlaceholderText,), theme.faint),
        ((role.Highlight, role.Link, role.Accent), theme.accent),
        ((role.HighlightedText,), theme.on_accent),
    ):
        for each in roles:
            palette.setColor(each, QColor(colour))
    for each in (role.Text, role.WindowText, role.ButtonText):
        palette.setColor(QPalette.ColorGroup.Disabled, each, QColor(theme.faint))
    return palette
