"""The Loads step: the actions, and where each of them acts."""

from functools import partial
from typing import Any

from gui.document import Document
from gui.editors import resolved
from gui.editors.entries import EntriesPage
from gui.editors.rows import Entry, Row, Section, choice, number, only, quantity, table, text
from gui.editors.tables import LoadsTable
from gui.editors.years import age_in, shown_year
from gui.library import catalogues
from gui.library.picker import Picker
from gui.widgets.basics import box, column, label
from gui.widgets.numbers import format_number
from gui.widgets.table import Column
from projects import library
from projects.library.snow_sites import snow_sites
from projects.model.action import DURATIONS
from projects.model.basis import ActionModel
from projects.model.frame import Frame

KINDS = {"permanent": "Permanent", "imposed": "Imposed", "snow": "Snow", "wind": "Wind"}
_DURATION_WORDS = ("Permanent", "Long term", "Medium term", "Short term", "Instantaneous")
_DURATIONS = dict(zip(DURATIONS, _DURATION_WORDS, strict=True))
FIRST_EVENTS_A_YEAR = 1.0


def _defaults(entry: Entry) -> ActionModel:
    return entry.project.library.actions[entry.get("kind")]


def _variable(entry: Entry) -> bool:
    return entry.get("kind") != "permanent"


def _has_events(entry: Entry) -> bool:
    return entry.get("events") is not None


def _characteristic(entry: Entry) -> float | None:
    action = resolved.action(entry.project, entry.name)
    return action.characteristic if action else None


def _fitted(entry: Entry) -> float | dict[str, Any] | None:
    """Return the quantity that the library's model makes of the characteristic value."""
    action = resolved.action(entry.project, entry.name)
    if action is None or entry.get("value") is not None or _has_events(entry):
        return None
    mean, model = float(f"{action.value.mean:.6g}"), _defaults(entry)
    return mean and {"distribution": model.distribution, "mean": mean, "cov": model.cov}


def _source(entry: Entry) -> str:
    action = resolved.action(entry.project, entry.name)
    if action is None:
        return ""
    apart = entry.get("value") is not None and entry.get("characteristic") is not None
    return action.source + (". It does not follow the characteristic value." if apart else "")


def _set_kind(entry: Entry, kind: str) -> dict[str, Any]:
    """What went with the old kind gives way to the defaults of the new one."""
    if kind == entry.get("kind"):
        return {}
    changes = {"kind": kind, **dict.fromkeys(("psi0", "psi1", "psi2", "duration", "pulse_days", "days_per_year"))}
    if kind == "permanent":
        changes |= {**_set_events(entry, False), "group": None, "factor_drawn": "once"}
    return changes | {"source": None}


def _set_events(entry: Entry, events: bool) -> dict[str, Any]:
    if events == _has_events(entry):
        return {}
    if events:
        return {"value": None, "events": {"rate": FIRST_EVENTS_A_YEAR, "peak": entry.get("value") or _fitted(entry)}}
    return {"events": None, "characteristic": _characteristic(entry)}


def _write_changes(entry: Entry, rows: list[list[Any]]) -> dict[str, Any]:
    ages = ((age_in(entry.project, year), factor) for year, factor in rows)
    changes = [{"year": age, "factor": 1.0 if factor is None else factor} for age, factor in ages]
    return {"changes": changes}


def _changes(key: str, title: str, dated: bool) -> Row:
    return table(
        key,
        "Changes",
        [Column(title, number=True), Column("Times the first value", number=True)],
        "New change",
        when=lambda entry: (entry.project.dates.built is not None) == dated,
        read=lambda entry: [[shown_year(entry.project, own["year"]), own["factor"]] for own in entry.get("changes")],
        write=_write_changes,
    )


def _leaders(entry: Entry) -> dict[str | None, str]:
    """Return the actions of which this one could be another arrangement."""
    actions = entry.project.actions
    followed = any(own.follows == entry.name for own in actions.values())
    alike = (name for name, own in actions.items() if own.kind == entry.get("kind") and not own.follows)
    return {None: "Its own", **{name: f"Those of {name}" for name in alike if name != entry.name and not followed}}


def _set_follows(entry: Entry, leader: str | None) -> dict[str, Any]:
    if leader == entry.get("follows"):
        return {}
    own = entry.project.actions[entry.get("follows")].to_data() if leader is None else {"follows": leader}
    return {"": {"kind": entry.get("kind"), **own}}


def _has_own(entry: Entry) -> bool:
    return entry.get("follows") is None


def _with_default(key: str, words: str, unit: str, help: str) -> Row:
    return number(key, words, unit, lambda entry: getattr(_defaults(entry), key), when=_variable, help=help)


def _durations(entry: Entry) -> dict[str | None, str]:
    return {
        None: f"Default: {_DURATIONS[_defaults(entry).duration].lower()}",
        **{str(k): w for k, w in _DURATIONS.items()},
    }


def _value(key: str, words: str, fractile: float, when: Any) -> Row:
    return quantity(
        key,
        words,
        fractile=fractile,
        default=_fitted,
        when=when,
        read=lambda entry: entry.get("value"),
        write=lambda entry, value: {"value": value},
        note=_source,
    )


_OWN = [
    Section(
        "",
        [
            number(
                "characteristic",
                "Characteristic value",
                default=_characteristic,
                help="In a unit of your choice, such as kN/m²: times a load's number it must give kN or kN/m.",
            ),
            text("source", "Source", help="It is printed in the report.", wide=True),
        ],
    ),
    Section(
        "For the reliability analysis",
        [
            choice(
                "events",
                "Described by",
                {False: "Its annual maximum", True: "Single events, such as snow packs"},
                when=_variable,
                read=_has_events,
                write=_set_events,
            ),
            _value("value", "Value", 0.95, lambda entry: not _variable(entry)),
            _value("maximum", "Annual maximum", 0.98, lambda entry: _variable(entry) and not _has_events(entry)),
            number("events.rate", "Events", "a year", when=_has_events, help="Their mean number (Poisson process)."),
            quantity("events.peak", "Peak of an event", fractile=0.98, when=_has_events),
            number(
                "events.days_per_load",
                "Length of an event",
                "days per unit",
                when=_has_events,
                help="Days for each unit of the peak. Needed for duration of load only.",
            ),
            choice(
                "events.shape",
                "Course of an event",
                {"triangular": "Triangular", "rectangular": "Rectangular"},
                when=_has_events,
            ),
            quantity(
                "factor",
                "Factor",
                fractile=0.95,
                default="none",
                help="Multiplies the action, such as an uncertain shape coefficient.",
            ),
            choice(
                "factor_drawn",
                "The factor is",
                {"once": "The same in all years", "yearly": "New each year"},
                when=lambda entry: _variable(entry) and entry.get("factor") is not None,
            ),
            _with_default("pulse_days", "Holds its value for", "days", "Sets how likely it is to meet other actions."),
            _with_default("days_per_year", "Is present for", "days a year", ""),
        ],
        "Grey values are the defaults in force.",
    ),
    Section(
        "For combinations",
        [
            choice("duration", "Load duration", _durations, help="Sets k_mod: EN 1995-1-1, 3.1.3."),
            _with_default("psi0", "Combination factor ψ₀", "", "EN 1990, Table A1.1. While another action leads."),
            _with_default("psi1", "Frequent factor ψ₁", "", ""),
            _with_default("psi2", "Quasi-permanent factor ψ₂", "", "The share that causes creep."),
            text(
                "group",
                "Group",
                "none",
                when=_variable,
                help="Actions of one group never act together, such as wind from left and right.",
            ),
        ],
    ),
    Section(
        "Changes over the years",
        [_changes("changes", "From the age of [years]", False), _changes("dated_changes", "From the year", True)],
        "For a load that was added to, reduced or taken away during the structure's life.",
    ),
]
_HEAD, *_REST = only(_has_own, _OWN)
_FOLLOWS = choice(
    "follows",
    "Values",
    _leaders,
    when=lambda entry: _variable(entry) and len(_leaders(entry)) > 1,
    write=_set_follows,
    help="Another arrangement of an action, such as drifted snow, has its values and takes its place.",
)
SECTIONS = [Section("", [choice("kind", "Kind", KINDS, when=_has_own, write=_set_kind), _FOLLOWS, *_HEAD.rows]), *_REST]


def _summary(entry: Entry) -> str:
    loads = getattr(entry.project.structure, "loads", ())
    count = sum(load.action == entry.name for load in loads)
    places = "acts nowhere" if not count else "1 load" if count == 1 else f"{count} loads"
    return " · ".join(filter(None, (KINDS[entry.get("kind")], format_number(_characteristic(entry), 3), places)))


class ActionsPage(EntriesPage):
    """The project's actions."""

    def __init__(self, document: Document) -> None:
        self.loads = LoadsTable(document, fitted=True)
        words = "A load is the action times its numbers; downwards is negative. Loads can be clicked onto the drawing."
        card = column(label("Where it acts", "heading"), label(words, "muted", wrap=True), self.loads, margin=16)
        adders: dict[str, Any] = {"From the library…": self.browse, "From a snow record…": self._import}
        for kind, name in KINDS.items():
            adders[name] = partial(self.add, kind, {"kind": kind, "characteristic": 1.0})
        adders |= {
            f"Snow packs of {site}": partial(self.add, f"snow {site}", data) for site, data in snow_sites().items()
        }
        words = "An action says how large a load is and how it varies. Its characteristic value is enough."
        super().__init__(document, "action", "Loads", words, SECTIONS, _summary, adders)
        self._where = box(card, "card")
        self.form.insert(1, self._where)

    def refresh(self) -> None:
        super().refresh()
        self._where.setVisible(isinstance(self.document.project.structure, Frame | None))
        self.loads.action = self.current
        self.loads.invalidate()

    def _import(self) -> None:
        from gui.importing.kinds import SnowImport

        dialog = SnowImport(self, self.document)
        dialog.imported.connect(self.choose)
        dialog.open()

    def browse(self) -> None:
        """Add an action from the library."""
        Picker(
            self, catalogues.actions(), lambda name: self.add(name.split(",")[0], library.presets()["actions"][name])
        )
