"""The Results step: the analyses on the left, and all that is known of the chosen one."""

from PySide6.QtCore import QRectF, QSize, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter, QShowEvent
from PySide6.QtWidgets import QListWidget, QStyle, QStyledItemDelegate, QStyleOptionViewItem, QWidget

from gui import theme
from gui.document import Document
from gui.fonts import font
from gui.results.content import MARKS, Banner, Block, Bullets, Heading
from gui.results.screen import blocks_widget
from gui.results.standing import Standing, content, standing
from gui.widgets.basics import box, button, column, label, row, scrolled, tip
from gui.widgets.table import Index

WIDEST = 1000


class ResultsPage(QWidget):
    """Shows the results of full runs. It is built only while it is seen."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.entries: list[Standing] = []
        self._shown: tuple[object, ...] = ()
        self.analyses = QListWidget()
        self.analyses.setItemDelegate(_Card(self))
        self.analyses.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.analyses.setAccessibleName("Analyses")
        self.analyses.currentRowChanged.connect(self._show)
        self._title, self._subtitle = label(role="title", wrap=True), label(role="muted", wrap=True)
        self.run_button = button("Run this analysis", self._run, "play")
        self.body = QWidget()
        head = row(column(self._title, self._subtitle, spacing=2), self.run_button)
        head.setStretch(0, 1)
        self._column = column(head, self.body, None, spacing=14, margin=22)
        sheet = box(self._column, "card")
        sheet.setMaximumWidth(WIDEST)
        centred = row(None, sheet, None, spacing=0, margin=14)
        centred.setStretch(1, 1000)
        self.area = scrolled(box(centred))
        side = box(column(self.analyses, margin=8), "side")
        side.setFixedWidth(244)
        self.setLayout(row(side, self.area, spacing=0))
        for signal in (document.changed, document.results_changed, theme.changed):
            signal.connect(self._refresh)

    def show_analysis(self, name: str) -> None:
        """Turn to the named analysis."""
        self._list()
        self.analyses.setCurrentRow(list(self._document.project.analyses).index(name))

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def _chosen(self) -> Standing | None:
        place = self.analyses.currentRow()
        return self.entries[place] if 0 <= place < len(self.entries) else None

    def _refresh(self) -> None:
        if self.isVisible():
            self._list()
            self._show()

    def _list(self) -> None:
        document, chosen = self._document, self._chosen()
        names = list(document.project.analyses)
        self.entries = [standing(document.project, n, document.results.get(n), document.is_current(n)) for n in names]
        first = next((place for place, entry in enumerate(self.entries) if entry.kind.criterion), 0)
        self.analyses.blockSignals(True)
        self.analyses.clear()
        self.analyses.addItems(names)
        for place, entry in enumerate(self.entries):
            self.analyses.item(place).setToolTip(tip(f"{entry.case.name}\n{entry.summary.sentence}"))
        self.analyses.setCurrentRow(names.index(chosen.case.name) if chosen and chosen.case.name in names else first)
        self.analyses.blockSignals(False)

    def _show(self) -> None:
        entry = self._chosen()
        name, result = (entry.case.name, entry.case.result) if entry else (None, None)
        shown = (name, result, self._document.project, theme.colours())
        if shown == self._shown:
            return
        if shown[:1] != self._shown[:1]:
            self.area.verticalScrollBar().setValue(0)
        self._shown = shown
        blocks: list[Block] = [Banner("muted", "No analyses yet", "Add an analysis, then press Run.")]
        if entry is not None:
            blocks = content(entry)
            if entry.state == "current" and (unchecked := getattr(result, "not_checked", ())):
                blocks += [Heading("What was not checked"), Bullets(unchecked)]
        self._title.setText(name or "Results")
        self._subtitle.setText(" · ".join(filter(None, (entry.kind.title, entry.scope))) if entry else "")
        self.run_button.setVisible(entry is not None and entry.state != "current")
        old, self.body = self.body, blocks_widget(blocks, self._document)
        self._column.replaceWidget(old, self.body)
        old.hide()
        old.deleteLater()

    def _run(self) -> None:
        if (entry := self._chosen()) is not None:
            self._document.run_requested.emit([entry.case.name])


class _Card(QStyledItemDelegate):
    """An analysis in the list: its mark, its name, and its value or state."""

    def __init__(self, page: ResultsPage) -> None:
        super().__init__(page)
        self._page = page

    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        return QSize(200, 52)

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        entry, colours = self._page.entries[index.row()], theme.colours()
        rect = QRectF(option.rect).adjusted(0, 1, 0, -1)
        painter.save()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        selected = option.state & QStyle.StateFlag.State_Selected
        if selected or option.state & QStyle.StateFlag.State_MouseOver:
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(QColor(colours.accent_soft if selected else colours.hover))
            painter.drawRoundedRect(rect, 6, 6)
        tone = entry.summary.tone
        for x, y, text, bold, colour in (
            (10, 21, MARKS[tone], True, getattr(colours, tone)),
            (30, 21, entry.case.name, True, colours.text),
            (30, 39, entry.headline if entry.state == "current" else entry.summary.verdict, False, colours.muted),
        ):
            painter.setFont(font(13 if bold else 12, bold, screen=True))
            painter.setPen(QColor(colour))
            text = QFontMetricsF(painter.font()).elidedText(text, Qt.TextElideMode.ElideRight, rect.width() - 36)
            painter.drawText(int(rect.left() + x), int(rect.top() + y), text)
        painter.restore()
