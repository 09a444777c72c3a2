"""What a model of the duration of load adds to a reliability result."""

from gui.drawing.text import Symbols
from gui.plots.chart import Curves, Level, Line
from gui.results.content import Block, Cell, Column, Details, Heading, Paragraph, Plot, Table, numeric
from gui.results.names import in_words
from gui.results.numbers import NONE, figure, fixed, index, percent, probability
from gui.results.years import axis_title, on_axis
from projects.model.analysis import MODE_LABELS
from projects.model.damage import DAMAGE_LABELS
from projects.model.project import Project
from projects.outlook import when
from projects.results.duration import DurationOfLoad, Probability

_CHANCE = numeric("β", "Probability of failure", "C.o.v.")


def _chance(own: Probability, target: float | None) -> list[str]:
    return [index(own.beta, target), "no failure seen" if own.pf is None else probability(own.pf), percent(own.cov)]


def duration_of_load(project: Project, found: DurationOfLoad | None, target: float) -> list[Block]:
    """Return the models beside the value without damage, a sampled history, residual strength and like members."""
    if found is None:
        return []
    rows: list[list[str | Cell]] = [
        [
            Cell("No damage", Symbols("The full short-term strength, k_mod = 1")),
            *_chance(found.without_damage, target),
            NONE,
        ]
    ]
    for own in found.models:
        name = DAMAGE_LABELS[own.model] + (" (used)" if own.model == found.model and len(found.models) > 1 else "")
        rows.append([Cell(name, own.source), *_chance(own, target), percent(own.lasting_ratio, 0)])
    lasting = Column(
        "Strength for 50\u00a0years", True, "The part of its short-term strength that timber bears so long."
    )
    blocks: list[Block] = [
        Heading("Duration of load"),
        Table("With and without damage, on the same load histories", [Column("Model"), *_CHANCE, lasting], rows),
    ]
    used = next((own.pf for own in found.models if own.model == found.model), None)
    if used and found.without_damage.pf:
        blocks.append(Paragraph(f"Damage makes failure {figure(used / found.without_damage.pf, 2)} times as likely."))
    return [*blocks, *_history(project, found), *_residual(project, found), *_like_members(found)]


def _history(project: Project, found: DurationOfLoad) -> list[Block]:
    if (sample := found.sample) is None or not sample.years:
        return []
    x = on_axis(project, sample.years)
    lines = [Line("Stress over short-term strength", x, sample.stress_ratio), Line("Damage", x, sample.damage)]
    place = f"{sample.member}, {MODE_LABELS.get(sample.mode, sample.mode)} at {fixed(sample.position)} m"
    chart = Curves(axis_title(project), "Ratio [–]", lines, [Level("Failure", 1, limit=True)])
    return [Plot(f"One sampled life that ends in failure ({place}); it is an illustration, not a forecast", chart)]


def _residual(project: Project, found: DurationOfLoad) -> list[Block]:
    if not found.residual:
        return []
    first = found.residual[0]
    rows = [
        [in_words(project, f"{own.member}: {own.strength}"), when(project, own.year)]
        + [fixed(value, 1) for value in (own.fractile_new, own.fractile)]
        for own in found.residual
    ]
    columns = [Column("Strength"), Column("Standing in"), *numeric("New [MPa]", "Survivors [MPa]")]
    lines = [Line(f"Survivors in {when(project, own.year)}", own.values, own.below) for own in found.residual]
    lines.append(Line("New timber", first.values, first.below_new, look="dashed"))
    chart = Curves("Strength [MPa]", "Share that is weaker [–]", lines, [Level("5 %", 0.05)])
    caption = "Residual strength, as its 5 % value. Damage lowers it, and the failure of the weakest raises it"
    return [Table(caption, columns, rows), Details([Plot("The distribution of the residual strength", chart)])]


def _like_members(found: DurationOfLoad) -> list[Block]:
    groups = [*found.like_members, *([found.like_members_sampled] if found.like_members_sampled else [])]
    rows = [
        [str(own.count), "Sampled" if own is found.like_members_sampled else "Upper bound", *_chance(own, None)]
        for own in groups
    ]
    if not rows:
        return []
    columns = [*numeric("Like structures"), Column("Found as"), *_CHANCE]
    shared = " ".join(dict.fromkeys(own.shared for own in groups))
    return [Details([Table("At least one of several like structures fails", columns, rows), Paragraph(shared, True)])]
