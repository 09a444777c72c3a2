"""The rows of a duration-of-load model."""

from collections.abc import Callable
from typing import Any

from gui.editors.rows import Entry, Row, Section, choice, flag, number, quantity, text
from projects.model.base import Model
from projects.model.damage import DAMAGE_LABELS, BarrettFoschi, FoschiYao, Gerhards

_MODELS: dict[str, tuple[type[Model], str]] = {
    "gerhards": (Gerhards, "Damage grows exponentially with the stress, however low it is."),
    "foschi_yao": (FoschiYao, "dα/dt = A·x^B + C·x^D·α, where x is the stress ratio above the threshold."),
    "barrett_foschi": (BarrettFoschi, "dα/dt = A·x^B + C·α, where x is the stress ratio above the threshold."),
}
_PARAMETERS = {
    "b": ("Steepness b", "", "How sharply the life falls as the stress rises."),
    "A": ("Rate A", "1/h", "Of the damage that stress alone does."),
    "B": ("Exponent B", "", "Of the stress, in the damage that it alone does."),
    "C": ("Rate C", "1/h", "At which damage feeds on itself."),
    "D": ("Exponent D", "", "Of the stress, in the damage that feeds on itself."),
}


def damage_section(key: str, when: Callable[[Entry], object]) -> Section:
    """Return the section for the damage under a dotted key. That of `k_mod` is always there, and has fewer keys."""

    def of_structure(entry: Entry) -> bool:
        return entry.get("type") != "k_mod"

    def models(entry: Entry) -> dict[Any, str]:
        return {None: "None: use k_mod", **DAMAGE_LABELS} if of_structure(entry) else {**DAMAGE_LABELS}

    def damaged(entry: Entry) -> bool:
        return entry.get(key) is not None

    def structural(entry: Entry) -> bool:
        return damaged(entry) and of_structure(entry)

    def ramp(own: str, other: str, words: str, unit: str, **more: Any) -> Row:
        def write(entry: Entry, value: float | None) -> dict[str, Any]:
            return {f"{key}.{own}": value, f"{key}.{other}": None}

        return number(f"{key}.{own}", words, unit, write=write, **more)

    rows = [
        choice(
            f"{key}.model",
            "Damage model",
            models,
            when=lambda entry: when(entry) or damaged(entry),
            write=lambda entry, model: {f"{key}.model" if model else key: model},
            note=lambda entry: _MODELS[entry.get(f"{key}.model")][1] if damaged(entry) else "",
            help="Follows the damage that lasting load does to timber.",
        ),
        ramp("test_seconds", "test_rate", "Short-term test takes", "s", when=damaged, help="It defines the strength."),
        ramp("test_rate", "test_seconds", "or rises at", "MPa/h", when=structural),
        *(own for model in _MODELS for own in _parameters(key, model)),
        flag(f"{key}.compare", "Run the two other models as well", when=damaged),
        number(
            f"{key}.like_members",
            "Like structures",
            default="just this one",
            when=structural,
            help="Also gives the probability that any of so many fails under the same loads.",
        ),
    ]
    return Section("Duration of load", rows)


def _parameters(key: str, model: str) -> list[Row]:
    def chosen(entry: Entry) -> bool:
        return entry.get(f"{key}.model") == model

    home, parameters = f"{key}.{model}", _MODELS[model][0]
    default = parameters.model_fields["source"].default

    def edited(name: str) -> Callable[[Entry, Any], dict[str, Any]]:
        """With other figures, the source of the defaults no longer vouches for them all."""

        def write(entry: Entry, value: Any) -> dict[str, Any]:
            source = entry.get(f"{home}.source")
            return {f"{home}.{name}": value, f"{home}.source": f"{source} (edited)" if source == default else source}

        return write

    rows = [
        quantity(f"{home}.{name}", words, unit, when=chosen, write=edited(name), help=help)
        for name, (words, unit, help) in _PARAMETERS.items()
        if name in parameters.model_fields
    ]
    if "threshold" in parameters.model_fields:
        help = "The share of the strength that does no harm."
        rows.append(number(f"{home}.threshold", "Threshold", when=chosen, write=edited("threshold"), help=help))
    return [*rows, text(f"{home}.source", "Source", when=chosen, wide=True)]
