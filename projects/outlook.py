"""Results held against the day of the assessment, the same way for window, report and command line."""

import math
from typing import Literal, NamedTuple

from projects.model.project import Project
from projects.results.service_life import ServiceLifeResult


class Outlook(NamedTuple):
    """Whether the annual β keeps its target from `now` on; `until` is the state in which it does so for a time.

    `reached` is when it falls below, and `inspection` the last whole year before its 95 % band does. All count from
    construction.
    """

    state: Literal["met", "until", "not met", "undecided"]
    now: float
    reached: float | None
    inspection: int | None
    reason: str


def when(project: Project, year: float) -> str:
    """Return a year from construction as "2041", or without a date of construction as "year 21". It rounds down."""
    built, whole = project.dates.built, math.floor(year)
    return f"year {whole}" if built is None else str(built + whole)


def overtaken(project: Project, year: float) -> str:
    """Return a sentence if the structure has decayed or changed its loads between a year and the assessment."""
    age = project.dates.age
    changed = any(year < change.year <= age for action in project.actions.values() for change in action.changes)
    if year >= age or not (project.decay or changed):
        return ""
    return f"The analysis reaches only to {when(project, year)}, not to the assessment in {when(project, age)}."


def outlook(project: Project, result: ServiceLifeResult, target: float) -> Outlook:
    """Judge the years from the result's start on. The project gives the dates."""
    now, reached = result.start, result.year_target_reached
    words, end = f"its target of {target:.2f}", when(project, len(result.beta_annual) - 1)
    if reached is None and all(beta is None for beta in result.beta_annual):
        return Outlook("undecided", now, None, None, f"The annual β has no value up to {end}.")
    early, late = result.year_target_interval if result.bands else (reached, reached)
    coming = math.floor(now) + 1
    if reached is not None and late is not None and late < coming:
        return Outlook("not met", now, reached, None, f"The annual β lies below {words} within the coming year.")
    inspection = None if early is None else math.floor(early)
    if early is not None and early < coming:
        return Outlook("undecided", now, reached, None, f"More samples are needed to tell the annual β from {words}.")
    if reached is not None:
        until = when(project, reached)
        return Outlook("until", now, reached, inspection, f"The annual β falls below {words} in {until}.")
    if early is not None:
        reason = (
            f"The annual β keeps {words} until {when(project, early)}; after that, more samples are needed to tell."
        )
        return Outlook("undecided", now, None, inspection, reason)
    return Outlook(
        "met", now, None, None, f"The annual β stays at or above {words} up to {end}, the last year computed."
    )
