"""The probability that a frame fails within a period: a series system of all its sections and modes."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from typing import Any

import numpy as np
from scipy.special import ndtr

from projects.errors import quoted
from projects.model.analysis import MODE_LABELS, Reliability
from projects.model.project import Project
from projects.results import Component as ComponentResult
from projects.results import ReliabilityResult
from projects.verdict import years
from solver.analyses.reliability import design_point_fields
from solver.arrays import Floats
from solver.control import Control, NoResult
from solver.probability.space import RandomVector
from solver.reliability.limit_state import LimitState
from solver.reliability.methods import solve
from solver.reliability.sampling import Sampled, adapt, estimate, result_fields
from solver.reliability.standing import beta_of
from solver.reliability.systems import ditlevsen_bounds, series
from solver.structures.cautions import buckling_warnings, general_warnings, not_checked
from solver.structures.components import Component, Search, distinct, mixture_around, unsettled
from solver.structures.evidence import years_survived
from solver.structures.frame import frame_model
from solver.structures.routes import FastRoute, PlainRoute
from solver.structures.sampled import SampledFrame, Timeline
from solver.structures.specimen import specimen
from solver.structures.variables import variable_table

_BEYOND_SAMPLING = 20.0


def load_kernels(control: Control) -> None:
    """Load or compile the kernels."""
    for method in ("auto", "form", "monte_carlo"):
        control.report(0.0, "Preparing the solver")
        _load_kernels(method)


@cache
def _load_kernels(method: str) -> None:
    analyse(specimen(), Reliability.model_validate({"method": method, "samples": 64}), Control(threads=1))


def analyse(project: Project, analysis: Reliability, control: Control) -> ReliabilityResult:
    """Return the result. Raises InputError, or NoResult if no number deserves trust."""
    if analysis.damage is not None:
        raise NoResult("This version has no model of the duration of load.")
    model, survived = frame_model(project), years_survived(project)
    horizon = survived + analysis.period
    frame = SampledFrame(model, horizon, analysis.member, analysis.modes)
    timeline = Timeline.through(model, *((survived, horizon) if survived else (horizon,)))
    search = Search(frame, horizon, horizon)
    if not search.route.dimension:
        raise NoResult("Nothing in this project is random, so it has no probability of failure.")
    share = 0.8 if analysis.method == "form" else 0.25
    components = search.components(control.part(0.0, share))
    if not components:
        raise NoResult("None of the chosen members is stressed in the chosen modes, so none can fail.")
    fields = _by_method(search, components, timeline, survived, analysis, control.part(share, 1.0))
    steps = [*_model_steps(frame, search, components, survived), *fields["steps"]]
    warnings = [
        *fields["warnings"],
        *general_warnings(model, frame.response, frame.typical_loads[:1]),
        *buckling_warnings(model, frame.response),
    ]
    return ReliabilityResult(
        **_first_order(search, components) | fields | {"steps": tuple(steps), "warnings": tuple(warnings)},
        period=analysis.period,
        variables=variable_table(model, frame.tipping),
        not_checked=not_checked(model, frame.modes, analysis.member),
    )


def _by_method(
    search: Search,
    components: list[Component],
    timeline: Timeline,
    survived: float,
    analysis: Reliability,
    control: Control,
) -> dict[str, Any]:
    frame, method, kept = search.frame, analysis.method, distinct(components)
    points = [own.point for own in kept if own.point]
    if method == "auto" and points and points[0].beta > _BEYOND_SAMPLING:
        method = "form"
    if method == "auto" or (method == "importance" and len(timeline.ages) > 1):
        return _fast(frame, components, timeline, survived, analysis, control)
    if survived and method != "monte_carlo":
        raise NoResult("Survival as evidence needs the automatic method, importance sampling or crude Monte Carlo.")
    if survived:
        return _plain_after_survival(PlainRoute(frame, timeline), survived, analysis, control)
    if method in ("monte_carlo", "subset"):
        route = PlainRoute(frame, timeline)
        return solve(LimitState(route.dimension, route.margins, route.cost), analysis, control).fields
    if lost := unsettled(components):
        member, mode, _ = lost[0].place
        where = f"{quoted(member)} in {MODE_LABELS[mode]}"
        raise NoResult(f"FORM did not converge for {where}, which may govern. Use the automatic method.")
    return solve(search.limit_state(kept), analysis.model_copy(update={"method": method}), control, points).fields


def _fast(
    frame: SampledFrame,
    components: list[Component],
    timeline: Timeline,
    survived: float,
    analysis: Reliability,
    control: Control,
) -> dict[str, Any]:
    """Sample the frame and integrate the leading loads. Outputs: failure in the period, before it, and by member."""
    route, past = FastRoute(frame, timeline.ages), int(np.sum(timeline.ages <= survived))
    members = list(frame.model.mesh.frame.members)
    member_of_check = frame.lowered.layout.element_member[frame.deciding_checks[:, 0]]

    def failures(u: Floats) -> Floats:
        whole, spent, weakest = route.hazards(u)
        so_far = np.cumsum(timeline.lengths[:, None] * whole, axis=0) - spent
        before = so_far[past - 1] if past else 0.0
        out = np.zeros((2 + len(members), u.shape[1]))
        out[0], out[1] = -np.exp(-before) * np.expm1(np.minimum(before - so_far[-1], 0.0)), -np.expm1(-before)
        out[2 + member_of_check[weakest[-1]], np.arange(u.shape[1])] = out[0]
        return out

    def first(means: Floats) -> np.ndarray:
        return np.arange(len(means)) == 0

    mixture = mixture_around(components, route.dimension)
    if mixture is not None:
        mixture = adapt(failures, mixture, analysis.seed, control.part(0.0, 0.1), cost=route.cost, watch=first)
    sampled = estimate(
        failures,
        route.dimension,
        mixture,
        analysis.stop_cov,
        analysis.samples,
        analysis.seed,
        control.part(0.1, 1.0),
        cost=route.cost,
        watch=first,
        shown=0,
    )
    fields = result_fields(_given_survival(replace(sampled, weighted=True, counted=False)), 0)
    shares = sorted(zip((sampled.mean[2:] / sampled.mean[0]).tolist(), members, strict=True), reverse=True)
    step = "Each sampled structure was reduced to the load that it can just bear, and that load was integrated exactly."
    if mixture is not None:
        step += f" The samples were drawn around {len(mixture.weights) - 1} design points, and some from everywhere."
    return fields | {
        "method": "importance",
        "seed": analysis.seed,
        "steps": (step,),
        "shares": {member: share for share, member in shares if share > 0},
    }


def _plain_after_survival(
    route: PlainRoute, survived: float, analysis: Reliability, control: Control
) -> dict[str, Any]:
    past = int(np.sum(route.timeline.ages <= survived))

    def failures(u: Floats) -> Floats:
        before = route.margins(u, past) <= 0
        return np.array([(route.margins(u) <= 0) & ~before, before], dtype=float)

    sampled = estimate(
        failures,
        route.dimension,
        None,
        analysis.stop_cov,
        analysis.samples,
        analysis.seed,
        control,
        cost=2 * route.cost,
        watch=lambda means: np.array([True, False]),
        shown=0,
    )
    survivors = round(sampled.samples * (1 - sampled.mean[1]))
    fields = result_fields(replace(_given_survival(sampled), samples=survivors), 0)
    step = f"Crude Monte Carlo counted the failures among the {survivors:,} samples that had survived."
    return fields | {"method": "monte_carlo", "seed": analysis.seed, "steps": (step,)}


def _given_survival(sampled: Sampled) -> Sampled:
    """Divide the first output by the probability of survival, which is 1 less the second. Their errors add."""
    standing, doubt = 1 - sampled.mean[1], sampled.error[1]
    if standing <= 10 * doubt or standing < 1e-9:
        raise NoResult(
            "By this model the structure should already have failed, which contradicts the years that it has "
            "survived. Review its loads, strengths and decay."
        )
    return replace(
        sampled,
        mean=sampled.mean / standing,
        error=(sampled.error + sampled.mean * doubt / standing) / standing,
        history=tuple(own.model_copy(update={"pf": min(1.0, own.pf / standing)}) for own in sampled.history),
    )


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
    register, leaders = search.frame.variables.register, search.route.leaders
    both = RandomVector([*register.names, *leaders.names], [*register.laws, *leaders.laws], register.correlations)
    at_failure = design_point_fields(both, points[0])
    matter = [name for name, alpha in at_failure["alpha"].items() if abs(alpha) >= 1e-3]
    fields |= {key: {name: values[name] for name in matter if name in values} for key, values in at_failure.items()}
    return fields | {"components": tuple(weakest.values()), "governing": next(iter(weakest.values()))}


def _model_steps(frame: SampledFrame, search: Search, components: Sequence[Component], survived: float) -> list[str]:
    cases = len(frame.exposure.cases)
    steps = [
        f"The structure fails if any of {len(frame.checks):,} checks does, in any of {cases} load "
        f"case{'s' * (cases > 1)}. FORM searched the {len(components):,} that are stressed most."
    ]
    if any(frame.exposure.accompanying_years):
        rule = (
            "Turkstra's rule" if frame.model.project.model.load_combination == "turkstra" else "Ferry Borges-Castanheta"
        )
        steps.append(f"Each variable action leads in turn, and the others accompany it after {rule}.")
    if frame.model.fronts and search.age > 1:
        steps.append(
            f"FORM takes the sections of year {search.age:g} with the largest loads of all years, which is on the "
            "safe side. Sampling follows the decay year by year."
        )
    if survived:
        steps.append(f"The period begins after {years(survived)} survived. FORM's values ignore that evidence.")
    return steps
