"""Running one analysis on many versions of a project: what sweeps, solving and comparing share."""

from projects.errors import InputError
from projects.model.analysis import CodeCheck, Measured, Reliability, ServiceLife, Study
from projects.model.frame import Frame
from projects.model.project import Project
from projects.model.sampling import Sampled
from projects.paths import number_at, with_number
from projects.results import CodeCheckResult, ReliabilityResult, Result
from projects.results.studies import Measure, Trial
from projects.verdict import target_for, worsening, years
from solver.analyses import module_for
from solver.control import Control, NoResult

_LEAST_SAMPLES = 4096


def briefly(project: Project, analysis: Measured, control: Control) -> Result:
    """Run an analysis for its main numbers alone. Raises InputError or NoResult."""
    module = module_for(project, analysis)
    if isinstance(project.structure, Frame) and isinstance(analysis, Reliability | ServiceLife):
        return module.analyse(project, analysis, control, details=False)
    return module.analyse(project, analysis, control)


def _last_year(project: Project, analysis: Measured) -> tuple[Project, Measured]:
    """Turn a service life into the reliability analysis that gives its last annual β, for a fraction of the work."""
    if not isinstance(analysis, ServiceLife):
        return project, analysis
    if not isinstance(project.structure, Frame) or analysis.years <= project.start_year:
        raise InputError(("of",), f"a service life needs a frame, and more than the {years(project.start_year)} passed")
    start = project.start_year if analysis.damage else max(project.start_year, analysis.years - 1.0)
    settings = {key: value for key, value in analysis if key not in ("type", "years")}
    model = project.model.model_copy(update={"start_year": start})
    return project.model_copy(update={"model": model}), Reliability(period=analysis.years - start, **settings)


class Trials:
    """The study's analysis at any value of its number.

    All trials use the same seed, and where the precision hardly depends on β, as many samples as the first. They thus
    share their random numbers, and the outcome is a smooth curve.
    """

    def __init__(self, project: Project, study: Study) -> None:
        self.project, self.study, self.analysis = project, study, study.of
        self.current = number_at(project, study.paths[0])
        with_number(project, study.paths, self.current)
        self.measure: Measure = "utilisation" if isinstance(study.of, CodeCheck) else "beta"
        self.done: dict[float, Trial] = {}
        self.warnings: dict[float, tuple[str, ...]] = {}
        self.samples: int | None = None

    @property
    def target(self) -> float:
        """The study's target, or else its analysis's or the project's."""
        of = self.study.of
        if self.study.target is not None or isinstance(of, CodeCheck):
            return 1.0 if self.study.target is None else self.study.target
        period = 1.0 if isinstance(of, ServiceLife) else of.period
        return target_for(self.project.target, period) if of.target_beta is None else of.target_beta

    @property
    def _doubts(self) -> list[str]:
        of, whole = self.study.of, self.project.target.period
        if not isinstance(of, Reliability) or (self.study.target, of.target_beta) != (None, None) or of.period >= whole:
            return []
        cause = worsening(self.project, of)
        return (
            [f"As {cause}, meeting this target does not show that the one over {years(whole)} is met."] if cause else []
        )

    def at(self, value: float, control: Control) -> Trial:
        """Return the trial at a value, which holds the error if there is no outcome."""
        if value not in self.done:
            try:
                project = with_number(self.project, self.study.paths, value)
                result = briefly(*_last_year(project, self.analysis), control)
                if self._settle_samples(result):
                    result = briefly(*_last_year(project, self.analysis), control)
                self.done[value], self.warnings[value] = self._read(value, result), (*self._doubts, *result.warnings)
            except (InputError, NoResult) as error:
                self.done[value] = Trial(value=value, error=str(error))
        return self.done[value]

    def fields(self) -> dict[str, object]:
        """Return the fields of StudyResult."""
        of = self.study.of
        if isinstance(of, CodeCheck):
            meaning = "Largest utilisation at the ultimate limit state"
        else:
            meaning = f"Annual β in year {of.years}" if isinstance(of, ServiceLife) else f"β over {years(of.period)}"
        return {
            "measure": self.measure,
            "meaning": meaning,
            "current": self.current,
            "target": self.target,
            "trials": tuple(self.done[value] for value in sorted(self.done)),
            "samples": self.samples,
            "seed": of.seed if isinstance(of, Sampled) else None,
        }

    def _settle_samples(self, result: Result) -> bool:
        """Fix the number of samples after the first result, and tell whether that one had fewer."""
        drawn, method = getattr(result, "samples", None), getattr(self.analysis, "method", "auto")
        if self.samples is not None or not drawn or method not in ("auto", "importance"):
            return False
        self.samples = drawn if getattr(self.analysis, "samples", None) else max(drawn, _LEAST_SAMPLES)
        self.analysis = self.analysis.model_copy(update={"samples": self.samples, "cov": None})
        return drawn < self.samples

    def _read(self, value: float, result: Result) -> Trial:
        if isinstance(result, CodeCheckResult):
            return Trial(value=value, outcome=result.utilisation)
        assert isinstance(result, ReliabilityResult)
        if result.beta is None:
            raise NoResult("There is no β here: every sample failed, or none did.")
        return Trial(value=value, outcome=result.beta, interval=result.beta_interval or (None, None))
