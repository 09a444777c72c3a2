"""The panel beside the canvas that edits what is selected."""

from collections.abc import Mapping
from functools import partial

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QFormLayout, QToolButton, QWidget

from gui.document import Document, Selection
from gui.editors import frame_rows
from gui.editors.drafting import LOADS, MEMBERS, NODES, SUPPORTS
from gui.editors.form import NARROW_LABEL_WIDTH, Form
from gui.editors.naming import NameField
from gui.editors.rows import Entry
from gui.editors.view import View
from gui.widgets.basics import box, button, column, label, row, scrolled
from projects.edits import Kind
from projects.errors import Place

WIDTH = 336
_KEYS = (
    ("M", "Draw members"),
    ("P, R, F", "Pin, roller, fixed support"),
    ("H, L, D", "Hinge, load, decay"),
    ("4.5 2, Enter", "Type a point while drawing"),
    ("I, X", "Mirror, split at crossings"),
    ("Shift + N, V, M", "Forces; D deflection, L loads"),
    ("Esc", "Back to selecting"),
    ("Shift + click", "Select several"),
    ("Del", "Delete the selection"),
    ("Home", "Show it all"),
)


class _SupportForm(Form):
    """A node without a support can be given one."""

    def exists(self, entry: Entry) -> bool:
        return entry.name in self.document.frame.nodes


class Inspector(View):
    """Shows the selected loads, or else members, or else nodes; several are edited at once."""

    def __init__(self, document: Document, commands: Mapping[str, QAction]) -> None:
        super().__init__(document)
        self.heading = label(role="heading")
        self._tools = {name: QToolButton() for name in ("Copy", "Mirror", "Delete")}
        for name, tool in self._tools.items():
            tool.setDefaultAction(commands[name])
        self.import_button = button("Import a DXF drawing…", commands["Import DXF…"].trigger, "file-arrow-down")
        self.decay_button = button("Decay on this member…", self._reveal_decay, "bug")
        self.names: dict[Kind, NameField] = {
            "node": NameField(document, "node"),
            "member": NameField(document, "member"),
        }
        self.forms = {
            "frame": Form(document, frame_rows.FRAME, narrow=True),
            "node": Form(document, frame_rows.NODE, narrow=True),
            "support": _SupportForm(document, frame_rows.SUPPORT, narrow=True),
            "member": Form(document, frame_rows.MEMBER, narrow=True),
            "joints": Form(document, frame_rows.MEMBER_JOINTS, narrow=True),
            "load": Form(document, frame_rows.LOAD, narrow=True),
        }
        self._name_rows = {}
        for kind, field in self.names.items():
            (words := label("Name")).setFixedWidth(NARROW_LABEL_WIDTH)
            self._name_rows[kind] = box(row(words, field))
            field.renamed.connect(partial(self._follow, kind))
        self._counts, self._keys = label(role="muted", wrap=True), _keys()
        parts = (self._counts, *self._name_rows.values(), self.decay_button, *self.forms.values())
        head = box(row(self.heading, None, *self._tools.values(), spacing=2), "bar")
        head.setContentsMargins(14, 0, 8, 0)
        head.setFixedHeight(40)
        body = scrolled(box(column(*parts, self.import_button, self._keys, None, spacing=16, margin=14)))
        self.setLayout(column(box(column(head, body, spacing=0), "panel")))
        self.setMinimumWidth(WIDTH)
        document.selection_changed.connect(self.invalidate)

    def refresh(self) -> None:
        frame, (nodes, members, loads) = self.document.frame, self.document.selection
        kind, chosen = next(((k, c) for k, c in (("load", loads), ("member", members), ("node", nodes)) if c), ("", ()))
        single = len(chosen) == 1
        homes: dict[str, dict[str, Place]] = {
            "load": {"load": LOADS},
            "member": {"member": MEMBERS},
            "node": {"node": NODES, "support": SUPPORTS},
        }
        places: dict[str, list[Place]] = {"frame": [("structure",)]}
        if kind:
            places = {form: [(*home, key) for key in chosen] for form, home in homes[kind].items()}
        if kind == "member" and single:
            places["joints"] = places["member"]
        self.heading.setText("Structure" if not kind else kind.capitalize() if single else f"{len(chosen)} {kind}s")
        for name, form in self.forms.items():
            if name not in places:
                form.hide()
        for name, bound in places.items():
            self.forms[name].bind(bound)
            self.forms[name].show()
        for each, field in self.names.items():
            self._name_rows[each].setVisible(single and kind == each)
            field.set_value(chosen[0] if single and kind == each else "")
        counts = {"member": frame.members, "node": frame.nodes, "support": frame.supports, "load": frame.loads}
        self._counts.setText(
            " · ".join(f"{len(all)} {word}{'' if len(all) == 1 else 's'}" for word, all in counts.items())
        )
        self._counts.setVisible(not kind)
        self._keys.setVisible(not kind)
        self.import_button.setVisible(not kind)
        self.decay_button.setVisible(kind == "member" and single and bool(self._decay()))
        for name, tool in self._tools.items():
            tool.setVisible(bool(kind) if name == "Delete" else kind == "member")

    def _decay(self) -> list[str]:
        return [
            name for name, own in self.document.project.decay.items() if own.member in self.document.selection.members
        ]

    def _reveal_decay(self) -> None:
        self.document.reveal_requested.emit(("decay", self._decay()[-1]))

    def _follow(self, kind: Kind, name: str) -> None:
        self.document.select(Selection(nodes=(name,)) if kind == "node" else Selection(members=(name,)))


def _keys() -> QWidget:
    grid = QFormLayout()
    grid.setHorizontalSpacing(8)
    for key, words in _KEYS:
        (first := label(key)).setFixedWidth(NARROW_LABEL_WIDTH)
        grid.addRow(first, label(words, "muted"))
    return box(column(label("Keys on the drawing", "caption"), grid))
