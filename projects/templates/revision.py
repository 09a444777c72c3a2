"""New parameters for a project that was made from a template, and has been worked on since.

What the template made of the old parameters tells the user's edits from its own work. A value changes only if the new
parameters change it.
"""

from collections import Counter
from typing import Any, NamedTuple

from projects.edits import get
from projects.errors import InputError, Place, Problem
from projects.model.project import Project
from projects.templates import build
from projects.templates.parameters import Data, Values

_DROPPABLE: tuple[Place, ...] = (
    ("structure", "loads"),
    ("structure", "members"),
    ("code", "combinations"),
    ("actions",),
    ("decay",),
    ("evidence",),
    ("variants",),
    ("analyses",),
)
_UNSAID = ("title", "source")


class Revision(NamedTuple):
    """The project with the new parameters, and a sentence on each piece of the user's work that they touch."""

    project: Project
    consequences: list[str]


def revise(project: Project, parameters: Values) -> Revision:
    """Apply new parameters of the project's template. Raises InputError."""
    assert project.template is not None
    name = project.template.name
    old, new, mine = map(_keyed, (build(name, project.template.parameters), build(name, parameters), project))
    if get(mine, ("structure", "type")) != new["structure"]["type"]:
        raise InputError(("structure",), "is no longer of the template's type")
    said: list[str] = []
    if old["structure"] != new["structure"] and _cannot_follow(old["structure"], new["structure"], mine["structure"]):
        _restore_drawing(old["structure"], mine["structure"])
        said.append("Replaces the nodes and members that you have added, moved, renamed or deleted.")
    own = {"library": mine["library"], "template": new["template"]}
    data = _merged(old | own, new | own, mine | own, (), said)
    revised = _whole(data, said)
    if old["structure"] != new["structure"]:
        if added := data["structure"].get("loads", {}).keys() - new["structure"].get("loads", {}).keys():
            said.append(f"Keeps the loads that you have added ({len(added)}) as they are: check that they still fit.")
        if (revised.decay or revised.evidence) and _recut(old["structure"], new["structure"]):
            said.append("Keeps decay and findings by the names of their nodes and members: check where they now lie.")
        for variant in (variant for variant, patch in revised.variants.items() if "structure" in patch):
            said.append(f"Keeps the sizes, positions and loads that the option {variant} sets: check them.")
    return Revision(revised, list(dict.fromkeys(said)))


def _keyed(project: Project) -> Data:
    """Return the project's data with its loads by name, so that they merge like other entries."""
    data, seen = project.to_data(), Counter[str]()
    if "loads" in data.get("structure", ()):
        named = {}
        for load in data["structure"]["loads"]:
            where = load.get("member") or load.get("node") or "the roof"
            name = f"{load['action']} {'at a point of' if 'at' in load else 'on'} {where}"
            seen[name] += 1
            named[name if seen[name] == 1 else f"{name} ({seen[name]})"] = load
        data["structure"]["loads"] = named
    return data


def _layout(structure: Data) -> tuple[Any, Any]:
    return structure["nodes"], {name: member["nodes"] for name, member in structure["members"].items()}


def _recut(old: Data, new: Data) -> bool:
    """Tell whether the same names of nodes may now stand for other joints."""
    return old["type"] == "frame" and _layout(old)[1] != _layout(new)[1]


def _cannot_follow(old: Data, new: Data, mine: Data) -> bool:
    """Tell whether the user has redrawn a frame in a way that the template's changes do not fit."""
    if old["type"] != "frame" or _layout(mine) == _layout(old):
        return False
    return _layout(new) != _layout(old) or not old["members"].keys() <= mine["members"].keys()


def _restore_drawing(old: Data, mine: Data) -> None:
    """Go back to the template's nodes and members. Those that the user has not redrawn keep their properties."""
    members, supports = mine["members"], mine["supports"]
    gone = old["members"].keys() - members.keys()
    mine["loads"] |= {name: load for name, load in old["loads"].items() if load.get("member") in gone}
    mine["members"] = {
        name: members[name] if get(members, (name, "nodes")) == member["nodes"] else member
        for name, member in old["members"].items()
    }
    mine["supports"] = old["supports"] | {node: own for node, own in supports.items() if node in old["nodes"]}
    mine["nodes"] = old["nodes"]


def _merged(old: Any, new: Any, mine: Any, place: Place, said: list[str]) -> Any:
    if new in (old, mine):
        return mine
    if mine == old:
        return new
    if all(map(_divisible, (old, new, mine))):
        keys = dict.fromkeys([*mine, *new])
        merged = {key: _merged(old.get(key), new.get(key), mine.get(key), (*place, key), said) for key in keys}
        return {key: value for key, value in merged.items() if value is not None}
    if place[-1] in _UNSAID:
        return mine if place[-1] == "title" else new
    if mine is None and place[:-1] in _DROPPABLE:
        said.append(f"Does not bring back {_words(place)}, which you have deleted or renamed.")
        return None
    said.append(f"Overwrites your {_words(place)}.")
    return new


def _divisible(value: Any) -> bool:
    """Tell whether keys can change one by one. Those of a distribution, or of an action that has one, cannot."""
    return isinstance(value, dict) and not value.keys() & {"distribution", "value", "events"}


def _words(place: Place) -> str:
    return str(Problem(place[1:] if place[0] == "structure" else place, "")).removesuffix(": ")


def _whole(data: Data, said: list[str]) -> Project:
    """Return the project, after taking out of the data each entry that no longer fits it."""
    while True:
        structure = data["structure"]
        loads = {"loads": list(structure["loads"].values())} if "loads" in structure else {}
        try:
            return Project.from_data(data | {"structure": structure | loads})
        except InputError as error:
            place, cause = error.problems[0]
            home = next((home for home in _DROPPABLE if place[: len(home)] == home and place != home), None)
            if home is None:
                raise
            entries, key = get(data, home), place[len(home)]
            key = list(entries)[key] if isinstance(key, int) else key
            del entries[key]
            said.append(f"Deletes {_words((*home, key))}: {cause}.")
