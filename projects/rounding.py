"""Rounding that never flatters: a value that misses its limit does not read as meeting it."""

from decimal import ROUND_CEILING, ROUND_FLOOR, Context


def to_safe_side(value: float, up: bool, digits: int = 4) -> float:
    """Round up or down to so many significant digits."""
    return float(Context(prec=digits, rounding=ROUND_CEILING if up else ROUND_FLOOR).create_decimal(repr(value)))


def kept_below(value: float, limit: float | None, decimals: int) -> float:
    """Return the value; if it lies below the limit, one that still does when both have so many decimals."""
    return value if limit is None or value >= limit else min(value, round(limit, decimals) - 10**-decimals)


def kept_above(value: float, limit: float | None, decimals: int) -> float:
    """Return the value; if it lies above the limit, one that still does when both have so many decimals."""
    return -kept_below(-value, None if limit is None else -limit, decimals)
