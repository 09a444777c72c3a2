"""What the engineer must be told beside any result for a frame."""

from collections.abc import Iterable

import numpy as np

from projects.errors import listed_names, quoted
from projects.model.analysis import MODE_LABELS, MODES, Mode
from solver.arrays import Bools, Floats
from solver.structures.frame.model import FrameModel
from solver.structures.frame.polynomials import evaluate
from solver.structures.frame.response import Response
from solver.structures.frame.spans import holds_across
from solver.structures.frame.stability import swaying

_LARGE_DISPLACEMENT = 1 / 25  # of the frame's size


def general_warnings(model: FrameModel, response: Response, weights: Floats) -> list[str]:
    """Warn of parts of the model that do nothing, and of displacements too large for first-order theory.

    `weights` has a row of values of the response's cases for each state of load to look at.
    """
    found = []
    if loose := [name for name in model.mesh.frame.nodes if name not in model.mesh.node_index]:
        found.append(f"These nodes belong to no member and are left out: {listed_names(loose)}.")
    if idle := [name for name in model.project.actions if name not in model.loading.actions]:
        found.append(f"These actions have no load on the structure: {listed_names(idle)}.")
    middles = np.einsum("cpxk,pk->cpx", response.movement, (model.loading.piece_length[:, None] / 2) ** np.arange(6))
    moved = np.tensordot(weights, np.concatenate([response.displacement, middles], axis=1), axes=1)
    largest = np.linalg.norm(moved, axis=-1).max()
    if largest > _LARGE_DISPLACEMENT * np.linalg.norm(np.ptp(model.mesh.points, axis=0)):
        found.append(f"The structure moves by {1e3 * largest:.0f} mm, too far for first-order theory to be trusted.")
    return found


def buckling_warnings(model: FrameModel, response: Response) -> list[str]:
    """Warn where a default buckling length ends at a node that nothing holds, and is therefore too short."""
    mesh, loading = model.mesh, model.loading
    pressed = np.abs(response.axial[..., 0]) > 1e-9 * np.abs(evaluate(response.moment, 1.0)).max(initial=0.0) + 1e-12
    pressed &= response.axial[..., 0] < 0
    compressed = {mesh.elements[e].member for e in loading.piece_element[pressed.any(axis=0)]}
    doubtful = []
    for name in (mesh.elements[e].member for e in swaying(mesh, _bracing_supports(model, response))):
        member = mesh.frame.members[name]
        strut = len(member.nodes) == 2 and set(member.hinges) == set(member.nodes)  # has its own length if it leans
        if name in compressed and member.buckling_length_y is None and not strut:
            doubtful.append(name)
    for node in range(len(mesh.node_names)):
        meeting = mesh.at_node[node]
        directions = np.array([mesh.elements[e].direction for e in meeting])
        if np.abs(directions @ directions[0]).min() < 0.97 or holds_across(mesh, node, meeting[0]):
            continue
        for name in (mesh.elements[e].member for e in meeting):
            member = mesh.frame.members[name]
            buckles = name in compressed and None in (member.buckling_length_y, member.buckling_length_z)
            if buckles or (member.ltb_length is None and not model.is_round(name)):
                doubtful.append(name)
    if not doubtful:
        return []
    return [
        f"The buckling lengths of {listed_names(doubtful)} default to the distance between nodes, but one of those "
        "nodes is not held, or can sway. Enter the true lengths."
    ]


def _bracing_supports(model: FrameModel, response: Response) -> Bools:
    """Mark the supports that brace: fixed ones, and springs of twice a member's buckling load over its length."""
    mesh, least = model.mesh, np.zeros(len(model.mesh.points))
    for element, (b, h) in zip(mesh.elements, response.sizes, strict=True):
        rigidity = 1e-9 * model.timbers[element.member].laws["E"].mean * b * h**3 / 12
        least[list(element.nodes)] = np.maximum(least[list(element.nodes)], 2 * np.pi**2 * rigidity / element.bay**3)
    return mesh.restraint >= np.repeat(least, 3)


def not_checked(model: FrameModel, modes: Iterable[Mode] = MODES, member: str | None = None) -> tuple[str, ...]:
    """List what an analysis of these modes, and of this member if one is named, leaves out."""
    members = model.mesh.frame.members
    found = [
        "Joints and their fasteners, notches and holes",
        "Bracing, loads out of the plane, and sway or other second-order effects beyond the buckling lengths",
        "Other arrangements of the variable loads than those entered, such as span by span",
        "Foundations and the supporting structure",
        "Fire, vibration and accidental actions",
    ]
    if member is not None:
        found.append(f"Every member but {quoted(member)}")
    if off := [MODE_LABELS[mode] for mode in MODES if mode not in set(modes)]:
        found.append(f"Modes switched off: {', '.join(off)}")
    if bare := [name for name in model.mesh.supported if model.mesh.frame.support(name).bearing is None]:
        found.append(f"Bearing at supports with no contact length: {listed_names(bare)}")
    for key, what in (
        ("buckling_length_y", "Buckling in the plane"),
        ("buckling_length_z", "Buckling out of the plane"),
        ("ltb_length", "Lateral torsional buckling"),
    ):
        if held := [name for name, own in members.items() if getattr(own, key) == 0]:
            found.append(f"{what} of members entered as restrained: {listed_names(held)}")
    if not model.mesh.frame.self_weight:
        found.append("The members' own weight, unless it is among the actions")
    return tuple(found)
