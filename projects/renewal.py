"""Keeps a remedy's meaning when the project under it is edited. All works on plain data.

A merge patch can only replace a list whole, so a remedy holds copies of a member's nodes and of an action's changes.
"""

import math
from bisect import bisect
from collections.abc import Mapping, Sequence
from itertools import accumulate, pairwise
from typing import Any

from projects.remedies import UNBRACED, Patch, combined, consequences

Data = Mapping[str, Any]


def renewed(patch: Data, before: Data, after: Data) -> Patch:
    """Return the patch that the remedy would have had, had it been made once the project had become `after`."""
    new = dict(patch)
    for name, action in (patch.get("actions") or {}).items():
        old, now = before["actions"].get(name), after["actions"].get(name)
        if action and old and now and old["changes"] != now.get("changes", []):
            new = combined(new, _changes(name, action.get("changes") or [], old["changes"], now.get("changes", [])))
    frames = [own.get("structure") or {} for own in (patch, before, after)]
    for member in frames[0].get("members") or ():
        new = combined(new, _props(member, *frames))
    was, due = consequences(before, patch), consequences(after, new)
    for home in due:
        if was[home] != due[home]:
            given = patch.get(home) or {}
            kept = {name: own for name, own in given.items() if name not in was[home] or own != was[home][name]}
            new[home] = {name: own for name, own in due[home].items() if name not in was[home] or name in given} | kept
    return new


def _changes(action: str, patched: Sequence[Data], old: Sequence[Data], new: Sequence[Data]) -> Patch:
    """Keep a limit the same share of what the load is when it begins."""
    own = [change for change in patched if change not in old]
    if not own or not all(isinstance(change.get(key), int | float) for change in new for key in ("year", "factor")):
        return {}
    was, now = ([change for change in changes if change["year"] < own[0]["year"]] for changes in (old, new))
    first, second = (changes[-1]["factor"] if changes else 1.0 for changes in (was, now))
    if list(patched) != [*was, *own] or not first:
        return {}
    scaled = [{**change, "factor": change["factor"] * second / first} for change in own]
    return {"actions": {action: {"changes": [*now, *scaled]}}}


def _props(member: str, patch: Data, before: Data, after: Data) -> Patch:
    """Keep the nodes that a patch adds to a member at the same share of its length."""
    own, added = patch["members"][member] or {}, patch.get("nodes") or {}
    old, new = ((frame.get("members") or {}).get(member, {}).get("nodes") for frame in (before, after))
    if not old or not new or not all(isinstance(node, str) and node in after["nodes"] for node in new):
        return {}
    extra = [node for node in own.get("nodes") or () if node not in before["nodes"] and added.get(node)]
    moved = [before["nodes"][node] for node in old] != [after["nodes"][node] for node in new] or old != new
    if not extra or not moved or [node for node in own["nodes"] if node not in extra] != old:
        return {}
    try:
        was, now = _distances(own["nodes"], {**before["nodes"], **added}), _distances(new, after["nodes"])
        places, points, ends = dict(now), {}, list(now.values())
        for node in extra:
            places[node] = at = was[node] / was[old[-1]] * ends[-1]
            bay = min(bisect(ends, at), len(ends) - 1)
            share = (at - ends[bay - 1]) / (ends[bay] - ends[bay - 1])
            corners = zip(after["nodes"][new[bay - 1]], after["nodes"][new[bay]], strict=True)
            points[node] = [a + share * (b - a) for a, b in corners]
    except (TypeError, ValueError, ZeroDivisionError):
        return {}  # the edit itself is faulty, and is about to be refused
    longest = [max(b - a for a, b in pairwise(each)) for each in ([was[node] for node in old], ends)]
    held = [key for key in UNBRACED if math.isclose(own.get(key) or 0.0, longest[0])]
    changed = {"nodes": sorted(places, key=places.__getitem__), **dict.fromkeys(held, longest[1])}
    return {"structure": {"nodes": points, "members": {member: changed}}}


def _distances(nodes: Sequence[str], points: Data) -> dict[str, float]:
    steps = (math.dist(points[a], points[b]) for a, b in pairwise(nodes))
    return dict(zip(nodes, accumulate(steps, initial=0.0), strict=True))
