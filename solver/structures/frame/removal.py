"""A frame with one member taken out."""

from itertools import pairwise
from typing import Any

import numpy as np

from projects.errors import InputError
from projects.model.frame import Frame
from projects.model.project import Project
from projects.remedies import replace_member
from solver.structures.frame.loading import build_loading
from solver.structures.frame.mesh import build_mesh


def without_member(project: Project, member: str, year: float) -> Project:
    """Return the project without the member from `year` on. Raises InputError if a load is left with nothing under it.

    The loads on the member pass to its nodes. A member that it held in the plane gets a longer buckling length.
    """
    frame = project.structure
    assert isinstance(frame, Frame)
    others = {name: own for name, own in frame.members.items() if name != member}
    remaining = {node for own in others.values() for node in own.nodes}
    loads = [load.to_data() for load in frame.loads if load.member != member] + _passed_on(project, frame, member)
    loads = [load for load in loads if load.get("node") in remaining or not _grounded(frame, load)]
    if not others:
        raise InputError((), "nothing is left")
    members: dict[str, Any] = {member: None}
    for name, own in others.items():
        held = [
            position
            for node, position in zip(own.nodes, frame.positions(name), strict=True)
            if node in (own.nodes[0], own.nodes[-1])
            or node not in frame.members[member].nodes
            or node in frame.supports
            or sum(node in other.nodes for other in others.values()) > 1
        ]
        if len(held) < len(own.nodes) and own.buckling_length_y != 0:
            members[name] = {
                "buckling_length_y": max(own.buckling_length_y or 0.0, *(b - a for a, b in pairwise(held)))
            }
    bearings = {
        node: {"bearing": None}
        for node in frame.supports
        if (bearing := frame.support(node).bearing) is not None and bearing.member == member
    }
    structure = {"members": members, "loads": loads, "supports": bearings}
    return project.patched(
        replace_member(project, member, year) | {"structure": structure, "analyses": None, "variants": None}
    )


def _grounded(frame: Frame, load: dict[str, Any]) -> bool:
    """Tell whether a load stands on a support that takes all of it."""
    if load.get("node") not in frame.supports:
        return False
    support = frame.support(load["node"])
    free = [key for key, held in (("fx", support.x), ("fy", support.y), ("mz", support.rotation)) if held == "free"]
    return not any(load.get(key) or (support.angle and key != "mz") for key in free)


def _passed_on(project: Project, frame: Frame, member: str) -> list[dict[str, Any]]:
    """Return the member's loads as node loads, by the lever rule between its nodes."""
    own = frame.members[member]
    alone = Frame(
        nodes=frame.nodes,
        members={member: own},
        self_weight=False,
        loads=tuple(load for load in frame.loads if load.member == member),
    )
    plain = {own.material: project.materials[own.material].model_copy(update={"weak_sections": None})}
    mesh = build_mesh(project.model_copy(update={"structure": alone, "decay": {}, "materials": plain}))
    loading = build_loading(mesh)
    forces = np.zeros((loading.sources, len(mesh.points), 3))
    for (source, dof), force in loading.node_forces.items():
        forces[source, dof // 3, dof % 3] = force
    return [
        {"action": action, "node": node, "fx": fx, "fy": fy}
        for action, at_nodes in zip(loading.actions, forces.tolist(), strict=True)
        for node, (fx, fy, _) in zip(mesh.node_names, at_nodes, strict=True)
        if fx or fy
    ]
