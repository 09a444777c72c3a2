"""Results of the analyses that run others many times: sweeps, solving for a number, and comparing options."""

from typing import Literal

from projects.model.base import Model
from projects.results.base import BaseResult
from projects.results.service_life import Curve

Measure = Literal["beta", "utilisation"]


class Trial(Model):
    """The `outcome`, β or utilisation, at one `value` of the number, with its 95 % interval; or the `error` there."""

    value: float
    outcome: float | None = None
    interval: tuple[float | None, float | None] = (None, None)
    error: str | None = None


class StudyResult(BaseResult):
    """`trials` in rising order of the number, which is `current` in the project. `meaning` says what β this is."""

    measure: Measure = "beta"
    meaning: str = ""
    current: float | None = None
    target: float | None = None
    trials: tuple[Trial, ...] = ()
    samples: int | None = None
    seed: int | None = None


class SweepResult(StudyResult):
    """The outcome over a range of one number."""

    type: Literal["sweep"] = "sweep"


class SolveResult(StudyResult):
    """The `value` at which the outcome meets the target, with the 95 % `interval` that sampling leaves it.

    `safe_side` says on which side of it the target holds. If the number is a proof load, `proof_risk` is the
    probability of failure during that test.
    """

    type: Literal["solve"] = "solve"
    value: float | None = None
    interval: tuple[float, float] | None = None
    safe_side: Literal["above", "below"] | None = None
    proof_risk: float | None = None


class Option(Model):
    """One variant, or with no `variant` the project as it stands.

    `beta` is over the comparison's period from the year `start`, and `lowest_annual_beta` the least of `beta_annual`
    (indexed by the year from construction). `sufficient` is None where sampling cannot tell. `risk` is the cost of
    failure times its probability, discounted to the start; `total` adds the `works`.
    """

    variant: str | None
    error: str | None = None
    utilisation: float | None = None
    start: float = 0.0
    beta: float | None = None
    beta_interval: tuple[float | None, float | None] = (None, None)
    lowest_annual_beta: float | None = None
    beta_annual: Curve = ()
    year_target_reached: float | None = None
    sufficient: bool | None = None
    works: float = 0.0
    risk: float | None = None
    total: float | None = None


class ComparisonResult(BaseResult):
    """The options side by side. `criterion` says in words what is sufficient.

    `best` is the place in `options` of the sufficient one with the least total cost, or else the least cost of works.
    """

    type: Literal["comparison"] = "comparison"
    options: tuple[Option, ...] = ()
    best: int | None = None
    period: float | None = None
    criterion: str = ""
    annual_target: float | None = None
    currency: str = ""
    seed: int | None = None
