"""The base class and the field types of every stored model."""

import unicodedata
from collections.abc import Callable, Container, Iterator, Mapping
from functools import reduce
from operator import or_
from typing import Annotated, Any, Literal, NamedTuple, get_args

from pydantic import (
    AfterValidator,
    BaseModel,
    ConfigDict,
    Discriminator,
    Field,
    GetCoreSchemaHandler,
    GetPydanticSchema,
    Strict,
    Tag,
)
from pydantic_core import CoreSchema

from projects import limits
from projects.errors import InputError, Place, quoted


class Reference(NamedTuple):
    """A name that one part of a project uses for another."""

    place: Place
    kind: Literal["material", "action", "member", "variant"]
    name: str


class Model(BaseModel):
    """Frozen, and refuses unknown keys and numbers that are not finite."""

    model_config = ConfigDict(
        frozen=True, extra="forbid", allow_inf_nan=False, serialize_by_alias=True, defer_build=True
    )

    def to_data(self) -> dict[str, Any]:
        """Return the model as it stands in the file: plain data, without the keys that are not set."""
        return self.model_dump(mode="json", exclude_none=True)

    def references(self) -> Iterator[Reference]:
        """Yield the names that a structure, an analysis or a piece of evidence needs the project to know."""
        return iter(())


def _check_name(name: str) -> str:
    if not name.strip():
        raise ValueError("a name cannot be empty")
    if len(name) > limits.NAME_LENGTH:
        raise ValueError(f"a name can have at most {limits.NAME_LENGTH} characters")
    if not name.isprintable() and any(unicodedata.category(letter) in ("Cc", "Cs") for letter in name):
        raise ValueError("a name cannot hold line breaks or control characters")
    return name


def _check_size(number: float) -> float:
    if number < 1 / limits.MAGNITUDE:
        raise ValueError(f"must be at least {1 / limits.MAGNITUDE:g}, not {number:g}")
    return number


Name = Annotated[str, Strict(), AfterValidator(_check_name)]
Text = Annotated[str, Strict(), Field(max_length=limits.TEXT_LENGTH)]
Flag = Annotated[bool, Strict()]
Number = Annotated[float, Strict(), Field(ge=-limits.MAGNITUDE, le=limits.MAGNITUDE)]
Positive = Annotated[float, Strict(), Field(gt=0, le=limits.MAGNITUDE), AfterValidator(_check_size)]
NonNegative = Annotated[float, Strict(), Field(ge=0, le=limits.MAGNITUDE)]
Share = Annotated[float, Strict(), Field(ge=0, le=1)]
Year = Annotated[float, Strict(), Field(ge=0, le=limits.YEARS)]
Period = Annotated[float, Strict(), Field(gt=0, le=limits.YEARS)]
Correlation = tuple[Name, Name, Annotated[float, Strict(), Field(ge=-1, le=1)]]


def branch(name: str) -> Tag:
    """Tag one branch of a union, so that errors speak of that branch alone."""
    return Tag("\0" + name)


def chosen_by(choose: Callable[[Any], str], message: str = "has the wrong form") -> Discriminator:
    """Pick a union's branch by the name that `choose` gives for the value."""
    return Discriminator(lambda value: "\0" + choose(value), custom_error_type="branch", custom_error_message=message)


def _union_by_type(union: Any, handler: GetCoreSchemaHandler) -> CoreSchema:
    models = {model.model_fields["type"].default: model for model in get_args(union)}
    branches = reduce(or_, (Annotated[model, branch(name)] for name, model in models.items()))
    choice = chosen_by(
        lambda value: str(value.get("type") if isinstance(value, Mapping) else getattr(value, "type", None)),
        f"needs a type, one of: {', '.join(models)}",
    )
    return handler.generate_schema(Annotated[branches, choice])


BY_TYPE = GetPydanticSchema(_union_by_type)
"""Marks a union of models whose branch is picked by the `type` key."""


def is_object(value: Any) -> bool:
    """Tell a nested model, raw or built, from a plain value."""
    return not isinstance(value, float | str) and isinstance(value, Mapping | BaseModel)


def require_known(name: str, known: Container[str], what: str, place: Place) -> None:
    """Refuse a reference to something that does not exist."""
    if name not in known:
        raise InputError(place, f"there is no {what} named {quoted(name)}")


def check_correlations(pairs: tuple[Correlation, ...], known: Container[str], what: str) -> None:
    """Refuse pairs with an unknown name, a variable paired with itself, and pairs given twice."""
    seen = set()
    for index, (first, second, _) in enumerate(pairs):
        place = ("correlations", index)
        require_known(first, known, what, place)
        require_known(second, known, what, place)
        if first == second:
            raise InputError(place, f"{quoted(first)} cannot be correlated with itself")
        if frozenset((first, second)) in seen:
            raise InputError(place, f"{quoted(first)} and {quoted(second)} are paired twice")
        seen.add(frozenset((first, second)))
