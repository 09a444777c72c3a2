"""The families of distributions in their standard forms, with location 0 and scale 1."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import special
from scipy.special import log_ndtr, ndtr, ndtri, ndtri_exp

from solver.arrays import Floats
from solver.probability.laws import REACH, Law, normal_density


def _hazard(u: Floats) -> Floats:
    """Return -ln Φ(-u), the standard exponential value that belongs to u."""
    return -log_ndtr(-np.maximum(u, -REACH))


def _from_tails(below: Floats, above: Floats) -> Floats:
    return np.where(below < above, ndtri(below), -ndtri(above))


def power_cov(power: float) -> float:
    """Return the coefficient of variation of a standard exponential variable raised to `power` (above -1/2)."""
    if abs(power) < 1e-4:  # the series, where the difference below would cancel
        return abs(power) * math.sqrt(math.pi**2 / 6 - 2 * float(special.zeta(3)) * power)
    return math.sqrt(math.expm1(min(700.0, math.lgamma(1 + 2 * power) - 2 * math.lgamma(1 + power))))


@dataclass(frozen=True)
class Normal(Law):
    """The standard normal law."""

    def _from_normal(self, u: Floats) -> Floats:
        return u

    def _to_normal(self, x: Floats) -> Floats:
        return x

    def _pdf(self, x: Floats) -> Floats:
        return normal_density(x)

    @cached_property
    def _moments(self) -> tuple[float, float]:
        return 0.0, 1.0


@dataclass(frozen=True)
class Gumbel(Law):
    """Gumbel's law of largest values."""

    def _from_normal(self, u: Floats) -> Floats:
        return -np.log(_hazard(-u))

    def _to_normal(self, x: Floats) -> Floats:
        return ndtri_exp(-np.exp(-x))

    def _pdf(self, x: Floats) -> Floats:
        return np.exp(-x - np.exp(-x))

    @cached_property
    def _moments(self) -> tuple[float, float]:
        return np.euler_gamma, math.pi / math.sqrt(6)


@dataclass(frozen=True)
class Positive(Law):
    """A family on the positive numbers, with one shape parameter."""

    shape: float

    @property
    def bounds(self) -> tuple[float, float]:
        return 0.0, math.inf


@dataclass(frozen=True)
class Lognormal(Positive):
    """The median is 1, and `shape` is the standard deviation of the logarithm."""

    def _from_normal(self, u: Floats) -> Floats:
        return np.exp(self.shape * u)

    def _to_normal(self, x: Floats) -> Floats:
        return np.log(np.maximum(x, 0.0)) / self.shape

    def _pdf(self, x: Floats) -> Floats:
        return np.where(x > 0, normal_density(self._to_normal(x)) / (self.shape * x), 0.0)

    @cached_property
    def _moments(self) -> tuple[float, float]:
        mean = math.exp(self.shape**2 / 2)
        return mean, mean * math.sqrt(math.expm1(self.shape**2))


@dataclass(frozen=True)
class Weibull(Positive):
    """Weibull's law of smallest values; with `shape` 1, the exponential law."""

    def _from_normal(self, u: Floats) -> Floats:
        return _hazard(u) ** (1 / self.shape)

    def _to_normal(self, x: Floats) -> Floats:
        return -ndtri_exp(-(np.maximum(x, 0.0) ** self.shape))

    def _pdf(self, x: Floats) -> Floats:
        return np.where(x >= 0, self.shape * x ** (self.shape - 1) * np.exp(-(x**self.shape)), 0.0)

    @cached_property
    def _moments(self) -> tuple[float, float]:
        mean = float(special.gamma(1 + 1 / self.shape))
        return (1.0, 1.0) if self.shape == 1 else (mean, mean * power_cov(1 / self.shape))


@dataclass(frozen=True)
class Frechet(Positive):
    """Fréchet's law of largest values."""

    def _from_normal(self, u: Floats) -> Floats:
        return _hazard(-u) ** (-1 / self.shape)

    def _to_normal(self, x: Floats) -> Floats:
        return ndtri_exp(-(np.maximum(x, 0.0) ** -self.shape))

    def _pdf(self, x: Floats) -> Floats:
        return np.where(x > 0, self.shape * np.exp(-(self.shape + 1) * np.log(x) - x**-self.shape), 0.0)

    @property
    def tail_index(self) -> float:
        return self.shape

    @cached_property
    def _moments(self) -> tuple[float, float]:
        mean = math.gamma(1 - 1 / self.shape) if self.shape > 1 else math.inf
        return mean, mean * power_cov(-1 / self.shape) if self.shape > 2 else math.inf


@dataclass(frozen=True)
class Gamma(Positive):
    """The gamma law."""

    def _from_normal(self, u: Floats) -> Floats:
        tail, x = ndtr(-np.minimum(np.abs(u), REACH)), np.empty_like(u)
        x[u < 0] = special.gammaincinv(self.shape, tail[u < 0])
        x[~(u < 0)] = special.gammainccinv(self.shape, tail[~(u < 0)])
        return x

    def _to_normal(self, x: Floats) -> Floats:
        x = np.maximum(x, 0.0)
        return _from_tails(special.gammainc(self.shape, x), special.gammaincc(self.shape, x))

    def _pdf(self, x: Floats) -> Floats:
        return np.where(x >= 0, np.exp(special.xlogy(self.shape - 1, x) - x - math.lgamma(self.shape)), 0.0)

    @cached_property
    def _moments(self) -> tuple[float, float]:
        return self.shape, math.sqrt(self.shape)


@dataclass(frozen=True)
class Beta(Positive):
    """The beta law between 0 and 1; with both shapes 1, the uniform law."""

    shape2: float

    def _from_normal(self, u: Floats) -> Floats:
        a, b = self.shape, self.shape2
        if a == b == 1:
            return ndtr(np.maximum(u, -REACH))
        tail, x = ndtr(-np.minimum(np.abs(u), REACH)), np.empty_like(u)
        x[u < 0] = special.betaincinv(a, b, tail[u < 0])
        x[~(u < 0)] = special.betainccinv(a, b, tail[~(u < 0)])
        # Where the inverse gives up, far out, the first term of the series holds.
        near = np.exp((np.log(tail * np.where(u < 0, a, b)) + special.betaln(a, b)) / np.where(u < 0, a, b))
        return np.where(np.isnan(x) | (near * (a + b) < 1e-14), np.where(u < 0, near, 1 - near), x)

    def _to_normal(self, x: Floats) -> Floats:
        x = np.clip(x, 0.0, 1.0)
        return _from_tails(special.betainc(self.shape, self.shape2, x), special.betaincc(self.shape, self.shape2, x))

    def _pdf(self, x: Floats) -> Floats:
        a, b = self.shape, self.shape2
        inside = np.exp(special.xlogy(a - 1, x) + special.xlog1py(b - 1, -x) - special.betaln(a, b))
        return np.where((x >= 0) & (x <= 1), inside, 0.0)

    @property
    def bounds(self) -> tuple[float, float]:
        return 0.0, 1.0

    @cached_property
    def _moments(self) -> tuple[float, float]:
        total = self.shape + self.shape2
        return self.shape / total, math.sqrt(self.shape * self.shape2 / (total + 1)) / total
