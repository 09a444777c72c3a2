"""The Results step: the verdict and the analyses on the left, and all that is known of the chosen one."""

import re
from typing import NamedTuple

from PySide6.QtCore import QRectF, QSize, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter, QShowEvent
from PySide6.QtWidgets import QListWidget, QStyle, QStyledItemDelegate, QStyleOptionViewItem, QWidget

from gui import theme
from gui.document import Document
from gui.drawing.text import Symbols, Text
from gui.fonts import font
from gui.results.content import MARKS, Tone, capital
from gui.results.standing import standing
from gui.results.verdict import overall
from gui.results.view import ResultView
from gui.widgets.basics import box, column, row, scrolled, tip
from gui.widgets.table import Index

WIDEST = 1000
_LEAD_IN = re.compile("^The (requirements|assessment) (that were checked )?(are|is) ")
"""What the list has no room for in a verdict's title."""


class _Item(NamedTuple):
    """A line of the list: an analysis, or without a name the verdict."""

    name: str | None
    tone: Tone
    words: str
    sentence: str


class ResultsPage(QWidget):
    """Shows the results of full runs. It is built only while it is seen."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.items: list[_Item] = []
        self.analyses = QListWidget()
        self.analyses.setItemDelegate(_Card(self))
        self.analyses.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.analyses.setAccessibleName("Analyses")
        self.analyses.currentRowChanged.connect(self._show)
        self.view = ResultView(document)
        sheet = box(column(self.view, margin=22), "card")
        sheet.setMaximumWidth(WIDEST)
        centred = row(None, sheet, None, spacing=0, margin=14)
        centred.setStretch(1, 1000)
        self.area = scrolled(box(centred))
        side = box(column(self.analyses, margin=8), "side")
        side.setFixedWidth(244)
        self.setLayout(row(side, self.area, spacing=0))
        for signal in (document.changed, document.results_changed):
            signal.connect(self._refresh)

    def show_analysis(self, name: str) -> None:
        """Turn to the named analysis."""
        self._list()
        self.analyses.setCurrentRow(list(self._document.project.analyses).index(name) + 1)

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def _chosen(self) -> str | None:
        place = self.analyses.currentRow()
        return self.items[place].name if 0 <= place < len(self.items) else None

    def _refresh(self) -> None:
        if self.isVisible():
            self._list()
            self.view.show_analysis(self._chosen())

    def _list(self) -> None:
        document, chosen = self._document, self._chosen()
        names = list(document.project.analyses)
        entries = [standing(document.project, n, document.results.get(n), document.is_current(n)) for n in names]
        verdict = overall(entries)
        self.items = [_Item(None, verdict.tone, capital(_LEAD_IN.sub("", verdict.title)), verdict.title)]
        for entry in entries:
            words = entry.headline if entry.state == "current" else entry.summary.verdict
            self.items.append(_Item(entry.case.name, entry.summary.tone, words, entry.summary.sentence))
        self.analyses.blockSignals(True)
        self.analyses.clear()
        for place, item in enumerate(self.items):
            self.analyses.addItem(item.name or "Verdict")
            self.analyses.item(place).setToolTip(tip("\n".join(filter(None, (item.name, item.sentence)))))
        self.analyses.setCurrentRow(names.index(chosen) + 1 if chosen in names else 0)
        self.analyses.blockSignals(False)

    def _show(self) -> None:
        self.area.verticalScrollBar().setValue(0)
        self.view.show_analysis(self._chosen())


class _Card(QStyledItemDelegate):
    """An analysis in the list: its mark, its name, and its value or state."""

    def __init__(self, page: ResultsPage) -> None:
        super().__init__(page)
        self._page = page

    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        return QSize(200, 52)

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        item, colours = self._page.items[index.row()], theme.colours()
        rect = QRectF(option.rect).adjusted(0, 1, 0, -1)
        painter.save()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        selected = option.state & QStyle.StateFlag.State_Selected
        if selected or option.state & QStyle.StateFlag.State_MouseOver:
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(QColor(colours.accent_soft if selected else colours.hover))
            painter.drawRoundedRect(rect, 6, 6)
        for x, y, text, bold, colour in (
            (10, 21, MARKS[item.tone], True, getattr(colours, item.tone)),
            (30, 21, item.name or "Verdict", True, colours.text),
            (30, 39, item.words, False, colours.muted),
        ):
            painter.setFont(font(13 if bold else 12, bold, screen=True))
            cut = QFontMetricsF(painter.font()).elidedText(text, Qt.TextElideMode.ElideRight, rect.width() - 36)
            line = Text(Symbols(cut) if isinstance(text, Symbols) else cut, 13 if bold else 12, bold=bold, screen=True)
            line.paint(painter, rect.left() + x, rect.top() + y - 14, colour)
        if item.name is None:
            painter.fillRect(QRectF(rect.left(), option.rect.bottom(), rect.width(), 1), QColor(colours.outline))
        painter.restore()
