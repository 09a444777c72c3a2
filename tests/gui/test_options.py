"""The Options step, and the forms of the analyses, dates and snow sites, worked with mouse and keyboard."""

import pytest
from PySide6.QtWidgets import QApplication
from pytest import approx

from gui.editors.analyses import TYPES
from gui.options.numbers import variables
from gui.options.prompt import Prompt
from gui.options.words import describe_variant
from projects.model.project import Project
from projects.paths import number_at
from projects.storage import EXAMPLES, open_project

SPAN, WIDTH, SNOW, FILL = 4.0, 100.0, 2.0, 1.0
BEAM = {
    "materials": {"C24": {"class": "C24"}},
    "actions": {
        "fill": {"kind": "permanent", "characteristic": FILL},
        "snow": {"kind": "snow", "characteristic": SNOW, "duration": "medium"},
    },
    "structure": {
        "type": "frame",
        "nodes": {"A": [0, 0], "B": [SPAN, 0]},
        "supports": {"A": "pin", "B": "roller"},
        "members": {"beam": {"nodes": ["A", "B"], "material": "C24", "b": WIDTH, "h": 200, "ltb_length": 0}},
        "self_weight": False,
        "loads": [{"action": name, "member": "beam", "qy": -1} for name in ("fill", "snow")],
    },
    "code": {"size_effect": False},
}
OLD = {
    "dates": {"built": 2016, "assessed": "2026-03-31"},
    "decay": {"rot": {"member": "beam", "faces": {"top": {"rate": 1.0}}}},
    "evidence": {"standing": {"type": "survival", "years": 10}},
    "target": {"beta": 3.3, "period": 5},
}
STRENGTH = 0.8 * 24 / 1.3
MOMENT = 1e6 * SPAN**2 / 8  # Nmm for 1 kN/m


def example(name):
    return open_project(EXAMPLES / f"{name}.kingpost")[0]


def offered(button):
    return {each.text(): each for each in button.menu().actions() if each.isVisible()}


def choose(button, words):
    next(each for text, each in offered(button).items() if text.startswith(words)).trigger()
    QApplication.processEvents()


def answer(user, button, words, **answers):
    """Fill in the dialog behind a menu entry, and return it if it stays open."""
    choose(button, words)
    (prompt,) = [each for each in user.window.findChildren(Prompt) if each.isVisible()]
    prompt.activateWindow()
    user.wait(prompt.isActiveWindow)
    for key, text in answers.items():
        field = prompt.fields[key]
        user.pick(field, text) if hasattr(field, "combo") else user.type(field, text, enter=False)
    user.press(prompt.ok)
    if prompt.isVisible():
        return prompt
    user.window.activateWindow()
    user.wait(user.window.isActiveWindow)
    return None


def options(user, tab, **patch):
    user.document.open(Project.from_data(BEAM | patch))
    page = user.step("Options")
    page.tabs.setCurrentIndex(tab)
    QApplication.processEvents()
    return (page.variants, page.comparison, page.asking)[tab]


def result(user, name):
    user.wait(lambda: user.document.is_current(name))
    assert user.document.results[name].error is None
    return user.document.results[name]


def test_several_remedies_make_one_variant_in_plain_words(user):
    page = options(user, 0, **OLD)
    answer(user, page.add_button, "Remove a load", works="1 000")
    answer(user, page.more_button, "Stop the moisture", year="2028", works="250,5")
    answer(user, page.more_button, "Add a prop", at="1,5")
    answer(user, page.more_button, "Enlarge", b="140")
    project = user.document.project
    assert project.variant("Remove fill").costs.works == 1250.5
    words = describe_variant(project, "Remove fill")
    assert words[:2] == ["From 2026, the load fill is removed.", "From 2028, rot is kept dry, and decays no further."]
    assert words[2].startswith("A prop is wedged under beam, 1.50 m along it")
    assert "Member beam: width b is 140 mm instead of 100 mm." in words
    assert words[-2:] == ["Evidence that no longer applies: standing.", "Failure counts from 2026."]


def test_a_remedy_refuses_at_the_field(user):
    page = options(user, 0, **OLD)
    for key, text, cause in (
        ("year", "2020", "before 2026"),
        ("at", "9", "beyond the member"),
        ("works", "x", "number"),
    ):
        prompt = answer(user, page.add_button, "Add a prop", **{key: text})
        assert cause in prompt.fields[key].error.text()
        prompt.reject()
    assert not user.document.project.variants


def test_options_are_compared(user):
    page = options(user, 0, **OLD)
    answer(user, page.add_button, "Replace", material="New timber of class C30", h="240", works="5000")
    answer(user, page.add_button, "Do nothing")
    user.window.steps.stack.currentWidget().tabs.setCurrentIndex(1)
    comparing = user.window.steps.stack.currentWidget().comparison
    user.type(comparing.costs.fields["failure"], "1e6")
    user.type(comparing.costs.fields["interest"], "60")
    assert "at most 50 %" in comparing.costs.fields["interest"].error.text()
    user.press(comparing.compare_button)
    stands, new, nothing = result(user, "Options").options
    stress = (1.35 * FILL + 1.5 * SNOW) * MOMENT * 6 / WIDTH
    assert stands.utilisation == approx(stress / 190**2 / STRENGTH, rel=1e-4)
    assert new.utilisation == approx(stress / 240**2 / (0.8 * 30 / 1.3), rel=1e-4)
    assert nothing.beta == stands.beta < new.beta and new.total == approx(5000 + new.risk)


def test_the_smallest_depth_is_the_closed_form_and_can_be_used(user):
    page = options(user, 2)
    answer(user, page.entries.add_button, "The smallest depth", measure="The Eurocode")
    depth = ((1.35 * FILL + 1.5 * SNOW) * MOMENT * 6 / WIDTH / STRENGTH) ** 0.5
    assert result(user, page.current).value == approx(depth, rel=1e-5)
    user.press(page.use_button)
    assert depth <= user.document.project.structure.members["beam"].h <= depth + 0.1


def test_the_largest_load_leaves_the_past_alone(user):
    page = options(user, 2, **OLD, analyses={"all": {"type": "comparison"}})
    answer(user, page.entries.add_button, "The largest load", measure="The Eurocode")
    largest = (STRENGTH * WIDTH * 190**2 / 6 / MOMENT - 1.35 * FILL) / 1.5
    assert result(user, page.current).value == approx(largest / SNOW, rel=1e-4)
    user.press(page.use_button)
    project = user.document.project
    (change,) = project.variant("Limit snow").actions["snow"].changes
    assert (change.year, change.factor) == (10, approx(largest / SNOW, abs=1e-3))
    assert not project.actions["snow"].changes and project.analyses["all"].variants == ()


@pytest.mark.parametrize("question", ["The proof load", "The decay reduction"])
def test_other_questions_meet_their_target(user, question):
    decay = {"rot": {"member": "beam", "faces": {"top": {"rate": 3.5}}}}
    page = options(user, 2, **OLD | {"decay": decay})
    answer(user, page.entries.add_button, question)
    found = result(user, page.current)
    assert found.safe_side == "above" and (found.proof_risk is not None) == ("proof" in question)
    assert next(own.outcome for own in found.trials if own.value == found.value) == approx(3.3, abs=0.03)


def test_any_number_is_picked_by_its_words_and_swept(user):
    page = options(user, 2)
    user.press(page.starters["Sweep any number"])
    fields = page.form.fields
    user.pick(fields["of_part"], "Action snow")
    assert fields["path"].combo.currentText() == "characteristic value"
    user.pick(fields["of.type"], "Eurocode")
    user.type(fields["points"], "3")
    user.press(page.result.run_button)
    expected = [(1.35 * FILL + 1.5 * snow) * MOMENT * 6 / WIDTH / 200**2 / STRENGTH for snow in (1, 2, 3)]
    assert [own.outcome for own in result(user, "Sweep").trials] == approx(expected, rel=1e-6)


@pytest.mark.parametrize("path", sorted(EXAMPLES.glob("*.kingpost")), ids=lambda path: path.stem)
def test_numbers_and_variants_of_the_examples_have_words(path):
    project = open_project(path)[0]
    for part in variables(project).values():
        assert len({words.what for words in part.values()}) == len(part)
        assert all(isinstance(number_at(project, place), float) for place in part)
    for name in project.variants:
        assert not set("{}[]") & set("".join(describe_variant(project, name)))


@pytest.mark.parametrize(
    ("name", "absent"),
    [
        ("king-post-truss", {"robustness"}),
        ("purlin-roof", {"statics", "service_life", "redundancy"}),
        ("purlin-formula", {"statics", "service_life", "redundancy", "robustness", "code_check", "k_mod"}),
    ],
)
def test_every_analysis_that_suits_can_be_added(user, name, absent):
    user.window.runner.close()
    user.document.open(example(name).patched({"analyses": None}))
    page = user.step("Analyses")
    for words in offered(page.add_button):
        choose(page.add_button, words)
    assert {own.type for own in user.document.project.analyses.values()} == TYPES.keys() - absent


def test_a_snow_site_and_its_k_mod(user):
    user.document.open(Project.from_data(BEAM))
    choose(user.step("Loads").add_button, "Snow packs of Zakopane")
    page = user.step("Analyses")
    choose(page.add_button, "Calibration")
    user.type(page.form.fields["k_mod.snow_share"], "80")
    user.pick(page.form.fields["damage.model"], "Barrett")
    assert "a fit" in page.form.fields["damage.barrett_foschi.source"].line.text()
    user.type(page.form.fields["damage.barrett_foschi.B"], "15")
    made = user.document.project.analyses[page.current]
    assert (made.action, made.snow_share, made.damage.parameters.B) == ("snow Zakopane", 0.8, 15)
    assert made.damage.parameters.source.endswith("(edited)")


def test_an_action_takes_the_values_of_another(user):
    user.document.open(Project.from_data(BEAM))
    page = user.step("Loads")
    choose(page.add_button, "Snow")
    user.pick(page.form.fields["follows"], "Those of snow")
    assert not page.form.fields["characteristic"].isVisible()
    user.pick(page.form.fields["follows"], "Its own")
    assert user.document.project.actions["snow 2"].characteristic == SNOW


def test_calendar_years_stay_when_the_year_of_construction_is_corrected(user):
    user.document.open(example("old-roof-survey"))
    fields = user.step("Project").forms["particulars"].fields
    user.type(fields["dates.built"], "1906")
    user.type(fields["dates.assessed"], "3.6.2026")
    project = user.document.project
    assert (project.dates.age, project.dates.assessed.month) == (120, 6)
    assert {own.year for own in project.evidence.values()} == {120} and project.analyses["Service life"].years == 140
    assert describe_variant(project, "Mend the gutter") == [
        "From 2026, rafter foot is kept dry, and decays no further."
    ]
    user.type(fields["dates.built"], "2030")
    assert "before 2026" in fields["dates.built"].error.text()
