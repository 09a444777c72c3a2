"""Strength tests: what they make of the material, beside their own EN 14358 value and probability plot."""

import numpy as np

from gui.drawing.numbers import figure
from gui.editors import resolved
from gui.importing.content import probability_chart
from gui.results.content import Banner, Block, Column, Paragraph, Plot, Table, numeric
from projects.errors import InputError
from projects.model.evidence import StrengthTests
from projects.model.material import PROPERTY_LABELS
from projects.model.project import Project

_LEAST_TESTS = 3


def tests_blocks(project: Project, name: str) -> list[Block]:
    """Return the property before and after all tests of its material, and the figures of this series alone."""
    from solver.probability import fitting
    from solver.timber.tested import tested

    found = project.evidence[name]
    assert isinstance(found, StrengthTests)
    (words, unit), values = PROPERTY_LABELS[found.property], np.array(found.values)
    series = {
        key: own
        for key, own in project.evidence.items()
        if isinstance(own, StrengthTests) and own.material == found.material
    }
    blocks: list[Block] = []
    rows = []
    if (timber := resolved.material(project, found.material)) is not None:
        try:
            for title, own in (("Before the tests", timber), ("Updated by the tests", tested(timber, series)[0])):
                law = own.laws[found.property]
                rows.append([title, *(figure(float(x), 3) for x in (law.mean, law.std, law.fractile(0.05)))])
        except InputError as error:
            blocks.append(Banner("warning", "", f"No update: {error.problems[0].cause}."))
    if len(values) >= _LEAST_TESTS:
        characteristic, k_s = fitting.characteristic_value(values)
        title = f"These {len(values)} results alone, EN 14358"
        rows.append([title, *(figure(float(x), 3) for x in (values.mean(), values.std(ddof=1), characteristic))])
        note = f"EN 14358 gives the 5 % value at 75 % confidence, here with a factor of {k_s:.2f}."
    else:
        note = f"The value of EN 14358 and the plot need {_LEAST_TESTS} results."
    columns = [Column(f"{words} [{unit}]"), *numeric("Mean", "Deviation", "5 % value")]
    blocks += [
        Table(f"The timber {found.material}", columns, rows),
        Paragraph(f"{note} β uses the update; the Eurocode check uses neither.", True),
    ]
    if len(values) >= _LEAST_TESTS and fitting.varies(values):
        plot = fitting.probability_plot(values, fitting.fit(values, "lognormal"))
        blocks.append(Plot("Probability plot", probability_chart(plot, f"{words} [{unit}]", "lognormal", "Results")))
    return blocks
