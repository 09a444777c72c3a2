"""Points in time. The project counts them from construction; the window shows calendar years where it can."""

import math
from collections.abc import Callable, Iterator
from copy import deepcopy
from typing import Any

from gui.editors.rows import Entry, Row
from gui.widgets.fields import NumberField
from gui.widgets.numbers import format_number
from projects import limits
from projects.edits import get
from projects.errors import InputError
from projects.model.project import Project

_AGES = {"decay": ("until",), "evidence": ("year", "years"), "analyses": ("year", "years")}


def shown_year(project: Project, age: float | None) -> float | None:
    """Return the calendar year of an age, or the age itself while the year of construction is not known."""
    return None if age is None else round(age + (project.dates.built or 0), 6)


def age_in(project: Project, year: float | None) -> float | None:
    """Return the age for what `shown_year` gives. Raises InputError."""
    built = project.dates.built
    if year is None:
        return None
    if built is None and year > limits.YEARS:
        raise InputError((), "give the age in years, or enter the year of construction under Project")
    if built is not None and not built <= year <= built + limits.YEARS:
        raise InputError((), f"must be a calendar year from {built} to {built + limits.YEARS}")
    return round(year - (built or 0), 6)


def year_words(project: Project, age: float) -> str:
    """Return "2026", or "year 30" while the year of construction is not known."""
    return ("year " if project.dates.built is None else "") + format_number(shown_year(project, age), 6)


def year_unit(project: Project) -> str:
    """Return what stands beside a year in a field."""
    return "age, years" if project.dates.built is None else "year"


def year(key: str, words: str, default: str | Callable[[Entry], float] = "", **more: Any) -> Row:
    """Return a row for a point in time. `default` is what holds while it is empty: words, or an age."""

    def prepare(field: NumberField, entry: Entry) -> None:
        field.set_unit(year_unit(entry.project))
        shown = format_number(shown_year(entry.project, default(entry))) if callable(default) else default
        field.line.setPlaceholderText(shown)

    def read(entry: Entry) -> float | None:
        return shown_year(entry.project, entry.get(key))

    def write(entry: Entry, value: float | None) -> dict[str, Any]:
        return {key: age_in(entry.project, value)}

    return Row(key, words, NumberField, read=read, write=write, prepare=prepare, **more)


def redated(project: Project, built: int | None) -> dict[str, Any]:
    """Return the parts of the project that change with the year of construction, so that calendar years stay.

    Raises InputError. What dates from construction itself moves with it.
    """
    data, was = deepcopy(project.to_data()), project.dates.built
    if was is None or built is None:
        return {}
    for part in (data, *data["variants"].values()):
        for holder, key in _ages(part):
            if isinstance(holder, dict) and (age := holder.get(key)) and not math.isclose(age, 0, abs_tol=1e-6):
                if age + was <= built:
                    raise InputError((), f"must lie before {age + was:g}, a year that the project names")
                holder[key] = age + was - built
    return {key: data[key] for key in (*_AGES, "actions", "model", "variants")}


def _ages(data: Any) -> Iterator[tuple[Any, str]]:
    yield data.get("model"), "start_year"
    for home, keys in _AGES.items():
        for entry in (data.get(home) or {}).values():
            yield from ((holder, key) for key in keys for holder in (entry, get(entry, ("of",))))
    for action in (data.get("actions") or {}).values():
        yield from ((change, "year") for change in get(action, ("changes",)) or ())
