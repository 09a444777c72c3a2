"""What the editor's plan is coloured by, from the latest results."""

from gui.document import Document
from gui.roof.board import Shading
from gui.roof.members import roof_of
from gui.roof.shading import by_measure, by_probability
from projects.results import CodeCheckResult, ReliabilityResult, RobustnessResult
from projects.verdict import judge, years

MODES = {
    "plain": "Members",
    "utilisation": "Utilisation",
    "beta": "Reliability β",
    "probability": "Probability of failure",
}
_SOURCES = {"utilisation": "Eurocode check", "beta": "reliability analysis", "probability": "robustness analysis"}


def shading(document: Document, mode: str) -> tuple[Shading | None, str]:
    """Return the colours from the first fitting analysis of the project itself, and a line that says what they are."""
    project, roof = document.project, roof_of(document.project)
    if mode == "plain":
        return None, "Click a beam or a purlin span to edit it; with Shift, several."
    for name, analysis in project.analyses.items():
        result = document.latest(name) if analysis.variant is None else None
        source = name if document.is_current(name) else f"{name} (quick estimate)"
        if mode == "utilisation" and isinstance(result, CodeCheckResult) and result.checks:
            ultimate = ((c.member, c.utilisation) for c in result.checks if c.limit_state == "ultimate")
            values = dict(sorted(ultimate))  # each member keeps its last, the worst
            return by_measure(roof, values, "utilisation", 1.0), f"{source}: the ultimate limit state."
        if mode == "beta" and isinstance(result, ReliabilityResult) and result.components:
            values = dict(sorted(((part.member, part.beta) for part in result.components), reverse=True))
            words = f"{source}: each member's weakest section, over {years(result.period or 1)}."
            return by_measure(roof, values, "beta", judge(project, name, result).target), words
        if mode == "probability" and isinstance(result, RobustnessResult) and result.failure_map:
            words = f"{source}: that the member is lost within {years(result.period or 1)}."
            return by_probability(roof, result.failure_map), words
    return None, f"No current result of a {_SOURCES[mode]}" + (": press Run." if mode == "probability" else ".")
