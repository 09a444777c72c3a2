"""The reliability index over the years."""

from collections.abc import Mapping
from typing import Literal

from projects.model.base import Model
from projects.results.base import BaseResult, Update, Variable

Curve = tuple[float | None, ...]
"""A value for each year from 0; None where there is none, as in years already survived."""


class Band(Model):
    """The 95 % interval of a curve."""

    lower: Curve
    upper: Curve


class ServiceLifeResult(BaseResult):
    """The reliability index for each year from construction, given the evidence. Failure counts from `start`.

    `beta_annual` is for the sections of that year under one year's loads, whatever happened before; `beta_cumulative`
    for failure in any year up to it; `beta_given_survival` for failure in that year of a structure that has stood
    until then. `bands` has their intervals under the same names, and `beta_before` is the annual index without the
    evidence.

    `year_target_reached` is where the annual index first falls below `target_beta`, interpolated, and
    `year_target_interval` the same for the band's two edges; None means not within the years computed.
    `next_inspection` is the last whole year before the lower edge does so. `shares` has, for each member that matters,
    the part of each year's probability of failure in which it fails first. `cov` is the largest among the annual and
    cumulative probabilities.
    """

    type: Literal["service_life"] = "service_life"
    beta_annual: Curve = ()
    beta_cumulative: Curve = ()
    beta_given_survival: Curve = ()
    year_target_reached: float | None = None
    year_target_interval: tuple[float | None, float | None] = (None, None)
    next_inspection: int | None = None
    target_beta: float | None = None
    start: float = 0.0
    bands: Mapping[str, Band] = {}
    beta_before: Curve = ()
    shares: Mapping[str, tuple[float, ...]] = {}
    governing: tuple[str | None, ...] = ()
    cov: float | None = None
    samples: int | None = None
    seed: int | None = None
    converged: bool = False
    steps: tuple[str, ...] = ()
    updates: tuple[Update, ...] = ()
    variables: tuple[Variable, ...] = ()
    not_checked: tuple[str, ...] = ()
