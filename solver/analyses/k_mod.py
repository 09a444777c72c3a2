"""The calibration of k_mod to a variable action and a model of damage, after Domański (2014)."""

import math
from typing import NamedTuple

import numpy as np
from scipy.optimize import brentq

from projects.model.damage import DAMAGE_LABELS, Damage
from projects.model.k_mod import KMod
from projects.model.project import Project
from projects.results import Variable
from projects.results.k_mod import KModCurve, KModPoint, KModResult
from solver.analyses.warm_up import kernel_loader
from solver.arrays import Floats
from solver.control import Control, NoResult
from solver.loads.actions import k_mod
from solver.loads.histories import in_words
from solver.probability.describe import describe
from solver.probability.streams import Stream
from solver.reliability.parallel import in_order
from solver.reliability.sampling import EFFORT, adapt
from solver.structures.damaged.calibrated import CalibratedSection
from solver.structures.frame.specimen import specimen
from solver.timber.damage import parameter_table

_SHARES = (0.0, 0.05, 0.1, 0.2, 0.35, 0.5, 0.8, 1.0)
_LEAST_SAMPLES, _CURVE_SAMPLES, _MOST_SAMPLES = 4096, 1024, 2**20
_CURVE_SECONDS, _CHUNK_SECONDS = 0.5, 0.02
_HIGHEST_BETA = 8.0
_FEWEST_EFFECTIVE = 30


class _Calibration(NamedTuple):
    point: KModPoint
    gamma_M: float
    samples: int
    trusted: bool


def _trial() -> None:
    project, analysis = specimen(), KMod(action="snow", period=1.0)
    _calibrate(project, CalibratedSection(project, analysis, analysis.damage), 0.5, None, 64, Control(threads=1))


load_kernels = kernel_loader(_trial)


def analyse(project: Project, analysis: KMod, control: Control) -> KModResult:
    """Return the result. Raises InputError, or NoResult if no number deserves trust."""
    damage, cov = analysis.damage, analysis.stop_cov
    section = CalibratedSection(project, analysis, damage)
    limit = min(analysis.samples or max(_LEAST_SAMPLES, int(EFFORT / section.cost)), _MOST_SAMPLES)
    point, gamma_M, samples, trusted = _calibrate(
        project, section, analysis.snow_share, cov, limit, control.part(0, 0.4)
    )
    models = [damage.model, *(model for model in DAMAGE_LABELS if model != damage.model and damage.compare)]
    curves = []
    for number, model in enumerate(models):
        stage = control.part(0.4, 1.0).part(number / len(models), (number + 1) / len(models))
        own = damage.model_copy(update={"model": model})
        curves.append(_curve(project, analysis, own, None if number else point, stage))
    converged = trusted and (cov is None or point.error <= cov * point.k_mod)
    warning = f"Sampling stopped after {samples:,} samples, too few for the precision asked for or a sure error."
    events = project.actions[analysis.action].events
    return KModResult(
        k_mod=point.k_mod,
        beta=point.beta,
        cov=point.error / point.k_mod,
        k_mod_interval=(point.k_mod - 1.96 * point.error, point.k_mod + 1.96 * point.error),
        k_mod_code=point.code,
        gamma_M=gamma_M,
        gamma_M_long=gamma_M / point.k_mod,
        action=analysis.action,
        shape=events.shape if events else "rectangular",
        characteristic=section.action.characteristic,
        snow_share=analysis.snow_share,
        period=analysis.period,
        samples=samples,
        converged=converged,
        seed=analysis.seed,
        curves=tuple(curves),
        steps=(
            f"The action {in_words(project, section.action)}",
            f"A section designed with γ_M = {gamma_M:.3g} has β = {point.beta:.3f} without damage, by quadrature.",
            f"The least strength that lasts each sampled history was found after {DAMAGE_LABELS[damage.model]}.",
            f"With damage, the same β needs γ_M = {gamma_M / point.k_mod:.3g}. k_mod is the ratio of the two.",
        ),
        variables=_variables(section),
        warnings=() if converged else (warning,),
    )


def _curve(project: Project, analysis: KMod, damage: Damage, known: KModPoint | None, control: Control) -> KModCurve:
    section, shares = CalibratedSection(project, analysis, damage), sorted({*_SHARES, analysis.snow_share})
    samples = int(np.clip(_CURVE_SECONDS / section.cost, _CURVE_SAMPLES // 4, _CURVE_SAMPLES))
    points = []
    for number, share in enumerate(shares):
        stage = control.part(number / len(shares), (number + 1) / len(shares))
        try:
            same = known if known and share == known.snow_share else None
            points.append(same or _calibrate(project, section, share, None, samples, stage).point)
        except NoResult:  # β is out of reach at this share, though not at the one asked for
            continue
    return KModCurve(model=damage.model, points=tuple(points))


def _calibrate(
    project: Project, section: CalibratedSection, share: float, cov: float | None, limit: int, control: Control
) -> _Calibration:
    """Find k_mod at one share. Both probabilities come from the same histories, so most of their error cancels."""
    analysis = section.analysis
    capacity = section.capacity(share, analysis.gamma_M)
    if analysis.target_beta is not None:
        capacity = section.capacity_for(share, analysis.target_beta)
    beta = section.beta(share, capacity)
    if not 0 < beta < _HIGHEST_BETA:
        raise NoResult(f"The design has β = {beta:.1f}, outside 0 to {_HIGHEST_BETA:g}. Give a target β instead.")
    mixture = adapt(
        lambda u: section.failing(section.needed(share, u, damaged=False)[:1], capacity)[0],
        section.mixture(share, capacity),
        analysis.seed,
        control.part(0.0, 0.1),
        cost=section.cost / 10,
        samples=256,
    )
    size = int(np.clip(_CHUNK_SECONDS / section.cost, 8, 256))

    def work(first: int, worker: Control) -> Floats:
        stream = Stream(analysis.seed, "k_mod", first)
        u = stream.normal(section.dimension, min(size, wanted - first))
        weights = mixture.shift(u, stream)
        return np.vstack([section.needed(share, u), weights])

    chunks, done, wanted = [], 0, limit if cov is None else min(limit, _LEAST_SAMPLES)
    while done < wanted:
        for chunk in in_order(work, range(done, wanted, size), control):
            chunks.append(chunk)
            control.report(0.1 + 0.9 * len(chunks) * size / wanted * (1 if cov is None else 0.9), "Sampling histories")
        factor, error, effective = _solve(section, capacity, np.hstack(chunks))
        done = wanted
        if cov is not None and (error > cov * factor or effective < _FEWEST_EFFECTIVE):
            wanted = min(limit, math.ceil(done * np.clip(1.1 * (error / cov / factor) ** 2, 1.2, 8.0)))
    code = k_mod(project, [section.action] if share else [])
    point = KModPoint(snow_share=share, k_mod=factor, error=error, beta=beta, code=code)
    return _Calibration(point, capacity / section.capacity(share, 1.0), done, effective >= _FEWEST_EFFECTIVE)


def _solve(section: CalibratedSection, capacity: float, samples: Floats) -> tuple[float, float, float]:
    """Return k_mod, its standard error by the delta method, and the effective number of samples."""
    short, long, weights = samples
    target = weights * section.failing(short, capacity)[0]
    if not target.sum() > 0:
        raise NoResult("No sampled history came near failure. Take more samples.")

    def excess(factor: float) -> float:
        return float(np.sum(weights * section.failing(long, capacity / factor)[0]) / target.sum() - 1)

    factor = brentq(excess, 1e-3, 1.001, xtol=1e-7)
    chances, slopes = section.failing(long, capacity / factor)
    error = factor * math.sqrt(np.sum((weights * chances - target) ** 2)) / np.sum(weights * slopes)
    return factor, float(error), float(target.sum() ** 2 / np.sum((weights * chances) ** 2))


def _variables(section: CalibratedSection) -> tuple[Variable, ...]:
    action, variation = section.action, section.analysis.variation
    return (
        Variable(name="strength", distribution="lognormal", mean=1.0, std=variation.strength, source="Entered"),
        Variable(name="permanent load", distribution="normal", mean=1.0, std=variation.permanent, source="Entered"),
        describe(f"{action.name}, annual maximum", action.value, "", action.source),
        *([describe(f"{action.name}: factor", action.factor, "", "Entered")] if action.factor else []),
        *parameter_table(section.analysis.damage),
    )
