from typing import get_args
from xml.etree import ElementTree

import pytest
from pypdf import PdfReader
from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QGuiApplication, QImage
from PySide6.QtWidgets import QApplication, QLineEdit
from python_calamine import CalamineWorkbook

from gui.document import Document
from gui.drawing.condition import remains
from gui.plots.view import ChartView
from gui.report import write_pdf
from gui.results import ResultView
from gui.results.caption import Captioned
from gui.results.figure import SliderView
from gui.results.kinds import kind_of
from gui.results.page import ResultsPage
from gui.results.strip import VerdictStrip
from gui.results.table import ResultTable
from projects.model.project import Project
from projects.results import Result
from projects.results.base import Update
from solver.analyses import run
from tests.gui import assessment, samples
from tests.gui.test_results import settled, shown, turned_to, visible, words

WANTED = {
    "safety": [
        "No damage",
        "10 times as likely",
        "3.05, over the same years",
        "0.012",
        "Depth of second",
        "2020 to 2041",
    ],
    "life": ["Below target from 2030", "By 2029 at the latest", "second\n2015\n2040"],
    "options": ["Best: =dry", "1521", "the years 2020 to 2040"],
    "removal": ["Key elements: 1 of 2", "second\ncollapse"],
    "sweep": ["100.1 %", "between 100 mm and 200 mm", "Too deep"],
    "solve": ["At least 212.4 mm"],
}


@pytest.fixture
def document(qapp):
    project = assessment.project()
    return Document(project, assessment.results(project))


def press(qtbot, button, path):
    """Press a button that asks for a file, and name that file."""

    def answer():
        dialog = QApplication.activeModalWidget()
        dialog.findChild(QLineEdit, "fileNameEdit").setText(str(path))
        dialog.accept()

    QTimer.singleShot(0, answer)
    qtbot.mouseClick(button, Qt.MouseButton.LeftButton)


def test_every_type_of_result_has_its_kind():
    for branch in get_args(get_args(Result)[0]):
        assert kind_of(branch.model_fields["type"].default).title


@pytest.mark.parametrize("name", WANTED)
def test_each_result_shows_its_figures_and_survives_going_stale(qtbot, document, name):
    page = turned_to(qtbot, document, name)
    for wanted in WANTED[name]:
        assert wanted in words(page)
    document.edit({"decay": None, "evidence": None, "variants": None, "dates": None}, "Edit")
    settled(qtbot, page)
    assert "Out of date" in words(page) and not visible(page, SliderView)


def test_the_page_opens_on_the_verdict_and_the_strip_names_the_year(qtbot, document):
    page = shown(qtbot, ResultsPage(document))
    settled(qtbot, page)
    assert "The requirements are met until 2030" in words(page)
    assert "Below target from 2030" in shown(qtbot, VerdictStrip(document)).text()


def test_the_report_has_the_same_results(document, tmp_path):
    write_pdf(document.project, document.results, tmp_path / "r.pdf")
    pages = [" ".join(page.extract_text().split()) for page in PdfReader(tmp_path / "r.pdf").pages]
    assert "met until 2030" in pages[1] and "Contents" in pages[2]
    for wanted in (
        "By 2029 at the latest",
        "1 521",
        "At least 212.4 mm",
        "0.704",
        "100 × 180 of 100 × 200 mm",
        "drilled",
    ):
        assert wanted in " ".join(pages[3:])


def test_a_design_situation_plots_beta_alpha_and_the_factor(qtbot):
    project = Project.from_data({"analyses": {"floor": {"type": "design_situation", "permanent_share": 0.7}}})
    view = shown(qtbot, ResultView(Document(project, {"floor": run(project, "floor")})))
    view.show_analysis("floor")
    qtbot.waitUntil(lambda: view.body.ready, timeout=60_000)
    assert len([plot for plot in view.findChildren(ChartView) if plot.isVisible()]) == 5


def test_the_year_slider_shrinks_the_section(qtbot, document):
    page = turned_to(qtbot, document, "life")
    (view,) = visible(page, SliderView)
    assert view.stop.text() == "2020"
    before = view.view.grab().toImage()
    qtbot.keyClick(view.slider, Qt.Key.Key_End)
    assert view.stop.text() == "2040" and view.view.grab().toImage() != before
    assert remains(document.project, "leak", 40).sound == (100, 200 - 2 * 30)
    slower = Update(name="leak: top rate", mean_before=2, std_before=0, mean=1, std=0)
    assert remains(document.project, "leak", 40, [slower]).sound == (100, 170)
    measured = slower.model_copy(update={"name": f"{document.project.decay['leak'].member}: h", "mean": 210})
    assert remains(document.project, "leak", 40, [slower, measured]).sound == (100, 180)
    assert remains(document.project, "leak", 500).share == 0


def test_a_plot_exports_as_bitmap_and_as_vectors(qtbot, document, tmp_path):
    page = turned_to(qtbot, document, "options")
    plot = next(each for each in visible(page, Captioned) if each.findChild(ChartView))
    for ending in ("png", "svg", "pdf"):
        press(qtbot, plot.export_button, tmp_path / f"plot.{ending}")
    assert QImage(str(tmp_path / "plot.png")).width() > 2000
    drawing = ElementTree.parse(tmp_path / "plot.svg").getroot()
    assert "=dry" in "".join(drawing.itertext()) and not drawing.findall(".//{*}image")
    (sheet,) = PdfReader(tmp_path / "plot.pdf").pages
    assert "Annual target 3.30" in " ".join(sheet.extract_text().split()) and not sheet.images


def test_a_table_copies_and_exports_numbers_as_numbers_and_names_as_text(qtbot, document, tmp_path):
    page = turned_to(qtbot, document, "options")
    table = next(each for each in visible(page, Captioned) if each.findChild(ResultTable))
    qtbot.mouseClick(table.copy_button, Qt.MouseButton.LeftButton)
    assert "'=dry" in QGuiApplication.clipboard().text()
    press(qtbot, table.export_button, tmp_path / "options.xlsx")
    name, *_, total = CalamineWorkbook.from_path(tmp_path / "options.xlsx").get_sheet_by_index(0).to_python()[2]
    assert name.startswith("=dry") and total == 1521


def test_a_table_exports_unrounded_numbers_and_percentages(qtbot, document, tmp_path):
    document.set_result("eurocode", samples.code_check(document.project, 0.876543))
    page = turned_to(qtbot, document, "eurocode")
    table = next(each for each in visible(page, Captioned) if each.findChild(ResultTable))
    press(qtbot, table.export_button, tmp_path / "check.xlsx")
    titles, *rows = CalamineWorkbook.from_path(tmp_path / "check.xlsx").get_sheet_by_index(0).to_python()
    assert max(row[titles.index("Utilisation [%]")] for row in rows) == pytest.approx(87.6543)


def test_a_long_cell_gets_the_lines_that_it_needs(qtbot, document):
    page = turned_to(qtbot, document, "safety")
    models = next(table for table in visible(page, ResultTable) if "damage" in table.content.caption)
    assert models.view.rowHeight(0) > 1.5 * models.view.horizontalHeader().height()
    assert samples.HOSTILE in words(page)
