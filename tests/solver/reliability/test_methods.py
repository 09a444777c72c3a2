"""The methods through `run`, on typed formulas with closed forms."""

import math
from threading import Event

import numpy as np
import pytest
from scipy import integrate, stats
from scipy.special import ndtr

from projects.model.analysis import Reliability
from projects.model.project import Project
from solver.analyses import run
from solver.control import Cancelled, Control
from solver.reliability.form import DesignPoint
from solver.reliability.limit_state import LimitState, System
from solver.reliability.methods import solve


def normal(mean=0, std=1):
    return {"distribution": "normal", "mean": mean, "std": std}


def project(variables, formula, **analysis):
    if isinstance(variables, int):
        variables = {f"x{i}": normal() for i in range(1, variables + 1)}
    structure = {"type": "formula", "variables": variables, "formula": formula}
    return Project.from_data({"structure": structure, "analyses": {"it": {"type": "reliability", **analysis}}})


def result(variables, formula, threads=1, **analysis):
    return run(project(variables, formula, **analysis), "it", threads=threads)


def total(first, last, term="x{}"):
    return "(" + " + ".join(term.format(i) for i in range(first, last + 1)) + ")"


def tail(beta):
    return float(ndtr(-beta))


def averaged(function, low=-9):
    return integrate.quad(lambda z: stats.norm.pdf(z) * function(z), low, 9, epsabs=0, limit=500)[0]


def test_form_signs_design_point_and_partial_factors():
    found = result({"R": normal(10, 1.2), "S": normal(4, 1.6), "k": 1.0}, "R - k*S", method="form")
    assert (found.beta, found.method, found.converged, found.warnings) == (pytest.approx(3), "form", True, ())
    assert found.alpha == pytest.approx({"R": 0.6, "S": -0.8})
    assert found.design_point == pytest.approx({"R": 7.84, "S": 7.84})
    assert found.partial_factors == pytest.approx({"R": 10 / 7.84, "S": 7.84 / 4})
    assert [variable.distribution for variable in found.variables] == ["normal", "normal", "fixed"]


@pytest.mark.parametrize(
    ("variables", "formula", "beta"),
    [
        ({"X": normal(4)}, "sqrt(X) - 0.5", 3.75),
        (2, "3 - x1*x2", 2.44949),
        ({"R": normal(2), "S": normal(4)}, "R - S", -1.41421),
        ({"S": {"distribution": "gumbel", "mean": 10, "std": 1}}, "40 - S", 8.483305),
        (1, "50 - x1", 50),
    ],
)
def test_form_where_other_programs_fail(variables, formula, beta):
    assert result(variables, formula, method="form").beta == pytest.approx(beta, abs=1e-5)


@pytest.mark.parametrize(
    ("formula", "pf"),
    [
        ("min(3 - x1, 3.2 - x2)", 1 - ndtr(3) * ndtr(3.2)),
        ("3 - max(x1, x2 - 0.2)", 1 - ndtr(3) * ndtr(3.2)),
        ("max(2 - x1, 3 - x2)", tail(2) * tail(3)),
        ("min(4 - x3, max(2 - x1, 3 - x2))", 1 - ndtr(4) * (1 - tail(2) * tail(3))),
    ],
)
def test_form_takes_min_and_max_as_systems(formula, pf):
    found = result(3, formula, method="form")
    assert (found.pf, found.warnings) == (pytest.approx(pf, rel=1e-3), ())


def test_form_warns_when_it_is_far_off():
    found = result(5, f"3.5 - x1 + {total(2, 5, 'x{}**2')}", method="form")
    assert found.beta == pytest.approx(3.5)
    assert 66 < float(found.warnings[0].split("about ")[1].split(" times too high")[0]) < 100  # 83, sampled to 5 %
    assert "2 design points" in result(2, "3 - x1*x2", method="form").warnings[0]
    assert "too low" in result(2, "5 - x1 if x2 < 4 else -1", method="form").warnings[0]


@pytest.mark.parametrize("side", [1, -1])
def test_sorm_on_a_paraboloid(side):
    found = result(3, f"{side}*(3 - x1 + 0.05*(x2 + x3)**2 - 0.02*(x2 - x3)**2)", method="sorm")
    hazard = stats.norm.pdf(3) / tail(3)
    assert found.beta_form == pytest.approx(3 * side)
    assert tail(side * found.beta) == pytest.approx(
        tail(3) / math.sqrt((1 + 0.2 * hazard) * (1 - 0.08 * hazard)), rel=1e-4
    )


def test_sorm_refuses_a_kink():
    assert "kink" in result(2, "max(2 - x1, 3 - x2)", method="sorm").error


@pytest.mark.parametrize("method", ["auto", "form", "sorm", "importance", "subset"])
def test_a_margin_that_never_fails_has_no_beta(method):
    found = result({"X": normal(1)}, "1 + X**2", method=method)
    assert found.beta is None and found.pf is None
    assert found.pf_upper < 1e-6 if method == "auto" else "no failure" in found.error


@pytest.mark.parametrize("method", ["auto", "monte_carlo", "subset"])
def test_undefined_samples_are_told_and_never_safe(method):
    found = result({"X": normal(1)}, "sqrt(X) - 0.5", method=method, cov=0.002)
    assert found.pf == pytest.approx(tail(0.75), rel=0.008)
    assert float(found.warnings[0].split("undefined for ")[1].split(" %")[0]) == pytest.approx(15.87, abs=0.15)


@pytest.mark.parametrize("method", ["auto", "monte_carlo", "subset"])
def test_certain_failure_ends(method):
    assert result(1, "x1 - 5000", method=method).pf == 1


def test_no_failure_seen_gives_a_bound():
    found = result({"R": normal(20), "S": normal(4)}, "R - S", method="monte_carlo", samples=1000)
    assert (found.pf, found.beta, found.samples) == (None, None, 1000)
    assert found.pf_upper == pytest.approx(3.0e-3, abs=1e-5)


HARD = {
    "two design points": (2, "3 - x1*x2", 9.8193e-3),
    "convex": (5, f"3.5 - x1 + {total(2, 5, 'x{}**2')}", 2.81017e-6),
    "a jump that no slope shows": (2, "5 - x1 if x2 < 5 else -1", 2 * tail(5)),
    "the same in 100 variables": (
        100,
        f"5 - {total(1, 64)}/8 if {total(65, 100)}/6 < 5.2 else -1",
        tail(5) + tail(5.2),
    ),
    "flat": (3, "-1 if x1 + x2 + x3 > 5.5*sqrt(3) else 1", tail(5.5)),
    "three conditions": (4, "-1 if x2 > 3 and x3 > 3 and x4 > 2 else 5.5 - x1", tail(5.5) + tail(3) ** 2 * tail(2)),
    "parallel": (5, "max(2 - x1, 2 - x2, 2 - x3, 2 - x4, 2 - x5)", tail(2) ** 5),
    "all round the origin": (10, f"55 - {total(1, 10, 'x{}**2')}", stats.chi2.sf(55, 10)),
    "fails at the mean": (20, f"{total(1, 20, 'x{}**2')} - 2", stats.chi2.cdf(2, 20)),
    "two sides in 100 variables": (100, f"56 - abs{total(1, 100)}", 2 * tail(5.6)),
    "an island": (
        2,
        "2*min(5.3 + x1, 100*((x1 - 4)**2 + (x2 - 3)**2 - 0.25))",
        stats.ncx2.cdf(0.25, 2, 25) + tail(5.3),
    ),
    "waves": (2, "6 - x1 + 2*cos(2*x2)", averaged(lambda z: tail(6 + 2 * math.cos(2 * z)))),
    "undefined far out": (
        2,
        "sqrt(4.5 + x2) + 5 - x1",
        tail(4.5) + averaged(lambda z: tail(5 + (4.5 + z) ** 0.5), -4.5),
    ),
    "nearly certain": (2, "-4 - x1", ndtr(4)),
    "bounded": (
        {k: {"distribution": "uniform", "lower": 0, "upper": 1} for k in "abc"},
        "a + b + c - 0.005",
        0.005**3 / 6,
    ),
    "rare events": (
        {"a": {"distribution": "exponential", "mean": 1, "poisson_rate": 0.01}},
        "12 - a",
        0.01 * math.exp(-12),
    ),
}


@pytest.mark.parametrize("name", HARD)
def test_auto_on_hard_problems(name):
    variables, formula, pf = HARD[name]
    found = result(variables, formula, threads=2, cov=0.03)
    assert found.converged and found.cov <= 0.03 and found.steps
    assert abs(found.pf - pf) < 4 * found.cov * found.pf


@pytest.mark.parametrize(
    ("method", "name"),
    [
        ("monte_carlo", "two design points"),
        ("importance", "two design points"),
        ("importance", "convex"),
        ("subset", "two design points"),
        ("auto", "convex"),
    ],
)
def test_intervals_are_honest_over_200_seeds(method, name):
    variables, formula, pf = HARD[name]
    runs = [result(variables, formula, method=method, cov=0.08, seed=seed) for seed in range(200)]
    assert np.mean([each.pf_interval[0] <= pf <= each.pf_interval[1] for each in runs]) >= 0.9
    assert np.std([each.pf for each in runs]) / pf == pytest.approx(np.mean([each.cov for each in runs]), rel=0.2)


@pytest.mark.parametrize(
    ("method", "name"),
    [("monte_carlo", "two design points"), ("importance", "convex"), ("subset", "convex"), ("auto", "flat")],
)
def test_one_thread_and_two_give_the_same_digits(method, name):
    one, two = (result(*HARD[name][:2], threads=threads, method=method, cov=0.02) for threads in (1, 2))
    assert one.model_dump(exclude={"seconds"}) == two.model_dump(exclude={"seconds"})


@pytest.mark.parametrize("method", ["auto", "monte_carlo", "importance", "subset"])
def test_stop(method):
    stop = Event()
    with pytest.raises(Cancelled):
        run(project(2, "4 - x1", method=method, samples=10**11), "it", lambda share, _: share > 0 and stop.set(), stop)


@pytest.mark.parametrize("method", ["auto", "form", "sorm", "importance"])
def test_design_points_that_the_caller_knows(method):
    betas = np.array([4.2, 4.0])

    def branches(u):
        return betas[:, None] - u

    state = LimitState(2, lambda u: branches(u).min(axis=0), system=System(branches, np.array([[0], [1]])))
    points = [DesignPoint(beta * axis, beta, -axis, 1) for beta, axis in zip(betas, np.eye(2), strict=True)]
    fields = solve(state, Reliability(method=method, cov=0.01), Control(), points).fields
    assert fields["pf"] == pytest.approx(tail(4.2) + tail(4), rel=4 * fields.get("cov", 1e-4))


@pytest.mark.parametrize(
    ("variables", "formula", "words"),
    [
        (1, "x1 - y", "structure › formula: there is no variable"),
        (1, "x1 > 3", "not a condition"),
        ({"k": 2.0, "x": normal()}, "k - 1", "no random variable"),
        ({"x": {"distribution": "beta", "mean": 0.5, "std": 0.9}}, "x", "structure › variables › x:"),
    ],
)
def test_bad_input_names_its_place(variables, formula, words):
    found = result(variables, formula)
    assert found.bad_input and words in found.error


def test_auto_finds_an_island_that_no_slope_points_to():
    """Failure beyond x0 = 5, and within a ball of radius 1 at a distance of √12.5 in six variables."""
    ball = " + ".join(f"(x{k} - {2.5 * (k in (1, 2))})**2" for k in range(6))
    structure = {
        "type": "formula",
        "variables": {f"x{k}": {"distribution": "normal", "mean": 0, "std": 1} for k in range(6)},
        "formula": f"(5 - x0) * (1 - exp(1 - ({ball})))",
    }
    analysis = {"type": "reliability", "cov": 0.1}
    result = run(Project.from_data({"structure": structure, "analyses": {"a": analysis}}), "a")
    assert abs(result.pf / (stats.norm.sf(5) + stats.ncx2.cdf(1, 6, 12.5)) - 1) < 4 * result.cov
