"""Drawing and selecting with the mouse, the inspector, and the tables."""

import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtWidgets import QApplication

from gui.document import Selection

SHIFT, CTRL = Qt.KeyboardModifier.ShiftModifier, Qt.KeyboardModifier.ControlModifier


@pytest.fixture
def page(user):
    page = user.step("Structure")
    page.canvas.setFocus()
    return page


@pytest.fixture
def roof(user, page):
    """A triangle A (0, 0), B (6, 0), C (3, 2) with a post from D (3, 0) on the tie M1."""
    user.key("m")
    for start, end in (((0, 0), (6, 0)), ((0, 0), (3, 2)), ((3, 2), (6, 0)), ((3.03, 0.02), (3, 2))):
        user.click(*start)
        user.click(*end)
    user.key(Qt.Key.Key_Escape)
    return page


def test_members_join_the_nodes_and_members_that_they_meet(user, roof):
    frame = user.document.frame
    assert frame.nodes == {"A": (0, 0), "B": (6, 0), "C": (3, 2), "D": (3, 0)}
    assert ["".join(member.nodes) for member in frame.members.values()] == ["ADB", "AC", "CB", "DC"]
    user.key("m")
    user.drag((3, -0.5), (3, 3))
    assert "lies there already" in roof.canvas.refusal
    assert user.document.frame == frame
    user.drag((1, 2), (5, 2))
    assert user.document.frame.members["M5"].nodes[1] == "C"


def test_escape_gives_up_a_member_and_then_the_tool(user, page):
    user.key("m")
    user.click(1, 1)
    user.key(Qt.Key.Key_Escape)
    assert page.buttons["Member"].isChecked()
    user.key(Qt.Key.Key_Escape)
    assert page.buttons["Select"].isChecked()
    assert not user.document.modified


def test_select_drag_delete_and_undo(user, roof):
    document, before = user.document, user.document.project
    user.drag((3, 2), (3.02, 3.01))
    assert document.frame.nodes["C"] == (3, 3)
    user.drag((3, 3), (6, 0))
    assert "there already" in roof.canvas.refusal
    user.drag((-0.5, 3.5), (3.5, -0.5))
    assert document.selection == Selection(("A", "C", "D"), ("M2", "M4"))
    user.click(3, 1.5, SHIFT)
    assert document.selection.members == ("M2",)
    user.key(Qt.Key.Key_Delete)
    assert list(document.frame.members) == ["M1", "M3", "M4"]
    assert user.window.commands["Undo"].text() == "&Undo: Delete"
    user.key("z", CTRL)
    user.key("z", CTRL)
    assert document.project == before


def test_supports_and_hinges_come_and_go_with_clicks(user, roof):
    user.press(roof.buttons["Fixed"])
    user.click(0, 0)
    user.click(5, 0)
    assert user.document.frame.supports == {"A": "fixed", "E": "fixed"}
    user.click(5, 0)
    assert list(user.document.frame.supports) == ["A"]
    user.key("h")
    user.click(3, 0)
    user.click(2.4, 1.6)
    assert {name: each.hinges for name, each in user.document.frame.members.items() if each.hinges} == {
        "M2": ("C",),
        "M4": ("D",),
    }
    user.click(3, 0)
    assert not user.document.frame.members["M4"].hinges


def test_zoom_keeps_the_point_under_the_wheel_and_home_fits(user, roof):
    canvas, at = roof.canvas, QPointF(user.at(6, 0))
    scale, world = canvas.viewport.scale, canvas.viewport.to_world(at)
    turn = (QPoint(), QPoint(0, 600), Qt.MouseButton.NoButton, Qt.KeyboardModifier.NoModifier)
    QApplication.sendEvent(canvas, QWheelEvent(at, at, *turn, Qt.ScrollPhase.NoScrollPhase, False))
    assert canvas.viewport.scale > 2 * scale
    assert canvas.viewport.to_world(at) == pytest.approx(world)
    user.drag((6, 0), (5, 0), Qt.MouseButton.RightButton)
    assert canvas.viewport.to_world(at)[0] == pytest.approx(7, abs=0.05)
    user.key(Qt.Key.Key_Home)
    assert all(user.at(*point) for point in user.document.frame.nodes.values())


def test_the_inspector_edits_several_members_and_each_keeps_its_variation(user, page, truss):
    user.document.open(truss)
    user.click(1.5, 0)
    user.click(3, 0.9, SHIFT)
    depth = page.inspector.forms["member"].fields["h"]
    assert depth.number.line.placeholderText() == "various"
    user.type(depth, "-5")
    assert "above 0" in depth.error.text()
    assert user.document.project == truss
    user.type(depth, "200")
    assert {(each.h.mean, each.h.cov) for each in map(user.document.frame.members.get, ("tie", "post"))} == {(200, 0.1)}


def test_renaming_keeps_the_selection_and_the_references(user, page, truss):
    user.document.open(truss)
    user.click(2.25, 1.3)
    name = page.inspector.names["member"]
    user.type(name, "tie")
    assert "taken" in name.error.text()
    user.type(name, "<b>west</b>")
    assert user.document.selection.members == ("<b>west</b>",)
    assert user.document.project.decay["rafter foot"].member == "<b>west</b>"


def test_a_support_in_full(user, roof):
    user.click(6, 0)
    fields = roof.inspector.forms["support"].fields
    user.pick(fields["kind"], "Roller")
    user.pick(fields["rotation restraint"], "Spring")
    for key, text in {"rotation": "250", "angle": "30", "bearing.length": "120", "bearing.k_c90": "1,5"}.items():
        user.type(fields[key], text)
    user.pick(fields["bearing.member"], "M1")
    bearing = {"length": 120, "member": "M1", "k_c90": 1.5}
    expected = {"x": "free", "y": "fixed", "rotation": 250, "angle": 30, "bearing": bearing}
    assert user.document.frame.support("B").to_data() == expected
    user.pick(fields["kind"], "Pin")
    assert user.document.frame.support("B").to_data() == {**expected, "x": "fixed", "rotation": "free"}


def test_joints_and_kinds_of_load_in_the_inspector(user, roof):
    user.click(1.5, 0)
    user.type_in_cell(roof.inspector.forms["joints"].fields["joints"].table, 1, 2, "800")
    assert user.document.frame.members["M1"].springs == {"D": 800}
    user.press(roof.buttons["Load"])
    user.click(1.5, 0)
    fields = roof.inspector.forms["load"].fields
    user.pick(fields["kind"], "Point load")
    user.type(fields["at"], "7")
    assert "beyond the member's length" in fields["at"].error.text()
    (load,) = user.document.frame.loads
    assert (load.member, load.at, load.fy, load.qy) == ("M1", 3, -1, None)


def test_a_frame_is_pasted_from_a_spreadsheet(user, page):
    for index, text in enumerate(
        (
            "=A\t0\t0\tpin\r\nB\t4,5\t0\tRoller\r\n",
            "beam\t=A, B\tC24\t80\t240\n",
            "snow\tline\tbeam\t\t-1,5\t\t1\t3\t\t-3\tprojected\npermanent\tnode\tB\t2\n",
        )
    ):
        page.tabs.setCurrentIndex(index)
        user.paste(page.tabs.currentWidget().table, 0, 0, text)
    frame = user.document.frame
    assert frame.supports == {"=A": "pin", "B": "roller"}
    assert (frame.members["beam"].h, frame.positions("beam")[-1]) == (240, 4.5)
    assert [(load.qy, load.qy_end, load.end, load.fx) for load in frame.loads] == [
        (-1.5, -3, 3, None),
        (None, None, None, 2),
    ]
    assert user.document.undo_stack.count() == 3

    page.tabs.setCurrentIndex(0)
    nodes = page.tables["Nodes"].table
    user.paste(nodes, 0, 1, "1\t0\nfour\t0\n")
    assert nodes.error.text() == 'Row 2 › x [m]: "four" is not a number'
    assert user.document.frame == frame
    user.key("a", CTRL)
    user.key("c", CTRL)
    assert QApplication.clipboard().text() == "'=A\t0\t0\tPin\nB\t4.5\t0\tRoller\n"


def test_table_cells_edit_and_select(user, roof):
    roof.tabs.setCurrentIndex(1)
    members = roof.tables["Members"].table
    user.type_in_cell(members, 3, 5, "150")
    post = user.document.frame.members["M4"]
    assert (post.b, post.h, post.d) == (None, None, 150)
    assert user.document.selection.members == ("M4",)
    user.cell(members, 3, 0)
    user.key(Qt.Key.Key_Delete)
    assert "M4" not in user.document.frame.members


def test_a_problem_leads_to_its_place(user, page, truss):
    user.document.open(truss.patched({"materials": {"pine": {"f_m": {"distribution": "weibull", "cov": 1e6}}}}))
    user.wait(lambda: user.document.problems)
    page.tabs.setCurrentWidget(page.problems)
    user.cell(page.problems.table, 0, 0)
    assert user.window.steps.list.currentItem().text().strip() == "Materials"
