"""The probabilistic model of a roof: what all members share, and each member's strengths."""

import math
from collections.abc import Sequence
from functools import cached_property

import numpy as np

from projects.errors import InputError, quoted
from projects.model.evidence import Survival
from projects.model.material import PROPERTY_LABELS, Property
from projects.results import Variable
from solver.arrays import Floats, Ints
from solver.control import NoResult
from solver.loads.actions import k_mod
from solver.probability.describe import describe
from solver.probability.distributions import Law, law
from solver.probability.space import RandomVector, normal_correlation
from solver.structures.cautions import listed
from solver.structures.frame import law_at
from solver.structures.roof.draws import Draws
from solver.structures.roof.model import RoofModel

BEAM_STRENGTHS: tuple[Property, ...] = ("f_m", "f_v", "f_t90", "f_c90")
PURLIN_STRENGTHS = BEAM_STRENGTHS[:1]
_UNCERTAINTIES = ("load_uncertainty", "resistance_uncertainty")
_TINY = 1e-9


class Shared:
    """The variables that hold for the whole roof and its whole life, and the one variable action.

    `names` and `laws` begin with the densities of the purlins' `materials` and the number 1, as causes do.
    """

    def __init__(self, model: RoofModel, materials: Sequence[str]) -> None:
        _refuse_what_is_not_modelled(model)
        project, self.model = model.project, model
        self.names = [f"{name}: density of the purlins" for name in materials] + ["1"]
        self.laws = [model.timbers[name].laws["density"] for name in materials] + [law(1.0)]
        self.one = len(materials)
        permanent = [action for action in model.actions if action.permanent]
        self.action = next((action for action in model.actions if not action.permanent), None)
        self.annual = self.action.annual if self.action else law(0.0)
        self._permanent = [
            (model.pressures[a.name], self._add(a.name, a.value), self._add(f"{a.name}: factor", a.factor))
            for a in permanent
        ]
        self._gain = 1.0, self.one
        if action := self.action:
            self._gain = model.pressures[action.name], self._add(f"{action.name}: factor", action.lasting_factor)
        self._uncertainties = [
            self._add(key.replace("_", " "), None if given is None else law_at(given, ("model", key)))
            for key in _UNCERTAINTIES
            for given in [getattr(project.model, key)]
        ]
        self.k_mod = project.model.k_mod or k_mod(project, model.actions)
        self.lasting = min(1.0, (project.model.k_mod or k_mod(project, permanent)) / self.k_mod)
        """k_mod of the permanent loads alone, over that with the variable action."""

    def _add(self, name: str, own: Law | None) -> int:
        if own is None:
            return self.one
        self.names.append(name)
        self.laws.append(own)
        return len(self.laws) - 1

    def factors(self, x: Floats) -> Floats:
        """Return the permanent load [kN/m²], the factor on all strengths and the variable action's gain."""
        permanent = sum((p * x[value] * x[factor] for p, value, factor in self._permanent), np.zeros(x.shape[1]))
        load, resistance = np.maximum(x[self._uncertainties], _TINY)
        gain = self._gain[0] * np.maximum(x[self._gain[1]], _TINY)
        return np.array([permanent, self.k_mod * resistance / load, gain])


def _refuse_what_is_not_modelled(model: RoofModel) -> None:
    if len(variable := [action.name for action in model.actions if not action.permanent]) > 1:
        raise NoResult(
            f"The roof's probabilistic model takes one variable action, but {listed(variable)} load it. Keep the one "
            "that governs, in a variant if the code check needs them all."
        )
    for action in model.actions:
        if action.changes:
            raise NoResult(
                f"The roof's probabilistic model cannot follow the changes in time of {quoted(action.name)}."
            )
    for name, evidence in model.project.evidence.items():
        if not isinstance(evidence, Survival):
            raise NoResult(f"For a roof, only years survived can be taken as evidence, and {quoted(name)} cannot.")


class Strengths:
    """Correlated strengths of one material, which vary between members and, with weak sections, along each."""

    def __init__(self, model: RoofModel, material: str, keys: Sequence[Property]) -> None:
        timber = model.timbers[material]
        self.names, self.laws = [f"{material}: {key}" for key in keys], [timber.laws[key] for key in keys]
        self.weak_sections = model.weak_sections(material)
        self._pairs = [(keys.index(a), keys.index(b), rho) for a, b, rho in timber.correlations if {a, b} <= set(keys)]
        self.correlations = [(self.names[a], self.names[b], rho) for a, b, rho in self._pairs]
        try:
            RandomVector(self.names, self.laws, self.correlations)
        except InputError as error:
            raise InputError(("materials", material, "correlations"), error.problems[0].cause) from None

    @cached_property
    def _mixing(self) -> list[list[float]]:
        """The rows of the correlations' Cholesky factor, so that the first strengths need only the first sources."""
        matrix = np.eye(len(self.laws))
        for a, b, rho in self._pairs:
            matrix[a, b] = matrix[b, a] = (1 - 1e-8) * normal_correlation(self.laws[a], self.laws[b], rho)
        return [row[: k + 1] for k, row in enumerate(np.linalg.cholesky(matrix).tolist())]

    def enter(self, draws: Draws, needed: Sequence[int]) -> Ints:
        """Enter a member whose places each need so many of the first strengths. Return rows[place, strength]."""
        rows, whole = np.zeros((len(needed), len(self.laws)), dtype=np.int64), draws.new_sources(max(needed))
        if self.weak_sections is None:
            for k in range(max(needed)):
                rows[:, k] = draws.add(self.laws[k], whole[: k + 1], self._mixing[k])
            return rows
        local, share = [draws.new_sources(count) for count in needed], self.weak_sections.member_share
        for k in range(max(needed)):
            factors = [math.sqrt(part) * factor for part in (share, 1 - share) for factor in self._mixing[k]]
            for place, own in enumerate(local):
                if k < len(own):
                    rows[place, k] = draws.add(self.laws[k], (*whole[: k + 1], *own[: k + 1]), factors)
        return rows


def variable_table(model: RoofModel) -> tuple[Variable, ...]:
    """Describe the probabilistic model: each material once, the actions and the model uncertainties."""
    roof, project = model.roof, model.project
    in_beams = {roof.beam(beam).material for beam in range(roof.bays + 1)}
    table = []
    for name, timber in model.timbers.items():
        keys: list[Property] = [*(BEAM_STRENGTHS if name in in_beams else PURLIN_STRENGTHS), "density"]
        for key in keys if roof.self_weight else keys[:-1]:
            table.append(describe(f"{name}: {key}", timber.laws[key], PROPERTY_LABELS[key][1], timber.sources[key]))
    for action in model.actions:
        name = action.name if action.permanent else f"{action.name}, annual maximum"
        table.append(describe(name, action.value, "", action.source))
        if action.factor is not None:
            name = f"{action.name}: factor, drawn {'yearly' if action.factor_yearly else 'once'}"
            source = getattr(project.actions[action.origin].factor, "source", None)
            table.append(describe(name, action.factor, "", source or "Entered"))
    for setting in _UNCERTAINTIES:
        if (given := getattr(project.model, setting)) is not None:
            table.append(
                describe(setting.replace("_", " "), law(given), "", getattr(given, "source", None) or "Entered")
            )
    return tuple(table)
