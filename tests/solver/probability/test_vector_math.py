import math

import numpy as np
import pytest
from scipy import special, stats

from solver.probability.streams import Stream
from solver.probability.vector_math import exp, log, normal_tail


@pytest.mark.parametrize(
    ("ours", "theirs", "points", "error"),
    [
        (exp, np.exp, np.linspace(-708, 709, 5001), 1e-15),
        (log, np.log, np.append(np.geomspace(1e-320, 1e308, 3001), np.linspace(0.5, 2, 3001)), 1e-15),
        (normal_tail, lambda u: special.ndtr(-u), np.linspace(-9, 37, 5001), 1e-11),
    ],
)
def test_errors_are_as_stated(ours, theirs, points, error):
    assert np.array([ours(x) for x in points]) == pytest.approx(theirs(points), rel=error, abs=0)


def test_special_values():
    assert [exp(x) for x in (-math.inf, -800.0, 800.0, math.inf)] == [0, 0, math.inf, math.inf]
    assert [log(0.0), log(math.inf), normal_tail(math.inf), normal_tail(-math.inf)] == [-math.inf, math.inf, 0, 1]
    assert all(map(math.isnan, (exp(math.nan), log(math.nan), log(-1.0), normal_tail(math.nan))))


def test_normal_values_are_box_and_mullers_to_six_digits():
    first, second = Stream(3).normal(2, 512)
    assert np.hypot(first, second) == pytest.approx(np.sqrt(-2 * np.log(Stream(3).uniform(512))), rel=1e-6, abs=1e-6)


def test_normal_values_fit_into_the_tails():
    edges = np.array([-np.inf, *np.arange(-4.5, 4.6, 0.25), np.inf])
    counts = np.histogram(Stream(1).normal(10_000_001), edges)[0]
    assert stats.chisquare(counts, counts.sum() * np.diff(special.ndtr(edges))).pvalue > 0.001


def test_streams_repeat_and_are_independent():
    assert np.array_equal(Stream(1, "a", 2).normal(99), Stream(1, "a", 2).normal(99))
    pairs = Stream(1).normal(400, 2, 512)
    rows = [Stream(*key).normal(204_800) for key in ((2, 0, 0), (2, 0, 1), (2, 1, 0), (3, 0, 0))]
    rows += [pairs[:, 0].ravel(), pairs[:, 1].ravel(), np.roll(rows[0], 1)]
    for values in (np.array(rows), np.array(rows) ** 2):
        assert np.corrcoef(values) == pytest.approx(np.eye(len(rows)), abs=0.01)
