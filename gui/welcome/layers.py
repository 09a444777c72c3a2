"""The field for a build-up."""

from collections.abc import Mapping
from functools import partial
from typing import Any

from PySide6.QtWidgets import QMenu, QWidget

from gui.widgets.basics import box, button, column, icon_button, label, literal, row, tip
from gui.widgets.fields import Field, NumberField
from projects.edits import fresh_name
from projects.templates.parameters import layers

OTHER = "Other layer"


class LayersField(Field):
    """Layers from the library, each with a weight that can be typed over. Sends {name: kN/m²}."""

    def __init__(self, words: str) -> None:
        self._lines = column(spacing=4)
        self._total = label(role="muted")
        self.add_button = button("Add a layer", lambda: None, "plus")
        head = row(label(words), self._total, None, self.add_button)
        super().__init__(box(column(head, self._lines, spacing=4)))
        self.setFocusProxy(self.add_button)
        self._value: Mapping[str, float] = {}
        self._shown: list[QWidget] = []
        self.weights: dict[str, NumberField] = {}
        self.add_button.setMenu(menu := QMenu(self))
        menu.aboutToShow.connect(partial(self._fill, menu))

    def set_value(self, value: Mapping[str, float]) -> None:
        if list(value) != list(self.weights):
            self._make_lines(list(value))
        self._value = value
        for name, field in self.weights.items():
            field.set_value(value[name])
        self._total.setText(f"{sum(value.values()):.2f} kN/m²" if value else "none")
        self.set_error("")

    def _fill(self, menu: QMenu) -> None:
        if not menu.isEmpty():
            return
        groups = {
            group: menu.addMenu(group.capitalize()) for group in dict.fromkeys(own.group for own in layers().values())
        }
        for name, layer in layers().items():
            action = groups[layer.group].addAction(f"{literal(name)}\t{layer.weight:.2f} kN/m²")
            action.setToolTip(tip(layer.source))
            action.triggered.connect(partial(self._add, name, layer.weight))
            groups[layer.group].setToolTipsVisible(True)
        menu.addAction(OTHER).triggered.connect(partial(self._add, OTHER, 0.0))

    def _make_lines(self, names: list[str]) -> None:
        for line in self._shown:
            line.hide()
            line.deleteLater()
        self._shown, self.weights = [], {}
        last: QWidget = self.add_button
        for name in names:
            words = label(name, "muted", wrap=True)
            words.setIndent(12)
            words.setToolTip(tip(layers()[name].source if name in layers() else ""))
            field = self.weights[name] = NumberField("kN/m²")
            field.setFixedWidth(110)
            field.control.setAccessibleName(name)
            field.edited.connect(partial(self._weigh, name))
            remove = icon_button("x", f"Remove {name}", partial(self._remove, name))
            remove.setMinimumSize(remove.sizeHint())
            layout = row(words, field, remove, spacing=4)
            layout.setStretch(0, 1)
            self._shown.append(box(layout))
            self._lines.addWidget(self._shown[-1])
            self.setTabOrder(last, field.control)
            self.setTabOrder(field.control, last := remove)

    def _add(self, name: str, weight: float, *_: Any) -> None:
        self.edited.emit({**self._value, fresh_name(name, self._value): weight})

    def _weigh(self, name: str, weight: float | None) -> None:
        self.edited.emit({**self._value, name: weight})

    def _remove(self, name: str) -> None:
        self.add_button.setFocus()
        self.edited.emit({other: weight for other, weight in self._value.items() if other != name})
