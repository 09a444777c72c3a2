"""A quantity: a plain number, or a distribution."""

from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, Strict, model_validator

from projects.errors import InputError
from projects.model.base import Model, Number, Positive, Text, branch, chosen_by, is_object

Family = Literal["normal", "lognormal", "gumbel", "weibull", "gamma", "exponential", "uniform", "beta", "frechet"]

_MOMENTS = (("mean", "cov"), ("mean", "std"))
_FRACTILE = ("characteristic", "fractile", "cov")
PARAMETER_SETS: dict[Family, tuple[tuple[str, ...], ...]] = {
    "normal": (*_MOMENTS, _FRACTILE),
    "lognormal": (*_MOMENTS, _FRACTILE, ("log_mean", "log_std")),
    "gumbel": (*_MOMENTS, _FRACTILE, ("location", "scale")),
    "weibull": (*_MOMENTS, _FRACTILE, ("scale", "shape")),
    "gamma": (*_MOMENTS, _FRACTILE, ("scale", "shape")),
    "frechet": (*_MOMENTS, _FRACTILE, ("scale", "shape")),
    "exponential": (("mean",), *_MOMENTS, _FRACTILE, ("scale",)),
    "uniform": (("lower", "upper"), *_MOMENTS, _FRACTILE),
    "beta": (*_MOMENTS, ("shape", "shape2")),
}
"""The ways in which each family can be given."""

POSITIVE_FAMILIES = ("lognormal", "weibull", "gamma", "frechet")


class Distribution(Model):
    """A random quantity, given by one of its family's `PARAMETER_SETS`.

    `lower` and `upper` are the ends of a uniform or beta distribution (beta: 0 and 1 if absent). They truncate any
    other family, whose parameters then describe it before the cut. An exponential distribution whose standard
    deviation differs from its mean is shifted. `maximum_of` makes the quantity the largest of that many independent
    draws, and `poisson_rate` the largest of a Poisson number of draws, never below 0.
    """

    distribution: Family
    mean: Number | None = None
    cov: Positive | None = None
    std: Positive | None = None
    characteristic: Number | None = None
    fractile: Annotated[float, Strict(), Field(gt=0, lt=1)] | None = None
    location: Number | None = None
    scale: Positive | None = None
    shape: Positive | None = None
    shape2: Positive | None = None
    log_mean: Annotated[float, Strict(), Field(ge=-200, le=200)] | None = None
    log_std: Annotated[float, Strict(), Field(gt=0, le=10)] | None = None
    lower: Number | None = None
    upper: Number | None = None
    maximum_of: Positive | None = None
    poisson_rate: Positive | None = None
    source: Text | None = None

    @property
    def parameters(self) -> set[str]:
        """The keys that are set and choose among the family's `PARAMETER_SETS`."""
        modifiers = {"distribution", "maximum_of", "poisson_rate", "source"}
        if self.distribution != "uniform":
            modifiers |= {"lower", "upper"}
        return {key for key, value in self.__dict__.items() if value is not None} - modifiers

    @model_validator(mode="after")
    def _check(self) -> Self:
        family, given = self.distribution, self.parameters
        if not any(given == set(keys) for keys in PARAMETER_SETS[family]):
            ways = "; ".join(" + ".join(keys) for keys in PARAMETER_SETS[family])
            raise ValueError(f"{family} needs one of: {ways} (given: {', '.join(sorted(given)) or 'nothing'})")
        for key in ("mean", "characteristic"):
            value = getattr(self, key)
            if value is not None and value <= 0 and (family in POSITIVE_FAMILIES or given == {"mean"}):
                raise InputError((key,), f"must be above 0 for the {family} distribution, not {value:g}")
            if value == 0 and self.cov is not None:
                raise InputError(("cov",), f"has no meaning when the {key} is 0: give mean and std")
        if self.lower is not None and self.upper is not None and self.lower >= self.upper:
            raise InputError(("upper",), f"must be above lower ({self.lower:g}), not {self.upper:g}")
        if self.maximum_of is not None and self.poisson_rate is not None:
            raise ValueError("give maximum_of or poisson_rate, not both")
        return self


Quantity = Annotated[
    Annotated[Number, branch("number")] | Annotated[Distribution, branch("distribution")],
    chosen_by(lambda value: "distribution" if is_object(value) else "number"),
]


def source_of(quantity: float | Distribution | None) -> str | None:
    """Return the source that was entered with a quantity; a plain number has none."""
    return quantity.source if isinstance(quantity, Distribution) else None


def _typical(quantity: float | Distribution) -> float | None:
    """Return the stated value that shows on which side of zero the quantity lies, if there is one."""
    if not isinstance(quantity, Distribution):
        return quantity
    if quantity.distribution == "uniform" and quantity.lower is not None and quantity.upper is not None:
        return (quantity.lower + quantity.upper) / 2
    stated = (quantity.mean, quantity.characteristic, quantity.location, quantity.upper)
    return next((value for value in stated if value is not None), None)


def _positive(quantity: float | Distribution) -> float | Distribution:
    if (value := _typical(quantity)) is not None and value <= 0:
        raise ValueError(f"must be above 0, not {value:g}")
    return quantity


def _non_negative(quantity: float | Distribution) -> float | Distribution:
    if (value := _typical(quantity)) is not None and value < 0:
        raise ValueError(f"must be at least 0, not {value:g}")
    return quantity


PositiveQuantity = Annotated[Quantity, AfterValidator(_positive)]
NonNegativeQuantity = Annotated[Quantity, AfterValidator(_non_negative)]
