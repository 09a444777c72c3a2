"""The `design_situation` analysis: how reliable is a member that the Eurocode uses to exactly 100 %?

The defaults are those of Loebjinski, Rug and Pasternak (2020) and of EN 1990. Every quantity is dimensionless.
"""

from typing import Annotated, Literal, NamedTuple, Self

from pydantic import Field, Strict, model_validator

from projects.errors import InputError
from projects.model.base import Model, Share
from projects.model.sampling import Sampled

Stress = Literal["uniaxial", "biaxial", "compression_bending"]
Leading = Literal["imposed", "snow"]
Combination = Literal["ferry_borges", "turkstra"]

YEARS = 50
"""The reference period, which the loads' maxima and the target belong to."""

STRESS_LABELS: dict[Stress, str] = {
    "uniaxial": "Bending about one axis",
    "biaxial": "Bending about both axes, wind on the weak one",
    "compression_bending": "Compression, with bending from wind",
}
LEADING_LABELS: dict[Leading, str] = {"imposed": "Imposed load", "snow": "Snow"}
COMBINATION_LABELS: dict[Combination, str] = {"ferry_borges": "Ferry Borges-Castanheta", "turkstra": "Turkstra"}

StrengthCov = Annotated[float, Strict(), Field(ge=0.01, le=0.6)]
LoadCov = Annotated[float, Strict(), Field(ge=0.01, le=1)]
NormalCov = Annotated[float, Strict(), Field(ge=0, le=0.2)]
Factor = Annotated[float, Strict(), Field(ge=0.5, le=5)]


class LeadingLoad(NamedTuple):
    """The values that depend on the kind of the leading load."""

    psi0: float
    pulse_days: float
    days_per_year: float


LEADING_DEFAULTS: dict[Leading, LeadingLoad] = {
    "imposed": LeadingLoad(psi0=0.7, pulse_days=1825.0, days_per_year=365.0),
    "snow": LeadingLoad(psi0=0.5, pulse_days=300.0, days_per_year=60.0),
}


class Variation(Model):
    """Coefficients of variation. Those of `leading` and `wind` belong to the largest load in 50 years."""

    bending: StrengthCov = 0.25
    compression: StrengthCov = 0.20
    permanent: NormalCov = 0.10
    leading: LoadCov = 0.25
    wind: LoadCov = 0.16
    momentary_wind: Annotated[float, Strict(), Field(ge=0.01, le=2)] = 1.0
    resistance_model: NormalCov = 0.07
    permanent_model: NormalCov = 0.05
    leading_model: NormalCov = 0.10
    wind_model: NormalCov = 0.10


class DesignSituation(Sampled):
    """A member under permanent load, a leading load and wind, sized with the partial factors given here.

    `permanent_share` is the permanent load's part of the mean load effect, and `leading_share` the leading load's
    part of the rest; wind has what is left. `aspect` is depth over width. `psi0`, `pulse_days` and `days_per_year`
    describe the leading load, and take `LEADING_DEFAULTS` if absent. `momentary_wind` is the mean of the wind at any
    one time over the mean of its largest value, for Turkstra's rule. `correlation` is between the two strengths.
    `cov`, `samples` and `seed` govern the sampling of the full pulse process.
    """

    type: Literal["design_situation"] = "design_situation"
    stress: Stress = "uniaxial"
    leading: Leading = "imposed"
    permanent_share: Share = 0.5
    leading_share: Share = 1.0
    variation: Variation = Variation()
    gamma_M: Factor = 1.3
    aspect: Annotated[float, Strict(), Field(ge=0.1, le=20)] = 2.0
    combination: Combination = "ferry_borges"
    target_beta: Annotated[float, Strict(), Field(ge=0.5, le=6)] = 3.8
    gamma_G: Factor = 1.35
    gamma_Q: Factor = 1.5
    psi0: Share | None = None
    psi0_wind: Share = 0.6
    k_m: Annotated[float, Strict(), Field(ge=0.1, le=1)] = 0.7
    strength_fractile: Annotated[float, Strict(), Field(ge=0.001, le=0.5)] = 0.05
    characteristic_load: Literal["mode", "mean"] = "mode"
    correlation: Annotated[float, Strict(), Field(ge=0, le=0.99)] = 0.8
    pulse_days: Annotated[float, Strict(), Field(ge=1, le=365 * YEARS)] | None = None
    days_per_year: Annotated[float, Strict(), Field(ge=1, le=365)] | None = None
    momentary_wind: Annotated[float, Strict(), Field(ge=0.01, le=1)] = 0.16
    compared_variations: tuple[StrengthCov, ...] = Field((0.15, 0.20, 0.25, 0.30), max_length=8)
    cov: Annotated[float, Strict(), Field(ge=1e-4, le=1)] | None = 0.01

    @property
    def leading_load(self) -> LeadingLoad:
        """The leading load's values, with the defaults of its kind where none is given."""
        given = {key: value for key in LeadingLoad._fields if (value := getattr(self, key)) is not None}
        return LEADING_DEFAULTS[self.leading]._replace(**given)

    @model_validator(mode="after")
    def _check(self) -> Self:
        load = self.leading_load
        if load.pulse_days > (present := load.days_per_year * YEARS):
            cause = f"a pulse of {load.pulse_days:g} days outlasts the {present:g} days with load in {YEARS} years"
            raise InputError(("days_per_year" if self.pulse_days is None else "pulse_days",), cause)
        return self
