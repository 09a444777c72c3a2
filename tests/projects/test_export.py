import csv
import io
import math
import zipfile

import pytest
from python_calamine import CalamineWorkbook

from projects.errors import InputError
from projects.export import export_table, to_csv

NAMES = ["=1+1", "+a", "-b", "@SUM(A1)", " =c", "{=d}", "<r><t>e</t></r>", 'Świeradów, "old"\nroof', "007"]
ROWS = [["=Name", "β"], *([name, -1.25] for name in NAMES), ["gap", None], ["undefined", math.nan]]


def test_a_workbook_keeps_text_as_text_and_numbers_as_numbers(tmp_path):
    export_table(path := tmp_path / "table.XLSX", ROWS, "β: options [1/2]")
    rows = CalamineWorkbook.from_filelike(io.BytesIO(path.read_bytes())).get_sheet_by_index(0).to_python()
    assert rows == [*ROWS[:-2], ["gap", ""], ["undefined", ""]]
    with zipfile.ZipFile(path) as archive:
        assert b"<f" not in archive.read("xl/worksheets/sheet1.xml")


def test_csv_disarms_formulas_and_leaves_negative_numbers(tmp_path):
    export_table(path := tmp_path / "table.csv", ROWS)
    rows = list(csv.reader(io.StringIO(path.read_bytes().decode("utf-8-sig"), newline="")))
    assert [row[0] for row in rows[:10]] == ["'=Name", *(f"'{name}" for name in NAMES[:5]), *NAMES[5:]]
    assert [row[1] for row in rows[9:]] == ["-1.25", "", ""]
    assert to_csv([["a", 0.1]], "\t") == "a\t0.1\r\n"


def test_a_failed_export_is_told_and_loses_nothing(tmp_path):
    with pytest.raises(InputError, match="cannot be written"):
        export_table(tmp_path / "nowhere" / "table.csv", ROWS)
    (path := tmp_path / "table.xlsx").write_text("old")
    with pytest.raises(InputError, match="row 2: does not fit"):
        export_table(path, [["a"], ["b" * 40_000]])
    assert path.read_text() == "old"
