"""New parameters for a project that has been worked on."""

import pytest

from projects import edits
from projects.templates import TEMPLATES, build
from projects.templates.revision import revise

ROT = {"member": "left rafter", "between": ["A", "E"], "faces": {"top": {"rate": 0.5, "lag": 5}}}
HOIST = {"action": "roofing", "member": "tie", "at": 7.0, "fy": -2.0}


def with_load(project, load):
    return edits.put(project, {("structure", "loads", len(project.structure.loads)): load})


@pytest.mark.parametrize("name", TEMPLATES)
def test_an_untouched_project_becomes_the_new_one(name):
    parameters = {"target": "NEN 8700 rejection, CC2"} | ({"R_mean": 55} if name == "formula" else {"span": 7.5})
    assert revise(build(name), parameters) == (build(name, parameters), [])


def test_what_the_user_added_or_changed_elsewhere_stays():
    mine = build("queen_post").patched(
        {
            "title": "Tithe barn",
            "decay": {"rot": ROT},
            "materials": {"oak": {"class": "D30"}},
            "structure": {"members": {"tie": {"material": "oak", "h": 260}}},
            "code": {"gamma_Q": 1.3},
        }
    )
    project, said = revise(with_load(mine, HOIST), {"span": 9, "spacing": 2, "tie_b": 150})
    tie = project.structure.members["tie"]
    assert (project.title, project.decay, project.code.gamma_Q) == ("Tithe barn", mine.decay, 1.3)
    assert (tie.material, tie.b.mean, tie.h, project.structure.nodes["D"]) == ("oak", 150, 260, (9, 0))
    assert [load.fy or load.qy for load in project.structure.loads if load.action == "roofing"] == [-2, -2, -2]
    assert said == ["Keeps the loads that you have added (1) as they are: check that they still fit."]


def test_a_changed_load_is_overwritten_and_not_counted_twice():
    mine = edits.put(build("king_post"), {("structure", "loads", 0, "qy"): -3.3})
    assert revise(mine, {"snow": 2}).project.structure.loads[0].qy == -3.3
    said = ["Overwrites your loads › roofing on left rafter › qy."]
    assert revise(mine, {"spacing": 2}) == (build("king_post", {"spacing": 2}), said)


def test_snow_from_records_is_not_mixed_with_a_new_map_value():
    mine = build("fink").patched({"actions": {"snow": {"value": {"distribution": "gumbel", "mean": 0.5, "cov": 0.5}}}})
    assert revise(mine, {"span": 7}).project.actions["snow"] == mine.actions["snow"]
    assert revise(mine, {"snow": 2}) == (build("fink", {"snow": 2}), ["Overwrites your actions › snow."])


def test_what_no_longer_fits_is_deleted_and_named():
    project, said = revise(with_load(build("queen_post"), HOIST), {"span": 6})
    assert project == build("queen_post", {"span": 6})
    assert said == ["Deletes loads › roofing at a point of tie: 7 m lies beyond the member's length of 6.000 m."]


def test_a_renamed_member_is_not_doubled():
    mine = edits.rename(build("king_post"), "member", "left rafter", "north rafter")
    project, said = revise(mine, {"rafter_h": 200})
    assert project.structure.members == build("king_post", {"rafter_h": 200}).structure.members
    assert set(project.structure.loads) == set(build("king_post").structure.loads)
    assert said[0].startswith("Replaces the nodes and members")


def test_a_renamed_action_is_not_doubled():
    project, said = revise(edits.rename(build("single_span"), "action", "roofing", "dead"), {"spacing": 3})
    assert "roofing" not in project.actions and [load.action for load in project.structure.loads].count("dead") == 1
    assert "Does not bring back" in said[0] and "check that they still fit" in said[-1]


def test_an_added_member_stays_until_the_geometry_changes():
    prop = {"nodes": ["D", "F"], "material": "timber", "b": 60, "h": 120}
    mine = build("king_post").patched({"structure": {"members": {"prop": prop}}})
    assert "prop" in revise(mine, {"spacing": 2}).project.structure.members
    project, said = revise(mine, {"pitch": 40})
    assert "prop" not in project.structure.members and len(said) == 1


def test_decay_does_not_move_silently_to_another_place():
    mine = build("howe").patched({"decay": {"rot": {**ROT, "member": "tie", "between": ["B", "C"]}}})
    assert "check where" in revise(mine, {"panels": 8}).consequences[0]
