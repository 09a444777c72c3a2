"""Years from construction, as calendar years where the project has a date of construction."""

from collections.abc import Iterable

from gui.plots.chart import Mark
from projects.model.project import Project


def on_axis(project: Project, years: Iterable[float]) -> list[float]:
    """Return the years as places on a plot's axis."""
    return [year + (project.dates.built or 0) for year in years]


def axis_title(project: Project) -> str:
    """Return the title of that axis."""
    return "Age [years]" if project.dates.built is None else "Year"


def marks(project: Project, *named: tuple[str, float | None]) -> list[Mark]:
    """Return marks on that axis for the assessment, and for those of the named years that are known."""
    years = (("Assessed", project.dates.age or None), *named)
    return [Mark(name, *on_axis(project, [year])) for name, year in years if year is not None]
