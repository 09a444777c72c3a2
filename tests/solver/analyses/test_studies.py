"""Sweeps, solving, options and the removal of members, against closed forms."""

import math

import numpy as np
import pytest
from pytest import approx
from scipy import optimize, stats

from projects import remedies
from tests.support.frames import analyse, attempt, frame, member
from tests.support.probability import (
    STRESS,
    bending_beam,
    gumbel,
    log_moments,
    lognormal,
    nodes,
    scipy_gumbel,
    scipy_lognormal,
)

MU, SIGMA = log_moments(30, 0.25)
DEPTH, LOAD = ["structure", "members", "beam", "h"], ["actions", "G", "value"]
SNOW = {"S": {"kind": "snow", "value": gumbel(2.0, 0.4)}}
HEAVY = bending_beam({"G": {"value": 4}})
SAMPLED = {"type": "reliability", "cov": 0.02}


def beta_at(stress):
    return (MU - np.log(stress)) / SIGMA


def test_sweep_is_smooth_and_right():
    result = analyse(HEAVY, "sweep", of=SAMPLED, paths=[DEPTH], lower=180, upper=220, points=11)
    values, betas = np.array([(own.value, own.outcome) for own in result.trials]).T
    errors = betas - beta_at(4 * STRESS * (200 / values) ** 2)
    assert np.abs(errors).max() < 0.03
    assert np.abs(np.diff(errors)).max() < 0.004  # independent runs would scatter by 0.008
    assert result.current == 200


def test_sweep_keeps_the_points_that_work():
    result = analyse(HEAVY, "sweep", of={"type": "code_check"}, paths=[DEPTH], lower=-200, upper=200, points=3)
    assert [own.outcome for own in result.trials] == [
        None,
        None,
        approx(1.35 * 12 / (0.6 * scipy_lognormal(30, 0.25).ppf(0.05) / 1.3)),
    ]
    assert "must be above 0" in result.warnings[0]


@pytest.mark.parametrize(("method", "within"), [("form", 1e-4), ("auto", 5e-3)])
def test_largest_load_for_a_target(method, within):
    result = analyse(HEAVY, "solve", of=SAMPLED | {"method": method}, paths=[LOAD], target=4.5)
    assert result.value == approx(math.exp(MU - 4.5 * SIGMA) / STRESS, rel=within)
    assert result.safe_side == "below"


def test_a_narrow_range_that_meets_the_target_is_found(purlin):
    variables = dict.fromkeys("QCWP") | {"R": {"distribution": "normal", "mean": 0, "std": 1, "cov": None}, "d": 1}
    peak = purlin.patched({"structure": {"variables": variables, "formula": "R + 4.1 - 2 * abs(d - 2)"}})
    result = analyse(
        peak, "solve", of={"type": "reliability", "method": "form"}, paths=[["structure", "variables", "d"]], target=4
    )
    assert (result.value, result.safe_side) == (approx(1.95, abs=1e-4), "above")


def test_a_distribution_is_varied_by_its_mean():
    result = analyse(
        HEAVY, "solve", of={"type": "reliability", "method": "form"}, paths=[["materials", "timber", "f_m"]], target=5
    )
    assert (result.value, result.safe_side) == (approx(12 * math.exp(5 * SIGMA + SIGMA**2 / 2), rel=1e-4), "above")


def test_proof_load_needed_with_its_risk():
    strength = scipy_lognormal(30, 0.25)

    def beta(load):
        x = np.linspace(load * STRESS, 150, 100_001)
        failing = -np.expm1(50 * scipy_gumbel(2, 0.4).logcdf(x / STRESS))
        return stats.norm.isf(np.trapezoid(strength.pdf(x) * failing, x) / strength.sf(load * STRESS))

    project = bending_beam(SNOW, evidence={"test": {"type": "proof_load", "loads": {"S": 4}}})
    result = analyse(
        project, "solve", of=SAMPLED | {"period": 50}, paths=[["evidence", "test", "loads", "S"]], target=3
    )
    assert result.value == approx(optimize.brentq(lambda load: beta(load) - 3, 4, 12), abs=np.diff(result.interval)[0])
    assert result.proof_risk == approx(strength.cdf(result.value * STRESS), rel=0.12)


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"paths": [DEPTH], "upper": 210, "target": 9}, "missed at every value"),
        ({"paths": [["materials", "timber", "E"]]}, "at every value tried"),
        ({"paths": [["structure", "members", "bean", "h"]]}, "no such entry"),
        ({"paths": [["structure", "members", "beam"]]}, "no number"),
    ],
)
def test_no_solution_is_said_plainly(settings, words):
    assert words in attempt(HEAVY, "solve", of={"type": "reliability", "method": "form"}, **settings).error


def test_options_with_their_expected_cost():
    rot = {"rot": {"member": "beam", "faces": {"top": {"rate": 1, "lag": 0}}}}
    project = bending_beam(
        {"G": {"value": 0.5}} | SNOW, decay=rot, evidence={"stood": {"type": "survival", "years": 10}}
    )
    variants = {
        "dry": remedies.stop_moisture(project, "rot", 10) | {"costs": {"works": 100}},
        "roofed": remedies.combined(remedies.scale_load(project, "S", 0.5, 10), {"costs": {"works": 3000}}),
        "new": remedies.replace_member(project, "beam", 10, h=280) | {"costs": {"works": 2000}},
    }
    for name, patch in variants.items():
        project = project.with_variant(name, patch)
    project = project.patched({"costs": {"failure": 1e6, "interest": 0.03}, "target": {"beta": 3, "period": 20}})
    strength, prior = nodes(scipy_lognormal(30, 0.25))

    def stands(depths, snow=1.0):
        return scipy_gumbel(2, 0.4).cdf((np.outer((depths / 200) ** 2, strength) / STRESS - 0.5) / snow)

    survivors, later = prior * stands(200.0 - np.arange(1, 11)).prod(axis=0), 200.0 - np.arange(11, 31)
    cases = [
        (stands(later), survivors),
        (stands(np.full(20, 190.0)), survivors),
        (stands(later, 0.5), survivors),
        (stands(np.full(20, 280.0)), prior),
    ]
    result = analyse(project, "comparison", cov=0.02)
    for option, (year, weights) in zip(result.options, cases, strict=True):
        failed = (1 - np.cumprod(year, axis=0)) @ weights / weights.sum()
        assert option.beta == approx(stats.norm.isf(failed[-1]), abs=0.04)
        assert option.risk == approx(1e6 * np.diff(failed, prepend=0) @ 1.03 ** -np.arange(1, 21), rel=0.08)
    assert [option.sufficient for option in result.options] == [False, False, True, True]
    assert result.options[result.best].variant == "new"


def test_a_prop_halves_the_span():
    propped = HEAVY.patched(remedies.add_prop(HEAVY, "beam", 2, 0))
    assert analyse(propped, "statics").members["beam"].M[0] == approx(-4 * 2**2 / 8)
    assert propped.structure.members["beam"].buckling_length_z == 4


def test_a_prop_braces_nothing_and_is_pointed_out_where_it_pulls():
    lifted = bending_beam({"G": {"value": 0.5}, "W": {"kind": "wind", "characteristic": 2}}, directions={"W": -1})
    propped = lifted.with_variant("propped", remedies.add_prop(lifted, "beam", 2, 0, stiffness=1e9))
    assert propped.variant("propped").structure.members["beam"].buckling_length_y == 4
    assert analyse(propped.variant("propped"), "code_check").uplift["Prop 1"] == approx(1.25 * 2 * (3 - 0.5), rel=1e-4)
    assert any("must be anchored" in own for own in analyse(propped, "comparison", samples=1000).warnings)


def test_a_measured_residual_section_follows_the_size():
    """The 70 mm that drilling found missing stay missing, whatever is added."""
    rot = {"rot": {"member": "beam", "faces": {"top": {"rate": lognormal(0.5, 1.0), "lag": 0}}}}
    found = {"type": "residual_section", "decay": "rot", "side": "h", "year": 50, "value": 130, "std": 0.5}
    project = HEAVY.patched({"decay": rot, "evidence": {"drilled": found}})
    larger = project.patched(remedies.enlarge_member(project, "beam", 50, h=260))
    assert analyse(larger, "code_check", year=50).sections[0].h == approx(190, abs=0.1)
    swept = analyse(
        project, "sweep", of={"type": "code_check", "year": 50}, paths=[DEPTH], lower=200, upper=260, points=2
    )
    assert swept.trials[0].outcome / swept.trials[1].outcome == approx((190 / 130) ** 2, rel=1e-3)
    assert (
        remedies.stop_moisture(project.patched({"decay": {"rot": {"until": 20}}}), "rot", 60)["decay"]["rot"]["until"]
        == 20
    )


def test_enlarging_keeps_the_variation_and_drops_the_old_measurement():
    evidence = {side: {"type": "dimension", "member": "beam", "side": side, "value": 100, "std": 1} for side in "bh"}
    project = bending_beam(SNOW, section={"b": lognormal(100, 0.1)}, evidence=evidence)
    larger = project.patched(remedies.enlarge_member(project, "beam", 30, b=150))
    assert larger.structure.members["beam"].b.to_data() == lognormal(150, 0.1)
    assert (list(larger.evidence), larger.model.start_year) == (["h"], 30)


def test_removal_of_twin_hangers_and_of_the_member_below_them():
    hanger = {"hinges": ["A", "B"], "b": 50, "h": 50, "buckling_length_y": 0, "buckling_length_z": 0}
    members = {
        "one": member("A", "B", **hanger),
        "two": member("A", "B", **hanger),
        "tail": member("B", "C", hinges=["B", "C"]),
    }
    project = frame(
        {"A": [0, 2], "B": [0, 1], "C": [0, 0]},
        {"A": "pin", "B": {"y": "free"}, "C": {"y": "free"}},
        members,
        [{"node": "C", "fy": -20}, {"member": "one", "at": 0.5, "fy": -10}],
        materials={"timber": {"f_t0": lognormal(30, 0.25)}},
        model={"k_mod": 1, "size_effect": False},
    )
    result = analyse(project, "redundancy", cov=0.02)
    tail, two, one = result.removals
    assert (tail.member, tail.collapses, tail.key_element, tail.index) == ("tail", True, True, 0)
    assert (two.member, two.beta) == ("two", approx(beta_at(30 / 2.5), abs=0.02))
    assert one.beta == approx(beta_at(25 / 2.5), abs=0.02)
    assert result.beta == approx(beta_at(17.5 / 2.5), abs=0.02)
    assert one.index == approx(result.beta / (result.beta - one.beta)) and not one.key_element
