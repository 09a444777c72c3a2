"""The remedies on offer: what each asks for, and the variant that it makes."""

from collections.abc import Callable, Iterator
from itertools import pairwise
from typing import Any, NamedTuple

from gui.drawing.frame import frame_of
from gui.drawing.sheet import nominal
from gui.editors.rows import named
from gui.editors.years import age_in, shown_year, year_unit, year_words
from gui.options.numbers import is_time, value_at, variables
from gui.options.prompt import Ask, Values, pick
from gui.present import today
from projects import library, remedies
from projects.edits import fresh_name, get, put
from projects.errors import InputError, Place
from projects.model.analysis import Comparison
from projects.model.project import Project
from projects.model.roof import BEAMS, PURLINS, SHAPE_KEYS, Beams, Roof
from projects.remedies import Patch

_SIZES = {
    "b": "Width b",
    "h": "Depth h",
    "d": "Diameter d",
    "h_support": "Depth at the support",
    "h_apex": "Depth at the apex",
}
_ALTERED = " The years survived and proof loads then no longer count, which is on the safe side."
_FIRST_LIMIT = 75.0  # %


class Remedy(NamedTuple):
    """`make` gives a name for the variant and its patch, from the project, the answers and the age when it is done."""

    words: str
    structures: tuple[str, ...]
    asks: Callable[[Project, Values], Iterator[Ask]]
    make: Callable[[Project, Values, float], tuple[str, Patch]]
    dated: bool = True


def pick_action(project: Project, permanent: bool | None = None) -> Ask:
    """Ask for an action: a permanent one by default, a variable one by default, or with None only a variable one."""
    kinds = {name: own.kind == "permanent" for name, own in project.actions.items() if own.follows is None}
    names = [name for name, own in kinds.items() if permanent is not None or not own]
    first = next((name for name in reversed(names) if kinds[name]), None) if permanent else None
    first = first or next((name for name in names if not kinds[name]), None)
    return pick("action", "Action", named(names), "add an action under Loads first", first)


def pick_member(project: Project) -> Ask:
    """Ask for a member; by default, one that decays, or that is marked as split or failed."""
    if isinstance(roof := project.structure, Roof):
        damaged = next((name for name, own in roof.members.items() if own.state != "sound"), None)
        kinds = {PURLINS: "All purlins", BEAMS: "All beams"}
        return pick("member", "Member", kinds | named([*roof.beam_names, *roof.span_names]), "", damaged)
    first = next((own.member for own in project.decay.values()), None)
    return pick("member", "Member", named(frame_of(project).members), "draw a member under Structure first", first)


def pick_decay(project: Project) -> Ask:
    """Ask for one decay, or with None for all."""
    choices: dict[Any, str] = {None: "All decay"} if len(project.decay) > 1 else {}
    return pick("decay", "Decay", choices | named(project.decay), "there is no decay: place it under Condition first")


def _member(project: Project, member: str) -> Any:
    roof = project.structure
    return remedies.roof_member(roof, member) if isinstance(roof, Roof) else frame_of(project).members[member]


def _sizes(project: Project, member: str) -> dict[str, float]:
    own = _member(project, member)
    keys = [key for key in _SIZES if key != "h_apex" or (isinstance(own, Beams) and key in SHAPE_KEYS[own.shape])]
    return {key: round(nominal(size), 1) for key in keys if (size := getattr(own, key, None)) is not None}


def _ask_sizes(project: Project, member: str) -> Iterator[Ask]:
    return (Ask(key, _SIZES[key], size, "mm") for key, size in _sizes(project, member).items())


def _resized(project: Project, values: Values) -> dict[str, float]:
    return {key: values[key] for key, size in _sizes(project, values["member"]).items() if values[key] != size}


def _ask_limit(project: Project, values: Values) -> Iterator[Ask]:
    yield pick_action(project, False)
    yield Ask("share", "Limit it to", _FIRST_LIMIT, "% of today's")


def _limit(project: Project, values: Values, age: float) -> tuple[str, Patch]:
    if values["share"] < 0:
        raise InputError(("share",), "must be at least 0")
    return f"Limit {values['action']}", remedies.scale_load(project, values["action"], values["share"] / 100, age)


def _remove(project: Project, values: Values, age: float) -> tuple[str, Patch]:
    return f"Remove {values['action']}", remedies.scale_load(project, values["action"], 0.0, age)


def _dry(project: Project, values: Values, age: float) -> tuple[str, Patch]:
    patch: Patch = {}
    for name in [values["decay"]] if values["decay"] else project.decay:
        patch = remedies.combined(patch, remedies.stop_moisture(project, name, age))
    return "Keep it dry", patch


def _ask_replace(project: Project, values: Values) -> Iterator[Ask]:
    yield pick_member(project)
    classes = {
        name: f"New timber of class {name}" for name in library.strength_classes() if name not in project.materials
    }
    own = _member(project, values["member"]).material
    yield Ask("material", "Material", own, choices=named(project.materials) | classes)
    yield from _ask_sizes(project, values["member"])


def _replace(project: Project, values: Values, age: float) -> tuple[str, Patch]:
    member, material = values["member"], values["material"]
    patch = remedies.replace_member(project, member, age, material=material, **_resized(project, values))
    new = {} if material in project.materials else {"materials": {material: {"class": material}}}
    return f"Replace {member}", patch | new


def _ask_enlarge(project: Project, values: Values) -> Iterator[Ask]:
    yield pick_member(project)
    yield from _ask_sizes(project, values["member"])


def _enlarge(project: Project, values: Values, age: float) -> tuple[str, Patch]:
    if not (sizes := _resized(project, values)):
        raise InputError((), "enter the new size")
    return f"Enlarge {values['member']}", remedies.enlarge_member(project, values["member"], age, **sizes)


def _ask_prop(project: Project, values: Values) -> Iterator[Ask]:
    yield pick_member(project)
    start, end = max(pairwise(frame_of(project).positions(values["member"])), key=lambda bay: round(bay[1] - bay[0], 3))
    yield Ask("at", "At", round((start + end) / 2, 2), "m from its first node")
    yield Ask("y", "Stiffness", None, "kN/m", empty="rigid")


def _prop(project: Project, values: Values, age: float) -> tuple[str, Patch]:
    if values["at"] < 0:
        raise InputError(("at",), "must be at least 0")
    if values["y"] is not None and values["y"] <= 0:
        raise InputError(("y",), "must be above 0, or empty for a rigid prop")
    return f"Prop {values['member']}", remedies.add_prop(project, values["member"], values["at"], age, values["y"])


def _ask_number(project: Project, values: Values) -> Iterator[Ask]:
    numbers = {home: own for home, own in variables(project).items() if home[0] != "evidence"}
    parts = {home: next(iter(own.values())).part for home, own in numbers.items()}
    sized = (home for home, own in numbers.items() if (*home, "h") in own)
    first = next(sized, next((home for home in parts if home[0] == "structure"), None))
    yield pick("part", "In", parts, "the project has no number yet", first)
    own = numbers[values["part"]]
    yield pick("path", "the number", {path: words.what for path, words in own.items()}, "", (*values["part"], "h"))
    value, unit = value_at(project, values["path"]), own[values["path"]].unit
    if is_time(values["path"]):
        value, unit = shown_year(project, value), year_unit(project)
    yield Ask("value", "becomes", value, unit)


def _change(project: Project, values: Values, age: float) -> tuple[str, Patch]:
    value: Any = age_in(project, values["value"]) if is_time(values["path"]) else values["value"]
    if value == value_at(project, values["path"]):
        raise InputError(("value",), "enter the new value")
    words = variables(project)[values["part"]][values["path"]]
    return f"{words} {values['value']:g}", remedies.change_number(project, values["path"], value, age)


_FRAME, _TIMBER, _ALL = ("frame",), ("frame", "roof"), ("frame", "roof", "formula")
REMEDIES = {
    "Remove a load": Remedy(
        "Such as a green roof or stored goods.", _TIMBER, lambda project, _: iter([pick_action(project, True)]), _remove
    ),
    "Limit a load": Remedy("By lighter roofing, a posted limit, or clearing the snow.", _TIMBER, _ask_limit, _limit),
    "Stop the moisture": Remedy(
        "Decay goes no further. What it has taken stays lost.",
        _FRAME,
        lambda project, _: iter([pick_decay(project)]),
        _dry,
    ),
    "Replace a member": Remedy(
        f"With a new, dry piece. Tests on the chosen material count for it too.{_ALTERED}",
        _TIMBER,
        _ask_replace,
        _replace,
    ),
    "Enlarge a member": Remedy(
        f"With timber that acts as one with it. Decay or a split stays.{_ALTERED}", _TIMBER, _ask_enlarge, _enlarge
    ),
    "Add a prop": Remedy(
        f"Wedged tight from below. The prop itself is not checked.{_ALTERED}", _FRAME, _ask_prop, _prop
    ),
    "Change any number": Remedy(f"Another size, strength or assumption.{_ALTERED}", _ALL, _ask_number, _change),
    "Do nothing": Remedy(
        "The structure stays as it is, perhaps at a cost, such as that of watching it.",
        _ALL,
        lambda *_: iter(()),
        lambda *_: ("Do nothing", {}),
        dated=False,
    ),
}


def asks(remedy: Remedy, project: Project, values: Values) -> Iterator[Ask]:
    """Yield the remedy's own questions, then those for its year and its cost."""
    yield from remedy.asks(project, values)
    if remedy.dated and frame_of(project).members:
        yield Ask("year", "From", shown_year(project, today(project)), year_unit(project))
    yield Ask("works", "Cost", None, project.costs.currency, empty="0")


def with_remedy(project: Project, variant: str | None, remedy: Remedy, values: Values) -> tuple[Project, str]:
    """Return the project with the remedy added to a variant, or with None as a new one, and that variant's name."""
    subject = project.variant(variant)
    try:
        age = age_in(subject, values.get("year"))
    except InputError as error:
        raise error.under("year") from None
    if age is not None and age < today(project):
        raise InputError(("year",), f"must not lie before {year_words(project, today(project))}")
    if (cost := values["works"] or 0.0) < 0:
        raise InputError(("works",), "must be at least 0")
    stem, patch = remedy.make(subject, values, today(subject) if age is None else age)
    so_far = get(project.variants.get(variant or ""), ("costs", "works")) or 0.0
    patch = remedies.combined(patch, {"costs": {"works": so_far + cost}})
    if variant is not None:
        return project.with_variant(variant, remedies.combined(dict(project.variants[variant]), patch)), variant
    name = fresh_name(stem[:90], project.variants)
    listed: dict[Place, Any] = {
        ("analyses", key, "variants"): [*own.variants, name]
        for key, own in project.analyses.items()
        if isinstance(own, Comparison) and own.variants is not None
    }
    return put(project.with_variant(name, patch), listed), name
