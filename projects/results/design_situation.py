"""The result of a `design_situation` analysis."""

from typing import Literal

from projects.results.base import BaseResult


class DesignSituationResult(BaseResult):
    type: Literal["design_situation"] = "design_situation"
