"""The check of a roof of purlins on beams to EN 1990 and EN 1995-1-1."""

from functools import cache

from projects.model.analysis import CodeCheck
from projects.model.project import Project
from projects.results import Check, CodeCheckResult, CombinationUsed
from solver.control import Control, NoResult
from solver.loads.combinations import serviceability, ultimate
from solver.structures.roof.cautions import not_checked, roof_warnings
from solver.structures.roof.checks import RoofChecks
from solver.structures.roof.model import roof_model
from solver.structures.roof.specimen import specimen


def load_kernels(project: Project, control: Control) -> None:
    """Load or compile the kernels."""
    _load_kernels()


@cache
def _load_kernels() -> None:
    analyse(specimen(), CodeCheck(), Control())


def analyse(project: Project, analysis: CodeCheck, control: Control) -> CodeCheckResult:
    """Check every beam, and the first of each set of purlin lines that are alike, under every combination."""
    model, code = roof_model(project), project.code
    roof = model.roof
    actions = {action.name: action.characteristic * action.scale(analysis.year) for action in model.actions}
    acting = [action for action in model.actions if action.scale(analysis.year) > 0]
    combinations = ultimate(project, acting, roof.self_weight)
    k_def = project.library.factors.k_def[code.service_class - 1] if code.k_def is None else code.k_def
    members = RoofChecks(model, actions, combinations, list(serviceability(acting, roof.self_weight, k_def)))
    checks: list[Check] = []
    for beam, name in enumerate(roof.beam_names):
        control.check()
        if roof.state(name) != "failed":
            checks += members.beam(beam)
    for line in members.statics.lines:
        for bay in range(roof.bays):
            control.check()
            if line.standing[bay]:
                checks += members.purlin(line, bay)
    if not members.largest.any():
        raise NoResult("No member carries any load, so there is nothing to check.")

    warnings = roof_warnings(model)
    if any(change.year > analysis.year for action in model.actions for change in action.changes):
        warnings.append(f"The loads are those of year {analysis.year:g}. Later changes are not checked.")
    if project.evidence:
        warnings.append("The code check takes no account of the evidence.")
    if roof.weakness:
        warnings.append("The code check takes no account of the systematic weakness.")
    return CodeCheckResult(
        utilisation=members.largest.max(),
        serviceability=max(check.utilisation for check in checks if check.limit_state == "serviceability"),
        checks=tuple(checks),
        combinations=tuple(
            CombinationUsed(**own._asdict(), utilisation=used)
            for own, used in zip(combinations, members.largest, strict=True)
        ),
        characteristic={name: own.characteristic for name, own in model.timbers.items()},
        actions=actions,
        not_checked=not_checked(model),
        warnings=tuple(warnings),
    )
