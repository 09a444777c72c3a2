"""Wrapped plain text, with subscripts where the program asks for them. Nothing here reads HTML."""

import html
import re
from collections.abc import Iterator

from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QColor, QPainter, QTextCharFormat, QTextLayout, QTextOption

from gui.fonts import font

_SUBSCRIPT = re.compile(r"(?<=\S)_([A-Za-z0-9α]+(?:,[A-Za-z0-9α]+)*)")


class Symbols(str):
    """The program's own words, in which k_mod or f_t,0,d is set with a subscript. Never a user's text."""


def runs(text: str) -> Iterator[tuple[str, bool]]:
    """Return the parts of a text, and for each whether it is a subscript."""
    parts = _SUBSCRIPT.split(text) if isinstance(text, Symbols) else [text]
    return ((part, place % 2 == 1) for place, part in enumerate(parts))


def as_html(text: str) -> str:
    """Return rich text for a label or tooltip that shows exactly this text."""
    body = "".join(f"<sub>{part}</sub>" if low else html.escape(part) for part, low in runs(text))
    return f'<span style="white-space: pre-wrap">{body}</span>'


class Text:
    """A text broken into `lines` of equal `leading`, no wider than `width` [pixels]."""

    def __init__(
        self, text: str, size: int, width: float = 1e6, bold: bool = False, right: bool = False, screen: bool = False
    ) -> None:
        plain, lowered = "", []
        for part, low in runs(text):
            if low:
                span, style = QTextLayout.FormatRange(), QTextCharFormat()
                style.setVerticalAlignment(QTextCharFormat.VerticalAlignment.AlignSubScript)
                span.start, span.length, span.format = len(plain), len(part), style
                lowered.append(span)
            plain += part
        self._layout = QTextLayout(plain.replace("\r", "").replace("\n", "\u2028"), font(size, bold, screen))
        option = QTextOption(Qt.AlignmentFlag.AlignRight if right else Qt.AlignmentFlag.AlignLeft)
        option.setWrapMode(QTextOption.WrapMode.WrapAtWordBoundaryOrAnywhere)
        option.setUseDesignMetrics(True)
        self._layout.setTextOption(option)
        self._layout.setFormats(lowered)
        self._layout.setCacheEnabled(True)
        self.leading, self.width, self._baseline = size * 1.45, 0.0, size * 1.07
        self._layout.beginLayout()
        while (line := self._layout.createLine()).isValid():
            line.setLineWidth(max(width, size))
            self.width = max(self.width, line.naturalTextWidth())
        self._layout.endLayout()
        self.lines = self._layout.lineCount() if text else 0
        self.height = self.lines * self.leading

    def paint(
        self, painter: QPainter, x: float, y: float, colour: QColor | str, first: int = 0, count: int | None = None
    ) -> None:
        """Draw `count` lines from the `first`, or all, with the top left corner at x, y."""
        painter.setPen(QColor(colour))
        for place in range(max(first, 0), self.lines if count is None else min(self.lines, first + count)):
            line = self._layout.lineAt(place)
            line.draw(painter, QPointF(x, y + (place - first) * self.leading + self._baseline - line.ascent()))
