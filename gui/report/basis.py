"""The chapter on the basis of the assessment, and the variants in words."""

from collections.abc import Mapping, Sequence
from typing import Any

from gui.drawing.numbers import NONE, figure, percent
from gui.drawing.text import Symbols
from gui.options.words import describe_variant
from gui.report.inputs import MOST_ROWS, Rows, filled, plain, quantity_cell
from gui.results.content import (
    Block,
    Cell,
    Column,
    Details,
    Fact,
    Facts,
    Heading,
    Paragraph,
    Table,
    capital,
    numeric,
)
from gui.results.evidence import updates_table
from gui.results.names import in_words
from gui.results.standing import Standing
from gui.widgets.quantity import describe
from projects.model.action import Action
from projects.model.frame import Frame
from projects.model.material import PROPERTY_LABELS
from projects.model.project import Project
from projects.model.quantity import source_of
from projects.model.roof import Roof
from projects.outlook import when
from projects.results import CodeCheckResult, Variable
from projects.verdict import years

_LOAD_COMBINATIONS = {
    "ferry_borges": "Ferry Borges-Castanheta pulses",
    "turkstra": "Turkstra's rule",
}


def basis(project: Project, entries: Sequence[Standing]) -> list[Block]:
    """Return the target, materials, actions, settings and variables, with the values that current results used."""
    target = project.target
    facts = [Fact("Target", f"β = {target.beta:g} over {years(target.period)}")]
    facts += [Fact("Source of the target", target.source)] if target.source else []
    facts += [
        Fact(f"Target of “{name}”", f"β = {own:g} over {years(getattr(analysis, 'period', 1))}")
        for name, analysis in project.analyses.items()
        if (own := getattr(analysis, "target_beta", None)) is not None
        and (own, getattr(analysis, "period", 1)) != (target.beta, target.period)
    ]
    if project.start_year:
        facts.append(Fact("Failure is counted from", capital(when(project, project.start_year))))
    blocks: list[Block] = [Facts(facts)]
    current = [entry for entry in entries if entry.state == "current"]
    if project.structure is None:
        blocks = []
    timber = isinstance(project.structure, Frame | Roof)
    if given := [*_materials(project), *_actions(project), *_changes(project)]:
        blocks += [Heading("Materials and actions", 1), *given]
    if checks := [entry for entry in current if isinstance(entry.case.result, CodeCheckResult)]:
        blocks += [Heading("Values of the Eurocode check", 1), _code(project)]
        checks.sort(key=lambda entry: not entry.judges)
        first, *others = (_characteristic(own.case.name, own.case.result) for own in checks)
        blocks += [*first, Details([table for tables in others for table in tables])]
    random = [entry for entry in current if getattr(entry.case.result, "variables", ())]
    if random:
        blocks += [Heading("The probabilistic model", 1), *([_model(project)] if timber else [])]
        blocks += _random(
            project, sorted(random, key=lambda entry: (bool(entry.case.analysis.variant), not entry.judges))
        )
    return blocks


def _random(project: Project, entries: Sequence[Standing]) -> list[Block]:
    """Return the variables of the first analysis and their updates, and for the appendix those that others add."""
    seen: set[Variable] = set()
    blocks: list[Block] = []
    for case in (entry.case for entry in entries):
        if new := [own for own in case.result.variables if own not in seen]:
            differing = f" (variant “{case.analysis.variant}”)" if case.analysis.variant else ""
            differing += " that differ from those listed before" if seen else ""
            differing += "; only those marked as updated include evidence" if case.subject.evidence else ""
            table = _variables(case.subject, new, f"The variables of “{case.name}”{differing}")
            blocks += [Details(table)] if seen or len(new) > MOST_ROWS else table
            seen.update(new)
    if isinstance(blocks[0], Details):
        blocks.insert(0, Paragraph("The appendix “Input in detail” has each variable's distribution and source."))
    updated = (getattr(entry.case.result, "updates", ()) for entry in entries if entry.case.analysis.variant is None)
    return [*blocks, *updates_table(project, max(updated, key=len, default=()))]


def variants(project: Project) -> list[Block]:
    """Return what each variant changes; nothing if there is none."""
    rows = [[name, "\n".join(describe_variant(project, name))] for name in project.variants]
    table = Table("What each variant changes", plain("Variant", "Changes"), rows)
    return [Heading("Variants and remedies", 1), table] if rows else []


def _changes(project: Project) -> list[Block]:
    rows: Rows = [
        [
            name,
            capital(when(project, change.year)),
            f"{figure(100 * change.factor)}\u00a0%" if change.factor else "Removed",
        ]
        for name, action in project.actions.items()
        for change in action.changes
    ]
    return filled(Table("Changes of load", [*plain("Action", "From"), *numeric("Part of its first value")], rows))


def _materials(project: Project) -> list[Block]:
    rows: Rows = []
    for name, material in project.materials.items():
        grade = material.strength_class
        given: list[tuple[str, Cell]] = []
        if grade is not None:
            given.append(("Strength class", Cell(grade, project.library.classes[grade].source)))
        for key, (words, unit) in PROPERTY_LABELS.items():
            if (quantity := getattr(material, key)) is not None:
                given.append((words, quantity_cell(quantity, unit)))
        if material.characteristic:
            given.append(("For the Eurocode check", Cell(_values(material.characteristic), "In MPa and kg/m³")))
        if (weak := material.weak_sections) is not None:
            share = f"{percent(weak.member_share, 0)} of the variance is common to a piece"
            given.append(("Weak sections", Cell(f"Every {figure(weak.spacing)} m; {share}")))
        if material.correlations != "jcss":
            pairs = "; ".join(f"{a} and {b}: {figure(rho)}" for a, b, rho in material.correlations)
            given.append(("Correlations", Cell(Symbols(pairs or "None"))))
        given.append(
            ("Other properties", Cell("From the class" if grade else "By relation", project.library.timber.source))
        )
        given += [("Source", Cell(material.source))] if material.source else []
        rows += [[name if number == 0 else "", *pair] for number, pair in enumerate(given)]
    return filled(Table("Materials, as given", plain("Material", "Property", "Value"), rows))


def _actions(project: Project) -> list[Block]:
    rows: Rows = []
    for name, action in project.actions.items():
        model, leader = project.library.actions[action.kind], project.actions[action.follows or name]
        psi = (getattr(model if getattr(leader, key) is None else leader, key) for key in ("psi0", "psi1", "psi2"))
        variable = action.kind != "permanent"
        kind = action.kind + (f", group {action.group}" if action.group else "")
        rows.append(
            [
                Cell(name, "" if kind == name else kind),
                Cell(_action(action), action.source or source_of(action.value) or ""),
                capital(leader.duration or model.duration),
                " / ".join(map(figure, psi)) if variable else NONE,
            ]
        )
    caption = "Actions"
    if isinstance(project.structure, Frame):
        caption += ". A value times the number on a load gives that load in kN, kN/m or kNm"
    elif isinstance(project.structure, Roof):
        caption += ", in kN/m²"
    return filled(Table(caption, plain("Action", "Value", "Duration", "ψ₀ / ψ₁ / ψ₂"), rows))


def _action(action: Action) -> str:
    parts = [] if action.characteristic is None else [f"Characteristic value {figure(action.characteristic)}"]
    if action.follows is not None:
        parts.append(f"Another arrangement of {action.follows}, with its values")
    if action.value is not None:
        parts.append(("" if action.kind == "permanent" else "Annual maximum: ") + describe(action.value))
    if action.events is not None:
        parts.append(f"{figure(action.events.rate)} events a year; peak: {describe(action.events.peak)}")
        if (days := action.events.days_per_load) is not None:
            parts.append(f"{capital(action.events.shape)} in time; lasts {figure(days)} days per unit of its peak")
    if action.pulse_days is not None:
        parts.append(f"Pulses of {figure(action.pulse_days)} days")
    if action.days_per_year is not None:
        parts.append(f"Acts on {figure(action.days_per_year)} days a year")
    if action.factor is not None:
        parts.append(f"Factor, drawn {action.factor_drawn}: {describe(action.factor)}")
    return "\n".join(parts)


def _code(project: Project) -> Facts:
    code = project.code
    rule = {"6.10": "EN 1990, Eq. (6.10)", "6.10ab": f"EN 1990, Eqs. (6.10a) and (6.10b), ξ = {code.xi:g}"}
    by_type = ", ".join(f"{value:g} ({kind})" for kind, value in project.library.factors.gamma_M.items())
    k_def = project.library.factors.k_def[code.service_class - 1] if code.k_def is None else code.k_def
    actions = f"γ_G = {code.gamma_G:g} (favourable {code.gamma_G_favourable:g}), γ_Q = {code.gamma_Q:g}"
    return Facts(
        [
            Fact("Service class", str(code.service_class)),
            Fact("Combinations", rule.get(code.combination, "The engineer's own")),
            Fact("Factors on actions", Symbols(actions)),
            Fact("Factor on materials", Symbols(f"γ_M = {by_type if code.gamma_M is None else f'{code.gamma_M:g}'}")),
            Fact("Other factors", Symbols(f"k_cr = {code.k_cr:g}, k_sys = {code.k_sys:g}, k_def = {k_def:g}")),
            Fact("Design strengths", Symbols(f"f_d = k_mod k_sys {'k_h ' * code.size_effect}f_k / γ_M")),
            Fact(
                "Size effect", Symbols("Counted, as k_h in bending and tension") if code.size_effect else "Not counted"
            ),
            Fact("Deflection limits", f"l / {code.deflection_instant:g} at once, l / {code.deflection_final:g} final"),
        ]
    )


def _values(values: Mapping[Any, float]) -> Symbols:
    return Symbols(", ".join(f"{key}\u00a0=\u00a0{figure(value)}" for key, value in values.items()))


def _characteristic(name: str, result: CodeCheckResult) -> list[Block]:
    rows: Rows = [[material, _values(values)] for material, values in result.characteristic.items()]
    actions = "; ".join(f"{action}\u00a0=\u00a0{figure(value)}" for action, value in result.actions.items())
    rows += [["Actions", actions]] if actions else []
    caption = f"Characteristic values used by “{name}”; materials in MPa and kg/m³"
    return filled(Table(caption, plain("Name", "Value"), rows))


def _model(project: Project) -> Facts:
    model = project.model
    k_mod = "The code's value for each load case" if model.k_mod is None else f"{model.k_mod:g}"
    return Facts(
        [
            Fact(Symbols("Duration of load, k_mod"), k_mod),
            Fact(Symbols("Cracks in shear, k_cr"), f"{model.k_cr:g}"),
            Fact("Size effect", "Counted" if model.size_effect else "Not counted"),
            Fact("Shear deformation", "Counted" if model.shear_deformation else "Not counted"),
            Fact("Uncertainty of resistance", describe(model.resistance_uncertainty) or "None"),
            Fact("Uncertainty of load effects", describe(model.load_uncertainty) or "None"),
            Fact("Variable actions together", _LOAD_COMBINATIONS[model.load_combination]),
        ]
    )


def _scatter(variable: Variable) -> str:
    if not variable.std or not variable.mean:
        return f"σ {figure(variable.std)}" if variable.std else NONE
    share = variable.std / abs(variable.mean)
    return percent(share) if share >= 0.001 else f"{figure(100 * share, 2)}\u00a0%"


def _variables(project: Project, variables: Sequence[Variable], caption: str) -> list[Block]:
    sources = {
        source: f"[{at}]" for at, source in enumerate(dict.fromkeys(own.source for own in variables if own.source), 1)
    }
    rows = [
        [
            in_words(project, each.name) + (f" [{each.unit}]" if each.unit else ""),
            each.distribution,
            figure(each.mean),
            _scatter(each),
            sources.get(each.source, NONE),
        ]
        for each in variables
    ]
    columns = [*plain("Variable", "Distribution"), *numeric("Mean", "C.o.v."), Column("Source")]
    key = "\n".join(f"{mark} {source}" for source, mark in sources.items())
    if not key:
        return [Table(caption, columns[:-1], [row[:-1] for row in rows])]
    return [Table(caption, columns, rows), Paragraph(key, quiet=True)]
