"""Forces, deflection and reactions, with their extremes labelled."""

import math
from bisect import bisect_right
from collections.abc import Sequence
from itertools import pairwise
from typing import Literal

from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QColor

from gui.drawing import supports
from gui.drawing.labels import around
from gui.drawing.numbers import figure, fixed
from gui.drawing.sheet import Sheet, faded, left_of, pen, unit
from projects.results import StaticsResult

Kind = Literal["N", "V", "M", "deflection", "reactions"]
TITLES: dict[Kind, str] = {
    "N": "Axial force N [kN]",
    "V": "Shear force V [kN]",
    "M": "Bending moment M [kNm]",
    "deflection": "Deflection [mm]",
    "reactions": "Reactions [kN, kNm]",
}
AMPLITUDE, ARROW = 42.0, 34.0
_SIGNS = {"N": ("tension", "compression"), "V": ("positive", "negative"), "M": ("sagging", "hogging")}
_NOTHING = 1e-6
_Extreme = tuple[str, int, int]
Legend = list[tuple[QColor | None, str]]


def paint_diagram(sheet: Sheet, result: StaticsResult, kind: Kind) -> Legend:
    """Draw one diagram of the result, and return the entries of its legend."""
    title: Legend = [(None, TITLES[kind])]
    if kind == "reactions":
        _reactions(sheet, result)
        return title
    return title + (_deflection(sheet, result) if kind == "deflection" else _forces(sheet, result, kind))


def _forces(sheet: Sheet, result: StaticsResult, kind: str) -> Legend:
    """Draw N and V with positive values on the top face, and M on the side in tension."""
    diagrams = {name: diagram for name, diagram in result.diagrams.items() if name in sheet.frame.members}
    largest = max((abs(value) for diagram in diagrams.values() for value in getattr(diagram, kind)), default=0.0)
    if largest < _NOTHING:
        return [(None, "zero everywhere")]
    longest = max(b - a for positions in sheet.positions.values() for a, b in pairwise(positions))
    scale = (
        min(AMPLITUDE, 0.3 * longest * sheet.viewport.scale)
        / largest
        * (-1 if kind == "M" else 0.4 if kind == "N" else 1)
    )
    labelled: set[_Extreme] = set()
    for name, diagram in diagrams.items():
        values, positions = getattr(diagram, kind), sheet.positions[name]
        pieces: dict[int, list[tuple[QPointF, float]]] = {}
        for (s0, s1), (v0, v1) in zip(pairwise(diagram.s), pairwise(values), strict=True):
            if s1 - s0 > 1e-9:
                piece = pieces.setdefault(min(bisect_right(positions, (s0 + s1) / 2), len(positions) - 1), [])
                first, last = sheet.along(name, s0)[0], sheet.along(name, s1)[0]
                crossing = [(first + (last - first) * (v0 / (v0 - v1)), 0.0)] if v0 * v1 < 0 else []
                piece += [(first, v0), *crossing, (last, v1)]
        for points in pieces.values():
            _piece(sheet, points, scale, largest, labelled, on_axis=kind == "N")
    return list(zip((QColor(sheet.colours.series[0]), QColor(sheet.colours.series[1])), _SIGNS[kind], strict=True))


def _piece(
    sheet: Sheet,
    points: Sequence[tuple[QPointF, float]],
    scale: float,
    largest: float,
    labelled: set[_Extreme],
    on_axis: bool,
) -> None:
    """Draw the diagram of one straight piece of a member, with its extremes labelled beside it or `on_axis`.

    An extreme that it shares with a piece already `labelled`, as over an inner support, is not labelled again.
    """
    start, end = points[0][0], points[-1][0]
    normal = left_of(unit(end - start))
    for sign, colour in ((1, QColor(sheet.colours.series[0])), (-1, QColor(sheet.colours.series[1]))):
        peak = max(sign * value for _, value in points)
        if peak < largest * 1e-4:
            continue
        outline = [point + normal * (scale * sign * max(sign * value, 0)) for point, value in points]
        sheet.painter.setPen(Qt.PenStyle.NoPen)
        sheet.painter.setBrush(faded(colour, 55))
        sheet.painter.drawPolygon([start, *outline, end])
        corners = [(start, 0.0), *zip(outline, (sign * value for _, value in points), strict=True), (end, 0.0)]
        edges = [p for (a, u), (b, v) in pairwise(corners) if max(u, v) > 0 for p in (a, b)]
        sheet.painter.setPen(pen(colour, 1.3))
        sheet.painter.drawLines(edges)
        for first, last in pairwise([start, *outline[:: max(1, len(outline) // 6)], outline[-1], end]):
            sheet.labels.keep_off_line(first, last)
        if peak < (0.01 if on_axis else 0.08) * largest:
            continue
        tips = [tip for tip, value in corners[1:-1] if value >= peak * (1 - 1e-9)]
        level = min(sign * value for _, value in points) > 0.9 * peak
        at = max(points, key=lambda each: sign * each[1])[0]
        if not level and not on_axis:
            if (extreme := (_value(sign * peak, largest), round(at.x()), round(at.y()))) in labelled:
                continue
            labelled.add(extreme)
        first, last = (outline[0], outline[-1]) if level else (tips[0], tips[-1])
        out = normal * math.copysign(1, scale * sign)
        spots = [(first + (last - first) * t + out * 2, out) for t in (0.5, 0.3, 0.7)]
        spots += around((first + last) / 2, 6)
        if on_axis:
            spots = [(start + (end - start) * t, QPointF()) for t in (0.5, 0.35, 0.65)]
        fill, rank = QColor(sheet.colours.canvas) if on_axis else None, -1 - int(100 * peak / largest)
        sheet.labels.add(_value(sign * peak, largest), spots, colour, rank, fill, bold=peak >= largest * (1 - 1e-9))


def _value(value: float, largest: float) -> str:
    return fixed(value, 1 if largest >= 100 else 2 if largest >= 0.5 else 4)


def _deflection(sheet: Sheet, result: StaticsResult) -> Legend:
    largest = max((member.deflection for member in result.members.values()), default=0.0)
    if largest < _NOTHING:
        return [(None, "zero everywhere")]
    scale, colour = 0.75 * AMPLITUDE / largest, QColor(sheet.colours.series[0])
    labelled = set()
    for diagram in result.diagrams.values():
        moves = list(zip(diagram.ux, diagram.uy, strict=True))
        places = list(zip(diagram.x, diagram.y, strict=True))
        points = [
            sheet.viewport.to_device(place) + QPointF(ux, -uy) * scale
            for place, (ux, uy) in zip(places, moves, strict=True)
        ]
        sheet.line(points, pen(colour, 2.0))
        for first, last in pairwise(points):
            sheet.labels.keep_off_line(first, last)
        size, at = max((math.hypot(*move), at) for at, move in enumerate(moves))
        key = (round(places[at][0], 3), round(places[at][1], 3))
        if size > 0.05 * largest and key not in labelled:
            labelled.add(key)
            out = unit(QPointF(moves[at][0], -moves[at][1]))
            spots = [(points[at] + out * 4, out), *around(points[at], 7)]
            top = size > 0.999 * largest
            sheet.labels.add(_value(size, largest), spots, colour, rank=-1 - int(100 * size / largest), bold=top)
    return [(colour, f"drawn {figure(scale * 1000 / sheet.viewport.scale, 2)} times its size")]


def _reactions(sheet: Sheet, result: StaticsResult) -> None:
    colour = QColor(sheet.colours.series[0])
    largest = max((abs(value) for reaction in result.reactions.values() for value in reaction), default=0.0)
    least = max(_NOTHING, largest * 1e-5)
    for node, (rx, ry, mz) in result.reactions.items():
        if node not in sheet.nodes:
            continue
        point, gap = sheet.nodes[node], sheet.radii[node]
        outwards = QPointF(-1 if point.x() <= sheet.middle.x() else 1, 0)
        foot, down = point + QPointF(0, gap + supports.HEIGHT), QPointF(0, 1)
        for value, axis, centre, side in (
            (rx, QPointF(1, 0), foot + outwards * (ARROW / 2 + 12) + down * 6, down),
            (ry, -down, foot + down * (ARROW / 2), -outwards),
        ):
            if abs(value) > least:
                half = axis * math.copysign(ARROW / 2, value)
                sheet.arrow(centre - half, centre + half, colour, 2.2, 10)
                sheet.labels.keep_off_line(centre - half, centre + half, 6)
                spots = [(centre + side * 6 + outwards * (6 * abs(axis.x())), side), (centre - side * 6, -side)]
                sheet.labels.add(f"{_value(abs(value), largest)} kN", spots, colour, rank=-1, bold=True)
        if abs(mz) > least:
            sheet.turn(point, gap + 20, mz > 0, colour)
            sheet.labels.add(f"{_value(abs(mz), largest)} kNm", around(point, gap + 25), colour, rank=-1, bold=True)
