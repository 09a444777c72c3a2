"""The few dialogs that interrupt the user. Their text stays text."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QMessageBox, QWidget

from gui import log, theme

Button = QMessageBox.StandardButton
_UNEXPECTED = "unexpected"


def message(parent: QWidget | None, headline: str, words: str, icon: QIcon) -> QMessageBox:
    """Return a message box, not yet shown."""
    box = QMessageBox(parent)
    box.setWindowTitle("Kingpost")
    box.setIconPixmap(icon.pixmap(40))
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setText(f"{headline}\n\n{words}")
    return box


def tell(parent: QWidget | None, headline: str, words: str, warning: bool = True) -> QMessageBox:
    """Show a message, and go on."""
    box = message(parent, headline, words, theme.icon("warning", "warning") if warning else theme.logo())
    box.setStandardButtons(Button.Ok)
    box.setEscapeButton(Button.Ok)
    box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    box.open()
    return box


def ask_to_save(parent: QWidget, name: str) -> Button:
    """Ask what to do with unsaved work, and return Save, Discard or Cancel."""
    box = message(
        parent, f"Save the changes to {name}?", "They are lost otherwise.", theme.icon("floppy-disk", "accent")
    )
    box.setStandardButtons(Button.Save | Button.Discard | Button.Cancel)
    box.setDefaultButton(Button.Save)
    answer = Button(box.exec())
    box.deleteLater()
    return answer


def ask_to_overwrite(parent: QWidget, name: str) -> Button:
    """Ask what to do with a file that someone else has changed. Save overwrites it; No saves under another name."""
    words = "Overwrite it with the project in this window? The version on disk is then kept as the backup."
    box = message(parent, f"{name} has changed on disk.", words, theme.icon("warning", "warning"))
    box.setStandardButtons(Button.Save | Button.No | Button.Cancel)
    box.button(Button.Save).setText("Overwrite")
    box.button(Button.No).setText("Save as…")
    box.setDefaultButton(Button.No)
    answer = Button(box.exec())
    box.deleteLater()
    return answer


def tell_unexpected(parent: QWidget, error: BaseException) -> None:
    """Say that the program itself is at fault; the details are for its developers. One such box shows at a time."""
    logged = f"They are also in {file}." if (file := log.write(error)) else ""
    if any(box.isVisible() for box in parent.findChildren(QMessageBox, _UNEXPECTED)):
        return
    cause = "The computer ran out of memory." if isinstance(error, MemoryError) else str(error)[:300]
    words = f"{cause}\n\nYour project is still open, and you can save it. The details help to mend the fault. {logged}"
    box = tell(parent, "Kingpost met an error that it did not expect.", words.strip())
    box.setObjectName(_UNEXPECTED)
    box.setDetailedText(log.details(error))
