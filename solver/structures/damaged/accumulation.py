"""The damage of a frame's checks along load histories.

A check's *effects* [state, side, (axial, transverse)] are the shares of its short-term resistance that the permanent
loads (side 0) and a unit of each variable action use. A state is a stretch of time in which the frame stays as it is.
"""

from typing import NamedTuple

import numpy as np

from solver.arrays import Bools, Floats, Ints
from solver.jit import kernel, part
from solver.loads.histories import DURATION, HOURS, LOADS, History, Processes, draw_history, draw_years
from solver.structures.frame.failure import LOST, Lowered
from solver.structures.frame.realise import F_M, Block, age, begin
from solver.timber.clauses import BEARING, SHEAR, TIPPING_COMPRESSION, utilisation
from solver.timber.damage import PARAMETERS, Kind, Rate, advance, harmless_ratio, rate_of

NEVER = 2**40
"""The segment or step of a failure that does not come."""

_STRAIGHT = 5e-5  # the stress ratio may sag so much below a chord
_SLIGHT = 0.05  # a check that cannot reach this damage is not followed
_MOST_EFFECTS = 2**20


class Course(NamedTuple):
    """What the damage depends on, beside the frame."""

    loads: Processes
    kind: Kind
    together: Bools  # [set, variable action]: at each moment the worst of these sets acts
    lasting_rows: Ints  # of each variable action's factor
    state_of_step: Ints
    state_ages: Floats


class Lives(NamedTuple):
    """How each sample ends."""

    step: Ints  # of failure
    step_undamaged: Ints  # in which a stress first reaches the short-term strength
    check: Ints  # that fails first
    damage: Floats  # [step, sample]: the largest of the watched member, in the steps in which it grows


@part
def _ratio(clause: int, effects: Floats, state: int, together: Bools, segments: Floats, k: int, along: float) -> float:
    """Return the stress ratio at a share of the way along segment k."""
    worst = -np.inf
    for chosen in range(len(together)):
        axial, transverse = effects[state, 0, 0], effects[state, 0, 1]
        for j in range(together.shape[1]):
            if together[chosen, j]:
                first = segments[k, LOADS + 2 * j]
                load = first + along * (segments[k, LOADS + 2 * j + 1] - first)
                axial += load * effects[state, 1 + j, 0]
                transverse += load * effects[state, 1 + j, 1]
        worst = max(worst, utilisation(clause, axial, transverse))
    return worst


@kernel
def follow(
    course: Course,
    history: History,
    count: int,
    rate: Rate,
    clause: int,
    effects: Floats,
    damage_until: int,
    damage: Floats,
    trace: Floats,
) -> tuple[int, int]:
    """Return the segments in which a check fails with and without damage, of the first `count`.

    Damage is followed before the segment `damage_until`. Unless they are empty, `damage` is raised to the damage in
    each step, and `trace` takes each segment's stress ratio at both ends, and its last damage.
    """
    segments, steps, together, states = history.segments, history.steps, course.together, course.state_of_step
    harmless = harmless_ratio(rate, HOURS * course.loads.ends[-1])
    alpha, failed = 0.0, NEVER
    for k in range(count):
        state, followed = states[steps[k]], k < min(damage_until, failed)
        axial, transverse, flat = effects[state, 0, 0], abs(effects[state, 0, 1]), True
        for j in range(together.shape[1]):
            first, last = segments[k, LOADS + 2 * j], segments[k, LOADS + 2 * j + 1]
            axial += max(first, last) * max(effects[state, 1 + j, 0], 0.0)
            transverse += max(first, last) * abs(effects[state, 1 + j, 1])
            flat &= first == last
        if utilisation(clause, axial, transverse) < (harmless if followed else 1.0) and not len(trace):
            continue
        start = _ratio(clause, effects, state, together, segments, k, 0.0)
        end = start if flat else _ratio(clause, effects, state, together, segments, k, 1.0)
        if len(trace):
            trace[k, 0], trace[k, 1], trace[k, 2] = start, end, alpha
        if not (start < 1 and end < 1):
            return min(failed, k), k
        if not followed:
            continue
        # The ratio is convex along a segment, so its middle shows how far it is from straight.
        done, width = 0.0, 1.0
        while done < 1 and alpha < 1:
            reached = end if done + width == 1 else _ratio(clause, effects, state, together, segments, k, done + width)
            if max(start, reached) > harmless:
                middle = start if flat else _ratio(clause, effects, state, together, segments, k, done + width / 2)
                if (start + reached) / 2 - middle > _STRAIGHT and width > 1e-6:
                    width /= 2
                    continue
                alpha = advance(rate, alpha, start, reached, width * segments[k, DURATION])
            done, start = done + width, reached
            width = min(2 * width, 1 - done)
        if len(damage):
            damage[steps[k]] = max(damage[steps[k]], alpha)
        if len(trace):
            trace[k, 2] = alpha
        if not alpha < 1:
            failed = k
    return failed, NEVER


@part
def _effect(block: Block, e: int, station: int, clause: int, side: int, n: int) -> tuple[float, float]:
    if clause == LOST:
        return 2.0 if side == 0 and block.left[e, n] <= 0 else 0.0, 0.0
    force = 1 if clause in (SHEAR, BEARING) else 2
    return (
        block.shares[e, clause, 0, n] * block.forces[side, station, 0, n],
        block.shares[e, clause, 1, n] * block.forces[side, station, force, n],
    )


@part
def _raise_bounds(block: Block, checks: Ints, largest: Floats, work: Floats, bounds: Floats) -> None:
    """Raise `bounds[check, sample]` to a stress ratio that loads between 0 and `largest[side]` do not exceed."""
    for check in range(len(checks)):
        e, station, clause = checks[check]
        work.fill(0.0)
        for side in range(len(largest)):
            least = 0.0 if side else -np.inf
            for n in range(work.shape[1]):
                axial, transverse = _effect(block, e, station, clause, side, n)
                work[0, n] += largest[side, n] * max(axial, least)
                work[1, n] += largest[side, n] * max(transverse, least)
                work[2, n] += largest[side, n] * max(-transverse, least)
        for n in range(work.shape[1]):
            bound = utilisation(clause, work[0, n], max(work[1, n], work[2, n]))
            bounds[check, n] = max(bounds[check, n], bound if bound < 1e30 else 1e30)


@part
def _covers(strong: Floats, weak: Floats, largest: Floats, n: int, scale: float) -> bool:
    """Tell whether a straight clause's ratio is never below another's, whose transverse share counts `scale` times."""
    for state in range(len(strong)):
        loaded = 0.0
        for side in range(len(largest)):
            loaded += largest[side, n] * strong[state, side, 1]
        sign = 1.0 if loaded >= 0 else -1.0
        for other in (-scale, scale):
            excess = 0.0
            for side in range(len(largest)):
                own = weak[state, side, 0] + other * weak[state, side, 1]
                gap = largest[side, n] * (own - strong[state, side, 0] - sign * strong[state, side, 1])
                excess += max(gap, 0.0) if side else gap
            if not excess <= 1e-9:
                return False
    return True


@part
def _largest_transverse(effects: Floats, largest: Floats, n: int) -> float:
    found = 0.0
    for state in range(len(effects)):
        total = 0.0
        for side in range(len(largest)):
            total += largest[side, n] * abs(effects[state, side, 1])
        found = max(found, total)
    return found


@kernel
def live(
    frame: Lowered,
    block: Block,
    course: Course,
    history: History,
    checks: Ints,
    values: Floats,
    parameters: Floats,
    z: Floats,
    watched: int,
    lives: Lives,
    trace: Floats,
) -> int:
    """Fill `lives` for the frame's `values`, the members' `parameters`, and the rows `z[sample]` of the histories.

    If `trace` has room, it takes the course of the last check that brought a failure forward; the segment of that
    failure is returned. Only checks that can come near failure, and that no other of their member covers, are followed.
    """
    layout, lanes, sides = frame.layout, block.values.shape[1], len(block.forces)
    hours, states = HOURS * course.loads.ends[-1], len(course.state_ages)
    largest, work, bounds = np.ones((sides, lanes)), np.empty((3, lanes)), np.empty((len(checks), lanes))
    lasting, damage, failed = np.empty(sides - 1), np.empty(len(course.state_of_step)), NEVER
    listed, starts = np.empty(len(checks) * lanes, dtype=np.int64), np.zeros(lanes + 1, dtype=np.int64)
    strongest = np.empty(len(layout.member_rows), dtype=np.int64)
    for first in range(0, len(z), lanes):
        count = min(lanes, len(z) - first)
        for n in range(count):
            for j in range(sides - 1):
                largest[1 + j, n] = draw_years(course.loads, z[first + n], history.yearly, j)
        begin(layout, block, values, first)
        bounds.fill(0.0)
        for state in range(states):
            age(frame.system, layout, block, course.state_ages[state], state == 0)
            _raise_bounds(block, checks, largest, work, bounds)

        for n in range(count):  # list each sample's checks, the most stressed first
            end, held, harmless = starts[n], -1, 0.0
            rate = _rate(frame, course, values, parameters, 0, first + n)
            for check in range(len(checks)):
                member, bound = layout.element_member[checks[check, 0]], bounds[check, n]
                if member != held:
                    held, rate = member, _rate(frame, course, values, parameters, member, first + n)
                    harmless = harmless_ratio(rate, hours)
                if bound >= 1 or (bound > harmless and advance(rate, 0.0, bound, bound, hours) > _SLIGHT):
                    place, end = end, end + 1
                    while place > starts[n] and bounds[listed[place - 1], n] < bound:
                        listed[place], place = listed[place - 1], place - 1
                    listed[place] = check
            starts[n + 1] = end

        low = 0
        while low < count and starts[low] < starts[count]:  # as many samples at once as memory allows
            high, base = low + 1, starts[low]
            while high < count and (starts[high + 1] - base) * states * sides < _MOST_EFFECTS:
                high += 1
            effects = np.empty((starts[high] - base, states, sides, 2))
            for state in range(states):
                if states > 1:
                    age(frame.system, layout, block, course.state_ages[state], state == 0)
                for n in range(low, high):
                    for k in range(starts[n], starts[n + 1]):
                        e, station, clause = checks[listed[k]]
                        for side in range(sides):
                            axial, transverse = _effect(block, e, station, clause, side, n)
                            effects[k - base, state, side, 0], effects[k - base, state, side, 1] = axial, transverse
            for n in range(low, high):
                if starts[n] == starts[n + 1]:
                    continue
                sample, failed, broken = first + n, NEVER, NEVER
                for j in range(sides - 1):
                    lasting[j] = max(values[course.lasting_rows[j], sample], 0.0)
                segments = draw_history(course.loads, z[sample], lasting, history)
                strongest.fill(-1)
                damage.fill(0.0)
                for k in range(starts[n], starts[n + 1]):
                    check, own = listed[k], effects[k - base]
                    member, clause = layout.element_member[checks[check, 0]], checks[check, 2]
                    curved = clause == TIPPING_COMPRESSION
                    if strongest[member] >= 0:
                        scale = _largest_transverse(own, largest, n) if curved else 1.0
                        if _covers(effects[strongest[member]], own, largest, n, scale):
                            continue
                    elif not curved:
                        strongest[member] = k - base
                    rate = _rate(frame, course, values, parameters, member, sample)
                    reach = min(segments, broken if bounds[check, n] >= 1 else failed)
                    kept = damage if member == watched else damage[:0]
                    ends = follow(course, history, reach, rate, clause, own, failed, kept, trace[:0])
                    if ends[0] < failed:
                        failed, lives.check[sample] = ends[0], check
                        if len(trace):
                            follow(course, history, failed + 1, rate, clause, own, failed + 1, damage[:0], trace)
                    broken = min(broken, ends[1])
                if failed < NEVER:
                    lives.step[sample] = history.steps[failed]
                if broken < NEVER:
                    lives.step_undamaged[sample] = history.steps[broken]
                for step in range(len(lives.damage)):
                    lives.damage[step, sample] = damage[step]
            low = high
    return failed


@part
def _rate(frame: Lowered, course: Course, values: Floats, parameters: Floats, member: int, n: int) -> Rate:
    row, strength = PARAMETERS * member, values[frame.layout.member_rows[member, F_M], n]
    return rate_of(course.kind, parameters[row, n], parameters[row + 1, n], parameters[row + 2, n], strength)
