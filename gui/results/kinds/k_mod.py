"""The calibrated k_mod over the snow share, beside the code's value."""

from itertools import pairwise

from gui.drawing.text import Symbols
from gui.plots.chart import Curves, Line, Mark
from gui.results.case import Case, Kind, Summary
from gui.results.content import Block, Bullets, Details, Fact, Facts, Heading, Plot, Table, numeric
from gui.results.glossary import TERMS
from gui.results.numbers import count, figure, fixed, percent
from projects.model.damage import DAMAGE_LABELS
from projects.model.k_mod import KMod
from projects.results import KModResult
from projects.verdict import years

KModCase = Case[KMod, KModResult]


def _summarise(case: KModCase) -> Summary:
    result = case.result
    sentence = (
        f"With this factor, a member that suffers damage keeps β = {fixed(result.beta)} over "
        f"{years(case.analysis.period)} at a snow share of {percent(result.snow_share, 0)}."
    )
    if result.k_mod_interval is not None and result.k_mod_code is not None:
        low, high = result.k_mod_interval
        how = "too high" if high < result.k_mod_code else "on the safe side" if low > result.k_mod_code else "right"
        sentence += f" By this model the code's {fixed(result.k_mod_code)} is {how}."
    return Summary("muted", "Study", Symbols(f"k_mod {fixed(result.k_mod, 3)}"), sentence=sentence)


def _over_the_share(result: KModResult) -> tuple[list[Block], list[Block]]:
    """Return the plot and the table."""
    if not result.curves:
        return [], []
    lines = [
        Line(
            DAMAGE_LABELS[curve.model],
            [100 * point.snow_share for point in curve.points],
            [point.k_mod for point in curve.points],
            [point.k_mod - 1.96 * point.error for point in curve.points],
            [point.k_mod + 1.96 * point.error for point in curve.points],
        )
        for curve in result.curves
    ]
    points = result.curves[0].points
    # The code's value jumps as soon as there is any snow.
    steps = [(100 * at.snow_share, own.code) for before, own in pairwise((points[0], *points)) for at in (before, own)]
    lines.append(Line("EN 1995-1-1", [x for x, _ in steps], [y for _, y in steps], look="dashed"))
    mark = Mark("This case", 100 * (result.snow_share or 0))
    chart = Curves("Snow share of the load [%]", Symbols("k_mod [–]"), lines, marks=[mark])
    found = [{point.snow_share: point.k_mod for point in curve.points} for curve in result.curves]
    rows = [
        [
            figure(100 * own.snow_share),
            *(fixed(each.get(own.snow_share), 3) for each in found),
            fixed(own.code),
            fixed(own.beta),
        ]
        for own in points
    ]
    columns = numeric("Snow share [%]", *(line.name for line in lines), "β kept")
    caption = Symbols("k_mod over the snow share, beside the code's value")
    return [Plot(caption, chart)], [Table(caption, columns, rows)]


def _describe(case: KModCase) -> list[Block]:
    result = case.result
    value: str = fixed(result.k_mod, 3)
    if result.k_mod_interval is not None:
        value += f"  (95 % interval {fixed(result.k_mod_interval[0], 3)} to {fixed(result.k_mod_interval[1], 3)})"
    state = "converged" if result.converged else "stopped short of the precision asked for"
    facts = [
        Fact(Symbols("Calibrated k_mod"), value, TERMS["95 % interval"]),
        Fact("The code's value", fixed(result.k_mod_code)),
        Fact(
            Symbols("Partial factor γ_M"),
            f"{fixed(result.gamma_M)} without damage, {fixed(result.gamma_M_long)} with it",
        ),
        Fact("Damage model", DAMAGE_LABELS[case.analysis.damage.model]),
        Fact(
            "Load", f"{result.action}: {result.shape} in time, characteristic value {figure(result.characteristic, 3)}"
        ),
        Fact("Samples and seed", f"{count(result.samples)} samples, seed {result.seed}; {state}", TERMS["Seed"]),
    ]
    plot, table = _over_the_share(result)
    return [*plot, Facts(facts), Details([*table, Heading("How the number was found"), Bullets(result.steps)])]


KIND = Kind(
    title="Calibration of the load duration factor",
    criterion="",
    method=Symbols(
        "k_mod is the ratio of the partial factors that give the same reliability without and with damage from the "
        "duration of load."
    ),
    summarise=_summarise,
    describe=_describe,
)
