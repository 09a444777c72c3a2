"""From an xlsx workbook to rows of cells. Formulas are never run: a cell has the value that was saved with it."""

import io
import re
import zipfile
from datetime import date, datetime

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from projects.errors import InputError, quoted
from projects.importers import limits
from projects.importers.cells import kind_of, tidy
from projects.importers.choices import NeedsChoice
from projects.importers.layout import Row

_DAMAGED = "the workbook is damaged or is no xlsx file: save it again as xlsx or CSV"
_COLUMN = re.compile(rb"""\sr\s*=\s*["']([A-Za-z]+)\d+["'][^<>]*+(?<!/)>""")
_LONG_ROW_NUMBER = re.compile(rb"""\sr\s*=\s*["'][A-Za-z]*+(\d{4,})["'][^<>]*+(?<!/)>""")
_UNPLACED = re.compile(rb"<(?:\w+:)?c(?:>|\s(?![^<>]*\br\s*=))")
_TEXT_BYTES = 2**31


def read_sheet(raw: bytes, chosen: str | None) -> tuple[list[Row], str, tuple[str, ...], list[str]]:
    """Return a sheet's rows from the first on, its name, all names, and any warnings.

    Without a choice, it is the first visible sheet that holds a table of numbers.
    """
    try:
        _check_size(raw)
        book = CalamineWorkbook.from_filelike(io.BytesIO(raw))
        sheets = [own for own in book.sheets_metadata if own.typ == SheetTypeEnum.WorkSheet]
        names = tuple(own.name for own in sheets)
        if chosen is not None and chosen not in names:
            raise NeedsChoice((), f"there is no sheet {quoted(chosen)}; choose one of", "sheet", names)
        shown = [own.name for own in sheets if own.visible == SheetVisibleEnum.Visible] or names
        tables, sheet = [], None
        for name in shown if chosen is None else ():
            trial = book.get_sheet_by_name(name)
            if _holds_numbers([tuple(map(_text, row)) for row in trial.to_python(nrows=200)]):
                tables.append(name)
                sheet = sheet or trial
        sheet = sheet or book.get_sheet_by_name(shown[0] if chosen is None else chosen)
        rows = [tuple(map(_text, row)) for row in sheet.to_python(skip_empty_area=False)]
    except (InputError, KeyboardInterrupt):
        raise
    except BaseException:  # the reader's own faults are no Exception
        raise InputError((), _DAMAGED) from None
    others = ", ".join(map(quoted, tables[1:6]))
    warnings = [f"Sheet {quoted(sheet.name)} was read. There are numbers on others too: {others}."] if others else []
    return rows, sheet.name, names, warnings


def _holds_numbers(rows: list[Row]) -> bool:
    return sum(any(kind_of(tidy(cell)) == "number" for cell in row) for row in rows) >= 2


def _text(value: object) -> str:
    if isinstance(value, str):
        return value
    if isinstance(value, float):
        text = f"{value:.15g}"
        return text + "0" if text[-4:-3] == "." and text[-3:].isdigit() else text  # never to be taken for thousands
    if isinstance(value, datetime):
        return value.isoformat(" ", "seconds")
    return value.isoformat() if isinstance(value, date) else str(value)


def _check_size(raw: bytes) -> None:
    """Refuse what would fill the memory. The reader keeps a full grid, with a copy of a shared text in each cell."""
    with zipfile.ZipFile(io.BytesIO(raw)) as archive:
        if sum(part.file_size for part in archive.infolist()) > limits.UNPACKED_BYTES:
            limit = limits.UNPACKED_BYTES // 2**20
            raise InputError((), f"the workbook unpacks to more than the limit of {limit} MB: save the sheet as CSV")
        if "xl/workbook.xml" not in archive.namelist():
            raise InputError((), _DAMAGED)
        longest = uses = 0
        for part in archive.infolist():
            with archive.open(part) as file:
                xml = file.read(part.file_size)
            if b"sheetData" in xml:
                rows, columns = _extent(xml)
                limits.check_size(rows, columns, rows * columns)
                uses += xml.count(b'"s"') + xml.count(b"'s'")
            if part.filename.lower().endswith("sharedstrings.xml"):
                limits.check_size(cells=max(map(int, re.findall(rb"""ount\s*=\s*["'](\d+)""", xml[:2000])), default=0))
                longest = max(map(len, re.split(rb"</(?:\w+:)?si>", xml)))
        if longest * uses > _TEXT_BYTES:
            raise InputError((), "the workbook repeats long texts in too many cells: remove them, or save it as CSV")


def _extent(xml: bytes) -> tuple[int, int]:
    """Return upper bounds on the last row and column that hold anything."""
    letters = max(set(_COLUMN.findall(xml)), key=lambda own: (len(own), own.upper()), default=b"A").upper()
    columns = sum((letter - 64) * 26**place for place, letter in enumerate(reversed(letters[:5])))
    rows = max(map(int, _LONG_ROW_NUMBER.findall(xml)), default=1000)
    if _UNPLACED.search(xml):  # cells that leave out their address follow one another
        pieces = re.split(rb"<(?:\w+:)?row\b", xml)
        rows, columns = rows + len(pieces), columns + max(len(_UNPLACED.findall(piece)) for piece in pieces)
    return rows, columns
