"""The Report step: a preview, the choice of chapters and paper, PDF and Print."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtGui import QShowEvent
from PySide6.QtPrintSupport import QPrintDialog, QPrinter
from PySide6.QtWidgets import QFileDialog, QWidget

from gui.document import Document
from gui.report.outline import OPTIONAL, outline
from gui.report.pages import DPI, PAPERS, Pages
from gui.report.pdf import paint_pages, write_pdf
from gui.report.preview import Preview
from gui.widgets.basics import box, button, column, label, row, scrolled
from gui.widgets.fields import ChoiceField, SubsetField


class ReportPage(QWidget):
    """Before a PDF or a print, it has the analyses run that are missing or stale."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._waiting: Callable[[], None] | None = None
        self._shown: tuple[object, ...] = ()
        self.preview = Preview()
        self.chapters = SubsetField(OPTIONAL)
        self.chapters.set_value(OPTIONAL)
        self.paper = ChoiceField({name: name for name in PAPERS})
        self.paper.set_value("A4")
        self.notice, self.message = label(role="notice", wrap=True), label(role="muted", wrap=True)
        self.pdf_button = button("Save as PDF…", self.export_pdf, "file-pdf", primary=True)
        self.print_button = button("Print…", self.print_report, "printer")
        self._count = label(role="muted")
        always = "The summary, the conclusions, what was not checked and the signatures are always printed."
        side = column(
            row(label("Report", "title"), None, self._count),
            self.pdf_button,
            self.print_button,
            self.message,
            self.notice,
            label("Paper", "caption"),
            self.paper,
            label("Chapters", "caption"),
            self.chapters,
            label(always, "muted", wrap=True),
            None,
            spacing=10,
            margin=16,
        )
        panel = box(column(scrolled(box(side))), "side")
        panel.setFixedWidth(253)
        self.setLayout(row(panel, scrolled(self.preview), spacing=0))
        self.message.hide()
        for signal in (document.changed, document.results_changed, self.chapters.edited, self.paper.edited):
            signal.connect(self._refresh)
        document.run_finished.connect(self._resume)
        document.opened.connect(self._forget)

    def export_pdf(self, path: str | Path | None = None) -> None:
        """Write the report to the file, or to one that the user picks."""
        if path is None:
            dialog = QFileDialog(self, "Save the report", filter="PDF files (*.pdf)")
            dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
            dialog.setDefaultSuffix("pdf")
            dialog.selectFile(str((self._document.path or Path("Report")).with_suffix(".pdf")))
            if not dialog.exec():
                return
            path = dialog.selectedFiles()[0]
        self._after_running(partial(self._write, Path(path)))

    def print_report(self, printer: QPrinter | None = None) -> None:
        """Print the report on the printer, or on one that the user picks."""
        if printer is None:
            printer = QPrinter()
            printer.setPageSize(PAPERS[self.paper.value()])
            if not QPrintDialog(printer, self).exec():
                return
        self._after_running(partial(self._print, printer))

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def _without(self) -> list[str]:
        return [key for key, check in self.chapters.checks.items() if not check.isChecked()]

    def _pages(self) -> Pages:
        return Pages(outline(self._document.project, self._document.results, self._without()), self.paper.value())

    def _outstanding(self) -> list[str]:
        return [name for name in self._document.project.analyses if not self._document.is_current(name)]

    def _refresh(self) -> None:
        shown = (self._document.project, self._document.results, self._without(), self.paper.value())
        if not self.isVisible() or shown == self._shown:
            return
        self._shown, pages, outstanding = shown, self._pages(), len(self._outstanding())
        self.preview.set_pages(pages)
        self._count.setText(f"{len(pages)} pages")
        which = "One analysis has" if outstanding == 1 else f"{outstanding} analyses have"
        self.notice.setText(f"{which} no current result. Saving or printing runs what is missing first.")
        self.notice.setVisible(outstanding > 0)

    def _say(self, text: str, role: str = "muted") -> None:
        self.message.setText(text)
        self.message.setProperty("role", role)
        self.message.style().polish(self.message)
        self.message.setVisible(bool(text))

    def _after_running(self, deliver: Callable[[], None]) -> None:
        self._waiting = deliver
        if outstanding := self._outstanding():
            self._say("Running the analyses for the report…")
            self._document.run_requested.emit(outstanding)
        else:
            self._resume()

    def _forget(self) -> None:
        self._waiting = None
        self._say("")

    def _resume(self) -> None:
        deliver, self._waiting = self._waiting, None
        if deliver is None:
            return
        if self._outstanding():
            self._say("No report was made: the run was stopped, or the project changed meanwhile.", "error")
            return
        try:
            deliver()
        except OSError as error:
            self._say(f"No report was made: {error.strerror or error}.", "error")

    def _write(self, path: Path) -> None:
        write_pdf(self._document.project, self._document.results, path, self.paper.value(), self._without())
        self._say(f"Saved as {path.name}.")

    def _print(self, printer: QPrinter) -> None:
        pages, wanted = self._pages(), printer.pageRanges()
        printer.setResolution(DPI)
        printer.setFullPage(True)
        printer.setDocName(pages.title[:200])
        paint_pages(pages, printer, (p for p in range(len(pages)) if wanted.isEmpty() or wanted.contains(p + 1)))
        self._say("Sent to the printer.")
