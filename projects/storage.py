"""Opening and saving project files."""

import codecs
import errno
import json
import os
import re
import shutil
import time
import uuid
from collections.abc import Callable, Mapping
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from pydantic import TypeAdapter, ValidationError

from projects import limits
from projects.errors import InputError, Place, quoted
from projects.model.project import Project
from projects.results import Result
from projects.version import FORMAT

SUFFIX = ".kingpost"
EXAMPLES = Path(__file__).parent / "examples"
_ASIDE = ".kingpost-{}.tmp"
_LEFT_BEHIND_SECONDS = 3600


class ProjectFile(NamedTuple):
    """A project and the results saved with it, by the name of their analysis. They may be stale."""

    project: Project
    results: dict[str, Result]


def open_project(path: str | Path, unread: Callable[[str], object] = lambda name: None) -> ProjectFile:
    """Read a project file. Raises InputError, which names the place and the cause.

    A saved result that cannot be read is left out, as it can be computed again; `unread` gets its name.
    """
    project, saved = _read(path)
    results = {}
    for name, tree in saved if isinstance(saved, _Pairs) else [("results", saved)]:
        try:
            results[name] = _result_reader().validate_python(_plain(tree, ("results", name)))
        except (InputError, ValidationError):
            unread(name)
    return ProjectFile(project, results)


def project_in(path: str | Path) -> Project:
    """Read a file's project without its results, which is quicker. Raises InputError."""
    return _read(path)[0]


def save_project(path: str | Path, project: Project, results: Mapping[str, Result] | None = None) -> None:
    """Write the project with its results. Raises OSError, and then leaves an older file as it was."""
    write_whole(path, _content(project, results or {}))


def save_with_backup(path: Path, project: Project, results: Mapping[str, Result]) -> None:
    """Save like `save_project`, and keep what the file held under `backup_of(path)` if there is room for both."""
    content = before = _content(project, results)
    with suppress(OSError):
        before = path.read_bytes()
    write_whole(path, content)
    if before != content:
        with suppress(OSError):
            write_whole(backup_of(path), before, like=path)


def backup_of(path: Path) -> Path:
    """Return where the previous save of a file is kept."""
    return path.with_name(f"{path.name}.bak")


def write_whole(path: str | Path, content: bytes, like: Path | None = None) -> None:
    """Write beside the file, then rename: at every moment the file is whole, old or new.

    It keeps its permissions, or takes those of the file `like`. One that is read-only is refused.
    """
    target = Path(path).resolve()
    if target.exists() and not target.stat().st_mode & 0o222:
        raise PermissionError(errno.EACCES, "The file is read-only", str(target))
    aside = target.with_name(_ASIDE.format(uuid.uuid4().hex))
    try:
        with aside.open("xb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        with suppress(OSError):  # there is no file yet, or the drive knows no permissions
            shutil.copymode(like or target, aside)
        aside.replace(target)
    finally:
        with suppress(OSError):
            aside.unlink()
    with suppress(OSError):
        for left in target.parent.glob(_ASIDE.format("*")):  # by a program that was killed while it saved
            if time.time() - left.stat().st_mtime > _LEFT_BEHIND_SECONDS:
                left.unlink()


@cache
def _result_reader() -> TypeAdapter[Result]:
    return TypeAdapter(Result)


def _read(path: str | Path) -> tuple[Project, Any]:
    """Return the file's project, and its results as they were written."""
    try:
        with Path(path).open("rb") as file:
            raw = file.read(limits.FILE_BYTES + 1)
    except OSError as error:
        raise InputError((), f"the file cannot be read: {error.strerror}") from None
    if len(raw) > limits.FILE_BYTES:
        raise InputError((), f"the file is larger than the limit of {limits.FILE_BYTES // 2**20} MB")
    tree = _parse(_decode(raw))
    data = _plain(_Pairs(pair for pair in tree if pair[0] != "results"), ())
    _check_format(data.get("format"))
    return Project.from_data(data), dict(tree).get("results", _Pairs())


def _content(project: Project, results: Mapping[str, Result]) -> bytes:
    data = project.to_data()
    if kept := {name: result for name, result in results.items() if name in project.analyses}:
        data["results"] = {name: result.model_dump(mode="json") for name, result in kept.items()}
    content = (_layout(data) + "\n").encode()
    if len(content) > limits.FILE_BYTES:
        raise OSError(errno.EFBIG, f"Above {limits.FILE_BYTES // 2**20} MB, the file could not be opened again")
    return content


def _layout(value: Any, indent: str = "") -> str:
    """Write JSON with short entries, and lists of numbers, on one line."""
    line = json.dumps(value, ensure_ascii=False, allow_nan=False)
    inner = indent + "  "
    if len(line) <= 100:
        return line
    if isinstance(value, dict):
        rows = (f"{inner}{_layout(key)}: {_layout(item, inner)}" for key, item in value.items())
        return "{\n" + ",\n".join(rows) + f"\n{indent}}}"
    if isinstance(value, list) and isinstance(value[0], dict | list):
        return "[\n" + ",\n".join(inner + _layout(item, inner) for item in value) + f"\n{indent}]"
    return line


def _decode(raw: bytes) -> str:
    """Decode UTF-8, or the UTF-16 or UTF-32 that an editor may have saved."""
    encoding = json.detect_encoding(raw)
    try:
        return raw.decode(encoding).lstrip(codecs.BOM_UTF8.decode())
    except UnicodeDecodeError as error:
        line = raw.count(b"\n", 0, error.start) + 1
        raise InputError((f"line {line}",), "the text is not UTF-8: save the file again with that encoding") from None


class _Pairs(list[tuple[str, Any]]):
    """A JSON object as it was written, with any repeated keys."""


def _parse(text: str) -> _Pairs:
    if not text.strip():
        raise InputError((), "the file is empty")
    try:
        tree = json.loads(text, object_pairs_hook=_Pairs, parse_int=_integer)
    except json.JSONDecodeError as error:
        cut = not re.search(r"\}\s*\Z", text[-1000:]) and text.lstrip().startswith("{")
        cause = "the file ends too early" if cut else f"this is not valid JSON ({error.msg.removesuffix(' at')})"
        raise InputError((f"line {error.lineno}, column {error.colno}",), cause) from None
    except RecursionError:
        raise InputError((), f"the file is nested deeper than the limit of {limits.NESTING} levels") from None
    if not isinstance(tree, _Pairs):
        raise InputError((), "this is not a Kingpost project: it must be one JSON object")
    return tree


def _integer(digits: str) -> int | float:
    """Read an absurdly long whole number as a float, so that the model refuses it by its place."""
    return int(digits) if len(digits) < 30 else float(digits)


def _plain(value: Any, place: Place) -> Any:
    """Turn parsed pairs into dictionaries, refusing repeated keys, deep nesting and broken text."""
    if isinstance(value, str) and re.search("[\ud800-\udfff]", value):
        raise InputError(place, "holds a broken character")
    if not isinstance(value, list):
        return value
    if len(place) >= limits.NESTING:
        raise InputError(place[:3], f"is nested deeper than the limit of {limits.NESTING} levels")
    if not isinstance(value, _Pairs):
        return [_plain(item, (*place, index)) for index, item in enumerate(value)]
    entries: dict[str, Any] = {}
    for key, item in value:
        if _plain(key, place) in entries:
            raise InputError(place, f"has a duplicate key: {quoted(key)} stands twice")
        entries[key] = _plain(item, (*place, key))
    return entries


def _check_format(number: Any) -> None:
    if number is None:
        raise InputError(("format",), "is missing, so this is not a Kingpost project")
    if type(number) is not int or number < 1:
        raise InputError(("format",), f"must be a whole number from 1, not {quoted(number)}")
    if number > FORMAT:
        raise InputError(("format",), f"format {number} needs a newer Kingpost; this one reads up to format {FORMAT}")
