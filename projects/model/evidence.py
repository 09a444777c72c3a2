"""What the survey found. `year` counts from construction; `std` is the standard deviation of the measuring error."""

from collections.abc import Iterator, Mapping
from typing import Annotated, Literal

from pydantic import Field

from projects import limits
from projects.model.base import (
    BY_TYPE,
    Flag,
    Model,
    Name,
    NonNegative,
    Number,
    Period,
    Positive,
    Reference,
    Text,
    Year,
)
from projects.model.condition import Face
from projects.model.material import Property
from projects.model.quantity import PositiveQuantity
from projects.model.settings import KMod


class Finding(Model):
    """One piece of evidence."""

    type: str
    note: Text | None = None


class Survival(Finding):
    """The structure has stood for so many years."""

    type: Literal["survival"] = "survival"
    years: Period


class DecayDepth(Finding):
    """A depth of decay [mm] on one face. With `none_found`, `value` is the least depth that would have been seen."""

    type: Literal["decay_depth"] = "decay_depth"
    decay: Name
    face: Face
    year: Year
    value: NonNegative
    std: Positive
    none_found: Flag = False


class ResidualSection(Finding):
    """The sound width or depth [mm] that is left where the timber decays, as resistance drilling shows it."""

    type: Literal["residual_section"] = "residual_section"
    decay: Name
    side: Literal["b", "h"]
    year: Year
    value: Positive
    std: Positive


class MemberFinding(Finding):
    """A measurement on one member."""

    member: Name
    year: Year | None = None
    value: Positive
    std: Positive

    def references(self) -> Iterator[Reference]:
        """Yield the member."""
        yield Reference(("member",), "member", self.member)


class Dimension(MemberFinding):
    """A size [mm] of the sound section."""

    type: Literal["dimension"] = "dimension"
    side: Literal["b", "h", "d"]


class Reading(MemberFinding):
    """A property of one member, such as its stiffness or density. The others follow through their correlation."""

    type: Literal["reading"] = "reading"
    property: Property


class StrengthTests(Finding):
    """Test results on other pieces of a material. Its distribution so far counts as `prior_tests` tests.

    With a known `variation` they update the mean alone; with an unknown one, the variation too.
    """

    type: Literal["strength_tests"] = "strength_tests"
    material: Name
    property: Property = "f_m"
    year: Year | None = None
    values: tuple[Positive, ...] = Field(min_length=1, max_length=limits.TESTS)
    prior_tests: Annotated[Positive, Field(ge=2, le=1000)] = 10.0
    variation: Literal["known", "unknown"] = "known"

    def references(self) -> Iterator[Reference]:
        """Yield the material."""
        yield Reference(("material",), "material", self.material)


class MeasuredLoad(Finding):
    """The value of a permanent action, in its own unit, as it acts in that `year`."""

    type: Literal["measured_load"] = "measured_load"
    action: Name
    year: Year | None = None
    value: Number
    std: Positive

    def references(self) -> Iterator[Reference]:
        """Yield the action."""
        yield Reference(("action",), "action", self.action)


class ProofLoad(Finding):
    """The structure bore its permanent loads and these values of variable actions, at the strength times `k_mod`.

    A value that is a distribution carries its measuring error.
    """

    type: Literal["proof_load"] = "proof_load"
    year: Year = 0.0
    loads: Mapping[Name, PositiveQuantity] = Field(min_length=1)
    k_mod: KMod = 1.0

    def references(self) -> Iterator[Reference]:
        """Yield the actions."""
        return (Reference(("loads",), "action", name) for name in self.loads)


Evidence = Annotated[
    Survival | DecayDepth | ResidualSection | Dimension | Reading | StrengthTests | MeasuredLoad | ProofLoad, BY_TYPE
]
