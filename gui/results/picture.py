"""Any figure away from the screen: on paper, as a bitmap, or in a file."""

from pathlib import Path

from PySide6.QtCore import QBuffer, QIODevice, QMarginsF, QRectF, QSizeF, Qt
from PySide6.QtGui import QImage, QPageSize, QPainter, QPdfWriter
from PySide6.QtSvg import QSvgGenerator

from gui.drawing.frame import fit_frame, natural_height, paint_frame
from gui.results.content import Drawing, Figure, Plot
from gui.theme import PAPER
from projects.storage import write_whole

AnyFigure = Drawing | Figure | Plot
FORMATS = {"png": "PNG picture", "svg": "SVG vector drawing", "pdf": "PDF vector drawing"}
DPI, WIDTH, SHARPNESS = 96, 720, 3


def height_on_paper(figure: AnyFigure, width: float) -> float:
    """Return the figure's height at a width [pixels of 1/96 inch]."""
    if isinstance(figure, Plot):
        return figure.chart.height
    if isinstance(figure, Figure):
        return min(figure.height(width), 460)
    tallest = 360 if figure.layers.diagram is None else 280
    return min(max(natural_height(figure.project, width, figure.layers), 110), tallest)


def paint_figure(figure: AnyFigure, rect: QRectF, painter: QPainter) -> None:
    """Draw the figure to fill a rectangle, as vectors and in the colours of paper."""
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    if isinstance(figure, Plot):
        from gui.plots.view import paint_chart

        paint_chart(painter, rect, figure.chart, PAPER)
    elif isinstance(figure, Figure):
        figure.paint(painter, rect, PAPER)
    else:
        paint_frame(painter, figure.project, fit_frame(figure.project, rect, figure.layers), figure.layers, PAPER)
    painter.restore()


def bitmap(figure: AnyFigure, width: float = WIDTH) -> QImage:
    """Return the figure on white, sharp enough to be printed."""
    size = QSizeF(width, height_on_paper(figure, width))
    image = QImage((size * SHARPNESS).toSize(), QImage.Format.Format_RGB32)
    image.fill(Qt.GlobalColor.white)
    image.setDevicePixelRatio(SHARPNESS)
    with QPainter(image) as painter:
        paint_figure(figure, QRectF(0, 0, size.width(), size.height()), painter)
    image.setDevicePixelRatio(1)
    return image


def encoded(image: QImage, kind: str = "png", quality: int = -1) -> bytes:
    """Return the image as the content of a file."""
    buffer = QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    image.save(buffer, kind, quality)  # type: ignore[call-overload]
    return bytes(buffer.data().data())


def export_figure(figure: AnyFigure, path: Path) -> None:
    """Write the figure as SVG or PDF if the name ends so, or else as PNG. Raises OSError."""
    if path.suffix.lower() not in (".svg", ".pdf"):
        write_whole(path, encoded(bitmap(figure)))
        return
    rect, buffer = QRectF(0, 0, WIDTH, height_on_paper(figure, WIDTH)), QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    device: QSvgGenerator | QPdfWriter
    if path.suffix.lower() == ".svg":
        device = QSvgGenerator()
        device.setOutputDevice(buffer)
        device.setSize(rect.size().toSize())
        device.setViewBox(rect)
    else:
        device = QPdfWriter(buffer)
        device.setPageSize(QPageSize(rect.size() / DPI, QPageSize.Unit.Inch, "", QPageSize.SizeMatchPolicy.ExactMatch))
        device.setPageMargins(QMarginsF())
    device.setResolution(DPI)
    with QPainter(device) as painter:
        painter.fillRect(rect, Qt.GlobalColor.white)
        paint_figure(figure, rect, painter)
    write_whole(path, bytes(buffer.data().data()))
