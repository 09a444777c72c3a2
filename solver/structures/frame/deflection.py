"""The code check of a frame's deflection: EN 1995-1-1:2004+A1:2008, 2.2.3 and 7.2."""

from collections.abc import Sequence

import numpy as np

from projects.results import Check
from solver.arrays import Floats
from solver.structures.frame.model import FrameModel
from solver.structures.frame.polynomials import evaluate, turning_points
from solver.structures.frame.response import Response
from solver.structures.frame.spans import Span, spans
from solver.timber.wording import deflection_wording

_NIL = 1e-9  # m


def deflection_checks(
    model: FrameModel, response: Response, names: Sequence[str], weights: Floats, final: bool
) -> list[Check]:
    """Return each member's worst span. `weights` has a row of values of the response's cases for each combination.

    Deflection is measured across the chord between the span's ends. A cantilever's is measured from its root, and may
    be twice as large.
    """
    code, loading = model.project.code, model.loading
    divisor = code.deflection_final if final else code.deflection_instant
    worst: dict[str, Check] = {}
    for span in spans(model.mesh):
        length = float(np.linalg.norm(np.subtract(*model.mesh.points[list(span.nodes)])))
        limit = divisor / 2 if span.cantilever else divisor
        for piece in np.flatnonzero(np.isin(loading.piece_element, span.elements)).tolist():
            shapes, extent = np.dot(weights, _across_chord(model, response, span, piece)), loading.piece_length[piece]
            combination = int(np.argmax(np.abs(evaluate(shapes, np.linspace(0, extent, 65))).max(axis=1)))
            places = np.array([0.0, extent, *turning_points(shapes[combination], extent)])
            values = np.abs(evaluate(shapes[combination], places))
            element, used = model.mesh.elements[loading.piece_element[piece]], values.max() * limit / length
            if values.max() > _NIL and (element.member not in worst or used > worst[element.member].utilisation):
                worst[element.member] = Check(
                    member=element.member,
                    mode="deflection",
                    limit_state="serviceability",
                    combination=names[combination],
                    k_mod=None,
                    position=element.start + loading.piece_start[piece] + places[np.argmax(values)],
                    utilisation=used,
                    **deflection_wording(final, 1e3 * values.max(), 1e3 * length, limit)._asdict(),
                )
    return list(worst.values())


def _across_chord(model: FrameModel, response: Response, span: Span, piece: int) -> Floats:
    """Return, for each case, the piece's movement across the span's chord, less that of the chord."""
    mesh, (first, last) = model.mesh, span.nodes
    chord = mesh.points[last] - mesh.points[first]
    normal = np.array([-chord[1], chord[0]]) / np.linalg.norm(chord)
    shapes = np.einsum("cxk,x->ck", response.movement[:, piece], normal)
    shapes[:, 0] -= response.displacement[:, first] @ normal
    if not span.cantilever:
        element = mesh.elements[model.loading.piece_element[piece]]
        start = mesh.points[element.nodes[0]] + model.loading.piece_start[piece] * np.array(element.direction)
        share = np.array([start - mesh.points[first], element.direction]) @ chord / (chord @ chord)
        shapes[:, :2] -= np.outer((response.displacement[:, last] - response.displacement[:, first]) @ normal, share)
    return shapes
