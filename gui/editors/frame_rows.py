"""The forms of a frame's nodes, members and loads."""

from typing import Any

from gui.drawing.frame import frame_of
from gui.editors import drafting, resolved
from gui.editors.rows import Entry, Row, Section, choice, flag, named, number, quantity, table
from gui.widgets.cells import join_names, split_names
from gui.widgets.fields import TextField
from gui.widgets.numbers import format_number
from gui.widgets.table import Column
from projects.errors import InputError, quoted

FIRST_SPRING = 1000.0
LOAD_KINDS = {"line": "Line load", "point": "Point load", "node": "Node load"}
AXES = {"length": "Global", "projected": "Projected", "local": "Local"}
AXES_HELP = (
    "Global: x to the right and y upwards, per metre of member.\n"
    "Projected: the same, per metre of plan (y) or of height (x), as for snow.\n"
    "Local: x along the member and y towards its top face, as for wind."
)
_RESTRAINTS = {"fixed": "Held", "free": "Free", "spring": "Spring"}
_JOINTS = ("rigid", "hinge", "spring")

FRAME = [Section("Whole structure", [flag("self_weight", "Count the members' own weight")])]


def _coordinate(key: str, words: str) -> Row:
    """It is shown to the millimetre, and keeps its further digits until another is typed."""
    return number(key, words, "m", read=lambda entry: round(entry.get(key), 3))


NODE = [Section("Position", [_coordinate("0", "x"), _coordinate("1", "y")])]


def _support(entry: Entry) -> Entry | None:
    """Return the node's support in full as an entry of its own."""
    frame = frame_of(entry.project)
    return entry._replace(data=frame.support(entry.name).to_data()) if entry.name in frame.supports else None


def _held(entry: Entry, key: str) -> Any:
    return (full := _support(entry)) and full.get(key)


def _with(entry: Entry, key: str, value: Any) -> dict[str, Any]:
    """Return the change that spells the support out and sets one key."""
    return {"": _held(entry, ""), key: value}


def _support_number(key: str, words: str, unit: str, **more: Any) -> Row:
    more.setdefault("write", lambda entry, value: _with(entry, key, value))
    return number(key, words, unit, read=lambda entry: _held(entry, key), **more)


def _restraint(key: str, words: str, unit: str) -> list[Row]:
    def sprung(entry: Entry) -> bool:
        return isinstance(_held(entry, key), float)

    def write(entry: Entry, kind: str) -> dict[str, Any]:
        return _with(entry, key, kind if kind != "spring" else _held(entry, key) if sprung(entry) else FIRST_SPRING)

    def read(entry: Entry) -> str:
        return "spring" if sprung(entry) else _held(entry, key)

    return [
        choice(f"{key} restraint", words, _RESTRAINTS, when=_support, read=read, write=write),
        _support_number(key, "Stiffness", unit, when=sprung),
    ]


def _members_here(entry: Entry) -> dict[str | None, str]:
    members = frame_of(entry.project).members
    return {None: "The flattest", **{name: name for name, member in members.items() if entry.name in member.nodes}}


def _bears(entry: Entry) -> bool:
    return _held(entry, "bearing") is not None


SUPPORT = [
    Section(
        "Support",
        [
            choice(
                "kind",
                "Support",
                {None: "None", **drafting.SUPPORT_WORDS},
                placeholder="As set below",
                read=lambda entry: drafting.support_kind(frame_of(entry.project), entry.name),
                write=lambda entry, kind: {"": drafting.support_of_kind(frame_of(entry.project), entry.name, kind)},
            ),
            *_restraint("x", "Along x", "kN/m"),
            *_restraint("y", "Along y", "kN/m"),
            *_restraint("rotation", "Rotation", "kNm/rad"),
            _support_number("angle", "Inclination", "°", when=_support, help="Turns the support's axes anticlockwise."),
        ],
    ),
    Section(
        "Bearing",
        [
            _support_number(
                "bearing.length",
                "Contact length",
                "mm",
                default="not checked",
                when=_support,
                write=lambda entry, length: _with(entry, "bearing" if length is None else "bearing.length", length),
                help="Give it to have compression across the grain checked at this support.",
            ),
            choice("bearing.member", "Member", _members_here, when=_bears),
            _support_number("bearing.k_c90", "Factor k_c,90", "", when=_bears, help="EN 1995-1-1, 6.1.5."),
        ],
    ),
]


def _round(entry: Entry) -> bool:
    return entry.get("d") is not None


def _reshape(entry: Entry, shape: str) -> dict[str, Any]:
    if (shape == "round") == _round(entry):
        return {}
    if shape == "round":
        return {"d": entry.get("b"), "b": None, "h": None}
    return {"d": None, "b": entry.get("d"), "h": entry.get("d")}


def _joints(entry: Entry) -> list[list[Any]]:
    hinges, springs = entry.get("hinges"), entry.get("springs")
    return [
        [node, "hinge" if node in hinges else "spring" if node in springs else "rigid", springs.get(node)]
        for node in entry.get("nodes")
    ]


def _write_joints(entry: Entry, rows: list[list[Any]]) -> dict[str, Any]:
    hinges, springs = [], {}
    for (node, kind, stiffness), (_, _, before) in zip(rows, _joints(entry), strict=True):
        if kind not in _JOINTS:
            raise InputError((), f"a joint is {', '.join(_JOINTS[:-1])} or {_JOINTS[-1]}, not {quoted(kind)}")
        if stiffness != before:
            kind = "rigid" if stiffness is None else "spring"
        if kind == "hinge":
            hinges.append(node)
        elif kind == "spring":
            springs[node] = FIRST_SPRING if stiffness is None else stiffness
    return {"hinges": hinges, "springs": springs}


def rerouted(member: dict[str, Any], text: str | None) -> dict[str, Any]:
    """Return the changes that lead a member through the nodes named in the text."""
    nodes = split_names(text)
    return {
        "nodes": nodes,
        "hinges": [node for node in member["hinges"] if node in nodes],
        "springs": {node: spring for node, spring in member["springs"].items() if node in nodes},
    }


def _length(key: str, words: str, explanation: str) -> Row:
    help = f"{explanation} Empty: the distance between nodes. 0: restrained."
    return number(key, words, "m", default="between nodes", help=help)


MEMBER = [
    Section(
        "Section",
        [
            choice("material", "Material", lambda entry: named(entry.project.materials)),
            choice(
                "shape",
                "Shape",
                {"rectangle": "Rectangular", "round": "Round"},
                read=lambda entry: "round" if _round(entry) else "rectangle",
                write=_reshape,
            ),
            quantity("b", "Width b", "mm", when=lambda entry: not _round(entry), help="Out of the plane."),
            quantity("h", "Depth h", "mm", when=lambda entry: not _round(entry), help="In the plane."),
            quantity("d", "Diameter d", "mm", when=_round),
        ],
    ),
    Section(
        "Buckling lengths",
        [
            _length("buckling_length_y", "In the plane", "For buckling about the y axis."),
            _length("buckling_length_z", "Out of plane", "For buckling about the z axis."),
            _length("ltb_length", "Lateral torsional", "For tipping of a member in bending."),
        ],
    ),
]
MEMBER_JOINTS = [
    Section(
        "Nodes and joints",
        [
            Row(
                "nodes",
                "Runs through",
                TextField,
                help="The member's nodes in order, with commas between them. Its top face is on the left.",
                read=lambda entry: join_names(entry.get("nodes")),
                write=lambda entry, text: rerouted(entry.data, text),
            ),
            table(
                "joints",
                "Joints",
                [
                    Column("Node", editable=False),
                    Column("Joint", choices=lambda: _JOINTS),
                    Column("Spring [kNm/rad]", number=True),
                ],
                read=_joints,
                write=_write_joints,
            ),
        ],
    )
]


def load_kind(load: dict[str, Any]) -> str:
    """Return the load's key in LOAD_KINDS."""
    return "node" if "node" in load else "point" if "at" in load else "line"


def load_axes(load: dict[str, Any]) -> str:
    """Return the load's key in AXES."""
    return "local" if load["local"] else "projected" if load["projected"] else "length"


def load_as(entry: Entry, kind: str) -> dict[str, Any]:
    """Return the load as one of another kind, at the same part of the structure and of the same size."""
    load, frame = entry.data, frame_of(entry.project)
    if kind == load_kind(load):
        return load
    x, y = (load.get(f"f{axis}", load.get(f"q{axis}")) for axis in "xy")
    if kind == "node":
        return {"action": load["action"], "node": frame.members[load["member"]].nodes[0], "fx": x, "fy": y}
    here = (name for name, member in frame.members.items() if load.get("node") in member.nodes)
    if (member := load.get("member") or next(here, None)) is None:
        raise InputError((), "there is no member at this node")
    size = (
        {"at": round(frame.positions(member)[-1] / 2, 3), "fx": x, "fy": y} if kind == "point" else {"qx": x, "qy": y}
    )
    return {"action": load["action"], "member": member, "local": load["local"], **size}


def _is(*kinds: str) -> Any:
    return lambda entry: load_kind(entry.data) in kinds


def _size(key: str, words: str, unit: str, *kinds: str, default: str = "0") -> Row:
    def note(entry: Entry) -> str:
        action = resolved.action(entry.project, entry.get("action")) if entry.get(key) else None
        if action is None:
            return ""
        size = format_number(entry.get(key) * action.characteristic, 4)
        return f"= {size} {unit} characteristic"

    help = "The load is this number times the action. Downwards is negative."
    return number(key, words, "× action", default, when=_is(*kinds), note=note, help=help)


LOAD = [
    Section(
        "Place",
        [
            choice("action", "Action", lambda entry: named(entry.project.actions)),
            choice(
                "kind",
                "Type",
                LOAD_KINDS,
                read=lambda entry: load_kind(entry.data),
                write=lambda entry, kind: {"": load_as(entry, kind)},
            ),
            choice("node", "Node", lambda entry: named(frame_of(entry.project).nodes), when=_is("node")),
            choice("member", "Member", lambda entry: named(frame_of(entry.project).members), when=_is("line", "point")),
            number(
                "at",
                "At",
                "m",
                when=_is("point"),
                write=lambda entry, at: {"at": at or 0.0},
                help="The distance from the member's first node.",
            ),
            number("start", "From", "m", "first node", when=_is("line"), help="The distance from the first node."),
            number("end", "To", "m", "last node", when=_is("line"), help="The distance from the first node."),
        ],
    ),
    Section(
        "Size",
        [
            _size("qy", "Along y", "kN/m", "line"),
            _size("qx", "Along x", "kN/m", "line"),
            _size("qy_end", "y at the end", "kN/m", "line", default="the same"),
            _size("qx_end", "x at the end", "kN/m", "line", default="the same"),
            _size("fy", "Force y", "kN", "node", "point"),
            _size("fx", "Force x", "kN", "node", "point"),
            _size("mz", "Moment", "kNm", "node"),
            choice(
                "axes",
                "Axes",
                lambda entry: {key: words for key, words in AXES.items() if key != "projected" or _is("line")(entry)},
                when=_is("line", "point"),
                read=lambda entry: load_axes(entry.data),
                write=lambda entry, axes: {"projected": axes == "projected", "local": axes == "local"},
                help=AXES_HELP,
            ),
        ],
    ),
]
