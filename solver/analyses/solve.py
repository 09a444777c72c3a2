"""The value of any one number of the project at which β or the utilisation meets its target."""

import math
from collections.abc import Callable

from scipy.optimize import brentq

from projects.model.analysis import Solve
from projects.model.evidence import ProofLoad
from projects.model.project import Project
from projects.paths import with_number
from projects.results.studies import SolveResult
from solver.analyses import frame_reliability
from solver.analyses.trials import Trials
from solver.control import Control, NoResult

_USUAL_TRIALS, _MOST_STEPS = 10, 14
_GROWTH = 1.5
_EXACT, _SAMPLED = 1e-7, 2e-3  # relative tolerances on the value
_MET_WITHIN = 0.03


def analyse(project: Project, analysis: Solve, control: Control) -> SolveResult:
    """Find two values on either side of the target, and close in on it between them."""
    trials = Trials(project, analysis)

    def spare(value: float) -> float | None:
        """Return by how much the target is met."""
        begun = 1 - math.exp(-2 * len(trials.done) / _USUAL_TRIALS)
        outcome = trials.at(
            value, control.part(begun, begun + (1 - begun) * (1 - math.exp(-2 / _USUAL_TRIALS)))
        ).outcome
        return None if outcome is None else (outcome - trials.target) * (1 if trials.measure == "beta" else -1)

    def required(value: float) -> float:
        if (found := spare(value)) is None:
            raise NoResult(f"At {value:g} there is no result: {trials.done[value].error}")
        return found

    low, high = _bracket(spare, required, trials.current, analysis)
    tolerance = _EXACT if trials.done[low].interval == (None, None) else _SAMPLED
    value = float(brentq(required, low, high, xtol=1e-3 * tolerance * (high - low), rtol=tolerance))
    warnings = list(trials.warnings[value])
    if abs(required(value)) > _MET_WITHIN:
        warnings.append("The outcome jumps past the target at this value, and does not meet it exactly.")
    proof = analysis.paths[0][0] == "evidence" and isinstance(project.evidence[str(analysis.paths[0][1])], ProofLoad)
    at_value = with_number(project, analysis.paths, value)
    risk = (
        frame_reliability.proof_risk(at_value, getattr(analysis.of, "seed", 1), control.part(0.95, 1))
        if proof
        else None
    )
    fields = {
        "value": value,
        "interval": _interval(trials, value, required),
        "safe_side": "above" if required(high) > required(low) else "below",
        "proof_risk": risk,
        "warnings": warnings,
    }
    return SolveResult.model_validate(fields | trials.fields())


def _bracket(
    spare: Callable[[float], float | None], required: Callable[[float], float], current: float, analysis: Solve
) -> tuple[float, float]:
    """Walk from the project's value, first the way that nears the target, in growing steps that keep its sign."""
    least = -math.inf if analysis.lower is None else analysis.lower
    most = math.inf if analysis.upper is None else analysis.upper
    start = min(max(current, least), most)

    def stepped(value: float, way: int, growth: float) -> float:
        outwards = way if value > 0 else -way
        return min(max(value * growth**outwards if value else way * (growth - 1), least), most)

    first = required(start)
    beside = spare(stepped(start, 1, _GROWTH))
    nears = beside is not None and (beside * first <= 0 or abs(beside) < abs(first))
    reached = [start]
    for way in (1, -1) if nears else (-1, 1):
        here, growth = start, _GROWTH
        for _ in range(_MOST_STEPS):
            if (value := stepped(here, way, growth)) == here:
                break
            if (found := spare(value)) is None:  # too far: a size has become impossible, or failure certain
                growth = growth**0.4
                continue
            if found * first <= 0:
                return min(here, value), max(here, value)
            reached.append(value)
            if abs(found) > abs(first) + 0.5:
                break
            here, growth = value, min(growth**1.3, 10.0)
    state = "met" if first > 0 else "missed"
    raise NoResult(f"The target is {state} at every value tried, from {min(reached):.4g} to {max(reached):.4g}.")


def _interval(trials: Trials, value: float, required: Callable[[float], float]) -> tuple[float, float] | None:
    """Turn the interval of β at the solution into one of the value, by the slope of the curve."""
    lower, upper = trials.done[value].interval
    if lower is None or upper is None:
        return None
    reach, here = (upper - lower) / 2, required(value)
    apart = [
        own.value
        for own in trials.done.values()
        if own.outcome is not None and abs(required(own.value) - here) > 3 * reach
    ]
    if not apart:
        return min(trials.done), max(trials.done)
    other = min(apart, key=lambda own: abs(own - value))
    half = abs(reach * (other - value) / (required(other) - here))
    return value - half, value + half
