"""The one reader of tables: CSV, text, xlsx and pasted text."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise, zip_longest
from pathlib import Path
from typing import SupportsIndex

from projects.errors import InputError, Place, quoted
from projects.importers import limits
from projects.importers.cells import Kind, kind_of, tidy
from projects.importers.choices import Choices, NeedsChoice, Separator, on_lines
from projects.importers.dates import numeric_date_parts
from projects.importers.layout import Row, column_kinds, find_layout
from projects.importers.text import SIGNS, decode, split
from projects.importers.units import unit_in_name

_SAMPLE = 500
_DATE_NAME = re.compile(r"date|datum|fecha|\bday\b|\btag\b|time|zeit|дата|日", re.IGNORECASE)


@dataclass(frozen=True)
class Column:
    """A column: its place in a row, a name that no other has, what it mostly holds, and the unit in its header."""

    index: int
    name: str
    kind: Kind
    unit: str | None


@dataclass(frozen=True, eq=False)
class Table:
    """The rows of data as text, each with its line in the file, and how the file was read."""

    columns: tuple[Column, ...]
    rows: Sequence[Row]
    lines: Sequence[int]
    header_line: int | None
    choices: Choices
    warnings: tuple[str, ...]
    encoding: str | None = None
    separator: Separator | None = None
    sheet: str | None = None
    sheets: tuple[str, ...] = ()
    encoding_guessed: bool = False

    def preview(self, count: int = 100) -> list[tuple[int, Row]]:
        """Return the first rows, each with its line and one cell for each of `columns`."""
        cells = zip(*(self.cells(column, count) for column in self.columns), strict=True)
        return [(line, tuple(map(str.strip, row))) for line, row in zip(self.lines, cells, strict=False)]

    def cells(self, column: Column, count: int | None = None) -> list[str]:
        """Return the column's cells as they stand in the file."""
        k = column.index
        return [row[k] if k < len(row) else "" for row in self.rows[:count]]

    def column(self, name: str, option: str = "column") -> Column:
        """Return the column of this name, in any case and with or without its unit, or of this number from 1."""
        for key in (str, folded, lambda text: folded(without_unit(text))):
            found = [column for column in self.columns if key(column.name) == key(name)]
            if len(found) == 1:
                return found[0]
        for column in self.columns:
            if name == str(column.index + 1):
                return column
        names = (column.name for column in self.columns)
        raise NeedsChoice((), f"no single column is named {quoted(name)}; choose one of", option, names)

    def on_lines(self, rows: Iterable[SupportsIndex]) -> str:
        """Return the lines of these rows for a message."""
        return on_lines(self.lines[int(row)] for row in rows)

    def place(self, row: int, column: Column) -> Place:
        """Return a cell's place for a message."""
        return f"line {self.lines[row]}", column.name


def folded(name: str) -> str:
    """Return a name without the differences of case, spacing and Unicode form."""
    return " ".join(unicodedata.normalize("NFKC", name).casefold().replace("_", " ").split())


def without_unit(name: str) -> str:
    """Return a column's name without what follows it in brackets."""
    return re.sub(r"[\[(][^\[(]*[\])]\s*$", "", name).strip()


def read_file(path: str | Path, choices: Choices | None = None) -> Table:
    """Read a text file or a workbook, whatever its name ends in. Raises InputError, or NeedsChoice."""
    choices = choices or Choices()
    try:
        with Path(path).open("rb") as file:
            raw = b"" if (large := Path(path).stat().st_size > limits.FILE_BYTES) else file.read(limits.FILE_BYTES + 1)
    except OSError as error:
        raise InputError((), f"the file cannot be read: {error.strerror or error}") from None
    if large or len(raw) > limits.FILE_BYTES:
        raise InputError((), f"the file is larger than the limit of {limits.FILE_BYTES // 2**20} MB")
    if raw.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError((), "this is an old xls workbook, or one with a password: save it as plain xlsx or CSV")
    if raw.startswith(b"PK\x03\x04"):
        from projects.importers.workbook import read_sheet

        rows, sheet, sheets, warnings = read_sheet(raw, choices.sheet)
        return replace(_table(rows, range(1, len(rows) + 1), choices, warnings, None), sheet=sheet, sheets=sheets)
    text, encoding, guessed = decode(raw, choices.encoding)
    rows, lines, separator, warnings = split(text, choices.separator)
    if guessed:
        warnings.append(
            f"The text is not plain UTF-8, and was read as {encoding}. If names look wrong, choose the encoding."
        )
    return replace(_table(rows, lines, choices, warnings, separator), encoding=encoding, encoding_guessed=guessed)


def read_text(text: str, choices: Choices | None = None) -> Table:
    """Read pasted text. Raises InputError, or NeedsChoice."""
    choices = choices or Choices()
    if len(text) > limits.FILE_BYTES:
        raise InputError((), f"the text is longer than the limit of {limits.FILE_BYTES // 2**20} MB")
    rows, lines, separator, warnings = split(text, choices.separator)
    return _table(rows, lines, choices, warnings, separator)


def _table(
    rows: Sequence[Row], lines: Sequence[int], choices: Choices, warnings: list[str], separator: Separator | None
) -> Table:
    limits.check_size(columns=max(map(len, rows), default=0))
    names, header, body, notes = find_layout(rows, lines, choices.header_line)
    limits.check_size(rows=len(body))
    header_line = None if header is None else lines[header]
    rows, lines = [rows[index] for index in body], [lines[index] for index in body]
    if not names and len(rows) == 1 and sum(kind_of(tidy(cell)) == "number" for cell in rows[0]) > 2:
        rows, lines = [(cell,) for cell in rows[0]], list(lines) * len(rows[0])  # values side by side
    elif separator is not None:
        _check_widths(rows, lines, names, separator)

    sample = rows[:: max(1, len(rows) // _SAMPLE)]
    columns: dict[str, Column] = {}
    for index, (given, found) in enumerate(zip_longest(names, column_kinds(sample))):
        kind: Kind = found or "empty"
        if kind == "empty" and given:  # a column that is filled now and then
            kind = (column_kinds([(own,) for own in {row[index] for row in rows if index < len(row)}]) or [kind])[0]
        if kind == "number" and _are_dates([tidy(row[index]) for row in rows[:_SAMPLE] if index < len(row)], given):
            kind = "date"
        if given or kind != "empty":
            name = " ".join((given or f"column {index + 1}").split())[:200]
            while name in columns:
                name += f" (column {index + 1})"
            columns[name] = Column(index, name, kind, unit_in_name(given or ""))
    if not columns:
        raise InputError((), "the table has no rows of data")
    return Table(tuple(columns.values()), rows, lines, header_line, choices, (*warnings, *notes), separator=separator)


def _are_dates(cells: Sequence[str], name: str | None) -> bool:
    """Tell whether numbers are dates, such as 20240131 or a spreadsheet's count of days."""
    cells = [cell for cell in cells if cell]
    parts = [own for cell in cells if (own := numeric_date_parts(cell)) and own.second <= 12 and own.third <= 31]
    if len(parts) <= 0.9 * len(cells):
        return False
    if name and _DATE_NAME.search(name):
        return True
    moves = sum(a.third != b.third for a, b in pairwise(parts))
    daily = sum(abs(a.third - b.third) == 1 for a, b in pairwise(parts))
    return daily > 0.8 * moves and min(own.first for own in parts) > (1700 if len(cells[0]) >= 8 else 1927)


def _check_widths(rows: Sequence[Row], lines: Sequence[int], names: Row, separator: Separator) -> None:
    """Refuse rows whose cells may have slipped into other columns."""
    widths = Counter(map(len, rows))
    usual = len(names) or widths.most_common(1)[0][0]
    if set(widths) == {usual}:
        return
    spaced = separator not in SIGNS
    numbers = column_kinds(rows[:_SAMPLE]).count("number")
    for row, line in zip(rows, lines, strict=True):
        if len(row) > usual and (any(map(str.strip, row[usual:])) or (separator == "comma" and usual in widths)):
            fix = "put a number with a decimal comma in quotes" if separator == "comma" else "give each column a name"
        elif spaced and numbers > 1 and len(row) < usual and any(kind_of(tidy(cell)) == "number" for cell in row):
            fix = "write NA where a value is missing"
        else:
            continue
        shown = quoted(SIGNS.get(separator, " ").join(row))
        cause = f"{shown} has {len(row)} cells, but the table has {usual} columns: {fix}, or choose the separator"
        raise NeedsChoice((f"line {line}",), cause, "separator")
