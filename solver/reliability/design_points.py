"""All the design points of a limit state, and the first-order probability that they give."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy.special import ndtr, ndtri

from solver.arrays import Floats, Ints
from solver.control import Control
from solver.jit import kernel
from solver.probability.streams import Stream
from solver.reliability.form import DesignPoint, Margins, search
from solver.reliability.limit_state import LimitState
from solver.reliability.systems import parallel

_ROUNDS, _STARTS = 5, 12
_FURTHEST = 3.0  # a point whose β exceeds the least by more adds nothing
_FEW = 0.02  # of the failed probes
_SCATTERS = np.array([0.4, 0.6, 0.6, 0.9])  # of the probes, in multiples of β
_BLIND_SCATTERS = np.array([1.0, 2.0, 3.5, 7.0])


@dataclass(frozen=True, eq=False)
class Survey:
    """Design points, nearest first, each with the row of the system's cuts that it belongs to.

    `strays` are columns of u: failures among widely scattered probes that no design point accounts for. `settled`
    says that the searches from them, if any, all came back to known points, and `complete` that they were few too.
    """

    points: Sequence[DesignPoint]
    cuts: Sequence[int]
    strays: Floats
    settled: bool
    complete: bool

    @staticmethod
    def known(points: Sequence[DesignPoint]) -> "Survey":
        """Return the survey of a series system from its design points, given in the order of its cuts."""
        order = sorted(range(len(points)), key=lambda index: points[index].beta)
        return Survey([points[index] for index in order], order, np.empty((0, 0)), bool(points), bool(points))


def cut_margins(state: LimitState, u: Floats, cuts: Ints) -> Floats:
    """Return for each column the margin of the system's cut given for it; without a system, the whole margin."""
    if state.system is None:
        return state.margin(u)
    return state.system.branches(u)[state.system.cuts[cuts].T, np.arange(u.shape[1])].max(axis=0)


def _margins(state: LimitState, cuts: Ints) -> Margins:
    if state.system is None:
        return lambda u, _: state.margin(u)
    return lambda u, problem: cut_margins(state, u, cuts[problem])


def survey(state: LimitState, control: Control, probes: int) -> Survey:
    """Search from the origin, and then from probes that lie across the limit state where no known point explains it.

    The probes come from a fixed stream: FORM does not depend on the seed.
    """
    count = 1 if state.system is None else len(state.system.cuts)
    cuts, starts = np.arange(count), np.zeros((state.dimension, count))
    holds = (cut_margins(state, starts, cuts) > 0).tolist()
    side = 1.0 if all(holds) else -1.0
    found: list[tuple[DesignPoint, int]] = []
    probes = max(64, min(probes, 2**21 // state.dimension, int(0.2 / state.cost)))
    share, searching = 1.0, replace(control, progress=None) if control.progress else control
    for turn in range(_ROUNDS):
        before = len(found)
        reached = search(_margins(state, cuts), starts, searching)
        for point, cut in zip(reached, cuts.tolist(), strict=True):
            # A point on the far side of a failure region has the wrong sign.
            if point is None or (abs(point.beta) > 1e-6 and (point.beta > 0) != holds[cut]):
                continue
            if not any(cut == its and _same(point, other) for other, its in found):
                found.append((point, cut))
        found.sort(key=lambda pair: (pair[0].beta, pair[1]) if state.system else (abs(pair[0].beta), 0))
        if turn and len(found) == before:
            break
        points = [point for point, _ in found]
        u = Stream(0, "probes", turn).normal(state.dimension, probes)
        _scatter(u, np.maximum(1.0, abs(points[0].beta) * _SCATTERS) if points else _BLIND_SCATTERS)
        planes = np.array([[point.beta, *point.alpha.tolist()] for point in points]).reshape(-1, state.dimension + 1)
        starts, share = _unexplained(u, np.ascontiguousarray(state.margins_of_many(u, control)), side, planes)
        if not starts.size:
            break
        if side > 0:
            starts = _drawn_in(state, starts, control)
        cuts = np.zeros(starts.shape[1], dtype=np.int64)
        if state.system is not None:
            cuts = state.system.branches(starts)[state.system.cuts].max(axis=1).argmin(axis=0)
    found = [pair for pair in found if pair[0].beta < max(found[0][0].beta, 0.0) + _FURTHEST]
    settled = bool(found) and (not starts.size or (len(found) == before and None not in reached))
    return Survey([point for point, _ in found], [cut for _, cut in found], starts, settled, settled and share < _FEW)


def _drawn_in(state: LimitState, u: Floats, control: Control) -> Floats:
    """Move failed columns towards the origin as far as they keep failing, to start on a region's near side."""
    scales = np.linspace(1.0, 0.0, 65)
    g = state.margins_of_many((u[:, :, None] * scales).reshape(len(u), -1), control)
    failed = ~(g > 0).reshape(-1, len(scales))
    return u * scales[np.maximum(failed.argmin(axis=1) - 1, 0)]


def _same(a: DesignPoint, b: DesignPoint) -> bool:
    return abs(a.beta - b.beta) < 0.01 and float(a.alpha @ b.alpha) > 0.999


@kernel
def _scatter(u: Floats, scatters: Floats) -> None:
    for i in range(len(u)):
        for j in range(u.shape[1]):
            u[i, j] *= scatters[j & 3]


@kernel
def _unexplained(u: Floats, g: Floats, side: float, planes: Floats) -> tuple[Floats, float]:
    """Return probes across the limit state that lie well short of all the planes (β, α), and their share.

    Only a few are returned: near ones, spread apart.
    """
    dimension, n = u.shape
    bend = 0.8 / max(4, dimension - 1)  # a curvature times β that sampling round the plane's point copes with
    across = short = 0
    distances = np.zeros(n)  # squared, and 0 for a probe that is not wanted
    for j in range(n):
        wanted = (g[j] > 0) != (side > 0)
        across += wanted
        for k in range(len(planes)):
            if wanted:
                along = length = 0.0
                for i in range(dimension):
                    along += planes[k, 1 + i] * u[i, j]
                    length += u[i, j] ** 2
                allowed = (4 + bend * (length - along * along) / 2) / max(4.0, abs(planes[k, 0]))
                wanted = side * (planes[k, 0] + along) > allowed
        if wanted:
            short += 1
            for i in range(dimension):
                distances[j] += u[i, j] ** 2
    chosen, count = np.empty(_STARTS, dtype=np.int64), 0
    while count < _STARTS:
        best = -1
        for j in range(n):
            if distances[j] > 0 and (best < 0 or distances[j] < distances[best]):
                best = j
        if best < 0:
            break
        chosen[count], count, own = best, count + 1, distances[best]
        for j in range(n):
            if distances[j] > 0:
                along = 0.0
                for i in range(dimension):
                    along += u[i, j] * u[i, best]
                if along > 0.9 * np.sqrt(own * distances[j]):
                    distances[j] = 0.0
    starts = np.empty((dimension, count))
    for i in range(dimension):
        for k in range(count):
            starts[i, k] = u[i, chosen[k]]
    return starts, short / max(1, across)


def first_order_betas(state: LimitState, found: Survey) -> Floats:
    """Return each point's β; for branches that must fail together, that of their tangent planes in parallel."""
    betas = np.array([point.beta for point in found.points])
    if state.system is None:
        return betas
    step = 1e-6
    offsets = np.hstack([np.zeros((state.dimension, 1)), step * np.eye(state.dimension)])
    for index, (point, cut) in enumerate(zip(found.points, found.cuts, strict=True)):
        branches = np.unique(state.system.cuts[cut])
        if len(branches) > 1:
            g = state.system.branches(point.u[:, None] + offsets)[branches]
            with np.errstate(all="ignore"):
                gradients = (g[:, 1:] - g[:, :1]) / step
                slopes = np.linalg.norm(gradients, axis=1)
            if (usable := (slopes > 0) & (slopes < np.inf)).any():
                alphas = gradients[usable] / slopes[usable, None]
                pf = parallel(g[usable, 0] / slopes[usable] - alphas @ point.u, alphas)
                betas[index] = -ndtri(pf) if 0 < pf < min(1.0, 1.001 * ndtr(-point.beta)) else point.beta
    return betas
