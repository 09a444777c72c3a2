"""Typed points, copies and mirror images, crossings, loads and decay by clicking, spans, combinations and DXF."""

import csv
import zipfile

import ezdxf
import pytest
from hypothesis import given
from hypothesis import strategies as st
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from gui import starter
from gui.document import Selection
from gui.editors import arranging, drafting
from gui.editors.coordinates import typed_point
from gui.editors.dxf_dialog import DxfDialog
from projects.errors import InputError
from tests.support.frames import analyse, frame, member

SHIFT, CTRL = Qt.KeyboardModifier.ShiftModifier, Qt.KeyboardModifier.ControlModifier
ESC = Qt.Key.Key_Escape


@pytest.fixture
def page(user):
    user.document.open(starter.new_frame().patched({"analyses": None, "structure": {"self_weight": False}}))
    page = user.step("Structure")
    page.canvas.setFocus()
    return page


def keys(*lines):
    """Type each line, key by key, wherever the focus is, and press Enter."""
    for line in lines:
        for letter in line:
            QTest.keyClicks(QApplication.focusWidget(), letter)
        QTest.keyClick(QApplication.focusWidget(), Qt.Key.Key_Return)


def ends(document):
    return [[document.frame.nodes[node] for node in own.nodes] for own in document.frame.members.values()]


@pytest.mark.parametrize(
    ("text", "point"),
    [("4,5 2", (4.5, 2)), ("4, 2", (4, 2)), ("-1;2", (-1, 2)), ("@3 -1", (4, 0)), ("2<90", (1, 3)), ("10", (7, 9))],
)
def test_ways_to_type_a_point(text, point):
    assert typed_point(text, last=(1, 1), towards=(4, 5)) == point


@given(st.text("0123456789 ,.;@<-e", max_size=12))
def test_any_text_is_a_point_or_is_refused(text):
    try:
        assert max(map(abs, typed_point(text, (0.0, 0.0)))) <= 1e5
    except InputError as error:
        assert str(error)


def test_a_truss_is_typed_and_stays_in_view(user, page):
    keys("m-2 0", "@24 0", "10 5,5", "-2 0", "1 2 3")
    assert ends(user.document) == [[(-2, 0), (22, 0)], [(22, 0), (10, 5.5)], [(10, 5.5), (-2, 0)]]
    assert "Type a point as" in page.canvas.refusal
    assert page.canvas.entry.text() == "1 2 3"
    user.key(ESC)
    keys("p-2 0", "r22 0")
    assert user.document.frame.supports == {"A": "pin", "B": "roller"}
    user.key("s")
    user.click(10, 5.5)
    keys("0 -0.5")
    assert user.document.frame.nodes["C"] == (10, 5)
    assert user.document.undo_stack.undoText() == "Move"


def test_crossings_are_split_by_a_key_or_a_click(user, page):
    keys("m0 0", "4.1 3", "4.1 0", "0 3")
    user.key(ESC)
    user.key("x")
    assert [own[1] for own in ends(user.document) if len(own) == 3] == [(2.05, 1.5)] * 2
    user.key("x")
    assert "No members cross" in page.canvas.refusal
    split = user.document.frame
    user.key("z", CTRL)
    user.key("n")
    user.click(2.02, 1.5)
    assert user.document.frame == split


def test_a_panel_is_copied_and_shares_its_post(user, page):
    keys("m0 0", "0 2", "2 2", "2 0", "0 0")
    user.key("s")
    user.key("a", CTRL)
    user.key("c", CTRL)
    user.key("v", CTRL)
    user.click(2, 0)
    keys("@2 0")
    assert (len(user.document.frame.nodes), len(user.document.frame.members)) == (8, 10)
    assert user.document.undo_stack.undoText() == "Paste"
    user.click(2, 0)
    assert "lie there already" in page.canvas.refusal


def test_a_copy_takes_its_material_and_actions_into_another_project(user, page, truss):
    user.document.open(truss)
    page.canvas.setFocus()
    user.key("a", CTRL)
    user.key("x", CTRL)
    assert not user.document.frame.members
    user.document.open(starter.new_frame())
    page.canvas.setFocus()
    user.key("v", CTRL)
    keys("0 0")
    assert user.document.project.materials["pine"] == truss.materials["pine"]
    assert len(user.document.frame.loads) == len(truss.structure.loads)
    assert sorted(user.document.frame.nodes.values()) == sorted(truss.structure.nodes.values())


def test_half_a_truss_is_mirrored_about_its_post(user, page):
    keys("m3 0", "0 0", "3 2", "3 0")
    user.key("s")
    user.key("a", CTRL)
    user.key("i")
    user.click(3, 2)
    assert ends(user.document)[3:] == [[(6, 0), (3, 0)], [(3, 2), (6, 0)]]
    assert page.buttons["Select"].isChecked()
    assert user.document.undo_stack.undoText() == "Mirror"


def test_a_mirror_image_has_mirrored_reactions():
    loads = [
        {"member": "m", "qy": -1, "qy_end": -3, "qx_end": 2, "start": 0.5, "end": 3},
        {"member": "m", "qx": 0.7, "qy": -1, "local": True, "end": 2},
        {"member": "m", "at": 1, "fx": 2, "fy": -1, "local": True},
        {"node": "B", "fx": 1, "mz": 4},
    ]
    supports = {"A": "fixed", "B": {"x": "free", "angle": 20}}
    half = frame({"A": [0, 0], "B": [4, 3]}, supports, {"m": member("A", "B")}, [{"action": "G", **x} for x in loads])
    whole = arranging.mirror(half, Selection(members=("m",)), 5.0)
    reactions = analyse(whole, "statics").reactions
    for node, at in (("A", (10, 0)), ("B", (6, 3))):
        x, y, moment = reactions[node]
        assert reactions[drafting.node_at(whole.structure.nodes, at)] == pytest.approx((-x, y, -moment), abs=1e-9)


def test_loads_by_click_drag_and_typed_size(user, page):
    keys("m0 0", "6 0")
    user.key("l")
    user.click(2, 0)
    keys("-2,5")
    user.drag((4, 0), (1, 0))
    user.click(5, 0, SHIFT)
    keys("-7")
    loads = [(load.qy, load.start, load.end, load.fy, load.at) for load in user.document.frame.loads]
    assert loads == [(-2.5, None, None, None, None), (-1, 1, 4, None, None), (None, None, None, -7, 5)]


def test_decay_is_marked_and_leads_to_its_details(user, page, qtbot):
    keys("m0 0", "6 0", "n4 0")
    user.key("d")
    user.drag((0, 0), (1.5, 0))
    user.click(5, 0)
    first, second = user.document.project.decay.values()
    assert (first.start, first.end, second.between) == (0, 1.5, ("C", "B"))
    assert page.inspector.decay_button.isVisible()
    with qtbot.waitSignal(user.document.reveal_requested) as asked:
        user.click(1, 0)
    assert asked.args == [("decay", "M1")]


def test_a_beam_span_by_span_and_its_combinations(user, page):
    page.tabs.setCurrentWidget(spans := page.tables["Spans"])
    user.type_in_cell(spans.table, 0, 0, "4")
    user.paste(spans.table, 0, 4, "-1\t-2")
    for row in (1, 2):
        user.type_in_cell(spans.table, row, 0, "4")
    user.cell(spans.table, 2, 1)
    user.key(Qt.Key.Key_Delete)
    assert user.document.frame.supports == {"A": "pin", "B": "roller", "C": "roller"}

    # Two equal spans: the moment over the middle support is q l² / 8.
    page.canvas.setFocus()
    user.key("m", SHIFT)
    user.wait(lambda: page.canvas.layers.statics)
    user.pick(page.display.action, "6.10: 1.35 permanent + 1.5 snow")
    user.wait(lambda: page.canvas.layers.statics)
    assert page.canvas.layers.statics.members["M1"].M[0] == pytest.approx(-(1.35 + 1.5 * 2) * 16 / 8)
    assert page.canvas.notice.startswith("M from −8.7 to ")

    user.type_in_cell(spans.table, 0, 5, "-3")
    user.type_in_cell(spans.table, 0, 0, "5")
    snow = [(load.qy, load.start, load.end) for load in user.document.frame.loads if load.action == "snow"]
    assert snow == [(-3, None, 5), (-2, 5, None)]
    assert user.document.frame.nodes["C"] == (9, 0)
    page.canvas.setFocus()
    keys("m0 0", "0 2")
    assert not page.tabs.isTabVisible(page.tabs.indexOf(spans))


def test_final_deflection_holds_the_creep(user, page):
    page.tabs.setCurrentWidget(spans := page.tables["Spans"])
    user.paste(spans.table, 0, 0, "4\t\t\t\t-1")
    page.canvas.setFocus()
    user.key("d", SHIFT)
    user.wait(lambda: page.canvas.layers.statics)
    user.pick(page.display.action, "Final")
    user.wait(lambda: page.canvas.layers.statics)
    instant = 5 * 4000**4 / (384 * 11000 * 120 * 200**3 / 12)
    assert page.canvas.layers.statics.members["M1"].deflection == pytest.approx(1.6 * instant)


def test_a_table_is_exported(user, page, tmp_path):
    page.tabs.setCurrentWidget(nodes := page.tables["Nodes"])
    user.paste(nodes.table, 0, 0, "=A\t1,5\t0\tpin")
    for name in ("nodes.csv", "nodes.xlsx"):
        user.will_answer(tmp_path / name)
        user.press(page.export_button)
    with (tmp_path / "nodes.csv").open(encoding="utf-8-sig") as file:
        assert list(csv.reader(file))[1] == ["'=A", "1.5", "0.0", "Pin"]
    with zipfile.ZipFile(tmp_path / "nodes.xlsx") as book:
        assert b"<t>=A</t>" in book.read("xl/sharedStrings.xml")
        assert b"<v>1.5</v>" in book.read("xl/worksheets/sheet1.xml")


def test_a_drawing_is_imported_by_layer(user, page, tmp_path):
    drawing = ezdxf.new(units=4)
    drawing.modelspace().add_lwpolyline([(500, 0), (3500, 2000), (6500, 0)], close=True, dxfattribs={"layer": "axes"})
    drawing.modelspace().add_line((0, -900), (9000, -900), dxfattribs={"layer": "border"})
    drawing.saveas(tmp_path / "truss.dxf")
    user.will_answer(tmp_path / "truss.dxf")
    user.press(page.inspector.import_button)
    dialog = page.findChild(DxfDialog)
    user.wait(dialog.use.isEnabled)
    assert "2 parts" in dialog.notes.text()
    dialog.layers.setCurrentRow(1)
    QTest.keyClick(dialog.layers, Qt.Key.Key_Space)
    user.wait(dialog.use.isEnabled)
    assert dialog.summary.text() == "3 members, 3 nodes, 6 m wide, 2 m high."
    user.press(dialog.use)
    assert ends(user.document) == [[(0, 0), (3, 2)], [(0, 0), (6, 0)], [(3, 2), (6, 0)]]
    assert user.document.undo_stack.undoText() == "Import DXF"


def test_a_broken_drawing_is_told_in_the_dialog(user, page, tmp_path):
    (tmp_path / "broken.dxf").write_text("<b>no drawing</b>")
    user.will_answer(tmp_path / "broken.dxf")
    user.key("i", CTRL)
    dialog = page.findChild(DxfDialog)
    user.wait(dialog.error.isVisible)
    assert "no DXF drawing" in dialog.error.text()
    assert not dialog.use.isEnabled()
    dialog.reject()


def test_the_right_button_gives_up_or_offers_the_commands(user, page):
    keys("m0 0", "4 0")
    for _ in range(2):
        assert not page.menu.isVisible()
        QTest.mouseClick(page.canvas, Qt.MouseButton.RightButton, pos=user.at(2, 0))
    QTest.mouseClick(page.menu, Qt.MouseButton.LeftButton, pos=page.menu.actionGeometry(page.commands["Cut"]).center())
    assert not user.document.frame.members
    assert user.document.undo_stack.undoText() == "Cut"


def test_tab_leads_from_the_drawing_through_its_bar_to_the_tables(user, page):
    order = []
    for _ in range(4):
        user.key(Qt.Key.Key_Tab)
        order.append(QApplication.focusWidget())
    assert order[1:] == [page.display.mode.combo, page.display.action.combo, page.tabs.tabBar()]
