"""How variable actions meet in time, for reliability.

An action's time is split in two. Its *accompanying* value is its largest during the pulse in which another action
peaks (Ferry Borges and Castanheta), or during one pulse of its own (Turkstra). In the rest of its time it *leads*,
with the accompanying values of the others. As each moment belongs to one part only, no load is counted twice: an action
with no effect leaves the probability of failure as it was. Any action may also be absent, which matters where it helps.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

from projects.model.project import Project
from solver.loads.actions import ResolvedAction, compatible, k_mod, subsets


class Episode(NamedTuple):
    """A `share` of an action's season in which it leads. In the last year, `spent` of it is accompanying time."""

    action: int
    share: float
    spent: float
    name: str


class LoadCase(NamedTuple):
    """The permanent actions, the `leader` at the largest value of an `episode` (both -1 if none), and others."""

    episode: int
    leader: int
    accompanying: tuple[int, ...]
    k_mod: float
    name: str


class Exposure(NamedTuple):
    """Actions are numbered as in `variable`; `accompanying_years` says over how long each one's value is taken."""

    variable: tuple[ResolvedAction, ...]
    accompanying_years: tuple[float, ...]
    episodes: tuple[Episode, ...]
    cases: tuple[LoadCase, ...]


def exposure(project: Project, actions: Sequence[ResolvedAction], period: float) -> Exposure:
    """Return the load cases that together cover a period [years] after the project's start."""
    variable = [action for action in actions if not action.permanent]
    permanent = [action for action in actions if action.permanent]
    number = {action.name: index for index, action in enumerate(variable)}
    turkstra = project.model.load_combination == "turkstra"
    years = [min(period, 1.0) * _accompanying_share(action, variable, turkstra) for action in variable]
    episodes: list[Episode] = []
    cases = []

    def add_cases(episode: int, leader: list[ResolvedAction], present: list[ResolvedAction]) -> None:
        for others in subsets(present):
            name = " with ".join(filter(None, (" and ".join(a.name for a in part) for part in (leader, others))))
            factor = project.model.k_mod or k_mod(project, [*permanent, *leader, *others])
            cases.append(
                LoadCase(
                    episode,
                    number[leader[0].name] if leader else -1,
                    tuple(number[a.name] for a in others),
                    factor,
                    name or "permanent loads",
                )
            )

    add_cases(-1, [], [action for action, own in zip(variable, years, strict=True) if own > 0])
    for index, action in enumerate(variable):
        arrangements = [other for other in variable if other.origin == action.origin]
        if action is not arrangements[0]:
            continue
        left = years[index]
        seasons = _seasons(action, [other for other in variable if compatible(action, other)], turkstra)
        for share, present in seasons:
            spent = min(left, share * min(period, 1.0))
            left -= spent
            if share * (period + project.years_survived) - spent > 1e-9 * period:
                season = f" beside {', '.join(dict.fromkeys(a.origin for a in present))}" if present else " alone"
                episodes.append(Episode(index, share, spent, action.origin + season * (len(seasons) > 1)))
                for leader in arrangements:
                    add_cases(len(episodes) - 1, [leader], present)
    return Exposure(tuple(variable), tuple(years), tuple(episodes), tuple(cases))


def _accompanying_share(action: ResolvedAction, variable: Sequence[ResolvedAction], turkstra: bool) -> float:
    """Return the part of its yearly season over which the action's accompanying value is the maximum."""
    pulses = [other.pulse_days for other in variable if compatible(action, other)]
    if not pulses:
        return 0.0
    return min(1.0, max(action.pulse_days, 0.0 if turkstra else max(pulses)) / action.days_per_year)


def _seasons(
    action: ResolvedAction, others: list[ResolvedAction], turkstra: bool
) -> list[tuple[float, list[ResolvedAction]]]:
    """Split the action's season by which others are present. Shorter seasons are taken to lie within longer ones."""
    if turkstra:
        return [(1.0, others)]

    def meets(other: ResolvedAction) -> float:
        """Return the days of the action's whole pulses that the other's season touches."""
        pulses = math.ceil(other.days_per_year / action.pulse_days - 1e-9)
        return min(pulses * action.pulse_days, action.days_per_year)

    seasons, before = [], 0.0
    for days in sorted({meets(other) for other in (action, *others)}):
        seasons.append(((days - before) / action.days_per_year, [other for other in others if meets(other) >= days]))
        before = days
    return seasons
