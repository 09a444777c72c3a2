"""What the solver makes of a material, a decay or an action, so that the forms can show the defaults in force.

The solver is imported on first use, so that the window opens at once. Faults are left to the list of problems.
"""

from typing import TYPE_CHECKING

from projects.errors import InputError
from projects.model.project import Project

if TYPE_CHECKING:
    from solver.loads.actions import ResolvedAction
    from solver.timber.decay import Front
    from solver.timber.properties import Timber


def material(project: Project, name: str) -> "Timber | None":
    """Return the material with every gap filled, or None if it cannot be used."""
    from solver.timber.properties import timber

    try:
        return timber(project, name)
    except InputError:
        return None


def decay(project: Project, name: str) -> "dict[str, Front]":
    """Return the front of each decaying face; none if the decay cannot be used."""
    from solver.timber.decay import fronts

    try:
        return {front.face: front for front in fronts(project, name)}
    except InputError:
        return {}


def action(project: Project, name: str) -> "ResolvedAction | None":
    """Return the action with every gap filled, or None if it cannot be used."""
    from solver.loads.actions import resolve

    try:
        return resolve(project, name)
    except InputError:
        return None
