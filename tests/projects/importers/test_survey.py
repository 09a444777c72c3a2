import pytest

from projects.errors import InputError
from projects.importers.choices import Choices, NeedsChoice
from projects.importers.survey import read_survey
from projects.importers.table import read_file, read_text

SHEET = """Survey of the north roof

Name;Finding;Where;What;Date;Value;Error;Unit;Note
D1;Decay depth;rafter foot;top;01/02/2020;5,5;2;mm;=wet
D2;drilling;Left rafter;bottom;2020;<3;±1;;
D3;residual section;rafter foot;width;20;110;3;;
;dimension;left rafter;h;;17,8;0,2;cm;
R1;reading;left rafter;stiffness;2021;11,5 GPa;10 %;;
T1;strength test;Pine;;2021;41,2;;MPa;
T2;strength test;Pine;;2021;36,4;;N/mm²;
L1;measured load;roofing;;2021;0,85;0,05;;
P1;proof load;snow;;2021;1,5;;;
S1;survival;;;;25;;years;
"""


@pytest.fixture
def dated(truss):
    return truss.patched({"dates": {"built": 2000, "assessed": "2026-05-01"}})


def test_each_kind_of_finding(dated):
    survey = read_survey(read_text(SHEET), dated)
    foot, rafter = {"decay": "rafter foot", "year": 20}, {"member": "left rafter"}
    assert survey.evidence == {
        "D1": {"type": "decay_depth", **foot, "face": "top", "value": 5.5, "std": 2, "note": "=wet"},
        "D2": {"type": "decay_depth", **foot, "face": "bottom", "value": 3, "std": 1, "none_found": True},
        "D3": {"type": "residual_section", **foot, "side": "b", "value": 110, "std": 3},
        "dimension left rafter": {"type": "dimension", **rafter, "side": "h", "value": 178, "std": 2},
        "R1": {"type": "reading", **rafter, "property": "E", "year": 21, "value": 11500, "std": 1150},
        "T1": {"type": "strength_tests", "material": "pine", "property": "f_m", "year": 21, "values": [41.2, 36.4]},
        "L1": {"type": "measured_load", "action": "roofing", "year": 21, "value": 0.85, "std": 0.05},
        "P1": {"type": "proof_load", "year": 21, "loads": {"snow": 1.5}},
        "S1": {"type": "survival", "years": 25},
    }
    assert survey.lines["T1"] == (9, 10)
    again = read_survey(read_text(SHEET), dated.patched({"evidence": survey.evidence}))
    assert not again.evidence.keys() & survey.evidence.keys()


def test_a_sheet_of_one_kind_with_its_own_headings(dated):
    table = read_text("Stab\tSeite\tTiefe [cm]\nleft rafter\ttop\t1,2\nleft rafter\tleft\t0,4")
    columns = {"where": "Stab", "what": "Seite", "value": "Tiefe"}
    survey = read_survey(table, dated, columns, {"type": "decay depth", "std": "2 mm"})
    assert [(own["value"], own["std"], own["year"]) for own in survey.evidence.values()] == [(12, 2, 26), (4, 2, 26)]
    assert "2026" in survey.warnings[0]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("Left rafter", "rafter 7", 'line 5 › where: "rafter 7" is not known: write one of "rafter foot"'),
        ("5,5;2;mm", "5,5;;mm", "line 4 › std: is missing"),
        ("5,5;2;mm", "5,5;2;MPa", 'line 4 › value: cannot be in "MPa"'),
        ("5,5;2", "-5,5;2", "line 4 › value: must be at least 0"),
        ("0,85;0,05", "-999;0,05", "line 11 › value: is missing"),
        ("5,5;2", "5,5;-2", "line 4 › std: must be above 0"),
        ("5,5", "deep", 'line 4 › Value: "deep"'),
        ("<3", "none found", 'line 5 › value: .*write "<5"'),
        ("01/02/2020", "01/02/1990", "line 4 › year: 1990 is before"),
        ("stiffness", "colour", 'line 8 › what: "colour"'),
        ("0,05;;", "0,05;kg;", 'line 11 › value: is in "kg"'),
    ],
)
def test_faults_are_named(dated, old, new, message):
    with pytest.raises(InputError, match=message):
        read_survey(read_text(SHEET.replace(old, new)), dated)


def test_calendar_years_need_the_year_of_construction(truss):
    with pytest.raises(InputError, match="year of construction") as caught:
        read_survey(read_text(SHEET), truss.patched({"dates": None}))
    assert len(caught.value.problems) == 7


def test_a_row_may_name_both_member_and_material(dated):
    table = read_text("type,member,material,value\ntest,left rafter,pine,41.5\ntest,left rafter,pine,38.5")
    assert [own["values"] for own in read_survey(table, dated).evidence.values()] == [[41.5, 38.5]]


def test_notes_in_an_unknown_code_page_are_asked_about(dated, tmp_path):
    note = "Гниль у опоры стропила"
    (path := tmp_path / "survey.csv").write_bytes(f"type,value,note\nsurvival,25,{note}".encode("cp1251"))
    with pytest.raises(NeedsChoice, match=r"line 2 › note.*encoding"):
        read_survey(read_file(path), dated)
    assert read_survey(read_file(path, Choices(encoding="cp1251")), dated).evidence["survival"]["note"] == note
