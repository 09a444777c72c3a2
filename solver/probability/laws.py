"""Probability laws, each as a rising map from a standard normal value u to the quantity x.

Working in u keeps both tails accurate: no probability is ever rounded to 1. Laws are frozen and compare by value.
"""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import log_ndtr, ndtr, ndtri, ndtri_exp

from solver.arrays import Floats

REACH = 37.0
"""Beyond this |u| a tail probability underflows. Laws that need one stay constant from there on."""
LARGEST = 1e290


def normal_density(u: Floats) -> Floats:
    """Return φ(u)."""
    return np.exp(-0.5 * u * u) / math.sqrt(2 * math.pi)


@dataclass(frozen=True)
class Law(ABC):
    """The distribution of one quantity. `description` names it in words."""

    description: str = field(default="", compare=False, kw_only=True)

    @abstractmethod
    def _from_normal(self, u: Floats) -> Floats: ...

    @abstractmethod
    def _to_normal(self, x: Floats) -> Floats: ...

    @abstractmethod
    def _pdf(self, x: Floats) -> Floats: ...

    def from_normal(self, u: ArrayLike) -> Floats:
        """Return the value x that is as often exceeded as the standard normal value u."""
        with np.errstate(all="ignore"):
            return np.clip(self._from_normal(np.asarray(u, dtype=float)), -LARGEST, LARGEST)

    def to_normal(self, x: ArrayLike) -> Floats:
        """Return u with Φ(u) = P(X ≤ x); infinite outside the law's range."""
        with np.errstate(all="ignore"):
            return self._to_normal(np.asarray(x, dtype=float))

    def pdf(self, x: ArrayLike) -> Floats:
        """Return the density, without any atom."""
        with np.errstate(all="ignore"):
            return np.nan_to_num(self._pdf(np.asarray(x, dtype=float)), nan=0.0, posinf=np.inf)

    def fractile(self, p: ArrayLike) -> Floats:
        """Return the value that the quantity stays below with probability p."""
        return self.from_normal(ndtri(p))

    @property
    def fixed(self) -> bool:
        """Whether the quantity is a plain number."""
        return False

    @property
    def bounds(self) -> tuple[float, float]:
        """Values that the quantity never passes."""
        return -math.inf, math.inf

    @property
    def atom(self) -> float:
        """The u at and below which the quantity is exactly 0; -inf if it has no such atom."""
        return -math.inf

    @property
    def tail_index(self) -> float:
        """The order from which moments are infinite."""
        return math.inf

    @property
    def mean(self) -> float:
        """The mean; infinite for a very heavy tail."""
        return self._moments[0]

    @property
    def std(self) -> float:
        """The standard deviation; infinite for a heavy tail."""
        return self._moments[1]

    @cached_property
    def _moments(self) -> tuple[float, float]:
        start = max(self.atom, -12.0)
        t, step = np.linspace(0, 1, 1201, retstep=True)  # u grows as t³, which smooths the corner at an atom
        u = start + (REACH - start) * t**3
        weights = normal_density(u) * 3 * (REACH - start) * t**2 * step
        x = self.from_normal(u)
        mean = float(weights @ x)
        with np.errstate(over="ignore"):
            variance = float(np.sum((np.sqrt(weights) * (x - mean)) ** 2) + ndtr(self.atom) * mean * mean)
        return mean if self.tail_index > 1 else math.inf, math.sqrt(variance) if self.tail_index > 2 else math.inf

    def maximum_of(self, n: float) -> "Law":
        """Return the law of the largest of n independent draws; n is any number above 0."""
        if n == 1 or self.fixed:
            return self
        return Maximum(self, n, description=f"{self.description}, largest of {n:g}")

    def poisson_maximum(self, rate: float) -> "Law":
        """Return the law of the largest of a Poisson number of draws, `rate` on average; never below 0."""
        return PoissonMaximum(self, rate, description=f"{self.description}, largest of {rate:g} events on average")


@dataclass(frozen=True)
class Fixed(Law):
    """A plain number."""

    value: float

    def _from_normal(self, u: Floats) -> Floats:
        return np.full_like(u, self.value)

    def _to_normal(self, x: Floats) -> Floats:
        return np.where(x < self.value, -np.inf, np.inf)

    def _pdf(self, x: Floats) -> Floats:
        return np.zeros_like(x)

    @property
    def fixed(self) -> bool:
        return True

    @property
    def bounds(self) -> tuple[float, float]:
        return self.value, self.value

    @cached_property
    def _moments(self) -> tuple[float, float]:
        return self.value, 0.0


@dataclass(frozen=True)
class Derived(Law):
    """A law made from another."""

    base: Law

    @property
    def tail_index(self) -> float:
        return self.base.tail_index if math.isinf(self.bounds[1]) else math.inf

    @property
    def bounds(self) -> tuple[float, float]:
        return self.base.bounds


@dataclass(frozen=True)
class Scaled(Derived):
    """`offset` plus `scale` times a law without an atom."""

    offset: float
    scale: float

    def _from_normal(self, u: Floats) -> Floats:
        return self.offset + self.scale * self.base._from_normal(u)

    def _to_normal(self, x: Floats) -> Floats:
        return self.base._to_normal((x - self.offset) / self.scale)

    def _pdf(self, x: Floats) -> Floats:
        return self.base._pdf((x - self.offset) / self.scale) / self.scale

    @property
    def bounds(self) -> tuple[float, float]:
        lower, upper = self.base.bounds
        return self.offset + self.scale * lower, self.offset + self.scale * upper

    @cached_property
    def _moments(self) -> tuple[float, float]:
        return self.offset + self.scale * self.base.mean, self.scale * self.base.std


def _between(a: Floats | float, b: Floats | float) -> Floats:
    """Return Φ(b) - Φ(a) from the nearer tail."""
    return np.where(np.asarray(a) > 0, ndtr(-a) - ndtr(-b), ndtr(b) - ndtr(a))


@dataclass(frozen=True)
class Truncated(Derived):
    """A law cut to the range from `lower` to `upper`."""

    lower: float
    upper: float

    @cached_property
    def _ends(self) -> tuple[float, float]:
        return float(self.base.to_normal(self.lower)), float(self.base.to_normal(self.upper))

    @cached_property
    def mass(self) -> float:
        """The share of the uncut law that is kept."""
        return float(_between(*self._ends))

    def _from_normal(self, u: Floats) -> Floats:
        a, b = self._ends
        below, above = ndtr(a) + ndtr(u) * self.mass, ndtr(-b) + ndtr(-u) * self.mass
        v = np.clip(np.where(below < above, ndtri(below), -ndtri(above)), -REACH, REACH)
        return np.clip(self.base._from_normal(v), self.lower, self.upper)

    def _to_normal(self, x: Floats) -> Floats:
        a, b = self._ends
        v = np.clip(self.base._to_normal(x), a, b)
        below, above = _between(a, v) / self.mass, _between(-b, -v) / self.mass
        return np.where(below < above, ndtri(below), -ndtri(above))

    def _pdf(self, x: Floats) -> Floats:
        return np.where((x >= self.lower) & (x <= self.upper), self.base._pdf(x) / self.mass, 0.0)

    @property
    def bounds(self) -> tuple[float, float]:
        return max(self.lower, self.base.bounds[0]), min(self.upper, self.base.bounds[1])


@dataclass(frozen=True)
class Maximum(Derived):
    """The largest of `count` independent draws: F(x) to the power `count`."""

    count: float

    def _from_normal(self, u: Floats) -> Floats:
        return self.base._from_normal(ndtri_exp(np.minimum(log_ndtr(np.clip(u, -REACH, REACH)) / self.count, -1e-305)))

    def _to_normal(self, x: Floats) -> Floats:
        return ndtri_exp(self.count * log_ndtr(self.base._to_normal(x)))

    def _pdf(self, x: Floats) -> Floats:
        return self.count * np.exp((self.count - 1) * log_ndtr(self.base._to_normal(x))) * self.base._pdf(x)

    @property
    def atom(self) -> float:
        return float(ndtri_exp(self.count * log_ndtr(self.base.atom)))


@dataclass(frozen=True)
class PoissonMaximum(Derived):
    """The largest of 0 and a Poisson number of draws: exp(-rate (1 - F(x))) from x = 0 on."""

    rate: float

    def _from_normal(self, u: Floats) -> Floats:
        exceeded = np.clip(-log_ndtr(np.clip(u, -REACH, REACH)) / self.rate, 1e-305, 1 - 1e-16)
        return np.where(u <= self.atom, 0.0, np.maximum(self.base._from_normal(-ndtri(exceeded)), 0.0))

    def _to_normal(self, x: Floats) -> Floats:
        return np.where(x < 0, -np.inf, ndtri_exp(-self.rate * ndtr(-self.base._to_normal(x))))

    def _pdf(self, x: Floats) -> Floats:
        return np.where(x < 0, 0.0, self.rate * np.exp(-self.rate * ndtr(-self.base._to_normal(x))) * self.base._pdf(x))

    @property
    def bounds(self) -> tuple[float, float]:
        return 0.0, max(0.0, self.base.bounds[1])

    @cached_property
    def atom(self) -> float:
        return float(self.to_normal(0.0))
