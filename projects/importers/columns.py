"""A table's column as numbers or as dates. Whatever cannot be read is refused by its line and value."""

import math
import re
from collections.abc import Iterable, Mapping
from contextlib import suppress
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from projects.errors import InputError, listed, quoted
from projects.importers.cells import Numeral, is_missing, numeral, tidy
from projects.importers.choices import Decimal, NeedsChoice
from projects.importers.dates import Days, date_parts, numeric_date_parts, readings
from projects.importers.table import Column, Table

_NEGATIVE_CODE = re.compile(r"-(9{2,}(\.9*0*)?|9\.99+0*|8{3,}\.?0*|7{3,}\.?0*|3276[78]\.?0*)")
_POSITIVE_CODES = (
    99.0,
    99.9,
    99.99,
    999.0,
    999.9,
    999.99,
    9999.0,
    9999.9,
    9999.99,
    32767.0,
    99999.0,
    99999.9,
    999999.0,
)
_LARGEST = 1e15
_DOTTED = re.compile(r"(?:\d\d\.\d\d\.[1-9]\d{3}\n)*+", re.ASCII)
_ISO = re.compile(r"(?:[1-9]\d{3}-\d\d-\d\d\n)*+", re.ASCII)
_NOT_VALUES = re.compile(
    r"flag|code|qual|attrib|^q[nc]?\b|^qn|status|station|\bsite|^id\b|\bid$|^n[or]\b|\bn[or]\.?$|number|nummer|^#$|index|"
    r"^(?:specimen|sample|probe|test|piece|lp\.?|year|month|day|jahr|monat|tag)$",
    re.IGNORECASE,
)


class Numbers(NamedTuple):
    """A value for each row, NaN where it is missing; and the unit in the cells or else in the header."""

    values: NDArray[np.float64]
    unit: str | None
    warnings: list[str]


def value_columns(table: Table) -> list[Column]:
    """Return the columns of numbers that are not identifiers, running numbers or quality flags."""

    def counts_up(column: Column) -> bool:
        cells = [tidy(cell) for cell in table.cells(column, 50)]
        whole = column.unit is None and len(cells) > 2 and all(map(str.isdecimal, cells))
        return whole and set(np.diff(np.array(cells, dtype=float))) == {1}

    every = [column for column in table.columns if column.kind == "number"]
    if len(every) == 1:
        running = counts_up(every[0]) and tidy(table.cells(every[0], 1)[0]) == "1"
        return [] if (running if len(table.columns) == 1 else running or _is_label(every[0])) else every
    return [column for column in every if not _is_label(column) and not counts_up(column)]


def _is_label(column: Column) -> bool:
    """Tell whether the column's name is that of an identifier or a flag."""
    return column.unit is None and _NOT_VALUES.search(column.name.replace("_", " ")) is not None


def is_negative_code(value: float) -> bool:
    """Tell whether a number such as -999 stands for a missing value."""
    return _NEGATIVE_CODE.fullmatch(repr(value)) is not None


def numbers(table: Table, column: Column) -> Numbers:
    """Return a column of measurements in one unit, without its missing values. Raises InputError, or NeedsChoice."""
    cells = table.cells(column)
    read, units, warnings = cell_numbers(table, column, cells)
    first = next(iter(units.values()), None)
    for cell, unit in units.items():
        if unit != first:
            cause = f"{quoted(cell)} is not in {first}, as the values above it are: use one unit in a column"
            raise InputError(table.place(cells.index(cell), column), cause)
    if units and column.unit not in (None, first):
        cell = next(iter(units))
        cause = f"{quoted(cell)} is not in {column.unit}, as the header says: use one unit in a column"
        raise InputError(table.place(cells.index(cell), column), cause)
    values = np.fromiter(map(read.__getitem__, cells), float, len(cells))
    distinct = np.unique(values[~np.isnan(values)])
    ordinary = distinct[~np.isin(distinct, _POSITIVE_CODES)].max(initial=0.0)
    codes = [value for value in distinct[distinct < -9].tolist() if is_negative_code(value)]
    codes += [code for code in _POSITIVE_CODES if code in distinct and code > (1.5 if code > 100 else 3) * ordinary > 0]
    if codes:
        coded = np.isin(values, codes)
        values[coded] = np.nan
        warnings.append(f"Taken as missing: {listed(f'{code:g}' for code in codes)} ({coded.sum():,} in all).")
    return Numbers(values, first or column.unit, warnings)


def cell_numbers(table: Table, column: Column, cells: list[str]) -> tuple[dict[str, float], dict[str, str], list[str]]:
    """Return the number in each distinct cell (NaN if missing), the units of those that have one, and any warnings."""
    extra = {tidy(code).casefold() for code in table.choices.missing}
    distinct = list(dict.fromkeys(cells))
    read, distinct = ({}, distinct) if len(distinct) < 1000 else _plain_numbers(distinct)
    found: dict[str, Numeral] = {}
    for cell in distinct:
        text = tidy(cell)
        if (own := numeral(text)) and abs(own.point or own.comma or 0.0) < _LARGEST:
            found[cell] = own
        elif is_missing(text) or text.casefold() in extra:
            read[cell] = math.nan
        else:
            cause = f"{quoted(text)} is not a usable number: correct it, empty the cell, or name it as a missing value"
            raise NeedsChoice(table.place(cells.index(cell), column), cause, "missing")

    mark, warnings = _decimal_mark(table, column, cells, found)
    for cell, own in found.items():
        value, other = (own.point, own.comma) if mark == "point" else (own.comma, own.point)
        if value is None and table.choices.decimal:
            cause = f"{quoted(cell)} is not a number with a decimal {mark}: correct it, or choose the decimal mark"
            raise NeedsChoice(table.place(cells.index(cell), column), cause, "decimal", ("point", "comma"))
        read[cell] = (other or 0.0) if value is None else value
    if codes := {value for code in extra for value in (numeral(code) or Numeral(None, None))[:2] if value is not None}:
        read = {cell: math.nan if value in codes else value for cell, value in read.items()}
    return read, {cell: own.unit for cell, own in found.items() if own.unit}, warnings


def _plain_numbers(cells: list[str]) -> tuple[dict[str, float], list[str]]:
    """Read at once the cells that are plain numbers with the mark that an early one proves, and return the others.

    That one stays among the others, so that they are judged as if all had been read one by one.
    """
    proof = next((cell for cell in cells[:1000] if _marks([numeral(tidy(cell))])), None)
    if proof is None:
        return {}, cells
    sign = "." if _marks([numeral(tidy(proof))]) == {"point"} else ","
    plain = re.compile(rf" *-?\d{{1,15}}(?:[{sign}]\d*)? *", re.ASCII).fullmatch
    read = {cell: float(cell.replace(",", ".")) for cell in filter(plain, cells)}
    return read, [cell for cell in cells if cell is proof or cell not in read]


def _marks(numerals: Iterable[Numeral | None]) -> set[Decimal]:
    """Return the decimal marks that these numbers prove."""
    return {"comma" if own.point is None else "point" for own in numerals if own and None in own[:2]}


def _decimal_mark(
    table: Table, column: Column, cells: list[str], found: Mapping[str, Numeral]
) -> tuple[Decimal, list[str]]:
    """Decide whether 1.234 and 1,234 are about one or about a thousand."""
    doubtful = [cell for cell, own in found.items() if None not in own[:2] and own.point != own.comma]
    if table.choices.decimal or not doubtful:
        return table.choices.decimal or "point", []
    marks = _marks(found.values())
    if not marks:
        others = (own for own in table.columns if own.kind == "number")
        marks = _marks(numeral(tidy(cell)) for own in others for cell in table.cells(own, 1000))
    if len(marks) == 1:
        return marks.pop(), []
    cell, own = doubtful[0], found[doubtful[0]]
    place = table.place(cells.index(cell), column)
    written: set[Decimal] = {"comma" if "," in text else "point" for text in doubtful}
    hundreds = any(other.point == other.comma and 100 <= (other.point or 0) < 1000 for other in found.values())
    if not marks and len(written) == 1 and not hundreds:
        mark = written.pop()
        if mark == "point" and table.separator == "comma":
            return mark, []
        if mark == "point" or table.separator == "semicolon":
            value = own.point if mark == "point" else own.comma
            told = f"{quoted(cell)} on {place[0]} was read as {value:g}."
            return mark, [f"{told} If the {mark} marks thousands, choose the decimal mark."]
    cause = f"{quoted(cell)} may be {own.point:g} or {own.comma:g}; choose the decimal mark"
    raise NeedsChoice(place, cause, "decimal", ("point", "comma"))


def dates(table: Table, column: Column, cells: list[str]) -> tuple[Days, bool]:
    """Return the day in each of the column's cells, NaT if missing, and whether any has a time of day."""
    joined = "\n".join(cells) + "\n"
    with suppress(ValueError):  # the slow way names the line
        if _ISO.fullmatch(joined):
            return np.array(cells, dtype="datetime64[D]"), False
        if _DOTTED.fullmatch(joined) and table.choices.date_order in (None, "dmy"):
            return np.array([f"{own[6:]}-{own[3:5]}-{own[:2]}" for own in cells], dtype="datetime64[D]"), False
    parts = {}
    for cell in dict.fromkeys(cells):
        text = tidy(cell)
        if own := date_parts(text) or numeric_date_parts(text):
            parts[cell] = own
        elif not is_missing(text):
            cause = f"{quoted(text)} is not a date: write it like 2024-01-31"
            raise InputError(table.place(cells.index(cell), column), cause)
    texts, found = list(parts), readings(list(parts.values()), table.choices.date_order)
    days, *others = found.values()
    if np.isnat(days).any():
        cell = texts[int(np.isnat(days).argmax())]
        cause = f"{quoted(cell)} is no day of the calendar, read in the order of the other dates: correct it"
        raise InputError(table.place(cells.index(cell), column), cause)
    if others:
        at = int(np.argmax(np.any([days != other for other in others], axis=0)))
        ways = " or ".join(dict.fromkeys(str(own[at]) for own in found.values()))
        cause = f"{quoted(texts[at])} may be {ways}; choose the order of day, month and year"
        raise NeedsChoice(table.place(cells.index(texts[at]), column), cause, "date_order", found)
    number = {text: index for index, text in enumerate(texts)}
    index = np.fromiter((number.get(cell, -1) for cell in cells), np.int64, len(cells))
    return np.append(days, np.datetime64("NaT"))[index], any(own.timed for own in parts.values())
