"""The one editor of a quantity: a number with its unit, or a distribution with its density."""

import math
from collections.abc import Mapping
from functools import partial
from typing import Any

from pydantic import ValidationError
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFormLayout, QToolButton

from gui import theme
from gui.widgets.basics import box, button, column, label, row, tip
from gui.widgets.density import DensityPlot, law_of
from gui.widgets.fields import ChoiceField, Field, FlagField, NumberField, TextField
from gui.widgets.numbers import format_number
from projects.errors import InputError
from projects.model.quantity import PARAMETER_SETS, Distribution

FAMILIES = {name: name.capitalize() for name in PARAMETER_SETS} | {"frechet": "Fréchet"}
FIRST_COV = 0.1
"""The variation with which a number starts when it is turned into a distribution."""

# key: words, unit (None for the quantity's own), explanation
_KEYS: dict[str, tuple[str, str | None, str]] = {
    "mean": ("Mean", None, ""),
    "characteristic": ("Characteristic", None, "The value at the fractile below."),
    "fractile": ("Fractile", "%", "The share of all values that lie below the characteristic value."),
    "cov": ("Variation", "%", "The coefficient of variation: the standard deviation over the mean."),
    "std": ("Deviation", None, "The standard deviation."),
    "location": ("Location", None, ""),
    "scale": ("Scale", None, ""),
    "shape": ("Shape", "", ""),
    "shape2": ("Second shape", "", ""),
    "log_mean": ("Mean of ln", "", "The mean of the natural logarithm."),
    "log_std": ("Deviation of ln", "", "The standard deviation of the natural logarithm."),
    "lower": ("Lower limit", None, "No value lies below this. The figures above hold before the cut."),
    "upper": ("Upper limit", None, "No value lies above this. The figures above hold before the cut."),
    "maximum_of": ("Largest of", "draws", "Take the largest of so many independent draws, such as years."),
    "poisson_rate": ("Poisson events", "", "Take the largest of a random number of draws with this mean number."),
}
_EXTRAS = ("lower", "upper", "maximum_of", "poisson_rate")

Value = float | Distribution | Mapping[str, Any] | None


def describe(quantity: Value, unit: str = "") -> str:
    """Return a quantity in a few words, such as "Lognormal, mean 25 MPa, variation 25 %"."""
    data = _plain(quantity)
    if not isinstance(data, dict):
        return f"{format_number(data, 6)} {unit}".strip() if data is not None else ""
    parts = [
        f"{words.lower()} {format_number(data[key] * (100 if own == '%' else 1), 4)} {unit if own is None else own}"
        for key, (words, own, _) in _KEYS.items()
        if key in data
    ]
    return ", ".join([FAMILIES[data["distribution"]], *(part.strip() for part in parts)])


def _plain(quantity: Value) -> float | dict[str, Any] | None:
    if isinstance(quantity, Distribution):
        return quantity.to_data()
    return dict(quantity) if isinstance(quantity, Mapping) else quantity


def _way(data: Mapping[str, Any]) -> tuple[str, ...]:
    """Return the parameter set that the data uses."""
    return max((keys for keys in PARAMETER_SETS[data["distribution"]] if all(key in data for key in keys)), key=len)


def _lead(data: Mapping[str, Any]) -> str | None:
    """Return the key that can stand for the whole distribution in the one-line form."""
    if any(key in data for key in _EXTRAS):
        return None
    return next((key for key in ("mean", "characteristic") if key in data), None)


def leading_number(quantity: Value) -> float | None:
    """Return the number itself, or the mean or characteristic value if that can stand for the distribution."""
    data = _plain(quantity)
    return data.get(_lead(data) or "") if isinstance(data, dict) else data


def with_number(quantity: Value, number: float | None, own: bool = True) -> float | dict[str, Any] | None:
    """Return the quantity with another leading number; a distribution that has none gives way to the number."""
    data = _plain(quantity)
    if number is not None and isinstance(data, dict) and (lead := _lead(data)):
        return _changed(data, {lead: number}, own)
    return number


class QuantityEditor(Field):
    """One line with the value and its variation, which unfolds into the whole distribution.

    `edited` sends a number, the plain data of a sound distribution, or None once the field is cleared. The owner
    answers with `set_value` or `set_error`. An `expanded` editor is always unfolded. `fractile` is the one plotted.
    An `optional` one offers a button that clears it. The unfolded part goes into the layout `drawer`.
    """

    typed = True

    def __init__(
        self,
        unit: str = "",
        fractile: float = 0.05,
        expanded: bool = False,
        placeholder: str = "",
        optional: bool = False,
    ) -> None:
        self.number = NumberField(unit)
        self.toggle = QToolButton()
        super().__init__(box(row(self.number, spacing=4)))
        self._unit, self._fractile, self._placeholder = unit, fractile, placeholder
        self._value: float | dict[str, Any] | None = None
        self._default: float | dict[str, Any] | None = None
        self._various = False
        self.details: _Details | None = None
        self._optional, self.drawer = optional, self.layout()
        self.setFocusProxy(self.number)
        self.toggle.setCheckable(True)
        self.toggle.setIcon(theme.icon("density"))
        self.toggle.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.toggle.setFixedSize(self.fontMetrics().horizontalAdvance("± 100 %") + 32, 26)
        self.toggle.setAccessibleName("Distribution")
        line = self.control.layout()
        assert line is not None
        line.addWidget(self.toggle)
        line.setAlignment(self.toggle, Qt.AlignmentFlag.AlignTop)
        self.toggle.toggled.connect(self._unfold)
        self.number.edited.connect(self._type_number)
        self.toggle.setChecked(expanded)
        self.toggle.setHidden(expanded)
        self._show()

    def set_value(self, value: Value) -> None:
        self._value, self._various = _plain(value), False
        self._show()

    def set_various(self) -> None:
        self.set_value(None)
        self.number.set_various()
        self.toggle.setText("…")
        self._various = True
        if self.details is not None:
            self.details.family.set_various()

    def adapted(self, sent: Any, old: Any) -> Any:
        """A number typed over quantities that differ leaves each its own variation."""
        return with_number(old, sent) if self._various and isinstance(sent, float) else sent

    def set_default(self, default: Value) -> None:
        """Name what holds while no value is given. It is shown in grey, and editing starts from it."""
        self._default = _plain(default)
        self._show()

    def _in_force(self) -> float | dict[str, Any] | None:
        return self._default if self._value is None else self._value

    def _show(self) -> None:
        shown, detail, spread = self._in_force(), "", "fixed"
        number, words = leading_number(shown), self._placeholder
        if isinstance(shown, dict):
            lead, words = _lead(shown), describe(shown, self._unit)
            spread = f"± {format_number(100 * shown['cov'], 3)} %" if lead and "cov" in shown else "random"
            detail = f"{100 * shown['fractile']:g} % value" if lead == "characteristic" else lead or ""
        self.number.set_unit(self._unit, detail)
        self.number.set_value(None if self._value is None else number)
        self.number.line.setPlaceholderText(words if number is None else format_number(number, 4))
        self.number.line.setReadOnly(isinstance(shown, dict) and number is None)
        self.toggle.setText("none" if shown is None else spread)
        self.toggle.setToolTip(tip(f"{describe(shown, self._unit)}\nClick to edit the distribution.".strip()))
        self.set_error("")
        if self.details is not None:
            self.details.load(shown, own=self._value is not None, resettable=self._optional)

    def _type_number(self, number: float | None) -> None:
        self._offer(with_number(self._in_force(), number, own=self._value is not None))

    def _offer(self, value: float | dict[str, Any] | None) -> None:
        try:
            if isinstance(value, dict):
                Distribution.model_validate(value)
        except ValidationError as error:
            place, cause = InputError.from_validation(error).problems[0]
            self.set_error(f"{_KEYS[str(place[0])][0]}: {cause}" if place and place[0] in _KEYS else cause)
        else:
            self.set_error("")
            self.edited.emit(value)

    def _unfold(self, unfolded: bool) -> None:
        if self.details is None:
            self.details = _Details(self, self._unit, self._fractile)
            assert self.drawer is not None
            self.drawer.addWidget(self.details.frame)
            self._show()
        self.details.frame.setVisible(unfolded)


def _changed(data: Mapping[str, Any], changes: Mapping[str, Any], own: bool) -> dict[str, Any]:
    """Return the distribution with other figures, for which its source no longer vouches."""
    source = data.get("source") if own else None
    merged = {**data, "source": source and source.removesuffix(" (edited)") + " (edited)", **changes}
    return {key: value for key, value in merged.items() if value not in (None, "")}


class _Details:
    """The unfolded part. It holds a draft, which it offers to the editor whenever it is complete."""

    def __init__(self, editor: QuantityEditor, unit: str, fractile: float) -> None:
        self._editor, self._fractile = editor, fractile
        self._sound: float | dict[str, Any] | None = None
        self._draft: dict[str, Any] = {}
        self._keys: tuple[str, ...] = ()
        self._own = False
        self.family = ChoiceField({None: "Fixed value", **FAMILIES})
        self.way = ChoiceField()
        self.fields = {key: NumberField(unit if own is None else own) for key, (_, own, _) in _KEYS.items()}
        self.more = FlagField("Limits and maxima")
        self.source = TextField()
        self.plot = DensityPlot(unit, fractile)
        self.reset = button("Clear this value", partial(editor._offer, None))
        self._form = form = QFormLayout()
        form.setSpacing(6)
        form.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        form.addRow(label("Distribution", "muted"), self.family)
        form.addRow(label("Given by", "muted"), self.way)
        for key, field in self.fields.items():
            if key == _EXTRAS[0]:
                form.addRow(self.more)
            form.addRow(label(_KEYS[key][0], "muted"), field)
            field.setToolTip(tip(_KEYS[key][2]))
            field.edited.connect(partial(self._set_number, key))
        form.addRow(label("Source", "muted"), self.source)
        self.frame = box(column(form, self.plot, self.reset, margin=10), "inset")
        self.family.edited.connect(self._set_family)
        self.way.edited.connect(lambda keys: self._convert(self._draft["distribution"], keys))
        self.more.edited.connect(self._set_more)
        self.source.edited.connect(lambda text: self._change({"source": text}))

    def load(self, value: float | dict[str, Any] | None, own: bool, resettable: bool) -> None:
        self._sound, self._own = value, own
        self._draft, self._keys = (dict(value), _way(value)) if isinstance(value, dict) else ({}, ())
        self.reset.setVisible(own and resettable)
        self._show()

    def _show(self) -> None:
        draft, form = self._draft, self._form
        family = draft.get("distribution")
        ends = ("lower", "upper") if family == "beta" else ()
        if any(key in draft and key not in (*self._keys, *ends) for key in _EXTRAS):
            self.more.set_value(True)
        extras = _EXTRAS if self.more.check.isChecked() else ends
        self.family.set_value(family)
        ways = PARAMETER_SETS[family] if family else ()
        self.way.set_choices({keys: ", ".join(_KEYS[key][0] for key in keys[-2:]).capitalize() for keys in ways})
        self.way.set_value(self._keys)
        self.source.set_value(draft.get("source"))
        for key, field in self.fields.items():
            is_end = family == "uniform" and key in ("lower", "upper")
            form.setRowVisible(field, bool(family) and (key in self._keys or (key in extras and not is_end)))
            field.set_value(draft[key] * (100 if _KEYS[key][1] == "%" else 1) if key in draft else None)
            field.line.setPlaceholderText("needed" if key in self._keys else "")
        for each in (self.way, self.more, self.source):
            form.setRowVisible(each, bool(family))
        plotted = bool(family) and draft == self._sound
        self.plot.set_quantity(Distribution.model_validate(draft) if plotted else None)
        self.plot.setVisible(bool(family))

    def _change(self, changes: Mapping[str, Any]) -> None:
        self._draft = _changed(self._draft, changes, self._own)
        self._show()
        if all(key in self._draft for key in self._keys):
            self._editor._offer(dict(self._draft))
        else:
            self._editor.set_error("Not in use until the figures below are complete.")

    def _set_number(self, key: str, number: float | None) -> None:
        if key == "fractile" and number is not None and not 0 < number < 100:
            self.fields[key].set_error("Must lie between 0 and 100 %")
            return
        self._change({key: float(f"{number / 100:.14g}") if number and _KEYS[key][1] == "%" else number})

    def _set_more(self, more: bool) -> None:
        if not more and (set_keys := [key for key in _EXTRAS if key in self._draft and key not in self._keys]):
            self._change(dict.fromkeys(set_keys))
        else:
            self._show()

    def _set_family(self, family: Any) -> None:
        if family is None:
            self._editor._offer(self._figures().get("mean"))
        elif family != self._draft.get("distribution"):
            general = self._keys in PARAMETER_SETS["normal"] and self._keys in PARAMETER_SETS[family]
            plain = ("mean", "std") if self._figures().get("mean") == 0 else ("mean", "cov")
            self._convert(family, self._keys if general else plain)

    def _convert(self, family: str, keys: tuple[str, ...]) -> None:
        """Give the quantity by another family or other parameters, with the same figures where they are known."""
        figures = self._figures()
        stale = {*self._keys, *(("lower", "upper") if family == "uniform" else ())}
        self._keys = keys
        self._change({**dict.fromkeys(stale), "distribution": family, **{key: figures.get(key) for key in keys}})

    def _figures(self) -> dict[str, float]:
        """Return the moments and the fractile of the last sound value, before any cut or maximum."""
        value = self._sound
        if not isinstance(value, dict):
            return {} if value is None else {"mean": value, "cov": FIRST_COV}
        stated = {key: value[key] for key in _way(value)}
        ends = {key: value.get(key) for key in ("lower", "upper") if value["distribution"] == "beta"}
        share = value.get("fractile", self._fractile)
        try:
            law = law_of(Distribution(distribution=value["distribution"], **stated, **ends))
        except InputError:
            return {}
        found = {"mean": law.mean, "std": law.std, "fractile": share, "characteristic": law.fractile(share)}
        if law.mean:
            found["cov"] = law.std / abs(law.mean)
        return {key: float(f"{x:.6g}") for key, x in found.items() if math.isfinite(x)} | stated
