"""The `design_situation` analysis."""

from typing import Literal

from projects.model.sampling import Sampled


class DesignSituation(Sampled):
    type: Literal["design_situation"] = "design_situation"
