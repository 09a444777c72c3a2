"""The choice of what the canvas shows: loads, colours from the results, or diagrams computed on demand."""

from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any, get_args

from gui.document import Document
from gui.drawing import diagrams
from gui.drawing.frame import Layers
from gui.drawing.heat import Heat, by_beta, by_utilisation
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


class Display(View):
    """Two lists, of what to show and for which action. They set the canvas's layers."""

    def __init__(self, document: Document, runner: Runner, canvas: Canvas) -> None:
        super().__init__(document)
        self._runner, self._canvas = runner, canvas
        self._job: Job | None = None
        self._asked: tuple[Project, str | None] | None = None
        self._statics: StaticsResult | None = None
        self.mode, self.action = ChoiceField(MODES), ChoiceField()
        self.mode.set_value("loads")
        for field, words in ((self.mode, "What to show"), (self.action, "For which action")):
            field.setFixedWidth(124)
            field.setToolTip(tip(words))
            field.combo.setAccessibleName(words)
            field.edited.connect(self.invalidate)
        self.setLayout(row(self.mode, self.action, spacing=6))
        document.results_changed.connect(self._results_changed)

    def _results_changed(self) -> None:
        if self.mode.value() in ("utilisation", "beta"):
            self.invalidate()

    def refresh(self) -> None:
        project, mode, action = self.document.project, self.mode.value(), self.action.value()
        diagram = mode in get_args(diagrams.Kind)
        choices: dict[str | None, str] = {None: "All actions", **{name: name for name in project.actions}}
        if diagram and self.document.frame.self_weight:
            choices[SELF_WEIGHT] = "Own weight"
        action = action if action in choices else None
        self.action.set_choices(choices)
        self.action.set_value(action)
        self.action.setEnabled(diagram or mode == "loads")
        layers = Layers(loads=mode == "loads", dimensions=mode == "dimensions", actions=action and (action,))
        if diagram:
            self._show_diagram(layers, mode, action)
        elif mode in ("utilisation", "beta"):
            heat, notice = self._heat(CodeCheckResult if mode == "utilisation" else ReliabilityResult)
            self._canvas.set_layers(replace(layers, heat=heat), notice)
        else:
            self._canvas.set_layers(layers)

    def _show_diagram(self, layers: Layers, mode: Any, action: str | None) -> None:
        project = self.document.project
        if self._asked != (project, action):
            self._asked, self._statics = (project, action), None
            self._runner.withdraw(self._job)
            self._job = self._runner.view(partial(_characteristic_statics, project, action), self._solved)
        layers = replace(layers, diagram=mode, member_names=False, decay=False)
        if self._statics is None:
            notice = "The diagram follows when the run has ended." if self._runner.running else "Computing…"
        elif self._statics.error is not None:
            notice = f"No diagram: {self._statics.error}"
        else:
            which = {None: "all actions and the own weight together", SELF_WEIGHT: "the own weight"}.get(action, action)
            if action is None and not self.document.frame.self_weight:
                which = "all actions together"
            notice = f"Characteristic values of {which}, without partial factors" + (
                ", before decay." if project.decay else "."
            )
            layers = replace(layers, statics=self._statics)
        self._canvas.set_layers(layers, notice)

    def _solved(self, result: Result) -> None:
        assert isinstance(result, StaticsResult)
        self._statics = result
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


def _characteristic_statics(project: Project, action: str | None) -> tuple[Project, Statics]:
    """Return the project with each action fixed at its characteristic value, and the analysis of one or all."""
    from solver.loads.actions import resolve

    with suppress(InputError):  # the analysis meets the same fault, and reports it
        fixed = {
            name: Action(kind="permanent", value=resolve(project, name).characteristic) for name in project.actions
        }
        project = project.model_copy(update={"actions": fixed})
    return project, Statics(factors=None if action is None else {SELF_WEIGHT: 0.0, action: 1.0})
