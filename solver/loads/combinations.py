"""Combinations of actions for the code check: EN 1990:2002, 6.4.3.2 and 6.5.3."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import product
from typing import NamedTuple

import numpy as np

from projects.errors import InputError
from projects.model.action import SELF_WEIGHT
from projects.model.project import Project
from solver.arrays import Floats
from solver.loads.actions import ResolvedAction, k_mod, subsets

MOST_VARIED_PERMANENT = 4
_MOST_PATTERNS = 32


class Combination(NamedTuple):
    """Factors on the characteristic values, by action; `SELF_WEIGHT` stands for the members' weight."""

    name: str
    factors: Mapping[str, float]
    k_mod: float


def ultimate(
    project: Project, actions: Sequence[ResolvedAction], self_weight: bool, effects: Mapping[str, Floats] | None = None
) -> list[Combination]:
    """Return the automatic combinations, then the user's own.

    Every variable action leads once with every set of the others, since a missing action may be the worse case, or
    leave a lower k_mod. Each permanent action is taken as unfavourable and as favourable; where there are many,
    by the signs of their `effects`, which hold each one's forces at the same places.
    """
    code = project.code
    lasting = [action for action in actions if action.permanent]
    rules = {
        "6.10": [("6.10", code.gamma_G, True)],
        "6.10ab": [("6.10a", code.gamma_G, False), ("6.10b", code.xi * code.gamma_G, True)],
        "own": [],
    }[code.combination]
    found: dict[tuple[tuple[str, float], ...], Combination] = {}
    for rule, gamma_G, has_leader in rules:
        for permanent in _permanent_factors(lasting, self_weight, gamma_G, code.gamma_G_favourable, effects):
            for variable in _variable_factors(actions, has_leader):
                factors = permanent | {action.name: code.gamma_Q * share for action, share in variable}
                combination = Combination(
                    f"{rule}: {describe(factors)}", factors, k_mod(project, [*lasting, *(a for a, _ in variable)])
                )
                found.setdefault(tuple(sorted(factors.items())), combination)
    own = list(_own(project, actions, self_weight))
    if not found and not own:
        raise InputError(("code", "combinations"), "there is no combination to check: add one, or choose 6.10")
    return [*found.values(), *own]


def serviceability(
    actions: Sequence[ResolvedAction], self_weight: bool, k_def: float
) -> Iterator[tuple[str, Mapping[str, float], Mapping[str, float]]]:
    """Yield each characteristic combination's name, with its factors for the instantaneous and the final deflection.

    Creep follows EN 1995-1-1:2004+A1:2008, Eq. (2.2) to (2.5).
    """
    permanent = _permanent_factors([a for a in actions if a.permanent], self_weight, 1.0, 1.0)[0]
    for variable in _variable_factors(actions, has_leader=True, keep_absent=True):
        instant = permanent | {action.name: share for action, share in variable if share}
        final = dict.fromkeys(permanent, 1 + k_def) | {a.name: share + a.psi2 * k_def for a, share in variable}
        yield f"Characteristic: {describe(instant)}", instant, final


def describe(factors: Mapping[str, float]) -> str:
    """Return "1.35 (roofing + self-weight) + 1.5 snow"."""
    by_factor: dict[str, list[str]] = {}
    for name, factor in factors.items():
        by_factor.setdefault(f"{factor:.4g}", []).append("self-weight" if name == SELF_WEIGHT else name)
    terms = (f"{f} {names[0]}" if len(names) == 1 else f"{f} ({' + '.join(names)})" for f, names in by_factor.items())
    return " + ".join(terms) or "no load"


def _permanent_factors(
    actions: Sequence[ResolvedAction],
    self_weight: bool,
    high: float,
    low: float,
    effects: Mapping[str, Floats] | None = None,
) -> list[dict[str, float]]:
    """Return the sets of factors on the permanent actions.

    A few actions vary freely. Of many, all take one factor, or one alone differs, or those that add to a force
    somewhere differ from those that relieve it.
    """
    names = [action.name for action in actions] + [SELF_WEIGHT] * self_weight
    if len(names) <= MOST_VARIED_PERMANENT:
        return [dict(zip(names, chosen, strict=True)) for chosen in product((high, low), repeat=len(names))]
    patterns = [[name == odd for name in names] for odd in (None, *names)]
    if effects is not None:
        forces = np.array([effects[name] for name in names]).T
        relief = np.minimum(np.maximum(forces, 0.0).sum(axis=1), np.maximum(-forces, 0.0).sum(axis=1))
        signs = (forces[k] * np.sign(forces[k].sum()) < 0 for k in np.argsort(-relief) if relief[k] > 0)
        patterns += list(map(list, dict.fromkeys(tuple(own.tolist()) for own in signs)))[:_MOST_PATTERNS]
    return [
        {name: other if odd else usual for name, odd in zip(names, pattern, strict=True)}
        for pattern in patterns
        for usual, other in ((high, low), (low, high))
    ]


def _variable_factors(
    actions: Sequence[ResolvedAction], has_leader: bool, keep_absent: bool = False
) -> Iterator[list[tuple[ResolvedAction, float]]]:
    """Yield the variable actions that act together, each with its share: 1 for the leader, ψ0 for the others."""
    for acting in subsets([action for action in actions if not action.permanent and action.characteristic > 0]):
        for leader in acting if has_leader and acting else (None,):
            shares = [(action, 1.0 if action is leader else action.psi0) for action in acting]
            if keep_absent or all(share > 0 for _, share in shares):
                yield sorted(shares, key=lambda item: -item[1])


def _own(project: Project, actions: Sequence[ResolvedAction], self_weight: bool) -> Iterator[Combination]:
    for name, given in project.code.combinations.items():
        acting = [action for action in actions if given.factors.get(action.name)]
        factors = {action.name: given.factors[action.name] for action in acting}
        if self_weight:
            largest = max((factors[a.name] for a in acting if a.permanent), default=project.code.gamma_G)
            factors[SELF_WEIGHT] = given.factors.get(SELF_WEIGHT, largest)
        yield Combination(f"{name}: {describe(factors)}", factors, given.k_mod or k_mod(project, acting))
