"""What a plot shows, apart from how. Light to import: pyqtgraph loads with the first plot that is drawn."""

from collections.abc import Sequence
from typing import Literal, NamedTuple


class Line(NamedTuple):
    """A curve, with a band from `low` to `high` if they are given. None leaves a gap.

    Its colour follows its place among the lines, unless it names that of another `series`. An `area` is filled down
    to zero; with each x given twice, it makes a histogram. A line without a name is left out of the legend.
    """

    name: str
    x: Sequence[float]
    y: Sequence[float | None]
    low: Sequence[float | None] = ()
    high: Sequence[float | None] = ()
    look: Literal["solid", "dashed", "dotted", "points", "area"] = "solid"
    series: int | None = None


class Level(NamedTuple):
    """A horizontal line to compare with; a `limit` is one that must not be crossed."""

    name: str
    y: float
    limit: bool = False


class Mark(NamedTuple):
    """A vertical line, with its name written beside it."""

    name: str
    x: float


class Curves(NamedTuple):
    """Curves over a common axis. The axes' titles carry their units. `y_range` cuts off what lies beyond it."""

    x_title: str
    y_title: str
    lines: Sequence[Line]
    levels: Sequence[Level] = ()
    log_x: bool = False
    band_name: str = "95 % interval"
    marks: Sequence[Mark] = ()
    y_range: tuple[float, float] | None = None

    @property
    def height(self) -> int:
        return 270 + 18 * (len(self.lines) // 4)


class Bar(NamedTuple):
    name: str
    value: float
    group: int = 0


class Bars(NamedTuple):
    """Horizontal bars from the top down, coloured by their place in `groups`."""

    x_title: str
    bars: Sequence[Bar]
    groups: Sequence[str]
    x_range: tuple[float, float]

    @property
    def height(self) -> int:
        return 90 + 22 * len(self.bars)


Chart = Curves | Bars
