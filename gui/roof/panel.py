"""The panel beside the plan: the roof's forms, or those of the selected members."""

from collections.abc import Callable, Sequence

from PySide6.QtWidgets import QScrollArea, QStackedWidget, QTabWidget, QWidget

from gui.document import Document
from gui.editors.form import Form
from gui.editors.rows import Entry, Section, path
from gui.results.content import capital
from gui.roof import rows
from gui.roof.members import is_beam
from gui.widgets.basics import box, button, column, icon_button, label, row, scrolled
from gui.widgets.fields import Field
from projects.edits import put
from projects.errors import Place
from projects.model.robustness import Robustness
from projects.model.roof import Roof

WIDTH = 336
STRUCTURE: Place = ("structure",)
MEMBERS: Place = ("structure", "members")


class _RoofForm(Form):
    """Is empty while the project is no roof, and shows the solver's problems at their fields."""

    def __init__(self, document: Document, sections: Sequence[Section], places: Sequence[Place] = ()) -> None:
        super().__init__(document, sections, places, narrow=True)
        self._blamed: dict[Field, str] = {}
        document.problems_changed.connect(self._show_problems)

    def exists(self, entry: Entry) -> bool:
        roof = entry.project.structure
        if not isinstance(roof, Roof):
            return False
        return entry.name in roof.member_names if entry.place[:-1] == MEMBERS else entry.data is not None

    def field_at(self, place: Place) -> Field | None:
        """Return the field that edits a place in the project."""
        for home in self._places:
            for key, field in sorted(self.fields.items(), key=lambda item: -len(item[0])):
                if place[: len(own := (*home, *path(key)))] == own:
                    return field
        return None

    def refresh(self) -> None:
        super().refresh()
        self._show_problems()

    def _show_problems(self) -> None:
        for field, words in self._blamed.items():
            if field.error.text() == words:
                field.set_error("")
        found = ((self.field_at(place), cause) for place, cause in self.document.problems)
        self._blamed = {field: capital(cause) for field, cause in found if field and not field.error.text()}
        for field, words in self._blamed.items():
            field.set_error(words)


class Panel(QStackedWidget):
    """Several selected members are edited at once. `leave` drops the selection."""

    def __init__(self, document: Document, leave: Callable[[], None]) -> None:
        super().__init__()
        self._document, self._selected = document, tuple[str, ...]()
        self.forms = {
            "geometry": _RoofForm(document, rows.GEOMETRY, [STRUCTURE]),
            "loading": _RoofForm(document, rows.loading(lambda: document.project.actions), [STRUCTURE]),
            "consequences": _RoofForm(document, rows.CONSEQUENCES),
            "currency": _RoofForm(document, rows.CURRENCY),
            "member": _RoofForm(document, rows.MEMBER),
        }
        self.tabs = QTabWidget()
        self.tabs.addTab(_page(self.forms["geometry"]), "Geometry")
        costs = box(column(self.forms["consequences"], self.forms["currency"], spacing=6))
        self.tabs.addTab(_page(self.forms["loading"], costs), "Loads and failure")
        self.heading = label(role="heading")
        self.back = icon_button("x", "Back to the whole roof (Esc)", leave)
        self.reset = button("Make like the rest", self.reset_selected, "arrow-counter-clockwise")
        head = box(row(self.heading, None, self.back), "bar")
        head.setContentsMargins(14, 0, 8, 0)
        head.setFixedHeight(40)
        self.addWidget(box(column(self.tabs), "panel"))
        self.addWidget(box(column(head, _page(self.forms["member"], box(row(self.reset, None))), spacing=0), "panel"))
        self.setMinimumWidth(WIDTH)

    def show_members(self, roof: Roof, selected: tuple[str, ...]) -> None:
        """Edit these members, or without any the roof."""
        self._selected, analyses = selected, self._document.project.analyses
        own = [name for name, each in analyses.items() if isinstance(each, Robustness) and each.variant is None]
        self.forms["consequences"].bind([("analyses", name) for name in own])
        self.forms["currency"].bind([("costs",)] if own else [])
        self.forms["member"].bind([(*MEMBERS, name) for name in selected])
        self.setCurrentIndex(bool(selected))
        if selected:
            several = f"{len(selected)} {'beams' if is_beam(selected[0]) else 'purlin spans'}"
            self.heading.setText(several if len(selected) > 1 else capital(selected[0]))
            self.reset.setEnabled(any(name in roof.members for name in selected))

    def reset_selected(self) -> None:
        """Take from the selected members their own section, material and state."""
        after = put(self._document.project, {(*MEMBERS, name): None for name in self._selected})
        self._document.replace(after, "Make like the rest")

    def reveal(self, place: Place) -> None:
        """Bring the field of a place into view, and give it the focus."""
        for form in self.forms.values():
            if (field := form.field_at(place)) is not None:
                for area in self.findChildren(QScrollArea):
                    if area.isAncestorOf(field):
                        self.tabs.setCurrentIndex(max(self.tabs.indexOf(area), 0))
                        area.ensureWidgetVisible(field)
                field.setFocus()


def _page(*parts: QWidget) -> QScrollArea:
    return scrolled(box(column(*parts, None, spacing=16, margin=14)))
