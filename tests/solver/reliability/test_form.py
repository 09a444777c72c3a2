import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from solver.control import Control
from solver.reliability.form import search


def from_five_starts(margin, dimension, **options):
    starts = np.column_stack([np.zeros(dimension), 2 * np.random.default_rng(1).normal(size=(dimension, 4))])
    with np.errstate(invalid="ignore"):
        return search(lambda u, _: margin(u), starts, Control(threads=1), **options)


@pytest.mark.parametrize(
    ("margin", "dimension", "beta"),
    [
        (lambda u: np.sqrt(4 + u[0]) - 0.5, 1, 3.75),
        (lambda u: 3 - u[0] * u[1], 2, math.sqrt(6)),
        (lambda u: u[0] - u[1] - 2, 2, -math.sqrt(2)),
        (lambda u: u[0] - 5000, 1, -5000),
        (lambda u: 3.5 - u[0] + np.sum(u[1:] ** 2, axis=0), 5, 3.5),
        (lambda u: 2 - u[1] + 256 * u[0] ** 4, 2, 2),
        (lambda u: np.expm1(20 - 5 * u[0] - u[1]), 2, 20 / math.sqrt(26)),
        (lambda u: 1e-30 * (3 - u[0]), 2, 3),
        (lambda u: np.maximum(3 - u[0], 4 - u[1]), 2, 5),
        (lambda u: 4 - u[0] + 3 * abs(u[1]), 2, 4),
        (lambda u: np.max([3 - u[0] + 0.1 * u[1] ** 2, 40 - 10 * u[1], 2 - u[2]], axis=0), 3, math.sqrt(41.16)),
    ],
)
def test_every_start_reaches_the_design_point(margin, dimension, beta):
    for point in from_five_starts(margin, dimension):
        assert point.beta == pytest.approx(beta, abs=1e-4)
        assert point.u == pytest.approx(-point.beta * point.alpha)


def test_no_convergence_gives_no_point():
    assert from_five_starts(lambda u: 1 + (1 + u[0]) ** 2, 1) == [None] * 5
    assert from_five_starts(lambda u: np.where(u[0] > 3, -1.0, 1.0), 2) == [None] * 5
    assert from_five_starts(lambda u: np.expm1(20 - 5 * u[0] - u[1]), 2, iterations=3) == [None] * 5


@given(st.integers(0, 1000), st.sampled_from([1, 7, 200]), st.sampled_from([1, 2]))
def test_each_start_has_its_own_limit_state(seed, dimension, threads):
    random = np.random.default_rng(seed)
    betas, alphas = random.uniform(-3, 9, 15), random.normal(size=(dimension, 15))
    alphas /= np.linalg.norm(alphas, axis=0)

    def margins(u, problem):
        return np.expm1(0.3 * (betas[problem] + np.sum(alphas[:, problem] * u, axis=0)))

    points = search(margins, np.zeros((dimension, 15)), Control(threads=threads))
    assert [point.beta for point in points] == pytest.approx(betas, abs=1e-6)
    assert pytest.approx(alphas, abs=1e-5) == np.array([point.alpha for point in points]).T
