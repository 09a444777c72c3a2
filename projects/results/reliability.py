"""The probability of failure within a period."""

from collections.abc import Mapping
from typing import Literal

from projects.model.analysis import Method
from projects.model.base import Model
from projects.results.base import BaseResult, Estimate, Range, Update, Variable
from projects.results.duration import DurationOfLoad


class Component(Model):
    """FORM for one section (`position` [m] along the member) and mode, under the load `case`."""

    member: str
    mode: str
    beta: float
    position: float = 0.0
    case: str = ""


class Worth(Model):
    """A measurement that could be made: in words, as a type of `evidence`, and the name of what it is made on.

    It bears on this `share` of the uncertainty. If it were exact and found the median value, β would rise by `gain`.
    """

    what: str
    evidence: str
    subject: str
    share: float
    gain: float


class ReliabilityResult(BaseResult):
    """The probability of failure within `period`, with its standing.

    `method` is the one that gave the number, and `steps` say in plain words what was done. `converged` is false
    where sampling stopped short of its `cov`. `beta_interval` and `pf_interval` hold 95 %. With no failure seen, `pf`
    and `beta` are None, and `pf_upper` and `beta_lower` bound them at 95 %. With every sample failed, `pf` is 1 and
    `beta` None.

    FORM gives `alpha` (resistances positive), `design_point` and `partial_factors` (design value over mean for a
    load, mean over design value for a resistance) of the most likely failure, `beta_form` of the whole system with
    its Ditlevsen `pf_bounds`, and for a structure `components`: each member's weakest section in each mode, weakest
    first, of which `governing` is the first. `shares` has the part of pf in which each member fails first.

    With evidence, `beta_before` is the index over the same period without any.
    `proof_risk` is the probability that the structure had of failing under its proof loads.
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
    shares: Mapping[str, float] = {}
    duration: DurationOfLoad | None = None
    beta_before: float | None = None
    updates: tuple[Update, ...] = ()
    proof_risk: float | None = None
    worth_measuring: tuple[Worth, ...] = ()
    history: tuple[Estimate, ...] = ()
    steps: tuple[str, ...] = ()
    variables: tuple[Variable, ...] = ()
    not_checked: tuple[str, ...] = ()
