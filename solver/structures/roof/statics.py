"""The forces in the purlin lines, and the loads that they put on the beams.

Both are linear in the same *causes*, in this order: the load on the roof [kN/m²], the density [kg/m³] of each of the
purlins' materials, and the number 1, which carries what does not vary.
"""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from projects.model.roof import Purlins, beam_name
from solver.arrays import Bools, Floats
from solver.structures.roof.model import RoofModel
from solver.structures.roof.three_moments import support_moments
from solver.timber.sections import second_moment, shear_area

Values = Mapping[str, Mapping[str, float]]
"""E, G and density by material."""


class Line(NamedTuple):
    """The purlin lines `alike`. Each axis is given the whole vertical load; the slope's share is applied later.

    Arrays: `stiffness[axis, bay]` EI [kNm²], `shear_compliance[bay]` 1 / GA [1/kN], `compliance[axis, bay, 3]`,
    `loads[cause, bay]` [kN/m] and the moments over the beams, `moments[axis, cause, beam]` [kNm].
    """

    alike: list[int]
    spans: list[Purlins]
    standing: Bools
    stiffness: Floats
    shear_compliance: Floats
    compliance: Floats
    loads: Floats
    moments: Floats

    def moment(self, bay: int, x: Floats, length: float) -> Floats:
        """Return the moment[axis, cause, place] at the places x [m] of a span."""
        left, right = self.moments[..., bay, None], self.moments[..., bay + 1, None]
        return left + (right - left) * x / length + self.loads[:, bay, None] * x * (length - x) / 2


class RoofStatics:
    """The lines as they stand, and the beams' loads [kN/m]: `beam_loads[beam, cause]` and `beam_weights[beam]`.

    A beam's weight is to be multiplied by its own density. Beams bear the reactions of the intact purlins.
    """

    def __init__(self, model: RoofModel, values: Values) -> None:
        roof = model.roof
        self._model, self._values, self.joined = model, values, roof.purlins.layout != "simple"
        self.settlement = roof.settlement / 1e3 / roof.bay_length
        """A split beam's settlement over the bay length."""
        kinds: dict[int, list[int]] = {}
        for line, first in enumerate(roof.first_alike()):
            kinds.setdefault(first, []).append(line)
        spans = {first: [roof.purlin(first, bay) for bay in range(roof.bays)] for first in kinds}
        self.materials = list(dict.fromkeys(span.material for own in spans.values() for span in own))
        self.lines = [self._line(alike, spans[first]) for first, alike in kinds.items()]

        beams = [roof.beam(beam) for beam in range(roof.bays + 1)]
        self.beam_weights = np.array(
            [model.weight(own.b / 1e3 * roof.profile(beam).mean_depth) for beam, own in enumerate(beams)]
        )
        reactions = np.sum([len(line.alike) * self._reactions(line) for line in self.lines], axis=0)
        intact = reactions.T / (roof.lines * roof.purlins.spacing)
        self.beam_loads = intact.copy()
        for beam, own in enumerate(beams):
            if roof.state(beam_name(beam)) == "failed":
                shed = np.append(intact[beam, :-1], self.beam_weights[beam] * values[own.material]["density"])
                for neighbour in {beam - 1, beam + 1} & set(range(len(beams))):
                    self.beam_loads[neighbour] += roof.redistribution * shed

    def _line(self, alike: list[int], spans: list[Purlins]) -> Line:
        model, roof, length = self._model, self._model.roof, self._model.roof.bay_length
        stiffness, shear = np.empty((2, roof.bays)), np.zeros(roof.bays)
        loads = np.zeros((len(self.materials) + 2, roof.bays))
        loads[0] = roof.purlins.spacing
        for bay, span in enumerate(spans):
            b, h, own = span.b / 1e3, span.h / 1e3, self._values[span.material]
            stiffness[:, bay] = [1e3 * own["E"] * second_moment(False, *sizes) for sizes in ((b, h), (h, b))]
            if model.project.model.shear_deformation:
                shear[bay] = 1 / (1e3 * own["G"] * shear_area(False, b, h))
            loads[1 + self.materials.index(span.material), bay] = model.weight(b * h)
        near, far = length / (3 * stiffness) + shear / length, length / (6 * stiffness) - shear / length
        compliance = np.stack([near, far, length**3 / (24 * stiffness)], axis=-1)
        standing = np.array([roof.stands(alike[0], bay) for bay in range(roof.bays)])
        sunk = np.zeros((len(loads), roof.bays + 1))
        sunk[-1] = [self.settlement * (roof.state(name) == "split") for name in roof.beam_names]
        moments = [
            [support_moments(axis, self.joined, standing, *cause) for cause in zip(loads, sunk, strict=True)]
            for axis in compliance
        ]
        return Line(alike, spans, standing, stiffness, shear, compliance, loads, np.array(moments))

    def _reactions(self, line: Line) -> Floats:
        """Return the intact line's vertical reactions[cause, beam] [kN]."""
        roof = self._model.roof
        whole, level, length = np.ones(roof.bays, dtype=bool), np.zeros(roof.bays + 1), roof.bay_length
        shares = np.cos(np.radians(roof.pitch)) ** 2, np.sin(np.radians(roof.pitch)) ** 2
        moments = np.zeros((len(line.loads), roof.bays + 1))
        for share, axis in zip(shares, line.compliance, strict=True):
            moments += share * np.array([support_moments(axis, self.joined, whole, own, level) for own in line.loads])
        tilt, half = np.diff(moments) / length, line.loads * length / 2
        return np.pad(half + tilt, ((0, 0), (0, 1))) + np.pad(half - tilt, ((0, 0), (1, 0)))
