"""β or the utilisation over a range of any one number of the project."""

import numpy as np

from projects.model.analysis import Sweep
from projects.model.project import Project
from projects.results.studies import SweepResult
from solver.analyses.trials import Trials
from solver.control import Control, NoResult


def analyse(project: Project, analysis: Sweep, control: Control) -> SweepResult:
    """Run the analysis at evenly spaced values, from the middle outwards."""
    trials, values = Trials(project, analysis), np.linspace(analysis.lower, analysis.upper, analysis.points).tolist()
    for k, value in enumerate(sorted(values, key=lambda value: abs(value - values[len(values) // 2]))):
        trials.at(value, control.part(k / len(values), (k + 1) / len(values)))
    failed = [trial for trial in trials.done.values() if trial.error is not None]
    if len(failed) == len(values):
        raise NoResult(f"No value gave a result. At {failed[0].value:g}: {failed[0].error}")
    warnings = [f"At {trial.value:g} there is no result: {trial.error}" for trial in failed]
    warnings += dict.fromkeys(warning for own in trials.warnings.values() for warning in own)
    return SweepResult.model_validate(trials.fields() | {"warnings": warnings[:8]})
