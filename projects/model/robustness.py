"""The `robustness` analysis."""

from typing import Literal

from projects.model.sampling import Sampled


class Robustness(Sampled):
    type: Literal["robustness"] = "robustness"
