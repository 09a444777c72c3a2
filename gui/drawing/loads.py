"""Loads, in the colour of their action. Those that meet at one place are stacked."""

import math
from collections import Counter
from collections.abc import Collection, Hashable
from itertools import pairwise

from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QColor

from gui.drawing.labels import OPTIONAL, around
from gui.drawing.numbers import figure
from gui.drawing.sheet import Sheet, faded, left_of, length, pen, unit
from projects.model.frame import Frame, Load
from projects.model.project import Project

ARROW, BAND, GAP = 30.0, 19.0, 3.0
_COLOURS = {
    "permanent": ("#6b7785", "#8c6d4f", "#4f8a8b"),
    "snow": ("#2f86d0", "#6f6fd8", "#2aa3b8"),
    "wind": ("#12997a", "#6c9a2b", "#3d8f52"),
    "imposed": ("#c2609c", "#cf7420", "#9a63c4"),
}


def action_colours(project: Project, dark: bool) -> dict[str, QColor]:
    """Return a colour for each action: the hue tells its kind."""
    seen: Counter[str] = Counter()
    colours = {}
    for name, action in project.actions.items():
        shades = _COLOURS[action.kind]
        colours[name] = QColor(shades[seen[action.kind] % len(shades)]).lighter(135 if dark else 100)
        seen[action.kind] += 1
    return colours


def usual_actions(project: Project) -> list[str]:
    """Return the actions that make a clear drawing: all, unless they come in several arrangements.

    Then the wind and the further arrangements are left out.
    """
    actions = project.actions
    arranged = any(own.follows for own in actions.values())
    return [name for name, own in actions.items() if not own.follows and not (arranged and own.kind == "wind")]


def headroom(frame: Frame, actions: Collection[str]) -> float:
    """Return the height [pixels] of the tallest stack of loads."""
    stacks: dict[Hashable, float] = {}
    for load in frame.loads:
        if load.action in actions:
            place = (load.node, load.member, load.at, load.start)
            stacks[place] = stacks.get(place, 0) + (BAND if load.member and load.at is None else ARROW) + GAP
    return max(stacks.values(), default=0.0)


def paint_loads(sheet: Sheet, project: Project, actions: Collection[str]) -> None:
    """Draw the loads of these actions, each labelled as a multiple of its action."""
    colours = action_colours(project, sheet.colours.dark)
    stacks: dict[Hashable, float] = {}
    bands: dict[Hashable, list[tuple[float, float, float]]] = {}
    shown = [load for load in sheet.frame.loads if load.action in actions]
    for load, run in _runs(sheet, shown):
        for across, first, last in ((True, load.qy, load.qy_end), (False, load.qx, load.qx_end)):
            values = (first or 0.0, (first or 0.0) if last is None else last)
            if any(values):
                _line_load(sheet, load, run, across, values, colours[load.action], bands)
    for load in shown:
        if load.node is not None or load.at is not None:
            _point_load(sheet, load, colours[load.action], stacks)


def _runs(sheet: Sheet, loads: list[Load]) -> list[tuple[Load, list[str]]]:
    """Return each line load with its member. Equal uniform loads on members that go straight on count as one."""
    runs: list[tuple[Load, list[str]]] = []
    ends: dict[Hashable, list[str]] = {}
    for load in loads:
        if load.member is None or load.at is not None:
            continue
        first, *inner, last = sheet.frame.members[load.member].nodes
        if inner or (load.start, load.end, load.qx_end, load.qy_end) != (None,) * 4:
            runs.append((load, [load.member]))
            continue
        way = unit(sheet.nodes[last] - sheet.nodes[first])
        look = (load.action, load.qx, load.qy, load.local, load.projected, round(way.x(), 3), round(way.y(), 3))
        if not (run := ends.pop((first, look), [])):
            runs.append((load, run))
        run.append(load.member)
        ends[last, look] = run
    return runs


def _text(load: Load, *values: float) -> str:
    sizes = dict.fromkeys(figure(abs(value) if min(values) * max(values) >= 0 else value, 3) for value in values)
    return f"{' … '.join(sizes)} × {load.action}"


def _point_load(sheet: Sheet, load: Load, colour: QColor, stacks: dict[Hashable, float]) -> None:
    x_axis = QPointF(1, 0)
    if load.member is not None:
        (point, way), gap = sheet.along(load.member, load.at or 0.0), sheet.widths[load.member] / 2
        x_axis = way if load.local else x_axis
    else:
        point, gap = sheet.nodes[load.node or ""], sheet.radii[load.node or ""]
    for value, axis in ((load.fx, x_axis), (load.fy, left_of(x_axis))):
        if not value:
            continue
        back = axis * -math.copysign(1, value)
        place = (load.node, load.member, load.at, round(back.x(), 1), round(back.y(), 1))
        offset = stacks.get(place, gap + GAP)
        stacks[place] = offset + ARROW + GAP
        tip, tail = point + back * offset, point + back * (offset + ARROW)
        sheet.arrow(tail, tip, colour)
        sheet.labels.keep_off_line(tail, tip, 5)
        side, beside = left_of(back), tip + back * ARROW * 0.7
        spots = [(beside - side * 4, -side), (beside + side * 4, side), (tail, back)]
        sheet.labels.add(_text(load, value), spots, colour, rank=2 if sheet.roomy else OPTIONAL)
    if load.mz:
        radius = stacks.get(load.node, gap + 13)
        stacks[load.node] = radius + 7
        sheet.turn(point, radius, load.mz > 0, colour)
        sheet.labels.add(_text(load, load.mz), around(point, radius + 3), colour, rank=2)


def _line_load(
    sheet: Sheet,
    load: Load,
    run: list[str],
    across: bool,
    values: tuple[float, float],
    colour: QColor,
    bands: dict[Hashable, list[tuple[float, float, float]]],
) -> None:
    """Draw the y part of a line load if `across`, else its x part, as one band for each straight piece."""
    member = run[0]
    total = sheet.positions[member][-1]
    start, end = load.start or 0.0, min(load.end or total, total)
    peak = max(values, key=abs)
    stops = [start, *(s for s in sheet.positions[member] if start < s < end and _kinked(sheet, member, s)), end]
    for low, high in pairwise(stops):
        first, last = sheet.along(member, low)[0], sheet.along(member, high)[0]
        if len(run) > 1:
            last = sheet.nodes[sheet.frame.members[run[-1]].nodes[-1]]
        way = unit(last - first)
        x_axis = way if load.local else QPointF(1, 0)
        force = (left_of(x_axis) if across else x_axis) * math.copysign(1, peak)
        slant = QPointF.dotProduct(force, left_of(way))
        lengthwise = abs(slant) < 0.2
        out = left_of(way) if lengthwise else force * (-1 if force.y() > -0.01 else 1)
        slant = abs(QPointF.dotProduct(out, left_of(way)))
        side, reach = QPointF.dotProduct(out, left_of(way)) > 0, high if len(run) == 1 else math.inf
        stacks = [bands.setdefault((name, side), []) for name in run]
        below = (top for taken in stacks for a, b, top in taken if a < reach and low < b)
        offset = max((*below, max(sheet.widths[name] for name in run) / 2 / slant))
        for taken in stacks:
            taken.append((low, reach, offset + GAP + BAND))
        feet = [first + out * (offset + GAP), last + out * (offset + GAP)]
        if load.projected and not lengthwise:
            highest = max(QPointF.dotProduct(foot, out) for foot in feet)
            feet = [foot + out * (highest - QPointF.dotProduct(foot, out)) for foot in feet]
        shares = [(values[0] + (values[1] - values[0]) * (s - start) / (end - start)) / peak for s in (low, high)]
        _band(sheet, feet, out, force, shares, colour, lengthwise)
        if low == start:
            middles = [feet[0] + (feet[1] - feet[0]) * t + out * BAND / 2 for t in (0.5, 0.25, 0.75)]
            spots = [(middle, QPointF()) for middle in middles]
            level = abs(feet[1].y() - feet[0].y()) < 1 and min(shares) > 0.8
            if not level:
                normal = left_of(unit(feet[1] - feet[0]))
                normal *= math.copysign(1, QPointF.dotProduct(normal, out))
                spots = [(middle + out * (BAND / 2 + 2), normal) for middle in middles]
            fill = QColor(sheet.colours.canvas) if level else None
            sheet.labels.add(_text(load, *values), spots, colour, rank=2, fill=fill)


def _kinked(sheet: Sheet, member: str, distance: float) -> bool:
    return length(sheet.along(member, distance - 1e-4)[1] - sheet.along(member, distance + 1e-4)[1]) > 0.01


def _band(
    sheet: Sheet, feet: list[QPointF], out: QPointF, force: QPointF, shares: list[float], colour: QColor, along: bool
) -> None:
    span = feet[1] - feet[0]
    steps = min(max(2, round(length(span) / 22)), 200)
    sizes = [shares[0] + (shares[1] - shares[0]) * step / steps for step in range(steps + 1)]
    bases = [feet[0] + span * (step / steps) for step in range(steps + 1)]
    tops = [base + out * (BAND * abs(size)) for base, size in zip(bases, sizes, strict=True)]
    sheet.painter.setPen(Qt.PenStyle.NoPen)
    sheet.painter.setBrush(faded(colour, 30))
    sheet.painter.drawPolygon([feet[0], *tops, feet[1]])
    sheet.line(tops, pen(colour))
    sheet.labels.keep_off_line(feet[0] + out * BAND / 2, feet[1] + out * BAND / 2, BAND)
    for base, top, size in zip(bases, tops, sizes, strict=True):
        if abs(size) > 0.2:
            middle, half = (base + top) / 2, force * (math.copysign(7, size) if along else BAND * size / 2)
            sheet.arrow(middle - half, middle + half, colour, 1.0, 5.5)
