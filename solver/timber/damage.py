"""Damage by lasting load, after Gerhards, Foschi and Yao, and Barrett and Foschi.

Times are in hours, and s is the stress over the short-term strength. Timber fails when the damage α or s reaches 1.
"""

import math
from typing import NamedTuple

import numpy as np

from projects.errors import InputError
from projects.model.damage import DAMAGE_LABELS, Damage, Gerhards
from projects.model.quantity import Distribution
from projects.results import Variable
from solver.arrays import Floats
from solver.jit import inline, kernel
from solver.probability.describe import describe
from solver.probability.distributions import Law, law

GERHARDS, FOSCHI_YAO, BARRETT_FOSCHI = range(3)
PARAMETERS = 3
"""The most parameters of a model."""

_KEYS = {"gerhards": "b", "foschi_yao": "BCD", "barrett_foschi": "BCA"}
_FLAT = 1e-4  # a smaller relative change of x counts as none
_SERIES_FROM, _SERIES_TO = 15.0, 200.0  # beyond these the series cancel or overflow
_LARGEST_EXPONENT = 300.0
_NEGLIGIBLE = 1e-4  # of damage in a whole life


class Kind(NamedTuple):
    """What all members share. The test lasts `hours` plus `hours_per_mpa` for each MPa of bending strength."""

    model: int
    threshold: float
    hours: float
    hours_per_mpa: float


class Rate(NamedTuple):
    """One member's dα/dt: exp(log_a + B s) if `exponential`, else exp(log_a) x^B + C x^D α for x = s - threshold."""

    exponential: bool
    log_a: float
    B: float
    C: float
    D: float
    threshold: float


def kind_of(damage: Damage) -> Kind:
    """Return the chosen model, lowered for the kernels."""
    own = damage.parameters
    return Kind(
        list(_KEYS).index(damage.model),
        0.0 if isinstance(own, Gerhards) else own.threshold,
        (damage.test_seconds or 0.0) / 3600,
        1 / damage.test_rate if damage.test_rate else 0.0,
    )


def parameter_laws(damage: Damage) -> list[Law]:
    """Return the laws of the three arguments of `rate_of`. A draw below 0 is drawn again. Raises InputError."""
    laws = [law(0.0)] * PARAMETERS
    for index, key in enumerate(_KEYS[damage.model]):
        given = getattr(damage.parameters, key)
        try:
            laws[index] = law(given)
            if isinstance(given, Distribution) and given.distribution != "beta" and laws[index].to_normal(0.0) > -8:
                laws[index] = law(given.model_copy(update={"lower": max(given.lower or 0.0, 0.0)}))
        except InputError as error:
            raise error.under("damage", damage.model, key) from None
    return laws


def parameter_table(damage: Damage) -> tuple[Variable, ...]:
    """Describe the chosen model's parameters."""
    label, source = DAMAGE_LABELS[damage.model], damage.parameters.source
    standard = type(damage.parameters)()
    table = []
    for key, own in sorted(zip(_KEYS[damage.model], parameter_laws(damage), strict=False)):
        from_source = getattr(damage.parameters, key) == getattr(standard, key) or source != standard.source
        table.append(
            describe(f"{label}: {key}", own, "1/h" if key in "AC" else "", source if from_source else "Entered")
        )
    return tuple(table)


def median_rate(damage: Damage, strength: float) -> Rate:
    """Return the rate with the median parameters, for a bending strength [MPa]."""
    first, second, third = (float(own.from_normal(0.0)) for own in parameter_laws(damage))
    return rate_of(kind_of(damage), first, second, third, strength)


@kernel
def rate_of(kind: Kind, first: float, second: float, third: float, strength: float) -> Rate:
    """Return a member's rate from its parameters (b; B, C, D; or B, C, A) and its bending strength [MPa]."""
    test, power = kind.hours + kind.hours_per_mpa * max(strength, 1e-6), max(first, 1e-6)
    if kind.model == GERHARDS:
        return Rate(True, math.log(power / test) - power - math.log(-math.expm1(-power)), power, 0.0, 0.0, 0.0)
    if kind.model == FOSCHI_YAO:
        log_a = math.log((power + 1) / test) - (power + 1) * math.log(1 - kind.threshold)
        return Rate(False, log_a, power, max(second, 0.0), max(third, 0.0), kind.threshold)
    return Rate(False, math.log(max(third, 1e-300)), power, max(second, 0.0), 0.0, kind.threshold)


@inline
def _growth(z: float) -> float:
    """Return (eᶻ - 1) / z."""
    return math.expm1(z) / z if abs(z) > 1e-5 else 1 + 0.5 * z


@kernel
def _held(rate: Rate, alpha: float, x: float, hours: float) -> float:
    log_x = math.log(x)
    z = min(rate.C * math.exp(rate.D * log_x) * hours, _LARGEST_EXPONENT)
    return alpha + (alpha * z + math.exp(min(rate.log_a + rate.B * log_x, _LARGEST_EXPONENT)) * hours) * _growth(z)


@inline
def _series(y: float, p: float, rising: bool) -> float:
    """Return Σ yⁿ / (p (p + 1) … (p + n)) if rising, else Σ yⁿ / (n! (p + n))."""
    total = term = 1 / p
    n = 0.0
    while term > 1e-14 * total:
        n += 1
        term *= y / (p + n) if rising else y * (p + n - 1) / (n * (p + n))
        total += term
    return total


@kernel
def advance(rate: Rate, alpha: float, start: float, end: float, hours: float) -> float:
    """Return the damage after the stress ratio has run straight from `start` to `end`, in closed form."""
    low, high = min(start, end), max(start, end)
    if rate.exponential:
        return alpha + math.exp(min(rate.log_a + rate.B * high, _LARGEST_EXPONENT)) * hours * _growth(
            rate.B * (low - high)
        )
    x_low, x_high = max(low - rate.threshold, 0.0), high - rate.threshold
    if x_high <= 0:
        return alpha
    if high - low < _FLAT * x_high:
        return _held(rate, alpha, (x_low + x_high) / 2, hours)
    pace, rising = hours / (high - low), end > start
    g, p = pace / (rate.D + 1), (rate.B + 1) / (rate.D + 1)
    log_low, log_high = math.log(max(x_low, 1e-300)), math.log(x_high)
    y_low = rate.C * g * math.exp((rate.D + 1) * log_low) if x_low > 0 else 0.0
    y_high = rate.C * g * math.exp((rate.D + 1) * log_high)
    if y_low > _SERIES_FROM or y_high > _SERIES_TO:
        steps = 16 + int(min(40 * (rate.B + rate.D + 1) * (x_high - x_low) / x_high, 1e4))
        width = (x_high - x_low) / steps
        for k in range(steps):
            x = x_low + (k + 0.5) * width if rising else x_high - (k + 0.5) * width
            alpha = _held(rate, alpha, x, pace * width)
            if alpha > 1e6:
                break
        return alpha
    f_low = g * math.exp(rate.log_a + (rate.B + 1) * log_low) * _series(y_low, p, rising) if x_low > 0 else 0.0
    f_high = g * math.exp(rate.log_a + (rate.B + 1) * log_high) * _series(y_high, p, rising)
    grown = math.exp(y_high - y_low)
    return alpha * grown + max(f_high - f_low * grown if rising else (f_high - f_low) * math.exp(-y_low), 0.0)


@inline
def harmless_ratio(rate: Rate, hours: float) -> float:
    """Return a stress ratio up to which so many hours do no damage worth counting. It may lie below 0."""
    if rate.exponential:
        return min((math.log(_NEGLIGIBLE / hours) - rate.log_a) / rate.B, 0.99)
    return rate.threshold


def lasting_ratio(rate: Rate, hours: float) -> float:
    """Return the constant stress ratio under which timber lasts so many hours."""
    low, high = 0.0, 1.0
    for _ in range(40):
        middle = (low + high) / 2
        low, high = (middle, high) if advance(rate, 0.0, middle, middle, hours) < 1 else (low, middle)
    return low


def residual_share(kind: Kind, first: Floats | float, alpha: Floats) -> Floats:
    """Return the share of its short-term strength that damaged timber keeps; `first` is b or B."""
    left = np.clip(1 - alpha, 0.0, 1.0)
    if kind.model == GERHARDS:
        with np.errstate(divide="ignore"):
            return np.maximum(1 + np.log(left + (1 - left) * np.exp(-first)) / first, 0.0)
    return kind.threshold + (1 - kind.threshold) * left ** (1 / (first + 1))
