"""Taking each member of a frame out in turn."""

from typing import Literal

from projects.model.base import Period
from projects.model.sampling import Sampled
from projects.model.settings import Beta


class Redundancy(Sampled):
    """The reliability over `period` years without each member. A key element leaves less than `key_beta`."""

    type: Literal["redundancy"] = "redundancy"
    period: Period = 1.0
    key_beta: Beta = 1.5
