"""Blocks of content as widgets."""

from collections.abc import Iterable, Iterator, Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QGridLayout, QLabel, QTabBar, QWidget

import gui.results.content as content
from gui import theme
from gui.document import Document, Selection
from gui.drawing.text import Symbols, as_html
from gui.results.caption import Captioned
from gui.results.figure import DrawingView, FigureView, SliderView
from gui.results.stepwise import Stepper, loading
from gui.results.table import ResultTable
from gui.widgets.basics import box, column, label, literal, row, tip
from gui.widgets.fields import ChoiceField

_NEEDS: dict[type, str] = {content.Plot: "gui.plots.view", content.Slider: "solver.timber.decay"}
"""The slow modules that a block's widget imports."""


class Blocks(QWidget):
    """Blocks one below the other. They appear from the top down, so that a long page never stalls the window."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document, self._stepper = document, Stepper(self)
        self._layout = column(spacing=12)
        self.setLayout(self._layout)

    @property
    def ready(self) -> bool:
        """Whether all blocks are there, those within others too."""
        return not any(stepper.busy for stepper in self.findChildren(Stepper))

    def set_blocks(self, blocks: Iterable[content.Block]) -> None:
        """Show these in place of the last ones."""
        self.setMinimumHeight(self.height() if self._layout.count() else 0)  # keeps the page scrolled where it is
        while (item := self._layout.takeAt(0)) is not None:
            if (old := item.widget()) is not None:
                old.hide()
                old.deleteLater()
        self._stepper.start(self._build(blocks))

    def _build(self, blocks: Iterable[content.Block]) -> Iterator[None]:
        self._layout.addStretch()
        for place, block in enumerate(_screen_order(blocks)):
            yield from loading(_NEEDS[type(block)]) if type(block) in _NEEDS else [None]
            self._layout.insertWidget(place, widget := _widget(block, self._document))
            yield
            widget.show()
        self._layout.takeAt(self._layout.count() - 1)
        self.setMinimumHeight(0)


def _screen_order(blocks: Iterable[content.Block]) -> list[content.Block]:
    """Unfold the details, and put a choice of members right below the figure on which one clicks."""
    ordered: list[content.Block] = []
    below_figure = None
    for outer in blocks:
        for block in outer.blocks if isinstance(outer, content.Details) else [outer]:
            follows = isinstance(block, content.Choice) and block.of_members
            ordered.insert(below_figure if follows and below_figure else len(ordered), block)
            if isinstance(block, content.Drawing | content.Figure):
                below_figure = len(ordered)
    return ordered


def _text(text: str, role: str = "") -> QLabel:
    widget = label(text, role, wrap=True)
    if isinstance(text, Symbols):
        widget.setTextFormat(Qt.TextFormat.RichText)
        widget.setText(as_html(text))
    widget.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
    widget.setMinimumWidth(40)
    return widget


def _widget(block: content.Block, document: Document) -> QWidget:
    match block:
        case content.Heading():
            heading = _text(block.text, "heading")
            heading.setContentsMargins(0, 14, 0, 0)
            return heading
        case content.Paragraph():
            return _text(block.text, "muted" if block.quiet else "")
        case content.Bullets():
            return _pairs([(label("•", "muted"), _text(item)) for item in block.items], 8)
        case content.Banner():
            return _banner(block)
        case content.Facts():
            pairs = [(_text(fact.label, "muted"), _text(fact.value)) for fact in block.facts]
            for fact, pair in zip(block.facts, pairs, strict=True):
                pair[0].setWordWrap(False)
                pair[0].setMinimumWidth(0)
                for widget in pair:
                    widget.setToolTip(tip(fact.tip))
            return _pairs(pairs, 28)
        case content.Table():
            table = _MemberTable(block, document) if block.members else ResultTable(block)
            return Captioned(_text(block.caption, "muted"), table)
        case content.Drawing():
            return Captioned(_text(block.caption, "muted"), DrawingView(block, document), lambda: block)
        case content.Figure():
            return Captioned(_text(block.caption, "muted"), FigureView(block, document), lambda: block)
        case content.Slider():
            return SliderView(block, document)
        case content.Details():
            inner = Blocks(document)
            inner.set_blocks(block.blocks)
            return inner
        case content.Plot():
            from gui.plots.view import ChartView

            return Captioned(_text(block.caption, "muted"), ChartView(block.chart, theme.colours()), lambda: block)
        case content.Choice():
            return _Chooser(block, document)


def _pairs(pairs: Sequence[tuple[QLabel, QLabel]], gap: int) -> QWidget:
    grid = QGridLayout()
    grid.setContentsMargins(0, 0, 0, 0)
    grid.setHorizontalSpacing(gap)
    grid.setVerticalSpacing(6)
    grid.setColumnStretch(1, 1)
    for place, (left, right) in enumerate(pairs):
        grid.addWidget(left, place, 0, Qt.AlignmentFlag.AlignTop)
        grid.addWidget(right, place, 1)
    return box(grid)


def _banner(banner: content.Banner) -> QFrame:
    ink, paper = content.tone_colours(banner.tone, theme.colours())
    mark, title = label(content.MARKS[banner.tone]), _text(banner.title)
    for widget in (mark, title):
        widget.setStyleSheet(f"color: {ink}; font-weight: 600;" + ("font-size: 13pt" if banner.title else ""))
    texts = column(*([title] if banner.title else []), *([_text(banner.text)] if banner.text else []), spacing=4)
    layout = row(mark, texts, spacing=12, margin=14 if banner.title else 9)
    layout.setAlignment(mark, Qt.AlignmentFlag.AlignTop)
    layout.setStretch(1, 1)
    frame = box(layout, "verdict")
    frame.setStyleSheet(f'QFrame[role="verdict"] {{ background: {paper}; border-radius: 8px; }}')
    return frame


class _MemberTable(ResultTable):
    """A table in which a click on a row selects its member."""

    def __init__(self, table: content.Table, document: Document) -> None:
        super().__init__(table)
        self._document = document
        self.rows_selected.connect(self._select)
        document.selection_changed.connect(self._follow)

    def _select(self, rows: list[int]) -> None:
        self._document.select(Selection(members=tuple(dict.fromkeys(self.content.members[row] for row in rows))))

    def _follow(self) -> None:
        members, selected = self.content.members, self._document.selection.members
        if {members[row] for row in self.selected_rows()} != set(selected):
            self.select_rows([row for row, member in enumerate(members) if member in selected])


class _Chooser(QWidget):
    """One alternative at a time: under tabs, or for members under a list that follows the selection."""

    def __init__(self, choice: content.Choice, document: Document) -> None:
        super().__init__()
        self._choice, self._document = choice, document
        self._shown = Blocks(document)
        self._members = ChoiceField({name: name for name in choice.options}) if choice.of_members else None
        if self._members is None:
            tabs = QTabBar()
            tabs.setExpanding(False)
            for name in choice.options:
                tabs.addTab(literal(name))
            tabs.currentChanged.connect(self._show_tab)
            head = row(tabs, None)
        else:
            self._members.setFixedWidth(220)
            self._members.edited.connect(self._pick)
            document.selection_changed.connect(self._follow)
            head = row(self._members, label("or click a member on the drawing", "muted"), None)
        self.setLayout(column(head, self._shown))
        if choice.options:
            self._show(self._selected() or next(iter(choice.options)))

    def _selected(self) -> str | None:
        names = self._document.selection.members if self._choice.of_members else ()
        return next((name for name in names if name in self._choice.options), None)

    def _show_tab(self, place: int) -> None:
        self._show(list(self._choice.options)[place])

    def _pick(self, name: str) -> None:
        self._show(name)
        self._document.select(Selection(members=(name,)))

    def _follow(self) -> None:
        if (name := self._selected()) is not None:
            self._show(name)

    def _show(self, name: str) -> None:
        if self._members is not None:
            self._members.set_value(name)
        self._shown.set_blocks(self._choice.options[name]())
