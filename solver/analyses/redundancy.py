"""The reliability of a frame without each of its members in turn."""

import math

from projects.errors import InputError
from projects.model.analysis import MODE_LABELS, Reliability
from projects.model.project import Project
from projects.model.redundancy import Redundancy
from projects.results.redundancy import RedundancyResult, Removal
from projects.results.reliability import ReliabilityResult
from solver.analyses import frame_reliability
from solver.control import Control, NoResult
from solver.structures.frame.model import frame_model
from solver.structures.frame.removal import without_member

_COLLAPSE = 0.999


load_kernels = frame_reliability.load_kernels


def analyse(project: Project, analysis: Redundancy, control: Control) -> RedundancyResult:
    """Return the damaged β, the redundancy index and the key elements."""
    members = list(frame_model(project).mesh.frame.members)
    settings = Reliability(period=analysis.period, cov=analysis.cov, samples=analysis.samples, seed=analysis.seed)
    share = 1 / (len(members) + 1)
    intact = frame_reliability.analyse(project, settings, control.part(0.0, share), details=False)
    if intact.beta is None or intact.beta <= 0:
        raise NoResult("The intact structure is more likely to fail than to stand, so it has no redundancy to measure.")
    removals = [
        _removal(project, member, settings, intact, analysis.key_beta, control.part(k * share, (k + 1) * share))
        for k, member in enumerate(members, 1)
    ]
    removals.sort(key=lambda own: -math.inf if own.beta is None else own.beta)
    return RedundancyResult(
        beta=intact.beta,
        period=analysis.period,
        key_beta=analysis.key_beta,
        seed=analysis.seed,
        removals=tuple(removals),
        warnings=intact.warnings,
        steps=(
            "Each member was taken out in turn, and its loads passed to its nodes.",
            "The damaged structure gets no credit for the years or proof loads that the intact one has survived.",
        ),
        not_checked=(*intact.not_checked, "The dynamic effect of a sudden loss, and falling debris"),
    )


def _removal(
    project: Project, member: str, settings: Reliability, intact: ReliabilityResult, key_beta: float, control: Control
) -> Removal:
    collapse = Removal(member=member, index=0.0, collapses=True, key_element=True)
    try:
        damaged = without_member(project, member, project.start_year)
        frame_model(damaged)
    except InputError as error:
        cause = error.problems[0].cause.rsplit(": ", 1)[0]
        return collapse.model_copy(update={"note": cause[0].upper() + cause[1:]})
    try:
        result = frame_reliability.analyse(damaged, settings, control, details=False)
    except NoResult as error:
        return Removal(member=member, key_element=True, note=f"No result, so taken as a key element. {error}")
    if result.beta is None or (result.pf or 0.0) > _COLLAPSE:
        return collapse.model_copy(update={"note": "The rest cannot carry the loads"})
    assert intact.beta is not None
    low = (intact.beta_interval or (intact.beta,))[0] or intact.beta
    high = (result.beta_interval or (None, result.beta))[1] or result.beta
    weakest = result.governing
    return Removal(
        member=member,
        beta=result.beta,
        cov=result.cov,
        index=intact.beta / (intact.beta - result.beta) if high < low else None,
        key_element=result.beta < key_beta,
        note=f"Then {weakest.member} governs, in {MODE_LABELS[weakest.mode]}" if weakest else "",
    )
