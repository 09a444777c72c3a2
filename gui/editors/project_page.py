"""The Project step: particulars, target, and the settings of the Eurocode check and of the probabilistic model."""

import re
from collections.abc import Mapping
from datetime import date
from typing import Any

from PySide6.QtWidgets import QTabWidget, QWidget

from gui.document import Document
from gui.editors.entries import EntriesPage
from gui.editors.factors import factors
from gui.editors.form import LABEL_WIDTH, Form
from gui.editors.rows import Entry, Row, Section, choice, flag, named, notes, number, quantity, text
from gui.editors.view import View
from gui.editors.years import redated, year
from gui.library import catalogues
from gui.library.picker import Picker
from gui.widgets.basics import box, button, column, label, row, sheet
from gui.widgets.numbers import format_number
from projects import library
from projects.edits import put
from projects.errors import Place
from projects.model.formula import Formula
from projects.model.settings import CodeSettings, ModelSettings
from projects.verdict import years


def _set_built(entry: Entry, typed: float | None) -> dict[str, Any]:
    """A structure that stands is assessed today, unless another date is given. Else it would count as new."""
    built = int(typed) if typed is not None and typed % 1 == 0 else typed
    if not isinstance(built, int):
        return {"dates.built": built}
    changes, dates, now = {**redated(entry.project, built), "dates.built": built}, entry.project.dates, date.today()
    if dates.built is None and dates.assessed is None and built <= now.year:
        changes["dates.assessed"] = now.isoformat()
    return changes


def _set_assessed(entry: Entry, typed: str) -> dict[str, Any]:
    """A date with points has the day first, and so has one with slashes if it cannot be read otherwise."""
    parts = re.fullmatch(r"(\d{1,2})([./]) ?(\d{1,2})\2 ?(\d{4})", typed)
    if parts and (parts[2] == "." or int(parts[1]) > 12):
        typed = f"{parts[4]}-{parts[3]:0>2}-{parts[1]:0>2}"
    return {"dates.assessed": typed or None}


def _age(entry: Entry) -> str:
    if age := entry.project.dates.age:
        return f"The structure is then {years(age)} old. Failure counts from then."
    return "Both dates are needed to tell its age."


PARTICULARS = [
    Section(
        "",
        [
            text("title", "Title", "such as: Roof of the old mill", wide=True),
            *(text(f"particulars.{key}", key.capitalize(), wide=True) for key in ("client", "site", "firm")),
            *(text(f"particulars.{key}", key.capitalize()) for key in ("author", "checker", "revision")),
        ],
    ),
    Section(
        "Dates",
        [
            number(
                "dates.built",
                "Built in",
                "year",
                "not known",
                write=_set_built,
                help="With it, every point in time is shown as a calendar year.",
            ),
            text("dates.assessed", "Assessed on", "such as 2026-03-31", write=_set_assessed, note=_age),
        ],
    ),
    Section(
        "In your own words",
        [
            notes("particulars.scope", "Scope", "Why the structure is assessed, and what the assessment covers"),
            notes("particulars.conclusions", "Conclusions", "What you conclude and advise"),
        ],
    ),
]


def _target(key: str, words: str, unit: str, help: str) -> Row:
    """A target with other figures is no longer the one that its source names."""
    return number(key, words, unit, write=lambda entry, value: {key: value, "source": None}, help=help)


TARGET = [
    Section(
        "",
        [
            _target("beta", "Reliability index β", "", "The higher, the safer: 3.8 means about one failure in 14 000."),
            _target("period", "Reference period", "years", "The time within which that probability holds."),
            text("source", "Source", "your own choice", wide=True),
        ],
    )
]


def _preset(words: str, presets: Mapping[str, Mapping[str, Any]], first: str, defaults: Mapping[str, Any]) -> Row:
    """Return the row that picks among presets. Each sets its own keys, and the other presets' keys to their default."""
    keys = {key for preset in presets.values() for key in preset} - {"source"}
    sets = {
        name: {key: preset.get(key, defaults.get(key)) for key in keys}
        for name, preset in {first: {}, **presets}.items()
    }

    def read(entry: Entry) -> str | None:
        return next((name for name, values in sets.items() if all(entry.get(k) == v for k, v in values.items())), None)

    def note(entry: Entry) -> str:
        return presets.get(read(entry) or "", {}).get("source", "")

    return choice("preset", words, named(sets), "My own", read=read, write=lambda _, name: sets[name], note=note)


def _gamma_m(entry: Entry) -> str:
    values = entry.project.library.factors.gamma_M
    return f"{values['solid']:g} solid, {values['glulam']:g} glulam"


def _k_def(entry: Entry) -> float:
    return entry.project.library.factors.k_def[entry.get("service_class") - 1]


def _k_mods(entry: Entry) -> str:
    table = entry.project.library.factors.k_mod
    values = ", ".join(f"{name} {triple[entry.get('service_class') - 1]:g}" for name, triple in table.items())
    return f"k_mod: {values}"


_SERVICE_CLASSES = {1: "1: heated indoors", 2: "2: under cover", 3: "3: open to the weather"}
_RULES = {"6.10": "Equation 6.10", "6.10ab": "Equations 6.10a and 6.10b", "own": "Only my own combinations"}

CODE = [
    Section(
        "",
        [
            _preset("National values", library.presets()["national"], "Recommended values", CodeSettings().to_data()),
            choice("service_class", "Service class", _SERVICE_CLASSES, note=_k_mods),
            choice("combination", "Combinations", _RULES, help="EN 1990, 6.4.3.2. Your own are checked as well."),
        ],
    ),
    Section(
        "Partial factors",
        [
            number("gamma_G", "Permanent, γ_G", help="EN 1990, Table A1.2(B)."),
            number("gamma_G_favourable", "Permanent if favourable"),
            number("gamma_Q", "Variable, γ_Q"),
            number("xi", "Reduction ξ in 6.10b", when=lambda entry: entry.get("combination") == "6.10ab"),
            number("gamma_M", "Timber, γ_M", default=_gamma_m, help="EN 1995-1-1, Table 2.3."),
        ],
    ),
    Section(
        "Resistance",
        [
            number("k_cr", "Crack factor k_cr", help="The share of the width that carries shear: EN 1995-1-1, 6.1.7."),
            number("k_sys", "System factor k_sys", help="For members that share their load: EN 1995-1-1, 6.6."),
            flag("size_effect", "Count the size effect: small sections are stronger"),
        ],
    ),
    Section(
        "Deflection",
        [
            number("deflection_instant", "Instantaneous limit: span ÷", help="EN 1995-1-1, Table 7.2."),
            number("deflection_final", "Final limit: span ÷", help="With creep."),
            number("k_def", "Creep factor k_def", default=_k_def, help="EN 1995-1-1, Table 3.2."),
        ],
    ),
]

COMBINATION = [
    Section(
        "",
        [
            number("k_mod", "k_mod", default="of the shortest action", help="EN 1995-1-1, 3.1.3."),
            factors("as the largest permanent factor"),
        ],
    )
]

_LOAD_RULES = {
    "ferry_borges": "Ferry Borges-Castanheta",
    "turkstra": "Turkstra's rule",
}


def _uncertainty(key: str, words: str, fractile: float, help: str) -> Row:
    def source(entry: Entry) -> str:
        return " ".join(filter(None, (help, entry.get(f"{key}.source"))))

    return quantity(key, words, fractile=fractile, default="none", note=source)


MODEL = [
    Section(
        "Model uncertainties",
        [
            _preset("From the library", library.presets()["uncertainties"], "None", ModelSettings().to_data()),
            _uncertainty("resistance_uncertainty", "Of the resistance", 0.05, "Multiplies all strengths."),
            _uncertainty("load_uncertainty", "Of the load effect", 0.95, "Multiplies all forces."),
        ],
        "No calculation is exact. Leaving these out makes β higher than it should be.",
    ),
    Section(
        "Resistance",
        [
            number("k_mod", "k_mod", default="of the shortest action", help="For duration of load and moisture."),
            number("k_cr", "Crack factor k_cr", help="The share of the width that carries shear."),
            flag("size_effect", "Count the size effect: small sections are stronger"),
        ],
    ),
    Section(
        "Loads, time and stiffness",
        [
            choice(
                "load_combination",
                "Variable actions meet by",
                _LOAD_RULES,
                help="How likely the peaks of two actions are to fall together.",
            ),
            year(
                "start_year",
                "Count failure from",
                help="Or from the assessment or the end of the years survived, whichever is latest.",
            ),
            flag("shear_deformation", "Count shear deformation, in every analysis"),
        ],
    ),
]


def _combination_summary(entry: Entry) -> str:
    return " + ".join(f"{format_number(factor, 3)} {name}" for name, factor in entry.get("factors").items())


class ProjectPage(View):
    """One tab for each group of settings. Those for timber are hidden while the structure is a formula."""

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.library_button = button("Pick from the library…", self.browse, "books")
        (gap := label()).setFixedWidth(LABEL_WIDTH)
        lead = box(row(gap, self.library_button, None, spacing=12))
        self.forms = {
            "particulars": Form(document, PARTICULARS, [()]),
            "target": Form(document, TARGET, [("target",)], lead=lead),
            "code": Form(document, CODE, [("code",)]),
            "model": Form(document, MODEL, [("model",)]),
        }
        words = "Ultimate combinations that are checked beside the automatic ones, or in their place."
        self.combinations = EntriesPage(
            document,
            "combination",
            "Own combinations",
            words,
            COMBINATION,
            _combination_summary,
            {"Add": self._combine},
        )
        self.tabs = QTabWidget()
        self._pages: dict[str, QWidget] = {}
        for key, title, words in (
            ("particulars", "Particulars", "They stand on the title page of the report."),
            ("target", "Target", "The reliability that the structure must reach."),
            ("code", "Eurocode check", "The settings of EN 1990 and EN 1995-1-1. An emptied field takes its default."),
            ("combinations", "Own combinations", ""),
            ("model", "Probabilistic model", "What the reliability analyses assume beyond materials and loads."),
        ):
            page = sheet(title, words, self.forms[key]) if key in self.forms else self.combinations
            self._pages[key] = box(column(page), "sunken")
            self.tabs.addTab(self._pages[key], title)
        self.setLayout(column(box(column(self.tabs), "panel")))

    def refresh(self) -> None:
        timber = not isinstance(self.document.project.structure, Formula)
        for key in ("code", "combinations", "model"):
            self.tabs.setTabVisible(self.tabs.indexOf(self._pages[key]), timber)

    def reveal(self, place: Place) -> None:
        """Turn to the tab that holds a place in the project."""
        key = "combinations" if place[:2] == ("code", "combinations") else str(place[0])
        self.tabs.setCurrentWidget(self._pages.get(key, self._pages["particulars"]))

    def browse(self) -> None:
        """Pick the target from the library."""
        self.reveal(("target",))
        Picker(self, catalogues.targets(), self._set_target)

    def _set_target(self, name: str) -> None:
        target = library.presets()["targets"][name]
        self.document.replace(put(self.document.project, {("target",): target}), "Change target")

    def _combine(self) -> None:
        project = self.document.project
        code, actions = project.code, project.actions.items()
        given = {name: code.gamma_G if action.kind == "permanent" else code.gamma_Q for name, action in actions}
        self.combinations.add("combination", {"factors": given})
