"""Results, as frozen models. Units are those of the project file; None means that there is no value."""

from collections.abc import Mapping
from typing import Annotated, Literal

from projects.model.analysis import Method
from projects.model.base import Model, branch, by_type
from projects.model.project import Project

Range = tuple[float, float]


class BaseResult(Model):
    """What every analysis returns. With an `error` there is no result; `bad_input` says that the input is why."""

    type: str
    seconds: float = 0.0
    warnings: tuple[str, ...] = ()
    error: str | None = None
    bad_input: bool = False
    inputs: str = ""
    version: str = ""

    def is_current(self, project: Project, name: str) -> bool:
        """Tell whether this is the result of the project's analysis `name` as it now stands."""
        return name in project.analyses and self.inputs == project.fingerprint(name)


class Diagram(Model):
    """Values at distances `s` [m] along a member, extremes included. A distance stands twice where a force jumps.

    `x`, `y` [m] are the points' coordinates and `ux`, `uy` [mm] their displacements. V is dM/ds.
    """

    s: tuple[float, ...]
    x: tuple[float, ...]
    y: tuple[float, ...]
    N: tuple[float, ...]
    V: tuple[float, ...]
    M: tuple[float, ...]
    ux: tuple[float, ...]
    uy: tuple[float, ...]


class MemberForces(Model):
    """Smallest and largest forces [kN, kNm] and the largest total displacement [mm]."""

    N: Range
    V: Range
    M: Range
    deflection: float


class StaticsResult(BaseResult):
    """Reactions (Rx, Ry, Mz), displacements (ux, uy) [mm] and member forces."""

    type: Literal["statics"] = "statics"
    reactions: Mapping[str, tuple[float, float, float]] = {}
    displacements: Mapping[str, Range] = {}
    members: Mapping[str, MemberForces] = {}
    diagrams: Mapping[str, Diagram] = {}


class Check(Model):
    """One clause on one member, at its worst section (`position` [m] along it) and combination.

    `formula` has the symbols and `numbers` the same with the values put in; both are plain text.
    """

    member: str
    mode: str
    title: str
    clause: str
    limit_state: Literal["ultimate", "serviceability"]
    combination: str
    k_mod: float | None
    position: float
    utilisation: float
    formula: str
    numbers: str


class CombinationUsed(Model):
    """An ultimate combination: its factors on the characteristic values, and the largest utilisation under it."""

    name: str
    factors: Mapping[str, float]
    k_mod: float
    utilisation: float


class CodeCheckResult(BaseResult):
    """The largest `utilisation` at the ultimate limit state, that of deflection, and each member's checks.

    `characteristic` holds the values used: {material: {key: value}} and, in `actions`, {action: value}.
    """

    type: Literal["code_check"] = "code_check"
    utilisation: float | None = None
    serviceability: float | None = None
    checks: tuple[Check, ...] = ()
    combinations: tuple[CombinationUsed, ...] = ()
    characteristic: Mapping[str, Mapping[str, float]] = {}
    actions: Mapping[str, float] = {}
    not_checked: tuple[str, ...] = ()


class Variable(Model):
    """One quantity of the probabilistic model; `distribution` is in words, and "fixed" for a number."""

    name: str
    unit: str = ""
    distribution: str
    mean: float | None
    std: float | None
    source: str = ""


class Component(Model):
    """FORM for one section (`position` [m] along the member) and mode, under the load `case`."""

    member: str
    mode: str
    beta: float
    position: float = 0.0
    case: str = ""


class Estimate(Model):
    """The running estimate after so many samples."""

    samples: int
    pf: float
    cov: float | None


class ReliabilityResult(BaseResult):
    """The probability of failure within `period`, with its standing.

    `method` is the one that gave the number, and `steps` say in plain words what was done. `converged` is false
    where sampling stopped short of its `cov`. `beta_interval` and `pf_interval` hold 95 %. With no failure seen, `pf`
    and `beta` are None, and `pf_upper` and `beta_lower` bound them at 95 %. With every sample failed, `pf` is 1 and
    `beta` None.

    FORM gives `alpha` (resistances positive), `design_point` and `partial_factors` (design value over mean for a
    load, mean over design value for a resistance) of the most likely failure, `beta_form` of the whole system with
    its Ditlevsen `pf_bounds`, and for a structure `components`: each member's weakest section in each mode, weakest
    first, of which `governing` is the first.
    """

    type: Literal["reliability"] = "reliability"
    beta: float | None = None
    pf: float | None = None
    cov: float | None = None
    period: float | None = None
    method: Method | None = None
    samples: int | None = None
    converged: bool = False
    seed: int | None = None
    beta_interval: tuple[float | None, float | None] | None = None
    pf_interval: Range | None = None
    pf_upper: float | None = None
    beta_lower: float | None = None
    beta_form: float | None = None
    beta_sorm: float | None = None
    pf_bounds: Range | None = None
    alpha: Mapping[str, float] | None = None
    design_point: Mapping[str, float] | None = None
    partial_factors: Mapping[str, float] | None = None
    governing: Component | None = None
    components: tuple[Component, ...] = ()
    history: tuple[Estimate, ...] = ()
    steps: tuple[str, ...] = ()
    variables: tuple[Variable, ...] = ()
    not_checked: tuple[str, ...] = ()


class ServiceLifeResult(BaseResult):
    """The reliability index for each year, in lists indexed by the year from 0."""

    type: Literal["service_life"] = "service_life"
    beta_annual: tuple[float | None, ...] = ()
    beta_cumulative: tuple[float | None, ...] = ()
    beta_given_survival: tuple[float | None, ...] = ()
    year_target_reached: float | None = None


Result = Annotated[
    Annotated[StaticsResult, branch("statics")]
    | Annotated[CodeCheckResult, branch("code_check")]
    | Annotated[ReliabilityResult, branch("reliability")]
    | Annotated[ServiceLifeResult, branch("service_life")],
    by_type("statics", "code_check", "reliability", "service_life"),
]
