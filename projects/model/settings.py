"""Settings of the code check and of the probabilistic model, the target, dates and costs."""

from collections.abc import Mapping
from datetime import date
from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, Field, Strict, model_validator

from projects import limits
from projects.errors import InputError, quoted
from projects.model.base import Flag, Model, Name, NonNegative, Number, Period, Positive, Text, Year
from projects.model.quantity import PositiveQuantity

Reduction = Annotated[float, Strict(), Field(gt=0, le=1)]
PartialFactor = Annotated[float, Strict(), Field(ge=0.1, le=10)]
KMod = Annotated[float, Strict(), Field(gt=0, le=2)]
Beta = Annotated[float, Strict(), Field(ge=0, le=10)]


def _iso_date(value: object) -> date:
    try:
        return value if isinstance(value, date) else date.fromisoformat(str(value))
    except ValueError:
        raise ValueError(f"must be a date such as 2026-03-31, not {quoted(value)}") from None


class Combination(Model):
    """The user's own ultimate combination: a factor on each action's characteristic value.

    Actions left out do not act. The self-weight takes the factor named `self_weight`, or else the largest factor of a
    permanent action (`gamma_G` if there is none). Without `k_mod`, the shortest action in the combination sets it.
    """

    factors: Mapping[Name, Number]
    k_mod: KMod | None = None


class CodeSettings(Model):
    """The EN 1990 and EN 1995-1-1 check. The defaults are the recommended values.

    `combination` names the automatic combinations; with "own" only the user's `combinations` are checked.
    Without `gamma_M` the type of timber sets it. Deflection limits are the span divided by these numbers.
    """

    service_class: Literal[1, 2, 3] = 1
    combination: Literal["6.10", "6.10ab", "own"] = "6.10"
    gamma_G: PartialFactor = 1.35
    gamma_G_favourable: NonNegative = 1.0
    gamma_Q: PartialFactor = 1.5
    xi: Reduction = 0.85
    gamma_M: PartialFactor | None = None
    k_cr: Reduction = 0.67
    k_sys: Annotated[float, Strict(), Field(ge=1, le=1.2)] = 1.0
    k_def: NonNegative | None = None
    size_effect: Flag = True
    deflection_instant: Positive = 300.0
    deflection_final: Positive = 250.0
    combinations: Mapping[Name, Combination] = Field({}, max_length=limits.NAMED_ENTRIES)


class ModelSettings(Model):
    """The probabilistic model.

    Without `k_mod`, each load case takes the code's value for its shortest action. The uncertainties multiply all
    strengths and all load effects; absent means none. `shear_deformation` holds for every analysis. Failure is
    counted from `start_year`, unless the assessment or the years survived are later; it is no evidence itself.
    """

    k_mod: KMod | None = None
    k_cr: Reduction = 0.67
    size_effect: Flag = True
    shear_deformation: Flag = False
    resistance_uncertainty: PositiveQuantity | None = None
    load_uncertainty: PositiveQuantity | None = None
    start_year: Year = 0.0
    load_combination: Literal["ferry_borges", "turkstra"] = "ferry_borges"


class Target(Model):
    """The reliability index to be reached, over `period` years."""

    beta: Beta = 3.8
    period: Period = 50.0
    source: Text | None = None


class Dates(Model):
    """The calendar year in which the structure was `built`, and the day on which it is `assessed`."""

    built: Annotated[int, Strict(), Field(ge=1, le=9999)] | None = None
    assessed: Annotated[date, BeforeValidator(_iso_date)] | None = None

    @property
    def age(self) -> float:
        """The structure's age in whole years when it is assessed; 0 unless both dates are given."""
        return 0.0 if self.built is None or self.assessed is None else float(self.assessed.year - self.built)

    @model_validator(mode="after")
    def _check(self) -> Self:
        if not 0 <= self.age <= limits.YEARS:
            raise InputError(("built",), f"must lie within the {limits.YEARS} years up to the assessment")
        return self


class Costs(Model):
    """What the `works` cost (a variant sets its own), what a `failure` would, and the yearly rate of `interest`."""

    works: NonNegative = 0.0
    failure: NonNegative | None = None
    interest: Annotated[float, Strict(), Field(ge=0, le=0.5)] = 0.02
    currency: Annotated[str, Strict(), Field(max_length=10)] = "€"
