"""The value of any one number of the project at which β or the utilisation meets its target."""

import math
from collections.abc import Callable

from scipy.optimize import brentq

from projects.model.analysis import Reliability, Solve
from projects.model.evidence import ProofLoad
from projects.model.project import Project
from projects.paths import with_number
from projects.results.studies import SolveResult
from solver.analyses import module_for
from solver.analyses.trials import Trials
from solver.control import Control, NoResult

_USUAL_TRIALS, _MOST_STEPS, _CLOSER_LOOKS = 10, 14, 8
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
    fields = {
        "value": value,
        "interval": _interval(trials, value, required),
        "safe_side": "above" if required(high) > required(low) else "below",
        "proof_risk": _proof_risk(project, analysis, value, control.part(0.95, 1.0)),
        "warnings": warnings,
    }
    return SolveResult.model_validate(fields | trials.fields())


def _proof_risk(project: Project, analysis: Solve, value: float, control: Control) -> float | None:
    """Return the probability of failure during the test, if the number is a proof load."""
    path = analysis.paths[0]
    if path[0] != "evidence" or not isinstance(project.evidence[str(path[1])], ProofLoad):
        return None
    tested, settings = with_number(project, analysis.paths, value), Reliability(seed=getattr(analysis.of, "seed", 1))
    if isinstance(analysis.of, Reliability):
        settings = analysis.of.model_copy(update={"damage": None, "method": "auto"})
    risk: float | None = module_for(tested, settings).analyse(tested, settings, control).proof_risk
    return risk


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
    reached = {start: first}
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
            reached[value] = found
            if abs(found) > abs(first) + 0.5:
                break
            here, growth = value, min(growth**1.3, 10.0)
    for _ in range(_CLOSER_LOOKS):  # the steps may have passed over a narrow range, beside the nearest miss
        values, best = sorted(reached), min(reached, key=lambda own: abs(reached[own]))
        if best in (values[0], values[-1]):
            break
        place = values.index(best)
        value = (best + max(values[place - 1], values[place + 1], key=lambda own: abs(own - best))) / 2
        if (found := spare(value)) is None:
            break
        if found * first <= 0:
            before = (
                max(own for own in values if own < value)
                if value > start
                else min(own for own in values if own > value)
            )
            return min(before, value), max(before, value)
        reached[value] = found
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
