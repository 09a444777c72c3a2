"""What a project's evidence means for an analysis."""

from projects.errors import quoted
from projects.model.evidence import Survival
from projects.model.project import Project
from solver.control import NoResult


def years_survived(project: Project) -> float:
    """Return the age up to which the structure is known to have stood. Refuses evidence that cannot be used."""
    for name, evidence in project.evidence.items():
        if not isinstance(evidence, Survival):
            raise NoResult(f"This version cannot take the evidence {quoted(name)} into account.")
    return max((own.years for own in project.evidence.values() if isinstance(own, Survival)), default=0.0)
