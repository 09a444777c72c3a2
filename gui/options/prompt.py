"""A small dialog that asks for the few values of a remedy or a question."""

from collections.abc import Callable, Iterator, Mapping
from functools import partial
from typing import Any, NamedTuple

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QFormLayout, QLayout, QWidget

from gui.editors.form import FIELD_WIDTH, explain
from gui.widgets.basics import button, column, label, row, tip
from gui.widgets.fields import ChoiceField, NumberField
from projects.errors import InputError

Values = Mapping[str, Any]


class Ask(NamedTuple):
    """A number with its `unit`, or one of `choices`. With words for `empty`, a number may be left out."""

    key: str
    words: str
    default: Any = None
    unit: str = ""
    choices: Mapping[Any, str] | None = None
    empty: str = ""
    help: str = ""


def pick(key: str, words: str, choices: Mapping[Any, str], missing: str, default: Any = None) -> Ask:
    """Ask for one of the choices. Raises InputError with the words `missing` if there is none."""
    if not choices:
        raise InputError((), missing)
    return Ask(key, words, default if default in choices else next(iter(choices)), choices=choices)


class Prompt(QDialog):
    """`asks` yields the questions; the values that it is given hold the answers to those yielded so far.

    `accept` takes all answers. Both may raise InputError: `asks` at once, and `accept` to have it shown.
    """

    def __init__(
        self,
        parent: QWidget,
        title: str,
        words: str,
        asks: Callable[[Values], Iterator[Ask]],
        accept: Callable[[Values], object],
        verb: str = "Add",
    ) -> None:
        list(_walk(asks, {}, {}))
        super().__init__(parent)
        self._asks, self._accept = asks, accept
        self._given: dict[str, tuple[Any, Any]] = {}
        self._asked: dict[str, Ask] = {}
        self._values: dict[str, Any] = {}
        self.fields: dict[str, Any] = {}
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle(title)
        self._form = QFormLayout()
        self._form.setHorizontalSpacing(16)
        self._form.setVerticalSpacing(6)
        self.error = label(role="error", wrap=True)
        self.ok, cancel = button(verb, self._finish, primary=True), button("Cancel", self.reject)
        self.ok.setDefault(True)
        cancel.setAutoDefault(False)
        (explained := label(words, "muted", wrap=True)).setFixedWidth(FIELD_WIDTH + 150)
        head = column(label(title, "title"), explained, spacing=4)
        self.setLayout(
            layout := column(head, self._form, self.error, row(None, cancel, self.ok), spacing=14, margin=20)
        )
        layout.setSizeConstraint(QLayout.SizeConstraint.SetFixedSize)
        self._show()
        self.open()
        next(iter(self.fields.values()), self.ok).setFocus()

    def _show(self) -> None:
        self._values = {}
        self._asked = {ask.key: ask for ask in _walk(self._asks, self._given, self._values)}
        for place, (key, ask) in enumerate(self._asked.items()):
            if key not in self.fields:
                self.fields[key] = field = NumberField() if ask.choices is None else ChoiceField()
                field.setFixedWidth(FIELD_WIDTH)
                field.control.setAccessibleName(ask.words)
                field.edited.connect(partial(self._answer, key))
                (caption := label(ask.words)).setMinimumSize(130, 26)
                self._form.insertRow(place, caption, field)
            field = self.fields[key]
            field.setToolTip(tip(ask.help))
            if ask.choices is None:
                field.set_unit(ask.unit)
                field.line.setPlaceholderText(ask.empty)
            else:
                field.set_choices(ask.choices)
            field.set_value(self._values[key])
        for key, field in self.fields.items():
            self._form.setRowVisible(field, key in self._asked)
        self.error.hide()

    def _answer(self, key: str, value: Any) -> None:
        self._given[key] = self._asked[key].default, value
        self._show()

    def _finish(self) -> None:
        self.ok.setFocus()  # a field that is being typed in sends its value
        for key, ask in self._asked.items():
            if self._values[key] is None and ask.choices is None and not ask.empty:
                self.fields[key].set_error("A value is needed")
        if any(self.fields[key].error.text() for key in self._asked):
            return
        try:
            self._accept(self._values)
        except InputError as error:
            place, cause = error.problems[0]
            asked = next((key for key in reversed(place) if key in self._asked), None)
            if asked is None:
                self.error.setText(explain(error))
                self.error.show()
            else:
                self.fields[str(asked)].set_error(explain(InputError((), cause)))
        else:
            self.accept()


def _walk(
    asks: Callable[[Values], Iterator[Ask]], given: Mapping[str, tuple[Any, Any]], values: dict[str, Any]
) -> Iterator[Ask]:
    """Fill in `values`. An answer holds as long as its question has the same default and still offers it."""
    for ask in asks(values):
        default, value = given.get(ask.key, (ask.default, ask.default))
        holds = default == ask.default and (ask.choices is None or value in ask.choices)
        values[ask.key] = value if holds else ask.default
        yield ask
