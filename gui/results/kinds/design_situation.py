"""The reliability of a member that the Eurocode uses to 100 %, and the partial factor that meets a target."""

from collections.abc import Sequence

from gui.drawing.text import Symbols
from gui.plots.chart import Bar, Bars, Curves, Level, Line, Mark
from gui.results.case import Case, Kind, Summary
from gui.results.content import Block, Choice, Column, Details, Fact, Facts, Heading, Plot, Table, capital, numeric
from gui.results.glossary import TERMS
from gui.results.numbers import count, fixed, index, percent, probability
from projects.model.design_situation import LEADING_LABELS, STRESS_LABELS, YEARS, DesignSituation
from projects.results import DesignSituationResult
from projects.results.design_situation import VARIABLE_LABELS, Curve
from projects.rounding import to_safe_side
from projects.verdict import years

Situation = Case[DesignSituation, DesignSituationResult]
LEAST_ALPHA = 0.1
_BETA = "Reliability index β [–]"
_AXES = {
    "over_permanent_share": ("Load ratio", "Permanent share of the load effect [%]"),
    "over_leading_share": ("Share of wind", "Leading load's share of the variable load effect [%]"),
    "over_variation": ("Strength variation", "Variation of the bending strength [%]"),
}


def _factor(gamma: float | None) -> str:
    return "none found" if gamma is None else fixed(to_safe_side(gamma, up=True, digits=3))


def _summarise(case: Situation) -> Summary:
    result, target = case.result, case.analysis.target_beta
    relied_on = result.process or result
    sentence = f"A member that is used to 100 % with γ_M = {fixed(result.gamma_M)} has this reliability."
    needs = ""
    if relied_on.required_gamma_M is not None:
        needs = f"The target of {target:g} needs γ_M\u00a0=\u00a0{_factor(relied_on.required_gamma_M)}"
        sentence += f" {needs}."
    limit = f"{'≥' if (relied_on.beta or 0) >= target else '<'} {fixed(target)}"
    return Summary(
        "muted",
        "Study",
        f"β {index(relied_on.beta, target)} ({years(YEARS)})",
        limit,
        Symbols(sentence),
        Symbols(needs),
    )


def _facts(case: Situation) -> Facts:
    result, analysis, target = case.result, case.analysis, case.analysis.target_beta
    shares = f"{percent(analysis.permanent_share, 0)} permanent"
    if analysis.leading_share < 1:
        shares += f"; of the rest, {percent(analysis.leading_share, 0)} from the leading load"
    facts = [
        Fact("Situation", f"{STRESS_LABELS[analysis.stress]}; {LEADING_LABELS[analysis.leading].lower()} leads"),
        Fact("Shares of the load effect", shares),
        Fact("β by FORM", f"{index(result.beta, target)}, which is optimistic", TERMS["FORM"]),
    ]
    needed = f"{_factor(result.required_gamma_M)} by FORM"
    if (own := result.process) is not None:
        interval = " to ".join(index(end, target) for end in own.beta_interval)
        state = "" if own.converged else "; stopped short of the precision asked for"
        facts += [
            Fact("β under all pulses", f"{index(own.beta, target)}  (95 % interval {interval})", TERMS["Sampling"]),
            Fact("Probability of failure", probability(own.pf), TERMS["Probability of failure"]),
            Fact("Samples and seed", f"{count(own.samples)} samples, seed {own.seed}{state}", TERMS["Seed"]),
        ]
        needed = f"{_factor(own.required_gamma_M)} under all pulses, {needed}"
    facts.append(Fact(Symbols(f"γ_M for β = {target:g}"), needed))
    return Facts([*facts, Fact("Design parameter z", fixed(result.z, 3), "Mean resistance over mean load effect.")])


def _x(curve: Curve) -> list[float]:
    return [100 * x for x in curve.x]


def _plot(case: Situation, key: str, what: str, title: str, lines: Sequence[Line], *levels: Level) -> Plot:
    analysis = case.analysis
    here = analysis.variation.bending if key == "over_variation" else getattr(analysis, key.removeprefix("over_"))
    chart = Curves(_AXES[key][1], title, lines, levels, marks=[Mark("This case", 100 * here)])
    return Plot(Symbols(f"{what} over the {_AXES[key][1].removesuffix(' [%]').lower()}, by FORM"), chart)


def _beta(case: Situation, key: str) -> Plot:
    curve: Curve = getattr(case.result, key)
    own = case.analysis.variation.bending
    lines = [Line(f"Strength variation {percent(own, 0)}" if key != "over_variation" else "β", _x(curve), curve.beta)]
    if key == "over_permanent_share":
        others = (each for each in case.result.compared if each.variation != own)
        lines += [Line(percent(each.variation, 0), _x(each.curve), each.curve.beta, look="dashed") for each in others]
    return _plot(case, key, "β", _BETA, lines, Level("Target", case.analysis.target_beta, limit=True))


def _alpha(case: Situation, key: str) -> Plot:
    curve: Curve = getattr(case.result, key)
    shown = {name: own for name, own in curve.alpha.items() if any(abs(alpha or 0) >= LEAST_ALPHA for alpha in own)}
    kinds = list(dict.fromkeys(name.removesuffix("_model") for name in shown))
    lines = [
        Line(
            VARIABLE_LABELS[name], _x(curve), own, look="solid" if name == kind else "dashed", series=kinds.index(kind)
        )
        for name, own in shown.items()
        for kind in [name.removesuffix("_model")]
    ]
    return _plot(case, key, "α", "Sensitivity factor α [–]", lines)


def _gamma(case: Situation, key: str) -> Plot:
    curve: Curve = getattr(case.result, key)
    lines = [Line(f"Needed for β = {case.analysis.target_beta:g}", _x(curve), curve.required_gamma_M)]
    used = Level("Used in the design", case.analysis.gamma_M)
    return _plot(case, key, "The γ_M that meets the target", Symbols("Partial factor γ_M [–]"), lines, used)


def _describe(case: Situation) -> list[Block]:
    result, target = case.result, case.analysis.target_beta
    first = [(_beta, "over_permanent_share"), (_gamma, "over_variation")]
    more = {
        words: [plot(case, key) for plot in (_beta, _alpha, _gamma) if (plot, key) not in first]
        for key, (words, _) in _AXES.items()
        if getattr(result, key) is not None
    }
    ranked = sorted((result.alpha or {}).items(), key=lambda item: -abs(item[1]))
    bars = [Bar(VARIABLE_LABELS[name], alpha, int(alpha < 0)) for name, alpha in ranked]
    branches = [
        [own.name + (" (governs)" if own.name == result.governing else ""), own.words, index(own.beta, target)]
        for own in result.branches
    ]
    details: list[Block] = [
        Heading("What matters most"),
        Plot("Sensitivity factors", Bars("Sensitivity factor α [–]", bars, ("Resistance", "Load"), (-1, 1))),
        Choice({words: plots.copy for words, plots in more.items()}),
        Heading("Assumptions"),
        Facts([Fact(Symbols(capital(what)), Symbols(value)) for what, value in result.assumptions]),
        Table(
            "The ways in which the loads meet, by FORM", [Column("Branch"), Column("Loads"), *numeric("β")], branches
        ),
    ]
    return [_facts(case), *(plot(case, key) for plot, key in first if getattr(result, key)), Details(details)]


KIND = Kind(
    title="Design situations",
    criterion="",
    method="A design situation sizes a member to exactly 100 % with partial factors and then finds its reliability. "
    "It describes the code, and not this structure.",
    summarise=_summarise,
    describe=_describe,
)
