"""Files as each format saved them, with results of every type. Every later release must open them, whole.

They are never written again: a new format adds its own folder beside them.
"""

import json
from pathlib import Path

import pytest

from projects.model.sampling import Sampled
from projects.storage import EXAMPLES, open_project, save_project
from solver.analyses import run

FIXTURES = sorted((Path(__file__).parent / "fixtures").glob("format-*/*.kingpost"))


def assert_holds(whole, part, place=""):
    """A later release may add keys, but every saved value must still be there."""
    if isinstance(part, dict):
        for key, value in part.items():
            assert key in whole, f"{place} › {key} is lost"
            assert_holds(whole[key], value, f"{place} › {key}")
    elif isinstance(part, list):
        for index, (own, saved) in enumerate(zip(whole, part, strict=True)):
            assert_holds(own, saved, f"{place} › {index}")
    else:
        assert whole == part, place


@pytest.mark.parametrize("file", FIXTURES, ids=lambda file: f"{file.parent.name}/{file.stem}")
def test_a_released_file_opens_whole(file):
    saved, opened = json.loads(file.read_text(encoding="utf-8")), open_project(file)
    results = {name: own.model_dump(mode="json") for name, own in opened.results.items()}
    assert_holds(opened.project.to_data() | {"results": results}, saved)


def test_the_fixtures_hold_every_kind_of_structure_and_result():
    opened = [open_project(file) for file in FIXTURES]
    assert {own.project.structure.type for own in opened if own.project.structure} == {"frame", "roof", "formula"}
    assert len({result.type for own in opened for result in own.results.values() if result.error is None}) == 11


def quicker(project):
    """The project with few samples in each analysis, and in those that its studies run."""
    few = {"samples": 500, "cov": None}
    patch = {name: few for name, own in project.analyses.items() if isinstance(own, Sampled)}
    patch |= {
        name: {"of": few} for name, own in project.analyses.items() if isinstance(getattr(own, "of", None), Sampled)
    }
    return project.patched({"analyses": patch})


@pytest.mark.parametrize("example", sorted(EXAMPLES.glob("*.kingpost")), ids=lambda path: path.stem)
def test_an_example_saved_reopened_and_run_again_gives_identical_numbers(example, tmp_path):
    project = quicker(open_project(example).project)
    first = {name: run(project, name) for name in project.analyses}
    save_project(tmp_path / "copy.kingpost", project, first)
    reopened = open_project(tmp_path / "copy.kingpost")
    assert reopened.results == first and not any(own.error for own in first.values())
    for name, result in first.items():
        assert result.is_current(reopened.project, name)
        assert run(reopened.project, name).model_dump(exclude={"seconds"}) == result.model_dump(exclude={"seconds"})
