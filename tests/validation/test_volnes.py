"""Volnes (2014): a glulam beam under a green roof. The values are recomputed ones; see docs/validation/volnes.md."""

import pytest

from projects.library.snow_sites import snow_sites
from projects.model.action import Action
from projects.model.analysis import Reliability
from solver.analyses import duration, run
from solver.control import Control
from tests.support.frames import analyse

DAMAGE = {
    "FY k=1": {"model": "foschi_yao", "test_rate": 1},
    "FY 300 s": {"model": "foschi_yao", "test_seconds": 300},
    "G k=1": {"model": "gerhards", "test_rate": 1},
    "G 300 s": {"model": "gerhards", "test_seconds": 300},
}
CASES = {  # years, depth, fill: pf without damage, then as in DAMAGE
    (1, 911, 0.8): (6.771e-6, 2.34e-5, 4.52e-5, 1.52e-5, 7.19e-5),
    (10, 911, 0.8): (4.367e-5, 1.60e-4, 2.74e-4, 9.41e-5, 4.02e-4),
    (50, 911, 0.8): (1.319e-4, 5.08e-4, 7.96e-4, 2.77e-4, 1.09e-3),
    (10, 1120, 0.8): (2.084e-7, 1.00e-6, 1.92e-6, 5.74e-7, 3.16e-6),
    (50, 1120, 0.8): (8.093e-7, 4.22e-6, 7.46e-6, 2.20e-6, 1.15e-5),
    (10, 1120, 2.4): (7.393e-5, 1.27e-3, 1.58e-3, 2.62e-4, 1.51e-3),
    (50, 1120, 2.4): (1.549e-4, 2.65e-3, 3.15e-3, 5.27e-4, 2.88e-3),
}
SURVIVED = {  # 5 % strength, pf in the next year, pf in the next 40 years
    "FY k=1": (32.091, 6.26e-5, 1.39e-3),
    "FY 300 s": (32.113, 7.30e-5, 1.58e-3),
    "G k=1": (32.019, 1.21e-5, 2.66e-4),
    "G 300 s": (32.107, 6.37e-5, 1.37e-3),
}


def built(beam, depth, fill):
    weights = {"beam": {"value": {"mean": 4.0 * 0.179 * depth / 1000}}, "fill": {"value": {"mean": fill}}}
    return beam.patched({"structure": {"members": {"beam": {"h": depth}}}, "actions": weights})


def damaged(project, name, period, cov):
    settings = {"modes": ["bending"], "period": period, "cov": cov, "damage": DAMAGE[name]}
    return duration.analyse(project, Reliability.model_validate(settings), Control())


def test_the_library_has_the_snow_of_zurich(beam):
    assert Action.model_validate(snow_sites()["Zurich"]).events == beam.actions["snow"].events


def test_eurocode(beam):
    assert run(beam, "eurocode").utilisation == pytest.approx(0.605, abs=1e-3)


@pytest.mark.parametrize(("depth", "k_sys", "used"), [(1120, 1.0, 0.7464), (1120, 1.1, 0.6786), (911, 1.0, 1.109)])
def test_combination_b(beam, depth, k_sys, used):
    own = {"B": {"factors": {"beam": 1.35, "roof": 1.35, "fill": 1.35, "snow": 1.05}, "k_mod": 0.6}}
    project = built(beam, depth, 0.8).patched({"code": {"combination": "own", "combinations": own, "k_sys": k_sys}})
    assert analyse(project, "code_check").utilisation == pytest.approx(used, rel=1e-3)


@pytest.mark.parametrize("case", CASES)
def test_without_damage(beam, case):
    result = analyse(built(beam, *case[1:]), "reliability", modes=["bending"], period=case[0], cov=0.003)
    assert result.pf == pytest.approx(CASES[case][0], rel=0.01)


@pytest.mark.parametrize("name", DAMAGE)
@pytest.mark.parametrize("case", CASES)
def test_with_damage(beam, case, name):
    """The tolerance is meant for a c.o.v. of 1 %; the longest histories are sampled less, to save time."""
    result = damaged(built(beam, *case[1:]), name, case[0], 0.01 if case[0] < 50 else 0.015)
    assert result.pf == pytest.approx(CASES[case][1 + list(DAMAGE).index(name)], rel=0.05)
    without = result.duration.without_damage
    assert without.pf == pytest.approx(CASES[case][0], rel=4 * without.cov)


@pytest.mark.parametrize("name", DAMAGE)
def test_after_ten_years_of_overload(beam, name):
    project, (strength, next_year, next_forty) = beam.variant("overloaded, survived"), SURVIVED[name]
    assert damaged(project, name, 1, 0.03).pf == pytest.approx(next_year, rel=0.1)
    result = damaged(project, name, 40, 0.015)
    assert result.pf == pytest.approx(next_forty, rel=0.05)
    survivors = result.duration.residual[0]
    assert (survivors.year, survivors.strength, survivors.fractile_new) == (10, "f_m", pytest.approx(32))
    assert survivors.fractile == pytest.approx(strength, abs=0.01)


def test_smallest_depth_with_the_self_weight_following_it(beam):
    loads = [load.to_data() for load in beam.structure.loads if load.action != "beam"]
    case_b = {"B": {"factors": {"roof": 1.35, "fill": 1.35, "snow": 1.05}, "k_mod": 0.6}}
    project = beam.patched(
        {
            "structure": {"self_weight": True, "loads": loads},
            "materials": {"glulam": {"characteristic": {"density": 4000 / 9.81}}},
            "code": {"combination": "own", "combinations": case_b},
        }
    )
    result = analyse(project, "solve", of={"type": "code_check"}, paths=[["structure", "members", "beam", "h"]])
    assert (result.value, result.safe_side) == (pytest.approx(961.46, abs=0.1), "above")
