"""The tables of a frame's nodes, members and loads, and of the project's problems."""

from collections.abc import Sequence
from typing import Any

from gui.document import Document, Selection
from gui.drawing.frame import frame_of
from gui.editors import drafting
from gui.editors.drafting import LOADS, MEMBERS, NODES, SUPPORTS
from gui.editors.frame_rows import AXES, AXES_HELP, LOAD_KINDS, load_as, load_axes, load_kind, rerouted
from gui.editors.rows import Entry
from gui.editors.view import View
from gui.widgets.basics import column
from gui.widgets.cells import join_names, split_names
from gui.widgets.quantity import describe, leading_number, with_number
from gui.widgets.table import Column, Rows, Table
from projects import edits
from projects.errors import InputError, Place, Problem, quoted
from projects.model.frame import Frame
from projects.model.project import Project

_KINDS = {key: words.split()[0] for key, words in LOAD_KINDS.items()}


def _key_of(words: Any, choices: dict[Any, str], what: str) -> Any:
    """Return the choice that a cell names, by its key or by its words."""
    for key, each in choices.items():
        if str(words).lower() in (key, each.lower()):
            return key
    raise InputError((), f"{what} must be one of {', '.join(choices.values())}, not {quoted(words)}")


def support_words(frame: Frame, node: str) -> str | None:
    """Return the node's support as a cell shows it."""
    return {"other": "Special", **drafting.SUPPORT_WORDS}.get(drafting.support_kind(frame, node) or "")


def supported(project: Project, node: str, words: str | None) -> Project:
    """Give the node the support that a cell names."""
    kind = words and _key_of(words, drafting.SUPPORT_WORDS, "the support")
    return edits.put(project, {(*SUPPORTS, node): drafting.support_of_kind(frame_of(project), node, kind)})


class FrameTable(View):
    """A table of one kind of part, whose selected rows are the document's selection."""

    part: str
    """What the rows are: as a rule, a field of `Selection`."""

    def __init__(self, document: Document, columns: Sequence[Column], new_row: str, fitted: bool = False) -> None:
        super().__init__(document)
        self.keys: list[Any] = []
        self.table = Table(columns, self._write, self._remove, new_row, fitted, self.part.capitalize())
        self.setLayout(column(self.table))
        self.table.rows_selected.connect(self._select)
        document.selection_changed.connect(self.follow_selection)

    def rows(self) -> dict[Any, list[Any]]:
        """Return the cells of each part, by its name or index."""
        raise NotImplementedError

    def add(self, project: Project, cells: list[Any]) -> Project:
        """Return the project with a new part."""
        raise NotImplementedError

    def change(self, project: Project, key: Any, old: Sequence[Any], new: list[Any]) -> Project:
        """Return the project with a part's changed cells taken over."""
        raise NotImplementedError

    def without(self, project: Project, rows: list[int]) -> Project:
        """Return the project without the parts in these rows."""
        return drafting.delete_selection(project, self.selection(rows))

    def refresh(self) -> None:
        rows = self.rows()
        self.keys = list(rows)
        self.table.set_rows(rows.values())
        self.follow_selection()

    def _write(self, rows: Rows) -> None:
        project = self.document.project
        for index, cells in rows.items():
            try:
                if index < len(self.keys):
                    project = self.change(project, self.keys[index], self.table.rows[index], cells)
                else:
                    project = self.add(project, cells)
            except InputError as error:
                raise InputError((f"Row {index + 1}",), str(error)) from None
        self.document.replace(project, f"Edit {self.part}")

    def _remove(self, rows: list[int]) -> None:
        project = self.without(self.document.project, rows)
        self.document.select(Selection())
        self.document.replace(project, f"Delete {self.part}")

    def selection(self, rows: list[int]) -> Selection:
        """Return what these rows stand for in the drawing."""
        return Selection(**{self.part: tuple(self.keys[row] for row in rows)})

    def _select(self, rows: list[int]) -> None:
        self.document.select(self.selection(rows))

    def follow_selection(self) -> None:
        """Select the rows of what is selected in the drawing."""
        chosen = set(getattr(self.document.selection, self.part))
        self.table.select_rows([row for row, key in enumerate(self.keys) if key in chosen])


class NodesTable(FrameTable):
    """Nodes with their supports."""

    part = "nodes"

    def __init__(self, document: Document) -> None:
        support = Column("Support", choices=lambda: ("", *drafting.SUPPORT_WORDS.values()))
        columns = [Column("Node"), *(Column(f"{axis} [m]", number=True, decimals=3) for axis in "xy"), support]
        super().__init__(document, columns, "New node")

    def rows(self) -> dict[Any, list[Any]]:
        frame = self.document.frame
        return {name: [name, *point, support_words(frame, name)] for name, point in frame.nodes.items()}

    def add(self, project: Project, cells: list[Any]) -> Project:
        name, x, y, support = cells
        name = name or next(drafting.node_names(frame_of(project).nodes))
        if x is None or y is None:  # not in its place yet, so it joins no member
            if name in frame_of(project).nodes:
                raise InputError((), f"the name {quoted(name)} is taken by another node")
            project = edits.put(project, {(*NODES, name): [x or 0.0, y or 0.0]})
        else:
            project = drafting.add_node(project, (x, y), name)[0]
        return supported(project, name, support)

    def change(self, project: Project, key: Any, old: Sequence[Any], new: list[Any]) -> Project:
        name, x, y, support = new
        if support != old[3]:
            project = supported(project, key, support)
        return edits.rename(edits.put(project, {(*NODES, key): [x, y]}), "node", key, name or "")


class MembersTable(FrameTable):
    """Members. A size that is random shows, and takes, its mean."""

    part = "members"

    def __init__(self, document: Document) -> None:
        columns = [
            Column("Member"),
            Column("Nodes", help="In order, with commas between them."),
            Column("Material", choices=lambda: document.project.materials),
            *(Column(f"{size} [mm]", number=True) for size in "bhd"),
            Column("Hinges", help="The nodes at which the member is hinged."),
            Column("Length [m]", number=True, editable=False),
        ]
        super().__init__(document, columns, "New member")

    def rows(self) -> dict[Any, list[Any]]:
        frame = self.document.frame
        return {
            name: [
                name,
                join_names(member.nodes),
                member.material,
                *(leading_number(size) or describe(size) or None for size in (member.b, member.h, member.d)),
                join_names(member.hinges),
                round(frame.positions(name)[-1], 3),
            ]
            for name, member in frame.members.items()
        }

    def add(self, project: Project, cells: list[Any]) -> Project:
        name, nodes, material, b, h, d, hinges, _ = cells
        if not nodes:
            raise InputError((), "a new member starts with its nodes, such as: A, B")
        given = {"material": material, "b": b, "h": h, "d": d, "hinges": split_names(hinges)}
        given = {key: value for key, value in given.items() if value is not None}
        return drafting.add_member_through(project, split_names(nodes), name, given)[0]

    def change(self, project: Project, key: Any, old: Sequence[Any], new: list[Any]) -> Project:
        member = frame_of(project).members[key].to_data()
        if new[1] != old[1]:
            member |= rerouted(member, new[1])
        sizes = {size: new[place] for place, size in enumerate("bhd", 3) if new[place] != old[place]}
        if sizes.get("d") is not None:
            member |= {"b": None, "h": None}
        elif "d" in member and (sizes.get("b") or sizes.get("h")):
            member |= {"b": member["d"], "h": member["d"], "d": None}
        member |= {size: with_number(member.get(size), number) for size, number in sizes.items()}
        if new[6] != old[6]:
            member["hinges"] = split_names(new[6])
        project = edits.put(project, {(*MEMBERS, key): {**member, "material": new[2]}})
        return edits.rename(project, "member", key, new[0] or "")


class LoadsTable(FrameTable):
    """Loads: all of them, or those of one `action`."""

    part = "loads"
    # The key behind each column of numbers; the other kind of load has none there.
    _LINE = ("qx", "qy", None, "start", "end", "qx_end", "qy_end")
    _POINT = ("fx", "fy", "mz", "at", None, None, None)

    def __init__(self, document: Document, fitted: bool = False) -> None:
        times = "The load is this number times the action. Downwards is negative."
        columns = [
            Column("Action", choices=lambda: document.project.actions),
            Column("Type", choices=_KINDS.values),
            Column("On", help="The member, or for a node load the node."),
            *(Column(title, number=True, help=times) for title in ("x", "y", "Moment")),
            Column("At, from [m]", number=True, help="The distance from the member's first node."),
            Column("To [m]", number=True),
            *(
                Column(title, number=True, help="For a line load that changes linearly.")
                for title in ("x end", "y end")
            ),
            Column("Axes", choices=AXES.values, help=AXES_HELP),
        ]
        super().__init__(document, columns, "New load", fitted)
        self.action: str | None = None

    def rows(self) -> dict[Any, list[Any]]:
        loads = edits.get(self.document.data, LOADS) if self.document.frame.loads else []
        return {index: self._cells(load) for index, load in enumerate(loads) if self.action in (None, load["action"])}

    def _cells(self, load: dict[str, Any]) -> list[Any]:
        kind = load_kind(load)
        numbers = (load.get(key or "") for key in (self._LINE if kind == "line" else self._POINT))
        axes = None if kind == "node" else AXES[load_axes(load)]
        return [load["action"], _KINDS[kind], load.get("node") or load["member"], *numbers, axes]

    def add(self, project: Project, cells: list[Any]) -> Project:
        frame = frame_of(project)
        action, words, on, *numbers, axes = cells
        kind = _key_of(words, _KINDS, "the type") if words else "line"
        if not words and on in frame.nodes and on not in frame.members:
            kind = "node"
        if (on := on or next(iter(frame.nodes if kind == "node" else frame.members), None)) is None:
            raise InputError((), "draw the structure first")
        if all(number is None for number in numbers[:3]):
            numbers[1] = -1.0
            if kind == "point" and numbers[3] is None and on in frame.members:
                numbers[3] = round(frame.positions(on)[-1] / 2, 3)
        action = action or self.action or next(iter(project.actions), None)
        return self._put(project, len(frame.loads), [action, _KINDS[kind], on, *numbers, axes])

    def change(self, project: Project, key: Any, old: Sequence[Any], new: list[Any]) -> Project:
        if new[1] != old[1] and new[2:] == list(old[2:]):
            entry = Entry(project, (*LOADS, key), frame_of(project).loads[key].to_data())
            load = load_as(entry, _key_of(new[1], _KINDS, "the type"))
            return edits.put(project, {entry.place: {**load, "action": new[0]}})
        return self._put(project, key, new)

    def _put(self, project: Project, index: int, cells: list[Any]) -> Project:
        action, words, on, *numbers, axes = cells
        kind = _key_of(words, _KINDS, "the type")
        load = {"action": action, "node" if kind == "node" else "member": on}
        keys = self._LINE if kind == "line" else self._POINT
        for key, number, spec in zip(keys, numbers, self.table.columns[3:], strict=False):
            if number is not None and key is None:
                raise InputError((spec.title,), f"does not go with a {LOAD_KINDS[kind].lower()}")
            if number is not None and key is not None:
                load[key] = number
        if axes and (axes := _key_of(axes, AXES, "the axes")) != "length":
            load[axes] = True
        return edits.put(project, {(*LOADS, index): load})


class ProblemsTable(View):
    """What stands between the project and a result. A click leads to the place."""

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.table = Table([Column("Problem"), Column("Where")], title="Problems")
        self.setLayout(column(self.table))
        self.table.row_activated.connect(self._reveal)
        document.problems_changed.connect(self.invalidate)

    def refresh(self) -> None:
        rows = [[cause[:1].upper() + cause[1:], _where(place)] for place, cause in self.document.problems]
        self.table.set_rows(rows or [["None found.", None]])

    def _reveal(self, row: int) -> None:
        if row < len(self.document.problems):
            self.document.reveal_requested.emit(self.document.problems[row].place)


def _where(place: Place) -> str:
    return str(Problem(place, "")).removesuffix(": ")
