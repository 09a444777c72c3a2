"""Results as plain text, for the command line."""

from collections.abc import Iterator, Mapping

from projects.model.analysis import METHOD_LABELS, MODE_LABELS
from projects.model.project import Project
from projects.results import CodeCheckResult, ReliabilityResult, Result, StaticsResult
from projects.verdict import judge, years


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
    elif isinstance(result, StaticsResult):
        yield from _statics(result)
    elif isinstance(result, CodeCheckResult):
        yield from _code_check(result)
    elif isinstance(result, ReliabilityResult):
        yield from _reliability(result)
        yield judge(project, name, result).reason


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
            yield f"{state.capitalize()} limit state: utilisation {worst.utilisation:.3f}, {verdict}"
            yield f"  {worst.member}: {worst.title.lower()}, {worst.clause}; {worst.combination}"


def _reliability(result: ReliabilityResult) -> Iterator[str]:
    period = f"over {years(result.period or 1)}"
    if result.beta is not None:
        yield f"β = {result.beta:.3f}, pf = {result.pf:.3e} {period}"
    elif result.pf_upper is not None:
        yield f"No failure seen: pf < {result.pf_upper:.2e} {period}, with 95 % confidence"
    else:
        yield f"pf = {result.pf:g} {period}"
    standing = [METHOD_LABELS[result.method or "auto"]]
    if result.samples:
        standing += [f"{result.samples:,} samples", f"seed {result.seed}"]
    if result.cov is not None:
        standing.append(f"c.o.v. {result.cov:.1%}")
    yield ", ".join(standing) + ("" if result.converged else ", short of the precision asked for")
    if own := result.governing:
        yield f"Weakest section: {own.member}, {MODE_LABELS[own.mode]}, β = {own.beta:.3f}"
