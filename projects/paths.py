"""Any number of a project, found by its path of keys in the file."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from projects.errors import InputError, Place, Problem
from projects.model.project import Project

_SIZE_KEYS = ("mean", "characteristic")
_MEMBER_SIZES = [(side, *within) for side in "bhd" for within in ((), ("mean",))]
_VARIED = ("materials", "actions", "structure", "model", "code", "decay", "evidence")


def numbers(project: Project) -> Iterator[tuple[Place, float]]:
    """Yield the path and the value of every number of the physical model."""

    def walk(value: Any, path: Place) -> Iterator[tuple[Place, float]]:
        if isinstance(value, float):
            yield path, value
        elif isinstance(value, dict | list):
            for key, item in value.items() if isinstance(value, dict) else enumerate(value):
                yield from walk(item, (*path, key))

    data = project.to_data()
    for key in _VARIED:
        yield from walk(data.get(key), (key,))


def number_at(project: Project, path: Place) -> float:
    """Return the number at a path; of a distribution, its mean or characteristic value. Raises InputError."""
    holder, key = _locate(project.to_data(), path)
    return float(holder[key])


def with_number(project: Project, paths: Sequence[Place], value: float) -> Project:
    """Return the project with the number at each path set to `value`. Raises InputError.

    Another size of a member means more or less timber, so what was measured of that size changes by as much.
    """
    data = project.to_data()
    for path in paths:
        holder, key = _locate(data, path)
        if tuple(path[:2]) == ("structure", "members") and tuple(path[3:]) in _MEMBER_SIZES:
            for name, measured in measured_sizes(data, str(path[2]), str(path[3])).items():
                data["evidence"][name]["value"] = measured + value - holder[key]
        holder[key] = float(value)
    return Project.from_data(data)


def measured_sizes(data: Mapping[str, Any], member: str, side: str) -> dict[str, float]:
    """Return, by the finding's name, each measurement of one size of a member, sound or residual."""
    return {
        name: own["value"]
        for name, own in data["evidence"].items()
        if "side" in own
        and side in (own["side"], "d")
        and data["decay"].get(own.get("decay"), own).get("member") == member
    }


def _locate(data: Any, path: Place) -> tuple[Any, str | int]:
    holder, value, key = None, data, path[0]
    for key in path:
        keys = value if isinstance(value, dict) else range(len(value)) if isinstance(value, list) else ()
        if key not in keys or path[0] not in _VARIED:
            raise InputError(("paths",), str(Problem(path, "the model has no such entry")))
        holder, value = value, value[key]
    if isinstance(value, dict) and "distribution" in value and (stated := [k for k in _SIZE_KEYS if k in value]):
        return value, stated[0]
    if not isinstance(value, float):
        raise InputError(("paths",), str(Problem(path, "is no number that can be varied")))
    return holder, key
