"""A hall roof of purlins on straight or double tapered beams."""

import math

from projects import library
from projects.errors import InputError
from projects.model.roof import LAYOUT_LABELS, MOST_BAYS
from projects.templates import common, loading
from projects.templates.common import tidy
from projects.templates.parameters import Data, Group, Parameter, Template, Values, choice


def _slope(values: Values) -> float:
    """Return the slope [rad] of the beams' upper edge, on which the purlins lie."""
    return math.atan((values["h_apex"] - values["beam_h"]) / 1e3 / (values["span"] / 2))


def _loads(values: Values) -> tuple[Data, list[Data]]:
    """Return the actions and their loads. Snow is unbalanced on a roof with a ridge: EN 1991-1-3:2003, Figure 5.3."""
    slope, shape = _slope(values), library.snow_shape_factor(0.0)
    full = shape * values["exposure"]
    drifts = {"snow, left": (full, full / 2), "snow, right": (full / 2, full)} if slope else {}
    arranged = [
        (loading.permanent(values["roof"]), {"roofing": (1 / math.cos(slope),) * 2}, "vertical"),
        (loading.snow(values, shape), {"snow": (full, full), **drifts}, "vertical"),
        (loading.wind(values, "uplift"), {"wind, uplift": (values["uplift"],) * 2}, "normal"),
    ]
    actions: Data = {}
    loads: list[Data] = []
    for action, arrangements, direction in arranged:
        first = next(iter(arrangements))
        for name, (left, right) in arrangements.items():
            if action["characteristic"] and left:
                actions[name] = action if name == first else {"kind": action["kind"], "follows": first}
                sides = {"both": left} if left == right else {"left": left, "right": right}
                loads += [
                    {"action": name, "p": tidy(p), "side": side, "direction": direction} for side, p in sides.items()
                ]
    return actions, loads


def _make(values: Values) -> Data:
    if values["h_apex"] < values["beam_h"]:
        raise InputError(("h_apex",), f"must be at least the depth at the supports, {values['beam_h']:g} mm")
    slope = _slope(values)
    actions, loads = _loads(values)
    tapered = {"shape": "double_tapered", "h_apex": values["h_apex"]} if slope else {}
    structure = {
        "type": "roof",
        **{key: values[key] for key in ("bays", "bay_length", "span")},
        "pitch": tidy(math.degrees(slope)),
        "purlins": {
            "layout": values["layout"],
            "spacing": values["spacing"],
            "b": values["purlin_b"],
            "h": values["purlin_h"],
            "lap": tidy(values["bay_length"] / 10),
            "material": common.TIMBER,
        },
        "beams": {"b": values["beam_b"], "h_support": values["beam_h"], "material": "beam timber", **tapered},
        "loads": loads,
    }
    data = common.timber_project(values, actions, structure)
    data["materials"]["beam timber"] = {"class": values["beam_class"]}
    data["analyses"]["Robustness"] = {"type": "robustness", "period": data["target"]["period"]}
    del data["analyses"]["Forces"]
    return data | {"title": f"Purlin roof, {values['bays'] * values['bay_length']:g} × {values['span']:g} m"}


def _notes(values: Values) -> list[str]:
    return [
        *loading.snow_notes(values, library.snow_shape_factor(0.0)),
        *["It also lies with half its depth on either slope."] * (_slope(values) > 0 and values["snow"] > 0),
        *loading.uplift_notes(values, sum(values["roof"].values())),
        "The Eurocode check takes all loads. Reliability and robustness take the even snow, and warn if the rest "
        "could matter. Wind that presses on the roof is not included.",
        "Its sizes are fixed numbers, and bearing and lateral torsional buckling are not checked.",
    ]


_SNOW, *_SITE = loading.snow_parameters()
PURLIN_ROOF = Template(
    "purlin_roof",
    "Purlin roof",
    "A hall roof of purlins on glulam beams, and how far a failure spreads in it.",
    [
        Group(
            "Geometry",
            [
                Parameter("span", "Span of the beams", 15.0, "m", (2, 100)),
                Parameter("bays", "Number of bays", 5, "", (1, MOST_BAYS), kind="count"),
                Parameter("bay_length", "Bay length", 5.0, "m", (1, 30)),
                Parameter("spacing", "Purlin spacing", 1.25, "m", (0.2, 10)),
                choice("layout", "Purlins are", "simple", LAYOUT_LABELS, help="Laps are a tenth of the bay long."),
            ],
        ),
        Group(
            "Timber",
            [
                common.strength_class("C24", words="Class of the purlins"),
                *common.section("purlin", "Purlins", 120, 220),
                common.strength_class("GL28h", "beam_class", "Class of the beams"),
                *common.section("beam", "Beam ends", 180, 850),
                Parameter(
                    "h_apex",
                    "Depth at midspan",
                    1100.0,
                    "mm",
                    (10, 5000),
                    "Sets the pitch. Leave it empty for a straight beam.",
                    otherwise=lambda values: values["beam_h"],
                ),
            ],
        ),
        Group(
            "Loads",
            [
                _SNOW,
                loading.wind_pressure(),
                loading.layered(
                    "roof", "Roof build-up", "Bitumen felt, two layers", "Rigid foam, 150 mm", "Boards, 24 mm"
                ),
                *_SITE,
            ],
        ),
        Group(
            "Wind coefficients",
            [loading.coefficient("uplift", "Uplift", [(0, -0.9)], when=lambda values: values["wind"] > 0)],
            loading.WIND_WORDS,
        ),
        common.assessment(1),
    ],
    _make,
    _notes,
)
