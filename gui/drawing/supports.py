"""The symbols of supports, hinges and springs."""

import math

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor

from gui.drawing.sheet import Sheet, faded, pen, unit
from projects.model.frame import Support

HEIGHT = 28.0
"""The room [pixels] that a support's symbol takes."""


def paint_supports(sheet: Sheet) -> None:
    """Draw each support in its own axes, with the ground on the side that is held."""
    painter = sheet.painter
    for node in sheet.frame.supports:
        support, point, gap = sheet.frame.support(node), sheet.nodes[node], sheet.radii[node]
        away = _away_from_members(sheet, node)
        painter.save()
        painter.translate(point)
        painter.rotate(-support.angle)
        painter.setPen(pen(sheet.colours.text, 1.2))
        painter.setBrush(faded(sheet.colours.muted, 60))
        sideways = 90 if away.x() <= 0 else -90
        for turn in _paint_translation(sheet, support, gap, away, sideways):
            angle = math.radians(turn - support.angle)
            middle = point + QPointF(-math.sin(angle), math.cos(angle)) * (gap + 12)
            sheet.labels.keep_off(QRectF(middle.x() - 15, middle.y() - 13, 30, 26), strictly=True)
        if not isinstance(support.rotation, str):
            painter.drawPolyline(_spiral(QPointF(), gap + 9))
        painter.restore()


def paint_joints(sheet: Sheet) -> None:
    """Draw hinges as open circles and springs as spirals: on the node if all members have one, else on the member."""
    painter, frame = sheet.painter, sheet.frame
    rigid = {node for member in frame.members.values() for node in member.nodes if node not in member.hinges}
    painter.setPen(pen(sheet.colours.text, 1.2))
    painter.setBrush(QColor(sheet.colours.canvas))
    for member in frame.members.values():
        for node in (*member.hinges, *member.springs):
            point = sheet.nodes[node]
            neighbour = {member.nodes[0]: member.nodes[1], member.nodes[-1]: member.nodes[-2]}.get(node)
            if node in rigid and neighbour is not None:
                point = point + unit(sheet.nodes[neighbour] - point) * (sheet.radii[node] + 6)
            if node in member.springs:
                painter.drawPolyline(_spiral(point, 7))
            else:
                painter.drawEllipse(point, 3.8, 3.8)


def _paint_translation(sheet: Sheet, support: Support, gap: float, away: QPointF, sideways: int) -> list[float]:
    """Draw what holds the node in place, and return the turns [degrees] at which symbols stand."""
    clamped = support.rotation == "fixed"
    symbols: list[tuple[float, str]] = []
    if support.x == support.y == "fixed":
        wall = sideways if abs(away.x()) > abs(away.y()) else 0 if away.y() >= 0 else 180
        symbols.append((wall, "wall") if clamped else (0, "pin"))
    else:
        for restraint, turn in ((support.y, 0), (support.x, sideways)):
            if restraint != "free":
                symbols.append((turn, "spring" if restraint != "fixed" else "slider" if clamped else "roller"))
        if clamped and "fixed" not in (support.x, support.y):
            sheet.painter.drawRect(QRectF(-gap - 4, -gap - 4, 2 * gap + 8, 2 * gap + 8))
    for angle, symbol in symbols:
        sheet.painter.save()
        sheet.painter.rotate(angle)
        _paint_symbol(sheet, symbol, gap)
        sheet.painter.restore()
    return [angle for angle, _ in symbols]


def _paint_symbol(sheet: Sheet, symbol: str, gap: float) -> None:
    """Draw a symbol below the origin, on hatched ground."""
    painter, half = sheet.painter, 14.0
    if symbol == "wall":
        ground, half = 0.0, max(half, gap + 7)
    elif symbol == "spring":
        ground = gap + 21
        coils = [QPointF(5 if step % 2 else -5, gap + 4.5 + 2.4 * step) for step in range(6)]
        painter.drawPolyline([QPointF(0, gap), QPointF(0, gap + 3), *coils, QPointF(0, ground - 3), QPointF(0, ground)])
    else:
        ground = gap + (15 if symbol == "pin" else 12)
        if symbol == "slider":
            painter.drawRect(QRectF(-10, gap, 20, 12))
        else:
            painter.drawPolygon([QPointF(0, gap), QPointF(-9, ground), QPointF(9, ground)])
        if symbol != "pin":
            for x in (-5.5, 5.5):
                painter.drawEllipse(QPointF(x, ground + 2.5), 2.5, 2.5)
            ground += 5
    painter.drawLine(QPointF(-half, ground), QPointF(half, ground))
    painter.setPen(pen(sheet.colours.muted, 0.9))
    for step in range(int(min(half, 200) * 2 / 4.6)):
        x = -half + 4.6 * (step + 1)
        painter.drawLine(QPointF(x, ground), QPointF(x - 4.6, ground + 5))


def _away_from_members(sheet: Sheet, node: str) -> QPointF:
    away = QPointF()
    for member in sheet.frame.members.values():
        if node in member.nodes:
            place = member.nodes.index(node)
            for neighbour in member.nodes[max(place - 1, 0) : place + 2]:
                away += unit(sheet.nodes[node] - sheet.nodes[neighbour])
    return away


def _spiral(centre: QPointF, radius: float) -> list[QPointF]:
    return [centre + QPointF(math.cos(step * 0.35), math.sin(step * 0.35)) * (radius * step / 36) for step in range(37)]
