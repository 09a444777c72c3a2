"""A law as a row of a result's table of variables."""

import math

from projects.results import Variable
from solver.probability.laws import Law


def describe(name: str, law: Law, unit: str = "", source: str = "") -> Variable:
    """Return the row; a moment that is infinite has no value."""
    mean, std = (value if math.isfinite(value) else None for value in (law.mean, law.std))
    return Variable(name=name, unit=unit, distribution=law.description, mean=mean, std=std, source=source)
