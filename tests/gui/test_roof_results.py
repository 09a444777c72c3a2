"""The roof's drawings, and its results on screen and on paper."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QImage, QPainter
from PySide6.QtTest import QTest

from gui.results import ResultView
from gui.results.content import Banner, Choice, Figure, Plot, Table
from gui.results.figure import SliderView
from gui.results.standing import content, standing
from gui.roof.board import Marks
from gui.roof.content import member_figure, structure_blocks
from gui.roof.plan import Plan
from gui.roof.replay import scenes
from gui.roof.shading import by_measure, by_probability
from gui.theme import PAPER
from projects.model.beam_profile import SHAPES
from projects.model.roof import LAYOUTS, beam_name, span_name
from projects.results import RobustnessResult
from projects.results.robustness import AreaDistribution, Collapse, CollapseStep, FailureMap, RoofRisk
from tests.gui.test_roof import example

pytestmark = pytest.mark.usefixtures("dressed")
STEPS = (
    CollapseStep(year=12, load=1.5, event="split", members=("beam 2",), area=0),
    CollapseStep(year=30, load=1.8, event="collapse", members=("beam 2", "beam 3"), bays=(1, 2, 3), area=360),
    CollapseStep(year=30, load=1.8, event="break", members=("purlin 4, bay 4",), area=366),
)
AREAS = AreaDistribution(edges=(0, 200, 400, 600), histogram=(0.6, 0.3, 0.1), errors=(0, 0, 0), cdf=(0.6, 0.9, 1))
FIGURES = {
    "pf": 0.0228,
    "beta": 2.0,
    "beta_interval": (1.98, 2.02),
    "cov": 0.02,
    "mean_failed_area": 183.24,
    "robustness": 0.5023,
    "risk": 4.178,
    "risk_cost": 1671.2,
    "pf_collapse": 1.523e-5,
    "errors": {"mean_failed_area": 3.0, "robustness": 0.008, "risk_cost": 30.0, "pf_collapse": 7.6e-7},
    "failed_area": AREAS,
}


def blocks_of(project, current=True, **fields):
    result = RobustnessResult(
        period=50, roof_area=600, area_limit=0.15, inputs=project.fingerprint("R") * current, **fields
    )
    return content(standing(project, "R", result, current))


def robustness(**analysis):
    return example({"R": {"type": "robustness", **analysis}})


def cells(blocks, place):
    table = [block for block in blocks if isinstance(block, Table)][place]
    return {row[0]: [cell.replace("\u00a0", " ") for cell in row[1:]] for row in table.rows}


def painted(figure, width=640):
    image = QImage(width, int(figure.height(width)) + 1, QImage.Format.Format_RGB32)
    with QPainter(image) as painter:
        return figure.paint(painter, QRectF(image.rect()), PAPER), QRectF(image.rect())


@settings(max_examples=25, deadline=None, derandomize=True)
@given(st.integers(1, 100), st.floats(2, 12), st.floats(6, 50), st.floats(1.1, 5), st.data())
def test_every_member_is_found_where_it_is_drawn(bays, length, span, spacing, data):
    roof = example(bays=bays, bay_length=length, span=span, purlins={"spacing": spacing}).structure
    rect = QRectF(30, 20, 880, 400)
    plan = Plan.fit(roof, rect, Marks(), PAPER)
    assert rect.contains(plan.outline)
    line, bay = data.draw(st.integers(0, roof.lines - 1)), data.draw(st.integers(0, bays - 1))
    assert plan.member_at(plan.cell(line, bay).center()) == span_name(line, bay)
    assert {plan.member_at(axis.center()) for _, axis in plan.beams()} == set(roof.beam_names)


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize(("bays", "layout"), list(zip((1, 5, 30), LAYOUTS, strict=True)))
def test_no_text_of_a_drawing_is_cut_off_or_covered(shape, bays, layout):
    project = example(
        bays=bays, purlins={"layout": layout}, beams={"shape": shape}, members={"beam 1": {"state": "split"}}
    )
    values = dict.fromkeys(project.structure.member_names, 0.9)
    figures = [block for block in structure_blocks(project) if isinstance(block, Figure)]
    for figure in (*figures, member_figure(project, values, "utilisation")):
        texts, rect = painted(figure)
        assert texts
        for place, (text, box) in enumerate(texts):
            assert rect.contains(box), text
            assert not [other for other, own in texts[:place] if own.intersects(box)], text


def test_a_line_with_values_of_its_own_takes_none_from_the_others():
    roof = example(members={"purlin 3, bay 1": {"h": 240}}).structure
    members = by_measure(roof, {"purlin 1, bay 2": 3.799, "beam 1": 6.0}, "beta", 3.8).members
    assert members["purlin 20, bay 2"] == (4, "3.79")
    assert members["beam 1"] == (0, "6.00")
    assert "purlin 3, bay 2" not in members


def test_the_map_leaves_out_what_is_gone_and_claims_no_zero():
    roof = example(members={"beam 6": {"state": "failed"}}).structure
    spans = ((2e-3, 6e-3, 6e-3, 2e-3, 0.0),) * 20
    found = FailureMap(beams=(0, 4e-3, 4e-3, 4e-3, 4e-3, 0), purlins=spans, beam_errors=(), purlin_errors=())
    shading = by_probability(roof, found)
    assert shading.members[beam_name(0)] == (0, "not seen")
    assert not {"beam 6", "purlin 1, bay 5"} & shading.members.keys()
    assert shading.legend[shading.members["beam 2"][0]] == "≤ 0.005"
    assert shading.legend[shading.members["purlin 1, bay 2"][0]] == "> 0.005"


def test_the_replay_adds_each_step_to_the_last():
    *_, before, last = scenes(example().structure, Collapse(fractile=0.9, area=366, steps=STEPS))
    assert before.title == "Beams 2 and 3 collapse"
    assert last.states == dict.fromkeys(("beam 2", "beam 3", "purlin 4, bay 4"), "failed")
    assert (last.fresh, last.title) == ({"purlin 4, bay 4"}, "Purlin 4, bay 4 breaks")
    assert last.lost == "366\u00a0m² lost (61\u00a0%)"


def test_figures_are_rounded_by_their_interval():
    layouts = [RoofRisk(layout=layout, spacing=1.0, **FIGURES) for layout in LAYOUTS[:2]]
    layouts.append(RoofRisk(layout="lap", spacing=1.6, pf_upper=3e-4))
    blocks = blocks_of(robustness(), **FIGURES, currency="€", layouts=tuple(layouts))
    figures = cells(blocks, 0)
    assert figures["Mean failed area"][0] == "183 ± 6 m²"
    assert figures["Robustness"] == ["50.2 ± 1.6 %", "Failures that take less than 15 % of the roof (90 m²)"]
    assert figures["Risk in money"] == ["1 671 ± 59 €", "At 400 € for each lost m²"]
    assert figures["A beam collapses"][0] == "(1.52 ± 0.15) × 10⁻⁵"
    assert cells(blocks, 1)["Probability of failure Pr(F)"] == ["0.0228 ± 0.0009", "0.0228 ± 0.0009", "< 3.00 × 10⁻⁴"]
    histogram, cdf, compared = (block.chart for block in blocks if isinstance(block, Plot))
    assert list(zip(histogram.lines[0].x, histogram.lines[0].y, strict=True))[:4] == [
        (0, 0),
        (0, 60),
        (200, 60),
        (200, 30),
    ]
    assert list(zip(cdf.lines[0].x, cdf.lines[0].y, strict=True))[:4] == [(0, 0), (200, 0), (200, 60), (400, 60)]
    assert [line.name for line in compared.lines] == ["Simply supported", "Continuous"]
    assert cdf.marks[0].x == pytest.approx(90)


@pytest.mark.parametrize(
    ("part", "fields", "tone"),
    [
        ("roof", FIGURES, "bad"),
        ("roof", {"pf": 3e-5, "beta": 4.01, "beta_interval": (3.9, 4.1)}, "good"),
        ("beams", {"pf": 3e-5, "beta": 4.01, "beta_interval": (3.9, 4.1)}, "muted"),
        ("roof", {"pf": 6e-5, "beta": 3.85, "beta_interval": (3.7, 4.0)}, "warning"),
        ("roof", {"pf_upper": 3e-3, "beta_lower": 2.75}, "warning"),
        ("roof", {"pf": 1.0}, "bad"),
    ],
)
def test_the_verdict_holds_the_interval_against_the_target(part, fields, tone):
    banner = blocks_of(robustness(part=part), **fields)[0]
    assert isinstance(banner, Banner)
    assert banner.tone == tone


def test_a_stale_result_is_not_drawn_on_the_new_roof():
    found = FailureMap(beams=(0.1,) * 3, purlins=((0.1, 0.1),), beam_errors=(), purlin_errors=())
    blocks = blocks_of(robustness(), current=False, **FIGURES, failure_map=found)
    assert not [block for block in blocks if isinstance(block, Figure | Choice)]
    assert cells(blocks, 0)["Mean failed area"][0] == "183 ± 6 m²"


def test_a_collapse_is_replayed_with_the_keys(user, qtbot):
    weak = {"structure": {"weakness": {"probability": 0.1, "rate": 0.3}}}
    user.document.open(robustness(samples=200, compare_layouts=True).patched(weak))
    user.run()
    qtbot.addWidget(view := ResultView(user.document))
    view.resize(900, 700)
    view.show()
    view.show_analysis("R")
    user.wait(lambda: view.findChild(SliderView))
    replay, result = view.findChild(SliderView), user.document.results["R"]
    steps, pictures = len(result.collapses[-1].steps), []
    for _ in range(steps + 1):
        QTest.keyClick(replay.slider, Qt.Key.Key_Right)
        pictures.append(replay.view.grab().toImage())
    assert replay.stop.text() == f"Step {steps} of {steps}"
    assert all(picture not in pictures[:place] for place, picture in enumerate(pictures))
    blocks = content(standing(user.document.project, "R", result, True))
    assert "beforehand 10.0 %" in cells(blocks, 0)["Weakness given failure"][1]
    assert cells(blocks, 1)["Purlin spacing"] == ["1 m"] * 3
