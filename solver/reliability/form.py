"""FORM: the search for design points, from many starts at once.

Each start runs sequential quadratic programming with a limited-memory BFGS Hessian, whose first step is that of
Hasofer, Lind, Rackwitz and Fiessler, and a line search on the merit ½|u|² + c|g|. Gradients are forward differences.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from solver.arrays import Floats, Ints
from solver.control import Control
from solver.jit import inline, kernel
from solver.reliability.corners import settle_in_corner
from solver.reliability.parallel import in_order

Margins = Callable[[Floats, Ints], Floats]
"""g[n] for u[dimension, n], where column j belongs to start number problem[j]. Several threads may call it at once."""

ITERATIONS = 100
_DIFFERENCE = 1e-6
_OFF_SURFACE, _OFF_NORMAL = 1e-6, 1e-4
_MEMORY = 6
_GROUP_VALUES = 2**18

_SEARCHING, _FOUND, _STALLED, _LOST = 0.0, 1.0, 2.0, 3.0
# A start's numbers, and its vectors; the steps and the changes of gradient that BFGS remembers follow the last.
_STATE, _STEPS, _NUDGES, _PAIRS, _G, _MULTIPLIER, _PENALTY, _LENGTH, _CRAWLS = range(9)
_U, _GRADIENT, _TRIAL, _NEW_GRADIENT, _DIRECTION, _WORK, _HISTORY = range(7)


@dataclass(frozen=True, eq=False)
class DesignPoint:
    """The most likely point of failure, u = -β α. β is negative if the origin lies on the failing side."""

    u: Floats
    beta: float
    alpha: Floats
    iterations: int


def search(
    margins: Margins, starts: Floats, control: Control, iterations: int = ITERATIONS
) -> list[DesignPoint | None]:
    """Return the design point reached from each column of `starts`, or None where the search did not converge.

    Failure is g ≤ 0. The point is a local one: other starts may reach nearer ones.
    """
    dimension, count = starts.shape
    size = max(1, _GROUP_VALUES // (dimension + 1) ** 2)
    if count <= size:
        return _search_group(margins, starts, 0, control, iterations)

    def work(first: int, worker: Control) -> list[DesignPoint | None]:
        return _search_group(margins, starts[:, first : first + size], first, worker, iterations)

    points: list[DesignPoint | None] = []
    for group in in_order(work, range(0, count, size), control):
        points += group
        control.report(len(points) / count, "Searching for design points")
    return points


def _search_group(
    margins: Margins, starts: Floats, first: int, control: Control, iterations: int
) -> list[DesignPoint | None]:
    dimension, count = starts.shape
    numbers = np.zeros((count, 9))
    vectors = np.zeros((count, _HISTORY + 2 * _MEMORY, dimension))
    vectors[:, _TRIAL] = starts.T
    g = np.empty(0)
    while True:
        u, problem = _advance(numbers, vectors, g, first, iterations)
        if not len(problem):
            break
        control.check()
        g = np.ascontiguousarray(margins(u, problem), dtype=float)

    points: list[DesignPoint | None] = []
    for k, (state, steps, *_) in enumerate(numbers.tolist()):
        point = None
        if state == _FOUND:
            point = DesignPoint(vectors[k, _U].copy(), float(numbers[k, _G]), vectors[k, _GRADIENT].copy(), int(steps))
        elif state == _STALLED:
            corner = settle_in_corner(margins, first + k, vectors[k, _U], iterations - int(steps), control)
            if corner is not None:
                u, beta, more = corner
                point = DesignPoint(u, beta, -u / beta, int(steps) + more)
        points.append(point)
    return points


@inline
def _dot(a: Floats, b: Floats) -> float:
    total = 0.0
    for i in range(len(a)):
        total += a[i] * b[i]
    return total


@kernel
def _combine(out: Floats, p: float, a: Floats, q: float, b: Floats) -> None:
    for i in range(len(out)):
        out[i] = p * a[i] + q * b[i]


@kernel
def _solve_hessian(vectors: Floats, pairs: int, x: Floats) -> None:
    """Multiply x by the inverse Hessian of the Lagrangian (the two loops of L-BFGS)."""
    kept, shares = min(pairs, _MEMORY), np.empty(_MEMORY)
    for age in range(kept):
        row = _HISTORY + 2 * ((pairs - 1 - age) % _MEMORY)
        shares[age] = _dot(vectors[row], x) / _dot(vectors[row], vectors[row + 1])
        _combine(x, 1.0, x, -shares[age], vectors[row + 1])
    for age in range(kept - 1, -1, -1):
        row = _HISTORY + 2 * ((pairs - 1 - age) % _MEMORY)
        back = _dot(vectors[row + 1], x) / _dot(vectors[row], vectors[row + 1])
        _combine(x, 1.0, x, shares[age] - back, vectors[row])


@kernel
def _step(numbers: Floats, vectors: Floats, g: float, iterations: int) -> None:
    """Judge one start's trial point, whose margin is g, and choose its next one."""
    u, gradient, trial, new = vectors[_U], vectors[_GRADIENT], vectors[_TRIAL], vectors[_NEW_GRADIENT]
    direction, work = vectors[_DIRECTION], vectors[_WORK]
    slope = math.sqrt(_dot(new, new))
    usable = 0 < slope < math.inf
    if numbers[_STEPS] == 0:
        if not usable:  # flat or undefined at the start: try further and further beside it
            numbers[_NUDGES] += 1
            for i in range(len(u)):
                trial[i] += numbers[_NUDGES] * 0.4 * math.cos(1.0 + 2.4 * i + numbers[_NUDGES] ** 2)
            if numbers[_NUDGES] > 6:
                numbers[_STATE] = _LOST
            return
    else:
        penalty, length = numbers[_PENALTY], numbers[_LENGTH]
        gain = 0.5 * (_dot(u, u) - _dot(trial, trial)) + penalty * (abs(numbers[_G]) - abs(g))
        span = length * math.sqrt(_dot(direction, direction))
        # A short full step that stays near the surface is taken as it is: the merit would refuse it for curvature.
        close = length == 1 and span < 0.03 and abs(g) < 0.02 * span * slope and _dot(new, gradient) > 0
        if not (usable and (gain > 0 or close)):
            numbers[_LENGTH] = 0.4 * length
            _combine(trial, 1.0, u, 0.4 * length, direction)
            if span < 1e-6:
                numbers[_STATE] = _STALLED
            return
        _combine(direction, 1.0, trial, -1.0, u)
        _combine(work, numbers[_MULTIPLIER], new, -numbers[_MULTIPLIER], gradient)
        moved, bent = _dot(direction, direction), _dot(direction, work)
        if abs(g) < 0.5 * slope and _dot(work, work) < 1e6 * moved:  # far from the surface, curvature misleads
            row = _HISTORY + 2 * (int(numbers[_PAIRS]) % _MEMORY)
            _combine(vectors[row], 1.0, direction, 0.0, direction)
            _combine(vectors[row + 1], 1.0, direction, 1.0 if bent > -0.8 * moved else -0.8 * moved / bent, work)
            numbers[_PAIRS] += 1
        else:
            numbers[_PAIRS] = 0

    _combine(u, 1.0, trial, 0.0, trial)
    _combine(gradient, 1.0, new, 0.0, new)
    numbers[_G] = g
    radius, beta = math.sqrt(_dot(u, u)), -_dot(u, gradient) / slope
    _combine(work, 1.0, u, beta / slope, gradient)
    if abs(g) < _OFF_SURFACE * slope and math.sqrt(_dot(work, work)) < _OFF_NORMAL * max(1.0, radius):
        numbers[_STATE], numbers[_G] = _FOUND, beta + g / slope
        _combine(gradient, 1 / slope, new, 0.0, new)
        _combine(u, -numbers[_G], gradient, 0.0, gradient)
        return
    if numbers[_STEPS] >= iterations:
        numbers[_STATE] = _LOST
        return
    numbers[_CRAWLS] += 0 < numbers[_LENGTH] < 0.03
    if numbers[_CRAWLS] > 10:  # the line search keeps cutting the step short, as it does along a kink
        numbers[_STATE] = _STALLED
        return
    numbers[_STEPS] += 1

    _combine(direction, 1.0, u, 0.0, u)
    _combine(work, 1.0, gradient, 0.0, gradient)
    _solve_hessian(vectors, int(numbers[_PAIRS]), direction)
    _solve_hessian(vectors, int(numbers[_PAIRS]), work)
    multiplier = (g - _dot(gradient, direction)) / _dot(gradient, work)
    _combine(direction, -1.0, direction, -multiplier, work)
    numbers[_MULTIPLIER] = multiplier
    numbers[_PENALTY] = 2 * max(abs(multiplier), radius / slope)
    numbers[_LENGTH] = min(1.0, max(6.0, radius) / math.sqrt(_dot(direction, direction)))
    _combine(trial, 1.0, u, numbers[_LENGTH], direction)
    if not _dot(trial, trial) < 1e18:
        numbers[_STATE] = _LOST


@kernel
def _advance(numbers: Floats, vectors: Floats, g: Floats, first: int, iterations: int) -> tuple[Floats, Ints]:
    """Take in the margins last asked for, if any, and return the next points with their start numbers."""
    dimension = vectors.shape[2]
    column, searching = 0, 0
    for k in range(len(numbers)):
        if numbers[k, _STATE] == _SEARCHING and len(g):
            for i in range(dimension):
                vectors[k, _NEW_GRADIENT, i] = (g[column + 1 + i] - g[column]) / _DIFFERENCE
            _step(numbers[k], vectors[k], g[column], iterations)
            column += dimension + 1
        searching += numbers[k, _STATE] == _SEARCHING
    u = np.empty((dimension, searching * (dimension + 1)))
    problem = np.empty(u.shape[1], dtype=np.int64)
    column = 0
    for k in range(len(numbers)):
        if numbers[k, _STATE] == _SEARCHING:
            for i in range(dimension):
                value, row = vectors[k, _TRIAL, i], u[i, column : column + dimension + 1]
                for j in range(len(row)):
                    row[j] = value
                row[1 + i] += _DIFFERENCE
            for j in range(dimension + 1):
                problem[column + j] = first + k
            column += dimension + 1
    return u, problem
