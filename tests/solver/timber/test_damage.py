"""The damage models, against exact values for R0 = 40 MPa and against a Runge-Kutta solver."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import solve_ivp

from projects.errors import InputError
from projects.model.damage import Damage
from projects.storage import open_project, save_project
from solver.timber.damage import advance, kind_of, lasting_ratio, median_rate, parameter_laws, residual_share

MEANS = {"gerhards": {"b": 51.41}, "foschi_yao": {"B": 30.03, "C": 17.05, "D": 5.69}}


def rate(model, **more):
    return median_rate(Damage.model_validate({"model": model, **MEANS, **more}), 40.0)


@pytest.mark.parametrize(
    ("model", "test", "lives", "fifty_years", "pack", "pack_after"),
    [
        ("gerhards", {"test_rate": 1}, (6.63505e8, 3.88272e6, 22721.0), 0.74244, 5.23914e-5, 0.100052),
        ("gerhards", {}, (1.38230e6, 8089.00, 47.3355), 0.62236, 2.51479e-2, 0.125148),
        ("foschi_yao", {"test_rate": 1}, (1.08086e6, 11549.1, 603.033), 0.61524, 1.00393e-8, 0.121077),
        ("foschi_yao", {}, (9.03516e5, 8113.75, 261.543), 0.61179, 4.81888e-6, 0.121081),
    ],
)
def test_exact_values(model, test, lives, fifty_years, pack, pack_after):
    own = rate(model, **test)
    assert [lasting_ratio(own, life) for life in lives] == pytest.approx([0.6, 0.7, 0.8], abs=1e-6)
    assert lasting_ratio(own, 50 * 8760) == pytest.approx(fifty_years, rel=1e-4)
    for before, after in ((0.0, pack), (0.1, pack_after)):
        assert advance(own, advance(own, before, 0.45, 0.75, 120.0), 0.75, 0.45, 120.0) == pytest.approx(
            after, rel=1e-4
        )


def test_the_ramp_of_the_test_itself():
    assert advance(rate("gerhards"), 0.0, 0.0, 1.0, 1 / 12) == pytest.approx(1)
    assert advance(rate("foschi_yao"), 0.0, 0.0, 1.0, 1 / 12) == pytest.approx(1.000365, rel=1e-5)
    assert advance(rate("foschi_yao", test_rate=1), 0.0, 0.0, 1.0, 40.0) == pytest.approx(1.204955, rel=1e-5)


@pytest.mark.parametrize(
    ("model", "first", "left"), [("gerhards", 51.41, (0.986517, 0.955211)), ("foschi_yao", 30.03, (0.988955, 0.964241))]
)
def test_residual_strength(model, first, left):
    assert residual_share(kind_of(Damage(model=model)), first, np.array([0.5, 0.9])) == pytest.approx(left, rel=1e-5)


@given(
    st.sampled_from(["gerhards", "foschi_yao", "barrett_foschi"]),
    st.floats(0.55, 0.85),
    st.floats(-0.4, 0.1) | st.floats(-0.003, 0.003),
    st.booleans(),
    st.floats(0.01, 1.0),
)
def test_any_slope_agrees_with_runge_kutta(model, start, rise, backwards, share_of_life):
    own, ends = rate(model), (start, start + rise)[:: -1 if backwards else 1]

    def slope(t, alpha):
        s = ends[0] + (ends[1] - ends[0]) * t
        x = max(s - 0.5, 0.0)
        if own.exponential:
            return hours * math.exp(own.log_a + own.B * s)
        return hours * (math.exp(own.log_a) * x**own.B + own.C * x**own.D * alpha[0]) * (x > 0)

    hours = 1e9
    while advance(own, 1e-9, max(ends), max(ends), hours) > 1:
        hours /= 2
    hours *= share_of_life
    exact = solve_ivp(slope, (0, 1), [1e-9], rtol=1e-9, atol=1e-20, max_step=0.01).y[0, -1]
    assert advance(own, 1e-9, *ends, hours) == pytest.approx(exact, rel=1e-3)


def test_a_parameter_below_zero_is_drawn_again():
    typed = {"C": {"distribution": "normal", "mean": 17.05, "std": 12.3}}
    assert parameter_laws(Damage(model="foschi_yao", foschi_yao=typed)) == parameter_laws(Damage(model="foschi_yao"))


def test_a_saved_project_holds_the_defaults(beam, tmp_path):
    project = beam.patched({"analyses": {"new": {"type": "reliability", "damage": {"model": "barrett_foschi"}}}})
    saved = project.to_data()["analyses"]["new"]["damage"]
    assert (saved["test_seconds"], saved["barrett_foschi"]["B"], saved["gerhards"]["b"]["mean"]) == (300, 15.486, 51.41)
    save_project(tmp_path / "beam.kingpost", project)
    assert open_project(tmp_path / "beam.kingpost").project == project


@pytest.mark.parametrize(
    ("patch", "cause"),
    [({"test_rate": 1}, "not both"), ({"gerhards": {"b": -1}}, "gerhards › b"), ({"like_members": 1}, "at least 2")],
)
def test_bad_input(beam, patch, cause):
    with pytest.raises(InputError, match=cause):
        beam.patched({"analyses": {"gerhards": {"damage": patch}}})
