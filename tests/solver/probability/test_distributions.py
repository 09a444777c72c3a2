import math
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import integrate, stats
from scipy.special import log_ndtr, ndtr

from projects.errors import InputError
from projects.model.quantity import Distribution
from solver.probability.distributions import law, product

FAMILIES = ("normal", "lognormal", "gumbel", "weibull", "gamma", "frechet", "exponential", "uniform")
U = np.linspace(-12, 12, 49)


def typed(family, **parameters):
    return law(Distribution(distribution=family, **parameters))


@pytest.mark.parametrize(
    ("ours", "theirs"),
    [
        (typed("normal", mean=3, std=2), stats.norm(3, 2)),
        (typed("lognormal", log_mean=1, log_std=0.4), stats.lognorm(0.4, scale=math.e)),
        (typed("gumbel", location=2, scale=0.5), stats.gumbel_r(2, 0.5)),
        (typed("weibull", scale=3, shape=2.5), stats.weibull_min(2.5, scale=3)),
        (typed("gamma", scale=2, shape=0.7), stats.gamma(0.7, scale=2)),
        (typed("frechet", scale=2, shape=5), stats.invweibull(5, scale=2)),
        (typed("exponential", mean=4), stats.expon(0, 4)),
        (typed("exponential", mean=4, std=1), stats.expon(3, 1)),
        (typed("uniform", lower=-1, upper=3), stats.uniform(-1, 4)),
        (typed("beta", shape=2, shape2=5, lower=0, upper=3), stats.beta(2, 5, 0, 3)),
        (typed("normal", mean=1, std=2, lower=-1, upper=6), stats.truncnorm(-1, 2.5, 1, 2)),
        (typed("normal", mean=0, std=1, lower=9), stats.truncnorm(9, np.inf)),
        (typed("gumbel", location=2, scale=0.5, maximum_of=50), stats.gumbel_r(2 + 0.5 * math.log(50), 0.5)),
        (typed("gumbel", location=2, scale=0.5, maximum_of=0.02), stats.gumbel_r(2 + 0.5 * math.log(0.02), 0.5)),
    ],
    ids=lambda value: getattr(value, "description", ""),
)
def test_agrees_with_scipy_into_both_tails(ours, theirs):
    u = U if math.isinf(theirs.support()[1]) and theirs.support()[0] != 9 else U[abs(U) <= 6]
    expected = np.where(u < 0, theirs.ppf(ndtr(u)), theirs.isf(ndtr(-u)))
    assert ours.from_normal(u) == pytest.approx(expected, rel=1e-7, abs=0 if theirs.support()[0] == 0 else 1e-12)
    middle = theirs.ppf([0.001, 0.2, 0.5, 0.9, 0.999])
    assert ndtr(ours.to_normal(middle)) == pytest.approx(theirs.cdf(middle), rel=1e-8)
    assert ours.pdf(middle) == pytest.approx(theirs.pdf(middle), rel=1e-8)
    assert (ours.mean, ours.std) == pytest.approx((theirs.mean(), theirs.std()), rel=1e-6)
    assert np.isfinite(ours.from_normal([-1000.0, -40.0, 40.0, 1000.0])).all()


@given(st.sampled_from(FAMILIES), st.floats(1e-3, 1e6), st.floats(0.01, 0.8))
def test_mean_and_cov_are_those_typed(family, mean, cov):
    ours, u = typed(family, mean=mean, cov=cov), np.linspace(-10, 30, 4001)
    x, weights = ours.from_normal(u), stats.norm.pdf(u) * 0.01
    assert weights @ x == pytest.approx(mean, rel=1e-6)
    assert math.sqrt(weights @ (x - mean) ** 2) == pytest.approx(mean * cov, rel=1e-6)


@given(st.sampled_from(FAMILIES), st.floats(0.02, 0.98), st.floats(0.01, 0.4))
def test_characteristic_value_is_its_fractile(family, fractile, cov):
    ours = typed(family, characteristic=24.0, fractile=fractile, cov=cov)
    assert ours.fractile(fractile) == pytest.approx(24.0)
    assert ours.std / ours.mean == pytest.approx(cov)


def test_poisson_maximum_has_its_atom_and_tail():
    ours = typed("exponential", mean=2, poisson_rate=1.5)
    assert ndtr(ours.atom) == pytest.approx(math.exp(-1.5))
    assert ours.from_normal([-5.0, ours.atom]).tolist() == [0, 0]
    u = U[ours.atom < U]
    assert ours.from_normal(u) == pytest.approx(-2 * np.log(-log_ndtr(u) / 1.5))
    assert ours.mean == pytest.approx(integrate.quad(lambda x: -math.expm1(-1.5 * math.exp(-x / 2)), 0, 99)[0])


def test_product_of_lognormals_is_lognormal():
    ours = product(typed("lognormal", log_mean=1, log_std=0.3), typed("lognormal", log_mean=-2, log_std=0.4))
    assert ours.from_normal(U) == pytest.approx(np.exp(-1 + 0.5 * U), rel=1e-5)


@pytest.mark.parametrize("x", [0.0, 0.05, 1.0, 10.0, 100.0])
def test_product_with_an_atom_and_negative_draws(x):
    ours = product(typed("exponential", mean=1, poisson_rate=0.8), typed("normal", mean=1, std=0.5))

    def exceeded(b):
        return -math.expm1(-0.8 * math.exp(-x / b)) * stats.norm.pdf(b, 1, 0.5)

    assert ndtr(-ours.to_normal(x)) == pytest.approx(integrate.quad(exceeded, 0, 9, epsabs=0)[0], rel=1e-3)


def test_plain_numbers():
    assert (law(3.0).fixed, law(3.0).mean, law(3.0).std) == (True, 3, 0)
    assert product(law(3.0), law(2.0)).mean == 6
    assert product(law(2.0), typed("normal", mean=1, std=1)).from_normal([-2.0, 1.0]).tolist() == [0, 4]


@pytest.mark.parametrize(
    ("family", "parameters", "cause"),
    [
        ("beta", {"mean": 0.5, "std": 0.6}, "standard deviation"),
        ("beta", {"mean": 2.0, "std": 0.1}, "between the ends"),
        ("lognormal", {"mean": 1, "cov": 0.1, "upper": -1}, "nothing is left"),
        ("normal", {"characteristic": 1, "fractile": 0.05, "cov": 0.9}, "differ in sign"),
        ("weibull", {"mean": 1, "cov": 1e9}, "coefficient of variation"),
    ],
)
def test_impossible_parameters_are_refused(family, parameters, cause):
    with pytest.raises(InputError, match=cause):
        typed(family, **parameters)


def test_the_window_can_import_laws_and_parser_cheaply():
    code = (
        "import sys, solver.probability.distributions, solver.probability.formula;"
        "sys.exit(any(name in sys.modules for name in ('numba', 'scipy.stats', 'scipy.optimize')))"
    )
    assert subprocess.run([sys.executable, "-c", code], cwd=Path(__file__).parents[3]).returncode == 0
