import os
import re
import subprocess
import sys
from pathlib import Path

import pytest
from pypdf import PdfReader
from PySide6.QtPrintSupport import QPrinter

from gui.document import Document
from gui.report import ReportPage, write_pdf
from projects.model.project import Project
from projects.results import ReliabilityResult
from projects.storage import EXAMPLES, open_project
from projects.templates import build
from tests.gui import samples

pytestmark = pytest.mark.usefixtures("qapp")
EDIT = {"structure": {"members": {"second": {"h": 180}}}}


def read(path):
    return [" ".join(page.extract_text().split()) for page in PdfReader(path).pages]


@pytest.fixture
def report(tmp_path):
    def write(project, results):
        write_pdf(project, results, tmp_path / "report.pdf")
        return read(tmp_path / "report.pdf")

    return write


@pytest.fixture
def page(qtbot):
    project = samples.two_beams()
    document = Document(project, samples.all_results(project))
    widget = ReportPage(document)
    qtbot.addWidget(widget)
    widget.resize(1100, 700)
    widget.show()
    return widget, document


def test_the_report_follows_its_outline(report, tmp_path):
    project = samples.two_beams(particulars={"client": "<a href='x'>Müller</a>", "conclusions": "Stop the first leak."})
    pages = report(project, samples.all_results(project))
    assert "Two <i>beams</i>" in pages[0] and "<a href='x'>Müller</a>" in pages[0]
    assert "β 4.21 (50 years) ≥ 3.80" in pages[1] and "87.2 %" in pages[1] and "are met" in pages[1]
    for number, text in enumerate(pages[1:], 2):
        assert f"Page {number} of {len(pages)}" in text
    body = " ".join(pages[2:])
    for wanted in (samples.HOSTILE, "11.11 / 14.77", "seed 77", "Stop the first leak.", "conformity with no standard"):
        assert wanted in body
    for wanted in ("Joints and their fasteners", "Date and signature", "9.000 m", "Sensitivity factor α [–]"):
        assert wanted in body
    assert not any(page.images for page in PdfReader(tmp_path / "report.pdf").pages)


def test_the_checks_of_all_members_are_an_appendix_that_is_asked_for(report):
    project = samples.two_beams()
    results = samples.all_results(project)
    assert "12.11 / 14.77" not in " ".join(report(project, results))
    text = " ".join(report(project.patched({"particulars": {"chapters": {"details": True}}}), results))
    assert text.index("11.11 / 14.77") < text.index("Date and signature") < text.index("12.11 / 14.77")


def test_the_contents_give_the_right_pages(report):
    project = samples.two_beams()
    pages = report(project, samples.all_results(project))
    entries = re.findall(
        r"([\d.]+|[A-D](?= )) ?([A-Za-z][A-Za-z ]+?) ?(\d+) ", re.split("Scope This|Two <i>", pages[2])[0]
    )
    assert len(entries) > 12
    for number, title, place in entries:
        assert f"{number} {title}" in pages[int(place) - 1]


def test_stale_results_and_errors_are_named_and_never_printed(report):
    results = samples.all_results(samples.two_beams())
    project = samples.two_beams().patched(EDIT)
    results["safety"] = samples.stamped(project, "safety", ReliabilityResult(error="FORM did not converge."))
    text = " ".join(report(project, results))
    assert "87.2" not in text and "11.11" not in text and "No verdict" in text
    assert "“eurocode” gave no result. Its last result is out of date" in text
    assert "“safety” gave no result. FORM did not converge." in text


def test_long_tables_repeat_their_heads_and_long_texts_lose_nothing(report):
    nodes = {f"N{number}": [number + 10, 0] for number in range(150)}
    words = " ".join(f"w{number}" for number in range(3000))
    patch = {"structure": {"nodes": nodes}, "particulars": {"scope": words}, "materials": {"timber": {"source": words}}}
    pages = report(samples.two_beams().patched(patch), {})
    with_nodes = [text for text in pages if re.search(r"N\d+ \d+\.000 0\.000", text)]
    assert len(with_nodes) > 2 and all("Node x [m] y [m] Support" in text for text in with_nodes)
    assert sorted(re.findall(r"w\d+", " ".join(pages))) == sorted(2 * words.split())


def test_a_formula_project_has_a_report(report, purlin):
    text = " ".join(report(purlin, {"auto": samples.reliability(purlin, 4.41, "auto")}))
    assert "1 - 8.9*(C*Q + W + P)/R" in text and "β 4.41 (1 year)" in text and "Eurocode" not in text


@pytest.mark.parametrize("name", [None, *sorted(path.name for path in EXAMPLES.glob("*.kingpost"))])
def test_a_project_without_results_gets_no_verdict(report, name):
    project = open_project(EXAMPLES / name).project if name else Project.from_data({})
    assert "No verdict" in report(project, {})[1]


def test_an_unwritable_path_raises(tmp_path):
    with pytest.raises(OSError):
        write_pdf(samples.two_beams(), {}, tmp_path / "missing" / "report.pdf")
    assert not list(tmp_path.iterdir())


def test_it_needs_no_display_and_no_solver(tmp_path):
    script = (
        "import sys, projects.errors; from gui.report import write_pdf; from tests.gui import samples;"
        "import gui.results.page, gui.results.strip, gui.formula.page;"
        "p = samples.two_beams(); write_pdf(p, samples.all_results(p), sys.argv[1]);"
        "assert not {'numba', 'scipy'} & sys.modules.keys()"
    )
    bare = {key: value for key, value in os.environ.items() if key not in ("QT_QPA_PLATFORM", "DISPLAY")}
    subprocess.run(
        [sys.executable, "-c", script, tmp_path / "r.pdf"], env=bare, cwd=Path(__file__).parents[2], check=True
    )
    assert "β 4.21" in read(tmp_path / "r.pdf")[1]


def delivered(qtbot, widget):
    qtbot.waitUntil(lambda: not widget.delivering, timeout=60_000)


def test_saving_leaves_the_window_alive_and_keeps_the_project_as_it_was(qtbot, page, tmp_path):
    widget, document = page
    widget.export_pdf(tmp_path / "r.pdf")
    widget.export_docx(tmp_path / "r.docx")
    assert widget.delivering
    document.edit(EDIT, "Edit")
    delivered(qtbot, widget)
    assert "β 4.21" in read(tmp_path / "r.pdf")[1] and widget.message.text() == "Saved as r.docx."


def test_closing_the_window_finishes_the_report(page, tmp_path):
    page[0].export_pdf(tmp_path / "r.pdf")
    page[0].close()
    assert "β 4.21" in read(tmp_path / "r.pdf")[1]


def test_values_that_override_a_class_are_printed(report, beam):
    text = " ".join(report(beam, {}))
    assert "For the Eurocode check" in text and "3.2" in text and "9.056 days" in text


def test_a_template_states_its_parameters_and_draws_each_kind_of_load_apart(report):
    project = build("queen_post", {"spacing": 2.35})
    text = " ".join(report(project, {}))
    assert "2.35 m" in text and "Snow loads" in text and "Wind loads" in text and "edited since" not in text
    edited = project.patched({"structure": {"members": {"tie": {"b": 99}}}})
    assert "edited since" in " ".join(report(edited, {}))


def test_paper_and_chapters_are_kept_in_the_project(qtbot, page, tmp_path):
    widget, document = page
    qtbot.waitUntil(lambda: widget.ready, timeout=60_000)
    before = len(widget.preview.pages)
    widget.paper.set_value("Letter")
    widget.paper.combo.activated.emit(1)
    for check in widget.chapters.checks.values():
        if check.isChecked():
            check.click()
    qtbot.waitUntil(lambda: widget.ready, timeout=60_000)
    assert document.project.particulars.chapters["basis"] is False and document.is_current("safety")
    assert len(widget.preview.pages) < before
    widget.export_pdf(tmp_path / "r.pdf")
    delivered(qtbot, widget)
    assert list(PdfReader(tmp_path / "r.pdf").pages[0].mediabox) == [0, 0, 612, 792]
    text = " ".join(read(tmp_path / "r.pdf"))
    assert "11.11" not in text and "Joints and their fasteners" in text and "Date and signature" in text


def test_export_waits_for_the_stale_analyses(qtbot, page, tmp_path):
    widget, document = page
    document.edit(EDIT, "Edit")
    with qtbot.waitSignal(document.run_requested) as request:
        widget.export_pdf(tmp_path / "r.pdf")
    assert request.args == [["forces", "eurocode", "safety"]] and not (tmp_path / "r.pdf").exists()
    for name, result in samples.all_results(document.project).items():
        document.set_result(name, result)
    document.run_finished.emit()
    delivered(qtbot, widget)
    assert "β 4.21" in read(tmp_path / "r.pdf")[1]


def test_a_stopped_run_or_a_bad_path_makes_no_report_and_says_so(qtbot, page, tmp_path):
    widget, document = page
    widget.export_pdf(tmp_path / "missing" / "r.pdf")
    delivered(qtbot, widget)
    assert widget.message.text().startswith("No report was made")
    document.edit(EDIT, "Edit")
    widget.export_pdf(tmp_path / "r.pdf")
    document.run_finished.emit()
    assert "stopped" in widget.message.text() and not (tmp_path / "r.pdf").exists()


def test_printing_a_range_of_pages(qtbot, page, tmp_path):
    printer = QPrinter(QPrinter.PrinterMode.HighResolution)
    printer.setOutputFileName(str(tmp_path / "printed.pdf"))
    printer.setFromTo(2, 3)
    page[0].print_report(printer)
    delivered(qtbot, page[0])
    summary, contents = read(tmp_path / "printed.pdf")
    assert "β 4.21" in summary and "Contents" in contents


@pytest.mark.parametrize("name", ["glulam-beam", "old-roof-survey"])
def test_a_drawing_stays_with_the_words_that_lead_to_it(report, name):
    for text in report(open_project(EXAMPLES / f"{name}.kingpost").project, {}):
        assert ("modelled as a plane frame" in text) == ("The structure to scale" in text)
        assert ("weight is added" in text) == ("as a multiple of its action" in text)
