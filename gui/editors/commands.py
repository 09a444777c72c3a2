"""What can be done to the selection on the canvas. A copy goes through the clipboard, so it reaches other projects."""

import json

from PySide6.QtCore import QMimeData
from PySide6.QtGui import QGuiApplication

from gui.document import Selection
from gui.drawing.frame import frame_of
from gui.editors import arranging, drafting
from gui.editors.canvas import Canvas
from gui.editors.placing import MirrorTool, PasteTool
from projects.errors import InputError
from projects.model.project import Project

MIME = "application/x-kingpost-members"


def select_all(canvas: Canvas) -> None:
    """Select every node and member."""
    frame = canvas.document.frame
    canvas.document.select(Selection(tuple(frame.nodes), tuple(frame.members)))


def delete(canvas: Canvas, text: str = "Delete") -> None:
    """Delete what is selected."""
    canvas.tool.cancel()
    selection = canvas.document.selection
    if any(selection) and canvas.apply(text, lambda project: drafting.delete_selection(project, selection)):
        canvas.document.select(Selection())


def copy(canvas: Canvas) -> bool:
    """Copy the selected members, and return whether there were any."""
    if (piece := _selected(canvas)) is None:
        return False
    content = QMimeData()
    content.setData(MIME, json.dumps(piece.to_data()).encode())
    QGuiApplication.clipboard().setMimeData(content)
    return True


def cut(canvas: Canvas) -> None:
    """Copy the selected members and delete them."""
    if copy(canvas):
        delete(canvas, "Cut")


def paste(canvas: Canvas) -> None:
    """Take the copied members in hand, to be put down with a click."""
    content = QGuiApplication.clipboard().mimeData()
    try:
        piece = Project.from_data(json.loads(bytes(content.data(MIME).data()))) if content else None
    except (ValueError, RecursionError):
        piece = None
    if piece is None or not frame_of(piece).members:
        canvas.refuse(InputError((), "there are no members to paste: copy some first"))
    else:
        canvas.set_tool(PasteTool(canvas, piece))


def mirror(canvas: Canvas) -> None:
    """Ask for the axis about which the selected members are mirrored."""
    if _selected(canvas) is not None:
        canvas.set_tool(MirrorTool(canvas))


def split(canvas: Canvas) -> None:
    """Join the selected members where they cross; all members, if fewer than two are selected."""
    chosen, frame = canvas.document.selection.members, canvas.document.frame
    members = chosen if len(chosen) > 1 else tuple(frame.members)
    if canvas.apply("Split at crossings", lambda project: arranging.split_at_crossings(project, members)):
        canvas.document.select(Selection(tuple(canvas.document.frame.nodes)[len(frame.nodes) :]))


def _selected(canvas: Canvas) -> Project | None:
    try:
        return arranging.extract(canvas.document.project, canvas.document.selection)
    except InputError as error:
        canvas.refuse(error)
        return None
