"""The members of a roof by their names."""

import re

from gui.drawing.numbers import figure
from projects.model.project import Project
from projects.model.roof import SHAPE_KEYS, Beams, Purlins, Roof, State

STATE_LABELS: dict[State, str] = {"sound": "Sound", "split": "Already split", "failed": "Already failed"}
MEMBER_TITLES = ("Member", "Section b × h [mm]", "Material", "State")


def roof_of(project: Project) -> Roof:
    """Return the structure of a project that is known to be a roof."""
    assert isinstance(project.structure, Roof)
    return project.structure


def indices(name: str) -> tuple[int, ...]:
    """Return (beam,) or (line, bay), counted from 0."""
    return tuple(int(number) - 1 for number in re.findall(r"\d+", name))


def is_beam(name: str) -> bool:
    """Tell a beam's name from a purlin span's."""
    return len(indices(name)) == 1


def member(roof: Roof, name: str) -> Beams | Purlins:
    """Return a member with its own section and material."""
    return roof.beam(*indices(name)) if is_beam(name) else roof.purlin(*indices(name))


def section(own: Beams | Purlins) -> str:
    """Return the section [mm] as 100 × 200, or 180 × 600 to 1163 if the depth varies."""
    if isinstance(own, Purlins):
        return f"{figure(own.b)} × {figure(own.h)}"
    apex = f" to {figure(own.h_apex)}" if "h_apex" in SHAPE_KEYS[own.shape] else ""
    return f"{figure(own.b)} × {figure(own.h_support)}{apex}"


def differing(roof: Roof) -> list[str]:
    """Return the members that have a section, material or state of their own, beams first."""
    return sorted(roof.members, key=lambda name: (not is_beam(name), indices(name)))


def member_rows(roof: Roof) -> list[list[str]]:
    """Return rows under MEMBER_TITLES: one for the beams, one for the purlins, and then those of `differing`."""
    rows = [
        [
            f"{kind}, unless listed" if any(is_beam(name) == beams for name in roof.members) else kind,
            section(own),
            own.material,
            "Taken as sound",
        ]
        for kind, beams, own in (("Beams", True, roof.beams), ("Purlins", False, roof.purlins))
    ]
    for name in differing(roof):
        own = member(roof, name)
        rows.append([name.capitalize(), section(own), own.material, STATE_LABELS[roof.state(name)]])
    return rows
