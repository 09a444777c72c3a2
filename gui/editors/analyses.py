"""The Analyses step: what Run computes. A new type needs its line in TYPES and rows for its own keys."""

from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

from gui.document import Document
from gui.drawing.frame import frame_of
from gui.editors.entries import EntriesPage
from gui.editors.factors import factors
from gui.editors.rows import Entry, Row, Section, choice, flag, named, number, quantity, text
from gui.widgets.fields import SubsetField
from projects.errors import InputError
from projects.model.analysis import METHOD_LABELS, MODE_LABELS, MODES
from projects.model.base import Model
from projects.model.damage import DAMAGE_LABELS, BarrettFoschi, FoschiYao, Gerhards
from projects.model.formula import Formula
from projects.model.sampling import DEFAULT_COV
from projects.verdict import target_for, years


class AnalysisType(NamedTuple):
    """A type's name in words, and the structures for which the Add menu offers it."""

    words: str
    structures: tuple[str, ...]


TYPES = {
    "reliability": AnalysisType("Reliability", ("frame", "formula")),
    "code_check": AnalysisType("Eurocode check", ("frame",)),
    "statics": AnalysisType("Forces", ("frame",)),
}
_DAMAGE: dict[str | None, str] = {
    None: "None: use k_mod",
    **{str(model): words for model, words in DAMAGE_LABELS.items()},
}


def _has(key: str) -> Callable[[Entry], bool]:
    """Return the test whether an entry's type of analysis knows this key."""
    return lambda entry: key in type(entry.project.analyses[entry.name]).model_fields


def _of_frame(key: str) -> Callable[[Entry], bool]:
    return lambda entry: _has(key)(entry) and not isinstance(entry.project.structure, Formula)


def _samples(entry: Entry) -> bool:
    return _has("seed")(entry) and entry.get("method") not in ("form", "sorm")


def _members(entry: Entry) -> dict[str | None, str]:
    members = frame_of(entry.project.variant(entry.get("variant"))).members
    return {None: "The whole structure", **{name: name for name in members}}


def _target(entry: Entry) -> str:
    target = entry.project.variant(entry.get("variant")).target
    return f"{target_for(target, entry.get('period') or 1):.2f}, from the project"


def _write_cov(entry: Entry, percent: float | None) -> dict[str, Any]:
    if percent is not None and not 0.01 <= percent <= 100:
        raise InputError((), "must lie between 0.01 and 100 %")
    return {"cov": percent and float(f"{percent / 100:.14g}")}


def _damaged(entry: Entry) -> bool:
    return entry.get("damage") is not None


def _ramp(key: str, other: str, words: str, unit: str, help: str) -> Row:
    def write(entry: Entry, value: float | None) -> dict[str, Any]:
        return {f"damage.{key}": value, f"damage.{other}": None}

    return number(f"damage.{key}", words, unit, when=_damaged, write=write, help=help)


def _parameters(model: str, parameters: type[Model]) -> list[Row]:
    """Return the rows of one damage model; times are in hours."""

    def chosen(entry: Entry) -> bool:
        return entry.get("damage.model") == model

    rows = []
    for key in parameters.model_fields:
        place = f"damage.{model}.{key}"
        if key == "source":
            rows.append(text(place, "Source", when=chosen, wide=True))
        elif key == "threshold":
            rows.append(number(place, "Threshold", when=chosen, help="The share of the strength that does no harm."))
        else:
            rows.append(quantity(place, f"Parameter {key}", when=chosen))
    return rows


SECTIONS = [
    Section(
        "",
        [
            choice(
                "variant",
                "Variant",
                lambda entry: {None: "The project as it stands", **named(entry.project.variants)},
                when=lambda entry: entry.project.variants,
                help="A variant is the project with some changes, such as a remedy.",
            ),
            number(
                "period", "Reference period", "years", when=_has("period"), help="β refers to failure within this time."
            ),
            number("years", "Up to", "years", when=_has("years")),
            number(
                "target_beta", "Target β", default=_target, when=_has("target_beta"), help="For this analysis alone."
            ),
            number(
                "year",
                "Age",
                "years",
                when=_has("year"),
                help="Sections are reduced by the mean decay up to this age, if the project has decay.",
            ),
            flag(
                "once",
                "Every action counts once, at its mean value",
                when=_has("factors"),
                read=lambda entry: entry.get("factors") is None,
                write=lambda entry, once: {
                    "factors": None if once else dict.fromkeys(entry.project.variant(entry.get("variant")).actions, 1.0)
                },
            ),
            factors("counts once", when=lambda entry: entry.get("factors") is not None),
        ],
    ),
    Section(
        "Method",
        [
            choice(
                "method",
                "Method",
                METHOD_LABELS,
                when=_has("method"),
                help="Automatic picks a method, checks it by sampling and says what it did.",
            ),
            number(
                "cov",
                "Stop at an error of",
                "%",
                lambda entry: "no limit" if entry.get("samples") else 100 * DEFAULT_COV,
                when=_samples,
                read=lambda entry: entry.get("cov") and 100 * entry.get("cov"),
                write=_write_cov,
                help="The coefficient of variation of the estimate. Half the error takes four times as long.",
            ),
            number("samples", "Stop after", "samples", "no limit", when=_samples, help="Whichever comes first."),
            number("seed", "Seed", when=_samples, help="The same seed gives the same digits."),
        ],
    ),
    Section(
        "Scope",
        [
            choice("member", "Member", _members, when=_of_frame("member")),
            Row(
                "modes",
                "Failure modes",
                lambda: SubsetField({mode: MODE_LABELS[mode].capitalize() for mode in MODES}),
                when=_of_frame("modes"),
                read=lambda entry: entry.get("modes") or MODES,
                write=lambda entry, modes: {"modes": None if len(modes) == len(MODES) else modes},
                help="A mode that is switched off is listed in the report as not checked.",
            ),
        ],
    ),
    Section(
        "Duration of load",
        [
            choice(
                "damage.model",
                "Damage model",
                _DAMAGE,
                when=_of_frame("damage"),
                write=lambda entry, model: {"damage.model" if model else "damage": model},
                help="Follows the damage that lasting load does to timber.",
            ),
            _ramp("test_seconds", "test_rate", "Short-term test takes", "s", "The test that defines the strength."),
            _ramp("test_rate", "test_seconds", "or rises at", "MPa/h", ""),
            *_parameters("gerhards", Gerhards),
            *_parameters("foschi_yao", FoschiYao),
            *_parameters("barrett_foschi", BarrettFoschi),
            flag("damage.compare", "Run the two other models as well", when=_damaged),
            number(
                "damage.like_members",
                "Like structures",
                default="just this one",
                when=_damaged,
                help="Also gives the probability that any of so many fails under the same loads.",
            ),
        ],
    ),
]


def _summary(entry: Entry) -> str:
    kind = entry.get("type")
    words = TYPES[kind].words if kind in TYPES else kind.replace("_", " ").capitalize()
    return " · ".join(filter(None, (words, entry.get("period") and years(entry.get("period")), entry.get("variant"))))


class AnalysesPage(EntriesPage):
    """The project's analyses."""

    def __init__(self, document: Document) -> None:
        adders = {spec.words: partial(self._add, kind) for kind, spec in TYPES.items()}
        words = (
            "Run computes those of this list that have no current result. The settings of the code are under Project."
        )
        super().__init__(document, "analysis", "Analyses", words, SECTIONS, _summary, adders)

    def refresh(self) -> None:
        super().refresh()
        structure = self.document.project.structure
        for action, spec in zip(self.add_button.menu().actions(), TYPES.values(), strict=True):
            action.setEnabled((structure.type if structure else "frame") in spec.structures)

    def _add(self, kind: str) -> None:
        period = {"period": self.document.project.target.period} if kind == "reliability" else {}
        self.add(TYPES[kind].words, {"type": kind, **period})
