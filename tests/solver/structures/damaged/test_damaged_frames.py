"""Damage on frames, against closed forms and a plain simulation by small steps of time."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

from projects.errors import InputError
from projects.model.analysis import Reliability
from projects.model.damage import Damage
from solver.analyses import duration
from solver.control import Control, NoResult
from solver.probability.streams import Stream
from solver.structures.damaged.route import DamageRoute
from solver.structures.frame.model import frame_model
from solver.structures.frame.sampled import SampledFrame
from tests.support import stepping
from tests.support.frames import analyse, simple_beam

GERHARDS = {"model": "gerhards", "gerhards": {"b": 51.41}}
FOSCHI_YAO = {"model": "foschi_yao", "foschi_yao": {"B": 30.03, "C": 17.05, "D": 5.69}}
MODELS = [(GERHARDS, stepping.gerhards), (FOSCHI_YAO, stepping.foschi_yao)]
STRENGTH = {"distribution": "lognormal", "mean": 30, "cov": 0.2}
STRESS = 3.0  # MPa in the beam for 1 kN/m
N = 20_000


def snow(shape="triangular", rate=2, days=25, **more):
    peak = {"distribution": "gumbel", "mean": 1.5, "std": 0.6}
    return {"kind": "snow", "events": {"rate": rate, "peak": peak, "days_per_load": days, "shape": shape}, **more}


def beam(permanent, actions=None, loads=(), section=None, **patch):
    return simple_beam(
        loads=({"qy": -permanent}, *loads),
        section=section,
        actions=actions or {},
        materials={"timber": {"f_m": STRENGTH}},
        model={"size_effect": False, "k_mod": 1},
        **patch,
    )


def snowy(permanent=3.0, **more):
    return beam(permanent, {"S": snow(**more)}, [{"action": "S", "qy": -1}])


def damaged(project, damage=GERHARDS, threads=2, **settings):
    analysis = Reliability.model_validate({"modes": ["bending"], "cov": 0.02, "period": 3, "damage": damage} | settings)
    return duration.analyse(project, analysis, Control(threads=threads))


def agree(first, second):
    return abs(first.pf - second.pf) < 3.5 * np.hypot(first.pf * first.cov, second.pf * second.cov)


def assert_as_counted(result, failed):
    assert failed.sum() > 300
    assert result.pf == pytest.approx(failed.mean(), rel=3.5 * np.hypot(result.cov, failed.sum() ** -0.5))


def strength_below(value):
    spread = np.log1p(0.2**2) ** 0.5
    return stats.norm.cdf(np.log(value / 30) / spread + spread / 2)


def days(years, step=2):
    return (np.arange(years * 365 // step) + 0.5) * step / 365


@pytest.mark.parametrize(("damage", "ratio"), [(GERHARDS, 0.62236), (FOSCHI_YAO, 0.61179)])
def test_constant_stress_fails_below_the_fifty_year_strength(damage, ratio):
    result = damaged(beam(3), damage, period=50)
    assert result.pf == pytest.approx(strength_below(3 * STRESS / ratio), rel=3.5 * result.cov)
    without = result.duration.without_damage
    assert without.pf == pytest.approx(strength_below(3 * STRESS), rel=3.5 * without.cov)
    assert result.duration.models[0].lasting_ratio == pytest.approx(ratio, rel=1e-4)


def test_damage_is_carried_over_a_change_of_load():
    project = beam(3, {"G": {"changes": [{"year": 40, "factor": 1.03}, {"year": 50, "factor": 0.1}]}})
    strengths = np.linspace(20, 10, 10_001)
    damage = sum(stepping.gerhards(0, 9 * factor / strengths, 8760 * span) for factor, span in ((1, 40), (1.03, 10)))
    result = damaged(project, period=80)
    assert result.pf == pytest.approx(strength_below(np.interp(1, damage, strengths)), rel=3.5 * result.cov)


@pytest.mark.parametrize(("damage", "model"), MODELS)
def test_reversal_with_a_yearly_factor(damage, model):
    factor = {"distribution": "lognormal", "mean": 1, "cov": 0.3}
    action = snow(factor=factor, factor_drawn="yearly")
    project = beam(4, {"S": action}, [{"action": "S", "qy": 2.5}])
    rng, times = np.random.default_rng(1), days(4)
    load = stepping.packs(rng, times, 3, 2, 1.5, 0.6, 25, stepping.lognormal(rng, 1, 0.3, (3, N)), True)
    strength = stepping.lognormal(rng, 30, 0.2, (1, N))

    def ratios(k):
        return STRESS * np.abs(4 - 2.5 * load[k]) / strength * ((times[k] < 3) | (load[k] > 0))

    assert_as_counted(damaged(project, damage), stepping.failed(times, ratios, model))


def test_decay_with_snow_and_a_floor_load():
    floor = {"kind": "imposed", "value": {"distribution": "gumbel", "mean": 0.8, "std": 0.3}, "pulse_days": 73}
    rate = {"distribution": "lognormal", "mean": 3, "cov": 0.6}
    project = beam(
        1.5,
        {"S": snow("rectangular", days=10), "Q": floor},
        [{"action": "S", "qy": -1}, {"action": "Q", "qy": -1}],
        decay={"rot": {"member": "beam", "faces": {"top": {"rate": rate}}}},
    )
    rng, times = np.random.default_rng(2), days(3, 1)
    load = stepping.packs(rng, times, 3, 2, 1.5, 0.6, 10, np.ones((3, N)), False)
    pulses = np.maximum(stepping.gumbel(rng, 0.8 - 0.3 * 6**0.5 / np.pi * np.log(5), 0.3, (15, N)), 0)
    strength, rates = stepping.lognormal(rng, 30, 0.2, (1, N)), stepping.lognormal(rng, 3, 0.6, N)

    def ratios(k):
        left = np.maximum(1 - rates * np.ceil(times[k]) / 200, 1e-3)
        return STRESS * (1.5 + load[k] + pulses[int(5 * times[k])]) / strength / left**2

    assert_as_counted(damaged(project), stepping.failed(times, ratios, stepping.gerhards))


def test_lateral_buckling_with_compression_is_not_linear_in_the_load():
    """EN 1995-1-1, Eq. (6.33) and (6.35), of a 100 × 200 beam that is 4 m long between restraints."""
    project = beam(2.5, {"S": snow()}, [{"action": "S", "qy": -1}], {"ltb_length": 4.0})
    data = project.to_data()["structure"]["loads"]
    project = project.patched({"structure": {"loads": [*data, {"action": "G", "node": "B", "fx": -30}]}})
    rng, times = np.random.default_rng(3), days(4)
    load = stepping.packs(rng, times, 3, 2, 1.5, 0.6, 25, np.ones((3, N)), True)
    strength = stepping.lognormal(rng, 30, 0.2, N)
    k_crit = np.minimum(1, 1.56 - 0.75 * np.sqrt(strength / (0.78 * 100**2 * 11000 / (200 * 4000))))
    slenderness = 4000 / (100 / 12**0.5) / np.pi * (24 / 11000) ** 0.5
    k = 0.5 * (1 + 0.2 * (slenderness - 0.3) + slenderness**2)
    axial = 1.5 / 24 * (k + (k * k - slenderness**2) ** 0.5)

    def ratios(k):
        bending = STRESS * (2.5 + load[k]) / (k_crit * strength)
        return np.array([bending, bending**2 + axial]) * ((times[k] < 3) | (load[k] > 0))

    result = damaged(project, modes=["lateral_torsional"])
    assert_as_counted(result, stepping.failed(times, ratios, stepping.gerhards))


@pytest.mark.parametrize(
    "action",
    [
        snow(),
        snow(factor={"distribution": "gumbel", "mean": 1, "cov": 0.35}, factor_drawn="yearly"),
        {"kind": "wind", "characteristic": 3},
        {"kind": "snow", "characteristic": 3, "changes": [{"year": 4, "factor": 1.5}]},
    ],
)
def test_the_histories_have_the_right_maxima(action):
    project = beam(1, {"S": action}, [{"action": "S", "qy": -1}])
    result = damaged(project, period=10)
    short = analyse(project, "reliability", period=10, modes=["bending"], cov=0.01)
    assert agree(result.duration.without_damage, short)
    assert result.pf > short.pf


def test_actions_of_a_group_never_add_up():
    twins = {name: {"kind": "imposed", "value": 2, "group": "floor"} for name in "PQ"}
    result = damaged(beam(1, twins, [{"action": name, "qy": -1} for name in twins]), period=50)
    assert result.pf == pytest.approx(strength_below(3 * STRESS / 0.62236), rel=3.5 * result.cov)


def test_the_fast_route_agrees_with_plain_histories_on_a_decaying_truss(truss):
    project = truss.patched({"evidence": {"so far": {"type": "survival", "years": 30}}})
    settings = {"period": 10, "modes": None, "cov": 0.04}
    fast = damaged(project, {"model": "foschi_yao"}, **settings)
    plain = damaged(project, {"model": "foschi_yao"}, method="monte_carlo", **settings)
    assert agree(fast, plain)
    assert (fast.method, plain.method) == ("importance", "monte_carlo")
    assert next(iter(fast.shares)) == "left rafter"


@pytest.mark.parametrize(("period", "changes"), [(1, []), (10, [{"year": 10, "factor": 0.7}])])
def test_few_failures_after_survival(period, changes):
    patch = {"evidence": {"so far": {"type": "survival", "years": 10}}, "actions": {"G": {"changes": changes}}}
    project = snowy().patched(patch)
    assert agree(*(damaged(project, FOSCHI_YAO, period=period, method=method) for method in ("auto", "monte_carlo")))


def test_survivors_of_a_constant_stress_are_the_stronger_ones():
    (survivors,) = damaged(beam(3.5), period=50, cov=0.01).duration.residual
    strengths = np.linspace(15, 30, 15_001)
    alpha = stepping.gerhards(0, 3.5 * STRESS / strengths, 50 * 8760)
    pf = strength_below(3.5 * STRESS / 0.62236)
    left = strengths * (1 + np.log(np.maximum(1 - alpha, 1e-20)) / 51.41)
    assert survivors.fractile == pytest.approx(np.interp(0.05 + 0.95 * pf, strength_below(strengths), left), abs=0.02)


def test_a_member_is_loaded_by_the_decay_of_another(truss):
    settings = {"period": 50, "member": "tie", "modes": None, "cov": 0.15}
    assert agree(*(damaged(truss, FOSCHI_YAO, method=method, **settings) for method in ("auto", "monte_carlo")))


def test_stated_errors_are_honest():
    results = [damaged(snowy(1.5), FOSCHI_YAO, seed=seed, cov=0.05) for seed in range(30)]
    values = np.array([own.pf for own in results])
    assert 0.6 < values.std(ddof=1) / values.mean() / np.mean([own.cov for own in results]) < 1.4


def test_threads_and_the_models_k_mod_change_no_digit():
    project = snowy()
    assert damaged(project, threads=1).pf == damaged(project.patched({"model": {"k_mod": 0.6}}), threads=3).pf


@settings(max_examples=20)
@given(
    st.floats(-3, 5),
    st.floats(-2, 2),
    st.sampled_from(["triangular", "rectangular"]),
    st.sampled_from(["gerhards", "foschi_yao", "barrett_foschi"]),
    st.floats(0.1, 3),
)
def test_neither_damage_nor_decay_saves_a_sample(permanent, variable, shape, model, rate):
    def lives(rate):
        decay = {"rot": {"member": "beam", "faces": {"top": {"rate": rate}}}} if rate is not None else {}
        project = beam(permanent, {"S": snow(shape)}, [{"action": "S", "qy": variable}], decay=decay)
        frame = SampledFrame(frame_model(project), 8, None, None)
        route = DamageRoute(frame, Damage(model=model), np.arange(9.0))
        u = 1.5 * Stream(1).normal(route.dimension, 300)
        assert np.array_equal(route.failed_by(u)[:, 100:], route.failed_by(u[:, 100:]))
        return route.lives(u)

    sound, decayed = lives(None), lives(rate)
    assert np.all(sound.step <= sound.step_undamaged)
    assert np.all(decayed.step <= sound.step)
    assert np.array_equal(lives(0.0).step, sound.step)


def test_like_members_under_one_load():
    load = {"distribution": "normal", "mean": 1, "std": 0.3}
    result = damaged(beam(2.5, {"G": {"value": load}}), GERHARDS | {"like_members": 20}, period=50)
    u = np.linspace(-3, 7, 2001)
    one = strength_below(2.5 * STRESS * (1 + 0.3 * u) / 0.62236)
    exact = np.trapezoid(stats.norm.pdf(u) * (1 - (1 - one) ** 20), u)
    shared = result.duration.like_members_sampled
    assert shared.pf == pytest.approx(exact, rel=3.5 * shared.cov)
    (bound,) = (own for own in result.duration.like_members if own.count == 20)
    assert shared.pf < bound.pf == pytest.approx(1 - (1 - result.pf) ** 20)


def test_models_side_by_side_and_a_sample_history():
    project = snowy()
    result = damaged(project, {"model": "foschi_yao", "compare": True}, cov=0.05)
    assert [own.model for own in result.duration.models] == ["foschi_yao", "gerhards", "barrett_foschi"]
    assert result.duration.models[1].pf == damaged(project, {"model": "gerhards"}, cov=0.05).pf
    assert "a fit" in result.duration.models[2].source
    life = result.duration.sample
    assert (life.member, life.mode, life.position) == ("beam", "bending", pytest.approx(2))
    assert np.all(np.diff(life.years) >= 0) and np.all(np.diff(life.damage) >= 0)
    assert max(life.damage[-1], *life.stress_ratio[-2:]) >= 1
    assert type(result).model_validate_json(result.model_dump_json()) == result


def test_what_cannot_be_followed_is_refused():
    with pytest.raises(NoResult, match="FORM cannot follow damage"):
        damaged(snowy(), method="form")
    with pytest.raises(InputError, match="days_per_load: is missing"):
        damaged(snowy(days=None))
    with pytest.raises(InputError, match="the limit is 500,000"):
        damaged(snowy(rate=1000), period=600)
    evidence = {"so far": {"type": "survival", "years": 10.5}}
    project = beam(1, {"S": {"kind": "snow", "characteristic": 3}}, [{"action": "S", "qy": -1}], evidence=evidence)
    with pytest.raises(NoResult, match="whole number"):
        damaged(project)
