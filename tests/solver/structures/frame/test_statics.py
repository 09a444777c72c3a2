"""The frame solver against closed forms. EI = 733.33 kNm² and EA = 220 000 kN unless a test says otherwise."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from tests.support.frames import analyse, attempt, frame, member, simple_beam

EI, EA, GA = 11e6 * 0.1 * 0.2**3 / 12, 11e6 * 0.02, 690e3 * 0.02 * 5 / 6
LINE = {"A": [0, 0], "B": [4, 0]}


def statics(project, **settings):
    return analyse(project, "statics", **settings)


def test_simple_beam_has_its_extremes_between_the_nodes():
    result = statics(simple_beam())
    assert result.reactions == {"A": approx((0, 6, 0)), "B": approx((0, 6, 0))}
    beam = result.members["beam"]
    assert (approx((0, 6)), approx((-6, 6))) == (beam.M, beam.V)
    assert beam.deflection == approx(13.636, abs=5e-4)


def test_loads_on_one_member_add_up_with_their_factors():
    actions = {"G": {"value": 2}, "Q": {"kind": "imposed", "value": 3}}
    project = simple_beam(loads=[{"qy": -1}, {"qy": -1, "action": "Q"}], actions=actions)
    diagram = statics(project, factors={"G": 1.35, "Q": 1.5}).diagrams["beam"]
    assert np.interp([1, 2], diagram.s, diagram.M) == approx([10.8, 14.4])
    assert statics(project, factors={"Q": 1}).members["beam"].M[1] == approx(6)
    assert statics(project).members["beam"].M[1] == approx(10)


def test_arrangements_of_one_action_do_not_act_together():
    actions = {"even": {"kind": "snow", "value": 2}, "drifted": {"kind": "snow", "follows": "even"}}
    project = simple_beam(loads=[{"qy": -1, "action": "even"}, {"qy": -3, "action": "drifted"}], actions=actions)
    assert statics(project).members["beam"].M[1] == approx(4)
    assert statics(project, factors={"drifted": 1}).members["beam"].M[1] == approx(12)


def test_triangular_load():
    beam = statics(simple_beam(loads=[{"qy": 0, "qy_end": -3}])).members["beam"]
    assert beam.M[1] == approx(3 * 16 / (9 * math.sqrt(3)))
    x = math.sqrt(1 - math.sqrt(8 / 15))
    assert beam.deflection == approx(1e3 * 3 * 4**4 / (360 * EI) * x * (7 - 10 * x**2 + 3 * x**4))


@given(st.floats(0.01, 1.99))
def test_point_load_anywhere(a):
    beam = statics(simple_beam(loads=[{"at": a, "fy": -5}])).members["beam"]
    assert beam.M[1] == approx(5 * a * (4 - a) / 4)
    assert beam.deflection == approx(1e3 * 5 * a * (16 - a * a) ** 1.5 / (9 * math.sqrt(3) * 4 * EI))


@pytest.mark.parametrize(("at", "reactions"), [(0, (5, 0)), (4, (0, 5)), (4.0005, (0, 5))])
def test_point_load_on_a_support_goes_straight_into_it(at, reactions):
    result = statics(simple_beam(loads=[{"at": at, "fy": -5}]))
    assert (result.reactions["A"][1], result.reactions["B"][1]) == approx(reactions)
    assert approx((0, 0)) == result.members["beam"].V


def test_beam_fixed_at_both_ends_has_nothing_to_solve_for():
    project = frame(LINE, {"A": "fixed", "B": "fixed"}, {"m": member("A", "B")}, [{"member": "m", "qy": -3, "qx": 1}])
    result = statics(project)
    assert result.reactions == {"A": approx((-2, 6, 4)), "B": approx((-2, 6, -4))}
    assert (approx((-4, 2)), approx((-2, 2))) == (result.members["m"].M, result.members["m"].N)


def test_inclined_roller():
    supports = {"A": "pin", "B": {"x": "free", "angle": 45}}
    result = statics(frame({"A": [0, 0], "B": [10, 0]}, supports, {"m": member("A", "B")}, [{"member": "m", "qy": -1}]))
    assert result.reactions == {"A": approx((5, 5, 0)), "B": approx((-5, 5, 0))}
    assert result.displacements["B"] == approx((-5e4 / EA, -5e4 / EA))


@pytest.mark.parametrize(
    ("load", "moment", "total"),
    [
        ({"qy": -1}, 4 * 5 / 8, (0, 5)),
        ({"qy": -1, "projected": True}, 16 / 8, (0, 4)),
        ({"qx": 1, "projected": True}, 9 / 8, (-3, 0)),
        ({"qy": -1, "local": True}, 25 / 8, (-3, 4)),
        ({"fy": -1, "at": 2.5, "local": True}, 5 / 4, (-0.6, 0.8)),
    ],
)
def test_loads_on_a_slope(load, moment, total):
    nodes, members = {"A": [0, 0], "B": [4, 3]}, {"m": member("A", "B")}
    result = statics(frame(nodes, {"A": "pin", "B": "roller"}, members, [{"member": "m", **load}]))
    assert result.members["m"].M[1] == approx(moment)
    assert np.sum(list(result.reactions.values()), axis=0)[:2] == approx(total)


@given(st.floats(1, 1e6))
def test_spring_joints_lie_between_hinged_and_rigid(k):
    members = {"m": member("A", "B", springs={"A": k, "B": k})}
    result = statics(frame(LINE, {"A": "fixed", "B": "fixed"}, members, [{"member": "m", "qy": -3}]))
    end = 4 / (1 + 2 * EI / (k * 4))
    assert approx((-end, 6 - end)) == result.members["m"].M
    assert result.members["m"].deflection == approx(1e3 * (10 - 2 * end) / EI)


def test_shear_deformation():
    settings = {"model": {"shear_deformation": True}}
    assert statics(simple_beam(**settings)).members["beam"].deflection == approx(1e3 * (10 / EI + 6 / GA))
    propped = frame(
        LINE, {"A": "fixed", "B": "roller"}, {"m": member("A", "B")}, [{"member": "m", "qy": -3}], **settings
    )
    prop = (3 * 4**4 / (8 * EI) + 3 * 16 / (2 * GA)) / (4**3 / (3 * EI) + 4 / GA)
    assert statics(propped).reactions["B"][1] == approx(prop)


def test_round_section_under_its_own_weight():
    project = simple_beam(loads=[], section={"b": None, "h": None, "d": 200}, structure={"self_weight": True})
    weight = 400 * 9.81e-3 * math.pi * 0.01
    expected = 1e3 * 5 * weight * 4**4 / (384 * 11e6 * math.pi * 0.2**4 / 64)
    assert statics(project).members["beam"].deflection == approx(expected)
    assert statics(project, factors={"self_weight": 2}).reactions["A"][1] == approx(4 * weight)


def test_truss_with_every_end_hinged_is_no_mechanism():
    nodes = {"A": [0, 0], "B": [2.5, 0], "C": [5, 0], "D": [2.5, 2]}
    members = {ends: member(*ends, hinges=list(ends)) for ends in ("AB", "BC", "AD", "DC", "BD")}
    material = {"timber": {"E": 68300 / 20}}
    result = statics(frame(nodes, {"A": "pin", "C": "pin"}, members, [{"node": "D", "fy": -20}], materials=material))
    forces = {name: own.N[0] for name, own in result.members.items()}
    assert forces == approx({"AB": 0, "BC": 0, "BD": 0, "AD": -16.0078, "DC": -16.0078}, abs=5e-5)
    assert result.displacements["D"] == approx((0, -1.20117), abs=5e-6)


@pytest.mark.parametrize(
    "members",
    [
        {"m": member("N0", "N1", "N2", hinges=["N1"])},
        {"a": member("N0", "N1", hinges=["N1"]), "b": member("N1", "N2")},
        {"a": member("N0", "N1", hinges=["N0", "N1"]), "b": member("N1", "N2", hinges=["N1", "N2"])},
    ],
)
@pytest.mark.parametrize("last", ["roller", "pin"])
@pytest.mark.parametrize("slope", [0, 0.37])
def test_three_hinges_in_a_row_are_refused_by_the_free_node(members, last, slope):
    nodes = {f"N{i}": [i, slope * i] for i in range(3)}
    result = attempt(frame(nodes, {"N0": "pin", "N2": last}, members, [{"node": "N1", "fy": -1}]), "statics")
    assert "mechanism" in result.error and '"N1"' in result.error and result.bad_input


@pytest.mark.parametrize("supports", [{}, {"A": "roller", "B": "roller"}, {"A": "pin"}])
def test_too_few_supports(supports):
    assert "mechanism" in attempt(frame(LINE, supports, {"m": member("A", "B")}, []), "statics").error


def test_loads_that_nothing_carries_are_refused():
    supports, members = {"A": "pin", "B": "roller"}, {"m": member("A", "B", hinges=["B"])}
    assert '"B" turns freely' in attempt(frame(LINE, supports, members, [{"node": "B", "mz": 1}]), "statics").error
    loose = LINE | {"C": [9, 9]}
    assert '"C" moves freely' in attempt(frame(loose, supports, members, [{"node": "C", "fy": 1}]), "statics").error
    assert '"C"' in statics(frame(loose, supports, members, [])).warnings[0]


def test_long_cantilever_of_short_elements_is_no_mechanism():
    nodes = {f"N{i}": [i / 100, 0] for i in range(301)}
    result = statics(frame(nodes, {"N0": "fixed"}, {"m": member(*nodes)}, [{"node": "N300", "fy": -1}]))
    assert result.members["m"].deflection == approx(1e3 * 27 / (3 * EI), rel=1e-5)


def test_large_displacement_is_pointed_out():
    assert "first-order" in statics(simple_beam(loads=[{"qy": -100}])).warnings[0]


def test_decay_on_a_stretch_softens_that_stretch():
    decay = {"rot": {"member": "beam", "start": 1, "end": 3, "faces": {"top": {"rate": 2, "lag": 5}}}}
    project = simple_beam(loads=[{"at": 2, "fy": -6}], decay=decay)
    weak = EI * (150 / 200) ** 3
    assert statics(project, year=30).members["beam"].deflection == approx(1e3 * (1 / EI + 7 / weak))
    assert statics(project, year=5).members["beam"].deflection == approx(1e3 * 8 / EI)
    assert "leaves nothing" in attempt(project, "statics", year=200).error
