import contextlib
from datetime import date, timedelta

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from projects.errors import InputError
from projects.importers.choices import Choices, NeedsChoice
from projects.importers.snow import read_snow
from projects.importers.table import read_text

DAYS = [date(1999, 12, 1) + timedelta(k) for k in range(70)]
WATER = [k * 7 % 50 + 0.5 for k in range(70)]


def read(text, unit=None, **choices):
    return read_snow(read_text(text, Choices(**choices)), unit=unit)


def record(header, row):
    return "\n".join(
        [header, *(row.format(day, mm, (day - date(1899, 12, 30)).days) for day, mm in zip(DAYS, WATER, strict=True))]
    )


@pytest.mark.parametrize(
    "spelling",
    [
        *(
            f"{{0:{form}}}"
            for form in ("%Y-%m-%d", "%d.%m.%Y", "%d/%m/%Y", "%m/%d/%Y", "%Y%m%d", "%d.%m.%y", "%m/%d/%y")
        ),
        *(
            f"{{0:{form}}}"
            for form in ("%y-%m-%d", "%d-%b-%y", "%B %d, %Y", "%a, %d %b %Y", "%Y-%m-%dT06:00:00Z", "%Y%m%d06")
        ),
        "{0.month}/{0.day}/{0.year} 12:00:00 AM",
        "{0.year}年{0.month}月{0.day}日",
        "{2}",
    ],
)
@pytest.mark.parametrize("header", ["When;SWE [mm]", ""])
def test_spellings_of_dates(spelling, header):
    snow = read(record(header, spelling + ";{1}"), "mm")
    assert snow.days.tolist() == DAYS
    assert snow.loads == approx([0.00980665 * mm for mm in WATER])


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("STATIONS_ID;MESS_DATUM;QN_6;ASH_6;SH_TAG;WASH_6;eor", "   433;{0:%Y%m%d};    9;-999;  12;{1:6};eor"),
        ("year month day swe", "{0.year} {0.month} {0.day} {1}"),
        ("date time,depth,SWE", "{0} 06:00,3,{1}"),
        ("date water", "{0} 06:00 {1}"),
        ("date,water", "{0:%d %b %Y},{1}"),
    ],
)
def test_layouts_of_weather_services(header, row):
    snow = read(record(header, row), "mm")
    assert (snow.days.tolist(), snow.loads[1]) == (DAYS, approx(0.07355, rel=1e-4))


@pytest.mark.parametrize(
    ("name", "load"),
    [("SWE_Inches", 0.24909), ("SWE..in..Start", 0.24909), ("swe_m", 9.80665), ("load (kN/m²)", 1), ("load_kN_m2", 1)],
)
def test_the_unit_is_taken_from_the_header(name, load):
    assert read(f"date,{name}\n2001-01-01,1\n2001-01-02,0").loads[0] == approx(load, rel=1e-4)


def test_missing_values_are_skipped_and_flags_are_told():
    cells = ["12,", "-999,", "NA,", "-0.2,r", ",", "999.9,", "14,e"]
    snow = read("date,swe [mm],flag\n" + "\n".join(f"{day},{cell}" for day, cell in zip(DAYS, cells, strict=False)))
    assert (snow.used, snow.skipped, snow.days.tolist()) == (2, 5, [DAYS[0], DAYS[6]])
    assert all(words in " ".join(snow.warnings) for words in ("-999, 999.9", "line 5", '"e" on 1'))


def test_several_readings_a_day_give_their_largest():
    snow = read("time,load kPa\n2001-01-02 06:00,1\n2001-01-01 06:00,2\n2001-01-01 18:00,3")
    assert snow.loads.tolist() == [3, 1]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("date,swe\n2001-01-01,1\n2001-01-02,2.5", "does not give the unit"),
        ("date,swe (tenths of mm)\n2001-01-01,1\n2001-01-02,2.5", "does not give the unit"),
        ("date,snow depth [cm]\n2001-01-01,1\n2001-01-02,2.5", "a depth of snow is none"),
        ("date,swe [m]\n2001-01-01,1\n2001-01-02,250", "line 3 .*more than any snow"),
        ("date,swe [mm]\n2001-01-01,1\n2001-02-30,2.5", 'line 3 › date: "2001-02-30" is no day'),
        ("date,swe [mm]\n13/01/2001,1\n14/01/2001,1\n01/15/2001,2.5", 'line 4 › date: "01/15/2001"'),
        ("date,swe [mm]\n2001-01-01,1\n2001-01-02,1\nyesterday,2.5", 'line 4 › date: "yesterday"'),
        ("date,swe [mm]\n2001-01-01,1\n,2.5", "line 3 .*no date"),
        ("date,swe [mm]\n2001-01-01,1\n2001-01-01,2.5", "line 3 .*2.5 here and 1 on line 2"),
    ],
)
def test_faults_are_named(text, message):
    with pytest.raises(InputError, match=message):
        read(text)


def test_an_open_order_of_dates_is_asked_for():
    text = "date,swe [mm]\n01/02/2001,1\n01/03/2001,2.5"
    with pytest.raises(NeedsChoice, match="2001-02-01 or 2001-01-02") as caught:
        read(text)
    assert (caught.value.option, caught.value.among) == ("date_order", ("dmy", "mdy"))
    assert read(text, date_order="mdy").days[0] == date(2001, 1, 2)


@settings(max_examples=200)
@given(st.lists(st.tuples(st.integers(0, 150), st.sampled_from([*',;\n"-./ 09x', ""])), min_size=1, max_size=5))
def test_a_damaged_record_gives_days_or_a_message(edits):
    letters = list(record("date,swe", "{0},{1}")[:151])
    for place, letter in edits:
        letters[place] = letter
    with contextlib.suppress(InputError):
        snow = read("".join(letters), "mm")
        assert snow.days.tolist() == sorted(set(snow.days.tolist())) and snow.loads.min() >= 0
