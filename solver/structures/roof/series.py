"""The series system of a roof's linearised sections, of which there are too many for the general multinormal integral.

The sections of a member are independent once what they share is given, and so are the members once the loads are. Each
level is thus one integral along a line. In between, a member is replaced by the plane that has its probability and its
dependence on what is shared (the equivalent component of Gollwitzer and Rackwitz).
"""

import math
from typing import NamedTuple

import numpy as np
from scipy.special import log_ndtr, ndtr, ndtri

from solver.arrays import Floats
from solver.control import Control
from solver.probability.laws import normal_density
from solver.structures.roof.components import Component, Components

_STEP = 0.02
_REMOTE = 25.0  # the β beyond which the weakest section alone is given


class System(NamedTuple):
    """The system's β, and Ditlevsen's bounds on its probability of failure."""

    beta: float
    bounds: tuple[float, float] | None


def decisive(components: Components) -> list[Component]:
    """Return the components with a design point, less tension across the grain where the combined mode contains it."""
    found = [own for own in components.all if np.isfinite(own.betas).any()]
    combined = {own.member for own in found if own.mode == "combined"}
    return [own for own in found if own.mode != "tension_perpendicular" or own.member not in combined]


def system(components: Components, control: Control) -> System:
    """Return the system of all components. A beam's modes count as separate members, which is on the safe side."""
    members = sorted(decisive(components), key=lambda own: own.betas.min())
    if (least := float(members[0].betas.min())) > _REMOTE:
        return System(least, None)
    members = [own for own in members if own.betas.min() < _REMOTE + 5]
    direction = _alphas(members[0]).reshape(-1, members[0].vector.dimension)[members[0].betas.argmin()]
    direction = direction[: components.common] / (np.linalg.norm(direction[: components.common]) or 1.0)
    planes = []
    for own in members:
        control.check()
        planes.append(_equivalent(own, direction))
    betas, shared = np.array(sorted(planes)).T
    copies = np.array([own.copies for _, own in sorted(zip(planes, members, strict=True), key=lambda pair: pair[0])])
    if copies.sum() == 1:
        return System(float(betas[0]), None)
    line, weights = _line(betas[0])
    holds = _log_holds(betas, shared, line)
    pf = float(weights @ -np.expm1(copies @ holds))
    fails, single = -np.expm1(holds), ndtr(-betas)
    both = np.minimum((fails * weights) @ fails.T, np.minimum.outer(single, single))
    low = high = 0.0
    for k, count in enumerate(copies.tolist()):
        earlier = both[k, :k]
        low += np.maximum(single[k] - earlier @ copies[:k] - both[k, k] * np.arange(count), 0.0).sum()
        high += count * single[k] - earlier.max(initial=0.0) - (count - 1) * both[k, : k + 1].max()
    low, high = min(1.0, low), min(1.0, high)
    return System(_beta(min(max(pf, low), high)), (low, high))


def _alphas(own: Component) -> Floats:
    nothing = np.zeros(own.vector.dimension)
    return np.array([[point.alpha if point else nothing for point in case] for case in own.points])


def _beta(pf: float) -> float:
    return -float(ndtri(min(pf, 1 - 1e-16)))


def _line(beta: float) -> tuple[Floats, Floats]:
    line = np.arange(-7.0, max(beta, 0.0) + 7.0, _STEP)
    return line, normal_density(line) * _STEP


def _log_holds(betas: Floats, shared: Floats, line: Floats) -> Floats:
    """Return ln P(a margin holds), given each value of the variable with which it has the correlation `shared`."""
    rest = np.sqrt(np.maximum(1 - shared**2, _STEP**2))
    return log_ndtr((betas[..., None] - shared[..., None] * line) / rest[..., None])


def _equivalent(own: Component, direction: Floats) -> tuple[float, float]:
    """Return a member's β, and its correlation with the loads."""
    betas, alphas = own.betas, _alphas(own)
    loads = alphas[..., : len(direction)] @ direction
    weakest = np.unravel_index(betas.argmin(), betas.shape)
    if own.member_share == 1:
        return float(betas[weakest]), float(loads[weakest])
    strengths = alphas[..., own.vector.dimension - sum(not law.fixed for law in own.strengths.laws) :]
    shared = np.sqrt(np.maximum(1 - (1 - own.member_share) * np.sum(strengths**2, axis=-1), 0.0))
    line, weights = _line(betas[weakest])
    failing = weights * -np.expm1(_log_holds(betas, shared, line).min(axis=0).sum(axis=0))
    beta = min(_beta(failing.sum()), float(betas[weakest]))
    along = min(1.0, float(failing @ line) * math.sqrt(2 * math.pi) * math.exp(beta * beta / 2))
    return beta, along * float(loads[weakest] / max(shared[weakest], 1e-12))
