"""The shape of a roof beam in elevation. Lengths in m; x runs in plan from the first support."""

import math
from typing import Literal, NamedTuple, get_args

Shape = Literal["straight", "double_tapered", "curved", "pitched_cambered"]
SHAPES: tuple[Shape, ...] = get_args(Shape)
SHAPE_LABELS: dict[Shape, str] = {
    "straight": "Straight",
    "double_tapered": "Double-tapered",
    "curved": "Curved",
    "pitched_cambered": "Pitched cambered",
}


class Profile(NamedTuple):
    """A symmetric beam. Slopes are tangents, and the depth grows by `taper` per metre from each support.

    `zone` is the length of the apex zone, in which tension across the grain arises, and `apex_slope` the slope of the
    upper edge at the apex: 0 where that edge is rounded.
    """

    shape: Shape
    span: float
    h_support: float
    h_apex: float
    taper: float = 0.0
    lower_slope: float = 0.0
    apex_slope: float = 0.0
    zone: float = 0.0
    inner_radius: float = math.inf

    @property
    def curved(self) -> bool:
        """Whether the lamellas are bent in the apex zone."""
        return math.isfinite(self.inner_radius)

    @property
    def mean_depth(self) -> float:
        """The depth that gives the beam's weight and volume."""
        return (self.h_support + self.h_apex) / 2

    @property
    def cut_slope(self) -> float:
        """The tangent of the angle between the sawn upper edge and the grain, which follows the lower edge."""
        return math.tan(math.atan(self.lower_slope + self.taper) - math.atan(self.lower_slope))

    @property
    def curvature(self) -> float:
        """The depth at the apex over the radius of the beam's axis."""
        return self.h_apex / (self.inner_radius + self.h_apex / 2)

    def in_zone(self, x: float) -> bool:
        """Tell whether x lies in the apex zone."""
        return self.zone > 0 and abs(x - self.span / 2) <= self.zone / 2 + 1e-9

    def depth(self, x: float) -> float:
        """Return the depth that bears at x. A curved zone has that of the apex throughout."""
        return self.h_apex if self.curved and self.in_zone(x) else self.h_support + min(x, self.span - x) * self.taper

    def lower_edge(self, x: float) -> float:
        """Return the height of the lower edge above the supports, rounded off along the curved zone."""
        inside = max(0.0, self.zone / 2 - abs(x - self.span / 2))
        return self.lower_slope * (min(x, self.span - x) - (inside * inside / self.zone if inside else 0.0))

    def upper_edge(self, x: float) -> float:
        """Return the height above the supports of the upper edge of the timber that bears."""
        if self.curved and self.apex_slope and self.in_zone(x):
            return self.lower_edge(self.span / 2) + self.h_apex - self.apex_slope * abs(x - self.span / 2)
        return self.lower_edge(x) + self.depth(x)
