"""A frame with its random variables, lowered for the kernels of `failure`."""

import math
import threading
from collections.abc import Collection
from functools import cached_property
from typing import NamedTuple

import numpy as np

from projects.model.action import SELF_WEIGHT
from projects.model.analysis import MODES, Mode
from solver.arrays import Floats, Ints
from solver.control import NoResult
from solver.loads.actions import GRAVITY
from solver.loads.exposure import exposure
from solver.structures.frame.cautions import buckling_warnings, general_warnings
from solver.structures.frame.failure import LOST, Cases, Lowered
from solver.structures.frame.findings import with_tests
from solver.structures.frame.model import FrameModel
from solver.structures.frame.pieces import piece
from solver.structures.frame.realise import MOST_SAMPLES, Block, Layout, empty_block
from solver.structures.frame.response import mean_response
from solver.structures.frame.stations import own_load_effects, stations
from solver.structures.frame.system import build_system, terms
from solver.structures.frame.variables import frame_variables
from solver.structures.plausibility import doubts
from solver.timber import clauses
from solver.timber.wording import MODE_OF

_HIGH_LOAD = 3.0  # standard normal value of a leading load near failure
_BLOCK_BYTES = 2**21


class Place(NamedTuple):
    """What a check is about; `position` is in m along the member."""

    member: str
    mode: str
    position: float


class SampledFrame:
    """The frame over a horizon of `years`, with the checks of the given modes on one member or on all."""

    def __init__(self, model: FrameModel, years: float, member: str | None, modes: Collection[Mode] | None) -> None:
        self.untested = model
        model, fit = with_tests(model)
        self.model, self.years, self.modes = model, years, modes or MODES
        settings, mesh = model.project.model, model.mesh
        self.exposure = exposure(model.project, model.actions, years - model.project.start_year)
        self.response = mean_response(model)
        self._pieces = [piece(model, element, settings.size_effect, settings.k_cr) for element in mesh.elements]
        self._stations = stations(model, self.response, self.typical_loads)
        self.checks, self.places = self._checks(member)
        self.tipping = {place.member for place in self.places if place.mode == "lateral_torsional"}
        self.variables = frame_variables(model, self.exposure, self.tipping)
        if not self.variables.vector.dimension and all(action.annual.fixed for action in self.exposure.variable):
            raise NoResult("Nothing in this project is random, so it has no probability of failure.")
        self.warnings = [
            *doubts({**fit, **self.variables.vector.plausibility}),
            *general_warnings(model, self.response, self.typical_loads[:1]),
            *buckling_warnings(model, self.response),
        ]
        sides = {action.name: 1 + index for index, action in enumerate(self.exposure.variable)}
        into = [sides.get(action.name, 0) for action in model.actions]
        system = build_system(mesh, model.loading, into + [0] * (model.loading.sources - len(into)))
        self.lowered = Lowered(system, self._layout(), self._cases())
        self._blocks = threading.local()

    @cached_property
    def typical_loads(self) -> Floats:
        """For each load case, values of the response's cases of the kind that bring failure."""
        rows = []
        for case in self.exposure.cases:
            values = {action.name: action.mean for action in self.model.actions if action.permanent}
            values |= {self.exposure.variable[j].name: self.exposure.variable[j].mean for j in case.accompanying}
            if case.episode >= 0:
                leader = self.exposure.variable[case.leader]
                factor = leader.lasting_factor.mean if leader.lasting_factor else 1.0
                values[leader.name] = factor * float(leader.annual.maximum_of(self.years).from_normal(_HIGH_LOAD))
            rows.append(self.response.weights(values | {SELF_WEIGHT: 1.0}))
        return np.array(rows)

    @cached_property
    def in_the_past(self) -> Lowered:
        """The frame in the years survived. Each action is then taken alone, which asks less of it than it has borne.

        The accompanying values belong to the period ahead: the frame's having stood must say nothing about them.
        """
        cases = self.lowered.cases
        alone = ~cases.accompanying.any(axis=1)
        kept = {key: getattr(cases, key)[alone] for key in ("episode", "leader_side", "accompanying", "k_mod")}
        return self.lowered._replace(cases=cases._replace(**kept))

    def stages(self, ages: Floats) -> list[tuple[Lowered, slice]]:
        """Split rising ages into the years survived, if there are any, and the rest, each with its frame."""
        survived = self.model.project.years_survived
        past = int(np.sum(ages <= survived)) if survived else 0
        parts = (self.in_the_past, slice(0, past)), (self.lowered, slice(past, len(ages)))
        return [(lowered, steps) for lowered, steps in parts if len(ages[steps])]

    @cached_property
    def deciding_checks(self) -> Ints:
        """The checks that can be the first to fail. Plain bending cannot beside both tension and compression."""
        covered = "tension" in self.modes and "compression" in self.modes
        return self.checks[self.checks[:, 2] != clauses.BENDING] if covered else self.checks

    @property
    def solving_cost(self) -> float:
        """Roughly the seconds that solving one sample once takes."""
        system, sides = self.lowered.system, 1 + len(self.exposure.variable)
        sized = 60 * len(system.length) + len(system.updates) + 2 * len(system.assembly.where)
        return 4e-10 * (sized + sides * (2 * len(system.entry_dof) + 20 * len(system.length) + 5 * len(self._stations)))

    @property
    def checking_cost(self) -> float:
        """Roughly the seconds that solving one sample once and checking it in every load case takes."""
        return self.solving_cost + 2.5e-9 * len(self.deciding_checks) * len(self.exposure.cases)

    def block(self) -> Block:
        """Return the calling thread's own room for a block of samples, as many as suit the processor's cache."""
        if not hasattr(self._blocks, "own"):
            system, layout, _ = self.lowered
            sides, rows = 1 + len(self.exposure.variable), len(self.variables.vector.names)
            each = 8 * (rows + len(system.entry_dof) + 24 * len(system.length) + 6 * sides * len(self._stations))
            lanes = MOST_SAMPLES if each * MOST_SAMPLES < _BLOCK_BYTES else MOST_SAMPLES // 2
            self._blocks.own = empty_block(system, layout, rows, sides, lanes)
        return self._blocks.own

    def _checks(self, only: str | None) -> tuple[Ints, list[Place]]:
        elements, lengths, found = self.model.mesh.elements, self.model.loading.piece_length, []
        # Only under a load that varies along a piece can the shear peak within it.
        tapering = {piece for (_, piece), shape in self.model.loading.polynomials.items() if shape[1, 3]}
        for number, station in enumerate(self._stations):
            element, own = elements[station.element], self._pieces[station.element]
            for clause in range(clauses.BEARING):
                if (
                    clause == clauses.SHEAR
                    and 0 < station.offset < lengths[station.piece]
                    and station.piece not in tapering
                ):
                    continue
                if MODE_OF[clause] != "lateral_torsional" or own.length_ltb > 0:
                    place = Place(element.member, MODE_OF[clause], element.start + station.along)
                    found.append(((station.element, number, clause), place))
        for number, site in enumerate(self.model.bearings, len(self._stations)):
            place = Place(elements[site.element].member, "bearing", site.position)
            found.append(((site.element, number, clauses.BEARING), place))
        found = [(check, place) for check, place in found if place.mode in self.modes and only in (None, place.member)]
        if not found:
            raise NoResult("None of the chosen modes applies here: members are restrained, or no bearing is entered.")
        for index in sorted({check[0] for check, _ in found}):
            element = elements[index]
            if element.decay or not all(size.fixed for size in self.model.sizes[element.member].values()):
                found.append(((index, 0, LOST), Place(element.member, "section", element.start + element.length / 2)))
        return np.array([check for check, _ in found], dtype=np.int64), [place for _, place in found]

    def _layout(self) -> Layout:
        model, variables, elements = self.model, self.variables, self.model.mesh.elements
        members = {name: index for index, name in enumerate(model.mesh.frame.members)}
        on_element = [[k for k, front in enumerate(model.fronts) if front.decay in e.decay] for e in elements]
        fronts = [k for own in on_element for k in own]
        changes = [(k, own.year, own.factor) for k, action in enumerate(model.actions) for own in action.changes]
        bearings = []
        for number, site in enumerate(model.bearings, len(self._stations)):
            contact = clauses.effective_contact(site.length, *site.room)
            resistance = clauses.bearing_resistance(1.0, contact, site.k_c90, 1.0)
            bearings.append(((number, site.node), site.normal / resistance))
        return Layout(
            member_rows=variables.member_rows,
            member_round=np.array([model.is_round(name) for name in members]),
            element_member=np.array([members[element.member] for element in elements], dtype=np.int64),
            element_rows=variables.element_rows,
            element_piece=np.array(self._pieces, dtype=float),
            element_size=np.array([model.mean_size(element.member) for element in elements]),
            front_start=np.cumsum([0, *map(len, on_element)], dtype=np.int64),
            fronts=np.array(
                [(*variables.front_rows[k], model.fronts[k].cuts_depth) for k in fronts], dtype=np.int64
            ).reshape(-1, 3),
            front_limits=np.array([(1 / model.fronts[k].reduction, model.fronts[k].until) for k in fronts]).reshape(
                -1, 2
            ),
            changes=np.array(changes, dtype=float).reshape(-1, 3),
            action_rows=variables.action_rows,
            uncertainty_rows=variables.uncertainty_rows,
            unit_weight=1e-9 * GRAVITY,
            shear_deformation=model.project.model.shear_deformation,
            station_element=np.array([station.element for station in self._stations], dtype=np.int64),
            station_share=np.array([station.along / elements[station.element].length for station in self._stations]),
            own_effects=own_load_effects(model, self._stations),
            bearings=terms(bearings, 2),
        )

    def _cases(self) -> Cases:
        variable, cases = self.exposure.variable, self.exposure.cases
        return Cases(
            episode=np.array([case.episode for case in cases], dtype=np.int64),
            leader_side=np.array([1 + case.leader for case in cases], dtype=np.int64),
            accompanying=np.array([[j in c.accompanying for j in range(len(variable))] for c in cases], dtype=bool),
            accompanying_rows=self.variables.accompanying_rows,
            k_mod=np.array([case.k_mod for case in cases]),
        )


class Timeline(NamedTuple):
    """Steps of time: each ends at an age, at which its sections are taken, and has a length [years]."""

    ages: Floats
    lengths: Floats

    @staticmethod
    def through(model: FrameModel, *marks: float, yearly: bool = True) -> "Timeline":
        """Return steps that end at each mark, and wherever a load changes before the last.

        With decay they are `yearly` too.
        """
        ends = sorted({*marks, *(year for year in model.change_years if year < max(marks))} - {0.0})
        ages: list[float] = []
        for before, end in zip((0.0, *ends), ends, strict=False):
            steps = max(1, math.ceil(end - before - 1e-9)) if model.fronts and yearly else 1
            ages += [end - k for k in reversed(range(steps))]
        return Timeline(np.array(ages, dtype=float), np.diff(ages, prepend=0.0))

    def thinned(self, before: float, marks: Collection[float]) -> "Timeline":
        """Return the timeline with its early steps joined, each group taking the sections of its middle.

        A decaying structure fails late if at all, so a group may be a fifth as long as it lies ahead of the next
        mark. Steps after the age `before` stay as they are.
        """
        ages: list[float] = []
        lengths: list[float] = []
        last = len(self.ages)
        while last:
            end, first = self.ages[last - 1], last - 1
            ahead = min((mark for mark in (*marks, before) if mark >= end), default=end) - end
            earliest = max([end - ahead / 5, *(mark for mark in marks if mark < end)])
            while end < before and first and self.ages[first - 1] > earliest:
                first -= 1
            ages.append(float(self.ages[first:last].mean()))
            lengths.append(float(self.lengths[first:last].sum()))
            last = first
        return Timeline(np.array(ages[::-1]), np.array(lengths[::-1]))
