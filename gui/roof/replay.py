"""A sampled collapse, step by step: all steps as a row of small plans, and each on its own."""

import math
from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter

from gui.drawing.numbers import figure, fixed, percent
from gui.drawing.text import Text
from gui.results.content import Figure, Slider, capital, listed
from gui.roof.board import Marks
from gui.roof.members import indices
from gui.roof.plan import Plan, paint_plan
from gui.theme import Colours
from projects.model.roof import Roof, State
from projects.results.robustness import Collapse, CollapseStep

MOST_NAMED, GAP, WORDS_HEIGHT = 3, 14.0, 50.0


class Scene(NamedTuple):
    """The roof after a step, and that step in words: what happens, when, and what is lost by then."""

    number: int
    states: dict[str, State]
    fresh: frozenset[str]
    title: str
    when: str
    lost: str


def _happening(step: CollapseStep) -> str:
    several, beams = len(step.members), step.event != "break"
    if several == 1:
        return f"{step.members[0]} {step.event}s"
    if beams and several <= MOST_NAMED:
        return f"beams {listed([str(indices(name)[0] + 1) for name in step.members])} {step.event}"
    return f"{step.event} of {several} {'beams' if beams else 'spans'}"


def scenes(roof: Roof, collapse: Collapse) -> list[Scene]:
    """Return the roof as entered, and after each step."""
    found = [Scene(0, {}, frozenset(), "As entered", "", "")]
    for number, step in enumerate(collapse.steps, 1):
        state: State = "split" if step.event == "split" else "failed"
        states = found[-1].states | dict.fromkeys(step.members, state)
        when = f"Year {figure(math.ceil(step.year))}, {fixed(step.load)}\u00a0kN/m²"
        lost = (
            f"{figure(step.area)}\u00a0m² lost ({percent(step.area / roof.area, 0)})" if step.area else "Nothing lost"
        )
        found.append(Scene(number, states, frozenset(step.members), capital(_happening(step)), when, lost))
    return found


def _grid(roof: Roof, every: Sequence[Scene]) -> tuple[list[Scene], int, float]:
    """Return the scenes that the overview has room for, its columns, and each plan's width over its height."""
    shape = max(roof.bays * roof.bay_length / roof.span, 1.3)
    columns, rows = (min(max(len(every), 3), 4), 2) if shape < 3 else (2, 3)
    most = columns * rows
    every = every[1:] if len(every) > most or len(every) == columns + 1 else every
    places = (
        range(len(every)) if len(every) <= most else (round(k * (len(every) - 1) / (most - 1)) for k in range(most))
    )
    return [every[place] for place in places], columns, min(shape, 7.0)


def _height(roof: Roof, every: Sequence[Scene], width: float) -> float:
    shown, columns, shape = _grid(roof, every)
    each = (width - GAP * (columns - 1)) / columns / shape + WORDS_HEIGHT + GAP
    return max(math.ceil(len(shown) / columns) * each, 0.3 * width)


def _paint_scene(painter: QPainter, rect: QRectF, roof: Roof, marks: Marks, colours: Colours) -> QRectF:
    plan = Plan.fit(roof, rect, marks, colours)
    paint_plan(painter, plan, marks, colours)
    return plan.outline


def _paint_overview(roof: Roof, every: Sequence[Scene], painter: QPainter, rect: QRectF, colours: Colours) -> None:
    shown, columns, shape = _grid(roof, every)
    width, rows = (rect.width() - GAP * (columns - 1)) / columns, math.ceil(len(shown) / columns)
    height = min(width / shape, rect.height() / rows - WORDS_HEIGHT - GAP)
    top = rect.center().y() - rows * (height + WORDS_HEIGHT + GAP) / 2 + GAP / 2
    for place, scene in enumerate(shown):
        row, column = divmod(place, columns)
        box = QRectF(rect.left() + column * (width + GAP), top + row * (height + WORDS_HEIGHT + GAP), width, height)
        outline = _paint_scene(painter, box, roof, Marks(None, scene.states, scene.fresh, detail="bare"), colours)
        x, size = min(outline.left(), box.right() - 150), 10 if width < 200 else 11
        x = max(x, box.left())
        title = Text(f"{scene.number}. {scene.title}" if scene.number else scene.title, size, box.right() - x, True)
        title.paint(painter, x, box.bottom() + 2, colours.text)
        words = Text(f"{scene.when}\n{scene.lost}".strip(), size, box.right() - x)
        words.paint(painter, x, box.bottom() + 2 + title.height, colours.muted)


def _paint_step(roof: Roof, every: Sequence[Scene], at: int, painter: QPainter, rect: QRectF, colours: Colours) -> None:
    """Draw one scene large, beside the steps that led to it."""
    scene, side = every[at], min(280.0, rect.width() / 3)
    marks = Marks(None, scene.states, scene.fresh, detail="numbered")
    outline = _paint_scene(painter, rect.adjusted(0, 0, -side - GAP, 0), roof, marks, colours)
    x, y = min(outline.right() + 3 * GAP, rect.right() - side), rect.top() + 26
    room = max(1, int((rect.height() - 26) / 42))
    for each in every[1:][max(0, at - room) :][:room]:
        now, past = each.number == at, each.number <= at
        ink = colours.accent if now else colours.text if past else colours.faint
        Text(f"{each.number}. {each.title}", 12, bold=now).paint(painter, x, y, ink)
        Text(f"{each.when} · {each.lost}", 10).paint(painter, x, y + 18, colours.muted if past else colours.faint)
        y += 42


def replay(roof: Roof, collapse: Collapse) -> Slider:
    """Return a slider whose first stop, which paper shows, has all the steps side by side."""
    every = scenes(roof, collapse)
    caption = f"A failure of {figure(collapse.area)} m², sampled near the {percent(collapse.fractile, 0)} fractile"
    caption += ", with the systematic weakness present" * collapse.weakened
    whole = len(_grid(roof, every)[0]) >= len(collapse.steps)

    def figure_at(stop: int) -> Figure:
        paint = partial(_paint_step, roof, every, stop - 1) if stop else partial(_paint_overview, roof, every)
        return Figure(
            caption + ("" if stop or whole else f". Some of its {len(collapse.steps)} steps"),
            paint,
            partial(_height, roof, every),
        )

    steps = [f"Step {scene.number} of {len(every) - 1}" for scene in every[1:]]
    return Slider(["Overview", every[0].title, *steps], figure_at)
