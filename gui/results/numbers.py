"""The numbers of `gui.drawing.numbers` as texts that remember their value, so that a table exports it unrounded."""

from typing import Self

from gui.drawing import numbers
from gui.drawing.numbers import NONE

__all__ = ["NONE", "Number", "count", "figure", "fixed", "index", "percent", "probability"]


class Number(str):
    """A number as it is shown. The `value` of a percentage is in per cent too."""

    value: float | None

    def __new__(cls, text: str, value: float | None = None) -> Self:
        made = super().__new__(cls, text)
        made.value = value
        return made


def fixed(value: float | None, decimals: int = 2) -> Number:
    """Return the value with so many decimals."""
    return Number(numbers.fixed(value, decimals), value)


def figure(value: float | None, digits: int = 4) -> Number:
    """Return the value to so many significant digits."""
    return Number(numbers.figure(value, digits), value)


def probability(value: float | None) -> Number:
    """Return a probability to three digits."""
    return Number(numbers.probability(value), value)


def count(value: float | None) -> Number:
    """Return the nearest whole number in groups of three digits."""
    return Number(numbers.count(None if value is None else round(value)), value)


def percent(utilisation: float | None, decimals: int = 1, limit: float = 1.0) -> Number:
    """Return a utilisation in per cent; any value above the limit reads as more than it."""
    return Number(numbers.percent(utilisation, decimals, limit), None if utilisation is None else 100 * utilisation)


def index(beta: float | None, target: float | None = None) -> Number:
    """Return a reliability index; any value below the target reads as less than it."""
    return Number(numbers.index(beta, target), beta)
