"""The rows of a sweep and of a solve: which number is varied, and what is watched."""

import math
from typing import Any, NamedTuple

from gui.editors.analysis_rows import of_type
from gui.editors.rows import Entry, Row, Section, choice, number, only, subset
from gui.editors.years import age_in, shown_year, year_unit, year_words
from gui.options.numbers import Words, is_time, path_words, value_at, variables
from gui.present import YEARS_AHEAD, today
from gui.widgets.fields import NumberField
from gui.widgets.numbers import format_number
from projects import limits
from projects.errors import InputError, Place
from projects.model.evidence import ProofLoad, Survival
from projects.model.frame import Frame
from projects.model.project import Project
from projects.model.roof import Roof
from projects.verdict import target_for

is_study = of_type("sweep", "solve")
_MEASURES = {
    "reliability": "β over a period",
    "service_life": "Annual β in a year",
    "code_check": "Eurocode utilisation",
}
_MOST_ALIKE = 40


class _Subject(NamedTuple):
    whole: Project
    variant: str | None
    project: Project
    numbers: dict[Place, dict[Place, Words]]


_last: list[_Subject] = []


def _subject(entry: Entry) -> _Subject:
    """Return what the study is of, with its numbers. The last answer is kept, as every row asks."""
    if not _last or _last[0].whole is not entry.project or _last[0].variant != entry.get("variant"):
        project = entry.project.variant(entry.get("variant"))
        _last[:] = [_Subject(entry.project, entry.get("variant"), project, variables(project))]
    return _last[0]


def measured(project: Project, kind: str | None = None) -> dict[str, Any]:
    """Return an analysis of this type that suits the project's target; by default, the one that decides on β."""
    age, period = today(project), project.target.period
    kind = kind or ("service_life" if period == 1 and project.decay else "reliability")
    last = min(math.ceil(age + (YEARS_AHEAD if period == 1 else period)), int(limits.YEARS))
    times = {"reliability": ("period", period), "service_life": ("years", last), "code_check": ("year", age)}
    return dict([("type", kind), times[kind]])


def varied(project: Project, kind: str, path: Place) -> dict[str, Any]:
    """Return the keys of a study that varies this number.

    A sweep runs from half to one and a half times its value; that of a point in time over the past or the years ahead.
    """
    value = value_at(project, path) or 0.0
    ends = sorted(float(f"{factor * value:.3g}") for factor in (0.5, 1.5)) if value else (0.0, 1.0)
    if is_time(path):
        ends = (
            (today(project), min(today(project) + YEARS_AHEAD, limits.YEARS))
            if value >= today(project)
            else (0.0, today(project))
        )
    return {
        "paths": [list(path)],
        **dict(zip(("lower", "upper"), ends if kind == "sweep" else (None, None), strict=True)),
    }


def new_study(project: Project, kind: str) -> dict[str, Any]:
    """Return a study of a depth, or else of the project's first number. Raises InputError."""
    paths = [path for part in variables(project).values() for path in part]
    paths.sort(key=lambda path: (path[-1] not in ("h", "d"), path[0] != "structure"))
    if project.structure is None or not paths:
        raise InputError((), "there is no structure yet whose numbers could be varied")
    return {"type": kind, "of": measured(project), **varied(project, kind, paths[0])}


def _paths(entry: Entry) -> list[Place]:
    """Return the paths, each to its quantity where the file names that quantity's mean."""
    numbers = {path for part in _subject(entry).numbers.values() for path in part}
    paths = [tuple(path) for path in entry.get("paths")]
    return [path[:-1] if path not in numbers and path[:-1] in numbers else path for path in paths]


def _words(entry: Entry) -> Words:
    return path_words(_subject(entry).project, _paths(entry)[0])


def _vary(entry: Entry, path: Place) -> dict[str, Any]:
    return {} if path == _paths(entry)[0] else varied(_subject(entry).project, entry.get("type"), path)


def _set_part(entry: Entry, home: Place) -> dict[str, Any]:
    numbers, same = _subject(entry).numbers[home], (*home, *_paths(entry)[0][len(_words(entry).home) :])
    return _vary(entry, same if same in numbers else next(iter(numbers)))


def _alike(entry: Entry) -> dict[Place, str]:
    """Return the same number of the other parts of its kind, and whatever else is varied with it."""
    (first, *others), home, own = _paths(entry), _words(entry).home, _subject(entry)
    paths = ((*other, *first[len(home) :]) for other in own.numbers if other != home and other[:-1] == home[:-1])
    found = {path: words.part for path in paths if (words := own.numbers[path[: len(home)]].get(path))}
    shown = dict(list(found.items())[:_MOST_ALIKE])
    return shown | {path: found.get(path) or str(path_words(own.project, path)) for path in others}


def _now(entry: Entry) -> str:
    project, path = _subject(entry).project, _paths(entry)[0]
    if (value := value_at(project, path)) is None:
        return "The number that was varied is no longer there. Choose another."
    past = any(isinstance(own, Survival | ProofLoad) for own in project.evidence.values())
    rewrites = past and path[0] != "evidence" and "changes" not in path and entry.get("of.type") != "code_check"
    now = year_words(project, value) if is_time(path) else f"{format_number(value, 5)} {_words(entry).unit}".strip()
    return f"It is {now} now." + " It changes for the years survived too." * rewrites


def _limit(key: str, words: str) -> Row:
    def shown(entry: Entry, value: float | None) -> float | None:
        return shown_year(entry.project, value) if is_time(_paths(entry)[0]) else value

    def prepare(field: NumberField, entry: Entry) -> None:
        field.set_unit(year_unit(entry.project) if is_time(_paths(entry)[0]) else _words(entry).unit)
        field.line.setPlaceholderText("no limit" if entry.get("type") == "solve" else "")

    def write(entry: Entry, value: float | None) -> dict[str, Any]:
        value = age_in(entry.project, value) if is_time(_paths(entry)[0]) else value
        lower, upper = (value if own == key else entry.get(own) for own in ("lower", "upper"))
        if lower is not None and upper is not None and lower >= upper:
            raise InputError((), f"From ({shown(entry, lower):g}) must lie below To ({shown(entry, upper):g})")
        return {key: value}

    return Row(key, words, NumberField, read=lambda entry: shown(entry, entry.get(key)), write=write, prepare=prepare)


def _measures(entry: Entry) -> dict[str, str]:
    structure = entry.project.structure
    suits = {"service_life": isinstance(structure, Frame), "code_check": isinstance(structure, Frame | Roof)}
    return {kind: words for kind, words in _MEASURES.items() if suits.get(kind, True)}


def _set_measure(entry: Entry, kind: str) -> dict[str, Any]:
    return {} if kind == entry.get("of.type") else {"of": measured(entry.project, kind), "target": None}


def _target(entry: Entry) -> str:
    if entry.get("of.type") == "code_check":
        return "1"
    own = entry.get("of.target_beta") or target_for(_subject(entry).project.target, entry.get("of.period") or 1)
    return f"{own:.2f}, from the project"


def _parts(entry: Entry) -> dict[Place, str]:
    return {home: next(iter(own.values())).part for home, own in _subject(entry).numbers.items()}


def _numbers(entry: Entry) -> dict[Place, str]:
    return {path: words.what for path, words in _subject(entry).numbers.get(_words(entry).home, {}).items()}


ROWS = [
    choice("of_part", "Vary, in", _parts, "Choose", read=lambda entry: _words(entry).home, write=_set_part),
    choice("path", "the number", _numbers, "Choose", read=lambda entry: _paths(entry)[0], write=_vary, note=_now),
    subset(
        "paths",
        "and with it",
        _alike,
        when=_alike,
        read=lambda entry: _paths(entry)[1:],
        write=lambda entry, others: {"paths": [list(path) for path in (_paths(entry)[0], *others)]},
        help="They all take the same value.",
    ),
    _limit("lower", "From"),
    _limit("upper", "To"),
    number("points", "Points", when=of_type("sweep")),
    choice("of.type", "Watch", _measures, write=_set_measure),
    number("target", "Target", default=_target, help="A utilisation is a share: 1 is 100 %."),
]
(SECTION,) = only(is_study, [Section("", ROWS)])
