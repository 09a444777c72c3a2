"""The result of a `k_mod` analysis."""

from typing import Literal

from projects.model.base import Model
from projects.model.damage import DamageModel
from projects.results.base import BaseResult, Range, Variable


class KModPoint(Model):
    """k_mod with its standard `error` at one snow share, the β that it keeps, and the value of EN 1995-1-1."""

    snow_share: float
    k_mod: float
    error: float
    beta: float
    code: float


class KModCurve(Model):
    """k_mod over the snow share, by one model."""

    model: DamageModel
    points: tuple[KModPoint, ...]


class KModResult(BaseResult):
    """k_mod = `gamma_M` / `gamma_M_long`: the partial factors that give `beta` over `period` without and with damage.

    `beta` is exact. `k_mod_interval` holds 95 %, and `cov` is that of k_mod. `k_mod_code` is the code's value for the
    action's duration class. `curves` has the chosen model first, then the others if they are compared. `shape` is
    that of the action's events or pulses, and `characteristic` its value in the design.
    """

    type: Literal["k_mod"] = "k_mod"
    k_mod: float | None = None
    beta: float | None = None
    cov: float | None = None
    k_mod_interval: Range | None = None
    k_mod_code: float | None = None
    gamma_M: float | None = None
    gamma_M_long: float | None = None
    action: str | None = None
    shape: str | None = None
    characteristic: float | None = None
    snow_share: float | None = None
    period: float | None = None
    samples: int | None = None
    converged: bool = False
    seed: int | None = None
    curves: tuple[KModCurve, ...] = ()
    steps: tuple[str, ...] = ()
    variables: tuple[Variable, ...] = ()
