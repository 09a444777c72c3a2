"""The life of sampled roofs: quiet years, splits, and the collapse that ends it."""

import math
from typing import NamedTuple

import numpy as np

from solver.arrays import Bools, Floats, Ints
from solver.jit import kernel, part
from solver.probability.vector_math import normal_tail
from solver.structures.roof.capacity import (
    BREAKS,
    BREAKS_SPLIT,
    PERMANENT_LOAD,
    SPLITS,
    UNBREAKABLE,
    BeamArrays,
    PurlinArrays,
    Sample,
    beam_limits,
    line_limits,
)

SOUND, SPLIT, FALLEN = range(3)
FIRST_LIMIT, SKIPPING, YEARLY = range(3)
"""The routes: stop at the intact roof's limit; skip the quiet years and force a failure; live through every year."""
PERMANENT, STRENGTH, GAIN = range(3)
LIMIT, WEAKEST, WEIGHT, AREA, DIRECT_AREA, COLLAPSED, SPLIT_WEIGHT, FAILED_BEFORE = range(8)
STEPS = 1024
"""A step's number is STEPS times that of its eventful year, from 0, plus its place within the year, from 1."""
CHANCES = 3
"""The standard normal values that SKIPPING takes for each eventful year."""
_CERTAIN = 1e4  # exceedances a year
_RARE, _RAREST = 0.02, 1e-9


class Years(NamedTuple):
    """The `ends` of the years, of which those up to `survived` are past, and the law of a year's largest load.

    A year stays below `loads[k]` with the probability exp(−exp(−rarity[k])).
    """

    ends: Floats
    survived: float
    lasting: float
    loads: Floats
    rarity: Floats


class Lives(NamedTuple):
    """By sample: `summary[LIMIT...]`, and the steps, 0 for never, in which each member meets its fate.

    `events[sample, number]` has the end and the load [kN/m²] of each eventful year.
    """

    summary: Floats
    split: Ints
    fallen: Ints
    lost: Ints
    events: Floats


class _State(NamedTuple):
    beams: Ints
    limits: Floats
    added: Floats
    sunk: Floats
    first_sunk: Floats
    standing: Bools
    work: Floats


@part
def _interpolate(at: float, x: Floats, y: Floats) -> float:
    """Return y at a place from x[0] up to, but short of, x[-1]."""
    low, high = 0, len(x) - 1
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (middle, high) if x[middle] <= at else (low, middle)
    return y[low] + (y[high] - y[low]) * (at - x[low]) / (x[high] - x[low])


@part
def _hazard(years: Years, load: float) -> float:
    """Return −ln of the probability that a year stays below the load."""
    if load < years.loads[0]:
        return _CERTAIN
    return 0.0 if load >= years.loads[-1] else math.exp(-_interpolate(load, years.loads, years.rarity))


@part
def _load_beyond(years: Years, hazard: float, length: float, chance: float) -> float:
    """Return the largest load in `length` years, given that it exceeds the load that has this hazard."""
    rarity = -math.log(-math.log1p(chance * math.expm1(-hazard * length)) / length)
    if rarity <= years.rarity[0]:
        return years.loads[0]
    return years.loads[-1] if rarity >= years.rarity[-1] else _interpolate(rarity, years.rarity, years.loads)


@part
def _next_limit(purlins: PurlinArrays, roof: Sample, state: _State) -> tuple[float, int]:
    """Return the least load that changes anything, and the beam that it changes; -1 for a purlin."""
    limit, weakest = UNBREAKABLE, -1
    for beam in range(len(state.beams)):
        own = state.limits[beam]
        least = min(own[SPLITS], own[BREAKS]) if state.beams[beam] == SOUND else own[BREAKS_SPLIT]
        if state.beams[beam] != FALLEN and least < limit:
            limit, weakest = least, beam
    for line in range(len(purlins.standing)):
        least = line_limits(purlins, line, purlins.standing[line], state.sunk, roof, limit, state.work)
        if least < limit:
            limit, weakest = least, -1
    return limit, weakest


@part
def _strike_beams(beams: BeamArrays, state: _State, load: float, step: int, split: Ints, fallen: Ints) -> int:
    """Split and bring down beams in waves, each of two steps, until the rest bear the load. Return the last step."""
    count, falling = len(state.beams), True
    while falling:
        step, falling = step + 2, False
        for beam in range(count):
            own, felt = state.limits[beam], load + state.added[beam] / beams.loads[beam, 0]
            if state.beams[beam] == SOUND and felt >= own[SPLITS]:
                state.beams[beam], split[beam] = SPLIT, step - 1
            if state.beams[beam] != FALLEN and felt >= own[BREAKS if state.beams[beam] == SOUND else BREAKS_SPLIT]:
                state.beams[beam], fallen[beam], falling = FALLEN, step, True
        for beam in range(count):
            if fallen[beam] == step:
                borne = state.limits[beam, PERMANENT_LOAD] + beams.loads[beam, 0] * load + state.added[beam]
                for neighbour in (beam - 1, beam + 1):
                    if 0 <= neighbour < count and state.beams[neighbour] != FALLEN:
                        state.added[neighbour] += beams.redistribution * borne
    return step


@part
def _drop_bays(
    purlins: PurlinArrays, beams: BeamArrays, fallen: Ints, first: int, span: float, lost: Ints
) -> tuple[float, float]:
    """Mark the spans beside fallen beams as lost. Return their bays' area, and that of those lost in step `first`."""
    area = direct = 0.0
    for bay in range(len(fallen) - 1):
        left, right = fallen[bay], fallen[bay + 1]
        step = min(left, right) if left and right else left + right
        if step and beams.state[bay] != FALLEN and beams.state[bay + 1] != FALLEN:
            width = span
            for line in range(len(lost)):
                if purlins.standing[line, bay]:
                    lost[line, bay] = step
                else:
                    width -= purlins.spacing
            area += width * purlins.length
            direct += width * purlins.length * (step == first)
    return area, direct


@part
def _strike_purlins(
    purlins: PurlinArrays, roof: Sample, state: _State, load: float, last: int, lost: Ints
) -> tuple[int, int]:
    """Break spans in rounds. Return how many break, and how many of them would have in the roof as it first stood."""
    broken = direct = 0
    bound, limits, standing = load * (1 + 1e-9) + 1e-9, state.work[0, 3], state.standing
    for line in range(len(lost)):
        for bay in range(len(standing)):
            standing[bay] = purlins.standing[line, bay] and not lost[line, bay]
        step = last
        while line_limits(purlins, line, standing, state.sunk, roof, bound, state.work) <= load:
            step += 1
            for bay in range(len(standing)):
                if limits[bay] <= load:
                    standing[bay], lost[line, bay] = False, step
                    broken += 1
        if step > last:
            line_limits(purlins, line, purlins.standing[line], state.first_sunk, roof, bound, state.work)
            for bay in range(len(standing)):
                direct += lost[line, bay] > last and limits[bay] <= load
    return broken, direct


@part
def _skip(years: Years, hazard: float, year: int, past: float, ahead: float) -> tuple[int, float]:
    """Return the next year, from `year` on, that exceeds a load, and the probability that there is one.

    In the years survived it comes when the chance `past` has it. In the rest it is made to come.
    """
    ends = years.ends
    start, weight = ends[year - 1] if year else 0.0, 1.0
    time = start - math.log(past) / hazard if start < years.survived else math.inf
    if not time < years.survived:
        start = max(start, years.survived)
        weight = -math.expm1(-hazard * (ends[-1] - start))
        time = start - math.log1p(-ahead * weight) / hazard
    while year < len(ends) - 1 and ends[year] <= time:
        year += 1
    return year, weight


@part
def _towards_the_tail(chance: float, share: float) -> tuple[float, float]:
    """Return a chance and its weight, where this `share` of the loads that split a beam also break it.

    If that is rare, half of the chances are spread evenly in their logarithm, down to well below the share.
    """
    if share > _RARE:
        return chance, 1.0
    lowest = _RARE * max(share, _RAREST)
    moved = 2 * chance if chance < 0.5 else lowest ** (2 * chance - 1)
    return moved, 2 / (1 - (moved >= lowest) / (moved * math.log(lowest)))


@kernel
def live(
    route: int,
    purlins: PurlinArrays,
    beams: BeamArrays,
    span: float,
    years: Years,
    values: Floats,
    factors: Floats,
    chances: Floats,
    out: Lives,
) -> None:
    """Follow each sample to its failure or to the end of the years, and fill in `out`, which must hold zeros.

    `factors[sample]` has the PERMANENT load, the factor on STRENGTH, and the GAIN from the variable action to the roof.
    `chances[sample]` has each year's value of that action for YEARLY, and standard normal values for SKIPPING.
    """
    count, ends = len(beams.state), years.ends
    state = _State(
        np.empty(count, dtype=np.int64),
        np.empty((count, 4)),
        np.empty(count),
        np.empty(count),
        np.empty(count),
        np.empty(count - 1, dtype=np.bool_),
        np.empty((2, 4, count)),
    )
    for j in range(len(values)):
        roof = Sample(values[j], factors[j, PERMANENT], factors[j, STRENGTH], years.lasting)
        gain, chance, summary = factors[j, GAIN], chances[j], out.summary[j]
        for beam in range(count):
            state.beams[beam], state.added[beam] = beams.state[beam], 0.0
            state.sunk[beam] = state.first_sunk[beam] = purlins.settlement * (beams.state[beam] == SPLIT)
        beam_limits(beams, roof, state.limits)
        year, weight, any_split = 0, 1.0, False
        for event in range(out.events.shape[1]):  # each eventful year but the last splits a beam
            limit, weakest = _next_limit(purlins, roof, state)
            if route == FIRST_LIMIT:
                summary[LIMIT], summary[WEAKEST] = limit, weakest
                break
            while route == YEARLY and year < len(ends) and max(gain * chance[year], 0.0) < limit:
                year += 1
            if year == len(ends):
                break
            if route == YEARLY:
                load = max(gain * chance[year], 0.0)
            else:
                hazard, own = _hazard(years, limit / gain), chance[CHANCES * event :]
                if hazard == 0:
                    break
                year, likely = _skip(years, hazard, year, normal_tail(own[0]), normal_tail(own[1]))
                length = ends[year] - (ends[year - 1] if year else 0.0)
                share, splits = 1.0, weakest >= 0 and limit == state.limits[weakest, SPLITS]
                if splits and event == 0 and ends[year] > years.survived:
                    share = _hazard(years, state.limits[weakest, BREAKS_SPLIT] / gain) / min(hazard, 1.0)
                beyond, tilt = _towards_the_tail(normal_tail(own[2]), share)
                load = max(limit, gain * _load_beyond(years, hazard, length, beyond))
                weight *= likely * tilt
            out.events[j, event, 0], out.events[j, event, 1] = ends[year], load

            first = STEPS * event
            last = _strike_beams(beams, state, load, first, out.split[j], out.fallen[j])
            for beam in range(count):
                state.sunk[beam] = purlins.settlement * (state.beams[beam] == SPLIT)
                if out.split[j, beam] == first + 1 and not any_split:
                    summary[SPLIT_WEIGHT], any_split = weight, True
            area, direct = _drop_bays(purlins, beams, out.fallen[j], first + 2, span, out.lost[j])
            broken, unaided = _strike_purlins(purlins, roof, state, load, last, out.lost[j])
            if last > first + 2 or broken:
                if ends[year] <= years.survived:
                    summary[FAILED_BEFORE], summary[SPLIT_WEIGHT] = 1.0, 0.0
                else:
                    summary[WEIGHT], summary[COLLAPSED] = weight, last > first + 2
                    summary[AREA] = area + broken * purlins.length * purlins.spacing
                    summary[DIRECT_AREA] = direct + unaided * purlins.length * purlins.spacing
                break
            year += 1
