"""What a template asks for, and how the answers are checked."""

import math
import tomllib
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from importlib.resources import files
from typing import Any, Literal, NamedTuple

from projects.errors import InputError, quoted

Values = Mapping[str, Any]
Data = dict[str, Any]
MOST_LAYERS = 30


class Layer(NamedTuple):
    """A layer of the library: its weight in kN per m² of its own surface."""

    group: str
    weight: float
    source: str


@cache
def layers() -> Mapping[str, Layer]:
    """Return the library's layers by name."""
    groups = tomllib.loads((files("projects.library") / "layers.toml").read_text(encoding="utf-8"))
    return {name: Layer(group, **layer) for group, entries in groups.items() for name, layer in entries.items()}


def build_up(*names: str) -> dict[str, float]:
    """Return these layers of the library with their weights, which is how a build-up is stored."""
    return {name: layers()[name].weight for name in names}


@dataclass(frozen=True)
class Parameter:
    """One question of a template.

    A number lies within `limits`. If it has `otherwise`, it may be left empty, and then follows from the other values.
    A parameter whose `when` is false is not asked for. Those with the same `line` stand side by side.
    """

    key: str
    words: str
    default: Any
    unit: str = ""
    limits: tuple[float, float] = (0.0, 0.0)
    help: str = ""
    kind: Literal["number", "count", "choice", "layers"] = "number"
    choices: Mapping[Any, str] | None = None
    otherwise: Callable[[Values], float] | None = None
    when: Callable[[Values], object] | None = None
    line: str = ""

    def checked(self, value: Any) -> Any:
        """Return the value as it is stored. Raises InputError."""
        if self.choices is not None:
            if isinstance(value, bool) or value not in list(self.choices):
                raise InputError((self.key,), f"there is no choice named {quoted(value)}")
            return value
        if self.kind == "layers":
            if not isinstance(value, Mapping) or len(value) > MOST_LAYERS:
                raise InputError((self.key,), f"must be at most {MOST_LAYERS} named layers, each with its weight")
            return {name: self._number(weight) for name, weight in value.items()}
        return None if value is None and self.otherwise else self._number(value)

    def _number(self, value: Any) -> float:
        lowest, highest = self.limits
        if isinstance(value, bool) or not isinstance(value, int | float) or not lowest <= value <= highest:
            raise InputError((self.key,), f"must be a number from {lowest:g} to {highest:g} {self.unit}".strip())
        if self.kind == "count" and value != math.floor(value):
            raise InputError((self.key,), "must be a whole number")
        return int(value) if self.kind == "count" else float(value)


def choice(key: str, words: str, default: Any, choices: Mapping[Any, str], **more: Any) -> Parameter:
    """Return a parameter that is one of {value: words}."""
    return Parameter(key, words, default, kind="choice", choices=choices, **more)


class Group(NamedTuple):
    """Parameters under a heading, with a sentence that holds for them all."""

    title: str
    parameters: Sequence[Parameter]
    words: str = ""


@dataclass(frozen=True)
class Template:
    """`make` turns complete values into the data of a project; `notes` says what that project assumes or leaves out."""

    name: str
    title: str
    words: str
    groups: Sequence[Group]
    make: Callable[[Values], Data]
    notes: Callable[[Values], list[str]]

    @property
    def parameters(self) -> dict[str, Parameter]:
        """All parameters by their key."""
        return {parameter.key: parameter for group in self.groups for parameter in group.parameters}

    def stored(self, given: Values) -> Data:
        """Return every parameter, checked, with its default if it is not given. Raises InputError."""
        parameters = self.parameters
        for key in given.keys() - parameters.keys():
            raise InputError((key,), f"is no parameter of the template {quoted(self.name)}")
        return {key: parameter.checked(given.get(key, parameter.default)) for key, parameter in parameters.items()}

    def complete(self, given: Values) -> Data:
        """Return the stored values with the empty ones worked out. Raises InputError."""
        values = self.stored(given)
        for key, parameter in self.parameters.items():
            if values[key] is None and parameter.otherwise:
                values[key] = parameter.otherwise(values)
        return values
