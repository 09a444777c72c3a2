"""The exact response of one frame with given sizes and stiffness, to a unit value of each action. Units: kN and m."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from projects.errors import quoted
from projects.model.action import SELF_WEIGHT
from solver.arrays import Floats
from solver.control import NoResult
from solver.loads.actions import GRAVITY
from solver.structures.frame.mechanics import Solution, empty_solution, find_reactions, solve
from solver.structures.frame.model import FrameModel
from solver.structures.frame.polynomials import evaluate, integral
from solver.structures.frame.system import build_system
from solver.timber.sections import area, residual, second_moment, shear_area


@dataclass(frozen=True)
class Response:
    """The first axis of each array follows `cases`: the frame's actions, then `SELF_WEIGHT`.

    Polynomials belong to the pieces of the model's loading.
    """

    cases: tuple[str, ...]
    sizes: Floats  # [element, (b, h)] in mm, after decay
    displacement: Floats  # [case, node, (x, y)], global axes
    reaction: Floats  # [case, node, (x, y, moment)], in the axes of each support
    axial: Floats  # [case, piece, power]
    moment: Floats  # [case, piece, power]
    movement: Floats  # [case, piece, (x, y), power], global axes

    def weights(self, values: Mapping[str, float]) -> Floats:
        """Return the named values in the order of `cases`, with 0 for those left out."""
        return np.array([values.get(case, 0.0) for case in self.cases])


def respond(model: FrameModel, properties: Mapping[str, Mapping[str, float]], year: float) -> Response:
    """Solve the frame with mean sizes and mean decay up to `year`. `properties` has each member's E, G and density."""
    mesh, actions = model.mesh, len(model.actions)
    system = build_system(mesh, model.loading, [min(source, actions) for source in range(model.loading.sources)])
    state = empty_solution(system, actions + 1, 1)
    sizes = _sizes(model, year)
    for rigidity, element, (b, h) in zip(state.rigidity[..., 0], mesh.elements, sizes / 1e3, strict=True):
        round_, own = model.is_round(element.member), properties[element.member]
        rigidity[0] = 1e3 * own["E"] * area(round_, b, h)
        rigidity[1] = 1e-3 / (own["E"] * second_moment(round_, b, h))
        rigidity[2] = 1e-3 / (own["G"] * shear_area(round_, b, h)) if model.project.model.shear_deformation else 0.0
    state.intensity[:actions] = 1.0
    if mesh.frame.self_weight:
        state.intensity[actions:, 0] = [
            1e-9 * GRAVITY * properties[name]["density"] * area(model.is_round(name), *model.mean_size(name))
            for name in mesh.frame.members
        ]
    solve(system, state)
    find_reactions(system, state)
    reaction = state.reaction[..., 0]
    _require_balance(reaction, state.force[..., 0], mesh.free[mesh.restraint[mesh.free] == 0])

    local = state.displacement.reshape(actions + 1, -1, 3)[..., :2]
    displacement = np.einsum("nji,cnj->cni", mesh.axes, local)
    axial, moment = _forces(model, state, system.into)
    return Response(
        (*model.loading.actions, SELF_WEIGHT),
        sizes,
        displacement,
        np.where(mesh.restraint > 0, reaction, 0.0).reshape(actions + 1, -1, 3),
        axial,
        moment,
        _movement(model, state.rigidity[..., 0], displacement, axial, moment),
    )


def mean_response(model: FrameModel, year: float = 0.0) -> Response:
    """Solve the frame with the mean value of every property."""
    means = {name: {str(key): own.laws[key].mean for key in own.laws} for name, own in model.timbers.items()}
    return respond(model, means, year)


def _sizes(model: FrameModel, year: float) -> Floats:
    sizes = []
    for element in model.mesh.elements:
        lost = [0.0, 0.0]
        for front in model.fronts:
            if front.decay in element.decay:
                lost[front.cuts_depth] += float(front.depth(front.rate.mean, front.lag.mean, year))
        sizes.append(residual(model.is_round(element.member), *model.mean_size(element.member), lost[0], lost[1]))
        if min(sizes[-1]) <= 0:
            raise NoResult(f"By year {year:g}, mean decay leaves nothing of {quoted(element.member)}.")
    return np.array(sizes)


def _require_balance(unbalanced: Floats, force: Floats, free: np.ndarray) -> None:
    """Refuse a solution that rounding has spoilt."""
    error = np.abs(unbalanced[:, free]).max(axis=1, initial=0.0)
    scale = np.maximum(np.abs(force).max(axis=(1, 2)), np.abs(unbalanced).max(axis=1))
    if not np.all(error <= 1e-5 * scale):
        raise NoResult(
            "The frame cannot be solved accurately: it is nearly a mechanism, or its stiffnesses differ too widely. "
            "Look for very soft springs and very short or thin members."
        )


def _forces(model: FrameModel, state: Solution, into: np.ndarray) -> tuple[Floats, Floats]:
    loading = model.loading
    span = np.array([element.length for element in model.mesh.elements])[loading.piece_element]
    basic = state.force[..., 0][:, loading.piece_element]
    forces = np.zeros((*basic.shape[:2], 2, 4))
    forces[:, :, 0, 0] = basic[..., 0]
    forces[:, :, 1, 1] = (basic[..., 2] - basic[..., 1]) / span
    forces[:, :, 1, 0] = basic[..., 1] + forces[:, :, 1, 1] * loading.piece_start
    for (source, piece), shape in loading.polynomials.items():
        forces[into[source], piece] += state.intensity[source, 0] * shape
    return forces[:, :, 0].copy(), forces[:, :, 1].copy()


def _movement(model: FrameModel, rigidity: Floats, displacement: Floats, axial: Floats, moment: Floats) -> Floats:
    """Integrate the strains along each element, then turn and shift it onto its two nodes."""
    loading = model.loading
    movement = np.zeros((*axial.shape[:2], 2, 6))
    for index, element in enumerate(model.mesh.elements):
        pieces, (c, s) = np.flatnonzero(loading.piece_element == index), element.direction
        stretch = slope = sag = np.zeros(len(axial))
        for piece in pieces:
            along = np.pad(integral(axial[:, piece] / rigidity[index, 0], stretch), ((0, 0), (0, 1)))
            turn = integral(moment[:, piece] * rigidity[index, 1], slope)
            across = integral(turn, sag)
            stretch, slope, sag = (evaluate(shape, loading.piece_length[piece]) for shape in (along, turn, across))
            across[:, :4] -= moment[:, piece] * rigidity[index, 2]
            movement[:, piece] = np.stack([c * along - s * across, s * along + c * across], axis=1)
        first = displacement[:, element.nodes[0]] - movement[:, pieces[0], :, 0]
        last = displacement[:, element.nodes[1]] - evaluate(movement[:, pieces[-1]], loading.piece_length[pieces[-1]])
        for piece in pieces:
            movement[:, piece, :, 0] += first + (last - first) * loading.piece_start[piece] / element.length
            movement[:, piece, :, 1] += (last - first) / element.length
    return movement
