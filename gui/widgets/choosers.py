"""The dialog that asks for a file to read or to write."""

from collections.abc import Mapping
from pathlib import Path

from PySide6.QtWidgets import QFileDialog, QWidget

from gui import preferences


def ask_path(parent: QWidget, title: str, kinds: Mapping[str, str], save_as: str | None = None) -> Path | None:
    """Ask for a file of one of the `kinds`, {ending: words}: one that exists, or with `save_as` one to write."""
    endings = {f"{words} (*.{ending})": ending for ending, words in kinds.items()}
    folder = str(preferences.settings().value("folder", str(Path.home())))
    dialog = QFileDialog(parent, title, folder, ";;".join(endings))
    if save_as is None:
        dialog.setFileMode(QFileDialog.FileMode.ExistingFile)
    else:
        dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
        dialog.setDefaultSuffix(next(iter(kinds)))
        dialog.filterSelected.connect(lambda chosen: dialog.setDefaultSuffix(endings.get(chosen, "")))
        stem = "".join(letter for letter in save_as if letter not in '\\/:*?"<>|').strip(". ")
        dialog.selectFile(f"{stem or 'Untitled'}.{dialog.defaultSuffix()}")
    path = None
    while path is None and dialog.exec():
        path = Path(dialog.selectedFiles()[0])
        if save_as is not None and path.suffix[1:].lower() not in kinds:  # as in "Joist, 4.2 m"
            path = path.with_name(f"{path.name}.{dialog.defaultSuffix()}")
            if path.exists():  # the dialog has not asked about replacing this one
                dialog.selectFile(path.name)
                path = None
    dialog.deleteLater()
    if path is not None:
        preferences.settings().setValue("folder", str(path.parent))
    return path
