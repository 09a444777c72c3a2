"""A plane frame: beams and trusses."""

import math
from collections.abc import Collection, Iterator, Mapping
from itertools import accumulate, pairwise
from typing import Annotated, Literal, Self

from pydantic import Field, Strict, model_validator

from projects import limits
from projects.errors import InputError, Place, quoted
from projects.model.base import (
    Flag,
    Model,
    Name,
    NonNegative,
    Number,
    Positive,
    Reference,
    branch,
    chosen_by,
    is_object,
    require_known,
)
from projects.model.quantity import PositiveQuantity

Coordinate = Annotated[float, Strict(), Field(ge=-limits.COORDINATE, le=limits.COORDINATE)]
Restraint = Annotated[
    Annotated[Literal["fixed", "free"], branch("name")] | Annotated[Positive, branch("spring")],
    chosen_by(lambda value: "name" if isinstance(value, str) else "spring"),
]
"""Fixed, free, or a spring in kN/m or kNm/rad."""

POSITION_TOLERANCE = 1e-3
"""How far [m] a typed position may pass the end of its member, whose length is seldom a round number."""


class Bearing(Model):
    """The contact `length` [mm] on which a member rests; the flattest member at the node if none is named."""

    length: Positive
    member: Name | None = None
    k_c90: Annotated[float, Strict(), Field(ge=1, le=4)] = 1.0


class Support(Model):
    """A support in full. Its x and y axes are turned anticlockwise by `angle` [degrees]."""

    x: Restraint = "fixed"
    y: Restraint = "fixed"
    rotation: Restraint = "free"
    angle: Annotated[float, Strict(), Field(ge=-360, le=360)] = 0.0
    bearing: Bearing | None = None


SupportName = Literal["pin", "roller", "fixed"]
_NAMED_SUPPORTS: dict[SupportName, dict[str, str]] = {
    "pin": {},
    "roller": {"x": "free"},
    "fixed": {"rotation": "fixed"},
}


class Member(Model):
    """One piece of timber through two or more nodes: `b` × `h` with h in the plane, or round with diameter `d` [mm].

    A node under `hinges` passes no moment to or along the member; one under `springs` passes it through a rotational
    spring [kNm/rad]. Lengths for buckling in the plane (y), out of it (z) and for lateral torsional buckling [m]
    default to the distance between nodes; 0 means restrained.
    """

    nodes: tuple[Name, ...] = Field(min_length=2, max_length=limits.NODES)
    material: Name
    b: PositiveQuantity | None = None
    h: PositiveQuantity | None = None
    d: PositiveQuantity | None = None
    hinges: tuple[Name, ...] = ()
    springs: Mapping[Name, Positive] = {}
    buckling_length_y: NonNegative | None = None
    buckling_length_z: NonNegative | None = None
    ltb_length: NonNegative | None = None

    @model_validator(mode="after")
    def _check(self) -> Self:
        if [size is not None for size in (self.b, self.h, self.d)] not in ([True, True, False], [False, False, True]):
            raise ValueError("needs b and h for a rectangle, or d alone for a round section")
        if len(set(self.nodes)) < len(self.nodes):
            raise InputError(("nodes",), "lists a node twice")
        for key in ("hinges", "springs"):
            for node in getattr(self, key):
                require_known(node, self.nodes, "node of this member", (key,))
        if both := set(self.hinges) & set(self.springs):
            raise InputError(("springs",), f"{quoted(min(both))} is a hinge already")
        return self


class Load(Model):
    """Where an action acts; the load is the action's value times these numbers.

    On a `node`: `fx`, `fy` and the moment `mz`. On a `member`: a point load `fx`, `fy` at the distance `at` [m] from
    its first node, or a line load `qx`, `qy` from `start` to `end` [m] (the whole member by default) that changes
    linearly to `qx_end`, `qy_end`. A `projected` qy is per metre of plan, a projected qx per metre of height. With
    `local`, x runs along the member and y towards its top face.
    """

    action: Name
    node: Name | None = None
    member: Name | None = None
    fx: Number | None = None
    fy: Number | None = None
    mz: Number | None = None
    at: NonNegative | None = None
    qx: Number | None = None
    qy: Number | None = None
    qx_end: Number | None = None
    qy_end: Number | None = None
    start: NonNegative | None = None
    end: Positive | None = None
    projected: Flag = False
    local: Flag = False

    @model_validator(mode="after")
    def _check(self) -> Self:
        if (self.node is None) == (self.member is None):
            raise ValueError("needs a node or a member, not both")
        if self.node is not None:
            what, allowed = "a node load", {"node", "fx", "fy", "mz"}
        elif self.at is not None:
            what, allowed = "a point load", {"member", "at", "fx", "fy", "local"}
        elif self.fx is not None or self.fy is not None:
            raise InputError(("at",), "is missing: a point load on a member needs its distance from the first node")
        else:
            what, allowed = "a line load", {"member", "qx", "qy", "qx_end", "qy_end", "start", "end"}
            allowed.add("local" if self.local else "projected")
        for key, value in self.__dict__.items():
            if key != "action" and key not in allowed and value is not None and value is not False:
                raise InputError((key,), f"does not go with {what}" + (" in local axes" if self.local else ""))
        return self


class Frame(Model):
    """Nodes [m], supports, members and loads."""

    type: Literal["frame"] = "frame"
    nodes: Mapping[Name, tuple[Coordinate, Coordinate]] = Field({}, max_length=limits.NODES)
    supports: Mapping[
        Name,
        Annotated[
            Annotated[SupportName, branch("name")] | Annotated[Support, branch("object")],
            chosen_by(lambda value: "object" if is_object(value) else "name"),
        ],
    ] = Field({}, max_length=limits.NODES)
    members: Mapping[Name, Member] = Field({}, max_length=limits.MEMBERS)
    self_weight: Flag = True
    loads: tuple[Load, ...] = Field((), max_length=limits.LOADS)

    @property
    def member_names(self) -> Collection[str]:
        """The names by which other parts of the project may refer to members."""
        return self.members.keys()

    def references(self) -> Iterator[Reference]:
        """Yield the materials and actions in use."""
        for name, member in self.members.items():
            yield Reference(("members", name, "material"), "material", member.material)
        for index, load in enumerate(self.loads):
            yield Reference(("loads", index, "action"), "action", load.action)

    def support(self, node: str) -> Support:
        """Return the node's support in full, also where it is given by name."""
        support = self.supports[node]
        return support if isinstance(support, Support) else Support.model_validate(_NAMED_SUPPORTS[support])

    def positions(self, member: str) -> tuple[float, ...]:
        """Return the distance [m] of each of the member's nodes from its first, along the member."""
        points = (self.nodes[node] for node in self.members[member].nodes)
        return tuple(accumulate((math.dist(a, b) for a, b in pairwise(points)), initial=0.0))

    def check_stretch(self, member: str, place: Place, **positions: float | None) -> None:
        """Refuse positions (`at`, or `start` and `end`) that do not lie on the member."""
        length = self.positions(member)[-1]
        for key, position in positions.items():
            if position is not None and position > length + POSITION_TOLERANCE:
                raise InputError((*place, key), f"{position:g} m lies beyond the member's length of {length:.3f} m")
        if (positions.get("start") or 0.0) >= min(positions.get("end") or length, length):
            raise InputError((*place, "start"), "must lie before the end")

    @model_validator(mode="after")
    def _check(self) -> Self:
        for name, member in self.members.items():
            place = ("members", name, "nodes")
            for node in member.nodes:
                require_known(node, self.nodes, "node", place)
            for a, b in pairwise(member.nodes):
                if math.dist(self.nodes[a], self.nodes[b]) < limits.SHORTEST_ELEMENT:
                    raise InputError(place, f"has zero length between {quoted(a)} and {quoted(b)} (under 1 mm)")
        for node in self.supports:
            require_known(node, self.nodes, "node", ("supports", node))
            bearing = self.support(node).bearing
            if bearing is not None and bearing.member is not None:
                here = tuple(name for name, member in self.members.items() if node in member.nodes)
                require_known(bearing.member, here, "member at this node", ("supports", node, "bearing", "member"))
        for index, load in enumerate(self.loads):
            if load.node is not None:
                require_known(load.node, self.nodes, "node", ("loads", index, "node"))
            elif load.member is not None:
                require_known(load.member, self.members, "member", ("loads", index, "member"))
                self.check_stretch(load.member, ("loads", index), at=load.at, start=load.start, end=load.end)
        return self
