"""Remedies, as merge patches that make a variant. Each takes effect in a `year`, counted from construction.

What the old structure has survived says nothing sure about an altered one. A remedy that alters it therefore drops the
years survived and the proof loads from the evidence, and counts failure from its own year: that is on the safe side.
A new piece of timber always names its material, by which it is told from an enlarged one.
"""

from collections.abc import Mapping
from itertools import pairwise
from typing import Any

from projects.errors import InputError, Place
from projects.model.base import require_known
from projects.model.frame import Frame
from projects.model.project import Project, merge_patch
from projects.model.roof import BEAMS, PURLINS, Beams, Purlins, Roof
from projects.paths import measured_sizes, with_number

Patch = dict[str, Any]
UNBRACED = ("buckling_length_y", "buckling_length_z", "ltb_length")
_ON_A_NODE = 0.01  # m
_MOMENT = 1e-9  # years


def combined(first: Patch, second: Patch) -> Patch:
    """Return one patch that does both, the second to the outcome of the first."""
    both = dict(first)
    for key, value in second.items():
        nested = isinstance(value, dict) and isinstance(both.get(key), dict)
        both[key] = combined(both[key], value) if nested else value
    return both


def scale_load(project: Project, action: str, factor: float, year: float) -> Patch:
    """From `year` on, limit an action to `factor` times what it is then; 0 removes it."""
    require_known(action, project.actions, "action", ("actions",))
    action = project.actions[action].follows or action
    before = [change for change in project.actions[action].changes if change.year < year]
    now = before[-1].factor if before else 1.0
    # An action cannot change in year 0, so it does a moment after.
    change = {"year": max(year, _MOMENT), "factor": now * factor}
    patch: Patch = {"actions": {action: {"changes": [*(own.to_data() for own in before), change]}}}
    if isinstance(project.structure, Roof) and year > project.start_year:  # its period knows one state of load
        return _altered(project, year, patch)
    return patch | ({"evidence": earlier} if (earlier := _earlier(project.to_data(), patch)) else {})


def stop_moisture(project: Project, decay: str, year: float) -> Patch:
    """Keep the timber dry from `year` on, so that this decay goes no further."""
    require_known(decay, project.decay, "decay", ("decay",))
    until = project.decay[decay].until
    return {"decay": {decay: {"until": year if until is None else min(until, year)}}}


def replace_member(project: Project, member: str, year: float, **changes: Any) -> Patch:
    """Put in a new, dry piece of timber. `changes` are keys of the member, such as its `material` or `h`.

    A roof's `member` may also be all its purlins or all its beams. What is new is neither split nor failed.
    """
    if isinstance(roof := project.structure, Roof):
        changes = {"material": roof_member(roof, member).material, **changes}
        return _altered(project, year, _roof_patch(roof, member, changes, new=True))
    require_known(member, _frame(project).members, "member", ("structure", "members"))
    changes = {"material": _frame(project).members[member].material, **changes}
    return _altered(project, year, _member_patch(project, member, changes))


def enlarge_member(project: Project, member: str, year: float, **sizes: float) -> Patch:
    """Give a member the mean sizes `b`, `h` or `d` [mm], with added timber that acts as one with it.

    It goes on decaying. Measured residual sections grow by as much, and other measurements of the old sizes lapse.
    A roof's beam has `h_support` and `h_apex` in place of `h`, and stays split if it was.
    """
    if isinstance(roof := project.structure, Roof):
        if roof.state(member) == "failed":
            raise InputError(("structure", "members", member), "has failed, so it can only be replaced")
        return _altered(project, year, _roof_patch(roof, member, sizes, new=False))
    require_known(member, _frame(project).members, "member", ("structure", "members"))
    return _altered(project, year, _member_patch(project, member, sizes))


def add_prop(project: Project, member: str, at: float, year: float, stiffness: float | None = None) -> Patch:
    """Prop a member from below, `at` m along it; with a `stiffness` [kN/m], on a spring.

    The prop is taken as wedged tight, so that it shares the permanent loads too. It is taken as anchored too, and is
    itself not checked.
    """
    frame = _frame(project)
    require_known(member, frame.members, "member", ("structure", "members"))
    frame.check_stretch(member, ("structure", "members", member), at=at)
    own, positions = frame.members[member], frame.positions(member)
    after = next((k for k, position in enumerate(positions) if position > at - _ON_A_NODE), len(positions) - 1)
    node, structure = own.nodes[after], {}
    if abs(positions[after] - at) > _ON_A_NODE:
        node = next(name for k in range(1, len(frame.nodes) + 2) if (name := f"Prop {k}") not in frame.nodes)
        bay = positions[after] - positions[after - 1]
        share, ends = (
            (at - positions[after - 1]) / bay,
            (frame.nodes[name] for name in own.nodes[after - 1 : after + 1]),
        )
        # A prop is not trusted to brace the member, so its lengths stay as they were.
        longest = max(b - a for a, b in pairwise(positions))
        kept = {key: longest for key in UNBRACED if getattr(own, key) is None}
        structure = {
            "nodes": {node: [a + share * (b - a) for a, b in zip(*ends, strict=True)]},
            "members": {member: {"nodes": [*own.nodes[:after], node, *own.nodes[after:]], **kept}},
        }
    if node in frame.supports:
        raise InputError(("structure", "supports", node), "there is a support here already")
    support = {"supports": {node: {"x": "free", "y": stiffness or "fixed"}}}
    return _altered(project, year, {"structure": structure | support})


def change_number(project: Project, path: Place, value: float, year: float) -> Patch:
    """Set any one number. It counts as an alteration, since the years survived were survived with the old one."""
    before: Any = project.to_data()
    after: Any = with_number(project, [path], value).to_data()
    keys = []
    for key in path:  # a patch can only replace a list whole
        if isinstance(key, int):
            break
        before, after = before[key], after[key]
        keys.append(key)
    if isinstance(after, dict):
        after = {key: own for key, own in after.items() if own != before[key]}
    for key in reversed(keys):
        after = {key: after}
    return _altered(project, year, after) if year or project.evidence else after


def consequences(data: Mapping[str, Any], patch: Mapping[str, Any]) -> dict[str, Patch]:
    """Return the patches for the decay and the evidence that go with a remedy."""
    altered = "start_year" in (patch.get("model") or {})
    gone = {home: dict.fromkeys(names if altered else ()) for home, names in _outdated(data, patch).items()}
    removed = {name for name, own in (patch.get("decay") or {}).items() if own is None}
    homeless = dict.fromkeys(name for name, own in data["evidence"].items() if own.get("decay") in removed)
    return gone | {"evidence": _earlier(data, patch) | _grown(data, patch) | gone["evidence"] | homeless}


def _earlier(data: Mapping[str, Any], patch: Mapping[str, Any]) -> Patch:
    """Date loads that were weighed or proved in the year in which the patch changes a permanent one just before it."""
    years = {
        change["year"]
        for name, action in (patch.get("actions") or {}).items()
        if (old := data["actions"].get(name)) and old["kind"] == "permanent"
        for change in (action or {}).get("changes") or ()
        if change not in old["changes"]
    }
    if not years:
        return {}
    built, assessed = data["dates"].get("built"), str(data["dates"].get("assessed"))[:4]
    age = int(assessed) - built if isinstance(built, int) and assessed.isdecimal() else 0
    return {
        name: {"year": year - _MOMENT}
        for name, own in data["evidence"].items()
        if own.get("type") in ("measured_load", "proof_load") and (year := own.get("year") or age) in years
    }


def roof_member(roof: Roof, member: str) -> Beams | Purlins:
    """Return the section and material of a beam or a purlin span, or the common ones of either kind."""
    require_known(member, roof.member_names, "member", ("structure", "members"))
    if member in (BEAMS, PURLINS):
        return roof.beams if member == BEAMS else roof.purlins
    if member in roof.beam_names:
        return roof.beam(roof.beam_names.index(member))
    return roof.purlin(*divmod(roof.span_names.index(member), roof.bays))


def _roof_patch(roof: Roof, member: str, changes: Mapping[str, Any], new: bool) -> Patch:
    """Return the patch for a roof's member. With all of a kind, those that are not `new` keep any larger size."""
    require_known(member, roof.member_names, "member", ("structure", "members"))
    if member not in (BEAMS, PURLINS):
        return {"structure": {"members": {member: {**changes, **({"state": "sound"} if new else {})}}}}
    beams, members = set(roof.beam_names), dict[str, Patch | None]()
    for name, own in roof.members.items():
        if (name in beams) != (member == BEAMS):
            continue
        if new:
            members[name] = None
        elif smaller := [key for key, size in changes.items() if (getattr(own, key, None) or size) < size]:
            members[name] = dict.fromkeys(smaller)
    return {"structure": {member: dict(changes), **({"members": members} if members else {})}}


def _frame(project: Project) -> Frame:
    if not isinstance(project.structure, Frame):
        raise InputError(("structure",), "this remedy needs a beam, truss or other frame")
    return project.structure


def _altered(project: Project, year: float, patch: Patch) -> Patch:
    gone = {home: dict.fromkeys(names) for home, names in _outdated(project.to_data(), patch).items() if names}
    if grown := _grown(project.to_data(), patch):
        patch = combined(patch, {"evidence": grown})
    return combined(patch, {**gone, "model": {"start_year": year}})


def _grown(data: Mapping[str, Any], patch: Mapping[str, Any]) -> Patch:
    """Add to each measured residual section what the patch adds to its member: the decay found there is still there."""
    found = {}
    for member, changes in ((patch.get("structure") or {}).get("members") or {}).items():
        old = data["structure"].get("members", {}).get(member) or {}
        for side in {"b", "h", "d"} & (changes or {}).keys() & old.keys():
            before, after = (own.get("mean") if isinstance(own, Mapping) else own for own in (old[side], changes[side]))
            if isinstance(before, int | float) and isinstance(after, int | float):
                for name, measured in measured_sizes(data, member, side).items():
                    if "decay" in data["evidence"][name] and isinstance(measured, int | float):
                        found[name] = {"value": measured + after - before}
    return found


def _outdated(data: Mapping[str, Any], patch: Mapping[str, Any]) -> dict[str, list[str]]:
    """Return the decay and the evidence that no longer apply to the structure as the patch alters it."""
    members = {name: own or {} for name, own in ((patch.get("structure") or {}).get("members") or {}).items()}

    def lapses(finding: Mapping[str, Any]) -> bool:
        changed = members.get(data["decay"].get(finding.get("decay"), finding).get("member"), {})
        resized = finding.get("type") == "dimension" and (finding["side"] in changed or "d" in changed)
        return finding.get("type") in ("survival", "proof_load") or "material" in changed or resized

    return {
        "decay": [name for name, own in data["decay"].items() if "material" in members.get(own.get("member"), {})],
        "evidence": [name for name, own in data["evidence"].items() if lapses(own)],
    }


def _member_patch(project: Project, member: str, changes: dict[str, Any]) -> Patch:
    """Return the patch for a member's keys. A size that is a distribution given by its mean keeps its variation."""
    old = _frame(project).members[member].to_data()
    patch = {
        key: {"mean": value} if isinstance(value, int | float) and "mean" in merge_patch(old.get(key), {}) else value
        for key, value in changes.items()
    }
    return {"structure": {"members": {member: patch}}}
