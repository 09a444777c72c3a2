"""An action with all gaps filled from the library."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from projects.errors import InputError
from projects.model.action import DURATIONS, Action, ActionKind, Change, Duration
from projects.model.basis import ActionModel
from projects.model.project import Project
from projects.model.quantity import Distribution, source_of
from solver.probability.distributions import Law, law, product

GRAVITY = 9.81  # m/s²
CHARACTERISTIC_FRACTILE = 0.98
MOST_SUBSETS = 256


@dataclass(frozen=True)
class ResolvedAction:
    """An action in full. `value` is a permanent action's value or a variable one's annual maximum, without `factor`.

    Actions of one `origin` are arrangements of the same draws, and exclude each other.
    """

    name: str
    origin: str
    kind: ActionKind
    value: Law
    factor: Law | None
    factor_yearly: bool
    characteristic: float
    psi0: float
    psi1: float
    psi2: float
    duration: Duration
    group: str | None
    changes: tuple[Change, ...]
    pulse_days: float
    days_per_year: float
    source: str

    @property
    def permanent(self) -> bool:
        """Whether the action is constant in time."""
        return self.kind == "permanent"

    @property
    def mean(self) -> float:
        """The mean of the value times its factor."""
        return self.value.mean * (self.factor.mean if self.factor else 1.0)

    def scale(self, year: float) -> float:
        """Return the factor that the changes up to and including this year leave in force."""
        return next((change.factor for change in reversed(self.changes) if change.year <= year), 1.0)

    @cached_property
    def annual(self) -> Law:
        """The part that is drawn anew each year: the annual maximum, with the factor if that is drawn yearly."""
        return product(self.value, self.factor) if self.factor and self.factor_yearly else self.value

    @property
    def lasting_factor(self) -> Law | None:
        """The factor, if it is drawn once for the structure's life."""
        return None if self.factor_yearly else self.factor


def resolve(project: Project, name: str) -> ResolvedAction:
    """Return the named action with everything that it leaves open filled in. Raises InputError."""
    action = project.actions[name]
    if action.follows is not None:
        return replace(resolve(project, action.follows), name=name)
    default = project.library.actions[action.kind]
    key = "events" if action.events else "value"
    try:
        value, source = _value(action, default)
        key = "factor"
        factor = None if action.factor is None else law(action.factor)
    except InputError as error:
        raise error.under("actions", name, key) from None
    if action.kind != "permanent" and value.fractile(CHARACTERISTIC_FRACTILE) < 0:
        raise InputError(("actions", name, "value"), "must be above 0: the direction belongs to the load")
    characteristic = action.characteristic
    if characteristic is None:
        typical = value.mean if action.kind == "permanent" else value.fractile(CHARACTERISTIC_FRACTILE)
        characteristic = float(typical * (factor.mean if factor else 1.0))
    days_per_year = action.days_per_year or default.days_per_year
    return ResolvedAction(
        name=name,
        origin=name,
        kind=action.kind,
        value=value,
        factor=factor,
        factor_yearly=action.factor_drawn == "yearly",
        characteristic=characteristic,
        psi0=default.psi0 if action.psi0 is None else action.psi0,
        psi1=default.psi1 if action.psi1 is None else action.psi1,
        psi2=default.psi2 if action.psi2 is None else action.psi2,
        duration=action.duration or default.duration,
        group=action.group,
        changes=action.changes,
        pulse_days=min(action.pulse_days or default.pulse_days, days_per_year),
        days_per_year=days_per_year,
        source=source,
    )


def _value(action: Action, default: ActionModel) -> tuple[Law, str]:
    if action.events is not None:
        return law(action.events.peak).poisson_maximum(action.events.rate), action.source or "Entered"
    if action.value is not None:
        return law(action.value), source_of(action.value) or action.source or "Entered"
    # The characteristic value is that of the whole action, so the factor's mean is taken out of it.
    typical = (action.characteristic or 0.0) / (1.0 if action.factor is None else law(action.factor).mean)
    if typical == 0:
        return law(0.0), "Entered"
    given = {"mean": typical} if default.fractile is None else {"characteristic": typical, "fractile": default.fractile}
    fitted = Distribution.model_validate({"distribution": default.distribution, "cov": default.cov, **given})
    return law(fitted), f"From the characteristic value: {default.source}"


def k_mod(project: Project, acting: Sequence[ResolvedAction]) -> float:
    """Return k_mod of the shortest action among those acting: EN 1995-1-1:2004+A1:2008, 3.1.3(2)."""
    shortest = max((action.duration for action in acting), key=DURATIONS.index, default=DURATIONS[0])
    return project.library.factors.k_mod[shortest][project.code.service_class - 1]


def compatible(first: ResolvedAction, second: ResolvedAction) -> bool:
    """Tell whether two different variable actions can act at the same time."""
    return first.origin != second.origin and (first.group is None or first.group != second.group)


def subsets(actions: Sequence[ResolvedAction]) -> Iterator[tuple[ResolvedAction, ...]]:
    """Yield every set of these variable actions that can act together, the empty one first."""
    found: list[tuple[ResolvedAction, ...]] = [()]
    for action in actions:
        found += [(*chosen, action) for chosen in found if all(compatible(action, other) for other in chosen)]
        if len(found) > MOST_SUBSETS:
            cause = f"the variable actions can act together in more than {MOST_SUBSETS} ways"
            raise InputError(("actions",), f"{cause}: put those that exclude each other into one group")
    yield from found
