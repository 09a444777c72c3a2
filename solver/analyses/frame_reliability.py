"""The probability that a frame fails within a period: a series system of all its sections and modes."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, TypeVar

import numpy as np
from scipy.special import ndtr

from projects.errors import quoted
from projects.model.analysis import MODE_LABELS, Reliability
from projects.model.evidence import ProofLoad
from projects.model.project import Project
from projects.model.sampling import DEFAULT_COV, Sampled
from projects.results import Component as ComponentResult
from projects.results import ReliabilityResult
from projects.verdict import years
from solver.analyses import duration
from solver.analyses.reliability import design_point_fields
from solver.analyses.warm_up import kernel_loader
from solver.arrays import Floats
from solver.control import Control, NoResult
from solver.reliability.limit_state import LimitState
from solver.reliability.methods import solve
from solver.reliability.mixture import Mixture
from solver.reliability.standing import beta_of, result_fields
from solver.reliability.systems import ditlevsen_bounds, series
from solver.structures.frame.cautions import not_checked
from solver.structures.frame.components import ALL_UP_TO, FEW, Component, Search, distinct, mixture_around, unsettled
from solver.structures.frame.evidence import Selection
from solver.structures.frame.life import Events, blend, member_shares, sample
from solver.structures.frame.model import frame_model
from solver.structures.frame.routes import FastRoute, PlainRoute
from solver.structures.frame.sampled import SampledFrame, Timeline
from solver.structures.frame.specimen import specimen
from solver.structures.frame.updates import updates
from solver.structures.frame.variables import variable_table
from solver.structures.frame.worth import worth_measuring

S = TypeVar("S", bound=Sampled)

_BEYOND_SAMPLING = 20.0
_PREVIEWED, _PREVIEW_SECONDS = 0, 0.04
_LEAST_ALPHA, _LEAST_SHARE = 1e-3, 1e-3


def _trial(method: str) -> None:
    analyse(specimen(), Reliability.model_validate({"method": method, "samples": 64}), Control(threads=1))


load_kernels = kernel_loader(*(partial(_trial, method) for method in ("auto", "form", "monte_carlo")))


@dataclass(frozen=True)
class _Problem:
    """A frame over its period. `epochs` has the design points for each time between changes of load, weakest first."""

    frame: SampledFrame
    selection: Selection
    timeline: Timeline
    epochs: Sequence[tuple[Search, list[Component]]]

    def mixture(self) -> Mixture | None:
        """Return a density for the fast route, around the design points of all epochs."""
        dimension = self.frame.variables.vector.dimension
        return blend([mixture_around(components, dimension) for _, components in self.epochs], self.selection)

    @property
    def past(self) -> int:
        """The number of steps that have been survived."""
        return int(np.sum(self.timeline.ages <= self.selection.survived))


def analyse(project: Project, analysis: Reliability, control: Control, details: bool = True) -> ReliabilityResult:
    """Return the result. Without `details`, it has little but β and its standing. Raises InputError or NoResult."""
    compare = details and bool(project.evidence)
    own = control.part(0.0, 0.6 if compare else 1.0)
    if analysis.damage is not None:
        result = duration.analyse(project, analysis, own, details)
        return result.model_copy(
            update=_effect_of_evidence(project, analysis, control.part(0.6, 1.0)) if compare else {}
        )
    share = 0.8 if analysis.method == "form" else 0.25
    problem = _set_up(project, analysis, own.part(0.0, share), ALL_UP_TO if details else FEW)
    frame, (search, components) = problem.frame, problem.epochs[0]
    fields = _first_order(search, components) | _by_method(problem, analysis, own.part(share, 1.0), details)
    warnings = [*fields["warnings"], *frame.warnings]
    if problem.selection.selects and abs((fields.get("beta") or 0.0) - (fields.get("beta_form") or 0.0)) > 0.3:
        warnings.append(
            "The β of single members and the sensitivity factors come from FORM, which lacks some evidence."
        )
    if compare:
        fields |= _effect_of_evidence(project, analysis, control.part(0.6, 1.0))
    steps = (*_search_steps(problem), *model_steps(frame, problem.selection), *fields["steps"])
    return ReliabilityResult(
        **fields | {"steps": steps, "warnings": tuple(dict.fromkeys(warnings))},
        period=analysis.period,
        variables=variable_table(frame.model, frame.tipping),
        not_checked=not_checked(frame.model, frame.modes, analysis.member),
    )


def preview(project: Project, analysis: Reliability, control: Control) -> ReliabilityResult:
    """Return a rough result from the weakest sections' design points and a few samples."""
    problem = _set_up(project, analysis, control, _PREVIEWED)
    route, selection = FastRoute(problem.frame, problem.timeline), problem.selection
    events = Events(route.dimension, route.cost, within_period(route.failed_by, problem.past), np.array([True]))
    few = Reliability(samples=int(np.clip(_PREVIEW_SECONDS / route.cost, 256, 2048)), seed=analysis.seed)
    fields = result_fields(sample(events, selection, problem.mixture(), few, control, rounds=0).sampled)
    fields = _first_order(*problem.epochs[0]) | fields | {"warnings": ()}
    return ReliabilityResult(**fields, method="importance", seed=analysis.seed, period=analysis.period)


def _set_up(project: Project, analysis: Reliability, control: Control, most: int) -> _Problem:
    begins = project.start_year
    horizon = begins + analysis.period
    frame = SampledFrame(frame_model(project), horizon, analysis.member, analysis.modes)
    ends = [*(year for year in frame.model.change_years if year < horizon), horizon]
    epochs = []
    for k, (start, end) in enumerate(zip((0.0, *ends), ends, strict=False)):
        search, stage = (
            Search(frame, end, end - (max(start, begins) if end > begins else start)),
            control.part(k / len(ends), (k + 1) / len(ends)),
        )
        if components := search.components(stage, most):
            epochs.append((search, components))
    if not any(search.age > begins for search, _ in epochs):
        raise NoResult("None of the chosen members is stressed in the chosen modes, so none can fail.")
    epochs.sort(key=lambda own: (own[0].age <= begins, own[1][0].point.beta if own[1][0].point else np.inf))
    selection = Selection(frame, analysis.seed, control.part(1.0, 1.0))
    return _Problem(frame, selection, selection.timeline(horizon), epochs)


def _by_method(problem: _Problem, analysis: Reliability, control: Control, details: bool) -> dict[str, Any]:
    (search, components), method, selects = problem.epochs[0], analysis.method, problem.selection.selects
    kept = distinct(components)
    points = [own.point for own in kept if own.point]
    if method == "auto" and points and points[0].beta > _BEYOND_SAMPLING and not selects and len(problem.epochs) == 1:
        method = "form"
    if method == "auto" or (method == "importance" and (selects or len(problem.timeline.ages) > 1)):
        return _fast(problem, analysis, control, details)
    if method == "monte_carlo":
        return _plain(problem, analysis, control)
    if selects or (len(problem.epochs) > 1 and method != "subset"):
        what = "this kind of evidence" if selects else "loads that change over the years"
        raise NoResult(f"Only the automatic method, importance sampling and crude Monte Carlo can take {what}.")
    if method == "subset":
        route = PlainRoute(problem.frame, problem.timeline)
        return solve(LimitState(route.dimension, route.margins, route.cost), analysis, control).fields
    if lost := unsettled(components):
        member, mode, _ = lost[0].place
        where = f"{quoted(member)} in {MODE_LABELS[mode]}"
        raise NoResult(f"FORM did not converge for {where}, which may govern. Use the automatic method.")
    return solve(search.limit_state(kept), analysis.model_copy(update={"method": method}), control, points).fields


def within_period(
    failed_by: Callable[[Floats], Floats], past: int
) -> Callable[[Floats], tuple[Floats, Floats | float]]:
    """Return the chances of failing after the first `past` steps, and of failing in them."""

    def chances(u: Floats) -> tuple[Floats, Floats | float]:
        failed = failed_by(u)
        before = failed[past - 1] if past else 0.0
        return np.maximum(failed[-1:] - before, 0.0), before

    return chances


def _fast(problem: _Problem, analysis: Reliability, control: Control, details: bool) -> dict[str, Any]:
    route, selection = FastRoute(problem.frame, problem.timeline), problem.selection
    mixture = problem.mixture()
    route.focus(mixture, analysis.seed, control)
    events = Events(route.dimension, route.cost, within_period(route.failed_by, problem.past), np.array([True]))
    outcome = sample(events, selection, mixture, analysis, control)
    fields = result_fields(outcome.sampled)
    step = "Each sampled structure was reduced to the load that it can just bear, and that load was integrated exactly."
    if mixture is not None:
        step += " The samples were drawn around FORM's design points, and some from everywhere."
    if details:
        (shares,) = member_shares(events, lambda u: route.weakest_elements(u)[-1:], selection, outcome.mixture)
        ranked = sorted(zip(shares.tolist(), problem.frame.model.mesh.frame.members, strict=True), reverse=True)
        fields["shares"] = {member: share for share, member in ranked if share >= _LEAST_SHARE}
    warnings = (*fields["warnings"], *outcome.warnings)
    return fields | {"method": "importance", "seed": analysis.seed, "steps": (step,), "warnings": warnings}


def _plain(problem: _Problem, analysis: Reliability, control: Control) -> dict[str, Any]:
    route, past = PlainRoute(problem.frame, problem.timeline), problem.past

    def failed_by(u: Floats) -> Floats:
        return np.maximum.accumulate(route.margins_by_stage(u) <= 0).astype(float)

    events = Events(route.dimension, route.cost, within_period(failed_by, min(past, 1)), np.array([True]))
    outcome = sample(events, problem.selection, None, analysis, control, tune=False)
    fields = result_fields(outcome.sampled)
    step = "Crude Monte Carlo drew every variable and every load, and counted the failures."
    warnings = (*fields["warnings"], *outcome.warnings)
    return fields | {"method": "monte_carlo", "seed": analysis.seed, "steps": (step,), "warnings": warnings}


def rougher(analysis: S) -> S:
    """Return the analysis with the precision that suffices for a value shown only for comparison."""
    return analysis.model_copy(update={"cov": max(analysis.cov or 0.0, DEFAULT_COV)})


def _effect_of_evidence(project: Project, analysis: Reliability, control: Control) -> dict[str, Any]:
    """Return β without the evidence, the variables that it changes, and the risk of its proof loads."""
    unaware = rougher(analysis).model_copy(update={"method": "auto", "samples": None})
    try:
        before = analyse(without_evidence(project), unaware, control, details=False).beta
    except NoResult:
        before = None
    proven = any(isinstance(own, ProofLoad) for own in project.evidence.values())
    frame = SampledFrame(frame_model(project), project.start_year + analysis.period, analysis.member, analysis.modes)
    return {
        "beta_before": before,
        "proof_risk": _proof_risk(project, analysis.seed, control.part(1.0, 1.0)) if proven else None,
        "updates": updates(Selection(frame, analysis.seed, control.part(1.0, 1.0))),
    }


def without_evidence(project: Project) -> Project:
    """Return the project as it was before the survey, with failure counted from the same year."""
    model = project.model.model_copy(update={"start_year": project.start_year})
    return project.model_copy(update={"evidence": {}, "model": model})


def _proof_risk(project: Project, seed: int, control: Control) -> float | None:
    """Return the probability of failure under the proof loads, given the other evidence; None if it is too remote."""
    settings = Reliability(seed=seed)
    problem = _set_up(project, settings, control.part(0.0, 0.5), FEW)
    route, selection = FastRoute(problem.frame, problem.timeline), problem.selection
    chances, untested = within_period(route.failed_by, problem.past), selection.before_proofs()

    def breaks(u: Floats) -> tuple[Floats, Floats | float]:
        before = chances(u)[1] if problem.past else 0.0
        return np.where(selection.bears_proofs(u), 0.0, 1 - before)[None], before

    events = Events(route.dimension, route.cost + selection.cost, breaks, np.array([True]))
    mixture = problem.mixture()
    sampled = sample(
        events, untested, mixture, settings.model_copy(update={"cov": 0.03, "samples": 200_000}), control
    ).sampled
    return min(1.0, float(sampled.mean[0])) if sampled.error[0] < 0.3 * sampled.mean[0] else None


def _first_order(search: Search, components: Sequence[Component]) -> dict[str, Any]:
    """Return FORM's fields: the weakest section of each member in each mode, and the system of them all."""
    weakest: dict[tuple[str, str], ComponentResult] = {}
    for own in components:
        if own.point is not None:
            entry = ComponentResult(**own.place._asdict(), beta=own.point.beta, case=own.case)
            weakest.setdefault(own.place[:2], entry)
    points = [own.point for own in distinct(components) if own.point]
    if not points or unsettled(components):
        return {}
    betas, alphas = np.array([point.beta for point in points]), np.array([point.alpha for point in points])
    fields: dict[str, Any] = {"beta_form": float(betas[0])}
    if ndtr(-betas[0]) > 1e-100:
        fields = {"beta_form": beta_of(series(betas, alphas)), "pf_bounds": ditlevsen_bounds(betas, alphas)}
    vector, point = search.frame.variables.vector, points[0]
    split = vector.dimension
    size = np.linalg.norm(point.alpha[:split]), np.linalg.norm(point.alpha[split:])
    for part, rows, weight in ((vector, slice(split), size[0]), (search.route.leaders, slice(split, None), size[1])):
        at_failure = design_point_fields(part, replace(point, u=point.u[rows], alpha=point.alpha[rows]))
        at_failure["alpha"] = {name: weight * alpha for name, alpha in at_failure["alpha"].items()}
        matter = [name for name, alpha in at_failure["alpha"].items() if abs(alpha) >= _LEAST_ALPHA]
        for key, values in at_failure.items():
            fields.setdefault(key, {}).update({name: values[name] for name in matter if name in values})
    fields["worth_measuring"] = worth_measuring(search.frame, points)
    return fields | {"components": tuple(weakest.values()), "governing": next(iter(weakest.values()))}


def model_steps(frame: SampledFrame, selection: Selection) -> list[str]:
    """Say how the loads were combined and the evidence was used."""
    project, steps = frame.model.project, []
    if any(frame.exposure.accompanying_years):
        rule = "Turkstra's rule" if project.model.load_combination == "turkstra" else "Ferry Borges and Castanheta"
        steps.append(f"Each variable action leads in turn, and the others accompany it after {rule}.")
    if any(own.factors is not None for own in project.decay.values()):
        steps.append("Decay rates built from Leicester's factors come from exposed Australian timber.")
    if project.evidence:
        steps.append(f"The model was updated with the evidence: {', '.join(map(quoted, project.evidence))}.")
    if selection.start > selection.survived:
        steps.append(f"Failure is counted from year {selection.start:g}.")
    elif selection.survived:
        steps.append(f"Failure is counted after the {years(selection.survived)} survived.")
    return steps


def _search_steps(problem: _Problem) -> list[str]:
    frame, (search, components) = problem.frame, problem.epochs[0]
    cases, searched = len(frame.exposure.cases), len({own.candidate[:2] for own in components})
    steps = [
        f"The structure fails if any section does, in any mode, in any of {cases} load case{'s' * (cases > 1)}: "
        f"{len(frame.checks) * cases:,} checks. FORM searched the {searched:,} that come within reach of failure."
    ]
    if frame.model.fronts and search.age > 1:
        steps.append(
            f"FORM takes the sections of year {search.age:g} with the largest loads of all years, which is on the "
            "safe side. Sampling follows the decay year by year."
        )
    if problem.selection.selects:
        steps.append("FORM's values leave out years survived, proof loads and measured residual sections.")
    return steps
