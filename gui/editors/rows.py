"""The rows of which forms are declared. A row names a key, the field that edits it, and when it applies."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from gui.widgets.fields import ChoiceField, Field, FlagField, NotesField, NumberField, TextField, TickField
from gui.widgets.numbers import format_number
from gui.widgets.quantity import QuantityEditor
from gui.widgets.table import Column, TableField
from projects.edits import Changes, get, put
from projects.errors import InputError, Place
from projects.model.project import Project

_NUMBER = re.compile(r"-?\d[\d.]*(?:e[+-]?\d+)?")


class Entry(NamedTuple):
    """What a form is bound to: a place in the project, and the plain data that stands there."""

    project: Project
    place: Place
    data: Any

    @property
    def name(self) -> str:
        """The entry's name: the last key of its place."""
        return str(self.place[-1])

    def get(self, key: str) -> Any:
        """Return the value under a dotted key, or None."""
        return get(self.data, path(key))


def path(key: str) -> Place:
    """Turn "events.rate" into a place."""
    return tuple(int(part) if part.isdecimal() else part for part in key.split(".") if part)


@dataclass(frozen=True)
class Row:
    """One line of a form.

    It shows and sets the dotted `key` below the entry, unless `read` and `write` say otherwise; `write` returns
    {dotted key: value}, where "" is the entry itself and a tuple is a place anywhere in the project. Rows with `read`
    may take any `key` that names them.
    `prepare` sets up the field for an entry before the value is shown. `note` tells where the value comes from.
    """

    key: str
    words: str
    make: Callable[[], Field]
    help: str = ""
    when: Callable[[Entry], object] | None = None
    read: Callable[[Entry], Any] | None = None
    write: Callable[[Entry, Any], Mapping[Any, Any]] | None = None
    prepare: Callable[[Any, Entry], None] | None = None
    note: Callable[[Entry], str] | None = None
    wide: bool = False

    def value(self, entry: Entry) -> Any:
        """Return what the field shows for the entry."""
        return self.read(entry) if self.read else entry.get(self.key)

    def changes(self, entry: Entry, value: Any) -> Changes:
        """Return what changes in the project when the field sends this value."""
        written = self.write(entry, value) if self.write else {self.key: None if value == "" else value}
        return {key if isinstance(key, tuple) else (*entry.place, *path(key)): each for key, each in written.items()}


class Section(NamedTuple):
    """Rows under a heading. It is hidden when none of them applies."""

    title: str
    rows: Sequence[Row]
    words: str = ""


def text(key: str, words: str, placeholder: str = "", **more: Any) -> Row:
    """Return a row for one line of text."""
    return Row(key, words, lambda: TextField(placeholder), **more)


def notes(key: str, words: str, placeholder: str = "", **more: Any) -> Row:
    """Return a row for several lines of text."""
    return Row(key, words, lambda: NotesField(placeholder), wide=True, **more)


def flag(key: str, words: str, **more: Any) -> Row:
    """Return a row for yes or no."""
    return Row(key, words, lambda: FlagField(words), **more)


def number(key: str, words: str, unit: str = "", default: str | Callable[[Entry], Any] = "", **more: Any) -> Row:
    """Return a row for a number. `default` is what holds while the field is empty, and is shown in grey."""

    def prepare(field: NumberField, entry: Entry) -> None:
        shown = default(entry) if callable(default) else default
        field.line.setPlaceholderText(shown if isinstance(shown, str) else format_number(shown, 5))

    return Row(key, words, lambda: NumberField(unit), prepare=prepare, **more)


def percent(key: str, words: str, default: str | Callable[[Entry], Any] = "", **more: Any) -> Row:
    """Return a row for a share, which is typed in per cent."""

    def read(entry: Entry) -> float | None:
        return entry.get(key) and 100 * entry.get(key)

    def write(entry: Entry, typed: float | None) -> dict[str, Any]:
        changes = {key: typed and float(f"{typed / 100:.14g}")}
        try:
            put(entry.project, {(*entry.place, *path(key)): changes[key]})
        except InputError as error:  # the limits are told in per cent too
            place, cause = error.problems[0]
            if place == (*entry.place, *path(key)):
                raise InputError((), _NUMBER.sub(lambda own: f"{100 * float(own[0]):g} %", cause)) from None
        return changes

    return number(key, words, "%", default, read=read, write=write, **more)


def choice(
    key: str,
    words: str,
    choices: Mapping[Any, str] | Callable[[Entry], Mapping[Any, str]],
    placeholder: str = "",
    **more: Any,
) -> Row:
    """Return a row for one of {value: words}."""

    def prepare(field: ChoiceField, entry: Entry) -> None:
        field.set_choices(choices(entry) if callable(choices) else choices)

    return Row(key, words, lambda: ChoiceField(placeholder=placeholder), prepare=prepare, **more)


def quantity(
    key: str,
    words: str,
    unit: str = "",
    fractile: float = 0.05,
    default: str | Callable[[Entry], Any] | None = None,
    **more: Any,
) -> Row:
    """Return a row for a number or a distribution. With a `default`, in words or as a quantity, it may be empty."""

    def make() -> QuantityEditor:
        placeholder = default if isinstance(default, str) else ""
        return QuantityEditor(unit, fractile, placeholder=placeholder, optional=default is not None)

    def prepare(field: QuantityEditor, entry: Entry) -> None:
        field.set_default(default(entry) if callable(default) else None)

    return Row(key, words, make, prepare=prepare, **more)


def table(key: str, words: str, columns: Sequence[Column], new_row: str = "", **more: Any) -> Row:
    """Return a row for a small table, whose value is a list of rows."""
    return Row(key, words, lambda: TableField(columns, new_row), wide=True, **more)


def subset(key: str, words: str, choices: Callable[[Entry], Mapping[Any, str]], **more: Any) -> Row:
    """Return a row for any of {value: words}, where these depend on the project."""
    return Row(key, words, TickField, prepare=lambda field, entry: field.set_choices(choices(entry)), **more)


def only(when: Callable[[Entry], object], sections: Sequence[Section], prefix: str = "") -> list[Section]:
    """Return the sections for those entries alone that `when` admits. `prefix` sets their keys apart in the form."""

    def narrowed(own: Row) -> Row:
        def applies(entry: Entry) -> bool:
            return bool(when(entry) and (own.when is None or own.when(entry)))

        return replace(own, key=prefix + own.key, when=applies, read=own.value, write=own.changes)

    return [section._replace(rows=[narrowed(own) for own in section.rows]) for section in sections]


def named(names: Any) -> dict[str, str]:
    """Return choices that are shown by their own names."""
    return {name: name for name in names}
