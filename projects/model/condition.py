"""The condition of the structure: decay and evidence. Time counts in years from construction."""

from collections.abc import Mapping
from typing import Annotated, Literal, Self, get_args

from pydantic import model_validator

from projects.model.base import Model, Name, NonNegative, Period, Positive, Year, branch, by_type
from projects.model.quantity import NonNegativeQuantity

Face = Literal["top", "bottom", "left", "right"]
FACES: tuple[Face, ...] = get_args(Face)


class FaceDecay(Model):
    """After `lag` years the face recedes by `rate` mm a year."""

    rate: NonNegativeQuantity
    lag: NonNegativeQuantity = 0.0


class Decay(Model):
    """Decay on a member: `between` two of its nodes, from `start` to `end` [m] along it, or on all of it."""

    member: Name
    between: tuple[Name, Name] | None = None
    start: NonNegative | None = None
    end: Positive | None = None
    faces: Mapping[Face, FaceDecay]

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.between is not None and (self.start is not None or self.end is not None):
            raise ValueError("give between, or start and end, not both")
        if self.between is not None and self.between[0] == self.between[1]:
            raise ValueError("between needs two different nodes")
        return self


class Survival(Model):
    """The structure has stood for so many years."""

    type: Literal["survival"] = "survival"
    years: Period


class DecayDepth(Model):
    """A depth of decay [mm] measured on one face in a given year, with the standard deviation of its error."""

    type: Literal["decay_depth"] = "decay_depth"
    decay: Name
    face: Face
    year: Year
    value: NonNegative
    std: Positive


Evidence = Annotated[
    Annotated[Survival, branch("survival")] | Annotated[DecayDepth, branch("decay_depth")],
    by_type("survival", "decay_depth"),
]
