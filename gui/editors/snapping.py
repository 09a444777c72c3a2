"""Where a click on the canvas lands: on a node, a crossing, a member, or on the grid."""

import math
from collections.abc import Collection
from typing import NamedTuple

from PySide6.QtCore import QPointF

from gui.drawing.picking import REACH, member_at, node_at
from gui.drawing.viewport import Point, Viewport
from gui.editors.arranging import crossing, pieces
from gui.editors.drafting import nearest_on
from projects.model.frame import Frame

_STEPS = (0.001, 0.005, 0.01, 0.05, 0.1, 0.25, 0.5, 1, 5, 10, 50, 100, 500, 1000, 5000, 10_000, 50_000)
_SMALLEST_CELL = 11  # pixels


class Snap(NamedTuple):
    """A point [m], and the node or else the member on which it lies."""

    point: Point
    node: str | None = None
    member: str | None = None


def grid_step(viewport: Viewport) -> float:
    """Return the finest round spacing [m] that can be told apart at this zoom."""
    return next((step for step in _STEPS if step * viewport.scale >= _SMALLEST_CELL), _STEPS[-1])


def rounded(value: float, step: float) -> float:
    """Return the nearest multiple of the step."""
    return round(round(value / step) * step, 9) + 0.0


def snap(frame: Frame, viewport: Viewport, at: QPointF, step: float, moving: Collection[str] = ()) -> Snap:
    """Snap a device point. Nodes that are `moving`, and their members, do not attract it."""
    if moving:
        nodes = {name: point for name, point in frame.nodes.items() if name not in moving}
        members = {name: each for name, each in frame.members.items() if all(node in nodes for node in each.nodes)}
        frame = frame.model_copy(update={"nodes": nodes, "members": members})
    if node := node_at(frame, viewport, at):
        return Snap(frame.nodes[node], node)
    point = viewport.to_world(at)
    if (member := member_at(frame, viewport, at)) is None:
        return Snap((rounded(point[0], step), rounded(point[1], step)))
    start, end = min(pieces(frame, [member]), key=lambda piece: math.dist(point, nearest_on(piece[0], piece[1], point)))
    for other in pieces(frame, frame.members):
        if (met := crossing(start, end, *other)) and math.dist(met, point) * viewport.scale < REACH:
            return Snap(met, member=member)
    foot, share = nearest_on(start, end, point), 0.5
    if math.dist(foot, ((start[0] + end[0]) / 2, (start[1] + end[1]) / 2)) * viewport.scale > REACH:
        # Away from the middle, take the nearest crossing with a line of the grid.
        axis = int(abs(end[1] - start[1]) > abs(end[0] - start[0]))
        share = min(max((rounded(foot[axis], step) - start[axis]) / (end[axis] - start[axis]), 0.0), 1.0)
    x, y = (round(a + share * (b - a), 9) for a, b in zip(start, end, strict=True))
    return Snap((x, y), member=member)
