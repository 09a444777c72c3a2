"""What the library offers, laid out as tables."""

from collections.abc import Mapping, Sequence
from typing import Any, Literal, NamedTuple

from gui.editors import resolved
from gui.widgets.table import Column
from projects import library
from projects.model.project import Project

Home = Literal["materials", "actions"]
MINE = "My own"


class Value(NamedTuple):
    """One property of an entry, and where it comes from."""

    value: str | float | None
    source: str


class Item(NamedTuple):
    """An entry: its row in the list, the group by which it is filtered, and its values by their words.

    `data` is what a project, or the user's library, holds of it.
    """

    cells: Sequence[Any]
    group: str
    source: str
    values: Mapping[str, Value]
    data: Mapping[str, Any]


class Catalogue(NamedTuple):
    """Items by their name. With a `home`, the user's own entries of that part of a project stand beside them."""

    title: str
    words: str
    columns: Sequence[Column]
    items: Mapping[str, Item]
    home: Home | None = None


_CLASS_VALUES = {
    "f_m": "Bending",
    "f_t0": "Tension along",
    "f_t90": "Tension across",
    "f_c0": "Compression along",
    "f_c90": "Compression across",
    "f_v": "Shear",
    "E": "Modulus E, mean",
    "E_05": "Modulus E, 5 %",
    "G": "Shear modulus, mean",
    "density": "Density, mean",
}
_LISTED = {"f_m": "Bending", "f_c0": "Compression", "f_v": "Shear", "E": "E"}
_VARIATIONS = {"f_m": "Variation of bending [%]", "E": "Variation of E [%]", "density": "Variation of density [%]"}
_PSI = {"psi0": "ψ₀", "psi1": "ψ₁", "psi2": "ψ₂"}


def timber_words(grade: Mapping[str, Any]) -> str:
    """Return the kind of timber of a strength class."""
    return "Glulam" if grade["type"] == "glulam" else "Hardwood" if grade["hardwood"] else "Softwood"


def strength_classes() -> Catalogue:
    """Return the strength classes."""
    model, items = library.tables()["timber"], {}
    for name, grade in library.strength_classes().items():
        values = {words: Value(grade[key], grade["source"]) for key, words in _CLASS_VALUES.items()}
        values["Density, 5 %"] = Value(grade["density_k"], grade["source"])
        values |= {w: Value(100 * model["cov"][grade["type"]][key], model["source"]) for key, w in _VARIATIONS.items()}
        cells = [name, timber_words(grade), *(grade[key] for key in _LISTED)]
        items[name] = Item(cells, timber_words(grade), grade["source"], values, {"class": name})
    numbers = [Column(title, number=True, digits=5, help=_CLASS_VALUES[key]) for key, title in _LISTED.items()]
    words = "Characteristic strengths and moduli in MPa, densities in kg/m³."
    return Catalogue("Strength classes", words, [Column("Class"), Column("Timber"), *numbers], items, "materials")


def actions() -> Catalogue:
    """Return the actions."""
    items = {}
    for name, preset in library.presets()["actions"].items():
        model, source = library.tables()["actions"][preset["kind"]], preset["source"]
        full = {**model, **preset}
        # A preset's source names that of its size first, and that of its ψ factors last.
        size, _, factors = source.replace(". EN", "; EN").partition("; ")
        values = {
            "Characteristic": Value(full["characteristic"], size),
            **{words: Value(full[key], factors or "Acts in full at all times") for key, words in _PSI.items()},
            "Duration": Value(full["duration"].capitalize(), "An assumption: national annexes differ"),
            "Distribution": Value(model["distribution"].capitalize(), model["source"]),
            "Variation [%]": Value(100 * model["cov"], model["source"]),
        }
        cells = [name, full["duration"].capitalize(), full["characteristic"]]
        items[name] = Item(cells, preset["kind"].capitalize(), source, values, preset)
    columns = [Column("Action"), Column("Duration"), Column("Characteristic", number=True, digits=4)]
    words = "Imposed loads are in kN/m². Where the value is 1, enter that of your site or building afterwards."
    return Catalogue("Actions", words, columns, items, "actions")


def targets() -> Catalogue:
    """Return the target reliabilities."""
    items = {}
    for name, target in library.presets()["targets"].items():
        source = target["source"]
        values = {"β": Value(target["beta"], source), "Period [years]": Value(target["period"], source)}
        code = " ".join(name.split(",")[0].split()[:2])
        items[name] = Item([name, target["beta"], target["period"]], code, source, values, target)
    columns = [Column("Target"), Column("β", number=True), Column("Period [years]", number=True)]
    words = "A reliability index means something only together with its reference period."
    return Catalogue("Targets", words, columns, items)


def own_items(own: Project, home: Home) -> dict[str, Item]:
    """Return the entries of the user's library that can be used as they stand, in the columns of the shipped ones."""
    make = _own_material if home == "materials" else _own_action
    items = {}
    for name, data in own.to_data()[home].items():
        if "follows" not in data and (made := make(own, name)):
            items[name] = Item(made[0], MINE, data.get("source") or "Your library", made[1], data)
    return items


def _own_material(own: Project, name: str) -> tuple[list[Any], dict[str, Value]] | None:
    if (timber := resolved.material(own, name)) is None:
        return None
    material, sources = own.materials[name], {str(key): source for key, source in timber.sources.items()}
    laws = {str(key): law for key, law in timber.laws.items()}
    stated = {str(key): material.source or "Entered" for key in material.characteristic}
    values = {
        words: Value(timber.characteristic[key], stated.get(key) or sources[key.removesuffix("_05")])
        for key, words in _CLASS_VALUES.items()
    }
    values |= {w: Value(float(100 * laws[key].std / laws[key].mean), sources[key]) for key, w in _VARIATIONS.items()}
    return [name, MINE, *(timber.characteristic[key] for key in _LISTED)], values


def _own_action(own: Project, name: str) -> tuple[list[Any], dict[str, Value]] | None:
    if (action := resolved.action(own, name)) is None:
        return None
    given = own.actions[name]

    def value(key: str, shown: str | float) -> Value:
        return Value(shown, "Follows from the rest" if getattr(given, key) is None else given.source or "Entered")

    variation = float(100 * action.value.std / abs(action.value.mean)) if action.value.mean else None
    values = {
        "Characteristic": value("characteristic", action.characteristic),
        **{words: value(key, getattr(action, key)) for key, words in _PSI.items()},
        "Duration": value("duration", action.duration.capitalize()),
        "Variation [%]": Value(variation, action.source),
    }
    return [name, action.duration.capitalize(), action.characteristic], values
