"""A roof of purlins on glulam beams, and its geometry.

The beams are numbered from 1 along the building, and bay j lies between beams j and j + 1. The purlin lines are
numbered from 1 across the span. Methods take indices that count from 0.
"""

import math
from collections.abc import Collection, Iterator, Mapping
from typing import Annotated, Literal, Self, get_args

from pydantic import Field, Strict, model_validator

from projects.errors import InputError, quoted
from projects.model.base import Flag, Model, Name, Number, Reference, Share
from projects.model.beam_profile import Profile, Shape
from projects.model.sampling import Whole

MOST_BAYS = 100
MOST_SPANS = 5_000
PURLINS, BEAMS = "purlins", "beams"
"""The names that stand for all members of a kind."""

Layout = Literal["simple", "continuous", "lap"]
LAYOUTS: tuple[Layout, ...] = get_args(Layout)
LAYOUT_LABELS: dict[Layout, str] = {"simple": "Simply supported", "continuous": "Continuous", "lap": "Lap-jointed"}
Side = Literal["both", "left", "right"]
SIDE_LABELS: dict[Side, str] = {"both": "Both", "left": "Left", "right": "Right"}
Direction = Literal["vertical", "normal"]
DIRECTION_LABELS: dict[Direction, str] = {"vertical": "Vertical", "normal": "Normal"}
State = Literal["sound", "split", "failed"]

Length = Annotated[float, Strict(), Field(ge=0.1, le=200)]
Size = Annotated[float, Strict(), Field(ge=10, le=10_000)]
Slope = Annotated[float, Strict(), Field(ge=0, le=60)]


def beam_name(beam: int) -> str:
    """Return "beam 1" for index 0."""
    return f"beam {beam + 1}"


def span_name(line: int, bay: int) -> str:
    """Return "purlin 1, bay 1" for indices 0 and 0."""
    return f"purlin {line + 1}, bay {bay + 1}"


class Purlins(Model):
    """Purlins `b` × `h` [mm], square to the roof's slope, every `spacing` [m] of the plan.

    Lap-jointed purlins are doubled for `lap` [m] on each side of an inner beam.
    """

    layout: Layout = "simple"
    spacing: Length
    b: Size
    h: Size
    lap: Annotated[float, Strict(), Field(ge=0, le=100)] = 0.6
    material: Name


class Beams(Model):
    """Simply supported beams. Sizes in mm; `curved_length` (in plan) and `inner_radius` in m; the slope in degrees.

    Each shape reads the keys that `SHAPE_KEYS` lists for it, and no others. Without `curved_length`, the arc of the
    lower edge is tangent to its straight parts. A `loose` apex is a wedge laid on the beam, which bears nothing, and
    `h_apex` is the depth beneath it; a `glued` apex is part of the beam.
    """

    shape: Shape = "straight"
    b: Size
    h_support: Size
    h_apex: Size | None = None
    lower_slope: Slope | None = None
    curved_length: Length | None = None
    inner_radius: Annotated[float, Strict(), Field(ge=0.5, le=10_000)] | None = None
    lamella: Annotated[float, Strict(), Field(ge=1, le=100)] = 40.0
    apex: Literal["loose", "glued"] = "loose"
    material: Name

    @model_validator(mode="after")
    def _check(self) -> Self:
        for key in SHAPE_KEYS[self.shape]:
            if key != "curved_length" and getattr(self, key) is None:
                raise InputError((key,), f"is missing: a {self.shape.replace('_', ' ')} beam needs it")
        return self


SHAPE_KEYS: dict[Shape, tuple[str, ...]] = {
    "straight": (),
    "double_tapered": ("h_apex",),
    "curved": ("inner_radius", "curved_length", "lamella"),
    "pitched_cambered": ("h_apex", "lower_slope", "inner_radius", "curved_length", "lamella", "apex"),
}
"""What each shape reads besides `b`, `h_support` and `material`."""


class RoofMember(Model):
    """How one beam or purlin span differs from the rest. `h` is for a purlin, `h_support` and `h_apex` for a beam.

    A `split` beam has settled, and keeps `split_strength` of its bending strength. A `failed` purlin span is gone. A
    `failed` beam has taken the bays beside it down, and hangs on its neighbours with the share `redistribution`.
    """

    b: Size | None = None
    h: Size | None = None
    h_support: Size | None = None
    h_apex: Size | None = None
    material: Name | None = None
    state: State = "sound"


class AreaLoad(Model):
    """The action's value times `p` presses on the roof [kN/m²]; below 0, it lifts.

    A `vertical` load is per m² of plan, and one `normal` to the roof per m² of its slope. The `left` slope is the half
    of the span on which purlin 1 lies.
    """

    action: Name
    p: Number = 1.0
    side: Side = "both"
    direction: Direction = "vertical"


class Weakness(Model):
    """A fault of the whole delivery of purlins, present with `probability`.

    If it is present, each section independently, with the probability `rate`, keeps `strength_factor` of its strength.
    """

    probability: Share = 1.0
    rate: Share
    strength_factor: Annotated[float, Strict(), Field(gt=0, le=1)] = 0.8


class Roof(Model):
    """`bays` of `bay_length` [m] between beams of `span` [m], under a roof of `pitch` [degrees].

    A beam that splits settles by `settlement` [mm] and keeps `split_strength` of its bending strength. One that
    collapses passes the share `redistribution` of its load to each neighbour. `members` holds, by name, the beams and
    purlin spans that differ from the rest.
    """

    type: Literal["roof"] = "roof"
    bays: Annotated[Whole, Field(ge=1, le=MOST_BAYS)]
    bay_length: Length
    span: Length
    pitch: Slope = 0.0
    purlins: Purlins
    beams: Beams
    members: Mapping[Name, RoofMember] = Field({}, max_length=MOST_SPANS)
    loads: tuple[AreaLoad, ...] = Field((), max_length=100)
    self_weight: Flag = True
    redistribution: Annotated[float, Strict(), Field(ge=0, le=0.5)] = 0.4
    settlement: Annotated[float, Strict(), Field(ge=0, le=2_000)] = 100.0
    split_strength: Annotated[float, Strict(), Field(gt=0, le=1)] = 0.5
    weakness: Weakness | None = None

    @property
    def lines(self) -> int:
        """The number of purlin lines."""
        return math.floor(self.span / self.purlins.spacing + 1e-9)

    @property
    def area(self) -> float:
        """The area of the plan [m²]."""
        return self.bays * self.bay_length * self.span

    @property
    def beam_names(self) -> list[str]:
        """The beams, in order."""
        return [beam_name(beam) for beam in range(self.bays + 1)]

    @property
    def span_names(self) -> list[str]:
        """The purlin spans, line after line."""
        return [span_name(line, bay) for line in range(self.lines) for bay in range(self.bays)]

    @property
    def member_names(self) -> Collection[str]:
        """The names by which other parts of the project may refer to members."""
        return (PURLINS, BEAMS, *self.beam_names, *self.span_names)

    def references(self) -> Iterator[Reference]:
        """Yield the materials and actions in use."""
        yield Reference(("purlins", "material"), "material", self.purlins.material)
        yield Reference(("beams", "material"), "material", self.beams.material)
        for name, member in self.members.items():
            if member.material is not None:
                yield Reference(("members", name, "material"), "material", member.material)
        for index, load in enumerate(self.loads):
            yield Reference(("loads", index, "action"), "action", load.action)

    def line_position(self, line: int) -> float:
        """Return the distance [m] in plan of a purlin line from the beams' first support. The lines are centred."""
        return self.span / 2 + (line - (self.lines - 1) / 2) * self.purlins.spacing

    def left_share(self, line: int) -> float:
        """Return how much of a purlin line's strip lies on the left slope: 1, 0, or half for one on the ridge."""
        return min(1.0, max(0.0, self.lines / 2 - line))

    def state(self, name: str) -> State:
        """Return the state that a beam or purlin span is marked with."""
        return self.members[name].state if name in self.members else "sound"

    def stands(self, line: int, bay: int) -> bool:
        """Tell whether a purlin span is still there: neither it nor a beam under it has failed."""
        return all(self.state(name) != "failed" for name in (span_name(line, bay), beam_name(bay), beam_name(bay + 1)))

    def beam(self, beam: int) -> Beams:
        """Return one beam with its own section and material."""
        return self.beams.model_copy(update=self._own(beam_name(beam)))

    def purlin(self, line: int, bay: int) -> Purlins:
        """Return one purlin span with its own section and material."""
        own = self._own(span_name(line, bay))
        return self.purlins.model_copy(update=own) if own else self.purlins

    def first_alike(self) -> list[int]:
        """Return for each purlin line the first with the same spans and loads. Results name that one alone."""
        first: dict[tuple[object, ...], int] = {}
        sided = any(load.side != "both" for load in self.loads)
        return [
            first.setdefault(
                (
                    sided and self.left_share(line),
                    *(self.members.get(span_name(line, bay)) for bay in range(self.bays)),
                ),
                line,
            )
            for line in range(self.lines)
        ]

    def profile(self, beam: int) -> Profile:
        """Return a beam's shape in elevation."""
        own = self.beam(beam)
        ends, apex = own.h_support / 1e3, (own.h_apex or own.h_support) / 1e3
        if own.shape == "straight":
            return Profile(own.shape, self.span, ends, ends)
        if own.shape == "double_tapered":
            taper = (apex - ends) / (self.span / 2)
            return Profile(own.shape, self.span, ends, apex, taper, apex_slope=taper, zone=min(apex, self.span))
        assert own.inner_radius is not None
        curved = own.shape == "curved"
        lower, upper = math.radians(self.pitch if curved else own.lower_slope or 0.0), math.radians(self.pitch)
        return Profile(
            own.shape,
            self.span,
            ends,
            ends if curved else apex,
            taper=math.tan(upper) - math.tan(lower),
            lower_slope=math.tan(lower),
            apex_slope=math.tan(upper) if not curved and own.apex == "glued" else 0.0,
            zone=own.curved_length or min(self.span, 2 * own.inner_radius * math.sin(lower)),
            inner_radius=own.inner_radius,
        )

    def _own(self, name: str) -> dict[str, float | str]:
        return self.members[name].model_dump(exclude={"state"}, exclude_none=True) if name in self.members else {}

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.lines < 1:
            raise InputError(("purlins", "spacing"), f"must be at most the span of {self.span:g} m")
        if (count := self.lines * self.bays) > MOST_SPANS:
            raise InputError(("purlins", "spacing"), f"gives {count:,} purlin spans; the limit is {MOST_SPANS:,}")
        if self.purlins.layout == "lap" and self.purlins.lap >= self.bay_length / 2:
            raise InputError(("purlins", "lap"), f"must be less than half the bay length of {self.bay_length:g} m")
        self._check_shape()
        self._check_depths(self.beams, "beams")
        beams, spans = self.beam_names, set(self.span_names) if self.members else set()
        for name, member in self.members.items():
            if name not in beams and name not in spans:
                known = f"{quoted(beams[-1])} and {quoted(span_name(self.lines - 1, self.bays - 1))}"
                raise InputError(("members", name), f"there is no such member: the last ones are {known}")
            for key in ("h",) if name in beams else ("h_support", "h_apex"):
                if getattr(member, key) is not None:
                    raise InputError(("members", name, key), f"is not for a {name.split()[0]}")
            if name in beams:
                self._check_depths(self.beam(beams.index(name)), "members", name)
            elif member.state == "split":
                raise InputError(("members", name, "state"), "only a beam can be split")
        return self

    def _check_shape(self) -> None:
        beams = self.beams
        if "curved_length" not in SHAPE_KEYS[beams.shape]:
            return
        if beams.shape == "curved" and self.pitch == 0:
            raise InputError(("pitch",), "must be above 0 for a curved beam")
        if beams.shape == "pitched_cambered" and not 0 < (beams.lower_slope or 0.0) <= self.pitch:
            raise InputError(("beams", "lower_slope"), f"must be above 0 and at most the pitch of {self.pitch:g}°")
        if (beams.curved_length or 0.0) > min(self.span, 2 * (beams.inner_radius or 0.0)):
            raise InputError(("beams", "curved_length"), "must be at most the span, and twice the inner radius")

    @staticmethod
    def _check_depths(beam: Beams, *place: str) -> None:
        if "h_apex" in SHAPE_KEYS[beam.shape] and (beam.h_apex or 0.0) < beam.h_support:
            raise InputError((*place, "h_apex"), f"must be at least the depth at the support, {beam.h_support:g} mm")
