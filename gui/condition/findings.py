"""The form of a finding, and what a new one starts from."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from gui.condition.fixed import OFFER
from gui.condition.words import SIDES
from gui.drawing.frame import frame_of
from gui.drawing.sheet import nominal
from gui.editors import resolved
from gui.editors.rows import Entry, Row, Section, choice, flag, named, notes, number, table
from gui.editors.years import year
from gui.options.numbers import finding_unit
from gui.widgets.fields import NumberField
from gui.widgets.quantity import leading_number
from gui.widgets.table import Column
from projects.errors import InputError
from projects.model.material import PROPERTY_LABELS
from projects.model.project import Project
from projects.model.roof import Roof

EXPLAINED = {
    "decay_depth": "How deep one face has decayed, as resistance drilling or probing shows it.",
    "residual_section": "The sound width or depth that is left within a decay. A depth for each face tells more.",
    "dimension": "A size of the sound section.",
    "reading": "A property of one member, such as its stiffness. Its strength follows through their correlation.",
    "strength_tests": "Results of tests on other pieces of the same timber. They update all members made of it.",
    "measured_load": "The weighed or surveyed value of a permanent action, in that action's own unit.",
    "proof_load": "The structure bore its permanent loads and these values of variable actions.",
    "survival": "The structure has stood under its loads until this year, which rules out the weakest cases.",
}
_PROPERTIES = {str(key): words for key, (words, _) in PROPERTY_LABELS.items()}
_FIRST_ERROR, _FIRST_SHARE = 2.0, 0.05  # mm, and of the value


def _actions(project: Project, permanent: bool) -> list[str]:
    return [name for name, action in project.actions.items() if (action.kind == "permanent") == permanent]


def _first(names: Any, wanted: str | None, missing: str) -> str:
    if not names:
        raise InputError((), missing)
    return wanted if wanted is not None and wanted in names else next(iter(names))


def _expected(project: Project, material: str, key: Any) -> float:
    timber = resolved.material(project, material)
    return float(f"{timber.laws[key].mean:.3g}") if timber else 1.0


def _share_of(value: float) -> dict[str, float]:
    return {"value": value, "std": float(f"{_FIRST_SHARE * abs(value) or 1:.2g}")}


def new_finding(project: Project, kind: str, member: str | None, decay: str | None, age: float) -> dict[str, Any]:
    """Return a finding on this member or decay that agrees with the model, to be typed over. Raises InputError."""
    members = frame_of(project).members
    data: dict[str, Any] = {"type": kind, "year": age}
    if kind == "survival":
        return {"type": kind, "years": age or 1.0}
    if kind in ("measured_load", "proof_load"):
        permanent = kind == "measured_load"
        missing = f"add a {'permanent' if permanent else 'variable'} action under Loads first"
        action = resolved.action(project, name := _first(_actions(project, permanent), None, missing))
        value = float(f"{action.mean * action.scale(age):.3g}") if action else 1.0
        return data | ({"action": name, **_share_of(value)} if permanent else {"loads": {name: value or 1.0}})
    if kind in ("decay_depth", "residual_section"):
        decay = decay or next((name for name, own in project.decay.items() if own.member == member), None)
        decay = _first(project.decay, decay, "place the decay on its member first")
        own, fronts = members[project.decay[decay].member], resolved.decay(project, decay)
        lost = {face: round(float(f.depth(f.rate.mean, f.lag.mean, age))) for face, f in fronts.items()}
        data |= {"decay": decay, "std": _FIRST_ERROR}
        if kind == "residual_section":
            left = nominal(own.h or own.d) - lost.get("top", 0) - lost.get("bottom", 0)
            return data | {"side": "h", "value": max(round(left), 1)}
        drilled = {own.face for own in project.evidence.values() if own.type == "decay_depth" and own.decay == decay}
        faces = project.decay[decay].faces
        face = _first(
            faces, next((own for own in faces if own not in drilled), None), "this decay has no decaying face"
        )
        return data | {"face": face, "value": lost.get(face, 0)}
    if isinstance(project.structure, Roof):
        material = project.structure.purlins.material
        return data | {"material": material, "values": [_expected(project, material, "f_m")]}
    own = members[member := _first(members, member, "draw a member under Structure first")]
    if kind == "dimension":
        size = round(nominal(own.h or own.d), 1)
        return data | {"member": member, "side": "h" if own.h else "d", "value": size, "std": _FIRST_ERROR}
    if kind == "reading":
        return data | {"member": member, "property": "E", **_share_of(_expected(project, own.material, "E"))}
    return data | {"material": own.material, "values": [_expected(project, own.material, "f_m")]}


def _of(*kinds: str) -> Callable[[Entry], bool]:
    return lambda entry: entry.get("type") in kinds


def _has(key: str) -> Callable[[Entry], bool]:
    return lambda entry: entry.get(key) is not None


def _sides(entry: Entry) -> dict[str, str]:
    decay = entry.project.decay.get(entry.get("decay"))
    member = frame_of(entry.project).members.get(decay.member if decay else entry.get("member"))
    if member is not None and member.d is not None:
        return {entry.get("side") if decay else "d": "Diameter"}
    return {side: f"{SIDES[side].capitalize()} {side}" for side in ("b", "h")}


def _set_member(entry: Entry, member: str) -> dict[str, Any]:
    if entry.get("side") is None:
        return {"member": member}
    is_round = frame_of(entry.project).members[member].d is not None
    return {"member": member, "side": "d" if is_round else entry.get("side").replace("d", "h")}


def _set_decay(entry: Entry, decay: str) -> dict[str, Any]:
    if entry.get("face") is None:
        return {"decay": decay}
    faces = entry.project.decay[decay].faces
    return {"decay": decay, "face": _first(faces, entry.get("face"), "this decay has no decaying face")}


def _set_property(entry: Entry, key: str) -> dict[str, Any]:
    """A reading of one property is none of another, so it starts afresh."""
    member = frame_of(entry.project).members.get(entry.get("member"))
    fresh = member is not None and key != entry.get("property")
    return {"property": key, **(_share_of(_expected(entry.project, member.material, key)) if member and fresh else {})}


def _measured(key: str, words: str, when: Callable[[Entry], object], help: str = "", name: str = "") -> Row:
    def prepare(field: NumberField, entry: Entry) -> None:
        field.set_unit(finding_unit(entry.data))

    def write(entry: Entry, value: float | None) -> dict[str, Any]:
        return {key: value}

    return Row(name or key, words, NumberField, help, when, lambda entry: entry.get(key), write, prepare)


def _proof_rows(entry: Entry) -> list[list[Any]]:
    rows = []
    for name in dict.fromkeys((*_actions(entry.project, False), *entry.get("loads"))):
        load = entry.get("loads").get(name)
        value = leading_number(load)
        std = load.get("std") or (value or 0.0) * load.get("cov", 0.0) or None if isinstance(load, dict) else None
        rows.append([name, value, std])
    return rows


def _set_proof(entry: Entry, rows: list[list[Any]]) -> dict[str, Any]:
    loads = {}
    for old, (name, value, std) in zip(_proof_rows(entry), rows, strict=True):
        load = {"distribution": "normal", "mean": value, "std": std} if value and std else value
        if load := entry.get("loads").get(name) if old == [name, value, std] else load:
            loads[name] = load
    if not loads:
        raise InputError((), "at least one action needs a load")
    return {"loads": loads}


def _set_results(entry: Entry, rows: list[list[Any]]) -> dict[str, Any]:
    if not (values := [cells[0] for cells in rows if cells[0] is not None]):
        raise InputError((), "at least one result is needed: type over the last one")
    if min(values) <= 0:
        raise InputError((), f"a result must be above 0, not {min(values):g}")
    return {"values": values}


_TESTS, _PROOF = _of("strength_tests"), _of("proof_load")
_DATE = year("year", "Date", "not given", when=lambda entry: entry.get("type") != "survival")


def _set_date(entry: Entry, value: float | None) -> Any:
    if value is None and _PROOF(entry):  # it would fall back to the year of construction
        raise InputError((), "a value is needed")
    return _DATE.changes(entry, value)


SECTIONS = [
    Section(
        "",
        [
            choice("decay", "Decay", lambda entry: named(entry.project.decay), when=_has("decay"), write=_set_decay),
            choice(
                "member",
                "Member",
                lambda entry: named(frame_of(entry.project).members),
                when=_has("member"),
                write=_set_member,
            ),
            choice("material", "Material", lambda entry: named(entry.project.materials), when=_has("material")),
            choice("action", "Action", lambda entry: named(_actions(entry.project, True)), when=_has("action")),
            choice(
                "face",
                "Face",
                lambda entry: {face: face.capitalize() for face in entry.project.decay[entry.get("decay")].faces},
                when=_has("face"),
            ),
            choice("side", "Size", _sides, when=_has("side")),
            choice("property", "Property", _PROPERTIES, when=_has("property"), write=_set_property),
            replace(_DATE, write=_set_date),
            year("years", "Has stood until", when=_of("survival")),
            flag("none_found", "No decay was found", when=_of("decay_depth")),
            _measured("value", "Measured", lambda entry: _has("value")(entry) and not entry.get("none_found")),
            _measured(
                "value",
                "Visible from",
                lambda entry: entry.get("none_found"),
                "The least depth of decay that the method would have found.",
                "limit",
            ),
            _measured("std", "Error", _has("std"), "The standard deviation of the measuring error."),
            OFFER,
            number(
                "prior_tests",
                "Prior counts as",
                "tests",
                when=_TESTS,
                help="How much the material's distribution so far weighs against these results.",
            ),
            choice(
                "variation",
                "Tests update",
                {"known": "The mean", "unknown": "Mean and variation"},
                when=_TESTS,
                help="An uncertain variation gives the strength a longer lower tail.",
            ),
            table(
                "values",
                "Results",
                [Column("Result", number=True)],
                "New result",
                when=_TESTS,
                read=lambda entry: [[value] for value in entry.get("values")],
                write=_set_results,
                note=lambda entry: f"In {finding_unit(entry.data)}. A column can be pasted.",
            ),
            table(
                "loads",
                "Loads",
                [Column("Action", editable=False), Column("Load", number=True), Column("Error", number=True)],
                when=_PROOF,
                read=_proof_rows,
                write=_set_proof,
                note=lambda _: "In each action's own unit.",
            ),
            number("k_mod", "k_mod in the test", when=_PROOF, help="For its duration: about 1 for a few minutes."),
        ],
    ),
    Section("Note", [notes("note", "Note", "Where, how and with what it was measured")]),
]
