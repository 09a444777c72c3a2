"""Evidence against Bayes' rule in closed form or by quadrature."""

import math

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from tests.support.frames import analyse, attempt
from tests.support.probability import (
    STRESS,
    assert_within_error,
    bending_beam,
    gumbel,
    log_moments,
    lognormal,
    nodes,
    scipy_gumbel,
    scipy_lognormal,
)

F_M = scipy_lognormal(30, 0.25)
STRENGTH, WEIGHTS = nodes(F_M)
MU, SIGMA = log_moments(30, 0.25)
SNOW = {"S": {"kind": "snow", "value": gumbel(2.0, 0.4)}}
HEAVY = {"G": {"value": 4}}


def given(project, *findings, **settings):
    evidence = {f"finding {k}": own for k, own in enumerate(findings)}
    return analyse(project.patched({"evidence": evidence}), "reliability", **{"cov": 0.01} | settings)


def normal(mean, std):
    return {"distribution": "normal", "mean": mean, "std": std}


@pytest.mark.parametrize(("load", "method"), [(4, "auto"), (7, "auto"), (10, "auto"), (5, "monte_carlo")])
def test_proof_load_truncates_the_strength(load, method):
    proof = {"type": "proof_load", "loads": {"S": load}}
    result = given(bending_beam(SNOW), proof, period=50, method=method, cov=0.02)
    x = np.linspace(load * STRESS, 150, 200_001)
    pf = np.trapezoid(F_M.pdf(x) * -np.expm1(50 * scipy_gumbel(2, 0.4).logcdf(x / STRESS)), x) / F_M.sf(load * STRESS)
    assert_within_error(result, pf)
    assert result.proof_risk == approx(F_M.cdf(load * STRESS), rel=0.12)  # four of its standard errors
    assert result.beta_before < result.beta


def test_survival_moves_the_start_of_the_period():
    year = scipy_gumbel(2, 0.4).cdf(STRENGTH / STRESS)
    result = given(bending_beam(SNOW), {"type": "survival", "years": 80}, period=10)
    assert_within_error(result, WEIGHTS @ (year**80 - year**90) / (WEIGHTS @ year**80))
    assert result.beta_before == approx(stats.norm.isf(WEIGHTS @ (1 - year**10)), abs=0.07)


@pytest.mark.parametrize("start", [{"model": {"start_year": 80}}, {"dates": {"built": 1940, "assessed": "2020-05-01"}}])
def test_a_start_year_or_an_age_is_no_evidence(start):
    halved = {"S": {"kind": "snow", "value": gumbel(4.0, 0.4), "changes": [{"year": 70, "factor": 0.5}]}}
    project = bending_beam(halved).patched(start)
    assert_within_error(given(project, period=10), WEIGHTS @ (1 - scipy_gumbel(2, 0.4).cdf(STRENGTH / STRESS) ** 10))


@pytest.mark.parametrize(("method", "period"), [("auto", 0.25), ("auto", 1), ("monte_carlo", 1), ("monte_carlo", 2)])
def test_survival_says_nothing_about_next_years_loads(method, period):
    """A wind without effect gives the snow an accompanying value, which the past must leave alone."""
    actions = {"S": {"kind": "snow", "value": gumbel(3, 0.4)}, "W": {"kind": "wind", "value": gumbel(1e-6, 0.3)}}
    project, year = (
        bending_beam(actions, evidence={"e": {"type": "survival", "years": 20}}),
        scipy_gumbel(3, 0.4).cdf(STRENGTH / STRESS),
    )
    pf = WEIGHTS @ (year**20 - year ** (20 + period)) / (WEIGHTS @ year**20)
    assert_within_error(analyse(project, "reliability", method=method, period=period, cov=0.03), pf)
    if (method, period) == ("auto", 1):
        life = analyse(project, "service_life", years=25, cov=0.02)
        assert life.beta_annual[21:] == approx([stats.norm.isf(pf)] * 5, abs=0.03)


def test_a_structure_that_has_borne_all_that_is_to_come_has_no_beta():
    project = bending_beam(HEAVY, evidence={"e": {"type": "survival", "years": 20}})
    assert "already borne" in attempt(project, "reliability").error


@pytest.mark.parametrize("std", [0.01, 2, 30])
def test_measured_width_and_load_follow_the_normal_update(std):
    def updated(mean, prior, value, error):
        variance = 1 / (prior**-2 + error**-2)
        return variance * (mean / prior**2 + value / error**2), math.sqrt(variance)

    project = bending_beam({"G": {"value": normal(4, 0.6)}}, f_m=18, section={"b": normal(100, 10)})
    width = {"type": "dimension", "member": "beam", "side": "b", "value": 92, "std": std}
    load = {"type": "measured_load", "action": "G", "value": 4.4, "std": 0.3}
    result = given(project, width, width, load, method="form")
    b, g = updated(100, 10, 92, std / math.sqrt(2)), updated(4, 0.6, 4.4, 0.3)
    assert result.beta == approx((0.06 * b[0] - g[0]) / math.hypot(0.06 * b[1], g[1]), abs=2e-3)
    shown = {own.name: (own.mean_before, own.mean, own.std) for own in result.updates}
    assert shown["G"] == approx((4, *g), rel=0.01)


@pytest.mark.parametrize("count", [1, 2, 3])
def test_readings_update_the_strength_through_their_correlation(count):
    """All normal, so that the posterior is that of a multivariate normal. The third reading becomes a weight."""
    keys, mean, std = ("E", "density", "f_m"), np.array([11000, 400, 30.0]), np.array([1400, 40, 5.0])
    covariance = np.array([[1, 0.6, 0.8], [0.6, 1, 0.6], [0.8, 0.6, 1]]) * np.outer(std, std)
    values, errors = np.array([9500, 380, 27.0])[:count], np.array([300, 15, 4.0])[:count]
    gain = covariance[2, :count] @ np.linalg.inv(covariance[:count, :count] + np.diag(errors**2))
    posterior = stats.norm(30 + gain @ (values - mean[:count]), math.sqrt(25 - gain @ covariance[2, :count]))
    project = bending_beam(
        {"G": {"value": 6}}, timber={key: normal(m, s) for key, m, s in zip(keys, mean, std, strict=True)}
    )
    readings = [
        {"type": "reading", "member": "beam", "property": key, "value": value, "std": error}
        for key, value, error in zip(keys, values, errors, strict=False)
    ]
    assert_within_error(given(project, *readings), posterior.cdf(6 * STRESS))


TESTS = [31.0, 44.5, 36.2, 28.9, 40.3, 35.5]


@pytest.mark.parametrize("variation", ["known", "unknown"])
def test_test_results_give_the_conjugate_posterior(variation):
    logs, n = np.log(TESTS), len(TESTS)
    centre = (10 * MU + logs.sum()) / (10 + n)
    if variation == "known":
        predictive = stats.norm(centre, SIGMA / math.sqrt(1.1) * math.sqrt(1 + 1 / (10 + n)))
    else:
        variance = (9 * SIGMA**2 + 10 * MU**2 + logs @ logs - (10 + n) * centre**2) / (9 + n)
        predictive = stats.t(9 + n, centre, math.sqrt(variance * (1 + 1 / (10 + n))))
    tests = {"type": "strength_tests", "material": "timber", "values": TESTS, "variation": variation}
    result = given(bending_beam(HEAVY), tests, method="form")
    assert result.pf == approx(predictive.cdf(math.log(4 * STRESS)), rel=1e-3)
    assert result.updates[0].name == "timber: f_m" and result.updates[0].mean > 30


def test_weak_bending_tests_weaken_the_correlated_strengths_too():
    project = bending_beam(HEAVY, timber={"f_v": lognormal(2.5, 0.25)})
    tests = {"type": "strength_tests", "material": "timber", "values": [20.0, 24.0, 22.0]}
    (mu, sigma), shift = log_moments(2.5, 0.25), (np.log([20, 24, 22]) - MU).sum() / SIGMA / 13
    beta = (mu - math.log(1.5 * 8e3 / (0.67 * 2e4))) / sigma + 0.4 * shift
    assert given(project, tests, method="form", modes=["shear"]).beta == approx(beta, abs=1e-3)


FRONT = {"rate": lognormal(1.0, 0.8), "lag": lognormal(10, 0.4)}


def decaying(*faces, **patch):
    return bending_beam(HEAVY, decay={"rot": {"member": "beam", "faces": dict.fromkeys(faces, FRONT)}}, **patch)


def failing(depth):
    """The probability of failure of the beam with so much depth left."""
    return np.where(depth > 0, F_M.cdf(4 * STRESS * (200 / np.maximum(depth, 1e-9)) ** 2), 1.0)


@pytest.mark.parametrize(("value", "std", "none_found"), [(8, 2, False), (25, 0.3, False), (0, 1, False), (3, 1, True)])
def test_decay_depth(value, std, none_found):
    (rate, p), (lag, q) = nodes(scipy_lognormal(1, 0.8), 4001), nodes(scipy_lognormal(10, 0.4), 1601)
    error = (value - np.outer(rate, np.maximum(20 - lag, 0))) / std
    weights = np.outer(p, q) * (stats.norm.cdf(error) if none_found else stats.norm.pdf(error))
    pf = np.sum(weights * failing(200 - np.outer(rate, np.maximum(35 - lag, 0)))) / weights.sum()
    depth = {"type": "decay_depth", "decay": "rot", "face": "top", "year": 20, "value": value, "std": std}
    assert_within_error(given(decaying("top"), depth | {"none_found": none_found}, period=35, cov=0.02), pf)


def test_residual_section_of_two_faces_and_a_random_depth():
    random = np.random.default_rng(1)
    rates, lags = (scipy_lognormal(*own).rvs((2, 10**6), random) for own in ((1, 0.8), (10, 0.4)))
    depth = random.normal(200, 8, 10**6)

    def left(year):
        return depth - np.sum(rates * np.maximum(year - lags, 0), axis=0)

    weights = stats.norm.pdf(left(20), 170, 3)
    project = decaying("top", "bottom", section={"h": normal(200, 8)})
    residual = {"type": "residual_section", "decay": "rot", "side": "h", "year": 20, "value": 170, "std": 3}
    assert_within_error(given(project, residual, period=30, cov=0.02), weights @ failing(left(30)) / weights.sum())


WIDTH = {"type": "dimension", "member": "beam", "side": "b", "std": 1}


def test_the_code_check_takes_the_measured_size_decay_and_load():
    face = {"rate": normal(1.0, 0.25), "lag": 10}
    findings = {
        "width": WIDTH | {"value": 90, "std": 5},
        "depth": {"type": "decay_depth", "decay": "rot", "face": "top", "year": 30, "value": 30, "std": 5},
        "load": {"type": "measured_load", "action": "G", "value": 2.4, "std": 0.2},
        "stood": {"type": "survival", "years": 30},
    }
    decay = {"rot": {"member": "beam", "faces": {"top": face}}}
    project = bending_beam(
        {"G": {"value": normal(2, 0.2)}}, section={"b": normal(100, 5)}, decay=decay, evidence=findings
    )
    result = analyse(project, "code_check", year=50)
    assert (result.sections[0].b, result.sections[0].h) == approx((95, 200 - 1.25 * 40), abs=0.05)
    assert result.utilisation == approx(1.35 * 2.2 * 2e6 / (95 * 150**2 / 6) / (0.6 * F_M.ppf(0.05) / 1.3), rel=1e-3)
    assert result.checks[0].basis == "M = 5.94 kNm on 95.0 × 150.0 mm" and '"stood"' in result.not_checked[-1]


def test_evidence_that_fits_badly_is_pointed_out():
    result = given(bending_beam(HEAVY, section={"b": normal(100, 5)}), WIDTH | {"value": 118})
    assert any("fits the model badly" in warning for warning in result.warnings)


@pytest.mark.parametrize(
    ("finding", "words"),
    [
        (WIDTH | {"value": 10}, "contradicts the model"),
        (WIDTH | {"value": 1000}, "contradicts the model"),
        (WIDTH | {"value": 200, "side": "h"}, "fixed number"),
        (WIDTH | {"value": 200, "side": "d"}, "no single value of d"),
        ({"type": "strength_tests", "material": "timber", "values": [3.1, 2.9, 3.3]}, "contradicts the model"),
        ({"type": "proof_load", "loads": {"S": 100}}, "should already have failed"),
        ({"type": "proof_load", "loads": {"G": 1}}, "must be a variable action"),
        ({"type": "measured_load", "action": "S", "value": 1, "std": 1}, "must be a permanent action"),
    ],
)
def test_evidence_that_cannot_be_used_gives_no_number(finding, words):
    project = bending_beam({"G": {"value": 1}} | SNOW, section={"b": normal(100, 5)}, evidence={"found": finding})
    result = attempt(project, "reliability")
    assert words in result.error and result.beta is None


def test_what_is_worth_measuring_is_ranked_by_its_share():
    actions = {"G": {"value": lognormal(3, 0.3)}}
    project = bending_beam(actions, section={"b": lognormal(100, 0.05)}, timber={"E": lognormal(11000, 0.13)})
    variances = {name: log_moments(1, cov)[1] ** 2 for name, cov in (("G", 0.3), ("b", 0.05), ("f_m", 0.25))}
    rho = math.log1p(0.8 * 0.25 * 0.13) / (SIGMA * log_moments(1, 0.13)[1])
    shares = np.array([variances["G"], rho**2 * variances["f_m"], variances["b"]]) / sum(variances.values())
    result = given(project, method="form")
    assert [own.evidence for own in result.worth_measuring] == ["measured_load", "reading", "dimension"]
    assert [own.share for own in result.worth_measuring] == approx(shares, abs=1e-3)
    assert result.worth_measuring[0].gain == approx(result.beta / math.sqrt(1 - shares[0]) - result.beta, abs=5e-3)
