"""The two routes from standard normal samples to a frame's failure.

The plain route draws every load and returns a safety margin. The fast route reduces each sampled frame to its
critical loads, and integrates the leading loads exactly.
"""

import numpy as np
from scipy.special import log_ndtr

from solver.arrays import Floats, Ints
from solver.control import Control
from solver.probability.distributions import law
from solver.probability.streams import Stream
from solver.reliability.mixture import Mixture
from solver.reliability.parallel import in_order
from solver.structures.frame.failure import LOST, critical_loads, largest_utilisation
from solver.structures.frame.realise import MOST_SAMPLES
from solver.structures.frame.sampled import SampledFrame, Timeline
from solver.structures.register import Register

_KNOTS = np.arange(-8 * 64, 24 * 64 + 1) / 64
_LOG_HAZARD = np.log(-log_ndtr(_KNOTS))
_CERTAIN = 1e12
"""A hazard that means failure, and still is finite."""
_MANY_CHECKS, _PILOT_AGES, _PILOT_CHUNKS = 30_000, 4, 16
_STRAIGHT_BELOW = 0.05


def margin(utilisation: Floats) -> Floats:
    """Return -ln(utilisation), which is nearly linear in standard normal space, going on straight near and below 0."""
    return np.maximum(1 - utilisation / _STRAIGHT_BELOW, 0.0) - np.log(np.maximum(utilisation, _STRAIGHT_BELOW))


class PlainRoute:
    """A limit state in the frame's variables, then each step's leading loads."""

    def __init__(self, frame: SampledFrame, timeline: Timeline) -> None:
        self.frame, self.timeline = frame, timeline
        register, last = Register(taken=set(frame.variables.register.taken)), len(timeline.ages) - 1
        for step, (age, length) in enumerate(zip(*timeline, strict=True)):
            for episode in frame.exposure.episodes:
                years = episode.share * length - (episode.spent if step == last else 0.0)
                own = frame.exposure.variable[episode.action].annual.maximum_of(years) if years > 1e-9 else law(0.0)
                register.add(episode.name + (f", year {age:g}" if last else ""), own)
        self.leaders = register.vector()
        self.dimension = frame.variables.vector.dimension + self.leaders.dimension
        self.cost = frame.checking_cost * len(timeline.ages) + 3e-9 * self.dimension

    def physical(self, u: Floats) -> tuple[Floats, Floats]:
        """Return the frame's values [row, sample] and the leading loads [step, episode, sample]."""
        split = self.frame.variables.vector.dimension
        loads = self.leaders.to_physical(u[split:]).reshape(len(self.timeline.ages), -1, u.shape[1])
        return self.frame.variables.vector.to_physical(u[:split]), loads

    def margins_by_stage(self, u: Floats) -> Floats:
        """Return each sample's smallest margin in the years survived, if there are any, and in the period."""
        frame, ages, (values, loads) = self.frame, self.timeline.ages, self.physical(u)
        used = [
            largest_utilisation(lowered, frame.block(), values, loads[steps], ages[steps], frame.deciding_checks)
            for lowered, steps in frame.stages(ages)
        ]
        return margin(np.array(used))

    def margins(self, u: Floats) -> Floats:
        """Return each sample's smallest margin in the period."""
        return self.margins_by_stage(u)[-1]


class FastRoute:
    """Hazards, -ln P(no failure), of sampled frames at each step of time."""

    def __init__(self, frame: SampledFrame, timeline: Timeline) -> None:
        self.frame, self.timeline = frame, timeline
        self.dimension = frame.variables.vector.dimension
        # Without decay, only a change of load or the end of the past gives a step new critical loads.
        survived = frame.model.project.years_survived
        turns = sorted([*frame.model.change_years, *([survived] if survived else [])])
        states = timeline.ages if frame.model.fronts else np.searchsorted(turns, timeline.ages)
        _, first, self._state_of_step = np.unique(states, return_index=True, return_inverse=True)
        self._ages = timeline.ages[first]
        self._checks = frame.deciding_checks
        self._levels = [action.annual.from_normal(_KNOTS) for action in frame.exposure.variable]

    @property
    def cost(self) -> float:
        """Roughly the seconds for one sample."""
        exposure = self.frame.exposure
        step = self.frame.solving_cost + 3e-9 * len(self._checks) * len(exposure.cases) + 3e-8 * len(exposure.episodes)
        return step * len(self._ages) + 3e-9 * self.dimension

    def focus(self, mixture: Mixture | None, seed: int, control: Control) -> None:
        """Where checks are very many, keep those that govern any sample of a pilot, with their neighbours.

        A check that is left out governs about one sample in a thousand at most, and then mostly by a small margin.
        """
        frame, checks = self.frame, self._checks
        if len(checks) * len(frame.exposure.cases) * len(self._ages) < _MANY_CHECKS or len(self._ages) < _PILOT_AGES:
            return
        turns = np.flatnonzero(np.isin(self._ages, [*frame.model.change_years, frame.model.project.years_survived]))
        ages = self._ages[np.union1d(turns, np.linspace(0, len(self._ages) - 1, _PILOT_AGES).astype(int))]

        def governing(chunk: int, worker: Control) -> Ints:
            stream = Stream(seed, "focus", chunk)
            u = stream.normal(self.dimension, MOST_SAMPLES)
            if mixture is not None:
                mixture.evened(0.5).shift(u, stream)
            return self._critical(u, ages)[1].astype(np.int64).ravel()

        found = checks[np.concatenate(list(in_order(governing, range(_PILOT_CHUNKS), control)))]
        keys, own = (rows[:, 1] * (LOST + 1) + rows[:, 2] for rows in (checks, found))
        self._checks = checks[np.isin(keys, [own - (LOST + 1), own, own + (LOST + 1)]) | (checks[:, 2] == LOST)]

    def _critical(self, u: Floats, ages: Floats) -> tuple[Floats, Floats]:
        frame, values = self.frame, self.frame.variables.vector.to_physical(u)
        found = [
            critical_loads(lowered, frame.block(), values, ages[steps], self._checks, len(frame.exposure.episodes))
            for lowered, steps in frame.stages(ages)
        ]
        return (
            found[0]
            if len(found) == 1
            else (np.concatenate([a for a, _ in found]), np.concatenate([b for _, b in found]))
        )

    def accumulate(self, whole: Floats, spent: Floats) -> Floats:
        """Return the probability [step, sample] of having failed by the end of each step, from `hazards`."""
        return -np.expm1(np.minimum(spent - np.cumsum(self.timeline.lengths[:, None] * whole, axis=0), 0.0))

    def weakest_elements(self, u: Floats) -> Ints:
        """Return the element [step, sample] that is the likeliest to fail."""
        return self._checks[self.hazards(u)[2], 0]

    def failed_by(self, u: Floats) -> Floats:
        """Return the probability [step, sample] of having failed by the end of each step."""
        return self.accumulate(*self.hazards(u)[:2])

    def hazards(self, u: Floats) -> tuple[Floats, Floats, Ints]:
        """Return three arrays [step, sample].

        They are the hazard of a whole year, the part of it that the accompanying values stand for, and which of the
        checks is the likeliest to fail.
        """
        frame, episodes = self.frame, self.frame.exposure.episodes
        (critical, weakest), stages = self._critical(u, self._ages), frame.stages(self._ages)
        ahead = stages[-1][1] if stages[-1][0] is frame.lowered else slice(0)
        whole = np.where(critical[:, -1] == 0, _CERTAIN, 0.0)
        spent, largest, check = np.zeros_like(whole), whole.copy(), weakest[:, -1]
        for row, episode in enumerate(episodes):
            levels = self._levels[episode.action]
            hazard = np.exp(np.interp(critical[:, row], levels, _LOG_HAZARD, _LOG_HAZARD[0] + 10, -np.inf))
            whole += episode.share * hazard
            spent[ahead] += episode.spent * hazard[ahead]
            check = np.where(hazard > largest, weakest[:, row], check)
            np.maximum(largest, hazard, out=largest)
        return whole[self._state_of_step], spent[self._state_of_step], check.astype(np.int64)[self._state_of_step]
