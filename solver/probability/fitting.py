"""Distributions fitted to samples."""

import math
from typing import Literal

import numpy as np
from scipy.optimize import brentq
from scipy.special import log_ndtr, nctdtrit, ndtri

from projects.model.quantity import Distribution
from projects.results.imports import ProbabilityPlot
from solver.arrays import Floats
from solver.probability.distributions import law
from solver.probability.families import power_cov

Fitted = Literal["lognormal", "normal", "weibull", "gumbel"]

_MOST_POINTS = 400
_LEAST_COV = 0.05


def varies(values: Floats) -> bool:
    """Tell whether the values differ enough for a distribution to be fitted."""
    return len(values) > 1 and bool(np.std(values) > 1e-6 * np.mean(values))


def fit(values: Floats, family: Fitted) -> Distribution:
    """Fit by the moments (lognormal: of the logarithms) with n − 1, or Weibull by maximum likelihood."""
    if family in ("normal", "gumbel"):
        return Distribution(distribution=family, mean=float(np.mean(values)), std=float(np.std(values, ddof=1)))
    logs = np.log(values)
    centre, spread = float(logs.mean()), float(logs.std(ddof=1))
    if family == "lognormal":
        return Distribution(
            distribution=family, mean=math.exp(centre + spread**2 / 2), cov=math.expm1(spread**2) ** 0.5
        )
    top = float(logs.max())

    def score(shape: float) -> float:
        return float(np.average(logs, weights=np.exp(shape * (logs - top)))) - centre - 1 / shape

    shape = brentq(score, 1e-4 / spread, 1e4 / spread)
    scale = math.exp(top + math.log(np.mean(np.exp(shape * (logs - top)))) / shape)
    return Distribution(distribution=family, mean=scale * math.gamma(1 + 1 / shape), cov=power_cov(1 / shape))


def anderson_darling(values: Floats, fitted: Distribution) -> float:
    """Return A², a distance between the sample and the fit that stresses the tails."""
    u = np.clip(law(fitted).to_normal(np.sort(values)), -37, 37)
    return float(-len(u) - np.mean((2 * np.arange(len(u)) + 1) * (log_ndtr(u) + log_ndtr(-u[::-1]))))


def characteristic_value(values: Floats, lognormal: bool = True) -> tuple[float, float]:
    """Return the 5 % value at 75 % confidence, and its factor k_s, from three or more results.

    EN 14358:2016, 3.2.2, the parametric method. The coefficient of variation is taken as at least 0.05.
    """
    n = len(values)
    k_s = float(nctdtrit(n - 1, ndtri(0.95) * math.sqrt(n), 0.75)) / math.sqrt(n)
    y = np.log(values) if lognormal else values
    low = float(y.mean() - k_s * max(y.std(ddof=1), _LEAST_COV * (1.0 if lognormal else y.mean())))
    return math.exp(low) if lognormal else low, k_s


def probability_plot(values: Floats, fitted: Distribution) -> ProbabilityPlot:
    """Return the sample on the family's paper, at Blom's positions for normal paper and Gringorten's for the others."""
    n, family = len(values), fitted.distribution
    ranks = np.arange(n)
    if n > _MOST_POINTS:  # evenly along the axis, so that the tails keep every point
        ranks = np.unique(np.round((n - 1) * (1 + np.tanh(np.linspace(-1, 1, _MOST_POINTS) * math.log(4 * n) / 2)) / 2))
    offset = 0.375 if family in ("normal", "lognormal") else 0.44
    p = (ranks + 1 - offset) / (n + 1 - 2 * offset)
    reduced = {"gumbel": -np.log(-np.log(p)), "weibull": np.log(-np.log1p(-p))}.get(family, ndtri(p))
    return ProbabilityPlot(
        values=np.sort(values)[ranks.astype(int)].tolist(),
        probabilities=p.tolist(),
        reduced=reduced.tolist(),
        fitted=law(fitted).fractile(p).tolist(),
        logarithmic=family in ("lognormal", "weibull"),
    )
