"""The numbers of a project in plain words: the part that each belongs to, what it is, and its unit."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from projects.edits import get
from projects.errors import InputError, Place
from projects.model.material import PROPERTY_LABELS
from projects.model.project import Project
from projects.paths import number_at, numbers

_PARTS: dict[Place, str] = {
    ("structure", "members"): "Member",
    ("structure", "nodes"): "Node",
    ("structure", "supports"): "Support",
    ("structure", "variables"): "Variable",
    ("code", "combinations"): "Combination",
    ("materials",): "Material",
    ("actions",): "Action",
    ("decay",): "Decay",
    ("evidence",): "Finding",
}
_WHOLES = {
    "structure": "Structure",
    "model": "Probabilistic model",
    "code": "Eurocode check",
    "purlins": "Purlins",
    "beams": "Beams",
}
_WORDS = {
    "b": "width b",
    "h": "depth h",
    "d": "diameter d",
    "h_support": "depth at the support",
    "h_apex": "depth at the apex",
    "buckling_length_y": "buckling length in the plane",
    "buckling_length_z": "buckling length out of the plane",
    "ltb_length": "length for lateral torsional buckling",
    "springs": "spring at",
    "x": "spring in x",
    "y": "spring in y",
    "rotation": "rotational spring",
    "at": "position",
    "fx": "force in x",
    "fy": "force in y",
    "mz": "moment",
    "qx": "line load in x",
    "qy": "line load in y",
    "qx_end": "line load in x at the end",
    "qy_end": "line load in y at the end",
    "p": "share of the action",
    "reduction": "shelter factor",
    "until": "kept dry from",
    "year": "date",
    "years": "has stood until",
    "start_year": "failure counts from",
    "geometry": "geometry factor",
    "rain_hours": "rain",
    "paint": "paint factor",
    "lag_cov": "variation of the lag",
    "cov": "variation",
    "std": "deviation",
    "characteristic": "characteristic value",
    "class": "strength class",
    "changes": "change",
    "values": "result",
    "psi0": "ψ₀",
    "psi1": "ψ₁",
    "psi2": "ψ₂",
    "xi": "ξ",
    "gamma_G": "γ_G",
    "gamma_Q": "γ_Q",
    "gamma_M": "γ_M",
    "gamma_G_favourable": "γ_G if favourable",
    "k_mod": "k_mod",
    "k_cr": "k_cr",
    "k_def": "k_def",
    "k_sys": "k_sys",
    "k_c90": "k_c,90",
    "E_05": "5 % modulus of elasticity",
    "G_05": "5 % shear modulus",
    "deflection_instant": "instantaneous limit, span ÷",
    "deflection_final": "final limit, span ÷",
    "days_per_load": "length of an event",
    "pulse_days": "holds its value for",
    "days_per_year": "is present for",
    "prior_tests": "weight of the prior",
    "loads": "load",
    "top": "top face",
    "bottom": "bottom face",
    "left": "left face",
    "right": "right face",
    "faces": "",
    "beta": "β",
}
_TIMES = ("until", "year", "years", "start_year")
_UNITS = {
    "mm": ("b", "h", "d", "h_support", "h_apex", "length", "lamella", "settlement", "thickness", "width"),
    "m": (
        "buckling_length_y",
        "buckling_length_z",
        "ltb_length",
        "span",
        "bay_length",
        "spacing",
        "lap",
        "inner_radius",
        "curved_length",
        "at",
        "start",
        "end",
    ),
    "kNm/rad": ("springs", "rotation"),
    "kN/m": ("x", "y"),
    "°": ("angle", "pitch", "lower_slope"),
    "years": ("lag",),
    "years of age": _TIMES,
    "hours a year": ("rain_hours",),
    "MPa": ("E_05", "G_05"),
    "days per unit": ("days_per_load",),
    "days": ("pulse_days",),
    "days a year": ("days_per_year",),
    "tests": ("prior_tests",),
}
_UNIT_OF = {key: unit for unit, keys in _UNITS.items() for key in keys}
_WORDS |= {key: words.lower() for key, (words, _) in PROPERTY_LABELS.items()}
_UNIT_OF |= {key: unit for key, (_, unit) in PROPERTY_LABELS.items()}
_HOLD_NAMES = ("springs", "loads")
_UNITLESS = ("cov", "fractile", "shape", "shape2", "log_mean", "log_std", "maximum_of", "poisson_rate")


class Words(NamedTuple):
    """Such as "Member tie", "depth h" and "mm". `home` is the place of the part."""

    part: str
    what: str
    unit: str
    home: Place

    def __str__(self) -> str:
        return f"{self.part}: {self.what}" if self.what else self.part


def path_words(project: Project, path: Place, data: Mapping[str, Any] | None = None) -> Words:
    """Return what stands at a place in the project. `data` is the project as plain data, if it is at hand."""
    data = project.to_data() if data is None else data
    part, depth = _part(data, path)
    words, unit = [], ""
    for at, key in enumerate(path[depth:], depth):
        before = path[at - 1]
        if isinstance(key, int):
            words.append("xy"[key % 2] if path[:2] == ("structure", "nodes") and at == depth else f"{key + 1}")
            unit = "m" if path[:2] == ("structure", "nodes") else unit
        elif at > depth and (before in _HOLD_NAMES or (before == "factors" and path[0] == "code")):
            words.append(key)
        else:
            own = _WORDS.get(key, key.replace("_", " "))
            words.append(own if not words or not own else f"\0{own}")
            unit = "" if key in _UNITLESS else _UNIT_OF.get(key, unit)
            unit = ("mm/year" if path[0] == "decay" else "a year") if key == "rate" and before != "weakness" else unit
    if path[0] == "evidence" and path[2:3] in (("value",), ("std",), ("values",)):
        unit = finding_unit(get(data, path[:2]) or {})
    what = " ".join(filter(None, words)).replace(" \0", ", ").replace("\0", "")
    return Words(part, what, unit, tuple(path[:depth]))


def is_time(path: Place) -> bool:
    """Tell whether the number at a path is a point in time, which the project holds as an age."""
    return path[0] != "structure" and path[-1] in _TIMES and path[-2] not in (*_HOLD_NAMES, "factors")


def finding_unit(finding: Mapping[str, Any]) -> str:
    """Return the unit of a finding's value."""
    if "property" in finding:
        return PROPERTY_LABELS[finding["property"]][1]
    return "mm" if "decay" in finding or "member" in finding else ""


def _part(data: Mapping[str, Any], path: Place) -> tuple[str, int]:
    for home, noun in _PARTS.items():
        if tuple(path[: len(home)]) == home and len(path) > len(home):
            return f"{noun} {path[len(home)]}", len(home) + 1
    if tuple(path[:2]) == ("structure", "loads") and len(path) > 2 and (load := get(data, path[:3])):
        where = load.get("member") or load.get("node")
        return f"Load {int(path[2]) + 1}, {load['action']}" + (f" on {where}" if where else ""), 3
    if len(path) > 2 and path[1] in ("purlins", "beams"):
        return _WHOLES[str(path[1])], 2
    return _WHOLES.get(str(path[0]), str(path[0]).capitalize()), 1


def variables(project: Project) -> dict[Place, dict[Place, Words]]:
    """Return every number that can be varied, by the place of its part and its own path.

    A distribution stands for its mean or characteristic value, so the path holds when it becomes a plain number.
    """
    data, found = project.to_data(), dict[Place, dict[Place, Words]]()
    for path, _ in numbers(project):
        holder = get(data, path[:-1])
        leads = isinstance(holder, dict) and "distribution" in holder and path[-1] in ("mean", "characteristic")
        words = path_words(project, path[:-1] if leads else path, data)
        what = f"{words.what}, {_WORDS.get(str(path[-1]), path[-1])}".lstrip(", ") if leads else words.what
        found.setdefault(words.home, {})[path[:-1] if leads else path] = words._replace(what=what or "value")
    return found


def value_at(project: Project, path: Place) -> float | None:
    """Return the number at a path, or None if there is none."""
    try:
        return number_at(project, path)
    except InputError:
        return None
