"""The `robustness` analysis."""

from collections.abc import Mapping
from typing import Annotated, Literal

from pydantic import Field, Strict

from projects.model.base import Flag, Period, Positive
from projects.model.roof import Layout, Length
from projects.model.sampling import Sampled

Part = Literal["roof", "purlins", "beams"]
PART_LABELS: dict[Part, str] = {"roof": "The whole roof", "purlins": "Purlins alone", "beams": "Beams alone"}
RobustnessMethod = Literal["auto", "monte_carlo"]
ROBUSTNESS_METHOD_LABELS: dict[RobustnessMethod, str] = {
    "auto": "Automatic",
    "monte_carlo": "Year-by-year simulation",
}


class Robustness(Sampled):
    """How likely a roof is to lose any area within `period` years, and how much it then loses.

    Only the members of `part` can fail. Robustness is the probability that a failure takes less than the share
    `area_limit` of the roof. `cost_per_area` is the cost of one lost m², in the currency of the costs.
    `compare_layouts` runs the other two purlin layouts as well, each at its spacing [m] in `layout_spacings`, or else
    at the roof's.
    """

    also_reads = frozenset({"costs", "dates"})

    type: Literal["robustness"] = "robustness"
    period: Period = 50.0
    part: Part = "roof"
    method: RobustnessMethod = "auto"
    area_limit: Annotated[float, Strict(), Field(gt=0, le=1)] = 0.15
    cost_per_area: Positive | None = None
    compare_layouts: Flag = False
    layout_spacings: Mapping[Layout, Length] = {}
