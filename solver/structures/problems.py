"""What would keep a project from running, found without compiling anything."""

from projects.errors import InputError, Problem
from projects.model.formula import Formula
from projects.model.project import Project
from projects.model.roof import Roof
from solver.control import NoResult
from solver.loads.exposure import exposure
from solver.structures.formula import limit_state
from solver.structures.frame.findings import with_tests
from solver.structures.frame.model import frame_model
from solver.structures.frame.variables import frame_variables
from solver.structures.plausibility import doubts
from solver.structures.roof.model import roof_model


def problems(project: Project) -> list[Problem]:
    """Return what is unfinished or wrong in the project; nothing if it can be analysed."""
    try:
        if isinstance(project.structure, Formula):
            limit_state(project.structure)
        elif isinstance(project.structure, Roof):
            roof_model(project)
        elif project.structure is not None:
            _check_frame(project)
    except InputError as error:
        return list(error.problems)
    return []


def _check_frame(project: Project) -> None:
    model = frame_model(project)
    if not model.loading.actions:
        raise InputError(("structure", "loads"), "there is no load yet")
    if project.evidence:
        model, fit = with_tests(model)
        variables = frame_variables(model, exposure(project, model.actions, 1.0), ())
        for names, plausibility in {**fit, **variables.vector.plausibility}.items():
            try:
                doubts({names: plausibility})
            except NoResult as error:
                raise InputError(("evidence", names[0]), str(error)) from None
