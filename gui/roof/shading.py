"""Values by member name, turned into the colours of the plan."""

import math
from collections.abc import Mapping
from typing import Literal

from gui.drawing.heat import BANDS, by_beta, by_utilisation, utilisation_band
from gui.drawing.numbers import figure, percent, power
from gui.roof.board import Shading
from projects.model.roof import Roof, beam_name, span_name
from projects.results import Component
from projects.results.robustness import FailureMap

Measure = Literal["utilisation", "beta"]
PROBABILITY_BANDS = ("#fff3c4", "#fdcf7a", "#f7964a", "#dd4a2c", "#94102a")
"""From seldom to often, growing darker. They judge nothing, so they are not those of utilisation and β."""


def by_measure(roof: Roof, values: Mapping[str, float], measure: Measure, target: float) -> Shading:
    """Colour by utilisation, or by β against the target. A purlin line without values takes those of its like."""
    values = dict(values)
    for line, first in enumerate(roof.first_alike()):
        for bay in range(roof.bays):
            if span_name(first, bay) in values:
                values.setdefault(span_name(line, bay), values[span_name(first, bay)])
    if measure == "beta":
        parts = (Component.model_construct(member=name, mode="", beta=beta) for name, beta in values.items())
        heat = by_beta(parts, target)
        return Shading(heat.title, heat.members, heat.legend, BANDS)
    ranked, scale = sorted(values.items(), key=lambda item: -item[1]), by_utilisation(())
    return Shading(scale.title, {name: (utilisation_band(u), percent(u, 0)) for name, u in ranked}, scale.legend, BANDS)


def by_probability(roof: Roof, found: FailureMap) -> Shading:
    """Colour by the probability of being lost, in round steps down from the largest. What is gone has no colour."""
    values = {beam_name(beam): p for beam, p in enumerate(found.beams) if roof.state(beam_name(beam)) != "failed"}
    for line, bays in enumerate(found.purlins):
        values |= {span_name(line, bay): p for bay, p in enumerate(bays) if roof.stands(line, bay)}
    seen = [p for p in values.values() if p > 0] or [1.0]
    top, spread = max(seen), max(seen) / min(seen)
    steps = (1,) if spread > 1000 else (1, 3) if spread > 30 else (1, 2, 5) if spread > 12 else (1, 2, 3, 5, 7)
    decade = math.floor(math.log10(top))
    limits = [limit for e in range(decade - 5, decade + 1) for step in steps if (limit := step * 10.0**e) < top][-4:]
    members = {
        name: (sum(p > limit for limit in limits), _brief(p, 2) if p else "not seen")
        for name, p in sorted(values.items(), key=lambda item: -item[1])
    }
    legend = (*(f"≤ {_brief(limit, 1)}" for limit in limits), f"> {_brief(limits[-1], 1)}")
    return Shading("Probability", members, legend, PROBABILITY_BANDS)


def _brief(probability: float, digits: int) -> str:
    return figure(probability, digits) if probability >= 1e-4 else power(probability, digits)
