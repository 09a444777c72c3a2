"""The library values that a calculation rests on. Each project carries its own copy."""

from collections.abc import Mapping
from typing import Literal, Self, get_args

from pydantic import model_validator

from projects.errors import InputError
from projects.model.action import DURATIONS, ActionKind, Duration
from projects.model.base import Correlation, Model, Name, NonNegative, Number, Positive, Share, Text
from projects.model.condition import FACES, Face, Wood, Zone
from projects.model.material import PROPERTIES, Property, TimberType
from projects.model.quantity import Family


class StrengthClass(Model):
    """Characteristic strengths and mean moduli [MPa], and densities [kg/m³]; `density` is the mean."""

    type: TimberType
    hardwood: bool = False
    f_m: Positive
    f_t0: Positive
    f_t90: Positive
    f_c0: Positive
    f_c90: Positive
    f_v: Positive
    E: Positive
    E_05: Positive
    E_90: Positive
    G: Positive
    G_05: Positive | None = None
    density_k: Positive
    density: Positive
    source: Text


class Relation(Model):
    """A property from a reference property: mean = factor × mean^power, and c.o.v. = cov_factor × c.o.v."""

    distribution: Family
    of: Literal["f_m", "E", "density"]
    factor: Positive = 1.0
    power: Positive = 1.0
    cov_factor: Positive = 1.0


class TimberModel(Model):
    """The probabilistic model of timber: the variation of the reference properties, and the others from them."""

    cov: Mapping[TimberType, Mapping[Literal["f_m", "E", "density"], Positive]]
    relations: Mapping[Property, Relation]
    correlations: tuple[Correlation, ...]
    source: Text


class TimberFactors(Model):
    """EN 1995-1-1 factors; the triples are for service classes 1, 2 and 3."""

    k_mod: Mapping[Duration, tuple[Positive, Positive, Positive]]
    k_def: tuple[NonNegative, NonNegative, NonNegative]
    gamma_M: Mapping[TimberType, Positive]
    source: Text


class ActionModel(Model):
    """What an action of one kind takes where the project is silent.

    The characteristic value is the `fractile` of the distribution, or its mean if there is none.
    """

    distribution: Family
    cov: Positive
    fractile: Share | None = None
    psi0: Share
    psi1: Share
    psi2: Share
    duration: Duration
    pulse_days: Positive
    days_per_year: Positive
    source: Text


class DecayModel(Model):
    """Leicester's factors on the rate of decay [mm/year]. `thickness` and `width` are (mm, factor) at both ends of
    their range, the four values of `wood` are for durability classes 1 to 4, and `lag` is (a, b) in a × rate^b."""

    climate: Mapping[Zone, Positive]
    rain: Positive
    wood: Mapping[Wood, tuple[Positive, Positive, Positive, Positive]]
    thickness: tuple[tuple[Positive, Positive], tuple[Positive, Positive]]
    width: tuple[tuple[Positive, Positive], tuple[Positive, Positive]]
    connector: Positive
    geometry: Mapping[Face, Positive]
    lag: tuple[Positive, Number]
    source: Text


class Basis(Model):
    """The strength classes in use, and the tables behind every default."""

    classes: Mapping[Name, StrengthClass] = {}
    timber: TimberModel
    factors: TimberFactors
    decay: DecayModel
    actions: Mapping[ActionKind, ActionModel]

    @model_validator(mode="after")
    def _check(self) -> Self:
        types = get_args(TimberType)
        tables: list[tuple[tuple[str, ...], Mapping, tuple[str, ...]]] = [
            (("actions",), self.actions, get_args(ActionKind)),
            (("factors", "k_mod"), self.factors.k_mod, DURATIONS),
            (("factors", "gamma_M"), self.factors.gamma_M, types),
            (("decay", "climate"), self.decay.climate, get_args(Zone)),
            (("decay", "wood"), self.decay.wood, get_args(Wood)),
            (("decay", "geometry"), self.decay.geometry, FACES),
            (("timber", "relations"), self.timber.relations, PROPERTIES),
            *((("timber", "cov", kind), self.timber.cov.get(kind, {}), ("f_m", "E", "density")) for kind in types),
        ]
        for place, table, keys in tables:
            for key in keys:
                if key not in table:
                    raise InputError((*place, key), "is missing")
        return self
