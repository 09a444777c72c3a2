"""A roof with its materials and actions filled in, and its members' stresses under unit load."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from projects.errors import InputError
from projects.model.beam_profile import Profile
from projects.model.material import WeakSections
from projects.model.project import Project
from projects.model.roof import Purlins, Roof
from solver.arrays import Floats
from solver.loads.actions import GRAVITY, ResolvedAction, resolve
from solver.timber import glulam
from solver.timber.clauses import k_h
from solver.timber.properties import Timber, timber


@dataclass(frozen=True)
class RoofModel:
    """`pressures[action][direction, side]` has the kN/m² of one unit: vertical and normal, left and right.

    `in_force` has the even pressures that a probabilistic analysis takes, times the changes in force.
    """

    project: Project
    roof: Roof
    timbers: Mapping[str, Timber]
    actions: tuple[ResolvedAction, ...]
    pressures: Mapping[str, Floats]
    in_force: Mapping[str, float]

    def even_pressure(self, action: str) -> float | None:
        """Return the kN/m² of one unit of an action that acts downwards on all of the plan; None for any other."""
        (left, right), normal = self.pressures[action]
        return float(left) if left >= 0 and math.isclose(left, right) and not normal.any() else None

    def weak_sections(self, material: str) -> WeakSections | None:
        """Return the material's model of weak sections; without one, a member is equally strong throughout."""
        return self.project.materials[material].weak_sections

    def weight(self, area: float) -> float:
        """Return the weight [kN/m] of a section [m²] for a density of 1 kg/m³."""
        return GRAVITY / 1e3 * area * self.roof.self_weight


def roof_model(project: Project) -> RoofModel:
    """Return the project's roof. Raises InputError."""
    roof = project.structure
    if not isinstance(roof, Roof):
        raise InputError(("structure",), "this analysis needs a roof of purlins on beams")
    pressures: dict[str, Floats] = {}
    for load in roof.loads:
        own = pressures.setdefault(load.action, np.zeros((2, 2)))
        own[int(load.direction == "normal")] += load.p * np.array([load.side != "right", load.side != "left"])
    actions = tuple(resolve(project, name) for name in pressures)
    for action in actions:
        if action.mean < 0 or action.characteristic < 0:
            raise InputError(("actions", action.name), "must be at least 0: the direction belongs to the load")
    materials = dict.fromkeys(own.name for own in roof.references() if own.kind == "material")
    model = RoofModel(project, roof, {name: timber(project, name) for name in materials}, actions, pressures, {})
    return replace(model, in_force={name: p for name in pressures if (p := model.even_pressure(name)) is not None})


def purlin_stresses(model: RoofModel, purlin: Purlins, size_effect: bool) -> tuple[Floats, Floats]:
    """Return, about the strong and the weak axis, the stress [MPa] under a vertical moment of 1 kNm, and k_h."""
    pitch, laminated = math.radians(model.roof.pitch), model.timbers[purlin.material].type == "glulam"
    stresses = 6e6 / (purlin.b * purlin.h) * np.array([math.cos(pitch) / purlin.h, math.sin(pitch) / purlin.b])
    factors = [k_h(laminated, purlin.h), 1.0 if laminated else k_h(False, purlin.b)]
    return stresses, np.where(size_effect, factors, 1.0)


def purlin_stations(roof: Roof, bay: int, intervals: int, lap_ends: bool) -> tuple[Floats, Floats]:
    """Return places [m] along a span, and the number of purlins side by side at each.

    With `lap_ends`, the first single section beyond each lap is among them.
    """
    length, lap = roof.bay_length, roof.purlins.lap
    x = np.linspace(0.0, length, intervals + 1)
    if roof.purlins.layout != "lap":
        return x, np.ones_like(x)
    if lap_ends:
        x = np.sort(np.append(x, [lap + 1e-8, length - lap - 1e-8]))
    doubled = ((bay > 0) & (x <= lap + 1e-9)) | ((bay < roof.bays - 1) & (length - x <= lap + 1e-9))
    return x, np.where(doubled, 2.0, 1.0)


class BeamStresses(NamedTuple):
    """Stresses [MPa] at the places `x` [m] under 1 kN/m, and the factors that go with them.

    `bending` is 6 M / (b h²), with the depth at the apex throughout the apex zone. `once_split` is the share of the
    bending strength that is left after a split, and `volume` [m³] that of the apex zone. `shear_per_force` is
    the shear stress under a shear force of 1 kN.
    """

    profile: Profile
    x: Floats
    in_zone: np.ndarray
    bending: Floats
    shear: Floats
    shear_per_force: Floats
    k_h: Floats
    once_split: Floats
    k_l: float
    k_p: float
    k_r: float
    k_dis: float
    volume: float


def beam_stresses(model: RoofModel, beam: int, x: Floats, k_cr: float, size_effect: bool) -> BeamStresses:
    """Return a beam's stresses. If no place lies in the apex zone, the one nearest to the apex stands for it."""
    own, profile = model.roof.beam(beam), model.roof.profile(beam)
    b, span, laminated = own.b / 1e3, profile.span, model.timbers[own.material].type == "glulam"
    in_zone = np.array([profile.in_zone(at) for at in x.tolist()])
    in_zone[np.argmin(np.abs(x - span / 2))] |= profile.zone > 0
    h = np.where(in_zone, profile.h_apex, [profile.depth(at) for at in x.tolist()])
    zone_area = profile.h_apex * profile.zone * (1.0 if profile.curved else 1 - profile.apex_slope / 4)
    return BeamStresses(
        profile,
        x,
        in_zone,
        bending=3e-3 * x * (span - x) / (b * h * h),
        shear=1.5e-3 * np.abs(span / 2 - x) / (k_cr * b * h),
        shear_per_force=1.5e-3 / (k_cr * b * h),
        k_h=np.array([k_h(laminated, 1e3 * depth) if size_effect else 1.0 for depth in h.tolist()]),
        once_split=np.where(in_zone | (not profile.curved), model.roof.split_strength, 1.0),
        k_l=glulam.k_l(profile.apex_slope, profile.curvature),
        k_p=glulam.k_p(profile.apex_slope, profile.curvature),
        k_r=glulam.k_r(1e3 * profile.inner_radius, own.lamella),
        k_dis=glulam.k_dis(profile.curved and profile.apex_slope > 0),
        volume=b * min(zone_area, 2 / 3 * profile.mean_depth * span),
    )


def beam_grid(profile: Profile, intervals: int) -> Floats:
    """Return evenly spaced places [m], and those on either side of the apex zone's ends."""
    ends = profile.span / 2 + np.outer([-1, 1], profile.zone / 2 + np.array([0.0, 1e-8])).ravel()
    return np.unique(np.clip(np.append(np.linspace(0.0, profile.span, intervals + 1), ends), 0.0, profile.span))
