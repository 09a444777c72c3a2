"""The dialogs for test results, snow records and survey sheets."""

from typing import Any

from PySide6.QtWidgets import QWidget

from gui.condition.words import TYPES
from gui.document import Document
from gui.editors.rows import named
from gui.editors.years import age_in, shown_year, year_unit
from gui.importing import content
from gui.importing.dialog import ImportDialog, Values
from gui.present import today
from gui.results.content import Block
from gui.widgets.basics import label
from gui.widgets.fields import ChoiceField, NumberField, TextField
from projects import limits
from projects.edits import fresh_name, put
from projects.errors import InputError, quoted
from projects.importers.choices import NeedsChoice
from projects.importers.survey import Survey, read_survey
from projects.importers.table import Table
from projects.importers.units import DENSITY, LENGTH, SNOW, STRESS
from projects.model.material import PROPERTY_LABELS
from projects.model.project import Project
from projects.results.imports import ImportedSnow, ImportedTests

_FROM_FILE = {None: "As the file says"}
_SURVEY_COLUMNS = {
    "type": "Type",
    "where": "Where",
    "what": "Face, side",
    "value": "Value",
    "std": "Error",
    "unit": "Unit",
    "year": "Date",
    "name": "Name",
    "note": "Note",
}


def _units(*units: str) -> dict[str, str]:
    return {unit: unit.replace("2", "²").replace("3", "³") for unit in units}


def _scales(key: str) -> dict[str, float]:
    return DENSITY if key == "density" else STRESS


class SpecimensImport(ImportDialog):
    """Test results become a finding on a material."""

    def __init__(self, parent: QWidget, document: Document) -> None:
        super().__init__(parent, document, "Import test results", "One result for each specimen, in a column.")
        project = document.project
        self.add_column("column", "Column")
        self.add_field("unit", "Unit", ChoiceField({**_FROM_FILE, **_units(*STRESS, *DENSITY)}))
        properties = {key: words for key, (words, _) in PROPERTY_LABELS.items()}
        self.add_field("property", "Property", ChoiceField(properties), value="f_m")
        materials = named(project.materials)
        self.add_field("material", "Material", ChoiceField(materials), value=next(iter(materials), None))
        self.add_field("year", "Date", NumberField(year_unit(project)), value=shown_year(project, today(project)))
        families = {"lognormal": "Lognormal", "normal": "Normal", "weibull": "Weibull"}
        self.add_field("family", "Plot as", ChoiceField(families), value="lognormal")

    @staticmethod
    def analyse(table: Table, values: Values, project: Project) -> ImportedTests:
        from solver.imports import import_tests

        result = import_tests(table, values["column"], values["unit"], values["family"])
        if result.count > limits.TESTS:
            raise InputError((result.column,), f"has {result.count:,} results; a finding can hold {limits.TESTS:,}")
        if result.unit not in (scales := _scales(values["property"])):
            words = PROPERTY_LABELS[values["property"]][0].lower()
            cause = f"{quoted(result.unit)} is no unit of {words}" if result.unit else "the file does not give the unit"
            raise NeedsChoice((result.column,), f"{cause}; choose one", "unit", scales)
        return result

    def blocks(self, result: ImportedTests) -> list[Block]:
        return content.tests_blocks(result)

    def taken(self, result: ImportedTests) -> tuple[Project, str]:
        project, values = self.document.project, self.values
        if values["material"] is None:
            raise InputError((), "add a material first")
        scale, name = _scales(values["property"])[result.unit or ""], fresh_name("Strength tests", project.evidence)
        try:
            age = age_in(project, values["year"])
        except InputError as error:
            raise error.under("Date") from None
        finding = {
            "type": "strength_tests",
            **{key: values[key] for key in ("material", "property")},
            "year": age,
            "values": [float(f"{value * scale:.12g}") for value in result.values],
            "note": f"From {self.origin or 'the clipboard'}, column {result.column}",
        }
        return put(project, {("evidence", name): finding}), name


class SnowImport(ImportDialog):
    """A daily record becomes a snow action, or the values of one that the project has."""

    def __init__(self, parent: QWidget, document: Document) -> None:
        words = "A load or a depth of water on the ground for each day, over many winters."
        super().__init__(parent, document, "Import a snow record", words)
        self.add_column("column", "Column")
        units = {unit: f"{words} of water" if unit in LENGTH else words for unit, words in _units(*SNOW).items()}
        self.add_field("unit", "Unit", ChoiceField({**_FROM_FILE, **units}))
        self.add_column("date_column", "Date column")
        models = {"value": "Its annual maximum", "events": "Its snow packs"}
        self.add_field("model", "Take", ChoiceField(models), value="value")
        snow = [name for name, own in document.project.actions.items() if own.kind == "snow" and not own.follows]
        targets: dict[Any, str] = {None: "A new action", **{name: f"The action {name}" for name in snow}}
        self.add_field("action", "Into", ChoiceField(targets))
        note = "The action is then in kN/m² on the ground. Its loads or its factor must hold the roof's shape factor."
        self.own_form.addRow(label(note, "muted", wrap=True))

    @staticmethod
    def analyse(table: Table, values: Values, project: Project) -> ImportedSnow:
        from solver.imports import import_snow

        return import_snow(table, values["column"], values["unit"], values["date_column"])

    def blocks(self, result: ImportedSnow) -> list[Block]:
        return content.snow_blocks(result)

    def taken(self, result: ImportedSnow) -> tuple[Project, str]:
        project = self.document.project
        if (data := result.action(self.values["model"], self.origin)) is None:
            raise InputError((), "the record is too short for this fit: see the warnings")
        name = self.values["action"] or fresh_name("snow", project.actions)
        keys = ("kind", "value", "events", "characteristic", "source")
        return put(project, {("actions", name, key): data.get(key) for key in keys}), name


class SurveyImport(ImportDialog):
    """Each row becomes a finding."""

    def __init__(self, parent: QWidget, document: Document) -> None:
        words = "One finding a row, with columns such as: name, type, where, what, date, value, error, unit, note."
        super().__init__(parent, document, "Import a survey sheet", words)
        for key, caption in _SURVEY_COLUMNS.items():
            self.add_column(key, caption)
        self.own_form.addRow(label("Where the sheet says nothing", "caption"))
        self.add_field("default type", "Type", ChoiceField({None: "Not given", **TYPES}))
        for key, example in (("std", "such as 2 mm or 5 %"), ("year", "such as 2026")):
            self.add_field(f"default {key}", _SURVEY_COLUMNS[key], TextField(example))

    @staticmethod
    def analyse(table: Table, values: Values, project: Project) -> tuple[Survey, Project]:
        columns = {key: values[key] for key in _SURVEY_COLUMNS if values[key]}
        defaults = {key: text for key in _SURVEY_COLUMNS if (text := values.get(f"default {key}"))}
        survey = read_survey(table, project.patched({"variants": None, "analyses": None}), columns, defaults)
        if not survey.evidence:
            raise InputError((), "the sheet has no findings")
        return survey, put(project, {("evidence", name): data for name, data in survey.evidence.items()})

    def blocks(self, result: Any) -> list[Block]:
        return content.survey_blocks(*result)

    def taken(self, result: tuple[Survey, Project]) -> tuple[Project, str]:
        return result[1], next(iter(result[0].evidence))
