"""A frame project with everything looked up and checked: what statics, code check and reliability start from."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from projects.errors import InputError, Place
from projects.model.project import Project
from projects.model.quantity import Distribution
from solver.arrays import Floats
from solver.loads.actions import ResolvedAction, resolve
from solver.probability.distributions import Law, law_at
from solver.structures.frame.loading import Loading, build_loading
from solver.structures.frame.mesh import Mesh, build_mesh
from solver.structures.frame.stability import refuse_mechanism
from solver.timber.decay import Front, fronts
from solver.timber.properties import Timber, timber

_SIZES = 2.0, 20_000.0  # mm


class BearingSite(NamedTuple):
    """Where an element rests on a support. `normal` lies across the element, in the axes of the support."""

    support: str
    node: int
    element: int
    position: float
    normal: Floats
    length: float
    room: tuple[float, float]  # timber beyond each end of the contact [mm]
    k_c90: float


@dataclass(frozen=True)
class FrameModel:
    """A stable frame. `actions` are those that load it, in the order of the loading's sources."""

    project: Project
    mesh: Mesh
    loading: Loading
    actions: tuple[ResolvedAction, ...]
    timbers: Mapping[str, Timber]  # by member
    sizes: Mapping[str, Mapping[str, Law]]  # by member: b and h, or d
    fronts: tuple[Front, ...]
    bearings: tuple[BearingSite, ...]

    @property
    def change_years(self) -> list[float]:
        """The years in which an action changes, in order."""
        return sorted({change.year for action in self.actions for change in action.changes})

    def is_round(self, member: str) -> bool:
        """Tell whether the member's section is round."""
        return "d" in self.sizes[member]

    def mean_size(self, member: str) -> tuple[float, float]:
        """Return the mean b and h [mm] of the sound section."""
        b, h = ("d", "d") if self.is_round(member) else ("b", "h")
        return float(self.sizes[member][b].mean), float(self.sizes[member][h].mean)


def frame_model(project: Project) -> FrameModel:
    """Look up and check the project's frame. Raises InputError, for a mechanism too."""
    mesh = build_mesh(project)
    refuse_mechanism(mesh)
    loading, members = build_loading(mesh), mesh.frame.members
    materials = {name: timber(project, name) for name in dict.fromkeys(m.material for m in members.values())}
    return FrameModel(
        project,
        mesh,
        loading,
        tuple(resolve(project, name) for name in loading.actions),
        {name: materials[member.material] for name, member in members.items()},
        {
            name: {
                key: _size(size, ("structure", "members", name, key))
                for key in "bhd"
                if (size := getattr(member, key)) is not None
            }
            for name, member in members.items()
        },
        tuple(front for name in project.decay for front in fronts(project, name)),
        tuple(site for name in mesh.supported if (site := _bearing_site(mesh, name))),
    )


def _size(quantity: float | Distribution, place: Place) -> Law:
    size = law_at(quantity, place)
    if not _SIZES[0] <= size.mean <= _SIZES[1]:
        raise InputError(
            place, f"must lie between {_SIZES[0]:g} and {_SIZES[1]:g}, not at {size.mean:g}: sections are in mm"
        )
    return size


def _bearing_site(mesh: Mesh, support: str) -> BearingSite | None:
    bearing, node = mesh.frame.support(support).bearing, mesh.supported[support]
    if bearing is None:
        return None
    candidates = [i for i in mesh.at_node[node] if bearing.member in (None, mesh.elements[i].member)]
    # Where a member runs through the node, a decaying side is the one that counts.
    index = min(candidates, key=lambda i: (round(abs(mesh.elements[i].direction[1]), 6), -len(mesh.elements[i].decay)))
    element = mesh.elements[index]
    if mesh.frame.members[element.member].d is not None:
        cause = "bearing can be checked on a rectangular section only"
        raise InputError(("structure", "supports", support, "bearing"), cause)
    position = element.start + element.length * (element.nodes[1] == node)
    beyond = (position, mesh.frame.positions(element.member)[-1] - position)
    before, after = (1e3 * distance - bearing.length / 2 for distance in beyond)
    normal = mesh.axes[node] @ np.array([-element.direction[1], element.direction[0]])
    return BearingSite(support, node, index, position, normal, bearing.length, (before, after), bearing.k_c90)
