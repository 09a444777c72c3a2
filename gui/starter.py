"""What a new project starts with, so that drawing, supporting, loading and pressing Run is all it takes."""

from projects import library
from projects.model.project import Project
from projects.model.settings import Target


def new_frame() -> Project:
    """Return an empty frame with a material, two actions, model uncertainties and the usual analyses."""
    presets = library.presets()
    uncertainties = presets["uncertainties"]["JCSS, members in bending"]
    return Project.from_data(
        {
            "materials": {"C24": {"class": "C24"}},
            "actions": {kind: {"kind": kind, "characteristic": 1.0} for kind in ("permanent", "snow")},
            "structure": {"type": "frame"},
            "model": {key: value for key, value in uncertainties.items() if key != "source"},
            "analyses": {
                "Reliability": {"type": "reliability", "period": Target().period},
                "Eurocode check": {"type": "code_check"},
                "Forces": {"type": "statics"},
            },
        }
    )
