"""The Condition step: decay and findings on the left, the drawing in the middle, the chosen entry on the right."""

import math
from functools import partial
from typing import Any, cast

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QSizePolicy, QSlider, QSplitter, QTabWidget, QWidget

from gui import theme
from gui.condition import decay, effect, findings
from gui.condition.drawing import ConditionDrawing
from gui.condition.strength import tests_blocks
from gui.condition.words import TYPES, decay_words, finding_words
from gui.document import Document, Selection
from gui.drawing.frame import Layers
from gui.editors.entries import EntryList
from gui.editors.form import NARROW_LABEL_WIDTH, Form, explain
from gui.editors.naming import NameField
from gui.editors.view import View
from gui.editors.years import year_words
from gui.present import YEARS_AHEAD, today
from gui.results.content import Block, Figure, Paragraph
from gui.results.screen import Blocks
from gui.runner import Runner
from gui.widgets.basics import box, button, column, label, row, scrolled
from gui.widgets.fields import NumberField
from projects import edits, limits
from projects.errors import InputError, Place
from projects.model.analysis import Reliability
from projects.model.roof import Roof

LIST_WIDTH, PANEL_WIDTH = 236, 340
_HINTS = {
    True: "Click between two nodes, or drag along a member.",
    False: "Click a member, a decay or a finding's name.",
}
_START = "Place decay on the drawing, and add or import what the survey found."
_ROOF = "Add what the survey found. Mark split or failed members, and enter measured sizes, under Structure."
_OF_A_ROOF = ("strength_tests", "measured_load", "proof_load", "survival")
_UNDATED = "Without its dates the structure counts as new, and its decay as yet to come."
_ONLY_BETA = " It changes β; the Eurocode check does not use it."
_IN_CODE_CHECK = ("decay_depth", "residual_section", "dimension", "measured_load")
_DECAY_ROWS = 3
_OF_DECAY = ("decay_depth", "residual_section")
_IMPORTS = {"survey": "Import a survey sheet…", "tests": "Import test results…"}


class ConditionPage(View):
    """`chosen` is the kind and the name of the entry being edited."""

    def __init__(self, document: Document, runner: Runner) -> None:
        super().__init__(document)
        self._runner = runner
        self.chosen: tuple[str, str] | None = None
        self._shown: dict[Blocks, object] = {}
        self._now: float | None = None
        self.setLayout(row(self._make_lists(), self._make_middle(), self._make_panel(), spacing=0))
        for signal in (document.results_changed, theme.changed, runner.running_changed):
            signal.connect(self._show_results)

    def _make_lists(self) -> QWidget:
        adders: dict[str, Any] = {words: partial(self._add_finding, kind) for kind, words in TYPES.items()}
        adders |= {words: partial(self._import, kind) for kind, words in _IMPORTS.items()}
        self.lists = {
            "decay": EntryList(
                self.document,
                "decay",
                "Decay",
                lambda entry: decay_words(entry.project, entry.project.decay[entry.name]),
                {"Add": self._add_decay},
                add_words="Add decay",
            ),
            "finding": EntryList(
                self.document,
                "finding",
                "Findings",
                lambda entry: finding_words(entry.project, entry.project.evidence[entry.name]),
                adders,
                add_words="Add finding",
            ),
        }
        for kind, entries in self.lists.items():
            entries.chosen.connect(partial(self.choose, kind))
        side = box(column(*self.lists.values(), spacing=12, margin=12), "side")
        side.setFixedWidth(LIST_WIDTH)
        return side

    def _make_middle(self) -> QWidget:
        self.canvas = ConditionDrawing(self.document)
        self.place_button = button("Place decay", lambda: None, "cursor")
        self.place_button.setCheckable(True)
        self.place_button.toggled.connect(self._set_placing)
        self._hint = label(_HINTS[False], "muted")
        self._hint.setMinimumWidth(1)
        self.canvas.placed.connect(self._place)
        self.canvas.picked.connect(self.choose)
        self.canvas.dropped.connect(partial(self.place_button.setChecked, False))
        self.slider, self.year = QSlider(Qt.Orientation.Horizontal), label(role="heading")
        self.slider.setAccessibleName("Year shown")
        self.slider.valueChanged.connect(self._show_results)
        self.year.setMinimumWidth(self.fontMetrics().horizontalAdvance("year 00000"))
        self._basis = label(role="muted")
        self._years = box(row(label("Section in", "muted"), self.year, self.slider, self._basis, margin=8), "panel")
        tools = box(row(self.place_button, self._hint, None, spacing=12, margin=6), "bar")
        self.dates_button = button("Give the dates…", partial(self.document.reveal_requested.emit, ("dates",)))
        undated = row(label(_UNDATED, "notice", wrap=True), self.dates_button, margin=6)
        undated.setStretch(0, 1)
        self._undated = box(undated, "panel")
        self._figure = box(column(tools, self._undated, self.canvas, self._years, spacing=0))
        self.canvas.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)

        self.tabs = QTabWidget()
        self.details, self.effect, self.worth = (Blocks(self.document) for _ in range(3))
        for blocks, title in (
            (self.details, "Details"),
            (self.effect, "Before and after"),
            (self.worth, "Measure next"),
        ):
            self.tabs.addTab(scrolled(box(column(blocks, None, margin=12))), title)
        self.tabs.currentChanged.connect(self._show_results)
        self.update_button = button("Update β", self._update, "play")
        self.update_button.setFocusPolicy(Qt.FocusPolicy.TabFocus)  # or a click would pass the focus on to a name
        self.tabs.setCornerWidget(box(row(self.update_button, margin=2)))
        splitter = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False, handleWidth=1)
        splitter.addWidget(self._figure)
        splitter.addWidget(box(column(self.tabs), "panel"))
        splitter.setSizes([380, 250])
        middle = column(splitter)
        middle.setContentsMargins(0, 0, 1, 0)
        return box(middle, "side")

    def _make_panel(self) -> QWidget:
        self.names, self.forms = dict[str, NameField](), dict[str, Form]()
        kinds: tuple[tuple[edits.Kind, Any], ...] = (("decay", decay.SECTIONS), ("finding", findings.SECTIONS))
        for kind, sections in kinds:
            self.names[kind] = name = NameField(self.document, kind)
            name.renamed.connect(partial(self.choose, kind))
            (caption := label("Name")).setFixedWidth(NARROW_LABEL_WIDTH)
            self.forms[kind] = Form(self.document, sections, narrow=True, lead=box(row(caption, name)))
        self._title, self._words = label(role="heading"), label(role="muted", wrap=True)
        inside = column(self._title, self._words, *self.forms.values(), None, margin=14)
        panel = box(column(scrolled(box(inside))), "panel")
        panel.setFixedWidth(PANEL_WIDTH)
        return panel

    def choose(self, kind: str, name: str) -> None:
        """Show the named decay or finding, and light up its member."""
        self.chosen, project = (kind, name), self.document.project
        found = project.evidence.get(name) if kind == "finding" else None
        own = project.decay.get(name if kind == "decay" else getattr(found, "decay", "")) or found
        member = getattr(own, "member", None)
        self.document.select(Selection(members=(member,) if member else ()))
        self.invalidate()

    def reveal(self, place: Place) -> None:
        """Show the entry at a place in the project."""
        if len(place) > 1:
            self.choose("decay" if place[0] == "decay" else "finding", str(place[1]))

    def refresh(self) -> None:
        project = self.document.project
        roof, (kind, name) = isinstance(project.structure, Roof), self.chosen or ("decay", "")
        nearest = [(own, self.lists[own].nearest(name if own == kind else None)) for own in (kind, *self.lists)]
        self.chosen = next(((own, found) for own, found in nearest if found is not None), None)
        kind, name = self.chosen or ("", "")
        for own, home in (("decay", "decay"), ("finding", "evidence")):
            self.lists[own].refresh(name if own == kind else None)
            self.names[own].set_value(name)
            self.forms[own].bind([(home, name)] if own == kind else [])
            self.forms[own].setVisible(own == kind)
        listed = self.lists["decay"].view
        listed.setFixedHeight(min(listed.count(), _DECAY_ROWS) * listed.sizeHintForRow(0))
        self.lists["decay"].setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Fixed)
        self.lists["decay"].setVisible(not roof)
        of_a_roof = [*(TYPES[own] for own in _OF_A_ROOF), _IMPORTS["tests"]]
        self.lists["finding"].offer(of_a_roof if roof else [*TYPES.values(), *_IMPORTS.values()])
        self._figure.setVisible(not roof)
        self.tabs.setTabVisible(2, not roof)
        found = project.evidence[name].type if kind == "finding" else ""
        self._title.setText(TYPES[found] if found else "Decay" if kind else "Condition")
        only_beta = _ONLY_BETA if roof or found not in _IN_CODE_CHECK else ""
        self._words.setText(
            findings.EXPLAINED[found] + only_beta if found else "" if kind else _ROOF if roof else _START
        )
        self._words.setVisible(kind != "decay")
        now = today(project)
        self._undated.setVisible(bool(project.decay) and not project.start_year and project.dates.built is None)
        self.slider.blockSignals(True)
        self.slider.setRange(0, min(math.ceil(now) + YEARS_AHEAD, int(limits.YEARS)))
        if now != self._now:
            self._now = now
            self.slider.setValue(round(now) or YEARS_AHEAD // 2)
        self.slider.blockSignals(False)
        self._years.setVisible(bool(project.decay))
        self._show_results()

    def _show_results(self) -> None:
        if not self.isVisible():
            self.invalidate()
            return
        document, project, age = self.document, self.document.project, self.slider.value()
        kind, name = self.chosen or ("", "")
        results = effect.current(document)
        updates, pinned = effect.updates(results), (name,) if kind == "finding" else ()
        layers = Layers(loads=False, evidence=True, year=age, updates=updates, selected_evidence=pinned)
        self.canvas.set_layers(layers)
        self.year.setText(year_words(project, age))
        self._basis.setText(
            "mean decay" + (", after the findings" if updates else ", before the findings") * bool(project.evidence)
        )
        self.update_button.setEnabled(not self._runner.running and (bool(self._missing()) or not self._has_beta()))
        blocks, inputs, make = (
            (self.details, (self.chosen, kind == "decay" and age), self._details),
            (self.effect, results, partial(effect.effect_blocks, project, results)),
            (self.worth, results, partial(effect.worth_blocks, results)),
        )[self.tabs.currentIndex()]
        if self._shown.get(blocks) != (shown := (project, inputs, theme.colours())):
            self._shown[blocks] = shown
            blocks.set_blocks(make())

    def _details(self) -> list[Block]:
        project, (kind, name) = self.document.project, self.chosen or ("", "")
        if kind == "finding" and project.evidence[name].type == "strength_tests":
            return tests_blocks(project, name)
        if isinstance(project.structure, Roof):
            from gui.roof.content import structure_blocks

            return [block for block in structure_blocks(project) if isinstance(block, Figure)]
        if rotting := self._chosen_decay():
            return decay.decay_blocks(project, rotting, self.slider.value())
        return [Paragraph("The rates of a decay and the plot of strength tests appear here.", True)]

    def _chosen_decay(self) -> str | None:
        kind, name = self.chosen or ("", "")
        return name if kind == "decay" else getattr(self.document.project.evidence.get(name), "decay", None)

    def _missing(self) -> list[str]:
        return [name for name in effect.telling(self.document.project) if not self.document.is_current(name)]

    def _has_beta(self) -> bool:
        project = self.document.project
        return any(isinstance(project.analyses[name], Reliability) for name in effect.telling(project))

    def _update(self) -> None:
        """Run what gives β. The ranking of measurements needs a reliability analysis, so one is added if need be."""
        project = self.document.project
        if not self._has_beta():
            place = ("analyses", edits.fresh_name("Reliability", project.analyses))
            analysis = {"type": "reliability", "period": project.target.period}
            self.document.replace(edits.put(project, {place: analysis}), "Add analysis")
        self.tabs.setCurrentIndex(max(self.tabs.currentIndex(), 1))
        self.document.run_requested.emit(self._missing())

    def _set_placing(self, placing: bool) -> None:
        self.canvas.set_placing(placing)
        self._hint.setText(_HINTS[placing])
        if placing:
            self.canvas.setFocus()

    def _place(self, data: dict[str, Any]) -> None:
        self.place_button.setChecked(False)
        self.lists["decay"].add(data["member"], data)

    def _add_decay(self) -> None:
        if member := next(iter((*self.document.selection.members, *self.document.frame.members)), None):
            self._place(decay.new_decay(member))
        else:
            self.lists["finding"].refuse("Draw a member under Structure first.")

    def _add_finding(self, kind: str) -> None:
        member, rotting = next(iter(self.document.selection.members), None), self._chosen_decay()
        project = self.document.project
        rotting = rotting if rotting and member in (None, project.decay[rotting].member) else None
        age = today(project) or (float(self.slider.value()) if kind in _OF_DECAY else 0.0)
        try:
            data = findings.new_finding(project, kind, member, rotting, age)
        except InputError as error:
            self.lists["finding"].refuse(explain(error))
            return
        if self.lists["finding"].add(TYPES[kind], data) and "value" in data:  # it is the model's, to be typed over
            line = cast(NumberField, self.forms["finding"].fields["value"]).line
            line.setFocus()
            line.selectAll()

    def _import(self, kind: str) -> None:
        from gui.importing.kinds import SpecimensImport, SurveyImport

        dialog = (SurveyImport if kind == "survey" else SpecimensImport)(self, self.document)
        dialog.imported.connect(partial(self.choose, "finding"))
        dialog.open()
