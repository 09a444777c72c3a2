"""Random variables given measurements.

Where measurements bear on one or two variables, the posterior is tabulated and built into the map from standard normal
space (a Rosenblatt transform): however sharp or many they are, every method then works as before, and loses no samples.
A measurement that would tie more variables together is a weight on the samples instead.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from scipy.special import chdtrc, log_ndtr, ndtri

from solver.arrays import Floats
from solver.jit import inline, kernel
from solver.probability.laws import Law
from solver.probability.space import RandomVector

_REACH, _PER_UNIT = 8, 16
_LEVELS = np.arange(-_REACH * _PER_UNIT, _REACH * _PER_UNIT + 1) / _PER_UNIT
_WIDEST = 14.0
_DROP = 42.0  # of the log density at the edges of a grid: beyond 9 standard deviations
_COARSE, _FINE = 65, 513
_ZOOMS = 6


@dataclass(frozen=True)
class Measurement:
    """`value` was read for `predict(values of the variables in rows)`, with a normal error; or only as its upper bound.

    `predict` must compare by value, so that tables can be used again. It should be monotone in the last variable.
    """

    name: str
    rows: tuple[int, ...]
    predict: Callable[..., Floats]
    value: float
    std: float
    upper_bound: bool = False

    def log_likelihood(self, *values: Floats) -> Floats:
        """Return the log likelihood, scaled to be at most 0."""
        error = (self.value - self.predict(*values)) / self.std
        return log_ndtr(error) if self.upper_bound else -0.5 * error * error


@dataclass(frozen=True, eq=False)
class _Table:
    """The posterior of two standard normal values: the first by its level, the second by both levels."""

    first: Floats
    second: Floats
    plausibility: float


class Updated(RandomVector):
    """A prior random vector given measurements; samples must be multiplied by `weight`.

    `plausibility` has, for each group of measurements, the probability of a worse fit to the prior than theirs.
    """

    def __init__(self, prior: RandomVector, measurements: Sequence[Measurement]) -> None:
        self.__dict__.update(prior.__dict__)
        self.prior, self.measurements = prior, tuple(measurements)
        self.weighing: list[Measurement] = []
        self.plausibility: dict[tuple[str, ...], float] = {}
        self._maps: list[tuple[np.ndarray, Floats, _Table]] = []
        for rows, group in self._groups(measurements):
            used = tuple(dict.fromkeys(row for own in group for row in own.rows))
            directions = np.array([prior.direction(row) for row in rows])
            within = np.flatnonzero(directions.any(axis=0))
            basis, factor = np.linalg.qr(directions[:, within].T)
            basis, factor = basis * np.sign(np.diag(factor) + 1e-300), (factor.T * np.sign(np.diag(factor) + 1e-300))
            mixes = {
                row: tuple(np.append(mix, 0.0)[:2].round(12).tolist()) for row, mix in zip(rows, factor, strict=True)
            }
            table = _posterior(tuple((row, self.laws[row], mixes.get(row, (0.0, 0.0))) for row in used), tuple(group))
            self._maps.append((within, basis, table))
            self.plausibility[tuple(own.name for own in group)] = table.plausibility

    def to_prior(self, v: Floats) -> Floats:
        """Return the prior's standard normal values for those of the posterior."""
        u = v.copy() if self._maps else v
        for within, basis, table in self._maps:
            before = np.einsum("dk,dn->kn", basis, v[within])
            after = _transport(before[0], before[-1], table.first, table.second)[: len(before)]
            u[within] += np.einsum("dk,kn->dn", basis, after - before)
        return u

    def to_physical(self, u: Floats) -> Floats:
        """Return x[variable, sample] for the posterior's standard normal u."""
        return self.prior.to_physical(self.to_prior(u))

    def weight(self, u: Floats) -> Floats:
        """Return the likelihood of the measurements that are not built into the map, up to a constant."""
        x = self.to_physical(u)
        return np.exp(sum((own.log_likelihood(*x[list(own.rows)]) for own in self.weighing), np.zeros(u.shape[1])))

    def _groups(self, measurements: Sequence[Measurement]) -> list[tuple[list[int], list[Measurement]]]:
        """Gather measurements on variables that depend on each other, up to two variables in a group."""
        groups: list[tuple[list[int], list[Measurement]]] = []
        for own in sorted(measurements, key=lambda own: len(own.rows)):
            rows = [row for row in own.rows if not self.laws[row].fixed]
            reach = np.any([self.prior.direction(row) for row in rows], axis=0)
            tied = [group for group in groups if any(self.prior.direction(row)[reach].any() for row in group[0])]
            joined = list(dict.fromkeys([*rows, *(row for group in tied for row in group[0])]))
            if len(joined) > 2:
                self.weighing.append(own)
            else:
                groups = [group for group in groups if all(group is not other for other in tied)]
                groups.append((joined, [*(other for group in tied for other in group[1]), own]))
        return groups


@lru_cache(maxsize=256)
def _posterior(variables: tuple[tuple[int, Law, tuple[float, ...]], ...], group: tuple[Measurement, ...]) -> _Table:
    """Tabulate the posterior. Each variable's normal value is its two factors times the two that are tabulated."""
    planar = any(mix[1] for _, _, mix in variables)

    def log_density(first: Floats, second: Floats) -> Floats:
        x = {row: law.from_normal(a * first + b * second if b else a * first) for row, law, (a, b) in variables}
        likelihood = sum(own.log_likelihood(*(x[row] for row in own.rows)) for own in group)
        return np.nan_to_num(likelihood, nan=-1e300, neginf=-1e300) - 0.5 * (first * first + second * second)

    def across(first: Floats, points: int) -> tuple[Floats, Floats]:
        return _gridded(lambda second: log_density(first.reshape(-1, 1), second), first.size, points)

    def marginal(first: Floats) -> Floats:
        if not planar:
            return log_density(first, np.zeros(1))
        grid, logs = across(first, 2 * _COARSE - 1)
        top = logs.max(axis=1)
        return (top + np.log(np.exp(logs - top[:, None]).sum(axis=1) * (grid[:, 1] - grid[:, 0])))[None]

    grid, logs = _gridded(marginal, 1, _FINE)
    first = _quantiles(grid, logs)[0]
    second = _LEVELS[None].repeat(len(first), axis=0)
    if planar:
        grid, logs = across(first, _FINE)
        second = _quantiles(grid, logs)
    return _Table(first, second, float(chdtrc(len(group), -2 * logs.max())))


def _gridded(log_density: Callable[[Floats], Floats], rows: int, points: int) -> tuple[Floats, Floats]:
    """Return for each row an even grid that closes in on where the density matters, and the log density on it."""
    low, high, each = np.full(rows, -_WIDEST), np.full(rows, _WIDEST), np.arange(rows)
    for _ in range(_ZOOMS):
        grid = np.linspace(low, high, _COARSE, axis=1)
        logs = log_density(grid)
        matters = logs >= logs.max(axis=1, keepdims=True) - _DROP
        first, last = matters.argmax(axis=1), _COARSE - 1 - matters[:, ::-1].argmax(axis=1)
        low, high = grid[each, np.maximum(first - 1, 0)], grid[each, np.minimum(last + 1, _COARSE - 1)]
        if np.all(last - first > _COARSE // 2):
            break
    grid = np.linspace(low, high, points, axis=1)
    return grid, log_density(grid)


def _quantiles(grid: Floats, logs: Floats) -> Floats:
    """Return each row's quantiles at the normal `_LEVELS`, summing each tail from its own end."""
    density = np.exp(np.maximum(logs - logs.max(axis=1, keepdims=True), -600.0))
    density /= density.sum(axis=1, keepdims=True)
    below, above = np.cumsum(density, axis=1)[:, :-1], np.cumsum(density[:, ::-1], axis=1)[:, -2::-1]
    levels = np.where(below < above, 1.0, -1.0) * ndtri(np.minimum(below, above))
    edges = (grid[:, 1:] + grid[:, :-1]) / 2
    return np.array([np.interp(_LEVELS, own, at) for own, at in zip(levels, edges, strict=True)])


@inline
def _spline(level: float) -> tuple[int, tuple[float, float, float]]:
    """Return the first of three knots and their weights in a quadratic B-spline, which goes on straight outside."""
    place = (level + _REACH) * _PER_UNIT
    middle = int(min(max(place + 0.5, 1.0), len(_LEVELS) - 2.0))
    t = min(max(place - middle, -0.5), 0.5)
    beyond = place - middle - t
    before, after = 0.5 * (t - 0.5) ** 2 + beyond * (t - 0.5), 0.5 * (t + 0.5) ** 2 + beyond * (t + 0.5)
    return middle - 1, (before, 1 - before - after, after)


@kernel
def _transport(v1: Floats, v2: Floats, first: Floats, second: Floats) -> Floats:
    out = np.zeros((2, len(v1)))
    for n in range(len(v1)):
        if not math.isfinite(v1[n] + v2[n]):
            out[:, n] = math.nan
            continue
        (row, down), (column, across) = _spline(v1[n]), _spline(v2[n])
        for i in range(3):
            out[0, n] += down[i] * first[row + i]
            for j in range(3):
                out[1, n] += down[i] * across[j] * second[row + i, column + j]
    return out
