"""Members coloured by how close they are to their limit, on a blue to red scale that colour-blind readers can use."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

from gui.drawing.numbers import fixed, index, percent
from projects.results import Check, Component

BANDS = ("#2c6fb0", "#92c5de", "#fee090", "#f9a14f", "#c4161c")
"""From ample reserve to failing; after ColorBrewer's RdYlBu."""
_UTILISATIONS = (0.5, 0.7, 0.85, 1.0)
_RESERVES = (2.0, 1.0, 0.5, 0.0)


class Heat(NamedTuple):
    """Each member's band and its value in words, the worst member first, and what the bands mean."""

    title: str
    members: Mapping[str, tuple[int, str]]
    legend: tuple[str, ...]


def utilisation_band(utilisation: float) -> int:
    """Return the place in `BANDS`; the last is for values above 1."""
    return sum(utilisation > limit for limit in _UTILISATIONS)


def beta_band(beta: float, target: float) -> int:
    """Return the place in `BANDS`; the last is for values below the target."""
    return sum(beta < target + reserve for reserve in _RESERVES)


def by_utilisation(checks: Iterable[Check]) -> Heat:
    """Colour each member by the largest utilisation among these checks."""
    worst: dict[str, float] = {}
    for check in checks:
        worst[check.member] = max(check.utilisation, worst.get(check.member, 0.0))
    legend = (*(f"≤ {percent(limit, 0)}" for limit in _UTILISATIONS), f"> {percent(1, 0)}")
    ranked = sorted(worst.items(), key=lambda item: -item[1])
    return Heat("Utilisation", {name: (utilisation_band(u), percent(u, 0)) for name, u in ranked}, legend)


def by_beta(components: Iterable[Component], target: float) -> Heat:
    """Colour each member by the index of its weakest section, against the target."""
    worst: dict[str, float] = {}
    for component in components:
        worst[component.member] = min(component.beta, worst.get(component.member, component.beta))
    members = {
        name: (beta_band(beta, target), index(beta, target))
        for name, beta in sorted(worst.items(), key=lambda item: item[1])
    }
    return Heat("β", members, (*(f"≥ {fixed(target + reserve)}" for reserve in _RESERVES), f"< {fixed(target)}"))
