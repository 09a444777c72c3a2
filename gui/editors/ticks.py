"""The field in which any of a changing set of values is ticked."""

from collections.abc import Collection, Mapping
from typing import Any

from PySide6.QtWidgets import QCheckBox

from gui.widgets.basics import box, column, literal, tip
from gui.widgets.fields import Field


class TickField(Field):
    """Any of several values, given as {value: words}; sends the list of those ticked."""

    def __init__(self) -> None:
        self._boxes = column(spacing=2)
        super().__init__(box(self._boxes))
        self.checks: dict[Any, QCheckBox] = {}
        self._choices: list[tuple[Any, str]] = []

    def set_choices(self, choices: Mapping[Any, str]) -> None:
        """Offer other choices."""
        if list(choices.items()) == self._choices:
            return
        for check in self.checks.values():
            check.hide()
            check.deleteLater()
        self._choices = list(choices.items())
        self.checks = {key: QCheckBox(literal(words)) for key, words in choices.items()}
        for check, words in zip(self.checks.values(), choices.values(), strict=True):
            check.setMinimumWidth(40)  # long words are cut, and do not widen the form
            check.setToolTip(tip(words))
            check.clicked.connect(self._send)
            self._boxes.addWidget(check)
            check.show()

    def set_value(self, value: Collection[Any] | None) -> None:
        for key, check in self.checks.items():
            check.setChecked(key in (value or ()))
        self.set_error("")

    def _send(self) -> None:
        self.edited.emit([key for key, check in self.checks.items() if check.isChecked()])
