"""The result of a `redundancy` analysis."""

from typing import Literal

from projects.results.base import BaseResult


class RedundancyResult(BaseResult):
    type: Literal["redundancy"] = "redundancy"
