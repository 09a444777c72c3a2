"""The fields of one template."""

from contextlib import suppress
from functools import partial
from itertools import groupby
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QWidget

from gui.welcome.layers import LayersField
from gui.widgets.basics import box, column, label, row, symbols_label, tip
from gui.widgets.fields import ChoiceField, Field, NumberField
from gui.widgets.numbers import format_number, parse_number
from projects.errors import InputError
from projects.templates.parameters import Parameter, Template, Values

LABEL_WIDTH = 156


class Questions(QWidget):
    """`fields` holds the fields by their parameter's key; `edited` sends a key and its new value."""

    edited = Signal(str, object)
    typed = Signal(str, object)
    """The same for a number that is still being typed."""

    def __init__(self, template: Template) -> None:
        super().__init__()
        self._template = template
        self.fields: dict[str, Field] = {}
        self._groups: list[tuple[QWidget, list[tuple[Parameter, QWidget]]]] = []
        layout = column(spacing=16, margin=16)
        self.setLayout(layout)
        for group in template.groups:
            inside = column(label(group.title, "heading"), spacing=6)
            layout.addWidget(frame := box(inside))
            if group.words:
                inside.addWidget(label(group.words, "muted", wrap=True))
            sets = [list(own) for _, own in groupby(group.parameters, lambda each: each.line or each.key)]
            self._groups.append((frame, [(own[0], self._line(own)) for own in sets]))
            for _, line in self._groups[-1][1]:
                inside.addWidget(line)
        layout.addStretch(1)

    def show_values(self, stored: Values, but: set[str]) -> None:
        """Show the values, except in the fields with these keys, and hide the questions that do not apply."""
        complete = self._template.complete(stored)
        for key, parameter in self._template.parameters.items():
            field = self.fields[key]
            if key not in but:
                field.set_value(stored[key])
            if parameter.otherwise and isinstance(field, NumberField):
                field.line.setPlaceholderText(format_number(parameter.otherwise(complete), 4))
        for frame, lines in self._groups:
            applies = [parameter.when is None or bool(parameter.when(complete)) for parameter, _ in lines]
            for (_, line), shown in zip(lines, applies, strict=True):
                line.setVisible(shown)
            frame.setVisible(any(applies))

    def _line(self, parameters: list[Parameter]) -> QWidget:
        fields = [self._field(parameter) for parameter in parameters]
        first = parameters[0]
        if first.kind == "layers":
            return fields[0]
        words = symbols_label(first.line or first.words)
        words.setFixedWidth(LABEL_WIDTH)
        words.setMinimumHeight(26)
        line = box(layout := row(words, *fields, spacing=6))
        for widget in (words, *fields):
            layout.setAlignment(widget, Qt.AlignmentFlag.AlignTop)
        line.setToolTip(tip(first.help))
        return line

    def _field(self, parameter: Parameter) -> Field:
        field: Field
        if parameter.kind == "layers":
            field = LayersField(parameter.words)
        else:
            field = NumberField(parameter.unit) if parameter.choices is None else ChoiceField(parameter.choices)
        if isinstance(field, NumberField):
            field.line.textChanged.connect(partial(self._type, parameter.key))
        field.control.setAccessibleName(parameter.words)
        field.edited.connect(partial(self._send, parameter.key))
        self.fields[parameter.key] = field
        return field

    def _type(self, key: str, text: str) -> None:
        if not self.fields[key].control.hasFocus():
            return
        with suppress(InputError):
            self.typed.emit(key, parse_number(text))

    def _send(self, key: str, value: Any) -> None:
        self.edited.emit(key, value)
