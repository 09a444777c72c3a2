"""Evidence that selects among samples: years survived, proof loads, and measurements that are weights.

Other measurements are built into the variables themselves; see `findings`.
"""

from copy import copy
from dataclasses import replace

import numpy as np

from projects.errors import InputError, listed_names
from projects.model.evidence import ProofLoad
from solver.arrays import Bools, Floats
from solver.control import Control, NoResult
from solver.reliability.sampling import Sampled, estimate
from solver.reliability.standing import given_survival
from solver.structures.frame.failure import Cases, Lowered, largest_utilisation
from solver.structures.frame.sampled import SampledFrame, Timeline

_FEWEST_EFFECTIVE = 400


class Selection:
    """Turns probabilities of the sampled frames into probabilities given the evidence."""

    def __init__(self, frame: SampledFrame, seed: int, control: Control) -> None:
        self.frame, self.seed, self.survived = frame, seed, frame.model.project.years_survived
        self.start = frame.model.project.start_year
        self.vector = frame.variables.vector
        evidence = frame.model.project.evidence
        self.proofs = [_proof(frame, name, own) for name, own in evidence.items() if isinstance(own, ProofLoad)]
        self.cost = len(self.proofs) * frame.checking_cost + 5e-9 * self.vector.dimension * bool(self.vector.weighing)
        self._mean_weight, self._weight_cov = self._normalise(control) if self.vector.weighing else (1.0, 0.0)

    @property
    def selects(self) -> bool:
        """Whether any evidence acts through the samples, and is therefore lost on FORM."""
        return bool(self.survived or self.proofs or self.vector.weighing)

    def timeline(self, *marks: float, yearly: bool = True) -> Timeline:
        """Return the steps of the years survived, and those from the start to each of the later `marks`."""
        ages, lengths = Timeline.through(self.frame.model, self.survived, self.start, *marks, yearly=yearly)
        fixed = [*self.frame.model.change_years, self.survived, self.start]
        counted = (ages <= self.survived) | (ages > self.start)
        return Timeline(ages[counted], lengths[counted]).thinned(
            max(marks) if yearly and marks else self.survived, fixed
        )

    def before_proofs(self) -> "Selection":
        """Return the selection without the proof loads."""
        earlier = copy(self)
        earlier.proofs = []
        return earlier

    def bears_proofs(self, u: Floats) -> Bools:
        """Tell which samples stand under every proof load."""
        frame, stood, loads = self.frame, np.ones(u.shape[1], dtype=bool), np.empty((1, 0, u.shape[1]))
        for lowered, year in self.proofs:
            values = self.vector.to_physical(u[: self.vector.dimension])
            stood &= largest_utilisation(lowered, frame.block(), values, loads, year, frame.deciding_checks) < 1
        return stood

    def outputs(self, u: Floats, later: Floats, before: Floats | float) -> Floats:
        """Return rows to be averaged, for `given`.

        `before` is each sample's probability of failure in the years survived, and the rows of `later` are those of
        events that include having survived them.
        """
        weight, stood = self.weight(u), self.bears_proofs(u)
        out = np.empty((len(later) + 1, u.shape[1]))
        np.multiply(later, weight * stood, out=out[:-1])
        out[-1] = weight * np.where(stood, before, 1.0)
        return out

    def may_have_stood(self, u: Floats, before: Floats | float) -> bool:
        """Tell whether any of these samples has a real chance of having stood until now."""
        return bool(np.max(self.bears_proofs(u) * (1 - before)) > 1e-6)

    def given(self, sampled: Sampled) -> Sampled:
        """Return the averages of `outputs`, less the last, as conditional probabilities."""
        given = given_survival(sampled, -1, self._weight_cov)
        return replace(given, mean=given.mean[:-1], error=given.error[:-1], undefined=given.undefined[:-1])

    def doubts(self, sampled: Sampled) -> list[str]:
        """Return the warnings that the evidence calls for, from the averages of `outputs`."""
        warnings = list[str]()
        if late := [year for _, (year,) in self.proofs if year > self.start]:
            warnings.append(
                f"A proof load of year {max(late):g} is used for the years from {self.start:g}. Enter the dates or the "
                "years survived, to count from after the test."
            )
        if sampled.mean[-1] > 0.5:
            warnings.append(
                f"By this model the structure had only a {100 * (1 - sampled.mean[-1]):.0f} % chance of standing until "
                "now. The result relies on its having done so: make sure that it really bore those loads."
            )
        return warnings

    def weight(self, u: Floats) -> Floats | float:
        """Return each sample's weight, which is 1 on average."""
        return self.vector.weight(u[: self.vector.dimension]) / self._mean_weight if self.vector.weighing else 1.0

    def _normalise(self, control: Control) -> tuple[float, float]:
        sampled = estimate(
            lambda u: self.vector.weight(u)[None],
            self.vector.dimension,
            None,
            0.005,
            None,
            self.seed,
            control,
            cost=self.cost,
            stage="evidence",
            effort=4.0,
            words="Weighing the evidence",
        )
        mean, error = float(sampled.mean[0]), float(sampled.error[0])
        if not mean > 1e-12 or error > mean / _FEWEST_EFFECTIVE**0.5:
            raise NoResult(
                f"The evidence {listed_names(own.name for own in self.vector.weighing)} leaves too few effective "
                "samples: it contradicts the model, or is too sharp. Enter decay as a depth for each face, which costs "
                "no samples."
            )
        return mean, error / mean


def _proof(frame: SampledFrame, name: str, proof: ProofLoad) -> tuple[Lowered, Floats]:
    """Return the frame with the proof load as its only load case, and the year of the test."""
    system, layout, _ = frame.lowered
    row_of, variable = frame.variables.register.row_of, [action.name for action in frame.exposure.variable]
    for action in proof.loads.keys() - set(variable):
        raise InputError(("evidence", name, "loads", action), "must be a variable action that loads the structure")
    one, rows = row_of["one",], layout.action_rows.copy()
    permanent = np.array([action.permanent for action in frame.model.actions])
    rows[~permanent] = one
    cases = Cases(
        episode=np.array([-1], dtype=np.int64),
        leader_side=np.zeros(1, dtype=np.int64),
        accompanying=np.array([[action in proof.loads for action in variable]]),
        accompanying_rows=np.array([row_of.get(("proof", name, action), one) for action in variable], dtype=np.int64),
        k_mod=np.array([proof.k_mod]),
    )
    changes = layout.changes[permanent[layout.changes[:, 0].astype(int)]]
    return Lowered(system, layout._replace(action_rows=rows, changes=changes), cases), np.array([proof.year])
