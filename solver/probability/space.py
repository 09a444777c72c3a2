"""Named random variables, and the map to them from independent standard normal ones (Nataf)."""

from collections.abc import Sequence

import numpy as np

from projects.errors import InputError, quoted
from solver.arrays import Floats, Ints
from solver.jit import kernel
from solver.probability.correlation import normal_correlation
from solver.probability.laws import Law
from solver.probability.marginals import lower, through_law

__all__ = ["RandomVector", "normal_correlation"]

_BLOCK = 1024


class RandomVector:
    """Variables with their laws and the correlations between them.

    Each variable that is not fixed has one row of u. Correlated ones are mixed by the symmetric root of their
    correlation matrix, so nothing depends on their order. An impossible correlation raises InputError at
    ("correlations", index), or at ("correlations",) if only the set is at fault.

    Each (child, parent, share) of `shared` takes that share of its variance in normal space from the parent, as a weak
    section does from its piece of timber. `correlations` then hold between the children's own parts.
    """

    def __init__(
        self,
        names: Sequence[str],
        laws: Sequence[Law],
        correlations: Sequence[tuple[str, str, float]] = (),
        shared: Sequence[tuple[str, str, float]] = (),
    ) -> None:
        self.names, self.laws = tuple(names), tuple(laws)
        random = [i for i, law in enumerate(laws) if not law.fixed]
        self.random_names = tuple(names[i] for i in random)
        self.dimension = len(random)
        self._roots = self._correlate([laws[i] for i in random], correlations) if correlations else []
        mixes: dict[int, tuple[Sequence[int], Sequence[float]]] = {i: ((row,), (1.0,)) for row, i in enumerate(random)}
        for rows, root in self._roots:
            mixes.update((random[row], (rows, weights)) for row, weights in zip(rows, root.tolist(), strict=True))
        index = {name: i for i, name in enumerate(names)} if shared else {}
        for child, parent, share in shared:
            own, other = mixes[index[child]], mixes[index[parent]]
            weights = [(1 - share) ** 0.5 * w for w in own[1]] + [share**0.5 * w for w in other[1]]
            mixes[index[child]] = [*own[0], *other[0]], weights
        starts, sources, factors = [0], list[int](), list[float]()
        for i in range(len(names)):
            if i in mixes:
                sources += mixes[i][0]
                factors += mixes[i][1]
            starts.append(len(sources))
        self.arrays = (np.array(starts), np.array(sources, dtype=np.int64), np.array(factors), *lower(laws))
        """What `fill_physical` reads."""

    def to_physical(self, u: Floats) -> Floats:
        """Return x[variable, sample] for u[dimension, sample]."""
        if u.ndim != 2 or len(u) != self.dimension:
            raise ValueError(f"u must have {self.dimension} rows, not the shape {u.shape}")
        x = np.empty((len(self.names), u.shape[1]))
        fill_physical(np.ascontiguousarray(u, dtype=float), 0, u.shape[1], x, *self.arrays)
        return x

    def direction(self, variable: int) -> Floats:
        """Return the unit vector whose product with u is the variable's own standard normal value."""
        starts, sources, factors, *_ = self.arrays
        direction, own = np.zeros(self.dimension), slice(starts[variable], starts[variable + 1])
        direction[sources[own]] = factors[own]
        return direction

    def importance(self, alpha: Floats) -> Floats:
        """Return a unit vector of sensitivities, one for each of `random_names`, from α in u space.

        It is the margin's slope in each variable's own normal value (Der Kiureghian's γ): a variable that the margin
        does not read has 0, however it is correlated. Without correlation it is α.
        """
        slopes = np.array(alpha, dtype=float)
        for rows, root in self._roots:
            slopes[rows] = np.linalg.pinv(root, rcond=1e-6, hermitian=True) @ slopes[rows]
        return slopes / (float(slopes @ slopes) ** 0.5 or 1.0)

    def _correlate(
        self, laws: Sequence[Law], correlations: Sequence[tuple[str, str, float]]
    ) -> list[tuple[list[int], Floats]]:
        """Return each group of correlated rows with the root of its correlation matrix in normal space."""
        row_of = {name: row for row, name in enumerate(self.random_names)}
        groups: dict[int, list[int]] = {}
        pairs = []
        for index, (first, second, rho) in enumerate(correlations):
            if rho == 0 or first not in row_of or second not in row_of:
                continue
            a, b = row_of[first], row_of[second]
            try:
                pairs.append((a, b, rho, normal_correlation(laws[a], laws[b], rho)))
            except InputError as error:
                raise InputError(("correlations", index), f"{quoted(first)} and {quoted(second)}: {error}") from None
            group, other = groups.setdefault(a, [a]), groups.setdefault(b, [b])
            if group is not other:
                group += other
                groups.update(dict.fromkeys(other, group))
        matrices = {rows[0]: np.array([np.eye(len(rows))] * 2) for row, rows in groups.items() if row == rows[0]}
        places = {row: place for lead in matrices for place, row in enumerate(groups[lead])}
        for a, b, typed, normal in pairs:
            both = matrices[groups[a][0]]
            both[:, places[a], places[b]] = both[:, places[b], places[a]] = typed, normal
        roots: dict[bytes, Floats] = {}
        for lead, both in matrices.items():
            if both.tobytes() not in roots:
                roots[both.tobytes()] = _root(both[0], both[1], [self.random_names[row] for row in groups[lead]])
        return [(groups[lead], roots[both.tobytes()]) for lead, both in matrices.items()]


def _root(typed: Floats, normal: Floats, names: Sequence[str]) -> Floats:
    values, vectors = np.linalg.eigh(normal)
    if values[0] < -1e-9:
        listed = ", ".join(map(quoted, names[:6])) + (" and others" if len(names) > 6 else "")
        cause = "their matrix is not positive definite"
        if np.linalg.eigvalsh(typed)[0] >= -1e-9:
            cause += " in normal space (Nataf), though it is as typed"
        raise InputError(("correlations",), f"the correlations of {listed} cannot all hold at once: {cause}")
    return (vectors * np.sqrt(np.where(values > 1e-12, values, 0.0))) @ vectors.T


@kernel
def fill_physical(
    u: Floats,
    first: int,
    count: int,
    x: Floats,
    starts: Ints,
    sources: Ints,
    factors: Floats,
    kinds: Ints,
    parameters: Floats,
    tables: Floats,
) -> None:
    """Write the variables for `count` columns of u, from `first` on, into the first rows and columns of x."""
    mixed = np.empty(_BLOCK)
    for done in range(0, count, _BLOCK):
        n = min(_BLOCK, count - done)
        for i in range(len(kinds)):
            if starts[i + 1] - starts[i] == 1:
                z = u[sources[starts[i]], first + done : first + done + n]
            else:
                z = mixed[:n]
                for j in range(n):
                    z[j] = 0.0
                for k in range(starts[i], starts[i + 1]):
                    factor, row = factors[k], u[sources[k], first + done : first + done + n]
                    for j in range(n):
                        z[j] += factor * row[j]
            through_law(z, x[i, done : done + n], kinds[i], parameters[i], tables)
