"""What to compute."""

from collections.abc import Iterator, Mapping
from typing import Annotated, Literal, Self, get_args

from pydantic import Field, Strict, model_validator

from projects import limits
from projects.errors import InputError
from projects.model.action import SELF_WEIGHT
from projects.model.base import BY_TYPE, Name, Number, Period, Reference, Year
from projects.model.damage import Damage
from projects.model.design_situation import DesignSituation
from projects.model.k_mod import KMod
from projects.model.redundancy import Redundancy
from projects.model.robustness import Robustness
from projects.model.sampling import BaseAnalysis, Sampled, Whole
from projects.model.settings import Beta

Method = Literal["auto", "form", "sorm", "monte_carlo", "importance", "subset"]
Mode = Literal[
    "tension", "compression", "bending", "shear", "lateral_torsional", "bearing", "tension_perpendicular", "combined"
]
MODES: tuple[Mode, ...] = get_args(Mode)[:6]
"""The modes of a frame. The other two are those of a curved glulam beam."""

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
    "tension_perpendicular": "tension across the grain",
    "combined": "shear with tension across the grain",
    "deflection": "deflection",
    "section": "loss of the whole section",
}


class Statics(BaseAnalysis):
    """Forces and displacements under the mean values times `factors`, with mean decay up to `year`.

    Without `factors` every action counts once (of those that exclude each other, the first); with them, actions left
    out do not act. The self-weight counts once unless a factor is named `self_weight`.
    """

    type: Literal["statics"] = "statics"
    factors: Mapping[Name, Number] | None = None
    year: Year = 0.0

    def references(self) -> Iterator[Reference]:
        """Yield the actions that have a factor."""
        return (Reference(("factors",), "action", name) for name in self.factors or {} if name != SELF_WEIGHT)


class CodeCheck(BaseAnalysis):
    """The EN 1990 and EN 1995-1-1 check, with mean decay up to `year`."""

    type: Literal["code_check"] = "code_check"
    year: Year = 0.0


class FailureAnalysis(Sampled):
    """An analysis of the probability of failure, which `member` and `modes` narrow."""

    member: Name | None = None
    modes: Annotated[tuple[Mode, ...], Field(min_length=1)] | None = None
    damage: Damage | None = None
    target_beta: Beta | None = None

    def references(self) -> Iterator[Reference]:
        """Yield the member, if one is named."""
        if self.member is not None:
            yield Reference(("member",), "member", self.member)


class Reliability(FailureAnalysis):
    """The probability of failure within `period` years. For a formula, its variables must describe that period."""

    type: Literal["reliability"] = "reliability"
    method: Method = "auto"
    period: Period = 1.0


class ServiceLife(FailureAnalysis):
    """The reliability index for each year up to `years`."""

    also_reads = frozenset({"target", "dates"})

    type: Literal["service_life"] = "service_life"
    years: Annotated[Whole, Field(ge=1, le=limits.YEARS)] = 50


Measured = Annotated[CodeCheck | Reliability | ServiceLife, BY_TYPE]
Path = Annotated[
    tuple[Annotated[str, Strict()] | Annotated[int, Strict()], ...], Field(min_length=1, max_length=limits.NESTING)
]


class Study(BaseAnalysis):
    """The analysis `of` at many values of one number. It stands at each of `paths`, as keys of the file.

    The outcome is the utilisation of a code check, β, or a service life's annual β in its last year. Without `target`,
    it is held against 1, or the analysis's or the project's target.
    """

    also_reads = frozenset({"target"})

    of: Measured = Reliability()
    paths: tuple[Path, ...] = Field(min_length=1, max_length=limits.MEMBERS)
    target: Number | None = None
    lower: Number | None = None
    upper: Number | None = None

    def references(self) -> Iterator[Reference]:
        """Yield those of its analysis."""
        return (own._replace(place=("of", *own.place)) for own in self.of.references())

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.of.variant is not None:
            raise InputError(("of", "variant"), "belongs to the study itself")
        if self.lower is not None and self.upper is not None and self.lower >= self.upper:
            raise InputError(("upper",), f"must be above lower ({self.lower:g})")
        return self


class Sweep(Study):
    """The outcome at so many `points` from `lower` to `upper`."""

    type: Literal["sweep"] = "sweep"
    lower: Number
    upper: Number
    points: Annotated[Whole, Field(ge=2, le=200)] = 9


class Solve(Study):
    """The value that meets the target, sought from the project's own and within `lower` and `upper`."""

    type: Literal["solve"] = "solve"


class Comparison(Sampled):
    """The project beside its `variants` (all if absent) over the next `period` years.

    The period defaults to the target's, or to 50 years if the target is annual.
    """

    also_reads = frozenset({"target", "dates", "costs", "variants"})

    type: Literal["comparison"] = "comparison"
    variant: None = None
    variants: tuple[Name, ...] | None = None
    period: Annotated[Whole, Field(ge=1, le=limits.YEARS // 2)] | None = None
    damage: Damage | None = None

    def references(self) -> Iterator[Reference]:
        """Yield the variants."""
        return (Reference(("variants",), "variant", name) for name in self.variants or ())


Analysis = Annotated[
    Statics
    | CodeCheck
    | Reliability
    | ServiceLife
    | KMod
    | DesignSituation
    | Robustness
    | Redundancy
    | Sweep
    | Solve
    | Comparison,
    BY_TYPE,
]
