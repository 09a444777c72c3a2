"""The edits that work on many members at once: copying, pasting, mirroring, and joining at crossings."""

import math
from collections.abc import Callable, Collection
from itertools import combinations, pairwise
from typing import Any

from gui.document import Selection
from gui.drawing.frame import frame_of
from gui.drawing.viewport import Point
from gui.editors import drafting
from gui.editors.drafting import LOADS, MEMBERS, NODES, SUPPORTS, TOUCH
from projects import edits
from projects.errors import InputError, quoted
from projects.importers.wireframe import Wireframe
from projects.model.frame import Frame
from projects.model.project import Project

Data = dict[str, Any]


def extract(project: Project, selection: Selection) -> Project:
    """Return the selected members as a project of their own, with their supports, loads, materials and actions."""
    if not selection.members:
        raise InputError((), "select the members first")
    data, chosen = project.to_data(), set(selection.members)
    frame = data["structure"]
    members = {name: member for name, member in frame["members"].items() if name in chosen}
    nodes = {node: frame["nodes"][node] for member in members.values() for node in member["nodes"]}
    supports = {node: support for node, support in frame["supports"].items() if node in nodes}
    for support in supports.values():
        if isinstance(support, dict) and support.get("bearing", {}).get("member") not in (None, *members):
            del support["bearing"]
    loads = [load for load in frame["loads"] if load.get("member") in members or load.get("node") in nodes]
    actions = {name for load in loads for name in (load["action"], project.actions[load["action"]].follows)}
    return Project.from_data(
        {
            "structure": {"type": "frame", "nodes": nodes, "supports": supports, "members": members, "loads": loads},
            "materials": {member["material"]: data["materials"][member["material"]] for member in members.values()},
            "actions": {name: action for name, action in data["actions"].items() if name in actions},
            "library": data["library"],
        }
    )


def from_wireframe(project: Project, wires: Wireframe) -> Project:
    """Return the lines as a piece to paste, in the material and section that a newly drawn member would get."""
    like, materials = drafting.next_section(project)
    members = {f"M{n}": {"nodes": [str(at) for at in path], **like} for n, path in enumerate(wires.paths, 1)}
    nodes = {str(index): point for index, point in enumerate(wires.points)}
    data = project.to_data()
    return Project.from_data(
        {
            "structure": {"type": "frame", "nodes": nodes, "members": members},
            "materials": materials or {like["material"]: data["materials"][like["material"]]},
            "library": data["library"],
        }
    )


def handle(piece: Project) -> Point:
    """Return the point by which a piece is held: its lowest node among those farthest to the left."""
    return min(frame_of(piece).nodes.values())


def paste(project: Project, piece: Project, at: Point) -> Project:
    """Add a piece with its handle at a point."""
    x, y = handle(piece)
    return _merge(project, piece.to_data(), lambda point: (point[0] - x + at[0], point[1] - y + at[1]))


def mirror(project: Project, selection: Selection, axis: float) -> Project:
    """Add the mirror image of the selected members about the vertical line at x = `axis` [m].

    Each image runs the other way, so that its top face is the image of the top face.
    """
    piece = extract(project, selection)
    data = piece.to_data()
    frame = data["structure"]
    for member in frame["members"].values():
        member["nodes"].reverse()
    for support in frame["supports"].values():
        if isinstance(support, dict):
            support["angle"] = 0.0 - support["angle"]
    for load in frame["loads"]:
        load |= {key: 0.0 - load[key] for key in ("fx", "mz", "qx", "qx_end") if key in load}
        if "member" in load:
            _reverse(load, frame_of(piece).positions(load["member"])[-1])
    return _merge(project, data, lambda point: (2 * axis - point[0], point[1]))


def _reverse(load: Data, length: float) -> None:
    """Measure a load from its member's other end."""
    given = {key: load.pop(key) for key in ("at", "start", "end") if key in load}
    for key, other in (("at", "at"), ("start", "end"), ("end", "start")):
        if key in given:
            load[other] = max(0.0, round(length - given[key], 9))
    for key in ("qx", "qy"):
        if f"{key}_end" in load:
            load[key], load[f"{key}_end"] = load[f"{key}_end"], load.get(key, 0.0)


def _merge(project: Project, piece: Data, moved: Callable[[Point], Point]) -> Project:
    """Add a piece. It shares the nodes and members that are there already, which keep their supports and loads.

    A material or an action of the same name is the project's own.
    """
    frame, given = frame_of(project), piece["structure"]
    data, points = frame.to_data(), dict(frame.nodes)
    nodes: dict[str, str] = {}
    free_nodes, free_members = drafting.node_names(frame.nodes), drafting.member_names(frame.members)
    for name, point in given["nodes"].items():
        x, y = (round(value, 9) + 0.0 for value in moved(point))
        nodes[name] = drafting.node_at(frame.nodes, (x, y)) or next(free_nodes)
        points.setdefault(nodes[name], (x, y))
    fresh = [name for name in points if name not in frame.nodes]
    taken: dict[frozenset[str], str] = {}
    for name, member in data["members"].items():
        member["nodes"] = drafting.threaded(points, member["nodes"], fresh)
        taken |= dict.fromkeys(map(frozenset, pairwise(member["nodes"])), name)
    members: dict[str, str] = {}
    for name, member in given["members"].items():
        path = drafting.threaded(points, [nodes[node] for node in member["nodes"]], frame.nodes)
        there = [taken.get(frozenset(pair)) for pair in pairwise(path)]
        if all(there):
            continue
        if any(there):
            raise InputError((), f"the member {quoted(next(filter(None, there)))} lies there already")
        members[name] = next(free_members)
        joints = {
            "hinges": [nodes[node] for node in member["hinges"]],
            "springs": {nodes[node]: spring for node, spring in member["springs"].items()},
        }
        data["members"][members[name]] = {**member, "nodes": path, **joints}
    if not members:
        raise InputError((), "these members lie there already")
    for node, support in given["supports"].items():
        if isinstance(support, dict) and "member" in support.get("bearing", {}):
            support["bearing"]["member"] = members.get(support["bearing"]["member"])
        data["supports"].setdefault(nodes[node], support)
    loaded = {(load.node, load.action) for load in frame.loads}
    for load in given["loads"]:
        if load.get("member") in members:
            data["loads"].append({**load, "member": members[load["member"]]})
        elif "node" in load and (nodes[load["node"]], load["action"]) not in loaded:
            data["loads"].append({**load, "node": nodes[load["node"]]})
    missing: edits.Changes = {
        (home, name): entry
        for home in ("materials", "actions")
        for name, entry in piece[home].items()
        if name not in getattr(project, home)
    }
    parts: edits.Changes = {NODES: points, SUPPORTS: data["supports"], MEMBERS: data["members"], LOADS: data["loads"]}
    return edits.put(project, {**missing, **parts})


def crossing(a: Point, b: Point, c: Point, d: Point) -> Point | None:
    """Return where the pieces a–b and c–d cross or touch; None if they do not, or are parallel."""
    ux, uy, vx, vy = b[0] - a[0], b[1] - a[1], d[0] - c[0], d[1] - c[1]
    first, second, area = math.hypot(ux, uy), math.hypot(vx, vy), ux * vy - uy * vx
    if abs(area) <= 1e-6 * first * second:
        return None
    s = ((c[0] - a[0]) * vy - (c[1] - a[1]) * vx) / area
    t = ((c[0] - a[0]) * uy - (c[1] - a[1]) * ux) / area
    if abs(s - 0.5) * first > (first + TOUCH) / 2 or abs(t - 0.5) * second > (second + TOUCH) / 2:
        return None
    return round(a[0] + s * ux, 9) + 0.0, round(a[1] + s * uy, 9) + 0.0


def pieces(frame: Frame, members: Collection[str]) -> list[tuple[Point, Point]]:
    """Return the straight pieces of these members."""
    return [pair for name in members for pair in pairwise(frame.nodes[node] for node in frame.members[name].nodes)]


def split_at_crossings(project: Project, members: Collection[str]) -> Project:
    """Put a node wherever two of these members cross. Both run through it, and each stays one piece of timber."""
    frame = frame_of(project)
    points, found = dict(frame.nodes), dict[str, None]()
    free = drafting.node_names(frame.nodes)
    for (a, b), (c, d) in combinations(pieces(frame, members), 2):
        if a != c and a != d and b != c and b != d and (point := crossing(a, b, c, d)):
            name = drafting.node_at(points, point) or next(free)
            points.setdefault(name, point)
            found[name] = None
            drafting.check_node_count(len(points))
    paths = {name: drafting.threaded(points, frame.members[name].nodes, found) for name in members}
    changes: edits.Changes = {
        (*MEMBERS, n, "nodes"): path for n, path in paths.items() if len(path) > len(frame.members[n].nodes)
    }
    if not changes:
        raise InputError((), "no members cross here without a node")
    return edits.put(project, {NODES: points, **changes})
