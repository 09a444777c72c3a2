"""Timber materials."""

from collections.abc import Mapping
from typing import Annotated, Literal, Self, get_args

from pydantic import Field, model_validator

from projects.errors import InputError
from projects.model.base import Correlation, Model, Name, Positive, Share, Text, branch, check_correlations, chosen_by
from projects.model.quantity import PositiveQuantity

TimberType = Literal["solid", "glulam"]
Property = Literal["f_m", "E", "density", "f_t0", "f_c0", "f_v", "f_c90", "f_t90", "G"]
PROPERTIES: tuple[Property, ...] = get_args(Property)
CodeValue = Literal["f_m", "f_t0", "f_t90", "f_c0", "f_c90", "f_v", "E", "E_05", "G", "G_05", "density"]

PROPERTY_LABELS: dict[Property, tuple[str, str]] = {
    "f_m": ("Bending strength", "MPa"),
    "E": ("Modulus of elasticity", "MPa"),
    "density": ("Density", "kg/m³"),
    "f_t0": ("Tension along the grain", "MPa"),
    "f_c0": ("Compression along the grain", "MPa"),
    "f_v": ("Shear strength", "MPa"),
    "f_c90": ("Compression across the grain", "MPa"),
    "f_t90": ("Tension across the grain", "MPa"),
    "G": ("Shear modulus", "MPa"),
}
"""Plain words and unit of each property."""


class WeakSections(Model):
    """Isaksson's model: strength changes every `spacing` m, and `member_share` of its variance is the whole piece's."""

    spacing: Annotated[Positive, Field(ge=0.05)] = 0.5
    member_share: Share = 0.4


class Material(Model):
    """A timber. Its strength class fills in what is not given; without one, the JCSS relations do.

    `characteristic` overrides values of the code check: strengths are 5 % values; E, G and density are means.
    """

    type: TimberType | None = None
    strength_class: Name | None = Field(None, alias="class")
    f_m: PositiveQuantity | None = None
    E: PositiveQuantity | None = None
    density: PositiveQuantity | None = None
    f_t0: PositiveQuantity | None = None
    f_c0: PositiveQuantity | None = None
    f_v: PositiveQuantity | None = None
    f_c90: PositiveQuantity | None = None
    f_t90: PositiveQuantity | None = None
    G: PositiveQuantity | None = None
    characteristic: Mapping[CodeValue, Positive] = {}
    correlations: Annotated[
        Annotated[Literal["jcss"], branch("name")] | Annotated[tuple[Correlation, ...], branch("list")],
        chosen_by(lambda value: "name" if isinstance(value, str) else "list"),
    ] = "jcss"
    weak_sections: WeakSections | None = None
    source: Text | None = None

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.strength_class is None:
            for key in ("f_m", "E", "density"):
                if getattr(self, key) is None:
                    raise InputError((key,), "is missing: a material without a class needs f_m, E and density")
        if self.correlations != "jcss":
            check_correlations(self.correlations, PROPERTIES, "material property")
        return self
