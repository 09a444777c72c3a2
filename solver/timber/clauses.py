"""The member clauses of EN 1995-1-1:2004+A1:2008, section 6. Units: N, mm and MPa.

Each is written once, and serves the code check (with characteristic values, k_mod and γ_M) and the limit states
(with sampled values and no partial factor) alike.
"""

import math
from typing import NamedTuple

from solver.jit import inline
from solver.timber.sections import area, gyration_radius, peak_shear, section_modulus, torsion_constant

TENSION, BUCKLING_Y, BUCKLING_Z, BENDING, SHEAR, TIPPING, TIPPING_COMPRESSION, BEARING = range(8)
CLAUSES = 8
STOCKY = 0.3
"""The relative slenderness up to which a member does not buckle, 6.3.2(2)."""


class Piece(NamedTuple):
    """What the clauses need to know of a piece of timber, apart from its sizes and properties. Lengths in mm."""

    round_: bool
    glulam: bool
    softwood: bool
    length_y: float
    length_z: float
    length_ltb: float
    k_h_bending: float
    k_h_tension: float
    k_cr: float


class Resistance(NamedTuple):
    """Short-term resistances [N, Nmm] of a section, and the factors within them."""

    tension: float
    compression: float
    bending: float
    shear: float
    slenderness_y: float
    slenderness_z: float
    k_c_y: float
    k_c_z: float
    k_crit: float
    k_m: float


def k_h(glulam: bool, size: float) -> float:
    """Return the size factor [-] for a depth in bending or a width in tension [mm]: Eq. (3.1) and (3.2)."""
    return max(1.0, min((600 / size) ** 0.1, 1.1) if glulam else min((150 / size) ** 0.2, 1.3))


@inline
def k_c(slenderness: float, glulam: bool) -> float:
    """Return the buckling factor [-] for a relative slenderness: Eq. (6.25) to (6.29)."""
    slenderness = max(slenderness, STOCKY)  # where the formula gives 1
    k = 0.5 * (1 + (0.1 if glulam else 0.2) * (slenderness - STOCKY) + slenderness * slenderness)
    return 1 / (k + math.sqrt(k * k - slenderness * slenderness))


@inline
def critical_bending_stress(softwood: bool, b: float, h: float, E: float, G: float) -> float:
    """Return σ_m,crit times the effective length [MPa·mm] of a rectangle: Eq. (6.32) in solid softwood, else (6.31)."""
    general = math.pi * math.sqrt(E * h * b * b * b / 12 * G * torsion_constant(b, h)) * 6 / (b * h)
    return (0.78 * b * b * E if softwood else general) / h


@inline
def k_crit(slenderness: float) -> float:
    """Return the lateral torsional buckling factor [-] for a relative slenderness in bending: Eq. (6.34)."""
    slender = 1.56 - 0.75 * slenderness if slenderness <= 1.4 else 1 / (slenderness * slenderness)
    return 1.0 if slenderness <= 0.75 else slender


@inline
def resistance(
    piece: Piece, b: float, h: float, f_m: float, f_t0: float, f_c0: float, f_v: float, E: float, G: float
) -> Resistance:
    """Return the resistances of a section: 6.1.2, 6.1.4, 6.1.6, 6.1.7, with Eq. (6.21), (6.22) and (6.30)."""
    round_ = piece.round_
    gross = area(round_, b, h)
    material = math.sqrt(f_c0 / E) * (1 / math.pi)
    slenderness_y = material * piece.length_y / gyration_radius(round_, h)
    slenderness_z = material * piece.length_z / gyration_radius(round_, b)
    tipping = math.sqrt(f_m * piece.length_ltb / critical_bending_stress(piece.softwood, b, h, E, G))
    return Resistance(
        gross * f_t0 * piece.k_h_tension,
        gross * f_c0,
        section_modulus(round_, b, h) * f_m * piece.k_h_bending,
        gross * f_v * (piece.k_cr / peak_shear(round_)),
        slenderness_y,
        slenderness_z,
        k_c(slenderness_y, piece.glulam),
        k_c(slenderness_z, piece.glulam),
        k_crit(tipping),
        1.0 if round_ else 0.7,
    )


@inline
def bearing_resistance(b: float, contact: float, k_c90: float, f_c90: float) -> float:
    """Return the force [N] across the grain that an effective contact length [mm] bears: Eq. (6.3) and (6.4)."""
    return b * contact * k_c90 * f_c90


def effective_contact(length: float, room_before: float, room_after: float) -> float:
    """Return the contact length [mm] with up to 30 mm added on each side that has room for it: 6.1.5(1)."""
    return length + sum(max(0.0, min(30.0, length, room)) for room in (room_before, room_after))


@inline
def unit_shares(r: Resistance) -> tuple[tuple[float, float], ...]:
    """Return, by clause, the share of the resistance that 1 N of tension uses, and that 1 Nmm (or 1 N of shear) does.

    The first is negative in the clauses for compression. A force of the other sign thus relieves a clause, which then
    stays below plain bending: every clause is smooth where the axial force changes sign.
    """
    bending, tipping, about_z = 1 / r.bending, 1 / (r.k_crit * r.bending), -1 / (r.k_c_z * r.compression)
    return (
        (1 / r.tension, bending),  # (6.1), (6.17)
        (-1 / (r.k_c_y * r.compression), bending),  # (6.2), (6.23)
        (about_z, r.k_m * bending),  # (6.24)
        (0.0, bending),  # (6.11)
        (0.0, 1 / r.shear),  # (6.13)
        (0.0, tipping),  # (6.33)
        (about_z, tipping),  # (6.35)
    )


@inline
def utilisation(clause: int, axial: float, transverse: float) -> float:
    """Return a clause's left-hand side from the shares that the axial force and the moment (or shear) use."""
    return axial + (transverse * transverse if clause == TIPPING_COMPRESSION else abs(transverse))


@inline
def stocky_utilisation(axial: float, bending: float) -> float:
    """Return Eq. (6.19), which the code check uses for members that buckle about neither axis."""
    return max(axial, 0.0) ** 2 + abs(bending)
