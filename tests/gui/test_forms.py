"""The pages of forms: project, materials, loads and analyses."""

from typing import get_args

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from gui.condition import decay, findings
from gui.editors import actions, analyses, frame_rows, materials, project_page
from gui.library.picker import Picker
from projects.model import (
    action,
    analysis,
    condition,
    design_situation,
    evidence,
    frame,
    k_mod,
    material,
    particulars,
    settings,
)

ON_THE_REPORT_PAGE = {"investigation", "logo", "photographs", "paper", "chapters"}
ANALYSES, FINDINGS = (get_args(get_args(union)[0]) for union in (analysis.Analysis, evidence.Evidence))
FORMS = [
    (frame_rows.SUPPORT, [frame.Support, frame.Bearing], set()),
    (frame_rows.MEMBER + frame_rows.MEMBER_JOINTS, [frame.Member], {"hinges", "springs"}),  # in the table of joints
    (frame_rows.LOAD, [frame.Load], {"projected", "local"}),  # the choice of axes
    (materials.SECTIONS, [material.Material], set()),
    (actions.SECTIONS, [action.Action, action.Events], set()),
    (analyses.SECTIONS, [*ANALYSES, analysis.Damage, design_situation.Variation, k_mod.KModVariation], set()),
    (decay.SECTIONS, [condition.Decay, condition.FaceDecay, condition.DecayFactors], {"between"}),  # the stretch
    (findings.SECTIONS, FINDINGS, {"type"}),
    (project_page.PARTICULARS, [particulars.Particulars, settings.Dates], ON_THE_REPORT_PAGE),
    (project_page.TARGET, [settings.Target], set()),
    (project_page.CODE, [settings.CodeSettings], {"combinations"}),  # on a tab of their own
    (project_page.COMBINATION, [settings.Combination], set()),
    (project_page.MODEL, [settings.ModelSettings], set()),
]


@pytest.mark.parametrize(("sections", "models", "elsewhere"), FORMS)
def test_every_key_has_its_row(sections, models, elsewhere):
    rows = {part for section in sections for row in section.rows for part in row.key.split(".")}
    keys = {field.alias or name for model in models for name, field in model.model_fields.items()}
    assert keys - rows == elsewhere


def pick_from_library(user, words):
    (picker,) = [each for each in user.window.findChildren(Picker) if each.isVisible()]
    QTest.keyClicks(picker.search, words)
    source = picker.source.text()
    QTest.keyClick(picker.search, Qt.Key.Key_Return)
    user.window.activateWindow()
    user.wait(user.window.isActiveWindow)
    return source


def add(page, words):
    next(each for each in page.add_button.menu().actions() if each.text().startswith(words)).trigger()


def test_a_class_from_the_library_shows_its_defaults_and_takes_own_values(user):
    page = user.step("Materials")
    add(page, "From the library")
    assert "EN 14080" in pick_from_library(user, "gl28h")
    fields = page.form.fields
    assert fields["f_m"].number.line.placeholderText() == "28"
    assert fields["characteristic.E"].line.placeholderText() == "12600"
    user.type(fields["f_m"], "26")
    f_m = user.document.project.materials["GL28h"].f_m
    assert f_m.to_data() == {"distribution": "lognormal", "characteristic": 26, "fractile": 0.05, "cov": 0.15}
    user.type(fields["f_m"], "")
    assert user.document.project.materials["GL28h"].f_m is None
    user.pick(fields["class"], "None")
    own = user.document.project.materials["GL28h"]
    assert (own.strength_class, own.type, own.E.mean) == (None, "glulam", 12600)


def test_an_own_material_with_own_correlations(user):
    page = user.step("Materials")
    add(page, "With my own")
    user.press(page.form.fields["weak_sections"].check)
    user.type(page.form.fields["weak_sections.spacing"], "0,6")
    assert user.document.project.materials["own timber"].weak_sections.spacing == 0.6
    user.type_in_cell(page.form.fields["pairs"].table, 0, 2, "0,7")
    assert user.document.project.materials["own timber"].correlations[0] == ("f_m", "E", 0.7)
    user.type_in_cell(page.form.fields["pairs"].table, 0, 2, "1.2")
    assert "at most 1" in page.form.fields["pairs"].error.text()


def test_a_material_in_use_stays(user, truss):
    user.document.open(truss)
    page = user.step("Materials")
    user.press(page.delete_button)
    assert "material of the member" in page.message.text()
    assert user.document.project == truss


def test_actions_from_the_library_and_as_events(user):
    page = user.step("Loads")
    add(page, "From the library")
    pick_from_library(user, "offices")
    assert user.document.project.actions["Imposed B"].characteristic == 3
    page.list.setCurrentRow(1)
    fields = page.form.fields
    user.pick(fields["events"], "Single events")
    user.type(fields["events.rate"], "8")
    assert user.document.project.actions["snow"].events.rate == 8
    user.pick(fields["kind"], "Permanent")
    assert user.document.project.actions["snow"] == action.Action(kind="permanent", characteristic=1.0)
    user.type_in_cell(fields["changes"].table, 0, 0, "12")
    assert user.document.project.actions["snow"].changes == (action.Change(year=12.0, factor=1.0),)
    user.press(page.duplicate_button)
    user.type(page.name, "ceiling")
    assert list(user.document.project.actions) == ["permanent", "snow", "Imposed B", "ceiling"]
    assert page.list.currentItem().text() == "ceiling"


def test_target_presets_and_own_combinations(user):
    page = user.step("Project")
    page.tabs.setCurrentIndex(1)
    user.press(page.library_button)
    pick_from_library(user, "rejection cc2")
    assert (user.document.project.target.beta, user.document.project.target.period) == (2.5, 15)
    user.type(page.forms["target"].fields["beta"], "2.7")
    assert user.document.project.target.source is None

    page.tabs.setCurrentIndex(2)
    preset = page.forms["code"].fields["preset"]
    user.pick(preset, "Norway, glulam")
    user.pick(preset, "Germany")
    assert (user.document.project.code.gamma_M, user.document.project.code.k_cr) == (1.3, 0.67)
    user.type(page.forms["code"].fields["gamma_M"], "1.2")
    assert preset.value() is None

    page.tabs.setCurrentIndex(3)
    user.press(page.combinations.add_button)
    user.type_in_cell(page.combinations.form.fields["factors"].table, 1, 1, "1.05")
    assert user.document.project.code.combinations["combination"].factors == {"permanent": 1.35, "snow": 1.05}

    page.tabs.setCurrentIndex(4)
    assert page.forms["model"].fields["preset"].value() == "JCSS, members in bending"
    user.pick(page.forms["model"].fields["preset"], "None")
    assert user.document.project.model.load_uncertainty is None


def test_a_reliability_analysis_in_full(user, truss):
    user.document.open(truss)
    page = user.step("Analyses")
    add(page, "Reliability")
    fields = page.form.fields
    for key, words in {"variant": "inspected", "method": "Importance", "member": "post"}.items():
        user.pick(fields[key], words)
    for key, text in {"period": "10", "cov": "7", "samples": "100 000", "seed": "12345678901234567"}.items():
        user.type(fields[key], text)
    user.press(fields["modes"].checks["shear"])
    made = user.document.project.analyses["Reliability"]
    assert (made.variant, made.method, made.member) == ("inspected", "importance", "post")
    assert (made.period, made.cov, made.samples, made.seed) == (10, 0.07, 100_000, 12345678901234567)
    assert set(analysis.MODES) - set(made.modes) == {"shear"}
    user.pick(fields["damage.model"], "Foschi-Yao")
    user.type(fields["damage.foschi_yao.B"], "28")
    assert user.document.project.analyses["Reliability"].damage.parameters.B.mean == 28
    user.type(fields["samples"], "2,5")
    assert "whole number" in fields["samples"].error.text()


def test_a_material_named_after_its_class_follows_it(user):
    user.pick(user.step("Materials").form.fields["class"], "D30")
    assert {name: each.strength_class for name, each in user.document.project.materials.items()} == {"D30": "D30"}


def test_a_refused_value_stays_in_view_when_run_is_pressed(user):
    page = user.step("Loads")
    user.type(page.form.fields["characteristic"], "2 kN", enter=False)
    user.run()
    assert page.form.fields["characteristic"].error.isVisible()
