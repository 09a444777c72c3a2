"""A material's distributions, correlations and characteristic values, with all gaps filled from the library."""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import combinations

from projects.model.base import Correlation
from projects.model.basis import Relation, StrengthClass, TimberModel
from projects.model.material import PROPERTIES, CodeValue, Material, Property, TimberType
from projects.model.project import Project
from projects.model.quantity import Distribution, source_of
from solver.probability.distributions import Law, law_at

STRENGTHS: tuple[Property, ...] = ("f_m", "f_t0", "f_c0", "f_v", "f_c90", "f_t90")
CHARACTERISTIC_FRACTILE = 0.05


@dataclass(frozen=True)
class Timber:
    """A material in full [MPa, kg/m³]. `correlations` are between the physical variables."""

    type: TimberType
    hardwood: bool
    laws: Mapping[Property, Law]
    sources: Mapping[Property, str]
    correlations: tuple[Correlation, ...]
    characteristic: Mapping[str, float]


def timber(project: Project, name: str) -> Timber:
    """Return the named material with everything that it leaves open filled in. Raises InputError."""
    material, model = project.materials[name], project.library.timber
    grade = project.library.classes[material.strength_class] if material.strength_class else None
    kind = grade.type if grade else material.type or "solid"
    laws: dict[Property, Law] = {}
    sources: dict[Property, str] = {}
    for key in PROPERTIES:  # the reference properties come first
        relation, quantity = model.relations[key], getattr(material, key)
        if quantity is not None:
            sources[key] = source_of(quantity) or material.source or "Entered"
        elif grade is not None:
            quantity = _from_class(key, grade, relation, model.cov[kind][relation.of])
            sources[key] = f"{material.strength_class}, {grade.source}; variation after {model.source}"
        else:
            quantity = _from_relation(relation, laws[relation.of])
            sources[key] = f"From {relation.of}, {model.source}"
        if getattr(material, key) is None and kind == "glulam" and relation.of != key:
            sources[key] += " (its relation for solid timber, assumed for glulam)"
        laws[key] = law_at(quantity, ("materials", name, key))
    pairs = _completed(model) if material.correlations == "jcss" else material.correlations
    fixed = {key for key, value in laws.items() if value.fixed}
    return Timber(
        kind,
        grade is not None and grade.hardwood,
        laws,
        sources,
        tuple(pair for pair in pairs if not fixed & set(pair[:2])),
        _characteristic(material, grade, laws),
    )


def _from_class(key: Property, grade: StrengthClass, relation: Relation, reference_cov: float) -> Distribution:
    family, cov, value = relation.distribution, relation.cov_factor * reference_cov, getattr(grade, key)
    if key in STRENGTHS:
        return Distribution(distribution=family, characteristic=value, fractile=CHARACTERISTIC_FRACTILE, cov=cov)
    return Distribution(distribution=family, mean=value, cov=cov)


def _from_relation(relation: Relation, reference: Law) -> float | Distribution:
    mean = float(relation.factor * reference.mean**relation.power)
    if reference.fixed:
        return mean
    cov = float(relation.cov_factor * reference.std / reference.mean)
    return Distribution(distribution=relation.distribution, mean=mean, cov=cov)


def _completed(model: TimberModel) -> tuple[Correlation, ...]:
    """Fill the pairs that the table leaves out by going through each property's reference property.

    A matrix that is extended in this way stays positive definite.
    """
    listed = {frozenset((a, b)): rho for a, b, rho in model.correlations}

    def rho(a: Property, b: Property) -> float:
        if a == b:
            return 1.0
        if (pair := frozenset((a, b))) in listed:
            return listed[pair]
        a, b = sorted((a, b), key=PROPERTIES.index)
        reference = model.relations[b].of
        return 0.0 if reference == b else listed.get(frozenset((b, reference)), 0.0) * rho(a, reference)

    return tuple((a, b, rho(a, b)) for a, b in combinations(PROPERTIES, 2))


def _characteristic(material: Material, grade: StrengthClass | None, laws: Mapping[Property, Law]) -> dict[str, float]:
    """Return the values of the code check: the class's, unless the property or the value itself is given."""
    values: dict[str, float] = {}
    for key in PROPERTIES:
        if grade is not None and getattr(material, key) is None:
            values[key] = getattr(grade, key)
        else:
            values[key] = float(laws[key].fractile(CHARACTERISTIC_FRACTILE) if key in STRENGTHS else laws[key].mean)
    if grade is not None and not isinstance(material.E, Distribution):
        lower_share = grade.E_05 / grade.E
    else:
        lower_share = float(laws["E"].fractile(CHARACTERISTIC_FRACTILE)) / values["E"]
    shear_share = grade.G_05 / grade.G if grade is not None and grade.G_05 else lower_share
    stated: Mapping[CodeValue, float] = material.characteristic
    values["E_05"] = lower_share * stated.get("E", values["E"])
    values["G_05"] = shear_share * stated.get("G", values["G"])
    return values | {str(key): value for key, value in stated.items()}
