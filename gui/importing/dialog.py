"""What the import dialogs share: the source, how to read it, the preview, and reading in the background."""

from collections.abc import Callable, Mapping
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import fields
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtGui import QGuiApplication, QKeySequence, QShortcut
from PySide6.QtWidgets import QDialog, QFileDialog, QFormLayout, QProgressBar, QPushButton, QWidget

from gui.document import Document
from gui.editors.form import explain
from gui.results.content import Banner, Block, Bullets, Paragraph
from gui.results.screen import Blocks
from gui.widgets.basics import box, button, column, label, row, scrolled
from gui.widgets.fields import ChoiceField, Field, NumberField, TextField
from gui.widgets.table import Column
from gui.widgets.table import Table as Grid
from projects.errors import InputError
from projects.importers.choices import Choices, NeedsChoice
from projects.importers.table import Table, read_file, read_text
from projects.importers.text import CODE_PAGES
from projects.model.project import Project

Values = Mapping[str, Any]
AUTOMATIC = "Automatic"
_FILTER = "Tables (*.csv *.txt *.tsv *.dat *.xlsx);;All files (*)"
_SCRIPTS = ("Western", "Central European", "Cyrillic", "Greek", "Turkish", "Baltic", "Chinese", "Japanese", "Korean")
_READING: dict[str, tuple[str, dict[str, str]]] = {
    "sheet": ("Sheet", {}),
    "encoding": ("Encoding", {"utf-8": "UTF-8", "utf-16": "UTF-16"}),
    "separator": (
        "Separator",
        {
            **{key: key.capitalize() for key in ("tab", "semicolon", "comma", "bar", "space")},
            "spaces": "Two or more spaces",
            "none": "None: one column",
        },
    ),
    "decimal": ("Decimal mark", {"point": "Point: 1,234.5", "comma": "Comma: 1.234,5"}),
    "date_order": ("Dates", {"dmy": "Day, month, year", "mdy": "Month, day, year", "ymd": "Year, month, day"}),
}
_READING["encoding"][1].update(
    {page: f"{script} ({page})" for page, script in zip(CODE_PAGES, (*_SCRIPTS, "Chinese"), strict=True)}
)
_MOST_PROBLEMS, _POLL_MS = 100, 20
_reader = ThreadPoolExecutor(1, "import")


class Reading(NamedTuple):
    """The table if it could be read, and either what was made of it or why nothing was."""

    table: Table | None
    result: Any
    error: InputError | None


def _read(source: Path | str, choices: Choices, table: Table | None, analyse: Callable[[Table], Any]) -> Reading:
    try:
        table = table or (read_file(source, choices) if isinstance(source, Path) else read_text(source, choices))
        return Reading(table, analyse(table), None)
    except InputError as error:
        return Reading(table, None, error)
    except MemoryError:
        return Reading(None, None, InputError((), "there is not enough memory to read this table"))


class ImportDialog(QDialog):
    """Reads anew after each choice. `fields` holds them by the name that `NeedsChoice` gives them.

    A subclass adds its own with `add_field`, and fills in `analyse`, `blocks` and `taken`. `imported` names the first
    new entry.
    """

    imported = Signal(str)

    def __init__(self, parent: QWidget, document: Document, title: str, words: str) -> None:
        super().__init__(parent)
        self.document, self._title = document, title
        self.fields: dict[str, Field] = {}
        self.values: dict[str, Any] = {}
        self.reading = Reading(None, None, None)
        self._source: Path | str | None = None
        self._column_keys: list[str] = []
        self._pending: Future[Reading] | None = None
        self._poll = QTimer(self, interval=_POLL_MS)
        self._poll.timeout.connect(self._collect)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle(title)
        self.own_form, self._reading_form = QFormLayout(), QFormLayout()
        for key, (caption, choices) in _READING.items():
            self.add_field(key, caption, ChoiceField({None: AUTOMATIC, **choices}), self._reading_form)
        self.add_field(
            "header_line", "Header in line", NumberField(placeholder="Automatic; 0: none"), self._reading_form
        )
        self.add_field("missing", "Missing values", TextField("further codes: 0; -1"), self._reading_form)
        self._reading_form.setRowVisible(self.fields["sheet"], False)

        self.file_button = button("Open a file…", self._ask_for_file, "folder-open")
        self.paste_button = button("Paste", self._paste, "clipboard")
        QShortcut(QKeySequence.StandardKey.Paste, self, self._paste)
        self.import_button, cancel = button("Import", self._import, primary=True), button("Cancel", self.reject)
        self.import_button.setEnabled(False)
        self._origin, self.refusal = label(role="muted"), label(role="error", wrap=True)
        self._busy = QProgressBar(maximum=0, textVisible=False)
        self._busy.setFixedWidth(120)
        self.preview = Grid([Column("")])
        self.preview.setFixedHeight(132)
        self.result_view = Blocks(document)
        self.result_view.set_blocks(
            [Paragraph("Open a CSV, text or xlsx file, or paste cells from a spreadsheet.", True)]
        )
        choices_card = column(self.own_form, label("How it is read", "caption"), self._reading_form, None, margin=12)
        side = box(column(scrolled(box(choices_card))), "card")
        side.setFixedWidth(340)
        self._right = column(
            self.preview, scrolled(box(column(self.result_view, None, margin=10))), spacing=4, margin=6
        )
        head = row(column(label(title, "title"), label(words, "muted", wrap=True), spacing=2))
        head.setStretch(0, 1)
        for each in (self.file_button, self.paste_button):
            head.addWidget(each)
        foot = row(self._origin, self._busy, self.refusal, cancel, self.import_button, spacing=10)
        foot.insertStretch(2)
        foot.setStretch(3, 1)
        self.setLayout(column(head, row(side, box(self._right, "card"), spacing=12), foot, spacing=12, margin=16))
        for each in self.findChildren(QPushButton):
            each.setAutoDefault(False)
        self.preview.hide()
        self._busy.hide()
        self.resize(1120, 660)

    @property
    def busy(self) -> bool:
        """Whether the source is being read."""
        return self._pending is not None

    @property
    def origin(self) -> str:
        """The name of the file, if the source is one."""
        return self._source.name if isinstance(self._source, Path) else ""

    def add_field(self, key: str, words: str, field: Field, form: QFormLayout | None = None, value: Any = None) -> None:
        """Add a choice, whose value is kept in `values`."""
        self.fields[key], self.values[key] = field, value
        field.set_value(value)
        field.control.setAccessibleName(words)
        field.edited.connect(partial(self._choose, key))
        (caption := label(words)).setFixedSize(104, 26)
        (self.own_form if form is None else form).addRow(caption, field)

    def add_column(self, key: str, words: str) -> None:
        """Add the choice of one of the table's columns."""
        self._column_keys.append(key)
        self.add_field(key, words, ChoiceField({None: AUTOMATIC}))

    @staticmethod
    def analyse(table: Table, values: Values, project: Project) -> Any:
        """Return what the table holds. It runs on another thread. Raises InputError."""
        raise NotImplementedError

    def blocks(self, result: Any) -> list[Block]:
        """Return what shows the result."""
        raise NotImplementedError

    def taken(self, result: Any) -> tuple[Project, str]:
        """Return the project with the result in it, and the name of the first new entry. Raises InputError."""
        raise NotImplementedError

    def load(self, source: Path | str) -> None:
        """Read a file, or a text. What was chosen about the last one is forgotten."""
        self._source, self.reading = source, Reading(None, None, None)
        for key in (*(own.name for own in fields(Choices)), *self._column_keys, "unit"):
            self.values[key] = None
            self.fields[key].set_value(None)
        self._origin.setText(self.origin[:80] or "From the clipboard")
        self._start()

    def _ask_for_file(self) -> None:
        path, _ = QFileDialog.getOpenFileName(self, self._title, str(self.document.path or ""), _FILTER)
        if path:
            self.load(Path(path))

    def _paste(self) -> None:
        self.load(QGuiApplication.clipboard().text())

    def _choose(self, key: str, value: Any) -> None:
        if key == "header_line" and value is not None and (value < 0 or value % 1):
            self.fields[key].set_error("Must be a whole number from 0")
            return
        self.values[key] = value
        self.fields[key].set_value(value)
        for other in self._column_keys if key in ("sheet", "separator", "header_line", "encoding") else ():
            self.values[other] = None
        self._start()

    def _start(self) -> None:
        if self._source is None:
            return
        values, table = dict(self.values), self.reading.table
        choices = Choices(
            **{key: values[key] for key in _READING},
            header_line=None if values["header_line"] is None else int(values["header_line"]),
            missing=tuple(filter(None, map(str.strip, (values["missing"] or "").split(";")))),
        )
        if self._pending is not None:
            self._pending.cancel()
        analyse = partial(type(self).analyse, values=values, project=self.document.project)
        kept = table if table is not None and table.choices == choices else None
        self._pending = _reader.submit(_read, self._source, choices, kept, analyse)
        self.import_button.setEnabled(False)
        self.result_view.setEnabled(False)
        self.refusal.clear()
        self._busy.show()
        self._poll.start()

    def _collect(self) -> None:
        if self._pending is None or not self._pending.done():
            return
        done, self._pending = self._pending, None
        self._poll.stop()
        self._busy.hide()
        before, self.reading = self.reading.table, done.result()
        table, result, error = self.reading
        if table is None or table is not before:
            self._show_table(table)
        for field in self.fields.values():
            field.set_error("")
        self.result_view.setEnabled(True)
        self.result_view.set_blocks(self.blocks(result) if error is None else self._show_error(error))
        self.import_button.setEnabled(error is None)

    def _show_table(self, table: Table | None) -> None:
        self.preview.setVisible(table is not None)
        if table is None:
            return
        self._offer("sheet", {name: name for name in table.sheets}, table.sheet)
        self._reading_form.setRowVisible(self.fields["sheet"], bool(table.sheets))
        for key in ("encoding", "separator"):
            self._offer(key, _READING[key][1], getattr(table, key))
            self._reading_form.setRowVisible(self.fields[key], not table.sheets)
        for key in self._column_keys:
            self._offer(key, {own.name: own.name for own in table.columns})
        old, self.preview = (
            self.preview,
            Grid([Column("Line", number=True), *(Column(own.name) for own in table.columns)]),
        )
        self.preview.set_rows([line, *cells] for line, cells in table.preview())
        self.preview.setFixedHeight(old.maximumHeight())
        self._right.replaceWidget(old, self.preview)
        old.hide()
        old.deleteLater()

    def _offer(self, key: str, choices: Mapping[str, str], found: str | None = None) -> None:
        field = self.fields[key]
        assert isinstance(field, ChoiceField)
        automatic = f"{AUTOMATIC}: {choices.get(found, found)}" if found and self.values[key] is None else AUTOMATIC
        field.set_choices({None: automatic, **choices})
        field.set_value(self.values[key])

    def _show_error(self, error: InputError) -> list[Block]:
        if isinstance(error, NeedsChoice) and error.option in self.fields:
            if error.option == "sheet":
                self._offer("sheet", {name: name for name in error.among})
                self._reading_form.setRowVisible(self.fields["sheet"], True)
            self.fields[error.option].set_error("Choose here")
            return [Banner("warning", "A choice is needed", explain(error))]
        if len(error.problems) == 1:
            return [Banner("bad", "This cannot be imported", explain(error))]
        lines = [str(problem) for problem in error.problems[:_MOST_PROBLEMS]]
        return [
            Banner("bad", f"{len(error.problems)} faults", "Nothing is imported until they are mended."),
            Bullets(lines),
        ]

    def _import(self) -> None:
        try:
            project, name = self.taken(self.reading.result)
        except InputError as error:
            self.refusal.setText(explain(error))
            return
        self.document.replace(project, self._title)
        self.imported.emit(name)
        self.accept()
