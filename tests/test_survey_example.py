"""The example of an old roof tells the story that docs/options.md says it does."""

from projects.storage import EXAMPLES, open_project
from solver.analyses import run


def test_mending_the_gutter_is_the_least_that_must_be_done():
    project = open_project(EXAMPLES / "old-roof-survey.kingpost")[0]
    results = {name: run(project, name) for name in project.analyses}
    assert results.pop("Eurocode check").utilisation > 1
    assert not any(own.error or own.warnings for own in results.values())
    assert results["Next 15 years"].beta < project.target.beta
    compared = results["Options"]
    assert [own.sufficient for own in compared.options] == [False, True, True, True]
    assert compared.options[compared.best].variant == "Mend the gutter"
