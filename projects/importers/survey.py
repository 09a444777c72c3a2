"""Survey sheets: one finding a row, turned into entries for a project's `evidence`."""

import math
import re
import unicodedata
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

import numpy as np
from pydantic import TypeAdapter, ValidationError

from projects import limits as project_limits
from projects.errors import InputError, Problem, quoted
from projects.importers import limits
from projects.importers.cells import is_missing, tidy
from projects.importers.choices import NeedsChoice
from projects.importers.columns import cell_numbers, dates, is_negative_code
from projects.importers.table import Column, Table, folded, without_unit
from projects.importers.text import CODE_PAGES
from projects.importers.units import DENSITY, LENGTH, STRESS, unit_named
from projects.model.condition import FACES
from projects.model.evidence import Evidence
from projects.model.frame import Frame
from projects.model.material import PROPERTIES
from projects.model.project import Project

FIELDS: dict[str, tuple[str, ...]] = {
    "type": ("type", "finding", "kind"),
    "where": ("where", "location", "member", "element", "decay", "material", "action"),
    "what": ("what", "face", "side", "property"),
    "value": ("value", "result", "measured", "reading"),
    "std": ("std", "error", "sd", "standard deviation", "measuring error", "uncertainty"),
    "unit": ("unit", "units"),
    "year": ("year", "date", "when"),
    "name": ("name", "id", "label"),
    "note": ("note", "notes", "comment", "comments", "remark", "remarks"),
}
"""What a sheet may say of a finding, and the names under which its columns are known."""

_TYPES = {
    "decay_depth": ("decay", "drilling", "rot"),
    "residual_section": ("residual", "sound section"),
    "dimension": ("size",),
    "reading": (),
    "strength_tests": ("strength test", "test", "strength"),
    "measured_load": ("load", "permanent load"),
    "proof_load": ("proof",),
    "survival": ("survived", "years survived"),
}
_SIDES = {"b": ("width",), "h": ("depth", "height"), "d": ("diameter",)}
_PROPERTIES = dict.fromkeys(PROPERTIES, ()) | {"f_m": ("fm", "bending strength", "mor"), "E": ("stiffness", "moe")}
_NONE_FOUND = re.compile(r"none(?: found)?|not found|no decay|sound", re.IGNORECASE)
_CALENDAR = project_limits.YEARS


class Survey(NamedTuple):
    """The data of new entries for `Project.evidence` by name, the lines that each came from, and any warnings."""

    evidence: dict[str, dict[str, Any]]
    lines: dict[str, tuple[int, ...]]
    warnings: tuple[str, ...]


def survey_columns(table: Table) -> dict[str, list[Column]]:
    """Return the columns whose names mark them as each of the `FIELDS`."""
    return {key: [own for own in table.columns if folded(without_unit(own.name)) in FIELDS[key]] for key in FIELDS}


def read_survey(
    table: Table, project: Project, columns: Mapping[str, str] | None = None, defaults: Mapping[str, str] | None = None
) -> Survey:
    """Return findings that `project.patched({"evidence": …})` accepts. Raises InputError with every faulty row.

    `columns` names the column of any of the `FIELDS`, and `defaults` gives the text that stands for its empty cells.
    """
    if len(table.rows) > limits.FINDINGS:
        raise InputError((), f"the sheet has more than the limit of {limits.FINDINGS:,} findings")
    sheet = _Sheet(table, project, columns or {}, defaults or {})
    evidence: dict[str, dict[str, Any]] = {}
    lines: dict[str, tuple[int, ...]] = {}
    series: dict[tuple[str, str], str] = {}
    problems: list[Problem] = []
    checker = TypeAdapter[Evidence](Evidence)
    for row, line in enumerate(table.lines):
        try:
            entry = sheet.finding(row)
            checker.validate_python(entry)
        except (InputError, ValidationError) as error:
            found = error if isinstance(error, InputError) else InputError.from_validation(error)
            problems += found.under(f"line {line}").problems
            continue
        given = (
            " ".join(sheet.text("name", row).split()) or f"{entry['type'].replace('_', ' ')} {sheet.text('where', row)}"
        )
        name = _unused(given.strip()[:90], {*project.evidence, *evidence})
        if entry["type"] == "strength_tests":  # results on one material make one finding
            name = series.setdefault((entry["material"], entry["property"]), name)
        if name in evidence:
            evidence[name]["values"] += entry["values"]
            if (note := entry.get("note")) and note not in evidence[name].get("note", ""):
                evidence[name]["note"] = "\n".join(filter(None, (evidence[name].get("note"), note)))
        else:
            evidence[name] = entry
        lines[name] = (*lines.get(name, ()), line)
    if not problems:
        try:
            project.patched({"evidence": evidence})
        except InputError as error:
            for place, cause in error.problems:
                ours = len(place) > 1 and place[0] == "evidence" and place[1] in lines
                problems.append(Problem((f"line {lines[str(place[1])][0]}", *place[2:]) if ours else place, cause))
    if problems:
        raise InputError(*problems[0], problems[1:])
    return Survey(evidence, lines, tuple(dict.fromkeys((*table.warnings, *sheet.warnings))))


def _unused(name: str, taken: set[str]) -> str:
    return next(own for own in (name, *(f"{name} {n}" for n in range(2, len(taken) + 3))) if own not in taken)


def _one_of(text: str, field: str, known: Mapping[str, Iterable[str]] | Iterable[str]) -> str:
    """Return the known name that the text stands for."""
    others = known if isinstance(known, Mapping) else dict.fromkeys(known, ())
    if text in others:
        return text
    keys = {folded(text), folded(text).rstrip(".")}
    found = [name for name, more in others.items() if keys & {folded(own) for own in (name, *more)}]
    if len(found) != 1:
        names = ", ".join(map(quoted, list(others)[:12])) or "nothing, as the project has none yet"
        raise InputError((field,), f"{f'{quoted(text)} is not known' if text else 'is missing'}: write one of {names}")
    return found[0]


class _Sheet:
    """A table's cells by field."""

    def __init__(self, table: Table, project: Project, chosen: Mapping[str, str], defaults: Mapping[str, str]) -> None:
        self._table, self._project, self.warnings = table, project, list[str]()
        self._columns = survey_columns(table) | {key: [table.column(name, key)] for key, name in chosen.items()}
        for key in ("type", "value"):
            if not self._columns[key] and key not in defaults:
                cause = f"no column is named {quoted(key)}; choose the one that holds it"
                raise NeedsChoice((), cause, key, (own.name for own in table.columns))
        used = {own for columns in self._columns.values() for own in columns}
        if unused := [quoted(own.name) for own in table.columns if own not in used]:
            self.warnings.append(f"Columns not read: {', '.join(unused)}.")
        self._cells = {key: self._merged(key, defaults.get(key, "")) for key in FIELDS}
        if table.encoding_guessed and table.encoding != "cp1252":  # names and notes go into the report
            for key in ("name", "note"):
                for row, (text, column) in enumerate(self._cells[key]):
                    if not text.isascii():
                        cause = f"{quoted(text)} may be misread, as the file is not UTF-8; choose the encoding"
                        raise NeedsChoice(table.place(row, column), cause, "encoding", CODE_PAGES)
        self._values, self._stds = self._numbers("value"), self._numbers("std")
        self._years = self._read_years()

    def _merged(self, key: str, default: str) -> list[tuple[str, Column]]:
        """Return each row's first filled cell among the field's columns."""
        columns = self._columns[key] or [Column(-1, key, "empty", None)]
        filled = [(default, columns[0])] * len(self._table.rows)
        for column in reversed(self._columns[key]):
            for row, cell in enumerate(self._table.cells(column)):
                if cell.strip(" \t\0-–"):
                    filled[row] = unicodedata.normalize("NFC", cell).replace("\0", "").strip(), column
        return filled

    def text(self, key: str, row: int) -> str:
        return self._cells[key][row][0]

    def _where(self, row: int, heading: str) -> str:
        """Return what the row names: from the column with this heading, if the sheet has one and it is filled."""
        cells = self._table.rows[row]
        own = (cells[c.index] for c in self._columns["where"] if folded(c.name) == heading and c.index < len(cells))
        return unicodedata.normalize("NFC", next(own, "")).strip() or self.text("where", row)

    def _numbers(self, key: str) -> list[tuple[float, str | None]]:
        texts = [re.sub("^<" if key == "value" else r"^(±|\+/?-)", "", text) for text, _ in self._cells[key]]
        texts = ["" if _NONE_FOUND.fullmatch(text) else text for text in texts]
        read, units, warnings = cell_numbers(self._table, self._cells[key][0][1], texts)
        self.warnings += warnings
        return [(math.nan if is_negative_code(read[text]) else read[text], units.get(text)) for text in texts]

    def _read_years(self) -> list[float]:
        """Return each row's calendar year or age; NaN where it has none."""
        texts, column = [tidy(text) for text, _ in self._cells["year"]], self._cells["year"][0][1]
        plain = [bool(re.fullmatch(r"\d{1,4}(?:[.,]\d+)?", text)) for text in texts]
        cells = ["" if own or is_missing(text) else text for text, own in zip(texts, plain, strict=True)]
        try:
            days, _ = dates(self._table, column, cells)
        except NeedsChoice:  # day and month do not matter where the year is written in full
            if not all(re.search(r"\d{4}", cell) for cell in cells if cell):
                raise
            days = np.array([(re.findall(r"\d{4}", cell) or ["NaT"])[0] for cell in cells], dtype="datetime64[D]")
        years = np.where(np.isnat(days), np.nan, days.astype("datetime64[Y]").astype(np.int64) + 1970).tolist()
        return [
            float(text.replace(",", ".")) if own else year for text, own, year in zip(texts, plain, years, strict=True)
        ]

    def _year(self, row: int, needed: bool) -> dict[str, float]:
        year, known = self._years[row], self._project.dates
        if math.isnan(year):
            if not needed:
                return {}
            if known.built is None or known.assessed is None:
                raise InputError(("year",), "is missing: add it, or give the project its dates")
            self.warnings.append(f"Findings without a year were dated to the assessment, {known.assessed.year}.")
            return {"year": known.age}
        if year <= _CALENDAR:
            self.warnings.append(f"Years up to {_CALENDAR} were read as the structure's age, not as calendar years.")
            return {"year": year}
        if known.built is None:
            raise InputError(("year",), f"{year:g} is a calendar year: give the project its year of construction")
        if year < known.built:
            raise InputError(("year",), f"{year:g} is before the construction in {known.built}: correct one of them")
        return {"year": year - known.built}

    def _measured(self, key: str, row: int, units: Mapping[str, float] | None) -> float:
        """Return the value or its error in the first of `units`; without them, as it stands."""
        value, own = (self._values if key == "value" else self._stds)[row]
        if math.isnan(value):
            what = "the measured value" if key == "value" else "the standard deviation of the measuring error"
            raise InputError((key,), f"is missing: add {what}")
        if key == "std" and own is None and not self.text("unit", row):
            own = self._cells[key][row][1].unit or self._values[row][1] or self._cells["value"][row][1].unit
        written = own or self.text("unit", row) or self._cells[key][row][1].unit
        unit = written and unit_named(written)
        if key == "std" and "%" in (own, self._cells[key][row][1].unit):
            return value / 100 * abs(self._measured("value", row, units))
        if units is None:
            if written and unit not in ("kN", "kN/m", "kN/m2") and folded(written) not in ("years", "year", "a"):
                raise InputError((key,), f"is in {quoted(written)}: give a load in kN, kN/m or kN/m2, as its action is")
            return value
        if written and unit not in units:
            raise InputError((key,), f"cannot be in {quoted(written)}: use one of {', '.join(units)}")
        return float(f"{value * units[unit]:.12g}") if unit else value

    def _decay(self, row: int) -> str:
        """Return the decay that the row names, by its own name or by its member's."""
        return _one_of(
            self._where(row, "decay"), "where", {name: (own.member,) for name, own in self._project.decay.items()}
        )

    def finding(self, row: int) -> dict[str, Any]:
        """Return the row as the data of one entry."""
        kind, project = _one_of(self.text("type", row), "type", _TYPES), self._project
        what, written = self.text("what", row), self.text("value", row)
        members = project.structure.members if isinstance(project.structure, Frame) else {}
        entry: dict[str, Any] = {"type": kind}
        units: Mapping[str, float] | None = LENGTH
        if kind in ("decay_depth", "residual_section"):
            entry["decay"] = self._decay(row)
        elif kind in ("dimension", "reading"):
            entry["member"] = _one_of(self._where(row, "member"), "where", list(members))
        elif kind == "strength_tests":
            entry["material"] = _one_of(self._where(row, "material"), "where", list(project.materials))
        elif kind != "survival":
            entry["action"], units = _one_of(self._where(row, "action"), "where", list(project.actions)), None
        if kind == "decay_depth":
            entry["face"] = _one_of(what, "what", FACES)
        elif kind in ("residual_section", "dimension"):
            entry["side"] = _one_of(what, "what", _SIDES)
        elif kind in ("reading", "strength_tests"):
            entry["property"] = _one_of(what or ("" if kind == "reading" else "f_m"), "what", _PROPERTIES)
            units = DENSITY if entry["property"] == "density" else STRESS
        if _NONE_FOUND.fullmatch(written) or (written.startswith("<") and kind != "decay_depth"):
            cause = (
                'write "<5" for decay that was not found, where 5 mm would have been seen; other findings need a number'
            )
            raise InputError(("value",), f"{quoted(written)} cannot be used: {cause}")

        if kind == "survival":
            entry["years"] = self._measured("value", row, None)
        else:
            entry |= self._year(row, needed=kind in ("decay_depth", "residual_section", "proof_load"))
            value = self._measured("value", row, units)
            if kind == "strength_tests":
                entry["values"] = [value]
            elif kind == "proof_load":
                std = 0.0 if math.isnan(self._stds[row][0]) else self._measured("std", row, None)
                load = {"distribution": "normal", "mean": value, "std": std} if std else value
                entry["loads"] = {entry.pop("action"): load}
            else:
                entry |= {"value": value, "std": self._measured("std", row, units)}
        if written.startswith("<"):
            entry["none_found"] = True
        return entry | ({"note": note} if (note := self.text("note", row)) else {})
