"""One analysis's result, or the verdict on them all, as a widget for any page."""

from collections.abc import Iterator

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QWidget

from gui import theme
from gui.document import Document
from gui.results.content import Banner, Block, Bullets, Heading, capital
from gui.results.screen import Blocks
from gui.results.standing import Standing, content, standing
from gui.results.verdict import leading_figure, overview
from gui.widgets.basics import button, column, label, row


class ResultView(QWidget):
    """Follows the document, and is built only while it is seen. It does not scroll: put it on a page that does."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._name: str | None = None
        self._shown: tuple[object, ...] = ()
        self._title, self._subtitle = label(role="title", wrap=True), label(role="muted", wrap=True)
        self.run_button = button("Run", self._run, "play")
        self.body = Blocks(document)
        head = row(column(self._title, self._subtitle, spacing=2), self.run_button)
        head.setStretch(0, 1)
        self.setLayout(column(head, self.body, None, spacing=14))
        for signal in (document.changed, document.results_changed, theme.changed):
            signal.connect(self._refresh)

    def show_analysis(self, name: str | None) -> None:
        """Show the named analysis; for None, the verdict on the project."""
        self._name = name
        self._refresh()

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def _outstanding(self) -> list[str]:
        document = self._document
        names = (name for name in document.project.analyses if self._name in (None, name))
        return [name for name in names if not document.is_current(name) or document.results[name].error]

    def _run(self) -> None:
        self._document.run_requested.emit(self._outstanding())

    def _standing(self, name: str) -> Standing:
        document = self._document
        return standing(document.project, name, document.results.get(name), document.is_current(name))

    def _refresh(self) -> None:
        document, name = self._document, self._name
        results = document.results if name is None else document.results.get(name)
        shown = (name, results, document.project, theme.colours())
        if self.isVisible() and shown != self._shown:
            self._shown = shown
            self._title.setText("Verdict" if name is None else name)
            self._subtitle.setText("The structure as it stands" if name is None else "")
            self._subtitle.setVisible(name is None)
            self.run_button.setText("Run what is missing" if name is None else "Run this analysis")
            self.body.set_blocks(self._blocks(name))
            self.run_button.setVisible(bool(self._outstanding()))

    def _blocks(self, name: str | None) -> Iterator[Block]:
        analyses = self._document.project.analyses
        if name is None and analyses:
            entries = [self._standing(each) for each in analyses]
            yield from overview(entries)
            yield from filter(None, [leading_figure(entries)])
        elif name is None or name not in analyses:
            yield Banner("muted", "No analysis yet", "Add an analysis, then press Run.")
        else:
            entry = self._standing(name)
            title = "" if entry.kind.title == name else entry.kind.title
            self._subtitle.setText(" · ".join(filter(None, (title, entry.scope))))
            self._subtitle.setVisible(bool(self._subtitle.text()))
            yield from content(entry)
            if entry.state == "current" and (unchecked := getattr(entry.case.result, "not_checked", ())):
                yield from (Heading("What was not checked"), Bullets([capital(item) for item in unchecked]))
