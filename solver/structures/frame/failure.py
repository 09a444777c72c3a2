"""When a sampled frame fails: its utilisation under given loads, and the load that it can just bear.

The utilisation of every check is convex in the loads, so a frame that stands without the leading load and under its
largest value stands under all between, and there is one critical value above which it fails.
"""

import math
from typing import NamedTuple

import numpy as np

from solver.arrays import Bools, Floats, Ints
from solver.jit import inline, kernel, part
from solver.structures.frame.realise import Block, Layout, age, begin
from solver.structures.frame.system import System
from solver.timber.clauses import BEARING, CLAUSES, SHEAR, TIPPING_COMPRESSION, utilisation

LOST = CLAUSES
"""Beside the clauses: nothing is left of the section."""

_FAILED = 1e30


class Cases(NamedTuple):
    """The load cases. Right-hand side 0 holds the permanent loads, and 1 + j the variable action j."""

    episode: Ints  # -1 where no action leads
    leader_side: Ints
    accompanying: Bools  # [case, variable action]
    accompanying_rows: Ints  # [variable action]
    k_mod: Floats


class Lowered(NamedTuple):
    """All that the kernels know of a frame. A check is a row (element, station, clause)."""

    system: System
    layout: Layout
    cases: Cases


@inline
def _transverse(clause: int) -> int:
    """Return which force a clause sets against its second share: V, which also holds the bearing force, or M."""
    return 1 if clause in (SHEAR, BEARING) else 2


@part
def check_shares(cases: Cases, block: Block, case: int, check: Ints, out: Floats) -> None:
    """Fill `out` with a check's axial and transverse share without the leading load, then those of a unit of it."""
    e, station, clause = check
    forces, shares, samples = block.forces, block.shares, out.shape[1]
    if clause == LOST:
        out.fill(0.0)
        for n in range(samples):
            out[0, n] = 1 - block.left[e, n]
        return
    leader, scale = cases.leader_side[case], 1 / cases.k_mod[case]
    for kind in range(2):
        force = _transverse(clause) if kind else 0
        for n in range(samples):
            share = shares[e, clause, kind, n] * scale
            out[kind, n] = share * forces[0, station, force, n]
            out[2 + kind, n] = share * forces[leader, station, force, n]
        for action in range(len(cases.accompanying_rows)):
            if cases.accompanying[case, action]:
                row = cases.accompanying_rows[action]
                for n in range(samples):
                    effect = max(block.values[row, n], 0.0) * forces[1 + action, station, force, n]
                    out[kind, n] += shares[e, clause, kind, n] * scale * effect


@part
def _loaded(clause: int, shares: Floats, n: int, load: float) -> float:
    used = utilisation(clause, shares[0, n] + load * shares[2, n], shares[1, n] + load * shares[3, n])
    return used if used < _FAILED else _FAILED  # a frame that cannot be solved has failed


@kernel
def chosen_utilisations(
    frame: Lowered, block: Block, values: Floats, loads: Floats, year: float, checks: Ints, case: Ints, chosen: Ints
) -> Floats:
    """Return the utilisation of the checks `chosen[k, j]` of sample j in load case `case[j]`.

    `loads` has each episode's leading value. If `chosen` has one column, it holds for all samples.
    """
    out = np.empty((len(chosen), values.shape[1]))
    lanes = block.values.shape[1]
    shares = np.empty((4, lanes))
    for first in range(0, values.shape[1], lanes):
        begin(frame.layout, block, values, first)
        age(frame.system, frame.layout, block, year, bool(lanes))  # a literal True would compile `age` again
        for k in range(len(chosen)):
            held = (-1, -1)
            for j in range(first, min(first + lanes, values.shape[1])):
                check = chosen[k, min(j, chosen.shape[1] - 1)]
                if (case[j], check) != held:
                    check_shares(frame.cases, block, case[j], checks[check], shares)
                    held = (case[j], check)
                episode = frame.cases.episode[case[j]]
                load = max(loads[episode, j], 0.0) if episode >= 0 else 0.0
                out[k, j] = _loaded(checks[check, 2], shares, j - first, load)
    return out


@kernel
def largest_utilisation(
    frame: Lowered, block: Block, values: Floats, loads: Floats, years: Floats, checks: Ints
) -> Floats:
    """Return each sample's largest utilisation. `loads[step, episode]` lead at the age `years[step]`."""
    out = np.empty(values.shape[1])
    lanes = block.values.shape[1]
    shares, load, largest = np.empty((4, lanes)), np.zeros(lanes), np.empty(lanes)
    for first in range(0, len(out), lanes):
        count = min(lanes, len(out) - first)
        begin(frame.layout, block, values, first)
        largest.fill(-np.inf)
        for step in range(len(years)):
            age(frame.system, frame.layout, block, years[step], step == 0)
            for case in range(len(frame.cases.episode)):
                episode = frame.cases.episode[case]
                for n in range(count):
                    load[n] = max(loads[step, episode, first + n], 0.0) if episode >= 0 else 0.0
                for check in range(len(checks)):
                    check_shares(frame.cases, block, case, checks[check], shares)
                    clause = checks[check, 2]
                    for n in range(lanes):
                        largest[n] = max(largest[n], _loaded(clause, shares, n, load[n]))
        for n in range(count):
            out[first + n] = largest[n]
    return out


@kernel
def critical_loads(
    frame: Lowered, block: Block, values: Floats, years: Floats, checks: Ints, episodes: int
) -> tuple[Floats, Floats]:
    """Return, by [step, episode, sample], the leading value at which the frame fails, and the check that does.

    One more episode, the last, stands for the cases in which no action leads: its value is 0 if one of them fails, and
    infinite otherwise.
    """
    critical = np.empty((len(years), episodes + 1, values.shape[1]))
    weakest = np.empty_like(critical)
    lanes = block.values.shape[1]
    shares, inverse, which = np.empty((4, lanes)), np.empty((episodes + 1, lanes)), np.zeros((episodes + 1, lanes))
    for first in range(0, values.shape[1], lanes):
        begin(frame.layout, block, values, first)
        for step in range(len(years)):
            age(frame.system, frame.layout, block, years[step], step == 0)
            inverse.fill(0.0)
            for case in range(len(frame.cases.episode)):
                episode = frame.cases.episode[case]
                row = episode if episode >= 0 else episodes
                for check in range(0 if _covered(frame.cases, case) else len(checks)):
                    check_shares(frame.cases, block, case, checks[check], shares)
                    _weaken(checks[check, 2], episode >= 0, shares, check, inverse, which, row)
            for n in range(min(lanes, values.shape[1] - first)):
                failed = episodes if inverse[episodes, n] >= 1 else -1
                for row in range(episodes):
                    critical[step, row, first + n], weakest[step, row, first + n] = 1 / inverse[row, n], which[row, n]
                    failed = row if inverse[row, n] >= _FAILED else failed
                critical[step, episodes, first + n] = 0.0 if failed >= 0 else np.inf
                weakest[step, episodes, first + n] = which[max(failed, 0), n]
    return critical, weakest


@part
def _covered(cases: Cases, case: int) -> bool:
    """Tell whether a case without a leader equals another with its leading load at 0, which is checked anyway."""
    for other in range(len(cases.episode)):
        same = cases.episode[case] < 0 <= cases.episode[other] and cases.k_mod[other] == cases.k_mod[case]
        for action in range(cases.accompanying.shape[1]):
            same = same and cases.accompanying[other, action] == cases.accompanying[case, action]
        if same:
            return True
    return False


@part
def _weaken(clause: int, led: bool, s: Floats, check: int, inverse: Floats, which: Floats, row: int) -> None:
    """Raise `inverse[row]` to one over a check's critical load; to its utilisation if no action leads."""
    for n in range(s.shape[1]):
        if not led:
            own = _loaded(clause, s, n, 0.0)
        elif clause == TIPPING_COMPRESSION:
            room, slope = 1 - utilisation(clause, s[0, n], s[1, n]), s[2, n] + 2 * s[1, n] * s[3, n]
            own = (
                (slope + math.sqrt(slope * slope + 4 * s[3, n] * s[3, n] * room)) / (2 * room) if room > 0 else _FAILED
            )
        else:  # the nearer of the two straight lines, for a transverse force of either sign
            up, room_up = s[2, n] + s[3, n], 1 - s[0, n] - s[1, n]
            down, room_down = s[2, n] - s[3, n], 1 - s[0, n] + s[1, n]
            rises = up * room_down > down * room_up
            own = (up if rises else down) / (room_up if rises else room_down)
            own = own if (room_up > 0) & (room_down > 0) else _FAILED
        weaker = own > inverse[row, n]
        inverse[row, n] = own if weaker else inverse[row, n]
        which[row, n] = check if weaker else which[row, n]
