"""Sampled frames a second beside PyNite's solves of the same frame, and the times of the usual frame analyses."""

import time

from projects.storage import EXAMPLES, open_project
from solver.analyses import run
from tests.support.frames import FIXED_TIMBER, analyse, frame, member
from tests.support.pynite import pynite_model

REPEATS = 5


def pratt_truss(panels):
    """A truss of 4 × panels + 1 separate members, under permanent load, snow and wind uplift."""
    nodes = {f"{row}{i}": [1.5 * i, y] for i in range(panels + 1) for row, y in (("L", 0), ("U", panels / 6))}
    pairs = [(f"{row}{i}", f"{row}{i + 1}") for i in range(panels) for row in "LU"]
    pairs += [(f"L{i}", f"U{i}") for i in range(panels + 1)]
    pairs += [(f"U{i}", f"L{i + 1}") if i < panels / 2 else (f"L{i}", f"U{i + 1}") for i in range(panels)]
    members = {f"{a}-{b}": member(a, b, b=240, h=280, hinges=[] if a[0] == b[0] else [a, b]) for a, b in pairs}
    actions = {
        "G": {"value": None, "characteristic": 1.0},
        "snow": {"kind": "snow", "characteristic": 1.5},
        "wind": {"kind": "wind", "characteristic": 1.0},
    }
    loads = [
        {"member": f"U{i}-U{i + 1}", "action": name, "qy": 1 if name == "wind" else -1}
        for i in range(panels)
        for name in actions
    ]
    timber = {"timber": dict.fromkeys(FIXED_TIMBER) | {"class": "C24"}}
    supports = {"L0": "pin", f"L{panels}": "roller"}
    return frame(nodes, supports, members, loads, materials=timber, actions=actions, structure={"self_weight": True})


def pynite_rate(truss):
    """Solves a second of a model that is already built, with its checks off and its quicker, dense solver."""
    peer, times = pynite_model(truss, {"roofing": 6, "snow": 2.5}), []
    for _ in range(40):
        started = time.perf_counter()
        peer.analyze_linear(check_stability=False, sparse=False)
        times.append(time.perf_counter() - started)
    return 1 / min(times)


def best(project, kind, **settings):
    return min((analyse(project, kind, **settings) for _ in range(REPEATS)), key=lambda result: result.seconds)


def main():
    truss = open_project(EXAMPLES / "king-post-truss.kingpost").project
    run(truss, "sound")
    peer = pynite_rate(truss)
    print(f"PyNite, king post truss: {peer:,.0f} solves a second")
    for threads in (1, 2):
        result = best(truss, "reliability", method="monte_carlo", samples=2_000_000, threads=threads)
        rate = result.samples / result.seconds
        print(f"Sampled frames, {threads} thread(s): {rate:,.0f} a second, {rate / peer:,.0f} times PyNite")
    large = pratt_truss(50)
    for words, project, kind, settings in (
        ("Truss, one year, cov 0.02", truss, "reliability", {"cov": 0.02}),
        ("Truss, 50-year curve, cov 0.05", truss, "service_life", {"cov": 0.05}),
        ("Truss, 50 years, 20,000 histories", truss, "service_life", {"samples": 20_000}),
        ("Truss, 500 years, 20,000 histories", truss, "service_life", {"samples": 20_000, "years": 500}),
        ("21 members, 50 years, cov 0.05", pratt_truss(5), "reliability", {"period": 50}),
        ("201 members, 50 years, cov 0.05", large, "reliability", {"period": 50}),
        ("201 members, code check", large, "code_check", {}),
    ):
        result = analyse(project, kind, **settings)
        if result.seconds < 2:
            result = best(project, kind, **settings)
        print(f"{words}: {result.seconds:.2f} s, the time of {result.seconds * peer:,.0f} PyNite solves of the truss")


if __name__ == "__main__":
    main()
