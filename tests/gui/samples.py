"""Projects and made-up results for the tests of the views, which need no solver."""

from projects.model.project import Project
from projects.results import (
    Check,
    CodeCheckResult,
    CombinationUsed,
    Component,
    Diagram,
    Estimate,
    MemberForces,
    ReliabilityResult,
    StaticsResult,
    Variable,
)
from projects.version import VERSION

HOSTILE = "<b>x</b> & my_beam"


def two_beams(first=HOSTILE, **keys):
    """Two simple spans of 4 m under 2 kN/m: M = 4 kNm and V = R = 4 kN."""
    section = {"material": "timber", "b": 100, "h": 200}
    return Project.from_data(
        {
            "title": "Two <i>beams</i>",
            "materials": {"timber": {"class": "C24"}},
            "actions": {"snow": {"kind": "snow", "characteristic": 1}},
            "structure": {
                "type": "frame",
                "nodes": {"A": [0, 0], "B": [4, 0], "C": [5, 0], "D": [9, 0]},
                "supports": {"A": "pin", "B": "roller", "C": "pin", "D": "roller"},
                "members": {first: {"nodes": ["A", "B"], **section}, "second": {"nodes": ["C", "D"], **section}},
                "loads": [{"action": "snow", "member": name, "qy": -2} for name in (first, "second")],
            },
            "target": {"beta": 3.8, "period": 50},
            "analyses": {
                "forces": {"type": "statics"},
                "eurocode": {"type": "code_check"},
                "safety": {"type": "reliability", "period": 50, "seed": 77},
            },
            **keys,
        }
    )


def stamped(project, name, result):
    return result.model_copy(update={"inputs": project.fingerprint(name), "version": VERSION})


def statics(project):
    s = [0.25 * step for step in range(17)]
    frame, zeros = project.structure, [0.0] * len(s)
    diagrams = {
        name: Diagram(
            s=s,
            x=[frame.nodes[member.nodes[0]][0] + at for at in s],
            y=zeros,
            N=zeros,
            V=[4 - 2 * at for at in s],
            M=[at * (4 - at) for at in s],
            ux=zeros,
            uy=[-at * (64 - 8 * at**2 + at**3) / 8 for at in s],
        )
        for name, member in frame.members.items()
    }
    result = StaticsResult(
        reactions=dict.fromkeys(frame.supports, (0, 4, 0)),
        displacements=dict.fromkeys(frame.nodes, (0, 0)),
        members=dict.fromkeys(frame.members, MemberForces(N=(0, 0), V=(-4, 4), M=(0, 4), deflection=10)),
        diagrams=diagrams,
    )
    return stamped(project, "forces", result)


def code_check(project, utilisation=0.872, serviceability=None):
    checks = [
        Check(
            member=name,
            mode="bending",
            title="Bending",
            clause="EN 1995-1-1, 6.1.6",
            limit_state="ultimate",
            combination="6.10 snow",
            k_mod=0.8,
            position=2,
            utilisation=utilisation / (place + 1),
            formula="σ_m,d / f_m,d",
            numbers=f"{place + 11}.11 / 14.77",
        )
        for place, name in enumerate(project.structure.members)
    ]
    used = CombinationUsed(name="6.10 snow", factors={"snow": 1.5}, k_mod=0.8, utilisation=utilisation)
    result = CodeCheckResult(utilisation=utilisation, serviceability=serviceability, checks=checks, combinations=[used])
    return stamped(project, "eurocode", result)


def reliability(project, beta=4.21, name="safety", **keys):
    members = getattr(project.structure, "members", ())
    components = [Component(member=member, mode="bending", beta=4.3 + at) for at, member in enumerate(members)]
    data = {
        "beta": beta,
        "pf": 1.28e-5,
        "cov": 0.02,
        "period": project.analyses[name].period,
        "method": "importance",
        "samples": 64000,
        "converged": True,
        "seed": 77,
        "beta_interval": None if beta is None else (beta - 0.01, beta + 0.01),
        "beta_form": 4.25,
        "alpha": {HOSTILE: 0.8, "snow": -0.6},
        "design_point": {HOSTILE: 17.5, "snow": 2.2},
        "partial_factors": {HOSTILE: 2.0, "snow": 3.1},
        "components": components,
        "governing": components[0] if components else None,
        "history": [
            Estimate(samples=1000 * 4**k, pf=1.28e-5 * (1 + 0.1 * (-0.5) ** k), cov=0.16 / 2**k) for k in range(4)
        ],
        "steps": ["FORM found one design point.", "Sampling around it agreed."],
        "variables": [Variable(name=HOSTILE, unit="MPa", distribution="lognormal", mean=35, std=8.75)],
        "not_checked": ["Joints and their fasteners"],
    }
    return stamped(project, name, ReliabilityResult(**data | keys))


def all_results(project):
    return {"forces": statics(project), "eurocode": code_check(project), "safety": reliability(project)}
