"""One module for each type of analysis, and `run`, the entry to them all. The modules load on first use."""

import time
from importlib import import_module
from threading import Event
from types import ModuleType

from pydantic import TypeAdapter

from projects.errors import InputError
from projects.model.analysis import CodeCheck, Comparison, Reliability, Study
from projects.model.frame import Frame
from projects.model.project import Project
from projects.model.roof import Roof
from projects.model.sampling import BaseAnalysis
from projects.results import Result
from projects.version import VERSION
from solver.control import Control, NoResult, Progress, all_cores


def module_for(project: Project, analysis: BaseAnalysis) -> ModuleType:
    """Return the module that runs this type of analysis on the project's kind of structure.

    It has `analyse(project, analysis, control)` and, unless it only runs other analyses, `load_kernels(control)`.
    """
    name = analysis.type
    if isinstance(project.structure, Roof) and name in ("reliability", "code_check"):
        name = f"roof_{name}"
    elif isinstance(project.structure, Frame) and name == "reliability":
        name = "frame_reliability"
    return import_module(f"solver.analyses.{name}")


def load_kernels(project: Project, analysis: BaseAnalysis, control: Control) -> None:
    """Load or compile the kernels that the analysis runs; nearly free after the first time."""
    needed = [analysis.of if isinstance(analysis, Study) else analysis]
    for own in (CodeCheck(), Reliability(damage=analysis.damage)) if isinstance(analysis, Comparison) else needed:
        module_for(project, own).load_kernels(control)
        if getattr(own, "damage", None) is not None and isinstance(project.structure, Frame):
            import_module("solver.analyses.duration").load_kernels(control)


def run(
    project: Project,
    name: str,
    progress: Progress | None = None,
    cancel: Event | None = None,
    threads: int | None = None,
) -> Result:
    """Run the named analysis, on all cores unless `threads` is given.

    An analysis that gives no number returns a result whose `error` says why. Raises Cancelled once `cancel` is set.
    """
    return _run(project, name, Control(progress, cancel, threads or all_cores()), quick=False)


def preview(project: Project, name: str, cancel: Event | None = None) -> Result | None:
    """Return a rough result within a moment, for the window to show as an estimate; None if there is no quick way."""
    analysis = project.analyses[name]
    if isinstance(analysis, CodeCheck) or (isinstance(analysis, Reliability) and analysis.damage is None):
        return _run(project, name, Control(cancel=cancel), quick=True)
    return None


def _run(project: Project, name: str, control: Control, quick: bool) -> Result:
    analysis = project.analyses[name]
    subject = project.variant(analysis.variant)
    module = module_for(subject, analysis)
    load_kernels(subject, analysis, control)
    started = time.perf_counter()
    try:
        if not quick or not isinstance(analysis, Reliability):
            result: Result = module.analyse(subject, analysis, control)
        elif isinstance(subject.structure, Frame):
            result = module.preview(subject, analysis, control)
        else:
            result = module.analyse(subject, analysis.model_copy(update={"method": "form"}), control)
    except (InputError, NoResult) as error:
        failure = {"type": analysis.type, "error": str(error), "bad_input": isinstance(error, InputError)}
        result = TypeAdapter(Result).validate_python(failure)
    seconds = time.perf_counter() - started
    return result.model_copy(update={"seconds": seconds, "inputs": project.fingerprint(name), "version": VERSION})
