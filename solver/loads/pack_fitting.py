"""The snow packs in a daily record, and the Poisson process that would leave such a record.

In that process a pack has a Gumbel peak P and lasts X P days, with X exponential. Packs that overlap queue.
"""

import math
from typing import Literal, NamedTuple

import numpy as np

from projects.model.action import Events
from projects.model.quantity import Distribution
from solver.arrays import Floats, Ints
from solver.loads.winters import LONGEST_GAP

Shape = Literal["triangular", "rectangular"]

_BARE, _SLIGHT = 0.01, 0.05  # of the mean annual maximum: no snow, and no pack
_THAW = 0.25  # of the peaks on either side
_ROUNDS = 8
_SIMULATED_DAYS, _SIMULATED_PACKS = 500_000, (1_000, 20_000)


class Packs(NamedTuple):
    """Each pack's first day, its number of days and its peak."""

    starts: Ints
    days: Ints
    peaks: Floats

    def where(self, keep: np.ndarray) -> "Packs":
        """Return the packs that a mask selects."""
        return Packs(self.starts[keep], self.days[keep], self.peaks[keep])

    def statistics(self, years: float) -> Floats:
        """Return the rate a year, the mean and the standard deviation of the peaks, and the days for a unit of load."""
        peaks = self.peaks
        return np.array([len(peaks) / years, peaks.mean(), peaks.std(ddof=1), self.days.sum() / peaks.sum()])


def bridged(loads: Floats) -> Floats:
    """Return the record with the last reading held through each short gap, and no snow in longer ones."""
    read = np.flatnonzero(~np.isnan(loads))
    spans = np.diff(read, append=read[-1] + 1)
    held = np.repeat(np.where(spans <= LONGEST_GAP + 1, loads[read], 0.0), spans)
    return np.where(np.isnan(loads), np.pad(held, (read[0], len(loads) - read[-1] - 1)), loads)


def find_packs(loads: Floats, typical: float, stepped: bool = False) -> Packs:
    """Cut a record without gaps into packs, given its mean annual maximum.

    A pack ends with the snow, or in a thaw that takes three quarters of it. In a `stepped` record it ends where the
    load changes.
    """
    snow = np.concatenate([[0.0], np.where(loads > _BARE * typical, loads, 0.0), [0.0]])
    changes = np.flatnonzero(np.diff(snow)) + 1
    cuts = changes
    if not stepped:
        levels = snow[changes]
        before, after = np.append(0.0, levels[:-1]), np.append(levels[1:], np.inf)
        turns = changes[(levels - before) * (after - levels) < 0]
        cuts = np.union1d(changes[(before == 0) | (levels == 0)], _thaws(turns, snow[turns]))
    if not len(cuts):
        return Packs(cuts, cuts, np.empty(0))
    packs = Packs(cuts[:-1] - 1, np.diff(cuts), np.maximum.reduceat(snow, cuts)[:-1])
    return packs.where(packs.peaks > _SLIGHT * typical)


def _thaws(days: Ints, levels: Floats) -> Ints:
    """Return those of the turning points that lie far below the peak before them and the one after."""
    found, peak, low, low_day = [], 0.0, math.inf, 0
    for day, level in zip(days.tolist(), levels.tolist(), strict=True):
        if level == 0:
            peak, low = 0.0, math.inf
        elif low < _THAW * min(peak, level):
            found.append(low_day)
            peak, low = level, math.inf
        elif level > peak:
            peak, low = level, math.inf
        elif level < low:
            low, low_day = level, day
    return np.array(found, dtype=np.int64)


def shape_of(loads: Floats, packs: Packs) -> tuple[Shape, bool]:
    """Return the shape that is nearer to the larger packs, and whether the record is made of flat steps."""
    large = packs.where((packs.days >= 4) & (packs.peaks >= np.median(packs.peaks)))
    total = np.append(0.0, np.cumsum(loads))
    fullness = (total[large.starts + large.days] - total[large.starts]) / (large.days * large.peaks)
    if not len(fullness):
        return "triangular", False
    stepped = bool(np.mean(fullness > 1 - 1e-6) > 0.2)
    return "rectangular" if stepped or np.average(fullness, weights=large.days) > 0.75 else "triangular", stepped


def fit_events(packs: Packs, years: int, shape: Shape, typical: float) -> tuple[Events, bool]:
    """Return the process whose daily readings give the statistics of these packs, and whether it was found.

    Readings once a day miss short packs and the tips of all. So the process is simulated and read in the same way, and
    corrected by what that does to it (indirect inference). Failing that, it has the packs' own statistics.
    """
    seen = packs.statistics(years)
    count = int(np.clip(_SIMULATED_DAYS / packs.days.mean(), *_SIMULATED_PACKS))
    generator = np.random.default_rng(0)
    draws = np.array([generator.permutation(count) + 0.5 for _ in range(3)]) / count
    own, found = seen, False
    for _ in range(_ROUNDS):
        miss = seen / _as_read(own, draws, shape, typical)
        own = own * miss
        if not np.all(abs(np.log(own / seen)) < math.log(2.5)):
            break
        if found := bool(np.all(abs(miss - 1) < 0.01)):
            break
    rate, mean, std, days = (float(f"{value:.4g}") for value in (own if found else seen))
    peak = Distribution(distribution="gumbel", mean=mean, std=std)
    return Events(rate=rate, peak=peak, days_per_load=days, shape=shape), found


def _as_read(parameters: Floats, draws: Floats, shape: Shape, typical: float) -> Floats:
    """Return the statistics that daily readings show of a process with these parameters."""
    rate, mean, std, days_per_load = parameters
    peaks = np.maximum(mean - std * math.sqrt(6) / math.pi * (np.euler_gamma + np.log(-np.log(draws[0]))), 1e-9)
    lengths = -np.log(draws[1]) * peaks
    lengths *= days_per_load * peaks.sum() / lengths.sum()
    arrivals = np.cumsum(-np.log(draws[2])) * 365 / rate
    busy = np.cumsum(lengths) - lengths
    idle = np.diff(np.maximum.accumulate(arrivals - busy), prepend=0.0)
    starts = busy + np.cumsum(np.where(idle > 3, 2 + idle % 1, idle))  # long bare spells change nothing
    day = np.arange(math.ceil(starts[0]), starts[-1] + lengths[-1])
    pack = np.searchsorted(starts, day, side="right") - 1
    along = (day - starts[pack]) / lengths[pack]
    loads = peaks[pack] * (along < 1 if shape == "rectangular" else np.maximum(1 - abs(2 * along - 1), 0.0))
    read = find_packs(loads, typical, shape == "rectangular")
    return read.statistics(len(peaks) / rate) if len(read.peaks) > 2 else np.full(4, np.nan)
