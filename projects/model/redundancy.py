"""The `redundancy` analysis."""

from typing import Literal

from projects.model.sampling import Sampled


class Redundancy(Sampled):
    type: Literal["redundancy"] = "redundancy"
