"""A frame's failure over time, given the evidence: the sampling that reliability and service life share."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from projects.model.sampling import Sampled as SamplingSettings
from solver.arrays import Bools, Floats, Ints
from solver.control import Control, NoResult
from solver.probability.streams import Stream
from solver.reliability.mixture import Mixture
from solver.reliability.sampling import Sampled, adapt, estimate
from solver.reliability.standing import SHOULD_HAVE_FAILED
from solver.structures.frame.evidence import Selection

_PILOT, _PATIENCE = 1024, 1.0
_EVEN_SHARE = 0.25
_SHARE_SAMPLES, _SHARE_SECONDS = 4096, 0.2
REMOTE = 1e-13
"""Beside likelier ones, a probability below this (β 7.3) need not reach the precision asked for."""


@dataclass(frozen=True)
class Events:
    """`chances(u)` gives the chances [event, n] of events that include surviving the past, and [n] of failing in it.

    `watched` tells which events must reach the precision asked for. The first is the one whose history is kept.
    """

    dimension: int
    cost: float
    chances: Callable[[Floats], tuple[Floats, Floats | float]]
    watched: Bools


@dataclass(frozen=True)
class Outcome:
    """The events' probabilities given the evidence, what they were drawn from, and the evidence's warnings."""

    sampled: Sampled
    mixture: Mixture | None
    warnings: list[str]


def blend(mixtures: Sequence[Mixture | None], selection: Selection) -> Mixture | None:
    """Return one density in which these count alike.

    Evidence that selects cuts away the weakest structures, so each shift is then also taken at half its length.
    """
    parts = [(own.shifts[1:], own.weights[1:] / own.weights[1:].sum()) for own in mixtures if own is not None]
    if not parts:
        return None
    if selection.selects:
        parts += [(shifts / 2, weights / 3) for shifts, weights in parts]
    return Mixture.defended(*(np.concatenate(column) for column in zip(*parts, strict=True)))


def sample(
    events: Events,
    selection: Selection,
    mixture: Mixture | None,
    settings: SamplingSettings,
    control: Control,
    tune: bool = True,
    rounds: int = 2,
) -> Outcome:
    """Estimate the events' probabilities. With `tune`, a pilot of some `rounds` first fits the mixture to them."""
    cost, watched = events.cost + selection.cost, np.append(events.watched, False)

    def outputs(u: Floats) -> Floats:
        return selection.outputs(u, *events.chances(u))

    def watch(means: Floats) -> Bools:
        return watched & (means >= min(REMOTE, means[watched].max()))

    if selection.selects:  # a contradiction shows at once, whereas sampling would go on and on
        u = Stream(settings.seed, "pilot").normal(events.dimension, int(np.clip(0.05 / cost, 128, _PILOT)))
        if not selection.may_have_stood(u, events.chances(u)[1]):
            raise NoResult(SHOULD_HAVE_FAILED)
    if mixture is not None and tune:
        rounds *= 2 if selection.selects else 1
        mixture = adapt(outputs, mixture, settings.seed, control.part(0.0, 0.1), cost=cost, rounds=rounds, watch=watch)
        mixture = mixture.evened(_EVEN_SHARE)
    sampled = estimate(
        outputs,
        events.dimension,
        mixture,
        settings.stop_cov,
        settings.samples,
        settings.seed,
        control.part(0.1, 1.0),
        cost=cost,
        watch=watch,
        shown=0,
        patience=_PATIENCE if tune or mixture is not None else math.inf,
    )
    if tune and selection.selects and not sampled.mean[watched].any():
        raise NoResult(
            "No sampled structure that agrees with the evidence fails, as it has already borne all that is to come. "
            "There is thus no β. To count the weakening by lasting load, give the analysis a damage model."
        )
    if tune:  # its values are no plain count of failures, even where all of them happen to be 0
        sampled = replace(sampled, weighted=True, counted=False)
    return Outcome(selection.given(sampled), mixture, selection.doubts(sampled))


def member_shares(
    events: Events, failing: Callable[[Floats], Ints], selection: Selection, mixture: Mixture | None
) -> Floats:
    """Return [event, member]: the part of each event's probability in which the member is the likeliest to fail.

    `failing(u)` gives the element [event, n] that is, for as many of the first events as are wanted.
    """
    frame, stream = selection.frame, Stream(selection.seed, "shares")
    u = stream.normal(events.dimension, int(np.clip(_SHARE_SECONDS / events.cost, 512, _SHARE_SAMPLES)))
    weights = mixture.shift(u, stream) if mixture else 1.0
    masses, members = (
        selection.outputs(u, *events.chances(u)) * weights,
        frame.lowered.layout.element_member[failing(u)],
    )
    count = len(frame.model.mesh.frame.members)
    totals = np.array([np.bincount(own, mass, count) for own, mass in zip(members, masses, strict=False)])
    return totals / np.maximum(totals.sum(axis=1, keepdims=True), 1e-300)
