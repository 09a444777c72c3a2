"""From the lives of sampled roofs to risk, the distribution of the failed area, and the map."""

from typing import Any

import numpy as np

from projects.model.robustness import Robustness
from projects.results.robustness import AreaDistribution, FailureMap
from solver.arrays import Floats
from solver.reliability.sampling import Sampled
from solver.reliability.standing import given_survival
from solver.structures.roof import life
from solver.structures.roof.sampled import SampledRoof

CLASSES = 100
WATCHED = 2
"""Sampling stops by the first two outputs. Neither depends on the redistribution, and so neither do pf's digits."""
(
    _FAILED,
    _ROUGH_AREA,
    _BEFORE,
    _AREA,
    _ROOT_AREA,
    _SMALL,
    _INDIRECT,
    _ROOT_INDIRECT_AREA,
    _COLLAPSED,
    _SPLIT,
    _WEAKENED,
    _SOUND,
    _WEAKENED_BEFORE,
    _FIRST_CLASS,
) = range(14)
_FIRST_BEAM = _FIRST_CLASS + CLASSES
_ROUNDING = 1e-9


class Outcomes:
    """The outputs that are averaged, and what their means say.

    The outputs with a root are there for their squares, which give the covariance in the error of a ratio.
    """

    def __init__(self, roofs: SampledRoof, analysis: Robustness) -> None:
        self._roofs, self._analysis, self._roof = roofs, analysis, roofs.lowered.model.roof
        self._kinds = [line.alike for line in roofs.lowered.statics.lines]
        self._first_span = _FIRST_BEAM + self._roof.bays + 1

    def outputs(self, u: Floats) -> Floats:
        """Return the outputs [output, sample]. Lines that are alike share their outputs."""
        roof, n = self._roof, u.shape[1]
        block = self._roofs.block(u, life.YEARLY if self._roofs.plain else life.SKIPPING)
        summary, weakened = block.lives.summary.T, block.weakened
        area, collapsed, indirect = (
            summary[life.AREA],
            summary[life.COLLAPSED],
            summary[life.AREA] - summary[life.DIRECT_AREA],
        )
        indirect = np.maximum(indirect, 0.0)
        out = np.zeros((self._first_span + len(self._kinds) * roof.bays, n))
        out[_FAILED], out[_COLLAPSED], out[_WEAKENED], out[_SOUND] = 1.0, collapsed, weakened, ~weakened
        out[_ROUGH_AREA] = np.where(collapsed, 2 * roof.area / roof.bays, area)
        out[_AREA], out[_ROOT_AREA] = area, np.sqrt(area)
        out[_INDIRECT], out[_ROOT_INDIRECT_AREA] = indirect, np.sqrt(indirect * area)
        out[_SMALL] = area / roof.area < self._analysis.area_limit - _ROUNDING
        classes = np.clip(np.ceil(CLASSES * area / roof.area - _ROUNDING) - 1, 0, CLASSES - 1).astype(int)
        out[_FIRST_CLASS + classes, np.arange(n)] = 1.0
        out[_FIRST_BEAM : self._first_span] = block.lives.fallen.T > 0
        lost = block.lives.lost > 0
        out[self._first_span :] = np.hstack([lost[:, alike].mean(axis=1) for alike in self._kinds]).T
        out *= summary[life.WEIGHT]
        out[_SPLIT], out[_BEFORE] = summary[life.SPLIT_WEIGHT], summary[life.FAILED_BEFORE]
        out[:, block.disproved] = 0.0
        out[_BEFORE, block.disproved] = 1.0
        out[_WEAKENED_BEFORE] = out[_BEFORE] * weakened
        out *= block.weights
        return out

    def conditional(self, sampled: Sampled) -> Sampled:
        """Return the means, given that the roof has survived its past years and its proof loads."""
        return given_survival(sampled, _BEFORE)

    def figures(self, sampled: Sampled) -> dict[str, Any]:
        """Return the fields of RoofRisk beyond the standing of pf. There must have been a failure."""
        given, cost = self.conditional(sampled), self._analysis.cost_per_area
        found = {
            "pf": (given.mean[_FAILED], given.error[_FAILED]),
            "risk": (given.mean[_AREA], given.error[_AREA]),
            "mean_failed_area": _ratio(sampled, _AREA, _FAILED, _ROOT_AREA),
            "robustness": _ratio(sampled, _SMALL, _FAILED, _SMALL),
        }
        if sampled.mean[_AREA]:
            found["indirect_share"] = _ratio(sampled, _INDIRECT, _AREA, _ROOT_INDIRECT_AREA)
        if cost is not None:
            found["risk_cost"] = cost * given.mean[_AREA], cost * given.error[_AREA]
        if self._roofs.lowered.beam_sets:
            for key, row in (("pf_collapse", _COLLAPSED), ("p_split", _SPLIT)):
                found[key] = min(1.0, given.mean[row]), given.error[row]
        if weakness := self._roofs.weakness:
            found["weakness_given_failure"] = _ratio(sampled, _WEAKENED, _FAILED, _WEAKENED)
            stood = weakness.probability - sampled.mean[_WEAKENED_BEFORE]
            for key, row, share in (
                ("pf_with_weakness", _WEAKENED, stood),
                ("pf_without_weakness", _SOUND, 1 - sampled.mean[_BEFORE] - stood),
            ):
                if share > 0 and sampled.mean[row]:
                    found[key] = min(1.0, sampled.mean[row] / share), sampled.error[row] / share
        shares, errors = zip(*(_ratio(sampled, k, _FAILED, k) for k in range(_FIRST_CLASS, _FIRST_BEAM)), strict=True)
        return {key: value for key, (value, _) in found.items() if key != "pf"} | {
            "errors": {key: error for key, (_, error) in found.items()},
            "failed_area": AreaDistribution(
                edges=tuple(np.linspace(0, self._roof.area, CLASSES + 1)),
                histogram=shares,
                errors=errors,
                cdf=tuple(np.minimum(np.cumsum(shares), 1.0)),
            ),
        }

    def failure_map(self, sampled: Sampled) -> FailureMap:
        """Return each member's probability of being lost."""
        given, kind = self.conditional(sampled), np.empty(self._roof.lines, dtype=int)
        for number, alike in enumerate(self._kinds):
            kind[alike] = number
        means, errors = np.minimum(given.mean, 1.0), given.error
        beams, beam_errors = (own[_FIRST_BEAM : self._first_span].tolist() for own in (means, errors))
        spans, span_errors = (
            own[self._first_span :].reshape(-1, self._roof.bays)[kind].tolist() for own in (means, errors)
        )
        return FailureMap(beams=beams, purlins=spans, beam_errors=beam_errors, purlin_errors=span_errors)


def _ratio(sampled: Sampled, above: int, below: int, root_of_product: int) -> tuple[float, float]:
    """Return the ratio of two outputs' means, and its standard error to first order."""
    rows, n = [above, root_of_product, below], sampled.samples
    scale = sampled.mean[below]
    squares = (sampled.error[rows] / scale) ** 2 * (n - 1) + (sampled.mean[rows] / scale) ** 2
    ratio = float(sampled.mean[above] / scale)
    return ratio, float(np.sqrt(max(0.0, squares @ [1.0, -2 * ratio, ratio**2]) / max(1, n - 1)))
