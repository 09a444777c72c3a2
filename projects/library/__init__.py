"""The shipped library. Each value stands with its source in the data files beside this module."""

import csv
import tomllib
from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import Any

_FOLDER = Path(__file__).parent


def _toml(name: str) -> dict[str, Any]:
    return tomllib.loads((_FOLDER / f"{name}.toml").read_text(encoding="utf-8"))


@cache
def strength_classes() -> Mapping[str, Mapping[str, Any]]:
    """Return each strength class by name, as the data of a `StrengthClass`."""
    with (_FOLDER / "classes.csv").open(encoding="utf-8", newline="") as file:
        rows = list(csv.DictReader(file))
    classes = {}
    for row in rows:
        name, timber, source = row.pop("name"), row.pop("timber"), row.pop("source")
        classes[name] = {
            "type": "glulam" if timber == "glulam" else "solid",
            "hardwood": timber == "hardwood",
            **{key: float(value) for key, value in row.items() if value},
            "source": source,
        }
    return classes


@cache
def tables() -> Mapping[str, Any]:
    """Return the tables behind every default, as the data of a `Basis` without classes."""
    return _toml("basis")


@cache
def presets() -> Mapping[str, Mapping[str, Mapping[str, Any]]]:
    """Return what the user can pick, by group and name. A pick is copied into the project.

    `actions` are whole actions, `targets` whole targets; `national` patches the code settings and `uncertainties`
    the model settings, once their `source` is taken off.
    """
    return _toml("presets")


def snow_shape_factor(pitch: float) -> float:
    """Return μ1 for a roof slope [degrees] from which snow can slide: EN 1991-1-3:2003, Table 5.2."""
    return 0.8 * min(1.0, max(0.0, (60 - abs(pitch)) / 30))
