"""Each element as the clauses of EN 1995-1-1 see it."""

from solver.structures.frame.mesh import Element
from solver.structures.frame.model import FrameModel
from solver.timber.clauses import Piece, k_h

_DENSEST_WITH_SIZE_EFFECT = 700.0
"""The characteristic density [kg/m³] up to which solid timber has a size factor, 3.2(3)."""
_MEAN_OVER_CHARACTERISTIC_DENSITY = 1.2  # EN 338


def piece(model: FrameModel, element: Element, size_effect: bool, k_cr: float) -> Piece:
    """Return the element's piece. Size factors follow the sound mean section: decay earns none."""
    member, timber = model.mesh.frame.members[element.member], model.timbers[element.member]
    round_, glulam = model.is_round(element.member), timber.type == "glulam"
    b, h = model.mean_size(element.member)
    light = timber.characteristic["density"] <= _DENSEST_WITH_SIZE_EFFECT * _MEAN_OVER_CHARACTERISTIC_DENSITY
    sized = size_effect and not round_ and (glulam or light)
    y, z, tipping = (
        1e3 * (element.bay if length is None else length)
        for length in (member.buckling_length_y, member.buckling_length_z, 0.0 if round_ else member.ltb_length)
    )
    bending, tension = (k_h(glulam, size) if sized else 1.0 for size in (h, max(b, h)))
    return Piece(round_, glulam, not glulam and not timber.hardwood, y, z, tipping, bending, tension, k_cr)
