"""Running one analysis on many versions of a project: what sweeps, solving and comparing share."""

from projects.errors import InputError
from projects.model.analysis import CodeCheck, Measured, Reliability, ServiceLife, Study
from projects.model.frame import Frame
from projects.model.project import Project
from projects.model.sampling import Sampled
from projects.paths import number_at, with_number
from projects.results import CodeCheckResult, ReliabilityResult, Result, ServiceLifeResult
from projects.results.studies import Measure, Trial
from projects.verdict import target_for, years
from solver.analyses import module_for
from solver.control import Control, NoResult


def briefly(project: Project, analysis: Measured, control: Control) -> Result:
    """Run an analysis for its main numbers alone. Raises InputError or NoResult."""
    module = module_for(project, analysis)
    if isinstance(project.structure, Frame) and isinstance(analysis, Reliability | ServiceLife):
        return module.analyse(project, analysis, control, details=False)
    return module.analyse(project, analysis, control)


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

    def at(self, value: float, control: Control) -> Trial:
        """Return the trial at a value, which holds the error if there is no outcome."""
        if value not in self.done:
            try:
                result = briefly(with_number(self.project, self.study.paths, value), self.analysis, control)
                self.done[value], self.warnings[value] = self._read(value, result), result.warnings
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

    def _read(self, value: float, result: Result) -> Trial:
        if isinstance(result, CodeCheckResult):
            return Trial(value=value, outcome=result.utilisation)
        assert isinstance(result, ReliabilityResult | ServiceLifeResult)
        if isinstance(result, ReliabilityResult):
            beta, interval = result.beta, result.beta_interval or (result.beta_lower, None)
        else:
            band = result.bands["beta_annual"]
            beta, interval = result.beta_annual[-1], (band.lower[-1], band.upper[-1])
        if beta is None:
            raise NoResult("There is no β here: every sample failed, or none did.")
        if (
            result.samples
            and self.samples is None
            and getattr(self.analysis, "method", "auto") in ("auto", "importance")
        ):
            self.samples = result.samples
            self.analysis = self.analysis.model_copy(update={"samples": result.samples, "cov": None})
        return Trial(value=value, outcome=beta, interval=interval)
