"""What the library offers, laid out as tables."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from gui.widgets.table import Column
from projects import library


class Catalogue(NamedTuple):
    """Rows by the name of their entry, and each entry's source."""

    title: str
    words: str
    columns: Sequence[Column]
    rows: Mapping[str, Sequence[Any]]
    sources: Mapping[str, str]


_CLASS_COLUMNS = {
    "f_m": ("f_m,k", "Bending strength"),
    "f_t0": ("f_t,0,k", "Tension along the grain"),
    "f_t90": ("f_t,90,k", "Tension across the grain"),
    "f_c0": ("f_c,0,k", "Compression along the grain"),
    "f_c90": ("f_c,90,k", "Compression across the grain"),
    "f_v": ("f_v,k", "Shear strength"),
    "E": ("E_mean", "Mean modulus of elasticity"),
    "E_05": ("E_05", "5 % modulus of elasticity"),
    "G": ("G_mean", "Mean shear modulus"),
    "density_k": ("ρ_k", "Characteristic density"),
    "density": ("ρ_mean", "Mean density"),
}


def timber_words(grade: Mapping[str, Any]) -> str:
    """Return the kind of timber of a strength class."""
    return "Glulam" if grade["type"] == "glulam" else "Hardwood" if grade["hardwood"] else "Softwood"


def _sources(entries: Mapping[str, Mapping[str, Any]]) -> dict[str, str]:
    return {name: entry["source"] for name, entry in entries.items()}


def strength_classes() -> Catalogue:
    """Return the strength classes."""
    classes = library.strength_classes()
    numbers = [Column(title, number=True, help=words) for title, words in _CLASS_COLUMNS.values()]
    rows = {
        name: [name, timber_words(grade), *(grade[key] for key in _CLASS_COLUMNS)] for name, grade in classes.items()
    }
    words = "Strengths and moduli in MPa, densities in kg/m³."
    return Catalogue("Strength classes", words, [Column("Class"), Column("Timber"), *numbers], rows, _sources(classes))


def actions() -> Catalogue:
    """Return the actions."""
    presets = library.presets()["actions"]
    numbers = {"characteristic": "Characteristic", "psi0": "ψ₀", "psi1": "ψ₁", "psi2": "ψ₂"}
    columns = [Column("Action"), Column("Duration"), *(Column(title, number=True) for title in numbers.values())]
    rows = {}
    for name, preset in presets.items():
        full = {**library.tables()["actions"][preset["kind"]], **preset}
        rows[name] = [name, full["duration"].capitalize(), *(full[key] for key in numbers)]
    words = "Imposed loads are in kN/m². Where the value is 1, enter that of your site or building afterwards."
    return Catalogue("Actions", words, columns, rows, _sources(presets))


def targets() -> Catalogue:
    """Return the target reliabilities."""
    presets = library.presets()["targets"]
    columns = [Column("Target"), Column("β", number=True), Column("Period [years]", number=True)]
    rows = {name: [name, target["beta"], target["period"]] for name, target in presets.items()}
    words = "A reliability index means something only together with its reference period."
    return Catalogue("Targets", words, columns, rows, _sources(presets))
