"""The density that importance sampling draws from: a mixture of shifted unit normals."""

import math
from collections.abc import Sequence

import numpy as np

from solver.arrays import Floats
from solver.jit import kernel
from solver.probability.streams import Stream
from solver.probability.vector_math import exp
from solver.reliability.form import DesignPoint

DEFENSIVE_SHARE = 0.1
_BLOCK = 256


class Mixture:
    """Unit normals centred on `shifts[k, dimension]`, drawn in proportion to `weights[k]`.

    A zero shift is the defensive share: it keeps every sample's weight below 1 / its own.
    """

    def __init__(self, shifts: Floats, weights: Floats) -> None:
        weights, shifts = np.asarray(weights, dtype=float), np.asarray(shifts, dtype=float)
        if not weights.all():
            weights, shifts = weights[weights > 0], shifts[weights > 0]
        self.shifts, self.weights = np.ascontiguousarray(shifts), weights / weights.sum()
        self._offsets = np.log(self.weights) - 0.5 * (shifts * shifts).sum(axis=1)
        self._edges = self.weights.cumsum()

    @staticmethod
    def around(points: Sequence[DesignPoint]) -> "Mixture":
        """Return a mixture on the design points, weighted by about the root of their pf, with a defensive share."""
        betas = [max(point.beta, 0.0) for point in points]
        least = min(betas)
        weights = [math.exp((least * least - beta * beta) / 4) for beta in betas]
        scale = (1 - DEFENSIVE_SHARE) / sum(weights)
        shifts = np.zeros((1 + len(points), len(points[0].u)))
        for row, point in enumerate(points, 1):
            if point.beta > 0:
                shifts[row] = point.u
        return Mixture(shifts, np.array([DEFENSIVE_SHARE, *(scale * weight for weight in weights)]))

    @staticmethod
    def defended(shifts: Floats, weights: Floats) -> "Mixture":
        """Return a mixture of these shifts, in proportion to their weights, with a defensive share before them."""
        scale = (1 - DEFENSIVE_SHARE) / (weights.sum() or 1.0)
        return Mixture(np.vstack([np.zeros(shifts.shape[1]), shifts]), np.append(DEFENSIVE_SHARE, scale * weights))

    @property
    def cost(self) -> float:
        """Roughly the seconds that shifting and weighing one sample takes."""
        return 1e-9 * (10 + self.shifts.shape[1] + 3 * len(self.shifts) + 0.15 * np.count_nonzero(self.shifts))

    def shift(self, u: Floats, stream: Stream) -> Floats:
        """Turn standard normal columns into draws from the mixture, in place, and return their weights."""
        _shift(u, stream.uniform(u.shape[1]), self._edges, self.shifts)
        return self.weigh(u)

    def weigh(self, u: Floats) -> Floats:
        """Return the standard normal density over the mixture's, for each column."""
        return _weigh(u, self.shifts, self._offsets)

    def memberships(self, u: Floats) -> Floats:
        """Return the probability [k, n] that each column was drawn from each component."""
        logs = np.einsum("kd,dn->kn", self.shifts, u) + self._offsets[:, None]
        shares = np.exp(logs - logs.max(axis=0))
        return shares / shares.sum(axis=0)

    def evened(self, share: float) -> "Mixture":
        """Return the mixture with a share of its weight spread evenly over its separate regions.

        A minor way to fail that is seldom drawn would otherwise come with rare, very large weights.
        """
        lengths = (self.shifts * self.shifts).sum(axis=1)
        crowd = np.exp(np.einsum("kd,jd->kj", self.shifts, self.shifts) - (lengths + lengths[:, None]) / 2).sum(axis=1)
        return Mixture(self.shifts, (1 - share) * self.weights + share / crowd / np.sum(1 / crowd))

    def refitted(self, u: Floats, masses: Floats) -> "Mixture":
        """Return the mixture moved towards the columns of u with these masses: one cautious step of EM.

        A shift moves only as far as the samples prove, since noise in many dimensions would ruin the weights. Every
        component keeps part of its weight, and zero shifts stay as they are.
        """
        moving = self.shifts.any(axis=1)
        if not moving.any():
            return self
        u, masses = np.ascontiguousarray(u[:, masses > 0]), masses[masses > 0] / masses.max()
        shifts, weights = self.shifts.copy(), self.weights.copy()
        parts = Mixture(shifts[moving], weights[moving]).memberships(u) * masses
        totals = np.maximum(parts.sum(axis=1), 1e-100)
        effective = totals**2 / np.maximum(np.sum(parts**2, axis=1), 1e-200)
        moves = np.einsum("kn,dn->kd", parts, u) / totals[:, None] - shifts[moving]
        shifts[moving] += proven(moves, effective) * ((effective > 5) & (totals > 1e-6 * totals.sum()))[:, None]
        weights[moving] = 0.3 * weights[moving] + 0.7 * weights[moving].sum() * totals / totals.sum()
        return Mixture(shifts, weights)


def proven(means: Floats, counts: Floats) -> Floats:
    """Return what stands out from the noise in rows that are each the mean of `counts` unit normal vectors.

    Large entries are kept, and the others shrunk together after James and Stein.
    """
    scores = means**2 * counts[:, None]
    small = scores < 4 + 2 * math.log(means.shape[1])
    noise = small.sum(axis=1)
    kept = 1 - (noise + np.sqrt(2 * noise)) / np.maximum(np.sum(scores * small, axis=1), 1e-100)
    return np.where(small, np.maximum(kept, 0.0)[:, None] * means, means)


@kernel
def _shift(u: Floats, picks: Floats, edges: Floats, shifts: Floats) -> None:
    chosen = np.zeros(len(picks), dtype=np.uint32)
    for k in range(len(edges) - 1):
        for j in range(len(picks)):
            chosen[j] += picks[j] > edges[k]
    for i in range(len(u)):
        row = u[i]
        for j in range(len(picks)):
            row[j] += shifts[chosen[j], i]


@kernel
def _weigh(u: Floats, shifts: Floats, offsets: Floats) -> Floats:
    weights = np.empty(u.shape[1])
    term, largest, total = np.empty(_BLOCK), np.empty(_BLOCK), np.empty(_BLOCK)
    for first in range(0, len(weights), _BLOCK):
        out = weights[first : first + _BLOCK]
        n = len(out)
        for j in range(n):
            largest[j], total[j] = -math.inf, 0.0
        for k in range(len(shifts)):
            for j in range(n):
                term[j] = offsets[k]
            for i in range(len(u)):
                shift, row = shifts[k, i], u[i, first : first + n]
                if shift != 0:
                    for j in range(n):
                        term[j] += shift * row[j]
            for j in range(n):  # a running sum of exponentials, relative to the largest so far
                ratio = exp(-abs(term[j] - largest[j]))
                total[j] = total[j] * ratio + 1 if term[j] > largest[j] else total[j] + ratio
                largest[j] = max(largest[j], term[j])
        for j in range(n):
            out[j] = exp(-largest[j]) / total[j]
    return weights
