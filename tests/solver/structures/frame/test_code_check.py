"""The code check against the clauses worked by hand, for C24 in service class 1."""

import math

import numpy as np
import pytest
from pytest import approx

from solver.timber import clauses
from tests.support.frames import FIXED_TIMBER, analyse, attempt, frame, member, simple_beam

C24 = {"timber": dict.fromkeys(FIXED_TIMBER) | {"class": "C24"}}
A, W, EI = 2e4, 100 * 200**2 / 6, 11e6 * 0.1 * 0.2**3 / 12
LASTING = 0.6 / 1.3  # k_mod / γ_M under permanent load


def check(project, **settings):
    return analyse(project, "code_check", **settings)


def by_clause(result):
    return {own.clause.split("(")[-1][:-1]: own.utilisation for own in result.checks if own.limit_state == "ultimate"}


def k_c(length, size, beta_c=0.2):
    slenderness = length * math.sqrt(12) / size / math.pi * math.sqrt(21 / 7400)
    k = 0.5 * (1 + beta_c * (slenderness - 0.3) + slenderness**2)
    return 1 / (k + math.sqrt(k * k - slenderness**2))


def pushed_beam(force, **section):
    project = simple_beam(loads=[{"qy": -1}], section=section, materials=C24)
    loads = [*project.to_data()["structure"]["loads"], {"action": "G", "node": "B", "fx": force}]
    return project.patched({"structure": {"loads": loads}})


def test_plain_beam_is_checked_in_bending_and_shear_only():
    result = check(simple_beam(materials=C24))
    bending, shear = 1.35 * 6e6 / W / (24 * LASTING), 1.5 * 1.35 * 6e3 / (0.67 * A) / (4 * LASTING)
    assert by_clause(result) == approx({"6.11": bending, "6.13": shear})
    assert result.utilisation == approx(bending)
    assert result.checks[0].position == approx(2)
    assert result.checks[0].numbers == "12.15 / 11.08"


def test_tension_with_bending_and_size_factors():
    found = by_clause(check(pushed_beam(20, b=60, h=120)))
    k_h = (150 / 120) ** 0.2
    assert found["6.17"] == approx(1.35 * (20e3 / 7200 / 14.5 + 2e6 / 144e3 / 24) / (k_h * LASTING))
    assert "6.23" not in found


def test_buckling_about_both_axes_and_tipping():
    found = by_clause(check(pushed_beam(-10, b=50, ltb_length=None, buckling_length_z=1.5)))
    axial, bending = 1.35 * 10e3 / 1e4 / (21 * LASTING), 1.35 * 2e6 / (W / 2) / (24 * LASTING)
    k_crit = 1.56 - 0.75 * math.sqrt(24 / (0.78 * 50**2 * 7400 / (200 * 4000)))
    assert found["6.23"] == approx(axial / k_c(4000, 200) + bending)
    assert found["6.24"] == approx(axial / k_c(1500, 50) + 0.7 * bending)
    assert found["6.33"] == approx(bending / k_crit)
    assert found["6.35"] == approx((bending / k_crit) ** 2 + axial / k_c(1500, 50))


def test_stocky_member_takes_the_squared_interaction():
    restrained = {"buckling_length_y": 0, "buckling_length_z": 0}
    axial, bending = 1.35 * 50e3 / A / (21 * LASTING), 1.35 * 2e6 / W / (24 * LASTING)
    assert by_clause(check(pushed_beam(-50, **restrained)))["6.19"] == approx(axial**2 + bending)
    column = frame(
        {"A": [0, 0], "B": [0, 3]},
        {"A": "fixed"},
        {"m": member("A", "B", **restrained)},
        [{"node": "B", "fy": -50}],
        materials=C24,
    )
    assert by_clause(check(column)) == approx({"6.2": axial})


def test_worst_section_is_found_where_neither_force_peaks():
    """N falls linearly and M is a parabola, so their sum peaks beside midspan."""
    result = check(simple_beam(loads=[{"qy": -1, "qx": 10}], materials=C24))
    x = np.linspace(0, 4, 400_001)
    used = 1.35 * (10e3 * (4 - x) / A / 14.5 + 0.5e6 * x * (4 - x) / W / 24) / LASTING
    assert (result.utilisation, result.checks[0].position) == (
        approx(used.max(), rel=1e-9),
        approx(x[used.argmax()], abs=1e-4),
    )


def test_round_section():
    found = by_clause(check(simple_beam(section={"b": None, "h": None, "d": 200, "ltb_length": None}, materials=C24)))
    bending = 1.35 * 6e6 / (math.pi * 200**3 / 32) / (24 * LASTING)
    assert found == approx({"6.11": bending, "6.13": 4 / 3 * 1.35 * 6e3 / (0.67 * math.pi * 1e4) / (4 * LASTING)})


def test_glulam_tips_by_the_general_formula():
    section = {"b": 100, "h": 800, "ltb_length": 8}
    found = by_clause(check(simple_beam(8, section=section, materials={"timber": C24["timber"] | {"class": "GL24h"}})))
    series = sum(math.tanh(n * math.pi * 4) / n**5 for n in range(1, 99, 2))
    torsion = 800 * 100**3 / 3 * (1 - 192 / math.pi**5 / 8 * series)
    critical = math.pi * math.sqrt(9600 * 800 * 100**3 / 12 * 540 * torsion) / (8000 * 100 * 800**2 / 6)
    assert 24 / critical > 1.4**2
    assert found["6.33"] == approx(found["6.11"] * 24 / critical, rel=1e-4)  # the series against its approximation


def test_bearing_gains_30_mm_on_each_side_that_has_timber():
    bearing = {"x": "free", "bearing": {"length": 100, "k_c90": 1.5}}
    nodes, supports = {"A": [0, 0], "B": [4, 0], "C": [8, 0]}, {"A": "pin", "B": bearing, "C": bearing}
    result = check(frame(nodes, supports, {"m": member("A", "B", "C")}, [{"member": "m", "qy": -3}], materials=C24))
    unit = 1.35e3 / (100 * 1.5 * 2.5 * LASTING)
    found = {own.title: own.utilisation for own in result.checks if own.mode == "bearing"}
    assert found == approx({"Bearing at B": 15 * unit / 160, "Bearing at C": 4.5 * unit / 130})
    assert any('no contact length: "A"' in line for line in result.not_checked)


def loaded(**code):
    actions = {
        "G": {"value": 2},
        "snow": {"kind": "snow", "characteristic": 1.5},
        "wind": {"kind": "wind", "characteristic": 0.5},
    }
    return simple_beam(
        loads=[{"qy": -1, "action": name} for name in actions], actions=actions, materials=C24, code=code
    )


def used_by(load, k_mod):
    return 2e6 * load / W / (24 * k_mod / 1.3)


def test_each_combination_takes_the_k_mod_of_its_shortest_action():
    result = check(loaded())
    found = {own.name: own.utilisation for own in result.combinations}
    assert found["6.10: 1.35 G"] == approx(used_by(2.7, 0.6))
    assert found["6.10: 1.35 G + 1.5 snow + 0.9 wind"] == approx(used_by(2.7 + 2.25 + 0.45, 0.9))
    assert found["6.10: 1.35 G + 1.5 wind + 0.75 snow"] == approx(used_by(2.7 + 0.75 + 1.125, 0.9))
    assert result.utilisation == approx(used_by(2.7 + 2.25, 0.8))  # snow without wind governs


def test_national_values():
    result = check(
        loaded(combination="6.10ab", xi=0.9, gamma_G=1.2, gamma_Q=1.6, gamma_M=1.25, service_class=3, k_sys=1.1)
    )
    assert result.utilisation == approx(used_by(0.9 * 1.2 * 2 + 1.6 * 1.5 + 1.6 * 0.6 * 0.5, 0.7) * 1.25 / 1.3 / 1.1)


def test_own_combinations_join_or_replace_the_automatic_ones():
    own = {"mine": {"factors": {"G": 1, "wind": 2}}}
    assert check(loaded(combination="own", combinations=own)).utilisation == approx(used_by(3, 0.9))
    assert len(check(loaded(combinations=own)).combinations) == len(check(loaded()).combinations) + 1
    assert "no combination" in attempt(loaded(combination="own"), "code_check").error


def test_uplift_meets_the_favourable_permanent_load():
    actions = {"wind": {"kind": "wind", "characteristic": 3}}
    result = check(simple_beam(loads=[{"qy": -1}, {"qy": 1, "action": "wind"}], actions=actions, materials=C24))
    assert result.utilisation == approx(used_by(4.5 - 1, 0.9))


def test_actions_of_one_group_never_meet():
    grouped = loaded().patched({"actions": {"snow": {"group": "g"}, "wind": {"group": "g"}}})
    assert not any({"snow", "wind"} <= own.factors.keys() for own in check(grouped).combinations)


def deflections(result):
    return [max(own.utilisation for own in result.checks if own.title.startswith(kind)) for kind in ("Inst", "Final")]


@pytest.mark.parametrize("cut", [False, True])
def test_deflection_with_creep_however_the_beam_is_cut(cut):
    members = {"a": member("A", "M"), "b": member("B", "M")} if cut else {"a": member("A", "M", "B")}
    loads = [{"member": name, "qy": -1, "action": action} for name in members for action in "GQ"]
    nodes, actions = {"A": [0, 0], "M": [1.3, 0], "B": [4, 0]}, {"Q": {"kind": "imposed", "characteristic": 2}}
    result = check(frame(nodes, {"A": "pin", "B": "roller"}, members, loads, actions=actions, materials=C24))
    unit = 5 * 4**4 / (384 * EI) / 4
    assert deflections(result) == approx([3 * unit * 300, (1.6 + 2 * (1 + 0.3 * 0.6)) * unit * 250])
    assert result.serviceability == approx(max(deflections(result)))


def test_cantilever_may_deflect_twice_as_much():
    project = frame(
        {"A": [0, 0], "B": [2, 0]}, {"B": "fixed"}, {"m": member("A", "B")}, [{"node": "A", "fy": -1}], materials=C24
    )
    result = check(project)
    assert deflections(result)[0] == approx(8 / (3 * EI) / (2 / 150))


def test_default_buckling_length_that_ends_in_the_air_is_pointed_out():
    nodes, loads = {"A": [0, 0], "M": [0, 1], "B": [0, 3]}, [{"node": "B", "fy": -5}]
    supports = {"A": "pin", "B": {"y": "free"}}
    assert "Enter the true lengths" in check(frame(nodes, supports, {"m": member("A", "M", "B")}, loads)).warnings[0]
    assert not check(
        frame(nodes, supports, {"m": member("A", "M", "B", buckling_length_y=3, buckling_length_z=3)}, loads)
    ).warnings


def test_sway_is_pointed_out_until_a_brace_stops_it():
    nodes = {"A": [0, 0], "B": [0, 3], "C": [4, 3], "D": [4, 0], "S": [0.2, 3.1]}
    members = {ends: member(*ends) for ends in ("AB", "BC", "DC", "BS")}
    portal = frame(nodes, {"A": "pin", "D": "pin"}, members, [{"member": "BC", "qy": -1}])
    assert '"AB", "DC" default' in check(portal).warnings[0]
    assert check(portal.patched({"structure": {"supports": {"C": {"x": 0.1, "y": "free"}}}})).warnings
    assert not check(portal.patched({"structure": {"members": {"AC": member("A", "C")}}})).warnings


def test_deflection_is_measured_across_a_kink_between_members():
    nodes, loads = {"A": [0, 0], "M": [3, 0.15], "B": [6, 0]}, [{"node": "M", "fy": -1}]
    members = {"a": member("A", "M"), "b": member("M", "B")}
    result = check(frame(nodes, {"A": "pin", "B": "roller"}, members, loads, materials=C24))
    assert deflections(result)[0] == approx(6**3 / (48 * EI) / (6 / 300), rel=0.005)


def test_of_many_permanent_actions_all_that_relieve_are_favourable_at_once():
    values = {"G": 3, "H": 2, "I": 1, "J": -1.5, "K": -0.5}
    actions = {name: {"kind": "permanent", "value": 1} for name in values}
    loads = [{"action": name, "qy": -value} for name, value in values.items()]
    assert check(simple_beam(loads=loads, actions=actions, materials=C24)).utilisation == approx(
        used_by(1.35 * 6 - 2, 0.6)
    )


def test_a_section_in_metres_is_refused():
    assert "sections are in mm" in attempt(simple_beam(section={"h": 0.2}), "code_check").error


def test_unloaded_frame_gets_no_pass():
    assert "nothing to check" in attempt(simple_beam(loads=[]), "code_check").error


@pytest.mark.parametrize(("slenderness", "expected"), [(0.5, 1), (0.75, 1), (1.0, 0.81), (1.4, 0.51), (2.0, 0.25)])
def test_k_crit(slenderness, expected):
    assert clauses.k_crit(slenderness) == approx(expected)


@pytest.mark.parametrize(
    ("glulam", "size", "expected"), [(False, 150, 1), (False, 20, 1.3), (True, 900, 1), (True, 100, 1.1)]
)
def test_k_h_stays_within_its_bounds(glulam, size, expected):
    assert clauses.k_h(glulam, size) == approx(expected)
