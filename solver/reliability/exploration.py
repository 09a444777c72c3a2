"""Where a limit state fails, found without gradients, and a mixture that is shown to cover it."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from solver.arrays import Floats
from solver.control import Control
from solver.probability.streams import Stream
from solver.reliability.design_points import Survey
from solver.reliability.limit_state import LimitState
from solver.reliability.mixture import Mixture, proven
from solver.reliability.parallel import in_order
from solver.reliability.sampling import adapt
from solver.reliability.subset import Descent, by_distance, descend, level_size

_RUNS, _SIZE, _KEPT = 4, 4000, 500
_ROUNDS, _NEW_CENTRES = 4, 16
_COPIES, _DRIFT = 24, 150
_HITS = 15  # over cov: the draws, in multiples of a region's rarity, that meet it often enough


@dataclass(frozen=True, eq=False)
class Exploration:
    """Rough estimates by subset simulation on the margin and on the distance, and the failed samples of each run."""

    by_margin: float
    by_distance: float
    runs: Sequence[Descent]

    @property
    def pf(self) -> float:
        """The larger estimate: a search errs by missing failures."""
        return max(self.by_margin, self.by_distance)


def explore(state: LimitState, seed: int, control: Control) -> Exploration:
    """Run subset simulation a few times in each of two ways that miss different regions."""
    guides = state, by_distance(state)

    def work(index: int, worker: Control) -> Descent:
        guide = guides[index % 2]
        run = descend(guide, level_size(guide, _SIZE), Stream(seed, "explore", index), worker)
        return Descent(run.pf, run.undefined, run.samples, run.failed[:, :: 1 + run.failed.shape[1] // _KEPT].copy())

    runs: list[Descent] = []
    for run in in_order(work, range(2 * _RUNS), control):
        runs.append(run)
        control.report(len(runs) / (2 * _RUNS), "Looking for other ways to fail")
    return Exploration(sum(run.pf for run in runs[::2]) / _RUNS, sum(run.pf for run in runs[1::2]) / _RUNS, runs)


def first_mixture(state: LimitState, found: Survey, seed: int, control: Control) -> Mixture:
    """Return a mixture on the design points, and on the likely parts of the regions where the strays lie."""
    outward = [point for point in found.points if point.beta > 0]
    mixture = Mixture.around(outward) if outward else Mixture(np.zeros((1, state.dimension)), np.ones(1))
    if not found.strays.size:
        return mixture
    # Chains that may not leave the failure region drift to its likely part. Their steps are of all sizes.
    stream, u = Stream(seed, "strays"), np.repeat(found.strays, _COPIES, axis=1)
    steps = int(min(_DRIFT, 1 + 0.5 / (state.cost * u.shape[1])))
    for _ in range(steps):
        reach = 30 ** -stream.uniform(u.shape[1])
        trial = np.sqrt(1 - reach * reach) * u + reach * stream.normal(*u.shape)
        u = np.where(state.margins_of_many(trial, control) > 0, u, trial)
    centres = proven(u.reshape(len(u), -1, _COPIES).mean(axis=2).T, np.full(found.strays.shape[1], _COPIES))
    return _joined(mixture, centres, np.full(len(centres), 0.4 / len(centres)))


def _joined(mixture: Mixture, centres: Floats, shares: Floats) -> Mixture:
    moving = mixture.shifts.any(axis=1)
    weights = np.append(mixture.weights[moving] * max(0.3, 1 - shares.sum()), shares + 0.1 / len(shares))
    return Mixture.defended(np.vstack([mixture.shifts[moving], centres]), weights)


def covering_mixture(
    state: LimitState, found: Survey, explored: Exploration, cov: float, seed: int, control: Control
) -> tuple[Mixture, float]:
    """Return a mixture for the failures explored, and the samples that it needs to meet all regions that matter."""
    runs = [run for run in explored.runs if run.pf > 0]
    u = np.ascontiguousarray(np.hstack([run.failed for run in runs]))
    masses = np.concatenate([np.full(run.failed.shape[1], run.pf / run.failed.shape[1]) for run in runs])
    masses /= _RUNS * explored.pf

    def needed(mixture: Mixture) -> tuple[float, Floats]:
        # A failed sample stands for a region that the mixture meets once in weight / pf draws.
        rarity = mixture.weigh(u) / explored.pf
        order = np.argsort(-rarity)
        ignored = min(int(np.searchsorted(np.cumsum(masses[order]), cov / 5)), len(order) - 1)
        scatter = float(masses[order[ignored:]] @ rarity[order[ignored:]]) / masses.sum()
        return max(_HITS / cov * rarity[order[ignored]], scatter / cov**2), rarity

    mixture = first_mixture(state, found, seed, control)
    best = mixture, needed(mixture)[0]
    for turn in range(_ROUNDS):
        if best[1] * (state.cost + mixture.cost) < 0.02:
            break
        rare = needed(mixture)[1] > 100
        if rare.any():
            centres, shares = _clusters(u[:, rare], masses[rare], 1 + (_NEW_CENTRES - 1) * turn // (_ROUNDS - 1))
            mixture = _joined(mixture, centres, shares)
        size = level_size(state, 4000 + 100 * state.dimension)
        tuned = adapt(
            state.failures,
            mixture,
            seed + turn,
            control.part(turn / _ROUNDS, (turn + 1) / _ROUNDS),
            cost=state.cost,
            samples=size,
        )
        mixture, samples = min(((each, needed(each)[0]) for each in (tuned, mixture)), key=lambda pair: pair[1])
        if samples < best[1]:
            best = mixture, samples
    return best


def _clusters(u: Floats, masses: Floats, count: int) -> tuple[Floats, Floats]:
    """Return up to `count` centres of the columns by k-means, cleared of noise, and the mass of each."""
    centres = u[:, [int(np.argmax(masses))]].T
    lengths = np.sum(u * u, axis=0)

    def distances() -> Floats:
        return lengths - 2 * np.einsum("kd,dn->kn", centres, u) + np.sum(centres**2, axis=1)[:, None]

    for _ in range(count - 1):
        centres = np.vstack([centres, u[:, np.argmax(distances().min(axis=0) * masses**0.25)]])
    for _ in range(5):
        members = distances().argmin(axis=0) == np.arange(len(centres))[:, None]
        members = members[members.any(axis=1)]
        shares = np.sum(members * masses, axis=1)
        means = np.einsum("kn,dn->kd", members * masses, u) / shares[:, None]
        centres = proven(means, 1 + members.sum(axis=1) / 10)  # a chain's states are far from independent
    return centres, shares
