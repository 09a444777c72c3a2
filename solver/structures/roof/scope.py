"""What a probabilistic analysis takes of a roof's actions and of its past, and what it leaves out.

The kernels know even, downward loads that are constant in time, of which one is variable. The Eurocode check takes all
loads, and so judges whether the others could matter.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from projects.errors import listed_names, quoted
from projects.model.evidence import Survival
from projects.model.project import Project
from projects.results.base import Update
from solver.control import Control, NoResult
from solver.loads.actions import ResolvedAction, k_mod
from solver.structures.roof.cautions import sampling_warnings
from solver.structures.roof.checks import RoofChecks
from solver.structures.roof.findings import given_findings
from solver.structures.roof.model import RoofModel, roof_model

_MOMENT = 1e-6  # years
_RAISED, _WITHIN_REACH, _FAR_ABOVE = 1.01, 2 / 3, 1.25


class Scope(NamedTuple):
    """The `model` to be sampled, the variables that evidence changed, and what the result must say of it."""

    model: RoofModel
    updates: tuple[Update, ...]
    left_out: tuple[str, ...]
    steps: tuple[str, ...]
    warnings: tuple[str, ...]


def scope(project: Project, period: float, control: Control) -> Scope:
    """Return the roof as it is sampled for `period` years from the project's start. Raises InputError or NoResult."""
    whole, updates, warnings = given_findings(roof_model(project))
    start, steps = project.start_year, []
    scales = {action.name: max(_scales(action, start, start + period)) for action in whole.actions}
    for action in whole.actions:
        if len(_scales(action, start, start + period)) > 1:
            warnings.append(
                f"{quoted(action.name)} changes within the period. It is taken at its largest throughout, "
                f"{scales[action.name]:.4g} times its first value, which is on the safe side."
            )
        elif scales[action.name] != 1:
            steps.append(f"{quoted(action.name)} acts at {scales[action.name]:.4g} times its first value.")
    taken = _taken(whole, scales)
    others = [own for own in whole.actions if scales[own.name] and own.name not in (action.name for action in taken)]
    left_out: tuple[str, ...] = ()
    if others:
        names = listed_names((action.name for action in others), len(others))
        left_out = (f"{names}: the probabilistic model takes one variable action, spread evenly and downwards",)
        if doubt := _doubt(whole, taken, others, scales, control):
            warnings.append(doubt)
        else:
            steps.append(f"Left out: {names}. In the Eurocode check, they raise no check that is near to governing.")

    past = {action.name: _scales(action, 0.0, project.years_survived) for action in whole.actions}
    if project.years_survived and any(own.state != "sound" for own in whole.roof.members.values()):
        warnings.append("The years survived are not credited: the roof need not have borne them with its damage.")
        project = _without_survival(project)
    elif project.years_survived and (grown := [a.name for a in taken if min(past[a.name]) < scales[a.name]]):
        warnings.append(
            f"The years survived are not credited, since {listed_names(grown)} weighed less in them than now."
        )
        project = _without_survival(project)
    elif project.years_survived and (eased := [name for name, own in past.items() if max(own) > scales[name]]):
        steps.append(f"The years survived are credited as if {listed_names(eased)} had always been as low as now.")
    if start > project.years_survived:
        steps.append(f"Failure is counted from year {start:g}, for the roof in the state entered.")
    if project.evidence:
        steps.append(f"The model was updated with the evidence: {', '.join(map(quoted, project.evidence))}.")
    in_force = {action.name: whole.in_force[action.name] * scales[action.name] for action in taken}
    model = replace(whole, project=project, actions=tuple(taken), in_force=in_force)
    return Scope(model, updates, left_out, tuple(steps), (*warnings, *sampling_warnings(model)))


def _scales(action: ResolvedAction, start: float, end: float) -> set[float]:
    """Return the factors that are in force between two ages."""
    return {action.scale(start + _MOMENT), *(own.factor for own in action.changes if start + _MOMENT < own.year < end)}


def _without_survival(project: Project) -> Project:
    evidence = {name: own for name, own in project.evidence.items() if not isinstance(own, Survival)}
    settings = project.model.model_copy(update={"start_year": project.start_year})
    return project.model_copy(update={"evidence": evidence, "model": settings})


def _taken(model: RoofModel, scales: Mapping[str, float]) -> list[ResolvedAction]:
    """Return the permanent actions, and the even variable one that weighs most against its k_mod."""
    for action in model.actions:
        if action.permanent and action.name not in model.in_force:
            raise NoResult(
                f"The roof's probabilistic model takes permanent loads that act evenly and downwards, and "
                f"{quoted(action.name)} does not. Spread its largest value over both slopes, in a variant."
            )
    weights = {
        own.name: own.characteristic * model.in_force[own.name] * scales[own.name] / k_mod(model.project, [own])
        for own in model.actions
        if not own.permanent and own.name in model.in_force and scales[own.name]
    }
    leader = max(weights, key=weights.__getitem__, default=None)
    return [action for action in model.actions if action.permanent or action.name == leader]


def _doubt(
    model: RoofModel,
    taken: Sequence[ResolvedAction],
    others: Sequence[ResolvedAction],
    scales: Mapping[str, float],
    control: Control,
) -> str | None:
    """Return a warning if the `others` could matter. Raises NoResult if they are far worse than what is taken.

    They could if they raise a check to within reach of the largest, or come within reach without the action taken.
    Beside permanent loads alone, which scatter far less, they always could.
    The combinations are always those of Eq. (6.10), as the user's own need not hold these actions.
    """
    code = model.project.code.model_copy(update={"combination": "6.10", "combinations": {}})
    model = replace(model, project=model.project.model_copy(update={"code": code}))
    values = {action.name: action.characteristic * scales[action.name] for action in model.actions}
    few, every = RoofChecks(model, taken, values), RoofChecks(model, [*taken, *others], values)
    pairs = [own for own in zip(few.all(control), every.all(control), strict=True) if own[0].limit_state == "ultimate"]
    largest, names = float(few.largest.max()), listed_names(action.name for action in others)
    found = [(new.utilisation, new.combination) for old, new in pairs if new.utilisation > _RAISED * old.utilisation]
    sampled = {action.origin for action in taken if not action.permanent}
    for combination, used in zip(every.combinations, every.largest.tolist(), strict=True):
        origins = {own.origin for own in model.actions if not own.permanent and own.name in combination.factors}
        if origins and not origins & sampled:
            found.append((used, combination.name))
    used, combination_name = max(found, default=(0.0, ""))
    if sampled and used <= _WITHIN_REACH * largest:
        return None
    figures = f"“{combination_name}” gives a utilisation of {used:.2f}, against {largest:.2f} without them"
    if used > _FAR_ABOVE * largest:
        raise NoResult(
            f"The roof's probabilistic model takes one variable action, spread evenly and downwards. It would leave "
            f"out {names}, which govern: {figures}. Assess a beam or a purlin as a frame."
        )
    return f"This result leaves out {names}, and they could matter, so β may be too high: {figures}."
