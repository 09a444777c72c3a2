"""From a drawing's lines to nodes and members: near ends become one node, and an end near a line joins it."""

import math
from collections.abc import Collection, Iterator, Sequence
from itertools import pairwise, product
from typing import NamedTuple

from projects import limits
from projects.errors import InputError
from projects.importers.dxf import UNITS, Drawing, Point

MOST_SEGMENTS = 5 * limits.MEMBERS
SMALLEST_GAP, LARGEST_GAP = 2 * limits.SHORTEST_ELEMENT, 1.0


class Wireframe(NamedTuple):
    """Points [m] with the lower left corner at the origin, and each member's points by their index."""

    points: Sequence[Point]
    paths: Sequence[Sequence[int]]
    dropped: int
    """The lines that were too short, or lay on others."""

    @property
    def size(self) -> Point:
        """The width and the height [m]."""
        return max(x for x, _ in self.points), max(y for _, y in self.points)

    @property
    def parts(self) -> int:
        """The number of groups of members that do not touch each other."""
        groups: list[set[int]] = []
        for path in map(set, self.paths):
            touched = [group for group in groups if not group.isdisjoint(path)]
            groups = [*(group for group in groups if group.isdisjoint(path)), path.union(*touched)]
        return len(groups)


def likely_unit(drawing: Drawing) -> str:
    """Return the drawing's own unit; or else the one that gives it the size of a timber structure."""
    points = [point for stroke in drawing.strokes for point in stroke.points]
    size = max(max(values) - min(values) for values in zip(*points, strict=True))
    return drawing.unit or ("m" if size <= 100 else "cm" if size <= 2000 else "mm")


def wireframe(drawing: Drawing, layers: Collection[str], unit: str, gap: float) -> Wireframe:
    """Turn the lines on these layers into members, closing gaps up to `gap` [m]. Raises InputError.

    A line is a member, and so is each straight run of a polyline. Lines that merely cross are not joined.
    """
    if not SMALLEST_GAP <= gap <= LARGEST_GAP:
        raise InputError((), f"the gap to close must lie between {1000 * SMALLEST_GAP:g} and {1000 * LARGEST_GAP:g} mm")
    scale = UNITS[unit]
    strokes = [[(x * scale, y * scale) for x, y in own.points] for own in drawing.strokes if own.layer in layers]
    if not strokes:
        raise InputError((), "choose the layers that hold the members' axes")
    if (count := sum(len(stroke) - 1 for stroke in strokes)) > MOST_SEGMENTS:
        raise _too_many(f"{count} lines")
    # Long lines come first, so that they keep their ends and short ones give way.
    lines = sorted((line for stroke in strokes for line in _straight_runs(stroke)), key=lambda line: -math.dist(*line))
    points: list[Point] = []
    cells: dict[tuple[int, int], list[int]] = {}
    ends = [[_merged(points, cells, point, gap) for point in line] for line in lines if math.dist(*line) > gap]
    if len(points) > limits.NODES:
        raise _too_many(f"{len(points)} nodes")
    paths, dropped = _paths(points, ends, gap)
    if not paths:
        raise InputError((), "every line is shorter than the gap to close: check the unit")
    if len(paths) > limits.MEMBERS:
        raise _too_many(f"{len(paths)} members")
    used = {old: new for new, old in enumerate(sorted({at for path in paths for at in path}, key=points.__getitem__))}
    left, bottom = (min(points[at][axis] for at in used) for axis in (0, 1))
    placed = [(round(points[at][0] - left, 6), round(points[at][1] - bottom, 6)) for at in used]
    if max(max(point) for point in placed) > limits.COORDINATE:
        raise InputError((), f"the lines spread over more than {limits.COORDINATE:.0f} m: check the unit")
    renumbered = ([used[at] for at in path] for path in paths)
    rightwards = sorted(path if path[0] < path[-1] else path[::-1] for path in renumbered)
    return Wireframe(placed, rightwards, dropped + len(lines) - len(ends))


def _too_many(what: str) -> InputError:
    limit = f"a frame has at most {limits.NODES} nodes and {limits.MEMBERS} members"
    return InputError((), f"these layers give {what}, and {limit}: choose fewer layers")


def _foot(start: Point, end: Point, point: Point) -> tuple[float, Point]:
    """Return the share of the way from start to end at which the line comes nearest to a point, and that place."""
    dx, dy = end[0] - start[0], end[1] - start[1]
    share = ((point[0] - start[0]) * dx + (point[1] - start[1]) * dy) / (dx * dx + dy * dy or 1.0)
    return share, (start[0] + share * dx, start[1] + share * dy)


def _straight_runs(corners: Sequence[Point]) -> Iterator[tuple[Point, Point]]:
    """Yield the ends of each run of segments that go straight on."""
    start = corners[0]
    for corner, following in pairwise(corners[1:]):
        share, foot = _foot(start, corner, following)
        if corner not in (start, following) and (share < 1 or math.dist(foot, following) > limits.SHORTEST_ELEMENT):
            yield start, corner
            start = corner
    yield start, corners[-1]


def _merged(points: list[Point], cells: dict[tuple[int, int], list[int]], point: Point, gap: float) -> int:
    """Return the index of the nearest known point within the gap, or else add the point."""
    i, j = math.floor(point[0] / gap), math.floor(point[1] / gap)
    known = (at for cell in product((i - 1, i, i + 1), (j - 1, j, j + 1)) for at in cells.get(cell, ()))
    distance, nearest = min(((math.dist(points[at], point), at) for at in known), default=(math.inf, 0))
    if distance <= gap:
        return nearest
    cells.setdefault((i, j), []).append(len(points))
    points.append(point)
    return len(points) - 1


def _paths(points: list[Point], ends: Sequence[Sequence[int]], gap: float) -> tuple[list[list[int]], int]:
    """Lead each line through the points near it, and keep what no earlier line covers. Count the lines that go.

    A point is moved onto the first line that passes it, unless an earlier line ends there.
    """
    paths, dropped, settled, taken = [], 0, set[int](), set[frozenset[int]]()
    for first, last in ends:
        start, end = points[first], points[last]
        reach, path = math.dist(start, end), [first]
        near = (at for at, point in enumerate(points) if math.dist(start, point) < reach > math.dist(end, point))
        for (_, foot), at in sorted((_foot(start, end, points[at]), at) for at in near):
            place = points[at] if at in settled else foot
            apart = min(math.dist(place, points[path[-1]]), math.dist(place, end)) >= SMALLEST_GAP
            if apart and math.dist(foot, points[at]) <= gap:
                points[at] = place
                path.append(at)
        path.append(last)
        settled.update(path)
        runs: list[list[int]] = []
        for a, b in pairwise(path):
            if frozenset((a, b)) not in taken and math.dist(points[a], points[b]) >= SMALLEST_GAP:
                taken.add(frozenset((a, b)))
                if runs and runs[-1][-1] == a:
                    runs[-1].append(b)
                else:
                    runs.append([a, b])
        paths += runs
        dropped += not runs
    return paths, dropped
