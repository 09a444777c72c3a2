"""The report as a .docx file, with real headings, tables and page numbers, for a word processor to edit."""

import io
import re
from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import Any

import docx
from docx.enum.text import WD_ALIGN_PARAGRAPH, WD_TAB_ALIGNMENT
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.shared import Emu, Inches, Pt, RGBColor
from PySide6.QtCore import QSizeF
from PySide6.QtGui import QImage

import gui.results.content as content
from gui.drawing.text import runs
from gui.report.flow import BOTTOM, LEFT, RIGHT, SMALL, TOP
from gui.report.outline import DRAFT, SIGNED_AFTER, Outline, outline
from gui.report.pages import loading_painters, paper_size
from gui.report.pictures import UNREADABLE, decoded, fitted
from gui.results.cells import natural_widths, share_width
from gui.results.picture import DPI, bitmap, encoded
from gui.results.stepwise import in_background
from gui.theme import PAPER
from projects.model.project import Project
from projects.results import Result
from projects.storage import write_whole

_NOT_XML = re.compile("[\0-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]")
_STYLES = {
    "Title": (24, PAPER.text),
    "Subtitle": (13, PAPER.muted),
    "Heading 1": (15, PAPER.accent),
    "Heading 2": (12, PAPER.text),
    "Heading 3": (10.5, PAPER.text),
    "Caption": (8.5, PAPER.muted),
    "Header": (8.5, PAPER.muted),
    "Footer": (8.5, PAPER.muted),
    "Normal": (10, PAPER.text),
}


def writing_docx(project: Project, results: Mapping[str, Result], path: str | Path) -> Iterator[None]:
    """Steps that write the same chapters as the PDF has. Raises OSError, and then leaves an older file as it was."""
    report = yield from in_background(partial(outline, project, results))
    writer, stream = (yield from in_background(_Writer)), io.BytesIO()
    yield from loading_painters(project)
    yield from writer.writing(report)
    yield from in_background(partial(writer.document.save, stream))
    write_whole(path, stream.getvalue())


def _length(pixels: float) -> Emu:
    return Emu(Inches(pixels / DPI))


def _element(tag: str, **attributes: str) -> Any:
    return OxmlElement(f"w:{tag}", {qn(f"w:{key}"): value for key, value in attributes.items()})


def _write(paragraph: Any, text: str, colour: str | None = None, bold: bool = False) -> Any:
    """Add plain text, with the program's own subscripts."""
    for part, low in runs(text):
        run = paragraph.add_run(_NOT_XML.sub("", part))
        run.bold, run.font.subscript = bold or None, low or None
        if colour is not None:
            run.font.color.rgb = RGBColor.from_string(colour[1:].upper())
    return paragraph


def _field(paragraph: Any, code: str, shown: str) -> None:
    """Add a field that the word processor keeps up to date."""
    instruction = _element("instrText")
    instruction.text = code
    for part in (_element("fldChar", fldCharType="begin"), instruction, _element("fldChar", fldCharType="separate")):
        paragraph.add_run()._r.append(part)
    _write(paragraph, shown)
    paragraph.add_run()._r.append(_element("fldChar", fldCharType="end"))


def _whole_row(table: Any) -> Any:
    """Add a row that stays on one page."""
    row = table.add_row()
    row._tr.get_or_add_trPr().append(_element("cantSplit"))
    return row


def _shade(cell: Any, colour: str) -> None:
    cell._tc.get_or_add_tcPr().append(_element("shd", val="clear", fill=colour[1:]))


class _Writer:
    def __init__(self) -> None:
        self.document: Any = docx.Document()
        self._counts: dict[str, int] = {}

    def writing(self, report: Outline) -> Iterator[None]:
        self._set_up(report)
        yield from self._title_page(report)
        self._heading("Summary", 1).paragraph_format.page_break_before = True
        yield from self._add(report.summary)
        contents = _write(self._paragraph(), "Contents", PAPER.accent, bold=True)
        contents.paragraph_format.page_break_before = True
        titles = "\n".join(f"{number}   {title}" for number, title in report.contents)
        _field(self._paragraph(), r'TOC \o "1-2" \h', titles)
        self.document.add_page_break()
        self._headings, last = iter(report.contents), ""
        for chapter in report.chapters:
            self._numbered(1).paragraph_format.page_break_before = last == SIGNED_AFTER
            last = chapter.key
            yield from self._add(chapter.blocks)
            for photograph in chapter.photographs:
                yield from self._picture(
                    decoded(photograph.image), QSizeF(self._width, 260), "jpeg", photograph.caption
                )
                self._caption("Photograph", photograph.caption)
            if chapter.key == SIGNED_AFTER:
                yield from self._signatures(report)

    def _set_up(self, report: Outline) -> None:
        document, size = self.document, paper_size(report.project)
        section, self._width = document.sections[0], size.width() - LEFT - RIGHT
        section.page_width, section.page_height = _length(size.width()), _length(size.height())
        section.left_margin, section.right_margin = _length(LEFT), _length(RIGHT)
        section.top_margin, section.bottom_margin = _length(TOP), _length(BOTTOM)
        section.different_first_page_header_footer = True
        for name, (points, colour) in _STYLES.items():
            font = document.styles[name].font
            font.name, font.size, font.color.rgb = "Calibri", Pt(points), RGBColor.from_string(colour[1:].upper())
        document.styles["Normal"].paragraph_format.space_after = Pt(6)
        document.styles["Caption"].font.bold = False
        document.styles["Caption"].paragraph_format.space_before = Pt(4)
        small = document.styles.add_style("Table Text", document.styles["Normal"].type)
        small.base_style, small.font.size = document.styles["Normal"], Pt(8)
        small.paragraph_format.space_before = small.paragraph_format.space_after = Pt(1.5)
        for edge in document.styles["Table Grid"].element.xpath(".//w:tblBorders/*"):
            edge.set(qn("w:color"), PAPER.outline[1:])
        for name in ("Header", "Footer"):
            stops = document.styles[name].paragraph_format.tab_stops
            stops.clear_all()
            stops.add_tab_stop(_length(self._width), WD_TAB_ALIGNMENT.RIGHT)
        particulars, properties = report.project.particulars, document.core_properties
        properties.title, properties.author = (
            _NOT_XML.sub("", own)[:200] for own in (report.title, particulars.author)
        )
        properties.comments, properties.created = "", report.made
        properties.modified = report.made
        _write(section.header.paragraphs[0], f"{report.title[:70]}\t{' '.join(particulars.firm.split())[:40]}")
        footer = _write(section.footer.paragraphs[0], f"{report.footer}\tPage ")
        _field(footer, "PAGE", "1")
        _field(_write(footer, " of "), "NUMPAGES", "1")

    def _title_page(self, report: Outline) -> Iterator[None]:
        particulars = report.project.particulars
        if particulars.logo is not None:
            yield from self._picture(decoded(particulars.logo), QSizeF(190, 64), "png", "Logo")
        _write(self._paragraph(), particulars.firm, bold=True).paragraph_format.space_after = Pt(60)
        _write(self._paragraph("Subtitle"), "Structural assessment")
        _write(self._paragraph("Title"), report.title)
        _write(self._paragraph(), particulars.site, PAPER.muted).paragraph_format.space_after = Pt(30)
        if report.cover is not None:
            yield from self._picture(
                bitmap(report.cover, self._width), QSizeF(self._width, 360), "png", "The structure"
            )
        yield from self._add([content.Facts(report.particulars)])

    def _paragraph(self, style: str | None = None) -> Any:
        return self.document.add_paragraph(style=style)

    def _heading(self, text: str, level: int) -> Any:
        return _write(self._paragraph(f"Heading {level}"), text)

    def _numbered(self, level: int) -> Any:
        return self._heading("   ".join(next(self._headings)), level)

    def _caption(self, kind: str, text: str) -> Any:
        self._counts[kind] = self._counts.get(kind, 0) + 1
        paragraph = _write(self._paragraph("Caption"), f"{kind} ")
        _field(paragraph, f"SEQ {kind}", str(self._counts[kind]))
        return _write(_write(paragraph, ".  "), text)

    def _picture(self, image: QImage, room: QSizeF, kind: str, words: str) -> Iterator[None]:
        paragraph = self._paragraph()
        paragraph.paragraph_format.keep_with_next = True
        if image.isNull():
            _write(paragraph, UNREADABLE, PAPER.bad)
            return
        stream = io.BytesIO((yield from in_background(partial(encoded, image, kind, 88 if kind == "jpeg" else -1))))
        shape = paragraph.add_run().add_picture(stream, width=_length(fitted(image, room).width()))
        shape._inline.docPr.set("descr", _NOT_XML.sub("", words))

    def _add(self, blocks: Sequence[content.Block]) -> Iterator[None]:
        for block in blocks:
            match block:
                case content.Heading(level=1):
                    self._numbered(2)
                case content.Heading():
                    self._heading(block.text, 3)
                case content.Paragraph():
                    _write(self._paragraph(), block.text, PAPER.muted if block.quiet else None)
                case content.Bullets():
                    for item in block.items:
                        _write(self._paragraph("List Bullet"), item)
                case content.Facts():
                    table = self._grid([175, self._width - 175])
                    for fact in block.facts:
                        left, right = table.add_row().cells
                        _write(left.paragraphs[0], fact.label, PAPER.muted).paragraph_format.space_after = Pt(2)
                        _write(right.paragraphs[0], fact.value).paragraph_format.space_after = Pt(2)
                    self._gap()
                case content.Banner():
                    self._banner(block)
                case content.Table():
                    yield from self._table(block)
                case content.Drawing() | content.Figure() | content.Plot():
                    yield from self._picture(bitmap(block, self._width), QSizeF(self._width, 800), "png", block.caption)
                    self._caption("Figure", block.caption)
            yield

    def _gap(self) -> None:
        """Keep two tables from running into one."""
        self._paragraph("Table Text")

    def _grid(self, widths: Sequence[float]) -> Any:
        table = self.document.add_table(0, len(widths))
        table.autofit = False
        for column, width in zip(table.columns, widths, strict=True):
            column.width = _length(width)
        return table

    def _banner(self, banner: content.Banner) -> None:
        ink, paper = content.tone_colours(banner.tone, PAPER)
        (cell,) = _whole_row(self._grid([self._width])).cells
        _shade(cell, paper)
        first = _write(cell.paragraphs[0], f"{content.MARKS[banner.tone]}  ", ink, bold=True)
        first.paragraph_format.space_before = Pt(6)
        _write(first, banner.title, ink, bold=True)
        _write(cell.add_paragraph() if banner.title else first, banner.text)
        self._gap()

    def _table(self, block: content.Table) -> Iterator[None]:
        if block.caption:
            self._caption("Table", block.caption).paragraph_format.keep_with_next = True
        table = self._grid(share_width(natural_widths(block, SMALL), self._width))
        table.style = "Table Grid"
        style = self.document.styles["Table Text"].style_id
        for number, texts in enumerate([[column.title for column in block.columns], *block.rows]):
            row = _whole_row(table)
            if number == 0:
                row._tr.get_or_add_trPr().append(_element("tblHeader"))
            for cell, text, column in zip(row.cells, texts, block.columns, strict=True):
                own, paragraph = text if isinstance(text, content.Cell) else content.Cell(text), cell.paragraphs[0]
                paragraph._p.style = style
                paragraph.alignment = WD_ALIGN_PARAGRAPH.RIGHT if column.numeric else None
                _write(paragraph, own.text, own.tone and getattr(PAPER, own.tone), number == 0 or own.tone is not None)
                if own.note:
                    _write(_write(paragraph, "\n"), own.note, PAPER.muted)
                if number == 0:
                    _shade(cell, PAPER.window)
                    paragraph.paragraph_format.keep_with_next = True
            yield
        self._gap()

    def _signatures(self, report: Outline) -> Iterator[None]:
        self._numbered(1)
        yield from self._add([content.Paragraph(DRAFT, quiet=True)])
        for cell, (role, name) in zip(self._grid([self._width / 2] * 2).add_row().cells, report.signers, strict=True):
            _write(_write(cell.paragraphs[0], role, bold=True), f"\n{name}\n\n\n{'_' * 34}")
            _write(cell.add_paragraph(), "Date and signature", PAPER.muted)
