"""Where importance sampling looks for a roof's failures. The choice affects the scatter alone, never the mean.

A sample takes one section to its design point, about as often as that section fails. A split loses no area by itself,
so it is paired with a second weak section: in the same beam's bending, or in a purlin that the settlement strains.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array
from scipy.special import log_ndtr, ndtr, ndtri, softmax

from solver.arrays import Floats, Ints
from solver.control import Control
from solver.probability.laws import Law
from solver.structures.roof.capacity import ACROSS, BENDING, K_M
from solver.structures.roof.components import Component, Components
from solver.structures.roof.draws import NO_AIM, Aim, Table
from solver.structures.roof.lowered import ROOF_MODES, LoweredRoof, SpanSet
from solver.structures.roof.series import decisive
from solver.structures.roof.three_moments import support_moments

_UNMOVED = 0.25
"""The share of samples that are drawn from the model itself. No weight exceeds its inverse."""
_HARMLESS = 0.1
"""The part of the other samples that is aimed at splits alone."""
_DROPPED = 0.005
_WITHIN_SPLIT = math.log(1e-3)  # sections that are this much less likely than the likeliest get no partner
_FARTHEST = 12.0
_LOAD_LEVELS = np.arange(0.0, 6.0, 0.5)


class _Moves(NamedTuple):
    """Rows, the value to which each is taken, and the logarithm of the probability that each stands for."""

    rows: Ints
    targets: Floats
    logs: Floats

    def likeliest(self) -> "_Moves":
        kept = self.logs >= self.logs.max() + _WITHIN_SPLIT
        return _Moves(self.rows[kept], self.targets[kept], self.logs[kept])


_STAY = _Moves(np.zeros(1, dtype=np.int64), np.zeros(1), np.zeros(1))


class _Family(NamedTuple):
    """Every `first` move with every `second`. `common` is the design point of the variables that last."""

    first: _Moves
    second: _Moves
    common: Floats
    harmless: bool

    @property
    def logs(self) -> Floats:
        return np.add.outer(self.first.logs, self.second.logs).ravel()


def aim(lowered: LoweredRoof, components: Components, table: Table, control: Control) -> Aim:
    """Return the mixture."""
    families, settling = [], _Settling(lowered, components.period)
    for component in decisive(components):
        control.check()
        for moves, partners, common in _design_points(component, components.lasting):
            families.append(_Family(moves, partners, common, component.harmless))
            if component.harmless and (purlins := settling.strained(component.member)):
                families.append(_Family(moves.likeliest(), purlins, common, False))
    if not families:
        return NO_AIM
    weights = np.array([np.logaddexp.reduce(own.first.logs) + np.logaddexp.reduce(own.second.logs) for own in families])
    harmless = np.array([own.harmless for own in families])
    for pool, part in ((harmless, _HARMLESS), (~harmless, 1 - _HARMLESS * harmless.any())):
        if pool.any():
            weights[pool] = (1 - _UNMOVED) * part * softmax(weights[pool])

    directions = csr_array(
        (table.factors, table.sources, table.starts), (len(table.starts) - 1, lowered.draws.dimension)
    )
    found, count = [], 0
    for own, weight in zip(families, weights, strict=True):
        control.check()
        if weight < _DROPPED / len(families):
            continue
        shares = softmax(own.logs)
        kept = np.flatnonzero(shares >= _DROPPED / len(shares))
        one, other = np.divmod(kept, len(own.second.rows))
        first, second, rho = own.first.targets, own.second.targets, np.zeros(len(kept))
        if own.second is not _STAY:  # each move also carries the other row along, as far as they are correlated
            rho = (directions[own.first.rows] @ directions[own.second.rows].T).toarray()[one, other]
            usual = float(np.clip(np.median(rho), 0.0, 0.8))
            first, second = (
                (mine - usual * theirs.mean()) / (1 - usual**2) for mine, theirs in ((first, second), (second, first))
            )
        rows, pairs = np.append(own.first.rows, own.second.rows), count + np.column_stack([one, len(first) + other])
        overlaps = np.exp(-rho * first[one] * second[other])
        found.append((rows, np.append(first, second), pairs, weight * shares[kept], overlaps))
        count += len(rows)
    rows, shifts, pairs, shares, overlaps = map(np.concatenate, zip(*found, strict=True))
    return Aim(rows, shifts, pairs, shares, overlaps, weights @ [own.common for own in families] / weights.sum())


def _normal(law: Law, values: Floats) -> Floats:
    """Return the normal values of strengths, as far as they lie on the weak side."""
    return np.zeros_like(values) if law.fixed else np.clip(law.to_normal(values), -_FARTHEST, 0.0)


def _design_points(own: Component, lasting: int) -> Iterator[tuple[_Moves, _Moves, Floats]]:
    """Yield for each load case a component's moves, their partners, and the design point of the lasting variables."""
    strength, laws = min(ROOF_MODES.index(own.mode), ACROSS), own.strengths.laws
    for betas, points in zip(own.betas, own.points, strict=True):
        places = np.flatnonzero(np.isfinite(betas))
        if not len(places):
            continue
        places = places[np.argsort(betas[places], kind="stable")][: 1 if own.member_share == 1 else None]
        u = np.array([point.u for place in places if (point := points[place])])
        design = own.vector.to_physical(u.T)[-len(laws) :]
        counts = [len(own.rows[place]) for place in places]
        within = np.array(counts) / own.copies  # the sections of one member that each place stands for
        targets = ndtri(ndtr(_normal(laws[strength], design[strength])) / within) * (not laws[strength].fixed)
        logs = log_ndtr(-betas[places]) - np.log(within)
        first = _Moves(
            np.concatenate([own.rows[place] for place in places]), targets.repeat(counts), logs.repeat(counts)
        )
        second = _STAY
        if (rows := own.breaking_rows) is not None:
            second = _Moves(rows, _normal(laws[BENDING], design[BENDING, :1]).repeat(len(rows)), np.zeros(len(rows)))
        yield first, second, u[0, :lasting] * (betas[places[0]] > 0)


class _Settling:
    """The purlin sections that a beam's settlement strains, each at its likeliest mix of weakness and load."""

    def __init__(self, lowered: LoweredRoof, period: float) -> None:
        self._lowered, shared = lowered, lowered.shared
        typical = np.array([[float(own.from_normal(0.0))] for own in shared.laws])
        permanent, self._strength, gain = shared.factors(typical)[:, 0]
        on_roof = permanent + gain * np.maximum(shared.annual.maximum_of(period).from_normal(_LOAD_LEVELS), 0.0)
        self._causes = np.vstack([on_roof, typical[: shared.one + 1].repeat(len(on_roof), axis=1)])

    def strained(self, member: str) -> _Moves | None:
        """Return the moves for the named beam's settlement; None if the purlins do not feel it."""
        statics, beam = self._lowered.statics, self._lowered.model.roof.beam_names.index(member)
        near = [own for own in self._lowered.span_sets if -2 <= own.bay - beam <= 1]
        if not (near and statics.joined and statics.settlement):
            return None
        return _Moves(*map(np.concatenate, zip(*(self._of_spans(own, beam) for own in near), strict=True))).likeliest()

    def _of_spans(self, spans: SpanSet, beam: int) -> _Moves:
        line, roof = spans.line, self._lowered.model.roof
        sunk, t = self._lowered.statics.settlement * (np.arange(roof.bays + 1) == beam), spans.x / roof.bay_length
        over = np.array(
            [support_moments(own, True, line.standing, np.zeros(roof.bays), sunk) for own in line.compliance]
        )
        settled = spans.per_moment * (np.outer(1 - t, over[:, spans.bay]) + np.outer(t, over[:, spans.bay + 1]))
        stress = np.abs(spans.stresses @ self._causes + settled[..., None])
        needed = (K_M * stress.sum(axis=1) + (1 - K_M) * stress.max(axis=1)) / self._strength
        targets = _normal(spans.strengths.laws[BENDING], needed)
        logs = log_ndtr(targets) + log_ndtr(-_LOAD_LEVELS)
        places = np.arange(len(t)) if spans.strengths.weak_sections else logs.max(axis=1).argmax(keepdims=True)
        best, lines = (places, logs[places].argmax(axis=1)), len(spans.rows)
        return _Moves(spans.rows[:, places].ravel(), np.tile(targets[best], lines), np.tile(logs[best], lines))
