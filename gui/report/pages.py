"""The whole report as pages: title page, summary, contents, chapters and signatures."""

from collections.abc import Generator, Iterator, Mapping, Sequence
from functools import partial

from PySide6.QtCore import QRectF, QSizeF, Qt
from PySide6.QtGui import QFontMetricsF, QPageSize, QPainter

from gui.drawing.text import Text
from gui.fonts import font
from gui.report.flow import BODY, LEFT, SMALL, TOP, Flow, Page
from gui.report.outline import DRAFT, SIGNED_AFTER, Outline, outline
from gui.report.pictures import decoded, fitted, paint_picture
from gui.results.picture import DPI, paint_figure
from gui.results.stepwise import in_background, loading
from gui.theme import PAPER
from projects.model.formula import Formula
from projects.model.project import Project
from projects.results import Result

PAPERS = {"A4": QPageSize.PageSizeId.A4, "Letter": QPageSize.PageSizeId.Letter}
LOGO = QSizeF(190, 64)
SIGNATURES = 230
"""The height of the signatures with their heading."""


def paper_size(project: Project) -> QSizeF:
    """Return the size of the project's paper, in pixels of 1/96 inch."""
    return QPageSize(PAPERS[project.particulars.paper]).size(QPageSize.Unit.Inch) * DPI


def typeset(project: Project, results: Mapping[str, Result]) -> Generator[None, None, "Pages"]:
    """Steps that set the report, and then give its pages."""
    pages = Pages((yield from in_background(partial(outline, project, results))))
    yield from pages.setting()
    return pages


def loading_painters(project: Project) -> Iterator[None]:
    """Steps that import what the report's figures are painted with."""
    yield from loading("gui.plots.view")
    if project.decay:
        yield from loading("solver.timber.decay")


class Pages:
    """The report on paper, once the steps of `setting` are done. Preview, PDF and printer all paint these pages."""

    def __init__(self, report: Outline) -> None:
        self.report, self.project, self.title = report, report.project, report.title
        self.paper, self.size = QPageSize(PAPERS[report.project.particulars.paper]), paper_size(report.project)
        self._flow = Flow(self.size, report.contents)

    def setting(self) -> Iterator[None]:
        """Set the report, in short steps."""
        flow, report = self._flow, self.report
        self._title_page(flow)
        flow.new_page()
        flow.chapter("Summary")
        yield from flow.add(report.summary)
        if report.figure is not None:
            flow.add_if_room(report.figure)
        flow.new_page()
        _contents(flow, report.contents)
        flow.y += 16
        for chapter in report.chapters:
            if chapter.key == SIGNED_AFTER:  # signatures never stand alone on a page
                flow.keep_together(chapter.blocks, SIGNATURES)
            flow.chapter()
            yield from flow.add(chapter.blocks)
            yield from flow.add_photographs(chapter.photographs)
            if chapter.key == SIGNED_AFTER:
                _signatures(flow, report.signers)
                flow.y = flow.bottom  # an appendix starts on a new page

    def __len__(self) -> int:
        return len(self._flow.pages)

    def items(self, page: int) -> Page:
        """Return what paints a page, counted from 0, in units of 1/96 inch."""
        return [*self._flow.pages[page], *([partial(self._margins, page)] if page else [])]

    def _margins(self, page: int, painter: QPainter) -> None:
        particulars, width, foot = self.project.particulars, self._flow.width, self.size.height() - 56
        for y, left, right in (
            (46.0, self.title, particulars.firm),
            (foot, self.report.footer, f"Page {page + 1} of {len(self)}"),
        ):
            _line(left, SMALL, width * 0.64).paint(painter, LEFT, y, PAPER.muted)
            _line(right, SMALL, width * 0.34, right=True).paint(painter, LEFT + width * 0.66, y, PAPER.muted)
        for y in (65, foot - 6):
            painter.fillRect(QRectF(LEFT, y, width, 0.6), PAPER.outline)

    def _title_page(self, flow: Flow) -> None:
        project, particulars, width = self.project, self.project.particulars, flow.width
        flow.fill(LEFT, TOP - 10, width, 4, PAPER.accent)
        flow.put(_line(particulars.firm, 14, width - LOGO.width() * bool(particulars.logo), bold=True), LEFT, TOP + 6)
        if particulars.logo is not None:
            size = fitted(decoded(particulars.logo), LOGO)
            rect = QRectF(LEFT + width - size.width(), TOP + 6, size.width(), size.height())
            flow.pages[-1].append(partial(paint_picture, particulars.logo, rect))
        flow.put(Text("Structural assessment", 16), LEFT, 200, PAPER.accent)
        title = Text(self.title, 30 if len(self.title) < 90 else 18, width, bold=True)
        flow.put(title, LEFT, 230, count=5)
        y = 236 + min(title.lines, 5) * title.leading
        flow.put(Text(particulars.site, 14, width), LEFT, y, PAPER.muted, count=3)
        rows = [(fact.label, Text(fact.value, BODY, width - 130)) for fact in self.report.particulars]
        row_y = flow.bottom - sum(min(text.lines, 3) * text.leading + 14 for _, text in rows)
        picture = QRectF(LEFT, y + 70, width, row_y - y - 110)
        if self.report.cover is not None and picture.height() > 120:
            flow.pages[-1].append(partial(paint_figure, self.report.cover, picture))
        elif isinstance(project.structure, Formula) and project.structure.formula:
            formula = _line(f"g = {project.structure.formula}", 18, width)
            flow.put(formula, LEFT + (width - formula.width) / 2, picture.center().y() - 20, PAPER.muted)
        for label, text in rows:
            flow.fill(LEFT, row_y, width, 0.6, PAPER.outline)
            flow.put(Text(label, BODY), LEFT, row_y + 7, PAPER.muted)
            flow.put(text, LEFT + 130, row_y + 7, count=3)
            row_y += min(text.lines, 3) * text.leading + 14


def _line(text: str, size: int, width: float, bold: bool = False, right: bool = False) -> Text:
    """Return the text on one line, cut short if it is long."""
    cut = QFontMetricsF(font(size, bold)).elidedText(" ".join(text.split()), Qt.TextElideMode.ElideRight, width - 2)
    return Text(cut, size, width, bold, right)


def _contents(flow: Flow, contents: Sequence[tuple[str, str]]) -> None:
    """Keep a line for each heading. Its page is known only later, so it is looked up when the line is painted."""
    flow.chapter("Contents")
    for place, (number, title) in enumerate(contents):
        flow.need(30)
        flow.y += 0 if "." in number else 5
        flow.pages[-1].append(partial(_paint_entry, number, title, flow.found_on, place, flow.y, flow.width))
        flow.y += 18


def _paint_entry(
    number: str, title: str, pages: list[int], place: int, y: float, width: float, painter: QPainter
) -> None:
    bold = "." not in number
    x = LEFT + (0 if bold else 30)
    indent = 30 if bold else 44
    text = _line(title, BODY, width - 130, bold)
    Text(number, BODY, bold=bold).paint(painter, x, y, PAPER.text)
    text.paint(painter, x + indent, y, PAPER.text)
    start = x + indent + text.width + 8
    painter.fillRect(QRectF(start, y + 12.5, LEFT + width - 32 - start, 0.6), PAPER.border)
    Text(str(pages[place]), BODY, 40, bold, right=True).paint(painter, LEFT + width - 40, y, PAPER.text)


def _signatures(flow: Flow, signers: Sequence[tuple[str, str]]) -> None:
    flow.chapter()
    flow.need(165)
    flow.put(Text(DRAFT, BODY - 1), LEFT, flow.y, PAPER.muted)
    flow.y += 28
    half = flow.width / 2 - 20
    for place, (role, name) in enumerate(signers):
        x = LEFT + place * (half + 40)
        flow.put(Text(role, BODY, bold=True), x, flow.y)
        flow.put(_line(name, BODY, half), x, flow.y + 24)
        for y, words in ((44, "Name"), (116, "Date and signature")):
            flow.fill(x, flow.y + y, half, 0.7, PAPER.muted)
            flow.put(Text(words, SMALL), x, flow.y + y + 3, PAPER.muted)
    flow.y += 145
