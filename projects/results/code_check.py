"""The Eurocode check."""

from collections.abc import Mapping
from typing import Literal

from projects.model.base import Model
from projects.results.base import BaseResult


class Check(Model):
    """One clause on one member, at its worst section (`position` [m] along it) and combination.

    `formula` has the symbols, `numbers` the same with the values put in, and `basis` the design forces and the section
    that they come from. All are plain text.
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
    basis: str = ""


class CombinationUsed(Model):
    """An ultimate combination: its factors on the characteristic values, and the largest utilisation under it."""

    name: str
    factors: Mapping[str, float]
    k_mod: float
    utilisation: float


class SectionUsed(Model):
    """The section [mm] that decay and the survey leave to the check, from `start` to `end` [m] along a member."""

    member: str
    start: float
    end: float
    b: float
    h: float


class CodeCheckResult(BaseResult):
    """The largest `utilisation` at the ultimate limit state, that of deflection, and each member's checks.

    `characteristic` holds the values used: {material: {key: value}} and, in `actions`, {action: value}.
    `uplift` has the design force [kN] with which each support must hold the structure down, where it must.
    """

    type: Literal["code_check"] = "code_check"
    utilisation: float | None = None
    serviceability: float | None = None
    checks: tuple[Check, ...] = ()
    combinations: tuple[CombinationUsed, ...] = ()
    characteristic: Mapping[str, Mapping[str, float]] = {}
    actions: Mapping[str, float] = {}
    sections: tuple[SectionUsed, ...] = ()
    uplift: Mapping[str, float] = {}
    not_checked: tuple[str, ...] = ()
