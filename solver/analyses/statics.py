"""Forces, reactions and displacements of a frame under mean values."""

import numpy as np

from projects.model.action import SELF_WEIGHT
from projects.model.analysis import Statics
from projects.model.project import Project
from projects.results import Diagram, MemberForces, StaticsResult
from solver.analyses.warm_up import kernel_loader
from solver.arrays import Floats
from solver.control import Control
from solver.loads.actions import ResolvedAction, compatible
from solver.structures.frame.cautions import general_warnings
from solver.structures.frame.model import FrameModel, frame_model
from solver.structures.frame.polynomials import derivative, evaluate, turning_points
from solver.structures.frame.response import mean_response
from solver.structures.frame.specimen import specimen

_POINTS_PER_ELEMENT = 16


load_kernels = kernel_loader(lambda: analyse(specimen(), Statics(), Control()))


def analyse(project: Project, analysis: Statics, control: Control) -> StaticsResult:
    """Solve the frame under the mean value of each action times its factor."""
    model = frame_model(project)
    response = mean_response(model, analysis.year)
    factors = _all_at_once(model) if analysis.factors is None else analysis.factors
    values = {
        action.name: action.mean * action.scale(analysis.year) * factors.get(action.name, 0.0)
        for action in model.actions
    }
    weights = response.weights(values | {SELF_WEIGHT: factors.get(SELF_WEIGHT, 1.0)})
    displacement, reaction, axial, moment, movement = (
        np.tensordot(weights, unit, axes=1)
        for unit in (response.displacement, response.reaction, response.axial, response.moment, response.movement)
    )
    mesh = model.mesh
    reaction[:, :2] = np.einsum("nji,nj->ni", mesh.axes, reaction[:, :2])
    diagrams = {}
    for name in mesh.frame.members:
        control.check()
        diagrams[name] = _diagram(model, name, axial, moment, 1e3 * movement)
    return StaticsResult(
        reactions={name: reaction[node].tolist() for name, node in mesh.supported.items()},
        displacements={name: (1e3 * displacement[node]).tolist() for name, node in mesh.node_index.items()},
        members={name: _extremes(diagram) for name, diagram in diagrams.items()},
        diagrams=diagrams,
        warnings=tuple(general_warnings(model, response, weights[None])),
    )


def _all_at_once(model: FrameModel) -> dict[str, float]:
    """Return a factor of 1 for each action; of those that exclude each other, for the first alone."""
    acting: list[ResolvedAction] = []
    for action in model.actions:
        if all(compatible(action, other) for other in acting):
            acting.append(action)
    return {action.name: 1.0 for action in acting}


def _diagram(model: FrameModel, member: str, axial: Floats, moment: Floats, movement: Floats) -> Diagram:
    """Sample the member evenly, and wherever a force or the total displacement has an extreme."""
    loading, columns = model.loading, list[list[Floats]]()
    for index in model.mesh.of_member[member]:
        element = model.mesh.elements[index]
        for piece in np.flatnonzero(loading.piece_element == index):
            start, length, (ux, uy) = loading.piece_start[piece], loading.piece_length[piece], movement[piece]
            forces = axial[piece], derivative(moment[piece]), moment[piece]
            squared = np.convolve(ux, ux) + np.convolve(uy, uy)
            even = np.linspace(0, length, 2 + int(_POINTS_PER_ELEMENT * length / element.length * 0.999))
            at = np.unique(np.concatenate([even, *(turning_points(shape, length) for shape in (*forces, squared))]))
            place = model.mesh.points[element.nodes[0], :, None] + np.outer(element.direction, start + at)
            columns.append([element.start + start + at, *place, *(evaluate(shape, at) for shape in (*forces, ux, uy))])
    return Diagram(**dict(zip(Diagram.model_fields, np.concatenate(columns, axis=1).tolist(), strict=True)))


def _extremes(diagram: Diagram) -> MemberForces:
    N, V, M = ((min(values), max(values)) for values in (diagram.N, diagram.V, diagram.M))
    return MemberForces(N=N, V=V, M=M, deflection=float(np.hypot(diagram.ux, diagram.uy).max()))
