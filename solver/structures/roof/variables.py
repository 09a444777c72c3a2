"""The probabilistic model of a roof: what all members share, and each member's strengths."""

import math
from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from projects.errors import InputError
from projects.model.evidence import ProofLoad
from projects.model.material import PROPERTY_LABELS, Property
from projects.model.quantity import source_of
from projects.results import Variable
from solver.arrays import Floats, Ints
from solver.loads.actions import k_mod
from solver.probability.describe import describe
from solver.probability.distributions import Law, law, law_at
from solver.probability.space import RandomVector, normal_correlation
from solver.structures.roof.draws import Draws
from solver.structures.roof.model import RoofModel
from solver.structures.uncertainties import model_uncertainties

BEAM_STRENGTHS: tuple[Property, ...] = ("f_m", "f_v", "f_t90", "f_c90")
PURLIN_STRENGTHS = BEAM_STRENGTHS[:1]
_TINY = 1e-9


class Proof(NamedTuple):
    """A proof load: the kN/m² of one unit of each permanent action then, and each test load's with its row."""

    permanent: list[float]
    loads: list[tuple[float, int]]
    k_mod: float


class Shared:
    """The variables that hold for the whole roof and its whole life, and the one variable action.

    `names` and `laws` begin with the densities of the purlins' `materials` and the number 1, as causes do. The model is
    that of a `Scope`: all its actions are even, and one at most is variable.
    """

    def __init__(self, model: RoofModel, materials: Sequence[str]) -> None:
        project, self.model = model.project, model
        self.names = [f"{name}: density of the purlins" for name in materials] + ["1"]
        self.laws = [model.timbers[name].laws["density"] for name in materials] + [law(1.0)]
        self.one = len(materials)
        permanent = [action for action in model.actions if action.permanent]
        self.action = next((action for action in model.actions if not action.permanent), None)
        self.annual = self.action.annual if self.action else law(0.0)
        self._pressures = [model.in_force[action.name] for action in permanent]
        self._permanent = [(self._add(a.name, a.value), self._add(f"{a.name}: factor", a.factor)) for a in permanent]
        self._gain = 1.0, self.one
        if action := self.action:
            self._gain = model.in_force[action.name], self._add(f"{action.name}: factor", action.lasting_factor)
        self._uncertainties = [self._add(own.name, own.law) for own in model_uncertainties(project)]
        self.k_mod = project.model.k_mod or k_mod(project, model.actions)
        self.lasting = min(1.0, (project.model.k_mod or k_mod(project, permanent)) / self.k_mod)
        """k_mod of the permanent loads alone, over that with the variable action."""
        self.proofs = [self._proof(name, own) for name, own in project.evidence.items() if isinstance(own, ProofLoad)]

    def _proof(self, name: str, proof: ProofLoad) -> Proof:
        model, loads = self.model, []
        for action, value in proof.loads.items():
            place = ("evidence", name, "loads", action)
            pressure = model.even_pressure(action) if action in model.pressures else None
            if pressure is None or model.project.actions[action].kind == "permanent":
                raise InputError(place, "must be a variable action that acts downwards on all of the roof")
            loads.append((pressure, self._add(f"{name}: {action}", law_at(value, place))))
        permanent = [(model.even_pressure(a.name) or 0.0) * a.scale(proof.year) for a in model.actions if a.permanent]
        return Proof(permanent, loads, proof.k_mod)

    def _add(self, name: str, own: Law | None) -> int:
        if own is None:
            return self.one
        self.names.append(name)
        self.laws.append(own)
        return len(self.laws) - 1

    def factors(self, x: Floats) -> Floats:
        """Return the permanent load [kN/m²], the factor on all strengths and the variable action's gain."""
        return self._factors(x, self._pressures, self.k_mod, self._gain[0] * np.maximum(x[self._gain[1]], _TINY))

    def proof_factors(self, x: Floats, proof: Proof) -> Floats:
        """Return the permanent load [kN/m²] in a test, the factor on all strengths, and the test's load [kN/m²]."""
        return self._factors(x, proof.permanent, proof.k_mod, np.sum([p * x[row] for p, row in proof.loads], axis=0))

    def _factors(self, x: Floats, pressures: Sequence[float], k_mod: float, last: Floats) -> Floats:
        terms = (p * x[value] * x[factor] for p, (value, factor) in zip(pressures, self._permanent, strict=True))
        load, resistance = np.maximum(x[self._uncertainties], _TINY)
        return np.array([sum(terms, np.zeros(x.shape[1])), k_mod * resistance / load, last])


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


def sampled_properties(model: RoofModel, material: str) -> list[Property]:
    """Return the properties of a material that are random variables of the roof."""
    roof = model.roof
    in_beams = any(roof.beam(beam).material == material for beam in range(roof.bays + 1))
    keys: list[Property] = [*(BEAM_STRENGTHS if in_beams else PURLIN_STRENGTHS), "density"]
    return keys if roof.self_weight else keys[:-1]


def variable_table(model: RoofModel) -> tuple[Variable, ...]:
    """Describe the probabilistic model: each material once, the actions and the model uncertainties."""
    project, table = model.project, []
    for name, timber in model.timbers.items():
        for key in sampled_properties(model, name):
            table.append(describe(f"{name}: {key}", timber.laws[key], PROPERTY_LABELS[key][1], timber.sources[key]))
    for action in model.actions:
        name = action.name if action.permanent else f"{action.name}, annual maximum"
        table.append(describe(name, action.value, "", action.source))
        if action.factor is not None:
            name = f"{action.name}: factor, drawn {'yearly' if action.factor_yearly else 'once'}"
            source = source_of(project.actions[action.origin].factor)
            table.append(describe(name, action.factor, "", source or "Entered"))
    table += [
        describe(own.name, own.law, "", own.source) for own in model_uncertainties(project) if own.law is not None
    ]
    return tuple(table)
