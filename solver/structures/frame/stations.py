"""The sections at which a sampled frame is checked.

They are each element's ends and middle, both sides of every point load, and the peaks of the moment under the typical
loads of each load case. A member loaded across it is also checked at the eighths between its nodes, as the
peak moves from sample to sample; between those the moment can be missed by at most 1/64 of the free span moment, and
only if the peak has moved that far.
"""

import math
from typing import NamedTuple

import numpy as np

from solver.arrays import Floats
from solver.structures.frame.model import FrameModel
from solver.structures.frame.polynomials import derivative, turning_points
from solver.structures.frame.response import Response
from solver.structures.frame.system import Terms, terms

_CLOSEST = 0.02  # of the element's length


class Station(NamedTuple):
    """A section `offset` [m] into a piece, and `along` [m] its element."""

    element: int
    piece: int
    offset: float
    along: float


def stations(model: FrameModel, response: Response, weights: Floats) -> list[Station]:
    """Return the stations. `weights` has a row of typical values of the response's cases for each load case."""
    loading = model.loading
    moments = np.tensordot(weights, response.moment, axes=1)
    bent = {
        int(loading.piece_element[piece])
        for (source, piece), shape in loading.polynomials.items()
        if source < len(model.actions) and shape[1].any()
    }
    found = []
    for piece, (index, start, length) in enumerate(
        zip(loading.piece_element.tolist(), loading.piece_start, loading.piece_length, strict=True)
    ):
        span = model.mesh.elements[index].length
        parts = math.ceil((8 if index in bent else 2) * span / model.mesh.elements[index].bay - 1e-9)
        even = np.linspace(0, span, parts + 1) - start
        peaks = [peak for moment in moments[:, piece] for peak in turning_points(moment, length)]
        offsets = [0.0, length]
        for offset in (*peaks, *even) if index in bent else (*even, *peaks):
            closest = span * (_CLOSEST if index in bent else 5 * _CLOSEST)
            if 0 < offset < length and min(abs(offset - other) for other in offsets) > closest:
                offsets.append(offset)
        found += [Station(index, piece, offset, start + offset) for offset in sorted(offsets)]
    return found


def own_load_effects(model: FrameModel, places: list[Station]) -> Terms:
    """Return N, V and M [kN, kNm] that each source causes at each station of its simply supported element."""
    in_piece: dict[int, list[int]] = {}
    for number, station in enumerate(places):
        in_piece.setdefault(station.piece, []).append(number)
    powers = np.array([station.offset for station in places])[:, None] ** np.arange(4)
    rows = []
    for (source, piece), (N, M) in model.loading.polynomials.items():
        effects = powers[in_piece[piece]] @ np.array([N, np.append(derivative(M), 0.0), M]).T
        rows += [((source, number), own) for number, own in zip(in_piece[piece], effects, strict=True)]
    return terms(rows, 3)
