"""The check of a roof of purlins on beams to EN 1990 and EN 1995-1-1."""

from projects.model.analysis import CodeCheck
from projects.model.project import Project
from projects.results import CodeCheckResult, CombinationUsed
from solver.analyses.warm_up import kernel_loader
from solver.control import Control, NoResult
from solver.structures.roof.cautions import not_checked, roof_warnings
from solver.structures.roof.checks import RoofChecks
from solver.structures.roof.model import roof_model
from solver.structures.roof.specimen import specimen

_STEEP = 15.0  # degrees
_SLIGHT = 0.25  # the utilisation under uplift from which lateral buckling may well govern
_LIFTED = "The fixings against uplift, which exceeds the roof's weight, and the lower edges that it compresses"


load_kernels = kernel_loader(lambda: analyse(specimen(), CodeCheck(), Control()))


def analyse(project: Project, analysis: CodeCheck, control: Control) -> CodeCheckResult:
    """Check every beam, and the first of each set of purlin lines that are alike, under every combination."""
    model = roof_model(project)
    roof = model.roof
    actions = {action.name: action.characteristic * action.scale(analysis.year) for action in model.actions}
    members = RoofChecks(model, [action for action in model.actions if action.scale(analysis.year) > 0], actions)
    checks = tuple(members.all(control))
    if not members.largest.any():
        raise NoResult("No member carries any load, so there is nothing to check.")

    warnings = roof_warnings(model)
    if any(change.year > analysis.year for action in model.actions for change in action.changes):
        warnings.append(f"The loads are those of year {analysis.year:g}. Later changes are not checked.")
    lifting = members.lifting()
    if (members.largest[lifting] > _SLIGHT).any():
        warnings.append(
            "The design uplift exceeds the roof's weight. Check the fixings, and the lateral buckling of the lower "
            "edges, which are then in compression."
        )
    if roof.pitch > _STEEP and any(load.direction == "normal" for load in roof.loads):
        warnings.append(
            f"At a pitch of {roof.pitch:g}°, the horizontal part of the loads normal to the roof is large. The beams "
            "are checked for the vertical part alone."
        )
    if project.evidence:
        warnings.append("The code check takes no account of the evidence.")
    if roof.weakness:
        warnings.append("The code check takes no account of the systematic weakness.")
    return CodeCheckResult(
        utilisation=members.largest.max(),
        serviceability=max(check.utilisation for check in checks if check.limit_state == "serviceability"),
        checks=checks,
        combinations=tuple(
            CombinationUsed(**own._asdict(), utilisation=used)
            for own, used in zip(members.combinations, members.largest, strict=True)
        ),
        characteristic={name: own.characteristic for name, own in model.timbers.items()},
        actions=actions,
        not_checked=not_checked(model, *[_LIFTED] * bool(lifting.any())),
        warnings=tuple(warnings),
    )
