"""A widget that follows the document."""

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QWidget

from gui.document import Document


class View(QWidget):
    """Refreshes itself after each edit: at once while it is seen, or else when it is next shown."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self.document = document
        self._outdated = True
        document.changed.connect(self.invalidate)

    def refresh(self) -> None:
        """Show the document as it stands."""
        raise NotImplementedError

    def invalidate(self) -> None:
        """Note that what is shown is out of date."""
        self._outdated = not self.isVisible()
        if not self._outdated:
            self.refresh()

    def showEvent(self, event: QShowEvent) -> None:
        if self._outdated:
            self._outdated = False
            self.refresh()
