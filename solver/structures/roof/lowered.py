"""A roof lowered to the arrays that the kernels read, with only some members and modes able to fail."""

from collections.abc import Collection
from typing import NamedTuple

import numpy as np

from projects.errors import InputError
from projects.model.analysis import Mode
from projects.model.roof import BEAMS, PURLINS, beam_name, span_name
from solver.arrays import Floats, Ints
from solver.control import Control
from solver.structures.roof.capacity import ACROSS, BeamArrays, PurlinArrays
from solver.structures.roof.draws import Draws
from solver.structures.roof.life import FALLEN, SOUND, SPLIT
from solver.structures.roof.model import RoofModel, beam_grid, beam_stresses, purlin_stations, purlin_stresses
from solver.structures.roof.statics import Line, RoofStatics
from solver.structures.roof.variables import BEAM_STRENGTHS, PURLIN_STRENGTHS, Shared, Strengths
from solver.timber.glulam import k_vol, taper_stress_factor

ROOF_MODES: tuple[Mode, ...] = ("bending", "shear", "tension_perpendicular", "combined")
"""In the order of the kernels' BENDING, SHEAR, ACROSS and COMBINED."""
MOST_SOURCES = 100_000
_UNIFORM_PURLIN, _UNIFORM_BEAM = 48, 100  # the intervals along a member that is equally strong throughout
_STATES = {"sound": SOUND, "split": SPLIT, "failed": FALLEN}


class SpanSet(NamedTuple):
    """Spans that are alike and can fail. `rows[span, place]` are those of their strengths.

    `stresses[place, axis, cause]` [MPa] and `per_moment[place, axis]`, those under 1 kNm, are divided by k_h and by the
    number of purlins at the place.
    """

    name: str
    line: Line
    bay: int
    strengths: Strengths
    x: Floats
    stresses: Floats
    per_moment: Floats
    rows: Ints


class BeamSet(NamedTuple):
    """A beam that can fail, with its part of BeamArrays. `whole_zone` is k_dis k_vol of its whole apex zone."""

    beam: int
    material: str
    strengths: Strengths
    x: Floats
    stresses: Floats
    rows: Ints
    whole_zone: float


class LoweredRoof:
    """Only `member` (a name, or None for all) can fail, and only in `modes`."""

    def __init__(self, model: RoofModel, member: str | None, modes: Collection[Mode], control: Control) -> None:
        self.model, self.modes, self._member, self._control = model, modes, member, control
        means = {name: {str(k): own.mean for k, own in timber.laws.items()} for name, timber in model.timbers.items()}
        self.statics = RoofStatics(model, means)
        self.shared, self.draws = Shared(model, self.statics.materials), Draws()
        for own in self.shared.laws:
            self.draws.add(own)
        self._strengths: dict[tuple[str, bool], Strengths] = {}
        self.span_sets: list[SpanSet] = []
        self.beam_sets: list[BeamSet] = []
        first = self.draws.rows
        self.purlins = self._purlins()
        self.purlin_rows = slice(first, self.draws.rows)
        self.beams = self._beams()

    def _material(self, name: str, beam: bool) -> Strengths:
        if (name, beam) not in self._strengths:
            self._strengths[name, beam] = Strengths(self.model, name, BEAM_STRENGTHS if beam else PURLIN_STRENGTHS)
        return self._strengths[name, beam]

    def _go_on(self) -> None:
        self._control.check()
        if self.draws.dimension > MOST_SOURCES:
            cause = f"has more than {MOST_SOURCES:,} random values: take fewer bays, or space the weak sections wider"
            raise InputError(("structure",), cause)

    def _purlins(self) -> PurlinArrays:
        roof, statics = self.model.roof, self.statics
        shape = (roof.lines, roof.bays)
        indices, numbers = np.zeros((*shape, 5), dtype=np.int64), np.zeros((*shape, 3))
        compliance, standing = np.empty((roof.lines, 2, roof.bays, 3)), np.empty(shape, dtype=bool)
        places = [np.empty((0, 2))]
        for line in statics.lines:
            compliance[line.alike], standing[line.alike] = line.compliance, line.standing
            for bay, span in enumerate(line.spans):
                stresses, k_h = purlin_stresses(self.model, span, self.model.project.model.size_effect)
                density = statics.materials.index(span.material)
                numbers[line.alike, bay] = *(stresses / k_h), line.loads[1 + density, bay]
                indices[line.alike, bay, -1] = density
                chosen = [k for k in line.alike if self._member in (None, PURLINS, span_name(k, bay))]
                if chosen and line.standing[bay] and "bending" in self.modes:
                    own, count = self._add_spans(line, bay, chosen, stresses / k_h)
                    first_place, step = sum(map(len, places)), int(own.strengths.weak_sections is not None)
                    indices[chosen, bay, :-1] = [(first_place, len(own.x), row, step) for row in own.rows[:, 0]]
                    places.append(np.column_stack([own.x / roof.bay_length, count]))
        used = roof.lines if self.span_sets or self._member in (None, BEAMS) else 0
        return PurlinArrays(
            statics.joined,
            roof.purlins.spacing,
            roof.bay_length,
            statics.settlement,
            compliance[:used],
            standing[:used],
            indices[:used],
            numbers[:used],
            np.concatenate(places),
        )

    def _add_spans(self, line: Line, bay: int, chosen: list[int], unit: Floats) -> tuple[SpanSet, Floats]:
        roof, strengths = self.model.roof, self._material(line.spans[bay].material, beam=False)
        weak = strengths.weak_sections
        intervals = _intervals(roof.bay_length, weak.spacing) if weak else _UNIFORM_PURLIN
        x, count = purlin_stations(roof, bay, intervals, lap_ends=weak is None)
        rows = []
        for _ in chosen:
            rows.append(strengths.enter(self.draws, [1] * len(x))[:, 0])
            self._go_on()
        per_moment, name = unit / count[:, None], span_name(chosen[0], bay)
        stresses = np.einsum("acp,pa->pac", line.moment(bay, x, roof.bay_length), per_moment)
        self.span_sets.append(SpanSet(name, line, bay, strengths, x, stresses, per_moment, np.array(rows)))
        return self.span_sets[-1], count

    def _beams(self) -> BeamArrays:
        roof, statics, shared = self.model.roof, self.statics, self.shared
        state = np.array([_STATES[roof.state(name)] for name in roof.beam_names])
        load_rows = np.tile([*range(shared.one + 1), shared.one], (len(state), 1))
        counts = np.zeros(len(state) + 1, dtype=np.int64)
        for beam in range(len(state)):
            if state[beam] != FALLEN and self._member in (None, BEAMS, beam_name(beam)):
                own = self._add_beam(beam)
                load_rows[beam, -1] = self.draws.add(self.model.timbers[own.material].laws["density"])
                counts[beam + 1] = len(own.x)
                self._go_on()
        return BeamArrays(
            np.array([mode in self.modes for mode in ROOF_MODES]),
            roof.redistribution,
            state,
            np.cumsum(counts),
            np.concatenate([np.empty((0, 5)), *(own.stresses for own in self.beam_sets)]),
            np.concatenate([np.empty((0, 4), dtype=np.int64), *(own.rows for own in self.beam_sets)]),
            np.ascontiguousarray(np.column_stack([statics.beam_loads, statics.beam_weights])),
            load_rows,
        )

    def _add_beam(self, beam: int) -> BeamSet:
        model, roof, settings = self.model, self.model.roof, self.model.project.model
        material, profile = roof.beam(beam).material, roof.profile(beam)
        strengths, laminated = self._material(material, beam=True), model.timbers[material].type == "glulam"
        if weak := strengths.weak_sections:
            x = np.linspace(0.0, roof.span, _intervals(roof.span, weak.spacing) + 1)
        else:
            x = beam_grid(profile, _UNIFORM_BEAM)
        own = beam_stresses(model, beam, x, settings.k_cr, settings.size_effect)
        bending = (
            own.bending / own.k_h * np.where(own.in_zone, own.k_l / own.k_r, taper_stress_factor(profile.cut_slope))
        )
        whole_zone = zone_factor = 1.0
        if profile.zone:
            whole_zone = zone_factor = own.k_dis * k_vol(laminated, own.volume)
            if weak:  # each section stands for its own stretch of the zone
                zone_factor = own.k_dis * k_vol(laminated, own.volume * min(1.0, x[1] / profile.zone))
        across = own.in_zone * own.k_p * own.bending
        stresses = np.column_stack([bending, own.shear, across, bending / own.once_split, np.full(len(x), zone_factor)])
        rows = strengths.enter(self.draws, np.where(stresses[:, ACROSS] > 0, 4, 2).tolist())
        self.beam_sets.append(BeamSet(beam, material, strengths, x, stresses, rows, whole_zone))
        return self.beam_sets[-1]


def _intervals(length: float, spacing: float) -> int:
    """Return into how many equal stretches sections divide a member. Two at least, so that one lies within it."""
    return max(2, round(length / spacing))
