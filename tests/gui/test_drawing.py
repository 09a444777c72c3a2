from itertools import combinations

import pytest
from hypothesis import given
from hypothesis import strategies as st
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor, QImage, QPainter

from gui.drawing import numbers
from gui.drawing.frame import Layers, fit_frame, paint_frame
from gui.drawing.heat import BANDS, by_beta, by_utilisation
from gui.drawing.picking import member_at, node_at
from gui.drawing.viewport import Viewport
from gui.theme import LIGHT
from projects.model.project import Project
from projects.results import Component
from tests.gui import samples

RECT = QRectF(0, 0, 900, 520)
pytestmark = pytest.mark.usefixtures("qapp")
coordinates = st.floats(-1e3, 1e3)


def painted(project, layers, viewport=None):
    image = QImage(900, 520, QImage.Format.Format_RGB32)
    image.fill(QColor(LIGHT.canvas))
    viewport = viewport or fit_frame(project, RECT, layers)
    with QPainter(image) as painter:
        labels = paint_frame(painter, project, viewport, layers, LIGHT)
    return image, viewport, labels


def number(text):
    return float(text.replace("−", "-").removesuffix("\u00a0%"))


@given(st.lists(st.tuples(coordinates, coordinates), min_size=1, max_size=8))
def test_a_fitted_view_shows_every_point_and_maps_back(points):
    view = Viewport.fit(points, RECT, 40)
    for point in points:
        assert RECT.adjusted(39, 39, -39, -39).contains(view.to_device(point))
        assert view.to_world(view.to_device(point)) == pytest.approx(point, abs=1e-6)


def test_zoom_keeps_the_point_under_the_pointer_and_pan_follows_it():
    view, pointer = Viewport(RECT, (3, 1), 50), QPointF(120, 400)
    assert view.zoomed(2.5, pointer).to_world(pointer) == pytest.approx(view.to_world(pointer))
    assert view.panned(QPointF(10, -20)).to_device((0, 0)) == view.to_device((0, 0)) + QPointF(10, -20)
    assert view.to_device((3, 2)).y() < view.to_device((3, 1)).y()


@given(st.floats(1e-12, 0.02), st.floats(0, 10), st.sampled_from([0, 1]))
def test_rounding_never_moves_a_value_across_its_limit(miss, target, decimals):
    assert number(numbers.percent(1 + miss, decimals)) > 100 >= number(numbers.percent(1 - miss, decimals))
    shown = number(numbers.fixed(target))
    assert number(numbers.index(target - miss, target)) < shown <= number(numbers.index(target + miss, target))


def test_numbers_read_as_an_engineer_writes_them():
    assert [numbers.figure(x) for x in (15000, 0.80192, -2.5, 0, 100)] == ["15000", "0.8019", "−2.5", "0", "100"]
    assert numbers.probability(5.10219e-6).replace("\u00a0", " ") == "5.10 × 10⁻⁶"
    assert numbers.fixed(-1e-9) == "0.00"


def test_the_truss_is_fully_labelled_without_collisions(truss):
    _, view, labels = painted(truss, Layers(dimensions=True))
    wanted = {
        *truss.structure.members,
        *truss.structure.nodes,
        "6.000 m",
        "1.732 m",
        "1.6 × snow",
        "decay: rafter foot",
    }
    assert wanted <= {text for text, _ in labels}
    for (_, a), (_, b) in combinations(labels, 2):
        assert not a.adjusted(1, 1, -1, -1).intersects(b.adjusted(1, 1, -1, -1))
    for name, place in truss.structure.nodes.items():
        assert (dict(labels)[name].center() - view.to_device(place)).manhattanLength() < 60


def test_a_member_is_as_deep_as_its_section(beam):
    image, view, _ = painted(beam, Layers(loads=False))
    timber = sum(image.pixelColor(300, y) == QColor(LIGHT.timber) for y in range(520))
    assert timber == pytest.approx(1.12 * view.scale, abs=3)


def test_a_failing_member_is_red_and_reads_above_its_limit():
    project = samples.two_beams()
    heat = by_utilisation(samples.code_check(project, 1.001).checks)
    image, view, labels = painted(project, Layers(heat=heat))
    assert image.pixelColor(view.to_device((0.7, 0)).toPoint()) == QColor(BANDS[-1])
    assert "101\u00a0%" in dict(labels)
    assert by_beta([Component(member="a", mode="shear", beta=3.799)], 3.8).members["a"] == (4, "3.79")


@pytest.mark.parametrize(
    ("kind", "text", "x", "side"),
    [("M", "4.00", 2, 1), ("V", "−4.00", 4, 1), ("deflection", "10.00", 2, 1), ("reactions", "4.00 kN", 0, 1)],
)
def test_diagrams_label_their_extremes_on_the_right_side(kind, text, x, side):
    project = samples.two_beams()
    _, view, labels = painted(project, Layers(loads=False, statics=samples.statics(project), diagram=kind))
    foot = view.to_device((x, 0))
    assert any(t == text and abs(b.center().x() - foot.x()) < 50 and (b.top() - foot.y()) * side > 0 for t, b in labels)


def test_the_worst_member_of_a_crowded_drawing_keeps_its_value():
    nodes = {f"n{i}": [0.2 * i, 0] for i in range(201)}
    members = {f"m{i}": {"nodes": [f"n{i}", f"n{i + 1}"], "material": "t", "b": 50, "h": 50} for i in range(200)}
    structure = {"type": "frame", "nodes": nodes, "members": members}
    project = Project.from_data({"materials": {"t": {"class": "C24"}}, "structure": structure})
    parts = [Component(member=f"m{i}", mode="shear", beta=1.11 if i == 120 else 3.0) for i in range(200)]
    assert "1.11" in dict(painted(project, Layers(heat=by_beta(parts, 3.8)))[2])


def test_each_kind_of_support_looks_different():
    kinds = ["pin", "roller", "fixed", {"y": "free"}, {"y": 100.0}, {"rotation": 5.0}, {"x": "free", "angle": 30.0}]
    kinds += [{"x": "free", "rotation": "fixed"}, {"x": "free", "y": "free", "rotation": "fixed"}]
    projects = [samples.two_beams().patched({"structure": {"supports": {"A": kind}}}) for kind in kinds]
    assert len({bytes(painted(project, Layers())[0].constBits()) for project in projects}) == len(kinds)


@pytest.mark.parametrize("scale", [1e-3, 2e4])
def test_extreme_zoom_keeps_labels_in_sight(truss, scale):
    _, _, labels = painted(truss, Layers(dimensions=True), Viewport(RECT, (0, 0), scale))
    assert all(RECT.contains(box) for _, box in labels)


def test_an_empty_project_draws_nothing():
    assert painted(Project.from_data({}), Layers(dimensions=True))[2] == []


def test_picking(truss):
    view = fit_frame(truss, RECT, Layers())
    assert node_at(truss.structure, view, view.to_device((3, 0)) + QPointF(3, 3)) == "B"
    assert member_at(truss.structure, view, view.to_device((3, 0.9))) == "post"
    assert member_at(truss.structure, view, view.to_device((0, 1.5))) is None
