"""The version, and the licences of what the program is built from."""

import platform
from importlib import metadata
from pathlib import Path

from PySide6.QtCore import Qt, qVersion
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QLabel, QPlainTextEdit, QTabWidget, QWidget

from gui import log, theme
from gui.widgets.basics import column, label, row
from projects.version import FORMAT, VERSION

_GUI = Path(__file__).parent.parent
_LIBRARIES = {
    "PySide6_Essentials": "LGPL 3.0, as is Qt itself",
    "numpy": "BSD 3-Clause",
    "scipy": "BSD 3-Clause",
    "numba": "BSD 2-Clause",
    "llvmlite": "BSD 2-Clause; LLVM is under Apache 2.0 with exceptions",
    "pydantic": "MIT",
    "pyqtgraph": "MIT",
    "QtAwesome": "MIT, as are its Phosphor icons",
    "platformdirs": "MIT",
    "ezdxf": "MIT",
    "charset-normalizer": "MIT",
    "python-calamine": "MIT",
    "XlsxWriter": "BSD 2-Clause",
}
_TYPEFACES = {"Inter": _GUI / "style" / "Inter-LICENSE", "DejaVu": _GUI / "typefaces" / "LICENSE"}


def _version(library: str) -> str:
    try:
        return f" {metadata.version(library)}"
    except metadata.PackageNotFoundError:  # a bundle need not keep it
        return ""


def _licence_texts() -> str:
    """Return the notices that a built program carries, or else those of the installed libraries."""
    if (notices := _GUI / "manual" / "third-party.txt").is_file():
        return notices.read_text(encoding="utf-8")
    texts = {name: file.read_text(encoding="utf-8") for name, file in _TYPEFACES.items()}
    for library in _LIBRARIES:
        for file in (metadata.files(library) if _version(library) else None) or ():
            if file.parts[0].endswith(".dist-info") and file.name.upper().startswith(("LICEN", "COPYING")):
                texts[f"{library}: {'/'.join(file.parts[1:])}"] = file.read_binary().decode(errors="replace")
    return "\n\n".join(f"── {name} ──\n\n{text.strip()}" for name, text in texts.items())


class About(QDialog):
    """Its texts can be selected, to be quoted in a report of a fault."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("About Kingpost")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        logo = QLabel()
        logo.setPixmap(theme.logo().pixmap(56))
        words = (
            "Assessment of existing timber structures: Eurocode check and reliability.\n"
            "The engineer who signs an assessment remains responsible for it."
        )
        parts = [
            f"Kingpost {VERSION}, file format {FORMAT}",
            f"Python {platform.python_version()} (PSF licence), Qt {qVersion()}, {platform.platform()}",
            f"Log: {log.file()}",
            "",
            *(f"{name}{_version(name)}: {licence}" for name, licence in _LIBRARIES.items()),
            "Inter: SIL Open Font License 1.1",
            "DejaVu: Bitstream Vera licence",
        ]
        self.summary = QPlainTextEdit("\n".join(parts), readOnly=True)
        self.licences = QPlainTextEdit(_licence_texts(), readOnly=True)
        tabs = QTabWidget()
        tabs.addTab(self.summary, "Built with")
        tabs.addTab(self.licences, "Licence texts")
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        buttons.rejected.connect(self.reject)
        head = row(
            logo, column(label(f"Kingpost {VERSION}", "title"), label(words, "muted"), spacing=2), None, spacing=14
        )
        self.setLayout(column(head, tabs, buttons, spacing=12, margin=20))
        self.resize(660, 500)
