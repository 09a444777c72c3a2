"""Points as they are typed on the drawing."""

import math
import re

from gui.drawing.viewport import Point
from gui.widgets.numbers import parse_number
from projects import limits
from projects.errors import InputError


def numbers_in(text: str) -> list[float]:
    """Read numbers with a space or a semicolon between them. A comma that no space follows is a decimal sign."""
    numbers = [parse_number(part) or 0.0 for part in re.split(r",\s+|[;\s]+", text) if part]
    if any(abs(number) > limits.COORDINATE for number in numbers):
        raise InputError((), f"a number here can be at most {limits.COORDINATE:.0f}")
    return numbers


def typed_point(text: str, last: Point | None, towards: Point | None = None) -> Point:
    """Read a point [m]: "x y", or from the `last` point "@dx dy", "length<degrees", or a length alone.

    A length alone runs `towards` another point, or else to the right. Raises InputError.
    """
    length, polar, angle = text.strip().removeprefix("@").partition("<")
    numbers, angles = numbers_in(length), numbers_in(angle)
    relative = text.lstrip().startswith("@")
    if len(numbers) == 2 and not polar and not relative:
        return numbers[0], numbers[1]
    if last is None:
        raise InputError((), "type x and y with a space between them, such as 4.5 2")
    if len(numbers) == 2 and not polar:
        dx, dy = numbers
    elif len(numbers) == 1 and len(angles) == bool(polar):
        aim = math.atan2(towards[1] - last[1], towards[0] - last[0]) if towards else 0.0
        turn = math.radians(angles[0]) if polar else aim
        dx, dy = numbers[0] * math.cos(turn), numbers[0] * math.sin(turn)
    else:
        raise InputError((), "type a point as 4.5 2, a step as @3 0, or a length and an angle as 3<30")
    return round(last[0] + dx, 9) + 0.0, round(last[1] + dy, 9) + 0.0
