"""Cells as text: in a table, and on their way to and from a spreadsheet."""

import csv
import io
from collections.abc import Iterable
from typing import Any

from gui.widgets.numbers import format_number
from projects.errors import InputError

_FORMULA_SIGNS = ("=", "+", "-", "@")


def cell_text(cell: Any, digits: int = 10) -> str:
    """Write a text, a number or None."""
    return cell if isinstance(cell, str) else format_number(cell, digits)


def to_spreadsheet(rows: Iterable[Iterable[Any]]) -> str:
    """Write rows with tabs between the cells. Text that could pass for a formula gets a leading apostrophe."""
    text = io.StringIO()
    csv.writer(text, delimiter="\t", lineterminator="\n").writerows(
        ["'" + cell if isinstance(cell, str) and _looks_like_formula(cell) else cell_text(cell) for cell in row]
        for row in rows
    )
    return text.getvalue()


def from_spreadsheet(text: str) -> list[list[str]]:
    """Read rows with tabs between the cells, without the empty lines at the end. Raises InputError."""
    try:
        rows = [row or [""] for row in csv.reader(io.StringIO(text.rstrip("\r\n"), newline=""), delimiter="\t")]
    except csv.Error:
        raise InputError((), "The clipboard does not hold a table.") from None
    return [[cell[1:] if cell[:1] == "'" and _looks_like_formula(cell[1:]) else cell for cell in row] for row in rows]


def _looks_like_formula(text: str) -> bool:
    return text.lstrip().startswith(_FORMULA_SIGNS)


def join_names(names: Iterable[str]) -> str:
    """Write names into one cell, with commas between them."""
    return ", ".join('"' + name.replace('"', '""') + '"' if set(name) & set(',"') else name for name in names)


def split_names(text: str | None) -> list[str]:
    """Read the names in a cell."""
    cells = next(csv.reader([" ".join((text or "").splitlines())], skipinitialspace=True), [])
    return [name.strip() for name in cells if name.strip()]
