"""The roof's editor, worked with the mouse and the keyboard."""

import json
from pathlib import Path

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest

from projects import storage
from projects.errors import Problem
from projects.model.beam_profile import SHAPE_LABELS
from projects.model.project import Project

EXAMPLE = Path(storage.__file__).parent / "examples" / "purlin-roof.kingpost"
LEFT, PLAIN, SHIFT = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier, Qt.KeyboardModifier.ShiftModifier
ROBUSTNESS = {"Robustness": {"type": "robustness", "samples": 200}}


def example(analyses=None, **structure):
    data = json.loads(EXAMPLE.read_text(encoding="utf-8"))
    return Project.from_data(data | {"variants": {}, "analyses": analyses or {}}).patched({"structure": structure})


def opened(user, project):
    user.document.open(project)
    return user.step("Structure")


def click(page, name, modifier=PLAIN):
    box = page.canvas.plan.places(name)[0]
    QTest.mouseClick(page.canvas, LEFT, modifier, box.center().toPoint())
    page.canvas.setFocus()


def written(view):
    view.grab()
    return [text for text, _ in view.texts]


def fields(page, form):
    page.panel.tabs.setCurrentIndex(form != "geometry")
    return page.panel.forms[form].fields


def test_the_drawings_follow_the_form_and_undo(user):
    page = opened(user, before := example())
    assert {"5 × 6 = 30 m", "20 m", "19 × 1 m"} <= set(written(page.canvas))
    form = fields(page, "geometry")
    for key, text in (
        ("bays", "3"),
        ("bay_length", "4,5"),
        ("span", "18"),
        ("purlins.spacing", "1.5"),
        ("beams.h_apex", "1100"),
    ):
        user.type(form[key], text)
    assert {"3 × 4.5 = 13.5 m", "18 m", "11 × 1.5 m"} <= set(written(page.canvas))
    assert {"18 m", "1100", "600", "pitch 10°"} <= set(written(page.beam_view))
    bay = page.canvas.plan.bay(0)
    assert bay.height() / bay.width() == pytest.approx(18 / 4.5)
    for _ in range(5):
        user.document.undo_stack.undo()
    assert user.document.project == before
    assert form["bays"].line.text() == "5"


def test_any_shape_can_be_picked_from_a_bare_straight_beam(user):
    bare = dict.fromkeys(("h_apex", "lower_slope", "inner_radius", "curved_length"))
    page = opened(user, example(pitch=0, beams={"shape": "straight", **bare}))
    form = fields(page, "geometry")
    for shape, words in list(SHAPE_LABELS.items())[1:]:
        user.pick(form["beams.shape"], words)
        assert user.document.project.structure.beams.shape == shape
        assert f"{words}, 180 wide" in written(page.beam_view)
        assert form["beams.inner_radius"].isVisible() == (shape != "double_tapered")
        user.document.undo_stack.undo()


def test_laps_too_long_for_the_bay_do_not_bar_the_layout(user):
    page = opened(user, example(bay_length=1))
    user.pick(fields(page, "geometry")["purlins.layout"], "Lap")
    assert user.document.project.structure.purlins.lap == 0.1
    assert "Lap-jointed, doubled for 0.1 m on each side" in written(page.line_view)


def test_a_click_selects_and_the_member_gets_its_own_values(user):
    page = opened(user, before := example())
    form = page.panel.forms["member"].fields
    click(page, "beam 3")
    assert page.panel.heading.text() == "Beam 3"
    assert not form["h"].isVisible()
    user.type(form["b"], "220")
    user.pick(form["state"], "Already split")
    assert "Pitched cambered, 220 wide, split" in written(page.beam_view)
    click(page, "purlin 4, bay 2")
    click(page, "purlin 5, bay 5", SHIFT)
    assert page.panel.heading.text() == "2 purlin spans"
    assert form["state"].combo.findText("Already split") == -1
    user.type(form["h"], "240")
    user.pick(form["material"], "glulam")
    roof = user.document.project.structure
    assert (roof.beam(2).b, roof.beam(1).b, roof.state("beam 3")) == (220, 180, "split")
    assert [(roof.purlin(*at).h, roof.purlin(*at).material) for at in ((3, 1), (4, 4), (4, 3))] == [
        (240, "glulam"),
        (240, "glulam"),
        (200, "purlin timber"),
    ]
    user.press(page.panel.reset)
    click(page, "beam 3")
    user.type(form["b"], "")
    user.pick(form["state"], "Sound")
    assert user.document.project == before


def test_the_keys_walk_the_plan(user):
    page = opened(user, example(members={"purlin 2, bay 3": {"state": "failed"}}))
    click(page, "beam 1")
    for key in (Qt.Key.Key_Left, Qt.Key.Key_Right, Qt.Key.Key_Down, Qt.Key.Key_Down):
        user.key(key)
    user.key(Qt.Key.Key_Right, SHIFT)
    assert page.selected == ("purlin 2, bay 2", "purlin 2, bay 3")
    assert "failed" in written(page.line_view)
    user.key(Qt.Key.Key_Delete)
    assert not user.document.project.structure.members
    user.key(Qt.Key.Key_Escape)
    assert page.panel.tabs.isVisible()
    scale = page.canvas.plan.viewport.scale
    user.key(Qt.Key.Key_Plus)
    assert page.canvas.plan.viewport.scale > scale
    user.key(Qt.Key.Key_Home)
    assert page.canvas.plan.viewport.scale == scale


def test_thirty_bays_can_be_clicked_and_undone_under_the_selection(user):
    page = opened(user, example())
    user.type(fields(page, "geometry")["bays"], "30")
    for name in ("beam 31", "purlin 20, bay 30"):
        click(page, name)
        assert page.selected == (name,)
    user.document.undo_stack.undo()
    assert page.selected == ()
    assert "beam 6" in written(page.line_view)


@pytest.mark.parametrize(
    ("key", "text", "cause"),
    [
        ("bays", "2", "Beam 5 would be gone"),
        ("bays", "101", "100"),
        ("purlins.spacing", "25", "at most the span"),
        ("beams.h_apex", "500", "at least the depth at the support"),
    ],
)
def test_a_refused_value_shows_its_cause_at_the_field(user, key, text, cause):
    page = opened(user, before := example(members={"beam 5": {"b": 200}}))
    user.type(field := fields(page, "geometry")[key], text)
    assert cause in field.error.text()
    assert user.document.project == before


def test_loads_failure_and_costs_reach_the_project(user):
    page = opened(user, example(ROBUSTNESS))
    form = fields(page, "loading")
    user.type_in_cell(form["loads"].table, 1, 1, "1,25")
    user.press(form["self_weight"].check)
    user.press(form["weakness"].check)
    for key, text in (
        ("settlement", "80"),
        ("split_strength", "0.6"),
        ("redistribution", "0.25"),
        ("weakness.rate", "0.2"),
    ):
        user.type(form[key], text)
    user.type(fields(page, "consequences")["cost_per_area"], "350")
    user.type(fields(page, "consequences")["area_limit"], "20")
    user.type(fields(page, "currency")["currency"], "CHF")
    project = user.document.project
    roof, analysis = project.structure, project.analyses["Robustness"]
    assert ([load.p for load in roof.loads], roof.self_weight) == ([1, 1.25], False)
    assert (roof.settlement, roof.split_strength, roof.redistribution, roof.weakness.rate) == (80, 0.6, 0.25, 0.2)
    assert (analysis.cost_per_area, analysis.area_limit, project.costs.currency) == (350, 0.2, "CHF")


def test_a_problem_shows_at_its_field_and_leads_there(user):
    page = opened(user, example())
    user.document.set_problems([Problem(("structure", "loads", 0, "action"), "is not usable")])
    user.document.reveal_requested.emit(("structure", "loads", 0, "action"))
    field = page.panel.forms["loading"].fields["loads"]
    assert field.isVisible()
    assert field.error.text() == "Is not usable"
    user.document.set_problems([])
    assert field.error.text() == ""


def test_the_plan_is_coloured_by_current_results_only(user):
    page = opened(user, example(ROBUSTNESS | {"Check": {"type": "code_check"}}))
    user.pick(page.mode, "Probability")
    assert "press Run" in page.notice.text()
    user.run()
    user.step("Structure")
    assert len(page.canvas.marks.shading.members) == 6 + 100
    user.pick(page.mode, "Utilisation")
    members = page.canvas.marks.shading.members
    assert members["purlin 20, bay 3"] == members["purlin 1, bay 3"]
    assert next(iter(members.values()))[1] == f"{100 * user.document.results['Check'].utilisation:.0f}\u00a0%"
    user.type(fields(page, "geometry")["purlins.h"], "220")
    assert page.canvas.marks.shading is None


def test_a_frame_can_follow_a_roof(user):
    frame = user.document.project
    page = opened(user, example())
    click(page, "beam 2")
    QTest.mouseMove(page.canvas, QPoint(5, 5))
    user.document.open(frame)
    assert not page.isVisible()
    assert opened(user, example(bays=2)) is page
    assert page.selected == ()
    assert "2 × 6 = 12 m" in written(page.canvas)
