"""The probability that a frame fails within a period, with the damage that lasting load does to its timber."""

import math
import zlib
from typing import Any

import numpy as np

from projects.errors import quoted
from projects.model.analysis import METHOD_LABELS, Reliability
from projects.model.damage import DAMAGE_LABELS, Damage
from projects.model.evidence import ProofLoad, Survival
from projects.model.project import Project
from projects.model.sampling import DEFAULT_COV
from projects.results import ReliabilityResult
from projects.results.duration import DurationOfLoad, LikeMembers, ModelOutcome, Probability, SampleHistory
from projects.verdict import years
from solver.analyses.warm_up import kernel_loader
from solver.arrays import Floats, Ints
from solver.control import Control, NoResult
from solver.loads.histories import HOURS, in_words
from solver.probability.streams import Stream
from solver.reliability.mixture import Mixture
from solver.reliability.sampling import estimate
from solver.reliability.standing import beta_of, result_fields
from solver.structures.damaged.accumulation import Lives
from solver.structures.damaged.narrow_period import EVALUATIONS, chance_between_ages
from solver.structures.damaged.route import DamageRoute
from solver.structures.damaged.survivors import Survivors
from solver.structures.frame.cautions import not_checked
from solver.structures.frame.evidence import Selection
from solver.structures.frame.life import Events, sample
from solver.structures.frame.model import frame_model
from solver.structures.frame.sampled import SampledFrame
from solver.structures.frame.specimen import specimen
from solver.structures.frame.variables import variable_table
from solver.timber.damage import lasting_ratio, median_rate, parameter_table

_SIDE_SHARE = 0.25
_COUNTS = (2, 5, 10, 20, 50, 100)
_NOTHING_SHARED = "Nothing is shared. Shared loads make failures coincide, so this is an upper bound."
_LOADS_SHARED = "All actions, their history and the model uncertainties are shared; timber, sizes and decay are not."
_CANDIDATES, _TRIES, _STRETCHES = 256, 20, 600
_LEAST_SHARE = 1e-3
_SHORT = 0.15  # of the whole life


load_kernels = kernel_loader(
    lambda: analyse(specimen(), Reliability(samples=256, damage=Damage(model="gerhards")), Control(threads=1))
)


def analyse(project: Project, analysis: Reliability, control: Control, details: bool = True) -> ReliabilityResult:
    """Return the result. Without `details`, what costs more time is left out. Raises InputError or NoResult."""
    damage, survived = analysis.damage, project.years_survived
    assert damage is not None
    if analysis.method not in ("auto", "importance", "monte_carlo"):
        raise NoResult(
            f"{METHOD_LABELS[analysis.method]} cannot follow damage, which depends on a whole history of loads. Use "
            "the automatic method, importance sampling or crude Monte Carlo."
        )
    frame = SampledFrame(frame_model(project), project.start_year + analysis.period, analysis.member, analysis.modes)
    others = [model for model in DAMAGE_LABELS if model != damage.model and damage.compare and details]
    count = damage.like_members if details else None
    runs = 1 + len(others) + bool(count)
    stages = [control.part(k / runs, (k + 1) / runs) for k in range(runs)]
    selection = Selection(frame, analysis.seed, control.part(0.0, 0.0))
    run = _Run(frame, selection, damage, analysis, stages[0])
    outcomes, warnings = [run.outcome()], [*run.fields["warnings"], *frame.warnings]
    for model, stage in zip(others, stages[1:], strict=False):
        try:
            other = _Run(frame, selection, damage.model_copy(update={"model": model}), analysis, stage)
            outcomes.append(other.outcome())
        except NoResult as error:
            warnings.append(f"{DAMAGE_LABELS[model]} gave no value to compare. {error}")
    if count and not all(isinstance(own, Survival) for own in project.evidence.values()):
        warnings.append("Like members were not sampled, as the evidence is about this structure alone.")
        count = None
    duration = DurationOfLoad(
        model=damage.model,
        without_damage=run.without_damage,
        models=tuple(outcomes),
        like_members=run.independent_members(),
        like_members_sampled=run.like_members(count, stages[-1]) if count else None,
        sample=run.sample_history() if details else None,
        residual=run.residual,
    )
    return ReliabilityResult(
        **run.fields | {"warnings": tuple(dict.fromkeys(warnings))},
        method="importance" if run.fast else "monte_carlo",
        seed=analysis.seed,
        period=analysis.period,
        steps=tuple(steps(frame, damage, survived, run.fast)),
        variables=variable_table(frame.model, frame.tipping) + parameter_table(damage),
        not_checked=not_checked(frame.model, frame.modes, analysis.member),
        duration=duration,
    )


def _probability(pf: float, error: float) -> dict[str, Any]:
    return {"pf": min(pf, 1.0), "beta": beta_of(pf), "cov": error / pf} if pf > 0 else {}


class _Run:
    """The sampling for one model, and all that the same samples give."""

    def __init__(
        self, frame: SampledFrame, selection: Selection, damage: Damage, analysis: Reliability, control: Control
    ) -> None:
        survived, members = selection.survived, list(frame.model.mesh.frame.members)
        self.route = route = DamageRoute(frame, damage, np.array([survived, frame.years][not survived :]))
        self.selection, self.analysis = selection, analysis
        self.past = int(route.steps[0]) if survived else 0
        refuse_broken_year(route, survived)
        components = route.components(survived, frame.years, True, control.part(0.0, 0.1))
        if not components and route.first_parameter:
            raise NoResult("None of the chosen members is stressed in the chosen modes, so none can fail.")
        survivors = Survivors(route, selection, components[0]) if components and components[0].point else None
        start = route.around(components, survived, frame.years) if analysis.method != "monte_carlo" else None
        self.fast, self.direction = start is not None, self._direction(start)
        self.mixture = self._tuned(start, control.part(0.1, 0.3)) if start else None
        member_of_check = frame.lowered.layout.element_member[frame.checks[:, 0]]

        def chances(u: Floats) -> tuple[Floats, Floats]:
            lives = route.lives(u, survivors.member if survivors else -1)
            (failed, checks), rows = self._failures(u, lives), np.zeros((3 + len(members), u.shape[1]))
            rows[0], rows[1] = failed, self._in_period(lives.step_undamaged)
            rows[2] = (lives.step < self.past) & (lives.step_undamaged >= self.past)  # only the undamaged survive
            rows[3 + member_of_check[checks], np.arange(u.shape[1])] = failed
            before = (lives.step < self.past).astype(float)
            return np.vstack([rows, survivors.changes(u, lives)]) if survivors else rows, before

        watched = np.arange(len(chances(np.zeros((route.dimension, 1)))[0])) == 0
        cost = route.cost * (1 if self.direction is None else EVALUATIONS) if self.fast else route.plain_cost
        events = Events(route.dimension, cost, chances, watched)
        outcome = sample(events, selection, self.mixture, analysis, control.part(0.3, 1.0), tune=False)
        mean, error = outcome.sampled.mean, outcome.sampled.error
        self.fields = result_fields(outcome.sampled, 0)
        self.fields["warnings"] = (*self.fields["warnings"], *outcome.warnings)
        shares = sorted(zip((mean[3:] / (mean[0] or 1.0)).tolist(), members, strict=False), reverse=True)
        self.fields["shares"] = {member: share for share, member in shares if share >= _LEAST_SHARE}
        self.without_damage = Probability(**_probability(mean[1] / (1 + mean[2]), error[1] / (1 + mean[2])))
        self.residual = survivors.results(mean[3 + len(members) :], bool(survived)) if survivors else ()

    def outcome(self) -> ModelOutcome:
        """Return the model's line in a comparison."""
        damage, timber = self.route.damage, next(iter(self.route.frame.model.timbers.values()))
        return ModelOutcome(
            **{key: self.fields.get(key) for key in ("pf", "beta", "cov")},
            model=damage.model,
            lasting_ratio=lasting_ratio(median_rate(damage, timber.laws["f_m"].mean), 50 * HOURS),
            source=damage.parameters.source,
        )

    def independent_members(self) -> tuple[LikeMembers, ...]:
        """Return 1 - (1 - pf)ⁿ for several n."""
        pf = self.fields.get("pf", 0.0)
        if not 0 < pf < 1:
            return ()
        found = []
        for n in sorted({*_COUNTS, self.route.damage.like_members or _COUNTS[0]}):
            any_fails, error = -math.expm1(n * math.log1p(-pf)), n * (1 - pf) ** (n - 1) * pf * self.fields["cov"]
            found.append(LikeMembers(count=n, shared=_NOTHING_SHARED, **_probability(any_fails, error)))
        return tuple(found)

    def like_members(self, count: int, control: Control) -> LikeMembers:
        """Return the probability that one of so many frames under the same loads fails, all having survived.

        The first frame is sampled as before. Where it fails, the others are drawn, and it counts as count / failures.
        """
        route, variables = self.route, self.route.frame.variables
        owner = dict(zip(variables.register.names, variables.register.owners, strict=True))
        own = [row for row, name in enumerate(variables.vector.random_names) if owner[name] is not None]
        own += range(route.first_parameter, route.first_load)

        def failures(u: Floats) -> Floats:
            first, out = route.lives(u).step, np.zeros((2, u.shape[1]))
            failed = np.flatnonzero(first < route.steps[-1])
            others = np.repeat(u[:, failed], count - 1, axis=1)
            others[own] = Stream(zlib.crc32(u[:, 0].tobytes()), "like members").normal(len(own), others.shape[1])
            steps = np.column_stack([first[failed], route.lives(others).step.reshape(len(failed), count - 1)])
            early = np.sum(steps < self.past, axis=1)
            out[0, failed] = count * (early == 0) / np.sum(steps < route.steps[-1], axis=1)
            out[1, failed] = count * (first[failed] < self.past) / np.maximum(early, 1)
            return out

        sampled = estimate(
            failures,
            route.dimension,
            self.mixture,
            self.analysis.cov or DEFAULT_COV,
            self.analysis.samples,
            self.analysis.seed,
            control,
            cost=route.cost + count * route.plain_cost if self.fast else route.plain_cost,
            stage="like members",
            watch=lambda means: np.array([True, False]),
            words="Sampling like members",
        )
        (pf, before), (error, doubt) = sampled.mean, sampled.error
        standing = 1 - before
        fields = (
            _probability(pf / standing, (error + pf * doubt / standing) / standing) if standing > 10 * doubt else {}
        )
        return LikeMembers(count=count, shared=_LOADS_SHARED, **fields)

    def sample_history(self) -> SampleHistory | None:
        """Return a typical life that ends within the period, drawn from a few by their weights."""
        route, stream = self.route, Stream(self.analysis.seed, "sample history")
        for _ in range(_TRIES):
            u = stream.normal(route.dimension, _CANDIDATES)
            weights = self.mixture.shift(u, stream) if self.mixture else 1.0
            masses = self.selection.outputs(u, self._in_period(route.lives(u).step)[None] * weights, 0.0)[0]
            if masses.any():
                break
        else:
            return None
        trace = route.trace(u[:, np.searchsorted(np.cumsum(masses), masses.sum() / 2)])
        times, ratios, damage = (own.ravel() for own in trace[1:])
        kept = {0, len(times) - 2, len(times) - 1}
        for stretch in np.array_split(np.arange(len(times)), min(len(times), _STRETCHES)):
            kept |= {stretch[0], stretch[ratios[stretch].argmin()], stretch[ratios[stretch].argmax()], stretch[-1]}
        points = sorted(kept)
        return SampleHistory(
            **route.frame.places[trace.check]._asdict(),
            years=tuple(times[points].round(6).tolist()),
            stress_ratio=tuple(np.nan_to_num(ratios[points], nan=2.0).clip(0.0, 2.0).round(4).tolist()),
            damage=tuple(float(f"{own:.4g}") for own in np.fmin(damage[points], 1.0)),
        )

    def _direction(self, start: Mixture | None) -> Floats | None:
        """Return the frame's way to failure if few survivors fail, and no evidence acts on single samples."""
        frame = self.route.frame
        relieved = self.past and any(
            change.year < frame.years and change.factor < action.scale(change.year - 1e-9)
            for action in frame.model.actions
            for change in action.changes
        )
        narrow = relieved or self.analysis.period <= _SHORT * frame.years
        proven = any(isinstance(own, ProofLoad) for own in frame.model.project.evidence.values())
        if start is None or not narrow or proven or frame.variables.vector.weighing:
            return None
        direction = start.weights @ start.shifts
        direction[self.route.first_parameter :] = 0.0
        return direction / np.linalg.norm(direction) if direction.any() else None

    def _failures(self, u: Floats, lives: Lives | None = None) -> tuple[Floats, Ints]:
        """Return the chance of failure in the period, and the check that fails."""
        if self.direction is not None:
            return chance_between_ages(self.route, self.direction, u)
        lives = lives or self.route.lives(u)
        return self._in_period(lives.step).astype(float), lives.check

    def _in_period(self, steps: np.ndarray) -> np.ndarray:
        return (steps >= self.past) & (steps < self.route.steps[-1])

    def _tuned(self, start: Mixture, control: Control) -> Mixture:
        """Tune the density to failure in the period; add some for the years survived and for undamaged timber."""
        route, survived, horizon = self.route, self.selection.survived, self.route.frame.years

        def failures(u: Floats) -> Floats:
            return self.selection.outputs(u, self._failures(u)[0][None], 0.0)[:1]

        def around(since: float, age: float, damaged: bool, stage: Control) -> Mixture | None:
            return route.around(route.components(since, age, damaged, stage), since, age)

        past = around(0.0, survived, True, control.part(0.0, 0.2)) if survived else None
        parts = [(1.0, start), (_SIDE_SHARE, past)]
        if self.selection.selects:  # it cuts away the weakest frames, so loads must be higher
            stronger = start.shifts / 2
            loaded = np.where(start.shifts > 0, 1.3 * start.shifts, stronger)
            parts += [
                (_SIDE_SHARE, Mixture(stronger, start.weights)),
                (2 * _SIDE_SHARE, Mixture(loaded, start.weights)),
            ]
        tuned = route.tuned(failures, route.blend(parts), self.analysis.seed, control.part(0.2, 0.8))
        undamaged = around(survived, horizon, False, control.part(0.8, 1.0))
        return route.blend([(1.0, tuned), (_SIDE_SHARE, undamaged), (_SIDE_SHARE, past)])


def refuse_broken_year(route: DamageRoute, survived: float) -> None:
    for action, events in zip(route.frame.exposure.variable, route.course.loads.events, strict=True):
        if not events and abs(survived - round(survived)) > 1e-9:
            raise NoResult(
                f"The action {quoted(action.name)} has only an annual maximum, so its history cannot be cut within a "
                "year. Round the years survived down to a whole number."
            )


def steps(frame: SampledFrame, damage: Damage, survived: float, fast: bool) -> list[str]:
    project = frame.model.project
    test = f"of {damage.test_seconds:g} s" if damage.test_seconds else f"at {damage.test_rate:g} MPa/h"
    calibrated = "" if damage.model == "barrett_foschi" else f", calibrated to a ramp test {test}"
    told = [
        f"Each of {len(frame.checks):,} checks gathers its own damage after {DAMAGE_LABELS[damage.model]}{calibrated}. "
        "Its stress ratio is its utilisation of the short-term strength, without k_mod. The structure fails when a "
        "damage or a stress ratio reaches 1. The parameters are drawn once for each member.",
        *(f"The action {in_words(project, action)}" for action in frame.exposure.variable),
    ]
    if len(frame.exposure.variable) > 1:
        told.append(
            "Variable actions add up only when they meet in the history. The value without damage comes from the same "
            "histories, so it can differ from that of an analysis by a rule of combination."
        )
    if frame.model.fronts:
        told.append("Decay is followed year by year, and each year takes the sections at its end.")
    if project.evidence:
        told.append(f"The model was updated with the evidence: {', '.join(map(quoted, project.evidence))}.")
    if survived:
        told.append(f"Failure is counted after the {years(survived)} survived, whose damage is carried on.")
    if project.start_year > survived:
        told.append(f"Damage has no fresh start, so failure before year {project.start_year:g} is counted too.")
    if any(action.origin != action.name for action in frame.exposure.variable):
        told.append("Each arrangement of an action has a history of its own, which is on the safe side.")
    if fast:
        return [*told, "Structures and their worst loads were drawn around design points, and some from everywhere."]
    return [*told, "Crude Monte Carlo drew every structure with its whole history, and counted the failures."]
