"""All that the reliability methods know of a problem."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from solver.arrays import Floats, Ints
from solver.control import Control
from solver.jit import kernel


@dataclass(frozen=True, eq=False)
class System:
    """A margin that is the least, over the rows of `cuts`, of the largest of the branches listed in that row.

    `branches` gives g[branch, n] for u[dimension, n]. A short row of `cuts` repeats one of its branches.
    """

    branches: Callable[[Floats], Floats]
    cuts: Ints


@dataclass(frozen=True, eq=False)
class LimitState:
    """`margin` gives g[n] for independent standard normal u[dimension, n]; several threads may call it at once.

    Failure is g ≤ 0, and an undefined g (NaN) counts as failure. `cost` is roughly the seconds for one sample, and
    must not come from a clock. `jumps` warns that g may be discontinuous, and `islands` that it may fail in places
    that its slope does not point to.
    """

    dimension: int
    margin: Callable[[Floats], Floats]
    cost: float = 1e-6
    jumps: bool = False
    system: System | None = None
    islands: bool = False

    def failures(self, u: Floats) -> Floats:
        """Return one row with 1 for failure, 0 for none and NaN where the margin is undefined."""
        return _indicator(np.ascontiguousarray(self.margin(u)))

    def margins_of_many(self, u: Floats, control: Control) -> Floats:
        """Return the margins of any number of columns, in pieces between which the user can stop."""
        size = max(16, int(0.02 / self.cost))
        control.check()
        if u.shape[1] <= size:
            return self.margin(u)
        pieces = (np.ascontiguousarray(u[:, first : first + size]) for first in range(0, u.shape[1], size))
        return np.concatenate([self.margins_of_many(piece, control) for piece in pieces])

    def opposite(self) -> "LimitState":
        """Return the limit state that fails exactly where this one holds."""

        def margin(u: Floats) -> Floats:
            g = self.margin(u)
            return np.where(g > 0, -g, np.where(np.isnan(g), np.inf, np.maximum(-g, 1e-300)))

        return LimitState(self.dimension, margin, self.cost + 5e-9, self.jumps)


@kernel
def _indicator(g: Floats) -> Floats:
    out = np.empty((1, len(g)))
    for j in range(len(g)):
        out[0, j] = 0.0 if g[j] > 0 else 1.0 if g[j] <= 0 else np.nan
    return out
