"""What analyses of every type share."""

from typing import Annotated, Any, ClassVar

from pydantic import BeforeValidator, Field, Strict

from projects import limits
from projects.model.base import Model, Name

DEFAULT_COV = 0.05


def _whole(value: Any) -> Any:
    """Let 1e6 stand for 1000000."""
    return int(value) if isinstance(value, float) and value.is_integer() else value


Whole = Annotated[int, Strict(), BeforeValidator(_whole)]


class BaseAnalysis(Model):
    """An analysis of the project, or of one of its variants."""

    also_reads: ClassVar[frozenset[str]] = frozenset()
    """Keys of the project, beyond the physical model, whose change makes this type of result stale."""

    type: str
    variant: Name | None = None


class Sampled(BaseAnalysis):
    """An analysis that samples. It stops at `cov` or after `samples`, whichever comes first."""

    cov: Annotated[float, Strict(), Field(ge=1e-4, le=1)] | None = None
    samples: Annotated[Whole, Field(ge=1, le=limits.SAMPLES)] | None = None
    seed: Annotated[Whole, Field(ge=0, lt=2**63)] = 1

    @property
    def stop_cov(self) -> float | None:
        """The coefficient of variation at which to stop; None if only the number of samples counts."""
        return DEFAULT_COV if self.cov is None and self.samples is None else self.cov
