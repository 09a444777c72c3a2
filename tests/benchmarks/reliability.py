"""Speed and memory of the reliability methods on the purlin formula, beside OpenTURNS in the same run.

    python tests/benchmarks/reliability.py [--memory]

Turns alternate, and the best time counts. Kingpost keeps the model that it last built, so OpenTURNS's is built
outside the timing too; in the row "new model" both start from the variables and the formula's text.
"""

import math
import subprocess
import sys
import time
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[2]))

from projects.storage import EXAMPLES, open_project
from solver.analyses import run
from solver.structures.formula import _lowered

PURLIN = open_project(EXAMPLES / "purlin-formula.kingpost").project


def ours(threads=1, **analysis):
    project = PURLIN.patched({"analyses": {"timed": {"type": "reliability", **analysis}}})
    return lambda: run(project, "timed", threads=threads)


def peers():
    import openturns as ot

    ot.TBB.Disable()

    def problem():
        variables = ot.JointDistribution(
            [
                ot.LogNormalMuSigma(36.97, 0.25 * 36.97).getDistribution(),
                ot.GumbelMuSigma(0.384, 0.4 * 0.384).getDistribution(),
                ot.GumbelMuSigma(0.78, 0.35 * 0.78).getDistribution(),
                ot.Normal(0.084, 0.0084),
                ot.Normal(0.4, 0.04),
            ]
        )
        function = ot.SymbolicFunction(list("RQCWP"), [PURLIN.structure.formula])
        margin = ot.CompositeRandomVector(function, ot.RandomVector(variables))
        return variables, ot.ThresholdEvent(margin, ot.LessOrEqual(), 0.0)

    built = problem()

    def sample(algorithm, block, blocks, cov):
        algorithm.setBlockSize(block)
        algorithm.setMaximumOuterSampling(blocks)
        algorithm.setMaximumCoefficientOfVariation(cov)
        algorithm.run()

    def crude():
        sample(ot.ProbabilitySimulationAlgorithm(built[1], ot.MonteCarloExperiment()), 10_000, 100, 0.0)

    def form(new=False):
        variables, event = problem() if new else built
        optimiser = ot.AbdoRackwitz()
        optimiser.setStartingPoint(variables.getMean())
        algorithm = ot.FORM(optimiser, event)
        algorithm.run()
        return algorithm.getResult()

    def importance():
        sample(ot.PostAnalyticalImportanceSampling(form()), 1000, 1000, 0.05)

    return crude, form, importance


def best(turns, *works, each=1):
    times = [math.inf] * len(works)
    for _ in range(turns):
        for index, work in enumerate(works):
            for _ in range(each):
                started = time.perf_counter()
                work()
                times[index] = min(times[index], time.perf_counter() - started)
    return times


def show(title, mine, other, theirs, target):
    print(f"{title:38}{mine * 1e3:8.2f} ms, {other:10}{theirs * 1e3:8.2f} ms: {theirs / mine:5.2f} × (target {target})")


def speed():
    crude, form, importance = peers()
    own_form = ours(method="form")
    rows = (
        ("Crude Monte Carlo, 1e6 samples", ours(method="monte_carlo", samples=10**6), crude, 10, 1),
        ("FORM", own_form, form, 10, 10),
        ("FORM, new model", lambda: (_lowered.cache_clear(), own_form()), lambda: form(new=True), 10, 10),
        ("FORM and importance sampling to 5 %", ours(method="importance", cov=0.05), importance, 5, 10),
        ("Automatic to 5 %", ours(method="auto", cov=0.05), importance, 5, 10),
    )
    for title, own, peer, target, each in rows:
        mine, theirs = best(7, own, peer, each=each)
        show(title, mine, "OpenTURNS", theirs, target)
    one, two = best(5, *(ours(threads, method="monte_carlo", samples=5 * 10**7) for threads in (1, 2)))
    show("Two threads, 5e7 samples", two, "one thread", one, 1.7)


def peak_memory(samples):
    """Return the highest resident memory [MB] of a fresh process that draws so many samples."""
    import psutil

    with subprocess.Popen([sys.executable, __file__, "--draw", str(samples)]) as child:
        process, peak = psutil.Process(child.pid), 0
        while child.poll() is None:
            peak = max(peak, process.memory_info().rss)
            time.sleep(0.01)
    return peak / 1e6


if __name__ == "__main__":
    if "--draw" in sys.argv:
        ours(2, method="monte_carlo", samples=int(sys.argv[-1]))()
    else:
        speed()
        if "--memory" in sys.argv:
            few, many = peak_memory(10**7), peak_memory(10**9)
            print(f"Peak memory: {few:.0f} MB at 1e7 samples, {many:.0f} MB at 1e9: {many / few:.3f} × (target 1.1)")
