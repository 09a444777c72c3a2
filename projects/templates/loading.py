"""Actions from a build-up, the ground snow, the wind pressure and the use, and the questions that they need.

An action's value is per m². The numbers of its loads hold the spacing and the coefficients.
"""

from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import Any

from projects import library
from projects.templates.common import tidy
from projects.templates.parameters import Data, Parameter, Values, build_up, choice, layers

Arrangements = Mapping[str, Mapping[str, float]]
"""By the name of each arrangement of one action: the coefficient on each place that it loads."""

ROOF_IMPOSED = 0.4  # kN/m², EN 1991-1-1:2002 Table 6.10, category H
WIND_WORDS = (
    "Assumptions, not checked against EN 1991-1-4: net coefficients, inside pressure included, for the middle of a "
    "closed building. Positive presses on the roof. Edges, gables and open buildings take more."
)
_SHAPE_SCATTER = {"distribution": "lognormal", "mean": 1.0, "cov": 0.15, "source": "JCSS Model Code, roof shape factor"}
_SNOW_SITES = {"low": "Snow, site up to 1000 m", "high": "Snow, site above 1000 m"}


def layered(key: str, words: str, *names: str, **more: Any) -> Parameter:
    """Return the question on a build-up, which starts with these layers of the library."""
    return Parameter(key, words, build_up(*names), "kN/m²", (0, 50), kind="layers", **more)


def spacing(default: float) -> Parameter:
    """Return the question on the width that one beam or truss carries."""
    return Parameter("spacing", "Spacing", default, "m", (0.1, 20), "The width of roof or floor that it carries.")


def snow_parameters(**more: Any) -> list[Parameter]:
    """Return the questions on snow."""
    sites = {"low": "Up to 1000 m", "high": "Above 1000 m, or Nordic"}
    exposures = {0.8: "Windswept: 0.8", 1.0: "Normal: 1.0", 1.2: "Sheltered: 1.2"}
    return [
        Parameter("snow", "Ground snow s_k", 1.0, "kN/m²", (0, 30), "From the national map. 0 leaves it out.", **more),
        choice("site", "Site", "low", sites, help="Sets the combination factors ψ of snow.", **more),
        choice("exposure", "Exposure C_e", 1.0, exposures, help="EN 1991-1-3:2003, Table 5.1.", **more),
    ]


def wind_pressure(**more: Any) -> Parameter:
    """Return the question on wind."""
    words = "The peak velocity pressure at the height of the roof. 0 leaves it out."
    return Parameter("wind", "Wind pressure q_p", 0.65, "kN/m²", (0, 10), words, **more)


def coefficient(key: str, words: str, by_pitch: Sequence[tuple[float, float]], **more: Any) -> Parameter:
    """Return a pressure coefficient that, unless it is given, is read off a line of (pitch, value)."""

    def otherwise(values: Values) -> float:
        pitch = values.get("pitch", 0.0)
        for (start, first), (end, last) in pairwise(by_pitch):
            if pitch <= end:
                return round(first + (last - first) * max(0.0, pitch - start) / (end - start), 2)
        return by_pitch[-1][1]

    return Parameter(key, words, None, "", (-4, 4), "An assumption.", otherwise=otherwise, **more)


def use(**more: Any) -> Parameter:
    """Return the question on what a floor is used for."""
    uses = {
        name: f"{name.removeprefix('Imposed ')}: {action['characteristic']:g} kN/m²"
        for name, action in library.presets()["actions"].items()
        if action["kind"] == "imposed"
    }
    return choice("use", "Use", "Imposed A, domestic floors", uses, help="EN 1991-1-1:2002, Table 6.2.", **more)


def permanent(weights: Mapping[str, float]) -> Data:
    """Return the action of a build-up; its source lists the layers."""
    typical = {name: layer.weight for name, layer in layers().items()}
    parts = (f"{name} {own:g}{' (typical)' * (typical.get(name) == own)}" for name, own in weights.items())
    return {"kind": "permanent", "characteristic": tidy(sum(weights.values())), "source": f"kN/m²: {'; '.join(parts)}"}


def snow(values: Values, shape: float) -> Data:
    """Return the ground snow, with the scatter of the roof's shape factor μ1 = `shape` as its factor."""
    source = f"Ground snow s_k, kN/m². Its loads hold μ1 = {shape:.3g} and C_e = {values['exposure']:g}"
    preset = library.presets()["actions"][_SNOW_SITES[values["site"]]]
    return {**preset, "characteristic": values["snow"], "factor": _SHAPE_SCATTER, "source": source}


def wind(values: Values, *keys: str) -> Data:
    """Return the wind; its source lists the coefficients with these keys."""
    used = ", ".join(f"{key} {values[key]:+g}" for key in keys)
    source = f"Peak velocity pressure, kN/m². Its loads hold assumed net coefficients: {used}"
    return {**library.presets()["actions"]["Wind"], "characteristic": values["wind"], "source": source}


class Loading:
    """Collects actions and their line loads. `places` gives, by name, the keys that put a load there."""

    def __init__(self, width: float, places: Mapping[str, Data]) -> None:
        self.actions: Data = {}
        self.loads: list[Data] = []
        self._width, self._places = width, places

    def add(self, action: Data, arrangements: Arrangements, **how: bool) -> None:
        """Add an action in each arrangement that loads anything. A positive coefficient presses on the top face."""
        first = None
        for name, coefficients in arrangements.items():
            loads = [
                {"action": name, **self._places[place], "qy": qy, **how}
                for place, coefficient in coefficients.items()
                if (qy := tidy(-coefficient * self._width))
            ]
            if loads and action["characteristic"]:
                self.actions[name] = dict(action) if first is None else {"kind": action["kind"], "follows": first}
                self.loads += loads
                first = first or name


def snow_notes(values: Values, shape: float) -> list[str]:
    """Say what snow the roof gets, and whether that covers the imposed load of a roof."""
    load = shape * values["exposure"] * values["snow"]
    notes = [f"Snow on the roof: {shape:.3g} × {values['exposure']:g} × {values['snow']:g} = {load:.2f} kN/m² of plan."]
    if load < ROOF_IMPOSED:
        notes.append(f"That is less than a roof's imposed load of {ROOF_IMPOSED:g} kN/m²: add that one under Loads.")
    return notes


def uplift_notes(values: Values, weight: float) -> list[str]:
    """Warn if the design uplift exceeds the `weight` [kN/m²] that acts against it."""
    if -1.5 * values["wind"] * values["uplift"] <= weight:
        return []
    return [
        "The design uplift exceeds the weight of the build-up. Check the anchors, and that the lower edge too is "
        "held sideways as entered."
    ]
