"""What the user may decide about a file, and the error that asks for a decision."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

from projects.errors import InputError, Place, listed, quoted

Decimal = Literal["point", "comma"]
DateOrder = Literal["dmy", "mdy", "ymd"]
Separator = Literal["tab", "semicolon", "bar", "comma", "none", "spaces", "space"]


@dataclass(frozen=True)
class Choices:
    """How to read a table. None leaves a choice to the reader.

    The `separator` "spaces" is two or more, and "none" means one column. `header_line` counts from 1, and 0 says that
    there is no header. `missing` adds to the usual codes for a missing value.
    """

    sheet: str | None = None
    encoding: str | None = None
    separator: Separator | None = None
    header_line: int | None = None
    decimal: Decimal | None = None
    date_order: DateOrder | None = None
    missing: tuple[str, ...] = ()


class NeedsChoice(InputError):
    """Reading can go on once the user decides. `option` names the choice, and `among` its values if they are few."""

    def __init__(self, place: Place, cause: str, option: str, among: Iterable[str] = ()) -> None:
        self.option, self.among = option, tuple(among)
        shown = ", ".join(map(quoted, self.among[:20])) + (", …" if len(self.among) > 20 else "")
        super().__init__(place, f"{cause}: {shown}" if shown else cause)


def on_lines(lines: Iterable[int]) -> str:
    """Return "line 3" or "lines 3, 7"."""
    every = list(lines)
    return f"line{'s' if len(every) > 1 else ''} {listed(every)}"
