"""The Report step: a preview, the engineer's words and pictures, the choice of chapters, saving and printing."""

from collections import deque
from collections.abc import Callable, Iterator, Mapping
from functools import partial
from pathlib import Path

from PySide6.QtCore import QEvent, QObject
from PySide6.QtGui import QShowEvent
from PySide6.QtPrintSupport import QPrintDialog, QPrinter
from PySide6.QtWidgets import QTabWidget, QWidget

from gui.document import Document
from gui.report.outline import optional_chapters, outline, printed
from gui.report.pages import PAPERS, Pages, typeset
from gui.report.pdf import painting, writing_pdf
from gui.report.preview import Preview
from gui.report.wording import Wording
from gui.results.picture import DPI
from gui.results.stepwise import Stepper, in_background, loading
from gui.widgets.basics import box, button, column, label, row, scrolled
from gui.widgets.choosers import ask_path
from gui.widgets.fields import ChoiceField, TickField
from projects.model.project import Project
from projects.results import Result

Writer = Callable[[Project, Mapping[str, Result], Path], Iterator[None]]
Delivery = Callable[[Project, Mapping[str, Result]], Iterator[None]]


def _writing_docx(project: Project, results: Mapping[str, Result], path: Path) -> Iterator[None]:
    yield from loading("gui.report.word")
    from gui.report.word import writing_docx

    yield from writing_docx(project, results, path)


class ReportPage(QWidget):
    """Before saving or printing, it has the analyses run that are missing or stale."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._waiting: Delivery | None = None
        self._deliveries, self._deliverer = deque[Iterator[None]](), Stepper(self)
        self._shown: tuple[object, ...] = ()
        self.preview, self.wording, self._stepper = Preview(), Wording(document), Stepper(self)
        self.chapters = TickField()
        self.chapters.edited.connect(self._set_chapters)
        self.paper = ChoiceField({name: name for name in PAPERS})
        self.paper.edited.connect(self._set_paper)
        self.notice, self.message = label(role="notice", wrap=True), label(role="muted", wrap=True)
        self.pdf_button = button("Save as PDF…", self.export_pdf, "file-pdf", primary=True)
        self.docx_button = button("Save for editing…", self.export_docx, "file-text")
        self.docx_button.setToolTip("A .docx file for Word or LibreOffice")
        self.print_button = button("Print…", self.print_report, "printer")
        self._count = label(role="muted")
        always = "The summary, the conclusions, what was not checked and the signatures are always printed."
        side = column(
            row(label("Report", "title"), None, self._count),
            self.pdf_button,
            self.docx_button,
            self.print_button,
            self.message,
            self.notice,
            row(label("Paper", "caption"), self.paper, spacing=14),
            label("Chapters", "caption"),
            self.chapters,
            label(always, "muted", wrap=True),
            None,
            spacing=8,
            margin=16,
        )
        panel = box(column(scrolled(box(side))), "side")
        panel.setFixedWidth(253)
        self.tabs = QTabWidget()
        self.tabs.addTab(scrolled(self.preview), "Preview")
        self.tabs.addTab(scrolled(self.wording), "Text and pictures")
        self.setLayout(row(panel, self.tabs, spacing=0))
        self.message.hide()
        for signal in (document.changed, document.results_changed):
            signal.connect(self._refresh)
        document.run_finished.connect(self._resume)
        document.opened.connect(self._forget)

    @property
    def ready(self) -> bool:
        """Whether the preview's pages are set."""
        return self.preview.pages is not None and not self._stepper.busy

    @property
    def delivering(self) -> bool:
        """Whether a report is being saved or printed. The window stays alive meanwhile."""
        return self._deliverer.busy

    def export_pdf(self, path: str | Path | None = None) -> None:
        """Write the report as PDF to the file, or to one that the user picks."""
        self._export(writing_pdf, {"pdf": "PDF document"}, path)

    def export_docx(self, path: str | Path | None = None) -> None:
        """Write the report for a word processor to the file, or to one that the user picks."""
        self._export(_writing_docx, {"docx": "Word document"}, path)

    def _export(self, write: Writer, kinds: Mapping[str, str], path: str | Path | None) -> None:
        name = (self._document.path or Path("Report")).stem
        if path := path or ask_path(self, "Save the report", kinds, name):
            self._after_running(partial(self._write, write, Path(path)))

    def print_report(self, printer: QPrinter | None = None) -> None:
        """Print the report on the printer, or on one that the user picks."""
        if printer is None:
            printer = QPrinter()
            printer.setPageSize(PAPERS[self._document.project.particulars.paper])
            if not QPrintDialog(printer, self).exec():
                return
        self._after_running(partial(self._print, printer))

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def _set_paper(self, paper: str) -> None:
        self._document.edit({"particulars": {"paper": paper}}, "Change the paper")

    def _set_chapters(self, ticked: list[str]) -> None:
        project = self._document.project
        changed = {key: key in ticked for key in self.chapters.checks if (key in ticked) != printed(project, key)}
        self._document.edit({"particulars": {"chapters": changed}}, "Choose the chapters")

    def _outstanding(self) -> list[str]:
        return [name for name in self._document.project.analyses if not self._document.is_current(name)]

    def _refresh(self) -> None:
        shown = project, results = self._document.project, self._document.results
        if self.isVisible() and shown != self._shown:
            self._shown = shown
            self.paper.set_value(project.particulars.paper)
            self.preview.set_pages(None)
            self._count.setText("Setting…")
            self._stepper.start(self._setting(project, results))

    def _setting(self, project: Project, results: Mapping[str, Result]) -> Iterator[None]:
        report = yield from in_background(partial(outline, project, results))
        self.chapters.set_choices(offered := optional_chapters(project))
        self.chapters.set_value([key for key in offered if printed(project, key)])
        pages, outstanding = Pages(report), report.outstanding
        yield from pages.setting()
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

    def _after_running(self, deliver: Delivery) -> None:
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
        self._deliveries.append(deliver(self._document.project, dict(self._document.results)))
        if not self.delivering:
            self._deliverer.start(self._delivering())

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """Finish a report that is under way before the window closes."""
        if event.type() == QEvent.Type.Close:
            self._deliverer.finish()
        return False

    def _delivering(self) -> Iterator[None]:
        self.window().installEventFilter(self)
        while self._deliveries:
            try:
                yield from self._deliveries.popleft()
            except OSError as error:
                self._say(f"No report was made: {error.strerror or error}.", "error")
        self.window().removeEventFilter(self)

    def _write(self, write: Writer, path: Path, project: Project, results: Mapping[str, Result]) -> Iterator[None]:
        self._say(f"Saving {path.name}…")
        yield from write(project, results, path)
        self._say(f"Saved as {path.name}.")

    def _print(self, printer: QPrinter, project: Project, results: Mapping[str, Result]) -> Iterator[None]:
        self._say("Printing…")
        pages, wanted = (yield from typeset(project, results)), printer.pageRanges()
        printer.setResolution(DPI)
        printer.setFullPage(True)
        printer.setDocName(pages.title[:200])
        yield from painting(
            pages, printer, (p for p in range(len(pages)) if wanted.isEmpty() or wanted.contains(p + 1))
        )
        self._say("Sent to the printer.")
