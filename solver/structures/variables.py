"""The random variables of a frame, apart from the leading loads: their names, laws and parts."""

from collections.abc import Collection
from dataclasses import dataclass, field

import numpy as np

from projects.errors import InputError
from projects.model.material import PROPERTY_LABELS, Property
from projects.results import Variable
from solver.arrays import Ints
from solver.loads.exposure import Exposure
from solver.probability.describe import describe
from solver.probability.distributions import Law, law
from solver.probability.space import RandomVector
from solver.structures.frame import FrameModel, law_at

MOST_RANDOM = 5_000
_MEMBER_COLUMNS: tuple[Property, ...] = ("f_m", "f_t0", "f_c0", "f_v", "E", "G", "density", "f_c90")


@dataclass
class Register:
    """Variables as they are entered. `owners` has the member that each belongs to, or None."""

    names: list[str] = field(default_factory=list)
    laws: list[Law] = field(default_factory=list)
    owners: list[str | None] = field(default_factory=list)
    correlations: list[tuple[str, str, float]] = field(default_factory=list)
    taken: set[str] = field(default_factory=set)

    def add(self, name: str, own: Law, owner: str | None = None) -> int:
        """Enter a variable and return its row. A name that the user's own names have taken gets a prime."""
        while name in self.taken:
            name += "′"
        self.taken.add(name)
        self.names.append(name)
        self.laws.append(own)
        self.owners.append(owner)
        return len(self.names) - 1

    def vector(self) -> RandomVector:
        """Return the variables with their correlations."""
        return RandomVector(self.names, self.laws, self.correlations)


@dataclass(frozen=True)
class FrameVariables:
    """The variables, and the row of each part as `realise.Layout` and `failure.Cases` want them."""

    register: Register
    vector: RandomVector
    member_rows: Ints
    front_rows: Ints
    action_rows: Ints
    accompanying_rows: Ints
    uncertainty_rows: Ints


def frame_variables(model: FrameModel, exposure: Exposure, tipping: Collection[str]) -> FrameVariables:
    """Give every member its own draw of size and material. `tipping` names those checked for lateral buckling."""
    register, settings = Register(), model.project.model
    one = register.add("1", law(1.0))

    def optional(name: str, own: Law | None) -> int:
        return one if own is None else register.add(name, own)

    actions = [
        (optional(a.name, a.value if a.permanent else None), optional(f"{a.name}: factor", a.lasting_factor))
        for a in model.actions
    ]
    accompanying = [
        optional(f"{action.name}, accompanying", action.annual.maximum_of(years) if years else None)
        for action, years in zip(exposure.variable, exposure.accompanying_years, strict=True)
    ]
    uncertainties = [
        optional(key.replace("_", " "), None if given is None else law_at(given, ("model", key)))
        for key in ("load_uncertainty", "resistance_uncertainty")
        for given in [getattr(settings, key)]
    ]
    members = [_add_member(register, model, name, name in tipping) for name in model.mesh.frame.members]
    fronts = [
        [
            register.add(f"{front.decay}: {front.face} {key}", own, model.project.decay[front.decay].member)
            for key, own in (("rate", front.rate), ("lag", front.lag))
        ]
        for front in model.fronts
    ]
    if (count := sum(not own.fixed for own in register.laws)) > MOST_RANDOM:
        raise InputError(("structure",), f"has {count} random variables; the limit is {MOST_RANDOM}")
    return FrameVariables(
        register,
        register.vector(),
        np.array(members, dtype=np.int64),
        np.array(fronts, dtype=np.int64).reshape(-1, 2),
        np.array(actions, dtype=np.int64).reshape(-1, 2),
        np.array(accompanying, dtype=np.int64),
        np.array(uncertainties, dtype=np.int64),
    )


def _properties_read(model: FrameModel, member: str, tipping: bool) -> list[Property]:
    timber = model.timbers[member]
    idle = {
        "G": not model.project.model.shear_deformation
        and not (tipping and (timber.type == "glulam" or timber.hardwood)),
        "density": not model.mesh.frame.self_weight,
        "f_c90": all(model.mesh.elements[site.element].member != member for site in model.bearings),
    }
    return [key for key in _MEMBER_COLUMNS if not idle.get(key)]


def _add_member(register: Register, model: FrameModel, member: str, tipping: bool) -> list[int]:
    timber, read = model.timbers[member], _properties_read(model, member, tipping)
    sizes = [register.add(f"{member}: {key}", own, member) for key, own in model.sizes[member].items()]
    rows: dict[str, int] = {
        key: register.add(f"{member}: {key}", timber.laws[key] if key in read else law(timber.laws[key].mean), member)
        for key in _MEMBER_COLUMNS
    }
    pairs = [(a, b, rho) for a, b, rho in timber.correlations if a in read and b in read]
    register.correlations += [(register.names[rows[a]], register.names[rows[b]], rho) for a, b, rho in pairs]
    return [sizes[0], sizes[-1], *rows.values()]


def variable_table(model: FrameModel, tipping: Collection[str]) -> tuple[Variable, ...]:
    """Describe the probabilistic model: each material once, the random sizes, the actions and the decay."""
    members, settings = model.mesh.frame.members, model.project.model
    table: dict[str, Variable] = {}

    def add(name: str, own: Law, unit: str, source: str | None) -> None:
        table.setdefault(name, describe(name, own, unit, source or "Entered"))

    for name, member in members.items():
        timber = model.timbers[name]
        for key in _properties_read(model, name, name in tipping):
            add(f"{member.material}: {key}", timber.laws[key], PROPERTY_LABELS[key][1], timber.sources[key])
    for name, sizes in model.sizes.items():
        for size, own in sizes.items():
            if not own.fixed:
                add(f"{name}: {size}", own, "mm", getattr(members[name], size).source)
    for action in model.actions:
        add(action.name if action.permanent else f"{action.name}, annual maximum", action.value, "", action.source)
        if action.factor is not None:
            source = getattr(model.project.actions[action.name].factor, "source", None)
            add(
                f"{action.name}: factor, drawn {'yearly' if action.factor_yearly else 'once'}",
                action.factor,
                "",
                source,
            )
    for setting in ("load_uncertainty", "resistance_uncertainty"):
        if (given := getattr(settings, setting)) is not None:
            add(setting.replace("_", " "), law(given), "", getattr(given, "source", None))
    for front in model.fronts:
        shelter = f"; to be divided by {front.reduction:g}" if front.reduction != 1 else ""
        add(f"{front.decay}: {front.face} rate", front.rate, "mm/year", front.source + shelter)
        add(f"{front.decay}: {front.face} lag", front.lag, "years", front.source)
    return tuple(table.values())
