"""The automatic choice of a sampling method, with the reasons in plain words."""

from contextlib import suppress
from dataclasses import dataclass, field, replace
from math import hypot

import numpy as np
from scipy.special import ndtr, pdtrc

from projects.model.analysis import Method
from projects.model.sampling import DEFAULT_COV
from projects.results import Estimate
from solver.control import Control, NoResult
from solver.reliability.design_points import Survey, survey
from solver.reliability.exploration import Exploration, covering_mixture, explore, first_mixture
from solver.reliability.limit_state import LimitState
from solver.reliability.mixture import Mixture
from solver.reliability.sampling import EFFORT, drawing_cost, estimate
from solver.reliability.standing import Sampled
from solver.reliability.subset import by_distance, subset

PROBES = 4096
_PILOT = 2048
_CHECKED_FAILURES, _UNLIKELY = 100, 1e-4
_COMMON = 20  # so many failures in the pilot make crude sampling the plain choice
_AT_ONCE, _SOON = 0.01, 0.1  # seconds of crude sampling that are preferred to design points, and to a tuned mixture


@dataclass
class Sampler:
    """Sampling of one limit state to one precision. `steps` and `warnings` collect what there is to say."""

    state: LimitState
    cov: float | None
    samples: int | None
    seed: int
    effort: float = EFFORT
    steps: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    def draw(self, mixture: Mixture | None, control: Control, least: float = 0, share: float = 1.0) -> Sampled:
        """Sample crudely or from a mixture, using up to `share` of the effort."""
        return estimate(
            self.state.failures,
            self.state.dimension,
            mixture,
            self.cov,
            self.samples,
            self.seed,
            control,
            cost=self.state.cost,
            effort=share * self.effort,
            least=int(least),
            words="Importance sampling" if mixture else "Monte Carlo sampling",
        )

    def importance(self, found: Survey, control: Control) -> Sampled:
        """Sample round the design points, and round whatever failures they leave out."""
        if not self._plain(found):
            explored = explore(self.state, self.seed, control.part(0.0, 0.2))
            if explored.pf > 0:
                mixture, needed = self._cover(found, explored, control.part(0.2, 0.3))
                sampled = self.draw(mixture, control.part(0.3, 1.0), needed)
                if sampled.samples < needed:
                    self.warnings.append(
                        "Some ways to fail lie far from the sampled points, so the probability may be too low. "
                        "Use the automatic method, or more samples."
                    )
                return sampled
        self.steps.append(f"Importance sampling drew samples round {_the_points(found)}.")
        return self.draw(Mixture.around(found.points), control)

    def choose(self, found: Survey, control: Control) -> tuple[Method, Sampled]:
        """Return the method that suits the limit state, and its estimate."""
        state = self.state
        pilot = estimate(
            state.failures,
            state.dimension,
            None,
            None,
            _PILOT,
            self.seed,
            control.part(0, 0),
            cost=state.cost,
            stage="pilot",
        )
        failures = round(float(pilot.mean[0]) * _PILOT)
        if _PILOT - failures < _COMMON:
            return self._nearly_certain(pilot, control)
        if failures >= _COMMON:
            self.steps.append("Failure is common enough for crude Monte Carlo, which assumes nothing.")
            return "monte_carlo", self.draw(None, control, least=100 * _PILOT / (_PILOT - failures))
        method, sampled = self._rare(found, control)
        if state.islands and method != "monte_carlo" and self._contradicted(sampled, control.part(1.0, 1.0)):
            self.steps.append(
                "A run of crude Monte Carlo met far more failures than that explains, so it took over: the limit state "
                "fails in a place that nothing points to."
            )
            return "monte_carlo", self.draw(None, control.part(0.0, 1.0))
        return method, sampled

    def _contradicted(self, sampled: Sampled, control: Control) -> bool:
        """Tell whether a short run of crude sampling meets more failures than the estimate can explain."""
        state, high = self.state, float(sampled.mean[0] + 3 * sampled.error[0])
        affordable = min(_SOON, self.effort / 30) / (state.cost + drawing_cost(state.dimension))
        count = max(1, int(min(affordable, _CHECKED_FAILURES / max(high, 1e-300))))
        crude = estimate(
            state.failures, state.dimension, None, None, count, self.seed, control, cost=state.cost, stage="check"
        )
        failures = round(float(crude.mean[0]) * count)
        return failures > 1 and pdtrc(failures - 1, high * count) < _UNLIKELY

    @property
    def _precision(self) -> float:
        return min(self.cov or DEFAULT_COV, 0.1)

    def _plain(self, found: Survey) -> bool:
        return found.complete and not self.state.jumps and found.points[0].beta > 0

    def _affordable(self, samples: float, seconds: float, mixture: Mixture | None = None) -> bool:
        cost = self.state.cost + drawing_cost(self.state.dimension, mixture)
        return samples * cost <= min(seconds, self.effort) and samples <= (self.samples or samples)

    def _crude_within(self, pf: float, seconds: float, control: Control) -> Sampled | None:
        """Return crude sampling's estimate if it reaches the precision in about that time."""
        if pf > 0 and self.cov and self._affordable(1 / (pf * self._precision**2), seconds):
            sampled = self.draw(None, control, share=min(1.0, 4 * seconds / self.effort))
            if sampled.converged:
                self.steps.append("Crude Monte Carlo, which assumes nothing, was quick enough to give the result.")
                return sampled
        return None

    def _cover(self, found: Survey, explored: Exploration, control: Control) -> tuple[Mixture, float]:
        self.steps.append("Trial runs of subset simulation looked for failures that no design point accounts for.")
        return covering_mixture(self.state, found, explored, self._precision, self.seed, control)

    def _rare(self, found: Survey, control: Control) -> tuple[Method, Sampled]:
        if self._plain(found):
            if sampled := self._crude_within(float(ndtr(-found.points[0].beta)), _AT_ONCE, control.part(0, 0)):
                return "monte_carlo", sampled
            mixture = Mixture.around(found.points)
            # The pilot decides, so that a long run to a fine precision is not thrown away.
            trial = replace(self, cov=max(self._precision, 0.02), samples=None)
            sampled = trial.draw(mixture, control.part(0, 0), share=0.02)
            if sampled.converged:
                self.steps.append(f"Importance sampling round {_the_points(found)} gave the result.")
                enough = trial.cov == self.cov and sampled.samples <= (self.samples or sampled.samples)
                return "importance", sampled if enough else self.draw(mixture, control)
            self.steps.append(f"Importance sampling round {_the_points(found)} did not settle.")

        explored = explore(self.state, self.seed, control.part(0.0, 0.1))
        control, tuning = control.part(0.2, 1.0), control.part(0.1, 0.2)
        if explored.pf == 0:
            return self._without_lead(found, control)
        if sampled := self._crude_within(explored.pf, _SOON, control):
            return "monte_carlo", sampled
        mixture, needed = self._cover(found, explored, tuning)
        if self._affordable(needed, self.effort / 6, mixture):
            sampled = self.draw(mixture, control, needed, share=0.5)
            typical = max(float(np.median([run.pf for run in explored.runs[first::2]])) for first in (0, 1))
            if (sampled.converged or self.samples) and sampled.mean[0] > typical / 3:
                self.steps.append("Importance sampling round all the failures found gave the result.")
                return "importance", sampled
            self.steps.append(
                "Importance sampling did not settle, or found less than the trial runs: it was set aside."
            )
        else:
            self.steps.append("The failures are spread too widely for importance sampling.")
        if sampled := self._crude_within(explored.pf, self.effort / 4, control):
            return "monte_carlo", sampled
        return "subset", self._subset(explored, control)

    def _without_lead(self, found: Survey, control: Control) -> tuple[Method, Sampled]:
        self.steps.append("Trial runs of subset simulation reached no failure.")
        mixture = first_mixture(self.state, found, self.seed, control)
        if mixture.shifts.any():
            sampled = self.draw(mixture, control, share=0.05)
            if sampled.converged:
                self.steps.append("Importance sampling round the failures that the search had met gave the result.")
                return "importance", sampled
        self.steps.append("Crude Monte Carlo, which assumes nothing, was used instead.")
        sampled = self.draw(None, control, share=0.01)
        return "monte_carlo", self.draw(None, control) if sampled.mean[0] and not sampled.converged else sampled

    def _subset(self, explored: Exploration, control: Control) -> Sampled:
        """Run subset simulation on the margin, unless that on the distance finds more failures."""

        def attempt(guide: LimitState, cov: float | None, control: Control) -> Sampled | None:
            with suppress(NoResult):
                return subset(guide, cov, self.samples, self.seed, control, self.effort / 2)
            return None

        result = None
        if explored.by_margin > explored.pf / 10:
            result = attempt(self.state, self.cov, control.part(0.0, 0.5))
        if explored.by_distance > explored.pf / 10:
            guide, control = by_distance(self.state), control.part(0.5, 1.0)
            rough = result is not None and result.converged
            other = attempt(guide, 2 * self._precision if rough else self.cov, control)
            if result is None or other is None:
                result = result or other
            elif other.mean[0] - result.mean[0] > 2.5 * hypot(other.error[0], result.error[0]):
                self.steps.append("Two kinds of subset simulation disagreed. The one that found more was kept.")
                result = attempt(guide, self.cov, control.part(1.0, 1.0)) if rough else other
            elif other.converged and not rough:
                result = other
        if result is None:
            raise NoResult("Failure is possible, but no method could measure its probability.")
        if not result.converged and self.samples is None and result.error[0] > 0.15 * result.mean[0]:
            raise NoResult(
                f"No method settled on a probability. Subset simulation points to about {result.mean[0]:.0e}, "
                "but its runs scatter too widely for that to be trusted."
            )
        self.steps.append(f"Subset simulation gave the result, and the scatter of {result.repeats} runs its error.")
        return result

    def _nearly_certain(self, pilot: Sampled, control: Control) -> tuple[Method, Sampled]:
        self.steps.append("Nearly every sample fails, so the small probability of survival was sought.")
        other = replace(self, state=self.state.opposite())
        method, survival = other._rare(survey(other.state, control, PROBES), control)
        history = tuple(
            Estimate(samples=each.samples, pf=1 - each.pf, cov=(each.cov or 0.0) * each.pf / (1 - each.pf))
            for each in survival.history
            if each.pf < 1
        )
        converged = survival.converged or not survival.mean[0]
        return method, replace(
            survival, mean=1 - survival.mean, undefined=pilot.undefined, history=history, converged=converged
        )


def _the_points(found: Survey) -> str:
    return "the design point" if len(found.points) == 1 else f"the {len(found.points)} design points"
