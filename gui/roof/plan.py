"""The roof from above, to scale. A long roof is cut into strips, which lie one below the other."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Self

from PySide6.QtCore import QMarginsF, QPointF, QRectF
from PySide6.QtGui import QColor, QPainter

from gui.drawing.numbers import figure
from gui.drawing.sheet import faded
from gui.drawing.viewport import Viewport
from gui.roof.board import Board, Key, Legend, Marks, drawing_on, legend_height, text_width
from gui.roof.members import indices, is_beam
from gui.theme import PAPER, Colours
from projects.model.roof import Roof, beam_name, span_name

MOST_STRIPS, REACH = 5, 6.0
_WORTH_CUTTING = 1.35
"""One more strip must enlarge the drawing by this factor."""


@dataclass(frozen=True)
class Plan:
    """Where the roof lies on the device: `per_strip` bays in each strip, and the strips `stride` [m] apart."""

    roof: Roof
    per_strip: int
    stride: float
    viewport: Viewport

    @classmethod
    def fit(cls, roof: Roof, rect: QRectF, marks: Marks, colours: Colours) -> Self:
        """Return the plan that fills the rectangle best."""
        margins, gap = _room(roof, rect.width(), marks, colours)
        inner = rect.marginsRemoved(margins)
        best, scale = roof.bays, 0.0
        for strips in range(1, min(MOST_STRIPS, roof.bays) + 1):
            bays = math.ceil(roof.bays / strips)
            own = min(
                inner.width() / bays / roof.bay_length, (inner.height() - gap * (strips - 1)) / strips / roof.span
            )
            if own > scale * _WORTH_CUTTING:
                best, scale = bays, own
        stride = roof.span + gap / (scale or 1.0)
        corner = best * roof.bay_length, -(math.ceil(roof.bays / best) - 1) * stride - roof.span
        return cls(roof, best, stride, Viewport.fit([(0.0, 0.0), corner], rect, margins))

    @property
    def strips(self) -> list[range]:
        """The bays of each strip."""
        bays = self.roof.bays
        return [range(first, min(first + self.per_strip, bays)) for first in range(0, bays, self.per_strip)]

    @property
    def outline(self) -> QRectF:
        """All the strips on the device."""
        return self.bay(0).united(self.bay(self.per_strip - 1)).united(self.bay(self.roof.bays - 1))

    def bay(self, bay: int) -> QRectF:
        """Return a bay on the device."""
        roof, (strip, place), scale = self.roof, divmod(bay, self.per_strip), self.viewport.scale
        corner = self.viewport.to_device((place * roof.bay_length, -strip * self.stride))
        return QRectF(corner.x(), corner.y(), roof.bay_length * scale, roof.span * scale)

    def cell(self, line: int, bay: int) -> QRectF:
        """Return the part of the roof that a purlin span carries."""
        box, scale, spacing = self.bay(bay), self.viewport.scale, self.roof.purlins.spacing
        top = box.top() + (self.roof.line_position(line) - spacing / 2) * scale
        return QRectF(box.left(), top, box.width(), spacing * scale)

    def beams(self) -> Iterator[tuple[int, QRectF]]:
        """Yield each beam with its axis, as a rectangle without width. One between two strips comes twice."""
        for strip in self.strips:
            first = self.bay(strip[0])
            for place in range(len(strip) + 1):
                yield strip[0] + place, QRectF(first.left() + place * first.width(), first.top(), 0, first.height())

    def places(self, name: str) -> list[QRectF]:
        """Return the rectangles that stand for a member."""
        if not is_beam(name):
            return [self.cell(*indices(name))]
        return [axis.adjusted(-REACH, -4, REACH, 4) for beam, axis in self.beams() if beam_name(beam) == name]

    def member_at(self, point: QPointF) -> str | None:
        """Return the beam, by its axis or its number, or else the purlin span at a device point."""
        roof, scale = self.roof, self.viewport.scale
        for beam, axis in self.beams():
            reach = max(min(REACH, roof.bay_length * scale / 4), roof.beams.b / 2e3 * scale)
            if axis.adjusted(-reach, 0, reach, 0).contains(point) or _bubble(axis).contains(point):
                return beam_name(beam)
        for bay in range(roof.bays):
            if (box := self.bay(bay)).contains(point):
                line = round(((point.y() - box.top()) / scale - roof.line_position(0)) / roof.purlins.spacing)
                return span_name(min(max(line, 0), roof.lines - 1), bay)
        return None


def _room(roof: Roof, width: float, marks: Marks, colours: Colours) -> tuple[QMarginsF, float]:
    """Return the margins, and the gap [pixels] between strips."""
    if marks.detail == "full":
        return QMarginsF(40, 34, 60, 38 + legend_height(legend(roof, marks, colours), width)), 64.0
    return (QMarginsF(32, 30, 12, 6), 36.0) if marks.detail == "numbered" else (QMarginsF(4, 4, 4, 4), 8.0)


def plan_height(roof: Roof, marks: Marks, tallest: float, width: float) -> float:
    """Return the height [pixels] that the plan fills at this width, up to the tallest."""
    plan, (margins, _) = Plan.fit(roof, QRectF(0, 0, width, tallest), marks, PAPER), _room(roof, width, marks, PAPER)
    return plan.outline.height() + margins.top() + margins.bottom() + 1


def _bubble(axis: QRectF) -> QRectF:
    return QRectF(axis.left() - 9, axis.top() - 26, 18, 18)


def _own_colour(colours: Colours) -> QColor:
    return QColor(colours.series[2])


def _lost_colour(colours: Colours) -> QColor:
    return QColor(colours.bad)


def _split_colour(colours: Colours) -> QColor:
    return QColor(colours.series[4])


def _has_own(roof: Roof, name: str) -> bool:
    return name in roof.members and bool(roof.members[name].model_dump(exclude={"state"}, exclude_none=True))


def legend(roof: Roof, marks: Marks, colours: Colours) -> Legend:
    """Return what the plan's colours mean."""
    entries, shading = list[Key](), marks.shading
    if shading is not None:
        entries += [Key(shading.title), *map(Key, shading.legend, map(QColor, shading.bands))]
    elif any(_has_own(roof, name) for name in roof.members):
        entries.append(Key("Own section or material", _own_colour(colours)))
    states = {marks.state(roof, name) for name in (*roof.members, *marks.states)}
    if "split" in states:
        entries.append(Key("Split", QColor(colours.border) if shading else _split_colour(colours), "split"))
    if "failed" in states:
        entries.append(Key("Lost", _lost_colour(colours), "lost"))
    return entries


def paint_plan(painter: QPainter, plan: Plan, marks: Marks, colours: Colours) -> list[tuple[str, QRectF]]:
    """Draw the plan on a background of `colours.canvas`, and return its texts with their places."""
    with drawing_on(painter, plan.viewport.rect, colours) as board:
        for bay in range(plan.roof.bays):
            if plan.bay(bay).intersects(board.rect):
                _paint_bay(board, plan, marks, bay)
        for beam, axis in plan.beams():
            _paint_beam(board, plan, marks, beam, axis)
        if marks.detail != "bare":
            _paint_numbers(board, plan, marks)
        if marks.detail == "full":
            _paint_dimensions(board, plan)
            _paint_values(board, plan, marks)
            board.legend(legend(plan.roof, marks, colours))
    return board.texts


def _paint_bay(board: Board, plan: Plan, marks: Marks, bay: int) -> None:
    roof, colours, box = plan.roof, board.colours, plan.bay(bay)
    fallen = [name for name in (beam_name(bay), beam_name(bay + 1)) if marks.state(roof, name) == "failed"]
    board.style(None if marks.shading else faded(colours.timber, 46), colours.outline, 0.6).drawRect(box)
    if fallen:
        _paint_lost(board, box, all(name in marks.fresh for name in fallen))
    names = [span_name(line, bay) for line in range(roof.lines)]
    cells = [plan.cell(line, bay) for line in range(roof.lines)]
    for name, cell in zip(names, cells, strict=True) if not fallen else ():
        if marks.state(roof, name) == "failed":
            _paint_lost(board, cell, name in marks.fresh)
        elif marks.shading is not None and (colour := marks.shading.colour(name)) is not None:
            board.style(faded(colour, 36 if colours.dark else 48)).drawRect(cell)
    for line, (name, cell) in enumerate(zip(names, cells, strict=True)):
        if not fallen and marks.state(roof, name) != "failed":
            _paint_purlin(board, plan, marks, line, bay, cell)
        if name in marks.selected:
            board.style(faded(colours.accent, 90), colours.accent, 1.5).drawRect(cell)


def _paint_lost(board: Board, box: QRectF, fresh: bool) -> None:
    colour = _lost_colour(board.colours)
    board.style(faded(colour, 150 if fresh else 40)).drawRect(box)
    board.hatch(box, faded(colour, 170))


def _paint_purlin(board: Board, plan: Plan, marks: Marks, line: int, bay: int, cell: QRectF) -> None:
    """Draw a span: short of the beams if it is simply supported, and past them, staggered, if it is lapped."""
    roof, scale, name = plan.roof, plan.viewport.scale, span_name(line, bay)
    own = roof.purlin(line, bay)
    width = min(max(own.b / 1e3 * scale, 0.9), cell.height() / 3)
    colour = QColor(board.colours.timber_edge)
    if marks.shading is not None:
        colour, width = marks.shading.colour(name) or QColor(board.colours.outline), min(4.5, 0.36 * cell.height())
    elif _has_own(roof, name):
        colour, width = _own_colour(board.colours), min(max(width, 2.6), cell.height() / 1.5)
    left, right, y = cell.left(), cell.right(), cell.center().y()
    if own.layout == "simple":
        gap = min(roof.beams.b / 2e3 * scale + 4, cell.width() / 10)
        left, right = left + gap, right - gap
    if marks.shading is not None and width > 2:
        board.line(QPointF(left, y), QPointF(right, y), colour.darker(135), width + 0.8)
    board.line(QPointF(left, y), QPointF(right, y), colour, width - 0.4 * (marks.shading is not None))
    if own.layout == "lap" and marks.shading is None:
        for edge, way in ((left, 1), (right, -1)):
            if 0 <= bay - way < roof.bays and roof.stands(line, bay - way):
                level = y + way * min(width + 0.5, cell.height() / 3)
                board.line(QPointF(edge, level), QPointF(edge + way * own.lap * scale, level), colour, width)


def _paint_beam(board: Board, plan: Plan, marks: Marks, beam: int, axis: QRectF) -> None:
    roof, colours, scale, name = plan.roof, board.colours, plan.viewport.scale, beam_name(beam)
    least = min(8.0 if marks.shading else 3.0 if marks.detail == "bare" else 5.0, roof.bay_length * scale / 4)
    half, state = max(roof.beam(beam).b / 1e3 * scale, least) / 2, marks.state(roof, name)
    body = axis.adjusted(-half, -1.5, half, 1.5)
    if name in marks.selected:
        board.style(faded(colours.accent, 170)).drawRoundedRect(body.adjusted(-4, -4, 4, 4), 4, 4)
    fill, edge = QColor(colours.timber), QColor(colours.timber_edge)
    if state == "failed":
        fill, edge = QColor(colours.bad if name in marks.fresh else colours.canvas), _lost_colour(colours)
    elif marks.shading is not None:
        fill = marks.shading.colour(name) or QColor(colours.border)
        edge = fill.darker(165)
    elif state == "split" or _has_own(roof, name):
        fill = _split_colour(colours) if state == "split" else _own_colour(colours)
        edge = fill.darker(150)
    if state == "split":
        body.adjust(-1, 0, 1, 0)
        if name in marks.fresh:
            board.style(faded(_split_colour(colours), 110)).drawRoundedRect(body.adjusted(-3, -2, 3, 2), 3, 3)
    board.style(fill, edge).drawRect(body)
    if state == "split":
        board.crack(axis.topLeft(), axis.bottomLeft(), fill)


def _every(pitch: float, needed: float) -> int:
    """Return how many items, `pitch` pixels apart, share one label."""
    return next((step for step in (1, 2, 5, 10, 20, 50, 100, 200, 500) if step * pitch >= needed), 1000)


def _paint_numbers(board: Board, plan: Plan, marks: Marks) -> None:
    """Number the beams in bubbles along the top, and the purlin lines down the left."""
    roof, colours, scale = plan.roof, board.colours, plan.viewport.scale
    step = _every(roof.bay_length * scale, 21)
    for beam, axis in plan.beams():
        if (beam + 1) % step == 0 or (beam == 0 and step > 2):
            chosen, bubble = beam_name(beam) in marks.selected, _bubble(axis)
            board.line(axis.topLeft() - QPointF(0, 3), axis.topLeft() - QPointF(0, 8), colours.faint)
            board.style(colours.accent if chosen else None, colours.accent if chosen else colours.faint)
            board.painter.drawEllipse(bubble)
            ink = colours.on_accent if chosen else colours.text
            board.text(str(beam + 1), bubble.center(), ink, size=10 if beam < 99 else 8)
    step = _every(roof.purlins.spacing * scale, 13)
    for strip in plan.strips:
        for line in range(roof.lines):
            if (line + 1) % step == 0 or (line == 0 and step > 2):
                cell = plan.cell(line, strip[0])
                board.text(str(line + 1), QPointF(cell.left() - 11, cell.center().y()), side=-1, size=9)


def _paint_dimensions(board: Board, plan: Plan) -> None:
    roof = plan.roof
    for strip in plan.strips:
        first, last = plan.bay(strip[0]), plan.bay(strip[-1])
        level, words = last.bottom() + 24, f"{figure(roof.bay_length)} m"
        stops = [QPointF(first.left() + place * first.width(), level) for place in range(len(strip) + 1)]
        board.dimension(stops if first.width() > 6 else [stops[0], stops[-1]])
        if len(strip) > 1:
            words = f"{len(strip)} × {figure(roof.bay_length)} = {figure(len(strip) * roof.bay_length, 5)} m"
        board.text(words, (stops[0] + stops[-1]) / 2 - QPointF(0, 11))
        right, words = last.right() + 16, f"{roof.lines - 1} × {figure(roof.purlins.spacing)} m"
        ends = [QPointF(right, plan.cell(line, strip[0]).center().y()) for line in (0, roof.lines - 1)]
        if ends[1].y() - ends[0].y() > text_width(words) + 8:
            board.dimension(ends, words, side=1)
            right += 24
        board.dimension([QPointF(right, last.top()), QPointF(right, last.bottom())], f"{figure(roof.span)} m", side=1)


def _paint_values(board: Board, plan: Plan, marks: Marks) -> None:
    """Write the value of each beam and of each bay's worst span; where bays are narrow, of the worst of each only."""
    roof, shading = plan.roof, marks.shading
    if shading is None:
        return
    axes = {beam_name(beam): axis for beam, axis in plan.beams()}
    spans = {span_name(line, bay): (line, bay) for line in range(roof.lines) for bay in range(roof.bays)}
    seen, outline = set[int](), plan.outline
    widest = max((text_width(text, bold=True) for text in {text for _, text in shading.members.values()}), default=0.0)
    narrow, labelled = widest > plan.bay(0).width() - 8, set[bool]()
    for name, (band, text) in shading.members.items():
        if (name in axes) in labelled and narrow:
            continue
        labelled.add(name in axes)
        if name in axes:
            spots = [axes[name].topLeft() + QPointF(0, share * axes[name].height()) for share in (0.7, 0.87)]
        elif name in spans and spans[name][1] not in seen:
            bay = spans[name][1]
            seen.add(bay)
            alike = [k for k in range(roof.lines) if shading.members.get(span_name(k, bay)) == (band, text)]
            spots = [plan.cell(k, bay).center() for k in sorted(alike, key=lambda k: abs(k - 0.28 * roof.lines))[:1]]
        else:
            continue
        room = text_width(text, bold=True) / 2 - 2  # at an edge, it keeps off the numbers and dimensions
        spots = [QPointF(min(max(at.x(), outline.left() + room), outline.right() - room), at.y()) for at in spots]
        board.pill(text, spots, QColor(shading.bands[band]))
