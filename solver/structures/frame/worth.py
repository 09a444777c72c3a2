"""What is most worth measuring next, from the design points."""

from collections.abc import Sequence

import numpy as np
from scipy.special import log_ndtr, logsumexp, ndtri_exp

from projects.model.material import PROPERTY_LABELS
from projects.results.reliability import Worth
from solver.reliability.form import DesignPoint
from solver.structures.frame.sampled import SampledFrame

_READ_ON_SITE = ("E", "density")
_SIZES = {"b": "Width", "h": "Depth", "d": "Diameter"}
_LEAST_SHARE, _MOST_LISTED = 0.01, 10


def worth_measuring(frame: SampledFrame, points: Sequence[DesignPoint]) -> tuple[Worth, ...]:
    """Rank the measurements by how far β would rise if one were exact, and found the median value.

    A measurement removes from each margin the variance that lies along its variables, correlated ones included.
    """
    register, vector = frame.variables.register, frame.variables.vector
    groups: dict[tuple[str, str, str], list[int]] = {}
    for (kind, *part), row in ((part, row) for part, row in register.row_of.items() if part):
        if register.laws[row].fixed:
            continue
        if kind == "member" and part[1] in _SIZES:
            groups["dimension", str(part[0]), f"{_SIZES[str(part[1])]} of {part[0]}"] = [row]
        elif kind == "member" and part[1] in _READ_ON_SITE:
            label = next(words for key, (words, _) in PROPERTY_LABELS.items() if key == part[1])
            groups["reading", str(part[0]), f"{label} of {part[0]}"] = [row]
        elif kind == "decay":
            groups.setdefault(("decay_depth", str(part[0]), f"Decay of {part[0]}, {part[1]} face"), []).append(row)
        elif kind == "action" and any(action.permanent and action.name == part[0] for action in frame.model.actions):
            groups.setdefault(("measured_load", str(part[0]), f"Permanent load {part[0]}"), []).append(row)
    betas, alphas = np.array([p.beta for p in points]), np.array([p.alpha[: vector.dimension] for p in points])
    if betas[0] <= 0:
        return ()
    logs = log_ndtr(-betas)
    found = []
    for (evidence, subject, what), rows in groups.items():
        shares = np.minimum(
            np.sum((alphas @ np.array([vector.prior.direction(row) for row in rows]).T) ** 2, axis=1), 0.99
        )
        share = float(shares @ np.exp(logs - logsumexp(logs)))
        if share >= _LEAST_SHARE:
            before, after = (min(logsumexp(own), -1e-9) for own in (logs, log_ndtr(-betas / np.sqrt(1 - shares))))
            gain = float(ndtri_exp(before) - ndtri_exp(after))
            found.append(Worth(what=what, evidence=evidence, subject=subject, share=share, gain=gain))
    return tuple(sorted(found, key=lambda own: -own.gain)[:_MOST_LISTED])
