"""Loebjinski, Rug and Pasternak (2020): members at 100 % utilisation.

The paper prints no figures that can be read off, so the expected values are those of a separate implementation, whose
FORM agrees with OpenTURNS within 4e-5. They are rounded to three decimals; the tolerances came with them.
"""

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import brentq

from projects.model.design_situation import DesignSituation
from projects.storage import EXAMPLES, open_project
from solver.analyses import run
from solver.control import Control
from solver.reliability.standing import beta_of
from solver.structures.designed.members import BENDING, LEADING, NAMES, Members
from solver.structures.designed.reliability import form, pulse_process, required_gamma_M

CONTROL = Control(threads=1)
SCENARIOS = {
    1: {"stress": "uniaxial", "leading": "imposed"},
    2: {"stress": "uniaxial", "leading": "snow"},
    3: {"stress": "biaxial", "leading": "snow"},
    4: {"stress": "compression_bending", "leading": "snow"},
    5: {"stress": "compression_bending", "leading": "imposed"},
}


def scenario(number, **keys):
    return DesignSituation.model_validate(SCENARIOS[number] | keys)


def floors(load_cov, strength_cov, ratio, **keys):
    situation = scenario(1, variation={"leading": load_cov}, **keys)
    return Members.of(situation, bending_cov=strength_cov, permanent_share=1 - np.asarray(ratio))


@pytest.mark.parametrize(
    ("load_cov", "strength_cov", "characteristic", "expected"),
    [
        (0.25, 0.15, "mode", [4.114, 4.195, 4.179, 3.998, 3.731, 3.352, 3.037, 2.560]),
        (0.25, 0.20, "mode", [3.764, 3.821, 3.822, 3.736, 3.572, 3.291, 3.032, 2.614]),
        (0.25, 0.25, "mode", [3.481, 3.523, 3.529, 3.485, 3.387, 3.190, 2.985, 2.630]),
        (0.40, 0.20, "mode", [3.764, 3.770, 3.628, 3.347, 3.056, 2.683, 2.384, 1.938]),
        (0.40, 0.25, "mode", [3.481, 3.485, 3.399, 3.215, 2.994, 2.684, 2.420, 2.010]),
        (0.25, 0.20, "mean", [3.764, 3.874, 3.928, 3.885, 3.754, 3.514, 3.290, 2.935]),
    ],
)
def test_scenario_1_over_the_load_ratio(load_cov, strength_cov, characteristic, expected):
    members = floors(load_cov, strength_cov, [0, 0.1, 0.2, 0.3, 0.4, 0.55, 0.7, 1], characteristic_load=characteristic)
    assert form(members, CONTROL).beta == approx(expected, abs=0.005)


@pytest.mark.parametrize(
    ("load_cov", "ratio", "expected"),
    [
        (0.25, 0.30, {3.8: [1.245, 1.321, 1.422], 3.2: [1.096, 1.140, 1.199]}),
        (0.25, 0.55, {3.8: [1.473, 1.517, 1.591], 3.2: [1.247, 1.265, 1.304]}),
        (0.40, 0.30, {3.8: [1.426, 1.479, 1.563], 3.2: [1.221, 1.247, 1.294]}),
        (0.40, 0.55, {3.8: [1.910, 1.934, 1.993], 3.2: [1.563, 1.560, 1.582]}),
    ],
)
def test_partial_factor_for_a_target(load_cov, ratio, expected):
    for target, factors in expected.items():
        members = floors(load_cov, [0.15, 0.20, 0.25], ratio, target_beta=target)
        assert required_gamma_M(members, form(members, CONTROL).beta, CONTROL) == approx(factors, abs=0.003)


@pytest.mark.parametrize(
    ("number", "permanent", "governing", "first_branch", "turkstra", "without_wind"),
    [
        (2, 0.7, [3.603, 3.710, 3.642, 3.558], [4.151, 3.950, 3.642, 3.558], [3.603, 3.600, 3.608, 3.622], 3.485),
        (2, 0.3, [3.405, 3.694, 3.531, 3.184], [4.322, 4.170, 3.531, 3.184], [3.405, 3.469, 3.467, 3.286], 2.985),
        (3, 0.7, [3.596, 3.705, 3.719, 3.575], [4.277, 4.094, 3.719, 3.575], [3.596, 3.607, 3.579, 3.665], 3.485),
        (3, 0.3, [3.254, 3.384, 3.723, 3.230], [4.220, 4.189, 3.921, 3.230], [3.254, 3.301, 3.381, 3.371], 2.985),
        (4, 0.7, [3.870, 3.881, 3.868, 3.801], [3.995, 3.881, 3.868, 3.801], [3.870, 3.916, 3.901, 3.812], 3.736),
        (4, 0.3, [3.966, 3.969, 3.427, 3.146], [4.754, 3.969, 3.427, 3.146], [3.966, 4.030, 3.491, 3.164], 3.032),
        (5, 0.7, [3.870, 3.847, 3.845, 3.793], [3.941, 3.847, 3.845, 3.793], [3.870, 3.923, 3.901, 3.812], 3.736),
        (5, 0.3, [3.966, 3.891, 3.382, 3.135], [4.414, 3.891, 3.382, 3.135], [3.966, 4.109, 3.491, 3.164], 3.032),
    ],
)
def test_two_variable_loads(number, permanent, governing, first_branch, turkstra, without_wind):
    def found(rule):
        situation = scenario(number, permanent_share=permanent, combination=rule)
        return form(Members.of(situation, leading_share=[0, 0.2, 0.5, 0.8, 1]), CONTROL)

    pulses = found("ferry_borges")
    assert pulses.beta == approx([*governing, without_wind], abs=0.005)
    assert pulses.betas[:, 0] == approx([*first_branch, without_wind], abs=0.005)
    assert found("turkstra").beta == approx([*turkstra, without_wind], abs=0.005)


@pytest.mark.parametrize(
    ("name", "z", "beta", "alpha"),
    [
        ("1 Floor beam", 2.7009, 3.485, [0.868, 0, 0.264, 0, -0.216, -0.114, -0.321, -0.115, 0, 0]),
        ("2 Rafter", 2.5937, 3.420, [0.812, 0, 0.245, 0, -0.139, -0.072, -0.478, -0.161, -0.042, -0.013]),
        ("3 Purlin", 2.6609, 3.450, [0.815, 0, 0.246, 0, -0.138, -0.071, -0.471, -0.159, -0.059, -0.019]),
        ("4 Roof post", 2.2454, 3.513, [0.577, 0.422, 0.001, 0.269, -0.146, -0.076, -0.594, -0.192, -0.007, -0.002]),
        ("5 Floor post", 2.2454, 3.503, [0.579, 0.422, 0.002, 0.269, -0.146, -0.076, -0.592, -0.192, -0.007, -0.003]),
    ],
)
def test_the_shipped_example(name, z, beta, alpha):
    result = run(open_project(EXAMPLES / "load-scenarios.kingpost").project, name)
    assert result.z == approx(z, abs=0.0005)
    assert result.beta == approx(beta, abs=0.005)
    assert [result.alpha.get(key, 0) for key in NAMES] == approx(alpha, abs=0.005)


@pytest.mark.parametrize(
    ("number", "permanent", "leading", "expected"),
    [(1, 0.7, 1, 3.437), (2, 0.5, 0.5, 3.535), (3, 0.5, 0.5, 3.553), (4, 0.5, 0.5, 3.699), (5, 0.5, 0.5, 3.661)],
)
def test_the_full_pulse_process(number, permanent, leading, expected):
    member = Members.of(scenario(number, permanent_share=permanent, leading_share=leading))
    beta = beta_of(pulse_process(member, CONTROL).mean[0])
    assert beta == approx(expected, abs=0.02)
    assert beta < form(member, CONTROL).beta[0]


def test_a_strength_variation_of_20_percent_does_not_hold_the_target_up_to_a_load_ratio_of_04():
    def miss(ratio):
        return form(floors(0.25, 0.20, ratio), CONTROL).beta[0] - 3.8

    assert (brentq(miss, 0, 0.15), brentq(miss, 0.15, 1)) == approx((0.06, 0.23), abs=0.01)


@pytest.mark.parametrize(
    ("load_cov", "ratio", "expected"), [(0.25, 0.3, 0.128), (0.4, 0.3, 0.179), (0.25, 0.55, 0.200), (0.4, 0.55, 0.268)]
)
def test_the_variation_at_which_strength_overtakes_the_imposed_load(load_cov, ratio, expected):
    def lead(cov):
        return form(floors(load_cov, cov, ratio), CONTROL).alphas[0, 0, [BENDING, LEADING]].sum()

    assert brentq(lead, 0.05, 0.5, xtol=1e-4) == approx(expected, abs=0.003)


@pytest.mark.parametrize(("number", "expected"), [(4, 0.146), (5, 0.219)])
def test_the_kink_where_the_leading_action_changes(number, expected):
    def lead(share):
        return np.subtract(*Members.of(scenario(number), leading_share=share).sizes)[0]

    assert brentq(lead, 0, 1) == approx(expected, abs=0.005)
