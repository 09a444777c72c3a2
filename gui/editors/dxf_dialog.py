"""The import of a DXF drawing: its unit and layers are chosen beside a preview of the members."""

from collections import Counter
from functools import partial
from itertools import pairwise
from pathlib import Path

from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QDialog, QListWidget, QListWidgetItem, QWidget

from gui import theme
from gui.drawing.sheet import pen
from gui.drawing.viewport import Viewport
from gui.editors import arranging
from gui.editors.canvas import Canvas
from gui.editors.form import explain
from gui.editors.placing import PasteTool
from gui.widgets.basics import box, button, column, label, row, tip
from gui.widgets.choosers import ask_path
from gui.widgets.errand import Errand
from gui.widgets.fields import ChoiceField, NumberField
from gui.widgets.numbers import format_number
from projects.errors import InputError
from projects.importers.dxf import UNITS, Drawing, read_drawing
from projects.importers.wireframe import Wireframe, likely_unit, wireframe

FIRST_GAP = 10.0  # mm
MOST_LAYERS = 500
_LAYER = Qt.ItemDataRole.UserRole


def import_drawing(canvas: Canvas) -> None:
    """Ask for a drawing, and offer its lines."""
    if path := ask_path(canvas, "Import a DXF drawing", {"dxf": "DXF drawings"}):
        DxfDialog(canvas, path)


class DxfDialog(QDialog):
    """Opens at once and reads the file meanwhile. Beside a structure, the lines are put down by a click."""

    def __init__(self, canvas: Canvas, path: Path) -> None:
        super().__init__(canvas)
        self._canvas, self._gap = canvas, FIRST_GAP
        self._drawing: Drawing | None = None
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle("Import a DXF drawing")
        self.unit, self.gap, self.layers = ChoiceField({unit: unit for unit in UNITS}), NumberField("mm"), QListWidget()
        self.gap.set_value(FIRST_GAP)
        self.gap.setToolTip(tip("Ends this close become one node, and an end this close to a line joins it."))
        self.layers.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.preview, self.summary = _Preview(), label("Reading…", wrap=True)
        self.notes, self.error = label(role="notice", wrap=True), label(role="banner", wrap=True)
        self.use, cancel = button("Import", self._accept, primary=True), button("Cancel", self.reject)
        for each in (self.use, cancel):
            each.setAutoDefault(False)
        controls = {"Unit of the drawing": self.unit.combo, "Close gaps up to": self.gap.line, "Layers": self.layers}
        for words, control in controls.items():
            control.setAccessibleName(words)
        unit, gap, layers = (label(words, "caption") for words in controls)
        self._side = box(column(unit, self.unit, gap, self.gap, layers, self.layers, margin=12), "card")
        self._side.setFixedWidth(240)
        self._side.setEnabled(False)
        words = "Each straight line becomes a member, so choose the layers that hold the members' axes."
        head = column(label(path.name[:80], "title"), label(words, "muted"), spacing=4)
        foot = row(self.summary, cancel, self.use)
        foot.setStretch(0, 1)
        middle = row(self._side, box(column(self.preview, margin=6), "card"), spacing=12)
        self.setLayout(layout := column(head, middle, self.error, self.notes, foot, spacing=12, margin=20))
        layout.setStretch(1, 1)
        self.unit.edited.connect(self._convert)
        self.gap.edited.connect(self._set_gap)
        self.layers.itemChanged.connect(self._convert)
        self._reading, self._converting = Errand(self), Errand(self)
        for errand, done in ((self._reading, self._offer), (self._converting, self._show)):
            errand.done.connect(done)
            errand.refused.connect(self._refuse)
        for hidden in (self.error, self.notes):
            hidden.hide()
        self.use.setEnabled(False)
        self._reading.start(partial(read_drawing, path))
        self.resize(960, 600)
        self.open()

    def _offer(self, drawing: Drawing) -> None:
        counts: Counter[str] = Counter()
        for stroke in drawing.strokes:
            counts[stroke.layer] += len(stroke.points) - 1
        if len(counts) > MOST_LAYERS:
            self._refuse(InputError((), f"the drawing has lines on more than the limit of {MOST_LAYERS} layers"))
            return
        for layer, count in sorted(counts.items()):
            item = QListWidgetItem(f"{layer[:100]}  ({count})")
            item.setData(_LAYER, layer)
            item.setCheckState(Qt.CheckState.Unchecked if layer in drawing.hidden else Qt.CheckState.Checked)
            self.layers.addItem(item)
        self._drawing = drawing
        self.unit.set_value(likely_unit(drawing))
        self._side.setEnabled(True)
        self._convert()

    def _set_gap(self, gap: float | None) -> None:
        self._gap = FIRST_GAP if gap is None else gap
        self.gap.set_value(self._gap)
        self._convert()

    def _convert(self) -> None:
        if self._drawing is not None:
            items = map(self.layers.item, range(self.layers.count()))
            layers = {item.data(_LAYER) for item in items if item.checkState() == Qt.CheckState.Checked}
            self.use.setEnabled(False)
            self._converting.start(partial(wireframe, self._drawing, layers, self.unit.value(), self._gap / 1000))

    def _show(self, wires: Wireframe) -> None:
        assert self._drawing is not None
        drawing, (width, height) = self._drawing, (format_number(round(size, 3)) for size in wires.size)
        left_out = {**drawing.left_out, "short or doubled lines": wires.dropped}
        left = ", ".join(f"{what} ({count})" for what, count in left_out.items() if count)
        notes = {
            "The file states none of these units: check the size.": drawing.unit is None,
            "The drawing is not flat, and is seen from above.": drawing.flattened,
            f"The lines form {wires.parts} parts that do not touch.": wires.parts > 1,
            f"Left out: {left}.": bool(left),
        }
        self.summary.setText(f"{len(wires.paths)} members, {len(wires.points)} nodes, {width} m wide, {height} m high.")
        self.notes.setText(" ".join(note for note, holds in notes.items() if holds))
        self.notes.setVisible(any(notes.values()))
        self.error.hide()
        self.preview.set_wires(wires)
        self.use.setEnabled(True)

    def _refuse(self, error: InputError) -> None:
        self.error.setText(f"{explain(error)}.")
        self.error.show()
        self.notes.hide()
        self.summary.clear()
        self.preview.set_wires(None)
        self.use.setEnabled(False)

    def _accept(self) -> None:
        canvas, wires = self._canvas, self.preview.wires
        assert wires is not None
        try:
            piece = arranging.from_wireframe(canvas.document.project, wires)
        except InputError as error:
            self._refuse(error)
            return
        self.accept()
        if canvas.document.frame.nodes:
            canvas.set_tool(PasteTool(canvas, piece, "Import DXF"))
        elif canvas.add("Import DXF", partial(arranging.paste, piece=piece, at=arranging.handle(piece))):
            canvas.fit()


class _Preview(QWidget):
    """The members, with a dot at each joint and a ring around each free end."""

    wires: Wireframe | None = None

    def set_wires(self, wires: Wireframe | None) -> None:
        self.wires = wires
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        colours = theme.colours()
        if self.wires is None:
            return
        view = Viewport.fit(self.wires.points, QRectF(self.rect()), 34.0)
        points = [view.to_device(point) for point in self.wires.points]
        uses = Counter(at for path in self.wires.paths for at in path)
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(pen(colours.timber_edge, 2))
            painter.drawLines([QLineF(points[a], points[b]) for path in self.wires.paths for a, b in pairwise(path)])
            for at, point in enumerate(points):
                free = uses[at] == 1
                painter.setPen(pen(colours.bad if free else colours.text, 1.4))
                painter.setBrush(Qt.BrushStyle.NoBrush if free else QColor(colours.text))
                painter.drawEllipse(point, 5 if free else 2, 5 if free else 2)
            if 1 in uses.values():
                painter.setPen(QColor(colours.muted))
                painter.drawText(8, self.height() - 8, "A ring marks an end that joins nothing.")
