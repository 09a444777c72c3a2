"""Models of the duration of load."""

from typing import Literal, Self

from pydantic import model_validator

from projects.model.base import Model, Positive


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
