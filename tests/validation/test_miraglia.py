"""Miraglia (2011), with the physically consistent reading of docs/validation/miraglia.md.

The expected values come from a separate implementation. FORM is held to ±0.005. A sampled value is held to four times
the combined standard error of the two estimates; the reference's own coefficient of variation is given beside it.
"""

import math

import numpy as np
import pytest
from scipy.stats import norm

from projects.model.roof import LAYOUTS
from solver.control import Control
from solver.structures.roof.lowered import ROOF_MODES, LoweredRoof
from solver.structures.roof.model import roof_model
from tests.support.roofs import roof, solve

FORM = {  # Tables 6.2 and 6.15 to 6.35: a purlin, then beams 1, 2 and 3 in bending, shear and across the grain
    "simple": (4.531, (6.095, 4.502), (6.044, 4.451), (4.054, 3.375)),
    "continuous": (4.521, (6.648, 4.226, 4.575), (6.596, 4.175, 4.524), (4.260, 3.251, 3.421)),
    "lap": (4.572, (6.654, 4.243, 4.590), (6.603, 4.192, 4.539), (4.276, 3.274, 3.442)),
}
PURLINS_ALONE = {  # Tables 6.6 to 6.14
    "pf": ((0.01409, 0.00553, 0.00371), 0.008),
    "mean_failed_area": ((15.18, 16.26, 17.88), 0.008),
    "robustness": ((0.977, 0.977, 0.980), 0.001),
    "risk": ((0.214, 0.0899, 0.0662), 0.008),
}
UNCERTAIN_WEAKNESS = {
    "pf": ((0.01756, 0.00689, 0.00467), 0.008),
    "pf_with_weakness": ((0.04883, 0.01910, 0.01335), 0.007),
    "pf_without_weakness": PURLINS_ALONE["pf"],
    "weakness_given_failure": ((0.4883 / 1.756, 0.1910 / 0.689, 0.1335 / 0.467), 0.008),
    "robustness": ((0.977, 0.978, 0.980), 0.001),
    "risk": ((0.268, 0.111, 0.0835), 0.008),
}
WHOLE_ROOF = {  # Tables 7.1 to 7.11
    "pf": ((0.02183, 0.02125, 0.01789), 0.008),
    "pf_collapse": ((0.01073, 0.01711, 0.01603), 0.01),
    "p_split": ((0.01743, 0.02218, 0.02076), 0.011),
    "mean_failed_area": ((181.9, 294.9, 326.9), 0.004),
    "robustness": ((0.508, 0.195, 0.104), 0.013),
    "risk": ((3.97, 6.27, 5.85), 0.008),
}
BEAMS_ALONE = {  # Tables 6.38 to 6.41, in thousandths
    ("beam 2", "bending"): ((0.749, 2.53, 2.34), 0.003),
    ("beam 2", "shear"): ((0.364, 1.27, 1.17), 0.004),
    ("beam 2", "tension_perpendicular"): ((4.18, 6.61, 6.30), 0.018),
    ("beam 2", "combined"): ((4.21, 6.66, 6.35), 0.017),
    ("beams", "bending"): ((1.93, 4.29, 3.96), 0.003),
    ("beams", "shear"): ((1.03, 2.28, 2.11), 0.004),
    ("beams", "tension_perpendicular"): ((16.9, 20.2, 19.3), 0.012),
    ("beams", "combined"): ((17.1, 20.4, 19.5), 0.012),
}


def near(expected, cov, error):
    return pytest.approx(expected, abs=4 * math.hypot(cov * expected, error))


def holds(result, table, layout):
    for key, (values, cov) in table.items():
        assert getattr(result, key) == near(values[LAYOUTS.index(layout)], cov, result.errors[key]), key


def test_stresses_under_unit_load():
    lowered = {own: LoweredRoof(roof_model(roof(own)), None, ROOF_MODES, Control()) for own in LAYOUTS}
    for layout, expected in zip(LAYOUTS, (8.288, 6.980, 5.150), strict=True):
        stresses = np.vstack([own.stresses[:, :, 0] for own in lowered[layout].span_sets])
        assert (np.abs(stresses) @ [1, 0.7]).max() / lowered[layout].purlins.spacing == pytest.approx(
            expected, abs=1e-3
        )
    assert lowered["simple"].beams.stresses[:, :3].max(axis=0) == pytest.approx([1.3988, 0.20833, 0.01741], rel=2e-4)
    assert lowered["lap"].beams.loads[:3, 0] == pytest.approx([2.368, 6.789, 5.842], abs=5e-4)
    settled = roof_model(roof("continuous", {"members": {"beam 2": {"state": "split"}}}))
    moments = LoweredRoof(settled, None, ROOF_MODES, Control()).statics.lines[0].moments[0, -1, 1:5]
    assert moments * math.cos(math.radians(10)) == pytest.approx([7.314, -5.183, 1.382, -0.346], abs=5e-4)


@pytest.mark.parametrize("layout", LAYOUTS)
def test_form(layout):
    purlin, *beams = FORM[layout]
    assert solve(roof(layout), "reliability", method="form", member="purlins").governing.beta == pytest.approx(
        purlin, abs=0.005
    )
    found = {(own.member, own.mode): own.beta for own in solve(roof(layout), "reliability", method="form").components}
    for mode, betas in zip(ROOF_MODES, beams, strict=False):
        assert [found[f"beam {k + 1}", mode] for k in range(len(betas))] == pytest.approx(betas, abs=0.005)


def test_the_system_of_all_purlin_sections():
    """The planes of the 1,300 sections, integrated exactly. Each plane is FORM's for a lone span of the same moment."""
    planes = []
    for x in (0.5, 1, 1.5, 2, 2.5, 3):
        lone = roof(
            structure={"bay_length": 2 * math.sqrt(x * (6 - x))}, materials={"purlin timber": {"weak_sections": None}}
        )
        found = solve(lone, "reliability", method="form", member="purlin 1, bay 1")
        planes.append((found.beta, found.alpha["purlin timber: f_m"], 1 if x == 3 else 2))
    beta, strength, count = np.array(planes).T
    u, step = np.linspace(-8, 10, 181, retstep=True)
    shared = np.sqrt(1 - strength**2) * u[:, None, None] + 0.4**0.5 * strength * u[:, None]
    span = -np.expm1(norm.logcdf((beta - shared) / (0.6**0.5 * strength)) @ count) @ norm.pdf(u) * step
    pf = (1 - (1 - span) ** 100) @ norm.pdf(u) * step
    result = solve(roof(), "reliability", method="form", member="purlins")
    assert result.pf == pytest.approx(pf, rel=0.02)  # a span is replaced by one plane
    assert result.pf_bounds[0] < pf < result.pf_bounds[1]


@pytest.mark.parametrize(("period", "pf"), [(1, 3.950e-4), (50, 3.760e-3)])
def test_one_section_across_the_grain_by_quadrature(period, pf):
    project = roof(materials={"glulam": {"weak_sections": None}})
    result = solve(project, "reliability", period=period, member="beam 2", modes=["tension_perpendicular"], cov=0.005)
    assert result.pf == near(pf, 0.0025, result.cov * pf)


@pytest.mark.parametrize("layout", LAYOUTS)
def test_purlins_alone(layout):
    holds(solve(roof(layout), "robustness", part="purlins", cov=0.02), PURLINS_ALONE, layout)
    weakened = roof(layout, {"weakness": {"probability": 0.1, "rate": 0.3}})
    holds(solve(weakened, "robustness", part="purlins", cov=0.02), UNCERTAIN_WEAKNESS, layout)


def test_one_shape_factor_for_the_whole_life():
    result = solve(roof(actions={"snow": {"factor_drawn": "once"}}), "robustness", part="purlins", cov=0.03)
    assert result.pf == near(0.0092, 0.03, result.errors["pf"])


@pytest.mark.parametrize("layout", LAYOUTS)
def test_beams_alone(layout):
    for (member, mode), (values, cov) in BEAMS_ALONE.items():
        result = solve(roof(layout), "reliability", period=50, member=member, modes=[mode], cov=0.015)
        assert 1e3 * result.pf == near(values[LAYOUTS.index(layout)], cov, 1e3 * result.pf * result.cov), (member, mode)
    holds(solve(roof(layout), "robustness", part="beams", cov=0.015), {"pf": ((0.011, 0.0174, 0.0161), 0.009)}, layout)


@pytest.mark.parametrize("layout", LAYOUTS)
def test_whole_roof(layout):
    holds(solve(roof(layout), "robustness", cov=0.02), WHOLE_ROOF, layout)


@pytest.mark.parametrize(("redistribution", "area"), [(0.1, 142.2), (0.3, 166.8)])
def test_redistribution(redistribution, area):
    result = solve(roof(structure={"redistribution": redistribution}), "robustness", cov=0.02)
    assert result.mean_failed_area == near(area, 0.005, result.errors["mean_failed_area"])
