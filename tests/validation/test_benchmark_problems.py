"""Published reliability problems, by the automatic method without hints.

The RP problems, the four branches, R - S and the axial beam are those of otbenchmark (after RPRepo); the correlated
ones are Pystra's examples. The probabilities were recomputed independently, to better than 0.1 %.
"""

import pytest

from projects.model.project import Project
from solver.analyses import run


def normal(mean=0.0, std=1.0):
    return {"distribution": "normal", "mean": mean, "std": std}


def lognormal(mean, std):
    return {"distribution": "lognormal", "mean": mean, "std": std}


def uniform(lower, upper):
    return {"distribution": "uniform", "lower": lower, "upper": upper}


def total(first, last, term="x{}"):
    return " + ".join(term.format(i) for i in range(first, last + 1))


# The variables x1, x2, …; the margin; its probability of failure.
PROBLEMS = {
    "RP8": (
        [
            lognormal(120, 12),
            lognormal(120, 12),
            lognormal(120, 12),
            lognormal(120, 12),
            lognormal(50, 10),
            lognormal(40, 8),
        ],
        "x1 + 2*x2 + 2*x3 + x4 - 5*x5 - 5*x6",
        0.000789794,
    ),
    "RP22": ([normal()] * 2, "2.5 - (x1 + x2)/sqrt(2) + 0.1*(x1 - x2)**2", 0.00420731),
    "RP24": ([normal(10, 3)] * 2, "2.5 - 0.2357*(x1 - x2) + 0.00463*(x1 + x2 - 20)**4", 0.00285995),
    "RP28": ([normal(78064, 11710), normal(0.0104, 0.00156)], "x1*x2 - 146.14", 1.45329e-07),
    "RP31": ([normal()] * 2, "2 - x2 + 256*x1**4", 0.00322668),
    "RP33": ([normal()] * 3, "min(-x1 - x2 - x3 + 3*sqrt(3), -x3 + 3)", 0.0025756),
    "RP38": (
        [
            normal(350, 35),
            normal(50.8, 5.08),
            normal(3.81, 0.381),
            normal(173, 17.3),
            normal(9.38, 0.938),
            normal(33.1, 3.31),
            normal(0.036, 0.0036),
        ],
        "155900 - x1*x2**3/(2*x3**3)*(x4**2 - 4*x5*x6*x7**2 + x4*(x6 + 4*x5 + 2*x6*x7))/(x4*x5*(x4 + x6 + 2*x6*x7))",
        0.00805033,
    ),
    "RP54": ([{"distribution": "exponential", "mean": 1.0}] * 20, total(1, 20) + " - 8.951", 0.000990603),
    "RP55": (
        [uniform(-1, 1)] * 2,
        "min(0.2 + 0.6*(x1 - x2)**4 - (x1 - x2)/sqrt(2), 0.2 + 0.6*(x1 - x2)**4 + (x1 - x2)/sqrt(2), x1 "
        "- x2 + 5/sqrt(2) - 2.2, x2 - x1 + 5/sqrt(2) - 2.2)",
        0.560014,
    ),
    "RP60": (
        [lognormal(2200, 220), lognormal(2100, 210), lognormal(2300, 230), lognormal(2000, 200), lognormal(1200, 480)],
        "min(x1 - x5, max(min(x2 - x5/2, x3 - x5/2, x4 - x5/2), max(x4 - x5, min(x2 - x5, x3 - x5))))",
        0.0448397,
    ),
    "RP63": ([normal()] * 100, f"0.1*({total(2, 100, 'x{}**2')}) - 4.5 - x1", 0.000376944),
    "RP75": ([normal()] * 2, "3 - x1*x2", 0.0098193),
    "RP89": ([normal()] * 2, "min(-x1**2 - x2 + 8, -x1/5 - x2 + 6)", 0.00547128),
    "RP107": ([normal()] * 10, "5*sqrt(10) - (x1 + x2 + x3 + x4 + x5 + x6 + x7 + x8 + x9 + x10)", 2.86652e-07),
    "RP111": ([normal()] * 2, "12.5 - abs(x1*x2)", 8.03509e-07),
    "four-branch": (
        [normal()] * 2,
        "min(3 + 0.1*(x1 - x2)**2 - (x1 + x2)/sqrt(2), 3 + 0.1*(x1 - x2)**2 + (x1 + x2)/sqrt(2), x1 - "
        "x2 + 7/sqrt(2), x2 - x1 + 7/sqrt(2))",
        0.0022228,
    ),
    "R-S": ([normal(4, 1), normal(2, 1)], "x1 - x2", 0.0786496),
    "axial-stressed-beam": ([lognormal(300, 30), normal(75000, 5000)], "x1 - x2/(pi*100)", 0.0291982),
    "corr-lognormal-R-S": ([lognormal(5, 5), lognormal(1, 1)], "x1 - x2", 0.0169276),
    "corr-calrel": (
        [lognormal(500, 100), lognormal(2000, 400), uniform(4.133974596215562, 5.866025403784438)],
        "1 - x2/(1000*x3) - (x1/(200*x3))**2",
        0.0343785,
    ),
    "corr-calrel-normal-1.7": (
        [lognormal(500, 100), normal(2000, 400), uniform(4.133974596215562, 5.866025403784438)],
        "1.7 - x2/(1000*x3) - (x1/(200*x3))**2",
        6.04692e-05,
    ),
}
CALREL = [["x1", "x2", 0.3], ["x1", "x3", 0.2], ["x2", "x3", 0.2]]
CORRELATIONS = {"corr-lognormal-R-S": [["x1", "x2", 0.5]], "corr-calrel": CALREL, "corr-calrel-normal-1.7": CALREL}


def solved(name, **analysis):
    laws, formula, _ = PROBLEMS[name]
    variables = {f"x{i}": law for i, law in enumerate(laws, 1)}
    structure = {
        "type": "formula",
        "variables": variables,
        "formula": formula,
        "correlations": CORRELATIONS.get(name, []),
    }
    return run(
        Project.from_data({"structure": structure, "analyses": {"it": {"type": "reliability", **analysis}}}), "it"
    )


@pytest.mark.parametrize("name", PROBLEMS)
def test_auto_is_within_four_standard_errors(name):
    result = solved(name, cov=0.03)
    assert result.converged and result.cov <= 0.03
    assert abs(result.pf - PROBLEMS[name][2]) <= 4 * result.cov * result.pf


@pytest.mark.parametrize(
    ("name", "beta"),
    [("corr-lognormal-R-S", 2.121792), ("corr-calrel", 1.772773), ("corr-calrel-normal-1.7", 3.734771)],
)
def test_form_with_correlation(name, beta):
    assert solved(name, method="form").beta == pytest.approx(beta, abs=1e-5)


def test_purlin(purlin):
    form, auto = run(purlin, "form"), run(purlin, "auto")
    assert (form.beta, form.warnings) == (pytest.approx(4.409872, abs=1e-6), ())
    assert abs(auto.pf - 5.10219e-6) <= 4 * auto.cov * auto.pf
    assert (auto.method, auto.alpha, auto.beta_form) == ("importance", form.alpha, form.beta)
