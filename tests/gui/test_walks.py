"""From the welcome page to the printed assessment, as a new user would, in at most twenty inputs."""

import math

import pytest
from pypdf import PdfReader
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

MOST_INPUTS = 20


class Walk:
    """Counts as one input each click, each key, and each value typed with the Tab that ends it."""

    def __init__(self, user):
        self.user, self.window, self.inputs = user, user.window, 0

    def click(self, widget, point=None):
        self.inputs += 1
        QApplication.processEvents()
        point = point or widget.rect().center()
        assert widget.visibleRegion().contains(point), "it would take scrolling"
        QTest.mouseClick(widget, Qt.MouseButton.LeftButton, pos=point)

    def enter(self, *texts):
        """Type over the field that has the focus, and go on to the next. Nothing typed leaves it as it is."""
        for text in texts:
            self.inputs += 1
            QTest.keyClicks(QApplication.focusWidget(), text)
            self.user.key(Qt.Key.Key_Tab)

    def overtype(self, field, *texts):
        self.inputs += 1
        assert not field.visibleRegion().isEmpty(), "it would take scrolling"
        QTest.mouseClick(field.control, Qt.MouseButton.LeftButton)
        QTest.mouseDClick(field.control, Qt.MouseButton.LeftButton)
        self.enter(*texts)

    def choose(self, title):
        self.click(next(tile for tile in self.window.welcome.templates.tiles if tile.title == title))
        QApplication.processEvents()
        return self.window.template_form

    def print_report(self, pdf):
        """Save the PDF, which runs the analyses, and return its text."""
        steps = self.window.steps.list
        self.click(steps.viewport(), steps.visualItemRect(steps.item(steps.count() - 1)).center())
        self.user.will_answer(pdf)
        self.inputs += 1  # the file's name
        self.click(self.window.steps.stack.currentWidget().pdf_button)
        self.user.wait(lambda: pdf.exists() or self.window.crashes)
        assert self.inputs <= MOST_INPUTS
        assert all((own.error, own.warnings) == (None, ()) for own in self.window.document.results.values())
        return " ".join(" ".join(page.extract_text() for page in PdfReader(pdf).pages).split())


@pytest.fixture
def walk(newcomer):
    return Walk(newcomer)


def test_a_queen_post_truss_of_9_m(walk, tmp_path):
    form = walk.choose("Queen post truss")
    walk.enter("9", "40", "3,5", "", "C22", "160", "220", "160", "240")
    walk.overtype(form.questions.fields["snow"], "1,2", "0.7")
    walk.click(form.accept_button)
    text = walk.print_report(tmp_path / "truss.pdf")

    document = walk.window.document
    assert walk.inputs == 17
    assert document.frame.nodes["G"] == pytest.approx((4.5, 4.5 * math.tan(math.radians(40))))
    assert (document.frame.members["tie"].h.mean, document.project.materials["timber"].strength_class) == (240, "C22")
    assert [document.project.actions[name].characteristic for name in ("snow", "wind from the left")] == [1.2, 0.7]
    for words in ("Queen post truss, 9 m", f"{document.results['Reliability'].beta:.2f}", "straining beam", "assumed"):
        assert words in text


def test_a_beam(walk, tmp_path):
    form = walk.choose("Single-span beam")
    walk.enter("6", "2", "", "160", "300", "0")
    walk.overtype(form.questions.fields["snow"], "1,5", "0")
    walk.click(form.accept_button)
    text = walk.print_report(tmp_path / "beam.pdf")

    # Roof 0.67 kN/m² and snow 0.8 × 1.5 kN/m² on 2 m, and the beam at 420 kg/m³, against 0.8 × 24 / 1.3 MPa.
    moment = (1.35 * (0.67 * 2 + 0.16 * 0.3 * 4.2 * 0.981) + 1.5 * 1.2 * 2) * 6**2 / 8
    used = moment * 1e6 / (160 * 300**2 / 6) / (0.8 * 24 / 1.3)
    assert walk.window.document.results["Eurocode check"].utilisation == pytest.approx(used, rel=1e-4)
    assert walk.inputs == 14 and "Single-span beam, 6 m" in text and f"{100 * used:.0f}" in text


def test_a_roof(walk, tmp_path):
    form = walk.choose("Purlin roof")
    walk.enter("16", "4", "6", "1,6")
    walk.overtype(form.questions.fields["snow"], "1,25")
    walk.click(form.accept_button)
    text = walk.print_report(tmp_path / "roof.pdf")

    document = walk.window.document
    assert (walk.inputs, document.project.structure.area, document.project.structure.lines) == (11, 384, 10)
    for words in ("Purlin roof, 24 × 16 m", f"{document.results['Reliability'].beta:.2f}", "Robustness"):
        assert words in text
