"""The user's own materials and actions, kept across projects as a project file that holds nothing else."""

import os
from pathlib import Path
from typing import Any

import platformdirs

from projects.edits import fresh_name
from projects.errors import InputError
from projects.model.project import Project
from projects.storage import SUFFIX, open_project, save_project

FOLDER_VARIABLE = "KINGPOST_DATA"
HOMES = ("materials", "actions")


def own_path() -> Path:
    """Return the library's file: in the per-user data folder, unless the environment names another."""
    folder = os.environ.get(FOLDER_VARIABLE) or platformdirs.user_data_path("kingpost", appauthor=False)
    return Path(folder) / f"library{SUFFIX}"


def read_own() -> Project:
    """Return the user's library; an empty one if there is no file yet. Raises InputError."""
    path = own_path()
    try:
        return entries_of(path) if os.path.lexists(path) else Project.from_data({})
    except InputError as error:
        raise InputError((), f"Your library cannot be read, and is left as it is. {path}: {error}") from None


def write_own(library: Project, path: Path | None = None) -> None:
    """Write the library, to its own file or as an export. Raises InputError, and then leaves an old file as it was."""
    try:
        if path is None:
            path = own_path()
            path.parent.mkdir(parents=True, exist_ok=True)
        save_project(path, library)
    except OSError as error:
        raise InputError((), f"{path} cannot be written: {error.strerror or error}") from None


def entries_of(path: Path) -> Project:
    """Return the materials and actions of an exported library, or of any project file. Raises InputError."""
    data = open_project(path).project.to_data()
    return Project.from_data({home: data[home] for home in HOMES})


def merged(library: Project, other: Project) -> Project:
    """Add the other's entries. One whose name is taken by a different entry gets a number; none is overwritten."""
    data, given = library.to_data(), other.to_data()
    for home in HOMES:
        names: dict[str, str] = {}
        for name, entry in sorted(given[home].items(), key=lambda item: "follows" in item[1]):
            if "follows" in entry:
                entry["follows"] = names[entry["follows"]]
            names[name] = _add(data[home], name, entry)
    return Project.from_data(data)


def _add(entries: dict[str, Any], name: str, entry: Any) -> str:
    name = fresh_name(name, {key for key, other in entries.items() if other != entry})
    entries[name] = entry
    return name
