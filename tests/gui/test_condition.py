"""The Condition step and the import dialogs, worked with mouse and keyboard."""

import math
from datetime import date, timedelta

import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QLabel
from pytest import approx
from xlsxwriter import Workbook

from gui.condition.words import TYPES
from gui.drawing.condition import remains
from gui.importing.dialog import ImportDialog
from gui.results.table import ResultTable
from projects.storage import EXAMPLES, open_project

DATES = {"built": 1996, "assessed": "2026-03-31"}


def choose(button, words):
    (action,) = [each for each in button.menu().actions() if each.text().startswith(words)]
    assert action.isVisible()
    action.trigger()
    QApplication.processEvents()


def tables(user, blocks):
    user.wait(lambda: blocks.ready)
    return [table.rows for table in blocks.findChildren(ResultTable) if table.isVisible()]


def texts(user, blocks):
    user.wait(lambda: blocks.ready)
    return " ".join(each.text() for each in blocks.findChildren(QLabel) if each.isVisible())


@pytest.fixture
def page(user, truss):
    user.document.open(truss.patched({"dates": DATES, "variants": None, "analyses": None}))
    return user.step("Condition")


def add(page, words):
    choose(page.lists["finding"].add_button, words)
    return page.forms["finding"].fields


def test_decay_is_placed_by_a_click_or_a_drag(user, page):
    user.press(page.place_button)
    user.click(4.5, 0)
    assert user.document.project.decay["tie"].between == ("B", "C")
    user.press(page.place_button)
    user.drag((2, 0), (0.5, 0))
    placed = user.document.project.decay["tie 2"]
    assert (placed.start, placed.end, page.chosen) == (0.5, 2, ("decay", "tie 2"))
    user.click(0.75, 0.433)
    assert page.chosen == ("decay", "rafter foot")


def test_the_factors_give_the_rate_and_the_lag(user, page):
    fields = page.forms["decay"].fields
    user.pick(fields["built"], "From Leicester")
    user.pick(fields["factors.zone"], "Zone C")
    user.pick(fields["factors.durability_class"], "4")
    user.type(fields["factors.width"], "200")
    user.type(fields["reduction"], "2")
    rate = 0.65 * 2.2 * 2.0 * 0.9
    lag = 8.5 * rate**-0.85
    assert float(fields["faces.top.rate"].number.line.placeholderText()) == approx(rate, rel=1e-3)
    assert tables(user, page.details)[0][0][-1] == approx(rate / 2 * (30 - lag), abs=0.05)
    assert "Australia" in texts(user, page.details)
    user.pick(fields["built"], "Typed")
    assert user.document.project.decay["rafter foot"].faces["top"].lag.mean == approx(lag, rel=1e-3)


def test_the_slider_and_the_fields_speak_in_calendar_years(user, page):
    assert page.year.text() == "2026"
    page.slider.setFocus()
    user.key(Qt.Key.Key_End)
    assert (page.year.text(), page.canvas.layers.year) == ("2076", 80)
    until = page.forms["decay"].fields["until"]
    user.type(until, "40")
    assert "calendar year from 1996" in until.error.text()
    user.type(until, "2036")
    assert remains(user.document.project, "rafter foot", 80).lost["top"] == approx(0.759 * (40 - 10.745))


def test_every_kind_of_finding_starts_usable_and_dated(user, page):
    for words in TYPES.values():
        add(page, words)
    evidence = user.document.project.evidence.values()
    assert [own.type for own in evidence] == list(TYPES)
    assert {getattr(own, "year", None) or own.years for own in evidence} == {30}
    user.press(page.lists["finding"].delete_button)
    assert page.chosen == ("finding", "Proof load")
    user.paste(page.forms["finding"].fields["loads"].table, 0, 1, "6,5\t0,2")
    load = user.document.project.evidence["Proof load"].loads["snow"]
    assert load.to_data() == {"distribution": "normal", "mean": 6.5, "std": 0.2}


def test_a_measured_size_gives_the_normal_posterior(user, page):
    user.document.edit({"analyses": {"quick": {"type": "reliability", "samples": 500}}}, "Add")
    user.click(4.5, 0)
    fields = add(page, "Dimension")
    user.type(fields["value"], "160")
    user.type(fields["std"], "9")
    user.press(page.update_button)
    assert user.window.runner.running
    user.wait(lambda: user.document.is_current("quick"))
    betas, variables = tables(user, page.effect)
    assert betas[0][0] == "quick"
    name, mean_before, mean, std_before, std = variables[0]
    assert (name, mean_before, std_before) == ("tie: depth [mm]", 180, 18)
    assert (mean, std) == approx(((180 / 18**2 + 160 / 9**2) * 64.8, math.sqrt(64.8)), abs=0.6)
    page.tabs.setCurrentIndex(2)
    assert "Decay of rafter foot, top face" in [row[0] for row in tables(user, page.worth)[0]]


def test_tests_show_the_value_of_en_14358(user, page):
    values = [22.0, 25.0, 31.0, 19.0, 27.5]
    user.paste(add(page, "Strength tests")["values"].table, 0, 0, "\n".join(map(str, values)))
    logs = np.log(values)
    assert tables(user, page.details)[0][-1][-1] == approx(math.exp(logs.mean() - 2.46 * logs.std(ddof=1)), abs=0.1)


@pytest.mark.parametrize("way", ["random", "enter"])
def test_a_finding_on_a_fixed_number_is_offered_a_way_out(user, page, way):
    user.document.edit({"structure": {"members": {"tie": {"h": 180}}}}, "Fix")
    fields = add(page, "Dimension")
    user.type(fields["value"], "171")
    user.press(getattr(fields["fixed"], way))
    project = user.document.project
    if way == "random":
        assert (project.structure.members["tie"].h.mean, project.evidence["Dimension"].value) == (180, 171)
    else:
        assert (project.structure.members["tie"].h, project.evidence) == (171, {})
    assert not fields["fixed"].isVisible()


def test_a_face_with_a_finding_stays(user, page):
    add(page, "Decay depth")
    QTest.mouseClick(page.lists["decay"].view.viewport(), Qt.MouseButton.LeftButton)
    user.type(page.names["decay"], "foot")
    assert user.document.project.evidence["Decay depth"].decay == "foot"
    user.press((top := page.forms["decay"].fields["faces.top"]).check)
    assert "Decay depth" in top.error.text() and top.check.isChecked()


def importing(user, button, words, source):
    choose(button, words)
    (dialog,) = [each for each in user.window.findChildren(ImportDialog) if each.isVisible()]
    dialog.activateWindow()
    user.wait(dialog.isActiveWindow)
    if isinstance(source, str):
        QApplication.clipboard().setText(source)
        user.press(dialog.paste_button)
    else:
        user.will_answer(source)
        user.press(dialog.file_button)
    assert dialog.busy  # the click came back before the reading did
    user.wait(lambda: not dialog.busy)
    return dialog


def decide(user, dialog, key, words):
    user.pick(dialog.fields[key], words)
    user.wait(lambda: not dialog.busy)


def test_pasted_tests_ask_for_what_is_open_and_are_converted(user, page):
    text = "Series 1\n\nfirst;second\n3,1;10,5\n2,8;11,0\n3,6;9,75\n"
    dialog = importing(user, page.lists["finding"].add_button, "Import test", text)
    assert dialog.fields["column"].error.text() and not dialog.import_button.isEnabled()
    assert dialog.preview.rows[0] == [4, "3,1", "10,5"]
    decide(user, dialog, "column", "second")
    assert dialog.fields["unit"].error.text()
    decide(user, dialog, "unit", "GPa")
    decide(user, dialog, "property", "Modulus")
    user.press(dialog.import_button)
    found = user.document.project.evidence["Strength tests"]
    assert (found.property, found.values, found.year) == ("E", (10500, 11000, 9750), 30)
    assert page.chosen == ("finding", "Strength tests")


def test_a_survey_workbook_lists_its_faults_then_imports_another_sheet(user, page, tmp_path):
    sheets = {
        "Draft": [["D1", "decay depth", "attic", "top", 2026, 12, 2], ["D2", "dimension", "tie", "x", 2026, 9, 2]],
        "Checked": [["=D1", "decay depth", "left rafter", "top", 2021, "<3", 1]],
    }
    with Workbook(path := tmp_path / "survey.xlsx", {"strings_to_formulas": False}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for line, cells in enumerate([["name", "type", "where", "what", "date", "value", "error"], *rows]):
                sheet.write_row(line, 0, cells)
    dialog = importing(user, page.lists["finding"].add_button, "Import a survey", path)
    shown = texts(user, dialog.result_view)
    assert "line 2" in shown and "line 3" in shown and not dialog.import_button.isEnabled()
    decide(user, dialog, "sheet", "Checked")
    user.press(dialog.import_button)
    found = user.document.project.evidence["=D1"]
    assert (found.year, found.value, found.none_found) == (25, 3, True)
    user.command("Undo")
    assert not user.document.project.evidence


def test_a_snow_record_becomes_an_action_without_its_broken_winter(user, truss, tmp_path):
    peaks, lines = [100, 160, 120, 210, 140, 90, 180], ["date,SWE"]
    for winter, peak in enumerate([*peaks, 400]):
        for day in range(365 if peak < 400 else 140):
            lines.append(f"{date(2000 + winter, 8, 1) + timedelta(day)},{max(0, peak * (1 - abs(day - 170) / 60)):.1f}")
    (path := tmp_path / "station.csv").write_text("\n".join(lines))
    user.document.open(truss)
    page = user.step("Loads")
    dialog = importing(user, page.add_button, "From a snow record", path)
    decide(user, dialog, "unit", "mm")
    assert [row[0][:4] for row in tables(user, dialog.result_view)[0]] == ["2007"]
    user.press(dialog.import_button)
    action = user.document.project.actions[page.current]
    assert action.value.mean == approx(np.mean(peaks) * 9.80665e-3, rel=1e-3) and "station.csv" in action.source


def test_a_survey_of_a_member_that_a_variant_replaces_is_taken(user):
    user.document.open(open_project(EXAMPLES / "old-roof-survey.kingpost")[0])
    page = user.step("Condition")
    text = "name\ttype\twhere\twhat\tvalue\terror\nagain\tdecay depth\trafter foot\ttop\t31\t2\n"
    user.press(importing(user, page.lists["finding"].add_button, "Import a survey", text).import_button)
    project = user.document.project
    assert project.evidence["again"].year == 100 and "again" not in project.variant("Replace the left rafter").evidence
