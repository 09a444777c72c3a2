"""The result of a `robustness` analysis."""

from collections.abc import Mapping
from typing import Literal

from projects.model.base import Model
from projects.model.robustness import RobustnessMethod
from projects.model.roof import Layout
from projects.results.base import BaseResult, Estimate, Range, Update, Variable


class CollapseStep(Model):
    """Members that `split`, `collapse` (beams) or `break` (purlin spans) together.

    `year` counts from construction, `load` is that year's variable load on the roof [kN/m²], `bays` are those that
    fall with the beams, numbered from 1, and `area` [m²] is all that is lost up to and including this step.
    """

    year: float
    load: float
    event: Literal["split", "collapse", "break"]
    members: tuple[str, ...]
    bays: tuple[int, ...] = ()
    area: float


class Collapse(Model):
    """One sampled failure. About the share `fractile` of all failures take no more than its `area` [m²]."""

    fractile: float
    area: float
    weakened: bool = False
    steps: tuple[CollapseStep, ...]


class FailureMap(Model):
    """The probability within the period that each member is lost: `beams[beam]` and `purlins[line][bay]`.

    A purlin span is lost if it breaks or falls with a beam. The errors are standard errors.
    """

    beams: tuple[float, ...]
    purlins: tuple[tuple[float, ...], ...]
    beam_errors: tuple[float, ...]
    purlin_errors: tuple[tuple[float, ...], ...]


class AreaDistribution(Model):
    """The failed area, given failure. Class k holds areas above `edges[k]` and up to `edges[k + 1]` [m²].

    `histogram[k]` is its probability, with the standard error `errors[k]`, and `cdf[k]` that of at most `edges[k + 1]`.
    """

    edges: tuple[float, ...]
    histogram: tuple[float, ...]
    errors: tuple[float, ...]
    cdf: tuple[float, ...]


class RoofRisk(Model):
    """What one roof stands to lose. Failure is the loss of any area; `errors` has the standard error of each figure.

    The standing of `pf` reads as in ReliabilityResult. `mean_failed_area` [m²] and `robustness` are given failure.
    `risk` is the expected loss [m²] and `risk_cost` the same in money. `indirect_share` is the part of the risk that
    follows from the failure of other members. `pf_collapse` is the probability of a failure in which a beam collapses,
    and `p_split` that a beam splits before any has collapsed. The last three figures need a systematic weakness.
    """

    layout: Layout | None = None
    spacing: float | None = None
    pf: float | None = None
    beta: float | None = None
    cov: float | None = None
    samples: int | None = None
    converged: bool = False
    beta_interval: tuple[float | None, float | None] | None = None
    pf_interval: Range | None = None
    pf_upper: float | None = None
    beta_lower: float | None = None
    mean_failed_area: float | None = None
    robustness: float | None = None
    risk: float | None = None
    risk_cost: float | None = None
    indirect_share: float | None = None
    pf_collapse: float | None = None
    p_split: float | None = None
    pf_with_weakness: float | None = None
    pf_without_weakness: float | None = None
    weakness_given_failure: float | None = None
    errors: Mapping[str, float] = {}
    failed_area: AreaDistribution | None = None


class RobustnessResult(RoofRisk, BaseResult):
    """The roof as entered, and under `layouts` all three purlin layouts if they were compared.

    `area_limit` is a share of `roof_area` [m²]. `area_gone` [m²] was marked as failed, and counts in no figure.
    """

    type: Literal["robustness"] = "robustness"
    period: float | None = None
    method: RobustnessMethod | None = None
    seed: int | None = None
    roof_area: float | None = None
    area_limit: float | None = None
    area_gone: float = 0.0
    currency: str | None = None
    failure_map: FailureMap | None = None
    collapses: tuple[Collapse, ...] = ()
    layouts: tuple[RoofRisk, ...] = ()
    history: tuple[Estimate, ...] = ()
    steps: tuple[str, ...] = ()
    updates: tuple[Update, ...] = ()
    variables: tuple[Variable, ...] = ()
    not_checked: tuple[str, ...] = ()
