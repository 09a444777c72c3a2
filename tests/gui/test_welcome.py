"""The welcome page, the form of a template, the manual, and what the window remembers."""

import re
from itertools import pairwise

import pytest
from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QImage, QTextDocument
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QMessageBox, QSplitter

from gui import preferences, starter, theme
from gui.help import manual, pages
from gui.help.about import About
from gui.steps import STEPS
from gui.window import MainWindow
from projects.storage import save_project
from projects.templates import TEMPLATES, build
from projects.version import VERSION

CTRL, Key = Qt.KeyboardModifier.ControlModifier, Qt.Key


def tile(shelf, title):
    return next(tile for tile in shelf.tiles if tile.title == title)


@pytest.fixture
def form(newcomer):
    newcomer.press(tile(newcomer.window.welcome.templates, "Queen post truss"))
    return newcomer.window.template_form


def test_each_template_has_its_picture_and_a_form_that_fits(newcomer, launched):
    newcomer.wait(lambda: all(tile.project for tile in launched.welcome.examples.tiles))
    assert not launched.commands["Run"].isEnabled()
    for name, template in TEMPLATES.items():
        newcomer.press(own := tile(launched.welcome.templates, template.title))
        form = launched.template_form
        assert own.project == form.preview.project == build(name)
        assert not form.grab().isNull() and form.questions.width() <= form.questions.parent().width()
        newcomer.key(Key.Key_Escape)
    assert launched.welcome.isVisible()


def test_recent_projects_are_shown_even_if_one_is_gone(newcomer, launched, truss, tmp_path):
    save_project(path := tmp_path / "mill & barn.kingpost", truss)
    for own in (tmp_path / "gone.kingpost", path):
        preferences.remember_file(str(own))
    launched.files.new(starter.new_frame())
    newcomer.key("n", CTRL)
    newcomer.wait(lambda: launched.welcome.recent.tiles[0].project == truss)
    newcomer.key(Key.Key_Return)
    assert launched.document.path == path and launched.steps.isVisible()


def test_the_picture_follows_the_typing(newcomer, form):
    newcomer.type(form.questions.fields["span"], "11", enter=False)
    assert form.preview.project.structure.nodes["D"] == (11, 0)
    newcomer.key(Key.Key_Escape)
    assert form.isVisible() and form.preview.project.structure.nodes["D"] == (8, 0)


def test_a_refused_value_stays_and_keeps_the_project_from_being_made(newcomer, form):
    fields = form.questions.fields
    newcomer.type(fields["opening"], "7")
    newcomer.type(fields["pitch"], "40")
    newcomer.key(Key.Key_Return, CTRL)
    assert form.isVisible() and fields["opening"].error.text() == "Must be from 0.8 to 6.4 m for this span"
    newcomer.type(fields["span"], "14", enter=False)
    newcomer.key(Key.Key_Return, CTRL)
    assert newcomer.document.project == build("queen_post", {"span": 14, "pitch": 40, "opening": 7})
    assert newcomer.document.modified


def test_layers_are_added_weighed_and_removed(newcomer, form):
    field = form.questions.fields["roof"]
    menu = field.add_button.menu()
    menu.aboutToShow.emit()
    next(own for own in menu.actions()[0].menu().actions() if own.text().startswith("Solar")).trigger()
    QApplication.processEvents()
    newcomer.type(field.weights["Clay plain tiles"], "0,7")
    newcomer.key(Key.Key_Tab)
    newcomer.key(Key.Key_Tab)
    newcomer.key(Key.Key_Tab)
    newcomer.key(Key.Key_Space)
    assert list(field.weights) == ["Clay plain tiles", "Common rafters and purlins", "Solar panels"]
    assert form.preview.project.actions["roofing"].characteristic == 1.05


def test_tab_goes_down_the_form_to_its_button(newcomer, form):
    heights = []
    while form.questions.isAncestorOf(focus := QApplication.focusWidget()):
        heights.append(focus.mapTo(form.questions, focus.rect().center()).y())
        newcomer.key(Key.Key_Tab)
    assert focus is form.accept_button and len(heights) > 30
    assert all(later > earlier - 5 for earlier, later in pairwise(heights))


def test_parameters_change_later_as_one_step_that_says_what_it_overwrites(user, window):
    window.files.new(build("king_post"))
    user.document.edit({"title": "Mill", "structure": {"members": {"tie": {"h": 250}}}}, "Change")
    before = user.document.project
    user.press(window.steps.extra)
    form = window.template_form
    user.type(form.questions.fields["span"], "8")
    assert not form.consequences.isVisible()
    user.type(form.questions.fields["tie_h"], "200")
    assert form.consequences.text() == "Overwrites your members › tie › h."
    assert user.document.project is before
    user.press(form.accept_button)
    assert user.document.project == build("king_post", {"span": 8, "tie_h": 200}).patched({"title": "Mill"})
    user.key("z", CTRL)
    assert user.document.project == before


def test_a_template_that_no_longer_fits_changes_nothing(user, window):
    window.files.new(project := build("fink").patched({"template": {"parameters": {"span": "wide"}}}))
    user.key("t", CTRL)
    assert "no longer fits" in window.template_form.consequences.text()
    user.press(window.template_form.accept_button)
    assert user.document.project is project


def test_closing_the_project_asks_and_leads_to_the_welcome_page(user, window):
    user.document.edit({"title": "Mill"}, "Change title")
    user.will_answer(QMessageBox.StandardButton.Discard)
    user.command("Close the project")
    assert window.welcome.isVisible() and not window.welcome.back_button.isVisible() and not user.document.modified


def test_keys_turn_the_steps_and_f1_opens_the_page_of_the_step(user, window):
    user.key(Key.Key_PageDown, CTRL)
    assert window.steps.title == "Materials"
    user.key("9", CTRL)
    QTest.keyClick(window, Key.Key_F1)
    assert window.manual.isVisible() and window.manual.page.name == "report.md"
    window.manual.search.setText("queen post")
    window.manual.search.returnPressed.emit()
    assert window.manual.text.textCursor().selectedText().lower() == "queen post"


def test_every_step_has_its_page(dressed):
    assert {step.title for step in STEPS} < manual.STEP_PAGES.keys()
    for link in (*manual.STEP_PAGES.values(), *manual.STRUCTURE_PAGES.values()):
        name, _, anchor = link.partition("#")
        pages.typeset(text := QTextDocument(), pages.folder() / name, 600, theme.LIGHT)
        assert not anchor or pages.heading(text, anchor), link


def test_links_and_pictures_of_the_manual_work(launched, tmp_path, monkeypatch):
    (tmp_path / "more").mkdir()
    (tmp_path / "templates.md").write_text("# One\n\n[on](more/two.md#far-down)\n")
    (tmp_path / "more" / "two.md").write_text("# Two\n\n![](../wide.png)\n\n" + "Text\n\n" * 60 + "## Far down\n\nEnd")
    (image := QImage(3000, 300, QImage.Format.Format_RGB32)).fill(Qt.GlobalColor.red)
    image.save(str(tmp_path / "wide.png"))
    monkeypatch.setattr(pages, "folder", lambda: tmp_path)
    launched.commands["Manual"].trigger()
    text = launched.manual.text
    assert text.find("on", text.document().FindFlag.FindWholeWords)
    launched.manual.follow(QUrl(text.textCursor().charFormat().anchorHref()))
    assert launched.manual.page.name == "two.md" and text.verticalScrollBar().value() > 1000
    text.verticalScrollBar().setValue(0)
    assert text.grab().toImage().pixelColor(200, 100).name() == "#ff0000" and not text.horizontalScrollBar().maximum()
    launched.manual.back_button.click()
    assert launched.manual.page.name == "templates.md"


def test_about_names_the_version_and_the_licences(launched):
    launched.commands["About Kingpost"].trigger()
    about = launched.findChild(About)
    assert VERSION in about.summary.toPlainText() and re.search(r"PySide6.* 6\..*LGPL", about.summary.toPlainText())
    assert "SIL Open Font License" in about.licences.toPlainText()
    about.close()


def test_the_dividers_are_remembered(user, window):
    def divider(window):
        return window.steps.stack.currentWidget().findChild(QSplitter)

    divider(window).moveSplitter(divider(window).sizes()[0] - 90, 1)
    other = MainWindow()
    other.resize(window.size())
    other.show()
    other.files.new(starter.new_frame())
    QApplication.processEvents()
    sizes = divider(other).sizes()
    other.close()
    assert sizes == divider(window).sizes()


def test_a_table_after_code_keeps_its_head(dressed, tmp_path):
    (page := tmp_path / "page.md").write_text("```\ncode\n```\n\n| Part | Holds |\n|---|---|\n| a | b |\n")
    pages.typeset(text := QTextDocument(), page, 600, theme.LIGHT)
    assert text.rootFrame().childFrames()[0].cellAt(0, 0).firstCursorPosition().block().text() == "Part"
