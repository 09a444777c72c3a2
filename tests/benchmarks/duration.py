"""Speed of the duration of load on the glulam beam, beside a plain simulation by steps of time in the same run.

    python tests/benchmarks/duration.py

Each time is the median of five seeds, with the kernels loaded.
"""

import statistics
import sys
import time
from pathlib import Path

import numpy as np

sys.path.insert(0, str(Path(__file__).parents[2]))

from projects.model.analysis import Reliability
from projects.storage import EXAMPLES, open_project
from solver.analyses import duration, run
from solver.control import Control
from tests.support import stepping

BEAM = open_project(EXAMPLES / "glulam-beam.kingpost").project
TRUSS = open_project(EXAMPLES / "king-post-truss.kingpost").project
CALIBRATION = open_project(EXAMPLES / "calibration.kingpost").project


def timed(name, work):
    walls, cpus = [], []
    for seed in range(1, 6):
        wall, cpu = time.perf_counter(), time.process_time()
        result = work(seed)
        walls.append(time.perf_counter() - wall)
        cpus.append(time.process_time() - cpu)
    wall, cpu = statistics.median(walls), statistics.median(cpus)
    print(f"{name:<42}{wall:7.2f} s wall{cpu:7.2f} s CPU{result.samples:>10,} samples, c.o.v. {result.cov:.2g}")
    return result, cpu


def damaged(project, model, period, **more):
    settings = {"period": period, "cov": 0.05, "damage": {"model": model}, **more}
    return lambda seed: duration.analyse(project, Reliability(seed=seed, **settings), Control())


def stepped_histories_a_second(count=500):
    """The overloaded beam over 50 years in steps of a day, with numpy."""
    started, rng, times = time.process_time(), np.random.default_rng(1), (np.arange(50 * 365) + 0.5) / 365
    factors = np.tile(stepping.gumbel(rng, 1, 0.35, count), (50, 1))
    snow = stepping.packs(rng, times, 50, 10.13333, 0.361785, 0.122379, 9.05597, factors, True)
    strength = stepping.lognormal(rng, 49.45, 0.25, (1, count))
    stepping.failed(times, lambda k: (13.43 + 4.667 * snow[k]) / strength, stepping.foschi_yao)
    return count / (time.process_time() - started)


def main():
    duration.load_kernels(Control())
    run(CALIBRATION, "k_mod Zakopane")
    timed("Beam, 50 years, Foschi-Yao", damaged(BEAM, "foschi_yao", 50))
    timed("Beam, 50 years, Gerhards", damaged(BEAM, "gerhards", 50))
    timed("Beam, 500 years, Foschi-Yao", damaged(BEAM, "foschi_yao", 500))
    result, cpu = timed("Overloaded beam, 50 years, Foschi-Yao", damaged(BEAM.variant("overloaded"), "foschi_yao", 50))
    timed("The same, 1 year after 10 survived", damaged(BEAM.variant("overloaded, survived"), "foschi_yao", 1))
    timed("Decaying truss, 50 years, Foschi-Yao", damaged(TRUSS, "foschi_yao", 50))
    timed(
        "k_mod with its curve",
        lambda seed: run(CALIBRATION.patched({"analyses": {"k_mod Zakopane": {"seed": seed}}}), "k_mod Zakopane"),
    )
    plain = 1 / (result.pf * 0.05**2) / stepped_histories_a_second()
    print(f"Plain steps would take {plain:.0f} s of CPU for the overloaded beam: {plain / cpu:.0f} times as long.")


if __name__ == "__main__":
    main()
