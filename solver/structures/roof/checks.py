"""The check of a roof's members to EN 1995-1-1:2004+A1:2008, with each clause in symbols and in numbers."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from projects.model.action import SELF_WEIGHT
from projects.model.roof import beam_name, span_name
from projects.results import Check
from solver.arrays import Bools, Floats
from solver.control import Control
from solver.loads.actions import ResolvedAction
from solver.loads.combinations import Combination, serviceability, ultimate
from solver.structures.roof.capacity import K_M
from solver.structures.roof.model import (
    BeamStresses,
    RoofModel,
    beam_grid,
    beam_stresses,
    purlin_stations,
    purlin_stresses,
)
from solver.structures.roof.statics import Line, RoofStatics
from solver.timber import glulam
from solver.timber.sections import second_moment, shear_area
from solver.timber.wording import Wording, deflection_wording

_PURLIN_GRID, _BEAM_GRID = 240, 400


class Loading(NamedTuple):
    """Named combinations with their `pressures[combination, direction, side]` [kN/m²], their other causes
    `rest[combination, cause]`, and their factors on the members' weight."""

    names: Sequence[str]
    pressures: Floats
    rest: Floats
    weight: Floats


class RoofChecks:
    """Each member's worst case of each clause, under the `acting` actions at their characteristic `values`.

    `largest` gathers the largest utilisation of each of the ultimate `combinations`.
    """

    def __init__(self, model: RoofModel, acting: Sequence[ResolvedAction], values: Mapping[str, float]) -> None:
        project, self_weight = model.project, model.roof.self_weight
        self._model, self._actions, self._code = model, values, project.code
        self._values = {name: own.characteristic for name, own in model.timbers.items()}
        self.statics = RoofStatics(model, self._values)
        self.combinations: list[Combination] = ultimate(project, acting, self_weight)
        self._k_mod = np.array([own.k_mod for own in self.combinations])
        self._ultimate = self._loading(*zip(*(own[:2] for own in self.combinations), strict=True))
        k_def = self._code.k_def
        k_def = project.library.factors.k_def[self._code.service_class - 1] if k_def is None else k_def
        names, instant, final = zip(*serviceability(acting, self_weight, k_def), strict=True)
        self._service = {False: self._loading(names, instant), True: self._loading(names, final)}
        self.largest = np.zeros(len(self.combinations))

    def all(self, control: Control) -> Iterator[Check]:
        """Yield the checks of every beam, and of the first of each set of purlin lines that are alike."""
        roof = self._model.roof
        for beam, name in enumerate(roof.beam_names):
            control.check()
            if roof.state(name) != "failed":
                yield from self.beam(beam)
        for line in self.statics.lines:
            for bay in range(roof.bays):
                control.check()
                if line.standing[bay]:
                    yield from self.purlin(line, bay)

    def lifting(self) -> Bools:
        """Tell which ultimate combinations lift a purlin line, against its own weight too."""
        loads = [self._purlin_causes(line, self._ultimate)[0] @ line.loads for line in self.statics.lines]
        return np.min(loads, axis=(0, 2)) < 0

    def _loading(self, names: Sequence[str], factors: Sequence[Mapping[str, float]]) -> Loading:
        pressures = np.zeros((len(factors), 2, 2))
        for name, value in self._actions.items():
            pressures += np.multiply.outer([value * own.get(name, 0.0) for own in factors], self._model.pressures[name])
        weight = np.array([own.get(SELF_WEIGHT, 0.0) for own in factors])
        densities = np.outer(weight, [self._values[name]["density"] for name in self.statics.materials])
        return Loading(names, pressures, np.column_stack([densities, weight]), weight)

    def _purlin_causes(self, line: Line, loading: Loading) -> Floats:
        """Return causes[axis, combination, cause]. A normal load is given as the vertical one that bends the strong
        axis as much: its strip is 1 / cos α wider, and none of it goes to the weak axis."""
        roof = self._model.roof
        left = roof.left_share(line.alike[0])
        vertical, normal = (loading.pressures @ [left, 1 - left]).T
        strong = vertical + normal / math.cos(math.radians(roof.pitch)) ** 2
        return np.array([np.column_stack([own, loading.rest]) for own in (strong, vertical)])

    def _strength(self, material: str, key: str) -> Floats:
        """Return the design strength [MPa] as a column, by combination."""
        gamma = self._code.gamma_M or self._model.project.library.factors.gamma_M[self._model.timbers[material].type]
        return self._k_mod[:, None] * self._code.k_sys * self._values[material][key] / gamma

    def _worst(self, member: str, mode: str, x: Floats, used: Floats, spell: Callable[[int, int], Wording]) -> Check:
        """Return the check at the largest of used[combination, place]."""
        self.largest = np.maximum(self.largest, used.max(axis=1))
        c, p = divmod(int(used.argmax()), used.shape[1])
        return Check(
            member=member,
            mode=mode,
            limit_state="ultimate",
            combination=self._ultimate.names[c],
            k_mod=self._k_mod[c],
            position=x[p],
            utilisation=used[c, p],
            **spell(c, p)._asdict(),
        )

    def _shear(self, member: str, material: str, x: Floats, stress: Floats) -> Check:
        f_v = self._strength(material, "f_v")
        words = "Shear", "6.1.7, Eq. (6.13)", "τ_d / f_v,d"
        return self._worst(
            member, "shear", x, stress / f_v, lambda c, p: Wording(*words, f"{stress[c, p]:.2f} / {f_v[c, 0]:.2f}")
        )

    def _deflection(self, member: str, final: bool, span: float, x: Floats, sag: Floats) -> Check:
        """Return the check at the largest of sag[combination, place] [m]."""
        divisor = self._code.deflection_final if final else self._code.deflection_instant
        c, p = divmod(int(sag.argmax()), sag.shape[1])
        return Check(
            member=member,
            mode="deflection",
            limit_state="serviceability",
            combination=self._service[final].names[c],
            k_mod=None,
            position=x[p],
            utilisation=sag[c, p] * divisor / span,
            **deflection_wording(final, 1e3 * sag[c, p], 1e3 * span, divisor)._asdict(),
        )

    def purlin(self, line: Line, bay: int) -> Iterator[Check]:
        """Yield the checks of a span. A split beam's settlement counts once in the stresses, and not as deflection."""
        roof, span, name = self._model.roof, line.spans[bay], span_name(line.alike[0], bay)
        length, slope = roof.bay_length, np.array([f(math.radians(roof.pitch)) for f in (math.cos, math.sin)])
        x, count = purlin_stations(roof, bay, _PURLIN_GRID, lap_ends=True)
        causes = self._purlin_causes(line, self._ultimate)
        causes[..., -1] = 1.0
        unit, k_h = purlin_stresses(self._model, span, self._code.size_effect)
        stress = np.abs(causes @ line.moment(bay, x, length)) * unit[:, None, None] / count
        f_m = k_h[:, None, None] * self._strength(span.material, "f_m")
        strong, weak = stress / f_m

        def spell(c: int, p: int) -> Wording:
            y, z = (f"{stress[axis, c, p]:.2f} / {f_m[axis, c, 0]:.2f}" for axis in range(2))
            if strong[c, p] >= weak[c, p]:
                parts = "6.1.6, Eq. (6.11)", "σ_m,y,d / f_m,y,d + k_m σ_m,z,d / f_m,z,d", f"{y} + {K_M} × {z}"
            else:
                parts = "6.1.6, Eq. (6.12)", "k_m σ_m,y,d / f_m,y,d + σ_m,z,d / f_m,z,d", f"{K_M} × {y} + {z}"
            return Wording("Bending about both axes", *parts)

        yield self._worst(name, "bending", x, np.maximum(strong + K_M * weak, K_M * strong + weak), spell)
        left, right = line.moments[..., bay, None], line.moments[..., bay + 1, None]
        loads, ends = line.loads[:, bay, None], np.array([0.0, length])
        force = np.hypot(*(causes @ ((right - left) / length + loads * (length / 2 - ends)) * slope[:, None, None]))
        yield self._shear(name, span.material, ends, 1.5e3 * force / (self._code.k_cr * span.b * span.h))

        t = x / length
        bent = loads * length**2 * (1 + t - t * t) / 24 + (left * (2 - t) + right * (1 + t)) / 6
        sag = x * (length - x) * (bent / line.stiffness[:, bay, None, None] + loads * line.shear_compliance[bay] / 2)
        for final, loading in self._service.items():
            moved = np.hypot(*(self._purlin_causes(line, loading)[..., :-1] @ sag[:, :-1] * slope[:, None, None]))
            yield self._deflection(name, final, length, x, moved)

    def _beam_load(self, beam: int, loading: Loading) -> Floats:
        """Return the vertical load[combination, side] [kN/m]. That of a normal load is its pressure on the plan."""
        weight = self.statics.beam_weights[beam] * self._values[self._model.roof.beam(beam).material]["density"]
        by_cause = self.statics.beam_loads[beam]
        return (
            by_cause[0] * loading.pressures.sum(axis=1)
            + (loading.rest @ by_cause[1:] + weight * loading.weight)[:, None]
        )

    def _beam_effects(self, beam: int, own: BeamStresses) -> tuple[Floats, Floats]:
        """Return the bending stress, sagging positive, and the size of the shear stress, by combination and place.

        The load is split into its mean, and a part that presses on the left half and lifts the right one. Under that
        part, each half is a simple beam.
        """
        left, right = self._beam_load(beam, self._ultimate).T[..., None]
        mean, odd, half = (left + right) / 2, (left - right) / 2, own.profile.span / 2
        near, sign = np.minimum(own.x, 2 * half - own.x), np.where(own.x <= half, 1.0, -1.0)
        bending = own.bending * (mean + sign * odd * (half - near) / (2 * half - near))
        return bending, own.shear_per_force * np.abs(mean * (half - near) + sign * odd * (half / 2 - near))

    def beam(self, beam: int) -> Iterator[Check]:
        """Yield the checks of a beam. Of a split one, only bending and deflection."""
        model, name, profile = self._model, beam_name(beam), self._model.roof.profile(beam)
        material, split = model.roof.beam(beam).material, model.roof.state(name) == "split"
        x = beam_grid(profile, _BEAM_GRID)
        own = beam_stresses(model, beam, x, self._code.k_cr, self._code.size_effect)
        sagging, shear = self._beam_effects(beam, own)
        bending = np.abs(sagging)
        f_m = self._strength(material, "f_m") * own.k_h * (own.once_split if split else 1.0)
        f_v, f_c90, f_t90 = (self._strength(material, key) for key in ("f_v", "f_c90", "f_t90"))

        if not own.in_zone.all():
            sound = f_m / (own.once_split if split else 1.0)
            pressed = glulam.k_m_alpha(profile.cut_slope, sound, f_v, f_c90)
            k = np.where(sagging >= 0, pressed, glulam.k_m_alpha_tension(profile.cut_slope, sound, f_v, f_t90))

            def spell(c: int, p: int) -> Wording:
                if not profile.taper:
                    numbers = f"{bending[c, p]:.2f} / {f_m[c, p]:.2f}"
                    return Wording("Bending", "6.1.6, Eq. (6.11)", "σ_m,d / f_m,d", numbers)
                numbers = f"{bending[c, p]:.2f} / ({k[c, p]:.3f} × {f_m[c, p]:.2f})"
                return Wording("Bending at the sawn edge", "6.4.2, Eq. (6.38)", "σ_m,α,d / (k_m,α f_m,d)", numbers)

            yield self._worst(name, "bending", x, ~own.in_zone * bending / (k * f_m), spell)
        if not split:
            yield self._shear(name, material, x, shear)
        if profile.zone:
            yield self._worst(
                name,
                "bending",
                x,
                own.in_zone * own.k_l * bending / (own.k_r * f_m),
                lambda c, p: Wording(
                    "Bending at the apex",
                    "6.4.3, Eq. (6.41)",
                    "k_l 6 M_ap,d / (b h_ap²) / (k_r f_m,d)",
                    f"{own.k_l:.3f} × {bending[c, p]:.2f} / ({own.k_r:.3f} × {f_m[c, p]:.2f})",
                ),
            )
        if profile.zone and not split:
            k_vol = glulam.k_vol(model.timbers[material].type == "glulam", own.volume)
            opening = own.k_p * np.maximum(sagging, 0.0)
            across, along = (stress[:, own.in_zone].max(axis=1, keepdims=True) for stress in (opening, shear))
            yield from self._across_the_grain(name, across, along, own.k_dis, k_vol, f_t90, f_v)
        unit = self._unit_sag(beam, x)
        for final, loading in self._service.items():
            middle = np.array([profile.span / 2])
            load = np.abs(self._beam_load(beam, loading).mean(axis=1, keepdims=True))
            yield self._deflection(name, final, profile.span, middle, unit * load)

    def _across_the_grain(
        self, name: str, across: Floats, shear: Floats, k_dis: float, k_vol: float, f_t90: Floats, f_v: Floats
    ) -> Iterator[Check]:
        """Yield the checks of the apex zone, for its largest tension and its largest shear together."""
        apex, used = np.array([self._model.roof.span / 2]), across / (k_dis * k_vol * f_t90)
        formula = "σ_t,90,d / (k_dis k_vol f_t,90,d)"

        def numbers(c: int) -> str:
            return f"{across[c, 0]:.3f} / ({k_dis:g} × {k_vol:.3f} × {f_t90[c, 0]:.3f})"

        alone = "Tension across the grain", "6.4.3, Eq. (6.50)", formula
        yield self._worst(name, "tension_perpendicular", apex, used, lambda c, _: Wording(*alone, numbers(c)))
        both = "Shear with tension across the grain", "6.4.3, Eq. (6.53)", f"τ_d / f_v,d + {formula}"
        yield self._worst(
            name,
            "combined",
            apex,
            shear / f_v + used,
            lambda c, _: Wording(*both, f"{shear[c, 0]:.2f} / {f_v[c, 0]:.2f} + {numbers(c)}"),
        )

    def _unit_sag(self, beam: int, x: Floats) -> float:
        """Return the deflection [m] at midspan under 1 kN/m, by virtual work along the sloping axis."""
        roof, profile = self._model.roof, self._model.roof.profile(beam)
        own, span, middles = roof.beam(beam), profile.span, (x[1:] + x[:-1]) / 2
        values, b, h = self._values[own.material], own.b / 1e3, np.array([profile.depth(at) for at in middles.tolist()])
        lengths = np.hypot(np.diff(x), np.diff([profile.lower_edge(at) for at in x.tolist()]))
        inertia = second_moment(False, b, 1.0) * h**3
        if roof.state(beam_name(beam)) == "split":  # two halves, one on the other
            inertia /= np.where([profile.in_zone(at) or not profile.curved for at in middles.tolist()], 4, 1)
        work = middles * (span - middles) * np.minimum(middles, span - middles) / (4e3 * values["E"] * inertia)
        if self._model.project.model.shear_deformation:
            work += np.abs(span / 2 - middles) / (2e3 * values["G"] * shear_area(False, b, 1.0) * h)
        return float(work @ lengths)
