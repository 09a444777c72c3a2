"""Fungal decay. Time counts in years from construction."""

from collections.abc import Mapping
from typing import Annotated, Literal, Self, get_args

from pydantic import Field, model_validator

from projects.errors import InputError
from projects.model.base import Flag, Model, Name, NonNegative, Positive, Year
from projects.model.quantity import NonNegativeQuantity

Face = Literal["top", "bottom", "left", "right"]
FACES: tuple[Face, ...] = get_args(Face)


Zone = Literal["A", "B", "C", "D"]
Wood = Literal["outer_heartwood", "inner_heartwood", "sapwood", "treated_sapwood"]


class DecayFactors(Model):
    """The factors of Leicester et al. (2009), which come from exposed Australian timber.

    The climate is a hazard `zone` (B if nothing is given) or the yearly `rain_hours`. `thickness` and `width` [mm]
    default to the member's b. `paint` is the factor itself. `cov` is that of the rate, and `lag_cov` that of the lag.
    """

    zone: Zone | None = None
    rain_hours: Annotated[Positive, Field(le=8760)] | None = None
    durability_class: Literal[1, 2, 3, 4] = 3
    wood: Wood = "outer_heartwood"
    thickness: Positive | None = None
    width: Positive | None = None
    connector: Flag = False
    paint: Positive = 1.0
    cov: Annotated[Positive, Field(le=10)] = 1.07
    lag_cov: Annotated[Positive, Field(le=10)] = 0.4

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.zone is not None and self.rain_hours is not None:
            raise ValueError("give zone or rain_hours, not both")
        return self


class FaceDecay(Model):
    """After `lag` years the face recedes by `rate` mm a year.

    Without a rate, the decay's `factors` and the face's `geometry` factor build one, and the lag too unless it is
    given. A typed rate without a lag starts at once.
    """

    rate: NonNegativeQuantity | None = None
    lag: NonNegativeQuantity | None = None
    geometry: Positive | None = None


class Decay(Model):
    """Decay on a member: `between` two of its nodes, from `start` to `end` [m] along it, or on all of it.

    Shelter divides every rate by `reduction` and leaves the lags. From the year `until` the timber is kept dry.
    """

    member: Name
    between: tuple[Name, Name] | None = None
    start: NonNegative | None = None
    end: Positive | None = None
    faces: Mapping[Face, FaceDecay]
    factors: DecayFactors | None = None
    reduction: Positive = 1.0
    until: Year | None = None

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.between is not None and (self.start is not None or self.end is not None):
            raise ValueError("give between, or start and end, not both")
        if self.between is not None and self.between[0] == self.between[1]:
            raise ValueError("between needs two different nodes")
        for face, own in self.faces.items():
            if own.rate is None and self.factors is None:
                raise InputError(("faces", face, "rate"), "is missing, and there are no factors to build it from")
        return self
