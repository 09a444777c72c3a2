"""Evidence, variants and the paths of studies follow renaming, deleting and new findings."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from projects import edits, remedies
from projects.errors import InputError
from projects.paths import number_at
from projects.storage import EXAMPLES, open_project

REPLACED, LIGHTER = "Replace the left rafter", "Mend the gutter, remove the fill"
PATHS = {
    "rate": ["decay", "rafter foot", "faces", "top", "rate"],
    "proof": ["evidence", "proof", "loads", "snow"],
    "drilled": ["evidence", "top drilling", "value"],
    "load": ["structure", "loads", 4, "qy"],
    "fill": ["actions", "clay fill", "value"],
    "node": ["structure", "nodes", "E", 1],
}
PROJECT = edits.put(
    open_project(EXAMPLES / "old-roof-survey.kingpost")[0],
    {
        ("evidence", "proof"): {"type": "proof_load", "year": 100, "loads": {"snow": 2.5}},
        ("actions", "drift"): {"kind": "snow", "follows": "snow"},
        ("analyses", "Options", "variants"): [REPLACED, LIGHTER],
        **{("analyses", name): {"type": "solve", "paths": [path]} for name, path in PATHS.items()},
    },
)
ENTRIES = [(kind, name) for kind, home in edits.HOMES.items() for name in edits.get(PROJECT.to_data(), home)]


def studied(project):
    studies = {name: own for name, own in project.analyses.items() if own.type == "solve"}
    return {name: number_at(project.variant(own.variant), own.paths[0]) for name, own in studies.items()}


@pytest.mark.parametrize(("kind", "name"), ENTRIES)
def test_renaming_there_and_back_changes_nothing(kind, name):
    renamed = edits.rename(PROJECT, kind, name, "other")
    assert list(studied(renamed).values()) == list(studied(PROJECT).values())
    assert edits.rename(renamed, kind, "other", name) == PROJECT


@settings(max_examples=25, deadline=None, derandomize=True)
@given(st.lists(st.sampled_from([entry for entry in ENTRIES if entry[0] != "material"]), min_size=1, max_size=3))
def test_studies_that_outlast_deletions_vary_the_same_number(entries):
    project = PROJECT
    for kind, name in entries:
        project = edits.delete(project, kind, [name])
    assert studied(project).items() <= studied(PROJECT).items()


def test_deleting_takes_along_what_depends_on_it():
    project = edits.delete(PROJECT, "action", ["snow"])
    assert "drift" not in project.actions and "proof" not in project.evidence and "proof" not in project.analyses
    assert project.analyses["load"].paths == (("structure", "loads", 2, "qy"),)
    project = edits.delete(PROJECT, "decay", ["rafter foot"])
    assert PROJECT.analyses.keys() - project.analyses.keys() == {"rate", "drilled"}
    project = edits.delete(PROJECT, "variant", [REPLACED])
    assert project.analyses["Options"].variants == (LIGHTER,) and "Smallest new rafter" not in project.analyses
    assert "load" not in edits.delete_loads(PROJECT, [4]).analyses


def test_a_roof_keeps_its_material():
    roof = open_project(EXAMPLES / "purlin-roof.kingpost")[0]
    with pytest.raises(InputError, match="of the beams"):
        edits.delete(roof, "material", [roof.structure.beams.material])


def test_a_new_member_gets_no_finding_on_the_old_one():
    reading = {"type": "reading", "member": "left rafter", "property": "density", "value": 480, "std": 20}
    project = edits.put(
        PROJECT, {("evidence", "new"): reading, ("evidence", "stood"): {"type": "survival", "years": 100}}
    )
    assert not {"new", "stood", "proof"} & project.variant(REPLACED).evidence.keys()
    assert {"new", "stood", "proof"} <= project.variant(LIGHTER).evidence.keys()
    assert "new" in edits.put(project, {("evidence", "new", "member"): "tie"}).variant(REPLACED).evidence


def test_a_like_for_like_replacement_stays_one_when_renamed():
    project = PROJECT.with_variant("same", remedies.replace_member(PROJECT, "tie", 100.0))
    project = edits.rename(edits.rename(project, "member", "tie", "chord"), "material", "old spruce", "fir")
    project = edits.put(project, {("decay", "late"): {"member": "chord", "faces": {"top": {"rate": 1}}}})
    assert list(project.variant("same").decay) == ["rafter foot"]


def test_a_load_is_weighed_and_proved_before_it_is_removed():
    variant = PROJECT.variant(LIGHTER)
    (change,) = variant.actions["clay fill"].changes
    assert all(change.year - 1e-6 < variant.evidence[name].year < change.year for name in ("fill weighed", "proof"))
    earlier = edits.put(PROJECT, {("evidence", "fill weighed", "year"): 90})
    assert earlier.variant(LIGHTER).evidence["fill weighed"].year == 90


def test_a_prop_stays_on_its_member_when_that_moves():
    project = PROJECT.with_variant("prop", remedies.add_prop(PROJECT, "tie", 2.0, 100.0))
    frame = edits.put(project, {("structure", "nodes", "A"): [-2, 0]}).variant("prop").structure
    assert frame.nodes["Prop 1"] == pytest.approx((0.5, 0))
    assert (frame.members["tie"].nodes, frame.members["tie"].buckling_length_z) == (("A", "Prop 1", "B", "C"), 6)
    for faulty in ([4, 0], ["x", 0], [1]):
        with pytest.raises(InputError, match="structure"):
            edits.put(project, {("structure", "nodes", "A"): faulty})


def test_a_limit_stays_a_share_of_the_load_as_it_then_is():
    project = PROJECT.with_variant("half", remedies.scale_load(PROJECT, "roofing", 0.5, 100.0))
    study = {"type": "solve", "variant": "half", "paths": [["actions", "roofing", "changes", 0, "factor"]]}
    project = edits.put(project, {("analyses", "limit"): study})
    project = edits.put(project, {("actions", "roofing", "changes"): [{"year": 50, "factor": 3}]})
    changes = project.variant("half").actions["roofing"].changes
    assert [(own.year, own.factor) for own in changes] == [(50, 3), (100, 1.5)]
    assert studied(project)["limit"] == 1.5
