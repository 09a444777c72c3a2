"""The Nataf model: which correlation of normal variables gives a stated correlation of the quantities."""

import math
from functools import lru_cache

import numpy as np

from projects.errors import InputError
from solver.arrays import Floats
from solver.probability.families import Lognormal, Normal
from solver.probability.laws import Law, Scaled, normal_density

_TERMS = 120
_ROUNDING = 1e-6


def normal_correlation(a: Law, b: Law, rho: float) -> float:
    """Return the correlation in normal space. Raises InputError, without a place, if `rho` cannot be reached."""
    if rho == 0 or a.fixed or b.fixed:
        return 0.0
    return _solve(*(law.base if isinstance(law, Scaled) else law for law in (a, b)), rho)


@lru_cache(maxsize=4096)
def _hermite_series(law: Law) -> Floats:
    """Return the coefficients of the standardised quantity in the orthonormal Hermite polynomials of u."""
    u, step = np.linspace(-14.0, 24.0, 3801, retstep=True)
    weighted = (law.from_normal(u) - law.mean) / law.std * normal_density(u) * step
    series, previous, current = np.zeros(_TERMS), np.ones_like(u), u
    for k in range(1, _TERMS):
        series[k] = np.sum(weighted * current)
        previous, current = current, (u * current - math.sqrt(k) * previous) / math.sqrt(k + 1)
    return series / np.linalg.norm(series)


@lru_cache(maxsize=65536)
def _solve(a: Law, b: Law, rho: float) -> float:
    if isinstance(a, Normal) and isinstance(b, Normal):
        return rho
    if not math.isfinite(a.std * b.std):
        raise InputError((), "a variable without a finite standard deviation cannot have a correlation")
    if isinstance(a, Lognormal) and isinstance(b, Lognormal):
        covs, shapes = a.std / a.mean * b.std / b.mean, a.shape * b.shape
        _check(rho, math.expm1(-shapes) / covs, math.expm1(shapes) / covs)
        return min(1.0, math.log(max(1 + rho * covs, math.exp(-shapes))) / shapes)
    # Mehler's formula: the correlation of the quantities is a rising power series in that of the normal variables.
    series, powers = _hermite_series(a) * _hermite_series(b), np.arange(_TERMS)
    _check(rho, float(series @ (-1.0) ** powers), float(series.sum()))
    low, high, r = -1.0, 1.0, rho
    for _ in range(60):
        terms = series[1:] * r ** powers[:-1]
        miss = r * terms.sum() - rho
        if abs(miss) < 1e-13:
            break
        low, high = (r, high) if miss < 0 else (low, r)
        newton = r - miss / max(terms @ powers[1:], 1e-300)
        r = newton if low < newton < high else (low + high) / 2
    return float(r)


def _check(rho: float, lowest: float, highest: float) -> None:
    if not lowest - _ROUNDING <= rho <= highest + _ROUNDING:
        side, limit = ("lowest", lowest) if rho < lowest else ("highest", highest)
        raise InputError(
            (), f"these distributions cannot have the correlation {rho:g}: the {side} possible is {limit:.4g}"
        )
