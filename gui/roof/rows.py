"""The rows of the roof's forms."""

import math
from collections.abc import Callable, Iterable
from functools import partial
from typing import Any

from gui.drawing.numbers import figure
from gui.editors.rows import Entry, Row, Section, choice, flag, named, number, table, text
from gui.roof.members import STATE_LABELS, differing, indices, is_beam, roof_of
from gui.widgets.table import Column
from projects.errors import InputError
from projects.model.beam_profile import SHAPE_LABELS, Shape
from projects.model.roof import DIRECTION_LABELS, LAYOUT_LABELS, SHAPE_KEYS, SIDE_LABELS, Direction, Layout, Side

FIRST_PITCH = 10.0
FIRST_WEAKNESS = {"probability": 0.1, "rate": 0.3}


def _materials(entry: Entry) -> dict[str, str]:
    return named(entry.project.materials)


def _reads(key: str) -> Callable[[Entry], bool]:
    return lambda entry: key in SHAPE_KEYS[roof_of(entry.project).beams.shape]


def _resized(key: str, entry: Entry, value: float | None) -> dict[str, Any]:
    """Set a size that changes the number of members, unless one with values of its own would vanish."""
    roof = roof_of(entry.project)
    if value is not None and value > 0:
        bays, span, spacing = (value if key == k else entry.get(k) for k in ("bays", "span", "purlins.spacing"))
        for name in differing(roof):
            at = indices(name)
            if at[0] > bays if is_beam(name) else at[1] >= bays or at[0] + 1 > span / spacing + 1e-9:
                raise InputError((), f"{name} would be gone, but it has values of its own: reset it first")
    return {key: value}


def _size(key: str, words: str, unit: str = "m", **more: Any) -> Row:
    return number(key, words, unit, write=partial(_resized, key), **more)


def _layout(entry: Entry, layout: Layout) -> dict[str, Any]:
    roof = roof_of(entry.project)
    too_long = layout == "lap" and roof.purlins.lap >= roof.bay_length / 2
    return {"purlins.layout": layout} | ({"purlins.lap": round(roof.bay_length / 10, 3)} if too_long else {})


def _shape(entry: Entry, shape: Shape) -> dict[str, Any]:
    """Change the shape, with a first value for each size that it needs and that is missing or cannot stay."""
    roof, changes = roof_of(entry.project), dict[str, Any]({"beams.shape": shape})
    beams, pitch, lower = roof.beams, roof.pitch, 0.0
    if "inner_radius" in SHAPE_KEYS[shape]:
        pitch = changes["pitch"] = pitch or FIRST_PITCH
        radius = changes["beams.inner_radius"] = beams.inner_radius or max(roof.span, 0.5)
        if (beams.curved_length or 0.0) > min(roof.span, 2 * radius):
            changes["beams.curved_length"] = None
    if shape == "pitched_cambered":
        lower = beams.lower_slope or 0.0
        lower = changes["beams.lower_slope"] = lower if 0 < lower <= pitch else 0.75 * pitch
    if "h_apex" in SHAPE_KEYS[shape] and (beams.h_apex or 0.0) < beams.h_support:
        rise = (math.tan(math.radians(pitch)) - math.tan(math.radians(lower))) * roof.span / 2 * 1e3
        changes["beams.h_apex"] = min(beams.h_support + round(rise or beams.h_support / 2), 10_000.0)
    return changes


def _tangent_length(entry: Entry) -> str:
    return f"{figure(roof_of(entry.project).profile(0).zone)}, tangent"


def _slope_note(entry: Entry) -> str:
    roof = roof_of(entry.project)
    if roof.beams.shape not in ("straight", "double_tapered"):
        return ""
    slope = math.degrees(math.atan(roof.profile(0).taper))
    return f"The beams' upper edge slopes {slope:.1f}°." if abs(slope - roof.pitch) > 0.5 else ""


GEOMETRY = (
    Section(
        "Roof",
        [
            _size("bays", "Bays", "", help="The number of fields between beams."),
            number("bay_length", "Bay length", "m", help="The distance between the beams: the purlins' span."),
            _size("span", "Beam span"),
            number(
                "pitch",
                "Pitch",
                "°",
                "0",
                help="The slope of the roof, to which the purlins stand square.",
                note=_slope_note,
            ),
        ],
    ),
    Section(
        "Purlins",
        [
            choice("purlins.layout", "Layout", LAYOUT_LABELS, write=_layout),
            number(
                "purlins.lap",
                "Lap",
                "m",
                "0.6",
                help="The length on each side of an inner beam over which the purlins are doubled.",
                when=lambda entry: entry.get("purlins.layout") == "lap",
            ),
            _size("purlins.spacing", "Spacing", help="Measured in plan. The lines are centred on the span."),
            number("purlins.b", "Width b", "mm"),
            number("purlins.h", "Depth h", "mm"),
            choice("purlins.material", "Material", _materials),
        ],
    ),
    Section(
        "Beams",
        [
            choice("beams.shape", "Shape", SHAPE_LABELS, write=_shape),
            number("beams.b", "Width b", "mm"),
            number("beams.h_support", "Depth at ends", "mm"),
            number("beams.h_apex", "Depth at apex", "mm", help="Without a loose wedge.", when=_reads("h_apex")),
            number("beams.lower_slope", "Lower slope", "°", help="Of the lower edge.", when=_reads("lower_slope")),
            number("beams.inner_radius", "Inner radius", "m", when=_reads("inner_radius")),
            number(
                "beams.curved_length",
                "Curved length",
                "m",
                _tangent_length,
                help="In plan. If empty, the arc is tangent to the straight parts of the lower edge.",
                when=_reads("curved_length"),
            ),
            number("beams.lamella", "Lamella", "mm", "40", help="Its thickness.", when=_reads("lamella")),
            choice(
                "beams.apex",
                "Apex",
                {"loose": "Loose wedge", "glued": "Glued"},
                help="A loose wedge bears nothing. A glued apex is part of the beam, and raises the tension across "
                "the grain.",
                when=_reads("apex"),
            ),
            choice("beams.material", "Material", _materials),
        ],
    ),
)


def _placing(side: Side, direction: Direction) -> str:
    return SIDE_LABELS[side] + ", normal" * (direction == "normal")


_PLACINGS = {_placing(side, way): {"side": side, "direction": way} for way in DIRECTION_LABELS for side in SIDE_LABELS}


def _write_loads(_: Entry, rows: list[list[Any]]) -> dict[str, Any]:
    if any(not action for action, *_ in rows):
        raise InputError((), "choose the action first")
    if any(placing and placing not in _PLACINGS for *_, placing in rows):
        raise InputError((), "choose the slope from the list")
    loads = [{"action": action, "p": 1.0 if p is None else p, **_PLACINGS.get(on, {})} for action, p, on in rows]
    return {"loads": loads}


def _weak(entry: Entry) -> bool:
    return entry.get("weakness") is not None


def loading(actions: Callable[[], Iterable[str]]) -> tuple[Section, ...]:
    """Return the sections on loads and on how failures spread. `actions` gives the names to choose from."""
    slopes = "Purlin 1 lies on the left slope. A load is vertical and per m² of plan, unless it is normal to the roof."
    columns = [
        Column("Action", choices=actions),
        Column("Factor", number=True, digits=4),
        Column("Slope", choices=_PLACINGS.keys, help=slopes),
    ]
    return (
        Section(
            "Loads",
            [
                table(
                    "loads",
                    "Loads",
                    columns,
                    "Add a load",
                    read=lambda entry: [
                        [load.action, load.p, _placing(load.side, load.direction)]
                        for load in roof_of(entry.project).loads
                    ],
                    write=_write_loads,
                ),
                flag("self_weight", "Own weight of purlins and beams"),
            ],
            "Each action times its factor presses on the roof, in kN/m². A negative factor lifts it.",
        ),
        Section(
            "When a beam splits",
            [
                number("settlement", "Settlement", "mm", "100", help="How far it sinks, straining the purlins."),
                number("split_strength", "Strength kept", "0 to 1", "0.5", help="The share of its bending strength."),
            ],
        ),
        Section(
            "When a beam collapses",
            [
                number(
                    "redistribution",
                    "Redistribution",
                    "0 to 0.5",
                    "0.4",
                    help="The share of its load that passes to each neighbour.",
                )
            ],
        ),
        Section(
            "Systematic weakness",
            [
                flag(
                    "weakness",
                    "All purlins may share a fault",
                    help="Such as a delivery of the wrong grade.",
                    read=_weak,
                    write=lambda _, on: {"weakness": FIRST_WEAKNESS if on else None},
                ),
                number(
                    "weakness.probability", "Probability", "0 to 1", "1", help="That the fault is there.", when=_weak
                ),
                number(
                    "weakness.rate", "Sections hit", "0 to 1", help="Their share, if the fault is there.", when=_weak
                ),
                number(
                    "weakness.strength_factor",
                    "Strength kept",
                    "0 to 1",
                    "0.8",
                    help="By a section that is hit.",
                    when=_weak,
                ),
            ],
        ),
    )


CONSEQUENCES = (
    Section(
        "Consequences",
        [
            number("cost_per_area", "Cost of loss", "per m²", "not counted", help="What one lost m² costs."),
            number(
                "area_limit",
                "Local below",
                "% of the roof",
                "15",
                help="Robustness is the probability that a failure takes less than this.",
                read=lambda entry: round(100 * entry.get("area_limit"), 9),
                write=lambda _, share: _area_limit(share),
            ),
        ],
    ),
)
CURRENCY = (Section("", [text("currency", "Currency", "€")]),)


def _area_limit(percent: float | None) -> dict[str, Any]:
    if percent is not None and not 0 < percent <= 100:
        raise InputError((), "must be above 0 and at most 100")
    return {"area_limit": percent and percent / 100}


def _own(key: str, entry: Entry, value: Any) -> dict[str, Any]:
    """Set a member's own value. A member that is left like the rest is no longer listed."""
    after = {**(entry.data or {}), key: value}
    return (
        {key: value}
        if any(each not in (None, "sound") if k == "state" else each is not None for k, each in after.items())
        else {"": None}
    )


def _common(entry: Entry, key: str) -> Any:
    roof = roof_of(entry.project)
    return getattr(roof.beams if is_beam(entry.name) else roof.purlins, key)


def _own_size(key: str, words: str, when: Callable[[Entry], bool] | None = None) -> Row:
    return number(key, words, "mm", lambda entry: _common(entry, key), write=partial(_own, key), when=when)


def _state_note(entry: Entry) -> str:
    roof = roof_of(entry.project)
    if roof.state(entry.name) == "split":
        kept = figure(100 * roof.split_strength)
        return f"It has sunk by {figure(roof.settlement)} mm, and keeps {kept} % of its bending strength."
    if roof.state(entry.name) == "failed":
        return "The bays beside it are gone, and it hangs on its neighbours." if is_beam(entry.name) else "It is gone."
    return "" if is_beam(entry.name) or roof.stands(*indices(entry.name)) else "It went with a failed beam."


MEMBER = (
    Section(
        "Section and material",
        [
            _own_size("b", "Width b"),
            _own_size("h", "Depth h", lambda entry: not is_beam(entry.name)),
            _own_size("h_support", "Depth at ends", lambda entry: is_beam(entry.name)),
            _own_size("h_apex", "Depth at apex", lambda entry: is_beam(entry.name) and _reads("h_apex")(entry)),
            choice(
                "material",
                "Material",
                lambda entry: {None: f"As the rest: {_common(entry, 'material')}", **_materials(entry)},
                write=partial(_own, "material"),
            ),
        ],
        "Grey values are those of the rest.",
    ),
    Section(
        "As found",
        [
            choice(
                "state",
                "State",
                lambda entry: {k: words for k, words in STATE_LABELS.items() if k != "split" or is_beam(entry.name)},
                read=lambda entry: entry.get("state") or "sound",
                write=partial(_own, "state"),
                note=_state_note,
            )
        ],
    ),
)
