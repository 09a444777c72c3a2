"""Random variables in two layers, such as the strengths of a piece of timber and those of its sections."""

import math
from collections.abc import Sequence

import numpy as np

from solver.arrays import Floats
from solver.probability.laws import Law
from solver.probability.space import RandomVector


class Layered(RandomVector):
    """A random vector in which each (child, parent, share) of `shared` takes that share of its variance in normal
    space from the parent. `correlations` then hold between the children's own parts."""

    def __init__(
        self,
        names: Sequence[str],
        laws: Sequence[Law],
        correlations: Sequence[tuple[str, str, float]] = (),
        shared: Sequence[tuple[str, str, float]] = (),
    ) -> None:
        super().__init__(names, laws, correlations)
        if not shared:
            return
        starts, sources, factors, *rest = self.arrays
        sources, factors = np.split(sources, starts[1:-1]), np.split(factors, starts[1:-1])
        row_of = {name: row for row, name in enumerate(names)}
        for child, parent, share in shared:
            own, other = row_of[child], row_of[parent]
            sources[own] = np.append(sources[own], sources[other])
            factors[own] = np.append(math.sqrt(1 - share) * factors[own], math.sqrt(share) * factors[other])
        self.arrays = (np.cumsum([0, *map(len, sources)]), np.concatenate(sources), np.concatenate(factors), *rest)

    def direction(self, row: int) -> Floats:
        """Return the unit vector whose product with u is the variable's own standard normal value."""
        starts, sources, factors, *_ = self.arrays
        direction, own = np.zeros(self.dimension), slice(starts[row], starts[row + 1])
        direction[sources[own]] = factors[own]
        return direction
