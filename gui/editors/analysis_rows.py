"""The rows that several types of analysis share: time, method and scope."""

from collections.abc import Callable
from typing import Any

from gui.editors.damage_rows import damage_section
from gui.editors.rows import Entry, Section, choice, named, number, percent, subset
from gui.editors.years import year
from projects.model.analysis import METHOD_LABELS, MODE_LABELS, MODES, Study
from projects.model.frame import Frame
from projects.model.project import Project
from projects.model.robustness import ROBUSTNESS_METHOD_LABELS
from projects.model.roof import BEAMS, PURLINS, Roof
from projects.verdict import target_for

_ROOF_MODES = ("bending", "shear", "tension_perpendicular", "combined")
_NOT_FOR_ROOFS = ("sorm", "subset")

VARIANT = choice(
    "variant",
    "Variant",
    lambda entry: {None: "The project as it stands", **named(entry.project.variants)},
    when=lambda entry: entry.project.variants and entry.get("type") not in ("comparison", "design_situation"),
    help="The project with some changes, such as a remedy. Variants are made under Options.",
)


def of_type(*types: str) -> Callable[[Entry], bool]:
    """Return the test whether an entry is an analysis of one of these types."""
    return lambda entry: entry.get("type") in types


def subject(entry: Entry) -> Project:
    """Return the project or the variant that an analysis is of."""
    return entry.project.variant(entry.get("variant"))


def _members(entry: Entry) -> dict[Any, str]:
    names = getattr(subject(entry).structure, "member_names", ())
    groups = {PURLINS: "All purlins", BEAMS: "All beams"} if isinstance(entry.project.structure, Roof) else {}
    return {None: "The whole structure", **named(names), **groups}


def _modes(entry: Entry) -> dict[str, str]:
    modes = _ROOF_MODES if isinstance(entry.project.structure, Roof) else MODES
    return {mode: MODE_LABELS[mode].capitalize() for mode in modes}


def shared_sections(at: str = "") -> list[Section]:
    """Return the sections for an analysis itself, or with `at` = "of." for the one that a study runs."""

    def analysis(entry: Entry) -> Any:
        own = entry.project.analyses[entry.name]
        return None if isinstance(own, Study) != bool(at) else getattr(own, "of", own)

    def has(key: str, *structures: type) -> Callable[[Entry], bool]:
        return lambda entry: hasattr(analysis(entry), key) and isinstance(entry.project.structure, structures or object)

    def samples(entry: Entry) -> bool:
        return has("seed")(entry) and entry.get(f"{at}method") not in ("form", "sorm")

    def methods(entry: Entry) -> dict[Any, str]:
        if entry.get("type") == "robustness":
            return {**ROBUSTNESS_METHOD_LABELS}
        roof = isinstance(entry.project.structure, Roof)
        return {key: words for key, words in METHOD_LABELS.items() if not (roof and key in _NOT_FOR_ROOFS)}

    def target(entry: Entry) -> str:
        if entry.get("type") == "k_mod":
            return "that of the partial factors"
        return f"{target_for(subject(entry).target, entry.get(f'{at}period') or 1):.2f}, from the project"

    def period(entry: Entry) -> str:
        own = entry.project.target.period
        return f"{50 if own == 1 and isinstance(entry.project.structure, Frame) else own:g}" * of_type("comparison")(
            entry
        )

    time = [
        number(
            f"{at}period",
            "Reference period",
            "years",
            period,
            when=has("period"),
            help="β refers to failure within this time.",
        ),
        year(f"{at}years", "Up to", when=has("years"), help="The last year of the curve. It moves with the dates."),
        number(
            f"{at}target_beta",
            "Target β",
            default=target,
            when=lambda entry: has("target_beta")(entry) and (not at or entry.get("of.target_beta") is not None),
            help="For this analysis alone.",
        ),
        year(
            f"{at}year",
            "As it is in",
            when=has("year"),
            help="With the mean decay and the loads of that year. The present moves with the dates.",
        ),
    ]
    method = [
        choice(
            f"{at}method",
            "Method",
            methods,
            when=has("method"),
            help="Automatic picks a method, checks it by sampling and says what it did.",
        ),
        percent(
            f"{at}cov",
            "Stop at error",
            lambda entry: 100 * (analysis(entry).stop_cov or 0) or "no limit",
            when=samples,
            help="The coefficient of variation of the estimate. Half the error takes four times as long.",
        ),
        number(f"{at}samples", "Stop after", "samples", "no limit", when=samples, help="Whichever comes first."),
        number(f"{at}seed", "Seed", when=samples, help="The same seed gives the same digits."),
    ]
    scope = [
        choice(f"{at}member", "Member", _members, when=has("member", Frame, Roof)),
        subset(
            f"{at}modes",
            "Failure modes",
            _modes,
            when=has("modes", Frame, Roof),
            read=lambda entry: entry.get(f"{at}modes") or list(_modes(entry)),
            write=lambda entry, modes: {f"{at}modes": None if len(modes) == len(_modes(entry)) else modes},
            help="A mode that is switched off is listed in the report as not checked.",
        ),
    ]
    damage = damage_section(f"{at}damage", has("damage", Frame))
    return [Section("", time), Section("Method", method), Section("Scope", scope), damage]
