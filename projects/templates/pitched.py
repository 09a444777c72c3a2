"""Pitched roofs: the rafter couple, the collar roof, and the trusses.

Rafters and the tie are each one piece of timber. All members are hinged at their ends.
"""

import math
from collections.abc import Callable, Sequence
from functools import partial
from string import ascii_uppercase
from typing import NamedTuple

from projects import library
from projects.errors import InputError
from projects.templates import common, loading, shapes
from projects.templates.common import section, tidy
from projects.templates.parameters import Data, Group, Parameter, Template, Values, choice
from projects.templates.shapes import FOOT, RIDGE, Point, Web, mirrored

LEFT, RIGHT, TIE = "left rafter", "right rafter", "tie"


class _Kind(NamedTuple):
    """A roof that `sways` has a panel without a diagonal, so that only bending resists a load on one side."""

    title: str
    webs: Callable[[Values], list[Web]]
    sways: bool = False


def _has_tie(values: Values) -> bool:
    return values.get("feet", "tie") == "tie"


def _has_wind(values: Values) -> bool:
    return values["wind"] > 0


def _shape_factor(values: Values) -> float:
    """Return μ1, which is not below that of a flat roof where snow cannot slide: EN 1991-1-3:2003, 5.3.3(2)."""
    return library.snow_shape_factor(values["pitch"] if values["sliding"] == "free" else 0.0)


def _both_halves(webs: list[Web]) -> list[Web]:
    whole = []
    for web in webs:
        other = web._replace(name=f"right {web.name}", start=mirrored(web.start), end=mirrored(web.end))
        whole += (
            [web]
            if {other.start, other.end} == {web.start, web.end}
            else [web._replace(name=f"left {web.name}"), other]
        )
    return whole


def _frame(kind: _Kind, values: Values) -> Data:
    span, slope = values["span"], math.radians(values["pitch"])
    if not 0.1 * span <= values.get("opening", span / 3) <= 0.8 * span:
        raise InputError(("opening",), f"must be from {0.1 * span:g} to {0.8 * span:g} m for this span")
    webs = _both_halves(kind.webs(values))
    points = sorted({FOOT, RIDGE, mirrored(FOOT), *(end for web in webs for end in (web.start, web.end))})
    names = dict(zip(sorted(points, key=lambda point: point[1] > 0), ascii_uppercase, strict=False))
    feet = names[FOOT], names[mirrored(FOOT)]

    def member(key: str, path: Sequence[Point], **more: float) -> Data:
        nodes = [names[point] for point in path]
        return common.member(values, key, nodes, hinges=[nodes[0], nodes[-1]], **more)

    def held_every(length: float) -> dict[str, float]:
        return {"buckling_length_z": length, "ltb_length": length}

    rafter = held_every(values["restraint"])
    if kind.sways:
        rafter["buckling_length_y"] = round(span / 2 / math.cos(slope), 3)
    left = [point for point in points if point[1] == 2 * point[0]]
    members = {
        LEFT: member("rafter", left, **rafter),
        RIGHT: member("rafter", [mirrored(point) for point in reversed(left)], **rafter),
    }
    supports: Data = {feet[0]: "pin", feet[1]: "roller" if values.get("feet") == "sliding" else "pin"}
    if _has_tie(values):
        along, tie = [point for point in points if not point[1]], held_every(values["tie_restraint"])
        if kind.sways and len(along) > 2:  # under uplift it buckles in two half waves
            tie["buckling_length_y"] = span / 2
        members[TIE] = member("tie", along, **tie)
        supports = {foot: common.resting(values, slides=foot != feet[0]) for foot in feet}
    members |= {web.name: member(web.section, [web.start, web.end]) for web in webs}
    rise = span / 2 * math.tan(slope)
    nodes = {name: [tidy(float(x) * span), tidy(float(y) * rise)] for (x, y), name in names.items()}
    return {"type": "frame", "nodes": nodes, "supports": supports, "members": members}


def _loading(values: Values) -> loading.Loading:
    def slopes(left: float, right: float) -> dict[str, float]:
        return {LEFT: left, RIGHT: right}

    places: dict[str, Data] = {name: {"member": name} for name in (LEFT, RIGHT, TIE, "collar")}
    places |= {"near": {"member": TIE, "end": values["span"] / 2}, "far": {"member": TIE, "start": values["span"] / 2}}
    loads = loading.Loading(values["spacing"], places)
    loads.add(loading.permanent(values["roof"]), {"roofing": slopes(1.0, 1.0)})
    if _has_tie(values):
        loads.add(loading.permanent(values["ceiling"]), {"ceiling": {TIE: 1.0}})
        stored = {"kind": "imposed", "characteristic": values["attic"], "source": "Imposed load on the tie, kN/m²"}
        loads.add(stored, {"attic": {TIE: 1.0}, "attic, left": {"near": 1.0}, "attic, right": {"far": 1.0}})
    if "collar_ceiling" in values:
        loads.add(loading.permanent(values["collar_ceiling"]), {"ceiling at the collar": {"collar": 1.0}})
    shape = _shape_factor(values)
    full = shape * values["exposure"]
    drifts = {"snow": slopes(full, full), "snow, left": slopes(full, full / 2), "snow, right": slopes(full / 2, full)}
    loads.add(loading.snow(values, shape), drifts, projected=True)
    winds = {
        "wind from the left": slopes(values["windward"], values["leeward"]),
        "wind from the right": slopes(values["leeward"], values["windward"]),
        "wind, uplift": slopes(values["uplift"], values["uplift"]),
    }
    loads.add(loading.wind(values, "windward", "leeward", "uplift"), winds, local=True)
    return loads


def _make(kind: _Kind, values: Values) -> Data:
    loads = _loading(values)
    project = common.timber_project(values, loads.actions, _frame(kind, values) | {"loads": loads.loads})
    return project | {"title": f"{kind.title}, {values['span']:g} m"}


def _notes(kind: _Kind, values: Values) -> list[str]:
    notes = loading.snow_notes(values, _shape_factor(values))
    wind = " Wind blows from either side, or lifts both slopes." if _has_wind(values) else ""
    notes.append(f"It also lies with half its depth on either slope.{wind}")
    notes += loading.uplift_notes(values, sum(values["roof"].values()) * math.cos(math.radians(values["pitch"])))
    notes.append("Loads are spread along the rafters. Move them to the purlins if these are few.")
    if kind.sways:
        notes.append("The frame can sway, so each rafter buckles in the plane over its whole length.")
    if values.get("feet") == "held":
        notes.append("The walls or the floor must take the thrust of the rafters.")
    return notes


def _wind_coefficients(sways: bool) -> Group:
    """Return the coefficients. On the lee, suction is worse for a roof that sways, and pressure for the others."""
    lee = [(30, -0.1), (45, 0.1)] if sways else [(45, 0.3), (60, 0.1)]
    lines: dict[tuple[str, str], Sequence[tuple[float, float]]] = {
        ("windward", "Windward slope"): [(5, 0.3), (15, 0.5), (30, 0.7), (45, 0.9), (60, 1.0), (75, 1.1)],
        ("leeward", "Leeward slope"): lee,
        ("uplift", "Uplift, both slopes"): [(15, -0.9), (30, -1.0), (45, -1.1)],
    }
    parameters = [loading.coefficient(key, words, line, when=_has_wind) for (key, words), line in lines.items()]
    return Group("Wind coefficients", parameters, loading.WIND_WORDS)


class _Usual(NamedTuple):
    """Defaults that go with a way of building."""

    spacing: float
    restraint: float
    tie_restraint: float | None
    bearing: float
    roof: tuple[str, ...]
    ceiling: tuple[str, ...]


_TILES = ("Clay plain tiles", "Battens and underlay")
_CEILING = ("Plasterboard, 12.5 mm", "Mineral wool, 200 mm")
_CLOSE = _Usual(0.8, 0.35, 0.6, 100, _TILES, _CEILING)
_PRINCIPAL = _Usual(3.0, 2.0, None, 250, (*_TILES, "Common rafters and purlins"), ())


def _roof(
    name: str,
    kind: _Kind,
    words: str,
    usual: _Usual,
    size: tuple[float, float],
    sections: list[Parameter],
    geometry: Sequence[Parameter] = (),
    loads: Sequence[Parameter] = (),
) -> Template:
    sideways = "The length for buckling out of the plane, and for lateral torsional buckling. 0 means held all along."
    outline = [
        Parameter("span", "Span", size[0], "m", (2, 60)),
        Parameter("pitch", "Pitch", size[1], "°", (10, 70)),
        loading.spacing(usual.spacing),
    ]
    holds = [
        Parameter(
            "restraint", "Rafters held every", usual.restraint, "m", (0, 100), f"By battens or purlins. {sideways}"
        ),
        Parameter(
            "tie_restraint",
            "Tie held every",
            usual.tie_restraint,
            "m",
            (0, 100),
            f"By a ceiling or by binders; empty means at the supports only. {sideways}",
            otherwise=lambda values: values["span"],
            when=_has_tie,
        ),
        common.bearing(usual.bearing, when=_has_tie),
    ]
    snow, *site = loading.snow_parameters()
    sliding = {"free": "Can slide off", "held": "Held by guards or a parapet"}
    actions = [
        snow,
        loading.wind_pressure(),
        loading.layered("roof", "Roof build-up", *usual.roof),
        loading.layered("ceiling", "Ceiling on the tie", *usual.ceiling, when=_has_tie),
        *loads,
        Parameter("attic", "Imposed on the tie", 0.0, "kN/m²", (0, 20), "If the attic is used.", when=_has_tie),
        choice("sliding", "Snow", "held", sliding, help="Snow that can slide off is less above a pitch of 30°."),
        *site,
    ]
    groups = [
        Group("Geometry", [*outline, *geometry]),
        Group("Timber", [common.strength_class("C24"), *sections]),
        Group("Loads", actions),
        _wind_coefficients(kind.sways),
        Group("Restraints", holds),
        common.assessment(2, common.SIZE_COV),
    ]
    return Template(name, kind.title, words, groups, partial(_make, kind), partial(_notes, kind))


def _chords(rafter: tuple[float, float], tie: tuple[float, float]) -> list[Parameter]:
    return [*section("rafter", "Rafters", *rafter), *section("tie", "Tie", *tie, when=_has_tie)]


_FEET = {"held": "Walls or floor that do not give", "tie": "A tie"}
_PANELS = choice("panels", "Panels", 6, {count: str(count) for count in range(4, 13, 2)})

COUPLE = _roof(
    "rafter_couple",
    _Kind("Rafter couple", shapes.couple),
    "Two rafters that lean on each other.",
    _CLOSE,
    (6.0, 40.0),
    _chords((80, 180), (100, 220)),
    [choice("feet", "Feet held by", "held", _FEET)],
)
COLLAR = _roof(
    "collar_roof",
    _Kind("Collar roof", shapes.collar, sways=True),
    "Rafters with a collar between them.",
    _CLOSE,
    (8.0, 45.0),
    [*_chords((80, 160), (120, 280)), *section("collar", "Collar", 80, 140)],
    [
        Parameter("collar_height", "Height of the collar", 60.0, "%", (10, 90), "As a share of the rise."),
        choice("feet", "Feet held by", "held", _FEET | {"sliding": "Nothing: the walls can spread"}),
    ],
    [loading.layered("collar_ceiling", "Ceiling at the collar", *_CEILING)],
)
KING_POST = _roof(
    "king_post",
    _Kind("King post truss", shapes.king_post),
    "A tie hung from the ridge by one post, with two struts.",
    _PRINCIPAL,
    (7.0, 35.0),
    [*_chords((140, 180), (140, 180)), *section("post", "King post", 140, 140), *section("strut", "Struts", 140, 100)],
)
QUEEN_POST = _roof(
    "queen_post",
    _Kind("Queen post truss", shapes.queen_post, sways=True),
    "Two posts and a straining beam, which leave the middle of the attic free.",
    _PRINCIPAL,
    (8.0, 35.0),
    [
        *_chords((140, 200), (140, 200)),
        *section("post", "Queen posts", 140, 140),
        *section("straining", "Straining beam", 140, 160),
        *section("strut", "Struts", 140, 100),
    ],
    [Parameter("opening", "Between the posts", None, "m", (0.2, 48), otherwise=lambda values: values["span"] / 3)],
)
FINK = _roof(
    "fink",
    _Kind("Fink truss", shapes.fink),
    "The trussed rafter with webs in a W.",
    _CLOSE._replace(spacing=0.6, roof=("Concrete interlocking tiles", "Battens and underlay")),
    (8.0, 30.0),
    [*_chords((45, 145), (45, 120)), *section("web", "Webs", 45, 95)],
)
HOWE = _roof(
    "howe",
    _Kind("Howe truss", partial(shapes.panelled, rising=False)),
    "Posts in tension, and diagonals in compression.",
    _PRINCIPAL,
    (12.0, 25.0),
    [
        *_chords((140, 200), (140, 180)),
        *section("post", "Posts", 140, 100),
        *section("diagonal", "Diagonals", 140, 100),
    ],
    [_PANELS],
)
PRATT = _roof(
    "pratt",
    _Kind("Pratt truss", partial(shapes.panelled, rising=True)),
    "Posts in compression, and diagonals in tension.",
    _PRINCIPAL,
    (12.0, 25.0),
    [
        *_chords((140, 200), (140, 180)),
        *section("post", "Posts", 140, 100),
        *section("diagonal", "Diagonals", 140, 100),
    ],
    [_PANELS],
)
