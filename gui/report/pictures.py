"""The logo and the photographs: from the user's files into the project, and from there onto the page."""

from base64 import b64encode
from pathlib import Path

from PySide6.QtCore import QBuffer, QByteArray, QRectF, QSize, QSizeF, Qt
from PySide6.QtGui import QImage, QImageReader, QPainter

from gui.drawing.text import Text
from gui.results.picture import encoded
from gui.theme import PAPER
from projects.errors import InputError
from projects.model.particulars import PICTURE_BYTES

LONGEST_PHOTOGRAPH, LONGEST_LOGO, MOST_PIXELS = 1600, 800, 120_000_000
UNREADABLE = "This picture is damaged and cannot be shown."
_WITHIN = Qt.AspectRatioMode.KeepAspectRatio


def _read(reader: QImageReader, longest: int) -> QImage:
    """Return the picture upright and no larger than `longest` pixels; a null one if it cannot be read."""
    size = reader.size()
    if size.width() * size.height() > MOST_PIXELS:
        return QImage()
    if max(size.width(), size.height()) > longest or reader.format().data() == b"svg":
        reader.setScaledSize(size.scaled(longest, longest, _WITHIN).expandedTo(QSize(1, 1)))
    reader.setAutoTransform(True)
    return reader.read()


def from_file(path: Path, logo: bool = False) -> str:
    """Return a picture as the project keeps it: scaled down, and without the camera's data. Raises InputError."""
    reader = QImageReader(str(path))
    reader.setDecideFormatFromContent(True)
    image = _read(reader, LONGEST_LOGO if logo else LONGEST_PHOTOGRAPH)
    if image.isNull():
        raise InputError((path.name,), f"is no JPEG, PNG or SVG picture of up to {MOST_PIXELS // 10**6} megapixels")
    flat = QImage(image.size(), QImage.Format.Format_RGB32)
    flat.fill(Qt.GlobalColor.white)
    with QPainter(flat) as painter:
        painter.drawImage(flat.rect(), image)
    content, quality = encoded(flat) if logo else b"", 85
    while not content or len(content) > PICTURE_BYTES:
        content, quality = encoded(flat, "jpeg", quality), quality * 2 // 3
    return b64encode(content).decode()


def decoded(picture: str, longest: int = LONGEST_PHOTOGRAPH) -> QImage:
    """Return a picture of the project; a null one if it is damaged."""
    buffer = QBuffer()
    buffer.setData(QByteArray.fromBase64(picture.encode()))
    return _read(QImageReader(buffer), longest)


def fitted(image: QImage, room: QSizeF) -> QSizeF:
    """Return the size at which the picture fills the room; that of a short note, if it is damaged."""
    return QSizeF(room.width(), 40) if image.isNull() else QSizeF(image.size()).scaled(room, _WITHIN)


def paint_picture(picture: str, rect: QRectF, painter: QPainter) -> None:
    """Draw a picture of the project into a rectangle of its own shape."""
    if (image := decoded(picture)).isNull():
        Text(UNREADABLE, 10, rect.width()).paint(painter, rect.left(), rect.top() + 8, PAPER.bad)
    else:
        painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
        painter.drawImage(rect, image)
