"""The random variables of a frame, apart from the leading loads: their names, laws and parts."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from projects.errors import InputError
from projects.model.evidence import ProofLoad, Reading
from projects.model.material import PROPERTIES, PROPERTY_LABELS, Property
from projects.model.quantity import source_of
from projects.results import Variable
from solver.arrays import Ints
from solver.loads.exposure import Exposure
from solver.probability.describe import describe
from solver.probability.distributions import Law, law, law_at
from solver.probability.space import RandomVector
from solver.reliability.updating import Updated
from solver.structures.frame.findings import measurements
from solver.structures.frame.mesh import Element
from solver.structures.frame.model import FrameModel
from solver.structures.register import Register
from solver.structures.uncertainties import model_uncertainties

MOST_RANDOM = 5_000
_MEMBER_COLUMNS: tuple[Property, ...] = ("f_m", "f_t0", "f_c0", "f_v", "E", "G", "density", "f_c90")
_WEAK_PROPERTIES = ("f_m", "f_t0", "f_c0", "f_v")


@dataclass(frozen=True)
class FrameVariables:
    """The variables given the evidence, and the row of each part as `realise.Layout` and `failure.Cases` want them."""

    register: Register
    vector: Updated
    member_rows: Ints
    element_rows: Ints
    front_rows: Ints
    action_rows: Ints
    accompanying_rows: Ints
    uncertainty_rows: Ints


def frame_variables(model: FrameModel, exposure: Exposure, tipping: Collection[str]) -> FrameVariables:
    """Give every member its own draw of size and material. `tipping` names those checked for lateral buckling."""
    register, project = Register(), model.project
    one = register.add("1", law(1.0), ("one",))

    def optional(name: str, own: Law | None, *part: str) -> int:
        return one if own is None else register.row_of.get(part) or register.add(name, own, part)

    actions = [
        (
            optional(a.name, a.value if a.permanent else None, "action", a.name, "value"),
            optional(f"{a.origin}: factor", a.lasting_factor, "action", a.origin, "factor"),
        )
        for a in model.actions
    ]
    accompanying = [
        optional(f"{a.origin}, accompanying", a.annual.maximum_of(years) if years else None, "accompanying", a.origin)
        for a, years in zip(exposure.variable, exposure.accompanying_years, strict=True)
    ]
    uncertainties = [optional(own.name, own.law, "model", own.key) for own in model_uncertainties(project)]
    members = {name: _add_member(register, model, name, name in tipping) for name in model.mesh.frame.members}
    elements = [_add_section(register, model, element, members[element.member]) for element in model.mesh.elements]
    fronts = [
        [
            register.add(
                f"{front.decay}: {front.face} {key}",
                own,
                ("decay", front.decay, front.face, key),
                project.decay[front.decay].member,
                unit,
            )
            for key, own, unit in (("rate", front.rate, "mm/year"), ("lag", front.lag, "years"))
        ]
        for front in model.fronts
    ]
    for name, proof in project.evidence.items():
        for action, value in proof.loads.items() if isinstance(proof, ProofLoad) else ():
            optional(f"{name}: {action}", law_at(value, ("evidence", name, "loads", action)), "proof", name, action)
    if (count := sum(not own.fixed for own in register.laws)) > MOST_RANDOM:
        raise InputError(("structure",), f"has {count} random variables; the limit is {MOST_RANDOM}")
    return FrameVariables(
        register,
        Updated(register.vector(), measurements(model, register)),
        np.array([list(rows.values()) for rows in members.values()], dtype=np.int64),
        np.array(elements, dtype=np.int64),
        np.array(fronts, dtype=np.int64).reshape(-1, 2),
        np.array(actions, dtype=np.int64).reshape(-1, 2),
        np.array(accompanying, dtype=np.int64),
        np.array(uncertainties, dtype=np.int64),
    )


def _properties_read(model: FrameModel, member: str, tipping: bool) -> list[Property]:
    """Return the properties that are drawn: those that the checks read, and those that were measured."""
    timber, project = model.timbers[member], model.project
    idle = {
        "G": not project.model.shear_deformation and not (tipping and (timber.type == "glulam" or timber.hardwood)),
        "density": not model.mesh.frame.self_weight,
        "f_c90": all(model.mesh.elements[site.element].member != member for site in model.bearings),
        "f_t90": True,
    }
    measured = {own.property for own in project.evidence.values() if isinstance(own, Reading) and own.member == member}
    return [key for key in PROPERTIES if key in measured or not idle.get(key)]


def _add_member(register: Register, model: FrameModel, member: str, tipping: bool) -> dict[str, int]:
    """Enter a member's sizes and properties, and return their rows in the order of the layout's columns."""
    timber, read = model.timbers[member], _properties_read(model, member, tipping)

    def add(key: str, own: Law, unit: str) -> int:
        return register.add(f"{member}: {key}", own, ("member", member, key), member, unit)

    sizes = [add(key, own, "mm") for key, own in model.sizes[member].items()]
    rows: dict[str, int] = {
        key: add(key, own if key in read else law(own.mean), PROPERTY_LABELS[key][1])
        for key, own in timber.laws.items()
    }
    _correlate(register, model, member, {key: rows[key] for key in read})
    return {"b": sizes[0], "h": sizes[-1]} | {key: rows[key] for key in _MEMBER_COLUMNS}


def _add_section(register: Register, model: FrameModel, element: Element, rows: dict[str, int]) -> list[int]:
    """Return an element's rows: its member's, but for the strengths of its weak section, entered on first use."""
    member, place = element.member, element.section
    weak = model.project.materials[model.mesh.frame.members[member].material].weak_sections
    if weak is None:
        return list(rows.values())
    own = {key: ("section", member, place, key) for key in _WEAK_PROPERTIES if not register.laws[rows[key]].fixed}
    if any(part not in register.row_of for part in own.values()):
        for key, part in own.items():
            row = register.add(
                f"{member} at {place:.2f} m: {key}", register.laws[rows[key]], part, (member, place), "MPa"
            )
            register.shared.append((register.names[row], register.names[rows[key]], weak.member_share))
        _correlate(register, model, member, {key: register.row_of[part] for key, part in own.items()})
    return [register.row_of[own[key]] if key in own else row for key, row in rows.items()]


def _correlate(register: Register, model: FrameModel, member: str, rows: Mapping[str, int]) -> None:
    """Enter the correlations among some properties of a member, once they are known to be possible."""
    timber = model.timbers[member]
    pairs = tuple((a, b, rho) for a, b, rho in timber.correlations if a in rows and b in rows)
    try:
        _possible(tuple(rows), tuple(register.laws[row] for row in rows.values()), pairs)
    except InputError as error:
        place = ("materials", model.mesh.frame.members[member].material, "correlations")
        raise InputError(place, error.problems[0].cause) from None
    register.correlations += [(register.names[rows[a]], register.names[rows[b]], rho) for a, b, rho in pairs]


_possible = lru_cache(maxsize=64)(RandomVector)


def variable_table(model: FrameModel, tipping: Collection[str]) -> tuple[Variable, ...]:
    """Describe the probabilistic model: each material once, the random sizes, the actions and the decay."""
    members = model.mesh.frame.members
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
        add(action.name if action.permanent else f"{action.origin}, annual maximum", action.value, "", action.source)
        if action.factor is not None:
            name = f"{action.origin}: factor" + (", drawn yearly" if action.factor_yearly else "")
            add(name, action.factor, "", source_of(model.project.actions[action.origin].factor))
    for uncertainty in model_uncertainties(model.project):
        if uncertainty.law is not None:
            add(uncertainty.name, uncertainty.law, "", uncertainty.source)
    for front in model.fronts:
        shelter = f"; to be divided by {front.reduction:g}" if front.reduction != 1 else ""
        add(f"{front.decay}: {front.face} rate", front.rate, "mm/year", front.source + shelter)
        add(f"{front.decay}: {front.face} lag", front.lag, "years", front.source)
    return tuple(table.values())
