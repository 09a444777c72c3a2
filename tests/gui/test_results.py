import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QLabel, QTabBar

from gui.document import Document
from gui.plots.view import ChartView
from gui.results.figure import DrawingView
from gui.results.page import ResultsPage
from gui.results.standing import standings
from gui.results.strip import VerdictStrip
from gui.results.table import ResultTable
from gui.results.verdict import overall
from projects.results import ReliabilityResult, Variable
from tests.gui import samples

EDIT = {"structure": {"members": {"second": {"h": 180}}}}


@pytest.fixture
def assessed(qapp):
    project = samples.two_beams()
    return Document(project, samples.all_results(project))


def shown(qtbot, widget):
    qtbot.addWidget(widget)
    widget.resize(1150, 700)
    widget.show()
    qtbot.waitExposed(widget)
    return widget


def settled(qtbot, page):
    qtbot.waitUntil(lambda: page.view.body.ready, timeout=60_000)
    qtbot.wait(10)


def turned_to(qtbot, document, name):
    page = shown(qtbot, ResultsPage(document))
    item = page.analyses.findItems(name, Qt.MatchFlag.MatchExactly)[0]
    qtbot.mouseClick(
        page.analyses.viewport(), Qt.MouseButton.LeftButton, pos=page.analyses.visualItemRect(item).center()
    )
    settled(qtbot, page)
    return page


def visible(page, kind):
    return [widget for widget in page.view.body.findChildren(kind) if widget.isVisible()]


def words(page):
    labels = visible(page, QLabel)
    assert all(label.textFormat() == Qt.TextFormat.PlainText for label in labels)
    cells = (str(cell) for table in visible(page, ResultTable) for row in table.rows for cell in row)
    return "\n".join([*(label.text() for label in labels), *cells]).replace("\u00a0", " ")


def test_the_strip_tells_results_stale_results_and_estimates_apart(qtbot, assessed):
    strip = shown(qtbot, VerdictStrip(assessed))
    assert "✔  β 4.21 (50 years) ≥ 3.80" in strip.text()
    assert "87.2" in strip.text() and f"Governs: {samples.HOSTILE}, bending" in strip.text()
    assessed.edit(EDIT, "Edit")
    assert strip.text().count("out of date") == 2 and "✔" not in strip.text()
    assessed.set_estimate("safety", samples.reliability(assessed.project, 3.1))
    assert "✘  β 3.10 (50 years) < 3.80 · estimate" in strip.text()
    assessed.undo_stack.undo()
    assert "estimate" not in strip.text() and "out of date" not in strip.text()


def test_the_strip_shows_the_worst_of_several_and_no_variant(qtbot):
    spec = {"type": "reliability", "period": 50}
    analyses = {"a": spec, "b": spec, "c": {**spec, "variant": "thin"}}
    project = samples.two_beams(analyses=analyses, variants={"thin": EDIT})
    results = {
        name: samples.reliability(project, beta, name) for name, beta in zip("abc", (4.5, 3.9, 1.0), strict=True)
    }
    assert "β 3.90" in shown(qtbot, VerdictStrip(Document(project, results))).text()
    verdict = overall(standings(project, results))
    assert verdict.tone == "good" and "“thin” misses its limit" in verdict.text


def test_a_members_strength_is_spelt_out_with_its_materials_mean(qtbot, assessed):
    variables = [Variable(name="timber: f_m", unit="MPa", distribution="lognormal", mean=37.5, std=9)]
    keys = {"alpha": {"second: f_m": 1}, "variables": variables, "shares": {"second": 0.7, samples.HOSTILE: 0.3}}
    assessed.set_result("safety", samples.reliability(assessed.project, **keys))
    text = words(turned_to(qtbot, assessed, "safety"))
    assert "second: bending strength [MPa]\n1.0\n37.5" in text and "second\n70.0" in text


def test_beta_comes_with_its_standing(qtbot, assessed):
    text = words(turned_to(qtbot, assessed, "safety"))
    for wanted in ("Target met", "4.20 to 4.22", "50 years", "Importance sampling", "64 000 samples, seed 77"):
        assert wanted in text
    assert "Sampling around it agreed." in text and samples.HOSTILE in text


def test_no_failure_seen_is_a_bound_rounded_down(qtbot, assessed):
    keys = {"pf": None, "cov": None, "pf_upper": 3e-3, "beta_lower": 2.748, "converged": False, "history": ()}
    assessed.set_result("safety", samples.reliability(assessed.project, None, **keys))
    text = words(turned_to(qtbot, assessed, "safety"))
    assert "Undecided  ·  β > 2.74" in text and "no failure seen" in text and "Stopped short" in text


def test_an_error_shows_its_reason_and_no_beta(qtbot, assessed):
    failed = ReliabilityResult(error="Node <u>B</u> is free.", bad_input=True)
    assessed.set_result("safety", samples.stamped(assessed.project, "safety", failed))
    text = words(turned_to(qtbot, assessed, "safety"))
    assert "Node <u>B</u> is free." in text and "β" not in text


def test_a_stale_result_loses_its_verdict_and_drawing_and_can_be_run(qtbot, assessed):
    page = turned_to(qtbot, assessed, "safety")
    assessed.edit(EDIT, "Edit")
    settled(qtbot, page)
    assert "Out of date" in words(page) and "Target met" not in words(page)
    assert not visible(page, DrawingView)
    with qtbot.waitSignal(assessed.run_requested) as request:
        qtbot.mouseClick(page.view.run_button, Qt.MouseButton.LeftButton)
    assert request.args == [["safety"]]


def test_a_click_on_a_member_shows_its_checks(qtbot, assessed):
    page = turned_to(qtbot, assessed, "eurocode")
    assert "11.11 / 14.77" in words(page) and "12.11" not in words(page)
    (drawing,) = visible(page, DrawingView)
    qtbot.mouseClick(drawing, Qt.MouseButton.LeftButton, pos=drawing.viewport.to_device((7, 0)).toPoint())
    settled(qtbot, page)
    assert assessed.selection.members == ("second",)
    assert "12.11 / 14.77" in words(page) and "6.1.6" in words(page) and "11.11" not in words(page)


def test_statics_switches_diagrams_and_copies_numbers(qtbot, assessed):
    page = turned_to(qtbot, assessed, "forces")
    (tabs,) = visible(page, QTabBar)
    qtbot.mouseClick(tabs, Qt.MouseButton.LeftButton, pos=tabs.tabRect(2).center())
    settled(qtbot, page)
    assert [view.drawing.layers.diagram for view in visible(page, DrawingView)] == ["V"]
    visible(page, ResultTable)[0].copy()
    assert "second\t0\t0\t-4\t4\t0\t4\t10" in QGuiApplication.clipboard().text()


def test_a_plot_reads_out_the_value_under_the_pointer(qtbot, assessed):
    page = turned_to(qtbot, assessed, "safety")
    bars = visible(page, ChartView)[0]
    page.area.ensureWidgetVisible(bars)
    top = bars.mapFromScene(bars.plotItem.vb.sceneBoundingRect().topLeft())
    for shift in (QPoint(90, 9), QPoint(100, 10)):
        qtbot.mouseMove(bars.viewport(), top + shift)
    qtbot.waitUntil(lambda: bars.readout.text() == f"{samples.HOSTILE}: 0.8")


def test_the_strip_keeps_its_last_estimate_marked_until_the_next(qtbot):
    document = Document(samples.two_beams())
    strip = shown(qtbot, VerdictStrip(document))
    document.set_estimate("safety", samples.reliability(document.project, 4.4))
    document.edit(EDIT, "Edit")
    assert "•  β 4.40 (50 years) · out of date" in strip.text()
    document.open(samples.two_beams())
    assert "4.40" not in strip.text()


@pytest.mark.parametrize(
    ("beta", "utilisation", "deflection", "tone"),
    [
        (4.2, 0.9, 0.5, "good"),
        (4.2, 1.0001, 0.5, "bad"),
        (3.7, 0.9, 0.5, "bad"),
        (3.805, 0.9, 0.5, "warning"),
        (4.2, 0.9, 1.2, "warning"),
        (None, 0.9, 0.5, "warning"),
    ],
)
def test_the_overall_verdict_is_good_only_if_all_is(beta, utilisation, deflection, tone):
    project = samples.two_beams()
    results = {"eurocode": samples.code_check(project, utilisation, deflection)}
    if beta is not None:
        results["safety"] = samples.reliability(project, beta)
    assert overall(standings(project, results)).tone == tone


def test_a_narrowed_analysis_cannot_pass_the_whole_structure():
    project = samples.two_beams(analyses={"safety": {"type": "reliability", "period": 50, "member": "second"}})
    assert overall(standings(project, {"safety": samples.reliability(project)})).tone == "warning"
