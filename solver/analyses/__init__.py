"""One module for each type of analysis, and `run`, the entry to them all. The modules load on first use."""

import time
from importlib import import_module
from threading import Event

from pydantic import TypeAdapter

from projects.errors import InputError
from projects.model.project import Project
from projects.model.roof import Roof
from projects.results import Result
from projects.version import VERSION
from solver.control import Control, NoResult, Progress, all_cores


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
    analysis = project.analyses[name]
    subject = project.variant(analysis.variant)
    control = Control(progress, cancel, threads or all_cores())
    own_module = isinstance(subject.structure, Roof) and analysis.type in ("reliability", "code_check")
    module = import_module(f"solver.analyses.{'roof_' * own_module}{analysis.type}")
    module.load_kernels(subject, control)
    started = time.perf_counter()
    try:
        result: Result = module.analyse(subject, analysis, control)
    except (InputError, NoResult) as error:
        failure = {"type": analysis.type, "error": str(error), "bad_input": isinstance(error, InputError)}
        result = TypeAdapter(Result).validate_python(failure)
    seconds = time.perf_counter() - started
    return result.model_copy(update={"seconds": seconds, "inputs": project.fingerprint(name), "version": VERSION})
