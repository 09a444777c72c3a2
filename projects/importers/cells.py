"""What one cell holds: a number in any usual spelling, a date, a missing value or text."""

import math
import re
import unicodedata
from typing import Literal, NamedTuple

from projects.importers.dates import date_parts
from projects.importers.units import unit_named

Kind = Literal["number", "date", "text", "empty"]

_MISSING = re.compile(
    r"|[-–—.?*/_]+|m|x|n\.?/?[ad]\.?|-?nan|null|nil|none|missing|no ?data|k\.? ?a\.?|brak|<na>|#[a-z/0]+[!?]|#n/?[av]",
    re.IGNORECASE,
)
_GROUPS = r"[1-9]\d{0,2}(?:%s\d{3})+"
_POINT, _COMMA = (
    re.compile(rf"[+-]?(?:(?:\d+|{_GROUPS % group})(?:{mark}\d*)?|{mark}\d+)(?:[eE][+-]?\d+)?", re.ASCII)
    for mark, group in ((r"\.", "[, '’]"), (",", "[. '’]"))
)
_WITH_UNIT = re.compile(r"(.*\d) ?([^\d\s.,].{0,11})")
_AS_POINT, _AS_COMMA = str.maketrans("", "", ", '’"), str.maketrans(",", ".", ". '’")
_INVISIBLE = str.maketrans("−–", "--", "\0\u200b\u200e\u200f\ufeff\x1a")


class Numeral(NamedTuple):
    """A number's value if the decimal mark is a point, and if it is a comma; None where it cannot be read so."""

    point: float | None
    comma: float | None
    unit: str | None = None


def tidy(cell: str) -> str:
    """Return the cell without padding and invisible marks, with plain digits, spaces and minus signs."""
    if cell.isascii():
        return cell.strip(" \t\r\n\0\x1a")
    return unicodedata.normalize("NFKC", cell).translate(_INVISIBLE).strip()


def is_missing(cell: str) -> bool:
    """Tell whether a tidy cell is empty, or holds a usual word or sign for a missing value."""
    return _MISSING.fullmatch(cell) is not None


def numeral(cell: str) -> Numeral | None:
    """Read a tidy cell as a finite number, which a unit may follow."""
    point = float(cell.translate(_AS_POINT)) if _POINT.fullmatch(cell) else None
    comma = float(cell.translate(_AS_COMMA)) if _COMMA.fullmatch(cell) else None
    if point is not None or comma is not None:
        return Numeral(point, comma) if math.isfinite(point or comma or 0.0) else None
    if len(cell) < 50 and (found := _WITH_UNIT.fullmatch(cell)) is not None:
        for end in (end for end in range(len(found[1]), 0, -1) if cell[end - 1].isdigit()):
            if (unit := unit_named(cell[end:])) and (number := numeral(cell[:end])) and not number.unit:
                return number._replace(unit=unit)
    return None


def kind_of(cell: str) -> Kind:
    """Return what a tidy cell holds. A date that is written as a number counts as a number."""
    if is_missing(cell):
        return "empty"
    if numeral(cell):
        return "number"
    return "date" if date_parts(cell) else "text"
