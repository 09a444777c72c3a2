"""Files as people save them give the clean file's values, or a message that names the cause."""

import contextlib
import io
import zipfile
from datetime import date

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from xlsxwriter import Workbook

from projects.errors import InputError
from projects.importers import limits
from projects.importers.choices import Choices, NeedsChoice
from projects.importers.specimens import read_specimens
from projects.importers.table import read_file, read_text

VALUES = [45.3, 38.0, 50.25, 41.5]
CLEAN = "id,f_m [MPa]\nA1,45.3\nA2,38\nA3,50.25\nA4,41.5\n"


def values(text, column=None, **choices):
    return read_specimens(read_text(text, Choices(**choices)), column).values.tolist()


def saved(tmp_path, content):
    (path := tmp_path / "table").write_bytes(content)
    return path


def workbook(**sheets):
    with Workbook(content := io.BytesIO(), {"in_memory": True, "default_date_format": "dd.mm.yyyy"}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for number, row in rows.items() if isinstance(rows, dict) else enumerate(rows):
                sheet.write_row(number, 0, row)
    return content.getvalue()


def test_the_preview_shows_header_columns_and_lines():
    table = read_text("Tests\n\nDate;id;f_m;Note\n;;N/mm²;\n31.01.2024;A1;45,3;wet\n\n01.02.2024;A2;38;\n")
    assert (table.header_line, table.separator) == (3, "semicolon")
    assert [(own.name, own.kind, own.unit) for own in table.columns] == [
        ("Date", "date", None),
        ("id", "text", None),
        ("f_m [N/mm2]", "number", "MPa"),
        ("Note", "text", None),
    ]
    assert table.preview() == [(5, ("31.01.2024", "A1", "45,3", "wet")), (7, ("01.02.2024", "A2", "38", ""))]


@pytest.mark.parametrize(
    "text",
    [
        CLEAN,
        "45.3\n38\n50.25\n41.5",
        "45,3\r\n38\r\n50,25\r\n41,5\r\n",
        "45,3\n38,0\n50,25\n41,5",
        "f_m, MPa\n45,3\n38,0\n50,25\n41,5",
        "Bending tests, 2024\n\nstrength\n45,3\n38,0\n50,25\n41,5",
        "45.3\t38\t50.25\t41.5",
        "45.3, 38, 50.25, 41.5",
        "45,3 38 50,25 41,5",
        "1,45.3\n2,38\n3,50.25\n4,41.5",
        "A1;45,3\nA2;38\nA3;50,25\nA4;41,5",
        "45.3 MPa\n38 MPa\n50.25 MPa\n41.5 N/mm2",
        "sep=;\n" + CLEAN.replace(",", ";"),
        'id,f\nA1,"45,3"\nA2,38\nA3,"50,25"\nA4,"41,5"',
        "id f_m [MPa]\nA1 45.3\nA2 38\nA3 50.25\nA4 41.5",
        "Beam name   Strength\n---------   ----\nleft 1      45.3\nleft 2        38\nmid 3   50.25\nend 4   41.5",
        "| id | f |\n|---|---|\n| A1 | 45.3 |\n| A2 | 38 |\n| A3 | 50.25 |\n| A4 | 41.5 |",
        "Laboratory,North\nOrder,2231\nCount,4\n\n" + CLEAN,
        "Order,2231\n" + CLEAN,
        "Order:;2231\nDate:;12.03.2024\n" + CLEAN.replace(",", ";"),
        "# made on 2024-01-01, by the lab\n# " + CLEAN.replace("A3", "# A9,12.0\nA3"),
        CLEAN.replace("A", "#"),
        "# 3 of 2024\n# id f\nA1 45.3\nA2 38\n# 12.5\nA3 50.25\nA4 41.5",
        CLEAN.replace("A4", "N rafter"),
        CLEAN + "\nMean,43.76\nStd,5.2\nMin,38\nn,4\nSource: report 12 of 2024\n",
        CLEAN.replace("A3", "Subtotal,83.3\nid,f_m [MPa]\nA3"),
        CLEAN + "A5,-999\nA6,n/a\nA7,\nA8,9999\nA9,#DIV/0!\n",
        "45.3\n38\n50.25\n41.5\n175.05",
        'id,f,note\nA1,45.3,"knot,\nnear the load"\nA2,38,\nA3,50.25,5" knot\nA4,41.5',
        "No.;Moisture [%];Biegefestigkeit\n1;12,1;45,3\n2;11;38\n3;13;50,25\n4;12;41,5",
        "Series 1\n4.53e1\n+38.\n５０.２５\n\u200b41.5\xa0",
    ],
)
def test_spellings_of_one_table(text):
    assert values(text) == VALUES


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"])
def test_encodings(tmp_path, encoding):
    table = read_file(saved(tmp_path, CLEAN.replace("f_m", "Résistance à la flexion").encode(encoding)))
    assert read_specimens(table, "résistance à la flexion").values.tolist() == VALUES
    assert bool(table.warnings) == (encoding == "cp1252")


def test_a_chosen_encoding_is_used_or_refused(tmp_path):
    path = saved(tmp_path, CLEAN.replace("f_m", "Wytrzymałość").encode("cp1250"))
    assert read_file(path, Choices(encoding="cp1250")).columns[1].name == "Wytrzymałość [MPa]"
    for encoding in ("utf-8", "klingon", "hex"):
        with pytest.raises(NeedsChoice, match=encoding):
            read_file(path, Choices(encoding=encoding))


@pytest.mark.parametrize(
    ("text", "option", "message"),
    [
        (CLEAN.replace("45.3", "about 45"), "missing", 'line 2 › f_m .*"about 45"'),
        (CLEAN.replace("45.3", "broken"), "missing", 'line 2 › f_m .*"broken"'),
        (CLEAN.replace("41.5", "4l.5"), "missing", 'line 5 › f_m .*"4l.5"'),
        (CLEAN.replace("38", "1e999"), "missing", "line 3"),
        (CLEAN.replace("38", "0"), "missing", "line 3 .*above 0"),
        (CLEAN.replace("45.3", "45,3"), "separator", 'line 2: "A1,45,3" has 3 cells'),
        ("E\n11.500\n987\n12.250", "decimal", 'line 2 › E: "11.500" may be 11.5 or 11500'),
        ("id\tE\na\t11,500\nb\t12,250", "decimal", "line 2"),
        ("a,b\n4.5,7.25\n3.5,8.5", "column", '"a", "b"'),
        ("id a b\nA1 4.5 7.25\nA2  8.5\nA3 1.5 2.5", "separator", "line 3"),
        (CLEAN.replace("38", "38 GPa"), None, 'line 3 .*"38 GPa"'),
        ('id,note,f\nA1,"knot,45.3\nA2,x,38\nA3,",50.25\nA4,y,41.5', None, "line 2: a quotation mark"),
        ("id,f\n", None, "no rows"),
        (" \n", None, "empty"),
    ],
)
def test_faults_are_named(text, option, message):
    with pytest.raises(InputError, match=message) as caught:
        values(text)
    assert getattr(caught.value, "option", None) == option


def test_choices_settle_what_is_open():
    assert values("E\n11.500\n987", decimal="comma") == [11500, 987]
    assert values("E\n11.500\n987", decimal="point") == [11.5, 987]
    assert values("E\n11.500\n9.870,5") == values("E\n11 500\n9 870,5") == [11500, 9870.5]
    assert values("a,b\n4.5,7.25\n3.5,8.5", "B") == values("a,b\n4.5,7.25\n3.5,8.5", "2") == [7.25, 8.5]
    assert values("45,3\n38,1", "1", separator="comma") == [45, 38]
    assert values("2024\n45.3\n38", header_line=1) == [45.3, 38]
    assert values(CLEAN + "A5,broken\nA6,0.0", missing=("Broken", "0")) == VALUES


@pytest.mark.parametrize(
    ("text", "told"),
    [
        ("f\n45.300\n38.125", "read as 45.3"),
        ("45,3\n38,1", "two columns"),
        (CLEAN + "Total,175.05", "line 6"),
        (CLEAN + "A5,453", "line 6"),
        (CLEAN + "A5,-999", "-999"),
        ("f\nbroken\n45.3\n38", "Line 2"),
    ],
)
def test_what_was_assumed_is_told(text, told):
    assert told in " ".join(read_specimens(read_text(text)).warnings)


def test_workbooks(tmp_path):
    rows = [
        ["Tests"],
        [],
        ["Day", "f"],
        [date(2024, 1, 2), 45.125],
        [date(2024, 1, 3), 987],
        [date(2024, 1, 4), "38,5"],
    ]
    path = saved(tmp_path, workbook(Notes=[["Read me"]], Data=rows, More=[[1.5], [2.5]]))
    table = read_file(path)
    assert (table.sheet, table.sheets, table.lines) == ("Data", ("Notes", "Data", "More"), [4, 5, 6])
    assert table.columns[0].kind == "date" and "More" in table.warnings[0]
    assert read_specimens(table).values.tolist() == [45.125, 987, 38.5]
    assert read_specimens(read_file(path, Choices(sheet="More"))).values.tolist() == [1.5, 2.5]
    with pytest.raises(NeedsChoice, match='"Notes", "Data"'):
        read_file(path, Choices(sheet="Other"))


def test_limits_of_size(tmp_path, monkeypatch):
    with pytest.raises(InputError, match="20,000,000 cells"):
        read_file(saved(tmp_path, workbook(Far={0: [None] * 400 + [1], 1_000_000: [2]})))
    with pytest.raises(InputError, match="500 columns"):
        read_text("1;" * 600 + "\n" + "2;" * 600)
    with pytest.raises(InputError, match="2,000,000 rows"):
        read_text("1\n" * 2_100_000)
    monkeypatch.setattr(limits, "UNPACKED_BYTES", 2**20)
    with zipfile.ZipFile(path := tmp_path / "large.xlsx", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/workbook.xml", b" " * 2**21)
    with pytest.raises(InputError, match="unpacks to more than the limit of 1 MB"):
        read_file(path)
    monkeypatch.setattr(limits, "FILE_BYTES", 10)
    with pytest.raises(InputError, match="larger than the limit"):
        read_file(path)


@pytest.mark.parametrize("content", [b"PK\x03\x04 cut short", b"\xd0\xcf\x11\xe0", bytes(range(256))])
def test_other_files_are_refused(tmp_path, content):
    with pytest.raises(InputError, match="CSV"):
        read_file(saved(tmp_path, content))


@settings(max_examples=150)
@given(
    st.lists(st.integers(1000, 9000).map(lambda n: n / 100), min_size=3, max_size=8),
    st.sampled_from([(",", "."), (";", ","), (";", "."), ("\t", ","), ("|", "."), ("   ", ","), (" ", ".")]),
    st.sampled_from(["", "Report\n\n", "# 3 of 2024\n", "\n\n"]),
    st.sampled_from(["\n", "\r\n", "\r", "\n\n"]),
    st.booleans(),
    st.sampled_from([1, -1]),
)
def test_any_layout_gives_the_values(numbers, signs, title, end, header, direction):
    rows = [("id", "f")] * header + [(f"B{k}", str(n).replace(".", signs[1])) for k, n in enumerate(numbers)]
    assert values(title + end.join(signs[0].join(row[::direction]) for row in rows)) == numbers


@settings(max_examples=300)
@given(st.lists(st.sampled_from([*',;\t\n\n\n "#.-\0²٣', "1", "23", "456", "f", "mm", "NA", "1/2/03"]), max_size=30))
def test_any_text_gives_values_or_a_message(pieces):
    with contextlib.suppress(InputError):
        table = read_text("".join(pieces))
        assert all(len(cells) == len(table.columns) for _, cells in table.preview())
        assert read_specimens(table).values.min() > 0


@pytest.mark.parametrize(("mark", "thousands"), [(".", "1,500"), (",", "1.500")])
def test_a_long_column_is_read_like_a_short_one(mark, thousands):
    numbers = [k / 8 for k in range(8000, 10_000)]
    text = "id;E\n" + "".join(f"a; {number}\n".replace(".", mark) for number in numbers)
    assert values(f"{text}b;{thousands}\nc;NA") == [*numbers, 1500]
    with pytest.raises(NeedsChoice, match="line 2"):
        values(text, decimal="comma" if mark == "." else "point")


def test_a_long_text_shared_by_many_cells_is_refused(tmp_path):
    with pytest.raises(InputError, match="repeats long texts"):
        read_file(saved(tmp_path, workbook(Notes=[["x" * 32_000] * 100] * 700)))
