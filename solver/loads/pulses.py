"""A leading load in long pulses with wind in daily ones (Ferry Borges and Castanheta), both with Gumbel maxima."""

import math
from collections.abc import Callable
from typing import NamedTuple, Self

import numpy as np

from projects.model.design_situation import YEARS, DesignSituation
from solver.arrays import Floats

_STEP = 0.5
_DIFFERENCES = np.arange(-36, 36 + _STEP, _STEP)[:, None]
_FIRST, _SECOND = np.logaddexp(0, _DIFFERENCES), np.logaddexp(0, -_DIFFERENCES)
_WEIGHTS = _STEP * np.exp(-_FIRST - _SECOND)[:, 0]


class Extreme(NamedTuple):
    """A Gumbel law, never truncated."""

    mode: float
    scale: float

    @classmethod
    def of(cls, mean: float, cov: float) -> Self:
        """Return the law with this mean and coefficient of variation."""
        scale = mean * cov * math.sqrt(6) / math.pi
        return cls(mean - np.euler_gamma * scale, scale)

    def over(self, share: float) -> Self:
        """Return the law of the maximum over this share of the time: F to the power of `share`."""
        return self._replace(mode=self.mode + self.scale * math.log(share))


ABSENT = Extreme(0.0, 0.0)


class Meeting(NamedTuple):
    """One branch of a combination rule: the laws of the two loads that act together."""

    name: str
    words: str
    leading: Extreme
    wind: Extreme


class Pulses(NamedTuple):
    """The laws of the 50-year maxima, and the leading load's `number` of pulses and share of the time."""

    leading: Extreme
    wind: Extreme
    number: float
    presence: float

    @classmethod
    def of(cls, situation: DesignSituation) -> Self:
        """Return the situation's loads."""
        load, stated = situation.leading_load, situation.variation
        count = load.days_per_year * YEARS / load.pulse_days
        return cls(Extreme.of(1.0, stated.leading), Extreme.of(1.0, stated.wind), count, load.days_per_year / 365)

    def failure(self, reach: Callable[[Floats, Floats, float, float], Floats]) -> Floats:
        """Return the probability [n] that the loads overcome each of n structures at any time.

        `reach(q, w, dq, dw)` gives the t [k, n] at which the leading load q + t dq with the wind w + t dw brings
        failure, for columns q and w [k, 1].

        Two standard Gumbel variables are t + ln(1 + e^d) and t + ln(1 + e^-d), where d is logistic and e^-t is
        gamma distributed with shape 2. So t is integrated exactly, and what is left is smooth in d whichever load
        dominates. The trapezoidal rule in d is good to about five digits.
        """
        leading, wind = self.leading.over(1 / self.number), self.wind.over(self.presence / self.number)
        t = reach(leading.mode + leading.scale * _FIRST, wind.mode + wind.scale * _SECOND, leading.scale, wind.scale)
        s = np.exp(-np.clip(t, -6.0, 300.0))
        beyond = np.where(s < 1e-4, s * s * (0.5 - s / 3), 1 - (1 + s) * np.exp(-s))
        in_one_pulse = np.minimum(np.einsum("k,kn->n", _WEIGHTS, beyond), 1 - 1e-16)
        hazard = -self.number * np.log1p(-in_one_pulse)
        if self.presence < 1:
            alone = self.wind.over(1 - self.presence)
            t = reach(np.zeros((1, 1)), np.full((1, 1), alone.mode), 0.0, alone.scale)[0]
            hazard += np.exp(-np.clip(t, -6.0, 300.0))
        return -np.expm1(-hazard)


def meetings(situation: DesignSituation) -> tuple[Meeting, ...]:
    """Return the branches of the situation's combination rule. The first has the largest leading load."""
    leading, wind, count, presence = Pulses.of(situation)
    load = "snow" if situation.leading == "snow" else "imposed load"
    one_pulse = leading.over(1 / count)
    if situation.combination == "turkstra":
        momentary = Extreme.of(situation.momentary_wind, situation.variation.momentary_wind)
        return (
            Meeting("A", f"The largest {load}, with the wind of that moment", leading, momentary),
            Meeting("B", f"The largest wind, with one pulse of {load}", one_pulse, wind),
        )
    branches = (
        Meeting("A", f"The largest {load}, with the largest wind during it", leading, wind.over(presence / count)),
        Meeting("B", f"The largest wind under {load}, with one pulse of it", one_pulse, wind.over(presence)),
        Meeting("C", f"The largest wind, without {load}", ABSENT, wind),
    )
    return branches if presence < 1 else branches[:2]
