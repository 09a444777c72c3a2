"""A plain simulation of damage by small steps of time, which shares no code with the solver."""

import numpy as np

HOURS = 8760
TEST_HOURS = 1 / 12


def gerhards(alpha, s, hours, b=51.41):
    return alpha + hours * b * np.exp(b * (np.minimum(s, 2) - 1)) / TEST_HOURS


def foschi_yao(alpha, s, hours, B=30.03, C=17.05, D=5.69):
    x = np.clip(s - 0.5, 1e-9, 1)
    z = np.clip(C * x**D * hours, 1e-300, 50)
    source = (B + 1) / (TEST_HOURS * 0.5) * (2 * x) ** B * hours
    return np.minimum(alpha * np.exp(z) + source * np.expm1(z) / z, 10)


def gumbel(rng, mean, std, size):
    scale = std * 6**0.5 / np.pi
    return rng.gumbel(mean - np.euler_gamma * scale, scale, size)


def lognormal(rng, mean, cov, size):
    spread = np.log1p(cov**2) ** 0.5
    return rng.lognormal(np.log(mean) - spread**2 / 2, spread, size)


def packs(rng, times, years, rate, mean, std, days, factors, triangular):
    """Return the load [time, sample] of queued packs. `factors` is [year, sample]."""
    n = factors.shape[1]
    load, arrival, free = np.zeros((len(times), n), dtype=np.float32), np.zeros(n), np.zeros(n)
    while (arrival := arrival + rng.exponential(1 / rate, n)).min() < years:
        factor = factors[np.minimum(arrival, years - 1).astype(int), np.arange(n)]
        peak = np.maximum(gumbel(rng, mean, std, n), 0) * np.maximum(factor, 0) * (arrival < years)
        start = np.maximum(arrival, free)
        length = rng.exponential(days / 365, n) * peak
        free = start + length
        first, last = np.searchsorted(times, start), np.searchsorted(times, free)
        sample = np.repeat(np.arange(n), last - first)
        step = (
            first[sample] + np.arange(len(sample)) - np.repeat(np.cumsum(last - first) - (last - first), last - first)
        )
        along = (times[step] - start[sample]) / length[sample]
        load[step, sample] = peak[sample] * (1 - np.abs(2 * along - 1) if triangular else 1)
    return load


def failed(times, ratios, model):
    """Return which samples fail. `ratios(k)` gives the stress ratios [check, sample] at `times[k]`."""
    alpha, broken, hours = 0.0, False, (times[1] - times[0]) * HOURS
    for k in range(len(times)):
        s = ratios(k)
        alpha, broken = model(alpha, s, hours), broken | (s >= 1)
    return (broken | (alpha >= 1)).any(axis=0)
