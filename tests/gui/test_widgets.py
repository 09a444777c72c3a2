"""The shared widgets, on their own."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from gui.widgets.cells import from_spreadsheet, join_names, split_names, to_spreadsheet
from gui.widgets.numbers import format_number, parse_number
from gui.widgets.quantity import QuantityEditor
from projects.errors import InputError
from projects.model.quantity import PARAMETER_SETS, Distribution

NAMES = st.text(st.characters(exclude_categories=("C", "Z")), min_size=1)


@pytest.mark.parametrize(
    ("text", "number"), [("1,5", 1.5), (" -.5 ", -0.5), ("−2", -2), ("1e3", 1000), ("11 000", 11000), ("", None)]
)
def test_numbers_are_read(text, number):
    assert parse_number(text) == number


@pytest.mark.parametrize("text", ["1,000.5", "1.2.3", "1 2", "nan", "inf", "1e999", "1_0", "12 mm", "-"])
def test_what_is_no_number_is_refused(text):
    with pytest.raises(InputError, match="is not a number"):
        parse_number(text)


@given(st.floats(-1e100, 1e100, allow_subnormal=False))
def test_a_written_number_reads_back(number):
    assert parse_number(format_number(number)) == pytest.approx(number, rel=1e-9, abs=0)


@given(st.lists(NAMES, min_size=1))
def test_names_survive_a_cell_and_a_spreadsheet(names):
    assert split_names(join_names(names)) == names
    plain = [name for name in names if not name.startswith("'")]
    assert from_spreadsheet(to_spreadsheet([["x", *plain]])) == [["x", *plain]]


@pytest.fixture
def editor(qtbot, dressed):
    editor = QuantityEditor("MPa", expanded=True)
    qtbot.addWidget(editor)
    editor.sent = []
    editor.edited.connect(editor.sent.append)
    editor.edited.connect(editor.set_value)
    editor.set_value({"distribution": "normal", "mean": 30.0, "cov": 0.1})
    editor.show()
    return editor


def choose(field, value):
    field.set_value(value)
    field.combo.activated.emit(field.combo.currentIndex())


def enter(field, text):
    field.line.setText(text)
    field.line.editingFinished.emit()


def test_another_way_of_giving_a_distribution_keeps_it(editor):
    choose(editor.details.way, ("characteristic", "fractile", "cov"))
    assert editor.sent[-1]["characteristic"] == pytest.approx(30 - 1.644854 * 3, abs=1e-4)
    choose(editor.details.family, None)
    assert editor.sent[-1] == pytest.approx(30, abs=1e-3)


def test_an_unfinished_or_unsound_distribution_is_not_sent(editor):
    choose(editor.details.family, "weibull")
    choose(editor.details.way, ("scale", "shape"))
    enter(editor.details.fields["scale"], "32")
    assert len(editor.sent) == 1
    assert "Not in use" in editor.error.text()
    enter(editor.details.fields["shape"], "-4")
    assert editor.error.text().startswith("Shape: must be above 0")
    enter(editor.details.fields["shape"], "4")
    assert editor.sent[1:] == [{"distribution": "weibull", "scale": 32, "shape": 4}]


def test_limits_and_maxima(editor):
    editor.details.more.check.click()
    enter(editor.details.fields["lower"], "20")
    enter(editor.details.fields["maximum_of"], "50")
    assert editor.sent[-1] == {"distribution": "normal", "mean": 30, "cov": 0.1, "lower": 20, "maximum_of": 50}
    assert editor.number.line.isReadOnly()
    editor.details.more.check.click()
    assert editor.sent[-1] == {"distribution": "normal", "mean": 30, "cov": 0.1}


@pytest.mark.parametrize(
    ("family", "keys"), [(family, keys) for family, ways in PARAMETER_SETS.items() for keys in ways]
)
def test_every_distribution_can_be_entered_and_is_plotted(editor, family, keys):
    figures = {"mean": "0.5", "characteristic": "0.4", "fractile": "5", "std": "0.1", "lower": "0", "upper": "1"}
    choose(editor.details.family, family)
    choose(editor.details.way, keys)
    for key in keys:
        enter(editor.details.fields[key], figures.get(key, "5"))
    made = Distribution.model_validate(editor.sent[-1])
    assert (made.distribution, made.parameters) == (family, set(keys))
    assert not editor.grab().isNull()
