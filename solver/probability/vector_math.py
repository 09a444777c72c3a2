"""Elementary functions without branches or library calls, so that loops over them run in vector lanes.

Each is a polynomial. The errors stated are tested against scipy.
"""

import math

import numpy as np
from numpy.polynomial import Chebyshev, chebyshev
from scipy.special import erfcx

from solver.jit import inline

_LN2_HIGH, _LN2_LOW = 0.6931471803691238, 1.9082149292705877e-10  # the first has 32 bits, so its multiples are exact
_ROUNDER = 1.5 * 2.0**52
_ROOT_HALF_BITS = int(np.float64(math.sqrt(0.5)).view(np.int64))
_EXP = tuple(1 / math.factorial(k) for k in range(13, -1, -1))
_LOG = tuple(2 / (2 * k + 1) for k in range(9, -1, -1))
# Φ(-u) exp(u²/2) / t with t = 4 / (4 + u), interpolated in 2 t - 1.
_TAIL_SERIES = Chebyshev.interpolate(lambda t: erfcx((4 / t - 4) / math.sqrt(2)) / (2 * t), 19, (0, 1))
_TAIL = tuple(chebyshev.cheb2poly(_TAIL_SERIES.coef)[::-1].tolist())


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
    value: float = _polynomial(rest, _EXP) * power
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
def normal_tail(u: float) -> float:
    """Return Φ(-u) with a relative error below 1e-11, down to 1e-300."""
    t = 4 / (4 + abs(u))
    tail = exp(-0.5 * u * u) * t * _polynomial(2 * t - 1, _TAIL)
    return 1 - tail if u < 0 else tail
