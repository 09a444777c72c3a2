"""The law of the product of two independent quantities, by quadrature."""

import math
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
from scipy.special import ndtr, ndtri

from solver.arrays import Floats
from solver.probability.laws import REACH, Derived, Fixed, Law, normal_density

_SPAN = 14.0
"""The product is tabulated up to about this |u|; beyond, its logarithm goes on in a straight line."""


@lru_cache(maxsize=256)
def product(a: Law, b: Law) -> Law:
    """Return the law of a × b for independent a and b, with negative draws of either counted as 0."""
    if a.fixed:
        a, b = b, a
    if min(a.from_normal(_SPAN - 1), b.from_normal(_SPAN - 1)) <= 0:
        return Fixed(0.0, description="fixed")
    if a.fixed:
        return Fixed(a.mean * b.mean, description="fixed")
    if b.fixed:
        return _Multiple(a, b.mean, description=a.description)
    return _Product(a, b, description=f"{a.description} × {b.description}")


@dataclass(frozen=True)
class _Multiple(Derived):
    factor: float

    def _from_normal(self, u: Floats) -> Floats:
        return self.factor * np.maximum(self.base._from_normal(u), 0.0)

    def _to_normal(self, x: Floats) -> Floats:
        return np.where(x < 0, -np.inf, self.base._to_normal(x / self.factor))

    def _pdf(self, x: Floats) -> Floats:
        return np.where(x < 0, 0.0, self.base._pdf(x / self.factor) / self.factor)

    @property
    def bounds(self) -> tuple[float, float]:
        return self.factor * max(0.0, self.base.bounds[0]), self.factor * self.base.bounds[1]

    @cached_property
    def atom(self) -> float:
        return float(self.base.to_normal(0.0))


def _positive_part(law: Law, v: Floats) -> Floats:
    """Return the values at v of the law given that it is above 0."""
    zero = float(law.to_normal(0.0))
    below, above = ndtr(zero) + ndtr(v) * ndtr(-zero), ndtr(-v) * ndtr(-zero)
    return np.maximum(law.from_normal(np.where(below < above, ndtri(below), -ndtri(above))), 1e-150)


def _hermite(at: Floats, x: Floats, y: Floats, slopes: Floats) -> tuple[Floats, Floats]:
    """Return the cubic through (x, y) with the given slopes, and its slope; straight beyond the ends."""
    inside = np.clip(at, x[0], x[-1])
    i = np.clip(np.searchsorted(x, inside) - 1, 0, len(x) - 2)
    width = x[i + 1] - x[i]
    t, chord = (inside - x[i]) / width, (y[i + 1] - y[i]) / width
    second, third = 3 * chord - 2 * slopes[i] - slopes[i + 1], slopes[i] + slopes[i + 1] - 2 * chord
    slope = slopes[i] + t * (2 * second + 3 * t * third)
    return y[i] + width * t * (slopes[i] + t * (second + t * third)) + slope * (at - inside), slope


@dataclass(frozen=True)
class _Product(Derived):
    other: Law

    @cached_property
    def atom(self) -> float:
        a, b = float(self.base.to_normal(0.0)), float(self.other.to_normal(0.0))
        zero = ndtr(a) + ndtr(-a) * ndtr(b)
        return float(ndtri(zero) if zero < 0.5 else -ndtri(ndtr(-a) * ndtr(-b)))

    @cached_property
    def _table(self) -> tuple[Floats, Floats, Floats]:
        """Return ln x, the normal value v of x given that x is above 0, and dv / d ln x."""
        probe = np.array([0.0, 4.0])
        narrow, wide = sorted((self.base, self.other), key=lambda law: np.ptp(np.log(_positive_part(law, probe))))
        along = np.linspace(-7.0, _SPAN, 211)
        x = np.unique(_positive_part(narrow, along / 2) * _positive_part(wide, along))
        beyond = np.log(_positive_part(narrow, along[-1:]) * _positive_part(wide, along[-1:]) / x[-1])
        log_x = np.concatenate([np.log(x), np.log(x[-1]) + beyond * np.linspace(0, 1, 41)[1:]])
        # The sum runs over the narrower factor, so that the integrand is smooth. A bound puts a corner into it.
        nodes, step = np.linspace(-9.0, _SPAN + 3, 261 if math.isinf(wide.bounds[1]) else 2601, retstep=True)
        weights = normal_density(nodes) * step
        zero = float(wide.to_normal(0.0))
        u = wide.to_normal(np.exp(log_x)[:, None] / _positive_part(narrow, nodes))
        above = np.sum(ndtr(-u) * weights, axis=1) / ndtr(-zero)
        below = np.sum((ndtr(u) - ndtr(zero) if zero < 0 else ndtr(-zero) - ndtr(-u)) * weights, axis=1) / ndtr(-zero)
        v = np.where(below < above, ndtri(below), -ndtri(above))
        log_x, v = log_x[np.isfinite(v)], v[np.isfinite(v)]
        rising = np.concatenate([[True], (np.diff(np.maximum.accumulate(v)) > 1e-3) & (np.diff(log_x) > 1e-12)])
        log_x, v = log_x[rising], v[rising]
        chords = np.diff(v) / np.diff(log_x)
        limit = 3 * np.minimum(np.append(chords, chords[-1]), np.insert(chords, 0, chords[0]))
        return log_x, v, np.clip(np.gradient(v, log_x), limit / 9, limit)

    def _from_normal(self, u: Floats) -> Floats:
        log_x, v, slopes = self._table
        u, kept = np.clip(u, -REACH, REACH), ndtr(-self.atom)
        below, above = (ndtr(u) - ndtr(self.atom)) / kept, ndtr(-u) / kept
        given = np.clip(np.where(above > 0.5, ndtri(np.clip(below, 0, 1)), -ndtri(above)), -REACH, REACH)
        x = np.exp(_hermite(given, v, log_x, 1 / slopes)[0])
        return np.where(u <= self.atom, 0.0, np.clip(x, *self.bounds))

    def _to_normal(self, x: Floats) -> Floats:
        given = _hermite(np.log(np.maximum(x, 0.0)), *self._table)[0]
        below, above = ndtr(self.atom) + ndtr(given) * ndtr(-self.atom), ndtr(-given) * ndtr(-self.atom)
        u = np.where(below < above, ndtri(below), -ndtri(above))
        return np.where(x < 0, -np.inf, np.where(x >= self.bounds[1], np.inf, u))

    def _pdf(self, x: Floats) -> Floats:
        given, slope = _hermite(np.log(np.maximum(x, 0.0)), *self._table)
        return np.where((x > 0) & (x < self.bounds[1]), ndtr(-self.atom) * normal_density(given) * slope / x, 0.0)

    @property
    def bounds(self) -> tuple[float, float]:
        (a, b), (c, d) = self.base.bounds, self.other.bounds
        return max(a, 0.0) * max(c, 0.0), b * d

    @property
    def tail_index(self) -> float:
        return min(self.base.tail_index, self.other.tail_index)
