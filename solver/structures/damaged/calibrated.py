"""One section under a permanent load and one variable action, as in the calibration of k_mod (Domański 2014).

Loads and strengths have no unit. The *capacity* is the mean short-term resistance that a design provides.
"""

import math

import numpy as np
from scipy.optimize import brentq
from scipy.special import ndtr, ndtri

from projects.errors import InputError, quoted
from projects.model.damage import Damage
from projects.model.k_mod import KMod
from projects.model.project import Project
from solver.arrays import Floats
from solver.jit import kernel
from solver.loads.actions import resolve
from solver.loads.histories import HOURS, LOADS, ROWS, SEEDS, SEVERITY, History, draw_history, empty_history, processes
from solver.probability.distributions import law, product
from solver.probability.laws import normal_density
from solver.probability.space import RandomVector
from solver.reliability.mixture import DEFENSIVE_SHARE, Mixture
from solver.structures.damaged.accumulation import NEVER, Course, follow
from solver.timber.clauses import BENDING
from solver.timber.damage import harmless_ratio, kind_of, parameter_laws, rate_of

_HALVINGS = 13
_LEAST_RATIO = 0.01
_PERMANENT, _FACTOR, _PARAMETERS = range(3)
_COARSE, _FINE = np.linspace(-9, 9, 145), np.linspace(-7, 11, 721)


class CalibratedSection:
    """The section for any snow share. Raises InputError."""

    def __init__(self, project: Project, analysis: KMod, damage: Damage) -> None:
        self.analysis, self.action = analysis, resolve(project, analysis.action)
        action, events = self.action, project.actions[analysis.action].events
        if action.permanent or action.changes:
            cause = "is permanent" if action.permanent else "changes over the years"
            raise InputError(("action",), f"{quoted(action.name)} {cause}: k_mod needs a steady variable action")
        if events is None and analysis.period % 1:
            raise InputError(("period",), "must be whole years for an action that has only an annual maximum")
        self.mean_peak = (law(events.peak) if events else action.value).mean * (action.factor or law(1.0)).mean
        if not (0 < self.mean_peak < math.inf and action.characteristic > 0):
            raise InputError(("action",), f"{quoted(action.name)} needs a mean and a characteristic value above 0")
        self.spread = math.sqrt(math.log1p(analysis.variation.strength**2))
        laws = [law(1.0), action.lasting_factor or law(1.0), *parameter_laws(damage)]
        self.vector = RandomVector([str(row) for row in range(len(laws))], laws)
        self.dimension = 1 + self.vector.dimension + SEEDS + ROWS
        ends, none = np.array([analysis.period]), np.zeros(1, dtype=np.int64)
        loads = processes(project, [action], ends, [])
        self.course = Course(loads, kind_of(damage), np.ones((1, 1), dtype=bool), none, none, ends)
        self.cost = 2e-6 + _HALVINGS * 1e-7 * loads.years * float(loads.per_year[0])
        largest = action.annual.maximum_of(analysis.period)
        self._largest = (product(largest, action.lasting_factor) if action.lasting_factor else largest).from_normal(
            _FINE
        )

    def capacity(self, share: float, gamma_M: float) -> float:
        """Return the capacity of the design at 100 % utilisation: EN 1990:2002, Eq. (6.10)."""
        analysis = self.analysis
        load = analysis.gamma_G * (1 - share) + analysis.gamma_Q * share * self.action.characteristic / self.mean_peak
        return gamma_M * load / math.exp(self.spread * (ndtri(0.05) - self.spread / 2))

    def failing(self, needed: Floats, capacity: float) -> tuple[Floats, Floats]:
        """Return the chance that the resistance is below what is `needed`, and its slope over -ln(capacity)."""
        u = np.log(np.maximum(needed, 1e-300) / capacity) / self.spread + self.spread / 2
        return ndtr(u), normal_density(u) / self.spread

    def beta(self, share: float, capacity: float) -> float:
        """Return β without damage, by quadrature."""
        return -float(ndtri(np.clip(self._masses(share, capacity).sum(), 1e-300, 1 - 1e-16)))

    def capacity_for(self, share: float, beta: float) -> float:
        """Return the capacity that gives β without damage."""
        return math.exp(brentq(lambda own: self.beta(share, math.exp(own)) - beta, -30.0, 30.0, xtol=1e-7))

    def mixture(self, share: float, capacity: float) -> Mixture:
        """Return a density around the mean loads at failure without damage."""
        masses = self._masses(share, capacity)
        permanent, variable = masses.sum(axis=1) @ _COARSE / masses.sum(), masses.sum(axis=0) @ _FINE / masses.sum()
        shifts, severity = np.zeros((2, self.dimension)), self.dimension - ROWS + SEVERITY
        shifts[1, 0], shifts[1, severity] = permanent, variable
        if not self.vector.laws[_FACTOR].fixed:
            shifts[1, [1, severity]] = variable * math.sqrt(0.5)
        return Mixture(shifts, np.array([DEFENSIVE_SHARE, 1 - DEFENSIVE_SHARE]))

    def needed(self, share: float, u: Floats, damaged: bool = True) -> Floats:
        """Return [(without damage, with it), sample]: the least short-term resistance that lasts the period."""
        split = 1 + self.vector.dimension
        values = self.vector.to_physical(u[1:split])
        values[_PERMANENT] = (1 - share) * np.maximum(1 + self.analysis.variation.permanent * u[0], 0.0)
        z, history = np.ascontiguousarray(u[split:].T), empty_history(self.course.loads)
        return _needed(self.course, history, values, share / self.mean_peak, z, _HALVINGS * damaged)

    def _masses(self, share: float, capacity: float) -> Floats:
        permanent = (1 - share) * np.maximum(1 + self.analysis.variation.permanent * _COARSE, 0.0)
        needed = permanent[:, None] + share / self.mean_peak * np.maximum(self._largest, 0.0)
        weights = np.outer(normal_density(_COARSE), normal_density(_FINE))
        return self.failing(needed, capacity)[0] * weights / weights.sum()


@kernel
def _needed(course: Course, history: History, values: Floats, unit: float, z: Floats, halvings: int) -> Floats:
    out, effects, lasting = np.empty((2, len(z))), np.zeros((1, 2, 2)), np.empty(1)
    no_damage, no_trace = np.empty(0), np.empty((0, 3))
    clause = int(np.int64(BENDING))  # not a literal, which would compile `follow` again
    for n in range(len(z)):
        lasting[0] = max(values[_FACTOR, n], 0.0)
        count, peak = draw_history(course.loads, z[n], lasting, history), 0.0
        for k in range(count):
            peak = max(peak, history.segments[k, LOADS], history.segments[k, LOADS + 1])
        rate = rate_of(course.kind, values[_PARAMETERS, n], values[_PARAMETERS + 1, n], values[_PARAMETERS + 2, n], 1.0)
        largest = values[_PERMANENT, n] + unit * lasting[0] * peak
        low, high = max(harmless_ratio(rate, HOURS * course.loads.ends[-1]), _LEAST_RATIO), 1.0
        for _ in range(halvings if largest > 0 else 0):  # the stress ratio at the peak with which it just lasts
            middle = (low + high) / 2
            effects[0, 0, 1] = values[_PERMANENT, n] * middle / largest
            effects[0, 1, 1] = unit * lasting[0] * middle / largest
            lasts = follow(course, history, count, rate, clause, effects, count, no_damage, no_trace)[0] == NEVER
            low, high = (middle, high) if lasts else (low, middle)
        out[0, n], out[1, n] = largest, 2 * largest / (low + high)
    return out
