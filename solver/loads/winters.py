"""A daily snow record cut into winters, and which of them are complete enough to give an annual maximum."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from projects.results.imports import Winter
from solver.arrays import Floats, Ints

COVERAGE = 0.9
LONGEST_GAP = 14  # days
_SEASON = 0.1  # of the mean load at the height of winter
_STARTS = (7, 8, 9, 6, 1, 2, 3, 0, 10, 11, 5, 4)  # months from 0: the northern summer, then the southern


class Record(NamedTuple):
    """`loads` has each day from the first winter's start on, NaN without a reading; winter k starts at `starts[k]`."""

    origin: np.datetime64
    loads: Floats
    starts: Ints
    winters: tuple[Winter, ...]


def split_winters(days: NDArray[np.datetime64], loads: Floats) -> Record:
    """Cut the record at 1 August, or where snow lies then, at the start of a month that has little.

    The snow season is the part of the year in which the mean load is at least a tenth of its highest. A winter needs
    readings on `COVERAGE` of it, and no gap in it beyond `LONGEST_GAP`.
    """
    months = days.astype("datetime64[M]").astype(np.int64)
    monthly = np.bincount(months % 12, loads, 12) / np.maximum(np.bincount(months % 12, minlength=12), 1)
    around = monthly + np.roll(monthly, 1)
    first = next(month for month in _STARTS if around[month] <= 2 * around.min() + 0.02 * around.max())
    years = np.arange((months[0] - first) // 12, (months[-1] - first) // 12 + 2)
    edges = (12 * years + first).astype("datetime64[M]").astype("datetime64[D]")
    starts = (edges - edges[0]).astype(np.int64)
    daily = np.full(starts[-1], np.nan)
    daily[(days - edges[0]).astype(np.int64)] = loads

    by_day = daily[starts[:-1, None] + np.arange(365)]
    read = ~np.isnan(by_day)
    known = np.flatnonzero(read.any(axis=0))
    season = np.ones(365, dtype=bool)
    if len(known):
        # Days that no winter has a reading for are filled from their neighbours, unless they span the summer.
        mean = np.nansum(by_day[:, known], axis=0) / read[:, known].sum(axis=0)
        mean = np.interp(np.arange(365), known, mean, left=0.0, right=0.0)
        season = mean >= _SEASON * mean.max()
    lacking = ~read & season
    coverage = 1 - lacking.sum(axis=1) / season.sum()
    so_far = lacking.cumsum(axis=1)
    gaps = (so_far - np.maximum.accumulate(np.where(lacking, 0, so_far), axis=1)).max(axis=1)
    maxima = np.fmax.reduceat(daily, starts[:-1])

    winters = []
    for k, year in enumerate((years[:-1] + 1970).tolist()):
        reason = None
        if coverage[k] < COVERAGE:
            reason = f"readings on {int(100 * coverage[k])} % of the snow season"
        elif gaps[k] > LONGEST_GAP:
            reason = f"a gap of {gaps[k]} days"
        winters.append(
            Winter(
                name=f"{year}/{(year + 1) % 100:02}" if first > 3 else str(year),
                start=max(edges[k], np.datetime64("0001-01-01")).item(),
                coverage=float(coverage[k]),
                maximum=None if np.isnan(maxima[k]) else float(maxima[k]),
                left_out=reason,
            )
        )
    return Record(edges[0], daily, starts, tuple(winters))
