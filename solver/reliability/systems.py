"""Series and parallel systems of linear margins β + α·u: the multinormal integral, and Ditlevsen's bounds.

`betas[k]` and `alphas[k, dimension]` have one row for each component, and each α has length 1. The integrals use a
fixed lattice, so they repeat exactly; their relative error is about 0.1 %, and below 1 % for hundreds of components.
"""

import math
from functools import cache

import numpy as np
from scipy.special import log_ndtr, ndtr, ndtri, ndtri_exp, owens_t

from solver.arrays import Floats
from solver.jit import kernel
from solver.probability.vector_math import normal_tail

_POINTS = 4096
_NEGLIGIBLE = 1e-7


@cache
def _lattice(dimension: int) -> Floats:
    """Return evenly spread points of the unit cube as columns (Richtmyer), each followed by its mirror image."""
    sieve = np.ones(20 * dimension + 20, dtype=bool)
    for k in range(2, math.isqrt(len(sieve)) + 1):
        sieve[k * k :: k] = False
    steps = np.sqrt(np.flatnonzero(sieve)[2 : dimension + 2])
    points = np.outer(steps, np.arange(_POINTS // 2) + 0.5) % 1
    return np.stack([points, 1 - points], axis=2).reshape(dimension, _POINTS)


def _strongest_last(betas: Floats, alphas: Floats) -> tuple[Floats, Floats]:
    """Return the betas that matter in a series system, smallest first, and their correlations."""
    order = np.argsort(betas, kind="stable")
    logs = log_ndtr(-np.asarray(betas, dtype=float)[order])
    order = order[logs >= logs[0] + math.log(_NEGLIGIBLE)]
    kept = np.asarray(alphas, dtype=float)[order]
    return np.asarray(betas, dtype=float)[order], np.clip(kept @ kept.T, -1.0, 1.0)


def series(betas: Floats, alphas: Floats) -> float:
    """Return the probability that at least one component fails."""
    return float(min(1.0, _shares(*_strongest_last(betas, alphas)).sum()))


def _shares(betas: Floats, correlation: Floats) -> Floats:
    """Return for each component the probability that it fails while all before it hold."""
    if len(betas) == 1:
        return ndtr(-betas)
    values, vectors = np.linalg.eigh(correlation)
    kept = np.flatnonzero(values > 1e-12)[::-1]
    normal = (vectors[:, kept] * np.sqrt(values[kept])) @ _normal_lattice(-(-len(kept) // 16) * 16)[: len(kept)]
    return _first_failures(betas, correlation, normal)


@cache
def _normal_lattice(dimension: int) -> Floats:
    return ndtri(_lattice(dimension))


@kernel
def _first_failures(betas: Floats, correlation: Floats, normal: Floats) -> Floats:
    """Given all else, component i is the first to fail over a range of its own variable: integrate that exactly."""
    shares, low, high = np.empty(len(betas)), np.empty(_POINTS), np.empty(_POINTS)
    shares[0] = normal_tail(betas[0])
    for i in range(1, len(betas)):
        n = _POINTS if normal_tail(betas[i]) > 0.01 * shares[0] else _POINTS // 16
        own = normal[i]
        for s in range(n):
            low[s], high[s] = betas[i], 40.0
        for j in range(i):
            rho, other = correlation[i, j], normal[j]
            inverse = 1 / rho if abs(rho) > 1e-12 else 1e12
            if inverse > 0:
                for s in range(n):
                    high[s] = min(high[s], own[s] + (betas[j] - other[s]) * inverse)
            else:
                for s in range(n):
                    low[s] = max(low[s], own[s] + (betas[j] - other[s]) * inverse)
        for s in range(n):
            low[s] = max(0.0, normal_tail(low[s]) - normal_tail(high[s]))
        total = 0.0
        for s in range(n):
            total += low[s]
        shares[i] = total / n
    return shares


def ditlevsen_bounds(betas: Floats, alphas: Floats) -> tuple[float, float]:
    """Return the lower and upper bound of a series system's probability of failure (Ditlevsen 1979)."""
    betas, correlation = _strongest_last(betas, alphas)
    single = ndtr(-betas)
    i, j = np.tril_indices(len(betas), -1)
    both = np.zeros_like(correlation)
    both[i, j] = np.clip(_both_fail(betas[i], betas[j], correlation[i, j]), 0.0, single[i])
    lower = np.maximum(single - both.sum(axis=1), 0.0).sum()
    return float(min(1.0, lower)), float(min(1.0, (single - both.max(axis=1)).sum()))


def _both_fail(a: Floats, b: Floats, rho: Floats) -> Floats:
    """Return the bivariate normal probability beyond a and b, by Owen's T function."""
    a, b = np.where(a == 0, 1e-12, a), np.where(b == 0, 1e-12, b)
    rho = np.clip(rho, -1 + 1e-15, 1 - 1e-15)
    root = np.sqrt((1 - rho) * (1 + rho))
    wedges = owens_t(a, (b - rho * a) / (a * root)) + owens_t(b, (a - rho * b) / (b * root))
    return (ndtr(-a) + ndtr(-b) - (a * b < 0)) / 2 - wedges


def parallel(betas: Floats, alphas: Floats) -> float:
    """Return the probability that all components fail: Genz's separation of variables, with Botev's tilting."""
    betas = np.asarray(betas, dtype=float)
    factor, pivots = _pivoted_factor(betas, np.asarray(alphas, dtype=float))
    rank = len(pivots)
    last = rank - 1 - np.argmax(np.abs(factor[:, ::-1]) > 1e-7, axis=1)  # the variable that each component bounds
    tilts = _tilts(betas[pivots], factor[pivots])
    z, logs, cube = np.zeros((rank, _POINTS)), np.zeros(_POINTS), _lattice(-(-rank // 16) * 16)
    with np.errstate(divide="ignore", invalid="ignore"):
        for k, tilt in enumerate(tilts):
            rows = factor[last == k]
            limits = (betas[last == k, None] - rows[:, :k] @ z[:k]) / rows[:, k : k + 1] - tilt
            low = limits[rows[:, k] > 0].max(axis=0)
            high = np.maximum(low, limits[rows[:, k] < 0].min(axis=0, initial=np.inf))
            beyond = log_ndtr(-low)
            inside = -np.expm1(log_ndtr(-high) - beyond)
            z[k] = tilt - np.clip(ndtri_exp(beyond + np.log1p(-cube[k] * inside)), -1e3, 1e3)
            logs += beyond + np.log(inside) + tilt * (tilt / 2 - z[k])
    return float(min(1.0, np.exp(logs).mean()))


def _hazard(x: Floats) -> Floats:
    """Return the mean of a standard normal variable given that it exceeds x."""
    return np.exp(-0.5 * x * x - log_ndtr(-x)) / math.sqrt(2 * math.pi)


def _pivoted_factor(betas: Floats, alphas: Floats) -> tuple[Floats, list[int]]:
    """Return the Cholesky factor of the correlations, taking next the component that is least likely to fail."""
    rest, expected, columns, pivots = alphas.copy(), np.zeros(len(betas)), [], []
    while (free := (spread := np.linalg.norm(rest, axis=1)) > 1e-6).any():
        limits = np.where(free, (betas - expected) / np.maximum(spread, 1e-6), -np.inf)
        pivot = int(np.argmax(limits))
        axis = rest[pivot] / spread[pivot]
        column = np.where(free, rest @ axis, 0.0)
        rest -= np.outer(column, axis)
        expected += column * _hazard(np.minimum(limits[pivot], 40.0))
        columns.append(column)
        pivots.append(pivot)
    return np.array(columns).T, pivots


def _tilts(betas: Floats, factor: Floats) -> Floats:
    """Solve Botev's (2017) saddle point by Newton's method. Any tilt gives the right mean; this one, little scatter."""
    diagonal, eye = np.diag(factor), np.eye(len(betas))
    limits, below = betas / diagonal, np.tril(factor / diagonal[:, None], -1)
    coupling = below + below.T + below @ below.T
    hazards = np.zeros(len(betas))
    with np.errstate(all="ignore"):
        for _ in range(100):
            at = limits - coupling @ hazards
            value = _hazard(at)
            if not np.isfinite(value).all():
                break
            if np.abs(value - hazards).max() < 1e-6:
                return below.T @ hazards
            slopes = np.clip(value * (value - at), 0.0, 1 - 1e-9)
            hazards = hazards + np.linalg.solve(eye + slopes[:, None] * coupling, value - hazards)
    return np.zeros(len(betas))
