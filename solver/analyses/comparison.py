"""The project and its variants side by side: code check, reliability over the years, and cost."""

import math
from typing import Any

import numpy as np
from scipy.special import ndtr

from projects.errors import InputError, quoted
from projects.model.analysis import CodeCheck, Comparison, Reliability, ServiceLife
from projects.model.formula import Formula
from projects.model.frame import Frame
from projects.model.project import Project
from projects.results import CodeCheckResult, ReliabilityResult, ServiceLifeResult
from projects.results.studies import ComparisonResult, Option
from projects.verdict import target_for, years
from solver.analyses.trials import briefly
from solver.control import Control, NoResult

_MOMENT = 1e-6
"""The code check is made just after the start [years], when the remedies are in place."""


def analyse(project: Project, analysis: Comparison, control: Control) -> ComparisonResult:
    """Return the options. All are held against the project's own target, and use the same random numbers."""
    names = [None, *(project.variants if analysis.variants is None else analysis.variants)]
    target = project.target
    annual = target.period == 1 and isinstance(project.structure, Frame)
    period = analysis.period or (50 if annual else math.ceil(target.period))
    options, warnings = [], []
    for k, name in enumerate(names):
        subject = project.variant(name).model_copy(update={"target": target})
        try:
            fields, own = _assess(
                project, subject, analysis, period, annual, control.part(k / len(names), (k + 1) / len(names))
            )
        except (InputError, NoResult) as error:
            fields, own = {"error": str(error)}, ()
        options.append(Option(variant=name, works=subject.costs.works, **fields))
        warnings += [f"{name or 'As it stands'}: {warning}" for warning in own if warning not in warnings]
    if all(option.error for option in options):
        raise NoResult(f"No option gave a result. {options[0].error}")
    if len({option.start for option in options if not option.error}) > 1:
        warnings.append("The options count their period from different years.")
    sufficient = [k for k, option in enumerate(options) if option.sufficient]
    needed = f"an annual β of {target.beta:g} in each of" if annual else f"β = {target_for(target, period):.2f} over"
    return ComparisonResult(
        options=tuple(options),
        best=min(sufficient, key=lambda k: options[k].total or options[k].works, default=None),
        period=period,
        criterion=f"An option is sufficient if it reaches {needed} the next {years(period)}.",
        annual_target=target_for(target, 1.0),
        currency=project.costs.currency,
        seed=analysis.seed,
        warnings=tuple(warnings),
    )


def _assess(
    original: Project, project: Project, analysis: Comparison, period: int, annual: bool, control: Control
) -> tuple[dict[str, Any], tuple[str, ...]]:
    start, costs = project.start_year, project.costs
    settings = {key: getattr(analysis, key) for key in ("cov", "samples", "seed", "damage")}
    fields: dict[str, Any] = {"start": start}
    anchors: list[str] = []
    if not isinstance(project.structure, Formula):
        check = briefly(project, CodeCheck(year=start + _MOMENT), control.part(0.0, 0.02))
        assert isinstance(check, CodeCheckResult)
        fields["utilisation"] = check.utilisation
        pulling = [name for name in check.uplift if name not in getattr(original.structure, "supports", ())]
        anchors = [
            f"The prop at {quoted(name)} must be anchored, as it pulls with up to {check.uplift[name]:.1f} kN."
            for name in pulling
        ]
    if isinstance(project.structure, Frame):
        life = briefly(project, ServiceLife(years=math.ceil(start) + period, **settings), control.part(0.02, 1.0))
        assert isinstance(life, ServiceLifeResult)
        first, warnings = math.floor(start) + 1, life.warnings
        band, each = life.bands["beta_cumulative"], life.bands["beta_annual"]
        fields |= {
            "beta": life.beta_cumulative[-1],
            "beta_interval": (band.lower[-1], band.upper[-1]),
            "beta_annual": life.beta_annual,
            "lowest_annual_beta": _lowest(life.beta_annual[first:]),
            "year_target_reached": life.year_target_reached,
        }
        low, high = (_lowest(each.lower[first:]), _lowest(each.upper[first:])) if annual else fields["beta_interval"]
        failed = np.maximum.accumulate([0.0 if beta is None else ndtr(-beta) for beta in life.beta_cumulative[first:]])
        discounted = float(np.diff(failed, prepend=0.0) @ (1 + costs.interest) ** -np.arange(1.0, len(failed) + 1))
    else:
        result = briefly(project, Reliability(period=period, **settings), control.part(0.02, 1.0))
        assert isinstance(result, ReliabilityResult)
        low, high = result.beta_interval or (result.beta or result.beta_lower, result.beta)
        fields |= {"beta": result.beta, "beta_interval": (low, high)}
        discounted, warnings = result.pf or result.pf_upper or 0.0, result.warnings
    target = project.target.beta if annual else target_for(project.target, period)
    if fields["beta"] is None and low is None:
        raise NoResult("There is no β: every sample failed, or none did.")
    fields["sufficient"] = (
        True if low is not None and low >= target else False if high is not None and high < target else None
    )
    if costs.failure is not None:
        fields |= {"risk": costs.failure * discounted, "total": costs.works + costs.failure * discounted}
    return fields, (*anchors, *warnings)


def _lowest(betas: tuple[float | None, ...]) -> float | None:
    return min((beta for beta in betas if beta is not None), default=None)
