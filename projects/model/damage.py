"""Models of the duration of load. Times are in hours, and s is the stress over the short-term strength."""

from collections.abc import Mapping
from typing import Annotated, Any, Literal, Self

from pydantic import Field, Strict, model_validator

from projects.model.base import Flag, Model, Positive, Text
from projects.model.quantity import Distribution, NonNegativeQuantity, PositiveQuantity
from projects.model.sampling import Whole

DamageModel = Literal["gerhards", "foschi_yao", "barrett_foschi"]
DAMAGE_LABELS: dict[DamageModel, str] = {
    "gerhards": "Gerhards",
    "foschi_yao": "Foschi-Yao",
    "barrett_foschi": "Barrett-Foschi",
}
STANDARD_TEST_SECONDS = 300.0
MOST_LIKE_MEMBERS = 200

Threshold = Annotated[float, Strict(), Field(ge=0, le=0.95)]

_KOEHLER = "Köhler (2007), as quoted by Volnes (2014)"


def _normal(mean: float, std: float, lower: float | None = None) -> Distribution:
    return Distribution(distribution="normal", mean=mean, std=std, lower=lower)


class Gerhards(Model):
    """dα/dt = b exp(b s) / (τ (exp(b) - 1)), where τ is the duration of the test."""

    b: PositiveQuantity = _normal(51.41, 0.01)
    source: Text = f"Defaults: {_KOEHLER}"


class FoschiYao(Model):
    """dα/dt = A x^B + C x^D α for x = s - `threshold` above 0. A follows from B and the duration of the test."""

    B: PositiveQuantity = _normal(30.03, 0.92)
    C: NonNegativeQuantity = _normal(17.05, 12.30, lower=0.0)
    D: NonNegativeQuantity = _normal(5.69, 0.45)
    threshold: Threshold = 0.5
    source: Text = f"Defaults: {_KOEHLER}"


class BarrettFoschi(Model):
    """dα/dt = A x^B + C α for x = s - `threshold` above 0. The duration of the test plays no part."""

    A: PositiveQuantity = 4.4866e6
    B: PositiveQuantity = 15.486
    C: NonNegativeQuantity = 1.854e-5
    threshold: Threshold = 0.5
    source: Text = "Defaults: a fit to the lives of the Gerhards model for a 300 s test, not to tests on timber"


class Damage(Model):
    """A duration-of-load `model`, calibrated to a ramp test of `test_seconds`, or at `test_rate` MPa/h in bending.

    The parameters of all three models are held, and so saved. `compare` also runs the two other models, and
    `like_members` also samples so many like structures under the same loads.
    """

    model: DamageModel
    test_seconds: Positive | None = None
    test_rate: Positive | None = None
    gerhards: Gerhards = Gerhards()
    foschi_yao: FoschiYao = FoschiYao()
    barrett_foschi: BarrettFoschi = BarrettFoschi()
    compare: Flag = False
    like_members: Annotated[Whole, Field(ge=2, le=MOST_LIKE_MEMBERS)] | None = None

    @property
    def parameters(self) -> Gerhards | FoschiYao | BarrettFoschi:
        """The parameters of the chosen model."""
        return getattr(self, self.model)

    @model_validator(mode="before")
    @classmethod
    def _standard_test(cls, data: Any) -> Any:
        if isinstance(data, Mapping) and data.get("test_seconds") is None and data.get("test_rate") is None:
            return {**data, "test_seconds": STANDARD_TEST_SECONDS}
        return data

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.test_seconds is not None and self.test_rate is not None:
            raise ValueError("give test_seconds or test_rate, not both")
        return self
