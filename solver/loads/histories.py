"""Variable actions as histories in time: Poisson events such as snow packs, or a season of rectangular pulses.

A level is drawn by its hazard h = -ln P(a year's maximum stays below it). A year's largest has an exponential hazard,
and the rest of the year is drawn below it. Likewise the worst year is drawn first, and the others below it. So a few
standard normal values decide what matters most, and can be importance-sampled; two more seed all the rest.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.special import log_ndtr, ndtri, ndtri_exp

from projects.errors import InputError, quoted
from projects.model.project import Project
from solver.arrays import Bools, Floats, Ints
from solver.jit import inline, kernel, part
from solver.loads.actions import ResolvedAction
from solver.probability.distributions import Law, law
from solver.probability.streams import random_bits, unit_fraction

HOURS = 8760.0
"""In a year."""
SEEDS = 2
SEVERITY, SPLIT, WHEN, LENGTH = range(4)
ROWS = 4
"""After the seeds, each action has these rows of u. They say how bad its worst year is, how that splits between a
yearly factor and the level, when the largest level of that year comes, and how long it stays."""
MOST_PULSES = 500_000

START, DURATION, LOADS = range(3)
"""A segment's columns: years, hours, then each action's value at its start and at its end."""
_FROM, _TO, _FIRST, _LAST, _STEP = range(5)
_KNOTS, _PER_UNIT = 2**13, 128.0  # of the tables over ln h
_FACTOR_TOP = 4.0
_SHORTEST = 1e-12  # years


class Processes(NamedTuple):
    """The variable actions over steps of time, lowered for the kernels."""

    events: Bools
    triangular: Bools
    per_year: Floats  # events or pulses
    length: Floats  # of an event: years for a unit of load; of the season: its share of the year
    tilt: Floats  # the yearly factor's direction cosine in the severity of a year
    top: Floats  # ln h at which the levels begin
    levels: Floats  # [action, knot], as h falls
    factors: Floats  # the same for the yearly factor
    normals: Floats  # one row: the same for a standard normal value
    ends: Floats  # of the steps [years]
    earliest: Ints  # for each step, the first step with the same loading
    years: int
    room: int  # the most straight pieces of one action


class History(NamedTuple):
    """Room for one history."""

    yearly: Floats  # [action, year, (hazard of the largest level, factor)]
    pieces: Floats
    cursors: Ints  # [action, (pieces, piece at hand)]
    segments: Floats
    steps: Ints  # the step in which each segment counts


def processes(project: Project, actions: Sequence[ResolvedAction], ends: Floats, changes: Sequence[float]) -> Processes:
    """Lower the variable actions for steps with these ends; the loading `changes` at some. Raises InputError."""
    years, falling = max(1, math.ceil(ends[-1] - 1e-9)), np.exp(-np.arange(_KNOTS) / _PER_UNIT)
    scalars, levels, factors = np.zeros((6, len(actions))), *np.ones((2, len(actions), _KNOTS))
    normals = ndtri_exp(-math.exp(_FACTOR_TOP) * falling)
    for j, action in enumerate(actions):
        if (events := project.actions[action.origin].events) is None:
            count = float(max(1, round(action.days_per_year / action.pulse_days)))
            days, top = action.days_per_year, float(np.clip(-log_ndtr(action.value.to_normal(0.0)), 1e-9, 40 * count))
            levels[j] = action.value.from_normal(ndtri_exp(-top * falling))
        elif events.days_per_load is None:
            place = ("actions", action.name, "events", "days_per_load")
            raise InputError(place, "is missing: damage depends on how long each event lasts")
        else:
            count, days, top = events.rate, events.days_per_load, events.rate
            levels[j] = law(events.peak).from_normal(-ndtri(np.minimum(falling, 0.999)))
        tilt = 0.0
        if action.factor is not None and action.factor_yearly:
            factors[j] = action.factor.from_normal(normals)
            tilt = math.sin(math.atan2(_log_slope(action.factor), _log_slope(action.value)))
        triangular = events is not None and events.shape == "triangular"
        scalars[:, j] = events is not None, triangular, count, days / 365, tilt, math.log(top)
    pulses = float(scalars[2].sum()) * years
    if pulses > MOST_PULSES:
        cause = f"a history of {years} years has {pulses:,.0f} events and pulses; the limit is {MOST_PULSES:,}"
        raise InputError(("actions",), cause)
    most = float(scalars[2].max(initial=0.0)) * years
    loading = np.searchsorted(changes, ends)
    return Processes(
        scalars[0] > 0,
        scalars[1] > 0,
        scalars[2],
        scalars[3],
        scalars[4],
        scalars[5],
        np.maximum(levels, 0.0),
        np.maximum(factors, 0.0),
        normals[None].copy(),
        np.ascontiguousarray(ends, dtype=float),
        np.searchsorted(loading, loading).astype(np.int64),
        years,
        2 * int(most + 10 * math.sqrt(most) + 30) + len(ends),
    )


def _log_slope(own: Law) -> float:
    low, high = np.maximum(own.from_normal([2.0, 3.0]), 0.0)
    return float((high - low) / (high + low)) if high > 0 else 0.0


def in_words(project: Project, action: ResolvedAction) -> str:
    """Say how a variable action runs in time."""
    if (events := project.actions[action.origin].events) is not None:
        return (
            f"{quoted(action.name)} comes as {events.shape} events, {events.rate:.3g} a year on average, that last "
            f"{events.days_per_load:.3g} days for each unit of their peak on average, and queue if they overlap."
        )
    count = max(1, round(action.days_per_year / action.pulse_days))
    pulses = "one rectangular pulse" if count == 1 else f"{count} independent rectangular pulses"
    return (
        f"{quoted(action.name)} has only an annual maximum. Each year has {pulses} of "
        f"{action.days_per_year / count:.3g} days with that maximum. It is left out wherever it relieves a section."
    )


def empty_history(own: Processes) -> History:
    """Return room for one history."""
    actions = len(own.events)
    segments = 2 * actions * own.room + len(own.ends) + 2
    return History(
        np.empty((actions, own.years, 2)),
        np.empty((actions, own.room, 5)),
        np.empty((actions, 2), dtype=np.int64),
        np.empty((segments, LOADS + 2 * actions)),
        np.empty(segments, dtype=np.int64),
    )


@inline
def _uniform(key: np.uint64, index: int) -> float:
    return unit_fraction(random_bits(key, index))  # type: ignore[arg-type]


@inline
def _hazard(z: float) -> float:
    """Return -ln Φ(z)."""
    tail = 0.5 * math.erfc(min(abs(z), 37.0) / math.sqrt(2))
    return -math.log1p(-tail) if z > 0 else -math.log(tail)


@part
def _read(table: Floats, j: int, top: float, hazard: float) -> float:
    """Return the table's value for a hazard; 0 for one beyond its top."""
    place = min((top - math.log(hazard)) * _PER_UNIT, _KNOTS - 1.001)
    if not place >= 0:
        return 0.0
    knot = int(place)
    return table[j, knot] + (place - knot) * (table[j, knot + 1] - table[j, knot])


@part
def _key(z: Floats, j: int, year: int) -> np.uint64:
    first, second = np.float64(z[0]).view(np.int64), np.float64(z[1]).view(np.int64)
    return random_bits(random_bits(random_bits(first, 1), second), (j << 20) + year)  # type: ignore[arg-type]


@part
def _worst_moment(own: Processes, z: Floats, j: int) -> float:
    return own.years * min(math.exp(-_hazard(z[SEEDS + ROWS * j + WHEN])), 1 - 1e-12)


@kernel
def draw_years(own: Processes, z: Floats, yearly: Floats, j: int) -> float:
    """Draw each year's largest level and its factor for action j, and return a value that the action never exceeds."""
    least, worst = _hazard(z[SEEDS + ROWS * j + SEVERITY]) / own.years, int(_worst_moment(own, z, j))
    tilt, largest = own.tilt[j], 0.0
    for year in range(own.years):
        key = _key(z, j, year)
        hazard = least if year == worst else least - math.log(_uniform(key, 0))
        factor = own.factors[j, 0]
        if tilt > 0:  # turn two independent normal values, of which the first ranks the years
            severity = _read(own.normals, 0, _FACTOR_TOP, hazard)
            split = _read(own.normals, 0, _FACTOR_TOP, -math.log(_uniform(key, 1)))
            split = z[SEEDS + ROWS * j + SPLIT] if year == worst else split
            upright = math.sqrt(1 - tilt * tilt)
            hazard = _hazard(upright * severity + tilt * split)
            factor = _read(own.factors, j, _FACTOR_TOP, _hazard(tilt * severity - upright * split))
        yearly[j, year, 0], yearly[j, year, 1] = hazard, factor
        if tilt > 0 or year == worst:
            largest = max(largest, factor * _read(own.levels, j, own.top[j], hazard))
    return largest


@part
def _put(pieces: Floats, j: int, k: int, start: float, end: float, first: float, last: float, step: int) -> int:
    pieces[j, k, _FROM], pieces[j, k, _TO], pieces[j, k, _STEP] = start, end, step
    pieces[j, k, _FIRST], pieces[j, k, _LAST] = first, last
    return k + 1


@part
def _events(own: Processes, z: Floats, history: History, j: int, lasting: float) -> int:
    """Queue the events that arrive within the steps. Each counts in the step of its arrival."""
    moment, pieces = _worst_moment(own, z, j), history.pieces
    count, step, free = 0, 0, 0.0
    for year in range(own.years):
        key, least, factor = _key(z, j, year), history.yearly[j, year, 0], history.yearly[j, year, 1]
        others, drawn = own.per_year[j] - least, 5
        if others <= 0:
            continue
        if year == int(moment):
            largest_at, largest_stay = moment - year, _hazard(-z[SEEDS + ROWS * j + LENGTH])
        else:
            largest_at, largest_stay = _uniform(key, 2), -math.log(_uniform(key, 3))
        next_at = -math.log(_uniform(key, 4)) / others
        while min(largest_at, next_at) < 1:
            if largest_at < next_at:
                arrival, hazard, stay = year + largest_at, least, largest_stay
                largest_at = math.inf
            else:
                arrival, hazard = year + next_at, least + others * _uniform(key, drawn)
                stay = -math.log(_uniform(key, drawn + 1))
                next_at -= math.log(_uniform(key, drawn + 2)) / others
                drawn += 3
            if arrival >= own.ends[-1] or count + 2 > own.room:
                return count
            while own.ends[step] <= arrival:
                step += 1
            peak = factor * _read(own.levels, j, own.top[j], hazard)
            if peak > 0:
                start = max(arrival, free)
                free = start + min(max(stay * own.length[j] * lasting * peak, _SHORTEST * (1 + start)), 1e6)
                if own.triangular[j]:
                    count = _put(pieces, j, count, start, (start + free) / 2, 0.0, peak, step)
                    count = _put(pieces, j, count, (start + free) / 2, free, peak, 0.0, step)
                else:
                    count = _put(pieces, j, count, start, free, peak, peak, step)
    return count


@part
def _pulses(own: Processes, z: Floats, history: History, j: int) -> int:
    """Lay the pulses from the start of each year. A year that steps divide gives each its share of the season."""
    moment, pulses, season = _worst_moment(own, z, j), int(own.per_year[j]), own.length[j]
    count, step = 0, 0
    for year in range(own.years):
        key, least, factor = _key(z, j, year), history.yearly[j, year, 0], history.yearly[j, year, 1]
        largest = int(pulses * (moment - year if year == int(moment) else _uniform(key, 2)))
        loaded = -math.expm1((least - math.exp(own.top[j])) / pulses)  # the share of the others that lie above 0
        for pulse in range(pulses):
            chance = 0.0 if pulse == largest else _uniform(key, 3 + pulse)
            if chance >= loaded:
                continue
            level = factor * _read(own.levels, j, own.top[j], least - pulses * math.log1p(-chance))
            start, end = year + pulse / pulses, min(year + (pulse + 1) / pulses, own.ends[-1])
            while start < end:
                while own.ends[step] <= start:
                    step += 1
                origin, stop = max(year, own.ends[step - 1] if step else 0.0), min(end, own.ends[step])
                first, last = origin + (start - origin) * season, origin + (stop - origin) * season
                if last >= own.ends[-1]:  # it stays for the events that outlast the last step
                    last = math.inf
                count = _put(history.pieces, j, count, first, last, level, level, step)
                start = stop
    return count


@kernel
def draw_history(own: Processes, z: Floats, lasting: Floats, history: History) -> int:
    """Fill the segments, in which every action runs straight, and return their number.

    `lasting` has the factors that are drawn once. They lengthen the events, but are not in the segments' values.
    """
    pieces, cursors, segments = history.pieces, history.cursors, history.segments
    stop, final = own.ends[-1], len(own.ends) - 1
    for j in range(len(own.events)):
        draw_years(own, z, history.yearly, j)
        cursors[j, 0] = _events(own, z, history, j, lasting[j]) if own.events[j] else _pulses(own, z, history, j)
        cursors[j, 1] = 0
        if own.events[j] and cursors[j, 0]:
            stop = max(stop, pieces[j, cursors[j, 0] - 1, _TO])
    now, count, clock, step = 0.0, 0, 0, 0
    while now < stop or step < final:  # the last step has a segment even if an earlier event covers it
        while clock < final and own.ends[clock] <= now:
            clock += 1
        until, latest = own.ends[clock] if clock < final else stop, -1
        for j in range(len(cursors)):
            k = cursors[j, 1]
            while k < cursors[j, 0] and pieces[j, k, _TO] <= now:
                k += 1
            cursors[j, 1] = k
            if k < cursors[j, 0]:
                until = min(until, pieces[j, k, _TO] if pieces[j, k, _FROM] <= now else pieces[j, k, _FROM])
        for j in range(len(cursors)):
            k, first, last = cursors[j, 1], 0.0, 0.0
            if k < cursors[j, 0] and pieces[j, k, _FROM] <= now:
                start, level = pieces[j, k, _FROM], pieces[j, k, _FIRST]
                slope = (pieces[j, k, _LAST] - level) / (pieces[j, k, _TO] - start)
                first, last = level + slope * (now - start), level + slope * (until - start)
                latest = max(latest, int(pieces[j, k, _STEP]))
            segments[count, LOADS + 2 * j], segments[count, LOADS + 2 * j + 1] = first, last
        step = max(step, own.earliest[clock], clock if latest < 0 or now >= stop else latest)
        segments[count, START], segments[count, DURATION], history.steps[count] = now, (until - now) * HOURS, step
        now, count = until, count + 1
    return count
