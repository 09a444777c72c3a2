"""The result of a `robustness` analysis."""

from typing import Literal

from projects.results.base import BaseResult


class RobustnessResult(BaseResult):
    type: Literal["robustness"] = "robustness"
