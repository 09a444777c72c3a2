"""What to compute."""

from collections.abc import Mapping
from typing import Annotated, Any, Literal, Self, get_args

from pydantic import BeforeValidator, Field, Strict, model_validator

from projects import limits
from projects.model.base import Model, Name, Number, Period, Positive, Year, branch, by_type
from projects.model.settings import Beta

Method = Literal["auto", "form", "sorm", "monte_carlo", "importance", "subset"]
Mode = Literal["tension", "compression", "bending", "shear", "lateral_torsional", "bearing"]
MODES: tuple[Mode, ...] = get_args(Mode)

METHOD_LABELS: dict[Method, str] = {
    "auto": "Automatic",
    "form": "FORM",
    "sorm": "SORM",
    "monte_carlo": "Crude Monte Carlo",
    "importance": "Importance sampling",
    "subset": "Subset simulation",
}
MODE_LABELS: dict[str, str] = {
    "tension": "tension with bending",
    "compression": "compression and buckling",
    "bending": "bending",
    "shear": "shear",
    "lateral_torsional": "lateral torsional buckling",
    "bearing": "bearing",
    "deflection": "deflection",
    "section": "loss of the whole section",
}
DEFAULT_COV = 0.05


def _whole(value: Any) -> Any:
    """Let 1e6 stand for 1000000."""
    return int(value) if isinstance(value, float) and value.is_integer() else value


Whole = Annotated[int, Strict(), BeforeValidator(_whole)]


class BaseAnalysis(Model):
    """An analysis of the project, or of one of its variants."""

    type: str
    variant: Name | None = None


class Statics(BaseAnalysis):
    """Forces and displacements under the mean values times `factors`, with mean decay up to `year`.

    Without `factors` every action counts once; with them, actions left out do not act. The self-weight counts once
    unless a factor is named `self_weight`.
    """

    type: Literal["statics"] = "statics"
    factors: Mapping[Name, Number] | None = None
    year: Year = 0.0


class CodeCheck(BaseAnalysis):
    """The EN 1990 and EN 1995-1-1 check, with mean decay up to `year`."""

    type: Literal["code_check"] = "code_check"
    year: Year = 0.0


class Damage(Model):
    """A duration-of-load model, calibrated to a ramp test of `test_seconds`, or at `test_rate` MPa/h."""

    model: Literal["gerhards", "foschi_yao", "barrett_foschi"]
    test_seconds: Positive | None = None
    test_rate: Positive | None = None

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.test_seconds is not None and self.test_rate is not None:
            raise ValueError("give test_seconds or test_rate, not both")
        return self


class Sampled(BaseAnalysis):
    """An analysis that samples. It stops at `cov` or after `samples`, whichever comes first."""

    cov: Annotated[float, Strict(), Field(ge=1e-4, le=1)] | None = None
    samples: Annotated[Whole, Field(ge=1, le=limits.SAMPLES)] | None = None
    seed: Annotated[Whole, Field(ge=0, lt=2**63)] = 1

    @property
    def stop_cov(self) -> float | None:
        """The coefficient of variation at which to stop; None if only the number of samples counts."""
        return DEFAULT_COV if self.cov is None and self.samples is None else self.cov


class FailureAnalysis(Sampled):
    """An analysis of the probability of failure, which `member` and `modes` narrow."""

    member: Name | None = None
    modes: Annotated[tuple[Mode, ...], Field(min_length=1)] | None = None
    damage: Damage | None = None
    target_beta: Beta | None = None


class Reliability(FailureAnalysis):
    """The probability of failure within `period` years. For a formula, its variables must describe that period."""

    type: Literal["reliability"] = "reliability"
    method: Method = "auto"
    period: Period = 1.0


class ServiceLife(FailureAnalysis):
    """The reliability index for each year up to `years`."""

    type: Literal["service_life"] = "service_life"
    years: Annotated[Whole, Field(ge=1, le=limits.YEARS)] = 50


Analysis = Annotated[
    Annotated[Statics, branch("statics")]
    | Annotated[CodeCheck, branch("code_check")]
    | Annotated[Reliability, branch("reliability")]
    | Annotated[ServiceLife, branch("service_life")],
    by_type("statics", "code_check", "reliability", "service_life"),
]
