import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from projects.edits import HOMES, delete, delete_loads, fresh_name, get, put, rename
from projects.errors import InputError


@pytest.fixture(scope="module")
def rich(truss):
    """The truss with every kind of reference, and variants that change, add and remove."""
    prop = {"nodes": ["D", "G"], "material": "pine", "d": 100}
    project = truss.patched(
        {
            "structure": {
                "supports": {"A": {"bearing": {"length": 100, "member": "tie"}}},
                "members": {"post": {"hinges": ["B"], "springs": {"E": 500}}},
                "loads": [*truss.to_data()["structure"]["loads"], {"action": "snow", "member": "tie", "qy": -1}],
            },
            "code": {"combinations": {"own": {"factors": {"roofing": 1.2, "snow": 1.5}}}},
            "variants": {
                "propped": {
                    "structure": {"nodes": {"G": [1.5, -2]}, "supports": {"G": "pin"}, "members": {"prop": prop}}
                },
                "deeper": {"structure": {"members": {"tie": {"h": {"mean": 240}}}}},
                "cleared": {"structure": {"loads": [{"action": "roofing", "node": "E", "fy": -1}]}},
            },
            "analyses": {"tie only": {"type": "reliability", "member": "tie", "variant": "deeper"}},
        }
    )
    deeper = project.variants["deeper"]["structure"]["members"]
    return put(project, {("variants", "deeper", "structure", "members"): {**deeper, "post": None}})


def names(project):
    return [(kind, name) for kind, home in HOMES.items() for name in get(project.to_data(), home)]


@given(data=st.data())
def test_renaming_and_back_changes_nothing(rich, data):
    kind, name = data.draw(st.sampled_from(names(rich)))
    renamed = rename(rich, kind, name, "something else")
    assert (kind, name) not in names(renamed)
    back = rename(renamed, kind, "something else", name)
    assert names(back) == names(rich)
    assert back.patched({"variants": None, "analyses": None}) == rich.patched({"variants": None, "analyses": None})
    assert back.analyses == rich.analyses
    assert all(back.variant(variant) == rich.variant(variant) for variant in rich.variants)


@settings(max_examples=12)
@given(data=st.data())
def test_anything_but_a_material_in_use_can_be_deleted(rich, data):
    project = rich
    while left := [each for each in names(project) if each[0] != "material"]:
        kind, name = data.draw(st.sampled_from(left))
        project = delete(project, kind, [name])
        assert (kind, name) not in names(project)
    assert not project.structure.loads
    assert not project.decay


def test_variants_follow_a_new_name(rich):
    project = rename(rename(rich, "member", "tie", "chord"), "node", "D", "knee")
    assert project.variants["deeper"]["structure"]["members"] == {"chord": {"h": {"mean": 240}}, "post": None}
    assert project.variant("propped").structure.members["prop"].nodes == ("knee", "G")
    assert project.analyses["tie only"].member == "chord"
    assert project.decay["rafter foot"].between == ("A", "knee")
    assert project.variants["inspected"] == rich.variants["inspected"]


@pytest.mark.parametrize(("name", "words"), [("post", "taken"), ("prop", "variants › propped"), (" ", "empty")])
def test_a_name_that_cannot_be_had(rich, name, words):
    with pytest.raises(InputError, match=words):
        rename(rich, "member", "tie", name)


def test_a_member_takes_its_decay_and_evidence_along(rich):
    project = delete(rich, "member", ["left rafter"])
    assert not project.decay
    assert not project.variant("inspected").evidence
    assert list(project.structure.nodes) == list("ABCDEF")


def test_a_member_passes_through_a_deleted_node_and_its_decay_stays(rich):
    project = delete(rich, "node", ["D"])
    assert project.structure.members["left rafter"].nodes == ("A", "E")
    assert "left strut" not in project.structure.members
    assert (project.decay["rafter foot"].start, project.decay["rafter foot"].end) == pytest.approx((0, 3**0.5))
    assert project.variant("propped").structure.nodes.keys() == project.structure.nodes.keys()


def test_an_action_goes_with_its_loads_and_factors(rich):
    project = delete(rich, "action", ["roofing"])
    assert {load.action for load in project.structure.loads} == {"snow"}
    assert project.code.combinations["own"].factors == {"snow": 1.5}
    assert not project.variant("cleared").structure.loads


def test_a_material_in_use_is_refused(rich):
    with pytest.raises(InputError, match='"pine" is the material of the member "tie"'):
        delete(rich, "material", ["pine"])


def test_put_replaces_whole_values_and_appends(rich):
    load, uniform = {"action": "snow", "node": "B", "fy": -1}, {"distribution": "uniform", "lower": 1, "upper": 2}
    project = put(rich, {("structure", "loads", 7): load, ("actions", "snow", "value"): uniform})
    assert project.actions["snow"].value.to_data() == uniform
    assert delete_loads(project, [7]).structure == rich.structure


def test_a_variant_follows_an_edit_and_keeps_its_value_where_it_cannot(rich):
    depth = ("structure", "members", "tie", "h")
    assert put(rich, {(*depth, "cov"): 0.05}).variant("deeper").structure.members["tie"].h.cov == 0.05
    round_tie = {depth: None, (*depth[:-1], "b"): None, (*depth[:-1], "d"): 150}
    for changes in ({depth: 200}, round_tie):
        assert put(rich, changes).variant("deeper") == rich.variant("deeper")


def test_fresh_name():
    assert [fresh_name("snow", taken) for taken in ((), ("snow", "snow 2"))] == ["snow", "snow 3"]
