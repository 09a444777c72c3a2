"""What is left of a frame's reliability without each of its members."""

from typing import Literal

from projects.model.base import Model
from projects.results.base import BaseResult


class Removal(Model):
    """The frame without one member. If it `collapses`, as a mechanism or under its permanent loads, it has no `beta`.

    `index` is β_intact / (β_intact − β_damaged): 0 for a collapse, and None if the loss does no measurable harm.
    """

    member: str
    beta: float | None = None
    cov: float | None = None
    index: float | None = None
    collapses: bool = False
    key_element: bool = False
    note: str = ""


class RedundancyResult(BaseResult):
    """The intact frame's `beta` over `period` years, and each removal, the most harmful first."""

    type: Literal["redundancy"] = "redundancy"
    beta: float | None = None
    period: float | None = None
    key_beta: float | None = None
    seed: int | None = None
    removals: tuple[Removal, ...] = ()
    steps: tuple[str, ...] = ()
    not_checked: tuple[str, ...] = ()
