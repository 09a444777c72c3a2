import pytest
from pytest import approx

from projects.model.settings import Target
from projects.results import ReliabilityResult
from projects.verdict import judge, target_for


def test_a_shorter_period_takes_its_share_as_in_en_1990():
    assert [round(target_for(Target(beta=beta, period=50), 1), 1) for beta in (3.3, 3.8, 4.3)] == [4.3, 4.7, 5.1]
    assert target_for(Target(beta=3.3, period=1), 50) == approx(3.3)


@pytest.mark.parametrize(
    ("period", "fields", "state"),
    [
        (50, {"beta": 3.9, "beta_interval": (3.85, 3.95)}, "met"),
        (50, {"beta": 3.81, "beta_interval": (3.78, 3.84)}, "undecided"),
        (50, {"beta": 3.7}, "not met"),
        (1, {"beta": 4.5}, "not met"),
        (100, {"beta": 3.7}, "undecided"),
        (50, {"beta_lower": 2.7}, "undecided"),
        (50, {"beta_lower": 4.0}, "met"),
        (50, {"pf": 1.0}, "not met"),
        (50, {"error": "No."}, "undecided"),
    ],
)
def test_verdict(purlin, period, fields, state):
    project = purlin.patched({"analyses": {"auto": {"period": period}}, "target": {"beta": 3.8, "period": 50}})
    assert judge(project, "auto", ReliabilityResult(**fields)).state == state


@pytest.mark.parametrize(
    "patch",
    [
        {"analyses": {"sound": {"damage": {"model": "gerhards"}}}},
        {"actions": {"roofing": {"changes": [{"year": 5, "factor": 3}]}}},
    ],
)
def test_one_year_cannot_pass_a_structure_that_gets_worse(truss, patch):
    dry = truss.patched({"target": {"beta": 3.8, "period": 50}, "decay": {"rafter foot": {"until": 0}}})
    assert judge(dry, "sound", ReliabilityResult(beta=5.3)).state == "met"
    assert judge(dry.patched(patch), "sound", ReliabilityResult(beta=5.3)).state == "undecided"


def test_one_year_cannot_pass_a_decaying_structure_for_fifty(truss):
    project = truss.patched({"target": {"beta": 3.8, "period": 50}})
    assert judge(project, "sound", ReliabilityResult(beta=5.3)).state == "undecided"
