"""The Materials step."""

from typing import Any, get_args

from gui.document import Document
from gui.editors import resolved
from gui.editors.entries import EntriesPage
from gui.editors.rows import Entry, Row, Section, choice, flag, number, quantity, table, text
from gui.library import catalogues
from gui.library.picker import Picker
from gui.widgets.numbers import format_number
from gui.widgets.quantity import leading_number
from gui.widgets.table import Column
from projects import library
from projects.edits import fresh_name
from projects.model.material import PROPERTIES, PROPERTY_LABELS, CodeValue, Property

REFERENCE: tuple[Property, ...] = ("f_m", "E", "density")
_MEANS = ("E", "density", "G")
_TYPES = {"solid": "Solid timber", "glulam": "Glulam"}
_CODE_LABELS: dict[str, tuple[str, str]] = {
    **{str(key): words for key, words in PROPERTY_LABELS.items()},
    "E": ("Modulus of elasticity, mean", "MPa"),
    "E_05": ("Modulus of elasticity, 5 %", "MPa"),
    "G": ("Shear modulus, mean", "MPa"),
    "G_05": ("Shear modulus, 5 %", "MPa"),
    "density": ("Density, mean", "kg/m³"),
}


def _in_force(entry: Entry, key: Property) -> float | dict[str, Any] | None:
    """Return the quantity that holds for a property that the material leaves open."""
    timber = resolved.material(entry.project, entry.name)
    if timber is None or entry.get(key) is not None:
        return None
    law = timber.laws[key]
    if law.fixed:
        return _tidy(law.mean)
    level = {"mean": _tidy(law.mean)}
    if entry.get("class") and key not in _MEANS:
        level = {"characteristic": _tidy(law.fractile(0.05)), "fractile": 0.05}
    family = entry.project.library.timber.relations[key].distribution
    return {"distribution": family, **level, "cov": _tidy(law.std / law.mean)}


def _tidy(value: Any) -> float:
    return float(f"{float(value):.6g}")


def _property(key: Property) -> Row:
    def source(entry: Entry) -> str:
        timber = resolved.material(entry.project, entry.name)
        return timber.sources[key] if timber else ""

    words, unit = PROPERTY_LABELS[key]
    return quantity(key, words, unit, default=lambda entry: _in_force(entry, key), note=source)


def _code_value(key: str) -> Row:
    def default(entry: Entry) -> float | None:
        timber = resolved.material(entry.project, entry.name)
        return timber.characteristic[key] if timber else None

    def source(entry: Entry) -> str:
        if entry.get(f"characteristic.{key}") is not None:
            return "Entered"
        if (grade := entry.get("class")) and entry.get(key.removesuffix("_05")) is None:
            return f"{grade}, {entry.project.library.classes[grade].source}"
        return "From the distribution above"

    return number(f"characteristic.{key}", *_CODE_LABELS[key], default, note=source)


def _classes(entry: Entry) -> dict[str | None, str]:
    grades = {**library.strength_classes(), **entry.project.library.to_data()["classes"]}
    named = {name: f"{name} ({catalogues.timber_words(grade).lower()})" for name, grade in grades.items()}
    return {None: "None: my own values", **named}


def _set_class(entry: Entry, grade: str | None) -> dict[str, Any]:
    """A material that gives up its class keeps the three values from which the others follow."""
    if grade is not None:
        return {"class": grade, "type": None}
    kept = {str(key): entry.get(key) or _in_force(entry, key) for key in REFERENCE}
    was = entry.get("class")
    return {"class": None, "type": entry.project.library.classes[was].type if was else entry.get("type"), **kept}


def _has_own_values(entry: Entry) -> bool:
    return bool(entry.get("characteristic")) or any(entry.get(key) is not None for key in PROPERTIES)


def _class_note(entry: Entry) -> str:
    if not (grade := entry.get("class")):
        return ""
    own = ". Your own values below go before those of the class." if _has_own_values(entry) else ""
    return entry.project.library.classes[grade].source + own


def _has_weak_sections(entry: Entry) -> bool:
    return entry.get("weak_sections") is not None


def _pairs(entry: Entry) -> list[list[Any]]:
    given, timber = entry.get("correlations"), resolved.material(entry.project, entry.name)
    return given if given != "jcss" else [[a, b, _tidy(rho)] for a, b, rho in (timber.correlations if timber else ())]


def _write_pairs(entry: Entry, rows: list[list[Any]]) -> dict[str, Any]:
    """Fill the gaps of a new row with the first pair that is still free."""
    pairs: list[list[Any]] = []
    for first, second, rho in rows:
        taken = [set(pair[:2]) for pair in pairs]
        free = ((a, b) for a in ([first] if first else PROPERTIES) for b in ([second] if second else PROPERTIES))
        pair = next((each for each in free if each[0] != each[1] and set(each) not in taken), (first, second))
        pairs.append([*pair, rho or 0.0])
    return {"correlations": pairs}


SECTIONS = [
    Section(
        "",
        [
            choice(
                "class",
                "Strength class",
                _classes,
                write=_set_class,
                note=_class_note,
                help="Bending strength, modulus and density give the other properties.",
            ),
            choice(
                "type",
                "Type of timber",
                _TYPES,
                when=lambda entry: not entry.get("class"),
                read=lambda entry: entry.get("type") or "solid",
            ),
            text("source", "Source of own values", "such as a test report", help="It is printed in the report."),
        ],
    ),
    Section(
        "Properties for the reliability analysis",
        [_property(key) for key in PROPERTIES],
        "Grey values are the defaults in force. Type over one to set your own, and clear it to get the default back.",
    ),
    Section("Characteristic values for the Eurocode check", [_code_value(key) for key in get_args(CodeValue)]),
    Section(
        "Weak sections",
        [
            flag(
                "weak_sections",
                "The strength varies along each piece (Isaksson's model)",
                write=lambda entry, weak: {"weak_sections": {} if weak else None},
            ),
            number("weak_sections.spacing", "Spacing", "m", when=_has_weak_sections),
            number(
                "weak_sections.member_share",
                "Share of the whole piece",
                when=_has_weak_sections,
                help="The part of the variance, from 0 to 1, that all sections of a piece have in common.",
            ),
        ],
    ),
    Section(
        "Correlations",
        [
            choice(
                "correlations",
                "Between the properties",
                {True: "JCSS model code", False: "My own"},
                read=lambda entry: entry.get("correlations") == "jcss",
                write=lambda entry, jcss: {"correlations": "jcss" if jcss else _pairs(entry)},
                help="Strong timber tends to be stiff and dense as well. A pair that is not listed is independent.",
            ),
            table(
                "pairs",
                "Pairs",
                [
                    *(Column(title, choices=lambda: PROPERTIES) for title in ("Property", "with")),
                    Column("Correlation", number=True, digits=3),
                ],
                "New pair",
                read=_pairs,
                write=_write_pairs,
            ),
        ],
    ),
]


def _summary(entry: Entry) -> str:
    if grade := entry.get("class"):
        return f"Class {grade}" + (", with own values" if _has_own_values(entry) else "")
    strength = leading_number(entry.get("f_m"))
    return "Own values" + (f", f_m {format_number(strength, 3)} MPa" if strength else "")


class MaterialsPage(EntriesPage):
    """The project's timbers."""

    def __init__(self, document: Document) -> None:
        adders = {"From the library…": self.browse, "With my own values": self._add_own}
        words = (
            "A strength class is enough. Every value that follows from it is shown with its source and can be changed."
        )
        super().__init__(document, "material", "Materials", words, SECTIONS, _summary, adders)
        self.form.fields["class"].edited.connect(self._follow_class)

    def _follow_class(self, grade: str | None) -> None:
        """Rename a material that is called after its former class, as that name would now mislead."""
        materials = self.document.project.materials
        if self.current in library.strength_classes() and grade not in (None, self.current):
            self.name.edited.emit(fresh_name(str(grade), materials))

    def browse(self) -> None:
        """Add a strength class from the library."""
        Picker(self, catalogues.strength_classes(), lambda name: self.add(name, {"class": name}))

    def _add_own(self) -> None:
        """Start from the figures of C24, with the variation that the library assumes for solid timber."""
        grade, model = library.strength_classes()["C24"], self.document.project.library.timber
        values = {
            str(key): {
                "distribution": model.relations[key].distribution,
                **({"mean": grade[key]} if key in _MEANS else {"characteristic": grade[key], "fractile": 0.05}),
                "cov": cov,
            }
            for key, cov in model.cov["solid"].items()
        }
        self.add("own timber", {"type": "solid", **values})
