"""From a quantity as the user typed it to its law. Light to import: the window draws densities with it."""

import math
from collections.abc import Callable
from functools import lru_cache

from projects.errors import InputError, Place
from projects.model.quantity import Distribution
from solver.probability.families import Beta, Frechet, Gamma, Gumbel, Lognormal, Normal, Weibull, power_cov
from solver.probability.laws import Fixed, Law, Scaled, Truncated
from solver.probability.products import product

__all__ = ["Law", "law", "law_at", "product"]

_NAMES = {"gumbel": "Gumbel", "weibull": "Weibull", "frechet": "Fréchet"}
_SHIFTED: dict[str, Law] = {
    "normal": Normal(),
    "gumbel": Gumbel(),
    "exponential": Weibull(1.0),
    "uniform": Beta(1.0, 1.0),
}
_SHAPED: dict[str, Callable[[float], Law]] = {
    "lognormal": Lognormal,
    "weibull": Weibull,
    "gamma": Gamma,
    "frechet": Frechet,
}
_COV_RANGE = (1e-9, 100.0)
_SHAPE_RANGE = (0.02, 1e18)
_LEAST_MASS = 1e-100


@lru_cache(maxsize=4096)
def law(quantity: float | Distribution) -> Law:
    """Return the law of a quantity. Raises InputError, without a place, if no law has these parameters."""
    if not isinstance(quantity, Distribution):
        return Fixed(float(quantity), description="fixed")
    name = _NAMES.get(quantity.distribution, quantity.distribution)
    base, offset, scale = _beta(quantity) if quantity.distribution == "beta" else _standard_form(quantity)
    if not (0 < scale < math.inf and math.isfinite(offset)):
        raise InputError((), f"no {name} distribution has these parameters")
    result: Law = Scaled(base, offset, scale, description=name)
    if quantity.distribution not in ("uniform", "beta") and (quantity.lower, quantity.upper) != (None, None):
        result = _truncated(result, quantity.lower, quantity.upper)
    if quantity.maximum_of is not None:
        result = result.maximum_of(quantity.maximum_of)
    if quantity.poisson_rate is not None:
        result = result.poisson_maximum(quantity.poisson_rate)
    if result.atom == math.inf:
        return law(0.0)
    return result


def law_at(quantity: float | Distribution, place: Place) -> Law:
    """Return the quantity's law; an error names the place."""
    try:
        return law(quantity)
    except InputError as error:
        raise error.under(*place) from None


def _truncated(whole: Law, lower: float | None, upper: float | None) -> Law:
    cuts = [f"{side} {value:g}" for side, value in (("below", lower), ("above", upper)) if value is not None]
    result = Truncated(
        whole,
        -math.inf if lower is None else lower,
        math.inf if upper is None else upper,
        description=f"{whole.description}, cut off {' and '.join(cuts)}",
    )
    if not result.mass > _LEAST_MASS:
        raise InputError((), f"nothing is left of the distribution once it is cut off {' and '.join(cuts)}")
    return result


def _spread(given: Distribution, mean: float) -> float:
    """Return the standard deviation; an exponential distribution may leave it out."""
    return given.std or abs(mean) * (given.cov or 1.0)


def _standard_form(given: Distribution) -> tuple[Law, float, float]:
    """Return the family's standard law, the offset and the scale."""
    family = given.distribution
    if family in _SHAPED:
        return _shaped(given)
    base = _SHIFTED[family]
    if given.scale is not None:
        return base, given.location or 0.0, given.scale
    if family == "uniform" and given.lower is not None and given.upper is not None:
        return base, given.lower, given.upper - given.lower
    mean = given.mean
    if mean is None:
        assert given.characteristic is not None and given.fractile is not None and given.cov is not None
        standard = (float(base.fractile(given.fractile)) - base.mean) / base.std
        ratio = 1 + math.copysign(given.cov, given.characteristic) * standard
        if ratio <= 0:
            raise InputError((), f"with cov {given.cov:g}, the {given.fractile:g} fractile and the mean differ in sign")
        mean = given.characteristic / ratio
    scale = _spread(given, mean) / base.std
    return base, mean - scale * base.mean, scale


def _shaped(given: Distribution) -> tuple[Law, float, float]:
    family = _SHAPED[given.distribution]
    if given.log_mean is not None and given.log_std is not None:
        return family(given.log_std), 0.0, math.exp(given.log_mean)
    if given.scale is not None and given.shape is not None:
        return family(_within("shape", given.shape, _SHAPE_RANGE)), 0.0, given.scale
    cov = given.cov or (given.std or 0.0) / (given.mean or 1.0)
    base = family(_shape(given.distribution, _within("coefficient of variation", cov, _COV_RANGE)))
    if given.mean is not None:
        return base, 0.0, given.mean / base.mean
    assert given.characteristic is not None and given.fractile is not None
    standard = float(base.fractile(given.fractile))
    return base, 0.0, given.characteristic / standard if standard > 0 else math.inf


def _within(what: str, value: float, limits: tuple[float, float]) -> float:
    if not limits[0] <= value <= limits[1]:
        raise InputError((), f"the {what} must lie between {limits[0]:g} and {limits[1]:g}, not {value:g}")
    return value


def _shape(family: str, cov: float) -> float:
    """Return the shape parameter that gives this coefficient of variation."""
    if family == "lognormal":
        return math.sqrt(math.log1p(cov * cov))
    if family == "gamma":
        return cov**-2
    sign, low, high = (1, 1e-12, 50.0) if family == "weibull" else (-1, 1e-12, 0.5)
    for _ in range(60):
        middle = math.sqrt(low * high)
        low, high = (middle, high) if power_cov(sign * middle) < cov else (low, middle)
    return 1 / low


def _beta(given: Distribution) -> tuple[Law, float, float]:
    lower = 0.0 if given.lower is None else given.lower
    upper = 1.0 if given.upper is None else given.upper
    if lower >= upper:
        raise InputError((), f"the lower end ({lower:g}) must be below the upper end ({upper:g})")
    if given.shape is not None and given.shape2 is not None:
        shapes = given.shape, given.shape2
    else:
        assert given.mean is not None
        if not lower < given.mean < upper:
            raise InputError((), f"the mean must lie between the ends {lower:g} and {upper:g}, not at {given.mean:g}")
        largest, std = math.sqrt((given.mean - lower) * (upper - given.mean)), _spread(given, given.mean)
        if not 1e-6 * largest < std < largest:
            allowed = f"between {1e-6 * largest:.4g} and {largest:.4g}"
            raise InputError((), f"with this mean and these ends the standard deviation must lie {allowed}")
        total, share = (largest / std) ** 2 - 1, (given.mean - lower) / (upper - lower)
        shapes = share * total, (1 - share) * total
    return Beta(*(_within("shape", shape, (_SHAPE_RANGE[0], 1e12)) for shape in shapes)), lower, upper - lower
