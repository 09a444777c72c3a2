"""Test results: one measured value for each specimen."""

import re
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from projects.errors import InputError
from projects.importers.cells import kind_of, tidy
from projects.importers.choices import NeedsChoice
from projects.importers.columns import numbers, value_columns
from projects.importers.table import Column, Table
from projects.importers.units import unit_named

_STRENGTH = re.compile(r"strength|festigkeit|résistance|wytrzyma|\bmor\b|^f[_ ]?[mctv](?![a-z])", re.IGNORECASE)
_FAR = 5.0


class Specimens(NamedTuple):
    """The values as they were read, and the number of rows that gave none."""

    column: str
    unit: str | None
    values: NDArray[np.float64]
    skipped: int
    warnings: list[str]


def read_specimens(table: Table, column: str | None = None, unit: str | None = None) -> Specimens:
    """Return a column of test results; `unit` only labels them. Raises InputError, or NeedsChoice."""
    chosen, warnings = (table.column(column), []) if column is not None else _find_column(table)
    values, own_unit, notes = numbers(table, chosen)
    warnings = [*table.warnings, *warnings, *notes]
    if (values <= 0).any():
        row = int(np.argmax(values <= 0))
        cause = f"a test result must be above 0, not {values[row]:g}: correct it, or name it as a missing value"
        raise NeedsChoice(table.place(row, chosen), cause, "missing")
    rows = np.flatnonzero(~np.isnan(values))
    if not len(rows):
        raise InputError((chosen.name,), "the column holds no numbers")
    if len(rows) < len(values):
        warnings.append(f"No value on {table.on_lines(np.flatnonzero(np.isnan(values)))}.")
    numbered = any(kind_of(tidy(cell)) == "text" and re.search(r"\d", cell) for cell in table.rows[int(rows[-1])])
    if len(rows) > 4 and not numbered and np.isclose(values[rows[-1]], values[rows[:-1]].sum(), rtol=1e-3):
        warnings.append(f"Line {table.lines[rows[-1]]} holds the sum of the values above it, and was not read.")
        rows = rows[:-1]
    skipped, values = len(values) - len(rows), values[rows]
    if len(far := rows[abs(np.log(values / np.median(values))) > np.log(_FAR)]):
        lines = table.on_lines(far)
        warnings.append(f"Used, but over {_FAR:g} times above or below the median: {lines}. Check for slips.")
    if unit is not None:
        unit = unit_named(unit) or unit
        if own_unit not in (None, unit):
            warnings.append(f"The file says {own_unit}, but {unit} was chosen. The values were not converted.")
    return Specimens(chosen.name, unit or own_unit, values, skipped, warnings)


def _find_column(table: Table) -> tuple[Column, list[str]]:
    candidates = value_columns(table)
    if len(candidates) == 1:
        return candidates[0], []
    if len(named := [own for own in candidates if _STRENGTH.search(own.name)]) == 1:
        return named[0], [f"Of the {len(candidates)} columns of numbers, the strength was read: {named[0].name}."]
    cause = "several columns hold numbers" if candidates else "no column of test results was found"
    raise NeedsChoice((), f"{cause}; choose the column", "column", (own.name for own in candidates or table.columns))
