"""Edits of a formula's variables and correlations. Each returns the new project, or raises InputError."""

import copy
import re
from collections.abc import Collection, Mapping, Sequence
from itertools import count
from typing import Any

from gui.widgets.quantity import FAMILIES, FIRST_COV
from projects.errors import InputError, quoted
from projects.model.formula import Formula
from projects.model.project import Project
from solver.probability.formula import FUNCTIONS, KEYWORDS

FIXED = "Fixed"
NAME = re.compile(r"[^\W\d]\w*")
TOKEN = re.compile(rf"(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?)|{NAME.pattern}")
RESERVED = frozenset((*FUNCTIONS, *KEYWORDS, "pi"))
_VARIABLES = ["structure", "variables"]
NEW = {"distribution": "normal", "mean": 1.0, "cov": FIRST_COV}


def formula_of(project: Project) -> Formula:
    """Return the project's formula; an empty one if its structure is of another kind."""
    return project.structure if isinstance(project.structure, Formula) else Formula()


def free_name(taken: Collection[str]) -> str:
    """Return the first of X1, X2, … that is not taken."""
    return next(name for number in count(1) if (name := f"X{number}") not in taken)


def with_structure(project: Project, **keys: Any) -> Project:
    """Return the project with these keys of the formula replaced whole."""
    return Project.from_data({**project.to_data(), "structure": {**formula_of(project).to_data(), **keys}})


def with_quantity(project: Project, name: str, quantity: Any) -> Project:
    """Return the project with the variable set to a number or a distribution; a new one comes last."""
    return with_structure(project, variables={**formula_of(project).to_data()["variables"], name: quantity})


def with_rows(project: Project, before: Sequence[Sequence[Any]], rows: Mapping[int, Sequence[Any]]) -> Project:
    """Apply rows of (name, distribution, mean, standard deviation) that were typed over those shown `before`."""
    data = {**project.to_data(), "structure": formula_of(project).to_data()}
    names = list(data["structure"]["variables"])
    renames = {names[row]: cells[0] or "" for row, cells in rows.items() if row < len(names) and cells[0] != names[row]}
    taken = set(names) - renames.keys()
    for name in renames.values():
        _claim(name, taken)
    data = _renamed(data, renames)
    variables = data["structure"]["variables"]
    for row, (name, *typed) in sorted(rows.items()):
        if row >= len(names):
            name = _claim(name or free_name(taken), taken)
            variables[name] = _quantity(name, NEW if typed[1] is None else typed[1], [None] * 3, typed[:3])
        elif typed[:3] != list(before[row][1:4]):
            variables[name] = _quantity(name, variables[name], before[row][1:4], typed[:3])
    return Project.from_data(data)


def without(project: Project, names: Collection[str]) -> Project:
    """Return the project without these variables, their correlations and their studies. The formula stays as typed."""
    data = copy.deepcopy(project.to_data())
    gone = [[*_VARIABLES, name] for name in names]
    for key, analysis in list(data["analyses"].items()):
        if "paths" in analysis:
            analysis["paths"] = [path for path in analysis["paths"] if path[:3] not in gone]
            if not analysis["paths"]:
                del data["analyses"][key]
    for structure in _structures(data):
        for name in names:
            (structure.get("variables") or {}).pop(name, None)
        if pairs := structure.get("correlations"):
            structure["correlations"] = [pair for pair in pairs if pair[0] not in names and pair[1] not in names]
    return Project.from_data(data)


def _structures(data: Mapping[str, Any]) -> list[dict[str, Any]]:
    """Return the formula's data, and the variants' patches of it."""
    return [holder["structure"] for holder in (data, *data["variants"].values()) if holder.get("structure")]


def _claim(name: str, taken: set[str]) -> str:
    if not NAME.fullmatch(name):
        raise InputError((), f"{quoted(name)} cannot stand in a formula: use letters, digits and _, a letter first.")
    if name in RESERVED:
        raise InputError((), f"{quoted(name)} is a word of the formula language.")
    if name in taken:
        raise InputError((), f"There is a variable named {quoted(name)} already.")
    taken.add(name)
    return name


def _renamed(data: dict[str, Any], renames: Mapping[str, str]) -> dict[str, Any]:
    """Rename variables wherever they stand: in the formula, the correlations, the variants and the studies."""
    data = copy.deepcopy(data)
    for structure in _structures(data):
        if variables := structure.get("variables"):
            structure["variables"] = {renames.get(name, name): value for name, value in variables.items()}
        if pairs := structure.get("correlations"):
            structure["correlations"] = [[renames.get(a, a), renames.get(b, b), rho] for a, b, rho in pairs]
        if text := structure.get("formula"):
            structure["formula"] = TOKEN.sub(lambda token: renames.get(token[0], token[0]), text)
    for analysis in data["analyses"].values():
        for path in analysis.get("paths", ()):
            if path[:2] == _VARIABLES and len(path) > 2:
                path[2] = renames.get(path[2], path[2])
    return data


def _quantity(name: str, old: Any, shown: Sequence[Any], typed: Sequence[Any]) -> Any:
    """Return the quantity that a row asks for. One given by its variation keeps it when only the mean changes."""
    words, mean, std = typed
    given = old if isinstance(old, dict) else {}
    by_words = {each.lower(): key for key, label in FAMILIES.items() for each in (key, label)} | {FIXED.lower(): None}
    if words is not None and words.lower() not in by_words:
        raise InputError((name,), f"there is no distribution named {quoted(words)}")
    family = by_words[words.lower()] if words is not None else given.get("distribution")
    if family is None and std and words == shown[0]:
        family = "normal"
    if mean is None and shown[0] is not None:
        raise InputError((name,), "needs a mean")
    mean = NEW["mean"] if mean is None else mean
    if family is None or (std == 0 and std != shown[2]):
        return mean
    if given.keys() - {"distribution", "mean", "cov", "std", "source"}:
        raise InputError((name,), "is not given by its mean and deviation alone: edit it in the panel on the right")
    if std and (std != shown[2] or "std" in given):
        return {"distribution": family, "mean": mean, "std": std}
    spread = {"cov": given.get("cov", FIRST_COV)} if mean else {"std": std or 1.0}
    return {"distribution": family, "mean": mean, **spread}
