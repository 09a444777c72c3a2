"""Seeded random frames against PyNite, to 1e-6 of the largest value of each kind."""

import numpy as np
import pytest

from tests.support.frames import analyse
from tests.support.pynite import pynite_model, random_frame

COMBINATION = "Combo 1"


def assert_close(ours, theirs):
    assert np.abs(np.subtract(ours, theirs)).max() <= 1e-6 * np.abs(theirs).max()


@pytest.mark.parametrize("seed", range(24))
def test_random_frame(seed):
    project = random_frame(seed)
    result, peer = analyse(project, "statics"), pynite_model(project, {"G": 1})
    peer.analyze_linear(check_stability=False)

    def at_nodes(names, *keys):
        return [[getattr(peer.nodes[name], key)[COMBINATION] for key in keys] for name in names]

    assert_close(list(result.reactions.values()), at_nodes(result.reactions, "RxnFX", "RxnFY", "RxnMZ"))
    assert_close(list(result.displacements.values()), 1e3 * np.array(at_nodes(result.displacements, "DX", "DY")))

    ours, theirs = [], []
    for name, diagram in result.diagrams.items():
        positions = project.structure.positions(name)
        for k in range(1, len(diagram.s) - 1):
            if min(diagram.s[k] - diagram.s[k - 1], diagram.s[k + 1] - diagram.s[k]) < 1e-6:
                continue  # a force may jump here
            index = np.searchsorted(positions, diagram.s[k]) - 1
            bar, x = peer.members[f"{name}/{index}"], diagram.s[k] - positions[index]
            axes = bar.T()[:3, :3]
            flip = axes[2, 2]  # PyNite turns the axes of some members over
            moved = 1e3 * axes[:2, :2].T @ (bar.deflection("dx", x), bar.deflection("dy", x))
            theirs.append([-bar.axial(x), flip * bar.shear("Fy", x), -flip * bar.moment("Mz", x), *moved])
            ours.append([diagram.N[k], diagram.V[k], diagram.M[k], diagram.ux[k], diagram.uy[k]])
    for own, other in zip(np.transpose(ours), np.transpose(theirs), strict=True):
        assert_close(own, other)
