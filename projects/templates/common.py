"""What all timber templates share: material, sizes, target, model uncertainties and the usual analyses."""

from collections.abc import Callable
from typing import Any

from projects import library
from projects.templates.parameters import Data, Group, Parameter, Values, choice

TIMBER = "timber"
_SIZES = (10.0, 3000.0)


def tidy(number: float) -> float:
    """Round away the noise of floating point, and a negative zero."""
    return round(number, 6) + 0.0


def strength_class(default: str, key: str = "class", words: str = "Strength class") -> Parameter:
    """Return the choice of a strength class."""
    return choice(key, words, default, {name: name for name in library.strength_classes()})


def section(
    key: str, words: str, b: float, h: float, when: Callable[[Values], object] | None = None
) -> list[Parameter]:
    """Return the width and the depth of a kind of member."""
    line = f"{words}, b × h"
    return [
        Parameter(f"{key}_b", f"{words}, width", b, "mm", _SIZES, when=when, line=line),
        Parameter(f"{key}_h", f"{words}, depth", h, "mm", _SIZES, when=when, line=line),
    ]


SIZE_COV = Parameter(
    "size_cov",
    "Scatter of the sizes",
    3.0,
    "%",
    (0, 20),
    "An assumption: the coefficient of variation of each width and depth, which a survey narrows. 0 fixes the sizes.",
)


def target() -> Parameter:
    """Return the choice of a target."""
    words = "The reliability index β to be reached, and the period over which it counts."
    targets = {name: f"{name}: β {own['beta']:g}" for name, own in library.presets()["targets"].items()}
    return choice("target", "Target", "EN 1990 RC2, 50 years", targets, help=words)


def assessment(service_class: int, *more: Parameter) -> Group:
    """Return the questions on the climate and the target."""
    climates = {1: "1: heated rooms", 2: "2: sheltered, not heated", 3: "3: in the weather"}
    return Group("Assessment", [choice("service_class", "Service class", service_class, climates), target(), *more])


def member(values: Values, key: str, nodes: list[str], **more: Any) -> Data:
    """Return a member with the section that was asked for under `key`."""

    def size(mean: float) -> Any:
        cov = tidy(values["size_cov"] / 100)
        return {"distribution": "normal", "mean": mean, "cov": cov, "source": "Assumed scatter"} if cov else mean

    return {"nodes": nodes, "material": TIMBER, "b": size(values[f"{key}_b"]), "h": size(values[f"{key}_h"]), **more}


def resting(values: Values, slides: bool) -> Data:
    """Return a pin or a roller on which the flattest member bears, if the length of the bearing is known."""
    bearing = {"bearing": {"length": values["bearing"]}} if values["bearing"] else {}
    return {"x": "free" if slides else "fixed", **bearing}


def bearing(default: float, **more: Any) -> Parameter:
    """Return the question on the length of the bearings."""
    words = "The length on which the timber rests at each support. With 0, bearing is not checked."
    return Parameter("bearing", "Bearing length", default, "mm", (0, 2000), words, **more)


def judged(values: Values) -> Data:
    """Return the target, and the analysis of the reliability over its period."""
    chosen = library.presets()["targets"][values["target"]]
    return {"target": dict(chosen), "analyses": {"Reliability": {"type": "reliability", "period": chosen["period"]}}}


def timber_project(values: Values, actions: Data, structure: Data) -> Data:
    """Return a whole project around a structure."""
    uncertainties = library.presets()["uncertainties"]["JCSS, members in bending"]
    data = judged(values)
    # The arrangements of one action exclude each other, so the forces are those of one state of load.
    together = [name for name, action in actions.items() if action["kind"] != "wind" and "follows" not in action]
    data["analyses"] |= {
        "Eurocode check": {"type": "code_check"},
        "Forces": {"type": "statics", "factors": dict.fromkeys(together, 1.0)},
    }
    return data | {
        "materials": {TIMBER: {"class": values["class"]}},
        "actions": actions,
        "structure": structure,
        "model": {key: value for key, value in uncertainties.items() if key != "source"},
        "code": {"service_class": values["service_class"]},
    }
