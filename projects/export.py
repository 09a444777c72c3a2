"""Any table as CSV or xlsx. Text stays text: a spreadsheet never takes a name for a formula."""

import csv
import io
import math
import re
from collections.abc import Iterable, Sequence
from pathlib import Path

from projects.errors import InputError
from projects.storage import write_whole

Cell = str | int | float | None
Rows = Iterable[Sequence[Cell]]

_FORMULA = re.compile(r"[\t\r]|\s*[=+\-@＝＋－＠]")
_XLSX_ROWS, _XLSX_COLUMNS, _XLSX_TEXT = 1_048_576, 16_384, 32_767


def export_table(path: str | Path, rows: Rows, title: str = "Table") -> None:
    """Write the rows, the first being the header: as a workbook if the name ends in .xlsx, or else as CSV.

    None and numbers that are not finite leave a cell empty. Raises InputError, and then leaves an old file as it was.
    """
    workbook = Path(path).suffix.lower() == ".xlsx"
    content = to_xlsx(rows, title) if workbook else to_csv(rows).encode("utf-8-sig", errors="replace")
    try:
        write_whole(path, content)
    except OSError as error:
        raise InputError((), f"{path} cannot be written: {error.strerror or error}") from None


def to_csv(rows: Rows, separator: str = ",") -> str:
    """Return CSV, or with a tab the clipboard's text. An apostrophe goes before text that starts like a formula."""
    text = io.StringIO()
    csv.writer(text, delimiter=separator).writerows([_csv_cell(cell) for cell in row] for row in rows)
    return text.getvalue()


def _csv_cell(cell: Cell) -> Cell:
    if isinstance(cell, str):
        return f"'{cell}" if _FORMULA.match(cell) else cell
    return cell if cell is not None and math.isfinite(cell) else None


def to_xlsx(rows: Rows, title: str = "Table") -> bytes:
    """Return a workbook with one sheet, whose header stays in view. Raises InputError if the table does not fit."""
    from xlsxwriter import Workbook  # type: ignore[import-untyped]

    content = io.BytesIO()
    with Workbook(content, {"in_memory": True}) as book:
        sheet = book.add_worksheet(re.sub(r"[\[\]:*?/\\\0-\x1f]", " ", title)[:31].strip("' ") or "Table")
        # The quote prefix keeps a cell text when it is edited, too.
        header, text = book.add_format({"bold": True, "quote_prefix": True}), book.add_format({"quote_prefix": True})
        for number, row in enumerate(rows):
            if number >= _XLSX_ROWS or len(row) > _XLSX_COLUMNS or any(len(str(cell)) > _XLSX_TEXT for cell in row):
                raise InputError((f"row {number + 1}",), "does not fit into a workbook: export the table as CSV")
            for column, cell in enumerate(row):
                style = header if number == 0 else text
                if not isinstance(cell, str):
                    if cell is not None and math.isfinite(cell):
                        sheet.write_number(number, column, cell)
                elif cell.startswith("<r>") and cell.endswith("</r>"):  # the writer would take this for its own markup
                    sheet.write_rich_string(number, column, cell[:1], cell[1:2], cell[2:], style)
                elif cell:
                    sheet.write_string(number, column, cell, style)
        sheet.freeze_panes(1, 0)
        sheet.autofit(400)
    return content.getvalue()
