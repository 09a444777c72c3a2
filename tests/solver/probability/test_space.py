import math

import numpy as np
import pytest

from projects.errors import InputError
from projects.model.quantity import Distribution
from solver.probability.distributions import law, product
from solver.probability.space import RandomVector, normal_correlation


def typed(family, mean=0.5, cov=0.3, **more):
    return law(Distribution(distribution=family, mean=mean, cov=cov, **more))


LAWS = [
    *map(typed, ("normal", "lognormal", "gumbel", "weibull", "gamma", "frechet", "exponential", "uniform", "beta")),
    typed("gamma", cov=2.0),
    typed("normal", lower=0.2),
    typed("lognormal", maximum_of=50),
    typed("lognormal", poisson_rate=2),
    typed("gamma", poisson_rate=300),
    product(typed("gamma", poisson_rate=1.2), typed("gumbel")),
]


@pytest.mark.parametrize("own", LAWS, ids=lambda own: own.description)
def test_tables_err_by_less_than_stated(own):
    u = np.linspace(-12, 12, 4999)
    x, rounding = RandomVector(["x"], [own]).to_physical(u[None])[0], 1e-15 * np.abs(own.from_normal(u))
    assert np.all((own.from_normal(u - 1e-5) - rounding <= x) & (x <= own.from_normal(u + 1e-5) + rounding))
    assert np.all(x[u <= own.atom] == 0)
    assert np.isfinite(RandomVector(["x"], [own]).to_physical(np.array([[-1e6, 1e6]]))).all()


def test_closed_forms_of_the_normal_correlation():
    uniform, normal, lognormal = typed("uniform"), typed("normal"), typed("lognormal", cov=1.0)
    assert normal_correlation(uniform, uniform, 0.6) == pytest.approx(2 * math.sin(0.1 * math.pi))
    assert normal_correlation(uniform, normal, -0.5) == pytest.approx(-0.5 * math.sqrt(math.pi / 3))
    assert normal_correlation(normal, lognormal, 0.5) == pytest.approx(0.5 / math.sqrt(math.log(2)))
    assert normal_correlation(lognormal, lognormal, 0.5) == pytest.approx(math.log(1.5) / math.log(2))


def test_samples_have_the_correlations_typed():
    laws = [typed("gumbel"), law(7.0), typed("weibull"), typed("lognormal"), typed("normal")]
    vector = RandomVector("abcde", laws, [("a", "c", 0.6), ("d", "c", -0.3), ("a", "b", 0.9)])
    assert vector.random_names == tuple("acde")
    x = vector.to_physical(np.random.default_rng(1).normal(size=(4, 200_000)))
    assert np.all(x[1] == 7)
    expected = [[1, 0.6, 0, 0], [0.6, 1, -0.3, 0], [0, -0.3, 1, 0], [0, 0, 0, 1]]
    assert np.corrcoef(x[[0, 2, 3, 4]]) == pytest.approx(np.array(expected), abs=0.01)


def test_full_correlation_makes_two_variables_one():
    x = RandomVector("ab", [typed("gumbel")] * 2, [("a", "b", 1.0)]).to_physical(np.array([[1.0], [0.3]]))
    assert x[0] == pytest.approx(x[1], rel=1e-5)


def test_a_variable_that_is_not_read_has_no_importance():
    vector = RandomVector("ab", [typed("normal")] * 2, [("a", "b", 0.8)])
    gradient = (vector.to_physical(np.eye(2)) - 0.5)[0]
    assert vector.importance(gradient / np.linalg.norm(gradient)) == pytest.approx([1, 0])


def test_impossible_correlations_are_refused_with_the_reason():
    with pytest.raises(InputError, match=r"lowest possible is -0\.5") as raised:
        RandomVector("ab", [typed("lognormal", 1.0, 1.0)] * 2, [("a", "b", -0.8)])
    assert raised.value.problems[0].place == ("correlations", 0)
    with pytest.raises(InputError, match=r"not positive definite in normal space.*though it is as typed"):
        RandomVector("abc", [typed("lognormal", 1.0, 0.5)] * 3, [(*pair, -0.45) for pair in ("ab", "bc", "ac")])
