"""The blocks in which content is described once, for screen and paper. All text is plain text."""

from collections.abc import Callable, Mapping, Sequence
from typing import Literal, NamedTuple

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPainter

from gui.drawing.frame import Layers
from gui.plots.chart import Chart
from gui.theme import Colours
from projects.model.project import Project

Tone = Literal["good", "bad", "warning", "muted"]
"""Met, not met, open to doubt, or without judgement. Each is the name of a colour of the theme."""
MARKS: dict[Tone, str] = {"good": "✔", "bad": "✘", "warning": "!", "muted": "•"}


class Heading(NamedTuple):
    """Level 1 opens a numbered part of a report's chapter; level 2 divides it."""

    text: str
    level: int = 2


class Paragraph(NamedTuple):
    text: str
    quiet: bool = False


class Bullets(NamedTuple):
    items: Sequence[str]


class Banner(NamedTuple):
    """A verdict or a warning, set off in its tone."""

    tone: Tone
    title: str
    text: str = ""


class Fact(NamedTuple):
    label: str
    value: str
    tip: str = ""


class Facts(NamedTuple):
    facts: Sequence[Fact]


class Column(NamedTuple):
    title: str
    numeric: bool = False
    tip: str = ""


class Cell(NamedTuple):
    """A cell with more than text: a quieter `note` below it, a tone, or a bar for a `utilisation`."""

    text: str
    note: str = ""
    tone: Tone | None = None
    utilisation: float | None = None


class Table(NamedTuple):
    """Rows of cells. With `members`, each row stands for one, which a click selects."""

    caption: str
    columns: Sequence[Column]
    rows: Sequence[Sequence[str | Cell]]
    members: Sequence[str] = ()


class Drawing(NamedTuple):
    caption: str
    project: Project
    layers: Layers


class Figure(NamedTuple):
    """Any vector figure. `paint` draws it into a rectangle, whose `height` follows from its width [pixels].

    With `member_at`, which names the member at a point of that rectangle, a click on screen selects it.
    """

    caption: str
    paint: Callable[[QPainter, QRectF, Colours], object]
    height: Callable[[float], float]
    member_at: Callable[[QRectF, QPointF], str | None] | None = None


class Slider(NamedTuple):
    """A figure at each of several named `stops`. The screen has a slider over them; paper shows the `first`."""

    stops: Sequence[str]
    figure: Callable[[int], Drawing | Figure]
    first: int = 0


class Plot(NamedTuple):
    caption: str
    chart: Chart


class Choice(NamedTuple):
    """Alternatives: the screen shows one at a time and paper all.

    With `of_members` they follow the selection, and on screen stand right below the drawing on which one clicks.
    """

    options: Mapping[str, Callable[[], Sequence["Block"]]]
    of_members: bool = False


class Details(NamedTuple):
    """What a checker wants and a client does not: in its place on screen, and in the report's appendix."""

    blocks: Sequence["Block"]


Block = Heading | Paragraph | Bullets | Banner | Facts | Table | Drawing | Figure | Slider | Plot | Choice | Details


def tone_colours(tone: Tone, colours: Colours) -> tuple[str, str]:
    """Return the colour of a tone and the background that goes with it."""
    return getattr(colours, tone), colours.window if tone == "muted" else getattr(colours, f"{tone}_soft")


def numeric(*titles: str) -> list[Column]:
    """Return columns of numbers."""
    return [Column(title, numeric=True) for title in titles]


def listed(items: Sequence[str]) -> str:
    """Return one or more items as "a, b and c"."""
    return items[0] if len(items) == 1 else f"{', '.join(items[:-1])} and {items[-1]}"


def capital(text: str) -> str:
    """Return the program's own words with a capital first letter."""
    return text[:1].upper() + text[1:]
