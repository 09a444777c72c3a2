"""The spans over which deflection is measured.

Elements form a line where they belong to one member, lie straight behind one another or meet no third, so the result
does not depend on how a beam was cut into members. A line has spans between its supports, shorter ones between its
joints, and a cantilever at a free end.
"""

from collections.abc import Iterator
from itertools import combinations, pairwise
from typing import NamedTuple

import numpy as np

from solver.structures.frame.mesh import Mesh

_STRAIGHT = 0.999  # cosine of 2.6°
_ACROSS = 0.1  # a support holds a line if it acts at more than about 6° to it


class Span(NamedTuple):
    """Elements between two nodes. A cantilever's first node is its root."""

    nodes: tuple[int, int]
    elements: tuple[int, ...]
    cantilever: bool


def spans(mesh: Mesh) -> Iterator[Span]:
    """Yield every span of the frame."""
    for nodes, elements in _lines(mesh):
        beside = [elements[max(k - 1, 0) : k + 1] for k in range(len(nodes))]
        supports = [k for k, node in enumerate(nodes) if holds_across(mesh, node, beside[k][0])]
        joints = [k for k, node in enumerate(nodes) if k in supports or _is_joint(mesh, node, beside[k])]
        if not joints:
            joints = [0, len(elements)]
        outer = sorted({joints[0], *supports, joints[-1]})
        for a, b in dict.fromkeys([*pairwise(outer), *pairwise(joints)]):
            if nodes[a] != nodes[b]:
                yield Span((nodes[a], nodes[b]), tuple(elements[a:b]), False)
        if joints[0] > 0:
            yield Span((nodes[joints[0]], nodes[0]), tuple(elements[: joints[0]]), True)
        if joints[-1] < len(elements):
            yield Span((nodes[joints[-1]], nodes[-1]), tuple(elements[joints[-1] :]), True)


def _is_joint(mesh: Mesh, node: int, beside: list[int]) -> bool:
    """Tell whether other members meet the line at this node, or it goes on round a corner in another member."""
    return len(mesh.at_node[node]) > len(beside) or (len(beside) == 2 and _continuity(mesh, node, *beside) <= _STRAIGHT)


def holds_across(mesh: Mesh, node: int, element: int) -> bool:
    """Tell whether a support at the node holds the element across its axis."""
    c, s = mesh.elements[element].direction
    across = np.abs(mesh.axes[node] @ (-s, c)) > _ACROSS
    return bool(np.any(across & (mesh.restraint[3 * node : 3 * node + 2] > 0)))


def _lines(mesh: Mesh) -> Iterator[tuple[list[int], list[int]]]:
    """Yield each line's nodes and elements, in order."""
    onward: dict[tuple[int, int], int] = {}
    for node, meeting in enumerate(mesh.at_node):
        pairs = sorted(((_continuity(mesh, node, a, b), a, b) for a, b in combinations(meeting, 2)), reverse=True)
        for score, a, b in pairs:
            if (score > _STRAIGHT or len(meeting) == 2) and (a, node) not in onward and (b, node) not in onward:
                onward[a, node], onward[b, node] = b, a
    left = set(range(len(mesh.elements)))
    ends = [(index, node) for index, element in enumerate(mesh.elements) for node in element.nodes]
    for index, node in sorted(ends, key=onward.__contains__):  # open ends first, so that only rings start midway
        nodes, elements = [node], []
        while index in left:
            left.remove(index)
            elements.append(index)
            nodes.append(sum(mesh.elements[index].nodes) - nodes[-1])
            index = onward.get((index, nodes[-1]), -1)
        if elements:
            yield nodes, elements


def _continuity(mesh: Mesh, node: int, a: int, b: int) -> float:
    """Return the cosine of the kink between two elements at a node, and more than 1 within a member."""
    first, second = mesh.elements[a], mesh.elements[b]
    if first.member == second.member:
        return 2.0
    same_way = (first.nodes[1] == node) == (second.nodes[0] == node)
    return float(np.dot(first.direction, second.direction)) * (1 if same_way else -1)
