"""The whole report as pages: title page, summary, contents, chapters and signatures."""

from datetime import date
from functools import partial

from PySide6.QtCore import QRectF, QSizeF, Qt
from PySide6.QtGui import QFontMetricsF, QPageSize, QPainter

from gui.drawing.frame import Layers, frame_of
from gui.drawing.text import Text
from gui.fonts import font
from gui.report.flow import BODY, LEFT, SMALL, TOP, Entry, Flow, paint_drawing
from gui.report.outline import SIGNED_AFTER, Outline
from gui.results.content import Drawing, Heading, Paragraph
from gui.theme import PAPER
from projects.model.formula import Formula
from projects.model.project import Project
from projects.version import VERSION

PAPERS = {"A4": QPageSize.PageSizeId.A4, "Letter": QPageSize.PageSizeId.Letter}
DPI = 96


class Pages:
    """The report set on one of `PAPERS`. Preview, PDF and printer all paint these pages."""

    def __init__(self, outline: Outline, paper: str = "A4") -> None:
        self.paper = QPageSize(PAPERS[paper])
        self.size: QSizeF = self.paper.size(QPageSize.Unit.Inch) * DPI
        self.project = project = outline.project
        self.title = " ".join(project.title.split()) or "Untitled project"
        self._date = date.today().isoformat()
        flow = Flow(self.size)
        self._title_page(flow)
        flow.new_page()
        flow.chapter("Summary", numbered=False)
        flow.add(outline.summary)
        flow.new_page()
        _contents(flow, outline)
        flow.new_page()
        for chapter in outline.chapters:
            flow.chapter(chapter.title)
            flow.add(chapter.blocks)
            if chapter.key == SIGNED_AFTER:
                _signatures(flow, project)
        self._pages, self._width, self.entries = flow.pages, flow.width, flow.entries

    def __len__(self) -> int:
        return len(self._pages)

    def paint(self, painter: QPainter, page: int) -> None:
        """Paint a page, counted from 0, in units of 1/96 inch."""
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        for item in self._pages[page]:
            item(painter)
        if page == 0:
            return
        particulars, width, foot = self.project.particulars, self._width, self.size.height() - 56
        revision = f"Revision {particulars.revision} · " if particulars.revision else ""
        for y, left, right in (
            (46.0, self.title, particulars.firm),
            (foot, f"{revision}{self._date} · Kingpost {VERSION}", f"Page {page + 1} of {len(self)}"),
        ):
            _line(left, SMALL, width * 0.64).paint(painter, LEFT, y, PAPER.muted)
            _line(right, SMALL, width * 0.34, right=True).paint(painter, LEFT + width * 0.66, y, PAPER.muted)
        for y in (65, foot - 6):
            painter.fillRect(QRectF(LEFT, y, width, 0.6), PAPER.outline)

    def _title_page(self, flow: Flow) -> None:
        project, particulars, width = self.project, self.project.particulars, flow.width
        flow.fill(LEFT, TOP - 10, width, 4, PAPER.accent)
        flow.put(_line(particulars.firm, 14, width, bold=True), LEFT, TOP + 6)
        flow.put(Text("Structural assessment", 16), LEFT, 200, PAPER.accent)
        title = Text(self.title, 30 if len(self.title) < 90 else 18, width, bold=True)
        flow.put(title, LEFT, 230, count=5)
        y = 236 + min(title.lines, 5) * title.leading
        flow.put(Text(particulars.site, 14, width), LEFT, y, PAPER.muted, count=3)
        facts = [
            ("Client", particulars.client),
            ("Prepared by", particulars.author),
            ("Checked by", particulars.checker),
            ("Revision", particulars.revision),
            ("Date", self._date),
        ]
        rows = [(label, Text(value, BODY, width - 130)) for label, value in facts if value]
        row_y = flow.bottom - sum(min(text.lines, 3) * text.leading + 14 for _, text in rows)
        picture = QRectF(LEFT, y + 70, width, row_y - y - 110)
        if frame_of(project).members and picture.height() > 120:
            layers = Layers(member_names=False, node_names=False, loads=False, decay=False)
            flow.pages[-1].append(partial(paint_drawing, Drawing("", project, layers), picture))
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


def _contents(flow: Flow, outline: Outline) -> None:
    """Keep a line for each heading. Its page is known only later, so it is looked up when the line is painted."""
    parts: list[bool] = []
    for chapter in outline.chapters:
        parts += [False, *(True for block in chapter.blocks if isinstance(block, Heading) and block.level == 1)]
        parts += [False] * (chapter.key == SIGNED_AFTER)
    flow.chapter("Contents", numbered=False)
    for place, is_part in enumerate(parts):
        flow.need(30)
        flow.y += 0 if is_part else 8
        flow.pages[-1].append(partial(_paint_entry, flow.entries, place, flow.y, flow.width))
        flow.y += 20


def _paint_entry(entries: list[Entry], place: int, y: float, width: float, painter: QPainter) -> None:
    number, title, page = entries[place]
    bold = "." not in number
    x = LEFT + (0 if bold else 30)
    indent = 30 if bold else 44
    text = _line(title, BODY, width - 130, bold)
    Text(number, BODY, bold=bold).paint(painter, x, y, PAPER.text)
    text.paint(painter, x + indent, y, PAPER.text)
    start = x + indent + text.width + 8
    painter.fillRect(QRectF(start, y + 12.5, LEFT + width - 32 - start, 0.6), PAPER.border)
    Text(str(page), BODY, 40, bold, right=True).paint(painter, LEFT + width - 40, y, PAPER.text)


def _signatures(flow: Flow, project: Project) -> None:
    flow.chapter("Signatures")
    flow.need(165)
    flow.add([Paragraph("This report is a draft until it is signed.", quiet=True)])
    half = flow.width / 2 - 20
    people = (("Prepared by", project.particulars.author), ("Checked by", project.particulars.checker))
    for place, (role, name) in enumerate(people):
        x = LEFT + place * (half + 40)
        flow.put(Text(role, BODY, bold=True), x, flow.y)
        flow.put(_line(name, BODY, half), x, flow.y + 24)
        for y, words in ((44, "Name"), (116, "Date and signature")):
            flow.fill(x, flow.y + y, half, 0.7, PAPER.muted)
            flow.put(Text(words, SMALL), x, flow.y + y + 3, PAPER.muted)
    flow.y += 145
