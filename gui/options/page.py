"""The Options step: a tab each for the remedies, their comparison, and questions asked the other way round."""

from PySide6.QtWidgets import QTabWidget, QWidget

from gui.document import Document
from gui.options.asking import AskingPage
from gui.options.comparing import ComparisonPage
from gui.options.variants import VariantsPage
from gui.runner import Runner
from gui.widgets.basics import box, column
from projects.errors import Place


class OptionsPage(QWidget):
    """Its tabs follow the document, and ask it for their runs."""

    def __init__(self, document: Document, runner: Runner) -> None:
        super().__init__()
        self.variants, self.comparison, self.asking = (
            VariantsPage(document),
            ComparisonPage(document),
            AskingPage(document),
        )
        self.tabs = QTabWidget()
        for page, title in (
            (self.variants, "Remedies"),
            (self.comparison, "Comparison"),
            (self.asking, "The other way round"),
        ):
            self.tabs.addTab(box(column(page), "sunken"), title)
        self.setLayout(column(box(column(self.tabs), "panel")))

    def reveal(self, place: Place) -> None:
        """Show the variant or the costs at a place in the project."""
        self.tabs.setCurrentIndex(int(place[0] == "costs"))
        if place[0] == "variants":
            self.variants.reveal(place)
