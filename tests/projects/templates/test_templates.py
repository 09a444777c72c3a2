"""Each template's project, and its loads against hand calculation."""

import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from projects.errors import InputError
from projects.storage import open_project, save_project
from projects.templates import TEMPLATES, build
from projects.templates.parameters import layers
from solver.analyses import preview, run

TIMBER = [name for name in TEMPLATES if name != "formula"]
FRAMES = [name for name in TIMBER if name != "purlin_roof"]
PITCHED = [name for name in FRAMES if "pitch" in TEMPLATES[name].parameters]


def forces(project, action):
    """Return the statics under one action's characteristic value alone."""
    leader = project.actions[action].follows or action
    fixed = {leader: {"value": project.actions[leader].characteristic, "factor": None}}
    analysis = {"type": "statics", "factors": {action: 1, "self_weight": 0}}
    result = run(project.patched({"actions": fixed, "analyses": {"one": analysis}}), "one")
    assert result.error is None
    return result


@pytest.mark.parametrize("name", TIMBER)
def test_with_its_defaults_a_template_passes_without_a_warning(name):
    project = build(name)
    check, estimate = run(project, "Eurocode check"), preview(project, "Reliability")
    assert (check.error, check.warnings, estimate.error, estimate.warnings) == (None, (), None, ())
    assert 0.4 < check.utilisation < 1 and check.serviceability < 1
    assert estimate.beta > project.target.beta


@pytest.mark.parametrize("name", TEMPLATES)
def test_a_saved_project_makes_itself_again(name, tmp_path):
    save_project(tmp_path / "a.kingpost", build(name))
    project = open_project(tmp_path / "a.kingpost").project
    assert build(project.template.name, project.template.parameters) == project


@pytest.mark.parametrize("name", PITCHED)
def test_the_reactions_of_a_pitched_roof(name):
    given = {"span": 9, "pitch": 45, "spacing": 2, "snow": 1.5, "wind": 0.8, "sliding": "free", "exposure": 1.2}
    project = build(name, given | {"roof": {"Tiles": 0.6, "Battens": 0.1}, "windward": 0.7, "leeward": -0.3})
    # μ1 = 0.8 (60 - 45) / 30 = 0.4, so s = 0.4 × 1.2 × 1.5 × 2 = 1.44 kN/m of plan. Wind: 0.8 × 2 = 1.6 kN/m a unit.
    # Each slope is 4.5 m wide and high. Across it, wind gives 1.6 × 4.5 = 7.2 kN a unit each way, at half the height:
    # the right support takes (0.7 × 7.2 × (2.25 + 2.25) - 0.3 × 7.2 × (6.75 - 2.25)) / 9 = 1.44 kN.
    expected = {
        "roofing": (0, 0.7 * 2 * 4.5 * math.sqrt(2), 0.7 * 2 * 4.5 * math.sqrt(2)),
        "snow": (0, 6.48, 6.48),
        "snow, left": (0, 6.48 * 0.75 + 3.24 * 0.25, 6.48 * 0.25 + 3.24 * 0.75),
        "snow, right": (0, 4.05, 5.67),
        "wind from the left": (-7.2, 0.4 * 7.2 - 1.44, 1.44),
        "wind from the right": (7.2, 1.44, 1.44),
        "wind, uplift": (0, -1.1 * 7.2, -1.1 * 7.2),
    }
    for action, reactions in expected.items():
        left, right = forces(project, action).reactions.values()
        assert (left[0] + right[0], left[1], right[1]) == pytest.approx(reactions, abs=1e-4), action


def test_a_couple_is_a_three_hinged_frame():
    result = forces(build("rafter_couple", {"span": 8, "pitch": 30, "spacing": 1, "snow": 2}), "snow")
    assert result.reactions["A"][0] == pytest.approx(1.6 * 8**2 / (8 * 4 * math.tan(math.pi / 6)))
    assert result.members["left rafter"].M[1] == pytest.approx(1.6 * 4**2 / 8)


@pytest.mark.parametrize(("name", "posts", "diagonals"), [("howe", 1, -1), ("pratt", -1, 1)])
def test_howe_and_pratt_load_their_webs_the_opposite_way(name, posts, diagonals):
    members = forces(build(name), "snow").members
    assert posts * members["left post 2"].N[0] > 1 and diagonals * members["right diagonal 2"].N[0] > 1


def test_a_single_span_and_a_joist():
    beam = build("single_span", {"span": 6, "spacing": 2.5, "snow": 2, "wind": 0.6})
    assert forces(beam, "snow").members["beam"].M[1] == pytest.approx(0.8 * 2 * 2.5 * 36 / 8)
    assert forces(beam, "wind, uplift").members["beam"].M[0] == pytest.approx(-0.9 * 0.6 * 2.5 * 36 / 8)
    joist = build("floor_joist", {"span": 4, "spacing": 0.5, "use": "Imposed B, offices"})
    assert forces(joist, "imposed").members["beam"].M[1] == pytest.approx(3.0)
    assert forces(joist, "floor").reactions["A"][1] == pytest.approx(0.14 + 0.08 + 0.4)


def test_a_continuous_floor_beam_gets_the_worst_patterns():
    project = build("continuous", {"spans": 3, "span": 5, "spacing": 0.5, "carries": "floor"})
    moments = [forces(project, name).members["beam"].M for name in project.actions if name != "floor"]
    # Three equal spans under 1 kN/m: 7/60 q l² over a support, and (0.45 q l)² / 2q in an end span.
    assert (min(low for low, _ in moments), max(high for _, high in moments)) == pytest.approx((-175 / 60, 2.53125))


@pytest.mark.parametrize(("root", "free_length"), [("span", 8), ("clamped", 4)])
def test_a_cantilever(root, free_length):
    project = build("cantilever", {"root": root, "overhang": 2, "span": 4, "spacing": 1, "snow": 1.25})
    assert forces(project, "snow").members["beam"].M[0] == pytest.approx(-2.0)
    assert project.structure.members["beam"].ltb_length == free_length
    assert run(project, "Eurocode check").warnings == ()


def test_the_purlin_roof_takes_its_layers_along_the_slope():
    roof = build("purlin_roof", {"span": 10, "beam_h": 500, "h_apex": 1000, "exposure": 0.8}).structure
    assert roof.pitch == pytest.approx(math.degrees(math.atan(0.1)))
    shares = [math.sqrt(1.01), 0.64, 0.64, 0.32, 0.32, 0.64, -0.9]
    assert [load.p for load in roof.loads] == pytest.approx(shares, abs=1e-6)
    assert [load.side for load in roof.loads] == ["both", "both", "left", "right", "left", "right", "both"]
    assert roof.loads[-1].direction == "normal"
    assert build("purlin_roof", {"h_apex": None}).structure.beams.shape == "straight"


def test_the_formula_gives_the_closed_form():
    project = build(
        "formula", {"R_family": "normal", "R_mean": 50, "R_cov": 8, "S_family": "normal", "S_mean": 30, "S_cov": 10}
    )
    assert preview(project, "Reliability").beta == pytest.approx(20 / 5, abs=1e-4)


def test_arrangements_never_act_together():
    for combination in run(build("king_post"), "Eurocode check").combinations:
        assert all(sum(name.startswith(kind) for name in combination.factors) <= 1 for kind in ("snow", "wind"))


def test_what_is_nil_is_left_out():
    project = build("king_post", {"wind": 0, "pitch": 65, "sliding": "free", "size_cov": 0})
    assert list(project.actions) == ["roofing"] and project.structure.members["tie"].b == 140
    assert "wind from the left" not in build("fink", {"windward": 0, "leeward": 0}).actions


def test_sources_tell_typical_values_from_the_users():
    assert all(layer.source.startswith("Typical: ") for layer in layers().values())
    source = build("howe", {"roof": {"Clay plain tiles": 0.7, "Boards, 24 mm": 0.12}}).actions["roofing"].source
    assert source == "kN/m²: Clay plain tiles 0.7; Boards, 24 mm 0.12 (typical)"


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"span": math.nan}, "span: must be a number from 2 to 60 m"),
        ({"span": None}, "span: must be a number"),
        ({"opening": 7.9}, "opening: must be from 0.8 to 6.4 m"),
        ({"class": ["C24"]}, "class: there is no choice"),
        ({"roof": {"Tiles": -1}}, "roof: must be a number from 0"),
        ({"spam": 1}, "spam: is no parameter"),
    ],
)
def test_bad_parameters_are_named(given, message):
    with pytest.raises(InputError, match=message):
        build("queen_post", given)


def answers(parameter):
    if parameter.choices:
        return st.sampled_from(list(parameter.choices))
    if parameter.kind == "layers":
        return st.just({}) | st.just({"Heavy": 3.0})
    return st.integers(*parameter.limits) if parameter.kind == "count" else st.floats(*parameter.limits)


@given(st.sampled_from(FRAMES), st.data())
def test_any_parameters_give_a_stable_frame(name, data):
    free = {
        key: answers(own) for key, own in TEMPLATES[name].parameters.items() if own.unit != "mm" and key != "opening"
    }
    assert run(build(name, data.draw(st.fixed_dictionaries({}, optional=free))), "Forces").error is None
