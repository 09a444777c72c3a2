"""What lies under the pointer."""

from itertools import pairwise

from PySide6.QtCore import QPointF

from gui.drawing.sheet import depth, length
from gui.drawing.viewport import Viewport
from projects.model.frame import Frame

REACH = 8.0


def node_at(frame: Frame, viewport: Viewport, point: QPointF) -> str | None:
    """Return the nearest node within reach of a device point."""
    gaps = ((length(viewport.to_device(place) - point), name) for name, place in frame.nodes.items())
    gap, name = min(gaps, default=(REACH, ""))
    return name if gap < REACH else None


def member_at(frame: Frame, viewport: Viewport, point: QPointF) -> str | None:
    """Return the member whose axis is nearest to a device point, among those drawn within reach of it."""
    found = []
    for name, member in frame.members.items():
        for start, end in pairwise(viewport.to_device(frame.nodes[node]) for node in member.nodes):
            span = end - start
            share = min(max(QPointF.dotProduct(point - start, span) / (length(span) ** 2 or 1.0), 0.0), 1.0)
            gap = length(start + span * share - point)
            if gap < max(REACH, depth(member) * viewport.scale / 2):
                found.append((gap, name))
    return min(found)[1] if found else None
