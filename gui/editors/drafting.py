"""The edits that drawing makes. Each returns a new project or raises InputError."""

import math
from collections.abc import Collection, Container, Iterator, Mapping
from itertools import count, pairwise, product
from string import ascii_uppercase
from typing import Any

from gui.document import Selection
from gui.drawing.frame import frame_of
from gui.drawing.viewport import Point
from projects import edits, library, limits
from projects.errors import InputError, Place, quoted
from projects.model.frame import Frame, Support
from projects.model.project import Project

NODES, MEMBERS, SUPPORTS, LOADS = (("structure", key) for key in ("nodes", "members", "supports", "loads"))
TOUCH = limits.SHORTEST_ELEMENT
"""Points closer than this [m] are the same."""
FIRST_SECTION = {"b": 120.0, "h": 200.0}
FIRST_CLASS = "C24"
SUPPORT_WORDS = {"pin": "Pin", "roller": "Roller", "fixed": "Fixed"}


def node_name(taken: Container[str]) -> str:
    """Return the first free name of A, B, … Z, AA, AB, …"""
    names = ("".join(letters) for size in count(1) for letters in product(ascii_uppercase, repeat=size))
    return next(name for name in names if name not in taken)


def nearest_on(start: Point, end: Point, point: Point) -> Point:
    """Return the point between start and end that is nearest to another."""
    dx, dy = end[0] - start[0], end[1] - start[1]
    share = min(max(((point[0] - start[0]) * dx + (point[1] - start[1]) * dy) / (dx * dx + dy * dy), 0.0), 1.0)
    return start[0] + share * dx, start[1] + share * dy


def _between(start: Point, end: Point, point: Point) -> bool:
    inside = min(math.dist(point, start), math.dist(point, end)) >= TOUCH
    return inside and math.dist(point, nearest_on(start, end, point)) < TOUCH


def _joined(frame: Frame, node: str, point: Point) -> Iterator[tuple[Place, list[str]]]:
    """Yield the new node lists of the members on which a node has come to lie."""
    for name, member in frame.members.items():
        for index, (a, b) in enumerate(pairwise(member.nodes), 1):
            if node not in member.nodes and _between(frame.nodes[a], frame.nodes[b], point):
                yield (*MEMBERS, name, "nodes"), [*member.nodes[:index], node, *member.nodes[index:]]
                break


def _node_at(frame: Frame, point: Point, but: Container[str] = ()) -> str | None:
    return next((name for name, at in frame.nodes.items() if name not in but and math.dist(at, point) < TOUCH), None)


def add_node(project: Project, point: Point, name: str | None = None) -> tuple[Project, str]:
    """Add a node, joined to the members on which it lies. Without a name, one that is there already serves."""
    frame = frame_of(project)
    if name is None and (there := _node_at(frame, point)):
        return project, there
    if name in frame.nodes:
        raise InputError((), f"the name {quoted(name)} is taken by another node")
    name = name or node_name(frame.nodes)
    return edits.put(project, {(*NODES, name): list(point), **dict(_joined(frame, name, point))}), name


def add_member(project: Project, start: Point, end: Point) -> tuple[Project, str]:
    """Add a member between two points, through every node on its way."""
    if math.dist(start, end) < TOUCH:
        raise InputError((), "a member needs two different points")
    project, first = add_node(project, start)
    project, last = add_node(project, end)
    frame = frame_of(project)
    inner = [name for name, point in frame.nodes.items() if _between(frame.nodes[first], frame.nodes[last], point)]
    nodes = [first, *sorted(inner, key=lambda name: math.dist(start, frame.nodes[name])), last]
    pieces = {frozenset(piece) for piece in pairwise(nodes)}
    for name, member in frame.members.items():
        if pieces.intersection(map(frozenset, pairwise(member.nodes))):
            raise InputError((), f"the member {quoted(name)} lies there already")
    return add_member_through(project, nodes)


def add_member_through(
    project: Project, nodes: list[str], name: str | None = None, given: Mapping[str, Any] | None = None
) -> tuple[Project, str]:
    """Add a member with the material and section of the last one, unless they are `given`."""
    members, changes = frame_of(project).members, dict[Place, Any]()
    if name in members:
        raise InputError((), f"the name {quoted(name)} is taken by another member")
    name = name or next(f"M{number}" for number in count(1) if f"M{number}" not in members)
    if not project.materials:
        changes["materials", FIRST_CLASS] = {"class": FIRST_CLASS}
    like = {"material": next(iter(project.materials), FIRST_CLASS), **FIRST_SECTION}
    if members:
        last = list(members.values())[-1].to_data()
        like = {key: last[key] for key in ("material", "b", "h", "d") if key in last}
    if given and given.keys() & {"b", "h", "d"}:
        like = {"material": like["material"]}
    return edits.put(project, {**changes, (*MEMBERS, name): {"nodes": nodes, **like, **(given or {})}}), name


def move(project: Project, nodes: Collection[str], shift: Point) -> Project:
    """Move nodes. One that lands on a member joins it."""
    frame = frame_of(project)
    points = {
        name: (round(frame.nodes[name][0] + shift[0], 9), round(frame.nodes[name][1] + shift[1], 9)) for name in nodes
    }
    for point in points.values():
        if there := _node_at(frame, point, but=points):
            raise InputError((), f"the node {quoted(there)} is there already")
    project = edits.put(project, {(*NODES, name): list(point) for name, point in points.items()})
    for name, point in points.items():
        if joined := dict(_joined(frame_of(project), name, point)):
            project = edits.put(project, joined)
    return project


def support_kind(frame: Frame, node: str) -> str | None:
    """Return "pin", "roller", "fixed" or "other" for the node's support, or None if it has none."""
    if node not in frame.supports:
        return None
    held = frame.support(node)
    kinds = {("fixed", "fixed", "free"): "pin", ("free", "fixed", "free"): "roller", ("fixed",) * 3: "fixed"}
    return next((kind for key, kind in kinds.items() if key == (held.x, held.y, held.rotation)), "other")


def support_of_kind(frame: Frame, node: str, kind: str | None) -> Any:
    """Return the data of a support of this kind for the node, which keeps its angle and its bearing."""
    held = frame.supports.get(node)
    if kind is None or not isinstance(held, Support) or (held.angle == 0 and held.bearing is None):
        return kind
    plain = Frame.model_validate({"nodes": {node: (0, 0)}, "supports": {node: kind}}).support(node)
    return plain.model_copy(update={"angle": held.angle, "bearing": held.bearing}).to_data()


def toggle_hinge(project: Project, node: str, member: str | None = None) -> Project:
    """Put a hinge on one member at the node, or on all that end there; or take it away.

    Members that pass through the node stay continuous, unless no member ends there.
    """
    members = {name: each for name, each in frame_of(project).members.items() if node in each.nodes}
    ending = [name for name, each in members.items() if node in (each.nodes[0], each.nodes[-1])]
    chosen = [member] if member else ending or list(members)
    hinged = all(node in members[name].hinges for name in chosen)
    changes: dict[Place, Any] = {}
    for name in chosen:
        others = [each for each in members[name].hinges if each != node]
        changes[*MEMBERS, name, "hinges"] = others if hinged else [*others, node]
        changes[*MEMBERS, name, "springs", node] = None
    return edits.put(project, changes)


def add_load(project: Project, node: str | None, member: str | None, action: str | None = None) -> Project:
    """Add a downward unit load on a node or a member; by default of the first action that has none there."""
    loads, changes = frame_of(project).loads, dict[Place, Any]()
    present = {load.action for load in loads if (load.node, load.member) == (node, member)}
    action = action or next(
        (name for name in project.actions if name not in present), next(iter(project.actions), None)
    )
    if action is None:
        action = "permanent"
        changes["actions", action] = library.presets()["actions"]["Permanent load"]
    on_plan = action in project.actions and project.actions[action].kind in ("snow", "imposed")
    load = {"node": node, "fy": -1.0} if node else {"member": member, "qy": -1.0, "projected": on_plan}
    return edits.put(project, {**changes, (*LOADS, len(loads)): {"action": action, **load}})


def delete_selection(project: Project, selection: Selection) -> Project:
    """Delete what is selected. A node stays while a member that is not selected needs it, unless no member is."""
    if selection.loads:
        project = edits.delete_loads(project, selection.loads)
    nodes = set(selection.nodes)
    if selection.members:
        project = edits.delete(project, "member", selection.members)
        nodes -= {node for member in frame_of(project).members.values() for node in member.nodes}
    return edits.delete(project, "node", nodes) if nodes else project
