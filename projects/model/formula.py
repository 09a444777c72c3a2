"""A limit state that the user types."""

from collections.abc import Mapping
from typing import Literal, Self

from pydantic import Field, model_validator

from projects import limits
from projects.model.base import Correlation, Model, Name, check_correlations
from projects.model.quantity import Quantity


class Formula(Model):
    """Variables and a formula in them; failure is a value of 0 or less.

    The solver parses the formula, so that one that is still unfinished can be saved.
    """

    type: Literal["formula"] = "formula"
    variables: Mapping[Name, Quantity] = Field({}, max_length=limits.VARIABLES)
    correlations: tuple[Correlation, ...] = Field((), max_length=limits.VARIABLES**2 // 2)
    formula: str = Field("", strict=True, max_length=limits.FORMULA_LENGTH)

    @model_validator(mode="after")
    def _check(self) -> Self:
        check_correlations(self.correlations, self.variables, "variable")
        return self
