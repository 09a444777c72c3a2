"""Labels, buttons and boxes with the window's look. Text given to them stays text."""

import html
import re
from collections.abc import Callable

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import (
    QBoxLayout,
    QFrame,
    QHBoxLayout,
    QLabel,
    QLayout,
    QPushButton,
    QScrollArea,
    QSplitter,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from gui import theme

ICON = QSize(18, 18)


def label(text: str = "", role: str = "", wrap: bool = False) -> QLabel:
    """Return a plain-text label. Roles: title, heading, caption, muted, error, banner, notice."""
    widget = QLabel(text)
    widget.setTextFormat(Qt.TextFormat.PlainText)
    widget.setProperty("role", role)
    widget.setWordWrap(wrap)
    return widget


def symbols_label(text: str) -> QLabel:
    """Return a label for the program's own words, in which k_mod gets its subscript."""
    widget = label(re.sub(r"_(\w+(?:,\w+)*)", r"<sub>\1</sub>", html.escape(text)), wrap=True)
    widget.setTextFormat(Qt.TextFormat.RichText)
    return widget


def tip(text: str) -> str:
    """Return a tooltip that wraps and shows the text as it is."""
    return "<p style='white-space: pre-wrap'>" + html.escape(text) + "</p>" if text else ""


def literal(text: str) -> str:
    """Return the text for a menu, button or tab, where a lone & would mark a shortcut."""
    return text.replace("&", "&&")


def button(text: str, clicked: Callable[[], object], icon: str = "", primary: bool = False) -> QPushButton:
    """Return a push button."""
    widget = QPushButton(literal(text))
    if icon:
        widget.setIcon(theme.icon(icon, "on_accent" if primary else "muted"))
    widget.setProperty("role", "primary" if primary else "")
    widget.clicked.connect(lambda: clicked())
    return widget


def icon_button(icon: str, words: str, clicked: Callable[[], object]) -> QToolButton:
    """Return a flat button with an icon, explained by `words`."""
    widget = QToolButton()
    widget.setIcon(theme.icon(icon))
    widget.setIconSize(QSize(16, 16))
    widget.setToolTip(tip(words))
    widget.setAccessibleName(words)
    widget.clicked.connect(lambda: clicked())
    return widget


def _fill(layout: QBoxLayout, items: tuple[QWidget | QLayout | None, ...], spacing: int, margin: int) -> None:
    layout.setContentsMargins(margin, margin, margin, margin)
    layout.setSpacing(spacing)
    for item in items:
        if item is None:
            layout.addStretch(1)
        elif isinstance(item, QLayout):
            layout.addLayout(item)
        else:
            layout.addWidget(item)


def row(*items: QWidget | QLayout | None, spacing: int = 8, margin: int = 0) -> QHBoxLayout:
    """Lay items out side by side; None is empty space that stretches."""
    _fill(layout := QHBoxLayout(), items, spacing, margin)
    return layout


def column(*items: QWidget | QLayout | None, spacing: int = 8, margin: int = 0) -> QVBoxLayout:
    """Lay items out one below the other; None is empty space that stretches."""
    _fill(layout := QVBoxLayout(), items, spacing, margin)
    return layout


def box(layout: QLayout, role: str = "clear") -> QFrame:
    """Return a frame around the layout. Roles: clear, card, panel, inset, sunken, bar, side."""
    frame = QFrame()
    frame.setProperty("role", role)
    frame.setLayout(layout)
    return frame


def split(orientation: Qt.Orientation, main: QWidget, side: QWidget, size: int) -> QSplitter:
    """Return a splitter in which the side keeps its size."""
    splitter = QSplitter(orientation, handleWidth=1, childrenCollapsible=False)
    splitter.addWidget(main)
    splitter.addWidget(side)
    splitter.setStretchFactor(0, 1)
    splitter.setSizes([size, size])
    return splitter


def scrolled(widget: QWidget) -> QScrollArea:
    """Return an area in which the widget scrolls."""
    area = QScrollArea()
    area.setWidgetResizable(True)
    area.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    area.setWidget(widget)
    widget.setAutoFillBackground(False)
    return area


def sheet(title: str, words: str, *parts: QWidget) -> QScrollArea:
    """Return a page that scrolls: a title, a sentence on what the page is for, and its parts."""
    layout = column(
        column(label(title, "title"), label(words, "muted", wrap=True), spacing=4), *parts, None, spacing=14
    )
    layout.setContentsMargins(24, 18, 24, 24)
    page = box(layout)
    page.setMaximumWidth(1100)
    return scrolled(page)
