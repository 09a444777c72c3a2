"""Dates in any usual spelling. The order of day and month is decided for a whole column, never cell by cell."""

import re
from collections.abc import Sequence
from datetime import date
from itertools import chain
from typing import NamedTuple, get_args

import numpy as np
from numpy.typing import NDArray

from projects.importers.choices import DateOrder

Days = NDArray[np.datetime64]

_MONTHS = {
    start: number
    for number, starts in enumerate(
        (
            "jan jän ene gen sty",
            "feb fév fev lut",
            "mar mär mrz maa mrt",
            "apr avr abr kwi",
            "may mai maj mei mag",
            "jun juin giu cze",
            "jul juil lug lip",
            "aug aoû aou ago sie",
            "sep set wrz",
            "oct okt ott out paź",
            "nov lis",
            "dec dez déc dic des gru",
        ),
        1,
    )
    for start in starts.split()
}
_TIME = r"(?:,?[T ]\s*\d\d?[:.]\d\d(?:[:.]\d\d(?:\.\d+)?)?\s*(?:[AP]M)?\s*(?:Z|UTC|GMT|[+-][\d:]+)?)?"
_DIGITS = re.compile(rf"(\d{{1,4}})([-/.年]) ?(\d\d?)[-/.月] ?(\d{{1,4}})[.日]?({_TIME})", re.IGNORECASE)
_WORD, _GAP = r"([^\W\d_]{3,12})", r"[-/., ]*"
_WEEKDAY, _DAY = r"(?:[^\W\d_]{2,12}[., ]+)?", r"(\d\d?)(?:st|nd|rd|th|er)?"
_NAMED = tuple(
    (re.compile(rf"{_WEEKDAY}{pattern}({_TIME})", re.IGNORECASE), order)
    for pattern, order in (
        (rf"{_DAY}{_GAP}{_WORD}{_GAP}(\d{{4}}|\d\d)", (3, 2, 1)),
        (rf"{_WORD}{_GAP}{_DAY}[-/., ]+(\d{{4}}|\d\d)", (3, 1, 2)),
        (rf"(\d{{4}}){_GAP}{_WORD}{_GAP}(\d\d?)", (1, 2, 3)),
    )
)
_COMPACT = re.compile(r"([1-9]\d{3})(\d\d)(\d\d)((?:T?\d\d){0,3})(?:[.,]0+)?")
_SERIAL = re.compile(r"(\d{3,5})(?:[.,](\d+))?")
_SERIAL_ZERO = date(1899, 12, 30).toordinal()
_POSITIONS: dict[DateOrder, tuple[int, int, int]] = {"dmy": (2, 1, 0), "mdy": (2, 0, 1), "ymd": (0, 1, 2)}

SETTLED, YEAR_LAST, OPEN = range(3)


class Parts(NamedTuple):
    """A date's three numbers: year, month and day if `order` is SETTLED, or else as they were written."""

    first: int
    second: int
    third: int
    order: int
    timed: bool
    dotted: bool = False


def date_parts(cell: str) -> Parts | None:
    """Split a date written with separators or a month's name."""
    if len(cell) > 60:
        return None
    if found := _DIGITS.fullmatch(cell):
        first, mark, second, third, time = found.groups()
        if len(first) == 4 and len(third) <= 2:
            return Parts(int(first), int(second), int(third), SETTLED, bool(time))
        if len(first) <= 2 and len(third) in (2, 4):
            order = YEAR_LAST if len(third) == 4 else OPEN
            return Parts(int(first), int(second), int(third), order, bool(time), mark == ".")
        return None
    for pattern, groups in _NAMED:
        if found := pattern.fullmatch(cell):
            year, name, day = found.group(*groups)
            if month := month_named(name):
                return Parts(
                    int(year if len(year) == 4 else _century(int(year))), month, int(day), SETTLED, bool(found[4])
                )
    return None


def month_named(name: str) -> int | None:
    """Return the number of a month in one of the larger European languages."""
    return _MONTHS.get(name.lower()[:4]) or _MONTHS.get(name.lower()[:3])


def numeric_date_parts(cell: str) -> Parts | None:
    """Split a date written as 20240131, or as a spreadsheet's count of days."""
    if found := _COMPACT.fullmatch(cell):
        return Parts(int(found[1]), int(found[2]), int(found[3]), SETTLED, bool(found[4]))
    if found := _SERIAL.fullmatch(cell):
        day = date.fromordinal(_SERIAL_ZERO + int(found[1]))
        return Parts(day.year, day.month, day.day, SETTLED, bool((found[2] or "").strip("0")))
    return None


def _century(year: NDArray[np.int64] | int) -> NDArray[np.int64]:
    """Take a two-digit year as the latest one that is not in the future."""
    now = date.today().year
    return np.asarray(now - (now - year) % 100)


def from_numbers(year: NDArray[np.int64], month: NDArray[np.int64], day: NDArray[np.int64]) -> Days:
    """Return the days; NaT where the calendar has none."""
    months = ((year - 1970) * 12 + month - 1).astype("datetime64[M]")
    days = months.astype("datetime64[D]") + (day - 1)
    real = (year >= 1) & (year <= 9999) & (month >= 1) & (month <= 12) & (days.astype("datetime64[M]") == months)
    return np.where(real, days, np.datetime64("NaT"))


def readings(parts: Sequence[Parts], chosen: DateOrder | None) -> dict[DateOrder, Days]:
    """Return the dates in each order that is still in question: one, unless the dates are ambiguous.

    The orders with the fewest impossible dates are left. Points mark the day as first, and a year of two digits stands
    where it makes a long record run day by day.
    """
    table = np.fromiter(chain.from_iterable(parts), np.int64).reshape(-1, len(Parts._fields))
    numbers, order, dotted = table[:, :3], table[:, 3], table[:, 5]
    if not order.any():
        return {"ymd": from_numbers(*numbers.T)}
    found: dict[DateOrder, Days] = {}
    for name in (chosen,) if chosen else get_args(DateOrder):
        year, month, day = np.where((order == SETTLED)[:, None], numbers, numbers[:, _POSITIONS[name]]).T
        found[name] = from_numbers(np.where(order == OPEN, _century(year), year), month, day)
    faults = {name: int(np.isnat(days).sum()) for name, days in found.items()}
    found = {name: days for name, days in found.items() if faults[name] == min(faults.values())}
    if len(parts) > 60:
        daily = {name: days for name, days in found.items() if np.mean(abs(np.diff(days).astype(float)) <= 1) > 0.9}
        found = daily or found
    first = next(iter(found))
    if (first == "dmy" and dotted[order != SETTLED].all()) or all(
        np.array_equal(days, found[first], equal_nan=True) for days in found.values()
    ):
        return {first: found[first]}
    return found
