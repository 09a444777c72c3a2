"""The probability of failure within a period, of a typed formula."""

import math
from functools import lru_cache, partial
from typing import Any

from projects.errors import InputError
from projects.model.analysis import Reliability
from projects.model.formula import Formula
from projects.model.project import Project
from projects.model.quantity import Distribution
from projects.results import ReliabilityResult, Variable
from solver.analyses.warm_up import kernel_loader
from solver.control import Control
from solver.probability.distributions import law
from solver.probability.space import RandomVector
from solver.reliability.form import DesignPoint
from solver.reliability.methods import solve
from solver.structures.formula import limit_state


def _trial(method: str, formula: str) -> None:
    """Solve one of the small problems that between them call every kernel."""
    variables = {
        "a": {"distribution": "lognormal", "mean": 10.0, "std": 1.0},
        "b": {"distribution": "gumbel", "mean": 3.0, "std": 1.0},
    }
    structure = Formula.model_validate({"variables": variables, "formula": formula})
    _analyse_formula(structure, Reliability.model_validate({"method": method, "samples": 2000}), Control(threads=1))


load_kernels = kernel_loader(
    partial(_trial, "form", "a - b"),
    partial(_trial, "importance", "min(a - b, 12 - b)"),
    partial(_trial, "subset", "a - b"),
    partial(_trial, "form", "max(a - 7, 5 - b)"),
)


def analyse(project: Project, analysis: Reliability, control: Control) -> ReliabilityResult:
    """Return the result. Raises InputError, or NoResult if no number deserves trust."""
    if not isinstance(project.structure, Formula):
        raise InputError(("structure",), "a reliability analysis needs a frame, a roof or a formula")
    for key in ("modes", "damage"):
        if getattr(analysis, key) is not None:
            raise InputError((key,), "applies to timber members, not to a formula")
    if project.evidence:
        raise InputError(("evidence",), "applies to timber structures: write it into the formula's variables")
    return _analyse_formula(project.structure, analysis, control)


def _analyse_formula(structure: Formula, analysis: Reliability, control: Control) -> ReliabilityResult:
    vector, state = limit_state(structure)
    outcome = solve(state, analysis, control)
    variables = [_variable(*entry) for entry in structure.variables.items()]
    at_failure = design_point_fields(vector, outcome.points[0]) if outcome.points else {}
    return ReliabilityResult(period=analysis.period, variables=tuple(variables), **outcome.fields, **at_failure)


@lru_cache(maxsize=4096)
def _variable(name: str, quantity: float | Distribution) -> Variable:
    own = law(quantity)
    mean, std = (value if math.isfinite(value) else None for value in (own.mean, own.std))
    source = quantity.source if isinstance(quantity, Distribution) else None
    return Variable(name=name, distribution=own.description, mean=mean, std=std, source=source or "")


def design_point_fields(vector: RandomVector, point: DesignPoint) -> dict[str, Any]:
    """Return `alpha`, `design_point` and `partial_factors` of ReliabilityResult for the random variables.

    A variable has a partial factor only if it matters, and its mean and design value have the same sign.
    """
    alpha = dict(zip(vector.random_names, (vector.importance(point.alpha) + 0.0).tolist(), strict=True))
    at_failure = vector.to_physical(point.u[:, None])[:, 0].tolist()
    values, factors = {}, {}
    for name, own, value in zip(vector.names, vector.laws, at_failure, strict=True):
        if name in alpha:
            values[name], mean = value, own.mean
            if abs(alpha[name]) > 1e-6 and mean and 1e-6 < value / mean < 1e6:
                factors[name] = mean / value if alpha[name] * mean > 0 else value / mean
    return {"alpha": alpha, "design_point": values, "partial_factors": factors}
