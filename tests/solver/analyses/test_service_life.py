"""The curves over the years against quadrature, and their bounds as properties."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from scipy import stats

from solver.timber.decay import fronts
from tests.support.frames import analyse, attempt
from tests.support.probability import STRESS, bending_beam, gumbel, lognormal, nodes, scipy_gumbel, scipy_lognormal

ACTIONS = {"G": {"value": 1}, "S": {"kind": "snow", "value": gumbel(1.0, 0.4)}}


def rotting(rate=1.5, lag=4, **more):
    return bending_beam(
        ACTIONS, decay={"rot": {"member": "beam", "faces": {"top": {"rate": rate, "lag": lag}}, **more}}
    )


def life(project, **more):
    return analyse(project, "service_life", **{"years": 30, "cov": 0.02} | more)


def yearly_survival(depths):
    strength, weights = nodes(scipy_lognormal(30, 0.25))
    return scipy_gumbel(1, 0.4).cdf(np.outer((depths / 200) ** 2, strength) / STRESS - 1), weights


def assert_curve(result, name, pf, first=0):
    """Each value lies within four standard errors, a little over twice the half-width of its band."""
    beta, band = np.array(getattr(result, name)[first:]), result.bands[name]
    assert np.all(np.abs(beta - stats.norm.isf(pf)) <= 1.02 * np.subtract(band.upper[first:], band.lower[first:]))


def test_three_curves_and_the_year_of_the_target():
    year, weights = yearly_survival(200 - 1.5 * np.maximum(np.arange(31) - 4, 0))
    annual, cumulative = (1 - year) @ weights, (1 - np.cumprod(year[1:], axis=0)) @ weights
    result = life(rotting(), target_beta=4.5)
    assert_curve(result, "beta_annual", annual)
    assert_curve(result, "beta_cumulative", [annual[0], *cumulative])
    assert_curve(
        result, "beta_given_survival", [annual[0], cumulative[0], *np.diff(cumulative) / (1 - cumulative[:-1])]
    )
    reached = np.interp(-4.5, -stats.norm.isf(annual[4:]), np.arange(4, 31))
    assert result.year_target_reached == approx(reached, abs=np.diff(result.year_target_interval)[0])
    assert result.next_inspection == int(result.year_target_interval[0])
    assert set(result.governing) == {"beam"}


def test_shelter_and_drying():
    year, weights = yearly_survival(200 - 1.5 * np.clip(np.arange(31) - 4, 0, 16))
    assert_curve(life(rotting(rate=3, reduction=2, until=20)), "beta_annual", (1 - year) @ weights)


def test_years_survived_have_no_value_and_weigh_the_rest():
    year, weights = yearly_survival(200 - 3 * np.maximum(np.arange(31) - 4, 0))
    weights = weights * year[1:21].prod(axis=0)
    project = rotting(rate=3).patched({"evidence": {"stood": {"type": "survival", "years": 20}}})
    result = life(project)
    assert result.beta_annual[:21] == (None,) * 21
    assert_curve(result, "beta_annual", (1 - year[21:]) @ weights / weights.sum(), 21)
    assert_curve(result, "beta_cumulative", (1 - np.cumprod(year[21:], axis=0)) @ weights / weights.sum(), 21)
    assert "must exceed" in attempt(project, "service_life", years=20).error


@pytest.mark.parametrize("survived", [0, 10])
def test_decay_and_damage_together_end_where_one_period_does(survived):
    project, damage = rotting(), {"model": "gerhards"}
    if survived:
        project = project.patched({"evidence": {"stood": {"type": "survival", "years": survived}}})
    result = life(project, damage=damage, cov=0.05)
    whole = analyse(project, "reliability", period=30 - survived, damage=damage, cov=0.03)
    assert result.beta_cumulative[30] == approx(whole.beta, abs=0.06)  # four standard errors
    assert result.beta_annual == result.beta_cumulative and result.governing[30] == "beam"
    assert result.beta_cumulative[30] < life(project).beta_cumulative[30]


def test_a_century_survived_is_taken_in_few_steps_without_loss():
    year, weights = yearly_survival(200 - 0.7 * np.arange(111))
    weights = weights * year[1:101].prod(axis=0)
    result = life(
        rotting(rate=0.7, lag=0).patched({"evidence": {"stood": {"type": "survival", "years": 100}}}),
        years=110,
        cov=0.01,
    )
    assert_curve(result, "beta_cumulative", (1 - np.cumprod(year[101:], axis=0)) @ weights / weights.sum(), 101)


def test_zero_decay_equals_none():
    sound = life(bending_beam(ACTIONS))
    assert_curve(life(rotting(rate=0)), "beta_cumulative", stats.norm.sf(sound.beta_cumulative))
    assert sound.year_target_reached is None and len(set(sound.beta_annual)) == 1


@settings(max_examples=6)
@given(st.floats(0.1, 1.5), st.floats(1.3, 3))
def test_more_decay_never_raises_beta(rate, factor):
    slow, fast = (life(rotting(lognormal(own, 0.5)), years=20, cov=0.05) for own in (rate, rate * factor))
    for name in ("beta_annual", "beta_cumulative"):
        noise = np.subtract(slow.bands[name].upper, slow.bands[name].lower) * 1.5
        assert np.all(np.array(getattr(fast, name)) <= np.array(getattr(slow, name)) + noise)
    assert np.all(np.diff(fast.beta_cumulative[1:]) <= 0)


@pytest.mark.parametrize(
    ("factors", "rate"),
    [
        ({}, 0.5 * 1.15 * (1 + 50 / 150) * 0.9),
        ({"rain_hours": 400, "wood": "sapwood", "connector": True, "paint": 1.5}, 0.6 * 6.52 * (4 / 3) * 2 * 1.5 * 0.9),
        ({"zone": "D", "durability_class": 1, "thickness": 15, "width": 500}, 0.75 * 0.5 * 0.75 * 2 * 0.9),
    ],
)
def test_rates_from_leicesters_factors(factors, rate):
    (front,) = fronts(
        bending_beam(ACTIONS, decay={"rot": {"member": "beam", "faces": {"top": {}}, "factors": factors}}), "rot"
    )
    assert (front.rate.mean, front.lag.mean) == approx((rate, 8.5 * rate**-0.85))
    assert "Australian" in front.source
