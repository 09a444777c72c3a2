"""The `k_mod` analysis."""

from collections.abc import Iterator
from typing import Annotated, Literal, Self

from pydantic import Field, Strict, model_validator

from projects.errors import InputError
from projects.model.base import Model, Name, Period, Reference, Share
from projects.model.damage import Damage
from projects.model.sampling import Sampled

K_MOD_COV = 0.001

PartialFactor = Annotated[float, Strict(), Field(ge=0.5, le=5)]


class KModVariation(Model):
    """Coefficients of variation of the lognormal strength and of the normal permanent load."""

    strength: Annotated[float, Strict(), Field(ge=0.02, le=1)] = 0.18
    permanent: Annotated[float, Strict(), Field(ge=0, le=0.5)] = 0.1


class KMod(Sampled):
    """The k_mod with which a member that suffers `damage` is as reliable as one that does not (Domański 2014).

    The load is 1 - `snow_share` times a permanent load of mean 1, and `snow_share` times the `action` over its mean
    peak. The reliability to be kept is that of a design with the partial factors, or `target_beta` if that is given.
    `cov` is that of k_mod itself.
    """

    type: Literal["k_mod"] = "k_mod"
    action: Name
    snow_share: Share = 0.5
    variation: KModVariation = KModVariation()
    period: Period = 50.0
    damage: Damage = Damage(model="gerhards")
    gamma_M: PartialFactor = 1.3
    gamma_G: PartialFactor = 1.35
    gamma_Q: PartialFactor = 1.5
    target_beta: Annotated[float, Strict(), Field(ge=0.5, le=7)] | None = None

    @property
    def stop_cov(self) -> float | None:
        """The coefficient of variation of k_mod at which to stop; None if only the number of samples counts."""
        return K_MOD_COV if self.cov is None and self.samples is None else self.cov

    def references(self) -> Iterator[Reference]:
        """Yield the action."""
        yield Reference(("action",), "action", self.action)

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.damage.test_rate is not None:
            raise InputError(("damage", "test_rate"), "needs a strength in MPa, which k_mod has not: give test_seconds")
        if self.damage.like_members is not None:
            raise InputError(("damage", "like_members"), "applies to a structure, not to k_mod")
        return self
