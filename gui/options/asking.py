"""The tab on which a number is swept, or solved for a target."""

from functools import partial

from gui.document import Document
from gui.editors import study_rows
from gui.editors.analysis_rows import VARIANT, shared_sections
from gui.editors.entries import LIST_WIDTH, EntryList
from gui.editors.form import NARROW_LABEL_WIDTH, Form, explain
from gui.editors.naming import NameField
from gui.editors.rows import Entry, Section
from gui.editors.view import View
from gui.editors.years import year_words
from gui.options import questions
from gui.options.comparing import panel, result_sheet
from gui.options.numbers import is_time, path_words
from gui.options.prompt import Prompt, Values
from gui.options.variants import structure_type
from gui.results import ResultView
from gui.widgets.basics import box, button, column, label, literal, row, tip
from gui.widgets.numbers import format_number
from projects.edits import in_variant
from projects.errors import InputError
from projects.model.analysis import Solve
from projects.paths import with_number
from projects.results import SolveResult
from projects.rounding import to_safe_side

_ANY = {"solve": "Solve for any number", "sweep": "Sweep any number"}


def _summary(entry: Entry) -> str:
    return str(path_words(entry.project.variant(entry.get("variant")), tuple(entry.get("paths")[0])))


def on_the_safe_side(result: SolveResult) -> float | None:
    """Return the answer, or the safe end of its interval, rounded towards the side on which the target holds."""
    if result.value is None:
        return None
    above = result.safe_side == "above"
    value = result.interval[above] if result.interval else result.value
    return to_safe_side(value, above)


class AskingPage(View):
    """The sweeps and solves among the analyses, each with its form and its result."""

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.current: str | None = None
        adders = {title: partial(self._ask, title) for title in questions.QUESTIONS}
        adders |= {words: partial(self._add, kind) for kind, words in _ANY.items()}
        self.entries = EntryList(document, "analysis", "Questions", _summary, adders, study_rows.is_study, "Ask")
        self.entries.chosen.connect(self.choose)
        side = box(column(self.entries, margin=12), "side")
        side.setFixedWidth(LIST_WIDTH)
        self.name = NameField(document, "analysis")
        self.name.renamed.connect(self.choose)
        (caption := label("Name")).setFixedWidth(NARROW_LABEL_WIDTH)
        time, *settings = shared_sections("of.")
        sections = [Section("", [VARIANT, *study_rows.SECTION.rows, *time.rows]), *settings]
        self.form = Form(document, sections, narrow=True, lead=box(row(caption, self.name)))
        self._panel = panel(self.form)
        self.result = ResultView(document)
        self.use_button = button("", self._use, "check")
        self.use_button.setToolTip(tip("The safe end of the answer's 95 % interval, rounded to the safe side."))
        self._use_row = box(row(self.use_button, None))
        self.starters = {title: button(title, adder) for title, adder in adders.items()}
        words = "Name the target, and find the number that meets it. Or watch β while a number changes."
        starters = row(column(*self.starters.values()), None)
        self._empty = box(column(label("Ask the other way round", "title"), label(words, "muted", True), starters))
        self.setLayout(row(side, self._panel, result_sheet(self._empty, self._use_row, self.result), spacing=0))
        document.results_changed.connect(self._offer_value)

    def refresh(self) -> None:
        self.current = self.entries.nearest(self.current)
        self.entries.refresh(self.current)
        kind = structure_type(self.document.project)
        suited = [*(title for title, own in questions.QUESTIONS.items() if kind in own.structures), *_ANY.values()]
        self.entries.offer(suited)
        for title, starter in self.starters.items():
            starter.setVisible(title in suited)
        self.name.set_value(self.current)
        self.form.bind([("analyses", self.current)] if self.current else [])
        self._empty.setVisible(self.current is None)
        for widget in (self._panel, self.result):
            widget.setVisible(self.current is not None)
        if self.current is not None:
            self.result.show_analysis(self.current)
        self._offer_value()

    def choose(self, name: str) -> None:
        """Show the named analysis."""
        self.current = name
        self.invalidate()

    def _answer(self) -> tuple[Solve, float] | None:
        document, name = self.document, self.current or ""
        analysis, result = document.project.analyses.get(name), document.results.get(name)
        if not isinstance(analysis, Solve) or not isinstance(result, SolveResult) or not document.is_current(name):
            return None
        value = on_the_safe_side(result)
        return None if value is None or value == result.current else (analysis, value)

    def _offer_value(self) -> None:
        answer = self._answer()
        self._use_row.setVisible(answer is not None)
        if answer is not None:
            analysis, value = answer
            unit = path_words(self.document.project.variant(analysis.variant), analysis.paths[0]).unit
            where = "the project" if analysis.variant is None else "its variant"
            words = f"{format_number(value)} {unit}".strip()
            words = year_words(self.document.project, value) if is_time(analysis.paths[0]) else words
            self.use_button.setText(literal(f"Put {words} into {where}"))

    def _use(self) -> None:
        if (answer := self._answer()) is not None:
            analysis, value = answer
            edit = partial(with_number, paths=analysis.paths, value=value)
            self.entries.apply("Use the answer", partial(in_variant, variant=analysis.variant, edit=edit))

    def _add(self, kind: str) -> None:
        try:
            self.entries.add(kind.capitalize(), study_rows.new_study(self.document.project, kind))
        except InputError as error:
            self.entries.refuse(explain(error))

    def _ask(self, title: str) -> None:
        question = questions.QUESTIONS[title]

        def accept(values: Values) -> None:
            project, name = questions.with_question(self.document.project, question, values)
            self.document.replace(project, "Add analysis")
            self.choose(name)
            self.document.run_requested.emit([name])

        try:
            Prompt(
                self, title, question.words, partial(questions.asks, question, self.document.project), accept, "Solve"
            )
        except InputError as error:
            self.entries.refuse(explain(error))
