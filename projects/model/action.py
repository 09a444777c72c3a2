"""Actions: what loads the structure, apart from where."""

from collections.abc import Iterator
from itertools import pairwise
from typing import Annotated, Literal, Self, get_args

from pydantic import Field, Strict, model_validator

from projects import limits
from projects.errors import InputError
from projects.model.base import Model, Name, NonNegative, Number, Period, Positive, Reference, Share, Text
from projects.model.quantity import PositiveQuantity, Quantity

ActionKind = Literal["permanent", "imposed", "snow", "wind"]
Duration = Literal["permanent", "long", "medium", "short", "instantaneous"]
DURATIONS: tuple[Duration, ...] = get_args(Duration)
Days = Annotated[float, Strict(), Field(gt=0, le=365)]

SELF_WEIGHT = "self_weight"
"""The name under which the members' own weight takes a factor. No action may have it."""


class Events(Model):
    """A Poisson process of load events, such as snow packs: `rate` a year, each with its own `peak`."""

    rate: Annotated[float, Strict(), Field(gt=0, le=1000)]
    peak: PositiveQuantity
    days_per_load: Positive | None = None
    shape: Literal["triangular", "rectangular"] = "triangular"


class Change(Model):
    """From `year` on, the action is `factor` times what it was at first; 0 removes it."""

    year: Period
    factor: NonNegative


class Action(Model):
    """An action. For a variable one, `value` is the annual maximum, or `events` gives a Poisson process.

    With neither, the library's model for its kind is fitted to `characteristic`. Keys left out take the library's
    values for the kind. Variable actions with the same `group` never act together. One that `follows`
    another is a second arrangement of it, such as drifted snow: it has the very same values, and takes its place.
    """

    kind: ActionKind
    follows: Name | None = None
    value: Quantity | None = None
    events: Events | None = None
    factor: PositiveQuantity | None = None
    factor_drawn: Literal["once", "yearly"] = "once"
    characteristic: Number | None = None
    psi0: Share | None = None
    psi1: Share | None = None
    psi2: Share | None = None
    duration: Duration | None = None
    group: Name | None = None
    changes: tuple[Change, ...] = Field((), max_length=limits.CHANGES)
    pulse_days: Days | None = None
    days_per_year: Days | None = None
    source: Text | None = None

    def references(self) -> Iterator[Reference]:
        """Yield the action that this one follows."""
        if self.follows is not None:
            yield Reference(("follows",), "action", self.follows)

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.follows is not None:
            for key in self.model_dump(exclude_defaults=True).keys() - {"kind", "follows", "source"}:
                raise InputError((key,), "comes from the action that this one follows")
            return self
        if self.value is not None and self.events is not None:
            raise ValueError("give value or events, not both")
        if self.value is None and self.events is None and self.characteristic is None:
            raise ValueError("needs a value, events or a characteristic value")
        for index, (first, second) in enumerate(pairwise(self.changes), 1):
            if second.year <= first.year:
                raise InputError(("changes", index, "year"), f"must come after year {first.year:g}")
        if self.kind == "permanent":
            for key in ("events", "group"):
                if getattr(self, key) is not None:
                    raise InputError((key,), "is for variable actions only")
            if self.factor_drawn == "yearly":
                raise InputError(("factor_drawn",), "a permanent action's factor is drawn once")
        elif self.characteristic is not None and self.characteristic < 0:
            raise InputError(("characteristic",), "must be at least 0: the direction belongs to the load")
        return self
