"""A frame's equations as plain arrays: a fixed list of steps that assembles and solves them for any stiffness.

The sparsity never changes between samples, so the order of elimination and every fill-in is worked out once here.
"""

import heapq
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from solver.arrays import Floats, Ints
from solver.structures.frame.loading import Loading
from solver.structures.frame.mesh import Mesh


class Terms(NamedTuple):
    """Sparse terms: row k of `where` says where the values in row k of `value` belong."""

    where: Ints
    value: Floats


class System(NamedTuple):
    """What the kernels of `mechanics` read.

    The matrix is stored by columns in the order of elimination, each with its diagonal first.
    """

    length: Floats
    compliance: Floats
    dofs: Ints
    compatibility: Floats
    held: Ints  # the degrees of freedom that are not solved for
    column_start: Ints
    entry_dof: Ints  # the row of each entry
    entry_spring: Floats
    updates: Ints  # the entries that elimination changes, in the order in which it does
    assembly: Terms  # (entry, element): factors on the element's four stiffnesses
    node_forces: Terms  # (source, degree of freedom)
    end_turns: Terms  # (source, element)
    into: Ints  # the right-hand side that each source joins


def terms(rows: Sequence[tuple[tuple[int, int], Sequence[float] | Floats]], width: int) -> Terms:
    """Pack pairs of indices with their values, leaving out those that are all zero."""
    index = np.array([key for key, _ in rows], dtype=np.int64).reshape(-1, 2)
    value = np.array([values for _, values in rows], dtype=float).reshape(-1, width)
    kept = value.any(axis=1)
    return Terms(index[kept], value[kept])


def build_system(mesh: Mesh, loading: Loading, into: Sequence[int]) -> System:
    """Lower a stable mesh. `into` gives, for each source of load, the right-hand side that it joins."""
    free = set(mesh.free.tolist())
    products = _stiffness_factors(mesh)
    links = [
        (element, i, j, dofs[i], dofs[j])
        for element, dofs in enumerate(mesh.dofs.tolist())
        for i, j in zip(*np.nonzero(np.triu(products[element].any(axis=2))), strict=True)
        if dofs[i] in free and dofs[j] in free
    ]
    columns = _eliminate(free, [(a, b) for *_, a, b in links])
    entry: dict[tuple[int, int], int] = {}
    for column in columns:
        for row in column:
            entry[column[0], row] = len(entry)
    entry_dof = np.array([row for _, row in entry], dtype=np.int64)
    spring = np.array([mesh.restraint[a] if a == b else 0.0 for a, b in entry])
    entry |= {(b, a): place for (a, b), place in entry.items()}
    return System(
        length=np.array([element.length for element in mesh.elements]),
        compliance=np.array([element.compliance for element in mesh.elements]),
        dofs=mesh.dofs.astype(np.int64),
        compatibility=mesh.compatibility,
        held=np.setdiff1d(np.arange(mesh.restraint.size, dtype=np.int64), mesh.free),
        column_start=np.cumsum([0, *map(len, columns)], dtype=np.int64),
        entry_dof=entry_dof,
        entry_spring=spring,
        updates=np.array(
            [entry[a, b] for column in columns for k, a in enumerate(column) if k for b in column[k:]], dtype=np.int64
        ),
        assembly=terms([((entry[a, b], element), products[element, i, j]) for element, i, j, a, b in links], 4),
        node_forces=terms([(key, [value]) for key, value in loading.node_forces.items()], 1),
        end_turns=terms(list(loading.end_turns.items()), 2),
        into=np.array(into, dtype=np.int64),
    )


def _stiffness_factors(mesh: Mesh) -> Floats:
    """Return each element's 6 × 6 matrix as factors on its axial, first-end, second-end and carry-over stiffness."""
    outer = np.einsum("eai,ebj->abeij", mesh.resisted, mesh.resisted)
    return np.stack([outer[0, 0], outer[1, 1], outer[2, 2], outer[1, 2] + outer[2, 1]], axis=-1)


def _eliminate(free: set[int], links: Sequence[tuple[int, int]]) -> list[list[int]]:
    """Return the columns of the factor, each as its pivot and then its rows, always taking the least linked next."""
    linked: dict[int, set[int]] = {dof: set() for dof in free}
    for a, b in links:
        if a != b:
            linked[a].add(b)
            linked[b].add(a)
    queue = sorted((len(others), dof) for dof, others in linked.items())
    columns = []
    while queue:
        count, dof = heapq.heappop(queue)
        if dof not in linked or count != len(linked[dof]):
            continue
        others = linked.pop(dof)
        columns.append([dof, *sorted(others)])
        for other in others:
            linked[other] = (linked[other] | others) - {dof, other}
            heapq.heappush(queue, (len(linked[other]), other))
    return columns
