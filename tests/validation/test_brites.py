"""The king post truss of Brites et al., against a separate implementation (docs/validation/brites.md)."""

import numpy as np
import pytest
from pytest import approx

from solver.analyses import run
from solver.structures.frame.failure import critical_loads
from solver.structures.frame.model import frame_model
from solver.structures.frame.sampled import SampledFrame
from solver.timber.decay import fronts
from tests.support.frames import analyse
from tests.support.probability import assert_agree

FACES = ("top", "bottom", "left", "right")
CUT_TO_80_BY_60 = {"top": {"rate": 120, "lag": 0}, "bottom": None, "left": {"rate": 40, "lag": 0}, "right": None}


def with_faces(truss, faces):
    return truss.patched({"decay": {"rafter foot": {"faces": faces}}, "variants": None, "analyses": None})


def at(diagram, key, s):
    return np.interp(s, diagram.s, getattr(diagram, key))


def test_member_forces(truss):
    diagrams, rafter = run(truss, "forces").diagrams, 1.732051
    middles = [("tie", 1.5), ("tie", 4.5)]
    middles += [(name, share * rafter) for name in ("left rafter", "right rafter") for share in (0.5, 1.5)]
    middles += [(name, rafter / 2) for name in ("post", "left strut", "right strut")]
    expected = [24.725, 23.064, -28.779, -19.052, -19.060, -26.838, 8.947, -9.239, -7.320]
    assert [at(diagrams[name], "N", s) for name, s in middles] == approx(expected, abs=1e-3)
    assert np.abs(at(diagrams["left rafter"], "M", [0, 1.73205])) == approx([0.132, 0.555], abs=1e-3)


def test_forces_with_the_rafter_cut_down(truss):
    diagram = analyse(with_faces(truss, CUT_TO_80_BY_60), "statics", year=1).diagrams["left rafter"]
    assert at(diagram, "N", 0.866) == approx(-29.155, abs=1e-3)
    assert np.abs(at(diagram, "M", [0, 1.73205])) == approx([0.055, 0.031], abs=1e-3)


@pytest.mark.parametrize(("year", "snow"), [(0, 38.770), (1, 2.898)])
def test_critical_snow_load_of_the_rafter_at_mean_values(truss, year, snow):
    frame = SampledFrame(frame_model(with_faces(truss, CUT_TO_80_BY_60)), 1, "left rafter", None)
    means = np.array([[own.mean] for own in frame.variables.vector.laws])
    checks = frame.checks[frame.checks[:, 0] == 2]
    critical, _ = critical_loads(frame.lowered, frame.block(), means, np.array([year], dtype=float), checks, 1)
    assert critical[0, 0, 0] == approx(snow, abs=1e-3)


def test_sound_truss(truss):
    result = run(truss, "sound")
    assert result.beta == approx(5.33, abs=0.03) and result.cov <= 0.02 and result.period == 1
    assert result.governing.member == "tie" and result.shares["tie"] > 0.9


def test_plain_monte_carlo_agrees_on_a_heavier_copy(truss):
    heavy = truss.patched({"actions": {"roofing": {"value": {"mean": 14}}, "snow": {"value": {"mean": 5}}}})
    assert_agree(analyse(heavy, "reliability", cov=0.01), analyse(heavy, "reliability", method="monte_carlo", cov=0.02))


@pytest.mark.parametrize(
    ("rate_cov", "reached", "annual", "cumulative", "given_survival"),
    [
        (0.70, 32.1, [5.33, 4.36, 3.45, 2.80, 2.27], [4.95, 4.34, 3.45, 2.79, 2.26], 2.98),
        (1.07, 22.2, [4.82, 3.49, 2.76, 2.24, 1.82], [4.74, 3.49, 2.76, 2.23, 1.81], 2.76),
        (2.00, 14.3, [3.89, 2.79, 2.21, 1.81, 1.48], [3.89, 2.79, 2.21, 1.80, 1.47], 2.64),
    ],
)
def test_decay(truss, rate_cov, reached, annual, cumulative, given_survival):
    project = with_faces(truss, {face: {"rate": {"cov": rate_cov}} for face in FACES})
    result = analyse(project, "service_life", target_beta=3.3, cov=0.02)
    assert result.year_target_reached == approx(reached, abs=0.5)
    assert result.beta_annual[::10] == approx([5.33, *annual], abs=0.03)
    assert result.beta_cumulative[::10] == approx([5.33, *cumulative], abs=0.03)
    assert result.beta_given_survival[50] == approx(given_survival, abs=0.06)
    assert (result.governing[0], result.governing[50]) == ("tie", "left rafter")


def test_no_decay(truss):
    result = analyse(truss.patched({"decay": None, "variants": None, "analyses": None}), "service_life", cov=0.02)
    assert result.beta_cumulative[::10] == approx([5.33, 4.95, 4.84, 4.78, 4.73, 4.70], abs=0.03)


@pytest.mark.parametrize(("depth", "annual", "cumulative", "within"), [(5, 2.47, 2.46, 0.03), (30, 0.38, 0.36, 0.05)])
def test_life_after_inspection(truss, depth, annual, cumulative, within):
    result = run(
        truss.patched({"variants": {"inspected": {"evidence": {"drilling": {"value": depth}}}}}),
        "life after inspection",
    )
    assert (result.beta_annual[50], result.beta_cumulative[50]) == approx((annual, cumulative), abs=within)


def test_reduction_factor(truss):
    life = {"type": "service_life", "years": 50, "cov": 0.02}
    result = analyse(truss, "solve", of=life, paths=[["decay", "rafter foot", "reduction"]], target=3.3)
    assert result.value == approx(3.19, abs=0.08)


def test_the_papers_rates_follow_from_its_factors(truss):
    built = {
        "faces": {face: {"rate": None, "lag": None} for face in FACES},
        "factors": {"zone": "B", "durability_class": 3},
    }
    found = fronts(truss.patched({"decay": {"rafter foot": built}}), "rafter foot")
    assert [front.rate.mean for front in found] == approx([0.759, 0.380, 0.253, 0.253], abs=1e-3)
    assert [front.lag.mean for front in found] == approx([10.745, 19.347, 27.338, 27.338], abs=0.03)
