"""A frame's reliability against closed forms and quadrature, and its two routes against each other."""

import math
from threading import Event

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from solver.analyses import preview, run
from solver.control import Cancelled
from solver.structures.frame import routes
from tests.support.frames import FIXED_TIMBER, analyse, attempt, frame, member, simple_beam
from tests.support.probability import (
    STRESS,
    assert_agree,
    assert_within_error,
    bending_beam,
    gumbel,
    log_moments,
    lognormal,
    nodes,
    scipy_gumbel,
    scipy_lognormal,
)
from tests.support.pynite import random_frame

C24 = {"timber": dict.fromkeys(FIXED_TIMBER) | {"class": "C24"}}
STRENGTH, WEIGHTS = nodes(scipy_lognormal(30, 0.25))
SNOW = {"kind": "snow", "value": gumbel(1.0, 0.4)}


def reliability(project, **settings):
    return analyse(project, "reliability", **{"cov": 0.01} | settings)


@pytest.mark.parametrize("method", ["form", "sorm", "auto", "importance", "subset"])
def test_lognormal_beam_with_model_uncertainties(method):
    model = {"k_mod": 0.8, "resistance_uncertainty": lognormal(1.1, 0.1), "load_uncertainty": lognormal(1, 0.05)}
    project = bending_beam({"G": {"value": lognormal(2.5, 0.2)}}, model=model)
    mu, sigma = np.array([log_moments(*own) for own in ((30, 0.25), (1.1, 0.1), (2.5, 0.2), (1, 0.05))]).T
    beta = (mu @ [1, 1, -1, -1] + math.log(0.8 / STRESS)) / np.linalg.norm(sigma)
    result = reliability(project, method=method, cov=0.03)
    if result.samples:
        assert_within_error(result, stats.norm.sf(beta))
    else:
        assert result.beta == approx(beta, abs=1e-4)
    assert (result.governing.member, result.governing.mode, result.governing.position) == ("beam", "bending", approx(2))
    assert result.governing.beta == approx(beta, abs=1e-4)
    names = ("beam: f_m", "resistance uncertainty", "G", "load uncertainty")
    assert result.alpha == approx(
        dict(zip(names, sigma * [1, 1, -1, -1] / np.linalg.norm(sigma), strict=True)), abs=1e-3
    )


@pytest.mark.parametrize("period", [0.25, 1, 7.5, 50])
def test_any_period(period):
    survives = scipy_gumbel(1, 0.4).cdf(STRENGTH / STRESS - 2) ** period * (STRENGTH > 2 * STRESS)
    assert_within_error(
        reliability(bending_beam({"G": {"value": 2}, "S": SNOW}), period=period), WEIGHTS @ (1 - survives)
    )


def test_fixed_strength_leaves_an_exact_integral():
    result = reliability(bending_beam({"S": SNOW}, f_m=15), period=50)
    assert result.pf == approx(1 - scipy_gumbel(1, 0.4).cdf(5) ** 50, rel=1e-4)


@pytest.mark.parametrize("drawn", ["once", "yearly"])
def test_poisson_snow_with_a_factor(drawn):
    events = {"rate": 1.5, "peak": gumbel(1.0, 0.4)}
    project = bending_beam(
        {"S": {"kind": "snow", "events": events, "factor": lognormal(1, 0.3), "factor_drawn": drawn}}
    )
    (strength, weights), (factor, chances) = nodes(scipy_lognormal(30, 0.25), 401), nodes(scipy_lognormal(1, 0.3), 401)
    year = np.exp(-1.5 * scipy_gumbel(1, 0.4).sf(strength[:, None] / STRESS / factor))
    failed = (1 - year**50) @ chances if drawn == "once" else 1 - ((1 - (1 - year) @ chances) ** 50)
    assert_within_error(reliability(project, period=50), weights @ failed)


def test_k_mod_follows_the_shortest_action_of_each_load_case():
    project = bending_beam({"G": {"value": 2.5}, "S": SNOW}, model={})
    survives = scipy_gumbel(1, 0.4).cdf(0.8 * STRENGTH / STRESS - 2.5) * (0.6 * STRENGTH > 2.5 * STRESS)
    assert_within_error(reliability(project), WEIGHTS @ (1 - survives))


def test_uplift_fails_the_beam_upwards_and_never_helps_it():
    project = bending_beam({"G": {"value": 4}, "W": {"kind": "wind", "value": gumbel(3, 0.4)}}, directions={"W": -1})
    survives = scipy_gumbel(3, 0.4).cdf(STRENGTH / STRESS + 4) ** 5 * (STRENGTH > 4 * STRESS)
    assert_within_error(reliability(project, period=5), WEIGHTS @ (1 - survives))


@pytest.mark.parametrize("period", [1, 50])
@pytest.mark.parametrize("rule", ["ferry_borges", "turkstra"])
def test_an_action_without_effect_changes_nothing(period, rule):
    actions = {"G": {"value": 2}, "S": SNOW, "W": {"kind": "wind", "value": gumbel(1e-6, 0.3)}}
    project = bending_beam(actions, model={"k_mod": 1, "load_combination": rule})
    survives = scipy_gumbel(1, 0.4).cdf(STRENGTH / STRESS - 2) ** period
    assert_within_error(reliability(project, period=period), WEIGHTS @ (1 - survives))


@pytest.mark.parametrize(("period", "within"), [(1, 0.01), (50, 0.07)])
@pytest.mark.parametrize(("kind", "meeting", "mean"), [("wind", 60 / 365, 1), ("imposed", 1, 1), ("imposed", 1, 2)])
def test_snow_with_another_action_against_the_full_pulse_process(period, within, kind, meeting, mean):
    """One snow pulse of 60 days a year. Over many years, one accompanying value for all of them is an approximation."""
    project = bending_beam({"G": {"value": 1}, "S": SNOW, "Q": {"kind": kind, "value": gumbel(mean, 0.3)}})
    (strength, weights), (snow, chances) = nodes(scipy_lognormal(30, 0.25), 801), nodes(scipy_gumbel(1, 0.4), 801)
    room, other = strength / STRESS - 1, scipy_gumbel(mean, 0.3)
    winter = (1 - other.cdf(room[:, None] - np.maximum(snow, 0)) ** meeting) @ chances
    pf = weights @ (1 - ((1 - winter) * other.cdf(room) ** (1 - meeting)) ** period)
    assert reliability(project, period=period, cov=0.005).beta == approx(stats.norm.isf(pf), abs=within)


def test_arrangements_of_one_action_share_its_draws():
    actions = {"G": {"value": 2}, "S": SNOW} | {name: {"kind": "snow", "follows": "S"} for name in ("left", "right")}
    project = bending_beam(actions, directions={"left": 1.2, "right": 1.2})
    survives = scipy_gumbel(1, 0.4).cdf((STRENGTH / STRESS - 2) / 1.2) ** 10
    assert_within_error(reliability(project, period=10), WEIGHTS @ (1 - survives))
    assert max(len(own.factors) for own in analyse(project, "code_check").combinations) == 2


def test_a_load_case_in_which_the_loads_cancel_does_not_hide_the_weakest():
    wind = {"kind": "wind", "value": gumbel(0.75, 0.3), "group": "weather"}
    project = bending_beam(
        {"G": {"value": lognormal(2.2, 0.2)}, "S": SNOW | {"group": "weather"}, "W": wind}, directions={"W": -1}
    )
    project = project.patched({"analyses": {"life": {"type": "reliability", "period": 50, "cov": 0.02}}})
    assert preview(project, "life").governing.case == "S"
    assert_agree(preview(project, "life"), run(project, "life"))


def test_a_load_that_changes_in_a_given_year():
    project = bending_beam(
        {"G": {"value": 1, "changes": [{"year": 5, "factor": 3}, {"year": 7, "factor": 0}]}, "S": SNOW}
    )
    snow, room = scipy_gumbel(1, 0.4), STRENGTH / STRESS
    survives = snow.cdf(room - 1) ** 5 * snow.cdf(room - 3) ** 2 * snow.cdf(room) ** 13
    assert_within_error(reliability(project, period=20), WEIGHTS @ (1 - survives))
    assert "loads that change" in attempt(project, "reliability", period=20, method="form").error


def test_independent_members_fail_in_series():
    count = 12
    points = {f"{end}{i}": [x, i] for i in range(count) for end, x in (("A", 0), ("B", 4))}
    project = frame(
        points,
        {name: "pin" if name[0] == "A" else "roller" for name in points},
        {f"m{i}": member(f"A{i}", f"B{i}") for i in range(count)},
        [{"member": f"m{i}", "qy": -4} for i in range(count)],
        materials={"timber": {"f_m": lognormal(30, 0.25), "f_v": 1e3}},
        model={"k_mod": 1},
    )
    single = scipy_lognormal(30, 0.25).cdf(4 * STRESS)
    assert_within_error(reliability(project), 1 - (1 - single) ** count)
    assert reliability(project, method="form").pf == approx(1 - (1 - single) ** count, rel=2e-3)
    assert_within_error(reliability(project, member="m3"), single)


def test_weak_sections_under_a_constant_moment():
    timber = {"f_m": lognormal(30, 0.25), "weak_sections": {"spacing": 0.5, "member_share": 0.4}}
    loads = [{"node": "A", "mz": -8}, {"node": "B", "mz": 8}]
    line = {"A": [0, 0], "B": [4, 0]}, {"A": "pin", "B": "roller"}, {"m": member("A", "B")}
    project = frame(*line, loads, materials={"timber": timber}, model={"k_mod": 1})
    (mu, sigma), (shared, weights) = log_moments(30, 0.25), nodes(stats.norm())
    section = stats.norm.cdf(((math.log(12) - mu) / sigma - math.sqrt(0.4) * shared) / math.sqrt(0.6))
    assert_within_error(reliability(project), weights @ (1 - (1 - section) ** 9))


@pytest.mark.parametrize("seed", range(6))
def test_the_limit_states_are_the_code_checks_without_partial_factors(seed):
    """With only the load random, failure begins at the load that the code check uses to the full."""
    project = random_frame(2 * seed)
    members = {name: {"ltb_length": None} for name in project.structure.members}
    supports = {"N00": {"rotation": "fixed", "bearing": {"length": 20, "member": "post 0"}}}
    if project.structure.members["post 0"].d:
        supports = {}
    code = {"gamma_M": 1, "combination": "own", "combinations": {"c": {"factors": {"G": 1}, "k_mod": 1}}}
    project = project.patched(
        {"structure": {"members": members, "supports": supports}, "code": code, "model": {"k_mod": 1}}
    )
    random = project.patched({"actions": {"G": {"value": lognormal(0.05, 0.5)}}})
    critical = reliability(random, method="form").design_point["G"]
    used = analyse(project.patched({"actions": {"G": {"value": critical}}}), "code_check").utilisation
    assert used == approx(1, abs=2e-3)  # sampled frames are checked at stations, the code check everywhere


def portal(**patch):
    size = {"distribution": "normal", "mean": 70, "cov": 0.05}
    members = {
        "left": member("A", "B", b=size, h=220, ltb_length=None),
        "top": member("B", "C", "D", b=size, h=260, ltb_length=6, springs={"D": 800}),
        "right": member("E", "D", b=None, h=None, d=180),
    }
    actions = {
        "G": {"value": None, "characteristic": 1.0},
        "S": {"kind": "snow", "characteristic": 1.5},
        "W": {"kind": "wind", "characteristic": 1.2},
    }
    loads = [
        {"member": "top", "qy": -1},
        {"member": "top", "qy": -1, "qy_end": -0.5, "projected": True, "action": "S"},
        {"member": "left", "qx": 2, "action": "W"},
        {"member": "top", "qy": 1.5, "local": True, "action": "W"},
    ]
    points = {"A": [0, 0], "B": [0, 3], "C": [3, 4], "D": [6, 3], "E": [6, 0]}
    supports = {"A": {"bearing": {"length": 100}}, "E": "pin"}
    return frame(
        points, supports, members, loads, materials=C24, actions=actions, structure={"self_weight": True}
    ).patched(patch)


ROT = {
    "member": "top",
    "start": 0,
    "end": 1,
    "faces": {"top": {}, "left": {}},
    "factors": {"zone": "D", "connector": True},
}


@pytest.mark.parametrize(
    ("patch", "period"),
    [
        ({}, 1),
        ({"model": {"shear_deformation": True, "load_combination": "turkstra"}}, 50),
        ({"decay": {"rot": ROT}}, 12),
        ({"evidence": {"stood": {"type": "survival", "years": 5}}}, 20),
    ],
)
def test_the_routes_agree_on_a_portal_frame(patch, period):
    project = portal(**patch)
    plain = reliability(project, method="monte_carlo", period=period, cov=0.04)
    assert plain.converged
    assert_agree(reliability(project, period=period, cov=0.02), plain)


def test_leaving_out_checks_that_never_govern_hardly_changes_the_result(monkeypatch):
    project, settings = portal(decay={"rot": ROT}), {"period": 12, "cov": None, "samples": 2000}
    monkeypatch.setattr(routes, "_MANY_CHECKS", 0)
    few = reliability(project, **settings)
    monkeypatch.setattr(routes, "_MANY_CHECKS", math.inf)
    assert_agree(few, reliability(project, **settings))


def test_one_member_feels_the_decay_of_another(truss):
    """The tie hardly ever fails by itself, but it does once the rafter has rotted through."""
    strong = truss.patched({"model": {"k_mod": 1}})
    plain = reliability(strong, method="monte_carlo", member="tie", period=40, cov=None, samples=100_000)
    assert (
        plain.pf
        and reliability(strong.patched({"decay": None, "variants": None, "analyses": None}), member="tie", period=40).pf
        < 1e-9
    )
    assert_agree(reliability(strong, member="tie", period=40, cov=0.1), plain)


def test_the_stated_error_matches_the_scatter(truss):
    results = [reliability(truss, seed=seed, cov=None, samples=2000) for seed in range(30)]
    scatter = np.std([own.pf for own in results], ddof=1) / np.mean([own.pf for own in results])
    assert 0.65 < scatter / np.mean([own.cov for own in results]) < 1.4  # the 99.5 % range for 30 values


@pytest.mark.parametrize("settings", [{"period": 15}, {"method": "monte_carlo", "samples": 60_000, "period": 30}])
def test_threads_do_not_change_a_digit(truss, settings):
    one, two = (attempt(truss, "reliability", threads=n, cov=0.05, **settings) for n in (1, 2))
    assert one.pf and one.model_dump(exclude={"seconds"}) == two.model_dump(exclude={"seconds"})


def test_no_failure_seen_gives_a_bound(truss):
    result = reliability(truss, method="monte_carlo", samples=1000)
    assert (result.pf, result.beta, result.pf_upper) == (None, None, approx(3e-3, rel=0.01))


def test_certain_failure_is_no_pass():
    result = reliability(bending_beam({"G": {"value": 100}}))
    assert result.pf == approx(1) and (result.beta is None or result.beta < -5)


@pytest.mark.parametrize(
    ("project", "settings", "words"),
    [
        (simple_beam(), {}, "Nothing in this project is random"),
        (bending_beam({"S": SNOW}), {"modes": ["bearing"]}, "None of the chosen modes"),
        (bending_beam({"S": SNOW}, directions={"S": 0}), {}, "stressed"),
    ],
)
def test_no_number_without_a_basis(project, settings, words):
    result = attempt(project, "reliability", **settings)
    assert words in result.error and result.beta is None


def test_an_impossible_correlation_is_refused_at_its_material():
    pairs = [["f_m", "E", 0.9], ["f_m", "f_v", 0.9], ["E", "f_v", -0.9]]
    result = attempt(simple_beam(materials={"timber": C24["timber"] | {"correlations": pairs}}), "reliability")
    assert result.error.startswith("materials › timber › correlations") and "positive definite" in result.error


def test_a_run_reports_progress_and_stops(truss):
    endless = truss.patched({"analyses": {"sound": {"method": "monte_carlo", "cov": None, "samples": 10**11}}})
    cancel, shares = Event(), []

    def progress(share, words):
        shares.append(share)
        if words == "Sampling":
            cancel.set()

    with pytest.raises(Cancelled):
        run(endless, "sound", progress, cancel)
    assert shares == sorted(shares) and shares[-1] > 0
