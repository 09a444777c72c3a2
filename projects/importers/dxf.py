"""The straight lines of a DXF drawing's model space, with their layers."""

import math
import stat
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from itertools import pairwise
from pathlib import Path
from typing import Any, NamedTuple

from projects.errors import InputError

FILE_BYTES = 20 * 2**20
ENTITIES = 100_000
"""Lines and other objects, those in blocks counted at each use."""
BLOCK_DEPTH = 16
UNITS = {"mm": 0.001, "cm": 0.01, "dm": 0.1, "m": 1.0, "in": 0.0254, "ft": 0.3048}
_UNIT_CODES = {1: "in", 2: "ft", 4: "mm", 5: "cm", 6: "m", 14: "dm"}
_CURVES = {"ARC", "CIRCLE", "ELLIPSE", "SPLINE", "HELIX"}

Point = tuple[float, float]
_Point3 = tuple[float, float, float]


class Stroke(NamedTuple):
    """A line, or a run of a polyline's straight segments, in the drawing's units."""

    layer: str
    points: tuple[Point, ...]


class Drawing(NamedTuple):
    """`unit` is the key in UNITS that the file states, if any. `hidden` layers are off or frozen."""

    strokes: tuple[Stroke, ...]
    unit: str | None
    hidden: frozenset[str]
    left_out: Mapping[str, int]
    """The number of curves, and of other objects, that are no straight lines."""
    flattened: bool
    """Whether the lines do not lie in one plane of the axes, so that their z was dropped."""


def read_drawing(path: str | Path) -> Drawing:
    """Read lines and polylines, those in blocks too. A drawing in the x–z plane is stood upright. Raises InputError."""
    import ezdxf

    _check_file(Path(path))
    reader = _Reader()
    try:
        document = ezdxf.readfile(path)  # type: ignore[attr-defined, unused-ignore]
        runs = list(reader.runs(document.modelspace(), (), "0"))
        unit = _UNIT_CODES.get(document.header.get("$INSUNITS", 0))
        hidden = {layer.dxf.name.casefold() for layer in document.layers if layer.is_off() or layer.is_frozen()}
    except InputError:
        raise
    except Exception as error:  # the parser answers damage with errors of many kinds
        detail = " ".join(str(error).split())[:160] if isinstance(error, ezdxf.DXFError) else ""
        cause = f"the file is damaged, or no DXF drawing{f' ({detail})' if detail else ''}"
        raise InputError((), f"{cause}: export it again from the drawing program") from None
    points = [point for _, run in runs for point in run]
    if not points:
        raise InputError((), "the drawing's model space holds no lines or polylines")
    if not all(abs(value) < 1e15 for point in points for value in point):
        raise InputError((), "the file is damaged: a coordinate is no usable number")
    x, y, z = (max(values) - min(values) for values in zip(*points, strict=True))
    noise = 1e-6 * math.hypot(x, y, z)
    up = 2 if y <= noise < z else 1
    strokes = tuple(Stroke(layer, tuple((point[0], point[up]) for point in run)) for layer, run in runs)
    off = frozenset(layer for layer, _ in runs if layer.casefold() in hidden)
    return Drawing(strokes, unit, off, dict(reader.left_out), up == 1 and z > noise)


def _check_file(path: Path) -> None:
    try:
        facts = path.stat()
        if not stat.S_ISREG(facts.st_mode):
            raise InputError((), "this is not a file")
        with path.open("rb") as file:
            head = file.read(6)
    except OSError as error:
        raise InputError((), f"the file cannot be read: {error.strerror}") from None
    if facts.st_size > FILE_BYTES:
        raise InputError((), f"the file is larger than the limit of {FILE_BYTES // 2**20} MB: export the axes alone")
    if not head:
        raise InputError((), "the file is empty")
    if head.startswith(b"AC10"):
        raise InputError((), "this is a DWG file: save it as DXF in the drawing program")


class _Reader:
    """Walks through blocks within blocks, and counts what it meets."""

    def __init__(self) -> None:
        self.left_out: Counter[str] = Counter()
        self._count = 0

    def runs(self, entities: Iterable[Any], matrices: tuple, outer: str) -> Iterator[tuple[str, list[_Point3]]]:
        """Yield each layer and run of points. In a block, layer 0 stands for the `outer` layer."""
        if len(matrices) > BLOCK_DEPTH:
            raise InputError((), f"blocks are nested deeper than the limit of {BLOCK_DEPTH} levels")
        for entity in entities:
            self._spend(1)
            if entity.dxftype() not in ("INSERT", "LINE", "LWPOLYLINE", "POLYLINE"):
                self.left_out["curves" if entity.dxftype() in _CURVES else "other objects"] += 1
                continue
            layer = outer if entity.dxf.layer == "0" else str(entity.dxf.layer)
            if entity.dxftype() == "INSERT":
                self._spend(entity.dxf.row_count * entity.dxf.column_count)
                for use in entity.multi_insert() if entity.mcount > 1 else [entity]:
                    yield from self.runs(entity.block() or (), (use.matrix44(), *matrices), layer)
                continue
            for run in self._straight(entity):
                self._spend(len(run) - 2)
                for matrix in matrices:
                    run = list(matrix.transform_vertices(run))
                yield layer, [(point.x, point.y, point.z) for point in run]

    def _straight(self, entity: Any) -> Iterator[list[Any]]:
        if entity.dxftype() == "LINE":
            yield [entity.dxf.start, entity.dxf.end]
            return
        if entity.dxftype() == "LWPOLYLINE":
            corners = list(zip(entity.vertices_in_wcs(), (b for (b,) in entity.get_points("b")), strict=True))
        elif (entity.is_2d_polyline or entity.is_3d_polyline) and not entity.dxf.flags & 6:  # 2 and 4: a fitted curve
            corners = list(zip(entity.points_in_wcs(), (vertex.dxf.bulge for vertex in entity.vertices), strict=True))
        else:
            self.left_out["curves" if entity.dxf.flags & 6 else "other objects"] += 1
            return
        run: list[Any] = []
        for (start, bulge), (end, _) in pairwise(corners + corners[:1] if entity.is_closed else corners):
            if not bulge:
                run += [end] if run else [start, end]
                continue
            self._spend(1)
            self.left_out["curves"] += 1
            if run:
                yield run
            run = []
        if run:
            yield run

    def _spend(self, count: int) -> None:
        self._count += max(count, 0)
        if self._count > ENTITIES:
            raise InputError((), f"the drawing has more than the limit of {ENTITIES:,} objects: export the axes alone")
