"""A template's parameters beside the picture of what they make."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any

from PySide6.QtCore import QEvent, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QKeyEvent, QPainter, QShortcut
from PySide6.QtWidgets import QApplication, QSizePolicy, QWidget

from gui import theme
from gui.document import Document
from gui.drawing.frame import Layers, fit_frame, paint_frame
from gui.drawing.loads import usual_actions
from gui.welcome.picture import paint_densities, paint_sketch
from gui.welcome.questions import Questions
from gui.widgets.basics import box, button, column, label, row, scrolled
from gui.widgets.fields import ChoiceField
from projects.errors import InputError
from projects.model.formula import Formula
from projects.model.frame import Frame
from projects.model.project import Project
from projects.templates import TEMPLATES, build
from projects.templates.parameters import Data
from projects.templates.revision import Revision, revise

FORM_WIDTH = 440
MOST_CONSEQUENCES = 6


class Preview(QWidget):
    """The structure with its dimensions, and the loads of `actions`."""

    def __init__(self) -> None:
        super().__init__()
        self.project: Project | None = None
        self.actions_shown: tuple[str, ...] = ()
        self.setMinimumHeight(200)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)

    def paintEvent(self, event: QEvent) -> None:
        colours, rect = theme.colours(), QRectF(self.rect())
        with QPainter(self) as painter:
            painter.fillRect(rect, QColor(colours.canvas))
            if self.project is None:
                return
            if isinstance(self.project.structure, Frame):
                layers = Layers(node_names=False, dimensions=True, actions=self.actions_shown)
                paint_frame(painter, self.project, fit_frame(self.project, rect, layers), layers, colours)
            elif isinstance(self.project.structure, Formula):
                with suppress(InputError):  # the project lists it among its problems
                    paint_densities(painter, self.project.structure, rect.adjusted(60, 50, -60, -50), colours)
            else:
                paint_sketch(painter, self.project, rect.adjusted(60, 40, -60, -40), colours)


class TemplateForm(QWidget):
    """Makes a new project, which it gives to `create`, or revises the document's as one undo step."""

    left = Signal(bool)
    """The user is done here without a new project; true if the open one was being revised."""

    def __init__(self, document: Document, create: Callable[[Project], object]) -> None:
        super().__init__()
        self._document, self._create = document, create
        self._name, self._revising = "", False
        self._values: Data = {}
        self._pending: Data = {}
        self._made: Project | None = None
        self.preview, self.action = Preview(), ChoiceField()
        self.action.setFixedWidth(230)
        self.action.control.setAccessibleName("Loads shown")
        self._title, self._words = label(role="title"), label(role="muted", wrap=True)
        self.notes, self.consequences = label(role="muted", wrap=True), label(role="notice", wrap=True)
        self.cancel_button = button("Back", self._leave)
        self.accept_button = button("Create", self._accept, primary=True)
        self.accept_button.setToolTip("Ctrl+Enter")
        self._area = scrolled(QWidget())
        self._area.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        side = box(column(self._area), "side")
        side.setFixedWidth(FORM_WIDTH)
        head = row(column(self._title, self._words, spacing=2), self.action, spacing=16)
        head.setStretch(0, 1)
        card = box(column(self.preview, margin=4), "drawing")
        buttons = row(None, self.cancel_button, self.accept_button)
        self.setLayout(
            row(side, column(head, card, self.notes, self.consequences, buttons, spacing=12, margin=20), spacing=0)
        )
        self.action.edited.connect(self._show_picture)
        for keys in ("Ctrl+Return", "Ctrl+Enter"):
            QShortcut(keys, self, self._accept)

    def start(self, name: str) -> None:
        """Ask for the parameters of a new project."""
        self._begin(name, TEMPLATES[name].stored({}), revising=False)

    def revise(self) -> None:
        """Ask for other parameters of the document's project."""
        use = self._document.project.template
        assert use is not None
        try:
            values = TEMPLATES[use.name].stored(use.parameters)
        except InputError:
            values = TEMPLATES[use.name].stored({})  # `_remake` says what is wrong with those in the file
        self._begin(use.name, values, revising=True)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self._leave()
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and self.accept_button.hasFocus():
            self._accept()
        else:
            super().keyPressEvent(event)

    def _begin(self, name: str, values: Data, revising: bool) -> None:
        template = TEMPLATES[name]
        self._name, self._values, self._revising, self._pending = name, values, revising, {}
        self._title.setText(template.title)
        self._words.setText(template.words)
        self.accept_button.setText("Apply" if revising else "Create the project")
        self.cancel_button.setText("Cancel" if revising else "Back")
        self.questions = Questions(template)
        self.questions.edited.connect(self._edit)
        self.questions.typed.connect(self._glimpse)
        self.action.set_choices({})
        self.preview.project = None
        try:
            self._remake(values)
        except InputError as error:
            self._made = None
            self.questions.show_values(values, set())
            self.preview.update()
            self.consequences.setText(f"The template no longer fits this project. {error}")
            self.consequences.show()
        self._area.setWidget(self.questions)
        self.questions.setAutoFillBackground(False)
        fields = list(self.questions.fields.values())
        last = fields[-1].control
        for widget in (self.accept_button, self.cancel_button, self.action.control):
            self.setTabOrder(last, last := widget)
        fields[0].setFocus(Qt.FocusReason.TabFocusReason)

    def _glimpse(self, key: str, value: float | None) -> None:
        """Draw what a half-typed number would make. Nothing is refused until it is entered."""
        with suppress(InputError):
            self.preview.project = self._make(self._values | {key: value}).project
            self.preview.update()

    def _make(self, values: Data) -> Revision:
        return revise(self._document.project, values) if self._revising else Revision(build(self._name, values), [])

    def _edit(self, key: str, value: Any) -> None:
        """Take a value. One that is refused is tried again with each later edit, which may be what it lacked."""
        self._pending.pop(key, None)
        for tried in (self._pending | {key: value}, {key: value}):
            try:
                self._remake(self._values | tried, taken=set(tried))
                return
            except InputError as error:
                place, cause = problem = error.problems[0]
        self._pending[key] = value
        other = TEMPLATES[self._name].parameters.get(str(place[0])) if place else None
        words = cause if place == (key,) else f"{other.words} {cause}" if other else str(problem)
        field = self.questions.fields[key]
        if not field.typed:
            field.set_value(self._values[key])
            del self._pending[key]
        self._show_picture()
        field.set_error(words[:1].upper() + words[1:])

    def _remake(self, values: Data, taken: set[str] | None = None) -> None:
        template = TEMPLATES[self._name]
        made, said = self._make(values)
        self._made, self._values = made, template.stored(values)
        self._pending = {key: value for key, value in self._pending.items() if key not in (taken or ())}
        refused = {key for key, field in self.questions.fields.items() if field.typed and field.error.text()}
        self.questions.show_values(self._values, refused - (taken or set()))
        self.notes.setText("\n".join(template.notes(template.complete(values))))
        more = [f"And {len(said) - MOST_CONSEQUENCES} more."] * (len(said) > MOST_CONSEQUENCES)
        self.consequences.setText("\n".join([*said[:MOST_CONSEQUENCES], *more]))
        self.consequences.setVisible(bool(said))
        chosen = self.action.value()
        self.action.set_choices({"": "Usual loads"} | {name: f"Loads of {name}" for name in made.actions})
        self.action.set_value(chosen if chosen in made.actions else "")
        self.action.setVisible(isinstance(made.structure, Frame))
        self._show_picture()

    def _show_picture(self) -> None:
        if self._made is not None:
            usual = usual_actions(self._made)
            self.preview.project = self._made
            self.preview.actions_shown = (self.action.value(),) if self.action.value() else tuple(usual)
            self.preview.update()

    def _leave(self) -> None:
        self.left.emit(self._revising)

    def _accept(self) -> None:
        if (typing := QApplication.focusWidget()) is not None:
            typing.clearFocus()
        if wrong := [own for own in self.questions.fields.values() if own.typed and own.error.isVisible()]:
            self._area.ensureWidgetVisible(wrong[0])
            wrong[0].setFocus()
        elif self._made is not None and self._revising:
            self._document.replace(self._made, "Change the template's parameters")
            self._leave()
        elif self._made is not None:
            self._create(self._made)
