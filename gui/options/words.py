"""A variant's patch in plain words."""

import math
from collections.abc import Iterator, Mapping
from typing import Any

from gui.condition.words import decay_words, finding_words
from gui.editors.years import year_words
from gui.options.numbers import path_words
from gui.widgets.numbers import format_number
from gui.widgets.quantity import describe
from projects.edits import get
from projects.errors import Place
from projects.model.frame import Frame
from projects.model.project import Project
from projects.model.roof import Roof

_UNTOLD = ("library", "variants", "analyses", "costs")


def describe_variant(project: Project, name: str) -> list[str]:
    """Return a sentence for each thing in which the variant differs from the project. Its cost is left out."""
    variant = project.variant(name)
    before, after = project.to_data(), variant.to_data()
    told: list[Place] = [(key,) for key in _UNTOLD]
    sentences = list(_remedies(project, variant, project.variants[name], told))
    last = list(_consequences(project, variant, told))
    for path, old, new in _differences(before, after, (), told):
        words = path_words(variant, path, before if new is None else after)
        if new is None:
            sentences.append(f"{words} is left out.")
        elif old is None and not words.what:
            sentences.append(f"{words} is added: {_value(new, words.unit)}.")
        else:
            was = "" if old is None or isinstance(old, list) else f" instead of {_value(old, words.unit)}"
            sentences.append(f"{words}{' is' if words.what else ':'} {_value(new, words.unit)}{was}.")
    return [*sentences, *last] or ["Nothing is changed."]


def _roof_member(name: str, own: Mapping[str, Any]) -> str:
    """Say what a variant gives one beam or purlin span."""
    parts = [f"{key.replace('_', ' at the ')} = {size:g} mm" for key, size in own.items() if isinstance(size, float)]
    parts += [f"the material {own['material']}"] if "material" in own else []
    said = [f"is {own['state']}"] if own.get("state", "sound") != "sound" else []
    said += [f"has {', '.join(parts)}"] if parts else []
    return f"{name[0].upper()}{name[1:]} {' and '.join(said) or 'is sound'}."


def _remedies(project: Project, variant: Project, patch: Mapping[str, Any], told: list[Place]) -> Iterator[str]:
    """Yield the changes that have a name, and note their places in `told`."""
    for name, action in variant.actions.items():
        old = project.actions.get(name)
        if old is not None and (added := [own for own in action.changes if own not in old.changes]):
            told.append(("actions", name, "changes"))
            for change in (own for own in old.changes if own not in action.changes):
                yield f"The change of the load {name} in {year_words(project, change.year)} is left out."
            for change in added:
                share = f"is {100 * change.factor:.4g} % of what it was at first" if change.factor else "is removed"
                yield f"From {year_words(project, change.year)}, the load {name} {share}."
    for name, decay in variant.decay.items():
        if name not in project.decay:
            told.append(("decay", name))
            yield f"The decay {name} is added: {decay_words(project, decay)}."
        elif decay.until is not None and decay.until != project.decay[name].until:
            told.append(("decay", name, "until"))
            yield f"From {year_words(project, decay.until)}, {name} is kept dry, and decays no further."
    old_frame, frame = project.structure, variant.structure
    if isinstance(old_frame, Roof) and isinstance(frame, Roof):
        for name in (name for name in frame.members if name not in old_frame.members):
            told.append(("structure", "members", name))
            yield _roof_member(name, frame.members[name].to_data())
    if not isinstance(old_frame, Frame) or not isinstance(frame, Frame):
        return
    altered = get(patch, ("model", "start_year")) is not None
    for name in (name for name in old_frame.members if name in frame.members):
        if altered and get(patch, ("structure", "members", name, "material")):
            told += [("structure", "members", name, "material")]
            told += [("decay", key) for key, own in project.decay.items() if own.member == name]
            yield f"The member {name} is replaced by a new, dry piece of {frame.members[name].material}."
    for node in (node for node in frame.supports if node not in old_frame.supports):
        support, member = frame.support(node), next((n for n, m in frame.members.items() if node in m.nodes), "")
        if member in old_frame.members and (support.x, support.rotation) == ("free", "free") and support.y != "free":
            told += [("structure", "supports", node)]
            if node not in old_frame.nodes:
                told += [("structure", "nodes", node), ("structure", "members", member, "nodes")]
            at = frame.positions(member)[frame.members[member].nodes.index(node)]
            spring = "" if support.y == "fixed" else f", with a stiffness of {support.y:g} kN/m"
            yield f"A prop is wedged under {member}, {at:.2f} m along it{spring}. The prop itself is not checked."


def _consequences(project: Project, variant: Project, told: list[Place]) -> Iterator[str]:
    for name, finding in variant.evidence.items():
        if name not in project.evidence:
            told.append(("evidence", name))
            yield f"The finding {name} is assumed: {finding_words(project, finding)}."
        elif math.isclose(getattr(finding, "year", None) or 0.0, _age(project, name), abs_tol=1e-6):
            told.append(("evidence", name, "year"))  # a remedy keeps a finding of its own year before itself
    if gone := [name for name in project.evidence if name not in variant.evidence]:
        told += [("evidence", name) for name in gone]
        yield f"Evidence that no longer applies: {'; '.join(gone)}."
    if variant.model.start_year != project.model.start_year:
        told.append(("model", "start_year"))
        yield f"Failure counts from {year_words(project, variant.start_year)}."


def _age(project: Project, finding: str) -> float:
    age = getattr(project.evidence[finding], "year", None)
    return project.dates.age if age is None else age


def _differences(old: Any, new: Any, path: Place, told: list[Place]) -> Iterator[tuple[Place, Any, Any]]:
    if old == new or path in told:
        return
    alike = isinstance(old, dict) and isinstance(new, dict) and ("distribution" not in new or old.keys() == new.keys())
    if alike and old.get("distribution") == new.get("distribution"):
        for key in dict.fromkeys((*old, *new)):
            yield from _differences(old.get(key), new.get(key), (*path, key), told)
    elif isinstance(old, list) and isinstance(new, list) and not any(isinstance(own, str) for own in (*old, *new)):
        if len(old) == len(new):
            for index, pair in enumerate(zip(old, new, strict=True)):
                yield from _differences(pair[0], pair[1], (*path, index), told)
        else:
            yield from (((*path, index), own, None) for index, own in enumerate(old) if own not in new)
            yield from (((*path, index), None, own) for index, own in enumerate(new) if own not in old)
    else:
        yield path, old, new


def _value(value: Any, unit: str = "") -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, int | float):
        return f"{format_number(value, 5)} {unit}".strip()
    if isinstance(value, list):
        return ", ".join(_value(own, unit) for own in value) or "none"
    if not isinstance(value, dict):
        return str(value)
    if "distribution" in value:
        return f"({describe(value, unit)})"
    given = {key: own for key, own in value.items() if own not in (False, [], {}, "jcss") or isinstance(own, float)}
    return ", ".join(f"{key.replace('_', ' ')} {_value(own)}" for key, own in given.items())
