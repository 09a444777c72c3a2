"""The field that renames an entry."""

from PySide6.QtCore import Signal

from gui.document import Document
from gui.widgets.fields import TextField
from projects.edits import Kind, rename
from projects.errors import InputError


class NameField(TextField):
    """Renames an entry with every reference to it. An analysis keeps its result."""

    renamed = Signal(str)

    def __init__(self, document: Document, kind: Kind) -> None:
        super().__init__()
        self._document, self._kind = document, kind
        self.line.setAccessibleName(f"Name of the {kind}")
        self.edited.connect(self._rename)

    def _rename(self, new: str) -> None:
        document, old = self._document, self._shown
        try:
            project = rename(document.project, self._kind, old, new)
        except InputError as error:
            cause = error.problems[0].cause
            self.set_error(cause[:1].upper() + cause[1:])
            return
        document.replace(project, f"Rename {self._kind}")
        if self._kind == "analysis" and old in document.results:
            document.set_result(new, document.results[old])
        self.renamed.emit(new)
