"""From a block of sampled values to a frame's forces and resistances, at a given age.

As in `mechanics`, the last axis of every array is the sample.
"""

from typing import NamedTuple

import numpy as np

from solver.arrays import Bools, Floats, Ints
from solver.jit import inline, kernel, part
from solver.structures.frame.mechanics import Solution, empty_solution, find_reactions, solve
from solver.structures.frame.system import System, Terms
from solver.timber import clauses
from solver.timber.clauses import BEARING, CLAUSES, Piece
from solver.timber.sections import area, residual, second_moment, shear_area

B, H, F_M, F_T0, F_C0, F_V, E, G, DENSITY, F_C90 = range(10)
"""The columns of `Layout.member_rows`."""

MOST_SAMPLES = 64
"""The most samples in one block."""

_LEAST_SIZE = 0.01
"""A section that is gone keeps this share of its size, so that the frame can still be solved."""
_LEAST_PROPERTY = 1e-6


class Layout(NamedTuple):
    """Which row of the sampled values plays which part in the frame."""

    member_rows: Ints  # [member, column]
    member_round: Bools
    element_member: Ints
    element_rows: Ints  # as its member's, but for the strengths of a weak section
    element_piece: Floats  # [element, field of Piece]
    element_size: Floats  # [element, (b, h)]: the means
    front_start: Ints  # each element's range in `fronts`
    fronts: Ints  # [front, (row of the rate, row of the lag, 1 if it cuts the depth)]
    front_limits: Floats  # [front, (factor on the rate, year in which it ends)]
    changes: Floats  # [change, (action, year, factor)], each action's in order of time
    action_rows: Ints  # [action, 2]: the two factors of its intensity
    uncertainty_rows: Ints  # of the load effects, and of the resistances
    unit_weight: float  # kN/m for 1 mm² and 1 kg/m³
    shear_deformation: bool
    station_element: Ints
    station_share: Floats  # how far along its element
    own_effects: Terms  # (source, station): N, V, M
    bearings: Terms  # (station, node): from the reaction to the force on 1 mm of contact


class Block(NamedTuple):
    """Room for a block of samples."""

    values: Floats  # [row, sample]
    solution: Solution
    work: Floats
    size: Floats  # [(b, h), sample] of the element at hand
    left: Floats  # [element, sample]: the smaller side over its mean, 0 or less once the section is gone
    shares: Floats  # [element, clause, (axial, transverse), sample], for 1 kN or 1 kNm, with the uncertainties
    forces: Floats  # [right-hand side, station, (N, V, M), sample]


def empty_block(system: System, layout: Layout, rows: int, sides: int, samples: int) -> Block:
    """Return room for so many rows of values, right-hand sides and samples."""
    elements, stations = len(layout.element_member), len(layout.station_element) + len(layout.bearings.where)
    shapes = (2,), (elements,), (elements, CLAUSES, 2), (sides, stations, 3)
    solution, work = empty_solution(system, sides, samples), np.zeros((8 + 2 * CLAUSES) * MOST_SAMPLES)
    return Block(np.zeros((rows, samples)), solution, work, *(np.zeros((*shape, samples)) for shape in shapes))


@kernel
def begin(layout: Layout, block: Block, values: Floats, first: int) -> None:
    """Take the samples from column `first` on into the block; the last one fills any room that is left."""
    x, intensity = block.values, block.solution.intensity
    count = min(x.shape[1], values.shape[1] - first)
    for row in range(len(x)):
        taken = values[row, first:]
        for n in range(count):
            x[row, n] = taken[n]
        for n in range(count, x.shape[1]):
            x[row, n] = taken[count - 1]
    actions = len(layout.action_rows)
    for member in range(len(intensity) - actions):  # the weight is that of the sound section
        b, h, density = (
            layout.member_rows[member, B],
            layout.member_rows[member, H],
            layout.member_rows[member, DENSITY],
        )
        round_ = layout.member_round[member]
        for n in range(x.shape[1]):
            intensity[actions + member, n] = layout.unit_weight * x[density, n] * area(round_, x[b, n], x[h, n])


@kernel
def age(system: System, layout: Layout, block: Block, year: float, fresh: bool) -> None:
    """Find the forces and resistances in a given year. Unless the block is `fresh`, only what decays is renewed."""
    for e in range(len(layout.element_member)):
        if fresh or layout.front_start[e] < layout.front_start[e + 1]:
            _size(layout, block, e, year)
            _rigidity(layout, block, e)
            _shares(layout, block, e)
    _intensities(layout, block, year)
    solve(system, block.solution)
    _station_forces(system, layout, block)
    if len(layout.bearings.where):
        find_reactions(system, block.solution)
        _bearing_forces(layout, block)


@part
def _intensities(layout: Layout, block: Block, year: float) -> None:
    """Set each action's intensity for the time just before `year`."""
    x, intensity = block.values, block.solution.intensity
    for action in range(len(layout.action_rows)):
        value, factor = layout.action_rows[action]
        scale = 1.0
        for k in range(len(layout.changes)):
            if layout.changes[k, 0] == action and layout.changes[k, 1] < year:
                scale = layout.changes[k, 2]
        for n in range(x.shape[1]):
            intensity[action, n] = scale * x[value, n] * max(x[factor, n], 0.0)


@part
def _size(layout: Layout, block: Block, e: int, year: float) -> None:
    x, size, member = block.values, block.size, layout.element_member[e]
    size.fill(0.0)
    for front in range(layout.front_start[e], layout.front_start[e + 1]):
        rate, lag, side = layout.fronts[front]
        speed, end = layout.front_limits[front, 0], min(year, layout.front_limits[front, 1])
        for n in range(x.shape[1]):
            size[side, n] += speed * max(x[rate, n], 0.0) * max(end - max(x[lag, n], 0.0), 0.0)
    b_row, h_row, round_ = layout.member_rows[member, B], layout.member_rows[member, H], layout.member_round[member]
    mean_b, mean_h = layout.element_size[e]
    per_b, per_h = 1 / mean_b, 1 / mean_h
    for n in range(x.shape[1]):
        b, h = residual(round_, x[b_row, n], x[h_row, n], size[0, n], size[1, n])
        block.left[e, n] = min(b * per_b, h * per_h)
        size[0, n], size[1, n] = max(b, _LEAST_SIZE * mean_b), max(h, _LEAST_SIZE * mean_h)


@inline
def _positive(value: float) -> float:
    return max(value, _LEAST_PROPERTY)


@part
def _rigidity(layout: Layout, block: Block, e: int) -> None:
    x, rigidity, member = block.values, block.solution.rigidity, layout.element_member[e]
    e_row, g_row, round_ = layout.member_rows[member, E], layout.member_rows[member, G], layout.member_round[member]
    for n in range(x.shape[1]):
        b, h, modulus = block.size[0, n], block.size[1, n], _positive(x[e_row, n])
        rigidity[e, 0, n] = 1e-3 * modulus * area(round_, b, h)
        rigidity[e, 1, n] = 1e9 / (modulus * second_moment(round_, b, h))
    if layout.shear_deformation:
        for n in range(x.shape[1]):
            rigidity[e, 2, n] = 1e3 / (_positive(x[g_row, n]) * shear_area(round_, block.size[0, n], block.size[1, n]))


@part
def _shares(layout: Layout, block: Block, e: int) -> None:
    """Fill the element's shares.

    The loop reads and writes one flat array at fixed distances: only so can the compiler prove that nothing overlaps.
    """
    x, p, work = block.values, layout.element_piece[e], block.work
    piece = Piece(p[0] > 0, p[1] > 0, p[2] > 0, p[3], p[4], p[5], p[6], p[7], p[8])
    rows, samples = layout.element_rows[e], x.shape[1]
    for column in range(F_M, G + 1):
        row = rows[column]
        for n in range(samples):
            work[column * MOST_SAMPLES + n] = _positive(x[row, n])
    for n in range(samples):
        work[B * MOST_SAMPLES + n], work[H * MOST_SAMPLES + n] = block.size[0, n], block.size[1, n]
    for n in range(samples):
        b, h, f_m, f_t0, f_c0, f_v, modulus, shear = _eight(work, n)
        own = clauses.unit_shares(clauses.resistance(piece, b, h, f_m, f_t0, f_c0, f_v, modulus, shear))
        for clause in range(BEARING):
            work[(8 + 2 * clause) * MOST_SAMPLES + n], work[(9 + 2 * clause) * MOST_SAMPLES + n] = own[clause]
    load, strength = layout.uncertainty_rows
    for n in range(samples):
        work[n] = 1e3 * max(x[load, n], 0.0) / _positive(x[strength, n])
    for clause in range(BEARING):
        for kind in range(2):
            arm, unit = 1e3 if kind and clause != clauses.SHEAR else 1.0, work[(8 + 2 * clause + kind) * MOST_SAMPLES :]
            for n in range(samples):
                block.shares[e, clause, kind, n] = unit[n] * work[n] * arm
    if len(layout.bearings.where):
        f_c90 = rows[F_C90]
        for n in range(samples):
            bears = clauses.bearing_resistance(block.size[0, n], 1.0, 1.0, _positive(x[f_c90, n]))
            block.shares[e, BEARING, 1, n] = work[n] / bears


@part
def _eight(work: Floats, n: int) -> tuple[float, ...]:
    s = MOST_SAMPLES
    first = work[n], work[s + n], work[2 * s + n], work[3 * s + n]
    return (*first, work[4 * s + n], work[5 * s + n], work[6 * s + n], work[7 * s + n])


@part
def _station_forces(system: System, layout: Layout, block: Block) -> None:
    out, basic, intensity = block.forces, block.solution.force, block.solution.intensity
    samples = out.shape[3]
    for side in range(len(out)):
        for station in range(len(layout.station_element)):
            e, share = layout.station_element[station], layout.station_share[station]
            per_length = 1 / system.length[e]
            for n in range(samples):
                first, rise = basic[side, e, 1, n], basic[side, e, 2, n] - basic[side, e, 1, n]
                out[side, station, 0, n] = basic[side, e, 0, n]
                out[side, station, 1, n] = rise * per_length
                out[side, station, 2, n] = first + rise * share
    index, value = layout.own_effects
    for k in range(len(index)):
        source, station = index[k]
        side = system.into[source]
        for force in range(3):
            effect = value[k, force]
            if effect != 0:
                for n in range(samples):
                    out[side, station, force, n] += effect * intensity[source, n]


@part
def _bearing_forces(layout: Layout, block: Block) -> None:
    out, reaction = block.forces, block.solution.reaction
    index, value = layout.bearings
    samples = out.shape[3]
    for k in range(len(index)):
        station, dof = index[k, 0], 3 * index[k, 1]
        for side in range(len(out)):
            for n in range(samples):
                out[side, station, 1, n] = (
                    value[k, 0] * reaction[side, dof, n] + value[k, 1] * reaction[side, dof + 1, n]
                )
