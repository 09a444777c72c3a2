"""The reliability index of a frame for each year of its life."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import ndtri

from projects.errors import InputError
from projects.model.analysis import ServiceLife
from projects.model.project import Project
from projects.results.service_life import Band, Curve, ServiceLifeResult
from projects.verdict import target_for, years
from solver.analyses import duration, frame_reliability
from solver.arrays import Floats, Ints
from solver.control import Control, NoResult
from solver.reliability.mixture import Mixture
from solver.reliability.parallel import in_order
from solver.structures.damaged.route import DamageRoute
from solver.structures.frame.cautions import not_checked
from solver.structures.frame.components import FEW, Search, mixture_around
from solver.structures.frame.evidence import Selection
from solver.structures.frame.life import REMOTE, Events, Outcome, blend, member_shares, sample
from solver.structures.frame.model import frame_model
from solver.structures.frame.routes import FastRoute
from solver.structures.frame.sampled import SampledFrame, Timeline
from solver.structures.frame.updates import updates
from solver.structures.frame.variables import variable_table
from solver.timber.damage import parameter_table

CURVES = ("beta_annual", "beta_cumulative", "beta_given_survival")
_SEARCHED_SHARES = (0.125, 0.25, 0.45, 0.7)
"""Decay has its design points sought at these shares of the years, beside the first and the last year."""
_LEAST_SHARE = 0.01


load_kernels = frame_reliability.load_kernels


@dataclass(frozen=True)
class _Life:
    """Sampled curves from the `first` year not yet survived, with what gave them."""

    frame: SampledFrame
    selection: Selection
    events: Events
    failing: Callable[[Floats], Ints]
    outcome: Outcome
    first: int

    def curves(self) -> dict[str, tuple[Floats, Floats]]:
        """Return each curve's probabilities and their standard errors."""
        mean, error = (own.reshape(3, -1).copy() for own in (self.outcome.sampled.mean, self.outcome.sampled.error))
        standing = np.maximum(1 - (mean[1] - mean[2]), 1e-300)
        mean[2], error[2] = mean[2] / standing, (error[2] + mean[2] * error[1] / standing) / standing
        return {name: (mean[k], error[k]) for k, name in enumerate(CURVES)}

    def betas(self, pf: Floats) -> Curve:
        """Return the indices from year 0."""
        return (*[None] * self.first, *(-float(ndtri(p)) if 0 < p < 1 else None for p in pf))


def analyse(project: Project, analysis: ServiceLife, control: Control, details: bool = True) -> ServiceLifeResult:
    """Return the curves. Without `details`, the governing members and the effect of the evidence are left out."""
    compare = details and bool(project.evidence)
    life = _sample(project, analysis, control.part(0.0, 0.7 if compare else 0.95))
    sampled, curves, frame = life.outcome.sampled, life.curves(), life.frame
    if not curves["beta_cumulative"][0].any():
        raise NoResult(f"None of {sampled.samples:,} samples failed in any year, so there is no curve.")
    bands = {name: _band(life, *values) for name, values in curves.items()}
    target = target_for(project.target, 1.0) if analysis.target_beta is None else analysis.target_beta
    annual, spread = curves["beta_annual"][0], _spread(*curves["beta_annual"])
    reached, early, late = (_year_reached(pf, target, life.first) for pf in (annual, annual * spread, annual / spread))
    watched = np.concatenate([curves[name] for name in CURVES[:2]], axis=1)
    watched = watched[:, watched[0] >= min(REMOTE, watched[0].max())]
    warnings = [*life.outcome.warnings, *frame.warnings]
    if not sampled.converged:
        warnings.append(
            f"Sampling stopped after {sampled.samples:,} samples, short of the precision asked for: see the bands."
        )
    fields = _details(life, project, analysis, control.part(0.7, 1.0)) if details else {}
    return ServiceLifeResult(
        **{name: life.betas(pf) for name, (pf, _) in curves.items()},
        **fields,
        year_target_reached=reached,
        year_target_interval=(early, late),
        next_inspection=None if early is None else math.floor(early),
        target_beta=target,
        start=life.selection.start,
        bands=bands,
        cov=float(np.max(watched[1] / watched[0])),
        samples=sampled.samples,
        seed=analysis.seed,
        converged=sampled.converged,
        warnings=tuple(warnings),
        steps=tuple(_steps(life, analysis)),
        variables=variable_table(frame.model, frame.tipping)
        + (parameter_table(analysis.damage) if analysis.damage else ()),
        not_checked=not_checked(frame.model, frame.modes, analysis.member),
    )


def _sample(project: Project, analysis: ServiceLife, control: Control) -> _Life:
    frame = SampledFrame(frame_model(project), analysis.years, analysis.member, analysis.modes)
    selection = Selection(frame, analysis.seed, control.part(0.0, 0.05))
    if selection.start >= analysis.years:
        cause = f"counts from construction, so it must exceed the {years(selection.start)} that have passed"
        raise InputError(("years",), cause)
    first = math.floor(selection.start) + 1 if selection.start else 0
    return (_with_k_mod if analysis.damage is None else _with_damage)(selection, analysis, first, control)


def _with_k_mod(selection: Selection, analysis: ServiceLife, first: int, control: Control) -> _Life:
    frame = selection.frame
    timeline = selection.timeline(*range(1, analysis.years + 1), yearly=False)
    timeline = Timeline(np.append(0.0, timeline.ages), np.append(0.0, timeline.lengths))
    route = FastRoute(frame, timeline)
    shown = np.searchsorted(timeline.ages, np.arange(first, analysis.years + 1))
    past = int(np.searchsorted(timeline.ages, selection.survived))

    def chances(u: Floats) -> tuple[Floats, Floats | float]:
        whole, spent, _ = route.hazards(u)
        annual, failed = -np.expm1(spent[shown] - whole[shown]), route.accumulate(whole, spent)
        before = failed[past] if past else 0.0
        failed = failed[shown] - before
        rise = np.diff(failed, axis=0, prepend=0.0)
        if not first:  # year 0 stands for a first year in the sound state
            failed[0] = rise[0] = annual[0]
            rise[1] = failed[1]
        return np.maximum(np.concatenate([annual * (1 - before), failed, rise]), 0.0), before

    watched = np.arange(3 * len(shown)) < 2 * len(shown)
    mixture = blend(_mixtures(frame, first, analysis.years, control.part(0.05, 0.3)), selection)
    route.focus(mixture, analysis.seed, control)
    events = Events(route.dimension, route.cost + 2e-8 * len(shown), chances, watched)
    outcome = sample(events, selection, mixture, analysis, control.part(0.3, 1.0))
    return _Life(frame, selection, events, lambda u: route.weakest_elements(u)[shown], outcome, first)


def _with_damage(selection: Selection, analysis: ServiceLife, first: int, control: Control) -> _Life:
    """Follow whole histories. Damage stays, so a section that failed in any year fails in each later one too."""
    assert analysis.damage is not None
    frame, survived = selection.frame, selection.survived
    shown = np.arange(first, analysis.years + 1).clip(1)  # year 0 stands for the first year
    route = DamageRoute(frame, analysis.damage, np.unique([survived, *shown])[not survived :])
    duration.refuse_broken_year(route, survived)
    steps = np.searchsorted(route.ages, shown)

    def chances(u: Floats) -> tuple[Floats, Floats | float]:
        failed = route.failed_by(u)
        before = failed[0] if survived else 0.0
        rise = np.diff(failed - before, axis=0, prepend=0.0)
        return np.concatenate([failed[steps] - before] * 2 + [rise[steps]]), before

    def failing(u: Floats) -> Ints:
        return np.tile(frame.checks[route.lives(u).check, 0], (len(shown), 1))

    # Few samples fail in the first year after many survived, so the precision is asked of the years from a tenth on.
    watched = np.append(np.tile(shown >= survived * 1.1, 2), np.zeros(len(shown), dtype=bool))
    watched[2 * len(shown) - 1] = True
    events = Events(route.dimension, route.cost + 1e-8 * len(shown), chances, watched)
    mixture = route.mixture(analysis.seed, control.part(0.05, 0.3))
    return _Life(
        frame,
        selection,
        events,
        failing,
        sample(events, selection, mixture, analysis, control.part(0.3, 1.0), tune=False),
        first,
    )


def _mixtures(frame: SampledFrame, first: int, last: int, control: Control) -> list[Mixture | None]:
    """Return a density for each of several ages, as the likeliest way to fail changes over the years."""
    full = {(float(first), 1.0), (float(last), float(last))}
    full |= {(year, 1.0) for year in frame.model.change_years if year < last}
    between = [(first + share * (last - first), 1.0) for share in _SEARCHED_SHARES if frame.model.fronts]

    def search(job: tuple[float, float], worker: Control) -> Mixture | None:
        components = Search(frame, *job).components(worker, FEW, only_decaying=job not in full)
        return mixture_around(components, frame.variables.vector.dimension)

    jobs, found = sorted(full, reverse=True) + between, []
    for mixture in in_order(search, jobs, control):
        found.append(mixture)
        control.report(len(found) / len(jobs), "Searching for design points")
    return found


def _spread(pf: Floats, error: Floats) -> Floats:
    """Return the factor between a probability and the ends of its 95 % interval."""
    return np.exp(1.96 * np.minimum(error / np.maximum(pf, 1e-300), 10.0))


def _band(life: _Life, pf: Floats, error: Floats) -> Band:
    return Band(lower=life.betas(pf * _spread(pf, error)), upper=life.betas(pf / _spread(pf, error)))


def _year_reached(pf: Floats, target: float, first: int) -> float | None:
    """Return where β first falls below the target; the start, if it is below from there."""
    beta = -ndtri(np.clip(pf, 1e-300, 1 - 1e-16))
    if not (beta < target).any():
        return None
    k = int(np.argmax(beta < target))
    return float(max(first - 1, 0) if k == 0 else first + k - (target - beta[k]) / (beta[k - 1] - beta[k]))


def _details(life: _Life, project: Project, analysis: ServiceLife, control: Control) -> dict[str, object]:
    members = list(life.frame.model.mesh.frame.members)
    shares = member_shares(life.events, life.failing, life.selection, life.outcome.mixture)
    fields: dict[str, object] = {
        "governing": (*[None] * life.first, *(members[own.argmax()] if own.any() else None for own in shares)),
        "shares": {
            member: (*[0.0] * life.first, *own.tolist())
            for member, own in zip(members, shares.T, strict=True)
            if own.max() >= _LEAST_SHARE
        },
    }
    if project.evidence:
        fields["updates"] = updates(life.selection)
        before = _sample(frame_reliability.without_evidence(project), frame_reliability.rougher(analysis), control)
        fields["beta_before"] = before.betas(before.curves()["beta_annual"][0])
    return fields


def _steps(life: _Life, analysis: ServiceLife) -> Sequence[str]:
    if analysis.damage is not None:
        same = "Damage stays, so the annual β equals the cumulative one. β given survival is that of a single year."
        return [*duration.steps(life.frame, analysis.damage, life.selection.survived, True), same]
    steps = [
        "Each sampled structure was followed year by year. In each year it was reduced to the load that it can just "
        "bear, and that load was integrated exactly, so one sample serves all years."
    ]
    return steps + frame_reliability.model_steps(life.frame, life.selection)
