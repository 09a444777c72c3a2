"""Lines above the page that wait for an answer without interrupting the work."""

from collections.abc import Callable, Mapping
from functools import partial

from PySide6.QtWidgets import QLabel, QWidget

from gui.widgets.basics import box, button, column, label, row


class Notices(QWidget):
    """Each notice has a key, and replaces an earlier one with that key."""

    def __init__(self) -> None:
        super().__init__()
        self._lines: dict[str, QWidget] = {}
        self._layout = column(spacing=0)
        self.setLayout(self._layout)

    def texts(self) -> list[str]:
        """Return what the notices say."""
        return [words.text() for line in self._lines.values() for words in line.findChildren(QLabel)]

    def post(self, key: str, words: str, choices: Mapping[str, Callable[[], object]] | None = None) -> None:
        """Show a notice with a button for each choice. Without any, it has one that closes it."""
        self.withdraw(key)
        buttons = (button(text, do) for text, do in (choices or {"Close": partial(self.withdraw, key)}).items())
        layout = row(label(words, wrap=True), *buttons)
        layout.setStretch(0, 1)
        layout.setContentsMargins(14, 6, 12, 6)
        self._lines[key] = box(layout, "notice")
        self._layout.addWidget(self._lines[key])

    def withdraw(self, *keys: str) -> None:
        """Take these notices away, if they are showing."""
        for line in (self._lines.pop(key) for key in keys if key in self._lines):
            line.hide()
            line.deleteLater()
