"""Subset simulation (Au and Beck 2001) with adaptive conditional sampling (Papaioannou and others 2015).

The error is the scatter of independent repeats. The usual formula for one run leaves out that its levels depend on
each other, and is too small.
"""

import math
from contextlib import closing
from dataclasses import dataclass
from itertools import count

import numpy as np

from solver.arrays import Floats
from solver.control import Control, NoResult
from solver.jit import kernel
from solver.probability.streams import Stream
from solver.reliability.limit_state import LimitState
from solver.reliability.parallel import in_order
from solver.reliability.sampling import EFFORT, drawing_cost
from solver.reliability.standing import History, Sampled

_CHAIN = 10  # each level keeps one sample in so many
_LEVELS = 40
_LEAST_REPEATS = 24
_ACCEPTED = 0.4
_SCALES = 1.5 ** np.arange(6)
_HALVINGS = 5


@dataclass(frozen=True, eq=False)
class Descent:
    """One run: its estimate, the part of that which is undefined, its evaluations, and failed samples as columns."""

    pf: float
    undefined: float
    samples: int
    failed: Floats


def descend(state: LimitState, size: int, stream: Stream, control: Control) -> Descent:
    """Run subset simulation once, with about `size` samples in each level."""
    u = stream.normal(state.dimension, size)
    g = state.margins_of_many(u, control)
    pf, samples, reach = 1.0, size, 0.6
    for _ in range(_LEVELS):
        ranked = np.where(np.isnan(g), -np.inf, g)
        threshold = float(np.partition(ranked, len(g) // _CHAIN)[len(g) // _CHAIN])
        if threshold <= 0:
            break
        if (ranked < threshold).any():  # otherwise the lowest samples share a plateau, which becomes the next level
            threshold = math.nextafter(threshold, -math.inf)
        kept = np.flatnonzero(ranked <= threshold)
        if len(kept) == len(g):
            break
        pf *= len(kept) / len(g)
        kept = np.repeat(kept, max(1, size // (_CHAIN * len(kept))))
        u, g, reach = _grow(state, u.take(kept, axis=1), g[kept], size, threshold, reach, stream, control)
        samples += len(g)
    failed = ~(g > 0)
    return Descent(pf * float(failed.mean()), pf * float(np.isnan(g).mean()), samples, u[:, failed])


def _grow(
    state: LimitState, u: Floats, g: Floats, size: int, threshold: float, reach: float, stream: Stream, control: Control
) -> tuple[Floats, Floats, float]:
    """Grow a Markov chain below the threshold from each column. Return their states, and the tuned reach of a step."""
    dimension, chains = u.shape
    length = max(2, round(size / chains))
    # Each half of the chains takes its steps' shape from the other half, as its own would bias it.
    half = chains // 2
    spread = np.ones((dimension, 2))
    if half >= 20:
        spread = np.clip(np.column_stack([u[:, half:].std(axis=1), u[:, :half].std(axis=1)]), 1e-3, 1.0)
        spread[spread > 0.7] = 1.0
    states, margins = np.empty((dimension, length * chains)), np.empty(length * chains)
    for step in range(length):
        trial = stream.normal(dimension, chains)
        _propose(trial, u, spread, reach)
        tried = np.ascontiguousarray(state.margins_of_many(trial, control))
        accepted = _accept(u, g, trial, tried, threshold, states, margins, step * chains)
        reach = min(10.0, reach * math.exp((accepted / chains - _ACCEPTED) / math.sqrt(step + 1)))
    order = np.arange(length * chains).reshape(length, chains).T.ravel()  # chain by chain, so the halves stay apart
    return states.take(order, axis=1), margins[order], reach


@kernel
def _propose(trial: Floats, u: Floats, spread: Floats, reach: float) -> None:
    """Turn normal noise into steps from u that leave the standard normal law unchanged."""
    half = u.shape[1] // 2
    for i in range(len(u)):
        first, second = min(1.0, reach * spread[i, 0]), min(1.0, reach * spread[i, 1])
        keep_first, keep_second = math.sqrt(1 - first * first), math.sqrt(1 - second * second)
        for j in range(u.shape[1]):
            trial[i, j] = (keep_first if j < half else keep_second) * u[i, j] + (first if j < half else second) * trial[
                i, j
            ]


@kernel
def _accept(
    u: Floats, g: Floats, trial: Floats, tried: Floats, threshold: float, states: Floats, margins: Floats, first: int
) -> int:
    """Move the chains whose trials stay below the threshold, note all states from column `first` on, and count."""
    for i in range(len(u)):
        row, new, noted = u[i], trial[i], states[i, first:]
        for j in range(len(g)):
            stay, move = row[j], new[j]
            row[j] = noted[j] = stay if tried[j] > threshold else move
    accepted = 0
    for j in range(len(g)):
        if not tried[j] > threshold:
            g[j], accepted = tried[j], accepted + 1
        margins[first + j] = g[j]
    return accepted


def by_distance(state: LimitState) -> LimitState:
    """Return a limit state with the same failures whose margin is ln of the factor by which u must grow to fail.

    Levels of this margin lead to the likely failures even where the margin's own values are flat or point elsewhere.
    """

    def margin(u: Floats) -> Floats:
        own = state.margin(u)
        high = np.full(u.shape[1], np.inf)
        for scale in _SCALES[:0:-1]:
            high[~(state.margin(u * scale) > 0)] = scale
        met = np.isfinite(high)
        high[~met] = 1.0
        for halving in range(1, _HALVINGS + 1):
            middle = high / _SCALES[1] ** (0.5**halving)
            high = np.where(state.margin(u * middle) > 0, high, middle)
        return np.where(own > 0, np.where(met, np.log(high), np.inf), own)

    return LimitState(state.dimension, margin, (len(_SCALES) + _HALVINGS) * (state.cost + 1e-9 * (5 + state.dimension)))


def level_size(state: LimitState, wanted: float) -> int:
    """Return the number of samples in a level, as near to the one wanted as time and memory allow."""
    cost = state.cost + drawing_cost(state.dimension)
    return int(min(wanted, max(2000, min(0.05 / cost, 2**21 / state.dimension))))


def subset(
    state: LimitState, cov: float | None, samples: int | None, seed: int, control: Control, effort: float = EFFORT
) -> Sampled:
    """Repeat subset simulation until the mean has the coefficient of variation `cov`, or the samples are used up.

    Raises NoResult if no failure is reached.
    """
    cost = state.cost + 2 * drawing_cost(state.dimension) + 2e-8
    limit = samples or int(effort / cost)
    size = level_size(state, max(200, min(limit / (6 * _LEAST_REPEATS), max(6000, 10 / (cov or 0.01) ** 2))))

    def work(index: int, worker: Control) -> tuple[float, float, int]:
        run = descend(state, size, Stream(seed, "subset", index), worker)
        return run.pf, run.undefined, run.samples

    history, used, share = History(), 0, 0.0
    total = squares = largest = undefined = 0.0
    with closing(in_order(work, count(), control)) as runs:
        for repeats, (pf, its_undefined, its_samples) in enumerate(runs, 1):
            total, squares, largest = total + pf, squares + pf * pf, max(largest, pf)
            used, undefined = used + its_samples, undefined + its_undefined
            if repeats == 1:
                continue
            mean = total / repeats
            error = math.sqrt(max(0.0, squares / repeats - mean * mean) / (repeats - 1))
            history.add(used, mean, error)
            lack = math.inf
            if total:  # skewed repeats understate their scatter until no single one stands out
                lack = max((error / mean / (cov or 1.0)) ** 2, _LEAST_REPEATS / repeats, (largest**2 / squares) / 0.15)
            if (lack <= 1 and cov) or used + used / repeats > limit or (not total and repeats == _LEAST_REPEATS):
                break
            share = max(share, used / limit, min(0.99, 1 / lack) if cov else 0.0)
            control.report(share, "Subset simulation")
    if not total:
        raise NoResult(f"Subset simulation reached no failure in {repeats} runs, so it gives no probability.")
    return Sampled(
        mean=np.array([mean]),
        error=np.array([error]),
        samples=used,
        converged=lack <= 1,
        cov=cov,
        undefined=np.array([undefined / repeats]),
        weighted=mean < 0.1,
        counted=False,
        history=history.finished(),
        repeats=repeats,
    )
