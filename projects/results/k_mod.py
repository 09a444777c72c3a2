"""The result of a `k_mod` analysis."""

from typing import Literal

from projects.results.base import BaseResult


class KModResult(BaseResult):
    type: Literal["k_mod"] = "k_mod"
