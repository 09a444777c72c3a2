"""A table or figure on screen under its caption, with buttons to copy and to export it."""

from collections.abc import Callable

from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QLabel, QWidget

from gui.results.picture import FORMATS, AnyFigure, bitmap, export_figure
from gui.results.table import ResultTable
from gui.widgets.basics import column, icon_button, label, row
from gui.widgets.choosers import ask_path


class Captioned(QWidget):
    """`figure` gives what the body shows at the moment; a table needs none."""

    def __init__(self, caption: QLabel, body: QWidget, figure: Callable[[], AnyFigure] | None = None) -> None:
        super().__init__()
        self._body, self._figure = body, figure
        self.error = label(role="error", wrap=True)
        formats = "xlsx or CSV" if figure is None else "PNG, SVG or PDF"
        self.copy_button = icon_button("copy", "Copy", self._copy)
        self.export_button = icon_button("export", f"Export as {formats}", self._export)
        head = row(caption, self.copy_button, self.export_button, spacing=0)
        head.setStretch(0, 1)
        self.setLayout(column(head, self.error, body, spacing=2))
        self.error.hide()

    def _copy(self) -> None:
        if isinstance(self._body, ResultTable):
            self._body.view.clearSelection()
            self._body.copy()
        elif self._figure is not None:
            QGuiApplication.clipboard().setImage(bitmap(self._figure()))

    def _export(self) -> None:
        self.error.hide()
        if isinstance(self._body, ResultTable):
            self._body.export()
        elif self._figure and (path := ask_path(self, "Export the figure", FORMATS, self._figure().caption[:60])):
            try:
                export_figure(self._figure(), path)
            except OSError as error:
                self.error.setText(f"{path} cannot be written: {error.strerror or error}.")
                self.error.show()
