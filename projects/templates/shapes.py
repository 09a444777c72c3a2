"""The shapes of pitched roofs. Each is symmetric, and is given by its left half.

Points are (x, y) as shares of the span and of the rise, so that the left rafter runs from (0, 0) to (1/2, 1).
"""

from fractions import Fraction
from typing import NamedTuple

from projects.templates.parameters import Values

Point = tuple[Fraction, Fraction]
FOOT, RIDGE = (Fraction(0), Fraction(0)), (Fraction(1, 2), Fraction(1))


class Web(NamedTuple):
    """A member between the chords, hinged at both ends, with the section asked for under `section`."""

    name: str
    section: str
    start: Point
    end: Point


def mirrored(point: Point) -> Point:
    """Return the matching point of the other half."""
    return 1 - point[0], point[1]


def _on_rafter(x: Fraction) -> Point:
    return x, 2 * x


def _on_tie(x: Fraction) -> Point:
    return x, Fraction(0)


def _share(number: float) -> Fraction:
    return Fraction(number).limit_denominator(10**6)


def couple(values: Values) -> list[Web]:
    """Two rafters alone."""
    return []


def collar(values: Values) -> list[Web]:
    """A collar between the rafters."""
    end = _on_rafter(_share(values["collar_height"]) / 200)
    return [Web("collar", "collar", end, mirrored(end))]


def king_post(values: Values) -> list[Web]:
    """A post under the ridge, and a strut from its foot to the middle of each rafter."""
    foot = _on_tie(Fraction(1, 2))
    return [Web("king post", "post", foot, RIDGE), Web("strut", "strut", foot, _on_rafter(Fraction(1, 4)))]


def queen_post(values: Values) -> list[Web]:
    """Two posts with a straining beam between their heads, and a strut from each foot to the rafter."""
    x = (1 - _share(values["opening"] / values["span"])) / 2
    return [
        Web("straining beam", "straining", _on_rafter(x), mirrored(_on_rafter(x))),
        Web("queen post", "post", _on_tie(x), _on_rafter(x)),
        Web("strut", "strut", _on_tie(x), _on_rafter(x / 2)),
    ]


def fink(values: Values) -> list[Web]:
    """A W between the middles of the rafters, the thirds of the tie and the ridge."""
    third = _on_tie(Fraction(1, 3))
    return [Web("strut", "web", third, _on_rafter(Fraction(1, 4))), Web("hanger", "web", third, RIDGE)]


def panelled(values: Values, rising: bool) -> list[Web]:
    """Posts between equal panels, with diagonals that rise towards the middle (Pratt) or fall towards it (Howe)."""
    xs = [Fraction(panel, values["panels"]) for panel in range(1, values["panels"] // 2 + 1)]
    webs = [Web(f"post {number}", "post", _on_tie(x), _on_rafter(x)) for number, x in enumerate(xs[:-1], 1)]
    for number in range(1, len(xs)):
        low, high = (xs[number - 1], xs[number]) if rising else (xs[number], xs[number - 1])
        webs.append(Web(f"diagonal {number}", "diagonal", _on_tie(low), _on_rafter(high)))
    return [*webs, Web("middle post", "post", _on_tie(xs[-1]), RIDGE)]
