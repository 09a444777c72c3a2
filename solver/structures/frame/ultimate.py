"""The code check of a frame at the ultimate limit state."""

from collections.abc import Sequence

import numpy as np

from projects.results import Check
from solver.arrays import Bools, Floats
from solver.control import Control
from solver.jit import inline, kernel
from solver.loads.combinations import Combination
from solver.structures.frame.model import BearingSite, FrameModel
from solver.structures.frame.pieces import piece
from solver.structures.frame.polynomials import derivative, evaluate
from solver.structures.frame.response import Response
from solver.timber import clauses
from solver.timber.clauses import BEARING, BENDING, BUCKLING_Y, BUCKLING_Z, SHEAR, TIPPING, TIPPING_COMPRESSION
from solver.timber.wording import MODE_OF, Section, Wording, basis_wording, bearing_wording, member_wording

_NIL = 1e-9
"""A share of the resistance below this is rounding, and calls for no check."""
_GRID = 16
_ZOOMS = 24


def ultimate_checks(
    model: FrameModel, response: Response, combinations: Sequence[Combination], weights: Floats, control: Control
) -> tuple[list[Check], Floats]:
    """Return each member's worst case of each clause that applies, and each combination's largest utilisation.

    `weights` has a row of design values of the response's cases for each combination.
    """
    k_mod = np.array([combination.k_mod for combination in combinations])
    checks, largest = [], np.zeros(len(combinations))
    for member, elements in model.mesh.of_member.items():
        control.check()
        factor = k_mod * _material_factor(model, member)
        pieces = np.flatnonzero(np.isin(model.loading.piece_element, elements))
        of_element = {index: _section(model, response, index) for index in elements}
        sections = [of_element[index] for index in model.loading.piece_element[pieces]]
        axial = 1e3 * np.tensordot(weights, response.axial[:, pieces], axes=1)
        moment = 1e6 * np.tensordot(weights, response.moment[:, pieces], axes=1)
        shares = np.array([clauses.unit_shares(own.resistance) for own in sections])
        stocky = np.array([own.stocky for own in sections])
        tips = np.array([own.piece.length_ltb > 0 for own in sections])
        used, place = _worst(axial, moment, model.loading.piece_length[pieces], shares, stocky, tips, factor)
        largest = np.maximum(largest, used.max(axis=(1, 2)))
        for clause in np.flatnonzero(used.max(axis=(0, 1)) > _NIL).tolist():
            c, p = divmod(int(np.argmax(used[..., clause])), used.shape[1])
            at = place[c, p, clause]
            N, V, M = (float(evaluate(f, at)) for f in (axial[c, p], 1e-3 * derivative(moment[c, p]), moment[c, p]))
            element = model.mesh.elements[model.loading.piece_element[pieces[p]]]
            position = element.start + model.loading.piece_start[pieces[p]] + at
            wording = member_wording(clause, sections[p], factor[c], N, V, M)
            basis = basis_wording(clause, sections[p], N, V, M)
            checks.append(_check(member, clause, wording, basis, combinations[c], position, used[c, p, clause]))
    for site in model.bearings:
        check, each = _bearing(model, response, site, combinations, weights)
        checks.append(check)
        largest = np.maximum(largest, each)
    return checks, largest


def _material_factor(model: FrameModel, member: str) -> float:
    """Return k_sys / γ_M."""
    code = model.project.code
    return code.k_sys / (code.gamma_M or model.project.library.factors.gamma_M[model.timbers[member].type])


def _section(model: FrameModel, response: Response, index: int) -> Section:
    element, code = model.mesh.elements[index], model.project.code
    own, values = piece(model, element, code.size_effect, code.k_cr), model.timbers[element.member].characteristic
    b, h = response.sizes[index].tolist()
    f_m, f_t0, f_c0, f_v, E, G = (values[key] for key in ("f_m", "f_t0", "f_c0", "f_v", "E_05", "G_05"))
    return Section(own, b, h, clauses.resistance(own, b, h, f_m, f_t0, f_c0, f_v, E, G))


def _bearing(
    model: FrameModel, response: Response, site: BearingSite, combinations: Sequence[Combination], weights: Floats
) -> tuple[Check, Floats]:
    member = model.mesh.elements[site.element].member
    b, contact = response.sizes[site.element, 0], clauses.effective_contact(site.length, *site.room)
    force = 1e3 * np.abs(weights @ response.reaction[:, site.node, :2] @ site.normal)
    unit = model.timbers[member].characteristic["f_c90"] * _material_factor(model, member)
    strength = unit * np.array([combination.k_mod for combination in combinations])
    used = force / [clauses.bearing_resistance(b, contact, site.k_c90, value) for value in strength]
    c = int(np.argmax(used))
    wording = bearing_wording(site.support, force[c] / (b * contact), site.k_c90, strength[c])
    basis = f"F = {force[c] / 1e3:.2f} kN on {b:.0f} × {contact:.0f} mm"
    return _check(member, BEARING, wording, basis, combinations[c], site.position, used[c]), used


def _check(
    member: str, clause: int, wording: Wording, basis: str, combination: Combination, position: float, used: float
) -> Check:
    return Check(
        member=member,
        mode=MODE_OF[clause],
        limit_state="ultimate",
        combination=combination.name,
        k_mod=combination.k_mod,
        position=position,
        utilisation=used,
        basis=basis,
        **wording._asdict(),
    )


@inline
def _used(clause: int, stocky: bool, a: float, b: float, N: Floats, M: Floats, t: float) -> float:
    """Return a clause's utilisation at t [m] along a piece, and 0 where the axial force has the other sign."""
    axial = a * (N[0] + t * (N[1] + t * (N[2] + t * N[3])))
    if clause == SHEAR:
        transverse = b * 1e-3 * (M[1] + t * (2 * M[2] + 3 * t * M[3]))
    else:
        transverse = b * (M[0] + t * (M[1] + t * (M[2] + t * M[3])))
    if axial <= _NIL and clause not in (BENDING, SHEAR, TIPPING):
        return 0.0
    if stocky and clause == BUCKLING_Y:
        return max(axial, clauses.stocky_utilisation(axial, transverse))
    return clauses.utilisation(clause, axial, transverse)


@kernel
def _worst(
    axial: Floats, moment: Floats, lengths: Floats, shares: Floats, stocky: Bools, tips: Bools, factor: Floats
) -> tuple[Floats, Floats]:
    """Return the largest utilisation and its place, by combination, piece and clause.

    Each peak on a grid is closed in on by halving, to the last digits of the value.
    """
    used = np.zeros((len(factor), len(lengths), BEARING))
    place = np.zeros_like(used)
    grid = np.zeros(_GRID + 3)
    for c in range(len(factor)):
        for p in range(len(lengths)):
            N, M, length = axial[c, p], moment[c, p], lengths[p]
            for clause in range(BEARING):
                if (stocky[p] and clause == BUCKLING_Z) or (not tips[p] and clause in (TIPPING, TIPPING_COMPRESSION)):
                    continue
                a, b = shares[p, clause, 0] / factor[c], shares[p, clause, 1] / factor[c]
                for k in range(_GRID + 1):
                    grid[k + 1] = _used(clause, stocky[p], a, b, N, M, length * k / _GRID)
                for k in range(_GRID + 1):
                    if grid[k + 1] <= grid[k] or grid[k + 1] < grid[k + 2]:
                        continue
                    best, at, step = grid[k + 1], length * k / _GRID, length / _GRID
                    for _ in range(_ZOOMS):
                        step /= 2
                        for t in (max(at - step, 0.0), min(at + step, length)):
                            value = _used(clause, stocky[p], a, b, N, M, t)
                            if value > best:
                                best, at = value, t
                    if best > used[c, p, clause]:
                        used[c, p, clause], place[c, p, clause] = best, at
    return used, place
