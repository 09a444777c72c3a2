"""Forces and displacements."""

from collections.abc import Mapping
from typing import Literal

from projects.model.base import Model
from projects.results.base import BaseResult, Range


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
