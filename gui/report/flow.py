"""Blocks set on pages. Lengths are in pixels of 1/96 inch; a page is a list of things to paint."""

import math
from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QRectF, QSizeF
from PySide6.QtGui import QColor, QPainter

from gui.drawing.frame import fit_frame, natural_height, paint_frame
from gui.drawing.text import Text
from gui.results import content
from gui.results.cells import SetCell, natural_widths, share_width
from gui.theme import PAPER

Page = list[Callable[[QPainter], object]]
BODY, SMALL, GAP, ROW_PADDING = 12, 10, 12.0, 3.5
LEFT, RIGHT, TOP, BOTTOM = 84.0, 64.0, 92.0, 80.0


class Entry(NamedTuple):
    """A line of the contents; `page` counts from 1."""

    number: str
    title: str
    page: int


class Flow:
    """Fills pages from the top down. Headings stay with what follows, and a table repeats its head."""

    def __init__(self, size: QSizeF) -> None:
        self.size, self.width, self.bottom = size, size.width() - LEFT - RIGHT, size.height() - BOTTOM
        self.pages: list[Page] = [[]]
        self.y = TOP
        self.entries: list[Entry] = []
        self._headings: list[tuple[Text, float, str, str]] = []
        self._chapter = self._part = self._figures = self._tables = 0

    def new_page(self) -> None:
        self.pages.append([])
        self.y = TOP

    def put(self, text: Text, x: float, y: float, colour: str = PAPER.text, first: int = 0, count: int = 10**6) -> None:
        """Put lines of a text on the last page."""
        self.pages[-1].append(lambda painter: text.paint(painter, x, y, colour, first, count))

    def fill(self, x: float, y: float, width: float, height: float, colour: str) -> None:
        """Put a filled rectangle, or a rule, on the last page."""
        self.pages[-1].append(lambda painter: painter.fillRect(QRectF(x, y, width, height), QColor(colour)))

    def chapter(self, title: str, numbered: bool = True) -> None:
        """Open a chapter; only a numbered one is listed in the contents."""
        self._chapter, self._part = self._chapter + numbered, 0
        if self.bottom - self.y < 290:
            self.new_page()
        self._heading(str(self._chapter) if numbered else "", title, 19, 26)

    def _heading(self, number: str, title: str, size: int, above: float) -> None:
        self._headings.append((Text(f"{number}   {title}".strip(), size, self.width, bold=True), above, number, title))

    def need(self, height: float) -> None:
        """Turn the page unless the waiting headings and this much more fit, then set those headings."""
        headings, self._headings = self._headings, []
        if (
            self.y > TOP
            and self.y + height + sum(text.height + above + 10 for text, above, *_ in headings) > self.bottom
        ):
            self.new_page()
        for place, (text, above, number, title) in enumerate(headings):
            self.y += 0 if self.y == TOP else 4 if place else above - GAP / 2
            self.put(text, LEFT, self.y, PAPER.accent if above > 20 else PAPER.text)
            self.y += text.height + 6
            if number:
                self.entries.append(Entry(number, title, len(self.pages)))

    def add(self, blocks: Sequence[content.Block]) -> None:
        """Set the blocks, with all the alternatives of a choice."""
        for block in blocks:
            match block:
                case content.Heading(level=1):
                    self._part += 1
                    self._heading(f"{self._chapter}.{self._part}", block.text, 14, 20)
                case content.Heading():
                    self._heading("", block.text, BODY, 12)
                case content.Choice():
                    for make in block.options.values():
                        self.add(make())
                case content.Details():
                    self.add(block.blocks)
                case content.Slider():
                    self.add([block.figure(block.first)])
                case _:
                    self._set(block)
                    self.y += GAP

    def _set(self, block: content.Block) -> None:
        match block:
            case content.Paragraph():
                text = Text(block.text, BODY - block.quiet, self.width)
                self._lines([(text, LEFT, PAPER.muted if block.quiet else PAPER.text)])
            case content.Bullets():
                for item in block.items:
                    text = Text(item, BODY, self.width - 18)
                    self._lines([(Text("•", BODY), LEFT + 3, PAPER.muted), (text, LEFT + 18, PAPER.text)])
                    self.y += 3
            case content.Facts():
                pairs = [(Text(f.label, BODY - 1, 165), Text(f.value, BODY - 1, self.width - 175)) for f in block.facts]
                self.need(min(sum(max(left.height, right.height) + 4 for left, right in pairs), 220))
                for left, right in pairs:
                    self._lines([(left, LEFT, PAPER.muted), (right, LEFT + 175, PAPER.text)])
                    self.y += 4
            case content.Banner():
                self._banner(block)
            case content.Table():
                self._table(block)
            case content.Drawing():
                tallest = 360 if block.layers.diagram is None else 280
                height = min(max(natural_height(block.project, self.width, block.layers), 110), tallest)
                self._figure(block.caption, height, partial(paint_drawing, block))
            case content.Figure():
                height = min(block.height(self.width), 460)
                self._figure(block.caption, height, lambda rect, painter: block.paint(painter, rect, PAPER))
            case content.Plot():
                self._figure(block.caption, block.chart.height, partial(_paint_plot, block))

    def _lines(self, texts: Sequence[tuple[Text, float, str]], behind: Callable[[float], None] | None = None) -> None:
        """Set texts side by side, over as many pages as they take. `behind` is told the height of each piece."""
        lines, leading, first = max(text.lines for text, *_ in texts), texts[0][0].leading, 0
        self.need(leading * (lines if lines <= 4 else 2))
        while True:
            count = min(lines - first, max(1, int((self.bottom - self.y) / leading + 1e-6)))
            if behind is not None:
                behind(count * leading)
            for text, x, colour in texts:
                self.put(text, x, self.y, colour, first, count)
            self.y, first = self.y + count * leading, first + count
            if first >= lines:
                return
            self.new_page()

    def _banner(self, banner: content.Banner) -> None:
        ink, paper = content.tone_colours(banner.tone, PAPER)
        title, text = Text(banner.title, 14, self.width - 52, bold=True), Text(banner.text, BODY, self.width - 52)
        padding = 10 if banner.title else 6

        def behind(height: float) -> None:
            self.fill(LEFT, self.y, self.width, height + 0.5, paper)
            self.fill(LEFT, self.y, 3, height + 0.5, ink)

        self.need(min(title.height + text.height + 2 * padding + 3, 300))
        above = padding + (title.height + 2 if banner.title else 0)
        behind(above)
        self.put(title, LEFT + 38, self.y + padding, ink)
        top, page = self.y + padding, self.pages[-1]
        self.y += above
        self._lines([(text, LEFT + 38, PAPER.text)], behind)
        behind(padding)
        self.y += padding
        mark = Text(content.MARKS[banner.tone], 14 if banner.title else BODY, bold=True)
        page.append(lambda painter: mark.paint(painter, LEFT + 20 - mark.width / 2, top, ink))

    def _figure(self, caption: str, height: float, paint: Callable[[QRectF, QPainter], object]) -> None:
        self._figures += 1
        text = Text(f"Figure {self._figures}.  {caption}", SMALL, self.width)
        self.need(height + text.height + 4)
        self.pages[-1].append(partial(paint, QRectF(LEFT, self.y, self.width, height)))
        self.put(text, LEFT, self.y + height + 4, PAPER.muted)
        self.y += height + text.height + 8

    def _table(self, table: content.Table) -> None:
        self._tables += bool(table.caption)
        size = SMALL if table.caption else BODY - 1
        widths = share_width(natural_widths(table, size), self.width)
        pairs = list(zip(widths, table.columns, strict=True))
        head = [SetCell(column.title, size, width, column.numeric, head=True) for width, column in pairs]
        rows = [
            [SetCell(cell, size, width, column.numeric) for cell, (width, column) in zip(row, pairs, strict=True)]
            for row in table.rows
        ]
        leading = head[0].leading

        def height(cells: Sequence[SetCell]) -> float:
            return max(1, *(cell.lines for cell in cells)) * leading + 2 * ROW_PADDING

        def open_table(caption: str, kept: float) -> None:
            text = Text(f"Table {self._tables}.  {caption}" if table.caption else "", SMALL, self.width)
            self.need(text.height + 4 + height(head) + kept)
            self.put(text, LEFT, self.y, PAPER.muted)
            self.y += text.height + 4
            self.fill(LEFT, self.y, self.width, height(head), PAPER.window)
            self._row(head, widths, 0, max(cell.lines for cell in head), PAPER.faint)

        whole = sum(map(height, rows))
        open_table(table.caption, whole if whole < 280 else min(sum(map(height, rows[:3])), 200))
        for cells in rows:
            lines, first = max(1, *(cell.lines for cell in cells)), 0
            while first < lines:
                room = math.floor((self.bottom - self.y - 2 * ROW_PADDING) / leading + 1e-6)
                if room < min(lines - first, 12):
                    self.new_page()
                    open_table("Continued", 0)
                    continue
                self._row(cells, widths, first, min(room, lines - first), PAPER.border)
                first += room
        self.y += 4

    def _row(self, cells: Sequence[SetCell], widths: Sequence[float], first: int, count: int, rule: str) -> None:
        x = LEFT
        for cell, width in zip(cells, widths, strict=True):
            box = QRectF(x, self.y + ROW_PADDING, width, 0)
            self.pages[-1].append(partial(cell.paint, box=box, colours=PAPER, first=first, count=count))
            x += width
        self.y += count * cells[0].leading + 2 * ROW_PADDING
        self.fill(LEFT, self.y - 0.6, self.width, 0.6, rule)


def paint_drawing(drawing: content.Drawing, rect: QRectF, painter: QPainter) -> None:
    """Draw the frame to fill a rectangle of paper."""
    paint_frame(painter, drawing.project, fit_frame(drawing.project, rect, drawing.layers), drawing.layers, PAPER)


def _paint_plot(plot: content.Plot, rect: QRectF, painter: QPainter) -> None:
    from gui.plots.view import paint_chart

    paint_chart(painter, rect, plot.chart, PAPER)
