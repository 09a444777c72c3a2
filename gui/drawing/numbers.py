"""Numbers as the engineer reads them. A failing value never rounds into a passing one."""

import math

from projects.rounding import kept_above, kept_below

NONE = "–"
_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def fixed(value: float | None, decimals: int = 2) -> str:
    """Return the value with so many decimals, a true minus sign and no negative zero."""
    if value is None:
        return NONE
    return power(value) if abs(value) >= 1e7 else f"{value:z.{decimals}f}".replace("-", "−")


def power(value: float | None, digits: int = 3) -> str:
    """Return the value as 5.10 × 10⁻⁶."""
    if value is None:
        return NONE
    if value == 0:
        return "0"
    mantissa, exponent = f"{value:.{digits - 1}e}".split("e")
    return f"{mantissa.replace('-', '−')}\u00a0×\u00a010{str(int(exponent)).translate(_RAISED)}"


def figure(value: float | None, digits: int = 4) -> str:
    """Return the value to so many significant digits, without trailing zeros."""
    if value is None:
        return NONE
    if value == 0 or not 1e-4 <= abs(value) < 1e7:
        return power(value, digits)
    text = fixed(value, max(0, digits - 1 - math.floor(math.log10(abs(value)))))
    return text.rstrip("0").rstrip(".") if "." in text else text


def probability(value: float | None) -> str:
    """Return a probability to three digits."""
    return figure(value, 3) if value is not None and value >= 0.01 else power(value)


def count(value: int | None) -> str:
    """Return a whole number in groups of three digits."""
    return NONE if value is None else f"{value:,}".replace(",", "\u00a0")


def percent(utilisation: float | None, decimals: int = 1, limit: float = 1.0) -> str:
    """Return a utilisation in per cent; any value above the limit reads as more than it."""
    if utilisation is None:
        return NONE
    return f"{fixed(100 * kept_above(utilisation, limit, decimals + 2), decimals)}\u00a0%"


def index(beta: float | None, target: float | None = None) -> str:
    """Return a reliability index to two decimals; any value below the target reads as less than it."""
    return NONE if beta is None else fixed(kept_below(beta, target, 2))
