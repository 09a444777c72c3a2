import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.special import log_ndtr, ndtr
from scipy.stats import norm

from solver.reliability.systems import ditlevsen_bounds, parallel, series


def with_one_factor(betas, loadings):
    """Return the alphas, and both systems' probabilities by quadrature over the common factor."""
    rest, z = np.sqrt(1 - loadings**2), np.linspace(-15, 15, 6001)
    limits, weights = (betas[:, None] - loadings[:, None] * z) / rest[:, None], norm.pdf(z) * 0.005
    any_fails, all_fail = -np.expm1(log_ndtr(limits).sum(axis=0)), np.exp(log_ndtr(-limits).sum(axis=0))
    return np.column_stack([loadings, np.diag(rest)]), weights @ any_fails, weights @ all_fail


@pytest.mark.parametrize(
    ("count", "beta", "rho"), [(2, 3, 0.5), (10, 5, 0.9), (5, 8, 0.999), (200, 6, 0.99), (4, -1, 0.3)]
)
def test_equal_components(count, beta, rho):
    betas = np.full(count, float(beta))
    alphas, any_fails, all_fail = with_one_factor(betas, np.full(count, rho**0.5))
    assert series(betas, alphas) == pytest.approx(any_fails, rel=0.01, abs=0)
    assert parallel(betas, alphas) == pytest.approx(all_fail, rel=0.01, abs=0)


@given(st.lists(st.tuples(st.floats(-1, 6), st.floats(-0.9, 0.99)), min_size=1, max_size=6))
def test_unequal_components(components):
    betas, loadings = np.array(components).T
    alphas, any_fails, _ = with_one_factor(betas, loadings)
    low, high = ditlevsen_bounds(betas, alphas)
    assert low * (1 - 1e-6) <= any_fails <= high * (1 + 1e-6)
    assert series(betas, alphas) == pytest.approx(any_fails, rel=0.01, abs=0)
    alphas, _, all_fail = with_one_factor(betas, abs(loadings))
    assert parallel(betas, alphas) == pytest.approx(all_fail, rel=0.01, abs=0)


def test_components_on_one_line():
    alphas = np.array([[1.0, 0], [1, 0], [-1, 0]])
    assert series(np.array([3.0, 3, 4]), alphas) == pytest.approx(ndtr(-3) + ndtr(-4))
    assert ditlevsen_bounds(np.array([3.0, 3, 4]), alphas) == pytest.approx([ndtr(-3) + ndtr(-4)] * 2)
    assert parallel(np.array([2.0, 3, -4]), alphas) == pytest.approx(ndtr(-3) - ndtr(-4), rel=1e-3)
    assert parallel(np.array([2.0, 3, 1]), alphas) == 0
