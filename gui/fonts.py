"""The typeface that ships with the program, so that Greek letters and PDF text work on any machine."""

from functools import cache
from pathlib import Path

from PySide6.QtGui import QFont, QFontDatabase, QGuiApplication

FAMILY = "DejaVu Sans"


@cache
def install_fonts() -> str:
    """Load the shipped typeface, once, and return its family. Needs a QGuiApplication."""
    for file in sorted((Path(__file__).parent / "typefaces").glob("*.ttf")):
        QFontDatabase.addApplicationFont(str(file))
    return FAMILY


@cache
def font(pixels: int, bold: bool = False, screen: bool = False) -> QFont:
    """Return the typeface of drawings and paper, or the window's for the `screen`. Copy it before changing it.

    It is unhinted, so that text has the same width at any zoom, and has no ligatures, so that a PDF can be searched.
    """
    made = QFont(install_fonts())
    if screen:
        made.setFamilies([*QGuiApplication.font().families(), FAMILY])
        made.setFeature(QFont.Tag("tnum"), 1)
    made.setPixelSize(pixels)
    made.setWeight((QFont.Weight.DemiBold if screen else QFont.Weight.Bold) if bold else QFont.Weight.Normal)
    made.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    for feature in ("liga", "clig"):
        made.setFeature(QFont.Tag(feature), 0)
    return made
