"""Numbers as people type and read them."""

import math
import re

from projects.errors import InputError, quoted

_NUMBER = re.compile(r"[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?")
_GROUPING = re.compile(r"(?<=\d)[ \u00a0\u202f](?=\d{3}(?!\d))")


def parse_number(text: str) -> float | None:
    """Read a number with a decimal comma or point; None if the text is empty. Raises InputError.

    A comma is always the decimal sign. Only spaces may group thousands.
    """
    plain = _GROUPING.sub("", text.strip()).replace(",", ".").replace("−", "-")
    if not plain:
        return None
    if not _NUMBER.fullmatch(plain) or not math.isfinite(number := float(plain)):
        raise InputError((), f"{quoted(text.strip())} is not a number")
    return number


def format_number(value: float | None, digits: int = 10) -> str:
    """Write a number with at most so many significant digits, and without an exponent where that is short."""
    if value is None:
        return ""
    return str(value) if isinstance(value, int) else f"{float(f'{value:.{digits}g}') + 0.0:.13g}"
