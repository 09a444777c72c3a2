"""Decay, the section that it leaves in a year, and pins where the survey found something."""

from collections.abc import Collection, Sequence
from itertools import pairwise
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor

from gui.drawing import labels
from gui.drawing.numbers import fixed, percent
from gui.drawing.sheet import Sheet, faded, left_of, length, nominal, pen
from gui.fonts import font
from projects.errors import InputError
from projects.model.condition import FACES, Decay, Face
from projects.model.evidence import DecayDepth, MemberFinding, ResidualSection
from projects.model.frame import Frame
from projects.model.project import Project
from projects.results.base import Update

SECTIONS_HEIGHT, _SECTION_WIDTH, _SECTION_SIZE = 88.0, 250.0, 72.0
_DECAY, _PIN, _PIN_ROOM = "#8e4a9e", 17.0, 50.0


class Remains(NamedTuple):
    """A section `b` × `h` and the depth `lost` on each face [mm]."""

    b: float
    h: float
    lost: dict[Face, float]

    @property
    def sound(self) -> tuple[float, float]:
        """The width and depth that are left."""
        b, h = self.b - self.lost["left"] - self.lost["right"], self.h - self.lost["top"] - self.lost["bottom"]
        return (b, h) if b > 0 and h > 0 else (0.0, 0.0)

    @property
    def share(self) -> float:
        """The part of the area that is left."""
        return self.sound[0] * self.sound[1] / (self.b * self.h)


def decay_stretch(frame: Frame, decay: Decay) -> tuple[float, float]:
    """Return where the decay starts and ends [m] along its member."""
    positions, nodes = frame.positions(decay.member), frame.members[decay.member].nodes
    if decay.between is not None:
        start, end = sorted(positions[nodes.index(node)] for node in decay.between)
        return start, end
    return decay.start or 0.0, min(decay.end or positions[-1], positions[-1])


def remains(project: Project, name: str, year: float, updates: Sequence[Update] = ()) -> Remains:
    """Return what a decay leaves in a year, at the mean sizes, rates and lags or their `updates`. Raises InputError."""
    from solver.timber.decay import fronts

    assert isinstance(project.structure, Frame)
    member, means = project.structure.members[project.decay[name].member], {own.name: own.mean for own in updates}
    lost = dict.fromkeys(FACES, 0.0)
    for front in fronts(project, name):
        rate = means.get(f"{name}: {front.face} rate", front.rate.mean)
        lost[front.face] = float(front.depth(rate, means.get(f"{name}: {front.face} lag", front.lag.mean), year))
    sizes = {"d": member.d} if member.d else {"b": member.b, "h": member.h}
    found = [means.get(f"{project.decay[name].member}: {key}", nominal(size)) for key, size in sizes.items()]
    return Remains(found[0], found[-1], lost)


def _colour(sheet: Sheet) -> QColor:
    return QColor(_DECAY).lighter(150 if sheet.colours.dark else 100)


def paint_decay(sheet: Sheet, project: Project, year: float | None, updates: Sequence[Update]) -> None:
    """Hatch each decaying stretch. For a `year`, draw its sound core too, and the worst sections along the bottom."""
    sections: dict[str, Remains] = {}
    for name, decay in project.decay.items():
        start, end = decay_stretch(sheet.frame, decay)
        points, width = sheet.stretch(decay.member, start, end), sheet.widths[decay.member]
        sheet.line(points, pen(faded(_colour(sheet), 60), width + 4))
        stripes = pen(_colour(sheet), width + 4)
        stripes.setDashPattern([1.4 / (width + 4), 4 / (width + 4)])
        if sum(length(b - a) for a, b in pairwise(points)) < 2e4:
            sheet.line(points, stripes)
        sheet.labels.add(f"decay: {name}", sheet.beside(decay.member, start, end), _colour(sheet), rank=2)
        if year is None:
            continue
        try:
            sections[name] = left = remains(project, name, year, updates)
        except InputError:
            continue  # Problems names it
        if left.share:
            aside = left_of(sheet.along(decay.member, (start + end) / 2)[1]) * (width / left.h / 2)
            core = [point + aside * (left.lost["bottom"] - left.lost["top"]) for point in points]
            sheet.line(core, pen(sheet.colours.timber, width * left.sound[1] / left.h))
    rect = sheet.viewport.rect
    worst = sorted(sections, key=lambda name: sections[name].share)[: max(1, int(rect.width() // _SECTION_WIDTH))]
    x = rect.center().x() - len(worst) * _SECTION_WIDTH / 2
    for place, name in enumerate(sorted(worst)):
        box = QRectF(x + place * _SECTION_WIDTH, rect.bottom() - _SECTION_SIZE - 6, _SECTION_WIDTH, _SECTION_SIZE)
        _paint_section(sheet, box, name, sections[name], sheet.frame.members[project.decay[name].member].d is not None)


def _paint_section(sheet: Sheet, box: QRectF, name: str, left: Remains, is_round: bool) -> None:
    painter, scale, (b, h) = sheet.painter, _SECTION_SIZE / max(left.b, left.h), left.sound
    outer = QRectF(0, 0, left.b * scale, left.h * scale)
    outer.moveCenter(QPointF(box.left() + _SECTION_SIZE / 2, box.center().y()))
    inner = QRectF(
        outer.left() + left.lost["left"] * scale, outer.top() + left.lost["top"] * scale, b * scale, h * scale
    )
    shapes = [(outer, _colour(sheet), faded(_colour(sheet), 110))]
    shapes += [(inner, QColor(sheet.colours.timber_edge), QColor(sheet.colours.timber))] if left.share else []
    for shape, edge, fill in shapes:
        painter.setPen(pen(edge, 0.9))
        painter.setBrush(fill)
        painter.drawEllipse(shape) if is_round else painter.drawRect(shape)
    lines = (
        name if len(name) < 22 else f"{name[:20]}…",
        f"{fixed(b, 0)} × {fixed(h, 0)} of {fixed(left.b, 0)} × {fixed(left.h, 0)} mm",
        f"{percent(left.share, 0)} of the area is left",
    )
    for place, text in enumerate(lines):
        painter.setFont(font(labels.SIZE, place == 0))
        painter.setPen(QColor(sheet.colours.text))
        painter.drawText(QPointF(box.left() + _SECTION_SIZE + 6, box.top() + 24 + 16 * place), text)
    sheet.labels.keep_off(box, strictly=True)


def paint_pins(sheet: Sheet, project: Project, selected: Collection[str]) -> None:
    """Pin each finding that has a place: on its decaying stretch, or on its member. Crowded ones share a pin."""
    places: dict[tuple[str, float, float], list[str]] = {}
    for name, found in project.evidence.items():
        if isinstance(found, DecayDepth | ResidualSection):
            decay = project.decay[found.decay]
            places.setdefault((decay.member, *decay_stretch(sheet.frame, decay)), []).append(name)
        elif isinstance(found, MemberFinding) and found.member in sheet.frame.members:
            span = sheet.positions[found.member][-1]
            places.setdefault((found.member, 0.55 * span, span), []).append(name)
    for (member, start, end), names in places.items():
        if len(names) > 1 and (end - start) * sheet.viewport.scale < _PIN_ROOM * len(names):
            names = [name for name in names if name in selected][:1] or [f"{len(names)} findings"]
        for place, name in enumerate(names, 1):
            point, way = sheet.along(member, start + (end - start) * place / (len(names) + 1))
            up = left_of(way) * (1 if left_of(way).y() <= 0 else -1)
            head = point + up * (sheet.widths[member] / 2 + _PIN)
            colour, radius = QColor(sheet.colours.accent), 6.5 if name in selected else 4.0
            sheet.line([point, head], pen(colour, 1.3))
            sheet.painter.setPen(Qt.PenStyle.NoPen)
            sheet.painter.setBrush(colour)
            sheet.painter.drawEllipse(head, radius, radius)
            sheet.labels.keep_off(QRectF(head.x() - radius, head.y() - radius, 2 * radius, 2 * radius), strictly=True)
            spots = [(head + up * (radius + 1), up), *labels.around(head, radius + 2)]
            sheet.labels.add(name, spots, colour, rank=0 if name in selected else 1, bold=name in selected)
