"""A project's evidence, as measurements on a frame's variables."""

from dataclasses import dataclass, replace

import numpy as np

from projects.errors import InputError
from projects.model.condition import Face
from projects.model.evidence import DecayDepth, Dimension, MeasuredLoad, Reading, ResidualSection, StrengthTests
from solver.arrays import Floats
from solver.reliability.updating import Measurement
from solver.structures.frame.model import FrameModel
from solver.structures.plausibility import Plausibility
from solver.structures.register import Register
from solver.timber.decay import Front
from solver.timber.tested import tested


def with_tests(model: FrameModel) -> tuple[FrameModel, Plausibility]:
    """Return the frame with its materials given their test results."""
    members, timbers = model.mesh.frame.members, dict(model.timbers)
    plausibility: dict[tuple[str, ...], float] = {}
    tests = {name: own for name, own in model.project.evidence.items() if isinstance(own, StrengthTests)}
    for material in dict.fromkeys(own.material for own in tests.values()):
        if users := [name for name, member in members.items() if member.material == material]:
            updated, fit = tested(
                timbers[users[0]], {name: own for name, own in tests.items() if own.material == material}
            )
            timbers |= dict.fromkeys(users, updated)
            plausibility |= fit
    return replace(model, timbers=timbers), plausibility


@dataclass(frozen=True)
class _Times:
    factor: float = 1.0

    def __call__(self, *values: Floats) -> Floats:
        return self.factor * np.prod(np.broadcast_arrays(*values), axis=0)


@dataclass(frozen=True)
class _Decayed:
    """The depth that the fronts have taken, or what they leave of a size that comes first among the values.

    Each front has its lag and its rate. Of a round section, the direction that loses more counts.
    """

    fronts: tuple[Front, ...]
    year: float

    def __call__(self, *values: Floats) -> Floats:
        sized = len(values) % 2
        lost = [np.zeros(1), np.zeros(1)]
        for front, lag, rate in zip(self.fronts, values[sized::2], values[sized + 1 :: 2], strict=True):
            lost[front.cuts_depth] = lost[front.cuts_depth] + front.depth(rate, lag, self.year)
        return values[0] - np.maximum(*lost) if sized else np.maximum(*lost)


def measurements(model: FrameModel, register: Register) -> list[Measurement]:
    """Return the findings that measure variables. Raises InputError for one that nothing random can explain."""
    found = []
    for name, own in model.project.evidence.items():
        predict: _Times | _Decayed = _Times()
        parts: list[tuple[object, ...]]
        if isinstance(own, Dimension):
            parts = [("member", own.member, own.side)]
        elif isinstance(own, Reading):
            parts = [("member", own.member, own.property)]
        elif isinstance(own, MeasuredLoad):
            action = next((a for a in model.actions if a.name == own.action and a.permanent), None)
            if action is None:
                raise InputError(("evidence", name, "action"), "must be a permanent action that loads the structure")
            parts = [("action", own.action, key) for key in ("factor", "value")[action.factor is None :]]
            predict = _Times(action.scale(model.project.dates.age if own.year is None else own.year))
        elif isinstance(own, DecayDepth):
            predict, parts = _decayed(model, own.decay, (own.face,), own.year)
        elif isinstance(own, ResidualSection):
            member = model.project.decay[own.decay].member
            side = "d" if model.is_round(member) else own.side
            faces: dict[str, tuple[Face, ...]] = {"h": ("top", "bottom"), "b": ("left", "right")}
            predict, parts = _decayed(model, own.decay, faces.get(side, faces["h"] + faces["b"]), own.year)
            parts.insert(0, ("member", member, side))
        else:
            continue
        if missing := [part for part in parts if part not in register.row_of]:
            raise InputError(("evidence", name), f"the member has no single value of {missing[0][-1]} to measure")
        rows = tuple(register.row_of[part] for part in parts)
        if all(register.laws[row].fixed for row in rows):
            cause = "measures a fixed number, which evidence cannot change: give it a distribution, or enter the value"
            raise InputError(("evidence", name), cause)
        none_found = isinstance(own, DecayDepth) and own.none_found
        found.append(Measurement(name, rows, predict, own.value, own.std, none_found))
    return found


def _decayed(
    model: FrameModel, decay: str, faces: tuple[Face, ...], year: float
) -> tuple[_Decayed, list[tuple[object, ...]]]:
    fronts = tuple(front for front in model.fronts if front.decay == decay and front.face in faces)
    return _Decayed(fronts, year), [("decay", decay, front.face, key) for front in fronts for key in ("lag", "rate")]
