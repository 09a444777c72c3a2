"""The usual questions asked the other way round. Each becomes a `solve` analysis.

A structure with a past keeps it: what is sought for the future is varied in a variant of its own, as a remedy.
"""

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from gui.drawing.frame import frame_of
from gui.editors import resolved
from gui.editors.study_rows import measured
from gui.options.numbers import value_at
from gui.options.prompt import Ask, Values
from gui.options.remedies import pick_action, pick_decay, pick_member
from gui.present import today
from projects import remedies
from projects.edits import fresh_name, put
from projects.errors import InputError, Place
from projects.model.analysis import Comparison
from projects.model.project import Project
from projects.model.roof import PURLINS, SHAPE_KEYS, Roof
from projects.remedies import Patch

_ROOF_DEPTHS = {
    ("purlins", "h"): "Purlins",
    ("beams", "h_apex"): "Beams, at the apex",
    ("beams", "h_support"): "Beams, at the support",
    ("beams", "b"): "Beams, their width instead",
}


class Sought(NamedTuple):
    """The name of the analysis and the numbers that it varies, in a variant with this patch if there is one.

    With a `member`, β is that of these members alone: no depth of a roof's purlins makes up for its beams.
    """

    name: str
    paths: list[Place]
    variant: str = ""
    patch: Patch | None = None
    member: str | None = None


class Question(NamedTuple):
    """With `by_code`, the answer may be sought for the Eurocode check in place of β."""

    words: str
    structures: tuple[str, ...]
    asks: Callable[[Project], Ask]
    make: Callable[[Project, Values], Sought]
    by_code: bool = False


def _largest_load(project: Project, values: Values) -> Sought:
    name, age = values["action"], today(project)
    title, home = f"Largest {name}", ("actions", name)
    if age:
        patch = remedies.scale_load(project, name, 1.0, age)
        last = len(patch["actions"][name]["changes"]) - 1
        return Sought(title, [(*home, "changes", last, "factor")], f"Limit {name}", patch)
    keys = ["characteristic"] * (values["measure"] == "code") + ["value", "events.peak", "characteristic"]
    given = project.actions[name].to_data()
    key = next(key for key in keys if key.split(".")[0] in given)
    return Sought(title, [(*home, *key.split("."))])


def _pick_depth(project: Project) -> Ask:
    if not isinstance(roof := project.structure, Roof):
        return pick_member(project)
    tapered = "h_apex" in SHAPE_KEYS[roof.beams.shape]
    choices = {key: words for key, words in _ROOF_DEPTHS.items() if tapered or key[1] != "h_apex"}
    return Ask("member", "Members", next(iter(choices)), choices=choices)


def _smallest_depth(project: Project, values: Values) -> Sought:
    member, age = values["member"], today(project)
    if isinstance(roof := project.structure, Roof):
        kind, key = member
        sized = {key: getattr(remedies.roof_member(roof, kind), key)}
        patch = remedies.enlarge_member(project, kind, age, **sized) if age or project.evidence else None
        title = f"Smallest {'width' if key == 'b' else 'depth'} of the {kind}"
        title += ", for their own β" * (values["measure"] == "beta")
        return Sought(title, [("structure", kind, key)], f"Enlarge {kind}", patch, kind)
    side = "d" if frame_of(project).members[member].d else "h"
    path = ("structure", "members", member, side)
    size = value_at(project, path)
    patch = (
        remedies.enlarge_member(project, member, age, **{side: size}) if size and (age or project.evidence) else None
    )
    return Sought(f"Smallest depth of {member}", [path], f"Enlarge {member}", patch)


def _proof_load(project: Project, values: Values) -> Sought:
    name, finding = values["action"], fresh_name("Planned proof load", project.evidence)
    action = resolved.action(project, name)
    load = float(f"{action.characteristic:.3g}") if action and action.characteristic else 1.0
    patch = {"evidence": {finding: {"type": "proof_load", "year": today(project), "loads": {name: load}}}}
    return Sought("Proof load needed", [("evidence", finding, "loads", name)], "Proof load test", patch)


def _reduction(project: Project, values: Values) -> Sought:
    names = [values["decay"]] if values["decay"] else project.decay
    return Sought("Decay reduction factor", [("decay", name, "reduction") for name in names])


_FRAME, _TIMBER = ("frame",), ("frame", "roof")
QUESTIONS = {
    "The largest load": Question(
        "How large an action may be. For a structure with a past, the answer is a factor on it from today on.",
        _TIMBER,
        lambda project: pick_action(project, False),
        _largest_load,
        by_code=True,
    ),
    "The smallest depth": Question(
        "The depth that just meets the target. The own weight follows it.",
        _TIMBER,
        _pick_depth,
        _smallest_depth,
        by_code=True,
    ),
    "The proof load needed": Question(
        "The value of an action that the structure must bear today to meet the target, and the risk of that test.",
        _TIMBER,
        pick_action,
        _proof_load,
    ),
    "The decay reduction factor": Question(
        "By how much shelter must divide the rates of decay, over the whole life, for the target to hold to its end.",
        _FRAME,
        pick_decay,
        _reduction,
    ),
}


def asks(question: Question, project: Project, values: Values) -> Iterator[Ask]:
    """Yield what the question needs to know."""
    yield question.asks(project)
    if not question.by_code:
        return
    choices, first = {"beta": "β meets its target", "code": "The Eurocode check is met"}, "beta"
    if isinstance(project.structure, Roof):
        # A split counts against β, and beams may split too often under their own weight, whatever the load or depth.
        kind = values["member"][0] if "member" in values else None
        choices["beta"] = f"β of the {kind or 'roof'} meets its target"
        first = "beta" if kind == PURLINS else "code"
    yield Ask("measure", "So that", first, choices=choices)


def with_question(project: Project, question: Question, values: Values) -> tuple[Project, str]:
    """Return the project with the analysis that answers the question, and its name. Raises InputError."""
    sought, changes = question.make(project, values), dict[Place, Any]()
    kind = "code_check" if values.get("measure") == "code" else None
    of = measured(project, kind) | ({"member": sought.member} if sought.member and kind is None else {})
    analysis = {"type": "solve", "of": of, "paths": [list(path) for path in sought.paths]}
    if sought.patch is not None:  # it is no option until it has its value and its cost
        for key, own in project.analyses.items():
            if isinstance(own, Comparison) and own.variants is None:
                changes["analyses", key, "variants"] = list(project.variants)
        analysis["variant"] = variant = fresh_name(sought.variant[:90], project.variants)
        project = project.with_variant(variant, sought.patch)
    name = fresh_name(sought.name[:90], project.analyses)
    project = put(project, changes | {("analyses", name): analysis})
    if value_at(project.variant(project.analyses[name].variant), sought.paths[0]) is None:
        raise InputError(
            (), "this quantity is given neither by its mean nor by a characteristic value: solve for one of its numbers"
        )
    return project, name
