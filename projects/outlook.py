"""Results held against the day of the assessment, the same way for window, report and command line."""

import math
from typing import Literal, NamedTuple

from projects.model.evidence import Survival
from projects.model.project import Project
from projects.results.service_life import Curve, ServiceLifeResult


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


def start_of(project: Project) -> float:
    """Return the year from which failure is counted."""
    survived = (own.years for own in project.evidence.values() if isinstance(own, Survival))
    return max([project.model.start_year, *survived])


def outlook(project: Project, result: ServiceLifeResult, target: float) -> Outlook:
    """Judge the years from the assessment on. The project gives the dates."""
    annual, band = result.beta_annual, result.bands.get("beta_annual")
    now, last = max(result.start, project.dates.age), len(annual) - 1
    first = math.floor(now) + 1 if now else 0
    words, end = f"its target of {target:.2f}", when(project, last)
    if not any(beta is not None for beta in annual[first:]) and result.year_target_reached is None:
        reason = f"The curve ends in {end} and has no value after {when(project, now)}: compute more years."
        return Outlook("undecided", now, None, None, reason)
    if first > last:
        reason = f"The annual β falls below {words} by {end}, before the assessment: compute more years."
        recovers = (annual[-1] or -math.inf) >= target
        return Outlook("undecided" if recovers else "not met", now, result.year_target_reached, None, reason)
    soonest, latest = result.year_target_interval
    reached = _falls(annual, result.year_target_reached, first, target)
    early = _falls(band.lower, soonest, first, target) if band else reached
    late = _falls(band.upper, latest, first, target) if band else reached
    coming = math.floor(now) + 1
    if reached is not None and late is not None and late < coming:
        before = result.year_target_reached
        since = f" It first fell below it in {when(project, before)}." if before and before < math.floor(now) else ""
        return Outlook("not met", now, reached, None, f"The annual β lies below {words} within the coming year.{since}")
    inspection = None if early is None else math.floor(early)
    if early is not None and early < coming:
        return Outlook("undecided", now, reached, None, f"More samples are needed to tell the annual β from {words}.")
    if reached is not None:
        return Outlook("until", now, reached, inspection, f"The annual β falls to {words} in {when(project, reached)}.")
    if early is not None:
        reason = (
            f"The annual β keeps {words} until {when(project, early)}; after that, more samples are needed to tell."
        )
        return Outlook("undecided", now, None, inspection, reason)
    return Outlook(
        "met", now, None, None, f"The annual β stays at or above {words} up to {end}, the last year computed."
    )


def _falls(curve: Curve, known: float | None, first: int, target: float) -> float | None:
    """Return where a curve falls below the target, from the year `first` on. `known` is where it first ever does."""
    if known is not None and known >= first - 1:
        return known
    for year in range(first, len(curve)):
        beta, before = curve[year], curve[year - 1] if year > first else None
        if beta is None and known is not None and before is None:  # failure is certain
            return float(max(year - 1, 0))
        if beta is not None and beta < target:
            return float(max(year - 1, 0)) if before is None else year - (target - beta) / (before - beta)
    return None
