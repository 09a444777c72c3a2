"""DXF drawings: what is read, how lines become members, and what is refused."""

import math
import random
from itertools import pairwise

import ezdxf
import pytest
from hypothesis import given
from hypothesis import strategies as st

from projects.errors import InputError
from projects.importers import dxf
from projects.importers.dxf import Drawing, Stroke, read_drawing
from projects.importers.wireframe import likely_unit, wireframe
from projects.model.frame import Frame


def read(document, tmp_path, **how):
    document.saveas(tmp_path / "drawing.dxf", **how)
    return read_drawing(tmp_path / "drawing.dxf")


def sketch(*strokes):
    return Drawing(tuple(Stroke("0", tuple(points)) for points in strokes), None, frozenset(), {}, False)


def members(drawing, unit="m", gap=0.01):
    wires = wireframe(drawing, {stroke.layer for stroke in drawing.strokes}, unit, gap)
    return [[wires.points[at] for at in path] for path in wires.paths]


@pytest.mark.parametrize(
    ("code", "fmt", "metres"), [(4, "asc", 0.1), (5, "bin", 1), (1, "asc", 2.54), (2, "asc", 30.48)]
)
def test_units(tmp_path, code, fmt, metres):
    document = ezdxf.new(units=code)
    document.modelspace().add_line((150, 7), (50, 7))
    drawing = read(document, tmp_path, fmt=fmt)
    assert members(drawing, likely_unit(drawing)) == [[(0, 0), (metres, 0)]]


@pytest.mark.parametrize(("length", "unit"), [(9, "m"), (900, "cm"), (9000, "mm")])
def test_a_missing_unit_is_guessed_from_the_size(length, unit):
    assert likely_unit(sketch([(0, 0), (length, 0)])) == unit


def test_polylines_curves_and_hidden_layers(tmp_path):
    document = ezdxf.new()
    document.layers.add("Old").off()
    space = document.modelspace()
    space.add_lwpolyline([(0, 0, 0), (2, 0, 0), (4, 0, 1), (4, 2, 0), (0, 2, 0)], format="xyb", close=True)
    space.add_polyline2d([(9, 0), (9, 1)], dxfattribs={"layer": "OLD"})
    space.add_circle((0, 0), 1)
    space.add_text("note")
    drawing = read(document, tmp_path)
    assert (drawing.hidden, drawing.left_out) == ({"OLD"}, {"curves": 2, "other objects": 1})
    assert members(drawing) == [[(0, 0), (0, 2)], [(0, 0), (4, 0)], [(0, 2), (4, 2)], [(9, 0), (9, 1)]]


def test_blocks_within_blocks_are_placed(tmp_path):
    document = ezdxf.new()
    document.blocks.new("bar").add_line((0, 0), (1, 0))
    document.blocks.new("post").add_blockref("bar", (1, 0), dxfattribs={"rotation": 90})
    document.modelspace().add_blockref("post", (10, 0), dxfattribs={"xscale": -1, "yscale": 3, "layer": "posts"})
    ((layer, (start, end)),) = read(document, tmp_path).strokes
    assert (layer, (*start, *end)) == ("posts", pytest.approx((9, 0, 9, 3)))


def test_an_elevation_in_space_stands_upright(tmp_path):
    document = ezdxf.new()
    document.modelspace().add_polyline3d([(0, 5, 0), (4, 5, 3)])
    assert members(read(document, tmp_path)) == [[(0, 0), (4, 3)]]


def test_near_ends_merge_and_join_lines_and_doubles_go():
    tie, post = [(0, 0), (6, 0)], [(3, 0.006), (3, 2)]
    drawing = sketch(tie, tie[::-1], [(5, 0), (7, 0)], post, [(0.004, 0.004), (3, 2)], [(1, 1), (1, 1.001)])
    assert members(drawing) == [[(0, 0), (3, 0), (5, 0), (6, 0)], [(0, 0), (3, 2)], [(3, 0), (3, 2)], [(6, 0), (7, 0)]]
    assert wireframe(drawing, {"0"}, "m", 0.01).dropped == 2


_POINT = st.tuples(*[st.integers(0, 40).map(lambda step: step * 0.004)] * 2)


@given(st.lists(st.lists(_POINT, min_size=2, max_size=4), min_size=1, max_size=25))
def test_any_tangle_of_lines_makes_a_sound_frame(strokes):
    try:
        wires = wireframe(sketch(*strokes), {"0"}, "m", 0.01)
    except InputError as error:
        assert "shorter than the gap" in str(error)
        return
    bars = {f"M{i}": {"nodes": list(map(str, path)), "material": "t", "d": 1} for i, path in enumerate(wires.paths)}
    Frame.model_validate({"nodes": {str(i): point for i, point in enumerate(wires.points)}, "members": bars})
    pieces = [frozenset(pair) for path in wires.paths for pair in pairwise(path)]
    assert len(set(pieces)) == len(pieces)


@pytest.mark.parametrize(
    ("content", "cause"),
    [(b"", "empty"), (b"AC1032\0\0", "DWG"), (b"hello", "no DXF"), (b"0\nSECTION\n2\nENTITIES\n0\nLINE\n", "damaged")],
)
def test_a_bad_file_is_refused_with_its_cause(tmp_path, content, cause):
    (tmp_path / "bad.dxf").write_bytes(content)
    with pytest.raises(InputError, match=cause):
        read_drawing(tmp_path / "bad.dxf")


def test_limits(tmp_path):
    document = ezdxf.new()
    document.blocks.new("loop").add_blockref("loop", (0, 0))
    use = document.modelspace().add_blockref("loop", (0, 0))
    with pytest.raises(InputError, match="nested deeper"):
        read(document, tmp_path)
    use.grid((30_000, 30_000), (1, 1))
    with pytest.raises(InputError, match="100,000 objects"):
        read(document, tmp_path)
    with (tmp_path / "large.dxf").open("wb") as file:
        file.truncate(dxf.FILE_BYTES + 1)
    with pytest.raises(InputError, match="limit of 20 MB"):
        read_drawing(tmp_path / "large.dxf")
    with pytest.raises(InputError, match="1002 nodes"):
        members(sketch(*([(x, 0), (x, 1)] for x in range(501))))


def test_damaged_drawings_are_read_or_refused(tmp_path):
    document = ezdxf.new("R2000", units=6)
    document.blocks.new("bar").add_polyline2d([(0, 0), (1, 0), (1, 1)])
    document.modelspace().add_blockref("bar", (5, 5))
    document.modelspace().add_lwpolyline([(0, 0), (3, 2), (6, 0)], close=True)
    document.modelspace().add_line((3, 0), (3, 2))
    document.saveas(path := tmp_path / "drawing.dxf")
    lines, chance, refused = path.read_bytes().splitlines(), random.Random(7), 0
    first, last = lines.index(b"BLOCKS"), lines.index(b"OBJECTS")
    for _ in range(120):
        damaged = list(lines)
        for at in chance.sample(range(first, last), 2):
            damaged[at] = chance.choice([b"nan", b"1e300", b"-1", b"0", b"70", b"\xff\0", b"", chance.choice(lines)])
        path.write_bytes(b"\n".join(damaged))
        try:
            assert all(math.isfinite(x + y) for points in members(read_drawing(path)) for x, y in points)
        except InputError:
            refused += 1
    assert 0 < refused < 120
