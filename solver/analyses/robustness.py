"""The risk and robustness of a roof of purlins on beams."""

from dataclasses import replace
from typing import Any

from projects.errors import InputError
from projects.model.project import Project
from projects.model.robustness import Robustness
from projects.model.roof import BEAMS, LAYOUT_LABELS, LAYOUTS, PURLINS, Layout, Roof
from projects.results import RobustnessResult
from projects.results.robustness import RoofRisk
from projects.verdict import years
from solver.analyses.warm_up import kernel_loader
from solver.control import Control, NoResult
from solver.reliability.sampling import result_fields
from solver.structures.roof.cautions import not_checked
from solver.structures.roof.components import Components
from solver.structures.roof.lowered import ROOF_MODES, LoweredRoof
from solver.structures.roof.model import RoofModel
from solver.structures.roof.outcomes import WATCHED, Outcomes
from solver.structures.roof.replay import collapses
from solver.structures.roof.sampled import SampledRoof
from solver.structures.roof.scope import scope
from solver.structures.roof.specimen import specimen
from solver.structures.roof.variables import variable_table

_MEMBERS = {"roof": None, "purlins": PURLINS, "beams": BEAMS}
_LEFT_OUT = {
    "roof": ("Shear in the purlins",),
    "purlins": ("Shear in the purlins", "The beams, which are taken not to fail"),
    "beams": ("The purlins, which are taken not to break",),
}


load_kernels = kernel_loader(lambda: analyse(specimen(), Robustness(samples=16), Control(threads=1)))


def analyse(project: Project, analysis: Robustness, control: Control) -> RobustnessResult:
    """Return the result. Raises InputError, or NoResult if no number deserves trust."""
    taken = scope(project, analysis.period, control)
    model, roof, survived = taken.model, taken.model.roof, taken.model.project.years_survived
    subjects = {roof.purlins.layout: model}
    if analysis.compare_layouts:
        subjects |= {own: _with_layout(model, analysis, own) for own in LAYOUTS if own != roof.purlins.layout}
    runs, warnings = {}, []
    for index, (layout, subject) in enumerate(subjects.items()):
        runs[layout] = _risk(
            subject, analysis, not index, control.part(index / len(subjects), (index + 1) / len(subjects))
        )
        warnings += [f"{LAYOUT_LABELS[layout]} purlins: " * bool(index) + own for own in runs[layout].pop("warnings")]
    layouts = [
        RoofRisk(**{key: value for key, value in runs[layout].items() if key in RoofRisk.model_fields})
        for layout in LAYOUTS
        if analysis.compare_layouts
    ]
    steps = ["The roof fails when it loses any area. A beam that only splits stays in place, weakened and settled."]
    if analysis.method == "monte_carlo":
        steps.append("Each sampled roof was followed year by year, and the failures were counted.")
    else:
        steps.append(
            "Each sampled roof was reduced to the loads at which its members fail, and the quiet years were integrated "
            "exactly. Most samples had one section drawn near its design point, and were weighted for that."
        )
    if survived:
        steps.append(f"The period begins after {years(survived)} without loss of area. Beams may have split unseen.")
    return RobustnessResult(
        **runs[roof.purlins.layout],
        period=analysis.period,
        method=analysis.method,
        seed=analysis.seed,
        roof_area=roof.area,
        area_limit=analysis.area_limit,
        area_gone=_area_gone(roof),
        currency=project.costs.currency if analysis.cost_per_area else None,
        layouts=tuple(layouts),
        steps=(*steps, *taken.steps),
        updates=taken.updates,
        variables=variable_table(model),
        not_checked=not_checked(model, *_LEFT_OUT[analysis.part], *taken.left_out),
        warnings=(*warnings, *taken.warnings),
    )


def _with_layout(model: RoofModel, analysis: Robustness, layout: Layout) -> RoofModel:
    spacing = {"spacing": analysis.layout_spacings[layout]} if layout in analysis.layout_spacings else {}
    try:
        project = model.project.patched(
            {"structure": {"purlins": {"layout": layout, **spacing}}, "variants": None, "analyses": None}
        )
    except InputError as error:
        raise InputError(("compare_layouts",), f"with {LAYOUT_LABELS[layout].lower()} purlins, {error}") from None
    assert isinstance(project.structure, Roof)
    return replace(model, project=project, roof=project.structure)


def _risk(model: RoofModel, analysis: Robustness, in_full: bool, control: Control) -> dict[str, Any]:
    """Return the fields of RoofRisk with `history` and `warnings`, and `in_full` the map and the collapses too."""
    lowered = LoweredRoof(model, _MEMBERS[analysis.part], ROOF_MODES, control)
    if not lowered.span_sets and not lowered.beam_sets:
        raise NoResult("All of these members are marked as failed, so none is left to fail.")
    components = Components(
        lowered, model.project.years_survived + analysis.period, control.part(0.0, 0.05), collapse=True
    )
    fast = SampledRoof(lowered, analysis.period, components, control)
    roofs = fast if analysis.method == "auto" else SampledRoof(lowered, analysis.period, None, control)
    outcomes, purlins = Outcomes(roofs, analysis), lowered.model.roof.purlins
    sampled = roofs.average(outcomes.outputs, WATCHED, analysis, control.part(0.05, 1.0))
    fields = result_fields(outcomes.conditional(sampled), 0) | {"layout": purlins.layout, "spacing": purlins.spacing}
    if "pf" in fields:
        fields |= outcomes.figures(sampled)
        if in_full:
            fields |= {
                "failure_map": outcomes.failure_map(sampled),
                "collapses": collapses(fast, analysis.seed, control),
            }
    return fields


def _area_gone(roof: Roof) -> float:
    failed, width = [roof.state(name) == "failed" for name in roof.beam_names], 0.0
    for bay in range(roof.bays):
        spans = sum(not roof.stands(line, bay) for line in range(roof.lines))
        width += roof.span if failed[bay] or failed[bay + 1] else spans * roof.purlins.spacing
    return width * roof.bay_length
