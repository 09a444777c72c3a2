"""The route from standard normal samples to the failure of a frame whose timber suffers from lasting load."""

import threading
from collections.abc import Sequence
from copy import copy
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from scipy.special import log_ndtr, ndtri, ndtri_exp

from projects.model.damage import Damage
from projects.model.project import Project
from solver.arrays import Bools, Floats, Ints
from solver.control import Control
from solver.loads.actions import ResolvedAction, compatible, subsets
from solver.loads.histories import (
    DURATION,
    HOURS,
    ROWS,
    SEEDS,
    SEVERITY,
    START,
    WHEN,
    History,
    empty_history,
    processes,
)
from solver.probability.laws import normal_density
from solver.probability.space import RandomVector
from solver.reliability.mixture import Mixture
from solver.reliability.sampling import Function, adapt
from solver.structures.damaged.accumulation import NEVER, Course, Lives, live
from solver.structures.frame.components import Component, Search, mixture_around
from solver.structures.frame.sampled import SampledFrame, Timeline
from solver.timber.damage import kind_of, lasting_ratio, median_rate, parameter_laws

_SEARCHED = 100
_NEAR_PEAK = 0.05  # the share of a triangle's time that counts, roughly
_PILOT, _PILOT_SECONDS, _ENOUGH_HITS = 1024, 0.5, 150
_ROUNDS, _MOST_ROUNDS = 3, 7
_SHORTER = 0.7
_BRIDGED_SHARE, _BRIDGED_WITHIN = 0.3, 2.5


class Trace(NamedTuple):
    """The course of the check that fails: [segment, (start, end)] of each."""

    check: int
    years: Floats
    ratios: Floats
    damage: Floats


def acting_together(project: Project, actions: Sequence[ResolvedAction]) -> Bools:
    """Return the sets [set, action] of which the worst acts at each moment.

    Events act as they come. An action without them may be absent, and of a group only one acts.
    """
    alone = [own for own in actions if all(compatible(own, other) for other in actions if other is not own)]
    always = {own.name for own in alone if project.actions[own.origin].events}
    sets = [always | {own.name for own in chosen} for chosen in subsets([a for a in actions if a.name not in always])]
    return np.array([[own.name in names for own in actions] for names in sets], dtype=bool)


def _bridged(components: Sequence[Component], dimension: int) -> Mixture | None:
    """Return a density on the design points, and on the way from the weakest to each load case's own.

    In a history the load cases run into each other, so failures also lie between their design points.
    """
    found = mixture_around(components, dimension)
    if found is None:
        return None
    points = {own.case: own.point for own in reversed(components) if own.point}.values()
    weakest = min((point.beta for point in points), default=0.0)
    ends = [point.u for point in points if max(weakest, 0.0) < point.beta < weakest + _BRIDGED_WITHIN]
    bridges = [found.shifts[1] + share * (end - found.shifts[1]) for end in ends for share in (0.5, 0.85)]
    weights = np.append(found.weights[1:], np.full(len(bridges), _BRIDGED_SHARE / max(1, len(bridges))))
    return Mixture(np.vstack([found.shifts[1:], *bridges]), weights)


class DamageRoute:
    """Whether sampled frames have failed by the given rising ages, each along one load history.

    The rows of u are the frame's variables, each member's damage parameters, and those of the history. The frame's
    k_mod plays no part. Raises InputError.
    """

    def __init__(self, frame: SampledFrame, damage: Damage, ages: Floats) -> None:
        self.frame, self.damage, self.ages = frame, damage, np.asarray(ages, dtype=float)
        model, variable = frame.model, frame.exposure.variable
        ends = Timeline.through(model, *self.ages.tolist()).ages
        loads = processes(model.project, variable, ends, model.change_years)
        first_steps, state_of_step = np.unique(
            np.arange(len(ends)) if model.fronts else loads.earliest, return_inverse=True
        )
        lasting = [not action.permanent for action in model.actions]
        self.course = Course(
            loads,
            kind_of(damage),
            acting_together(model.project, variable),
            np.ascontiguousarray(frame.variables.action_rows[np.flatnonzero(lasting), 1]),
            state_of_step.astype(np.int64),
            ends[first_steps],
        )
        self.steps: Ints = np.searchsorted(ends, self.ages + 1e-9)
        """The number of steps that have passed at each age."""
        laws = parameter_laws(damage) * len(model.mesh.frame.members)
        self.parameters = RandomVector([str(row) for row in range(len(laws))], laws)
        self.first_parameter = frame.variables.vector.dimension
        self.first_load = self.first_parameter + self.parameters.dimension
        self.dimension = self.first_load + SEEDS + ROWS * len(variable)
        screening = (frame.solving_cost + 5e-9 * len(frame.checks)) * len(first_steps)
        self.plain_cost = screening + 2e-8 * (loads.years * len(variable) + len(frame.checks) + self.dimension)
        """Roughly the seconds for a sample that is far from failure; `cost` is for one that is near."""
        pulses = float(loads.per_year @ np.where(loads.events, 1.5e-7, 2e-8)) * loads.years
        self.cost = self.plain_cost + screening + pulses + 1e-7 * len(ends) + 1e-6
        self._histories = threading.local()

    def failed_by(self, u: Floats) -> Floats:
        """Return 1 where a sample has failed by an age, and else 0: [age, sample]."""
        return (self.lives(u).step < self.steps[:, None]).astype(float)

    def lives(self, u: Floats, watched: int = -1) -> Lives:
        """Return how each sample ends, with the damage of the `watched` member, if any."""
        return self._live(u, watched, np.empty((0, 3)))[0]

    def trace(self, u: Floats) -> Trace:
        """Return the course of one sample u[dimension] that fails."""
        segments = self._history().segments
        record = np.empty((len(segments), 3))
        lives, last = self._live(u[:, None], -1, record)
        start, record = segments[: last + 1, START], record[: last + 1]
        return Trace(
            int(lives.check[0]),
            np.column_stack([start, start + segments[: last + 1, DURATION] / HOURS]),
            record[:, :2],
            np.column_stack([np.append(0.0, record[:-1, 2]), record[:, 2]]),
        )

    def mixture(self, seed: int, control: Control) -> Mixture:
        """Return a density that suits failure by every age, and after every change of load."""
        ages = self.ages[self.ages > 0].tolist()
        changes = [year for year in self.frame.model.change_years if year < ages[-1]]
        periods = {(0.0, ages[0]), (0.0, ages[len(ages) // 2]), (0.0, ages[-1])}
        periods |= set(pairwise((*changes, ages[-1])))
        parts, since, until = [], *np.array(sorted(periods)).T
        for number, (start, end) in enumerate(sorted(periods)):
            stage = control.part(0.5 * number / len(periods), 0.5 * (number + 1) / len(periods))
            parts.append((1.0, self.around(self.components(start, end, True, stage), start, end)))
        first, last = (np.searchsorted(self.course.loads.ends, own + 1e-9)[:, None] for own in (since, until))

        def failures(u: Floats) -> Floats:
            step = self.lives(u).step
            return ((step >= first) & (step < last)).astype(float)

        return self.tuned(failures, self.blend(parts), seed, control.part(0.5, 1.0))

    def components(self, since: float, age: float, damaged: bool, control: Control) -> list[Component]:
        """Return FORM's components between two ages, with the k_mod that the damage roughly amounts to, or with 1."""
        frame = copy(self.frame)
        factors = np.ones(len(frame.exposure.cases))
        if damaged:
            strength = next(iter(frame.model.timbers.values())).laws["f_m"].mean
            rate = median_rate(self.damage, strength)
            for number, case in enumerate(frame.exposure.cases):
                years = age if case.episode < 0 else self._stay(frame.exposure.episodes[case.episode].action)
                factors[number] = max(lasting_ratio(rate, HOURS * min(years, age)), 0.05)
        frame.lowered = frame.lowered._replace(cases=frame.lowered.cases._replace(k_mod=factors))
        ends = [age, *(year for year in frame.model.change_years if since < year < age)]
        searches = [Search(frame, end, age - since) for end in ends]
        found = [
            component
            for number, search in enumerate(searches)
            if search.route.dimension
            for component in search.components(
                control.part(number / len(searches), (number + 1) / len(searches)), _SEARCHED
            )
        ]
        return sorted(found, key=lambda own: own.point.beta if own.point else np.inf)

    def around(self, components: Sequence[Component], since: float, age: float) -> Mixture | None:
        """Return a density around the components' design points, for failure between `since` and `age`."""
        frame, split, years = self.frame, self.first_parameter, self.course.loads.years
        leaders = Search(frame, age, age - since).route.leaders
        found = _bridged(components, split + leaders.dimension)
        if found is None:
            return None
        shifts = np.zeros((len(found.shifts), self.dimension))
        shifts[:, :split] = found.shifts[:, :split]
        low, high = ndtri([since / years, min(age / years, 1.0)])
        when = float(normal_density(low) - normal_density(high)) * years / (age - since)
        episodes = [own for own, law in zip(frame.exposure.episodes, leaders.laws, strict=True) if not law.fixed]
        maxima = [(own.action, own.share * (age - since), split + k) for k, own in enumerate(episodes)]
        for j, row in enumerate(frame.variables.accompanying_rows):
            if (name := frame.variables.register.names[row]) in frame.variables.vector.random_names:
                column = frame.variables.vector.random_names.index(name)
                maxima.append((j, frame.exposure.accompanying_years[j], column))
                shifts[:, column] = 0.0  # the history takes the place of accompanying values
        for j, span, column in maxima:
            row, level = self.first_load + SEEDS + ROWS * j, found.shifts[:, column]
            over_all_years = ndtri_exp(log_ndtr(np.minimum(level, 30.0)) * years / span)
            shifts[:, row + SEVERITY] = np.maximum(shifts[:, row + SEVERITY], over_all_years * (level > 0))
            shifts[level > 0, row + WHEN] = when
        return Mixture(shifts, found.weights)

    def blend(self, parts: Sequence[tuple[float, Mixture | None]]) -> Mixture:
        """Return these densities in the given proportions, with a defensive share."""
        present = [(share, own) for share, own in parts if own is not None]
        return Mixture.defended(
            np.vstack([np.empty((0, self.dimension)), *(own.shifts for _, own in present)]),
            np.concatenate([np.empty(0), *(share * own.weights for share, own in present)]),
        )

    def tuned(self, function: Function, mixture: Mixture, seed: int, control: Control) -> Mixture:
        """Return the mixture moved towards the function's failures by a pilot.

        The pilot grows while few of its samples fail. Each shift is also taken shorter, and as it was at first: the
        part of a history that u does not steer can fail a frame that lies elsewhere.
        """
        hits: list[int] = []

        def counted(u: Floats) -> Floats:
            values = function(u)
            hits.append(int(np.count_nonzero(values.any(axis=0))))
            return values

        moved, samples, good = mixture, _PILOT, 0
        for turn in range(_MOST_ROUNDS):
            hits.clear()
            stage = control.part(turn / _MOST_ROUNDS, (turn + 1) / _MOST_ROUNDS)
            moved = adapt(counted, moved, seed + (turn << 64), stage, cost=self.cost, samples=samples, rounds=1)
            if sum(hits) < _ENOUGH_HITS and samples < 8 * _PILOT and samples * self.cost < _PILOT_SECONDS:
                samples *= 2
            elif (good := good + 1) == _ROUNDS:
                break
        moving, shifts = moved.shifts.any(axis=1), moved.shifts.copy()
        shifts[:, self.first_load : self.first_load + SEEDS] = 0.0
        weights = moved.weights[moving]
        return Mixture(
            np.vstack([shifts[~moving], shifts[moving], _SHORTER * shifts[moving], mixture.shifts]),
            np.concatenate([moved.weights[~moving], 0.6 * weights, 0.2 * weights, 0.2 * mixture.weights]),
        )

    def _stay(self, j: int) -> float:
        """Return roughly the years for which a high value of a variable action acts."""
        loads, action = self.course.loads, self.frame.exposure.variable[j]
        if not loads.events[j]:
            return float(loads.length[j] / loads.per_year[j])
        return float(loads.length[j] * 2 * action.mean * (_NEAR_PEAK if loads.triangular[j] else 1.0))

    def _history(self) -> History:
        if not hasattr(self._histories, "own"):
            self._histories.own = empty_history(self.course.loads)
        return self._histories.own

    def _live(self, u: Floats, watched: int, trace: Floats) -> tuple[Lives, int]:
        frame, n = self.frame, u.shape[1]
        steps = len(self.course.state_of_step) if watched >= 0 else 0
        lives = Lives(np.full(n, NEVER), np.full(n, NEVER), np.zeros(n, dtype=np.int64), np.zeros((steps, n)))
        values = frame.variables.vector.to_physical(u[: self.first_parameter])
        parameters = self.parameters.to_physical(u[self.first_parameter : self.first_load])
        z = np.ascontiguousarray(u[self.first_load :].T)
        arguments = frame.lowered, frame.block(), self.course, self._history(), frame.checks
        return lives, live(*arguments, values, parameters, z, watched, lives, trace)
