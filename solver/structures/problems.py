"""What would keep a project from running, found without compiled code."""

from projects.errors import InputError, Problem
from projects.model.formula import Formula
from projects.model.project import Project
from solver.probability.formula import parse
from solver.structures.frame import frame_model, law_at


def problems(project: Project) -> list[Problem]:
    """Return what is unfinished or wrong in the project's structure; nothing if it can be analysed."""
    structure = project.structure
    if structure is None:
        return []
    try:
        if isinstance(structure, Formula):
            _check_formula(structure)
        elif not frame_model(project).loading.actions:
            return [Problem(("structure", "loads"), "there is no load yet")]
    except InputError as error:
        return list(error.problems)
    return []


def _check_formula(formula: Formula) -> None:
    for name, quantity in formula.variables.items():
        law_at(quantity, ("structure", "variables", name))
    parse(formula.formula, list(formula.variables))
