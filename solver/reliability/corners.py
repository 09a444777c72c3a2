"""Design points on a kink of the limit state, where no single gradient points at the origin."""

from collections.abc import Callable

import numpy as np

from solver.arrays import Floats, Ints
from solver.control import Control
from solver.jit import kernel

_DIFFERENCE = 1e-7
_BESIDE = 3e-5
_TOLERANCE = 2e-4


def nearest_in_all(betas: Floats, alphas: Floats) -> tuple[Floats, Floats] | None:
    """Return the point nearest the origin with β + α·u ≤ 0 for all rows, and each row's multiplier; None if none is."""
    multipliers = _dual_ascent(np.ascontiguousarray(betas), alphas @ alphas.T)
    u = -multipliers @ alphas
    return (u, multipliers) if np.max(betas + alphas @ u) < 1e-6 else None


@kernel
def _dual_ascent(betas: Floats, gram: Floats) -> Floats:
    """Hildreth's method: raise one multiplier at a time."""
    multipliers = np.zeros(len(betas))
    for _ in range(max(200, 1_000_000 // len(betas) ** 2)):
        largest = 0.0
        for i in range(len(betas)):
            excess = betas[i]
            for j in range(len(betas)):
                excess -= gram[i, j] * multipliers[j]
            change = max(excess, -multipliers[i])
            multipliers[i] += change
            largest = max(largest, abs(change))
        if largest < 1e-11:
            break
    return multipliers


def settle_in_corner(
    margins: Callable[[Floats, Ints], Floats], problem: int, start: Floats, iterations: int, control: Control
) -> tuple[Floats, float, int] | None:
    """Return u, β and the steps taken, by cutting planes from a point where the smooth search has stalled."""
    dimension = len(start)
    offsets = np.hstack([np.zeros((dimension, 1)), _DIFFERENCE * np.eye(dimension)])
    problems = np.full(dimension + 1, problem)
    u, probe, side = start, start, 0.0
    betas, alphas, places = np.empty(0), np.empty((0, dimension)), np.empty((0, dimension))
    for step in range(iterations):
        control.check()
        # Differences taken on the kink itself would mix its faces.
        at = probe + _BESIDE * np.cos((step + 1.0) * np.arange(1, dimension + 1) ** 2) / dimension**0.5
        g = margins(at[:, None] + offsets, problems)
        with np.errstate(all="ignore"):
            gradient = (g[1:] - g[0]) / _DIFFERENCE
            slope = np.linalg.norm(gradient)
        if not 0 < slope < np.inf:
            return None
        side = side or float(np.sign(g[0] - gradient @ at))
        alpha = side * gradient / slope
        other = alphas @ alpha < 0.995  # a newer plane replaces the older ones of its face
        betas = np.append(betas[other], side * g[0] / slope - alpha @ at)
        alphas, places = np.vstack([alphas[other], alpha]), np.vstack([places[other], at])
        nearest = nearest_in_all(betas, alphas)
        if nearest is None or not nearest[0].any():
            return None
        active = nearest[1] > 0
        moved, u = np.linalg.norm(nearest[0] - u), nearest[0]
        betas, alphas, places = betas[active], alphas[active], places[active]
        probe = u
        if moved < _TOLERANCE:
            distances = np.linalg.norm(places - u, axis=1)
            if distances.max() < 0.02:
                return u, side * float(np.linalg.norm(u)), step + 1
            onto_face = np.linalg.pinv(alphas)[:, distances.argmax()]  # renew the plane that was taken furthest away
            probe = u + 0.005 * onto_face / np.linalg.norm(onto_face)
    return None
