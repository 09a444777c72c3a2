"""The entry to every reliability method on a plain limit state."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from scipy.special import ndtr

from projects.model.analysis import Method, Reliability
from solver.arrays import Floats
from solver.control import Control, NoResult
from solver.probability.streams import Stream
from solver.reliability.auto import PROBES, Sampler
from solver.reliability.design_points import Survey, cut_margins, first_order_betas, survey
from solver.reliability.form import DesignPoint
from solver.reliability.limit_state import LimitState
from solver.reliability.mixture import Mixture
from solver.reliability.sampling import EFFORT
from solver.reliability.sorm import curvatures, second_order_beta
from solver.reliability.standing import beta_of, result_fields
from solver.reliability.subset import subset
from solver.reliability.systems import ditlevsen_bounds, series

FAR_OFF = 1.5
"""The factor between FORM's or SORM's probability and sampling's from which the user is told."""

_FORM_PROBES, _CHECK_SAMPLES, _CHECK_EFFORT = 256, 512, 3.0
_BEYOND_SAMPLING = 25.0  # the β from which squared weights underflow
_NO_POINT = (
    "FORM found no failure point: the search did not converge from any start. The limit state may never fail, or it "
    "may be flat or jump where it does. The automatic method needs no design point."
)


@dataclass(frozen=True, eq=False)
class Outcome:
    """Fields of ReliabilityResult, with `method`, `steps` and `warnings`, and the design points, nearest first."""

    fields: dict[str, Any]
    points: Sequence[DesignPoint]


def solve(
    state: LimitState, analysis: Reliability, control: Control, points: Sequence[DesignPoint] | None = None
) -> Outcome:
    """Run the analysis's method. Raises NoResult.

    `points` are design points that the caller has found, taken as the components of a series system: if the
    limit state has a `system`, one for each of its cuts. Without them, the methods that need any search for their own.
    """
    method: Method = analysis.method
    sampler = Sampler(state, analysis.stop_cov, analysis.samples, analysis.seed)
    fields: dict[str, Any] = {}
    found = Survey.known([])
    if method == "monte_carlo":
        sampler.steps.append("Crude Monte Carlo counted the failures among independent samples.")
        sampled = sampler.draw(None, control)
    elif method == "subset":
        sampled = subset(state, sampler.cov, sampler.samples, sampler.seed, control)
        sampler.steps.append(f"Subset simulation ran {sampled.repeats} times; the scatter of the runs gives the error.")
    else:
        control.report(0.0, "Searching for design points")
        if points is None:
            probes = _FORM_PROBES if method in ("form", "sorm") else PROBES
            found = survey(state, control, probes * (16 if state.jumps else 1))
        else:
            found = Survey.known(points)
        if found.points:
            fields = _first_order(state, found, points is not None, sampler, method == "form")
        elif method == "auto":
            sampler.steps.append("FORM found no failure point.")
        else:
            raise NoResult(_NO_POINT)
        remote = found.complete and abs(found.points[0].beta) > _BEYOND_SAMPLING
        if method in ("form", "sorm") or (method == "auto" and remote):
            return Outcome(_approximate(method == "sorm", fields, found, sampler, control), found.points)
        if method == "importance":
            if remote:
                raise NoResult(f"At β = {found.points[0].beta:.3g} the probability is too remote to sample. Use FORM.")
            sampled = sampler.importance(found, control)
        else:
            method, sampled = sampler.choose(found, control)

    fields |= result_fields(sampled)
    if found.points and fields.get("pf") and analysis.method == "auto":
        gap = _gap("FORM", float(ndtr(-fields["beta_form"])), fields["pf"], fields["cov"])
        sampler.steps.append(f"{gap} Its sensitivity factors are only a guide." if gap else "Sampling bears FORM out.")
    warnings = (*fields["warnings"], *sampler.warnings)
    fields |= {"method": method, "seed": analysis.seed, "steps": tuple(sampler.steps), "warnings": warnings}
    return Outcome(fields, found.points)


def _in_series(betas: Floats, points: Sequence[DesignPoint]) -> tuple[float, tuple[float, float] | None]:
    """Return the β of planes in series, and Ditlevsen's bounds if there are several."""
    if len(points) == 1:
        return float(betas[0]), None
    alphas = np.array([point.alpha for point in points])
    if betas.min() > _BEYOND_SAMPLING:
        return float(betas.min()), None
    low, high = ditlevsen_bounds(betas, alphas)
    beta = beta_of(min(max(series(betas, alphas), low), high))
    return float(betas.min()) if beta is None else beta, (low, high)


def _first_order(state: LimitState, found: Survey, known: bool, sampler: Sampler, final: bool) -> dict[str, Any]:
    """Return FORM's fields. Branches of a system are combined; one smooth margin has the β of its nearest point."""
    nearest, count = found.points[0].beta, len(found.points)
    points = found.points if nearest > 0 or known or state.system else found.points[:1]
    beta, bounds = _in_series(first_order_betas(state, found)[: len(points)], points)
    where = (
        f"one design point, at β = {nearest:.3f}"
        if count == 1
        else f"{count} design points, the nearest at β = {nearest:.3f}"
    )
    sampler.steps.append(f"FORM found {where}.")
    if known or state.system:
        if count > 1 or beta != nearest:
            sampler.steps.append(f"Taken as a system, the ways to fail give β = {beta:.3f}.")
        return {"beta_form": beta, "pf_bounds": bounds}
    if final and beta < nearest - 0.01:
        sampler.warnings.append(
            f"The limit state has {count} design points. FORM's β is that of the nearest alone; "
            f"in series they give β = {beta:.3f}."
        )
    return {"beta_form": nearest}


def _margins_of_cut(state: LimitState, cut: int, u: Floats) -> Floats:
    return cut_margins(state, u, np.full(u.shape[1], cut))


def _second_order(state: LimitState, found: Survey, control: Control) -> float:
    if len(found.points) * state.dimension**2 * (state.cost + 3e-9 * state.dimension) > EFFORT:
        raise NoResult(f"SORM would take too long with {state.dimension} variables. Use the automatic method.")
    kept, betas = [], []
    several = found.points[0].beta > 0 or state.system is not None
    for point, cut in zip(found.points if several else found.points[:1], found.cuts, strict=False):
        control.report(0.0, "Measuring curvatures")
        bends = curvatures(partial(_margins_of_cut, state, cut), point, control)
        if (beta := second_order_beta(point.beta, bends)) is not None:
            kept.append(point)
            betas.append(beta)
    if not kept:
        raise NoResult("SORM does not apply: the point that FORM found is a saddle, not the most likely failure.")
    return _in_series(np.array(betas), kept)[0]


def _approximate(
    second_order: bool, fields: dict[str, Any], found: Survey, sampler: Sampler, control: Control
) -> dict[str, Any]:
    """Return FORM's or SORM's fields, with a warning if a short run of sampling contradicts them."""
    beta = fields["beta_form"]
    if second_order:
        beta = fields["beta_sorm"] = _second_order(sampler.state, found, control)
        sampler.steps.append(f"SORM corrected this for the curvature of the limit state, to β = {beta:.3f}.")
    pf = float(ndtr(-beta))
    if abs(beta) > _BEYOND_SAMPLING:
        sampler.steps.append("That is too remote for sampling to check.")
    elif warning := check_by_sampling(sampler.state, found, pf, "SORM" if second_order else "FORM", control):
        sampler.warnings.append(warning)
    else:
        sampler.steps.append("A short run of sampling found no large error in that.")
    return fields | {
        "beta": beta,
        "pf": pf,
        "method": "sorm" if second_order else "form",
        "converged": True,
        "steps": tuple(sampler.steps),
        "warnings": tuple(sampler.warnings),
    }


def check_by_sampling(state: LimitState, found: Survey, pf: float, name: str, control: Control) -> str | None:
    """Return a warning if sampling contradicts the probability that the named approximation gave, or cannot tell."""
    if found.settled and not state.jumps:
        u, weights = _near(found.points, Stream(0, "check"))
        g = state.margins_of_many(u, control)
        if abs(float(weights @ ~(g > 0)) / _CHECK_SAMPLES - pf) < 0.25 * min(pf, 1 - pf):
            return None
    advice = "Use the automatic method."
    try:
        _, sampled = Sampler(state, 0.05, None, 0, _CHECK_EFFORT).choose(found, control)
    except NoResult:
        return f"A short run of sampling could not confirm {name}'s result. {advice}"
    mean = float(sampled.mean[0])
    if mean == 0:
        return f"A short run of sampling met no failure, so {name}'s result may be far off. {advice}"
    gap = _gap(name, pf, min(mean, 1.0), float(sampled.error[0]) / mean)
    return f"{gap} {advice}" if gap else None


def _near(points: Sequence[DesignPoint], stream: Stream) -> tuple[Floats, Floats]:
    """Return samples round the design points, and their weights."""
    u, nearest = stream.normal(len(points[0].u), _CHECK_SAMPLES), points[0]
    if len(points) > 1 or nearest.beta < 0:
        return u, Mixture.around(points).shift(u, stream)
    weights = np.exp(-0.5 * nearest.beta**2 - nearest.u @ u)  # the common case, where a mixture would double the time
    u += nearest.u[:, None]
    return u, weights


def _gap(name: str, approximate: float, pf: float, cov: float) -> str | None:
    """Say how far an approximate probability is from a sampled one, if that is far."""
    ratio = max(approximate, 1e-300) / pf
    sampled = f"Sampling gives {pf:.3g}" + ("." if (beta := beta_of(pf)) is None else f" (β = {beta:.2f}).")
    if (factor := max(ratio, 1 / ratio)) > max(FAR_OFF, 1 + 3 * cov):
        size = f"about {float(f'{factor:.2g}'):g} times too {'high' if ratio > 1 else 'low'}"
        return f"{name} is far off here: its probability of failure is {size}. {sampled}"
    survival = sorted((1 - approximate, 1 - pf))
    if survival[1] > FAR_OFF * survival[0] + 3 * cov * pf:
        return f"{name} is far off here, with a probability of failure of {approximate:.3g}. {sampled}"
    return None
