"""Expected values are worked from the clauses here, or come from the stiffness method."""

from math import cos, radians, sin, sqrt, tan

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from solver.structures.roof.model import roof_model
from solver.structures.roof.statics import RoofStatics
from solver.timber import glulam
from tests.support.roofs import continuous_beam, roof, solve

AS_GRADED = {"f_m": None, "f_v": None, "f_t90": None, "f_c90": None, "density": None}
PLAIN = {"materials": {"purlin timber": AS_GRADED, "glulam": AS_GRADED}, "actions": {"snow": {"characteristic": 0.7}}}
ON_ROOF = 1.35 * 0.4 + 1.5 * 0.7  # kN/m²
GLULAM, SOLID = 0.8 / 1.25, 0.8 / 1.3


def checks(layout="simple", model=None, **structure):
    result = solve(roof(layout, {"self_weight": False, **structure}, model=model or {}, **PLAIN), "code_check")
    return {(check.member, check.title): check.utilisation for check in result.checks}


@given(st.lists(st.tuples(st.floats(100, 300), st.booleans()), min_size=1, max_size=7))
def test_a_purlin_line_agrees_with_the_stiffness_method(spans):
    members = {f"purlin 1, bay {j + 1}": {"h": h} for j, (h, _) in enumerate(spans)}
    members |= {f"beam {j + 1}": {"state": "split"} for j, (_, split) in enumerate(spans) if split}
    structure = {"bays": len(spans), "members": members, "purlins": {"spacing": 20}}
    model = roof_model(roof("continuous", structure))
    statics = RoofStatics(model, {name: own.characteristic for name, own in model.timbers.items()})
    h, sunk = np.array([h for h, _ in spans]) / 1e3, [0.1 * split for _, split in spans] + [0.0]
    reactions = 0
    for axis, (inertia, share) in enumerate([(0.1 * h**3 / 12, cos(radians(10))), (h * 1e-3 / 12, sin(radians(10)))]):
        loaded = continuous_beam(6, 11e6 * inertia, [20] * len(h), np.zeros(len(sunk)))
        settled = continuous_beam(6, 11e6 * inertia, [0] * len(h), sunk)
        assert statics.lines[0].moments[axis, 0] == pytest.approx(loaded[0], abs=1e-8)
        assert statics.lines[0].moments[axis, -1] == pytest.approx(settled[0], abs=1e-8)
        reactions += share**2 * loaded[1] / 20
    assert statics.beam_loads[:, 0] == pytest.approx(reactions)


@pytest.mark.parametrize(
    ("layout", "bay", "moment", "shear"),
    [("simple", 1, 4.5, 3.0), ("continuous", 1, 1.2 * 4.5, 1.2 * 3.75), ("lap", 2, 1.6 * 36 * 9 / 128, 1.6 * 3.75)],
)
def test_purlins_over_two_bays(layout, bay, moment, shear):
    found, name = checks(layout, bays=2), f"purlin 1, bay {bay}"
    strong, weak = 6e-3 * cos(radians(10)) / (0.1 * 0.2**2), 6e-3 * sin(radians(10)) / (0.2 * 0.1**2) / 1.5**0.2
    bending = ON_ROOF * moment * (strong + 0.7 * weak) / (24 * SOLID)
    assert found[name, "Bending about both axes"] == pytest.approx(bending, rel=1e-4)
    assert found[name, "Shear"] == pytest.approx(1.5e-3 * ON_ROOF * shear / (0.67 * 0.02) / (4 * SOLID))


def test_a_short_lap_leaves_the_section_beside_it_to_govern():
    found = checks("lap", bays=2, pitch=6, purlins={"lap": 0.1})
    strong, weak = 6e-3 * cos(radians(6)) / (0.1 * 0.2**2), 6e-3 * sin(radians(6)) / (0.2 * 0.1**2) / 1.5**0.2
    moment = 1.6 * ON_ROOF * (4.5 - 3.75 * 0.1 + 0.1**2 / 2)
    assert found["purlin 1, bay 2", "Bending about both axes"] == pytest.approx(
        moment * (strong + 0.7 * weak) / 24 / SOLID
    )


def test_deflections():
    per_ei = np.hypot(cos(radians(10)) / (0.1 * 0.2**3), sin(radians(10)) / (0.2 * 0.1**3)) * 12 / 11e6
    found = checks(beams={"shape": "straight", "h_support": 1000})
    assert found["purlin 1, bay 1", "Instantaneous deflection"] == pytest.approx(5 / 384 * 1.1 * 6**4 * per_ei / 0.02)
    unit = 5 / 384 * 6 * 20**4 * 12 / (11e6 * 0.18)
    assert found["beam 2", "Final deflection, with creep"] == pytest.approx((1.6 * 0.4 + 0.7) * unit / 0.08, rel=1e-4)
    sheared = checks(model={"shear_deformation": True}, beams={"shape": "straight", "h_support": 1000})
    expected = 1.1 * (unit + 6 * 20**2 / 8 / (650e3 * 0.15)) * 15
    assert sheared["beam 2", "Instantaneous deflection"] == pytest.approx(expected, rel=1e-4)
    propped = checks("continuous", bays=2)["purlin 1, bay 2", "Instantaneous deflection"]
    assert propped == pytest.approx(0.0054161 * 1.2 * 1.1 * 6**4 * per_ei / 0.02, rel=1e-4)


def test_a_double_tapered_beam():
    found, q, t = checks(beams={"shape": "double_tapered", "h_apex": 1400}), 6 * ON_ROOF, 0.08
    x = 10 * 0.6 / 1.4
    edge = (
        3e-3 * q * x * (20 - x) / (0.18 * (0.6 + t * x) ** 2) * sqrt(1 + (24 * t / 5.25) ** 2 + (24 * t * t / 2.5) ** 2)
    )
    apex, volume = 6e-3 * q * 50 / (0.18 * 1.4**2), 0.18 * 1.4**2 * (1 - t / 4)
    assert found["beam 2", "Bending at the sawn edge"] == pytest.approx(edge / (24 * GLULAM), rel=1e-4)
    assert found["beam 2", "Bending at the apex"] == pytest.approx((1 + 1.4 * t + 5.4 * t * t) * apex / (24 * GLULAM))
    across = 0.2 * t * apex / (1.4 * (0.01 / volume) ** 0.2 * 0.5 * GLULAM)
    assert found["beam 2", "Tension across the grain"] == pytest.approx(across)
    assert found["beam 2", "Shear"] == pytest.approx(1.5e-3 * q * 10 / (0.67 * 0.18 * 0.6) / (3.5 * GLULAM))


@pytest.mark.parametrize(("apex", "t", "k_dis"), [("loose", 0, 1.4), ("glued", tan(radians(10)), 1.7)])
def test_a_pitched_cambered_beam(apex, t, k_dis):
    found, q, x = checks(beams={"apex": apex, "lamella": 100}), 6 * ON_ROOF, 1.163 / 20.5815
    stress = 6e-3 * q * 50 / (0.18 * 1.163**2)
    k_l = np.polyval([6 * t * t, 0.6 + 8.3 * t - 7.8 * t * t, 0.35 - 8 * t, 1 + 1.4 * t + 5.4 * t * t], x)
    k_p = np.polyval([2.1 * t - 4 * t * t, 0.25 - 1.5 * t + 2.6 * t * t, 0.2 * t], x)
    across = k_p * stress / (k_dis * (0.01 / (0.18 * 1.163 * 4.268)) ** 0.2 * 0.5 * GLULAM)
    shear = 1.5e-3 * q * 2.134 / (0.67 * 0.18 * 1.163) / (3.5 * GLULAM)
    assert found["beam 2", "Bending at the apex"] == pytest.approx(k_l * stress / (0.96 * 24 * GLULAM))
    assert found["beam 2", "Tension across the grain"] == pytest.approx(across)
    assert found["beam 2", "Shear with tension across the grain"] == pytest.approx(across + shear)


def test_damaged_members():
    sound = checks()
    found = checks(members={"beam 2": {"state": "split"}, "beam 6": {"state": "failed"}})
    assert found["beam 2", "Bending at the apex"] == pytest.approx(2 * sound["beam 2", "Bending at the apex"])
    assert found["beam 5", "Shear"] == pytest.approx((6 + 0.4 * 3) / 6 * sound["beam 5", "Shear"])
    assert not {"beam 6", "purlin 1, bay 5"} & {member for member, _ in found}


def test_the_members_own_weight():
    result = solve(roof(structure={"beams": {"shape": "straight"}}, **PLAIN), "code_check")
    q = 6 * (ON_ROOF + 1.35 * 420 * 9.81e-3 * 0.02) + 1.35 * 400 * 9.81e-3 * 0.18 * 0.6
    assert result.utilisation == pytest.approx(6e-3 * q * 50 / (0.18 * 0.36) / (24 * GLULAM))
    assert result.utilisation == max(own.utilisation for own in result.combinations)


@given(*[st.floats(0.01, 5)] * 5)
def test_the_combined_capacity_lies_on_its_ellipse(tension, shear, f_t90, f_c90, f_v):
    k, whole = glulam.combined_capacity(tension, shear, f_t90, f_c90, f_v), f_c90 + f_t90
    assert ((f_c90 + k * tension) / whole) ** 2 + (k * shear / f_v) ** 2 * (1 - (f_c90 / whole) ** 2) == pytest.approx(
        1
    )
    assert 0 < k <= min(f_t90 / tension, f_v / shear)
