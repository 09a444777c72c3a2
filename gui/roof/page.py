"""The Structure step for a roof: the plan, the views from the side, and the forms."""

from collections.abc import Callable, Iterable
from functools import partial

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QAction, QColor, QIcon, QKeySequence, QPainter, QPaintEvent
from PySide6.QtWidgets import QSizePolicy, QTabWidget, QWidget

from gui import theme
from gui.document import Document
from gui.drawing.numbers import count, figure
from gui.editors.tables import ProblemsTable
from gui.editors.view import View
from gui.roof import display
from gui.roof.board import Marks
from gui.roof.canvas import PlanCanvas
from gui.roof.elevation import paint_beam, paint_line
from gui.roof.members import MEMBER_TITLES, differing, indices, is_beam, member_rows, roof_of
from gui.roof.panel import WIDTH, Panel
from gui.runner import Runner
from gui.theme import Colours
from gui.widgets.basics import box, column, icon_button, label, row, split, tip
from gui.widgets.fields import ChoiceField
from gui.widgets.table import Column, Table
from projects.errors import Place
from projects.model.roof import Roof, beam_name, span_name

ZOOM, LOWER_HEIGHT = 1.3, 226
_ARROWS = {"Left": (0, -1), "Right": (0, 1), "Up": (-1, 0), "Down": (1, 0)}


class _SideView(QWidget):
    """Shows what `paint` draws."""

    def __init__(self, name: str, paint: Callable[[QPainter, QRectF, Colours], list[tuple[str, QRectF]]]) -> None:
        super().__init__()
        self._paint = paint
        self.texts: list[tuple[str, QRectF]] = []
        self.setMinimumHeight(140)
        self.setAccessibleName(name)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(theme.colours().canvas))
            self.texts = self._paint(painter, QRectF(self.rect()), theme.colours())


class RoofPage(View):
    """`selected` holds beams alone or purlin spans alone. The views from the side show the last one clicked."""

    def __init__(self, document: Document, runner: Runner) -> None:
        super().__init__(document)
        self.selected: tuple[str, ...] = ()
        self._roof = roof_of(document.project)
        self._beam = self._line = self._bay = 0
        self.canvas, self.panel = PlanCanvas(self._roof, Marks()), Panel(document, partial(self.select, ()))
        self.beam_view = _SideView("Elevation of a beam", self._paint_beam)
        self.line_view = _SideView("Elevation of a purlin line", self._paint_line)
        self.members = Table([Column(title) for title in MEMBER_TITLES])
        self.problems = ProblemsTable(document)
        self.tabs = QTabWidget()
        for view in (self.beam_view, self.line_view, self.members, self.problems):
            self.tabs.addTab(view, "")
        self.mode, self.notice, self.counts = ChoiceField(display.MODES), label(role="muted"), label(role="muted")
        self.mode.set_value("plain")

        upper = box(column(self._bar(), self.canvas, spacing=0))
        upper.setMinimumWidth(480)
        middle = split(Qt.Orientation.Vertical, upper, box(column(self.tabs), "panel"), LOWER_HEIGHT)
        self.setLayout(column(split(Qt.Orientation.Horizontal, middle, self.panel, WIDTH)))
        self.setFocusProxy(self.canvas)
        self._add_keys()
        self.canvas.picked.connect(self._pick)
        self.mode.edited.connect(self.invalidate)
        self.members.row_activated.connect(self._pick_row)
        document.results_changed.connect(self.invalidate)
        document.problems_changed.connect(self.invalidate)
        document.opened.connect(self._start_afresh)

    def _bar(self) -> QWidget:
        self.mode.setFixedWidth(176)
        self.mode.setToolTip(tip("What the plan is coloured by"))
        self.mode.combo.setAccessibleName("What the plan is coloured by")
        self.notice.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.counts.setContentsMargins(0, 0, 12, 6)
        self.tabs.setCornerWidget(self.counts)
        buttons = (
            icon_button("magnifying-glass-minus", "Zoom out (−)", partial(self.canvas.zoom, 1 / ZOOM)),
            icon_button("magnifying-glass-plus", "Zoom in (+)", partial(self.canvas.zoom, ZOOM)),
            icon_button("corners-out", "Show it all (Home)", self.canvas.fit),
        )
        layout = row(self.mode, self.notice, row(*buttons, spacing=0), spacing=12)
        layout.setStretch(1, 1)
        layout.setAlignment(self.mode, Qt.AlignmentFlag.AlignVCenter)
        bar = box(layout, "bar")
        bar.setContentsMargins(8, 0, 6, 0)
        bar.setFixedHeight(40)
        return bar

    def _add_keys(self) -> None:
        keys: dict[str, Callable[[], None]] = {
            "+": partial(self.canvas.zoom, ZOOM),
            "-": partial(self.canvas.zoom, 1 / ZOOM),
            "Home": self.canvas.fit,
            "Del": self.panel.reset_selected,
            **{key: partial(self._move, *way, False) for key, way in _ARROWS.items()},
            **{f"Shift+{key}": partial(self._move, *way, True) for key, way in _ARROWS.items()},
            "Esc": partial(self.select, ()),
        }
        for key, do in keys.items():
            action = QAction(self)
            action.setShortcut(QKeySequence(key))
            action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
            action.triggered.connect(lambda _=False, do=do: do())
            self.canvas.addAction(action)

    def select(self, names: Iterable[str]) -> None:
        """Select members, and turn the view from the side to the last of them."""
        self.selected = tuple(dict.fromkeys(names))
        if self.selected:
            if beam := is_beam(last := self.selected[-1]):
                (self._beam,) = indices(last)
            else:
                self._line, self._bay = indices(last)
            if isinstance(self.tabs.currentWidget(), _SideView):
                self.tabs.setCurrentWidget(self.beam_view if beam else self.line_view)
        self.invalidate()

    def reveal(self, place: Place) -> None:
        """Show where a place in the project is edited."""
        named = place[2] if len(place) > 2 and place[1] == "members" else None
        self.select([str(named)] if named in (*self._roof.beam_names, *self._roof.span_names) else ())
        self.panel.reveal(place)

    def refresh(self) -> None:
        if not isinstance(roof := self.document.project.structure, Roof):
            return
        self._roof, known = roof, set(roof.member_names)
        self.selected = tuple(name for name in self.selected if name in known)
        self._beam, self._bay = min(self._beam, roof.bays), min(self._bay, roof.bays - 1)
        self._line = min(self._line, roof.lines - 1)
        shading, notice = display.shading(self.document, self.mode.value())
        self.canvas.show_roof(roof, Marks(shading, selected=frozenset(self.selected)))
        self.notice.setText(notice)
        self.notice.setToolTip(tip(notice))
        self.counts.setText(
            f"{figure(roof.area, 5)} m² · {roof.bays + 1} beams · {count(roof.lines * roof.bays)} spans"
        )
        self.panel.show_members(roof, self.selected)
        self._show_members()
        problems = len(self.document.problems)
        titles = (
            f"Beam {self._beam + 1}",
            f"Purlin {self._line + 1}",
            f"Members ({len(roof.members)} own)" if roof.members else "Members",
            f"Problems ({problems})" if problems else "Problems",
        )
        for index, title in enumerate(titles):
            self.tabs.setTabText(index, title)
        self.tabs.setTabIcon(
            self.tabs.indexOf(self.problems), theme.icon("warning", "warning") if problems else QIcon()
        )
        self.beam_view.update()
        self.line_view.update()

    def _show_members(self) -> None:
        if (rows := member_rows(self._roof)) != self.members.rows:
            self.members.set_rows(rows)

    def _start_afresh(self) -> None:
        self.canvas.fit()
        self.select(())

    def _pick(self, name: str | None, adding: bool) -> None:
        if name is None:
            self.select(self.selected if adding else ())
        elif adding and name in self.selected:
            self.select(other for other in self.selected if other != name)
        else:
            self.select([*(other for other in self.selected if adding and is_beam(other) == is_beam(name)), name])

    def _pick_row(self, index: int) -> None:
        self.select(differing(self._roof)[index - 2 : index - 1] if index >= 2 else ())

    def _move(self, down: int, right: int, adding: bool) -> None:
        """Select the neighbour of the last member. Up and down lead from a beam into the bay beside it."""
        roof = self._roof
        if not self.selected:
            name = beam_name(self._beam)
        elif not is_beam(self.selected[-1]):
            name = span_name(
                min(max(self._line + down, 0), roof.lines - 1), min(max(self._bay + right, 0), roof.bays - 1)
            )
        elif down:
            name = span_name(0 if down > 0 else roof.lines - 1, min(self._beam, roof.bays - 1))
        else:
            name = beam_name(min(max(self._beam + right, 0), roof.bays))
        self.selected = tuple(other for other in self.selected if other != name)
        self._pick(name, adding)

    def _paint_beam(self, painter: QPainter, rect: QRectF, colours: Colours) -> list[tuple[str, QRectF]]:
        return paint_beam(painter, rect, self._roof, self._beam, colours)

    def _paint_line(self, painter: QPainter, rect: QRectF, colours: Colours) -> list[tuple[str, QRectF]]:
        return paint_line(painter, rect, self._roof, self._line, self._bay, colours)
