"""The result of a `design_situation` analysis."""

from collections.abc import Iterator, Mapping
from typing import Literal

from projects.model.base import Model
from projects.results.base import BaseResult, Variable

Values = tuple[float | None, ...]

VARIABLE_LABELS = {
    "bending": "Bending strength",
    "compression": "Compressive strength",
    "bending_model": "Model of the bending resistance",
    "compression_model": "Model of the compressive resistance",
    "permanent": "Permanent load",
    "permanent_model": "Model of the permanent load",
    "leading": "Leading load",
    "leading_model": "Model of the leading load",
    "wind": "Wind",
    "wind_model": "Model of the wind",
}
"""The keys of every `alpha` and `design_point`, in words. A variable that plays no part is left out of those."""


class Branch(Model):
    """FORM for one way in which the variable loads meet: `name` is A, B or C, and `words` describe it."""

    name: str
    words: str
    beta: float
    alpha: Mapping[str, float]
    design_point: Mapping[str, float]


class Curve(Model):
    """FORM along `x`, with the member sized anew at each point. None is a gap in the line.

    `beta` and `alpha` are those of the governing branch, and `branches` has each branch's own β.
    `required_gamma_M` is empty on the curves that only serve for comparison.
    """

    x: tuple[float, ...]
    beta: Values
    alpha: Mapping[str, Values]
    branches: Mapping[str, Values]
    required_gamma_M: Values = ()


class Compared(Model):
    """β over the permanent share for another `variation` of the bending strength."""

    variation: float
    curve: Curve


class PulseProcess(Model):
    """Failure at any time under the loads' pulses, without FORM or branches. `beta_interval` holds 95 %."""

    beta: float
    pf: float
    cov: float
    beta_interval: tuple[float | None, float | None]
    samples: int
    seed: int
    converged: bool
    required_gamma_M: float | None = None


class DesignSituationResult(BaseResult):
    """The reliability over `period` years of a member used to 100 %.

    `z` is its mean resistance over its mean load effect. `beta`, `pf`, `alpha` (resistances positive) and
    `design_point` (over the mean) are FORM's for the `governing` one of the `branches`, and `required_gamma_M` brings
    that β to `target_beta`. All of these are optimistic: `process` has the figures to rely on.

    The x of `over_variation` is the variation of the bending strength; that of the compressive strength keeps its
    ratio to it, there and in `compared`. `assumptions` are (what, value) in words, and `design_combination` says
    which load led the design.
    """

    type: Literal["design_situation"] = "design_situation"
    beta: float | None = None
    z: float | None = None
    alpha: Mapping[str, float] | None = None
    pf: float | None = None
    period: float | None = None
    design_point: Mapping[str, float] | None = None
    design_combination: str = ""
    governing: str | None = None
    branches: tuple[Branch, ...] = ()
    gamma_M: float | None = None
    target_beta: float | None = None
    required_gamma_M: float | None = None
    process: PulseProcess | None = None
    over_permanent_share: Curve | None = None
    over_leading_share: Curve | None = None
    over_variation: Curve | None = None
    compared: tuple[Compared, ...] = ()
    variables: tuple[Variable, ...] = ()
    assumptions: tuple[tuple[str, str], ...] = ()
    not_checked: tuple[str, ...] = ()

    def lines(self) -> Iterator[str]:
        """Yield a result without an error as plain text."""
        yield f"β = {self.beta:.3f} over {self.period:g} years by FORM, z = {self.z:.4f} with γ_M = {self.gamma_M:g}"
        if len(self.branches) > 1:
            yield "Branches: " + ", ".join(f"{branch.name} {branch.beta:.3f}" for branch in self.branches)
        needed = {"by FORM": self.required_gamma_M}
        if own := self.process:
            standing = f"{own.samples:,} samples, seed {own.seed}, c.o.v. {own.cov:.1%}"
            yield f"Full pulse process: β = {own.beta:.3f}; {standing}"
            needed["by the full process"] = own.required_gamma_M
        if found := [f"{value:.3f} {how}" for how, value in needed.items() if value is not None]:
            yield f"γ_M for β = {self.target_beta:g}: {', '.join(found)}"
