import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QLineEdit

from gui.document import Document
from gui.formula.page import FormulaPage
from projects.model.quantity import Distribution


@pytest.fixture
def opened(qtbot, purlin):
    document = Document(purlin)
    page = FormulaPage(document)
    qtbot.addWidget(page)
    page.resize(1150, 700)
    page.show()
    qtbot.waitExposed(page)
    return page, document


def click_cell(qtbot, table, row, column):
    place = table.view.visualRect(table.model.index(row, column)).center()
    qtbot.mouseClick(table.view.viewport(), Qt.MouseButton.LeftButton, pos=place)


def marked(page):
    return [mark.cursor.selectedText() for mark in page.editor.text.extraSelections()]


def test_errors_are_marked_while_typing_and_the_edit_undoes(qtbot, opened, purlin):
    page, document = opened
    page.editor.text.selectAll()
    qtbot.keyClicks(page.editor.text, "R - Qq")
    assert marked(page) == ["Qq"] and "no variable named" in page.editor.error.text()
    qtbot.keyClick(page.editor.text, Qt.Key.Key_Backspace)
    assert marked(page) == [] and "Not used: C, P, W" in page.editor.status.text()
    qtbot.waitUntil(lambda: document.project.structure.formula == "R - Q")
    document.undo_stack.undo()
    assert document.project == purlin and page.editor.text.toPlainText() == purlin.structure.formula


def test_a_mark_counts_letters_beyond_the_basic_plane(opened):
    page, document = opened
    document.edit({"structure": {"variables": {"𝛼": 1}, "formula": "𝛼 + 𝛼 - oops"}}, "Edit")
    assert marked(page) == ["oops"]


def test_leaving_the_formula_keeps_it_at_once(qtbot, opened):
    page, document = opened
    page.activateWindow()
    page.editor.text.setFocus()
    qtbot.waitUntil(page.editor.text.hasFocus)
    page.editor.text.selectAll()
    qtbot.keyClicks(page.editor.text, "R - (")
    page.variables.setFocus()
    assert document.project.structure.formula == "R - ("


def test_adding_and_naming_a_variable(qtbot, opened):
    page, document = opened
    qtbot.mouseClick(page.add_button, Qt.MouseButton.LeftButton)
    line = page.variables.view.findChild(QLineEdit)
    qtbot.keyClicks(line, "f_v")
    qtbot.keyClick(line, Qt.Key.Key_Return)
    qtbot.waitUntil(lambda: list(document.project.structure.variables)[-1] == "f_v")


def test_a_rename_reaches_formula_correlations_and_variants(opened):
    page, document = opened
    structure = {"formula": "R - 1e3*Q - RQ", "correlations": [["R", "Q", 0.2]], "variables": {"RQ": 1, "e3": 2}}
    variants = {"weak": {"structure": {"variables": {"R": {"mean": 20}}}}}
    document.edit({"structure": structure, "variants": variants}, "Edit")
    page.variables.enter({(0, 0): "σ", (6, 0): "other"})
    formula = document.project.structure
    assert formula.formula == "σ - 1e3*Q - RQ" and formula.correlations == (("σ", "Q", 0.2),)
    assert next(iter(formula.variables)) == "σ"
    assert document.project.variant("weak").structure.variables["σ"].mean == 20


@pytest.mark.parametrize("name", ["Q", "max", "2x", "a b", "<b>x</b>", ""])
def test_a_bad_name_is_refused_with_its_reason(opened, purlin, name):
    page, document = opened
    page.variables.enter({(0, 0): name})
    assert document.project == purlin and page.variables.error.isVisible()


def test_typing_in_the_table_keeps_what_was_not_typed(opened):
    page, document = opened
    page.variables.enter({(0, 2): "40", (1, 3): "0,2", (2, 1): "Weibull", (3, 1): "Fixed", (4, 2): "0.5"})
    assert list(document.project.structure.variables.values()) == [
        Distribution(distribution="lognormal", mean=40.0, cov=0.25),
        Distribution(distribution="gumbel", mean=0.384, std=0.2),
        Distribution(distribution="weibull", mean=0.78, cov=0.35),
        0.084,
        Distribution(distribution="normal", mean=0.5, std=0.04),
    ]


def test_pasting_variables_from_a_spreadsheet(opened):
    page, document = opened
    QGuiApplication.clipboard().setText("a\tgamma\t3\t0,5\nb\t\t7\t\n")
    page.variables.paste()
    variables = document.project.structure.variables
    assert variables["a"] == Distribution(distribution="gamma", mean=3.0, std=0.5) and variables["b"] == 7


def test_the_quantity_editor_edits_the_selected_variable_and_delete_removes_it(qtbot, opened):
    page, document = opened
    document.edit({"structure": {"correlations": [["Q", "C", 0.3]]}}, "Edit")
    click_cell(qtbot, page.variables, 1, 0)
    line = page.quantity.number.line
    line.selectAll()
    qtbot.keyClicks(line, "0,5")
    qtbot.keyClick(line, Qt.Key.Key_Return)
    assert document.project.structure.variables["Q"].mean == 0.5
    qtbot.mouseClick(page.delete_button, Qt.MouseButton.LeftButton)
    assert "Q" not in document.project.structure.variables and not document.project.structure.correlations
    assert marked(page) == ["Q"]


def test_an_impossible_correlation_shows_its_reason(opened, qtbot):
    page, _ = opened
    page.correlations.enter({(0, 0): "R", (0, 1): "Q", (0, 2): "-0.99"})
    qtbot.waitUntil(lambda: "lowest possible" in page.correlation_problem.text(), timeout=120_000)
    page.correlations.enter({(0, 2): "0.9", (1, 0): "R", (1, 1): "C", (1, 2): "0.9", (2, 0): "Q", (2, 1): "C"})
    qtbot.waitUntil(lambda: "cannot all hold at once" in page.correlation_problem.text())
    page.correlations.enter({(2, 2): "0.8"})
    qtbot.waitUntil(page.correlation_problem.isHidden)
