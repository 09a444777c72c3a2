"""The route from standard normal samples to the failure of a frame whose timber suffers from lasting load."""

import math
import threading
from collections.abc import Sequence
from copy import copy
from typing import NamedTuple

import numpy as np
from scipy.special import log_ndtr, ndtri, ndtri_exp

from projects.model.damage import Damage
from projects.model.project import Project
from solver.arrays import Bools, Floats, Ints
from solver.control import Control
from solver.loads.actions import ResolvedAction, subsets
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
from solver.reliability.mixture import DEFENSIVE_SHARE, Mixture
from solver.reliability.sampling import Function, adapt
from solver.structures.accumulation import NEVER, Course, Lives, live
from solver.structures.components import Component, Search, mixture_around
from solver.structures.sampled import SampledFrame, Timeline
from solver.timber.damage import kind_of, lasting_ratio, median_rate, parameter_laws

_SEARCHED = 100
_NEAR_PEAK = 0.05  # the share of a triangle's time that counts, roughly
_PILOT = 1024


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
    always = {own.name for own in actions if project.actions[own.name].events and own.group is None}
    sets = [always | {own.name for own in chosen} for chosen in subsets([a for a in actions if a.name not in always])]
    return np.array([[own.name in names for own in actions] for names in sets], dtype=bool)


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
        pulses = float(loads.count @ np.where(loads.events, 1e-7, 2e-8)) * loads.years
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
        """Return a density that suits failure by every age."""
        picked = sorted({int(np.argmax(self.ages > 0)), len(self.ages) // 2, len(self.ages) - 1})
        picked = [index for index in picked if self.ages[index] > 0]
        parts = []
        for number, index in enumerate(picked):
            share = control.part(0.5 * number / len(picked), 0.5 * (number + 1) / len(picked))
            age = float(self.ages[index])
            parts.append((1.0, self.around(self.components(age, True, share), 0.0, age)))
        return self.tuned(self.failed_by, self.blend(parts), seed, control.part(0.5, 1.0))

    def components(self, age: float, damaged: bool, control: Control) -> list[Component]:
        """Return FORM's components at an age: with the k_mod that the damage roughly amounts to, or with 1."""
        frame = copy(self.frame)
        factors = np.ones(len(frame.exposure.cases))
        if damaged:
            strength = next(iter(frame.model.timbers.values())).laws["f_m"].mean
            rate = median_rate(self.damage, strength)
            for number, case in enumerate(frame.exposure.cases):
                years = age if case.episode < 0 else self._stay(frame.exposure.episodes[case.episode].action)
                factors[number] = max(lasting_ratio(rate, HOURS * min(years, age)), 0.05)
        frame.lowered = frame.lowered._replace(cases=frame.lowered.cases._replace(k_mod=factors))
        searches = [Search(frame, own, age) for own in self._ages_to_search(age)]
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
        leaders = Search(frame, age, age).route.leaders
        found = mixture_around(components, split + leaders.dimension)
        if found is None:
            return None
        shifts = np.zeros((len(found.shifts) - 1, self.dimension))
        shifts[:, :split] = found.shifts[1:, :split]
        low, high = ndtri([since / years, min(age / years, 1.0)])
        when = float(normal_density(low) - normal_density(high)) * years / (age - since)
        episodes = [own for own, law in zip(frame.exposure.episodes, leaders.laws, strict=True) if not law.fixed]
        for episode, leading in zip(episodes, found.shifts[1:, split:].T, strict=True):
            row, leads = self.first_load + SEEDS + ROWS * episode.action, leading > 0
            over_all_years = ndtri_exp(log_ndtr(leading[leads]) * years / (episode.share * age))
            shifts[leads, row + SEVERITY], shifts[leads, row + WHEN] = np.clip(over_all_years, 0.0, 30.0), when
        return Mixture(shifts, found.weights[1:])

    def blend(self, parts: Sequence[tuple[float, Mixture | None]]) -> Mixture:
        """Return these densities in the given proportions, with a defensive share."""
        present = [(share, own) for share, own in parts if own is not None]
        scale = (1 - DEFENSIVE_SHARE) / (sum(share for share, _ in present) or 1.0)
        return Mixture(
            np.vstack([np.zeros((1, self.dimension)), *(own.shifts for _, own in present)]),
            np.concatenate([[DEFENSIVE_SHARE], *(scale * share * own.weights for share, own in present)]),
        )

    def tuned(self, function: Function, mixture: Mixture, seed: int, control: Control) -> Mixture:
        """Return the mixture moved towards the function's failures by a pilot. The seeds of histories stay unshifted."""
        samples = _PILOT * max(1, min(4, round(math.sqrt(len(mixture.weights)) / 2)))
        moved = adapt(function, mixture, seed, control, cost=self.cost, samples=samples, rounds=3)
        shifts = moved.shifts.copy()
        shifts[:, self.first_load : self.first_load + SEEDS] = 0.0
        return Mixture(shifts, moved.weights)

    def _ages_to_search(self, age: float) -> list[float]:
        """Return the age, and the earlier ones at which a load is about to change."""
        changing = {
            change.year
            for action in self.frame.model.actions
            for change in action.changes
            if change.year < age and change.factor != action.scale(change.year - 1e-9)
        }
        return [age, *sorted(changing)]

    def _stay(self, j: int) -> float:
        """Return roughly the years for which a high value of a variable action acts."""
        loads, action = self.course.loads, self.frame.exposure.variable[j]
        if not loads.events[j]:
            return float(loads.length[j] / loads.count[j])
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
