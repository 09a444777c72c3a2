"""Where the engineer gives the report's own words, its logo and its photographs."""

from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QPixmap
from PySide6.QtWidgets import QFileDialog, QLabel

from gui.document import Document
from gui.editors.form import Form, explain
from gui.editors.rows import Section, notes
from gui.editors.view import View
from gui.report.pictures import LONGEST_PHOTOGRAPH, decoded, from_file
from gui.results.stepwise import Stepper, in_background
from gui.widgets.basics import box, button, column, icon_button, label, row
from gui.widgets.fields import TextField
from projects.errors import InputError
from projects.model.particulars import PHOTOGRAPHS, PICTURE_BYTES, Photograph

THUMBNAIL = QSize(120, 80)
_TEXTS = [
    notes("particulars.scope", "Scope", "Why the structure is assessed, and what the assessment covers"),
    notes("particulars.investigation", "Investigation", "When and how you surveyed it, and what you saw"),
    notes("particulars.conclusions", "Conclusions", "What you conclude and advise"),
]
_LIMITS = (
    f"Up to {PHOTOGRAPHS}, kept inside the project file. Each is scaled down to {LONGEST_PHOTOGRAPH} pixels and "
    f"{PICTURE_BYTES // 2**20} MB."
)


class Wording(View):
    """Each change is one undo step, and leaves all results current."""

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.form = Form(document, [Section("In your own words", _TEXTS, "An empty line starts a paragraph.")], [()])
        self.captions: list[TextField] = []
        self._images: list[str] = []
        self._builder, self._reader = Stepper(self), Stepper(self)
        self._logo, self._rows = QLabel(), column(spacing=8)
        self.logo_button = button("Choose a logo…", self._choose_logo, "image")
        self.no_logo_button = button("Remove", partial(self._set, "logo", None, "Remove the logo"), "trash")
        self.add_button = button("Add photographs…", self._add, "camera")
        self.error = label(role="error", wrap=True)
        pictures = column(
            label("Logo", "heading"),
            row(self._logo, self.logo_button, self.no_logo_button, None),
            label("Photographs", "heading"),
            label(_LIMITS, "muted", wrap=True),
            self._rows,
            row(self.add_button, None),
            self.error,
            spacing=10,
            margin=16,
        )
        self.setLayout(column(self.form, box(pictures, "card"), None, spacing=12, margin=18))
        self.error.hide()
        document.opened.connect(self._give_up)

    def refresh(self) -> None:
        particulars = self.document.project.particulars
        self._logo.setPixmap(self._thumbnail(particulars.logo or ""))
        for widget in (self._logo, self.no_logo_button):
            widget.setVisible(particulars.logo is not None)
        if (images := [own.image for own in particulars.photographs]) != self._images:
            self._images, self.captions = images, []
            while (item := self._rows.takeAt(0)) is not None:
                if (old := item.widget()) is not None:
                    old.hide()
                    old.deleteLater()
            self._builder.start(self._build())
        for field, own in zip(self.captions, particulars.photographs, strict=False):
            field.set_value(own.caption)

    def _thumbnail(self, picture: str) -> QPixmap:
        ratio = self.devicePixelRatioF()
        made = QPixmap.fromImage(decoded(picture, 400))
        if not made.isNull():
            made = made.scaled(
                THUMBNAIL * ratio, Qt.AspectRatioMode.KeepAspectRatio, Qt.TransformationMode.SmoothTransformation
            )
        made.setDevicePixelRatio(ratio)
        return made

    def _build(self) -> Iterator[None]:
        while (place := len(self.captions)) < len(photographs := self._photographs()):
            picture, caption = QLabel(), TextField("Caption")
            picture.setFixedSize(THUMBNAIL)
            picture.setAlignment(Qt.AlignmentFlag.AlignCenter)
            picture.setPixmap(self._thumbnail(photographs[place].image))
            caption.control.setAccessibleName(f"Caption of photograph {place + 1}")
            caption.set_value(photographs[place].caption)
            caption.edited.connect(partial(self._caption, place))
            up = icon_button("arrow-up", "Move up", partial(self._raise, place))
            up.setEnabled(place > 0)
            line = row(picture, caption, up, icon_button("trash", "Remove", partial(self._remove, place)))
            line.setAlignment(caption, Qt.AlignmentFlag.AlignVCenter)
            self._rows.addWidget(box(line))
            self.captions.append(caption)
            yield

    def _photographs(self) -> list[Photograph]:
        return list(self.document.project.particulars.photographs)

    def _say(self, text: str) -> None:
        self.error.setText(text)
        self.error.setVisible(bool(text))

    def _set(self, key: str, value: Any, words: str) -> None:
        try:
            self.document.edit({"particulars": {key: value}}, words)
            self._say("")
        except InputError as error:
            self._say(explain(error))

    def _keep(self, photographs: Sequence[Photograph], words: str) -> None:
        self._set("photographs", [own.to_data() for own in photographs], words)

    def _caption(self, place: int, text: str) -> None:
        if place < len(photographs := self._photographs()):
            photographs[place] = photographs[place].model_copy(update={"caption": text})
            self._keep(photographs, "Change a caption")

    def _raise(self, place: int) -> None:
        photographs = self._photographs()
        photographs.insert(place - 1, photographs.pop(place))
        self._keep(photographs, "Move a photograph")

    def _remove(self, place: int) -> None:
        self._keep([own for at, own in enumerate(self._photographs()) if at != place], "Remove a photograph")

    def _ask(self, title: str, mode: QFileDialog.FileMode) -> list[Path]:
        dialog = QFileDialog(self, title, filter="Pictures (*.jpg *.jpeg *.png *.svg *.JPG *.JPEG *.PNG)")
        dialog.setFileMode(mode)
        paths = [Path(name) for name in dialog.selectedFiles()] if dialog.exec() else []
        dialog.deleteLater()
        return paths

    def _choose_logo(self) -> None:
        try:
            for path in self._ask("Choose a logo", QFileDialog.FileMode.ExistingFile):
                self._set("logo", from_file(path, logo=True), "Set the logo")
        except InputError as error:
            self._say(f"{error}.")

    def _add(self) -> None:
        paths = self._ask("Add photographs", QFileDialog.FileMode.ExistingFiles)
        if len(self._photographs()) + len(paths) > PHOTOGRAPHS:
            self._say(f"A project holds at most {PHOTOGRAPHS} photographs, so none was added.")
        elif paths:
            self.add_button.setEnabled(False)
            self._reader.start(self._read(paths))

    def _read(self, paths: Sequence[Path]) -> Iterator[None]:
        try:
            images = yield from in_background(lambda: [from_file(path) for path in paths])
            self._keep([*self._photographs(), *(Photograph(image=image) for image in images)], "Add photographs")
        except InputError as error:
            self._say(f"{error}. No photograph was added.")
        self.add_button.setEnabled(True)

    def _give_up(self) -> None:
        """Drop the pictures that were being read for the last project."""
        self._reader.start(iter(()))
        self.add_button.setEnabled(True)
        self._say("")
