"""The manual's pages, and how one is set on the screen."""

import re
from collections.abc import Iterator
from pathlib import Path

from PySide6.QtCore import QUrl
from PySide6.QtGui import (
    QColor,
    QFont,
    QFontDatabase,
    QImage,
    QTextBlock,
    QTextBlockFormat,
    QTextCharFormat,
    QTextCursor,
    QTextDocument,
    QTextFormat,
    QTextFrameFormat,
    QTextTable,
    QTextTableCellFormat,
)

from gui.theme import Colours

_GUI = Path(__file__).parent.parent
_FIRST = (
    "tutorial",
    "window",
    "templates",
    "editor",
    "roof-editor",
    "library",
    "condition",
    "import",
    "options",
    "report",
)
_HEADING_PIXELS = {1: 24, 2: 18, 3: 15}


def folder() -> Path:
    """Return where the pages are: inside the installed program, or else in the checkout."""
    return _GUI / "manual" if (_GUI / "manual").is_dir() else _GUI.parent / "docs"


def contents() -> dict[Path, str]:
    """Return each page's title, those on using the window first."""

    def place(page: Path) -> tuple[bool, int, str]:
        return page.parent != folder(), _FIRST.index(page.stem) if page.stem in _FIRST else len(_FIRST), page.name

    pages = sorted(folder().rglob("*.md"), key=place)
    return {page: page.read_text(encoding="utf-8").partition("\n")[0].lstrip("# ") or page.stem for page in pages}


def heading(document: QTextDocument, anchor: str) -> QTextBlock | None:
    """Return the heading that a link's anchor names."""
    for block in _blocks(document):
        if (
            block.blockFormat().headingLevel()
            and re.sub(r"[^\w\- ]", "", block.text().lower()).replace(" ", "-") == anchor
        ):
            return block
    return None


def typeset(document: QTextDocument, page: Path, width: int, colours: Colours) -> None:
    """Fill the document with the page. Pictures are no wider than `width` pixels."""
    text = page.read_text(encoding="utf-8").replace("![](", "![Picture](")  # Qt drops one without words
    document.setMarkdown(text.replace("```\n\n|", "```\n\n&nbsp;\n\n|"))  # and spoils a table straight after code
    document.setDocumentMargin(24)
    editing = QTextCursor(document)
    editing.beginEditBlock()
    for block in _blocks(document):
        _set_block(block, colours)
        _set_fragments(block, page, width, colours)
    for table in (frame for frame in document.rootFrame().childFrames() if isinstance(frame, QTextTable)):
        _set_table(table, colours)
    editing.endEditBlock()


def _blocks(document: QTextDocument) -> Iterator[QTextBlock]:
    return (document.findBlockByNumber(number) for number in range(document.blockCount()))


def _set_block(block: QTextBlock, colours: Colours) -> None:
    cursor, form = QTextCursor(block), block.blockFormat()
    if form.hasProperty(QTextFormat.Property.BlockCodeLanguage):
        form.setBackground(QColor(colours.window))
        form.setNonBreakableLines(False)
    elif cursor.currentTable() is None:
        form.setTopMargin(20 if form.headingLevel() > 1 else 3 if block.textList() else 8)
        form.setBottomMargin(3 if block.textList() else 8)
        if "\ufffc" not in block.text():  # the line of a picture would grow with it
            form.setLineHeight(125, QTextBlockFormat.LineHeightTypes.ProportionalHeight.value)
    cursor.setBlockFormat(form)


def _set_fragments(block: QTextBlock, page: Path, width: int, colours: Colours) -> None:
    level, code = block.blockFormat().headingLevel(), QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont)
    for stretch in block.textFormats():
        form = QTextCharFormat(stretch.format)
        if form.isImageFormat():
            form = _picture(block.document(), form, page, width)
        if form.fontFixedPitch() or block.blockFormat().hasProperty(QTextFormat.Property.BlockCodeLanguage):
            form.setFontFamilies([code.family(), "monospace"])
            form.clearProperty(QTextFormat.Property.FontPointSize)
            form.setProperty(QTextFormat.Property.FontPixelSize, 12)
        if level:
            form.clearProperty(QTextFormat.Property.FontSizeAdjustment)
            form.setProperty(QTextFormat.Property.FontPixelSize, _HEADING_PIXELS.get(level, 13))
        if level or form.fontWeight() > QFont.Weight.DemiBold.value:
            form.setFontWeight(QFont.Weight.DemiBold)
        if form.isAnchor():
            form.setForeground(QColor(colours.accent))
        cursor = QTextCursor(block)
        cursor.setPosition(block.position() + stretch.start)
        cursor.setPosition(block.position() + stretch.start + stretch.length, QTextCursor.MoveMode.KeepAnchor)
        cursor.setCharFormat(form)


def _picture(document: QTextDocument, form: QTextCharFormat, page: Path, width: int) -> QTextCharFormat:
    picture = form.toImageFormat()
    image = QImage(str(page.parent / picture.name()))
    if not image.isNull():
        document.addResource(QTextDocument.ResourceType.ImageResource, QUrl(picture.name()), image)
        picture.setWidth(min(width, image.width()))
        picture.setHeight(picture.width() * image.height() / image.width())
    return picture


def _set_table(table: QTextTable, colours: Colours) -> None:
    form = table.format()
    form.setBorder(0)
    form.setBorderCollapse(True)
    form.setCellSpacing(0)
    form.setCellPadding(6)
    form.setTopMargin(6)
    form.setBottomMargin(10)
    table.setFormat(form)
    for row in range(table.rows()):
        for column in range(table.columns()):
            cell: QTextTableCellFormat = table.cellAt(row, column).format().toTableCellFormat()
            cell.setBottomBorder(1)
            cell.setBottomBorderStyle(QTextFrameFormat.BorderStyle.BorderStyle_Solid)
            cell.setBottomBorderBrush(QColor(colours.border if row else colours.outline))
            table.cellAt(row, column).setFormat(cell)
