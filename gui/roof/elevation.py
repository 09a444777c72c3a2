"""A beam and a purlin line from the side, to scale."""

import math

from PySide6.QtCore import QMarginsF, QPointF, QRectF, Qt
from PySide6.QtGui import QPainter, QPolygonF

from gui.drawing.numbers import figure
from gui.drawing.sheet import faded, pen
from gui.drawing.viewport import Point, Viewport
from gui.roof.board import Board, drawing_on, text_width
from gui.theme import Colours
from projects.model.beam_profile import SHAPE_LABELS, Profile
from projects.model.roof import LAYOUT_LABELS, Roof, beam_name, span_name

MOST_BAYS = 3
_MARGINS = QMarginsF(56, 44, 56, 58)
_LAMELLAS = 5


def _stations(profile: Profile) -> list[float]:
    """Return where the edges are drawn through: the ends, and closely along the apex zone, from just outside it."""
    start = (profile.span - profile.zone) / 2
    zone = [start + profile.zone * step / 24 for step in range(25)]
    return sorted({0.0, profile.span, *zone, max(0.0, start - 1e-6), min(profile.span, zone[-1] + 1e-6)})


def _seat(roof: Roof, profile: Profile, x: float) -> float:
    """Return the height at which a purlin lies: on the beam, or on its loose wedge."""
    if profile.shape != "pitched_cambered" or profile.apex_slope or not profile.in_zone(x):
        return profile.upper_edge(x)
    start = (profile.span - profile.zone) / 2
    rise = (min(x, profile.span - x) - start) * math.tan(math.radians(roof.pitch))
    return max(profile.upper_edge(x), profile.upper_edge(start) + rise)


def _top(roof: Roof, profile: Profile) -> float:
    return max(_seat(roof, profile, x) for x in _stations(profile)) + roof.purlins.h / 1e3


def beam_height(roof: Roof, beam: int, width: float) -> float:
    """Return the height [pixels] at which the beam fills this width."""
    scale = (width - _MARGINS.left() - _MARGINS.right()) / roof.span
    return _top(roof, roof.profile(beam)) * scale + _MARGINS.top() + _MARGINS.bottom()


def paint_beam(painter: QPainter, rect: QRectF, roof: Roof, beam: int, colours: Colours) -> list[tuple[str, QRectF]]:
    """Draw a beam with its purlins, supports and sizes, and return the texts with their places."""
    profile = roof.profile(beam)
    view = Viewport.fit([(0.0, 0.0), (roof.span, _top(roof, profile))], rect, _MARGINS)
    with drawing_on(painter, rect, colours) as board:
        _paint_timber(board, view, roof, beam)
        for line in range(roof.lines):
            if roof.stands(line, bay := min(beam, roof.bays - 1)):
                x, own = roof.line_position(line), roof.purlin(line, bay)
                width, depth = (max(size / 1e3 * view.scale, 1.5) for size in (own.b, own.h))
                painter.save()
                painter.translate(view.to_device((x, _seat(roof, profile, x))))
                painter.rotate(0 if math.isclose(x, roof.span / 2) else math.copysign(roof.pitch, x - roof.span / 2))
                board.style(colours.timber_edge).drawRect(QRectF(-width / 2, -depth, width, depth))
                painter.restore()
        _paint_support(board, view.to_device((0.0, 0.0)), roller=False)
        _paint_support(board, view.to_device((roof.span, 0.0)), roller=True)
        _paint_sizes(board, view, roof, beam)
    return board.texts


def _polygon(view: Viewport, points: list[Point]) -> QPolygonF:
    return QPolygonF([view.to_device(point) for point in points])


def _paint_timber(board: Board, view: Viewport, roof: Roof, beam: int) -> None:
    profile, colours, painter = roof.profile(beam), board.colours, board.painter
    xs, state = _stations(profile), roof.state(beam_name(beam))
    lower, upper = ([(x, edge(x)) for x in xs] for edge in (profile.lower_edge, profile.upper_edge))
    wedge = [(x, _seat(roof, profile, x)) for x in xs if profile.in_zone(x)]
    if any(y > profile.upper_edge(x) for x, y in wedge):
        board.style(faded(colours.timber, 70), colours.timber_edge, 0.6)
        painter.drawPolygon(_polygon(view, wedge + [point for point in upper[::-1] if profile.in_zone(point[0])]))
    outline = _polygon(view, lower + upper[::-1])
    board.style(colours.bad_soft if state == "failed" else colours.timber).drawPolygon(outline)
    painter.setPen(pen(faded(colours.timber_edge, 70), 0.6))
    fine = sorted({*xs, *(roof.span * step / 200 for step in range(201))})
    for layer in range(1, _LAMELLAS):
        grain = [(x, profile.lower_edge(x) + profile.h_apex * layer / _LAMELLAS) for x in fine]
        painter.drawPolyline(_polygon(view, [(x, y) for x, y in grain if y < profile.upper_edge(x)]))
    board.style(None, colours.bad if state == "failed" else colours.timber_edge, 1.1).drawPolygon(outline)
    for x in ((roof.span - profile.zone) / 2, (roof.span + profile.zone) / 2) if profile.zone else ():
        ends = (view.to_device((x, edge(x))) for edge in (profile.lower_edge, profile.upper_edge))
        board.line(next(ends), next(ends), colours.timber_edge, dash=True)
    if state == "split":
        crack = [
            (x, profile.lower_edge(x) + profile.depth(x) / 2) for x in xs if profile.in_zone(x) or not profile.curved
        ]
        painter.setPen(pen(colours.bad, 1.8, Qt.PenStyle.DashLine))
        painter.drawPolyline(_polygon(view, crack))


def _paint_support(board: Board, at: QPointF, roller: bool) -> None:
    colours, ground = board.colours, at.y() + 14
    base = ground - 4 * roller
    board.style(faded(colours.muted, 60), colours.text, 1.1)
    board.painter.drawPolygon([at, QPointF(at.x() - 8, base), QPointF(at.x() + 8, base)])
    for shift in (-4.5, 4.5) if roller else ():
        board.painter.drawEllipse(QPointF(at.x() + shift, ground - 2), 2.0, 2.0)
    board.line(QPointF(at.x() - 13, ground), QPointF(at.x() + 13, ground), colours.text, 1.1)
    board.hatch(QRectF(at.x() - 13, ground, 26, 5), faded(colours.muted, 255), 4.5)


def _paint_sizes(board: Board, view: Viewport, roof: Roof, beam: int) -> None:
    profile, own, middle = roof.profile(beam), roof.beam(beam), roof.span / 2
    left, right = view.to_device((0.0, 0.0)), view.to_device((roof.span, 0.0))
    board.dimension([left + QPointF(0, 46), right + QPointF(0, 46)], f"{figure(roof.span)} m")
    foot, head = left - QPointF(12, 0), view.to_device((0.0, profile.h_support)) - QPointF(12, 0)
    board.dimension([foot, head])
    board.text(figure(own.h_support), (foot + head) / 2 - QPointF(8, 0), side=-1)
    under = view.to_device((middle, profile.lower_edge(middle)))
    if profile.h_apex != profile.h_support:
        head, top = (view.to_device((middle, y)) for y in (profile.upper_edge(middle), _top(roof, profile)))
        board.dimension([under, head])
        board.line(head, top - QPointF(0, 3), board.colours.muted)
        board.text(figure(profile.h_apex * 1e3), top - QPointF(0, 11))
    if profile.curved:
        half = QPointF(profile.zone / 2 * view.scale, 0)
        level = min(view.to_device((0.0, profile.lower_edge(middle - profile.zone / 2))).y() + 24, left.y() + 24)
        words = f"{figure(profile.zone)} m, r = {figure(profile.inner_radius)} m"
        board.dimension([QPointF(under.x(), level) - half, QPointF(under.x(), level) + half])
        board.text(words, QPointF(under.x(), level - 11))
    x = roof.span / 6
    above = view.to_device((x, _seat(roof, profile, x) + roof.purlins.h / 1e3))
    if roof.pitch:
        board.text(f"pitch {figure(roof.pitch)}°", above - QPointF(0, 13), side=-1)
    if profile.shape == "pitched_cambered":
        below = view.to_device((x, profile.lower_edge(x)))
        board.text(f"{figure(own.lower_slope)}°", below + QPointF(0, 12), side=1)
    state = roof.state(beam_name(beam))
    title = f"{SHAPE_LABELS[own.shape]}, {figure(own.b)} wide" + ("" if state == "sound" else f", {state}")
    _paint_title(board, title)


def _paint_title(board: Board, title: str) -> None:
    board.text(title, board.rect.topLeft() + QPointF(10, 14), board.colours.text, side=1, bold=True)
    if board.rect.width() > text_width(title, True) + 140:
        board.text("Sections in mm", board.rect.topRight() + QPointF(-10, 14), board.colours.faint, side=-1)


def line_height(roof: Roof, line: int, width: float) -> float:
    """Return the height [pixels] at which a purlin line fills this width."""
    scale = (width - _MARGINS.left() - _MARGINS.right()) / min(roof.bays, MOST_BAYS) / roof.bay_length
    depth = roof.profile(0).depth(roof.line_position(line)) + roof.purlins.h / 1e3
    return depth * scale + _MARGINS.top() + _MARGINS.bottom()


def paint_line(
    painter: QPainter, rect: QRectF, roof: Roof, line: int, bay: int, colours: Colours
) -> list[tuple[str, QRectF]]:
    """Draw up to MOST_BAYS spans of a purlin line around a bay, over the beams' sections there."""
    count = min(roof.bays, MOST_BAYS)
    first = min(max(bay - count // 2, 0), roof.bays - count)
    bays, length, x = range(first, first + count), roof.bay_length, roof.line_position(line)
    depths = {beam: roof.profile(beam).depth(x) for beam in range(first, first + count + 1)}
    top = max(roof.purlin(line, each).h for each in bays) / 1e3
    view = Viewport.fit([(first * length, -max(depths.values())), ((first + count) * length, top)], rect, _MARGINS)
    with drawing_on(painter, rect, colours) as board:
        floor = view.to_device((0.0, -max(depths.values()))).y()
        for beam, depth in depths.items():
            at, width = view.to_device((beam * length, 0.0)), max(roof.beam(beam).b / 1e3 * view.scale, 3)
            state = roof.state(beam_name(beam))
            board.style(
                None if state == "failed" else colours.timber, colours.timber_edge if state == "sound" else colours.bad
            )
            painter.drawRect(QRectF(at.x() - width / 2, at.y(), width, depth * view.scale))
            if length * view.scale > 56:
                board.text(beam_name(beam), QPointF(at.x(), floor + 12))
        for each in bays:
            _paint_span(board, view, roof, line, each)
        stops = [QPointF(view.to_device((beam * length, 0.0)).x(), floor + 42) for beam in depths]
        board.dimension(stops, f"{figure(length)} m")
        lap = f", doubled for {figure(roof.purlins.lap)} m on each side" * (roof.purlins.layout == "lap")
        _paint_title(board, f"{LAYOUT_LABELS[roof.purlins.layout]}{lap}")
    return board.texts


def _paint_span(board: Board, view: Viewport, roof: Roof, line: int, bay: int) -> None:
    own, colours = roof.purlin(line, bay), board.colours
    start, end = (view.to_device((beam * roof.bay_length, 0.0)) for beam in (bay, bay + 1))
    depth = max(own.h / 1e3 * view.scale, 3)
    body = QRectF(start.x(), start.y() - depth, end.x() - start.x(), depth)
    above = QPointF(body.center().x(), body.top() - 11)
    if not roof.stands(line, bay):
        board.hatch(body, faded(colours.bad, 200))
        board.text("failed" if roof.state(span_name(line, bay)) == "failed" else "lost", above, colours.bad)
        return
    joined = [0 <= other < roof.bays and roof.stands(line, other) for other in (bay - 1, bay + 1)]
    if own.layout == "simple":
        body.adjust(1.5, 0, -1.5, 0)
    board.style(colours.timber).drawRect(body)
    board.line(body.topLeft(), body.topRight(), colours.timber_edge, 1)
    board.line(body.bottomLeft(), body.bottomRight(), colours.timber_edge, 1)
    for goes_on, x, way in zip(joined, (body.left(), body.right()), (1, -1), strict=True):
        if own.layout == "simple" or not goes_on:
            board.line(QPointF(x, body.top()), QPointF(x, body.bottom()), colours.timber_edge, 1)
        elif own.layout == "lap":
            doubled = QRectF(x, body.top(), way * own.lap * view.scale, depth).normalized()
            board.style(faded(colours.timber_edge, 170)).drawRect(doubled)
    if body.width() > 70:
        board.text(f"{figure(own.b)} × {figure(own.h)}", above)
