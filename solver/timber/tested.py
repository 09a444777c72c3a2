"""A material given test results: the conjugate update of the JCSS Probabilistic Model Code, part 3.

The update works on each result's standard normal value under the prior, which for a lognormal strength is the usual
update of its logarithm, and serves every other distribution alike.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np
from scipy.special import chdtrc, gammaln, ndtr, ndtri, stdtr, stdtrit

from projects.errors import InputError
from projects.model.evidence import StrengthTests
from projects.model.material import Property
from solver.arrays import Floats
from solver.probability.laws import REACH, Law, normal_density
from solver.timber.properties import Timber


@dataclass(frozen=True)
class Predictive(Law):
    """The `prior` law with its standard normal value replaced by centre + spread × Student's t (normal if infinite)."""

    prior: Law
    centre: float
    spread: float
    freedom: float = math.inf

    def _from_normal(self, u: Floats) -> Floats:
        t = u if math.isinf(self.freedom) else -np.sign(u) * stdtrit(self.freedom, ndtr(-np.minimum(np.abs(u), 20.0)))
        return self.prior.from_normal(np.clip(self.centre + self.spread * t, -REACH, REACH))

    def _to_normal(self, x: Floats) -> Floats:
        t = (self.prior.to_normal(x) - self.centre) / self.spread
        return t if math.isinf(self.freedom) else -np.sign(t) * ndtri(stdtr(self.freedom, -np.abs(t)))

    def _pdf(self, x: Floats) -> Floats:
        z, nu = self.prior.to_normal(x), self.freedom
        t = (z - self.centre) / self.spread
        density = normal_density(t)
        if not math.isinf(nu):
            logs = gammaln((nu + 1) / 2) - gammaln(nu / 2) - (nu + 1) / 2 * np.log1p(t * t / nu)
            density = np.exp(logs) / math.sqrt(nu * math.pi)
        return self.prior.pdf(x) * density / (self.spread * normal_density(z))


def tested(timber: Timber, findings: Mapping[str, StrengthTests]) -> tuple[Timber, dict[tuple[str, ...], float]]:
    """Return the material given its tests, and for each property's findings the probability of a worse fit.

    The properties that were not tested move with the tested ones, by their correlation.
    """
    laws, sources, plausibility = dict(timber.laws), dict(timber.sources), {}
    centres: dict[Property, float] = {}
    for key in dict.fromkeys(own.property for own in findings.values()):
        pooled = {name: own for name, own in findings.items() if own.property == key}
        prior, place = timber.laws[key], ("evidence", next(iter(pooled)))
        if prior.fixed:
            raise InputError(place, f"tests cannot change {key}, which is a fixed number: give it a distribution")
        z = prior.to_normal([value for own in pooled.values() for value in own.values])
        if not np.isfinite(z).all():
            raise InputError(place, f"a result lies outside the range that the distribution of {key} allows")
        weight = min(own.prior_tests for own in pooled.values())
        known = all(own.variation == "known" for own in pooled.values())
        centres[key], spread, freedom, plausibility[tuple(pooled)] = _conjugate(z, weight, known)
        laws[key] = Predictive(prior, centres[key], spread, freedom, description=f"{prior.description}, updated")
        sources[key] += f"; updated by {len(z)} test{'s' * (len(z) > 1)}"
    rho = {frozenset((a, b)): value for a, b, value in timber.correlations}
    among = [[1.0 if a == b else rho.get(frozenset((a, b)), 0.0) for b in centres] for a in centres]
    slopes = np.linalg.pinv(among) @ list(centres.values())
    for key, prior in timber.laws.items():
        shift = float(slopes @ [rho.get(frozenset((key, other)), 0.0) for other in centres])
        if key not in centres and shift:
            laws[key] = Predictive(prior, shift, 1.0, description=f"{prior.description}, updated")
            sources[key] += f"; moved with the tests of {', '.join(centres)}"
    return replace(timber, laws=laws, sources=sources), plausibility


def _conjugate(z: Floats, weight: float, known: bool) -> tuple[float, float, float, float]:
    """Return the predictive centre, spread and degrees of freedom, and how plausible the results are.

    With a known variation, the prior's variance of 1 is that of the population plus that of its uncertain mean, so that
    no tests leave the prior as it is. Too little scatter is no cause for doubt.
    """
    n, mean = len(z), float(z.mean())
    total, squares = weight + n, float(np.sum((z - mean) ** 2))
    apart = weight * n / total * mean * mean
    if known:
        variance = 1 / (1 + 1 / weight)
        fit = min(chdtrc(1, apart / variance), chdtrc(n - 1, squares / variance) if n > 1 else 1.0)
        return n * mean / total, math.sqrt(variance * (1 + 1 / total)), math.inf, float(fit)
    freedom = weight - 1 + n
    variance = (weight - 1 + squares + apart) / freedom
    fit = 2 * stdtr(freedom - 1, -math.sqrt(apart * (freedom - 1) / (weight - 1 + squares)))
    return n * mean / total, math.sqrt(variance * (1 + 1 / total)), freedom, float(fit)
