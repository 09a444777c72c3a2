"""The project: the one definition that solver, window and file share."""

import hashlib
from collections.abc import Container, Iterator, Mapping
from typing import Annotated, Any, Literal, Self

from pydantic import Field, JsonValue, ValidationError, model_validator

from projects import library, limits
from projects.errors import InputError, quoted
from projects.model.action import SELF_WEIGHT, Action
from projects.model.analysis import Analysis
from projects.model.base import BY_TYPE, Model, Name, Text, require_known
from projects.model.basis import Basis
from projects.model.condition import Decay
from projects.model.evidence import DecayDepth, Evidence, ResidualSection, Survival
from projects.model.formula import Formula
from projects.model.frame import Frame
from projects.model.material import Material
from projects.model.particulars import Particulars
from projects.model.roof import Roof
from projects.model.settings import CodeSettings, Costs, Dates, ModelSettings, Target
from projects.model.template import TemplateUse
from projects.version import VERSION

Structure = Annotated[Frame | Roof | Formula, BY_TYPE]
_MANY = limits.NAMED_ENTRIES
_NOT_INPUTS = {"title", "particulars", "template", "dates", "costs", "target", "variants", "analyses"}


class Project(Model):
    """A whole assessment. It never changes: an edit makes a new one, with `patched` or `from_data`.

    `library` fills itself from the shipped library with whatever the project uses and does not hold yet.
    """

    format: Literal[1] = 1
    title: Text = ""
    particulars: Particulars = Particulars()
    template: TemplateUse | None = None
    dates: Dates = Dates()
    costs: Costs = Costs()
    materials: Mapping[Name, Material] = Field({}, max_length=_MANY)
    actions: Mapping[Name, Action] = Field({}, max_length=limits.ACTIONS)
    structure: Structure | None = None
    model: ModelSettings = ModelSettings()
    code: CodeSettings = CodeSettings()
    target: Target = Target(source="EN 1990:2002, Table B2, RC2")
    decay: Mapping[Name, Decay] = Field({}, max_length=_MANY)
    evidence: Mapping[Name, Evidence] = Field({}, max_length=_MANY)
    variants: Mapping[Name, Mapping[str, JsonValue]] = Field({}, max_length=_MANY)
    analyses: Mapping[Name, Analysis] = Field({}, max_length=_MANY)
    library: Basis

    @classmethod
    def from_data(cls, data: Mapping[str, Any]) -> Self:
        """Build a project from plain data, as in the file. Raises InputError."""
        try:
            return cls.model_validate(data)
        except ValidationError as error:
            raise InputError.from_validation(error) from None

    @property
    def years_survived(self) -> float:
        """The age up to which the evidence says that the structure has stood."""
        return max((own.years for own in self.evidence.values() if isinstance(own, Survival)), default=0.0)

    @property
    def start_year(self) -> float:
        """The age from which failure is counted: after the years survived, the assessment and any works."""
        return max(self.years_survived, self.dates.age, self.model.start_year)

    def patched(self, patch: Mapping[str, Any]) -> Self:
        """Return the project with a JSON merge patch (RFC 7386) applied: None removes a key. Raises InputError."""
        return self.from_data(merge_patch(self.to_data(), patch))

    def with_variant(self, name: str, patch: Mapping[str, Any]) -> Self:
        """Return the project with this variant added or replaced. `patched` would drop the None values in it."""
        return self.from_data(self.to_data() | {"variants": {**self.variants, name: patch}})

    def variant(self, name: str | None) -> Self:
        """Return the named variant as a project without variants or analyses; for None, the project itself."""
        if name is None:
            return self
        try:
            return self.patched({**self.variants[name], "variants": None, "analyses": None})
        except InputError as error:
            raise error.under("variants", name) from None

    def fingerprint(self, analysis: str) -> str:
        """Return a hash of all that the named analysis reads. A result with another one is stale."""
        spec = self.analyses[analysis]
        subject = self.variant(spec.variant)
        inputs = subject.model_dump_json(exclude=_NOT_INPUTS - spec.also_reads, exclude_none=True)
        text = f"{VERSION}{subject.dates.age}{inputs}{spec.model_dump_json(exclude_none=True)}"
        return hashlib.sha256(text.encode()).hexdigest()[:32]

    @model_validator(mode="before")
    @classmethod
    def _fill_library(cls, data: Any) -> Any:
        if not isinstance(data, Mapping):
            return data
        held = data.get("library") or library.tables()
        if isinstance(held, Basis):
            held = held.to_data()
        if not isinstance(held, Mapping) or not isinstance(held.get("classes", {}), Mapping):
            return data
        known = {**library.strength_classes(), **held.get("classes", {})}
        classes = {name: known[name] for name in sorted(set(_classes_named(data))) if name in known}
        return {**data, "library": {**held, "classes": classes}}

    @model_validator(mode="after")
    def _check(self) -> Self:
        self._check_actions()
        self._check_materials()
        self._check_structure()
        for name, combination in self.code.combinations.items():
            for action in combination.factors:
                require_known(action, (*self.actions, SELF_WEIGHT), "action", ("code", "combinations", name, "factors"))
        for name, evidence in self.evidence.items():
            self._check_references(evidence, "evidence", name)
            if isinstance(evidence, DecayDepth | ResidualSection):
                require_known(evidence.decay, self.decay, "decay", ("evidence", name, "decay"))
            if isinstance(evidence, DecayDepth):
                require_known(evidence.face, self.decay[evidence.decay].faces, "decaying face", ("evidence", name))
        self._check_analyses()
        return self

    def _check_actions(self) -> None:
        if SELF_WEIGHT in self.actions:
            raise InputError(("actions", SELF_WEIGHT), "this name is kept for the members' own weight")
        for name, action in self.actions.items():
            self._check_references(action, "actions", name)
            first = self.actions[action.follows or name]
            if action.follows and (first.follows or first.kind != action.kind or first.kind == "permanent"):
                cause = "must name a variable action of the same kind that follows no other"
                raise InputError(("actions", name, "follows"), cause)

    def _check_materials(self) -> None:
        for name, material in self.materials.items():
            if (grade := material.strength_class) is not None:
                require_known(grade, self.library.classes, "strength class", ("materials", name, "class"))
                if material.type not in (None, kind := self.library.classes[grade].type):
                    raise InputError(("materials", name, "type"), f"class {grade} is {kind}, not {material.type}")

    def _check_structure(self) -> None:
        frame = self.structure if isinstance(self.structure, Frame) else Frame()
        if self.structure is not None:
            self._check_references(self.structure, "structure")
        for name, decay in self.decay.items():
            require_known(decay.member, frame.members, "member", ("decay", name, "member"))
            for node in decay.between or ():
                nodes = frame.members[decay.member].nodes
                require_known(node, nodes, "node of this member", ("decay", name, "between"))
            frame.check_stretch(decay.member, ("decay", name), start=decay.start, end=decay.end)

    def _check_references(self, part: Model, *place: str) -> None:
        members = self.structure.member_names if isinstance(self.structure, Frame | Roof) else ()
        known: dict[str, Container[str]] = {
            "material": self.materials,
            "action": self.actions,
            "member": members,
            "variant": self.variants,
        }
        for within, kind, name in part.references():
            require_known(name, known[kind], kind, (*place, *within))

    def _check_analyses(self) -> None:
        for name, patch in self.variants.items():
            for key in patch.keys() & {"format", "variants", "analyses"}:
                raise InputError(("variants", name), f"a variant cannot change {quoted(key)}")
        variants = {name: self.variant(name) for name in self.variants}
        for name, analysis in self.analyses.items():
            subject = self
            if analysis.variant is not None:
                require_known(analysis.variant, variants, "variant", ("analyses", name, "variant"))
                subject = variants[analysis.variant]
            subject._check_references(analysis, "analyses", name)


def merge_patch(target: Any, patch: Any) -> Any:
    """Apply a JSON merge patch (RFC 7386) without changing either argument."""
    if not isinstance(patch, Mapping):
        return patch
    merged = dict(target) if isinstance(target, Mapping) else {}
    for key, value in patch.items():
        if value is None:
            merged.pop(key, None)
        else:
            merged[key] = merge_patch(merged.get(key), value)
    return merged


def _classes_named(data: Any) -> Iterator[str]:
    """Yield the strength classes that unchecked project data names, in its variants too."""

    def entries(holder: Any, key: str) -> list[Any]:
        table = holder.get(key) if isinstance(holder, Mapping) else None
        return list(table.values()) if isinstance(table, Mapping) else []

    for holder in (data, *entries(data, "variants")):
        for material in entries(holder, "materials"):
            name = material.get("class") if isinstance(material, Mapping) else getattr(material, "strength_class", None)
            if isinstance(name, str):
                yield name
