"""The `k_mod` analysis."""

from typing import Literal

from projects.model.sampling import Sampled


class KMod(Sampled):
    type: Literal["k_mod"] = "k_mod"
