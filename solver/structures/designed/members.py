"""Members sized to 100 % by EN 1990 (6.10) and EN 1995-1-1, and their limit states. Many are handled at once.

Loads and strengths are ratios to their means, and the mean load effects add up to 1. k_mod cancels.
"""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtri

from projects.model.design_situation import DesignSituation
from projects.results.design_situation import VARIABLE_LABELS
from solver.arrays import Floats, Ints
from solver.loads.pulses import Extreme

NAMES = tuple(VARIABLE_LABELS)
"""The rows of u. The correlated strengths come first, in the order of their Cholesky factor."""

BENDING, COMPRESSION, BENDING_MODEL, COMPRESSION_MODEL = range(4)
PERMANENT, PERMANENT_MODEL, LEADING, LEADING_MODEL, WIND, WIND_MODEL = range(4, 10)


class Interaction(NamedTuple):
    """The utilisation (N / compressive resistance)² + M / bending resistance.

    With the effect V of the permanent and the leading load, and W of the wind: N = axial V, M = bending V + wind W.
    """

    axial: float
    bending: float
    wind: float


def interactions(situation: DesignSituation) -> tuple[Interaction, ...]:
    """Return the checks of EN 1995-1-1:2004+A1:2008: Eqs. (6.11) and (6.12), or (6.19) without buckling."""
    if situation.stress == "uniaxial":
        return (Interaction(0.0, 1.0, 1.0),)
    if situation.stress == "biaxial":
        k_m, aspect = situation.k_m, situation.aspect
        return Interaction(0.0, 1.0, k_m * aspect), Interaction(0.0, k_m, aspect)
    return (Interaction(1.0, 0.0, situation.aspect / 6),)  # the paper's scaling of section modulus to area


@dataclass(frozen=True, eq=False)
class Members:
    """Members that follow `situation` but for the four values given here for each."""

    situation: DesignSituation
    permanent_share: Floats
    leading_share: Floats
    bending_cov: Floats
    gamma_M: Floats

    @classmethod
    def of(cls, situation: DesignSituation, **changed: ArrayLike) -> Self:
        """Return one member for each entry of the changed values, or the situation's own member."""
        values = {
            "permanent_share": situation.permanent_share,
            "leading_share": situation.leading_share,
            "bending_cov": situation.variation.bending,
            "gamma_M": situation.gamma_M,
        } | changed
        return cls(situation, *np.array(np.broadcast_arrays(*map(np.atleast_1d, values.values())), dtype=float))

    def __len__(self) -> int:
        return len(self.gamma_M)

    def take(self, index: Ints) -> Self:
        """Return the members with these numbers."""
        own = (self.permanent_share, self.leading_share, self.bending_cov, self.gamma_M)
        return type(self)(self.situation, *(values[index] for values in own))

    def with_gamma_M(self, gamma_M: ArrayLike) -> Self:
        """Return the members sized with other partial factors."""
        return replace(self, gamma_M=np.broadcast_to(np.asarray(gamma_M, dtype=float), len(self)))

    @cached_property
    def shares(self) -> Floats:
        """The mean effects [3, member] of the permanent load, the leading load and the wind."""
        variable = 1 - self.permanent_share
        return np.array([self.permanent_share, variable * self.leading_share, variable * (1 - self.leading_share)])

    @cached_property
    def _covs(self) -> Floats:
        stated = self.situation.variation
        return np.array([self.bending_cov, self.bending_cov * stated.compression / stated.bending])

    @cached_property
    def _log_stds(self) -> Floats:
        return np.sqrt(np.log1p(self._covs**2))

    @cached_property
    def normal_correlation(self) -> Floats:
        """The correlation of the strengths' logarithms; NaN where no two such lognormal laws have the stated one."""
        if self.situation.stress != "compression_bending":
            return np.zeros(len(self))
        rho = np.log1p(self.situation.correlation * self._covs.prod(axis=0)) / self._log_stds.prod(axis=0)
        return np.where(rho <= 1, rho, np.nan)

    @cached_property
    def characteristic_strengths(self) -> Floats:
        """f_mk and f_ck [2, member]."""
        return np.exp(self._log_stds * (ndtri(self.situation.strength_fractile) - self._log_stds / 2))

    @cached_property
    def sizes(self) -> Floats:
        """The z [2, member] that each design combination needs: with the leading load in full, and with the wind."""
        given = self.situation
        leading, wind = (characteristic_load(given, cov) for cov in (given.variation.leading, given.variation.wind))
        f_mk, f_ck = self.characteristic_strengths
        factors = np.array([[1.0, given.psi0_wind], [given.leading_load.psi0, 1.0]])
        vertical = given.gamma_G * self.shares[0] + given.gamma_Q * leading * factors[:, :1] * self.shares[1]
        sideways = given.gamma_Q * wind * factors[:, 1:] * self.shares[2]
        needed = []
        for check in interactions(given):
            half = (check.bending * vertical + check.wind * sideways) / f_mk / 2
            needed.append(half + np.hypot(half, check.axial * vertical / f_ck))
        return self.gamma_M * np.max(needed, axis=0)

    @cached_property
    def z(self) -> Floats:
        """The design parameter: the mean resistance over the mean load effect."""
        return self.sizes.max(axis=0)

    def lasting_values(self, u: Floats, member: Ints | slice) -> Floats:
        """Return the variables that do not change with time, in their rows of u; the two loads' rows hold 0."""
        stated = self.situation.variation
        covs = np.zeros(len(NAMES))
        covs[[BENDING_MODEL, COMPRESSION_MODEL]] = stated.resistance_model
        covs[[PERMANENT, PERMANENT_MODEL]] = stated.permanent, stated.permanent_model
        covs[[LEADING_MODEL, WIND_MODEL]] = stated.leading_model, stated.wind_model
        x = 1 + covs[:, None] * u
        rho, log_stds = self.normal_correlation[member], self._log_stds[:, member]
        normal = np.array([u[BENDING], rho * u[BENDING] + np.sqrt(1 - rho**2) * u[COMPRESSION]])
        x[[BENDING, COMPRESSION]] = np.exp(log_stds * (normal - log_stds / 2))
        x[[LEADING, WIND]] = 0.0
        return x

    def terms(self, x: Floats, member: Ints | slice) -> tuple[Floats, Floats, Floats, Floats, Floats]:
        """Return both resistances, the permanent effect, and the effects of a unit leading load and a unit wind."""
        z, shares = self.z[member], self.shares[:, member]
        return (
            z * x[BENDING] * x[BENDING_MODEL],
            z * x[COMPRESSION] * x[COMPRESSION_MODEL],
            shares[0] * x[PERMANENT] * x[PERMANENT_MODEL],
            shares[1] * x[LEADING_MODEL],
            shares[2] * x[WIND_MODEL],
        )

    def margins(self, x: Floats, member: Ints, checks: Floats) -> Floats:
        """Return a margin that is nearly linear in u, for the interaction checks[3, n] of each column.

        It is the logarithm of resistance over effect for usual values, and stays smooth where either passes zero.
        """
        bending, compression, permanent, leading, wind = self.terms(x, member)
        vertical = permanent + leading * x[LEADING]
        moment = checks[1] * vertical + checks[2] * wind * x[WIND]
        if self.situation.stress != "compression_bending":
            return np.arcsinh(4 * bending) - np.arcsinh(4 * moment)
        # A model factor far below its mean would take a resistance through zero, and beyond it seem safe again.
        normal = checks[0] * vertical / np.maximum(compression, 1e-9)
        return math.asinh(4) - np.arcsinh(4 * (normal * abs(normal) + moment / np.maximum(bending, 1e-9)))


def characteristic_load(situation: DesignSituation, cov: float) -> float:
    """Return a variable load's characteristic value. The mode of its 50-year maximum is the annual 98 % fractile."""
    return Extreme.of(1.0, cov).mode if situation.characteristic_load == "mode" else 1.0
