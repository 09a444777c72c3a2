"""Random frames, and the same frames in PyNite, an independent solver."""

import math
from itertools import pairwise

import numpy as np
from Pynite import FEModel3D

from tests.support.frames import frame, member


def random_frame(seed):
    """A grid of bays and storeys with shaken nodes, some braces, hinges, springs, and loads of every kind."""
    random = np.random.default_rng(seed)
    bays, storeys = int(random.integers(1, 4)), int(random.integers(1, 3))
    nodes = {
        f"N{i}{j}": (np.array([3.0 * i, 2.5 * j]) + random.uniform(-0.6, 0.6, 2)).tolist()
        for i in range(bays + 1)
        for j in range(storeys + 1)
    }

    def sized(*ends, hinged=0.0):
        ends = ends[:: random.choice([1, -1])]
        hinges = [end for end in (ends[0], ends[-1]) if random.random() < hinged]
        if random.random() < 0.2:
            return member(*ends, hinges=hinges, b=None, h=None, d=random.uniform(100, 250))
        return member(*ends, hinges=hinges, b=random.uniform(60, 200), h=random.uniform(100, 300))

    members = {f"post {i}": sized(*(f"N{i}{j}" for j in range(storeys + 1))) for i in range(bays + 1)}
    for i in range(bays):
        for j in range(1, storeys + 1):
            members[f"beam {i}{j}"] = sized(f"N{i}{j}", f"N{i + 1}{j}", hinged=0.3)
            if random.random() < 0.5:
                members[f"brace {i}{j}"] = sized(f"N{i}{j - 1}", f"N{i + 1}{j}", hinged=0.7)
    springs = {"x": random.uniform(1e3, 1e4), "y": random.uniform(1e4, 1e5), "rotation": random.uniform(100, 1e3)}
    supports = {f"N{i}0": ["pin", "fixed", springs][random.integers(3)] for i in range(bays + 1)} | {"N00": "fixed"}

    def values(*keys):
        return {key: random.uniform(-5, 5) for key in keys}

    loads = [{"node": f"N{i}{storeys}", **values("fx", "fy", "mz")} for i in range(bays + 1)]
    for name, own in members.items():
        length = sum(math.dist(nodes[a], nodes[b]) for a, b in pairwise(own["nodes"]))
        start, end, at = length * random.uniform([0, 0.55, 0.05], [0.45, 1, 0.95])
        choices = (
            values("qx", "qy"),
            {"start": start, "end": end, **values("qx", "qy", "qx_end", "qy_end")},
            {"at": at, **values("fx", "fy")},
        )
        loads += [{"member": name, **load} for load in choices if random.random() < 0.5]
    return frame(nodes, supports, members, loads, structure={"self_weight": bool(seed % 2)})


def pynite_model(project, values):
    """The project's frame under these values of its actions, in kN and m. Its members are named "member/index"."""
    structure, model = project.structure, FEModel3D()

    def mean(quantity):
        return getattr(quantity, "mean", quantity)

    for name, (x, y) in structure.nodes.items():
        model.add_node(name, x, y, 0)
        support = structure.support(name) if name in structure.supports else None
        held = (support.x, support.y, support.rotation) if support else ("free",) * 3
        model.def_support(name, held[0] == "fixed", held[1] == "fixed", True, True, True, held[2] == "fixed")
        for direction, stiffness in zip(("DX", "DY", "RZ"), held, strict=True):
            if not isinstance(stiffness, str):
                model.def_support_spring(name, direction, stiffness)
    for name, own in structure.members.items():
        material = project.materials[own.material]
        model.add_material(name, 1e3 * mean(material.E), 1e6, 0.3, 0)
        if own.d:
            area, inertia = math.pi * (own.d / 2e3) ** 2, math.pi * (own.d / 1e3) ** 4 / 64
        else:
            area, inertia = mean(own.b) * mean(own.h) / 1e6, mean(own.b) * mean(own.h) ** 3 / 12e12
        model.add_section(name, area, inertia, inertia, inertia)
        for index, (a, b) in enumerate(pairwise(own.nodes)):
            model.add_member(f"{name}/{index}", a, b, name, name)
            model.def_releases(f"{name}/{index}", Rzi=a in own.hinges, Rzj=b in own.hinges)
            if structure.self_weight:
                weight = 9.81e-3 * mean(material.density) * area
                model.add_member_dist_load(f"{name}/{index}", "FY", -weight, -weight)
    for load in structure.loads:
        _add_load(model, structure, load, values[load.action])
    return model


def _add_load(model, structure, load, value):
    if load.node:
        for direction, force in (("FX", load.fx), ("FY", load.fy), ("MZ", load.mz)):
            model.add_node_load(load.node, direction, value * (force or 0))
        return
    positions = structure.positions(load.member)
    start, end = load.start or 0, load.end or positions[-1]
    for index, (low, high) in enumerate(pairwise(positions)):
        name = f"{load.member}/{index}"
        if load.at is not None:
            for direction, force in (("FX", load.fx), ("FY", load.fy)) if low <= load.at < high else ():
                model.add_member_pt_load(name, direction, value * (force or 0), load.at - low)
        elif max(low, start) < min(high, end):
            edges = np.array([max(low, start), min(high, end)])
            for direction, first, last in (("FX", load.qx, load.qx_end), ("FY", load.qy, load.qy_end)):
                levels = value * np.interp(edges, [start, end], [first or 0, (first or 0) if last is None else last])
                model.add_member_dist_load(name, direction, *levels, *np.minimum(edges - low, model.members[name].L()))
