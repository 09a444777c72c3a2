"""Daily snow records: a load on the ground for each day."""

import re
from collections import Counter
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from projects.errors import InputError, listed, quoted
from projects.importers.cells import is_missing, tidy
from projects.importers.choices import NeedsChoice
from projects.importers.columns import dates, numbers, value_columns
from projects.importers.dates import Days, from_numbers
from projects.importers.table import Column, Table, folded
from projects.importers.units import SNOW, unit_named

_WATER = re.compile(
    r"\bswe|water.?eq|wteq|wesd|\bwash\b|\bhsw\b|load|last\b|wasser|équivalent|równoważnik|obciążenie", re.IGNORECASE
)
_OTHER = re.compile(r"depth|height|höhe|hoehe|hauteur|grubość|snwd|^a?sh\b|^hs\b|precip|prcp|temp|snowfall", re.I)
_FLAG = re.compile(r"flag|code|qual|^q[nc]|status", re.IGNORECASE)
_PARTS = (
    ("year", "yyyy", "yr", "jahr", "rok"),
    ("month", "mm", "mo", "monat", "miesiąc"),
    ("day", "dd", "dy", "tag", "dzień"),
)
_HEAVIEST = 50.0  # kN/m²: five metres of water


class DailySnow(NamedTuple):
    """The days with a reading, in order, and their loads [kN/m²]. `used` rows gave them, and `skipped` none."""

    column: str
    unit: str
    days: Days
    loads: NDArray[np.float64]
    used: int
    skipped: int
    warnings: list[str]


def read_snow(
    table: Table, column: str | None = None, unit: str | None = None, date_column: str | None = None
) -> DailySnow:
    """Return the record. `unit` is a load or a depth of water. Raises InputError, or NeedsChoice."""
    chosen = table.column(column) if column is not None else _find_column(table)
    values, own_unit, notes = numbers(table, chosen)
    warnings = [*table.warnings, *notes]
    if _OTHER.search(folded(chosen.name)) and not _WATER.search(folded(chosen.name)):
        warnings.append(f"{quoted(chosen.name)} does not seem to be a water equivalent or a load, but was read as one.")
    name = own_unit if unit is None else unit_named(unit)
    if name is None or name not in SNOW:
        cause = (
            "the file does not give the unit"
            if (unit or name) is None
            else f"{quoted(unit or name)} is no unit of snow load"
        )
        raise NeedsChoice((chosen.name,), f"{cause}; choose a load or a depth of water", "unit", SNOW)
    if own_unit is not None and SNOW.get(own_unit) != SNOW[name]:
        warnings.append(f"The file says {own_unit}, but {name} was chosen and is used.")
    if len(negative := np.flatnonzero(values < 0)):
        warnings.append(f"Negative, and taken as missing: {table.on_lines(negative)}.")
    rows = np.flatnonzero(values >= 0)
    if not len(rows):
        raise InputError((chosen.name,), "the column holds no readings")
    loads = values[rows] * SNOW[name]
    if loads.max() > _HEAVIEST:
        row = int(rows[loads.argmax()])
        cause = f"{values[row]:g} {name} is {loads.max():.4g} kN/m², more than any snow"
        raise NeedsChoice(
            table.place(row, chosen), f"{cause}: choose another unit, or name it as a missing value", "unit"
        )

    days, timed, dated = _days(table, date_column, values >= 0)
    days = days[rows]
    if np.isnat(days).any():
        raise InputError(table.place(int(rows[np.isnat(days).argmax()]), dated), "a reading has no date: add it")
    order = np.argsort(days, kind="stable")
    days, loads, rows = days[order], loads[order], rows[order]
    repeats = np.flatnonzero(days[1:] == days[:-1])
    if len(differing := repeats[loads[repeats] != loads[repeats + 1]]) and not timed:
        first, second = rows[differing[0] : differing[0] + 2].tolist()
        cause = f"{days[differing[0]]} has {values[second]:g} here and {values[first]:g} on line {table.lines[first]}"
        raise InputError(table.place(second, chosen), f"{cause}: keep one station, and one reading a day")
    if len(repeats):
        warnings.append(f"{len(repeats):,} readings repeat a day. The largest of each day is used.")
    starts = np.flatnonzero(np.append(True, days[1:] != days[:-1]))
    warnings += _flags(table, chosen, rows)
    daily = np.maximum.reduceat(loads, starts)
    return DailySnow(chosen.name, name, days[starts], daily, len(rows), len(values) - len(rows), warnings)


def _find_column(table: Table) -> Column:
    parts = _date_parts(table) or ()
    every = [own for own in value_columns(table) if own not in parts]
    named = [own for own in every if _WATER.search(folded(own.name))]
    candidates = named or (every if len(every) > 1 else [own for own in every if not _OTHER.search(folded(own.name))])
    if len(candidates) == 1:
        return candidates[0]
    cause = (
        "several columns hold numbers" if candidates else "no column holds a water equivalent (a depth of snow is none)"
    )
    raise NeedsChoice((), f"{cause}; choose the column", "column", (own.name for own in candidates or table.columns))


def _date_parts(table: Table) -> list[Column] | None:
    found = [[own for own in table.columns if folded(own.name) in names and own.kind == "number"] for names in _PARTS]
    return [own[0] for own in found] if all(found) else None


def _days(table: Table, name: str | None, needed: NDArray[np.bool_]) -> tuple[Days, bool, Column]:
    """Return each row's day, whether readings have a time of day, and the column to name in a message."""
    hourly = any(folded(own.name) in ("time", "hour", "zeit", "uhrzeit", "stunde") for own in table.columns)
    candidates = (
        [own for own in table.columns if own.kind == "date"] if name is None else [table.column(name, "date_column")]
    )
    if len(candidates) > 1:  # the day on which a station opened, or the file was made, is the same in every row
        candidates = [own for own in candidates if len(set(table.cells(own, 1000))) > 2] or candidates
    if len(candidates) == 1:
        cells = table.cells(candidates[0])
        for row in np.flatnonzero(~needed).tolist():  # notes between the readings
            cells[row] = cells[row] if cells[row][:1].isdigit() and len(cells[row]) <= 10 else ""
        days, timed = dates(table, candidates[0], cells)
        return days, timed or (hourly and folded(candidates[0].name) not in ("time", "zeit")), candidates[0]
    if not candidates and (parts := _date_parts(table)):
        ymd = np.nan_to_num([numbers(table, own).values for own in parts])
        days = from_numbers(*np.where(ymd % 1 == 0, ymd.clip(0, 10_000), 0).astype(np.int64))
        if len(wrong := np.flatnonzero(needed & (np.isnat(days) | (ymd[0] < 1000)))):
            written = "-".join(f"{value:g}" for value in ymd[:, wrong[0]])
            cause = f"{written} is no day of the calendar with a year of four digits: correct it"
            raise InputError(table.place(int(wrong[0]), parts[2]), cause)
        return days, hourly, parts[0]
    cause = "several columns hold dates" if candidates else "no column of dates was found"
    names = (own.name for own in candidates or table.columns)
    raise NeedsChoice((), f"{cause}; choose the date column", "date_column", names)


def _flags(table: Table, chosen: Column, rows: NDArray[np.int64]) -> list[str]:
    """Tell of the quality flags that follow the readings. Their meaning differs from one service to the next."""
    beside = next((own for own in table.columns if own.index == chosen.index + 1), None)
    if beside is None or not _FLAG.search(beside.name):
        return []
    cells = table.cells(beside)
    counts = Counter(cells[row] for row in rows.tolist())
    flags = [
        f"{quoted(tidy(flag))} on {count:,}" for flag, count in counts.most_common(9) if not is_missing(tidy(flag))
    ]
    if len(counts) < 2 or not flags:
        return []
    return [f"{quoted(beside.name)} flags readings: {listed(flags)}. All were used; empty those that should not be."]
