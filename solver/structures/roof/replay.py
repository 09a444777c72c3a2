"""A few sampled collapses, step by step, from a typical one to a rare large one."""

import numpy as np

from projects.model.roof import Roof, beam_name, span_name
from projects.results.robustness import Collapse, CollapseStep
from solver.control import Control
from solver.probability.streams import Stream
from solver.structures.roof.life import AREA, SKIPPING, STEPS, WEIGHT, Lives
from solver.structures.roof.sampled import SampledRoof

FRACTILES = (0.25, 0.5, 0.75, 0.9, 0.99)
_SAMPLES, _BLOCK_SECONDS, _SECONDS = 768, 0.01, 0.2


def collapses(roofs: SampledRoof, seed: int, control: Control) -> tuple[Collapse, ...]:
    """Return the failures at FRACTILES of the failed area, in a small run of the fast route; equal areas once."""
    size = int(np.clip(_BLOCK_SECONDS / roofs.cost, 1, 64))
    blocks = []
    for index in range(max(1, int(min(_SAMPLES, _SECONDS / roofs.cost)) // size)):
        control.check()
        blocks.append(roofs.block(Stream(seed, "replay", index).normal(roofs.dimension, size), SKIPPING))
    summary = np.concatenate([block.lives.summary for block in blocks])
    weights = summary[:, WEIGHT] * np.concatenate([block.weights * ~block.disproved for block in blocks])
    if not weights.any():
        return ()
    order = np.argsort(summary[:, AREA], kind="stable")
    found, skipped = {}, roofs.lowered.model.project.start_year - roofs.survived
    for fractile in FRACTILES:
        chosen = int(order[np.searchsorted(np.cumsum(weights[order]), fractile * weights.sum())])
        block, j, area = blocks[chosen // size], chosen % size, float(summary[chosen, AREA])
        steps = _steps(roofs.lowered.model.roof, Lives(*(array[j] for array in block.lives)), skipped)
        found[round(area, 6)] = Collapse(fractile=fractile, area=area, weakened=bool(block.weakened[j]), steps=steps)
    return tuple(found.values())


def _steps(roof: Roof, life: Lives, skipped: float) -> tuple[CollapseStep, ...]:
    """Return a life's steps. The years `skipped` lie before the period and were not sampled."""
    gone = [roof.state(name) == "failed" for name in roof.beam_names]
    down = {bay for bay in range(roof.bays) if gone[bay] or gone[bay + 1]}
    steps, area, one_span = [], 0.0, roof.bay_length * roof.purlins.spacing
    for number in sorted({*life.split.tolist(), *life.fallen.tolist(), *life.lost.ravel().tolist()} - {0}):
        split, fallen = (np.flatnonzero(own == number).tolist() for own in (life.split, life.fallen))
        bays = sorted({bay for beam in fallen for bay in (beam - 1, beam) if 0 <= bay < roof.bays} - down)
        down.update(bays)
        for bay in bays:
            area += roof.bay_length * roof.span - one_span * int(np.sum(life.lost[:, bay] == 0))
        members = [beam_name(beam) for beam in split + fallen]
        if not members:
            members = [span_name(line, bay) for line, bay in np.argwhere(life.lost == number).tolist()]
            area += one_span * len(members)
        year, load = life.events[number // STEPS].tolist()
        steps.append(
            CollapseStep(
                year=year + skipped,
                load=load,
                event="split" if split else "collapse" if fallen else "break",
                members=tuple(members),
                bays=tuple(bay + 1 for bay in bays),
                area=area,
            )
        )
    return tuple(steps)
