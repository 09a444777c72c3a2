"""Cross-sections: b × h with h in the plane of the frame, or round with b = h = the diameter. Any unit of length."""

import math

from solver.jit import inline


@inline
def area(round_: bool, b: float, h: float) -> float:
    """Return A."""
    return (math.pi / 4 if round_ else 1.0) * b * h


@inline
def shear_area(round_: bool, b: float, h: float) -> float:
    """Return the area that gives the shear deformation: 5/6 of a rectangle, 9/10 of a circle."""
    return (0.9 if round_ else 5 / 6) * area(round_, b, h)


@inline
def second_moment(round_: bool, b: float, h: float) -> float:
    """Return I for bending in the direction of h."""
    return (math.pi / 64 if round_ else 1 / 12) * b * h * h * h


@inline
def section_modulus(round_: bool, b: float, h: float) -> float:
    """Return W for bending in the direction of h."""
    return (math.pi / 32 if round_ else 1 / 6) * b * h * h


@inline
def gyration_radius(round_: bool, h: float) -> float:
    """Return i for buckling in the direction of h."""
    return (0.25 if round_ else 1 / math.sqrt(12)) * h


@inline
def peak_shear(round_: bool) -> float:
    """Return the largest shear stress over the mean one."""
    return 4 / 3 if round_ else 1.5


@inline
def torsion_constant(b: float, h: float) -> float:
    """Return I_tor of a rectangle, within 0.5 % of Saint-Venant's series."""
    thin, wide = min(b, h), max(b, h)
    ratio = thin / wide
    return wide * thin * thin * thin * (1 / 3 - 0.21 * ratio * (1 - ratio * ratio * ratio * ratio / 12))


@inline
def residual(round_: bool, b: float, h: float, b_lost: float, h_lost: float) -> tuple[float, float]:
    """Return what decay leaves of b and h. A round section stays round, and loses the larger of the two."""
    larger = max(b_lost, h_lost)
    return b - (larger if round_ else b_lost), h - (larger if round_ else h_lost)
