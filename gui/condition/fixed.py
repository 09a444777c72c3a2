"""Evidence cannot change a fixed number. A finding that measures one is offered the two ways out."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from gui.condition.words import SIDES
from gui.drawing.frame import frame_of
from gui.editors import resolved
from gui.editors.rows import Entry, Row
from gui.widgets.basics import box, button, column, label
from gui.widgets.fields import Field
from projects.errors import Place
from projects.model import evidence
from projects.model.condition import DecayFactors
from projects.model.material import PROPERTY_LABELS
from projects.model.project import Project

_COV = {"size": 0.1, "load": 0.1, "density": 0.1, "E": 0.13, "G": 0.13, "strength": 0.25, "rate": DecayFactors().cov}
_FACES = {"h": ("top", "bottom"), "b": ("left", "right")}


class Fixed(NamedTuple):
    """What is fixed, and where. It can become `random`, or if `entered` is not empty, take the measured value."""

    words: str
    place: Place
    random: Mapping[str, Any]
    entered: Mapping[Place, Any] = {}


def _law(family: str, mean: float, kind: str) -> dict[str, Any]:
    cov = _COV.get(kind, _COV["strength"])
    return {"distribution": family, "mean": float(f"{mean:.6g}"), "cov": cov, "source": "Assumed before the survey"}


def fixed_number(project: Project, found: evidence.Finding) -> Fixed | None:
    """Return the fixed number that the finding measures, if it does."""
    members = frame_of(project).members
    match found:
        case evidence.Dimension() if found.member in members:
            size = _size(project, found.member, found.side)
            return size and size._replace(entered={size.place: found.value})
        case evidence.Reading() if found.member in members:
            return _property(project, members[found.member].material, found)
        case evidence.StrengthTests():
            return _property(project, found.material, found)
        case evidence.MeasuredLoad():
            return _load(project, found)
        case evidence.DecayDepth():
            return _rate(project, found, (found.face,))
        case evidence.ResidualSection():
            member = project.decay[found.decay].member
            side = "d" if members[member].d else found.side
            faces = _FACES.get(side, _FACES["h"] + _FACES["b"])
            size = _size(project, member, side)
            return size and (_rate(project, found, faces) if project.decay[found.decay].faces.keys() & faces else size)
    return None


def _size(project: Project, member: str, side: str) -> Fixed | None:
    if not isinstance(size := getattr(frame_of(project).members[member], side), float):
        return None
    return Fixed(f"The {SIDES[side]} of {member}", ("structure", "members", member, side), _law("normal", size, "size"))


def _property(project: Project, material: str, found: evidence.Reading | evidence.StrengthTests) -> Fixed | None:
    timber, key = resolved.material(project, material), found.property
    if timber is None or not timber.laws[key].fixed:
        return None
    words = f"The {PROPERTY_LABELS[key][0].lower()} of {material}"
    return Fixed(words, ("materials", material, key), _law("lognormal", timber.laws[key].mean, key))


def _load(project: Project, found: evidence.MeasuredLoad) -> Fixed | None:
    action, home = resolved.action(project, found.action), ("actions", found.action)
    if action is None or not action.permanent or not action.value.fixed or (action.factor and not action.factor.fixed):
        return None
    scale = action.scale(project.dates.age if found.year is None else found.year)
    scale *= action.factor.mean if action.factor else 1.0
    if not scale or not (mean := action.value.mean or found.value / scale):
        return None
    entered: dict[Place, Any] = {(*home, "value"): found.value / scale, (*home, "characteristic"): None}
    return Fixed(f"The load {found.action}", (*home, "value"), _law("normal", mean, "load"), entered)


def _rate(
    project: Project, found: evidence.DecayDepth | evidence.ResidualSection, faces: tuple[str, ...]
) -> Fixed | None:
    fronts = [own for face, own in resolved.decay(project, found.decay).items() if face in faces]
    if not fronts or not all(own.rate.fixed and own.lag.fixed for own in fronts):
        return None
    front = fronts[0]
    place, per_rate = ("decay", found.decay, "faces", front.face, "rate"), front.depth(1.0, front.lag.mean, found.year)
    told = isinstance(found, evidence.DecayDepth) and not found.none_found and per_rate > 0
    rate = float(f"{found.value / per_rate:.4g}") if told else 0.0
    random = _law("lognormal", front.rate.mean or rate or 1.0, "rate")
    return Fixed(f"The rate of the {front.face} face", place, random, {place: rate} if told else {})


class OfferField(Field):
    """Shows a `Fixed`, and sends True for a distribution or False for the measured value."""

    def __init__(self) -> None:
        self.words = label(role="notice", wrap=True)
        self.random = button("", lambda: self.edited.emit(True))
        self.enter = button("Enter the value in place of this finding", lambda: self.edited.emit(False))
        super().__init__(box(column(self.words, self.random, self.enter, spacing=4)))

    def set_value(self, value: Fixed) -> None:
        self.words.setText(f"{value.words} is a fixed number, which no finding can change.")
        self.random.setText(f"Give it a distribution, ± {100 * value.random['cov']:.0f} %")
        self.enter.setVisible(bool(value.entered))
        self.set_error("")


def _read(entry: Entry) -> Fixed | None:
    return fixed_number(entry.project, entry.project.evidence[entry.name])


def _write(entry: Entry, random: bool) -> Mapping[Place, Any]:
    if (own := _read(entry)) is None:
        return {}
    return {own.place: own.random} if random else {**own.entered, entry.place: None}


OFFER = Row("fixed", "Measured quantity", OfferField, when=_read, read=_read, write=_write, wide=True)
