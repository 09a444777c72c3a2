"""A reliability index held against its target, the same way for window, report and command line."""

import math
from statistics import NormalDist
from typing import Literal, NamedTuple

from projects.model.analysis import Reliability
from projects.model.project import Project
from projects.model.settings import Target
from projects.results import ReliabilityResult

State = Literal["met", "not met", "undecided"]


class Verdict(NamedTuple):
    """Whether `target` is met, and a sentence that says why."""

    state: State
    target: float
    reason: str


def years(period: float) -> str:
    """Return "1 year" or "50 years"."""
    return f"{period:g} year" + ("" if period == 1 else "s")


def target_for(target: Target, period: float) -> float:
    """Return the index that, reached over `period` years, shows that the target is met.

    A shorter period takes its share of the allowed probability as if years were independent (EN 1990, C.3), which is
    on the safe side for a structure that does not deteriorate. A longer period gets no allowance: failures in different
    years are far from independent in timber, whose strength varies more than its loads.
    """
    if period >= target.period:
        return target.beta
    allowed = 0.5 * math.erfc(target.beta / math.sqrt(2))
    return -NormalDist().inv_cdf(-math.expm1(math.log1p(-allowed) * period / target.period))


def worsening(project: Project, analysis: Reliability) -> str | None:
    """Say why later years may be worse than the analysis's period, if they may."""
    if any(own.until is None or own.until > project.start_year for own in project.decay.values()):
        return "the timber decays"
    if analysis.damage is not None:
        return "damage builds up"
    if any(change.year > project.start_year + 1e-6 for own in project.actions.values() for change in own.changes):
        return "the loads change later"
    return None


def judge(project: Project, name: str, result: ReliabilityResult) -> Verdict:
    """Hold the result of the named reliability analysis against its own target, or else the project's."""
    analysis = project.analyses[name]
    assert isinstance(analysis, Reliability)
    subject, period = project.variant(analysis.variant), analysis.period
    stated = subject.target if analysis.target_beta is None else Target(beta=analysis.target_beta, period=period)
    target = target_for(stated, period)
    words = f"the target of {stated.beta:g} over {years(stated.period)}"
    if period < stated.period:
        words = f"the target of {target:.2f} for {years(period)} (from {stated.beta:g} over {years(stated.period)})"

    if result.error is not None:
        return Verdict("undecided", target, "The analysis gave no result.")
    low, high = result.beta_interval or (result.beta, result.beta)
    if result.beta is None:
        low, high = result.beta_lower, -math.inf if result.pf == 1 else None
    if low is not None and low >= target:
        if period < stated.period and (cause := worsening(subject, analysis)):
            reason = f"β reaches {words}, but {cause}: only a run over {years(stated.period)} can decide."
            return Verdict("undecided", target, reason)
        return Verdict("met", target, f"β reaches {words}.")
    if high is None or high >= target:
        return Verdict("undecided", target, f"More samples are needed to tell β from {words}.")
    if period > stated.period:
        reason = f"β over {years(period)} lies below {words}: only a run over {years(stated.period)} can decide."
        return Verdict("undecided", target, reason)
    return Verdict("not met", target, f"β lies below {words}.")
