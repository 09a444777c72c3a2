"""A small frame whose analysis loads every frame kernel before the user's is timed."""

from projects.model.project import Project


def specimen() -> Project:
    """Return a loaded beam."""
    return Project.from_data(
        {
            "materials": {"timber": {"class": "C24"}},
            "actions": {"snow": {"kind": "snow", "characteristic": 5}},
            "structure": {
                "type": "frame",
                "nodes": {"A": [0, 0], "B": [4, 0]},
                "supports": {"A": "pin", "B": "roller"},
                "members": {"beam": {"nodes": ["A", "B"], "material": "timber", "b": 100, "h": 200}},
                "loads": [{"action": "snow", "member": "beam", "qy": -1}],
            },
        }
    )
