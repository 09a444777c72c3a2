"""The reliability index over the years."""

from typing import Literal

from projects.results.base import BaseResult


class ServiceLifeResult(BaseResult):
    """The reliability index for each year, in lists indexed by the year from 0."""

    type: Literal["service_life"] = "service_life"
    beta_annual: tuple[float | None, ...] = ()
    beta_cumulative: tuple[float | None, ...] = ()
    beta_given_survival: tuple[float | None, ...] = ()
    year_target_reached: float | None = None
