"""Roofs for the tests, and a plain second implementation of a roof's life to hold the solver against."""

from functools import cache

import numpy as np

from projects.storage import EXAMPLES, open_project
from solver.analyses import run

SPACINGS = {"simple": 1.0, "continuous": 1.2, "lap": 1.6}


@cache
def _example():
    return open_project(EXAMPLES / "purlin-roof.kingpost").project.patched({"variants": None, "analyses": None})


def roof(layout="simple", structure=None, **patch):
    """Return Miraglia's roof with one of its three layouts, patched."""
    base = _example().patched({"structure": {"purlins": {"layout": layout, "spacing": SPACINGS[layout]}}})
    return base.patched({"structure": structure or {}, **patch})


def attempt(project, kind, threads=None, **settings):
    return run(project.patched({"analyses": {"it": {"type": kind, **settings}}}), "it", threads=threads)


def solve(project, kind, **settings):
    result = attempt(project, kind, **settings)
    assert result.error is None, result.error
    return result


def continuous_beam(length, stiffness, loads, sunk):
    """Return the moments over the supports and the reactions of equal spans, by the stiffness method."""
    n = len(loads)
    matrix, forces, elements = np.zeros((2 * n + 2, 2 * n + 2)), np.zeros(2 * n + 2), []
    a, b, c = 12 / length**3, 6 / length**2, 2 / length
    shape = np.array([[a, b, -a, b], [b, 2 * c, -b, c], [-a, -b, a, -b], [b, c, -b, 2 * c]])
    for j in range(n):
        fixed = loads[j] * np.array([length / 2, length**2 / 12, length / 2, -(length**2) / 12])
        matrix[2 * j : 2 * j + 4, 2 * j : 2 * j + 4] += stiffness[j] * shape
        forces[2 * j : 2 * j + 4] += fixed
        elements.append((stiffness[j] * shape, fixed))
    moved = np.zeros(2 * n + 2)
    moved[::2] = -np.asarray(sunk)
    moved[1::2] = np.linalg.solve(matrix[1::2, 1::2], -(forces + matrix @ moved)[1::2])
    moments = [-(k @ moved[2 * j : 2 * j + 4] + fixed)[1] for j, (k, fixed) in enumerate(elements)]
    return np.array([*moments, 0.0]), (matrix @ moved + forces)[::2]


SMALL = {
    "materials": {
        "purlin timber": {"f_m": {"mean": 24}, "density": 400, "weak_sections": {"spacing": 1.0}},
        "glulam": {
            "f_m": {"mean": 30},
            "f_v": {"mean": 2.0, "cov": 0.25},
            "density": 400,
            "correlations": [],
            "weak_sections": None,
        },
    },
    "actions": {
        "snow": {
            "events": None,
            "value": {"distribution": "gumbel", "location": 0.5, "scale": 0.25},
            "factor": {"distribution": "normal", "mean": 1.0, "cov": 0.1},
            "factor_drawn": "once",
        }
    },
    "model": {"k_mod": None, "k_cr": 1.0, "load_uncertainty": {"distribution": "normal", "mean": 1.0, "cov": 0.1}},
    "structure": {
        "bays": 3,
        "bay_length": 4,
        "span": 6,
        "pitch": 15,
        "purlins": {"spacing": 2.5, "b": 100, "h": 210},
        "beams": {"shape": "straight", "b": 140, "h_support": 380},
        "settlement": 40,
        "redistribution": 0.3,
    },
}


def small_roof_lives(count, past, period):
    """Follow `roof("continuous", **SMALL)` year by year. Return the lost area of each that outlives the past."""
    random, x, slope = np.random.default_rng(7), np.arange(5.0), np.radians(15)
    stiffness = 11e6 * np.array([0.1 * 0.21**3, 0.21 * 0.1**3]) / 12
    per_moment = np.array([np.cos(slope) / (0.1 * 0.21**2), np.sin(slope) / (0.21 * 0.1**2)]) * 6e-3
    tributary, purlin_weight, beam_weight = 4 * np.array([0.4, 1.1, 1.1, 0.4]), 3.924 * 0.021, 3.924 * 0.14 * 0.38

    def lognormal(mean, cov, u):
        return mean * np.exp(np.sqrt(np.log1p(cov**2)) * u) / np.sqrt(1 + cov**2)

    @cache
    def stresses(standing, split):
        """By cause (1 kN/m, settlement), axis, bay and section."""
        out, start = np.zeros((2, 2, 3, 5)), 0
        for end in [*(j for j in range(3) if not standing[j]), 3]:
            for cause, axis in np.ndindex(2, 2) if end > start else ():
                sunk, n = 0.04 * cause * np.array(split[start : end + 1]), end - start
                m = continuous_beam(4, [stiffness[axis]] * n, [1 - cause] * n, sunk)[0][:, None]
                moment = m[:-1] * (1 - x / 4) + m[1:] * x / 4 + (1 - cause) * x * (4 - x) / 2
                out[cause, axis, start:end] = moment * per_moment[axis]
            start = end + 1
        return out

    areas = []
    for _ in range(count):
        normal = random.standard_normal
        dead, factor, effect = 0.4 + 0.04 * normal(), 1 + 0.1 * normal(), 1 + 0.1 * normal()
        f = lognormal(24, 0.25, 0.4**0.5 * normal((2, 3, 1)) + 0.6**0.5 * normal((2, 3, 5))) / effect
        bends = lognormal(30, 0.15, normal(4)) * 1e3 * 0.14 * 0.38**2 / 6 / 4.5 / effect
        shears = lognormal(2.0, 0.25, normal(4)) * 1e3 * 0.14 * 0.38 / 1.5 / 3 / effect
        split, fallen, area, failed_in = np.zeros(4, bool), np.zeros(4, bool), 0.0, np.inf
        highest = -1.0
        for year, snow in enumerate(np.maximum(factor * random.gumbel(0.5, 0.25, past + period), 0)):
            if snow <= highest and not split.any():
                continue
            highest = snow
            lasting = tributary * (dead + purlin_weight / 2.5) + beam_weight
            load = lasting + tributary * snow
            while True:
                felt = np.maximum(load / 0.8, lasting / 0.6)
                split |= ~fallen & (felt >= shears)
                falling = ~fallen & (felt >= bends * np.where(split, 0.5, 1))
                if not falling.any():
                    break
                fallen |= falling
                load = load + 0.3 * np.convolve(load * falling, [1, 0, 1], "same") * ~fallen
            down = fallen[:-1] | fallen[1:]
            area = 24.0 * down.sum()
            for line in f:
                standing = ~down
                while True:
                    unit, broken = stresses(tuple(standing), tuple(split)), np.zeros(3, bool)
                    for on_top, k_mod in ((snow, 0.8), (0, 0.6)):
                        y, z = np.abs(unit[0] * ((dead + on_top) * 2.5 + purlin_weight) + unit[1])
                        broken |= (np.maximum(y + 0.7 * z, 0.7 * y + z) >= k_mod * line).any(axis=1)
                    if not broken.any():
                        break
                    standing, area = standing & ~broken, area + 10.0 * broken.sum()
            if area:
                failed_in = year
                break
        if failed_in >= past:
            areas.append(area)
    return np.array(areas)
