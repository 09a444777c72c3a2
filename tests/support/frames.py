"""Small frames for tests, as project data."""

from projects.model.project import Project, merge_patch
from solver.analyses import run

FIXED_TIMBER = {"f_m": 30, "E": 11000, "density": 400, "f_t0": 18, "f_c0": 24, "f_v": 4, "f_c90": 2.5, "G": 690}


def member(*nodes, **more):
    return {"nodes": list(nodes), "material": "timber", "b": 100, "h": 200, "ltb_length": 0, **more}


def frame(nodes, supports, members, loads, **patch):
    """A weightless frame of fixed timber with the permanent action G = 1, changed by a merge patch."""
    structure = {"type": "frame", "nodes": nodes, "supports": supports, "members": members, "self_weight": False}
    data = {
        "materials": {"timber": FIXED_TIMBER},
        "actions": {"G": {"kind": "permanent", "value": 1}},
        "structure": structure | {"loads": [{"action": "G", **load} for load in loads]},
    }
    return Project.from_data(merge_patch({}, merge_patch(data, patch)))


def simple_beam(span=4.0, loads=({"qy": -3},), section=None, **patch):
    members = {"beam": member("A", "B", **(section or {}))}
    loads = [{"member": "beam", **load} for load in loads]
    return frame({"A": [0, 0], "B": [span, 0]}, {"A": "pin", "B": "roller"}, members, loads, **patch)


def attempt(project, kind, threads=None, **settings):
    """Run one analysis of the given type, which may end in an error."""
    return run(project.patched({"analyses": {"test": {"type": kind, **settings}}}), "test", threads=threads)


def analyse(project, kind, **settings):
    result = attempt(project, kind, **settings)
    assert result.error is None, result.error
    return result
