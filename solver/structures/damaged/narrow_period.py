"""The chance of failing in a short period after a long life, or under less load than was survived: few samples do.

Frames that fail in the period lie in a thin layer of standard normal space, between those that outlast it and those
that fail before it. Each sample stands for a short stretch of the line through it, on which bisection finds it.
"""

import numpy as np
from scipy.special import ndtr

from solver.arrays import Floats, Ints
from solver.structures.damaged.route import DamageRoute

_STRETCH, _HALVINGS = 0.4, 8
_WITHIN = 1  # ages passed at failure
EVALUATIONS = 6
"""Roughly how many lives one sample takes."""


def chance_between_ages(route: DamageRoute, direction: Floats, u: Floats) -> tuple[Floats, Ints]:
    """Return the chance of failing between the route's two ages, given each sample's stretch, and a check that does.

    `direction` is a unit vector towards failure. A piece of a stretch whose two ends fare alike is taken to fare so.
    """
    along = np.einsum("d,dn->n", direction, u)
    chances, checks = np.zeros(len(along)), np.zeros(len(along), dtype=np.int64)

    def fate(samples: Ints, places: Floats) -> Ints:
        lives = route.lives(u[:, samples] + direction[:, None] * (places - along[samples]))
        fates = np.searchsorted(route.steps, lives.step, side="right")
        checks[samples[fates == _WITHIN]] = lives.check[fates == _WITHIN]
        return fates

    samples, width = np.arange(len(along)), _STRETCH
    low = np.floor(along / width) * width
    whole, first, last = _mass(low, width), fate(samples, low), fate(samples, low + width)
    for halving in range(_HALVINGS + 1):
        np.add.at(chances, samples, _mass(low, width) * ((first == _WITHIN) & (last == _WITHIN)))
        samples, low, first, last = (own[first != last] for own in (samples, low, first, last))
        if halving < _HALVINGS:
            width /= 2
            middle = fate(samples, low + width)
            samples, low = np.tile(samples, 2), np.append(low, low + width)
            first, last = np.append(first, middle), np.append(middle, last)
    anywhere = low + along[samples] % width
    np.add.at(chances, samples, _mass(low, width) * (fate(samples, anywhere) == _WITHIN))
    return chances / np.maximum(whole, 1e-300), checks


def _mass(low: Floats, width: float) -> Floats:
    near = np.abs(low + width / 2) - width / 2
    return ndtr(-near) - ndtr(-near - width)
