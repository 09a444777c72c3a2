"""The probability that any section of a roof reaches a limit within a period: a series system.

A split counts as failure here. What follows from it is the matter of the `robustness` analysis.
"""

from typing import Any

import numpy as np
from scipy.special import log_ndtr, ndtr

from projects.errors import InputError, quoted
from projects.model.analysis import MODE_LABELS, Reliability
from projects.model.project import Project
from projects.model.roof import PURLINS
from projects.results import Component, ReliabilityResult
from projects.verdict import years
from solver.analyses.frame_reliability import rougher, without_evidence
from solver.analyses.reliability import design_point_fields
from solver.analyses.warm_up import kernel_loader
from solver.arrays import Floats
from solver.control import Control, NoResult
from solver.reliability.methods import FAR_OFF
from solver.reliability.sampling import result_fields
from solver.reliability.standing import given_survival
from solver.structures.roof.cautions import not_checked
from solver.structures.roof.components import Components
from solver.structures.roof.life import FIRST_LIMIT, LIMIT, WEAKEST
from solver.structures.roof.lowered import ROOF_MODES, LoweredRoof
from solver.structures.roof.sampled import SampledRoof
from solver.structures.roof.scope import scope
from solver.structures.roof.series import system
from solver.structures.roof.specimen import specimen
from solver.structures.roof.variables import variable_table

_BEYOND_SAMPLING, _CHECK_SAMPLES = 20.0, 4096
_CERTAIN = 1e6  # exceedances a year


load_kernels = kernel_loader(lambda: analyse(specimen(), Reliability(samples=16), Control(threads=1)))


def analyse(project: Project, analysis: Reliability, control: Control) -> ReliabilityResult:
    """Return the result. Raises InputError, or NoResult if no number deserves trust."""
    result = _analyse(project, analysis, control.part(0.0, 0.7 if project.evidence else 1.0))
    if not project.evidence:
        return result
    method = "form" if analysis.method == "form" else "auto"
    unaware = rougher(analysis).model_copy(update={"method": method, "samples": None})
    try:
        before = _analyse(without_evidence(project), unaware, control.part(0.7, 1.0))
    except NoResult:
        return result
    return result.model_copy(update={"beta_before": before.beta})


def _analyse(project: Project, analysis: Reliability, control: Control) -> ReliabilityResult:
    if analysis.damage is not None:
        raise InputError(("damage",), "a roof has no model of the duration of load: k_mod stands for it")
    if analysis.method in ("sorm", "subset"):
        raise InputError(("method",), "for a roof, choose the automatic method, FORM or crude Monte Carlo")
    taken, modes = scope(project, analysis.period, control), analysis.modes or ROOF_MODES
    model, survived = taken.model, taken.model.project.years_survived
    if foreign := [mode for mode in modes if mode not in ROOF_MODES]:
        raise InputError(("modes",), f"a roof has no mode {quoted(foreign[0])}, only {', '.join(ROOF_MODES)}")
    lowered = LoweredRoof(model, analysis.member, modes, control)
    components = Components(lowered, survived + analysis.period, control.part(0.0, 0.1))
    if not components.all:
        raise NoResult("None of the chosen members stands and is stressed in the chosen modes, so none can fail.")
    if not any(own.vector.dimension for own in components.all) and analysis.method == "form":
        raise NoResult("Nothing in this project is random, so FORM has no design point to find.")
    fields = _first_order(components, control)
    weakness = model.roof.weakness
    unseen = ["the years survived"] * bool(survived) + ["the proof load"] * bool(lowered.shared.proofs)
    unseen += ["the systematic weakness"] * bool(weakness and weakness.probability and lowered.span_sets)
    steps = [
        "The roof fails if any section of the chosen members reaches a limit; a split counts. FORM's β for a member is "
        "that of its weakest section, and of purlin lines that are alike only the first is named.",
        *taken.steps,
    ]
    remote = analysis.method == "auto" and not unseen and fields.get("beta_form", 0.0) > _BEYOND_SAMPLING
    if analysis.method == "form" or remote:
        if unseen:
            raise NoResult(f"FORM cannot take {unseen[0]} into account. Use the automatic method.")
        if not fields:
            raise NoResult("FORM did not converge for a member that may govern. Use the automatic method.")
        beta = fields["beta_form"]
        fields |= {"beta": beta, "pf": float(ndtr(-beta)), "method": "form", "converged": True, "warnings": ()}
        steps.append(f"In series, all the sections give β = {beta:.3f}.")
        if beta > _BEYOND_SAMPLING:
            steps.append("That is too remote for sampling to check.")
        elif warning := _doubt(lowered, components, analysis.period, fields["pf"], control.part(0.1, 1.0)):
            fields["warnings"] = (warning,)
        else:
            steps.append("A short run of sampling found no large error in that.")
    else:
        roofs = SampledRoof(lowered, analysis.period, None if analysis.method == "monte_carlo" else components, control)
        fields |= _sample(roofs, analysis, control.part(0.1, 1.0))
        steps.append(
            "Crude Monte Carlo drew roofs and every year's load, and counted the failures."
            if roofs.plain
            else "Each sampled roof was reduced to the load that it can just bear, and that load was integrated "
            "exactly. Most samples had one section drawn near its design point, and were weighted for that."
        )
        if survived:
            steps.append(f"The period begins after {years(survived)} in which none of these limits was reached.")
        if unseen:
            steps.append(f"FORM's values ignore {' and '.join(unseen)}.")
    left_out = ["Shear in the purlins", *taken.left_out]
    if analysis.member is not None:
        left_out.append(f"Every member but {quoted(analysis.member)}")
    if off := [MODE_LABELS[mode] for mode in ROOF_MODES if mode not in modes]:
        left_out.append(f"Modes switched off: {', '.join(off)}")
    return ReliabilityResult(
        **fields | {"warnings": (*fields["warnings"], *taken.warnings)},
        updates=taken.updates,
        period=analysis.period,
        steps=tuple(steps),
        variables=variable_table(model),
        not_checked=not_checked(model, *left_out),
    )


def _first_order(components: Components, control: Control) -> dict[str, Any]:
    """Return FORM's fields, or none unless every member has a design point in every mode under the full load."""
    if not all(own.settled for own in components.all):
        return {}
    found = []
    for own in components.all:
        case, place = divmod(int(own.betas.argmin()), len(own.x))
        point = own.points[case][place]
        assert point is not None
        entry = Component(
            member=own.member, mode=own.mode, beta=point.beta, position=own.x[place], case=components.cases[case]
        )
        found.append((entry, own.vector, point))
    found.sort(key=lambda item: round(item[0].beta, 6))
    at_failure = design_point_fields(*found[0][1:])
    matter = [name for name, alpha in at_failure["alpha"].items() if abs(alpha) >= 1e-3]
    fields = {key: {name: values[name] for name in matter if name in values} for key, values in at_failure.items()}
    beta, bounds = system(components, control)
    entries = tuple(entry for entry, _, _ in found)
    return fields | {"beta_form": beta, "pf_bounds": bounds, "components": entries, "governing": entries[0]}


def _doubt(lowered: LoweredRoof, components: Components, period: float, pf: float, control: Control) -> str | None:
    """Return a warning if a short run of sampling contradicts FORM's probability, or cannot tell."""
    roofs = SampledRoof(lowered, period, components, control)
    try:
        found = _sample(roofs, Reliability(cov=0.1, samples=_CHECK_SAMPLES), control)
    except NoResult:
        return "A short run of sampling could not confirm FORM's result. Use the automatic method."
    if max(pf / found["pf"], found["pf"] / pf) <= max(FAR_OFF, 1 + 3 * found["cov"]):
        return None
    return f"FORM is far off here: sampling gives a probability of {found['pf']:.3g}. Use the automatic method."


def _sample(roofs: SampledRoof, analysis: Reliability, control: Control) -> dict[str, Any]:
    """Return the sampled fields. Outputs: failure in the period, before it, in a test, and the first by member."""
    members = [PURLINS, *roofs.lowered.model.roof.beam_names]
    past = roofs.years.ends <= roofs.survived

    def failures(u: Floats) -> Floats:
        block = roofs.block(u, FIRST_LIMIT)
        limit, weakest = block.lives.summary[:, LIMIT] / block.gains, block.lives.summary[:, WEAKEST].astype(int)
        out = np.zeros((3 + len(members), u.shape[1]))
        if roofs.plain:
            reached = np.maximum(block.yearly, 0.0) >= limit[:, None]
            out[1] = reached[:, past].any(axis=1)
            out[0] = reached.any(axis=1) - out[1]
        else:
            hazard = np.minimum(-log_ndtr(roofs.lowered.shared.annual.to_normal(limit)), _CERTAIN)
            hazard[limit < 0] = _CERTAIN
            out[0] = -np.exp(-hazard * roofs.survived) * np.expm1(-hazard * roofs.period)
            out[1] = -np.expm1(-hazard * roofs.survived)
        out[2] = (1 - out[1]) * block.disproved
        out[0], out[1] = out[0] * ~block.disproved, out[1] + out[2]
        out[4 + weakest, np.arange(u.shape[1])] = out[0]
        return out * block.weights

    sampled = roofs.average(failures, 1, analysis, control)
    shares = sorted(zip((sampled.mean[3:] / (sampled.mean[0] or 1.0)).tolist(), members, strict=True), reverse=True)
    before, in_test = sampled.mean[1:3].tolist()
    return result_fields(given_survival(sampled, 1), 0) | {
        "proof_risk": in_test / (1 - before + in_test) if sampled.error[2] < 0.3 * in_test else None,
        "method": "monte_carlo" if roofs.plain else "importance",
        "seed": analysis.seed,
        "shares": {member: share for share, member in shares if share > 0},
    }
