"""The check of a frame to EN 1990 and EN 1995-1-1."""

from collections.abc import Iterable, Mapping

import numpy as np

from projects.errors import listed_names
from projects.model.action import SELF_WEIGHT
from projects.model.analysis import CodeCheck
from projects.model.project import Project
from projects.results import CodeCheckResult, CombinationUsed
from projects.results.code_check import SectionUsed
from solver.analyses.warm_up import kernel_loader
from solver.arrays import Floats
from solver.control import Control, NoResult
from solver.loads.combinations import serviceability, ultimate
from solver.structures.frame.cautions import buckling_warnings, general_warnings, not_checked
from solver.structures.frame.deflection import deflection_checks
from solver.structures.frame.model import FrameModel, frame_model
from solver.structures.frame.polynomials import derivative
from solver.structures.frame.response import Response, respond
from solver.structures.frame.specimen import specimen
from solver.structures.frame.surveyed import SURVEYED, as_surveyed
from solver.structures.frame.ultimate import ultimate_checks

load_kernels = kernel_loader(lambda: analyse(specimen(), CodeCheck(), Control()))


def analyse(project: Project, analysis: CodeCheck, control: Control) -> CodeCheckResult:
    """Check every member under every combination, with characteristic values and the sizes as surveyed."""
    (model, warnings), code = as_surveyed(frame_model(project), analysis.year), project.code
    frame = model.mesh.frame
    response = respond(model, {name: own.characteristic for name, own in model.timbers.items()}, analysis.year)
    actions = {action.name: action.characteristic * action.scale(analysis.year) for action in model.actions}
    characteristic = response.weights(actions | {SELF_WEIGHT: 1.0})

    def weights(factors: Iterable[Mapping[str, float]]) -> Floats:
        return np.array([characteristic * response.weights(own) for own in factors])

    acting = [action for action in model.actions if action.scale(analysis.year) > 0]
    combinations = ultimate(project, acting, frame.self_weight, _effects(model, response, characteristic))
    design = weights(own.factors for own in combinations)
    checks, largest = ultimate_checks(model, response, combinations, design, control)
    if not checks:
        raise NoResult("No member carries any load, so there is nothing to check.")
    k_def = project.library.factors.k_def[code.service_class - 1] if code.k_def is None else code.k_def
    names, instant, final = zip(*serviceability(acting, frame.self_weight, k_def), strict=True)
    sagging = deflection_checks(model, response, names, weights(instant), final=False)
    control.check()
    sagging += deflection_checks(model, response, names, weights(final), final=True)

    warnings += general_warnings(model, response, weights(instant)) + buckling_warnings(model, response)
    if project.decay and (analysis.year == 0 or analysis.year < project.start_year):
        state = f"as they were in year {analysis.year:g}" if analysis.year else "as sound"
        warnings.append(f"The sections are checked {state}. Give the check a later year to include the decay.")
    if any(year > analysis.year for year in model.change_years):
        warnings.append(f"The loads are those of year {analysis.year:g}. Later changes are not checked.")
    uplift = _uplift(model, response, design)
    anchors = (
        [f"Anchors, which must hold the supports {listed_names(uplift)} down with up to {max(uplift.values()):.1f} kN"]
        if uplift
        else []
    )
    order = {name: index for index, name in enumerate(frame.members)}
    return CodeCheckResult(
        utilisation=largest.max(),
        serviceability=max((check.utilisation for check in sagging), default=0.0),
        checks=tuple(sorted(checks + sagging, key=lambda check: order[check.member])),
        combinations=tuple(
            CombinationUsed(**own._asdict(), utilisation=used) for own, used in zip(combinations, largest, strict=True)
        ),
        characteristic={member.material: model.timbers[name].characteristic for name, member in frame.members.items()},
        actions=actions,
        sections=_reduced_sections(model, response),
        uplift=uplift,
        not_checked=(*not_checked(model), *anchors, *_left_to_beta(project)),
        warnings=tuple(warnings),
    )


def _effects(model: FrameModel, response: Response, characteristic: Floats) -> dict[str, Floats]:
    """Return each case's N, V and M at the ends and the middle of every piece."""
    at = np.outer(model.loading.piece_length, [0.0, 0.5, 1.0])[..., None] ** np.arange(4)
    shapes = response.axial, np.pad(derivative(response.moment), ((0, 0), (0, 0), (0, 1))), response.moment
    forces = np.einsum("fcpk,pak,c->cfpa", np.array(shapes), at, characteristic)
    return {case: own.ravel() for case, own in zip(response.cases, forces, strict=True)}


def _left_to_beta(project: Project) -> list[str]:
    unused = [name for name, own in project.evidence.items() if not isinstance(own, SURVEYED)]
    return [f"Findings that change β but not the Eurocode check: {listed_names(unused)}"] if unused else []


def _reduced_sections(model: FrameModel, response: Response) -> tuple[SectionUsed, ...]:
    """Return the stretches whose section is not the one entered."""
    entered, found = frame_model(model.project) if model.project.evidence else model, list[SectionUsed]()
    for element, (b, h) in zip(model.mesh.elements, response.sizes.tolist(), strict=True):
        if (b, h) != entered.mean_size(element.member):
            start = element.start
            if (
                found
                and (found[-1].member, found[-1].b, found[-1].h) == (element.member, b, h)
                and found[-1].end > start - 1e-6
            ):
                start = found.pop().start
            found.append(SectionUsed(member=element.member, start=start, end=element.start + element.length, b=b, h=h))
    return tuple(found)


def _uplift(model: FrameModel, response: Response, design: Floats) -> dict[str, float]:
    """Return the largest force with which each support must hold the structure down, where it must."""
    upwards = np.einsum("kc,cnj,nj->kn", design, response.reaction[..., :2], model.mesh.axes[:, :, 1])
    pulls = {name: float(-upwards[:, node].min()) for name, node in model.mesh.supported.items()}
    return {name: pull for name, pull in pulls.items() if pull > 1e-6 * np.abs(upwards).max() + 1e-9}
