"""Beams in a flat roof or a floor: single-span, continuous, cantilever, and the floor joist."""

from collections.abc import Callable, Sequence
from functools import partial
from itertools import accumulate, pairwise
from string import ascii_uppercase
from typing import Any

from projects import library
from projects.templates import common, loading
from projects.templates.common import tidy
from projects.templates.parameters import Data, Group, Parameter, Template, Values, choice

_FLAT = library.snow_shape_factor(0.0)
_LENGTHS = (0.3, 60.0)


def _is_roof(values: Values) -> bool:
    return values.get("carries") == "roof"


def _is_floor(values: Values) -> bool:
    return not _is_roof(values)


def _has_wind(values: Values) -> bool:
    return _is_roof(values) and values["wind"] > 0


def _single(values: Values) -> list[float]:
    return [values["span"]]


def _continuous(values: Values) -> list[float]:
    return [values["span"], *[values["inner_span"]] * (values["spans"] - 2), values["last_span"]]


def _cantilever(values: Values) -> list[float]:
    return [values["overhang"]] if values["root"] == "clamped" else [values["span"], values["overhang"]]


def _patterns(name: str, count: int, full: float, rest: float) -> dict[str, dict[str, float]]:
    """Return the arrangements on `count` spans: all of them, every other one, and both beside each inner support."""
    loaded: dict[tuple[int, ...], str] = {tuple(range(count)): name}
    chosen = [range(start, count, 2) for start in range(2 if count > 1 else 0)]
    beside = [sorted([*range(left, -1, -2), *range(left + 1, count, 2)]) for left in range(count - 1)]
    for spans in (*chosen, *(() if rest else beside)):
        loaded.setdefault(tuple(spans), f"{name}, span {' + '.join(str(span + 1) for span in spans)}")
    return {
        words: {str(span): full if span in spans else rest for span in range(count)} for spans, words in loaded.items()
    }


def _loading(values: Values, ends: Sequence[float]) -> loading.Loading:
    count = len(ends) - 1
    stretches = [{"start": start, "end": end} if count > 1 else {} for start, end in pairwise(ends)]
    places = {"all": {"member": "beam"}} | {str(span): {"member": "beam", **own} for span, own in enumerate(stretches)}
    loads = loading.Loading(values["spacing"], places)
    if _is_floor(values):
        loads.add(loading.permanent(values["floor"]), {"floor": {"all": 1.0}})
        loads.add(dict(library.presets()["actions"][values["use"]]), _patterns("imposed", count, 1.0, 0.0))
        return loads
    shape = _FLAT * values["exposure"]
    loads.add(loading.permanent(values["roof"]), {"roofing": {"all": 1.0}})
    loads.add(loading.snow(values, _FLAT), _patterns("snow", count, shape, shape / 2))
    winds = {"wind, pressure": {"all": values["pressure"]}, "wind, uplift": {"all": values["uplift"]}}
    loads.add(loading.wind(values, "pressure", "uplift"), winds)
    return loads


def _make(title: str, lengths: Callable[[Values], list[float]], values: Values) -> Data:
    spans = lengths(values)
    ends = [tidy(end) for end in accumulate(spans, initial=0.0)]
    nodes = list(ascii_uppercase[: len(ends)])
    held = nodes[:-1] if "overhang" in values else nodes
    supports: Data = {node: common.resting(values, slides=node != "A") for node in held}
    member = common.member(values, "beam", nodes, ltb_length=values["restraint"])
    if "overhang" in values:
        member |= dict.fromkeys(("buckling_length_y", "buckling_length_z"), _free_length(values))
        supports = {"A": "fixed"} if len(held) == 1 else supports
    loads = _loading(values, ends)
    structure = {
        "type": "frame",
        "nodes": {node: [end, 0.0] for node, end in zip(nodes, ends, strict=True)},
        "supports": supports,
        "members": {"beam": member},
        "loads": loads.loads,
    }
    title = f"{title}, {' + '.join(f'{span:g}' for span in spans)} m"
    return common.timber_project(values, loads.actions, structure) | {"title": title}


def _free_length(values: Values) -> float:
    """Return a cantilever's buckling length [m]: twice the overhang, and the span behind it, which lets it turn."""
    return tidy(2 * values["overhang"] + (0.0 if values["root"] == "clamped" else values["span"]))


def _notes(lengths: Callable[[Values], list[float]], values: Values) -> list[str]:
    several = len(lengths(values)) > 1
    if _is_floor(values):
        pattern = ["The imposed load also stands on single spans, in the worst patterns."] * several
        return [*pattern, "Not included: the concentrated imposed load Q_k, and vibration."]
    notes = loading.snow_notes(values, _FLAT) + ["It also lies with half its depth on every other span."] * several
    notes += loading.uplift_notes(values, sum(values["roof"].values()))
    return [*notes, "Not included: drifts at parapets and taller buildings, and ponding."]


def _tipping(values: Values, span: float) -> float:
    """Return the effective length [m] of a span loaded on its top edge (EN 1995-1-1, Table 6.1), at least the span."""
    return tidy(max(span, 0.9 * span + 2e-3 * values["beam_h"]))


def _restraint(default: float | None, otherwise: Callable[[Values], float]) -> Parameter:
    words = (
        "The length for lateral torsional buckling: the distance between the points that hold the compressed edge "
        "sideways. 0 means held all along; empty means held at the supports only."
    )
    return Parameter("restraint", "Held sideways every", default, "m", (0, 200), words, otherwise=otherwise)


def _span(key: str, words: str, default: float | None, **more: Any) -> Parameter:
    return Parameter(key, words, default, "m", _LENGTHS, **more)


_FLOOR_LAYERS = ("Floorboards, 28 mm", "Mineral wool, 200 mm", "Lath and plaster, 25 mm")
_ROOF_LAYERS = ("Bitumen felt, two layers", "Rigid mineral wool, 200 mm", "Boards, 24 mm", "Common rafters and purlins")


def _beam(
    name: str,
    title: str,
    words: str,
    lengths: Callable[[Values], list[float]],
    geometry: list[Parameter],
    timber: list[Parameter],
) -> Template:
    snow, *site = loading.snow_parameters(when=_is_roof)
    loads = [
        choice("carries", "Carries", "roof", {"roof": "A flat roof", "floor": "A floor"}),
        snow,
        loading.wind_pressure(when=_is_roof),
        loading.use(when=_is_floor),
        loading.layered("roof", "Roof build-up", *_ROOF_LAYERS, when=_is_roof),
        loading.layered("floor", "Floor build-up", *_FLOOR_LAYERS, when=_is_floor),
        *site,
    ]
    coefficients = [
        loading.coefficient("pressure", "Pressure", [(0, 0.5)], when=_has_wind),
        loading.coefficient("uplift", "Uplift", [(0, -0.9)], when=_has_wind),
    ]
    groups = [
        Group("Geometry", [*geometry, loading.spacing(2.0)]),
        Group("Timber", [common.strength_class("C24"), *timber]),
        Group("Loads", loads),
        Group("Wind coefficients", coefficients, loading.WIND_WORDS),
        common.assessment(1, common.SIZE_COV),
    ]
    return Template(name, title, words, groups, partial(_make, title, lengths), partial(_notes, lengths))


def _first_span(values: Values) -> float:
    return values["span"]


def _has_back_span(values: Values) -> bool:
    return values["root"] == "span"


SINGLE_SPAN = _beam(
    "single_span",
    "Single-span beam",
    "A beam on two supports, under a flat roof or a floor.",
    _single,
    [_span("span", "Span", 5.0)],
    [
        *common.section("beam", "Beam", 140, 280),
        _restraint(None, lambda values: _tipping(values, _first_span(values))),
        common.bearing(150),
    ],
)
CONTINUOUS = _beam(
    "continuous",
    "Continuous beam",
    "One piece of timber over two to six spans.",
    _continuous,
    [
        Parameter("spans", "Number of spans", 3, "", (2, 6), kind="count"),
        _span("span", "First span", 4.0),
        _span("inner_span", "Inner spans", None, otherwise=_first_span, when=lambda values: values["spans"] > 2),
        _span("last_span", "Last span", None, otherwise=_first_span),
    ],
    [
        *common.section("beam", "Beam", 120, 220),
        _restraint(None, lambda values: _tipping(values, max(_continuous(values)))),
        common.bearing(150),
    ],
)
CANTILEVER = _beam(
    "cantilever",
    "Cantilever beam",
    "A beam that reaches out over its last support, or from a clamped end.",
    _cantilever,
    [
        _span("overhang", "Overhang", 1.5),
        choice("root", "Held by", "span", {"span": "A span behind it", "clamped": "A clamped end"}),
        _span("span", "Span behind", 4.0, when=_has_back_span),
    ],
    [
        *common.section("beam", "Beam", 120, 220),
        _restraint(None, _free_length),
        common.bearing(150, when=_has_back_span),
    ],
)
FLOOR_JOIST = Template(
    "floor_joist",
    "Floor joist",
    "One of many joists under floorboards.",
    [
        Group("Geometry", [_span("span", "Span", 4.2), loading.spacing(0.6)]),
        Group(
            "Timber",
            [
                common.strength_class("C24"),
                *common.section("beam", "Joist", 80, 220),
                _restraint(0.0, _first_span),
                common.bearing(100),
            ],
        ),
        Group("Loads", [loading.use(), loading.layered("floor", "Floor build-up", *_FLOOR_LAYERS)]),
        common.assessment(1, common.SIZE_COV),
    ],
    partial(_make, "Floor joist", _single),
    partial(_notes, _single),
)
