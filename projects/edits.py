"""Edits that keep a project whole: values set by their place, and renaming and deleting with every reference.

Each returns a new project or raises InputError. Variants follow, so that each keeps its meaning.
"""

import math
from collections.abc import Callable, Collection, Container, Iterator, Mapping
from copy import deepcopy
from itertools import count, pairwise
from typing import Any, Literal

from projects.errors import InputError, Place, quoted
from projects.model.base import Model
from projects.model.project import Project, merge_patch
from projects.remedies import combined
from projects.renewal import renewed

Data = dict[str, Any]
Changes = Mapping[Place, Any]
Kind = Literal["node", "member", "material", "action", "combination", "analysis", "decay", "finding", "variant"]

HOMES: dict[Kind, Place] = {
    "node": ("structure", "nodes"),
    "member": ("structure", "members"),
    "material": ("materials",),
    "action": ("actions",),
    "combination": ("code", "combinations"),
    "analysis": ("analyses",),
    "decay": ("decay",),
    "finding": ("evidence",),
    "variant": ("variants",),
}
"""Where the entries of each kind stand."""

_ANY = "\0"  # matches every key, and is no possible name
_FACTORS = (("code", "combinations", _ANY, "factors"), ("analyses", _ANY, "factors"))
# Further tables whose keys are such names.
_AS_KEY: dict[Kind, tuple[tuple[str, ...], ...]] = {
    "node": (("structure", "supports"), ("structure", "members", _ANY, "springs")),
    "action": (*_FACTORS, ("evidence", _ANY, "loads")),
}
# Further names and lists of names, beyond those that the models declare in `references`.
_AS_VALUE: dict[Kind, tuple[tuple[str, ...], ...]] = {
    "node": (
        ("structure", "members", _ANY, "nodes"),
        ("structure", "members", _ANY, "hinges"),
        ("structure", "loads", _ANY, "node"),
        ("decay", _ANY, "between"),
    ),
    "member": (
        ("structure", "loads", _ANY, "member"),
        ("structure", "supports", _ANY, "bearing", "member"),
        ("decay", _ANY, "member"),
    ),
    "decay": (("evidence", _ANY, "decay"),),
    "variant": (("analyses", _ANY, "variant"),),
}


def get(data: Any, place: Place) -> Any:
    """Return what stands at a place in plain data; None if nothing does."""
    for key in place:
        if isinstance(data, Mapping):
            data = data.get(key)
        elif isinstance(data, list) and isinstance(key, int) and key < len(data):
            data = data[key]
        else:
            return None
    return data


def put(project: Project, changes: Changes) -> Project:
    """Set each place to its value, whole; None removes a key, and the index after a list's last one appends.

    A variant that no longer fits, as when it sets the mean of what has become a plain number, keeps its own value.
    A remedy keeps its meaning: see `projects.renewal`.
    """
    data = project.to_data()
    if any(place[0] == "structure" for place in changes):
        data.setdefault("structure", {"type": "frame"})
    for place, value in changes.items():
        _set(data, place, deepcopy(value))
    if data["variants"] and not any(place[0] == "variants" for place in changes):
        _renew(data, project.to_data())
    if ("structure", "loads") in changes and data["analyses"]:
        _follow_loads(data, project.to_data())
    tried: set[tuple[str, int]] = set()
    while True:
        try:
            return Project.from_data(data)
        except InputError as error:
            at = error.problems[0].place
            if len(at) < 2 or at[0] != "variants" or at[1] not in project.variants or (at[1], 1) in tried:
                raise
            # First pin the changed values alone, then the entries that hold them.
            name, climb = str(at[1]), int((at[1], 0) in tried)
            tried.add((name, climb))
            _pin(data, project, name, [place[: max(2, len(place) - climb)] for place in changes])


def rename(project: Project, kind: Kind, old: str, new: str) -> Project:
    """Give an entry another name, wherever it is named. It keeps its place in the order."""
    if new == old:
        return project

    def change(data: Data, built: Project) -> None:
        if new in (get(data, HOMES[kind]) or ()):
            raise InputError((), f"the name {quoted(new)} is taken by another {kind}")
        for pattern in (HOMES[kind], *_AS_KEY.get(kind, ())):
            for holder, key in _matches(data, pattern):
                holder[key] = _renamed(holder[key], old, new)
        for pattern in (*_AS_VALUE.get(kind, ()), *_declared(built, kind, old)):
            for holder, key in _matches(data, pattern):
                holder[key] = _renamed(holder[key], old, new)
        for holder, key in _matches(data, ("analyses", _ANY, "paths", _ANY)):
            for depth in _named_at(holder[key], kind, {old}):
                holder[key][depth] = new

    if kind == "variant":
        change(data := project.to_data(), project)
        return Project.from_data(data)
    return _everywhere(project, change, patches_too=True)


def delete(project: Project, kind: Kind, names: Collection[str]) -> Project:
    """Delete entries with all that cannot stand without them. A material that is in use is refused.

    A member goes with either of its end nodes, and takes along the nodes that no other member uses.
    """
    if kind == "variant":
        _delete(data := project.to_data(), kind, set(names))
        return Project.from_data(data)

    def change(data: Data, built: Project) -> None:
        before = deepcopy(data)
        for place, used, name in built.structure.references() if built.structure and kind == "material" else ():
            if used == kind and name in names:
                user = f"the member {quoted(place[1])}" if place[0] == "members" else f"the {place[0]}"
                raise InputError((), f"{quoted(name)} is the material of {user}")
        _delete(data, kind, set(names))
        _follow_loads(data, before)

    return _everywhere(project, change)


def in_variant(project: Project, variant: str | None, edit: Callable[[Project], Project]) -> Project:
    """Make an edit in one variant alone; with None, in the project itself."""
    if variant is None:
        return edit(project)
    base, whole = _physical(project.to_data()), _physical(edit(project.variant(variant)).to_data())
    whole["library"] = merge_patch(base, project.variants[variant])["library"]
    return project.with_variant(variant, _retaken(project.variants[variant], base, whole))


def delete_loads(project: Project, indices: Collection[int]) -> Project:
    """Delete the frame's loads with these indices."""
    loads = get(project.to_data(), ("structure", "loads")) or []
    return put(project, {("structure", "loads"): [load for index, load in enumerate(loads) if index not in indices]})


def fresh_name(stem: str, taken: Container[str]) -> str:
    """Return the stem, with the first number from 2 on that it needs to be a new name."""
    return next(name for n in count(1) if (name := stem if n == 1 else f"{stem[:90]} {n}") not in taken)


def _declared(project: Project, kind: Kind, name: str) -> Iterator[Place]:
    """Yield the places at which the parts of the project say that they use this name."""
    homes = ("analyses", "evidence", "actions")
    parts: dict[Place, Model | None] = {("structure",): project.structure}
    parts |= {(home, key): part for home in homes for key, part in getattr(project, home).items()}
    for place, part in parts.items():
        for reference in part.references() if part else ():
            if (reference.kind, reference.name) == (kind, name):
                yield (*place, *reference.place)


def _renamed(value: Any, old: str, new: str) -> Any:
    """Change a name where it stands alone, in a list, or as a key."""
    if isinstance(value, dict):
        return {_renamed(key, old, new): each for key, each in value.items()}
    if isinstance(value, list):
        return [_renamed(each, old, new) for each in value]
    return new if value == old else value


def _set(data: Any, place: Place, value: Any) -> None:
    *path, last = place
    for key in path:
        if isinstance(data, dict) and not isinstance(data.get(key), dict | list):
            if value is None:
                return
            data[key] = {}
        data = data[key]
    if isinstance(data, list) and last == len(data):
        data.append(value)
    elif value is None and isinstance(data, dict):
        data.pop(last, None)
    else:
        data[last] = value


def _pin(data: Data, before: Project, variant: str, places: list[Place]) -> None:
    """Make the variant give, at those of the places that it touches, what it gave there before."""
    patch, was = data["variants"][variant], before.variant(variant).to_data()
    for place in places:
        if isinstance(get(patch, place), Mapping):
            _set(patch, place, _difference(get(data, place), get(was, place)))


def _difference(before: Any, after: Any) -> Any:
    """Return the merge patch that turns one into the other."""
    if not isinstance(before, Mapping) or not isinstance(after, Mapping):
        return after
    changed = {key: _difference(before.get(key), value) for key, value in after.items() if before.get(key) != value}
    return changed | dict.fromkeys(key for key in before if key not in after)


def _renew(data: Data, before: Data) -> None:
    """Renew each variant. A study of a remedy's load limit follows it to its new place in the list of changes."""
    data["variants"] = {name: renewed(patch, before, data) for name, patch in before["variants"].items()}
    for study in data["analyses"].values():
        for path in study.get("paths", ()):
            if len(path) > 3 and path[2] == "changes" and isinstance(path[3], int):
                old, new = (get(own["variants"], (study.get("variant"), *path[:3])) or () for own in (before, data))
                path[3] += len(new) - len(old)


def _physical(data: Data) -> Data:
    return {key: value for key, value in data.items() if key not in ("variants", "analyses")}


def _retaken(patch: Mapping[str, Any], base: Data, whole: Data) -> Data:
    """Return the patch from `base` to `whole`, with all of the old patch that still holds."""

    def holding(part: Mapping[str, Any], before: Any, after: Mapping[str, Any]) -> Data:
        kept: Data = {}
        for key, value in part.items():
            if isinstance(value, Mapping) and isinstance(after.get(key), Mapping):
                if (inner := holding(value, get(before, (key,)), after[key])) or not value:
                    kept[key] = inner
            elif value == after.get(key) and (value is not None or get(before, (key,)) is not None):
                kept[key] = value
        return kept

    return combined(holding(patch, base, whole), _difference(base, whole))


def _everywhere(project: Project, change: Callable[[Data, Project], None], patches_too: bool = False) -> Project:
    """Apply a change to the project and to each variant as a whole, and take the variants' patches anew.

    `patches_too` says that the change also works on the part of a project that a patch is.
    """
    data = project.to_data()
    patches = data.pop("variants")
    wholes = {name: deepcopy(merge_patch({**data, "analyses": {}}, patch)) for name, patch in patches.items()}
    change(data, project)
    base = {**data, "analyses": {}}
    for name, whole in wholes.items():
        try:
            change(whole, built := project.variant(name))
            if patches_too:
                change(patches[name], built)
        except InputError as error:
            raise error.under("variants", name) from None
        patches[name] = _retaken(patches[name], base, whole)
    return Project.from_data({**data, "variants": patches})


def _matches(data: Any, pattern: tuple[str | int, ...]) -> Iterator[tuple[Any, Any]]:
    """Yield the holder and the key of everything that the pattern matches."""
    first, *rest = pattern
    keys = list(data) if isinstance(data, dict) else range(len(data)) if isinstance(data, list) else ()
    for key in keys if first == _ANY else [first] if first in keys else ():
        if rest:
            yield from _matches(data[key], tuple(rest))
        else:
            yield data, key


def _named_at(path: list[str | int], kind: Kind, names: Container[str]) -> Iterator[int]:
    """Yield the places within a study's path at which it passes through one of these entries."""
    for pattern in (HOMES[kind], *_AS_KEY.get(kind, ())):
        fits = all(own in (_ANY, key) for own, key in zip(pattern, path, strict=False))
        if fits and len(path) > len(pattern) and path[len(pattern)] in names:
            yield len(pattern)


def _keep_paths(data: Data, follow: Callable[[Data, list[Any]], list[Any] | None]) -> None:
    """Give each study the paths that `follow` makes of its own. One that is left with none is deleted."""
    for name, study in list(data["analyses"].items()):
        if "paths" in study:
            study["paths"] = [new for path in study["paths"] if (new := follow(study, path))]
            if not study["paths"]:
                del data["analyses"][name]


def _follow_loads(data: Data, before: Data) -> None:
    """Loads are known by their place in a list, which moves up when others are deleted."""
    home = ("structure", "loads")
    old, new = get(before, home) or [], get(data, home) or []
    if len(new) >= len(old):
        return
    moved: dict[int, int] = {}
    for index, load in enumerate(old):
        if len(moved) < len(new) and load == new[len(moved)]:
            moved[index] = len(moved)

    def follow(_: Data, path: list[Any]) -> list[Any] | None:
        if tuple(path[:2]) != home or len(path) < 3:
            return path
        return [*home, moved[path[2]], *path[3:]] if path[2] in moved else None

    _keep_paths(data, follow)


def _drop(data: Data, place: Place, key: str, names: set[str]) -> set[str]:
    """Drop the entries at a place whose `key` is one of the names, and return their own names."""
    entries = get(data, place) or {}
    if isinstance(entries, list):
        entries[:] = [entry for entry in entries if entry.get(key) not in names]
        return set()
    dropped = {name for name, entry in entries.items() if entry.get(key) in names}
    for name in dropped:
        del entries[name]
    return dropped


def _delete(data: Data, kind: Kind, names: set[str]) -> None:
    members = get(data, HOMES["member"]) or {}
    if kind == "action":
        names = names | _drop(data, ("actions",), "follows", names)
    elif kind == "variant":
        for holder, key in _matches(data, ("analyses", _ANY, "variants")):
            holder[key] = [name for name in holder[key] if name not in names]
    elif kind == "node":
        _delete(data, "member", {name for name, m in members.items() if {m["nodes"][0], m["nodes"][-1]} & names})
        _release(data, names)
    elif kind == "member":
        _delete(data, "decay", _drop(data, ("decay",), "member", names))
        _keep_paths(data, lambda study, path: None if get(study, ("of", "member")) in names else path)
        for support, key in _matches(data, ("structure", "supports", _ANY, "bearing")):
            if support[key].get("member") in names:
                del support[key]
    for place in (("structure", "loads"), ("analyses",)):
        _drop(data, place, kind, names)
    findings = _drop(data, ("evidence",), kind, names)
    _keep_paths(data, lambda _, path: None if [*_named_at(path, kind, names)] else path)
    ends = {node for name in names & members.keys() for node in members[name]["nodes"]} if kind == "member" else set()
    for pattern in (HOMES[kind], *_AS_KEY.get(kind, ())):
        for holder, key in _matches(data, pattern):
            for name in names:
                holder[key].pop(name, None)
    if findings := findings | {name for name, own in data["evidence"].items() if own.get("loads") == {}}:
        _delete(data, "finding", findings)
    if unused := ends - {node for member in members.values() for node in member["nodes"]}:
        _delete(data, "node", unused)


def _release(data: Data, nodes: set[str]) -> None:
    """Take nodes out of the members that pass through them. Decay that ended at one stays where it was."""
    members, points = get(data, HOMES["member"]) or {}, get(data, HOMES["node"])
    for decay in (data.get("decay") or {}).values():
        if nodes & set(decay.get("between", ())):
            path = members[decay["member"]]["nodes"]
            decay["start"], decay["end"] = sorted(
                sum((math.dist(points[a], points[b]) for a, b in pairwise(path[: path.index(node) + 1])), 0.0)
                for node in decay.pop("between")
            )
    for member in members.values():
        for key in member.keys() & {"nodes", "hinges"}:
            member[key] = [node for node in member[key] if node not in nodes]
