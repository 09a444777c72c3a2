from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from gui.drawing.numbers import index, percent
from gui.results.standing import standings
from gui.results.verdict import governing, overall
from projects.outlook import outlook
from projects.results import ServiceLifeResult
from projects.rounding import to_safe_side
from projects.summary import table
from tests.gui import assessment, samples

LIFE = {"type": "service_life", "years": 40}


def verdict(project, results):
    return overall(standings(project, results))


@pytest.mark.parametrize(
    ("reached", "spread", "state", "inspection"),
    [
        (50, 0.01, "met", None),
        (30.1, 0.01, "until", 29),
        (20.5, 0.01, "not met", None),
        (12, 0.01, "not met", None),
        (21.1, 0.01, "undecided", None),
        (41, 0.125, "undecided", 38),
    ],
)
def test_a_service_life_is_judged_from_the_day_of_the_assessment(reached, spread, state, inspection):
    found = outlook(assessment.project(), assessment.life(reached, spread=spread), 3.3)
    assert (found.state, found.inspection) == (state, inspection)


@pytest.mark.parametrize("later", [[None] * 20, [-1.0] * 11 + [None] * 9])
def test_years_of_certain_failure_never_pass(later):
    result = ServiceLifeResult(beta_annual=[None] * 21 + later, start=20, year_target_reached=20)
    assert outlook(assessment.project(), result, 3.3).state == "not met"


def test_a_curve_without_values_decides_nothing():
    assert outlook(assessment.project(), ServiceLifeResult(beta_annual=[None] * 11), 3.3).state == "undecided"


def test_the_verdict_says_until_when_what_governs_and_the_best_option():
    project = assessment.project()
    found = verdict(project, assessment.results(project))
    assert (found.tone, found.title) == ("warning", "The requirements are met until 2030")
    for wanted in (
        "Inspect again by 2029",
        "The best option is “=dry”",
        "1\u00a0500",
    ):
        assert wanted in found.text
    (reasons,) = governing(standings(project, assessment.results(project)))
    assert "most likely to fail then: second" in reasons.items[0]


def test_an_unsafe_structure_gets_no_date_to_wait_for():
    project = assessment.project()
    found = verdict(project, assessment.results(project) | {"eurocode": samples.code_check(project, 1.1)})
    assert found.tone == "bad" and "for the engineer to decide" in found.text and "Inspect again" in found.text
    project = project.patched({"analyses": {"safety": {"target_beta": 4}}})
    found = verdict(project, assessment.results(project))
    assert found.tone == "bad" and "Inspect again" not in found.text and "The best option" in found.text


@pytest.mark.parametrize(("own", "other", "tone"), [(50, 5, "good"), (5, 50, "bad"), (None, 50, "warning")])
def test_a_variant_neither_condemns_nor_passes_the_structure(own, other, tone):
    project = assessment.project(analyses={"life": LIFE, "dried": {**LIFE, "variant": "=dry"}})
    results = {name: assessment.life(at, name, project) for name, at in (("life", own), ("dried", other)) if at}
    assert verdict(project, results).tone == tone


def test_failing_studies_do_not_condemn_but_an_insufficient_present_state_is_a_doubt():
    project = assessment.project()
    results = assessment.results(project, reached=50)
    assert verdict(project, results).tone == "warning"
    del results["options"]
    assert verdict(project, results).tone == "good"


def test_a_check_of_a_year_long_past_does_not_pass_a_decaying_structure():
    project = assessment.project(analyses={"eurocode": {"type": "code_check"}, "safety": {"type": "reliability"}})
    results = {"eurocode": samples.code_check(project), "safety": samples.reliability(project, 5.0)}
    assert [entry.summary.verdict for entry in standings(project, results)] == ["Undecided", "Target met"]
    assert table(project, results).count("not to the assessment in 2020") == 1


def test_a_service_life_settles_what_one_year_leaves_open():
    analyses = {"safety": {"type": "reliability"}, "life": LIFE}
    project = assessment.project(analyses=analyses, dates={}, target={"beta": 2, "period": 50})
    results = {"safety": samples.reliability(project, 5.0), "life": assessment.life(60, subject=project)}
    assert standings(project, results)[0].summary.verdict == "Undecided"
    assert verdict(project, results).tone == "good"


def test_the_command_line_has_lines_for_every_type():
    project = assessment.project()
    text = " ".join(table(project, assessment.results(project)).split())
    for wanted in ("3.30 in 2030", "Best option: =dry", "second collapse 0.00 yes", "100 1.001", "At least 212.4"):
        assert wanted in text
    assert "k_mod = 0.704" in text and "without damage 4.260" in text and "At 300: Too deep" in text


@settings(derandomize=True, deadline=None)
@given(st.floats(0.5, 6), st.floats(1e-12, 0.02))
def test_a_failing_value_never_reads_as_its_limit(limit, miss):
    assert float(index(limit - miss, limit)) < float(index(limit))
    assert float(percent(limit + miss, limit=limit)[:-2]) > float(percent(limit, limit=limit)[:-2])


@settings(derandomize=True, deadline=None)
@given(st.floats(-1e9, 1e9, allow_subnormal=False))
def test_an_answer_is_rounded_to_its_safe_side(value):
    low, high = to_safe_side(value, up=False), to_safe_side(value, up=True)
    assert low <= value <= high and Fraction(high) - Fraction(low) <= abs(Fraction(value)) * Fraction(1001, 10**6)
