"""The Structure step of a formula project: the formula, its variables and their correlations."""

import math
from functools import partial
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QFormLayout, QWidget

from gui.document import Document
from gui.formula import edits
from gui.formula.editor import FormulaEditor
from gui.formula.sparkline import Sparklines
from gui.widgets.basics import box, button, column, label, row, scrolled
from gui.widgets.density import law_of
from gui.widgets.errand import Errand
from gui.widgets.quantity import FAMILIES, QuantityEditor
from gui.widgets.table import Column, Rows, Table
from projects import limits
from projects.errors import InputError
from projects.model.formula import Formula
from projects.model.quantity import Distribution
from solver.probability.formula import COMPARISONS, FUNCTIONS, NESTING

_REFERENCE = {
    "Arithmetic": "+   -   *   /   ** (power)   ( )   pi",
    "Conditions": f"a if c else b, with  {'  '.join(COMPARISONS)}  and, or, not",
    "Functions": f"{', '.join(FUNCTIONS)}. log is natural; angles are in radians.",
    "Systems": "min(a, b) fails if either part fails; max(a, b) only if both do.",
    "Limits": f"{limits.FORMULA_LENGTH} characters, {NESTING} levels of nesting, {limits.VARIABLES} variables.",
}


class FormulaPage(QWidget):
    """Nothing is computed until the page is seen."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._current = 0
        self.editor = FormulaEditor()
        self.variables = Table(
            [
                Column("Name"),
                Column("Distribution", choices=lambda: (edits.FIXED, *FAMILIES.values())),
                Column("Mean", number=True, digits=5),
                Column("Deviation", number=True, digits=4, help="The standard deviation."),
                Column("Density", editable=False, help="Which values are likely: the higher the curve, the more so."),
            ],
            self._write_variables,
            self._remove_variables,
            "New variable",
            fitted=True,
            title="Variables",
        )
        self.variables.view.setItemDelegateForColumn(4, Sparklines(self._quantity, self))
        meaning = "How closely two variables move together, from −1 to 1; 0 means not at all."
        self.correlations = Table(
            [
                Column("Variable", choices=self._names),
                Column("With", choices=self._names),
                Column("Correlation", number=True, help=meaning),
            ],
            self._write_correlations,
            self._remove_correlations,
            "New pair",
            fitted=True,
            title="Correlations",
        )
        self.variable_problem, self.correlation_problem = label(role="error", wrap=True), label(role="error", wrap=True)
        self.quantity = QuantityEditor(expanded=True)
        self.add_button = button("Add", self._add, "plus")
        self.delete_button = button("Delete", self.variables.remove_selected, "trash")
        self._title = label(role="title", wrap=True)
        self._check = Errand(self)
        self._check.done.connect(self._show_impossible)
        self.correlation_problem.hide()
        self._lay_out()
        self.editor.edited.connect(self._write_formula)
        self.quantity.edited.connect(self._write_quantity)
        self.variables.rows_selected.connect(self._choose)
        document.changed.connect(self._refresh)
        document.opened.connect(self._start)

    def _lay_out(self) -> None:
        def card(title: str, words: str, *items: QWidget, buttons: tuple[QWidget, ...] = ()) -> QWidget:
            head = row(column(label(title, "heading"), label(words, "muted", wrap=True), spacing=2), *buttons)
            head.setStretch(0, 1)
            return box(column(head, *items, margin=14), "card")

        cards = column(
            card("Limit state", "The structure fails where the value is 0 or less.", self.editor),
            card(
                "Variables",
                "Use one system of units, and describe each load over the analysis's period.",
                self.variable_problem,
                self.variables,
                buttons=(self.add_button, self.delete_button),
            ),
            card("Correlations", "Pairs not listed are independent.", self.correlation_problem, self.correlations),
            None,
            spacing=12,
            margin=14,
        )
        reference = QFormLayout()
        for topic, words in _REFERENCE.items():
            name = label(topic, "muted")
            name.setAlignment(Qt.AlignmentFlag.AlignTop)
            reference.addRow(name, label(words, wrap=True))
        side = column(self._title, self.quantity, None, label("Formula language", "heading"), reference, margin=14)
        panel = box(column(scrolled(box(side))), "panel")
        panel.setFixedWidth(340)
        self.setLayout(row(scrolled(box(cards)), panel, spacing=0))

    @property
    def _formula(self) -> Formula:
        return edits.formula_of(self._document.project)

    def _names(self) -> list[str]:
        return list(self._formula.variables)

    def _quantity(self, place: int) -> float | Distribution | None:
        quantities = list(self._formula.variables.values())
        return quantities[place] if 0 <= place < len(quantities) else None

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def _start(self) -> None:
        self.editor.reset(self._formula.formula)
        self._choose([0])

    def _refresh(self) -> None:
        if not self.isVisible():
            return
        formula, rows, problems = self._formula, [], []
        for name, quantity in formula.variables.items():
            family = FAMILIES[quantity.distribution] if isinstance(quantity, Distribution) else edits.FIXED
            moments: list[float | None] = [None, None]
            try:
                law = law_of(quantity)
                moments = [float(f"{x:.12g}") if math.isfinite(x) else None for x in (law.mean, law.std)]
            except InputError as error:
                problems.append(f"{name}: {error}")
            rows.append([name, family, *moments, ""])
        self.variables.set_rows(rows)
        self.correlations.set_rows(formula.correlations)
        self.editor.set_value(formula.formula)
        self.editor.set_names(formula.variables)
        self.variable_problem.setText("\n".join(problems[:10]))
        self.variable_problem.setVisible(bool(problems))
        self._check.start(partial(_impossible, Formula() if problems else formula))
        self._choose([min(self._current, len(rows) - 1)])

    def _show_impossible(self, cause: str) -> None:
        self.correlation_problem.setText(cause)
        self.correlation_problem.setVisible(bool(cause))

    def _choose(self, rows: list[int]) -> None:
        self._current = max(rows[0], 0) if rows else self._current
        quantity = self._quantity(self._current)
        self._title.setText("No variables yet" if quantity is None else self._names()[self._current])
        self.quantity.setVisible(quantity is not None)
        self.quantity.set_value(quantity)
        self.delete_button.setEnabled(bool(self.variables.selected_rows()))

    def _add(self) -> None:
        place = len(self._formula.variables)
        self.variables.enter({(place, 0): edits.free_name(self._formula.variables)})
        if place < len(self._formula.variables):
            cell = self.variables.model.index(place, 0)
            self.variables.view.setCurrentIndex(cell)
            self.variables.view.edit(cell)

    def _write_formula(self, text: str) -> None:
        try:
            self._document.replace(edits.with_structure(self._document.project, formula=text), "Edit the formula")
        except InputError as error:
            self.editor.set_error(str(error))

    def _write_quantity(self, quantity: Any) -> None:
        name = self._names()[self._current]
        try:
            if quantity is None:
                raise InputError((), "A variable needs a value.")
            self._document.replace(edits.with_quantity(self._document.project, name, quantity), f"Change {name}")
        except InputError as error:
            self.quantity.set_error(error.problems[0].cause)

    def _write_variables(self, rows: Rows) -> None:
        text = "Add variables" if min(rows) >= len(self.variables.rows) else "Change variables"
        self._document.replace(edits.with_rows(self._document.project, self.variables.rows, rows), text)

    def _remove_variables(self, rows: list[int]) -> None:
        names = self._names()
        self._document.replace(edits.without(self._document.project, {names[row] for row in rows}), "Delete variables")

    def _write_correlations(self, rows: Rows) -> None:
        pairs = [list(pair) for pair in self._formula.correlations]
        for place, (first, second, rho) in sorted(rows.items()):
            taken = {frozenset(pair[:2]) for pair in pairs}
            free = (
                (a, b)
                for a in ([first] if first else self._names())
                for b in ([second] if second else self._names())
                if a != b and frozenset((a, b)) not in taken
            )
            pair = (first, second) if first and second else next(free, None)
            if pair is None:
                raise InputError((), "There is no further pair of variables to correlate.")
            pairs[place : place + 1] = [[*pair, rho or 0.0]]
        self._document.replace(edits.with_structure(self._document.project, correlations=pairs), "Change correlations")

    def _remove_correlations(self, rows: list[int]) -> None:
        pairs = [pair for place, pair in enumerate(self._formula.correlations) if place not in rows]
        self._document.replace(edits.with_structure(self._document.project, correlations=pairs), "Delete correlations")


def _impossible(formula: Formula) -> str:
    """Return why the correlations cannot hold, by the solver's own test; nothing if they can. Loads the compiler."""
    names = list(dict.fromkeys(name for first, second, rho in formula.correlations if rho for name in (first, second)))
    if not names:
        return ""
    from solver.probability.space import RandomVector

    try:
        RandomVector(names, [law_of(formula.variables[name]) for name in names], formula.correlations)
    except InputError as error:
        cause = error.problems[0].cause
        return cause[:1].upper() + cause[1:]
    return ""
