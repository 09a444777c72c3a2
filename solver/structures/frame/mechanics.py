"""The linear solution of many samples of one frame, side by side. Units: kN and m.

The last axis of every array is the sample, and every innermost loop runs along it, so that the compiler solves several
samples in each vector instruction.
"""

from typing import NamedTuple

import numpy as np

from solver.arrays import Floats
from solver.jit import kernel, part
from solver.structures.frame.system import System


class Solution(NamedTuple):
    """The state of a block of samples. The caller fills `rigidity` and `intensity`; `solve` fills the rest."""

    rigidity: Floats  # [element, (EA, 1/EI, 1/GA), sample]
    intensity: Floats  # [source, sample]
    stiffness: Floats  # [element, (axial, first end, second end, carry-over), sample]
    matrix: Floats  # [entry, sample]
    displacement: Floats  # [right-hand side, degree of freedom, sample]
    force: Floats  # [right-hand side, element, (N, first M, second M), sample]
    reaction: Floats  # [right-hand side, degree of freedom, sample]


def empty_solution(system: System, sides: int, samples: int) -> Solution:
    """Return room for so many right-hand sides and samples."""
    elements, dofs = len(system.length), int(system.dofs.max()) + 1
    shapes = (elements, 3), (len(system.into),), (elements, 4), (len(system.entry_dof),)
    per_side = (sides, dofs), (sides, elements, 3), (sides, dofs)
    return Solution(*(np.zeros((*shape, samples)) for shape in (*shapes, *per_side)))


@kernel
def solve(system: System, state: Solution) -> None:
    """Find the displacements and basic forces of each sample under each right-hand side."""
    _element_stiffness(system, state.rigidity, state.stiffness)
    _assemble(system, state.stiffness, state.matrix)
    _factorise(system, state.matrix)
    _fixed_end_forces(system, state)
    _unbalanced(system, state, state.displacement, -1.0)
    _substitute(system, state.matrix, state.displacement)
    _add_elastic_forces(system, state)


@kernel
def find_reactions(system: System, state: Solution) -> None:
    """Find what the supports exert on a solved frame, in their own axes."""
    _unbalanced(system, state, state.reaction, 1.0)


@part
def _element_stiffness(system: System, rigidity: Floats, stiffness: Floats) -> None:
    """Invert each element's flexibility: bending, shear and its two joints in series."""
    for e in range(len(system.length)):
        length, first, second = system.length[e], system.compliance[e, 0], system.compliance[e, 1]
        inverse, third, sixth = 1 / length, length / 3, length / 6
        first_held, second_held = 1.0 * (first < np.inf), 1.0 * (second < np.inf)
        first, second = (first if first_held else 0.0), (second if second_held else 0.0)
        for n in range(rigidity.shape[2]):
            shear = rigidity[e, 2, n] * inverse
            near = rigidity[e, 1, n] * third + shear
            far = (rigidity[e, 1, n] * sixth - shear) * first_held * second_held
            scale = 1 / ((near + first) * (near + second) - far * far)
            stiffness[e, 0, n] = rigidity[e, 0, n] * inverse
            stiffness[e, 1, n] = (near + second) * scale * first_held
            stiffness[e, 2, n] = (near + first) * scale * second_held
            stiffness[e, 3, n] = -far * scale


@part
def _assemble(system: System, stiffness: Floats, matrix: Floats) -> None:
    index, value = system.assembly
    for entry in range(len(matrix)):
        spring = system.entry_spring[entry]
        for n in range(matrix.shape[1]):
            matrix[entry, n] = spring
    for k in range(len(index)):
        entry, e = index[k, 0], index[k, 1]
        a, b, c, d = value[k, 0], value[k, 1], value[k, 2], value[k, 3]
        for n in range(matrix.shape[1]):
            own = a * stiffness[e, 0, n] + b * stiffness[e, 1, n] + c * stiffness[e, 2, n] + d * stiffness[e, 3, n]
            matrix[entry, n] += own


@part
def _factorise(system: System, matrix: Floats) -> None:
    """Overwrite the matrix with the columns of L·D, and its diagonal with 1/D."""
    samples, done = matrix.shape[1], 0
    for column in range(len(system.column_start) - 1):
        pivot, end = system.column_start[column], system.column_start[column + 1]
        for n in range(samples):
            matrix[pivot, n] = 1 / matrix[pivot, n]
        for a in range(pivot + 1, end):
            for b in range(a, end):
                target = system.updates[done]
                done += 1
                for n in range(samples):
                    matrix[target, n] -= matrix[a, n] * matrix[pivot, n] * matrix[b, n]


@part
def _fixed_end_forces(system: System, state: Solution) -> None:
    """Set the basic forces to those with every node held."""
    force, stiffness = state.force, state.stiffness
    index, value = system.end_turns
    force.fill(0.0)
    for k in range(len(index)):
        source, e = index[k, 0], index[k, 1]
        side, first, second = system.into[source], value[k, 0], value[k, 1]
        for n in range(force.shape[3]):
            scale = state.intensity[source, n] * state.rigidity[e, 1, n]
            force[side, e, 1, n] -= scale * (stiffness[e, 1, n] * first + stiffness[e, 3, n] * second)
            force[side, e, 2, n] -= scale * (stiffness[e, 3, n] * first + stiffness[e, 2, n] * second)


@part
def _unbalanced(system: System, state: Solution, out: Floats, sign: float) -> None:
    """Set `out` to `sign` times what the basic forces need at each degree of freedom beyond the loads there."""
    force = state.force
    index, value = system.node_forces
    out.fill(0.0)
    for k in range(len(index)):
        source, dof = index[k, 0], index[k, 1]
        side, load = system.into[source], sign * value[k, 0]
        for n in range(out.shape[2]):
            out[side, dof, n] -= load * state.intensity[source, n]
    rows = system.compatibility
    for side in range(len(out)):
        for e in range(len(rows)):
            for j in range(6):
                dof, a, b, c = system.dofs[e, j], sign * rows[e, 0, j], sign * rows[e, 1, j], sign * rows[e, 2, j]
                for n in range(out.shape[2]):
                    out[side, dof, n] += a * force[side, e, 0, n] + b * force[side, e, 1, n] + c * force[side, e, 2, n]


@part
def _substitute(system: System, matrix: Floats, x: Floats) -> None:
    """Turn loads into displacements, which are zero where a degree of freedom is not solved for."""
    samples, columns, row = x.shape[2], len(system.column_start) - 1, system.entry_dof
    for side in range(len(x)):
        for dof in system.held:
            for n in range(samples):
                x[side, dof, n] = 0.0
        for column in range(columns):
            pivot = system.column_start[column]
            own = row[pivot]
            for entry in range(pivot + 1, system.column_start[column + 1]):
                other = row[entry]
                for n in range(samples):
                    x[side, other, n] -= matrix[entry, n] * matrix[pivot, n] * x[side, own, n]
        for column in range(columns - 1, -1, -1):
            pivot = system.column_start[column]
            own = row[pivot]
            for entry in range(pivot + 1, system.column_start[column + 1]):
                other = row[entry]
                for n in range(samples):
                    x[side, own, n] -= matrix[entry, n] * x[side, other, n]
            for n in range(samples):
                x[side, own, n] *= matrix[pivot, n]


@part
def _add_elastic_forces(system: System, state: Solution) -> None:
    x, force, stiffness, rows = state.displacement, state.force, state.stiffness, system.compatibility
    for side in range(len(x)):
        for e in range(len(rows)):
            x1, y1, r1, x2, y2, r2 = system.dofs[e]
            a0, a1, a3, a4 = rows[e, 0, 0], rows[e, 0, 1], rows[e, 0, 3], rows[e, 0, 4]
            c0, c1, c3, c4 = rows[e, 1, 0], rows[e, 1, 1], rows[e, 1, 3], rows[e, 1, 4]
            for n in range(x.shape[2]):
                stretch = a0 * x[side, x1, n] + a1 * x[side, y1, n] + a3 * x[side, x2, n] + a4 * x[side, y2, n]
                force[side, e, 0, n] = stiffness[e, 0, n] * stretch
            for n in range(x.shape[2]):
                chord = c0 * x[side, x1, n] + c1 * x[side, y1, n] + c3 * x[side, x2, n] + c4 * x[side, y2, n]
                first, second = chord - x[side, r1, n], x[side, r2, n] - chord
                force[side, e, 1, n] += stiffness[e, 1, n] * first + stiffness[e, 3, n] * second
                force[side, e, 2, n] += stiffness[e, 3, n] * first + stiffness[e, 2, n] * second
