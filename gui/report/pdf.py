"""The report as a PDF file or on a printer."""

import errno
import re
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path

from PySide6.QtCore import QBuffer, QIODevice, QMarginsF
from PySide6.QtGui import QPagedPaintDevice, QPainter, QPdfWriter
from PySide6.QtWidgets import QApplication

from gui.report.pages import Pages, loading_painters, typeset
from gui.results.picture import DPI
from projects.model.project import Project
from projects.results import Result
from projects.storage import write_whole
from projects.version import VERSION


def write_pdf(project: Project, results: Mapping[str, Result], path: str | Path) -> None:
    """Write the report, with or without a display. Raises OSError, and then leaves an older file as it was.

    Results that are stale are left out, and the report says which analyses gave none.
    """
    if QApplication.instance() is None:
        QApplication(["kingpost", "-platform", "offscreen"])
    for _ in writing_pdf(project, results, path):
        pass


def writing_pdf(project: Project, results: Mapping[str, Result], path: str | Path) -> Iterator[None]:
    """The same in short steps, of which only the last touches the file."""
    pages = yield from typeset(project, results)
    buffer = QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(buffer)
    writer.setResolution(DPI)
    writer.setPageSize(pages.paper)
    writer.setPageMargins(QMarginsF())
    writer.setTitle(pages.title[:200])
    writer.setCreator(f"Kingpost {VERSION}")
    yield from painting(pages, writer, range(len(pages)))
    write_whole(path, _with_spaces(bytes(buffer.data().data())))


def _with_spaces(pdf: bytes) -> bytes:
    """Qt declares the glyph of a space to be a tab, which spoils copying and searching. The mend keeps every offset."""
    return re.sub(
        rb"beginbfrange\n[<>\[\]\s0-9A-F]*endbfrange", lambda found: found[0].replace(b" <0009> ", b" <0020> "), pdf
    )


def painting(pages: Pages, device: QPagedPaintDevice, which: Iterable[int]) -> Iterator[None]:
    """Steps that paint these pages, counted from 0, to fit the device. Raises OSError if it cannot be written to."""
    yield from loading_painters(pages.project)
    painter = QPainter()
    if not painter.begin(device):
        raise OSError(errno.EIO, "the printer or file cannot be opened")
    try:
        scale = min(device.width() / pages.size.width(), device.height() / pages.size.height())
        painter.scale(scale, scale)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        for place, page in enumerate(which):
            if place:
                device.newPage()
            for item in pages.items(page):
                item(painter)
                yield
    finally:
        painter.end()
