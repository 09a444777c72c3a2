"""Tapered, curved and pitched cambered beams: EN 1995-1-1:2004+A1:2008, 6.4. Slopes are tangents; stresses in MPa.

`curvature` is h_ap / r: the depth at the apex over the radius of the beam's axis, and 0 for a double-tapered beam.
"""

from typing import TypeVar

from solver.arrays import Floats
from solver.jit import inline

Value = TypeVar("Value", float, Floats)

REFERENCE_VOLUME = 0.01  # m³


def k_m_alpha(slope: float, f_m: Value, f_v: Value, f_c90: Value) -> Value:
    """Return the factor [-] on the bending strength at a sawn edge in compression: Eq. (6.40)."""
    return (1 + (f_m * slope / (1.5 * f_v)) ** 2 + (f_m * slope**2 / f_c90) ** 2) ** -0.5


def k_m_alpha_tension(slope: float, f_m: Value, f_v: Value, f_t90: Value) -> Value:
    """Return the factor [-] on the bending strength at a sawn edge in tension: Eq. (6.39)."""
    return (1 + (f_m * slope / (0.75 * f_v)) ** 2 + (f_m * slope**2 / f_t90) ** 2) ** -0.5


def taper_stress_factor(slope: float) -> float:
    """Return the bending stress at the unsawn edge of a tapered beam over 6 M / (b h²), as Miraglia (2011) takes it."""
    return 1 + 4 * slope**2


def k_l(apex_slope: float, curvature: float) -> float:
    """Return the bending stress at the apex over 6 M / (b h_ap²): Eq. (6.43) to (6.47)."""
    t, x = apex_slope, curvature
    return 1 + 1.4 * t + 5.4 * t**2 + (0.35 - 8 * t) * x + (0.6 + 8.3 * t - 7.8 * t**2) * x**2 + 6 * t**2 * x**3


def k_p(apex_slope: float, curvature: float) -> float:
    """Return the tension across the grain at the apex over 6 M / (b h_ap²): Eq. (6.56) to (6.59)."""
    t, x = apex_slope, curvature
    return 0.2 * t + (0.25 - 1.5 * t + 2.6 * t**2) * x + (2.1 * t - 4 * t**2) * x**2


def k_r(inner_radius: float, lamella: float) -> float:
    """Return the factor [-] on the bending strength of lamellas that were bent: Eq. (6.49). Both in one unit."""
    return min(1.0, 0.76 + 0.001 * inner_radius / lamella)


def k_dis(pitched_cambered: bool) -> float:
    """Return the factor [-] for the distribution of stress in the apex zone: Eq. (6.52)."""
    return 1.7 if pitched_cambered else 1.4


def k_vol(glulam: bool, volume: float) -> float:
    """Return the factor [-] on the strength across the grain for a stressed volume [m³]: Eq. (6.51)."""
    return (REFERENCE_VOLUME / volume) ** 0.2 if glulam else 1.0


@inline
def combined_capacity(tension: Value, shear: Value, f_t90: Value, f_c90: Value, f_v: Value) -> Value:
    """Return the factor on the two stresses at which the timber splits, by the ellipse that Miraglia (2011) uses:

    ((f_c90 + σ90) / (f_c90 + f_t90))² + (τ / f_v)² (1 − (f_c90 / (f_c90 + f_t90))²) = 1, with k_dis k_vol in f_t90.
    """
    centre, across = f_c90 / (f_c90 + f_t90), tension / (f_c90 + f_t90)
    room = f_t90 / (f_c90 + f_t90) * (1 + centre)
    return room / (centre * across + (across * across + (room * shear / f_v) ** 2) ** 0.5)
