import json
import os

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pydantic import ValidationError

from projects import library, limits
from projects.errors import InputError
from projects.model.project import Project, merge_patch
from projects.storage import EXAMPLES, open_project, save_project
from solver.analyses import run

TRUSS = (EXAMPLES / "king-post-truss.kingpost").read_text(encoding="utf-8")


def refusal(folder, content):
    path = folder / "bad.kingpost"
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    with pytest.raises(InputError) as caught:
        open_project(path)
    return str(caught.value)


@pytest.mark.parametrize("example", sorted(EXAMPLES.glob("*.kingpost")), ids=lambda path: path.stem)
def test_examples_come_back_as_they_were_saved(example, tmp_path):
    project = open_project(example).project
    save_project(tmp_path / "copy.kingpost", project)
    assert open_project(tmp_path / "copy.kingpost").project.model_dump_json() == project.model_dump_json()


def test_results_are_kept_and_a_new_run_gives_the_same_numbers(truss, tmp_path):
    results = {name: run(truss, name) for name in ("forces", "sound")}
    save_project(tmp_path / "truss.kingpost", truss, results)
    project, saved = open_project(tmp_path / "truss.kingpost")
    assert saved == results and saved["sound"].is_current(project, "sound")
    assert run(project, "sound").model_dump(exclude={"seconds"}) == saved["sound"].model_dump(exclude={"seconds"})


@pytest.mark.parametrize(
    ("patch", "stale"),
    [
        ({"title": "Other", "particulars": {"client": "Parish"}}, set()),
        ({"analyses": {"sound": {"seed": 2}}}, {"sound"}),
        ({"variants": {"inspected": {"evidence": {"drilling": {"value": 6}}}}}, {"life after inspection"}),
        ({"target": {"beta": 3}}, {"life", "life after inspection"}),
        ({"actions": {"snow": {"value": {"mean": 3}}}}, {"forces", "sound", "life", "life after inspection"}),
    ],
)
def test_an_edit_makes_stale_what_reads_it(truss, patch, stale):
    edited = truss.patched(patch)
    names = ("forces", "sound", "life", "life after inspection")
    assert {name for name in names if edited.fingerprint(name) != truss.fingerprint(name)} == stale


def test_a_later_library_does_not_change_a_saved_project(beam, tmp_path, monkeypatch):
    save_project(tmp_path / "beam.kingpost", beam.with_variant("weaker", {"materials": {"glulam": {"class": "GL24h"}}}))
    classes = {name: {**own, "f_m": 1.0} for name, own in library.strength_classes().items()}
    tables = merge_patch(library.tables(), {"factors": {"k_def": [9, 9, 9]}})
    monkeypatch.setattr(library, "strength_classes", lambda: classes)
    monkeypatch.setattr(library, "tables", lambda: tables)
    project = open_project(tmp_path / "beam.kingpost").project
    assert project.library.classes["GL32c"].f_m == 32 and project.library.factors.k_def[0] == 0.6
    assert project.variant("weaker").library.classes["GL24h"].f_m == 24


def test_a_project_cannot_be_changed_in_place(truss):
    with pytest.raises(ValidationError):
        truss.title = "Other"


def test_a_failed_save_leaves_the_old_file_whole(truss, beam, tmp_path, monkeypatch):
    save_project(tmp_path / "a.kingpost", truss)

    def full(_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(OSError, match="No space"):
        save_project(tmp_path / "a.kingpost", beam)
    assert open_project(tmp_path / "a.kingpost").project == truss
    assert [path.name for path in tmp_path.iterdir()] == ["a.kingpost"]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-16-le", "utf-32"])
def test_a_file_saved_again_by_an_editor_opens(truss, tmp_path, encoding):
    (tmp_path / "a.kingpost").write_bytes(TRUSS.replace("\n", "\r\n").encode(encoding))
    assert open_project(tmp_path / "a.kingpost").project == truss


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"self_weight"', '"selfweight"', "structure › selfweight: unknown key"),
        ('"mean": 25,', '"mean": NaN,', "materials › pine › f_m › mean: must be a finite number"),
        ('"mean": 25,', '"mean": "25",', 'materials › pine › f_m › mean: must be a number, not "25"'),
        ('"mean": 25,', '"mean": true,', "f_m › mean: must be a number"),
        ('"mean": 25,', '"mean": 1' + "0" * 5000 + ",", "f_m › mean: must be a finite number"),
        ('"mean": 25,', "", "materials › pine › f_m: lognormal needs one of"),
        ('"mean": 120', '"mean": -120', "structure › members › tie › b: must be above 0"),
        ('"B": [3, 0]', '"B": [0, 0]', 'members › tie › nodes: has zero length between "A" and "B"'),
        ('"B": [3, 0]', '"A": [3, 0]', 'structure › nodes: has a duplicate key: "A"'),
        ('"material": "pine"', '"material": "oak"', 'members › tie › material: there is no material named "oak"'),
        ('"node": "D"', '"node": "Z"', 'loads › item 1 › node: there is no node named "Z"'),
        ('"pin"', '"pinned"', "supports › A: must be 'pin', 'roller' or 'fixed'"),
        ('"variant": "inspected"', '"variant": "x"', 'variant: there is no variant named "x"'),
        ('"std": 2', '"std": 0', "variants › inspected › evidence › drilling › std: must be above 0"),
        ('"type": "statics"', '"type": "static"', "analyses › forces: needs a type, one of: statics"),
        ('"format": 1', '"format": 2', "format 2 needs a newer Kingpost"),
        ('"format": 1,', "", "format: is missing"),
        ('"title": "', '"title": "\\ud800', "title: holds a broken character"),
        ('"years": 50', '"years": 5000', "years: must be at most 1000"),
        ('"tie": {', '"tie" {', "line "),
    ],
)
def test_a_mistake_is_named_with_its_place(tmp_path, old, new, message):
    assert old in TRUSS
    assert message in refusal(tmp_path, TRUSS.replace(old, new, 1))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "empty"),
        (TRUSS[:700], "ends too early"),
        ("[1]", "not a Kingpost project"),
        ('{"format": 1, "title": "Dach über"}'.encode("cp1252"), "line 1: the text is not UTF-8"),
        ('{"format": 1, "title": ' + "[" * 100 + "]" * 100 + "}", "nested deeper"),
        ("[" * 10**6, "nested deeper"),
        (
            json.dumps({"format": 1, "structure": {"type": "frame", "nodes": {f"N{i}": [i, 0] for i in range(1001)}}}),
            "limit of 1000",
        ),
    ],
    ids=lambda value: str(value)[:20],
)
def test_a_broken_file_is_refused(tmp_path, content, message):
    assert message in refusal(tmp_path, content)


def test_a_file_that_is_missing_or_too_large(tmp_path, monkeypatch):
    with pytest.raises(InputError, match="cannot be read"):
        open_project(tmp_path / "none.kingpost")
    monkeypatch.setattr(limits, "FILE_BYTES", 1000)
    assert "larger than the limit" in refusal(tmp_path, TRUSS)


def places(value, path=()):
    yield path
    if isinstance(value, dict | list):
        for key in value if isinstance(value, dict) else range(len(value)):
            yield from places(value[key], (*path, key))


ANYTHING = st.recursive(
    st.none() | st.booleans() | st.floats() | st.integers() | st.sampled_from(["", "A", "tie", "normal", "C24"]),
    lambda inner: (
        st.lists(inner, max_size=3)
        | st.dictionaries(st.sampled_from(["type", "class", "mean", "A"]), inner, max_size=2)
    ),
    max_leaves=4,
)


@settings(max_examples=300)
@given(st.data())
def test_any_value_anywhere_gives_a_project_or_a_message(data):
    example = data.draw(st.sampled_from(sorted(EXAMPLES.glob("*.kingpost"))))
    tree = holder = open_project(example).project.to_data()
    *path, last = data.draw(st.sampled_from(list(places(tree))[1:]))
    for key in path:
        holder = holder[key]
    holder[last] = data.draw(ANYTHING)
    try:
        project = Project.from_data(tree)
    except InputError as error:
        assert error.problems[0].place and error.problems[0].cause
    else:
        assert Project.from_data(project.to_data()) == project


@pytest.mark.parametrize(
    ("target", "patch", "merged"),
    [
        ({"a": "b"}, {"a": None}, {}),
        ({"a": {"b": "c"}}, {"a": {"b": "d", "c": None}}, {"a": {"b": "d"}}),
        ({"a": [{"b": "c"}]}, {"a": [1]}, {"a": [1]}),
        ({"e": None}, {"a": 1}, {"e": None, "a": 1}),
        ({}, {"a": {"bb": {"ccc": None}}}, {"a": {"bb": {}}}),
    ],
)
def test_merge_patch_follows_rfc_7386(target, patch, merged):
    assert merge_patch(target, patch) == merged
