"""The edits that drawing makes. Each returns a new project or raises InputError."""

import math
from bisect import bisect_right
from collections.abc import Collection, Container, Iterable, Iterator, Mapping, Sequence
from itertools import count, pairwise, product
from string import ascii_uppercase
from typing import Any

from gui.document import Selection
from gui.drawing.frame import frame_of
from gui.drawing.viewport import Point
from projects import edits, library, limits
from projects.errors import InputError, Place, quoted
from projects.model.condition import FACES
from projects.model.frame import Frame, Support
from projects.model.project import Project

NODES, MEMBERS, SUPPORTS, LOADS = (("structure", key) for key in ("nodes", "members", "supports", "loads"))
TOUCH = limits.SHORTEST_ELEMENT
"""Points closer than this [m] are the same."""
FIRST_SECTION = {"b": 120.0, "h": 200.0}
FIRST_CLASS = "C24"
SUPPORT_WORDS = {"pin": "Pin", "roller": "Roller", "fixed": "Fixed"}


def node_names(taken: Container[str]) -> Iterator[str]:
    """Yield the free names of A, B, … Z, AA, AB, …"""
    names = ("".join(letters) for size in count(1) for letters in product(ascii_uppercase, repeat=size))
    return (name for name in names if name not in taken)


def member_names(taken: Container[str]) -> Iterator[str]:
    """Yield the free names of M1, M2, …"""
    return (name for number in count(1) if (name := f"M{number}") not in taken)


def check_node_count(nodes: int) -> None:
    """Refuse more nodes than a frame may have."""
    if nodes > limits.NODES:
        raise InputError((), f"this would make more than the limit of {limits.NODES} nodes")


def nearest_on(start: Point, end: Point, point: Point) -> Point:
    """Return the point between start and end that is nearest to another."""
    dx, dy = end[0] - start[0], end[1] - start[1]
    share = min(max(((point[0] - start[0]) * dx + (point[1] - start[1]) * dy) / (dx * dx + dy * dy), 0.0), 1.0)
    return start[0] + share * dx, start[1] + share * dy


def distance_along(frame: Frame, member: str, point: Point) -> float:
    """Return how far [m] from its first node the member comes nearest to a point."""
    corners = [frame.nodes[node] for node in frame.members[member].nodes]
    feet = [nearest_on(a, b, point) for a, b in pairwise(corners)]
    piece = min(range(len(feet)), key=lambda index: math.dist(feet[index], point))
    return frame.positions(member)[piece] + math.dist(corners[piece], feet[piece])


def piece_at(frame: Frame, member: str, distance: float) -> int:
    """Return the index of the member's piece that holds a distance [m] from its first node."""
    return max(bisect_right(frame.positions(member)[:-1], distance) - 1, 0)


def point_along(frame: Frame, member: str, distance: float) -> Point:
    """Return the member's point at a distance [m] from its first node."""
    piece = piece_at(frame, member, distance)
    a, b = (frame.nodes[node] for node in frame.members[member].nodes[piece : piece + 2])
    share = (distance - frame.positions(member)[piece]) / math.dist(a, b)
    return a[0] + share * (b[0] - a[0]), a[1] + share * (b[1] - a[1])


def threaded(points: Mapping[str, Point], path: Sequence[str], among: Iterable[str]) -> list[str]:
    """Return a member's nodes together with those `among` the others that lie on its way."""
    nodes = dict.fromkeys(path[:1])
    for first, last in pairwise(path):
        start, end = points[first], points[last]
        reach = math.dist(start, end)
        near = [(gap, name) for name in among if TOUCH <= (gap := math.dist(start, points[name])) < reach]
        for _, name in sorted(near):
            point = points[name]
            inside = TOUCH <= math.dist(point, end) < reach and name not in path
            if inside and math.dist(point, nearest_on(start, end, point)) < TOUCH:
                nodes[name] = None
        nodes[last] = None
    return list(nodes)


def _joined(frame: Frame, moved: Mapping[str, Point]) -> dict[Place, Any]:
    """Return the changes that put nodes at points, and into the members on which they come to lie."""
    points = {**frame.nodes, **moved}
    changes: dict[Place, Any] = {(*NODES, name): list(point) for name, point in moved.items()}
    for name, member in frame.members.items():
        along = all(node in moved for node in member.nodes)
        if not along and len(path := threaded(points, member.nodes, moved)) > len(member.nodes):
            changes[*MEMBERS, name, "nodes"] = path
    return changes


def node_at(points: Mapping[str, Point], point: Point) -> str | None:
    """Return the node that stands at a point."""
    return next((name for name, at in points.items() if math.dist(at, point) < TOUCH), None)


def add_node(project: Project, point: Point, name: str | None = None) -> tuple[Project, str]:
    """Add a node, joined to the members on which it lies. Without a name, one that is there already serves."""
    frame = frame_of(project)
    if name is None and (there := node_at(frame.nodes, point)):
        return project, there
    if name in frame.nodes:
        raise InputError((), f"the name {quoted(name)} is taken by another node")
    name = name or next(node_names(frame.nodes))
    return edits.put(project, _joined(frame, {name: point})), name


def add_member(project: Project, start: Point, end: Point) -> tuple[Project, str]:
    """Add a member between two points, through every node on its way."""
    if math.dist(start, end) < TOUCH:
        raise InputError((), "a member needs two different points")
    project, first = add_node(project, start)
    project, last = add_node(project, end)
    frame = frame_of(project)
    nodes = threaded(frame.nodes, [first, last], frame.nodes)
    pieces = {frozenset(piece) for piece in pairwise(nodes)}
    for name, member in frame.members.items():
        if pieces.intersection(map(frozenset, pairwise(member.nodes))):
            raise InputError((), f"the member {quoted(name)} lies there already")
    return add_member_through(project, nodes)


def next_section(project: Project) -> tuple[dict[str, Any], dict[str, Any]]:
    """Return the material and section of the last member, or a start; and the materials to add for it."""
    if members := frame_of(project).members:
        last = list(members.values())[-1].to_data()
        return {key: last[key] for key in ("material", "b", "h", "d") if key in last}, {}
    materials = {} if project.materials else {FIRST_CLASS: {"class": FIRST_CLASS}}
    return {"material": next(iter(project.materials), FIRST_CLASS), **FIRST_SECTION}, materials


def add_member_through(
    project: Project, nodes: list[str], name: str | None = None, given: Mapping[str, Any] | None = None
) -> tuple[Project, str]:
    """Add a member with the material and section of the last one, unless they are `given`."""
    members = frame_of(project).members
    if name in members:
        raise InputError((), f"the name {quoted(name)} is taken by another member")
    name = name or next(member_names(members))
    like, materials = next_section(project)
    changes: dict[Place, Any] = {("materials", key): material for key, material in materials.items()}
    if given and given.keys() & {"b", "h", "d"}:
        like = {"material": like["material"]}
    return edits.put(project, {**changes, (*MEMBERS, name): {"nodes": nodes, **like, **(given or {})}}), name


def move(project: Project, nodes: Collection[str], shift: Point) -> Project:
    """Move nodes. One that lands on a member joins it."""
    frame = frame_of(project)
    points = {
        name: (round(frame.nodes[name][0] + shift[0], 9), round(frame.nodes[name][1] + shift[1], 9)) for name in nodes
    }
    staying = {name: point for name, point in frame.nodes.items() if name not in points}
    for point in points.values():
        if there := node_at(staying, point):
            raise InputError((), f"the node {quoted(there)} is there already")
    return edits.put(project, _joined(frame, points))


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


def on_plan(project: Project, action: str) -> bool:
    """Tell whether the action's line loads are, as a rule, given per metre of plan."""
    return action in project.actions and project.actions[action].kind in ("snow", "imposed")


def add_loads(project: Project, places: Sequence[Mapping[str, Any]], action: str | None = None) -> Project:
    """Add a downward unit load at each place; by default of the first action that has none at the first place."""
    loads, changes = frame_of(project).loads, dict[Place, Any]()
    keys = ("node", "member", "at", "start", "end")
    present = {load.action for load in loads if all(getattr(load, key) == places[0].get(key) for key in keys)}
    action = action or next(
        (name for name in project.actions if name not in present), next(iter(project.actions), None)
    )
    if action is None:
        action = "permanent"
        changes["actions", action] = library.presets()["actions"]["Permanent load"]
    for index, place in enumerate(places, len(loads)):
        size = {"fy": -1.0} if place.keys() & {"node", "at"} else {"qy": -1.0, "projected": on_plan(project, action)}
        changes[*LOADS, index] = {"action": action, **place, **size}
    return edits.put(project, changes)


def add_decay(project: Project, place: Mapping[str, Any]) -> Project:
    """Add decay on all four faces at a place of a member, at the rates that the library's factors give."""
    decay = {**place, "faces": {face: {} for face in FACES}, "factors": {}}
    return edits.put(project, {("decay", edits.fresh_name(place["member"], project.decay)): decay})


def delete_selection(project: Project, selection: Selection) -> Project:
    """Delete what is selected. A node stays while a member that is not selected needs it, unless no member is."""
    if selection.loads:
        project = edits.delete_loads(project, selection.loads)
    nodes = set(selection.nodes)
    if selection.members:
        project = edits.delete(project, "member", selection.members)
        nodes -= {node for member in frame_of(project).members.values() for node in member.nodes}
    return edits.delete(project, "node", nodes) if nodes else project
