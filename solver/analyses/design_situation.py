"""The reliability of a member that the Eurocode uses to 100 %, and the γ_M that meets a target."""

import math
from collections.abc import Iterator

import numpy as np
from scipy.special import ndtr

from projects.errors import InputError
from projects.model.design_situation import COMBINATION_LABELS, STRESS_LABELS, YEARS, DesignSituation
from projects.model.project import Project
from projects.results import DesignSituationResult, Variable
from projects.results.design_situation import VARIABLE_LABELS, Branch, Compared, Curve, PulseProcess, Values
from solver.analyses.warm_up import kernel_loader
from solver.arrays import Floats
from solver.control import Control, NoResult
from solver.loads.pulses import Pulses, meetings
from solver.reliability.standing import beta_of, result_fields
from solver.structures.designed.members import NAMES, Members, characteristic_load
from solver.structures.designed.reliability import (
    GAMMA_RANGE,
    Form,
    branch_laws,
    form,
    pulse_process,
    required_gamma_M,
    values,
)

_SHARES = np.linspace(0, 1, 21)
_VARIATIONS = np.linspace(0.1, 0.4, 13)
_NOT_CHECKED = (
    "buckling, shear and deflection",
    "duration of load: k_mod is taken as exact, and design combinations with a lower k_mod are not examined",
)


load_kernels = kernel_loader(lambda: pulse_process(Members.of(DesignSituation(samples=16)), Control(threads=1)))


def analyse(project: Project, analysis: DesignSituation, control: Control) -> DesignSituationResult:
    """Return the result, which reads nothing of the project. Raises InputError, or NoResult if FORM fails."""
    member = Members.of(analysis)
    if np.isnan(member.normal_correlation[0]):
        cause = f"strengths whose variations differ so much cannot have the correlation {analysis.correlation:g}"
        raise InputError(("correlation",), cause)
    found = form(member, control)
    if np.isnan(found.beta[0]):
        raise NoResult("FORM found no design point in one of the branches, so there is no reliability index.")
    branches = tuple(_branches(member, found))
    governing = next(own for own in branches if own.name == meetings(analysis)[found.governing[0]].name)
    required = _values(required_gamma_M(member, found.beta, control))[0]
    process, warnings = _process(member, required, control.part(0.0, 0.5))

    target = analysis.target_beta
    if required is None:
        warnings.append(f"No γ_M between {GAMMA_RANGE[0]:g} and {GAMMA_RANGE[1]:g} gives β = {target:g}.")
    if process and process.beta < target <= governing.beta:
        warnings.append(f"FORM reaches the target of {target:g}, but the full pulse process gives {process.beta:.2f}.")

    control.report(0.5, "Varying the loads")
    shares = _with(_SHARES, analysis.permanent_share)
    over_permanent = _curve(analysis, "permanent_share", shares, control)
    control.report(0.6, "Varying the loads")
    over_leading = _curve(analysis, "leading_share", _with(_SHARES, analysis.leading_share), control)
    control.report(0.7, "Varying the strength")
    over_variation = _curve(analysis, "bending_cov", _with(_VARIATIONS, analysis.variation.bending), control)
    control.report(0.8, "Varying the strength")
    compared = [
        Compared(variation=cov, curve=_curve(analysis, "permanent_share", shares, control, compared=cov))
        for cov in sorted(set(analysis.compared_variations))
    ]
    return DesignSituationResult(
        beta=governing.beta,
        z=float(member.z[0]),
        alpha=governing.alpha,
        pf=float(ndtr(-governing.beta)),
        period=YEARS,
        design_point=governing.design_point,
        design_combination=_design_combination(member),
        governing=governing.name,
        branches=branches,
        gamma_M=analysis.gamma_M,
        target_beta=target,
        required_gamma_M=required,
        process=process,
        over_permanent_share=over_permanent,
        over_leading_share=over_leading,
        over_variation=over_variation,
        compared=tuple(compared),
        variables=tuple(_variables(member)),
        assumptions=tuple(_assumptions(member)),
        not_checked=_NOT_CHECKED,
        warnings=tuple(warnings),
    )


def _values(numbers: Floats) -> Values:
    return tuple(value + 0.0 if math.isfinite(value) else None for value in numbers.tolist())


def _with(grid: Floats, own: float) -> Floats:
    """Return the grid with the situation's own value on it."""
    return np.unique(np.append(grid[abs(grid - own) > 1e-9].round(6), own))


def _covs(members: Members) -> dict[str, float]:
    """Return the coefficient of variation of each variable that plays a part in any of the members."""
    stated = members.situation.variation
    permanent, leading, wind = members.shares.max(axis=1)
    post = members.situation.stress == "compression_bending"
    covs = {"bending": stated.bending}  # through their correlation, it always has a part in the compressive strength
    if post:
        covs["compression"] = stated.compression
    if wind or not post:
        covs["bending_model"] = stated.resistance_model
    if post:
        covs["compression_model"] = stated.resistance_model
    for name, acts in (("permanent", permanent), ("leading", leading), ("wind", wind)):
        if acts:
            covs |= {key: getattr(stated, key) for key in (name, f"{name}_model")}
    return covs


def _rows(members: Members) -> dict[str, int]:
    return {name: NAMES.index(name) for name, cov in _covs(members).items() if cov}


def _branches(member: Members, found: Form) -> Iterator[Branch]:
    betas, alphas, rows = found.betas[0], found.alphas[0], _rows(member)
    u = -np.where(np.isfinite(betas), betas, 0.0) * alphas.T
    x = values(member, u, np.zeros(len(betas), dtype=np.int64), branch_laws(member))
    for k, meeting in enumerate(meetings(member.situation)):
        if math.isfinite(betas[k]):
            yield Branch(
                name=meeting.name,
                words=meeting.words if member.shares[2, 0] else meeting.words.partition(",")[0],
                beta=float(betas[k]),
                alpha={name: float(alphas[k, row]) + 0.0 for name, row in rows.items()},
                design_point={name: float(x[row, k]) for name, row in rows.items()},
            )


def _curve(analysis: DesignSituation, key: str, x: Floats, control: Control, compared: float | None = None) -> Curve:
    changed: dict[str, float | Floats] = {"bending_cov": compared or analysis.variation.bending, key: x}
    members = Members.of(analysis, **changed)
    found = form(members, control)
    alphas = np.where(np.isnan(found.beta)[:, None], np.nan, found.alphas[np.arange(len(x)), found.governing])
    branches = zip(meetings(analysis), found.betas.T, strict=True)
    return Curve(
        x=tuple(x.tolist()),
        beta=_values(found.beta),
        alpha={name: _values(alphas[:, row].round(4)) for name, row in _rows(members).items()},
        branches={meeting.name: _values(betas.round(4)) for meeting, betas in branches if np.isfinite(betas).any()},
        required_gamma_M=() if compared else _values(required_gamma_M(members, found.beta, control)),
    )


def _process(member: Members, by_form: float | None, control: Control) -> tuple[PulseProcess | None, list[str]]:
    sampled = pulse_process(member, control.part(0.0, 0.3))
    if beta_of(float(sampled.mean[0])) is None:
        return None, ["The full pulse process gives no reliability index: failure is all but impossible, or certain."]
    fields = result_fields(sampled)
    kept = {key: value for key, value in fields.items() if key in PulseProcess.model_fields}
    required = None if by_form is None else _process_gamma_M(member, by_form, control.part(0.3, 1.0))
    process = PulseProcess(**kept, seed=member.situation.seed, required_gamma_M=required)
    return process, [f"Full pulse process: {warning}" for warning in fields["warnings"]]


def _process_gamma_M(member: Members, gamma_M: float, control: Control) -> float | None:
    """Return the γ_M at which the pulse process meets the target, by Newton's method with the slope of FORM."""
    for step in range(6):
        sampled = pulse_process(member.with_gamma_M(gamma_M), control.part(1 - 0.5**step, 1 - 0.5 ** (step + 1)))
        beta = beta_of(float(sampled.mean[0]))
        low, high = form(Members.of(member.situation, gamma_M=[gamma_M, gamma_M * math.exp(0.01)]), control).beta
        if beta is None or not high > low:
            break
        miss = member.situation.target_beta - beta
        gamma_M *= math.exp(min(0.7, max(-0.7, 0.01 * miss / (high - low))))
        if not GAMMA_RANGE[0] <= gamma_M <= GAMMA_RANGE[1]:
            break
        if abs(miss) < max(0.02, float(sampled.error[0] / sampled.mean[0])):
            return gamma_M
    return None


def _design_combination(member: Members) -> str:
    load = "snow" if member.situation.leading == "snow" else "imposed load"
    _, leading, wind = member.shares[:, 0]
    if not leading and not wind:
        return "permanent load alone"
    if not leading or not wind:
        return f"permanent load with {load if leading else 'wind'}"
    return f"{load} leading, with wind" if member.sizes[0, 0] >= member.sizes[1, 0] else f"wind leading, with {load}"


def _variables(member: Members) -> Iterator[Variable]:
    maximum = f"Gumbel, largest in {YEARS} years"
    laws = {"bending": "lognormal", "compression": "lognormal", "leading": maximum, "wind": maximum}
    for name, cov in _covs(member).items():
        words = laws.get(name, "normal") if cov else "fixed"
        yield Variable(name=VARIABLE_LABELS[name], distribution=words, mean=1.0, std=cov)


def _assumptions(member: Members) -> Iterator[tuple[str, str]]:
    given, load = member.situation, member.situation.leading_load
    permanent, leading, wind = (f"{100 * share:.3g} %" for share in member.shares[:, 0])
    f_mk, f_ck = member.characteristic_strengths[:, 0]
    q_k, w_k = (characteristic_load(given, cov) for cov in (given.variation.leading, given.variation.wind))
    fractile = f"of the mean ({100 * given.strength_fractile:g} % fractile)"
    maximum = f"of the mean {YEARS}-year maximum (its {given.characteristic_load})"
    yield "Stress", STRESS_LABELS[given.stress]
    yield "Mean load effect", f"{permanent} permanent, {leading} {given.leading}, {wind} wind"
    yield "Partial factors", f"γ_G = {given.gamma_G:g}, γ_Q = {given.gamma_Q:g}, γ_M = {given.gamma_M:g}"
    yield "Characteristic bending strength", f"{f_mk:.4f} {fractile}"
    if given.stress == "compression_bending":
        yield "Characteristic compressive strength", f"{f_ck:.4f} {fractile}"
        yield "Correlation of the strengths", f"{given.correlation:g}"
    if given.stress != "uniaxial":
        yield "Depth over width", f"{given.aspect:g}"
    if given.stress == "biaxial":
        yield "k_m", f"{given.k_m:g}"
    yield f"Characteristic {given.leading} load", f"{q_k:.4f} {maximum}"
    yield "Characteristic wind", f"{w_k:.4f} {maximum}"
    yield "Combination factors", f"ψ0 = {load.psi0:g} for the {given.leading} load, {given.psi0_wind:g} for wind"
    pulses = f"{Pulses.of(given).number:.4g} of {load.pulse_days:g} days; present {load.days_per_year:g} days a year"
    yield f"Pulses of the {given.leading} load", pulses
    yield "Combination rule", COMBINATION_LABELS[given.combination]
    if given.combination == "turkstra":
        yield "Momentary wind", f"Gumbel, mean {given.momentary_wind:g}, c.o.v. {given.variation.momentary_wind:g}"
