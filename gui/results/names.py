"""The solver's names of a frame's variables, such as "tie: f_t0", for the reader."""

from collections.abc import Mapping

from gui.drawing.frame import frame_of
from projects.model.material import PROPERTY_LABELS
from projects.model.project import Project
from projects.results import Variable

_WORDS = {key: words.lower() for key, (words, _) in PROPERTY_LABELS.items()} | {
    "f_t0": "tensile strength",
    "f_c0": "compressive strength",
    "f_c90": "bearing strength",
    "f_t90": "tensile strength across the grain",
    "b": "width",
    "h": "depth",
    "d": "diameter",
}


def in_words(project: Project, name: str) -> str:
    """Return the name with a member's or material's symbol spelt out. Any other name stays as it is."""
    owner, _, key = name.rpartition(": ")
    known = owner in frame_of(project).members or owner in project.materials
    return f"{owner}: {_WORDS[key]}" if known and key in _WORDS else name


def variable_of(project: Project, variables: Mapping[str, Variable], name: str) -> Variable | None:
    """Return the variable behind a name: a member's strength and stiffness are listed under its material."""
    owner, _, key = name.rpartition(": ")
    member = frame_of(project).members.get(owner)
    if member is not None and key in PROPERTY_LABELS:
        name = f"{member.material}: {key}"
    return variables.get(name)
