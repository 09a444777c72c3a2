"""Elementary functions without branches or library calls, so that loops over them run in vector lanes.

Each is a polynomial, fitted when this module loads. The errors stated are tested against scipy.
"""

import math
from collections.abc import Callable

import numpy as np
from numpy.polynomial import Chebyshev, chebyshev
from scipy.special import erfcx, ndtri

from solver.arrays import Floats
from solver.jit import inline


def _fit(function: Callable[[Floats], Floats], low: float, high: float, degree: int) -> tuple[float, ...]:
    """Return the coefficients, highest first, of the interpolant in the variable that runs from -1 to 1."""
    return tuple(chebyshev.cheb2poly(Chebyshev.interpolate(function, degree, (low, high)).coef)[::-1].tolist())


def _quantile_ratio(s: Floats) -> Floats:
    product = np.exp(_QUANTILE_OFFSET - s * s)  # 4 p (1 - p)
    distance = np.sqrt(1 - product)  # 1 - 2 p
    return -ndtri(product / (2 + 2 * distance)) / distance


_LN2_HIGH, _LN2_LOW = 0.6931471803691238, 1.9082149292705877e-10  # the first has 32 bits, so its multiples are exact
_ROUNDER = 1.5 * 2.0**52
_ROOT_HALF_BITS = int(np.float64(math.sqrt(0.5)).view(np.int64))
_EXP = tuple(1 / math.factorial(k) for k in range(13, -1, -1))
_LOG = tuple(2 / (2 * k + 1) for k in range(9, -1, -1))
_QUANTILE_OFFSET = 3.0
_QUANTILE_LOW, _QUANTILE_HIGH = math.sqrt(_QUANTILE_OFFSET), math.sqrt(_QUANTILE_OFFSET + 38.0)
_QUANTILE = _fit(_quantile_ratio, _QUANTILE_LOW, _QUANTILE_HIGH, 27)
_TAIL = _fit(lambda t: erfcx((4 / t - 4) / math.sqrt(2)) / (2 * t), 0.0, 1.0, 19)


@inline
def _polynomial(x: float, coefficients: tuple[float, ...]) -> float:
    """Evaluate an even number of coefficients as two chains, which the processor works on side by side."""
    square, odd, even = x * x, coefficients[0], coefficients[1]
    for k in range(1, len(coefficients) // 2):
        odd = odd * square + coefficients[2 * k]
        even = even * square + coefficients[2 * k + 1]
    return odd * x + even


@inline
def exp(x: float) -> float:
    """Return eˣ with a relative error below 1e-15. Gives 0 below -708 and infinity above 709; NaN stays NaN."""
    shifted = x * (1 / math.log(2)) + _ROUNDER
    whole = shifted - _ROUNDER
    rest = x - whole * _LN2_HIGH - whole * _LN2_LOW
    power = np.int64((np.float64(shifted).view(np.int64) + 1023) << 52).view(np.float64)
    value = _polynomial(rest, _EXP) * power
    value = 0.0 if x < -708.0 else value
    return math.inf if x > 709.0 else value


@inline
def _log_of_normal_number(x: float) -> float:
    bits = np.float64(x).view(np.int64)
    exponent = (bits - _ROOT_HALF_BITS) >> 52
    mantissa = np.int64(bits - (exponent << 52)).view(np.float64)
    ratio = (mantissa - 1) / (mantissa + 1)
    return float(np.int32(exponent)) * math.log(2) + ratio * _polynomial(ratio * ratio, _LOG)


@inline
def log(x: float) -> float:
    """Return ln x with a relative error below 1e-15: -inf at 0, and NaN below."""
    tiny = x < 1e-300
    value = _log_of_normal_number(x * 2.0**100 if tiny else x) - (100 * math.log(2) if tiny else 0.0)
    value = value if x < math.inf else x
    value = -math.inf if x == 0 else value
    return math.nan if x < 0 else value


@inline
def inverse_normal(p: float) -> float:
    """Return Φ⁻¹(p) for 1e-17 ≤ p < 1, with an error below 1e-9."""
    s = math.sqrt(_QUANTILE_OFFSET - _log_of_normal_number(4 * p * (1 - p)))
    scale = 2 / (_QUANTILE_HIGH - _QUANTILE_LOW)
    return (2 * p - 1) * _polynomial(s * scale - (1 + _QUANTILE_LOW * scale), _QUANTILE)


@inline
def normal_tail(u: float) -> float:
    """Return Φ(-u) with a relative error below 1e-11, down to 1e-300."""
    t = 4 / (4 + abs(u))
    tail = exp(-0.5 * u * u) * t * _polynomial(2 * t - 1, _TAIL)
    return 1 - tail if u < 0 else tail
