"""What to say of evidence that fits the model badly."""

from collections.abc import Mapping

from projects.errors import listed_names
from solver.control import NoResult

Plausibility = Mapping[tuple[str, ...], float]
"""For each group of findings, the probability of a worse fit to the model than theirs."""

_DOUBTFUL, _CONTRADICTED = 3e-3, 1e-6


def doubts(plausibility: Plausibility) -> list[str]:
    """Return a warning for findings that fit the model badly. Raises NoResult if they contradict it."""
    warnings = []
    for names, probability in plausibility.items():
        advice = "Check the values and their units, or widen the distribution that they bear on."
        if probability < _CONTRADICTED:
            raise NoResult(
                f"The evidence {listed_names(names)} contradicts the model, so no β can be trusted. {advice}"
            )
        if probability < _DOUBTFUL:
            odds = f"{float(f'{1 / probability:.1g}'):,.0f}"
            warnings.append(
                f"The evidence {listed_names(names)} fits the model badly (1 in {odds}), and the result is a "
                f"compromise between the two. {advice}"
            )
    return warnings
