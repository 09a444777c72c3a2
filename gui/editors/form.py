"""A form: rows bound to places in the project."""

from collections.abc import Sequence
from functools import partial
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QBoxLayout, QWidget

from gui.document import Document
from gui.editors.rows import Entry, Row, Section
from gui.editors.view import View
from gui.widgets.basics import box, column, label, row, symbols_label, tip
from gui.widgets.fields import Field, FlagField
from gui.widgets.quantity import QuantityEditor
from projects.edits import Changes, get, put
from projects.errors import InputError, Place

LABEL_WIDTH, NARROW_LABEL_WIDTH, FIELD_WIDTH = 196, 104, 300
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
        self._sections: list[tuple[QWidget, list[_Line]]] = []
        self.fields: dict[str, Field] = {}
        self._layout = layout = column(spacing=16 if narrow else 12)
        self.setLayout(layout)
        for section in sections:
            lines = [_Line(each, narrow) for each in section.rows]
            heads = [label(section.title, "caption" if narrow else "heading")] if section.title else []
            heads += [label(section.words, "muted", wrap=True)] if section.words else []
            first = [lead] if lead and not self._sections else []
            inside = column(*heads, *first, *(line.frame for line in lines), spacing=6, margin=0 if narrow else 16)
            if heads and not narrow:
                inside.insertSpacing(len(heads), 4)
            layout.addWidget(frame := box(inside, "clear" if narrow else "card"))
            self._sections.append((frame, lines))
            for line in lines:
                self.fields[line.row.key] = line.field
                line.field.edited.connect(partial(self._edit, line))

    def insert(self, index: int, widget: QWidget) -> None:
        """Put a widget of the owner's before the section with this index."""
        self._layout.insertWidget(index, widget)

    def bind(self, places: Sequence[Place]) -> None:
        """Edit the entries at other places."""
        if list(places) != self._places:
            self._places = list(places)
            self.invalidate()

    def refresh(self) -> None:
        entries = self._entries()
        for frame, lines in self._sections:
            shown = [line.show(entries) for line in lines]
            frame.setVisible(any(shown))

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

    def show(self, entries: list[Entry]) -> bool:
        """Show the entries' value, and return whether the row applies to them."""
        spec = self.row
        applies = bool(entries) and (spec.when is None or all(spec.when(entry) for entry in entries))
        if applies:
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
        self.frame.setVisible(applies)
        return applies
