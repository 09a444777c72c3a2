"""Searching, filtering and comparing the library, and the user's own entries."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from gui import starter
from gui.library.picker import Picker
from gui.library.shelf import Shelf
from projects.library import own
from projects.model.project import Project


@pytest.fixture(autouse=True)
def _own_library(tmp_path, monkeypatch):
    monkeypatch.setenv(own.FOLDER_VARIABLE, str(tmp_path / "data"))


def shown(user, kind):
    (dialog,) = [each for each in user.window.findChildren(kind) if each.isVisible()]
    dialog.activateWindow()
    user.wait(dialog.isActiveWindow)
    return dialog


def browse(user, step):
    user.document.open(starter.new_frame().patched({"analyses": None}))
    page = user.step(step)
    next(each for each in page.add_button.menu().actions() if each.text().startswith("From the library")).trigger()
    return shown(user, Picker)


def test_filter_search_and_compare(user):
    picker = browse(user, "Materials")
    user.pick(picker.group, "Glulam")
    QTest.keyClicks(picker.search, "28")
    assert [row[0] for row in picker.table.rows] == ["GL28h", "GL28c"]
    QTest.keyClick(picker.search, Qt.Key.Key_Down)
    assert picker.details.rows[1] == ["Tension along", 19.5, "EN 14080:2013 Table 4"]
    view = picker.table.view
    first = view.visualRect(picker.table.model.index(0, 0)).center()
    QTest.mouseClick(view.viewport(), Qt.MouseButton.LeftButton, Qt.KeyboardModifier.ControlModifier, first)
    assert picker.details.rows[1] == ["Tension along", 22.3, 19.5]
    assert not picker.use.isEnabled()
    picker.reject()


def test_an_edited_copy_serves_the_next_project(user):
    picker = browse(user, "Materials")
    QTest.keyClicks(picker.search, "d30")
    user.press(picker.copy_button)
    shelf = shown(user, Shelf)
    user.type(shelf.page.name, "church oak")
    user.type(shelf.page.form.fields["f_m"], "27")
    user.type(shelf.page.form.fields["f_m"], "99")
    shelf.close_button.setFocus()
    user.key("z", Qt.KeyboardModifier.ControlModifier)
    user.press(shelf.close_button)
    picker.reject()

    picker = browse(user, "Materials")
    QTest.keyClicks(picker.search, "church")
    assert picker.details.rows[0] == ["Bending", pytest.approx(27), "Own values, starting from D30"]
    assert "EN 338" in picker.details.rows[1][2]
    QTest.keyClick(picker.search, Qt.Key.Key_Return)
    oak = user.document.project.materials["church oak"]
    assert (oak.strength_class, oak.f_m.characteristic) == ("D30", 27)


def test_a_project_s_action_is_kept_exported_and_imported(user, tmp_path):
    picker = browse(user, "Loads")
    user.press(picker.own_button)
    shelf = shown(user, Shelf)
    next(each for each in shelf.page.add_button.menu().actions() if each.text().endswith("snow")).trigger()
    user.will_answer(tmp_path / "ours.kingpost")
    user.press(shelf.export_button)
    user.type(shown(user, Shelf).page.form.fields["characteristic"], "2,5")
    for _ in range(2):
        user.will_answer(tmp_path / "ours.kingpost")
        user.press(shelf.import_button)
    assert {name: action.characteristic for name, action in own.read_own().actions.items()} == {
        "snow": 2.5,
        "snow 2": 1,
    }
    user.press(shelf.close_button)
    assert [row[0] for row in picker.table.rows[:2]] == ["snow", "snow 2"]
    picker.reject()


def test_a_damaged_library_is_told_and_left_alone(user):
    own.own_path().parent.mkdir()
    own.own_path().write_text('{"format": 1, "materials": {')
    picker = browse(user, "Materials")
    user.press(picker.copy_button)
    assert "ends too early" in picker.error.text()
    assert not user.window.findChildren(Shelf)
    assert own.own_path().read_text() == '{"format": 1, "materials": {'
    assert picker.use.isEnabled()
    picker.reject()


def test_an_imported_arrangement_follows_its_own_action():
    mine = Project.from_data({"actions": {"snow": {"kind": "snow", "characteristic": 1}}})
    other = {"drift": {"kind": "snow", "follows": "snow"}, "snow": {"kind": "snow", "characteristic": 2}}
    assert own.merged(mine, Project.from_data({"actions": other})).actions["drift"].follows == "snow 2"
