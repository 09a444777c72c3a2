"""The form of a decay, and the table of its rates and lags."""

from collections.abc import Callable
from itertools import combinations, pairwise
from typing import TYPE_CHECKING, Any

from gui.drawing.condition import decay_stretch
from gui.drawing.frame import frame_of
from gui.drawing.numbers import figure, fixed
from gui.editors import resolved
from gui.editors.rows import Entry, Section, choice, flag, named, number, percent, quantity
from gui.editors.years import year, year_words
from gui.results.content import Banner, Block, Column, Paragraph, Table, numeric
from gui.widgets.quantity import leading_number
from projects.errors import InputError, quoted
from projects.model.condition import FACES, Face
from projects.model.project import Project

if TYPE_CHECKING:
    from solver.probability.laws import Law

ORIGIN = (
    "Leicester's factors come from timber exposed to the weather in Australia. Under a roof, or in another climate, "
    "they are a first guess: set the shelter factor, and measure the decay."
)
_ZONES = {"A": "Zone A: least hazard", "B": "Zone B", "C": "Zone C", "D": "Zone D: most hazard", "": "Hours of rain"}
_CLASSES = {1: "1: highly durable", 2: "2: durable", 3: "3: moderately durable", 4: "4: not durable"}
_WOODS = {
    "outer_heartwood": "Outer heartwood",
    "inner_heartwood": "Inner heartwood",
    "sapwood": "Sapwood",
    "treated_sapwood": "Treated sapwood",
}
_FEW_NODES = 6


def new_decay(member: str, **stretch: Any) -> dict[str, Any]:
    """Return the data of a decay on all faces, with rates from the factors."""
    return {"member": member, **stretch, "faces": {face: {} for face in FACES}, "factors": {}}


def _built(entry: Entry) -> bool:
    return entry.get("factors") is not None


def _extents(entry: Entry) -> dict[Any, str]:
    nodes = frame_of(entry.project).members[entry.get("member")].nodes
    pairs = list(combinations(nodes, 2) if len(nodes) <= _FEW_NODES else pairwise(nodes))
    pairs += [tuple(entry.get("between"))] if entry.get("between") else []
    return {
        "whole": "The whole member",
        **{pair: "From {} to {}".format(*pair) for pair in pairs},
        "own": "By distance",
    }


def _extent(entry: Entry) -> Any:
    if entry.get("between"):
        return tuple(entry.get("between"))
    return "whole" if entry.get("start") is None and entry.get("end") is None else "own"


def _set_extent(entry: Entry, extent: Any) -> dict[str, Any]:
    stretch = decay_stretch(frame_of(entry.project), entry.project.decay[entry.name])
    start, end = (round(at, 3) if extent == "own" else None for at in stretch)
    return {"between": list(extent) if isinstance(extent, tuple) else None, "start": start, "end": end}


def _set_member(entry: Entry, member: str) -> dict[str, Any]:
    return {} if member == entry.get("member") else {"member": member, **dict.fromkeys(("between", "start", "end"))}


def _lognormal(law: "Law") -> dict[str, Any]:
    return {"distribution": "lognormal", "mean": float(f"{law.mean:.4g}"), "cov": float(f"{law.std / law.mean:.4g}")}


def _from_factors(face: str, key: str) -> Callable[[Entry], Any]:
    """Return what gives the rate or the lag that holds while none is typed."""

    def default(entry: Entry) -> Any:
        front = resolved.decay(entry.project, entry.name).get(face)
        if front is None or entry.get(f"faces.{face}.{key}") is not None:
            return None
        return _lognormal(getattr(front, key)) if entry.get(f"faces.{face}.rate") is None else 0.0

    return default


def _set_built(entry: Entry, built: bool) -> dict[str, Any]:
    """Typed rates start from those that the factors gave."""
    faces = entry.get("faces")
    if built == _built(entry):
        return {}
    if built:
        return {"factors": {}, "faces": {face: {} for face in faces}}
    typed = {
        face: {key: own.get(key, _from_factors(face, key)(entry)) for key in ("rate", "lag")}
        for face, own in faces.items()
    }
    return {"factors": None, "faces": typed}


def _set_climate(entry: Entry, zone: str) -> dict[str, Any]:
    """The hours of rain start from those that give the zone's factor."""
    model = entry.project.library.decay
    hours = entry.get("factors.rain_hours") or round(
        (model.climate[entry.get("factors.zone") or "B"] / model.rain) ** 2
    )
    return {"factors.zone": zone or None, "factors.rain_hours": None if zone else hours}


def _width(entry: Entry) -> float | str:
    member = frame_of(entry.project).members[entry.get("member")]
    return leading_number(member.b or member.d) or "the member's"


def _face(face: Face) -> Section:
    key = f"faces.{face}"

    def decays(entry: Entry) -> bool:
        return entry.get(key) is not None

    def switch(entry: Entry, on: bool) -> dict[str, Any]:
        for name, found in entry.project.evidence.items():
            if not on and (getattr(found, "decay", None), getattr(found, "face", None)) == (entry.name, face):
                raise InputError((), f"the finding {quoted(name)} was made on this face")
        if not on and len(entry.get("faces")) == 1:
            raise InputError((), "at least one face must decay")
        return {key: None if not on else {} if _built(entry) else next(iter(entry.get("faces").values()), {"rate": 0})}

    return Section(
        "",
        [
            flag(key, f"The {face} face decays", read=decays, write=switch),
            quantity(f"{key}.rate", "Rate", "mm/a", 0.95, _from_factors(face, "rate"), when=decays),
            quantity(
                f"{key}.lag", "Lag", "years", 0.05, _from_factors(face, "lag"), when=decays, help="Until decay starts."
            ),
            number(
                f"{key}.geometry",
                "Geometry k_g",
                default=lambda entry: entry.project.library.decay.geometry[face],
                when=lambda entry: decays(entry) and _built(entry) and entry.get(f"{key}.rate") is None,
                help="How much water the face holds. It multiplies the rate.",
            ),
        ],
    )


SECTIONS = [
    Section(
        "",
        [
            choice("member", "Member", lambda entry: named(frame_of(entry.project).members), write=_set_member),
            choice("extent", "Stretch", _extents, read=_extent, write=_set_extent),
            *(
                number(key, words, "m", default, when=lambda e: _extent(e) == "own", help="From the first node.")
                for key, words, default in (("start", "From", "0"), ("end", "To", "the end"))
            ),
            choice("built", "Rates", {True: "From Leicester's factors", False: "Typed"}, read=_built, write=_set_built),
            number("reduction", "Shelter factor", help="Divides every rate and leaves the lags. 1 is fully exposed."),
            year("until", "Kept dry from", "never", help="Decay goes no further from this year."),
        ],
    ),
    Section(
        "Leicester's factors",
        [
            choice(
                "factors.zone",
                "Climate",
                _ZONES,
                when=_built,
                read=lambda entry: "" if entry.get("factors.rain_hours") else entry.get("factors.zone") or "B",
                write=_set_climate,
            ),
            number("factors.rain_hours", "Rain", "hours a year", when=lambda entry: entry.get("factors.rain_hours")),
            choice("factors.durability_class", "Durability class", _CLASSES, when=_built),
            choice("factors.wood", "Wood", _WOODS, when=_built),
            number("factors.thickness", "Thickness", "mm", _width, when=_built, help="Thin timber dries faster."),
            number("factors.width", "Width", "mm", _width, when=_built, help="Wide timber cracks as it dries."),
            number("factors.paint", "Paint factor", when=_built, help="Multiplies the rate. 1 is unpainted."),
            percent("factors.cov", "Rate varies by", when=_built, help="Its coefficient of variation."),
            percent("factors.lag_cov", "Lag varies by", when=_built, help="Its coefficient of variation."),
            flag("factors.connector", "A connector lets water in", when=_built),
        ],
        "They come from exposed Australian timber.",
    ),
    *map(_face, FACES),
]


def decay_blocks(project: Project, name: str, age: float) -> list[Block]:
    """Return the rate and the lag of each face, with the depth that their means give at an age."""
    rows = [
        [
            face.capitalize(),
            *(_spread(mean, std) for mean, std in ((own.rate.mean, own.rate.std), (own.lag.mean, own.lag.std))),
            figure(own.rate.mean / own.reduction, 3),
            fixed(float(own.depth(own.rate.mean, own.lag.mean, age)), 1),
        ]
        for face, own in resolved.decay(project, name).items()
    ]
    titles = ("Rate [mm/year]", "Lag [years]", "Sheltered rate", f"Depth in {year_words(project, age)} [mm]")
    caption = "Means ± standard deviations, before any finding"
    table = Table(caption, [Column("Face"), *numeric(*titles)], rows)
    note = "The top face is on the left as one walks from the member's first node. Left and right take from the width."
    return [table, *([Banner("warning", "", ORIGIN)] if project.decay[name].factors else []), Paragraph(note, True)]


def _spread(mean: float, std: float) -> str:
    return figure(mean, 3) + (f" ± {figure(std, 3)}" if std else "")
