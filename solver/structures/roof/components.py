"""FORM for every stressed section of a roof, in each mode and load case."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from projects.model.analysis import Mode
from projects.model.roof import beam_name
from solver.arrays import Floats, Ints
from solver.control import Control
from solver.probability.distributions import Law, law
from solver.probability.space import RandomVector
from solver.reliability.form import DesignPoint, search
from solver.structures.roof.capacity import ACROSS, BENDING, COMBINED, K_M, ONCE_SPLIT, SHEAR
from solver.structures.roof.life import SPLIT
from solver.structures.roof.lowered import ROOF_MODES, BeamSet, LoweredRoof, SpanSet
from solver.structures.roof.variables import Strengths
from solver.timber.glulam import combined_capacity

_STRESSED = 0.4
"""Sections with less than this share of their member's largest stress are left out."""
_AT_STAKE = 0.9
_TINY = 1e-12
_SHARPNESS = 20.0  # of the smooth maximum of two margins


@dataclass(eq=False)
class Component:
    """One mode of `copies` members that are alike, at the places `x` [m].

    `problems[place]` has the mode, the factor on f_t90, the bending stress once split over the sum of the effects (0
    unless a collapse must follow the split), and two load effects by cause, with the member's own density as a last
    cause: the stresses about both axes, or that across the grain and the shear. `rows[place]` has the sampled strengths
    that a place stands for. `member_share` is 1 where one strength holds for all places. A `harmless` one is a split
    that by itself loses no area; where a collapse must follow, `breaking_rows` has the bending strengths at stake.
    """

    member: str
    mode: Mode
    copies: int
    strengths: Strengths
    density: Law
    member_share: float
    x: Floats
    problems: Floats
    rows: list[Ints]
    harmless: bool = False
    breaking_rows: Ints | None = None
    vector: RandomVector = field(init=False)
    points: list[list[DesignPoint | None]] = field(init=False)
    """By load case and place; None where FORM did not converge."""
    settled: bool = field(init=False)
    """Whether it converged at the place that is stressed most under the full load."""

    @cached_property
    def betas(self) -> Floats:
        """β by load case and place; infinite where there is no design point."""
        return np.array([[point.beta if point else np.inf for point in case] for case in self.points])


class Components:
    """The roof's components, with their design points for the largest load in `period` years.

    In u, the first `lasting` variables hold for the whole roof and life, and the first `common` for the whole roof.
    With `collapse`, each way to split comes twice: alone, and together with the collapse of the split beam.
    """

    def __init__(self, lowered: LoweredRoof, period: float, control: Control, collapse: bool = False) -> None:
        self._lowered, self.period, shared = lowered, period, lowered.shared
        self._loads: dict[str, Law] = {}
        self.cases = ["permanent loads"] if shared.lasting < 1 or not shared.action else []
        if action := shared.action:
            self.cases.insert(0, action.name)
            self._loads = {action.name: action.annual.maximum_of(period)}
            if period == 1 and action.factor and action.factor_yearly:
                self._loads = {action.name: action.value, f"{action.name}: factor": action.factor}
        self.lasting = sum(not own.fixed for own in shared.laws)
        self.common = self.lasting + sum(not own.fixed for own in self._loads.values())
        self.all = [_of_spans(own) for own in lowered.span_sets]
        self.all += [component for own in lowered.beam_sets for component in _of_beam(lowered, own, collapse)]
        groups = dict.fromkeys(own.strengths for own in self.all)
        for index, strengths in enumerate(groups):
            part = control.part(index / len(groups), (index + 1) / len(groups))
            self._search([own for own in self.all if own.strengths is strengths], part)

    def _search(self, components: list[Component], control: Control) -> None:
        """Find the design points of components of one material; equal problems are solved once."""
        shared, strengths = self._lowered.shared, components[0].strengths
        names = [*shared.names, *self._loads, "density of the beam", *strengths.names]
        laws = [*shared.laws, *self._loads.values(), components[0].density, *strengths.laws]
        vector = RandomVector(names, laws, strengths.correlations)
        density = len(shared.laws) + len(self._loads)
        distinct, which = np.unique(
            np.vstack([own.problems for own in components]).round(13), axis=0, return_inverse=True
        )
        problems = np.tile(distinct, (len(self.cases), 1))
        loaded = np.arange(len(problems)) < len(distinct) * bool(self._loads)

        def margins(u: Floats, index: Ints) -> Floats:
            x, own = vector.to_physical(u), problems[index]
            permanent, strength, gain = shared.factors(x)
            variable = loaded[index] * gain * np.prod(np.maximum(x[len(shared.laws) : density], 0.0), axis=0)
            causes = np.vstack([permanent + variable, x[: shared.one + 1], x[density]])
            first, second = np.abs(np.einsum("nec,cn->en", own[:, 3:].reshape(len(own), 2, -1), causes)) + _TINY
            f = np.maximum(x[density + 1 :], _TINY)
            capacity = f[BENDING] / np.maximum(first + K_M * second, K_M * first + second)
            if len(f) > 1:
                f_t90 = own[:, 1] * f[ACROSS]
                others = f[SHEAR] / second, f_t90 / first, combined_capacity(first, second, f_t90, f[3], f[SHEAR])
                capacity = np.choose(own[:, 0].astype(int), (capacity, *others))
            margin = np.log(capacity)
            if (both := own[:, 2] > 0).any():
                breaks = np.log(f[BENDING, both] / (own[both, 2] * (first + second)[both]))
                margin[both] = np.logaddexp(_SHARPNESS * margin[both], _SHARPNESS * breaks) / _SHARPNESS
            return margin + np.log(strength * np.where(loaded[index], 1.0, shared.lasting))

        points: list[DesignPoint | None] = [None] * len(problems)
        starts = np.zeros((vector.dimension, len(problems)))
        if vector.dimension:
            atoms = [own.atom for own in self._loads.values() if not own.fixed]
            starts[self.lasting : self.common] = np.outer(np.maximum(atoms, 0.0) + 1, loaded)
            points = search(margins, starts, control)
        at_start = margins(starts, np.arange(len(problems)))
        ends = np.cumsum([len(own.x) for own in components])
        for own, numbers in zip(components, np.split(which.ravel(), ends[:-1]), strict=True):
            own.vector, own.settled = vector, points[numbers[at_start[numbers].argmin()]] is not None
            own.points = [[points[case * len(distinct) + k] for k in numbers] for case in range(len(self.cases))]


def _problems(mode: int, zone_factor: float, once_split: Floats, effects: Floats) -> Floats:
    count = len(effects)
    return np.column_stack([np.tile([mode, zone_factor], (count, 1)), once_split, effects.reshape(count, -1)])


def _of_spans(spans: SpanSet) -> Component:
    weak, live = spans.strengths.weak_sections, np.abs(spans.stresses[:, :, 0]).sum(axis=1)
    kept = np.flatnonzero((live >= _STRESSED * live.max()) | spans.stresses[:, :, -1].any(axis=1))
    effects = np.pad(spans.stresses[kept], ((0, 0), (0, 0), (0, 1)))
    return Component(
        spans.name,
        "bending",
        len(spans.rows),
        spans.strengths,
        law(0.0),
        weak.member_share if weak else 1.0,
        spans.x[kept],
        _problems(BENDING, 1.0, np.zeros(len(kept)), effects),
        [spans.rows[:, place] for place in kept],
    )


def _of_beam(lowered: LoweredRoof, beam: BeamSet, collapse: bool) -> Iterator[Component]:
    """Yield each mode that applies. Across the grain, one section with the volume of the apex zone stands for it."""
    stresses, weak, split = beam.stresses, beam.strengths.weak_sections, lowered.beams.state[beam.beam] == SPLIT
    zone, nothing = stresses[:, ACROSS] > 0, np.zeros(len(beam.x))
    pairs = {
        BENDING: (stresses[:, ONCE_SPLIT if split else BENDING], nothing),
        SHEAR: (nothing, stresses[:, SHEAR]),
        ACROSS: (stresses[:, ACROSS], nothing),
        COMBINED: (stresses[:, ACROSS], stresses[:, SHEAR] * zone),
    }
    for mode, pair in pairs.items():
        size, whole = np.add(*pair), mode in (ACROSS, COMBINED)
        if ROOF_MODES[mode] not in lowered.modes or (split and mode != BENDING) or not size.any():
            continue
        kept = np.flatnonzero(size >= _STRESSED * size.max())
        if mode == COMBINED:
            kept = np.flatnonzero(zone)
        elif whole or not weak:
            kept = np.argmax(size, keepdims=True)
        effects = np.multiply.outer(np.column_stack(pair)[kept], lowered.beams.loads[beam.beam])
        alone = Component(
            beam_name(beam.beam),
            ROOF_MODES[mode],
            1,
            beam.strengths,
            lowered.model.timbers[beam.material].laws["density"],
            weak.member_share if weak and not whole else 1.0,
            beam.x[kept],
            _problems(mode, beam.whole_zone, nothing[kept], effects),
            [np.unique(beam.rows[zone, ACROSS]) if whole else beam.rows[place, mode, None] for place in kept],
            harmless=collapse and mode != BENDING,
        )
        yield alone
        if alone.harmless:
            problems = _problems(mode, beam.whole_zone, stresses[:, ONCE_SPLIT].max() / size[kept], effects)
            at_stake = stresses[:, ONCE_SPLIT] >= _AT_STAKE * stresses[:, ONCE_SPLIT].max()
            yield replace(
                alone, problems=problems, harmless=False, breaking_rows=np.unique(beam.rows[at_stake, BENDING])
            )
