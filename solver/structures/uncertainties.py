"""The model uncertainties of load and resistance, which frames and roofs take alike."""

from typing import NamedTuple

from projects.model.project import Project
from projects.model.quantity import source_of
from solver.probability.distributions import Law, law_at


class Uncertainty(NamedTuple):
    """`key` is its place among the model's settings. `law` is None if the project leaves it out."""

    key: str
    name: str
    law: Law | None
    source: str


def model_uncertainties(project: Project) -> list[Uncertainty]:
    """Return that of the load, then that of the resistance. Raises InputError."""
    settings, found = project.model, []
    quantities = {
        "load_uncertainty": settings.load_uncertainty,
        "resistance_uncertainty": settings.resistance_uncertainty,
    }
    for key, given in quantities.items():
        own = None if given is None else law_at(given, ("model", key))
        found.append(Uncertainty(key, key.replace("_", " "), own, source_of(given) or "Entered"))
    return found
