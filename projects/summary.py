"""Results as plain text, for the command line."""

from collections.abc import Iterator, Mapping, Sequence

from projects.model.analysis import METHOD_LABELS, MODE_LABELS
from projects.model.damage import DAMAGE_LABELS
from projects.model.project import Project
from projects.outlook import outlook, overtaken, when
from projects.results import (
    CodeCheckResult,
    ComparisonResult,
    DesignSituationResult,
    KModResult,
    RedundancyResult,
    ReliabilityResult,
    Result,
    RobustnessResult,
    ServiceLifeResult,
    SolveResult,
    StaticsResult,
    SweepResult,
)
from projects.results.studies import StudyResult
from projects.rounding import kept_above, kept_below, to_safe_side
from projects.verdict import judge, target_for, years

_SHOWN_YEARS = 6


def table(project: Project, results: Mapping[str, Result]) -> str:
    """Return a table with a few lines for each analysis."""
    width = max(map(len, ("Analysis", *results))) + 2
    rows = [f"{'Analysis':<{width}}{'Time':>9}  Result"]
    for name, result in results.items():
        first, *more = (*_lines(project, name, result), *(f"Warning: {warning}" for warning in result.warnings))
        rows.append(f"{name:<{width}}{result.seconds:>7.2f} s  {first}")
        rows += [" " * (width + 11) + line for line in more]
    return "\n".join(rows)


def _lines(project: Project, name: str, result: Result) -> Iterator[str]:
    if result.error is not None:
        yield from f"No result: {result.error}".splitlines()
        return
    analysis = project.analyses[name]
    subject = project.variant(analysis.variant)
    match result:
        case StaticsResult():
            yield from _statics(result)
        case CodeCheckResult():
            yield from _code_check(result)
            yield from filter(None, [overtaken(subject, getattr(analysis, "year", 0))])
        case ReliabilityResult():
            verdict = judge(project, name, result)
            yield from (*_reliability(result, verdict.target), verdict.reason)
        case ServiceLifeResult():
            yield from _service_life(subject, result)
        case KModResult():
            yield from _k_mod(result)
        case DesignSituationResult():
            yield from result.lines()
        case RobustnessResult():
            yield from _robustness(result)
        case RedundancyResult():
            yield from _redundancy(result)
        case SweepResult():
            yield from _sweep(result)
        case SolveResult():
            yield from _solve(result)
        case ComparisonResult():
            yield from _comparison(project, result)


def _number(value: float | None, form: str = ".3f") -> str:
    return "-" if value is None else format(value, form)


def _beta(beta: float | None, target: float | None = None) -> str:
    return _number(None if beta is None else kept_below(beta, target, 3))


def _utilisation(value: float | None, limit: float | None = 1.0) -> str:
    return _number(None if value is None else kept_above(value, limit, 3))


def _columns(*rows: Sequence[str]) -> Iterator[str]:
    """Yield the rows with the first column set left and the others right."""
    widths = [max(map(len, cells)) for cells in zip(*rows, strict=True)]
    for first, *others in rows:
        yield "  ".join([first.ljust(widths[0]), *map(str.rjust, others, widths[1:])]).rstrip()


def _sampling(result: ReliabilityResult | ServiceLifeResult | KModResult | RobustnessResult) -> list[str]:
    standing = [f"{result.samples:,} samples", f"seed {result.seed}"] if result.samples else []
    if result.cov is not None:
        standing.append(f"c.o.v. {result.cov:.1%}")
    return standing + ([] if result.converged else ["short of the precision asked for"])


def _statics(result: StaticsResult) -> Iterator[str]:
    width = max(map(len, ("Support", *result.members, *result.reactions)))
    yield f"{'Member':<{width}}{'N [kN]':>20}{'V [kN]':>20}{'M [kNm]':>20}{'u [mm]':>10}"
    for name, own in result.members.items():
        yield f"{name:<{width}}" + "".join(f"{value:>z10.3f}" for value in (*own.N, *own.V, *own.M, own.deflection))
    yield f"{'Support':<{width}}{'Rx [kN]':>10}{'Ry [kN]':>10}{'Mz [kNm]':>10}"
    for name, reaction in result.reactions.items():
        yield f"{name:<{width}}" + "".join(f"{value:>z10.3f}" for value in reaction)


def _code_check(result: CodeCheckResult) -> Iterator[str]:
    for state in ("ultimate", "serviceability"):
        if checks := [check for check in result.checks if check.limit_state == state]:
            worst = max(checks, key=lambda check: check.utilisation)
            verdict = "passes" if worst.utilisation <= 1 else "FAILS"
            yield f"{state.capitalize()} limit state: utilisation {_utilisation(worst.utilisation)}, {verdict}"
            yield f"  {worst.member}: {worst.title[:1].lower()}{worst.title[1:]}, {worst.clause}; {worst.combination}"


def _probability(result: ReliabilityResult | RobustnessResult, target: float | None = None) -> str:
    period = f"over {years(result.period or 1)}"
    if result.beta is not None:
        return f"β = {_beta(result.beta, target)}, pf = {result.pf:.3e} {period}"
    if result.pf_upper is not None:
        return f"No failure seen: pf < {result.pf_upper:.2e} {period}, with 95 % confidence"
    return f"pf = {result.pf:g} {period}"


def _reliability(result: ReliabilityResult, target: float) -> Iterator[str]:
    yield _probability(result, target)
    yield ", ".join([METHOD_LABELS[result.method or "auto"], *_sampling(result)])
    if own := result.governing:
        yield f"Weakest section: {own.member}, {MODE_LABELS[own.mode]}, β = {_beta(own.beta, target)}"
    if found := result.duration:
        models = (f"{DAMAGE_LABELS[each.model]} {_beta(each.beta, target)}" for each in found.models)
        yield f"β without damage {_beta(found.without_damage.beta, target)}; with it: {', '.join(models)}"
    if result.beta_before is not None:
        yield f"Without the evidence: β = {_beta(result.beta_before, target)}"
    if result.proof_risk is not None:
        yield f"Probability of failure under the proof load: {result.proof_risk:.2e}"


def _service_life(project: Project, result: ServiceLifeResult) -> Iterator[str]:
    target = target_for(project.target, 1) if result.target_beta is None else result.target_beta
    found = outlook(project, result, target)
    yield found.reason
    if found.inspection is not None:
        yield f"Next inspection: by {when(project, found.inspection)}"
    known = [year for year, beta in enumerate(result.beta_annual) if beta is not None]
    shown = sorted({*known[:: max(1, round(len(known) / (_SHOWN_YEARS - 1)))], *known[-1:]})
    curves = {"Annual β": result.beta_annual, "Cumulative β": result.beta_cumulative}
    curves["β given survival"] = result.beta_given_survival
    rows = ([name, *(_beta(curve[year], target) for year in shown)] for name, curve in curves.items() if curve)
    yield from _columns(["", *(when(project, year) for year in shown)], *rows)
    yield ", ".join(_sampling(result))


def _k_mod(result: KModResult) -> Iterator[str]:
    yield f"k_mod = {_number(result.k_mod)} (EN 1995-1-1: {_number(result.k_mod_code, '.2f')})"
    yield f"It keeps β = {_beta(result.beta)} over {years(result.period or 1)} at a snow share of {result.snow_share:g}"
    yield ", ".join(_sampling(result))


def _robustness(result: RobustnessResult) -> Iterator[str]:
    yield _probability(result)
    yield ", ".join(_sampling(result))
    rows = (
        [
            own.layout or "roof",
            _number(own.pf, ".3e"),
            _number(own.mean_failed_area, ".1f"),
            _number(own.robustness),
            _number(own.risk, ".3g"),
        ]
        for own in result.layouts or [result]
    )
    yield from _columns(["Layout", "pf", "Mean failed area [m²]", "Robustness", "Risk [m²]"], *rows)


def _redundancy(result: RedundancyResult) -> Iterator[str]:
    yield f"Intact: β = {_beta(result.beta)} over {years(result.period or 1)}, seed {result.seed}"
    rows = (
        [
            own.member,
            "collapse" if own.collapses else _beta(own.beta, result.key_beta),
            _number(own.index, ".2f"),
            "yes" if own.key_element else "no",
        ]
        for own in result.removals
    )
    yield from _columns(["Without", "β", "Redundancy index", "Key element"], *rows)


def _outcome(result: StudyResult, value: float | None) -> str:
    return (_beta if result.measure == "beta" else _utilisation)(value, result.target)


def _sweep(result: SweepResult) -> Iterator[str]:
    yield f"{result.meaning}; target {_outcome(result, result.target)}"
    yield from _columns(
        ["Value", "Outcome"], *([f"{own.value:g}", _outcome(result, own.outcome)] for own in result.trials)
    )
    yield from (f"At {own.value:g}: {own.error}" for own in result.trials if own.error)


def _solve(result: SolveResult) -> Iterator[str]:
    up = result.safe_side == "above"
    value = _number(None if result.value is None else to_safe_side(result.value, up), "g")
    interval = " (95 % interval {:.4g} to {:.4g})".format(*result.interval) if result.interval else ""
    yield f"{'At least' if up else 'At most'} {value}{interval}; the project has {_number(result.current, 'g')}"
    yield f"{result.meaning} is then {_outcome(result, result.target)}"
    if result.proof_risk is not None:
        yield f"Probability of failure during that test: {result.proof_risk:.2e}"


def _comparison(project: Project, result: ComparisonResult) -> Iterator[str]:
    names = [own.variant or "As it stands" for own in result.options]
    yield "No option is shown to be sufficient" if result.best is None else f"Best option: {names[result.best]}"
    target, words = target_for(project.target, result.period or 1), {True: "yes", False: "no", None: "unsure"}
    rows = (
        [
            name,
            _utilisation(own.utilisation),
            _beta(own.beta, target),
            _beta(own.lowest_annual_beta, result.annual_target),
            "-" if own.error else words[own.sufficient],
            _number(own.works, ",.0f"),
            _number(own.total, ",.0f"),
        ]
        for name, own in zip(names, result.options, strict=True)
    )
    costs = [f"{what} [{result.currency}]" for what in ("Works", "Total")]
    yield from _columns(["Option", "Utilisation", "β", "Least annual β", "Sufficient", *costs], *rows)
    yield from (f"{name}: {own.error}" for name, own in zip(names, result.options, strict=True) if own.error)
    yield result.criterion
