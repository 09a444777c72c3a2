"""A frame as the survey found it, for the code check."""

from dataclasses import replace

import numpy as np

from projects.errors import listed_names
from projects.model.evidence import DecayDepth, Dimension, MeasuredLoad, ResidualSection
from solver.control import NoResult
from solver.loads.exposure import exposure
from solver.probability.distributions import law
from solver.probability.streams import Stream
from solver.structures.frame.model import FrameModel
from solver.structures.frame.variables import frame_variables
from solver.structures.plausibility import doubts

SURVEYED = (DecayDepth, ResidualSection, Dimension, MeasuredLoad)
_BLOCK, _EFFECTIVE, _MOST_BLOCKS = 2048, 16_000, 500


def as_surveyed(model: FrameModel, year: float) -> tuple[FrameModel, list[str]]:
    """Return the frame with the mean, given the findings, of each measured size, depth of decay and permanent load.

    Its decay is right for that year alone. Warnings come with it. Raises NoResult if the findings contradict the model.
    """
    project = model.project
    findings = {name: own for name, own in project.evidence.items() if isinstance(own, SURVEYED)}
    if not findings:
        return model, []
    model = replace(model, project=project.model_copy(update={"evidence": findings}))
    variables = frame_variables(model, exposure(project, model.actions, 1.0), ())
    vector, row_of = variables.vector, variables.register.row_of
    warnings, measured = doubts(vector.plausibility), {row for own in vector.measurements for row in own.rows}

    sums, weights = np.zeros(len(vector.names) + len(model.fronts)), np.zeros(2)
    for block in range(_MOST_BLOCKS):
        half = Stream(0, "surveyed", block).normal(vector.dimension, _BLOCK // 2)
        u = np.hstack([half, -half])
        x, weight = vector.to_physical(u), vector.weight(u)
        depths = [own.depth(x[a], x[b], year) for own, (a, b) in zip(model.fronts, variables.front_rows, strict=True)]
        sums += np.vstack([x, *depths]) @ weight
        weights += weight.sum(), weight @ weight
        if weights[0] ** 2 > _EFFECTIVE * weights[1]:
            break
    if not weights[0] ** 2 > _BLOCK / 10 * weights[1] or weights[0] < 1e-6:
        raise NoResult(
            f"The evidence {listed_names(own.name for own in vector.weighing)} contradicts the model, or is too sharp."
        )
    means = (sums / weights[0]).tolist()

    def gain(action: str) -> float:
        rows = measured & {row_of.get(("action", action, key)) for key in ("value", "factor")}
        return float(np.prod([means[row] / vector.laws[row].mean for row in rows if vector.laws[row].mean]))

    sizes = {
        member: {
            key: law(means[row]) if (row := row_of["member", member, key]) in measured else size
            for key, size in own.items()
        }
        for member, own in model.sizes.items()
    }
    fronts = tuple(
        front._replace(rate=law(depth / year), lag=law(0.0), reduction=1.0, until=year)
        if year and rows[0] in measured
        else front
        for front, rows, depth in zip(model.fronts, variables.front_rows, means[len(vector.names) :], strict=True)
    )
    actions = tuple(replace(own, characteristic=own.characteristic * gain(own.name)) for own in model.actions)
    return replace(model, project=project, sizes=sizes, fronts=fronts, actions=actions), warnings
