"""The speed of the roof's fast route, against year-by-year simulation in the same run.

Run from the checkout: python -m tests.benchmarks.roof
"""

import time

from projects.model.roof import LAYOUTS
from tests.support.roofs import roof, solve


def timed(project, **settings):
    """Return the result, and the best wall and processor seconds of three runs."""
    runs = []
    for _ in range(3):
        started = time.process_time()
        result = solve(project, "robustness", **settings)
        runs.append((result.seconds, time.process_time() - started))
    return result, *map(min, zip(*runs, strict=True))


def main():
    solve(roof(), "robustness", samples=16)
    print("50 years at cov 0.02, all cores. Gain: plain over fast processor time for the same cov of pf.")
    print(f"{'layout':<12}{'pf':>9}{'cov':>8}{'samples':>9}{'wall s':>8}{'cpu s':>7}{'gain':>7}")
    for layout in LAYOUTS:
        fast, wall, cpu = timed(roof(layout), cov=0.02)
        plain, _, plain_cpu = timed(roof(layout), samples=20_000, method="monte_carlo")
        gain = plain_cpu * plain.cov**2 / (cpu * fast.cov**2)
        print(f"{layout:<12}{fast.pf:>9.5f}{fast.cov:>8.4f}{fast.samples:>9}{wall:>8.2f}{cpu:>7.2f}{gain:>7.1f}")
    print("\nContinuous purlins, 5,000 roofs on one thread")
    print(f"{'bays':<6}{'cpu s':>7}{'roofs/s':>9}{'µs per roof and bay':>21}")
    for bays in (5, 10, 30, 60):
        _, _, cpu = timed(roof("continuous", {"bays": bays}), samples=5000, threads=1)
        print(f"{bays:<6}{cpu:>7.2f}{5000 / cpu:>9.0f}{1e6 * cpu / 5000 / bays:>21.1f}")


if __name__ == "__main__":
    main()
