"""A form: rows bound to places in the project."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from itertools import pairwise
from typing import Any

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QBoxLayout, QLayout, QWidget

from gui.document import Document
from gui.editors.rows import Entry, Row, Section
from gui.editors.view import View
from gui.widgets.basics import box, column, label, row, symbols_label, tip
from gui.widgets.fields import Field, FlagField
from gui.widgets.quantity import QuantityEditor
from projects.edits import Changes, get, put
from projects.errors import InputError, Place

LABEL_WIDTH, NARROW_LABEL_WIDTH, FIELD_WIDTH = 196, 104, 300
ROWS_AT_ONCE, PAUSE_MS = 8, 20
_TOP = Qt.AlignmentFlag.AlignTop


class Form(View):
    """Edits the entries at `places`, all at once; a value in which they differ shows as empty.

    Each edit is one undo step, and a refused one shows its cause at the field. A `narrow` form is for the inspector;
    the other kind sets its sections on cards, with notes beside the fields. `fields` holds the fields by their key.
    A `lead` widget stands above the first row.
    """

    def __init__(
        self,
        document: Document,
        sections: Sequence[Section],
        places: Sequence[Place] = (),
        narrow: bool = False,
        lead: QWidget | None = None,
    ) -> None:
        super().__init__(document)
        self._places = list(places)
        self._layout = column(spacing=16 if narrow else 12)
        self.setLayout(self._layout)
        self._cards: list[_Card] = []
        for section in sections:
            self._cards.append(card := _Card(section, narrow, None if self._cards else lead, self._edit))
            self._layout.addWidget(card.frame)
        self.fields: Mapping[str, Field] = _Fields(self._cards, self._complete)
        self._rest = QTimer(self, singleShot=True, interval=PAUSE_MS)
        self._rest.timeout.connect(self.invalidate)
        self._chained = 0

    def insert(self, index: int, widget: QWidget) -> None:
        """Put a widget of the owner's before the section with this index."""
        self._layout.insertWidget(index, widget)

    def bind(self, places: Sequence[Place]) -> None:
        """Edit the entries at other places."""
        if list(places) != self._places:
            self._places = list(places)
            self.invalidate()

    def refresh(self) -> None:
        self._show(ROWS_AT_ONCE)

    def _complete(self) -> None:
        if self._rest.isActive():
            self._show(math.inf)

    def _show(self, most: float) -> None:
        """Show the sections. Once the `most` rows are newly built, the unbuilt ones below wait for the next turn."""
        entries, before = self._entries(), self._built()
        self._rest.stop()
        for card in self._cards:
            if not card.lines and self._built() - before >= most:
                self._rest.start()
            else:
                card.show(entries)
        if self._chained != self._built():
            self._chained = self._built()
            self._chain()

    def _built(self) -> int:
        return sum(len(card.lines) for card in self._cards)

    def _chain(self) -> None:
        """Let Tab follow the rows, which Qt would take in the order in which they were built."""
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)  # so that the form itself can mark where they belong
        for first, second in pairwise((self, *_tab_stops(self._layout))):
            QWidget.setTabOrder(first, second)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)

    def _entries(self) -> list[Entry]:
        """Return the entries, or none while a place is gone and the owner has not yet bound another."""
        project, data = self.document.project, self.document.data
        entries = [Entry(project, place, get(data, place)) for place in self._places]
        return entries if all(self.exists(entry) for entry in entries) else []

    def exists(self, entry: Entry) -> bool:
        """Tell whether there is something to edit at the entry's place."""
        return entry.data is not None

    def _edit(self, line: "_Line", value: Any) -> None:
        changes: dict[Place, Any] = {}
        try:
            for entry in self._entries():
                changes |= line.row.changes(entry, line.field.adapted(value, line.row.value(entry)))
            after = put(self.document.project, changes)
        except InputError as error:
            if not line.field.typed:
                self.refresh()  # a refused choice jumps back; typed text stays, to be mended
            line.field.set_error(explain(error, changes))
            return
        if after == self.document.project:
            self.refresh()
        else:
            self.document.replace(after, f"Change {_lowered(line.row.words)}")


def _lowered(words: str) -> str:
    """Return a label as it stands within a sentence."""
    return words[0].lower() + words[1:] if words[1:2].islower() else words


def explain(error: InputError, changes: Changes | None = None) -> str:
    """Return the first fault for a message at a field: with its place only if that is not one of those changed."""
    place, cause = problem = error.problems[0]
    if place and not any(place == changed or place == changed[:-1] for changed in changes or ()):
        return str(problem)
    cause = "a value is needed" if cause == "is missing" else cause
    return cause[:1].upper() + cause[1:] if cause.split(" ")[0].isalpha() and len(cause.split(" ")[0]) > 1 else cause


class _Line:
    """The widgets of one row."""

    def __init__(self, spec: Row, narrow: bool) -> None:
        self.row, self.field = spec, spec.make()
        self._note = label(role="muted", wrap=True)
        self.field.control.setAccessibleName(spec.words)
        boxed = isinstance(self.field, FlagField)
        words = symbols_label("" if boxed else spec.words)
        words.setMinimumHeight(26)
        (self.field if boxed else words).setToolTip(tip(spec.help))
        words.setFixedWidth(NARROW_LABEL_WIDTH if narrow else LABEL_WIDTH)
        layout: QBoxLayout
        if narrow:
            line = row(self.field) if boxed or spec.wide else row(words, self.field)
            self._note.setIndent(0 if spec.wide else NARROW_LABEL_WIDTH + 14)
            layout = column(line, self._note, spacing=4)
            if isinstance(self.field, QuantityEditor):
                self.field.drawer = layout
            line.setAlignment(words, _TOP)
        else:
            layout = row(words, self.field, spacing=12)
            layout.setAlignment(words, _TOP)
            if not spec.wide and not boxed:
                self.field.setFixedWidth(FIELD_WIDTH)
                self._note.setMinimumHeight(26)
                layout.addWidget(self._note, 1, _TOP)
                layout.setAlignment(self.field, _TOP)
        self._beside = not narrow
        self.frame = box(layout)

    def show(self, entries: list[Entry]) -> None:
        """Show the entries' value."""
        spec = self.row
        if spec.prepare:
            spec.prepare(self.field, entries[0])
        first, *others = (spec.value(entry) for entry in entries)
        if all(value == first for value in others):
            self.field.set_value(first)
        else:
            self.field.set_various()
        note = spec.note(entries[0]) if spec.note and not others else ""
        self._note.setText(note or (spec.help if self._beside else ""))
        if not self._beside:
            self._note.setVisible(bool(note))


class _Card:
    """The widgets of one section. Most rows never apply, so each is built when it is first wanted."""

    def __init__(
        self, section: Section, narrow: bool, lead: QWidget | None, edit: Callable[[_Line, Any], None]
    ) -> None:
        self.rows, self._narrow, self._edit = section.rows, narrow, edit
        self.lines: dict[int, _Line] = {}
        heads = [label(section.title, "caption" if narrow else "heading")] if section.title else []
        heads += [label(section.words, "muted", wrap=True)] if section.words else []
        self._layout = column(*heads, *([lead] if lead else []), spacing=6, margin=0 if narrow else 16)
        if heads and not narrow:
            self._layout.insertSpacing(len(heads), 4)
        self._above = self._layout.count()
        self.frame = box(self._layout, "clear" if narrow else "card")
        self.frame.hide()

    def line(self, index: int) -> _Line:
        """Return the widgets of a row. New ones are hidden."""
        if index not in self.lines:
            self.lines[index] = line = _Line(self.rows[index], self._narrow)
            line.frame.hide()
            self._layout.insertWidget(self._above + sorted(self.lines).index(index), line.frame)
            line.field.edited.connect(partial(self._edit, line))
        return self.lines[index]

    def show(self, entries: list[Entry]) -> None:
        """Show the rows that apply to all the entries."""
        applying = [bool(entries) and (own.when is None or all(map(own.when, entries))) for own in self.rows]
        for index, applies in enumerate(applying):
            if applies:
                self.line(index).show(entries)
            if index in self.lines:
                self.lines[index].frame.setVisible(applies)
        self.frame.setVisible(any(applying))


class _Fields(Mapping[str, Field]):
    """A form's fields by their key. Asking for one has the form `complete` itself."""

    def __init__(self, cards: Sequence[_Card], complete: Callable[[], None]) -> None:
        self._complete = complete
        self._places = {own.key: (card, index) for card in cards for index, own in enumerate(card.rows)}

    def __getitem__(self, key: str) -> Field:
        self._complete()
        card, index = self._places[key]
        return card.line(index).field

    def __iter__(self) -> Iterator[str]:
        return iter(self._places)

    def __len__(self) -> int:
        return len(self._places)


def _tab_stops(layout: QLayout | None) -> Iterator[QWidget]:
    """Yield the widgets at which Tab stops, as they are laid out."""
    for item in filter(None, map(layout.itemAt, range(layout.count())) if layout else ()):
        if (widget := item.widget()) is None:
            yield from _tab_stops(item.layout())
        elif widget.focusPolicy() & Qt.FocusPolicy.TabFocus and widget.focusProxy() is None:
            yield widget
        else:
            yield from _tab_stops(widget.layout())
