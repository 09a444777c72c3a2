"""A roof's evidence, changes of load, remedies and uneven loads, against closed forms and the plain simulation."""

import math

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from projects import remedies
from projects.model.project import Project
from tests.support.roofs import SMALL, attempt, roof, solve

SNOW = stats.gumbel_r(1.0, 0.4)
SIGMA = math.sqrt(math.log1p(0.25**2))
STRESS = 2 * 4**2 / 8 * 6e6 / (100 * 200**2)  # MPa in the purlin under 1 kN/m²
DEAD = stats.norm(0.8, 0.2)


def one_purlin(structure=None, **patch):
    """Return a flat roof of one bay and one weightless purlin, equally strong throughout."""
    data = {
        "materials": {
            "solid": {"class": "C24", "f_m": {"distribution": "lognormal", "mean": 36, "cov": 0.25}},
            "glulam": {"class": "GL24h"},
        },
        "actions": {
            "roofing": {"kind": "permanent", "value": {"distribution": "normal", "mean": 0.8, "std": 0.2}},
            "snow": {"kind": "snow", "value": {"distribution": "gumbel", "location": 1.0, "scale": 0.4}},
        },
        "structure": {
            "type": "roof",
            "bays": 1,
            "bay_length": 4,
            "span": 3,
            "self_weight": False,
            "purlins": {"spacing": 2, "b": 100, "h": 200, "material": "solid"},
            "beams": {"b": 140, "h_support": 600, "material": "glulam"},
            "loads": [{"action": "roofing"}, {"action": "snow"}],
        },
        "model": {"k_mod": 1, "size_effect": False},
    }
    return Project.from_data(data).patched({"structure": structure or {}, **patch})


def exact(centre=0.0, spread=1.0, dead=DEAD, snow=1.0, proof=-np.inf, past=0):
    """Return the purlin's probability of failure in 50 years, and that of failing in the test, by quadrature."""
    u = np.linspace(-7, 7, 1401)
    weight = np.outer(stats.norm.pdf(u), stats.norm.pdf(u))
    strength = 36 * np.exp(SIGMA * (centre + spread * u) - SIGMA**2 / 2)
    spare = strength[:, None] / STRESS - (dead.mean() + dead.std() * u)
    holds = SNOW.cdf(spare / snow)
    stood = weight * holds**past
    proven = stood * (spare > proof)
    return np.sum(proven * (1 - holds**50)) / proven.sum(), 1 - proven.sum() / stood.sum()


def agrees(project, pf):
    """Hold both analyses against the probability, and return the reliability."""
    found = solve(project, "reliability", member="purlins", period=50, cov=0.02)
    risk = solve(project, "robustness", part="purlins", cov=0.02)
    assert (found.pf, risk.pf) == approx((pf, pf), rel=0.07)  # 3.5 standard errors
    assert risk.updates == found.updates
    return found


def test_test_results_give_the_conjugate_posterior():
    values = [24, 27, 30, 33, 26]
    project = one_purlin(evidence={"tests": {"type": "strength_tests", "material": "solid", "values": values}})
    centre, spread = np.sum(np.log(np.array(values) / 36) / SIGMA + SIGMA / 2) / 15, math.sqrt(10 / 11 * 16 / 15)
    found = agrees(project, exact(centre, spread)[0])
    assert found.beta_before == approx(stats.norm.isf(exact()[0]), abs=0.06)
    (update,) = found.updates
    mean = 36 * math.exp(SIGMA * centre + SIGMA**2 * (spread**2 - 1) / 2)
    assert (update.name, update.mean_before, update.mean) == ("solid: f_m", approx(36), approx(mean))


def test_a_measured_load_gives_the_normal_posterior():
    weighed = {"type": "measured_load", "action": "roofing", "value": 1.2, "std": 0.1}
    posterior = stats.norm(1.12, math.sqrt(0.008))
    (update,) = agrees(one_purlin(evidence={"weighed": weighed}), exact(dead=posterior)[0]).updates
    assert (update.mean, update.std) == approx((posterior.mean(), posterior.std()), rel=2e-3)
    assert "contradicts" in attempt(one_purlin(evidence={"weighed": weighed | {"value": 8}}), "reliability").error


@pytest.mark.parametrize("past", [0, 20])
def test_a_proof_load_truncates_the_strength(past):
    evidence = {"test": {"type": "proof_load", "loads": {"snow": 3.5}}}
    evidence |= {"stood": {"type": "survival", "years": past}} if past else {}
    pf, risk = exact(proof=3.5, past=past)
    assert agrees(one_purlin(evidence=evidence), pf).proof_risk == approx(risk, rel=0.07)


def test_a_proof_load_agrees_with_the_plain_simulation():
    load = {"distribution": "normal", "mean": 1.6, "std": 0.1}
    project = roof("continuous", **SMALL).patched(
        {"evidence": {"test": {"type": "proof_load", "loads": {"snow": load}}}}
    )
    fast, plain = (solve(project, "robustness", method=method, cov=0.02) for method in ("auto", "monte_carlo"))
    assert fast.pf == approx(plain.pf, rel=0.09)
    assert fast.pf < 0.9 * solve(roof("continuous", **SMALL), "robustness", cov=0.02).pf


@pytest.mark.parametrize(("factor", "credited"), [(0.8, 20), (1.2, 0)])
def test_survival_counts_only_if_the_load_has_not_grown(factor, credited):
    project = one_purlin(evidence={"stood": {"type": "survival", "years": 20}})
    changed = project.patched(remedies.scale_load(project, "snow", factor, 20))
    found = agrees(changed, exact(snow=factor, past=credited)[0])
    assert any("not credited" in own for own in found.warnings) == (not credited)


def test_a_change_within_the_period_is_taken_at_its_largest():
    project = one_purlin(actions={"snow": {"changes": [{"year": 10, "factor": 1.2}, {"year": 60, "factor": 3}]}})
    assert any("at its largest" in own for own in agrees(project, exact(snow=1.2)[0]).warnings)


def test_a_damaged_roof_has_no_credit_for_the_years_before():
    split = roof(structure={"members": {"beam 2": {"state": "split"}}})
    aged = solve(split.patched({"evidence": {"stood": {"type": "survival", "years": 40}}}), "robustness")
    assert aged.pf == solve(split, "robustness").pf
    assert min(step.year for own in aged.collapses for step in own.steps) > 40


def test_replacing_and_enlarging():
    members = {"beam 2": {"state": "split"}, "purlin 1, bay 1": {"h": 260}, "purlin 2, bay 1": {"h": 180}}
    project = roof(structure={"members": members}, evidence={"stood": {"type": "survival", "years": 40}})
    replaced = project.patched(remedies.replace_member(project, "beam 2", 40, b=200))
    assert (replaced.structure.state("beam 2"), replaced.structure.beam(1).b) == ("sound", 200)
    assert (replaced.evidence, replaced.start_year) == ({}, 40)
    assert project.patched(remedies.enlarge_member(project, "beam 2", 40, b=200)).structure.state("beam 2") == "split"
    for remedy, depths in ((remedies.enlarge_member, [260, 240, 240]), (remedies.replace_member, [240] * 3)):
        after = project.patched(remedy(project, "purlins", 40, h=240)).structure
        assert ([after.purlin(line, 0).h for line in range(3)], after.state("beam 2")) == (depths, "split")


def under(loads, **structure):
    """Return the ultimate checks by member and mode under 1 kN/m² of these loads, with k_mod and γ_M of 1."""
    code = {"combination": "own", "combinations": {"it": {"factors": {"it": 1}, "k_mod": 1}}, "gamma_M": 1}
    project = one_purlin(
        {"span": 8, "loads": [{"action": "it", **load} for load in loads], **structure},
        actions={"it": {"kind": "wind", "characteristic": 1}},
        code=code | {"size_effect": False, "k_cr": 1},
        materials={"solid": {"f_m": None}},
    )
    result = solve(project, "code_check")
    return {(own.member, own.mode): own for own in result.checks}, result


@pytest.mark.parametrize(("side", "at", "loaded", "bare"), [("left", 3, 1, 3), ("right", 5, 3, 1)])
def test_a_load_on_one_slope(side, at, loaded, bare):
    checks, _ = under([{"side": side}])
    bending = checks["beam 1", "bending"]
    assert (bending.position, bending.utilisation) == approx((at, 9 / 128 * 2 * 8**2 * 6e6 / (140 * 600**2) / 24))
    assert checks["beam 1", "shear"].utilisation == approx(1.5 * 3 / 8 * 2 * 8e3 / (140 * 600) / 3.5)
    assert checks[f"purlin {loaded}, bay 1", "bending"].utilisation == approx(STRESS / 24)
    assert checks[f"purlin {bare}, bay 1", "bending"].utilisation == 0


def test_uplift_bends_the_strong_axis_and_pulls_at_the_sawn_edge():
    beams = {"shape": "double_tapered", "h_support": 400, "h_apex": 800}
    checks, result = under([{"p": -1, "direction": "normal"}], pitch=20, beams=beams)
    assert checks["purlin 1, bay 1", "bending"].utilisation == approx(STRESS / math.cos(math.radians(20)) / 24)
    assert checks["beam 1", "tension_perpendicular"].utilisation == 0
    k = (1 + (24 * 0.1 / (0.75 * 3.5)) ** 2 + (24 * 0.01 / 0.5) ** 2) ** -0.5
    (edge,) = [own for own in result.checks if own.member == "beam 1" and "6.38" in own.clause]
    assert edge.utilisation == approx(2 * 2 * 6 / 2 * 6e6 / (140 * 600**2) / (k * 24))  # at x = L h_s / (2 h_ap)
    assert [any(words in own for own in result.warnings) for words in ("uplift exceeds", "horizontal")] == [True] * 2


@pytest.mark.parametrize(("wind", "outcome"), [(0.5, "quiet"), (2.9, "warning"), (8, "refusal")])
def test_what_is_left_out_is_named_and_judged(wind, outcome):
    loads = [{"action": "roofing"}, {"action": "snow"}, {"action": "drift", "side": "left"}]
    loads.append({"action": "wind", "p": -1.5, "direction": "normal"})
    actions = {"drift": {"kind": "snow", "follows": "snow"}, "wind": {"kind": "wind", "characteristic": wind}}
    result = attempt(one_purlin({"loads": loads}, actions=actions), "reliability")
    if outcome == "refusal":
        assert "which govern" in result.error
        return
    assert result.pf == solve(one_purlin(), "reliability").pf
    assert any(own.startswith('"drift", "wind"') for own in result.not_checked)
    assert any("could matter" in own for own in result.warnings) == (outcome == "warning")
