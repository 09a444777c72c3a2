"""The text of the formula, coloured and checked as it is typed."""

from collections.abc import Collection

from PySide6.QtCore import QEvent, QObject, Qt, QTimer
from PySide6.QtGui import QColor, QFont, QKeyEvent, QSyntaxHighlighter, QTextCharFormat, QTextCursor
from PySide6.QtWidgets import QPlainTextEdit, QTextEdit

from gui import theme
from gui.fonts import font
from gui.formula.edits import RESERVED, TOKEN
from gui.widgets.basics import label
from gui.widgets.fields import Field
from solver.probability.formula import FormulaError, parse, variables_in

PAUSE = 400
"""The pause [ms] in typing after which the text becomes an edit of the project."""


def _units(text: str) -> int:
    """Return the length as Qt counts it, in UTF-16."""
    return len(text.encode("utf-16-le", "surrogatepass")) // 2


class FormulaEditor(Field):
    """Sends `edited` after a pause in typing, on leaving, and before any shortcut such as Run or Save."""

    def __init__(self) -> None:
        self.text = QPlainTextEdit()
        super().__init__(self.text)
        self._stored, self._names = "", frozenset[str]()
        self.status = label(role="muted", wrap=True)
        if (layout := self.layout()) is not None:
            layout.addWidget(self.status)
        self.text.setFont(font(16))
        self.text.setFixedHeight(84)
        self.text.setTabChangesFocus(True)
        self.text.setPlaceholderText("Resistance minus load, such as R - S")
        self.text.setAccessibleName("Formula")
        self._colouring = _Colouring(self.text.document())
        self._timer = QTimer(self, singleShot=True, interval=PAUSE)
        self._timer.timeout.connect(self._send)
        self.text.textChanged.connect(self._timer.start)
        self.text.textChanged.connect(self._check)
        self.text.installEventFilter(self)
        theme.changed.connect(self._recolour)

    def set_value(self, value: str) -> None:
        """Show the project's formula. Text that is being typed stays, unless the formula was changed elsewhere."""
        if value != self._stored:
            self.reset(value)

    def reset(self, value: str) -> None:
        """Show this formula, whatever is being typed."""
        self._stored = value
        if self.text.toPlainText() != value:
            self.text.setPlainText(value)
        self.text.document().setModified(False)

    def set_names(self, names: Collection[str]) -> None:
        """Name the variables that the formula may use."""
        self._names = self._colouring.names = frozenset(names)
        self._recolour()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.ShortcutOverride:
            if (
                event.modifiers() & Qt.KeyboardModifier.ControlModifier
                or Qt.Key.Key_F1 <= event.key() <= Qt.Key.Key_F12
            ):
                self._send()
        elif event.type() == QEvent.Type.FocusOut:
            self._send()
        return False

    def _recolour(self) -> None:
        self._colouring.rehighlight()
        self._check()

    def _send(self) -> None:
        if self.text.document().isModified() and (typed := self.text.toPlainText()) != self._stored:
            self.edited.emit(typed)

    def _check(self) -> None:
        typed, marks = self.text.toPlainText(), []
        try:
            unused = sorted(self._names - variables_in(parse(typed, self._names)))
        except FormulaError as error:
            self.set_error(error.cause[:1].upper() + error.cause[1:])
            marks.append(self._mark(_units(typed[: error.start]), _units(typed[: error.end])))
        else:
            self.set_error("")
            listed = ", ".join(unused[:10]) + ("…" if len(unused) > 10 else "")
            self.status.setText("✔ The formula can be read." + (f" Not used: {listed}." if unused else ""))
        self.status.setVisible(not marks)
        self.text.setExtraSelections(marks)

    def _mark(self, start: int, end: int) -> QTextEdit.ExtraSelection:
        cursor, style, mark = QTextCursor(self.text.document()), QTextCharFormat(), QTextEdit.ExtraSelection()
        cursor.setPosition(start)
        cursor.setPosition(end, QTextCursor.MoveMode.KeepAnchor)
        style.setUnderlineStyle(QTextCharFormat.UnderlineStyle.WaveUnderline)
        style.setUnderlineColor(QColor(theme.colours().bad))
        style.setForeground(QColor(theme.colours().bad))
        style.setBackground(QColor(theme.colours().bad_soft))
        mark.cursor, mark.format = cursor, style
        return mark


class _Colouring(QSyntaxHighlighter):
    names: Collection[str] = ()

    def highlightBlock(self, text: str) -> None:
        colours, place, units = theme.colours(), 0, 0
        for token in TOKEN.finditer(text):
            place, units = token.start(), units + _units(text[place : token.start()])
            style = QTextCharFormat()
            if token[0] in self.names:
                style.setForeground(QColor(colours.accent))
                style.setFontWeight(QFont.Weight.Bold)
            elif token[0] in RESERVED:
                style.setForeground(QColor(colours.good))
            self.setFormat(units, _units(token[0]), style)
