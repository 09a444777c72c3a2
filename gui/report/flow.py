"""Blocks set on pages. Lengths are in pixels of 1/96 inch; a page is a list of things to paint."""

import math
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import zip_longest

from PySide6.QtCore import QRectF, QSizeF
from PySide6.QtGui import QColor, QPainter

import gui.results.content as content
from gui.drawing.text import Text
from gui.report.pictures import decoded, fitted, paint_picture
from gui.results.cells import SetCell, natural_widths, share_width
from gui.results.picture import AnyFigure, height_on_paper, paint_figure
from gui.theme import PAPER
from projects.model.particulars import Photograph

Page = list[Callable[[QPainter], object]]
BODY, SMALL, GAP, ROW_PADDING = 12, 10, 12.0, 3.5
SHRINK = 0.8
"""A figure shrinks to this part of its height, at most, to stay on a page."""
LEFT, RIGHT, TOP, BOTTOM = 84.0, 64.0, 92.0, 80.0


class Flow:
    """Fills pages from the top down. Headings stay with what follows, and a table repeats its head.

    The numbered headings take the lines of the `contents` in turn, and `found_on` gets their pages, counted from 1.
    """

    def __init__(self, size: QSizeF, contents: Sequence[tuple[str, str]]) -> None:
        self.size, self.width, self.bottom = size, size.width() - LEFT - RIGHT, size.height() - BOTTOM
        self.pages: list[Page] = [[]]
        self.y = TOP
        self.found_on: list[int] = []
        self._contents = iter(contents)
        self._headings: list[tuple[Text, float, bool]] = []
        self._figures = self._tables = 0

    def new_page(self) -> None:
        self.pages.append([])
        self.y = TOP

    def put(self, text: Text, x: float, y: float, colour: str = PAPER.text, first: int = 0, count: int = 10**6) -> None:
        """Put lines of a text on the last page."""
        self.pages[-1].append(lambda painter: text.paint(painter, x, y, colour, first, count))

    def fill(self, x: float, y: float, width: float, height: float, colour: str) -> None:
        """Put a filled rectangle, or a rule, on the last page."""
        self.pages[-1].append(lambda painter: painter.fillRect(QRectF(x, y, width, height), QColor(colour)))

    def chapter(self, unlisted: str = "") -> None:
        """Open the next chapter of the contents, or one with a title that is not listed there."""
        if self.bottom - self.y < 200:
            self.new_page()
        self._heading(unlisted, 19, 26)

    def keep_together(self, blocks: Sequence[content.Block], more: float) -> None:
        """Turn the page if a chapter of these blocks, and so much more height, fit only on a new one."""
        trial = Flow(self.size, ())
        trial.chapter("Trial")
        for _ in trial.add(blocks):
            pass
        height = trial.y - TOP + more
        if len(trial.pages) == 1 and self.bottom - self.y - 20 < height <= self.bottom - TOP:
            self.new_page()

    def _heading(self, unlisted: str, size: int, above: float) -> None:
        title = unlisted or "   ".join(next(self._contents))
        self._headings.append((Text(title, size, self.width, bold=True), above, not unlisted))

    def need(self, height: float) -> None:
        """Turn the page unless the waiting headings and this much more fit, then set those headings."""
        headings, self._headings = self._headings, []
        if (
            self.y > TOP
            and self.y + height + sum(text.height + above + 10 for text, above, *_ in headings) > self.bottom
        ):
            self.new_page()
        for place, (text, above, listed) in enumerate(headings):
            self.y += 0 if self.y == TOP else 4 if place else above - GAP / 2
            self.put(text, LEFT, self.y, PAPER.accent if above > 20 else PAPER.text)
            self.y += text.height + 6
            if listed:
                self.found_on.append(len(self.pages))

    def add(self, blocks: Sequence[content.Block]) -> Iterator[None]:
        """Set the blocks, in short steps."""
        for block, following in zip_longest(blocks, blocks[1:]):
            if self._headings and isinstance(block, content.Paragraph) and isinstance(following, content.Drawing):
                words = Text(block.text, BODY, self.width).height + GAP
                self.need(min(words, 100) + SHRINK * height_on_paper(following, self.width) + 34)
            match block:
                case content.Heading(level=1):
                    self._heading("", 14, 20)
                case content.Heading():
                    self._heading(block.text, BODY, 12)
                case content.Table():
                    yield from self._table(block)
                case _:
                    self._set(block)
                    self.y += GAP
            yield

    def add_photographs(self, photographs: Sequence[Photograph]) -> Iterator[None]:
        """Set them two abreast, each above its caption."""
        half = (self.width - 18) / 2
        for first in range(0, len(photographs), 2):
            pair = photographs[first : first + 2]
            sizes = [fitted(decoded(own.image, 200), QSizeF(half, 300)) for own in pair]
            texts = [Text(f"Photograph {n}.  {own.caption}", SMALL, half) for n, own in enumerate(pair, first + 1)]
            tallest, words = max(size.height() for size in sizes), min(max(text.lines for text in texts), 20)
            self.need(tallest + 4 + words * texts[0].leading)
            for place, (own, size, text) in enumerate(zip(pair, sizes, texts, strict=True)):
                rect = QRectF(LEFT + place * (half + 18), self.y + tallest - size.height(), size.width(), size.height())
                self.pages[-1].append(partial(paint_picture, own.image, rect))
                self.put(text, rect.left(), rect.bottom() + 4, PAPER.muted, count=words)
            self.y += tallest + 4 + words * texts[0].leading + GAP
            yield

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
            case content.Drawing() | content.Figure() | content.Plot():
                self._figure(block)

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

        self.need(min(title.height + text.height + 2 * padding + 3, 300) + (150 if self._headings else 0))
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

    def add_if_room(self, figure: AnyFigure) -> None:
        """Set a figure only if the page has room for it, smaller if need be."""
        if self._room() >= min(height_on_paper(figure, self.width), 200):
            self._figure(figure, shrink=0)

    def _room(self) -> float:
        """Return the height left for a figure, below the waiting headings and above a caption of two lines."""
        return self.bottom - self.y - 34 - sum(text.height + above + 10 for text, above, _ in self._headings)

    def _figure(self, figure: AnyFigure, shrink: float = SHRINK) -> None:
        self._figures += 1
        height = height_on_paper(figure, self.width)
        if shrink * height <= self._room() < height:
            height = math.floor(self._room())
        text = Text(type(figure.caption)(f"Figure {self._figures}.  {figure.caption}"), SMALL, self.width)
        self.need(height + text.height + 4)
        self.pages[-1].append(partial(paint_figure, figure, QRectF(LEFT, self.y, self.width, height)))
        self.put(text, LEFT, self.y + height + 4, PAPER.muted)
        self.y += height + text.height + 8

    def _table(self, table: content.Table) -> Iterator[None]:
        self._tables += bool(table.caption)
        size = SMALL if table.caption else BODY - 1
        widths = share_width(natural_widths(table, size), self.width)
        pairs = list(zip(widths, table.columns, strict=True))
        head = [SetCell(column.title, size, width, column.numeric, head=True) for width, column in pairs]
        rows = []
        for row in table.rows:
            rows.append(
                [SetCell(cell, size, width, own.numeric) for cell, (width, own) in zip(row, pairs, strict=True)]
            )
            yield
        leading = head[0].leading

        def height(cells: Sequence[SetCell]) -> float:
            return max(1, *(cell.lines for cell in cells)) * leading + 2 * ROW_PADDING

        def open_table(caption: str, kept: float) -> None:
            text = Text(type(caption)(f"Table {self._tables}.  {caption}") if table.caption else "", SMALL, self.width)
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
            yield
        self.y += 4 + GAP

    def _row(self, cells: Sequence[SetCell], widths: Sequence[float], first: int, count: int, rule: str) -> None:
        x = LEFT
        for cell, width in zip(cells, widths, strict=True):
            box = QRectF(x, self.y + ROW_PADDING, width, 0)
            self.pages[-1].append(partial(cell.paint, box=box, colours=PAPER, first=first, count=count))
            x += width
        self.y += count * cells[0].leading + 2 * ROW_PADDING
        self.fill(LEFT, self.y - 0.6, self.width, 0.6, rule)
