"""Fields. Each shows a value, sends `edited` when the user has changed it, and shows an error beneath itself."""

from collections.abc import Collection, Mapping
from typing import Any

from PySide6.QtCore import QEvent, QObject, Qt, Signal
from PySide6.QtGui import QKeyEvent, QWheelEvent
from PySide6.QtWidgets import QCheckBox, QComboBox, QLineEdit, QPlainTextEdit, QSizePolicy, QStyledItemDelegate, QWidget

from gui.widgets.basics import box, column, label, literal, row, tip
from gui.widgets.numbers import format_number, parse_number
from projects.errors import InputError

VARIOUS = "various"


class Field(QWidget):
    """What all fields share. `set_value` never sends `edited`; `control` is the widget that takes the input."""

    edited = Signal(object)
    typed = False
    """Whether input is typed, so that a refused one should stay in the field to be mended."""

    def __init__(self, control: QWidget) -> None:
        super().__init__()
        self.control = control
        self.error = label(role="error", wrap=True)
        self.setLayout(column(control, self.error, spacing=3))
        self.error.hide()
        self.setFocusProxy(control)

    def set_value(self, value: Any) -> None:
        """Show the value, and drop any error."""
        raise NotImplementedError

    def set_various(self) -> None:
        """Show that the entries being edited differ in this value."""
        self.set_value(None)

    def adapted(self, sent: Any, old: Any) -> Any:
        """Return what the value just sent means for one of the entries being edited, which had `old`."""
        return sent

    def set_error(self, message: str) -> None:
        """Show what is wrong with the input; an empty message clears it."""
        if bool(message) != bool(self.error.text()):
            self.control.setProperty("invalid", bool(message))
            self.control.style().polish(self.control)
        self.error.setText(message)
        self.error.setVisible(bool(message))


class TextField(Field):
    """One line of text, sent on Enter or on leaving. Escape brings back what stood there."""

    typed = True

    def __init__(self, placeholder: str = "") -> None:
        self.line = QLineEdit()
        super().__init__(self.line)
        self._shown = ""
        self.line.setPlaceholderText(placeholder)
        self.line.setMinimumWidth(56)
        self.line.editingFinished.connect(self._finish)

    def set_value(self, value: Any) -> None:
        self._shown = value or ""
        if self.line.placeholderText() == VARIOUS:
            self.line.setPlaceholderText("")
        if self.line.text() != self._shown:
            self.line.setText(self._shown)
            self.line.setCursorPosition(0)
        self.set_error("")

    def set_various(self) -> None:
        self.set_value(None)
        self.line.setPlaceholderText(VARIOUS)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape and self.line.text() != self._shown:
            TextField.set_value(self, self._shown)
        else:
            super().keyPressEvent(event)

    def _finish(self) -> None:
        self.set_error("")
        if self.line.text() != self._shown:
            self._send(self.line.text())

    def _send(self, text: str) -> None:
        self.edited.emit(text.strip())


class NumberField(TextField):
    """A number with its unit, typed with a decimal comma or point. An empty field sends None."""

    def __init__(self, unit: str = "", placeholder: str = "") -> None:
        super().__init__(placeholder)
        self._unit = label(role="unit")
        self._unit.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.line.setLayout(inside := row(None, self._unit))
        inside.setContentsMargins(0, 0, 8, 0)
        self.set_unit(unit)

    def set_unit(self, unit: str, detail: str = "") -> None:
        """Show the unit at the field's right end, and after it a detail such as "mean" where there is room."""
        self._units = ", ".join(filter(None, (unit, detail))), unit
        self._place_unit()

    def resizeEvent(self, event: QEvent) -> None:
        self._place_unit()

    def _place_unit(self) -> None:
        (long, short), width = self._units, self.fontMetrics().horizontalAdvance
        self._unit.setText(unit := long if width(long) + width("000000.00") + 20 < self.width() else short)
        self.line.setTextMargins(0, 0, width(unit) + 4 if unit else 0, 0)

    def set_value(self, value: Any) -> None:
        super().set_value(format_number(value))

    def _send(self, text: str) -> None:
        try:
            # A long whole number, such as a seed, keeps all its digits.
            number = int(text) if text.isdecimal() and 15 < len(text) < 20 else parse_number(text)
        except InputError as error:
            self.set_error(str(error))
        else:
            self.edited.emit(number)


class NotesField(Field):
    """Several lines of text, sent on leaving."""

    typed = True

    def __init__(self, placeholder: str = "") -> None:
        self.text = QPlainTextEdit()
        super().__init__(self.text)
        self.text.setPlaceholderText(placeholder)
        self.text.setTabChangesFocus(True)
        self.text.setFixedHeight(96)
        self.text.installEventFilter(self)

    def set_value(self, value: Any) -> None:
        if self.text.toPlainText() != (value or ""):
            self.text.setPlainText(value or "")
        self.text.document().setModified(False)
        self.set_error("")

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.FocusOut and self.text.document().isModified():
            self.edited.emit(self.text.toPlainText())
        return False


class ComboBox(QComboBox):
    """A drop-down list that the wheel never changes by accident, and that long entries do not widen."""

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.setItemDelegate(QStyledItemDelegate(self))
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setMinimumContentsLength(4)
        self.setMaxVisibleItems(16)

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()

    def showPopup(self) -> None:
        self.view().setMinimumWidth(min(600, self.view().sizeHintForColumn(0) + 24))
        super().showPopup()


class ChoiceField(Field):
    """One of several values, given as {value: words}. A value that is not among them shows the placeholder."""

    def __init__(self, choices: Mapping[Any, str] | None = None, placeholder: str = "") -> None:
        self.combo = ComboBox()
        super().__init__(self.combo)
        self._choices: list[tuple[Any, str]] = []
        self.combo.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
        self._placeholder = placeholder
        self.combo.activated.connect(self._send)
        self.combo.setPlaceholderText(placeholder)
        self.set_choices(choices or {})

    def set_choices(self, choices: Mapping[Any, str]) -> None:
        """Offer other choices."""
        if list(choices.items()) != self._choices:
            self._choices = list(choices.items())
            self.combo.clear()
            self.combo.addItems(list(choices.values()))

    def value(self) -> Any:
        """Return the chosen value, or None."""
        index = self.combo.currentIndex()
        return self._choices[index][0] if index >= 0 else None

    def set_value(self, value: Any) -> None:
        self.combo.setPlaceholderText(self._placeholder)
        self.combo.setCurrentIndex(next((i for i, (key, _) in enumerate(self._choices) if key == value), -1))
        self.set_error("")

    def set_various(self) -> None:
        self.combo.setPlaceholderText(VARIOUS)
        self.combo.setCurrentIndex(-1)

    def _send(self) -> None:
        self.edited.emit(self.value())


class FlagField(Field):
    """Yes or no."""

    def __init__(self, words: str = "") -> None:
        self.check = QCheckBox(literal(words))
        super().__init__(self.check)
        self.check.clicked.connect(self._send)

    def set_value(self, value: Any) -> None:
        self.check.setChecked(bool(value))
        self.set_error("")

    def _send(self) -> None:
        self.edited.emit(self.check.isChecked())


class TickField(Field):
    """Any of several values, given as {value: words}; sends the list of those ticked."""

    def __init__(self) -> None:
        self._boxes = column(spacing=2)
        super().__init__(box(self._boxes))
        self.checks: dict[Any, QCheckBox] = {}
        self._choices: list[tuple[Any, str]] = []

    def set_choices(self, choices: Mapping[Any, str]) -> None:
        """Offer other choices."""
        if list(choices.items()) == self._choices:
            return
        for check in self.checks.values():
            check.hide()
            check.deleteLater()
        self._choices = list(choices.items())
        self.checks = {key: QCheckBox(literal(words)) for key, words in choices.items()}
        for check, words in zip(self.checks.values(), choices.values(), strict=True):
            check.setMinimumWidth(40)  # long words are cut, and do not widen the form
            check.setToolTip(tip(words))
            check.clicked.connect(self._send)
            self._boxes.addWidget(check)
            check.show()

    def set_value(self, value: Collection[Any] | None) -> None:
        for key, check in self.checks.items():
            check.setChecked(key in (value or ()))
        self.set_error("")

    def _send(self) -> None:
        self.edited.emit([key for key, check in self.checks.items() if check.isChecked()])
