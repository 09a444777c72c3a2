"""The many variables of one roof, each a law applied to a short sum of independent standard normal values."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from solver.arrays import Floats, Ints
from solver.jit import kernel
from solver.probability.laws import Law
from solver.probability.marginals import lower, through_law
from solver.probability.vector_math import exp, normal_tail

_TILE = 32  # rows that are mapped and transposed while they are in the cache


class Table(NamedTuple):
    """Row r sums `factors` times the `sources` from `starts[r]` on. Rows from `runs[k]` on share the k-th law."""

    starts: Ints
    sources: Ints
    factors: Floats
    runs: Ints
    kinds: Ints
    parameters: Floats
    tables: Floats


class Aim(NamedTuple):
    """A mixture for importance sampling. Move m adds `shifts[m]` along the direction of row `rows[m]`.

    With the probability `shares[k]`, both moves of `pairs[k]` are made, and the first sources move by `common` as well.
    `overlaps[k]` is exp(−ρ δ₁ δ₂) of the two rows' correlation and shifts. In the rest of the samples nothing moves.
    """

    rows: Ints
    shifts: Floats
    pairs: Ints
    shares: Floats
    overlaps: Floats
    common: Floats


NO_AIM = Aim(np.empty(0, np.int64), np.empty(0), np.empty((0, 2), np.int64), np.empty(0), np.empty(0), np.empty(0))


class Draws:
    """Variables as they are entered."""

    def __init__(self) -> None:
        self.dimension = 0
        self._starts, self._sources, self._factors = [0], list[int](), list[float]()
        self._runs: list[int] = []
        self._laws: list[Law] = []

    @property
    def rows(self) -> int:
        """The number of variables so far."""
        return len(self._starts) - 1

    def new_sources(self, count: int) -> range:
        """Return the numbers of further independent standard normal values."""
        self.dimension += count
        return range(self.dimension - count, self.dimension)

    def add(self, law: Law, sources: Sequence[int] | None = None, factors: Sequence[float] = (1.0,)) -> int:
        """Enter a variable and return its row. Without `sources`, it is independent of all others."""
        if not self._laws or law is not self._laws[-1]:
            self._runs.append(self.rows)
            self._laws.append(law)
        if not law.fixed:
            self._sources += self.new_sources(1) if sources is None else sources
            self._factors += factors
        self._starts.append(len(self._sources))
        return self.rows - 1

    def table(self) -> Table:
        """Return what `draw` reads."""
        starts, sources = np.array(self._starts), np.array(self._sources, dtype=np.int64)
        return Table(starts, sources, np.array(self._factors), np.array([*self._runs, self.rows]), *lower(self._laws))


@kernel
def _move(table: Table, aim: Aim, u: Floats) -> None:
    """Move each column of u to one part of the mixture, which its last row chooses."""
    total = np.empty(len(aim.shares))
    for k in range(len(total)):
        total[k] = aim.shares[k] + (total[k - 1] if k else 0.0)
    for j in range(u.shape[1]):
        chance, low, high = normal_tail(u[-1, j]), 0, len(total)
        while low < high:
            middle = (low + high) // 2
            low, high = (middle + 1, high) if total[middle] <= chance else (low, middle)
        if low < len(total):
            for move in aim.pairs[low]:
                for k in range(table.starts[aim.rows[move]], table.starts[aim.rows[move] + 1]):
                    u[table.sources[k], j] += aim.shifts[move] * table.factors[k]
            for i in range(len(aim.common)):
                u[i, j] += aim.common[i]


@kernel
def draw(table: Table, aim: Aim, u: Floats) -> tuple[Floats, Floats]:
    """Return the variables [sample, row] and the weights. Changes u, which has the sources and one row more."""
    rows, n = len(table.starts) - 1, u.shape[1]
    _move(table, aim, u)
    flat = np.zeros(rows * n)
    for row in range(rows):
        z = flat[row * n : (row + 1) * n]
        for k in range(table.starts[row], table.starts[row + 1]):
            factor, source = table.factors[k], u[table.sources[k]]
            for j in range(n):
                z[j] += factor * source[j]

    weights, rest, ratios = np.zeros(n), 1.0, np.empty((len(aim.rows), n))
    for move in range(len(aim.rows)):
        shift, z, ratio = aim.shifts[move], flat[aim.rows[move] * n : (aim.rows[move] + 1) * n], ratios[move]
        for j in range(n):
            ratio[j] = exp(shift * (z[j] - shift / 2))
    for k in range(len(aim.shares)):
        share, one, other = aim.shares[k] * aim.overlaps[k], aim.pairs[k, 0], aim.pairs[k, 1]
        rest -= aim.shares[k]
        for j in range(n):
            weights[j] += share * ratios[one, j] * ratios[other, j]
    for j in range(n):
        exponent = 0.0
        for i in range(len(aim.common)):
            exponent += aim.common[i] * (u[i, j] - aim.common[i] / 2)
        weights[j] = 1 / (rest + weights[j] * math.exp(exponent))

    values, x = np.empty((n, rows)), np.empty(_TILE * n)
    for run in range(len(table.runs) - 1):
        for first in range(table.runs[run], table.runs[run + 1], _TILE):
            size = min(_TILE, table.runs[run + 1] - first)
            z = flat[first * n : (first + size) * n]
            through_law(z, x[: size * n], table.kinds[run], table.parameters[run], table.tables)
            for j in range(n):
                for k in range(size):
                    values[j, first + k] = x[k * n + j]
    return values, weights
