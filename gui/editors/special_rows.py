"""The rows that belong to one type of analysis: k_mod, design situation, robustness, redundancy and comparison."""

from collections.abc import Callable
from typing import Any

from gui.editors.analysis_rows import of_type, subject
from gui.editors.rows import Entry, Row, Section, choice, flag, named, number, only, percent, subset, table
from gui.widgets.table import Column
from projects.errors import InputError
from projects.model.design_situation import COMBINATION_LABELS, LEADING_DEFAULTS, LEADING_LABELS, STRESS_LABELS
from projects.model.robustness import PART_LABELS
from projects.model.roof import LAYOUT_LABELS

_FACTORS = [
    number("gamma_M", "Timber, γ_M"),
    number("gamma_G", "Permanent, γ_G"),
    number("gamma_Q", "Variable, γ_Q"),
]
_VARIATION = "Coefficients of variation."


def _variable_actions(entry: Entry) -> dict[str, str]:
    return named(name for name, action in subject(entry).actions.items() if action.kind != "permanent")


K_MOD = [
    Section(
        "The member",
        [
            choice("action", "Variable action", _variable_actions, help="Snow sites with packs are under Loads."),
            percent("snow_share", "Its share of the load", help="The result is also plotted over all shares."),
            percent("variation.strength", "Strength varies by"),
            percent("variation.permanent", "Permanent load varies by"),
            *_FACTORS,
        ],
        "k_mod makes a member that suffers damage as reliable as one that does not.",
    )
]


def _leading(key: str) -> Callable[[Entry], float]:
    return lambda entry: getattr(LEADING_DEFAULTS[entry.get("leading")], key)


def _turkstra(entry: Entry) -> bool:
    return entry.get("combination") == "turkstra"


def _stress(kind: str) -> Callable[[Entry], bool]:
    return lambda entry: entry.get("stress") == kind


def _set_compared(entry: Entry, rows: list[list[Any]]) -> dict[str, Any]:
    values = [cells[0] for cells in rows if cells[0] is not None]
    if not all(1 <= value <= 60 for value in values):
        raise InputError((), "each must lie between 1 and 60 %")
    return {"compared_variations": [float(f"{value / 100:.14g}") for value in values]}


DESIGN_SITUATION = [
    Section(
        "The member",
        [
            choice("stress", "Stress", STRESS_LABELS),
            choice("leading", "Leading load", LEADING_LABELS),
            percent("permanent_share", "Permanent share", help="Of the mean load effect."),
            percent("leading_share", "Leading load's share", help="Of the variable part. Wind has the rest."),
            number("aspect", "Depth over width", when=lambda entry: not _stress("uniaxial")(entry)),
        ],
        "A member that the Eurocode uses to exactly 100 %, whatever the project's structure. β is for 50 years.",
    ),
    Section(
        "The code",
        [
            *_FACTORS,
            number("psi0", "ψ₀ of the leading load", default=_leading("psi0")),
            number("psi0_wind", "ψ₀ of wind"),
            number("k_m", "Biaxial factor k_m", when=lambda entry: not _stress("uniaxial")(entry)),
            percent("strength_fractile", "Characteristic strength", help="Its fractile."),
            choice("characteristic_load", "Characteristic load", {"mode": "Mode", "mean": "Mean"}, help="In 50 years."),
        ],
    ),
    Section(
        "Variation",
        [
            percent("variation.bending", "Bending strength", help="A survey that lowers it earns a lower γ_M."),
            percent("variation.compression", "Compressive strength", when=_stress("compression_bending")),
            number("correlation", "Their correlation", when=_stress("compression_bending")),
            percent("variation.permanent", "Permanent load"),
            percent("variation.leading", "Leading load", help="Its largest value in 50 years."),
            percent("variation.wind", "Wind", help="Its largest value in 50 years."),
            percent("variation.resistance_model", "Model of the resistance"),
            percent("variation.permanent_model", "Model of the permanent load"),
            percent("variation.leading_model", "Model of the leading load"),
            percent("variation.wind_model", "Model of the wind"),
            table(
                "compared_variations",
                "Also plot for",
                [Column("Variation of the strength [%]", number=True)],
                "Another",
                read=lambda entry: [[100 * value] for value in entry.get("compared_variations")],
                write=_set_compared,
            ),
        ],
        _VARIATION,
    ),
    Section(
        "How the loads meet",
        [
            choice("combination", "Rule", COMBINATION_LABELS),
            number("pulse_days", "Leading load holds for", "days", _leading("pulse_days")),
            number("days_per_year", "and is present for", "days a year", _leading("days_per_year")),
            percent(
                "momentary_wind", "Wind at any one time", when=_turkstra, help="Its mean, over that of its maximum."
            ),
            percent("variation.momentary_wind", "which varies by", when=_turkstra),
        ],
    ),
]


def _spacing(layout: str, words: str) -> Row:
    def applies(entry: Entry) -> bool:
        purlins = getattr(subject(entry).structure, "purlins", None)
        return entry.get("compare_layouts") and purlins is not None and purlins.layout != layout

    return number(f"layout_spacings.{layout}", f"{words}: spacing", "m", "as the roof's", when=applies)


ROBUSTNESS = [
    Section(
        "Robustness",
        [
            choice("part", "What can fail", PART_LABELS),
            percent("area_limit", "A failure is local below", help="The share of the roof's area that is lost."),
            number("cost_per_area", "Cost of a lost m²", default="not counted", help="Gives the risk in money."),
            flag("compare_layouts", "Run the two other purlin layouts as well"),
            *(_spacing(layout, words) for layout, words in LAYOUT_LABELS.items()),
        ],
    )
]

REDUNDANCY = [
    Section(
        "Redundancy",
        [number("key_beta", "A key element leaves β below", help="Each member is taken out in turn.")],
    )
]

COMPARED = subset(
    "variants",
    "Compare with",
    lambda entry: named(entry.project.variants),
    when=lambda entry: entry.get("type") == "comparison" and entry.project.variants,
    read=lambda entry: list(entry.project.variants) if entry.get("variants") is None else entry.get("variants"),
    write=lambda entry, names: {"variants": None if len(names) == len(entry.project.variants) else names},
    help="The project as it stands is always among the options.",
)

SECTIONS = [
    *only(of_type("k_mod"), K_MOD, "k_mod."),
    *only(of_type("design_situation"), DESIGN_SITUATION, "design_situation."),
    *only(of_type("robustness"), ROBUSTNESS),
    *only(of_type("redundancy"), REDUNDANCY),
]
