from base64 import b64decode

import docx
import numpy as np
import pytest
from pypdf import PdfReader
from PySide6.QtGui import QImage

from gui.document import Document
from gui.report import ReportPage, write_pdf
from gui.report.pictures import decoded, from_file
from gui.report.word import writing_docx
from projects.errors import InputError
from projects.storage import open_project, save_project
from tests.gui import assessment, samples
from tests.gui.test_result_views import press
from tests.gui.test_results import shown

pytestmark = pytest.mark.usefixtures("qapp")


def picture(path, width=300, height=200):
    noise = np.random.default_rng(1).integers(0, 256, (height, width, 4), np.uint8)
    assert QImage(noise.data, width, height, QImage.Format.Format_RGBX8888).save(str(path), None, 100)
    return path


def test_photographs_are_added_captioned_saved_and_printed(qtbot, tmp_path):
    project = samples.two_beams()
    document = Document(project, samples.all_results(project))
    page = shown(qtbot, ReportPage(document))
    page.tabs.setCurrentIndex(1)
    wording = page.wording
    press(qtbot, wording.logo_button, picture(tmp_path / "logo.png"))
    press(qtbot, wording.add_button, picture(tmp_path / "foot.jpg"))
    qtbot.waitUntil(lambda: len(wording.captions) == 1, timeout=60_000)
    qtbot.keyClicks(wording.captions[0].line, "The <b>wet</b> foot\r")
    save_project(tmp_path / "p.kingpost", document.project)
    write_pdf(open_project(tmp_path / "p.kingpost").project, document.results, tmp_path / "r.pdf")
    pages = PdfReader(tmp_path / "r.pdf").pages
    text = " ".join(" ".join(page.extract_text().split()) for page in pages)
    assert "Photograph 1. The <b>wet</b> foot" in text and "β 4.21" in text
    assert len(pages[0].images) == 1 and sum(len(page.images) for page in pages) == 2

    (tmp_path / "notes.jpg").write_text("No picture")
    press(qtbot, wording.add_button, tmp_path / "notes.jpg")
    qtbot.waitUntil(lambda: "notes.jpg" in wording.error.text(), timeout=60_000)
    for _ in range(3):
        document.undo_stack.undo()
    assert document.project == project and not wording.captions


def test_a_large_photograph_is_brought_within_the_limits(tmp_path):
    kept = from_file(picture(tmp_path / "large.jpg", 1700, 1700))
    assert len(b64decode(kept)) <= 2**20 and decoded(kept).size().toTuple() == (1600, 1600)


@pytest.mark.parametrize(
    ("particulars", "cause"),
    [
        ({"logo": "logo.png"}, "JPEG or PNG"),
        ({"logo": "/9j/" + "A" * 1_500_000}, "at most 1 MB"),
        ({"photographs": [{"image": "/9j/"}] * 31}, "30"),
    ],
)
def test_the_file_refuses_pictures_beyond_its_limits(particulars, cause):
    with pytest.raises(InputError, match=cause):
        samples.two_beams(particulars=particulars)


def test_a_damaged_picture_is_named_on_the_page(tmp_path):
    write_pdf(samples.two_beams(particulars={"photographs": [{"image": "/9j/é!"}]}), {}, tmp_path / "r.pdf")
    assert any("damaged" in page.extract_text() for page in PdfReader(tmp_path / "r.pdf").pages)


def test_the_editable_report_has_real_headings_tables_and_plain_text(tmp_path):
    photograph = {"image": from_file(picture(tmp_path / "foot.jpg")), "caption": "Foot_of\0 <w:b/>"}
    project = assessment.project(particulars={"investigation": "One & two.\n\nThree.", "photographs": [photograph]})
    results = assessment.results(project)
    results["solve"] = results["solve"].model_copy(update={"inputs": "stale"})
    list(writing_docx(project, results, tmp_path / "r.docx"))
    written = docx.Document(tmp_path / "r.docx")
    styled = [(paragraph.style.name, paragraph.text) for paragraph in written.paragraphs]
    assert ("Heading 1", "3   Investigation") in styled and ("Normal", "One & two.") in styled
    assert ("Caption", "Photograph 1.  Foot_of <w:b/>") in styled
    cells = [cell.text for table in written.tables for row in table.rows for cell in row.cells]
    assert samples.HOSTILE in cells and "1\u00a0521" in cells
    assert "212.4" not in written.element.xml and "tblHeader" in written.element.xml
    assert len(written.inline_shapes) > 8 and "NUMPAGES" in written.sections[0].footer._element.xml


def test_saving_for_editing_waits_for_stale_analyses_too(qtbot, tmp_path):
    document = Document(samples.two_beams())
    page = shown(qtbot, ReportPage(document))
    with qtbot.waitSignal(document.run_requested):
        press(qtbot, page.docx_button, tmp_path / "r.docx")
    assert not (tmp_path / "r.docx").exists()
    for name, result in samples.all_results(document.project).items():
        document.set_result(name, result)
    document.run_finished.emit()
    qtbot.waitUntil(lambda: not page.delivering, timeout=60_000)
    assert "β 4.21" in docx.Document(tmp_path / "r.docx").element.xml
