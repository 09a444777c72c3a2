"""A level beam span by span: lengths, supports and uniform loads. The edits return a project or raise InputError."""

import math
from collections.abc import Sequence
from itertools import groupby, pairwise
from typing import Any, NamedTuple

from gui.document import Document, Selection
from gui.drawing.frame import frame_of
from gui.editors import drafting
from gui.editors.drafting import LOADS, MEMBERS, NODES, SUPPORTS, TOUCH
from gui.editors.tables import FrameTable, support_words, supported
from gui.widgets.table import Column
from projects import edits
from projects.errors import InputError, Place
from projects.model.frame import Frame, Load
from projects.model.project import Project

_FIRST_LOAD = 4  # column


class Span(NamedTuple):
    """A piece of a member between two neighbouring nodes, and its index in the member."""

    member: str
    piece: int
    left: str
    right: str


def spans_of(frame: Frame) -> list[Span] | None:
    """Return the spans from left to right; None unless the frame is empty, or one level line drawn rightwards."""
    if len({y for _, y in frame.nodes.values()}) > 1:
        return None
    spans = [Span(name, i, *ends) for name, own in frame.members.items() for i, ends in enumerate(pairwise(own.nodes))]
    spans.sort(key=lambda span: frame.nodes[span.left])
    order = sorted(frame.nodes, key=frame.nodes.__getitem__)
    whole = [(span.left, span.right) for span in spans] == list(pairwise(order))
    return spans if whole and len(order) != 1 else None


def _covered(frame: Frame, load: Load) -> range:
    """Return the pieces of its member that a uniform vertical load covers from node to node; none for other loads."""
    if load.member is None or load.qy is None or load.qy_end is not None or load.qx or load.qx_end:
        return range(0)
    positions = frame.positions(load.member)
    first, last = (
        next((index for index, position in enumerate(positions) if abs(position - end) < TOUCH), None)
        for end in (load.start or 0.0, load.end or positions[-1])
    )
    return range(0) if first is None or last is None else range(first, last)


def span_loads(frame: Frame, member: str, action: str) -> list[float | None]:
    """Return the uniform load of an action on each piece of a member."""
    sizes: list[float | None] = [None] * (len(frame.members[member].nodes) - 1)
    for load in frame.loads:
        for piece in _covered(frame, load) if (load.member, load.action) == (member, action) else ():
            sizes[piece] = (sizes[piece] or 0.0) + (load.qy or 0.0)
    return sizes


def with_load(project: Project, span: Span, action: str, size: float | None) -> Project:
    """Set an action's uniform load on one span. Neighbours with the same size share one load."""
    frame, member = frame_of(project), span.member
    sizes, positions = span_loads(frame, member, action), frame.positions(member)
    sizes[span.piece] = size
    loads = [
        load.to_data()
        for load in frame.loads
        if (load.member, load.action) != (member, action) or not _covered(frame, load)
    ]
    first = 0
    for qy, run in groupby(sizes):
        last = first + len(list(run))
        if qy is not None:
            stretch = {"start": positions[first] or None, "end": positions[last] if last < len(sizes) else None}
            loads.append({"action": action, "member": member, "qy": qy, **stretch})
            loads[-1]["projected"] = drafting.on_plan(project, action)
        first = last
    return edits.put(project, {LOADS: loads})


def _marks(project: Project, member: str) -> dict[Place, Any]:
    """Return the loads and the decay on a member, by their place."""
    marks: dict[Place, Any] = {(*LOADS, index): load for index, load in enumerate(frame_of(project).loads)}
    marks |= {("decay", name): decay for name, decay in project.decay.items()}
    return {place: mark for place, mark in marks.items() if mark.member == member}


def with_length(project: Project, span: Span, length: float | None) -> Project:
    """Give a span another length [m]. What lies to its right moves along, and what lies on it is stretched."""
    frame = frame_of(project)
    start, end = frame.positions(span.member)[span.piece : span.piece + 2]
    growth, edge = _length(length) - (end - start), frame.nodes[span.right][0]
    changes: dict[Place, Any] = {
        (*NODES, name): [round(x + growth, 9), y] for name, (x, y) in frame.nodes.items() if x >= edge
    }
    for place, mark in _marks(project, span.member).items():
        for key in ("at", "start", "end"):
            if (position := getattr(mark, key, None)) is not None and position > start:
                changes[*place, key] = round(position + growth * min((position - start) / (end - start), 1.0), 9)
    return edits.put(project, changes)


def _length(length: float | None) -> float:
    if length is None or length < TOUCH:
        raise InputError((), "a span needs a length of at least 1 mm")
    return length


def with_new_span(project: Project, length: float | None) -> Project:
    """Lengthen the beam by a span on a roller. Uniform loads that reached the end run on; all else stays put."""
    frame, length = frame_of(project), _length(length)
    if not (spans := spans_of(frame)):
        project, member = drafting.add_member(project, (0.0, 0.0), (length, 0.0))
        left, right = frame_of(project).members[member].nodes
        return edits.put(project, {(*SUPPORTS, left): "pin", (*SUPPORTS, right): "roller"})
    last, node = spans[-1], next(drafting.node_names(frame.nodes))
    (x, y), before = frame.nodes[last.right], frame.positions(last.member)[-1]
    changes: dict[Place, Any] = {
        (*NODES, node): [round(x + length, 9), y],
        (*SUPPORTS, node): "roller",
        (*MEMBERS, last.member, "nodes"): [*frame.members[last.member].nodes, node],
    }
    for place, mark in _marks(project, last.member).items():
        stays = mark.at is None and not _covered(frame, mark) if isinstance(mark, Load) else mark.between is None
        if stays and mark.end is None:
            changes[*place, "end"] = before
    return edits.put(project, changes)


def without_last_span(project: Project) -> Project:
    """Take the last span away, with its uniform loads. Other loads, or decay, that reach into it are refused."""
    frame = frame_of(project)
    last = (spans_of(frame) or [])[-1]
    if last.piece == 0:
        return edits.delete(project, "member", [last.member])
    for action in project.actions:
        if span_loads(frame, last.member, action)[-1] is not None:
            project = with_load(project, last, action, None)
    before = frame.positions(last.member)[-2]
    changes: dict[Place, Any] = {}
    for place, mark in _marks(project, last.member).items():
        reach = mark.end
        if isinstance(mark, Load) and not _covered(frame, mark):
            reach = mark.at if mark.at is not None else mark.end or math.inf
        if last.right in (getattr(mark, "between", None) or ()) or (reach or 0.0) > before + TOUCH:
            raise InputError((), "A load or decay reaches into the last span: move or delete it first.")
        if isinstance(mark, Load) and _covered(frame, mark) and reach is not None and reach > before - TOUCH:
            changes[*place, "end"] = None
    member = frame.members[last.member]
    changes[*MEMBERS, last.member, "nodes"] = member.nodes[:-1]
    changes[*MEMBERS, last.member, "hinges"] = [node for node in member.hinges if node != last.right]
    changes[*MEMBERS, last.member, "springs", last.right] = None
    changes[*SUPPORTS, last.right] = None
    return edits.delete(edits.put(project, changes), "node", [last.right])


class SpansTable(FrameTable):
    """A row for each span, and a column for each action."""

    part = "spans"

    def __init__(self, document: Document) -> None:
        super().__init__(document, self._columns(()), "New span")
        self._actions: Sequence[str] = ()

    @staticmethod
    def _columns(actions: Sequence[str]) -> list[Column]:
        times = "The uniform load on the span is this number times the action. Downwards is negative."
        kinds = ("", *drafting.SUPPORT_WORDS.values())
        return [
            Column("Length [m]", number=True, help="Type a length in the last row to add a span."),
            Column("Span", editable=False),
            *(Column(f"{side} support", choices=lambda: kinds) for side in ("Left", "Right")),
            *(Column(f"q × {action}", number=True, help=times) for action in actions),
        ]

    def refresh(self) -> None:
        if (actions := list(self.document.project.actions)) != self._actions:
            self._actions = actions
            self.table.set_columns(self._columns(actions))
        super().refresh()

    def rows(self) -> dict[Any, list[Any]]:
        frame = self.document.frame
        spans = spans_of(frame) or []
        members = {span.member for span in spans}
        sizes = {(member, action): span_loads(frame, member, action) for member in members for action in self._actions}
        return {
            span: [
                round(frame.nodes[span.right][0] - frame.nodes[span.left][0], 9),
                f"{span.left} – {span.right}",
                *(support_words(frame, node) for node in (span.left, span.right)),
                *(sizes[span.member, action][span.piece] for action in self._actions),
            ]
            for span in spans
        }

    def add(self, project: Project, cells: list[Any]) -> Project:
        project = with_new_span(project, cells[0])
        span = (spans_of(frame_of(project)) or [])[-1]
        sizes: list[float | None] = [None] * len(self._actions)
        if cells[_FIRST_LOAD:] != sizes:  # a row that states its loads takes none from its neighbour
            sizes = [span_loads(frame_of(project), span.member, action)[-1] for action in self._actions]
        return self.change(project, span, [cells[0], None, None, None, *sizes], cells)

    def change(self, project: Project, key: Any, old: Sequence[Any], new: list[Any]) -> Project:
        if new[0] != old[0]:
            project = with_length(project, key, new[0])
        for place, node in ((2, key.left), (3, key.right)):
            if new[place] != old[place]:
                project = supported(project, node, new[place])
        for place, action in enumerate(self._actions, _FIRST_LOAD):
            if new[place] != old[place]:
                project = with_load(project, key, action, new[place])
        return project

    def without(self, project: Project, rows: list[int]) -> Project:
        if rows != list(range(rows[0], len(self.keys))):
            raise InputError((), "Spans are deleted from the right end. Type over the others instead.")
        for _ in rows:
            project = without_last_span(project)
        return project

    def selection(self, rows: list[int]) -> Selection:
        return Selection(members=tuple(dict.fromkeys(self.keys[row].member for row in rows)))

    def follow_selection(self) -> None:
        """A member holds many spans, so its selection leaves the cursor where it is."""
