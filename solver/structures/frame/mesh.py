"""A frame cut into straight prismatic elements, with its degrees of freedom. Units: kN and m.

An element has three basic forces, its mean axial force and its two end moments (sagging positive), and three
deformations that do work with them: its elongation and the turn of each end against the chord.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from projects.errors import InputError
from projects.model.condition import Decay
from projects.model.frame import POSITION_TOLERANCE, Frame, Member
from projects.model.project import Project
from solver.arrays import Bools, Floats, Ints

MOST_ELEMENTS = 5_000
_CLOSEST_CUT = 0.01
"""Decay that ends this near [m] to a node or to another cut ends there, so that no sliver of an element arises."""


@dataclass(frozen=True)
class Element:
    """A stretch of `member` from `start` [m] along it. `bay` is the distance between the member's nodes around it."""

    member: str
    nodes: tuple[int, int]
    start: float
    length: float
    direction: tuple[float, float]
    bay: float
    compliance: tuple[float, float]  # of each end's joint [rad/kNm]: 0 is rigid, infinite a hinge
    decay: tuple[str, ...]
    section: float | None  # where along the member [m] the weak section lies that gives its strength


@dataclass(frozen=True)
class Mesh:
    """Nodes that belong to a member, and the elements between them.

    Node i has the degrees of freedom 3i, 3i + 1 and 3i + 2, in the axes of its support. Nodes at which only the
    section changes come last and have no name.
    """

    frame: Frame
    node_names: tuple[str, ...]
    points: Floats
    elements: tuple[Element, ...]

    @cached_property
    def node_index(self) -> Mapping[str, int]:
        """The index of each named node."""
        return {name: index for index, name in enumerate(self.node_names)}

    @cached_property
    def of_member(self) -> Mapping[str, list[int]]:
        """Each member's elements, in order."""
        found: dict[str, list[int]] = {name: [] for name in self.frame.members}
        for index, element in enumerate(self.elements):
            found[element.member].append(index)
        return found

    @cached_property
    def at_node(self) -> list[list[int]]:
        """The elements that meet at each node."""
        found: list[list[int]] = [[] for _ in self.points]
        for index, element in enumerate(self.elements):
            for node in element.nodes:
                found[node].append(index)
        return found

    @cached_property
    def supported(self) -> Mapping[str, int]:
        """The index of each supported node."""
        return {name: self.node_index[name] for name in self.frame.supports if name in self.node_index}

    @cached_property
    def axes(self) -> Floats:
        """For each node, the matrix that turns a vector from the global axes into its own."""
        axes = np.tile(np.eye(2), (len(self.points), 1, 1))
        for name, node in self.supported.items():
            angle = math.radians(self.frame.support(name).angle)
            c, s = round(math.cos(angle), 15), round(math.sin(angle), 15)
            axes[node] = ((c, s), (-s, c))
        return axes

    @cached_property
    def restraint(self) -> Floats:
        """The support's stiffness in each degree of freedom; infinite where it is fixed."""
        stiffness = np.zeros((len(self.points), 3))
        for name, node in self.supported.items():
            support = self.frame.support(name)
            for axis, value in enumerate((support.x, support.y, support.rotation)):
                stiffness[node, axis] = math.inf if value == "fixed" else 0.0 if value == "free" else value
        return stiffness.ravel()

    @cached_property
    def unheld_rotations(self) -> Bools:
        """The rotations of nodes at which every member is hinged. They carry nothing, and are no mechanism."""
        unheld = np.zeros((len(self.points), 3), dtype=bool)
        unheld[:, 2] = True
        for element in self.elements:
            for node, compliance in zip(element.nodes, element.compliance, strict=True):
                unheld[node, 2] &= math.isinf(compliance)
        return unheld.ravel() & (self.restraint == 0)

    @cached_property
    def free(self) -> Ints:
        """The degrees of freedom that are solved for."""
        return np.flatnonzero(np.isfinite(self.restraint) & ~self.unheld_rotations)

    @cached_property
    def dofs(self) -> Ints:
        """Each element's six degrees of freedom."""
        return np.array([[3 * node + axis for node in e.nodes for axis in range(3)] for e in self.elements])

    @cached_property
    def compatibility(self) -> Floats:
        """For each element, the 3 × 6 matrix from its degrees of freedom to its deformations."""
        matrix = np.zeros((len(self.elements), 3, 6))
        for rows, element in zip(matrix, self.elements, strict=True):
            c, s = element.direction
            for first, sign, node in ((0, -1, element.nodes[0]), (3, 1, element.nodes[1])):
                turn = sign * self.axes[node] @ (-s, c) / element.length
                rows[:, first : first + 2] = (sign * self.axes[node] @ (c, s), turn, -turn)
            rows[1, 2], rows[2, 5] = -1, 1
        return matrix

    @cached_property
    def resisted(self) -> Floats:
        """The same matrices with zeros for the deformations that a hinge sets free."""
        return self.compatibility * np.isfinite([(0.0, *element.compliance) for element in self.elements])[:, :, None]


def build_mesh(project: Project) -> Mesh:
    """Cut the project's frame at its nodes, around decay and between weak sections. Raises InputError."""
    frame = project.structure
    if not isinstance(frame, Frame):
        raise InputError(("structure",), "this analysis needs a beam, truss or other frame")
    if not frame.members:
        raise InputError(("structure", "members"), "there is no member yet")
    used = {node for member in frame.members.values() for node in member.nodes}
    index = {name: i for i, name in enumerate(name for name in frame.nodes if name in used)}
    points = [np.array(frame.nodes[name]) for name in index]
    elements: list[Element] = []
    for name, member in frame.members.items():
        positions = frame.positions(name)
        stretches = {
            key: _stretch(decay, member, positions) for key, decay in project.decay.items() if decay.member == name
        }
        weak = project.materials[member.material].weak_sections
        gaps = 0 if weak is None else max(1, round(positions[-1] / weak.spacing))
        if len(elements) + gaps > MOST_ELEMENTS:
            raise InputError(("structure", "members", name), f"takes the frame past {MOST_ELEMENTS} elements")
        gap = positions[-1] / max(gaps, 1)
        edges = [(k + 0.5) * gap for k in range(gaps)] + [edge for stretch in stretches.values() for edge in stretch]
        for (a, b), (begin, end) in zip(pairwise(member.nodes), pairwise(positions), strict=True):
            direction = (points[index[b]] - points[index[a]]) / (end - begin)
            cuts, nodes = [begin], [index[a]]
            for cut in sorted(edges):
                if cuts[-1] + _CLOSEST_CUT <= cut <= end - _CLOSEST_CUT:
                    cuts.append(cut)
                    nodes.append(len(points))
                    points.append(points[index[a]] + (cut - begin) * direction)
            cuts.append(end)
            nodes.append(index[b])
            for (low, high), pair in zip(pairwise(cuts), pairwise(nodes), strict=True):
                joints = (
                    _compliance(member, a) if low == begin else 0.0,
                    _compliance(member, b) if high == end else 0.0,
                )
                decay = tuple(key for key, stretch in stretches.items() if _covers(stretch, low, high))
                section = round((low + high) / 2 / gap) * gap if gaps else None
                elements.append(
                    Element(name, pair, low, high - low, tuple(direction), end - begin, joints, decay, section)
                )
    return Mesh(frame, tuple(index), np.array(points), tuple(elements))


def _stretch(decay: Decay, member: Member, positions: tuple[float, ...]) -> tuple[float, float]:
    if decay.between is None:
        return decay.start or 0.0, min(decay.end or math.inf, positions[-1])
    first, second = (positions[member.nodes.index(node)] for node in decay.between)
    return min(first, second), max(first, second)


def _covers(stretch: tuple[float, float], low: float, high: float) -> bool:
    """Tell whether an element decays. An overlap that only comes from a dropped cut does not count."""
    overlap = min(stretch[1], high) - max(stretch[0], low)
    return overlap >= min(_CLOSEST_CUT, (stretch[1] - stretch[0]) / 2, high - low - POSITION_TOLERANCE / 2)


def _compliance(member: Member, node: str) -> float:
    return math.inf if node in member.hinges else 1 / member.springs[node] if node in member.springs else 0.0
