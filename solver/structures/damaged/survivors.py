"""The strength that is left in the frames that still stand.

The distribution of the undamaged strength is known. Failure and damage change it only in rare samples, so only that
change is sampled, along with the probability of failure.
"""

import numpy as np
from scipy.special import ndtr, ndtri

from projects.model.evidence import Survival
from projects.results.duration import ResidualStrength
from solver.arrays import Floats
from solver.probability.streams import Stream
from solver.structures.damaged.accumulation import Lives
from solver.structures.damaged.route import DamageRoute
from solver.structures.frame.components import Component
from solver.structures.frame.evidence import Selection
from solver.structures.frame.realise import F_C0, F_C90, F_M, F_T0, F_V
from solver.timber.damage import BARRETT_FOSCHI, PARAMETERS, residual_share

_FRACTILE = float(ndtri(0.05))
_LEVELS = _FRACTILE + 0.25 * np.arange(-6, 18)
_STRENGTHS = {"f_m": F_M, "f_t0": F_T0, "f_c0": F_C0, "f_v": F_V, "f_c90": F_C90}
_SAMPLED_VALUES, _LEAST_SAMPLES = 2**21, 2**13


class Survivors:
    """Follows the strength on which a component depends most, at each of the route's ages."""

    def __init__(self, route: DamageRoute, selection: Selection, governing: Component) -> None:
        assert governing.point is not None
        frame, self.route, self.name = route.frame, route, governing.place.member
        vector, element = frame.variables.vector, frame.checks[governing.candidate.check, 0]
        self.member = int(frame.lowered.layout.element_member[element])
        rows = {key: int(frame.variables.element_rows[element, column]) for key, column in _STRENGTHS.items()}
        alpha = dict(
            zip(vector.random_names, vector.importance(governing.point.alpha[: vector.dimension]), strict=True)
        )
        self.key = max(rows, key=lambda key: alpha.get(vector.names[rows[key]], 0.0))
        self.row, self.values = rows[self.key], np.empty(0)
        if vector.laws[self.row].fixed or route.course.kind.model == BARRETT_FOSCHI:
            return
        self.values = vector.laws[self.row].from_normal(_LEVELS)
        if not all(isinstance(own, Survival) for own in frame.model.project.evidence.values()):
            count = max(_LEAST_SAMPLES, _SAMPLED_VALUES // len(vector.names))
            u = Stream(selection.seed, "survivors").normal(vector.dimension, count)
            weights = selection.outputs(u, np.ones((1, count)), 0.0)[0]
            strengths = vector.to_physical(u)[self.row]
            self.values = np.quantile(strengths, ndtr(_LEVELS), weights=weights, method="inverted_cdf")

    def changes(self, u: Floats, lives: Lives) -> Floats:
        """Return for each age whether a sample has failed, then what it adds to the chance below each value."""
        route = self.route
        if not len(self.values):
            return np.empty((0, u.shape[1]))
        new = route.frame.variables.vector.to_physical(u[: route.first_parameter])[self.row]
        first = route.parameters.to_physical(u[route.first_parameter : route.first_load])[PARAMETERS * self.member]
        rows, values = [], self.values[:, None]
        for steps in route.steps:
            failed = lives.step < steps
            left = new * residual_share(route.course.kind, first, lives.damage[:steps].max(axis=0))
            rows += [failed[None], ((left <= values) & ~failed).astype(float) - (new <= values)]
        return np.vstack(rows)

    def results(self, means: Floats, survived: bool) -> tuple[ResidualStrength, ...]:
        """Return the distributions from the means of `changes`, over the chance of the first age if `survived`."""
        if not len(self.values):
            return ()
        whole, found = 1 + (means[0] if survived else 0.0), []
        for year, (failed, *changes) in zip(self.route.ages, means.reshape(len(self.route.ages), -1), strict=True):
            if failed > whole / 2:  # the change is then no longer small, and its error would show
                continue
            below = np.maximum.accumulate(np.clip((whole * ndtr(_LEVELS) + changes) / (whole - failed), 0.0, 1.0))
            level = np.interp(_FRACTILE, ndtri(np.clip(below, 1e-9, 1 - 1e-9)), _LEVELS)
            found.append(
                ResidualStrength(
                    member=self.name,
                    strength=self.key,
                    year=year,
                    fractile=self._value(level),
                    fractile_new=self._value(_FRACTILE),
                    values=tuple(self.values.tolist()),
                    below=tuple(below.tolist()),
                    below_new=tuple(ndtr(_LEVELS).tolist()),
                )
            )
        return tuple(found)

    def _value(self, level: float) -> float:
        return float(np.exp(np.interp(level, _LEVELS, np.log(np.maximum(self.values, 1e-9)))))
