"""Domański (2014): k_mod for mountain snow. The values are recomputed ones; see docs/validation/domanski.md."""

import numpy as np
import pytest

from projects.errors import InputError
from projects.library.snow_sites import snow_sites
from projects.model.project import Project
from projects.storage import EXAMPLES, open_project
from solver.analyses import run
from tests.support.frames import analyse, attempt

SHARES = (0.0, 0.2, 0.5, 0.8, 1.0)
SITES = {  # characteristic load, β
    "Zakopane": (2.8742, (4.280, 4.370, 3.936, 3.628, 3.492)),
    "Świeradów": (3.1140, (4.280, 4.105, 3.545, 3.291, 3.190)),
    "Lesko": (1.9001, (4.280, 4.229, 3.692, 3.410, 3.294)),
}
K_MOD = {
    ("Zakopane", "rectangular"): (0.622, 0.702, 0.705, 0.706, 0.706),
    ("Zakopane", "triangular"): (0.622, 0.754, 0.772, 0.777, 0.778),
    ("Świeradów", "rectangular"): (0.622, 0.711, 0.712, 0.713, 0.713),
    ("Świeradów", "triangular"): (0.622, 0.771, 0.781, 0.784, 0.786),
    ("Lesko", "rectangular"): (0.622, 0.716, 0.717, 0.718, 0.718),
    ("Lesko", "triangular"): (0.622, 0.772, 0.785, 0.789, 0.790),
}
MEAN_FOSCHI_YAO = {"model": "foschi_yao", "foschi_yao": {"B": 30.03, "C": 17.05, "D": 5.69}}
CHANGED = [
    ({"target_beta": 3.8}, (0.622, 0.703, 0.706, 0.705, 0.705)),
    ({"damage": MEAN_FOSCHI_YAO}, (0.612, 0.700, 0.706, 0.707, 0.708)),
    ({"damage": {"model": "barrett_foschi"}}, (0.609, 0.696, 0.711, 0.712, 0.713)),
]


def site(name="Zakopane", shape="rectangular", **more):
    project = Project.from_data({"actions": {"snow": snow_sites()[name]}})
    return project.patched({"actions": {"snow": {"events": {"shape": shape}, **more}}})


def points(result):
    return [point for point in result.curves[0].points if point.snow_share in SHARES]


@pytest.mark.parametrize(("name", "shape"), K_MOD)
def test_sites(name, shape):
    result = analyse(site(name, shape), "k_mod", action="snow")
    assert result.characteristic == pytest.approx(SITES[name][0], abs=1e-3)
    assert [own.beta for own in points(result)] == pytest.approx(SITES[name][1], abs=0.005)
    assert [own.k_mod for own in points(result)] == pytest.approx(K_MOD[name, shape], abs=0.003)
    assert [own.code for own in points(result)] == [0.6, 0.8, 0.8, 0.8, 0.8]


@pytest.mark.parametrize(("change", "expected"), CHANGED)
def test_zakopane_with_one_change(change, expected):
    result = analyse(site(), "k_mod", action="snow", **change)
    assert [own.k_mod for own in points(result)] == pytest.approx(expected, abs=0.003)


def test_the_example():
    project = open_project(EXAMPLES / "calibration.kingpost").project
    for name, k_mod, beta in (("k_mod Zakopane", 0.705, 3.936), ("k_mod Świeradów", 0.781, 3.545)):
        result = run(project, name)
        assert (result.k_mod, result.beta) == (pytest.approx(k_mod, abs=0.003), pytest.approx(beta, abs=0.005))
        assert run(project, name, threads=1).k_mod == result.k_mod


def test_stated_errors_are_honest():
    results = [analyse(site(), "k_mod", action="snow", period=5, samples=500, seed=seed) for seed in range(25)]
    values = np.array([own.k_mod for own in results])
    assert 0.6 < values.std(ddof=1) / values.mean() / np.mean([own.cov for own in results]) < 1.4


def test_a_load_that_stays_all_the_time_has_the_k_mod_of_permanent_load():
    factor = {"distribution": "lognormal", "mean": 1, "cov": 0.3}
    project = Project.from_data({"actions": {"store": {"kind": "imposed", "value": 2, "factor": factor}}})
    assert analyse(project, "k_mod", action="store").k_mod == pytest.approx(0.62236, abs=1e-4)


def test_bad_input():
    assert "steady variable action" in attempt(site(changes=[{"year": 5, "factor": 2}]), "k_mod", action="snow").error
    with pytest.raises(InputError, match="no action named"):
        attempt(site(), "k_mod", action="rain")
    with pytest.raises(InputError, match="give test_seconds"):
        attempt(site(), "k_mod", action="snow", damage={"model": "gerhards", "test_rate": 1})
