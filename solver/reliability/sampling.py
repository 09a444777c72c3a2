"""The one driver of crude and importance sampling.

Samples are drawn in chunks, each from its own stream, and added up in the chunks' order. Sizes and the stopping point
follow from the stated cost of a sample and never from a clock, so any number of threads gives the same digits.
"""

import math
from collections.abc import Callable, Generator, Iterator
from contextlib import closing
from dataclasses import replace
from itertools import chain

import numpy as np

from solver.arrays import Bools, Floats
from solver.control import Control
from solver.jit import kernel
from solver.probability.streams import Stream
from solver.reliability.mixture import Mixture
from solver.reliability.parallel import in_order
from solver.reliability.standing import History, Sampled, result_fields

__all__ = ["Mixture", "Sampled", "adapt", "estimate", "result_fields"]

Function = Callable[[Floats], Floats]
"""Indicators or probabilities of failure [outputs, n] for u[dimension, n]; NaN where failure is undefined.

Several threads call it at once. It must not keep u, whose memory is used again.
"""

EFFORT = 60.0
"""Without a number of samples, sampling ends after about so many seconds of one core, going by the stated cost."""

_BLOCK_VALUES = 2**17
_BLOCK_SECONDS, _CHUNK_SECONDS, _THREAD_SECONDS = 0.01, 0.02, 0.0005
_FIRST_CHUNK = 1024
_LEAST_SAMPLES, _LEAST_FAILURES, _LARGEST_SHARE = 1000, 30, 0.1
_HARMLESS = 0.15
"""A sample may dominate the variance if it moves the mean by less than this share of the error asked for, or of 5 %."""
_SUM, _SQUARES, _UNDEFINED, _LARGEST = range(4)


def drawing_cost(dimension: int, mixture: Mixture | None = None) -> float:
    """Return roughly the seconds that drawing one sample takes."""
    return 2.5e-9 * (dimension + 1) + (mixture.cost if mixture else 0.0)


def estimate(
    function: Function,
    dimension: int,
    mixture: Mixture | None,
    cov: float | None,
    samples: int | None,
    seed: int,
    control: Control,
    *,
    cost: float = 1e-6,
    stage: int | str = "estimate",
    watch: Callable[[Floats], Bools] | None = None,
    shown: int = -1,
    effort: float = EFFORT,
    least: int = 0,
    patience: float = math.inf,
    words: str = "Sampling",
) -> Sampled:
    """Return the mean of each of the function's outputs under the standard normal law. NaN counts as 1.

    Args:
        function: What is averaged.
        dimension: The rows of u.
        mixture: What to draw from; None for crude sampling.
        cov: Stop once the watched outputs have this coefficient of variation, and no few samples dominate them.
        samples: Stop after so many samples at the latest; if None, after `effort` seconds' worth.
        seed: With `stage`, it chooses the random streams.
        control: Progress is the share of the samples that will probably be needed.
        cost: Roughly the seconds that the function takes for one sample. It must not come from a clock.
        watch: Given the means, tells which outputs must reach `cov`; all if None.
        shown: The output whose history is kept.
        least: The samples without which the estimate is not converged.
        patience: Give up if the watched outputs are still 0 after so many seconds' worth of samples.
        words: What the progress says.
    """
    cost += drawing_cost(dimension, mixture)
    limit = samples or max(_LEAST_SAMPLES, int(effort / cost))
    block = max(16, min(_BLOCK_VALUES // max(dimension, 4), int(_BLOCK_SECONDS / cost)) // 16 * 16)

    def work(chunk: tuple[int, int], worker: Control) -> tuple[int, Floats]:
        index, size = chunk
        stream, sums = Stream(seed, stage, index), np.empty((0, 4))
        memory = np.empty(dimension * min(block, size))
        for done in range(0, size, block):
            worker.check()
            n = min(block, size - done)
            u = stream.fill_normal(memory[: dimension * n].reshape(dimension, n))
            weights = mixture.shift(u, stream) if mixture else memory[:0]
            values = np.ascontiguousarray(function(u), dtype=float).reshape(-1, n)
            if not done:
                sums = np.zeros((len(values), 4))
            _tally(values, weights, sums)
        return size, sums

    def outcomes() -> Generator[tuple[int, Floats], None, None]:
        chunks = _chunks(limit, cost, _FIRST_CHUNK if cov else max(_FIRST_CHUNK, limit // 16))
        for chunk in chunks:  # threads pay only once the chunks have grown
            if chunk[1] * cost > _THREAD_SECONDS:
                yield from in_order(work, chain([chunk], chunks), control)
            else:
                yield work(chunk, control)

    count, total, history, share, converged = 0, np.empty((0, 4)), History(), 0.0, False
    with closing(outcomes()) as stream:
        for size, sums in stream:
            if count:
                sums[:, :_LARGEST] += total[:, :_LARGEST]
                sums[:, _LARGEST] = np.maximum(sums[:, _LARGEST], total[:, _LARGEST])
            count, total = count + size, sums
            mean, error, lacking = _judge(total, count, cov or 1.0)
            history.add(count, float(mean[shown]), float(error[shown]))
            lack = float(lacking[watch(mean)].max(initial=0.0) if watch else lacking.max())
            lack = max(lack, max(least, _LEAST_SAMPLES) / count)
            converged = lack <= 1
            in_vain = count * cost > patience and not mean[watch(mean) if watch else slice(None)].any()
            if in_vain or (converged and cov is not None):
                break
            share = max(share, count / limit, min(0.99, 1 / max(lack, 1.0)) if cov else 0.0)
            control.report(share, words)
    return Sampled(
        mean=mean,
        error=error,
        samples=count,
        converged=converged,
        cov=cov,
        undefined=total[:, _UNDEFINED] / count,
        weighted=mixture is not None,
        counted=mixture is None and bool(np.all(total[:, _SUM] == total[:, _SQUARES])),
        history=history.finished(),
    )


def _chunks(limit: int, cost: float, first: int) -> Iterator[tuple[int, int]]:
    """Yield each chunk's index and size. They grow with the count, so that little is drawn beyond the need."""
    largest = max(16, int(_CHUNK_SECONDS / cost))
    index = done = 0
    while done < limit:
        size = min(max(first, done // 4), largest, limit - done)
        yield index, size
        index, done = index + 1, done + size


@kernel
def _tally(values: Floats, weights: Floats, sums: Floats) -> None:
    """Add a block to each output's sums. Without weights, every sample counts once."""
    for k in range(len(values)):
        row = values[k]
        any_failure = False
        for j in range(len(row)):  # this loop runs in vector lanes, and mostly spares the next
            any_failure |= row[j] != 0
        if not any_failure:
            continue
        total = squares = undefined = largest = 0.0
        for j in range(len(row)):
            if row[j] != 0:
                term = weights[j] if len(weights) else 1.0
                if math.isnan(row[j]):
                    undefined += term
                else:
                    term *= row[j]
                total += term
                squares += term * term
                largest = max(largest, term)
        sums[k, _SUM] += total
        sums[k, _SQUARES] += squares
        sums[k, _UNDEFINED] += undefined
        sums[k, _LARGEST] = max(sums[k, _LARGEST], largest)


@kernel
def _judge(sums: Floats, count: int, cov: float) -> tuple[Floats, Floats, Floats]:
    """Return each output's mean, its standard error, and how many times the samples so far it needs."""
    mean, error, lacking = np.empty(len(sums)), np.empty(len(sums)), np.empty(len(sums))
    for k in range(len(sums)):
        total, squares = sums[k, _SUM], sums[k, _SQUARES]
        mean[k] = total / count
        error[k] = math.sqrt(max(0.0, squares / count - mean[k] ** 2) / (count - 1)) if count > 1 else mean[k]
        lacking[k] = math.inf
        if squares > 0:
            few = _LEAST_FAILURES * squares / total**2
            dominant = sums[k, _LARGEST] ** 2 / squares / _LARGEST_SHARE
            matters = sums[k, _LARGEST] / (_HARMLESS * min(cov, 0.05) * total)
            lacking[k] = max((error[k] / mean[k] / cov) ** 2, few, min(dominant, matters))
    return mean, error, lacking


def adapt(
    function: Function,
    mixture: Mixture,
    seed: int,
    control: Control,
    *,
    cost: float = 1e-6,
    samples: int = 2048,
    rounds: int = 2,
    watch: Callable[[Floats], Bools] | None = None,
) -> Mixture:
    """Return the mixture with weights and shifts tuned to the function by a pilot of `rounds` × `samples` samples.

    The watched outputs count alike, however small they are. A zero shift keeps its place and its weight. The pilot has
    streams of its own, so an estimate that follows is unbiased.
    """
    dimension = mixture.shifts.shape[1]
    size = max(16, min(samples, int(_BLOCK_SECONDS / cost)))

    def work(job: tuple[int, int], worker: Control) -> tuple[Floats, Floats]:
        stream = Stream(seed, f"adapt {job[0]}", job[1])
        u = stream.normal(dimension, size)
        weights = mixture.shift(u, stream)
        return u, np.nan_to_num(function(u), nan=1.0).reshape(-1, size) * weights

    for turn in range(rounds):
        jobs = [(turn, index) for index in range(-(-samples // size))]
        drawn = list(in_order(work, jobs, control if len(jobs) > 1 else replace(control, threads=1)))
        u, terms = (np.hstack(parts) for parts in zip(*drawn, strict=True))
        means = terms.mean(axis=1)
        used = (means > 0) & (watch(means) if watch else True)
        if used.any():
            mixture = mixture.refitted(u, np.sum(terms[used] / means[used, None], axis=0))
        control.report((turn + 1) / rounds, "Tuning the sampling")
    return mixture
