"""Bad input, told with its place and its cause."""

import json
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from pydantic import ValidationError
from pydantic_core import ErrorDetails

Place = tuple[str | int, ...]
"""A path of keys into the project file, such as ("structure", "members", "tie", "b")."""

MOST_SHOWN = 10


class Problem(NamedTuple):
    """One thing that is wrong, and where."""

    place: Place
    cause: str

    def __str__(self) -> str:
        path = " › ".join(f"item {key + 1}" if isinstance(key, int) else key[:100] for key in self.place)
        return f"{path}: {self.cause}" if path else self.cause


class InputError(ValueError):
    """The user's input cannot be used. `problems` lists every fault found."""

    def __init__(self, place: Place, cause: str, more: Sequence[Problem] = ()) -> None:
        self.problems = (Problem(place, cause), *more)
        lines = [str(problem) for problem in self.problems[:MOST_SHOWN]]
        if len(self.problems) > MOST_SHOWN:
            lines.append(f"and {len(self.problems) - MOST_SHOWN} more")
        super().__init__("\n".join(lines))

    def under(self, *place: str | int) -> "InputError":
        """Return the same faults with `place` put in front of theirs."""
        first, *more = (Problem((*place, *p.place), p.cause) for p in self.problems)
        return InputError(*first, more)

    @staticmethod
    def from_validation(error: ValidationError) -> "InputError":
        """Put pydantic's findings into plain words."""
        first, *more = (problem for found in error.errors(include_url=False) for problem in _problems(found))
        return InputError(*first, more)


def quoted(value: object) -> str:
    """Show a user's value in a message, cut short if it is long."""
    text = json.dumps(value, ensure_ascii=False, default=str)
    return text if len(text) <= 60 else text[:57] + "…"


def listed(items: Iterable[object], most: int = 8) -> str:
    """Join the first few items for a message."""
    every = list(items)
    return ", ".join(map(str, every[:most])) + (f" and {len(every) - most:,} more" if len(every) > most else "")


def listed_names(names: Iterable[str], most: int = 6) -> str:
    """Join the first few names for a message, each once and in quotes."""
    return listed(map(quoted, dict.fromkeys(names)), most)


_EXPECTED = {
    "float_type": "a number",
    "int_type": "a whole number",
    "bool_type": "true or false",
    "string_type": "text",
    "tuple_type": "a list",
    "dict_type": "a set of named entries",
    "mapping_type": "a set of named entries",
    "model_type": "a set of keys and values",
    "finite_number": "a finite number",
}
_BOUNDS = {"gt": "above", "ge": "at least", "lt": "below", "le": "at most"}


def _problems(found: ErrorDetails) -> Sequence[Problem]:
    # pydantic puts the chosen branch of a union into the path; ours are tagged with a leading NUL.
    place = tuple(key for key in found["loc"] if not str(key).startswith("\0") and key != "[key]")
    context = found.get("ctx", {})
    inner = context.get("error")
    if isinstance(inner, InputError):
        return inner.under(*place).problems
    kind, given = found["type"], found["input"]
    if inner is not None:
        cause = str(inner)
    elif kind == "extra_forbidden":
        cause = "unknown key"
    elif kind == "missing":
        cause = "is missing"
    elif kind in _EXPECTED:
        cause = f"must be {_EXPECTED[kind]}, not {quoted(given)}"
    elif bound := next((key for key in _BOUNDS if key in context), None):
        cause = f"must be {_BOUNDS[bound]} {context[bound]:g}, not {quoted(given)}"
    elif kind == "literal_error":
        cause = f"must be {context['expected']}, not {quoted(given)}"
    elif kind == "too_long":
        cause = f"has more than the limit of {context['max_length']} entries"
    elif kind == "too_short":
        cause = f"needs at least {context['min_length']} entries"
    else:
        cause = found["msg"]
    return [Problem(place, cause)]
