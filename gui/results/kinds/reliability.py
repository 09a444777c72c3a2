"""The reliability index with its standing, and what lies behind it."""

import math
from statistics import NormalDist

from gui.drawing.frame import Layers
from gui.drawing.heat import by_beta
from gui.plots.chart import Bar, Bars, Curves, Level, Line
from gui.results.case import Case, Kind, Summary, narrowing
from gui.results.content import (
    Block,
    Bullets,
    Cell,
    Column,
    Details,
    Drawing,
    Fact,
    Facts,
    Heading,
    Paragraph,
    Plot,
    Table,
    Tone,
    capital,
    numeric,
)
from gui.results.duration import duration_of_load
from gui.results.evidence import effect, worth_measuring
from gui.results.glossary import TERMS
from gui.results.names import in_words, variable_of
from gui.results.numbers import NONE, count, figure, fixed, index, percent, probability
from gui.roof.content import member_figure
from projects.model.analysis import METHOD_LABELS, MODE_LABELS, Reliability
from projects.model.formula import Formula
from projects.model.roof import Roof
from projects.outlook import when
from projects.results import ReliabilityResult
from projects.verdict import State, judge, years

ReliabilityCase = Case[Reliability, ReliabilityResult]
MOST_SECTIONS, MOST_BARS, LEAST_ALPHA, LEAST_SHARE = 15, 8, 0.01, 0.01
_STATES: dict[State, tuple[Tone, str, str]] = {
    "met": ("good", "Target met", "≥"),
    "not met": ("bad", "Target not met", "<"),
    "undecided": ("warning", "Undecided", "against"),
}


def _beta(pf: float) -> float | None:
    return -NormalDist().inv_cdf(pf) if 0 < pf < 1 else None


def _pf(beta: float) -> float:
    return 0.5 * math.erfc(beta / math.sqrt(2))


def _shown(result: ReliabilityResult, target: float) -> str:
    if result.beta is not None:
        return index(result.beta, target)
    if result.beta_lower is not None:
        return f"> {fixed(math.floor(result.beta_lower * 100) / 100)}"
    return "not defined: every sample failed" if result.pf == 1 else NONE


def _summarise(case: ReliabilityCase) -> Summary:
    result = case.result
    verdict = judge(case.project, case.name, result)
    tone, words, sign = _STATES[verdict.state]
    period = years(result.period or case.analysis.period)
    sentence, governs = verdict.reason, ""
    if result.governing is not None:
        governs = f"{result.governing.member}, {MODE_LABELS.get(result.governing.mode, result.governing.mode)}"
        sentence += f" The weakest section: {governs}."
    if narrowed := narrowing(case.analysis):
        sentence += f" The analysis covers {narrowed}."
    beta = next((value for value in (result.beta, result.beta_lower) if value is not None), -math.inf)
    value = f"β {_shown(result, verdict.target)} ({period})"
    limit = f"{sign} {fixed(verdict.target)}" if math.isfinite(beta) else ""
    summary = Summary(tone, words, value, limit, sentence, governs, beta - verdict.target)
    lowest = result.beta_interval[0] if result.beta_interval else beta
    return summary._replace(awaits_decay=tone == "warning" and lowest is not None and lowest >= verdict.target)


def _standing(case: ReliabilityCase, target: float) -> Facts:
    result = case.result
    beta, pf = _shown(result, target), str(probability(result.pf))
    if result.beta is None and result.pf_upper is not None:
        beta, pf = f"{beta} (95 % bound)", f"< {probability(result.pf_upper)} (no failure seen; 95 % bound)"
    if result.beta_interval is not None:
        low, high = result.beta_interval
        beta += f"  (95 % interval {'−∞' if low is None else index(low, target)}"
        beta += f" to {'∞' if high is None else index(high, target)})"
    if result.pf is not None and result.pf_interval is not None:
        pf += f"  ({probability(result.pf_interval[0])} to {probability(result.pf_interval[1])})"
    period = years(result.period or case.analysis.period)
    if isinstance(case.subject.structure, Formula):
        period += ", which the variables are taken to describe"
    elif (start := case.subject.start_year) or case.subject.dates.built is not None:
        period += f", from {when(case.subject, start)} to {when(case.subject, start + case.analysis.period)}"
    method = METHOD_LABELS[result.method or case.analysis.method]
    if case.analysis.method == "auto" and result.method != "auto":
        method += ", chosen automatically"
    facts = [
        Fact("Reliability index β", beta, f"{TERMS['Reliability index β']}\n{TERMS['95 % interval']}"),
        Fact("Target", fixed(target), TERMS["Target"]),
        Fact("Probability of failure", pf, TERMS["Probability of failure"]),
        Fact("Reference period", period, TERMS["Reference period"]),
        Fact("Method", method, TERMS.get(METHOD_LABELS[result.method or "auto"], TERMS["Sampling"])),
    ]
    if not result.samples:
        state = "Converged; the method is an approximation and has no interval" if result.converged else "Not converged"
        return Facts([*facts, Fact("Convergence", state, TERMS["FORM"])])
    state = "Converged" if result.converged else "Stopped short of the precision asked for"
    if result.converged and case.analysis.stop_cov is None:
        state = "All the samples asked for were drawn"
    state += "" if result.cov is None else f"; c.o.v. of the probability {percent(result.cov)}"
    seed = case.analysis.seed if result.seed is None else result.seed
    return Facts(
        [
            *facts,
            Fact("Convergence", state, TERMS["Coefficient of variation"]),
            Fact("Samples and seed", f"{count(result.samples)} samples, seed {seed}", TERMS["Seed"]),
        ]
    )


def _sections(case: ReliabilityCase, target: float) -> list[Block]:
    components = case.result.components
    if not components:
        return []
    weakest = components[:MOST_SECTIONS]
    rows: list[list[str | Cell]] = [
        [
            part.member,
            capital(MODE_LABELS.get(part.mode, part.mode)),
            part.case or NONE,
            fixed(part.position),
            Cell(index(part.beta, target), tone="bad" if part.beta < target else None),
        ]
        for part in weakest
    ]
    columns = [Column("Member"), Column("Mode"), Column("Load case"), *numeric("At [m]")]
    some = f": {len(weakest)} of {len(components)}" if len(weakest) < len(components) else ""
    columns.append(Column("β", True, TERMS["Reliability index β"]))
    table = Table(f"The weakest sections{some}", columns, rows, [part.member for part in weakest])
    remark = "The structure fails if any section does, so its β can lie below that of every member."
    if case.result.samples and (case.result.beta or 0) > weakest[0].beta + 0.005:
        remark = "FORM only approximates each section. The structure's β is sampled, so it can lie above the lowest."
    return [
        Heading("Where it is weakest"),
        _figure(case, target),
        Paragraph(remark, quiet=True),
        Details([table, *_shares(case.result)]),
    ]


def _figure(case: ReliabilityCase, target: float) -> Block:
    components = case.result.components
    if isinstance(case.subject.structure, Roof):
        return member_figure(case.subject, {part.member: part.beta for part in reversed(components)}, "beta", target)
    layers = Layers(loads=False, decay=False, heat=by_beta(components, target))
    return Drawing("β of each member's weakest section, by FORM", case.subject, layers)


def _shares(result: ReliabilityResult) -> list[Block]:
    shares = sorted((item for item in result.shares.items() if item[1] >= LEAST_SHARE), key=lambda item: -item[1])
    if len(shares) < 2:
        return []
    columns = [Column("Member"), *numeric("Share of the probability of failure")]
    rows = [[member, percent(share, 0)] for member, share in shares]
    return [Table("Which member fails first", columns, rows, [member for member, _ in shares])]


def _sensitivity(case: ReliabilityCase) -> list[Block]:
    result, subject = case.result, case.subject
    ranked = sorted((result.alpha or {}).items(), key=lambda item: -abs(item[1]))
    shown = [(name, alpha) for name, alpha in ranked if abs(alpha) >= LEAST_ALPHA]
    if not shown:
        return []
    variables = {variable.name: variable for variable in result.variables}
    rows = []
    for name, alpha in shown:
        variable = variable_of(subject, variables, name)
        rows.append(
            [
                in_words(subject, name) + (f" [{variable.unit}]" if variable and variable.unit else ""),
                fixed(alpha, 3),
                figure(variable.mean if variable else None),
                figure((result.design_point or {}).get(name)),
                fixed((result.partial_factors or {}).get(name)),
            ]
        )
    columns = [
        Column("Variable"),
        Column("α", True, TERMS["Sensitivity factor α"]),
        *numeric("Mean"),
        Column("Design point", True, TERMS["Design point"]),
        Column("Implied factor", True, TERMS["Implied partial factor"]),
    ]
    bars = [Bar(in_words(subject, name), alpha, int(alpha < 0)) for name, alpha in shown[:MOST_BARS]]
    left_out = f" (variables with |α| below {LEAST_ALPHA} are left out)" if len(shown) < len(ranked) else ""
    left_out += ". The means are those before the measurements" if result.updates else ""
    return [
        Heading("What matters most"),
        Plot(
            "Sensitivity factors: the longer the bar, the more that variable's scatter matters",
            Bars("Sensitivity factor α [–]", bars, ("More is safer", "More is less safe"), (-1, 1)),
        ),
        Paragraph(f"The scatter of “{bars[0].name}” weighs most in the most likely failure."),
        Details([Table(f"The design point and the factors on the means that it implies{left_out}", columns, rows)]),
    ]


def _methods(result: ReliabilityResult, target: float) -> list[Block]:
    rows = [
        [name, index(beta, target), probability(_pf(beta))]
        for name, beta in (("FORM", result.beta_form), ("SORM", result.beta_sorm))
        if beta is not None
    ]
    if result.pf_bounds is not None and result.pf_bounds[0] < result.pf_bounds[1]:
        low, high = result.pf_bounds
        betas = f"{index(_beta(high), target)} to {index(_beta(low), target)}"
        rows.append(["Ditlevsen bounds", betas, f"{probability(low)} to {probability(high)}"])
    if result.samples and result.beta is not None:
        rows.append([METHOD_LABELS[result.method or "auto"], index(result.beta, target), probability(result.pf)])
    blocks: list[Block] = [Bullets(result.steps)] if result.steps else []
    if len(rows) > 1:
        tip = "\n".join(f"{term}: {TERMS[term]}" for term in ("FORM", "SORM", "Ditlevsen bounds", "Sampling"))
        columns = [Column("Method", tip=tip), *numeric("β", "Probability of failure")]
        blocks.append(Table("The methods side by side", columns, rows))
    blocks += _convergence(result, target)
    return [Details([Heading("How the number was found"), *blocks])] if blocks else []


def _convergence(result: ReliabilityResult, target: float) -> list[Block]:
    history = [step for step in result.history if 0 < step.pf < 1 and step.samples > 0]
    if len({step.samples for step in history}) < 2:
        return []
    low, high = (
        [None if step.cov is None else _beta(step.pf * math.exp(side * min(step.cov, 5))) for step in history]
        for side in (1.96, -1.96)
    )
    line = Line("Estimate", [step.samples for step in history], [_beta(step.pf) for step in history], low, high)
    known = [beta for beta in (*line.y, *low, *high) if beta is not None]
    levels = [] if result.beta_form is None else [Level("FORM", result.beta_form)]
    if min(known) - 0.2 < target < max(known) + 0.2:
        levels.append(Level("Target", target, limit=True))
    chart = Curves("Samples", "Reliability index β [–]", [line], levels, log_x=True)
    return [Plot("Convergence of the estimate", chart)]


def _describe(case: ReliabilityCase) -> list[Block]:
    result, target = case.result, judge(case.project, case.name, case.result).target
    return [
        _standing(case, target),
        *_sections(case, target),
        *duration_of_load(case.subject, result.duration, target),
        *effect(case, target),
        *_sensitivity(case),
        *worth_measuring(result),
        *_methods(result, target),
    ]


KIND = Kind(
    title="Reliability",
    criterion="the reliability target",
    method="The reliability analysis takes the variables as random and uses no partial factors. A frame is a series "
    "system: it fails when any section fails in any mode. Each result states the method that gave it.",
    summarise=_summarise,
    describe=_describe,
)
