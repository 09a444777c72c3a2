"""A roof given its test results and measured loads, and the evidence that it cannot take."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from projects.errors import InputError, quoted
from projects.model.evidence import MeasuredLoad, ProofLoad, StrengthTests, Survival
from projects.model.material import PROPERTY_LABELS
from projects.results.base import Update
from solver.arrays import Floats
from solver.control import NoResult
from solver.loads.actions import ResolvedAction
from solver.probability.describe import describe
from solver.probability.distributions import product
from solver.probability.laws import REACH, Law, normal_density
from solver.probability.space import RandomVector
from solver.reliability.updating import Measurement, Updated
from solver.structures.plausibility import doubts
from solver.structures.roof.model import RoofModel
from solver.structures.roof.variables import sampled_properties
from solver.timber.tested import tested

_LEVELS = np.linspace(-REACH, REACH, 2369)


class Given(NamedTuple):
    """The roof given its measurements, the variables that they change, and warnings of those that fit badly."""

    model: RoofModel
    updates: tuple[Update, ...]
    warnings: list[str]


@dataclass(frozen=True)
class _Scaled:
    factor: float

    def __call__(self, value: Floats) -> Floats:
        return self.factor * value


@dataclass(frozen=True)
class _Measured(Law):
    """The `prior` law given measurements of it."""

    prior: Law
    measurements: tuple[Measurement, ...]

    @cached_property
    def vector(self) -> Updated:
        return Updated(RandomVector(["load"], [self.prior], []), self.measurements)

    @cached_property
    def _prior_levels(self) -> Floats:
        return self.vector.to_prior(_LEVELS[None])[0]

    def _from_normal(self, u: Floats) -> Floats:
        return self.prior.from_normal(np.interp(u, _LEVELS, self._prior_levels))

    def _to_normal(self, x: Floats) -> Floats:
        return np.interp(self.prior.to_normal(x), self._prior_levels, _LEVELS)

    def _pdf(self, x: Floats) -> Floats:
        z = self.prior.to_normal(x)
        slope = np.interp(z, self._prior_levels, np.gradient(_LEVELS, self._prior_levels))
        return self.prior.pdf(x) * slope * normal_density(self._to_normal(x)) / normal_density(z)


def given_findings(model: RoofModel) -> Given:
    """Update materials and permanent actions. Raises InputError, or NoResult for evidence that cannot be taken."""
    evidence = model.project.evidence
    for name, finding in evidence.items():
        if not isinstance(finding, Survival | StrengthTests | MeasuredLoad | ProofLoad):
            raise NoResult(
                f"A roof takes years survived, test results, measured loads and proof loads as evidence, but not "
                f"{quoted(name)}. Give that member its own section or material instead."
            )
    timbers, actions = dict(model.timbers), {action.name: action for action in model.actions}
    updates: list[Update] = []
    fits: dict[tuple[str, ...], float] = {}
    tests = {name: own for name, own in evidence.items() if isinstance(own, StrengthTests)}
    for material, prior in model.timbers.items():
        if results := {name: own for name, own in tests.items() if own.material == material}:
            timbers[material], fit = tested(prior, results)
            fits |= fit
            for key in sampled_properties(model, material):
                if (after := timbers[material].laws[key]) != prior.laws[key]:
                    updates.append(_update(f"{material}: {key}", PROPERTY_LABELS[key][1], prior.laws[key], after))
    loads = {name: own for name, own in evidence.items() if isinstance(own, MeasuredLoad)}
    for name, load in loads.items():
        if load.action not in actions or not actions[load.action].permanent:
            raise InputError(("evidence", name, "action"), "must be a permanent action that loads the structure")
    for action in model.actions:
        if readings := {name: own for name, own in loads.items() if own.action == action.name}:
            measured = _measured(action, readings, model.project.dates.age)
            fits |= measured.vector.plausibility
            source = f"{action.source}; updated by measurement"
            actions[action.name] = replace(action, value=measured, factor=None, source=source)
            updates.append(_update(action.name, "", measured.prior, measured))
    return Given(replace(model, timbers=timbers, actions=tuple(actions.values())), tuple(updates), doubts(fits))


def _measured(action: ResolvedAction, readings: Mapping[str, MeasuredLoad], age: float) -> _Measured:
    """Return the law of the action's value times its factor, given these readings."""
    prior = action.value if action.factor is None else product(action.value, action.factor)
    if prior.fixed:
        cause = "measures a fixed number, which evidence cannot change: give it a distribution, or enter the value"
        raise InputError(("evidence", next(iter(readings))), cause)
    measurements = tuple(
        Measurement(name, (0,), _Scaled(action.scale(age if own.year is None else own.year)), own.value, own.std)
        for name, own in readings.items()
    )
    return _Measured(prior, measurements, description=f"{prior.description}, updated")


def _update(name: str, unit: str, prior: Law, after: Law) -> Update:
    before = describe(name, prior)
    return Update(name=name, unit=unit, mean_before=before.mean, std_before=before.std, mean=after.mean, std=after.std)
