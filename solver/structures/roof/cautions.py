"""What the engineer must be told beside any result for a roof."""

from projects.errors import listed_names
from projects.model.roof import beam_name
from solver.structures.roof.model import RoofModel

_STEP_IN_DEPTH = 0.1
_MOST_SHARED, _CLOSEST_SECTIONS = 0.5, 0.4


def roof_warnings(model: RoofModel) -> list[str]:
    """Warn of inputs that do nothing or do not fit together, and of members that are marked as damaged."""
    roof, found = model.roof, []
    if idle := [name for name in model.project.actions if name not in model.pressures]:
        found.append(f"These actions have no load on the roof: {listed_names(idle)}.")
    stepped = []
    for beam in range(roof.bays + 1):
        own = roof.profile(beam)
        reached = own.h_support + own.taper * (own.span - own.zone) / 2
        gap = own.h_apex - reached - (own.apex_slope - own.lower_slope / 2) * own.zone / 2 * bool(own.apex_slope)
        if own.shape == "pitched_cambered" and abs(gap) > _STEP_IN_DEPTH * own.h_apex:
            stepped.append(beam_name(beam))
    if stepped:
        found.append(
            f"The depth at the apex of {listed_names(stepped)} is more than {_STEP_IN_DEPTH:.0%} from what the "
            "slopes and the depth at the support lead to. It is used as entered: check the geometry."
        )
    if failed := [name for name, own in roof.members.items() if own.state == "failed"]:
        found.append(f"Marked as failed: {listed_names(failed)}. The result is that of what still stands.")
    if split := [name for name, own in roof.members.items() if own.state == "split"]:
        found.append(
            f"Marked as split: {listed_names(split)}. Such a beam has settled by {roof.settlement:g} mm and keeps "
            f"{roof.split_strength:.0%} of its bending strength where it is split. It is assessed in bending alone."
        )
    return found


def sampling_warnings(model: RoofModel) -> list[str]:
    """Return the warnings of a probabilistic analysis."""
    found = roof_warnings(model)
    in_zones = {model.roof.beam(beam).material for beam in range(model.roof.bays + 1) if model.roof.profile(beam).zone}
    for name in sorted(in_zones):
        weak = model.weak_sections(name)
        if weak and (weak.member_share > _MOST_SHARED or weak.spacing < _CLOSEST_SECTIONS):
            found.append(
                f"The weak sections of {listed_names([name])} are close together or much alike. Each takes k_vol of "
                "its own volume, so sampling may overrate the strength across the grain: compare with no weak sections."
            )
    return found


def not_checked(model: RoofModel, *more: str) -> tuple[str, ...]:
    """List what every analysis of the roof leaves out, and `more`."""
    roof = model.roof
    found = [
        "Joints and their fasteners, laps, notches and holes",
        "Lateral torsional buckling of beams and purlins, which are taken as restrained",
        "Bearing at the supports",
        "Loads that differ from bay to bay, edge zones of wind, and the horizontal part of any load on the beams",
        "Stresses across the grain from changes of moisture",
        "Bracing, columns and foundations",
        "Fire, vibration and accidental actions",
    ]
    if all(load.side == "both" for load in roof.loads):
        found.append("Unbalanced snow: no load lies on one slope alone")
    if all(load.p >= 0 for load in roof.loads):
        found.append("Uplift: no load lifts the roof")
    if roof.beams.shape == "pitched_cambered" and roof.beams.apex == "loose":
        found.append("A glued apex: the beams are taken as rounded at the top, under a loose wedge")
    if not roof.self_weight:
        found.append("The members' own weight, unless it is among the actions")
    return (*found, *more)
