"""The choice of what the canvas shows: loads, colours from the results, or diagrams computed on demand."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple, get_args

from PySide6.QtCore import Qt

from gui.document import Document
from gui.drawing import diagrams
from gui.drawing.frame import Layers, frame_of
from gui.drawing.heat import Heat, by_beta, by_utilisation
from gui.drawing.loads import usual_actions
from gui.drawing.numbers import figure
from gui.editors.canvas import Canvas
from gui.editors.view import View
from gui.runner import Runner
from gui.widgets.basics import row, tip
from gui.widgets.fields import ChoiceField
from gui.worker import Job
from projects.errors import InputError
from projects.model.action import SELF_WEIGHT, Action
from projects.model.analysis import Statics
from projects.model.project import Project
from projects.results import CodeCheckResult, ReliabilityResult, Result, StaticsResult
from projects.verdict import judge, years

MODES = {
    "loads": "Loads",
    "dimensions": "Dimensions",
    "N": "Axial force N",
    "V": "Shear force V",
    "M": "Moment M",
    "deflection": "Deflection",
    "reactions": "Reactions",
    "utilisation": "Utilisation",
    "beta": "Reliability β",
}
KEYS = dict(zip(MODES, (f"Shift+{letter}" for letter in "LINVMDRUB"), strict=True))
_WITHIN = {"N": "kN", "V": "kN", "M": "kNm"}


class Case(NamedTuple):
    """Factors on the characteristic values, with the words for the list and for the line above the drawing."""

    name: str
    words: str
    factors: Mapping[str, float]


Key = str | tuple[str] | None
"""An action's name, a combination's name in a tuple, or None for all actions, of which the loads show the usual."""
_EVERY_LOAD: Key = ("",)


class Display(View):
    """Two lists, of what to show and for which action or combination. They set the canvas's layers."""

    def __init__(self, document: Document, runner: Runner, canvas: Canvas) -> None:
        super().__init__(document)
        self._runner, self._canvas = runner, canvas
        self._job: Job | None = None
        self._asked: tuple[Project, Key, bool] | None = None
        self._cases: dict[Key, Case] = {}
        self._statics: StaticsResult | None = None
        self.mode, self.action = ChoiceField(MODES), ChoiceField()
        self.mode.set_value("loads")
        for field, words in ((self.mode, "What to show"), (self.action, "For which action or combination")):
            field.setFixedWidth(120)
            field.setToolTip(tip(words))
            field.combo.setAccessibleName(words)
            field.edited.connect(self.invalidate)
        for index, key in enumerate(KEYS.values()):
            self.mode.combo.setItemData(index, key, Qt.ItemDataRole.ToolTipRole)
        self.setLayout(row(self.mode, self.action, spacing=6))
        document.results_changed.connect(self._results_changed)
        document.selection_changed.connect(self._selection_changed)

    def show_mode(self, mode: str) -> None:
        """Show one of MODES."""
        self.mode.set_value(mode)
        self.invalidate()

    def _selection_changed(self) -> None:
        if self.mode.value() == "loads":  # a selected load is seen, even if it is not among the usual
            self.invalidate()

    def _results_changed(self) -> None:
        if self.mode.value() in ("utilisation", "beta"):
            self.invalidate()

    def refresh(self) -> None:
        project, mode, action = self.document.project, self.mode.value(), self.action.value()
        diagram = mode in get_args(diagrams.Kind)
        choices: dict[Key, str] = {None: "All actions", **{name: name for name in project.actions}}
        usual = usual_actions(project)
        if not diagram and len(usual) < len(project.actions):
            choices = {**choices, None: "Usual loads", _EVERY_LOAD: "All actions"}
        if diagram and self.document.frame.self_weight:
            choices[SELF_WEIGHT] = "Own weight"
        if diagram:
            choices |= {key: case.name for key, case in self._cases.items() if isinstance(key, tuple)}
        action = action if action in choices else None
        self.action.set_choices(choices)
        self.action.set_value(action)
        self.action.setEnabled(diagram or mode == "loads")
        self._canvas.action = action if isinstance(action, str) and action in project.actions else None
        selected = [self.document.frame.loads[index].action for index in self.document.selection.loads]
        shown = {*usual, *selected} if action is None else {self._canvas.action} if self._canvas.action else None
        layers = Layers(loads=mode == "loads", dimensions=mode == "dimensions", actions=shown)
        if diagram:
            self._show_diagram(layers, mode, action)
        elif mode in ("utilisation", "beta"):
            heat, notice = self._heat(CodeCheckResult if mode == "utilisation" else ReliabilityResult)
            self._canvas.set_layers(replace(layers, heat=heat), notice)
        else:
            self._canvas.set_layers(layers)

    def _show_diagram(self, layers: Layers, mode: Any, key: Key) -> None:
        project, creep = self.document.project, mode == "deflection"
        if self._asked != (project, key, creep):
            self._asked, self._statics = (project, key, creep), None
            self._runner.withdraw(self._job)
            cases: dict[Key, Case] = {}
            self._job = self._runner.view(partial(_statics, project, key, creep, cases), partial(self._solved, cases))
        layers = replace(layers, diagram=mode, member_names=False, decay=False)
        if self._statics is None:
            notice = "The diagram follows when the run has ended." if self._runner.running else "Computing…"
        elif self._statics.error is not None:
            notice = f"No diagram: {self._statics.error}"
        else:
            notice = _extremes(self._statics, mode) + self._cases[key].words
            notice += ", before decay." if project.decay else "."
            layers = replace(layers, statics=self._statics)
        self._canvas.set_layers(layers, notice)

    def _solved(self, cases: dict[Key, Case], result: Result) -> None:
        assert isinstance(result, StaticsResult)
        self._statics, self._cases = result, cases
        self.invalidate()

    def _heat(self, kind: type) -> tuple[Heat | None, str]:
        """Colour by the first analysis of the project itself that has a current result or an estimate."""
        document, project = self.document, self.document.project
        for name, analysis in project.analyses.items():
            result = document.latest(name)
            if analysis.variant is not None or not isinstance(result, kind):
                continue
            source = name if document.is_current(name) else f"{name} (quick estimate)"
            if isinstance(result, CodeCheckResult) and result.checks:
                ultimate = [check for check in result.checks if check.limit_state == "ultimate"]
                return by_utilisation(
                    ultimate
                ), f"{source}: each member's largest utilisation at the ultimate limit state."
            if isinstance(result, ReliabilityResult) and result.components:
                heat = by_beta(result.components, judge(project, name, result).target)
                return heat, f"{source}: β of each member's weakest section, over {years(result.period or 1)}."
        return (
            None,
            f"No current result of a {'Eurocode check' if kind is CodeCheckResult else 'reliability analysis'}.",
        )


def _extremes(result: StaticsResult, mode: str) -> str:
    """Return the range of a diagram over the whole frame, since a crowded drawing has no room for every label."""
    if mode == "deflection" and result.members:
        return f"Up to {figure(max(own.deflection for own in result.members.values()), 3)} mm. "
    if mode not in _WITHIN or not result.members:
        return ""
    values = [round(value, 6) + 0.0 for own in result.members.values() for value in getattr(own, mode)]
    return f"{mode} from {figure(min(values), 4)} to {figure(max(values), 4)} {_WITHIN[mode]}. "


def _statics(project: Project, key: Key, creep: bool, cases: dict[Key, Case]) -> tuple[Project, Statics]:
    """Return the project with each action fixed at its characteristic value, and the analysis of one case.

    Runs on the solver's thread, and fills `cases` with all that can be chosen. Only a deflection has `creep`.
    """
    from solver.loads.actions import resolve
    from solver.loads.combinations import serviceability, ultimate

    weight = frame_of(project).self_weight
    plain = "Characteristic values of {}, without partial factors".format
    first = [name for name, action in project.actions.items() if action.follows is None]
    every = "all actions" if len(first) == len(project.actions) else "all actions in their first arrangement"
    cases[None] = Case("", plain(every + " and the own weight" * weight), dict.fromkeys([*first, SELF_WEIGHT], 1.0))
    cases[SELF_WEIGHT] = Case("", plain("the own weight"), {SELF_WEIGHT: 1.0})
    cases |= {name: Case("", plain(name), {name: 1.0}) for name in project.actions}

    def offer(name: str, words: str, factors: Mapping[str, float]) -> None:
        cases[name,] = Case(name, f"{words} {name}", factors)

    original = project
    with suppress(InputError):  # the analysis, or the Eurocode check, meets the same fault and reports it
        actions = [resolve(project, name) for name in project.actions]
        fixed = {action.name: Action(kind="permanent", value=action.characteristic) for action in actions}
        project = project.model_copy(update={"actions": fixed})
        k_def = project.code.k_def
        k_def = project.library.factors.k_def[project.code.service_class - 1] if k_def is None else k_def
        for combination in ultimate(original, actions, weight):
            offer(combination.name, "Design values of", combination.factors)
        for name, instant, final in serviceability(actions, weight, k_def):
            offer(name, "Serviceability.", instant)
            if creep:
                offer(f"Final, with creep: {name.partition(': ')[2]}", "Serviceability.", final)
    return project, Statics(factors={SELF_WEIGHT: 0.0, **cases.get(key, cases[None]).factors})
