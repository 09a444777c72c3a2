"""A frame's variables before and after the evidence."""

from collections.abc import Iterator

import numpy as np

from projects.results.base import Update
from solver.probability.describe import describe
from solver.probability.laws import Law
from solver.probability.streams import Stream
from solver.structures.frame.evidence import Selection
from solver.structures.frame.routes import FastRoute
from solver.structures.frame.sampled import SampledFrame, Timeline

_NOTICEABLE = 0.05  # of a standard deviation
_SECONDS, _FEWEST_EFFECTIVE = 0.1, 100


def updates(selection: Selection) -> tuple[Update, ...]:
    """Return the variables that the evidence changes. For this list, the years survived are judged by k_mod."""
    return (*_tested(selection.frame), *_sampled(selection))


def _update(name: str, unit: str, prior: Law, mean: float, std: float) -> Update:
    before = describe(name, prior)
    return Update(name=name, unit=unit, mean_before=before.mean, std_before=before.std, mean=mean, std=std)


def _tested(frame: SampledFrame) -> Iterator[Update]:
    register = frame.variables.register
    for material, member in {own.material: name for name, own in frame.model.mesh.frame.members.items()}.items():
        for key, own in frame.model.timbers[member].laws.items():
            row, prior = register.row_of["member", member, key], frame.untested.timbers[member].laws[key]
            if own != prior and not register.laws[row].fixed:
                yield _update(f"{material}: {key}", register.units[row], prior, own.mean, own.std)


def _sampled(selection: Selection) -> Iterator[Update]:
    """Compare weighted samples of the posterior with the same samples of the prior."""
    vector, register = selection.vector, selection.frame.variables.register
    if not vector.dimension:
        return
    ages, lengths = selection.timeline()
    past = (
        FastRoute(selection.frame, Timeline(ages[ages <= selection.survived], lengths[ages <= selection.survived]))
        if selection.survived
        else None
    )
    cost = selection.cost + (past.cost if past else 1e-9)
    count = int(np.clip(min(_SECONDS / cost, 2**21 / vector.dimension), 1024, 2**16))
    u = Stream(selection.seed, "updates").normal(vector.dimension, count)
    weight = selection.weight(u) * selection.bears_proofs(u) * (1 - past.failed_by(u)[-1] if past else 1.0)
    if not weight.sum() ** 2 > _FEWEST_EFFECTIVE * (weight @ weight):
        return
    weight /= weight.sum()
    after, plain = vector.to_physical(u), vector.prior.to_physical(u)
    mean = after @ weight
    std = np.sqrt((after - mean[:, None]) ** 2 @ weight)
    change = np.maximum(np.abs(mean - plain.mean(axis=1)), np.abs(std - plain.std(axis=1)))
    least = max(_NOTICEABLE, 4 * float(np.linalg.norm(weight - 1 / count)))
    for row in np.flatnonzero(change > least * plain.std(axis=1)):
        if not register.laws[row].fixed:
            yield _update(register.names[row], register.units[row], register.laws[row], mean[row], std[row])
