"""Reliability and robustness of roofs: against closed forms, a second implementation, and each route the other."""

import math
from threading import Event

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.stats import norm

from projects.model.beam_profile import SHAPES
from projects.model.project import merge_patch
from projects.model.roof import LAYOUTS
from projects.results import RobustnessResult
from solver.analyses import run
from solver.control import Cancelled
from tests.support.roofs import SMALL, attempt, roof, small_roof_lives, solve

FIGURES = ("pf", "mean_failed_area", "robustness", "risk", "indirect_share", "pf_collapse", "p_split")
FIXED = {"density": 400, "weak_sections": None, "f_m": 24, "f_v": 99}
ONLY_SNOW_VARIES = {
    "materials": {"purlin timber": FIXED | {"f_m": 999}, "glulam": FIXED},
    "actions": {
        "roofing": {"value": 0.4},
        "snow": {"events": None, "factor": None, "value": {"distribution": "gumbel", "location": 0.4, "scale": 0.2}},
    },
    "structure": {"self_weight": False, "beams": {"shape": "straight", "h_support": 900}},
}
BEARS = 24e3 * 0.18 * 0.81 / 6 / 50  # kN/m on one of those beams


def exceeded(snow, years):
    return -math.expm1(-years * math.exp(-(snow - 0.4) / 0.2))


def small(layout="continuous", **patch):
    return roof(layout, **SMALL).patched(patch)


def survived(years):
    return {"stood": {"type": "survival", "years": years}}


def agree(first, second, keys):
    for key in keys:
        scatter = math.hypot(first.errors[key], second.errors[key])
        assert getattr(first, key) == pytest.approx(getattr(second, key), abs=4 * scatter + 1e-9), key


@pytest.mark.parametrize("period", [0.5, 1, 37.25])
def test_fixed_strengths_give_the_probability_of_the_snow(period):
    project, pf = roof(**ONLY_SNOW_VARIES), exceeded(BEARS / 6 - 0.4, period)
    assert solve(project, "robustness", period=period, samples=64).pf == pytest.approx(pf, rel=1e-4)
    assert solve(project, "reliability", period=period, samples=64).pf == pytest.approx(pf)
    by_form = solve(project, "reliability", period=period, method="form", member="beam 2", modes=["bending"])
    assert by_form.pf == pytest.approx(pf, rel=1e-4)


@pytest.mark.parametrize("redistribution", [0.0, 0.4])
def test_a_cascade_from_one_weak_beam(redistribution):
    """Beam 3 is 10 % narrower. Its neighbours follow if they get 40 % of its load, and else only in a worse winter."""
    structure = {"members": {"beam 3": {"b": 162}}, "redistribution": redistribution}
    project = roof(**merge_patch(ONLY_SNOW_VARIES, {"structure": structure}))
    result = solve(project, "robustness", period=1, samples=20_000, area_limit=0.41, cost_per_area=100)
    pf = exceeded(0.9 * BEARS / 6 - 0.4, 1)
    all_at_once = exceeded(BEARS / 6 - 0.4, 1) / pf
    spreads = 1.0 if redistribution else all_at_once
    area = 240 + 360 * spreads
    assert result.pf == pytest.approx(pf, rel=1e-4)
    assert result.mean_failed_area == pytest.approx(area, abs=4 * result.errors["mean_failed_area"] + 1e-9)
    assert result.robustness == pytest.approx(1 - spreads, abs=0.015)
    assert result.indirect_share == pytest.approx(360 * (spreads - all_at_once) / area, abs=0.01)
    assert result.risk_cost == pytest.approx(100 * result.pf * result.mean_failed_area)
    assert result.failure_map.beams[2] == result.failure_map.purlins[7][1] == pytest.approx(result.pf)
    assert result.failed_area.cdf[38:40] == (0, pytest.approx(result.robustness))
    assert solve(project, "robustness", samples=100, area_limit=0.4).robustness == 0


def test_marked_members():
    members = {"beam 1": {"state": "failed"}, "purlin 2, bay 3": {"state": "failed"}}
    project = roof(**merge_patch(ONLY_SNOW_VARIES, {"structure": {"members": members}}))
    result = solve(project, "robustness", samples=200)
    assert result.pf == pytest.approx(exceeded(BEARS / 7.2 - 0.4, 50), rel=1e-4)
    assert (result.area_gone, result.mean_failed_area) == (126, pytest.approx(474))
    assert result.collapses[0].steps[-1].area == pytest.approx(474)
    split = project.patched({"structure": {"members": {"beam 4": {"state": "split"}}}})
    assert solve(split, "robustness", period=1, samples=64).pf == pytest.approx(exceeded(BEARS / 12 - 0.4, 1), rel=1e-4)


def test_permanent_loads_alone_take_their_own_k_mod():
    """One lognormal strength against a fixed load, with the model's uncertainties: β has a closed form."""
    lognormal = {"distribution": "lognormal", "log_mean": math.log(24), "log_std": 0.2}
    project = roof(**ONLY_SNOW_VARIES).patched({"materials": {"glulam": {"f_m": lognormal}}})
    doubt = lognormal | {"log_mean": 0.0, "log_std": 0.1}
    model = {"k_mod": None, "load_uncertainty": doubt, "resistance_uncertainty": doubt}
    project = project.patched({"structure": {"loads": [{"action": "roofing"}]}, "model": model})
    beta = math.log(0.6 * BEARS / 2.4) / math.sqrt(0.06)
    result = solve(project, "reliability", member="beam 2", modes=["bending"], cov=0.02)
    assert result.governing.beta == result.beta_form == pytest.approx(beta, abs=1e-4)
    assert result.pf == pytest.approx(norm.sf(beta), rel=4 * result.cov)


@pytest.mark.parametrize("past", [0, 6])
def test_a_second_implementation_agrees(past):
    areas = small_roof_lives(5000, past, 8)
    result = solve(small(evidence=survived(past) if past else {}), "robustness", period=8, cov=0.005)
    for ours, theirs in ((result.pf, areas > 0), (result.mean_failed_area, areas[areas > 0])):
        assert ours == pytest.approx(theirs.mean(), abs=4 * theirs.std() / math.sqrt(len(theirs)))


@pytest.mark.parametrize("layout", LAYOUTS)
def test_the_fast_route_agrees_with_year_by_year_simulation(layout):
    weakness = {"probability": 0.2, "rate": 0.5, "strength_factor": 0.6}
    members = {"purlin 2, bay 2": {"h": 180, "material": "glulam"}}
    project = small(layout, structure={"weakness": weakness, "members": members}, evidence=survived(2.5))
    fast, plain = (solve(project, "robustness", period=9.5, cov=0.01, method=own) for own in ("auto", "monte_carlo"))
    agree(fast, plain, (*FIGURES, "pf_with_weakness", "pf_without_weakness", "weakness_given_failure"))
    fast, plain = (solve(project, "reliability", period=9.5, cov=0.01, method=own) for own in ("auto", "monte_carlo"))
    assert fast.pf == pytest.approx(plain.pf, rel=4 * math.hypot(fast.cov, plain.cov))
    assert sum(fast.shares.values()) == pytest.approx(1)


def test_the_stated_errors_match_the_scatter_between_seeds():
    results = [solve(small(), "robustness", period=5, samples=2000, seed=seed) for seed in range(40)]
    for key in FIGURES:
        scatter = np.std([getattr(own, key) for own in results], ddof=1)
        assert 0.65 < scatter / np.mean([own.errors[key] for own in results]) < 1.4, key


def test_pf_does_not_depend_on_the_redistribution():
    low, high = (solve(roof("lap", {"redistribution": r}), "robustness") for r in (0.1, 0.4))
    assert (low.pf, low.pf_collapse, low.robustness) == (high.pf, high.pf_collapse, high.robustness)
    assert low.mean_failed_area < high.mean_failed_area


@pytest.mark.parametrize("kind", ["robustness", "reliability"])
def test_threads_do_not_change_the_digits(kind):
    one, three = (solve(roof("lap"), kind, threads=threads, samples=3000).to_data() for threads in (1, 3))
    assert one | {"seconds": 0} == three | {"seconds": 0}


def test_stop():
    stop, project = Event(), roof(analyses={"it": {"type": "robustness", "samples": 10**9}})
    with pytest.raises(Cancelled):
        run(project, "it", lambda share, words: words == "Sampling" and stop.set(), stop)


def test_layouts_side_by_side_are_their_own_runs():
    result = solve(roof(), "robustness", samples=1000, compare_layouts=True, layout_spacings={"lap": 1.6})
    assert [(own.layout, own.spacing) for own in result.layouts] == [("simple", 1), ("continuous", 1), ("lap", 1.6)]
    assert result.layouts[0].risk == result.risk
    assert result.layouts[2].risk == solve(roof("lap"), "robustness", samples=1000).risk


def test_no_failure_seen_gives_a_bound():
    project = roof(actions={"snow": {"factor": {"mean": 0.1}}}, structure={"beams": {"b": 400}})
    result = solve(project, "robustness", method="monte_carlo", samples=500)
    assert (result.pf, result.robustness, result.pf_upper) == (None, None, pytest.approx(3 / 500, rel=0.01))


@settings(max_examples=25)
@given(
    st.sampled_from(LAYOUTS),
    st.sampled_from(SHAPES),
    st.integers(1, 4),
    st.floats(6, 30),
    st.floats(0.2, 4),
    st.sampled_from(["sound", "split", "failed"]),
)
def test_any_roof_gives_a_result_that_adds_up(layout, shape, bays, span, snow, state):
    graded = dict.fromkeys(("f_m", "f_v", "f_t90", "f_c90", "E", "density", "correlations", "weak_sections"))
    project = roof(
        layout,
        {"bays": bays, "span": span, "beams": {"shape": shape}, "members": {"beam 1": {"state": state}}},
        materials={"purlin timber": graded, "glulam": graded},
        actions={"snow": {"events": None, "factor": None, "characteristic": snow}},
        model={"k_mod": None, "size_effect": True},
    )
    result = solve(project, "robustness", samples=300)
    assert RobustnessResult.model_validate(result.to_data()) == result
    assert 0 <= result.mean_failed_area <= result.roof_area - result.area_gone + 1e-6
    assert result.failed_area.cdf[-1] == pytest.approx(1)
    assert max(result.failure_map.beams) <= result.pf_collapse * (1 + 1e-9)
    for collapse in result.collapses:
        assert collapse.steps[-1].area == pytest.approx(collapse.area)
        assert [step.year for step in collapse.steps] == sorted(step.year for step in collapse.steps)
    by_form = solve(project, "reliability", method="form")
    assert by_form.beta <= by_form.governing.beta + 1e-6
    assert solve(project, "code_check").utilisation > 0


MEASURED = {"type": "dimension", "member": "beam 1", "side": "b", "value": 170, "std": 2}


@pytest.mark.parametrize(
    ("patch", "kind", "chosen", "words"),
    [
        ({"evidence": {"measured": MEASURED}}, "robustness", {}, 'but not "measured"'),
        ({"structure": {"loads": [{"action": "roofing", "side": "left"}]}}, "reliability", {}, "act evenly"),
        ({"evidence": survived(9)}, "reliability", {"method": "form"}, "FORM cannot take the years survived"),
        ({"structure": {"weakness": {"rate": 0.1}}}, "reliability", {"method": "form"}, "systematic weakness"),
        ({"evidence": survived(9), "structure": {"beams": {"b": 10}}}, "robustness", {"samples": 99}, "contradicts"),
        ({}, "reliability", {"modes": ["bearing"]}, 'no mode "bearing"'),
        ({}, "reliability", {"member": "purlins", "modes": ["shear"]}, "none can fail"),
        ({}, "reliability", {"method": "subset"}, "choose the automatic method"),
        ({"structure": {"bays": 100, "bay_length": 30}}, "robustness", {}, "more than 100,000 random values"),
    ],
)
def test_what_cannot_be_honoured_is_refused(patch, kind, chosen, words):
    assert words in attempt(roof().patched(patch), kind, **chosen).error


def test_robustness_needs_a_roof(truss):
    result = attempt(truss, "robustness")
    assert result.bad_input
    assert "needs a roof" in result.error


@pytest.mark.parametrize("layout", ["simple", "continuous"])
def test_splits_that_seldom_end_in_failure(layout):
    """The fast route then pairs weak sections and favours heavy winters; its weights must undo both."""
    materials = {"glulam": {"f_t90": {"scale": 0.4}, "f_m": {"mean": 44}}, "purlin timber": {"f_m": {"mean": 32}}}
    project = roof(layout, {"bays": 2, "purlins": {"spacing": 4, "b": 200, "h": 300}}, materials=materials)
    fast = solve(project, "robustness", period=5, cov=0.02)
    plain = solve(project, "robustness", period=5, samples=150_000, method="monte_carlo")
    assert fast.pf < 0.2 * fast.p_split
    agree(fast, plain, FIGURES)
