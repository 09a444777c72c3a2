"""Closed forms and quadrature that expected values come from, and a beam that they describe."""

import math

import numpy as np
from scipy import stats

from tests.support.frames import simple_beam

STRESS = 3.0
"""The bending stress [MPa] of the simple beam under 1 kN/m."""


def lognormal(mean, cov):
    return {"distribution": "lognormal", "mean": mean, "cov": cov}


def gumbel(mean, cov):
    return {"distribution": "gumbel", "mean": mean, "cov": cov}


def log_moments(mean, cov):
    variance = math.log1p(cov * cov)
    return math.log(mean) - variance / 2, math.sqrt(variance)


def scipy_lognormal(mean, cov):
    mu, sigma = log_moments(mean, cov)
    return stats.lognorm(sigma, scale=math.exp(mu))


def scipy_gumbel(mean, cov):
    scale = mean * cov * math.sqrt(6) / math.pi
    return stats.gumbel_r(mean - np.euler_gamma * scale, scale)


def nodes(law, count=20_001):
    """Values and weights that integrate over a scipy distribution."""
    u = np.linspace(-8, 8, count)
    return np.where(u < 0, law.ppf(stats.norm.cdf(u)), law.isf(stats.norm.sf(u))), stats.norm.pdf(u) * (u[1] - u[0])


def bending_beam(actions, f_m=None, directions=None, **patch):
    """A simple beam that can fail in bending alone, with k_mod 1, under a line load of 1 kN/m of each action."""
    loads = [{"action": name, "qy": -(directions or {}).get(name, 1)} for name in actions]
    timber = {"f_m": f_m or lognormal(30, 0.25), "f_v": 1e3} | patch.pop("timber", {})
    return simple_beam(loads=loads, actions=actions, materials={"timber": timber}, **{"model": {"k_mod": 1}} | patch)


def assert_within_error(result, pf, errors=4):
    assert abs(result.pf - pf) <= errors * result.cov * result.pf, (result.pf, pf, result.cov)


def assert_agree(first, second, errors=4):
    assert abs(first.pf - second.pf) <= errors * math.hypot(first.cov * first.pf, second.cov * second.pf), (
        first.pf,
        second.pf,
    )
