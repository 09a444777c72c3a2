"""SORM: the correction of a design point's β for the curvature of the limit state (Hohenbichler and Rackwitz 1988)."""

import math
from collections.abc import Callable

import numpy as np
from scipy.special import log_ndtr, ndtri_exp

from solver.arrays import Floats
from solver.control import Control, NoResult
from solver.reliability.form import DesignPoint

_STEP = 0.01
_LEAST_FACTOR = 0.02


def curvatures(margin: Callable[[Floats], Floats], point: DesignPoint, control: Control) -> Floats:
    """Return the main curvatures at the point, positive where they make the failure region smaller.

    Raises NoResult where the limit state is not smooth.
    """
    dimension = len(point.u)
    mirror = point.alpha + math.copysign(1.0, point.alpha[0]) * np.eye(dimension)[0]
    tangents = (np.eye(dimension) - np.outer(mirror, mirror) * (2 / (mirror @ mirror)))[:, 1:]  # Householder

    def along(directions: Floats) -> tuple[Floats, Floats]:
        control.check()
        g = margin(np.hstack([point.u[:, None] + sign * _STEP * directions for sign in (1, -1)]))
        return g[: directions.shape[1]], g[directions.shape[1] :]

    with np.errstate(all="ignore"):
        (centre, ahead), (_, behind) = along(np.column_stack([np.zeros(dimension), 0.01 * point.alpha]))
        slope = (ahead - behind) / (0.02 * _STEP)

        def bend(directions: Floats) -> Floats:
            forth, back = along(directions)
            return (forth + back - 2 * centre) / (_STEP**2 * slope)

        if dimension == 1:
            return np.empty(0)
        diagonal = bend(tangents)
        matrix = np.diag(diagonal)
        for i in range(1, dimension - 1):
            matrix[i, :i] = (bend(tangents[:, :i] + tangents[:, i : i + 1]) - diagonal[:i] - diagonal[i]) / 2
        smooth = np.abs(4 * bend(tangents / 2) - diagonal) < 0.1 + 0.1 * np.abs(diagonal)
    if not (smooth.all() and np.isfinite(matrix).all()):
        raise NoResult("SORM needs a smooth limit state, but this one has a kink or an edge at its design point.")
    return np.linalg.eigvalsh(matrix).astype(float)


def second_order_beta(beta: float, bends: Floats) -> float | None:
    """Return the corrected β; None for a saddle, beside which nearer points lie. Raises NoResult if too curved."""
    if np.any(1 + beta * bends < -0.01):
        return None
    side, log_tail = math.copysign(1.0, beta), float(log_ndtr(-abs(beta)))
    factors = 1 + side * bends * math.exp(-beta * beta / 2 - log_tail) / math.sqrt(2 * math.pi)
    if np.any(factors < _LEAST_FACTOR) or (corrected := log_tail - 0.5 * np.log(factors).sum()) >= 0:
        raise NoResult("SORM does not apply: the limit state curves too strongly round the origin.")
    return -side * float(ndtri_exp(corrected))
