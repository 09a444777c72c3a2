"""The options side by side: one table, one plot over the years, and their costs."""

from gui.plots.chart import Bar, Bars, Curves, Level, Line
from gui.results.case import Case, Kind, Summary
from gui.results.content import MARKS, Block, Cell, Column, Paragraph, Plot, Table, Tone, listed, numeric
from gui.results.glossary import TERMS
from gui.results.numbers import NONE, count, figure, fixed, index, percent
from gui.results.years import axis_title, marks, on_axis
from projects.model.analysis import Comparison
from projects.outlook import when
from projects.results import ComparisonResult
from projects.results.studies import Option
from projects.verdict import target_for, years

ComparisonCase = Case[Comparison, ComparisonResult]
_SUFFICIENT: dict[bool | None, tuple[Tone, str]] = {
    True: ("good", "Yes"),
    False: ("bad", "No"),
    None: ("warning", "Unsure"),
}


def _name(option: Option) -> str:
    return "As it stands" if option.variant is None else option.variant


def _money(amount: float | None) -> str:
    return NONE if amount is None else count(amount) if 100 <= amount < 1e15 else figure(amount, 2)


def _priced(result: ComparisonResult) -> bool:
    return any(own.works or own.total for own in result.options)


def _span(case: ComparisonCase) -> str:
    """Return the years that the project as it stands is assessed for."""
    start, period = next((own.start for own in case.result.options if not own.error), 0.0), case.result.period or 0
    if case.project.dates.built is None:
        return f"the next {years(period)}"
    return f"the years {when(case.project, start)} to {when(case.project, start + period)}"


def _best(result: ComparisonResult, span: str) -> tuple[str, str]:
    """Return the outcome in a few words and in a sentence."""
    sufficient = [f"“{_name(own)}”" for own in result.options if own.sufficient]
    if result.best is None:
        return "No option is sufficient", f"None of the options is shown to be sufficient for {span}."
    best = result.options[result.best]
    if best.variant is None:
        value, sentence = "Best: as it stands", f"The best option is to leave the structure as it stands, for {span}."
    elif not _priced(result) and len(sufficient) > 1:
        sentence = f"Sufficient for {span} are {listed(sufficient)}. Give their costs to choose between them."
        return f"{len(sufficient)} options are sufficient", sentence
    else:
        why = "the only one that is" if len(sufficient) == 1 else "the cheapest of those that are"
        if len(sufficient) > 1 and best.total is not None:
            why = "counting works and risk, the cheapest of those that are"
        value, sentence = f"Best: {best.variant}", f"The best option is “{best.variant}”: {why} sufficient for {span}."
        sentence += f" Its works cost {_money(best.works)}\u00a0{result.currency}." if best.works else ""
    if best.utilisation is not None and best.utilisation > 1:
        sentence += f" It meets the reliability target but fails the Eurocode check ({percent(best.utilisation)})."
        passing = [own for own in result.options if own.sufficient and (own.utilisation or 0) <= 1]
        if passing:
            sentence += f" The cheapest that meets both is “{_name(min(passing, key=lambda o: o.total or o.works))}”."
    return value, sentence


def _summarise(case: ComparisonCase) -> Summary:
    result = case.result
    value, sentence = _best(result, _span(case))
    short = any(own.variant is None and own.sufficient is False for own in result.options)
    doubt = f"In “{case.name}”, it is not sufficient for {_span(case)}." if short else ""
    tone: Tone = "warning" if result.best is None else "muted"
    return Summary(tone, "Study", value, sentence=sentence, advice=sentence, doubt=doubt)


def _row(case: ComparisonCase, place: int, option: Option) -> list[str | Cell]:
    result, over = case.result, (option.utilisation or 0) > 1
    tone, words = _SUFFICIENT[option.sufficient]
    reached = NONE if not option.beta_annual else f"not by {when(case.project, len(option.beta_annual) - 1)}"
    if option.year_target_reached is not None:
        at_once = option.year_target_reached <= option.start
        reached = "already" if at_once else f"from {when(case.project, option.year_target_reached)}"
    return [
        Cell(_name(option), option.error or ("The best option" if place == result.best and _priced(result) else "")),
        Cell(percent(option.utilisation), tone="bad" if over else None),
        index(option.beta, target_for(case.project.target, result.period or 1)),
        index(option.lowest_annual_beta, result.annual_target),
        reached,
        Cell("No result" if option.error else f"{MARKS[tone]}\u00a0{words}", tone=tone),
        *(_money(amount) for amount in (option.works, option.risk, option.total)),
    ]


def _table(case: ComparisonCase) -> Table:
    result = case.result
    columns = [
        Column("Option"),
        Column("Eurocode check", True, TERMS["Utilisation"]),
        Column("β\u00a0over " + years(result.period or 0).replace(" ", "\u00a0"), True, TERMS["Cumulative β"]),
        Column("Least annual\u00a0β", True, TERMS["Annual β"]),
        Column("Below the annual target", True, "When the annual β falls below its target."),
        Column("Sufficient", tip=result.criterion),
        *numeric(f"Works [{result.currency}]"),
        Column(f"Risk [{result.currency}]", True, TERMS["Risk"]),
        *numeric(f"Total [{result.currency}]"),
    ]
    rows = [_row(case, place, option) for place, option in enumerate(result.options)]
    empty = (NONE, Cell(NONE), "0")
    kept = [place for place in range(len(columns)) if place == 0 or any(row[place] not in empty for row in rows)]
    return Table("The options side by side", [columns[at] for at in kept], [[row[at] for at in kept] for row in rows])


def _plots(case: ComparisonCase) -> list[Block]:
    result, project, plots = case.result, case.project, list[Block]()
    start = int(min((own.start for own in result.options if own.beta_annual), default=0))
    lines = [
        Line(_name(own), on_axis(project, range(start, len(own.beta_annual))), own.beta_annual[start:])
        for own in result.options
        if own.beta_annual
    ]
    if lines and (target := result.annual_target) is not None:
        lines[0] = lines[0]._replace(look="dashed") if result.options[0].beta_annual else lines[0]
        levels = [Level(f"Annual target {fixed(target)}", target, limit=True)]
        chart = Curves(axis_title(project), "Annual reliability index β [–]", lines, levels, marks=marks(project))
        plots.append(Plot("The annual β of each option over the years", chart))
    bars = [Bar(_name(own), own.total or own.works, int(not own.sufficient)) for own in result.options if not own.error]
    if largest := max((bar.value for bar in bars), default=0):
        title = "Cost of the works" if project.costs.failure is None else "Expected total cost, works and risk"
        groups = ("Sufficient", "Not shown to be sufficient")
        plots.append(Plot(title, Bars(f"Cost [{result.currency}]", bars, groups, (0, largest))))
    return plots


def _describe(case: ComparisonCase) -> list[Block]:
    result, costs = case.result, case.project.costs
    words = f"{result.criterion} All options share their random numbers (seed {result.seed})."
    if costs.failure is not None:
        words += f" The risk is that of a failure costing {_money(costs.failure)}\u00a0{result.currency}, "
        words += f"at an interest of {percent(costs.interest)}."
    return [_table(case), Paragraph(words, quiet=True), *_plots(case)]


KIND = Kind(
    title="Options compared",
    criterion="",
    method="Each option is held against the project's target over the same years. Its expected total cost is that of "
    "the works, and the cost of a failure times its probability in each year, discounted.",
    summarise=_summarise,
    describe=_describe,
)
