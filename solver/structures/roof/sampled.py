"""Sampled roofs: from standard normal values to lives, by the fast route or year by year."""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from scipy.special import log_ndtr, ndtri

from projects.model.sampling import Sampled as Sampling
from solver.arrays import Bools, Floats
from solver.control import Control
from solver.probability.distributions import Law
from solver.reliability.sampling import Sampled, estimate
from solver.structures.roof.aiming import aim
from solver.structures.roof.components import Components
from solver.structures.roof.draws import NO_AIM, Draws, draw
from solver.structures.roof.life import CHANCES, FIRST_LIMIT, LIMIT, YEARLY, Lives, Years, live
from solver.structures.roof.lowered import LoweredRoof

_TABLE_POINTS = 4096


class Block(NamedTuple):
    """Lives, with their weights, whether the weakness is present, their gains, their years' loads if drawn, and
    whether they break under a proof load."""

    lives: Lives
    weights: Floats
    weakened: Bools
    gains: Floats
    yearly: Floats
    disproved: Bools


class SampledRoof:
    """Roofs over the years survived and `period` more.

    With `components`, samples are drawn around their design points and the years' loads are left to be integrated.
    Without, roofs and years are drawn as they come.
    """

    def __init__(self, lowered: LoweredRoof, period: float, components: Components | None, control: Control) -> None:
        self.lowered, self.plain, shared = lowered, components is None, lowered.shared
        self.survived, self.period = lowered.model.project.years_survived, period
        ends = np.append(_year_ends(self.survived), self.survived + _year_ends(period))
        self.years = Years(ends, self.survived, shared.lasting, *_load_table(shared.annual))
        self._table = lowered.draws.table()
        self._aim = aim(lowered, components, self._table, control) if components else NO_AIM
        self._events = len(lowered.beam_sets) + 1
        self._calendar = Draws()
        if self.plain:
            for length in np.diff(ends, prepend=0.0).round(12).tolist():
                self._calendar.add(shared.annual.maximum_of(length))
            self._calendar_table = self._calendar.table()
        weakness = lowered.model.roof.weakness
        self.weakness = weakness if weakness and weakness.probability and lowered.span_sets else None
        sections = lowered.purlin_rows.stop - lowered.purlin_rows.start
        self._cuts = np.cumsum(
            [
                lowered.draws.dimension + 1,
                self._calendar.dimension + 1 if self.plain else CHANCES * self._events,
                sections + 1 if self.weakness else 0,
            ]
        )
        self.dimension = int(self._cuts[-1])
        places = len(lowered.beams.stresses) + sum(own.rows.size for own in lowered.span_sets)
        self.cost = 3e-7 + 5e-9 * self.dimension + 1e-8 * places + 5e-8 * lowered.purlins.standing.size
        """Roughly the seconds for one sample."""
        self.cost *= 1 + len(shared.proofs) / 2
        self.cost += 5e-10 * len(self._aim.shares)

    def block(self, u: Floats, route: int) -> Block:
        """Return the lives for u[dimension, sample], which is changed."""
        lowered, n = self.lowered, u.shape[1]
        own, timing, faults = np.split(u, self._cuts[:-1])
        values, weights = draw(self._table, self._aim, own)
        weakened = np.zeros(n, dtype=bool)
        if weakness := self.weakness:
            present = weakness.probability
            drawn = present if self.plain or present == 1 else 0.5
            weakened = faults[0] < ndtri(drawn)
            weights *= np.where(weakened, present / drawn, (1 - present) / ((1 - drawn) or 1.0))
            hit = (faults[1:] < ndtri(weakness.rate)) & weakened
            values[:, lowered.purlin_rows] *= np.where(hit.T, weakness.strength_factor, 1.0)
        factors, disproved = lowered.shared.factors(values.T), np.zeros(n, dtype=bool)
        chances = draw(self._calendar_table, NO_AIM, timing)[0] if self.plain else np.ascontiguousarray(timing.T)
        for proof in lowered.shared.proofs:
            in_test = lowered.shared.proof_factors(values.T, proof)
            tested = self._live(FIRST_LIMIT, self.years._replace(lasting=1.0), values, in_test, chances)
            disproved |= tested.summary[:, LIMIT] <= in_test[-1]
        assert route == FIRST_LIMIT or self.plain == (route == YEARLY)
        lives = self._live(route, self.years, values, factors, chances)
        return Block(lives, weights, weakened, factors[-1], chances, disproved)

    def _live(self, route: int, years: Years, values: Floats, factors: Floats, chances: Floats) -> Lives:
        lowered, n, beams = self.lowered, len(values), len(self.lowered.beams.state)
        lives = Lives(
            np.zeros((n, 8)),
            np.zeros((n, beams), dtype=np.int64),
            np.zeros((n, beams), dtype=np.int64),
            np.zeros((n, *lowered.purlins.standing.shape), dtype=np.int64),
            np.zeros((n, self._events, 2)),
        )
        span, factors = lowered.model.roof.span, np.ascontiguousarray(factors.T)
        live(route, lowered.purlins, lowered.beams, span, years, values, factors, chances, lives)
        return lives

    def average(
        self, outputs: Callable[[Floats], Floats], watched: int, analysis: Sampling, control: Control
    ) -> Sampled:
        """Return the means of the outputs, once the first `watched` are precise. The first is that of failure."""
        sampled = estimate(
            outputs,
            self.dimension,
            None,
            analysis.stop_cov,
            analysis.samples,
            analysis.seed,
            control,
            cost=self.cost,
            watch=lambda means: np.arange(len(means)) < watched,
            shown=0,
        )
        return replace(sampled, weighted=not self.plain, counted=self.plain)


def _year_ends(years: float) -> Floats:
    return np.minimum(np.arange(1, math.ceil(years) + 1), years).astype(float)


def _load_table(annual: Law) -> tuple[Floats, Floats]:
    """Return loads from 0 up, and −ln(−ln F) of each."""
    u = np.linspace(np.clip(annual.to_normal(0.0), -8.0, 29.0), 30.0, _TABLE_POINTS)
    return np.maximum.accumulate(np.maximum(annual.from_normal(u), 0.0)), -np.log(-log_ndtr(u))
