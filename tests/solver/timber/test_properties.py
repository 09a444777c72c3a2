"""The library, and how it fills in materials and actions."""

import numpy as np
import pytest
from pytest import approx

from projects import library
from projects.model.action import Action
from projects.model.material import PROPERTIES
from projects.model.project import Project
from projects.model.settings import CodeSettings, ModelSettings, Target
from solver.loads.actions import resolve
from solver.probability.space import RandomVector, normal_correlation
from solver.timber.properties import timber


def material(**keys):
    return timber(Project.from_data({"materials": {"m": keys}}), "m")


def action(**keys):
    return resolve(Project.from_data({"actions": {"a": keys}}), "a")


@pytest.mark.parametrize("name", library.strength_classes())
def test_every_class_gives_possible_distributions_with_its_characteristic_values(name):
    own, row = material(**{"class": name}), library.strength_classes()[name]
    assert own.characteristic["f_m"] == float(name.strip("CDGLhc"))
    for key in ("f_m", "f_t0", "f_c0", "f_v", "f_c90", "f_t90"):
        assert own.laws[key].fractile(0.05) == approx(row[key])
    assert (own.laws["E"].mean, own.characteristic["E_05"]) == approx((row["E"], row["E_05"]))
    assert RandomVector(PROPERTIES, [own.laws[key] for key in PROPERTIES], own.correlations).dimension == 9


def test_the_jcss_relations_and_their_nataf_correlations(truss):
    pine = timber(truss, "pine")
    found = [(pine.laws[key].mean, pine.laws[key].std / pine.laws[key].mean) for key in ("f_t0", "f_c0", "f_v")]
    assert np.array(found) == approx(np.array([(15, 0.3), (21.283, 0.2), (2.627, 0.25)]), abs=1e-3)
    normal = {(a, b): normal_correlation(pine.laws[a], pine.laws[b], rho) for a, b, rho in pine.correlations}
    expected = {("f_m", "E"): 0.8053, ("density", "f_c0"): 0.8079, ("f_t0", "f_v"): 0.6090, ("f_t0", "f_c0"): 0.5084}
    assert {pair: normal[pair] for pair in expected} == approx(expected, abs=1e-4)


def test_what_is_given_takes_the_place_of_the_class():
    strength = {"distribution": "normal", "mean": 20, "std": 2}
    own = material(**{"class": "C24"}, f_m=strength, E=5500, characteristic={"f_v": 3})
    found = [own.characteristic[key] for key in ("f_m", "E", "E_05", "f_v", "f_c0")]
    assert found == approx([20 - 2 * 1.644854, 5500, 3700, 3, 21])
    assert own.laws["f_v"].fractile(0.05) == approx(4)


@pytest.mark.parametrize(("kind", "cov"), [("imposed", 0.25), ("wind", 0.16)])
def test_a_variable_action_from_its_characteristic_value(kind, cov):
    annual = action(kind=kind, characteristic=2).annual
    fifty = annual.maximum_of(50)
    assert (annual.fractile(0.98), fifty.std / fifty.mean) == approx((2, cov), abs=2e-3)


def test_the_characteristic_value_is_that_of_the_action_with_its_factor():
    assert action(kind="permanent", characteristic=2, factor=0.5).mean == approx(2)
    assert action(
        kind="snow", value={"distribution": "uniform", "lower": 0, "upper": 1}, factor=0.8
    ).characteristic == approx(0.784)


def test_every_preset_is_valid_and_has_a_source():
    presets = library.presets()
    for group, model in (
        ("actions", Action),
        ("targets", Target),
        ("national", CodeSettings),
        ("uncertainties", ModelSettings),
    ):
        for own in presets[group].values():
            assert own["source"] and model.model_validate({key: own[key] for key in own if key != "source"})


@pytest.mark.parametrize(("pitch", "mu"), [(0, 0.8), (30, 0.8), (45, 0.4), (70, 0)])
def test_snow_shape_factor(pitch, mu):
    assert library.snow_shape_factor(pitch) == approx(mu)
