"""Decay and findings in a few words."""

from gui.editors.years import year_words
from gui.widgets.numbers import format_number
from gui.widgets.quantity import leading_number
from projects.model import evidence
from projects.model.condition import Decay
from projects.model.material import PROPERTY_LABELS
from projects.model.project import Project

TYPES = {
    "decay_depth": "Decay depth",
    "residual_section": "Residual section",
    "dimension": "Dimension",
    "reading": "Stiffness or density",
    "strength_tests": "Strength tests",
    "measured_load": "Permanent load",
    "proof_load": "Proof load",
    "survival": "Years survived",
}
SIDES = {"b": "width", "h": "depth", "d": "diameter"}


def decay_words(project: Project, decay: Decay) -> str:
    """Return where a decay is."""
    faces = "all faces" if len(decay.faces) == 4 else ", ".join(decay.faces) or "no face"
    dry = "" if decay.until is None else f" · dry from {year_words(project, decay.until)}"
    stretch = f", {' to '.join(decay.between)}" if decay.between else ""
    return f"{decay.member}{stretch} · {faces}{dry}"


def finding_words(project: Project, own: evidence.Finding) -> str:
    """Return what was found, and when."""
    found = f"{format_number(getattr(own, 'value', None), 4)} ± {format_number(getattr(own, 'std', None), 3)}"
    match own:
        case evidence.Survival():
            return f"has stood until {year_words(project, own.years)}"
        case evidence.DecayDepth() if own.none_found:
            words = f"{own.face} face under {own.value:g} mm"
        case evidence.DecayDepth():
            words = f"{own.face} face {found} mm"
        case evidence.ResidualSection():
            words = f"sound {SIDES[own.side]} {found} mm"
        case evidence.Dimension():
            words = f"{SIDES[own.side]} {found} mm"
        case evidence.Reading():
            words = f"{own.property} {found} {PROPERTY_LABELS[own.property][1]}"
        case evidence.StrengthTests():
            words = f"{len(own.values)} test{'s' * (len(own.values) > 1)} of {own.material}"
        case evidence.MeasuredLoad():
            words = f"{own.action} {found}"
        case evidence.ProofLoad():
            loads = (f"{name} {format_number(leading_number(load), 4)}".strip() for name, load in own.loads.items())
            words = f"bore {', '.join(loads)}"
    age = getattr(own, "year", None)
    return words if age is None else f"{words} · {year_words(project, age)}"
