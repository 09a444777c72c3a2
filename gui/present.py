"""The project's present, and the analyses that keep up with it."""

import math
from typing import Any

from projects import limits
from projects.edits import put
from projects.errors import Place
from projects.model.analysis import CodeCheck, ServiceLife, Statics, Study
from projects.model.project import Project

YEARS_AHEAD = 50


def today(project: Project) -> float:
    """Return the age from which failure is counted; without dates, the latest finding may tell a higher one."""
    found = () if project.dates.age else (getattr(own, "year", None) or 0.0 for own in project.evidence.values())
    return max((project.start_year, *found))


def kept_up(before: Project, after: Project) -> Project:
    """Return the edited project, with the analyses moved along if the edit has moved its present.

    A Eurocode check or the forces of the present stay so; another year is kept. A service life looks as far
    ahead as it did if the dates have changed, or if it would otherwise end in the past.
    """
    if today(before) == today(after):
        return after
    changes: dict[Place, Any] = {}
    for name in before.analyses.keys() & after.analyses.keys():
        old, new = before.analyses[name], after.analyses[name]
        was, now = today(before.variant(old.variant)), today(after.variant(new.variant))
        place = ("analyses", name, "of") if isinstance(new, Study) else ("analyses", name)
        first, second = getattr(old, "of", old), getattr(new, "of", new)
        if isinstance(first, CodeCheck | Statics) and type(second) is type(first) and first.year == was:
            changes[*place, "year"] = now
        elif isinstance(first, ServiceLife) and isinstance(second, ServiceLife):
            ahead = first.years - was if first.years > was else YEARS_AHEAD
            if second.years <= now or (before.dates.age != after.dates.age and first.years > was):
                changes[*place, "years"] = min(math.ceil(now + ahead), int(limits.YEARS))
    return put(after, changes) if changes else after
