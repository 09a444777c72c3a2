"""Finding mechanisms from the geometry alone, so that no stiffness can hide or feign one."""

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from projects.errors import InputError, quoted
from solver.arrays import Bools, Floats
from solver.structures.frame.mesh import Mesh

_STRAINLESS = 1e-7
"""A unit movement that strains the frame less than this is a mechanism."""


def refuse_mechanism(mesh: Mesh) -> None:
    """Raise InputError, naming the node that moves most, if the frame can move without straining a member."""
    if not mesh.free.size:
        return
    strains = _strain_matrix(mesh)
    movement = _softest(strains)
    if np.linalg.norm(strains @ movement) > _STRAINLESS:
        return
    moved = np.zeros(3 * len(mesh.points))
    moved[mesh.free] = movement
    by_node = moved.reshape(-1, 3)[: len(mesh.node_names)]
    distance = np.hypot(by_node[:, 0], by_node[:, 1])
    name = mesh.node_names[int(np.argmax(distance))]
    remedy = "add a support or a member, or remove a hinge" if mesh.supported else "it has no supports"
    cause = f"the structure is a mechanism, in which node {quoted(name)} moves freely: {remedy}"
    raise InputError(("structure", "nodes", name), cause)


def swaying(mesh: Mesh, held: Bools) -> list[int]:
    """Return the elements that only the stiffness of joints keeps from turning. `held` marks the supported freedoms.

    They are those that turn in a mechanism of the same frame with a hinge at every named node.
    """
    rows, lengths = mesh.compatibility.copy(), np.array([element.length for element in mesh.elements])
    rows[:, 1:] *= (np.array([e.nodes for e in mesh.elements]) >= len(mesh.node_names))[:, :, None] * lengths[
        :, None, None
    ]
    strains = _assembled(mesh, rows)
    free = np.flatnonzero(~held & ((np.arange(held.size) % 3 < 2) | (np.arange(held.size) >= 3 * len(mesh.node_names))))
    if not free.size:
        return []
    moved = np.zeros(held.size)
    moved[free] = _softest(strains[:, free])
    if np.linalg.norm(strains @ moved) > _STRAINLESS:
        return []
    moved[2::3] = 0.0
    turns = np.abs(np.einsum("ej,ej->e", mesh.compatibility[:, 1], moved[mesh.dofs])) * lengths
    return np.flatnonzero(turns > 1e-5).tolist()


def _softest(strains: sparse.csc_matrix) -> Floats:
    """Return the unit movement that strains least, by inverse iteration; of several mechanisms, a blend of all."""
    size = strains.shape[1]
    solve = splu((strains.T @ strains + 1e-14 * sparse.identity(size)).tocsc()).solve
    movement = np.random.default_rng(0).standard_normal(size)
    for _ in range(8):
        movement = solve(movement)
        movement /= np.linalg.norm(movement)
    return movement


def _assembled(mesh: Mesh, rows: Floats) -> sparse.csc_matrix:
    """Return the elements' three rows each as one matrix over all degrees of freedom."""
    row, column = np.broadcast_arrays(np.arange(rows.shape[0] * 3).reshape(-1, 3, 1), mesh.dofs[:, None, :])
    return sparse.csc_matrix((rows.ravel(), (row.ravel(), column.ravel())), (row.max() + 1, mesh.restraint.size))


def _strain_matrix(mesh: Mesh) -> sparse.csc_matrix:
    """Return the matrix from the free degrees of freedom to all deformations that meet resistance, well scaled."""
    lengths = np.array([element.length for element in mesh.elements])
    rows = mesh.resisted.copy()
    rows[:, 1:] *= lengths[:, None, None]
    rows[:, :, [2, 5]] /= lengths.mean()
    springs = sparse.diags((mesh.restraint > 0).astype(float))
    return sparse.vstack([_assembled(mesh, rows), springs]).tocsc()[:, mesh.free]
