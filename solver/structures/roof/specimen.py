"""A small roof whose analysis loads every roof kernel before the user's is timed."""

from projects.model.project import Project


def specimen() -> Project:
    """Return two bays under snow."""
    beams = {"shape": "double_tapered", "b": 140, "h_support": 300, "h_apex": 500, "material": "glulam"}
    return Project.from_data(
        {
            "materials": {"solid": {"class": "C24"}, "glulam": {"class": "GL24h"}},
            "actions": {"snow": {"kind": "snow", "characteristic": 2}},
            "structure": {
                "type": "roof",
                "bays": 2,
                "bay_length": 4,
                "span": 8,
                "purlins": {"spacing": 2, "b": 100, "h": 200, "material": "solid"},
                "beams": beams,
                "loads": [{"action": "snow"}],
            },
            "model": {"shear_deformation": True},
        }
    )
