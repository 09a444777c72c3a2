"""A frame's loads, as their exact effects on simply supported elements. Units: kN and m.

Each load belongs to a source, which is an action or one member's own weight, and is kept for a unit value of it.
Elements are cut into pieces wherever a load begins, ends or stands; within a piece the forces are cubic polynomials.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from projects.errors import InputError, quoted
from projects.model.frame import Load
from solver.arrays import Floats, Ints
from solver.structures.frame.mesh import Element, Mesh

_SAME_PLACE = 1e-9
_GAUSS_POINTS, _GAUSS_WEIGHTS = np.polynomial.legendre.leggauss(3)


class _Line(NamedTuple):
    """A line load on an element, along and across it, from `low` to `high`."""

    low: float
    high: float
    first: Floats
    slope: Floats


class _Point(NamedTuple):
    at: float
    force: Floats


@dataclass(frozen=True)
class Loading:
    """The loads of every source. Polynomials have rising powers of the distance from the start of their piece.

    Sources are the `actions` in order, then the members if the frame carries its own weight, at 1 kN/m.
    """

    actions: tuple[str, ...]
    sources: int
    piece_element: Ints
    piece_start: Floats
    piece_length: Floats
    node_forces: dict[tuple[int, int], float]  # by source and degree of freedom
    end_turns: dict[tuple[int, int], Floats]  # by source and element: the two free end rotations times EI
    polynomials: dict[tuple[int, int], Floats]  # by source and piece: N and M, 2 × 4


def build_loading(mesh: Mesh) -> Loading:
    """Put the frame's loads onto its elements and nodes. Raises InputError for a load that nothing carries."""
    frame = mesh.frame
    actions = tuple(dict.fromkeys(load.action for load in frame.loads))
    loads = [(actions.index(load.action), load) for load in frame.loads]
    if frame.self_weight:
        loads += [(len(actions) + i, Load(action="weight", member=name, qy=-1)) for i, name in enumerate(frame.members)]
    forces: dict[tuple[int, int], float] = defaultdict(float)
    on_element: list[dict[int, list[_Line | _Point]]] = [defaultdict(list) for _ in mesh.elements]

    def on_node(source: int, node: int, force: Floats) -> None:
        for axis, value in enumerate(mesh.axes[node] @ force):
            forces[source, 3 * node + axis] += value

    for number, (source, load) in enumerate(loads):
        if load.node is not None:
            node = _loaded_node(mesh, load, number)
            on_node(source, node, np.array([load.fx or 0.0, load.fy or 0.0]))
            forces[source, 3 * node + 2] += load.mz or 0.0
        elif load.member is not None and load.at is not None:
            index, point = _point_load(mesh, mesh.of_member[load.member], load, load.at)
            element = mesh.elements[index]
            if _SAME_PLACE < point.at < element.length - _SAME_PLACE:
                on_element[index][source].append(point)
            else:
                on_node(source, element.nodes[point.at > _SAME_PLACE], _turn(element).T @ point.force)
        elif load.member is not None:
            for index, line in _line_loads(mesh, mesh.of_member[load.member], load):
                on_element[index][source].append(line)

    pieces: list[tuple[int, float, float]] = []
    turns: dict[tuple[int, int], Floats] = {}
    polynomials: dict[tuple[int, int], Floats] = {}
    for index, (element, by_source) in enumerate(zip(mesh.elements, on_element, strict=True)):
        edges = _edges(element.length, [load for own in by_source.values() for load in own])
        for source, own in by_source.items():
            shapes, turns[source, index], ends = _simply_supported(edges, own)
            polynomials |= {(source, len(pieces) + k): shape for k, shape in enumerate(shapes)}
            for node, force in zip(element.nodes, ends, strict=True):
                on_node(source, node, _turn(element).T @ force)
        pieces += [(index, start, length) for start, length in zip(edges, np.diff(edges), strict=False)]
    owner, start, length = (np.array(column) for column in zip(*pieces, strict=True))
    sources = len(actions) + frame.self_weight * len(frame.members)
    return Loading(actions, sources, owner, start, length, dict(forces), turns, polynomials)


def _loaded_node(mesh: Mesh, load: Load, number: int) -> int:
    place = ("structure", "loads", number)
    if load.node is None or load.node not in mesh.node_index:
        raise InputError(place, f"node {quoted(load.node)} moves freely under this load: it belongs to no member")
    node = mesh.node_index[load.node]
    if load.mz and mesh.unheld_rotations[3 * node + 2]:
        raise InputError(
            place, f"node {quoted(load.node)} turns freely under this moment: every member is hinged to it"
        )
    return node


def _turn(element: Element) -> Floats:
    """Return the matrix from the global axes to the element's."""
    c, s = element.direction
    return np.array([[c, s], [-s, c]])


def _point_load(mesh: Mesh, indices: Sequence[int], load: Load, at: float) -> tuple[int, _Point]:
    index = next((i for i in indices if at <= mesh.elements[i].start + mesh.elements[i].length), indices[-1])
    element, force = mesh.elements[index], np.array([load.fx or 0.0, load.fy or 0.0])
    return index, _Point(at - element.start, force if load.local else _turn(element) @ force)


def _line_loads(mesh: Mesh, indices: Sequence[int], load: Load) -> list[tuple[int, _Line]]:
    last = mesh.elements[indices[-1]]
    begin, end = load.start or 0.0, min(load.end or np.inf, last.start + last.length)
    first = np.array([load.qx or 0.0, load.qy or 0.0])
    final = np.array(
        [first[0] if load.qx_end is None else load.qx_end, first[1] if load.qy_end is None else load.qy_end]
    )
    slope = (final - first) / (end - begin)
    lines = []
    for index in indices:
        element = mesh.elements[index]
        low, high = max(begin, element.start), min(end, element.start + element.length)
        if high - low > _SAME_PLACE:
            to_local = np.eye(2) if load.local else _turn(element)
            if load.projected:
                to_local = to_local * np.abs(element.direction[::-1])
            here = to_local @ (first + slope * (low - begin))
            lines.append((index, _Line(low - element.start, high - element.start, here, to_local @ slope)))
    return lines


def _edges(length: float, loads: Sequence[_Line | _Point]) -> Floats:
    edges = [0.0]
    for edge in sorted(x for load in loads for x in ((load.at,) if isinstance(load, _Point) else load[:2])):
        if edges[-1] + _SAME_PLACE < edge < length - _SAME_PLACE:
            edges.append(edge)
    return np.array([*edges, length])


def _simply_supported(edges: Floats, loads: Sequence[_Line | _Point]) -> tuple[Floats, Floats, Floats]:
    """Return N and M for each piece, the end rotations times EI, and the forces on the two nodes in local axes.

    N has zero mean, so that the loads alone do not lengthen the element.
    """
    starts, lengths, span = edges[:-1], np.diff(edges), edges[-1]
    level, slope, jump = np.zeros((3, len(starts), 2))
    for load in loads:
        if isinstance(load, _Point):
            jump[np.argmin(np.abs(starts - load.at))] += load.force
        else:
            inside = (load.low < starts + lengths / 2) & (starts + lengths / 2 < load.high)
            level[inside] += load.first + np.outer(starts[inside] - load.low, load.slope)
            slope[inside] += load.slope
    shapes = np.zeros((len(starts), 2, 4))
    axial = shear = moment = 0.0
    for k, length in enumerate(lengths):
        axial, shear = axial - jump[k, 0], shear + jump[k, 1]
        shapes[k] = (axial, -level[k, 0], -slope[k, 0] / 2, 0.0), (moment, shear, level[k, 1] / 2, slope[k, 1] / 6)
        axial, moment = shapes[k] @ length ** np.arange(4)
        shear += length * (level[k, 1] + length * slope[k, 1] / 2)
    first_shear = -moment / span
    shapes[:, 1, 0] += first_shear * starts
    shapes[:, 1, 1] += first_shear

    offsets = np.outer(lengths, (1 + _GAUSS_POINTS) / 2)
    weighted = np.einsum("kfp,kgp,k,g->fkg", shapes, offsets[..., None] ** np.arange(4), lengths, _GAUSS_WEIGHTS / 2)
    first_axial = -weighted[0].sum() / span
    shapes[:, 0, 0] += first_axial
    far_turn = (weighted[1] * (starts[:, None] + offsets)).sum() / span
    ends = np.array([(first_axial, -first_shear), (-first_axial - axial, first_shear + shear)])
    return shapes, np.array([weighted[1].sum() - far_turn, far_turn]), ends
