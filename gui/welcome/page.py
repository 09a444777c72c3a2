"""The first page: recent projects, templates and examples."""

from functools import partial
from itertools import pairwise
from pathlib import Path

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QWidget

from gui import preferences, theme
from gui.files import examples
from gui.welcome.tiles import Shelf, Tile
from gui.widgets.basics import box, button, column, label, literal, row, scrolled
from projects.errors import InputError
from projects.model.project import Project
from projects.storage import project_in
from projects.templates import TEMPLATES, build

LARGEST_PICTURED = 5 * 2**20
"""A larger file [bytes] is not read for its picture."""
WIDEST = 1240


class WelcomePage(QWidget):
    """The pictures are made one by one once the page is up."""

    template_chosen = Signal(str)
    file_chosen = Signal(str)

    def __init__(self) -> None:
        super().__init__()
        self.recent, self.templates, self.examples = Shelf(), Shelf(), Shelf()
        self.back_button = button("Back", lambda: None, "arrow-left")
        self.open_button = button("Open…", lambda: None, "folder-open")
        self.tutorial_button = button("Tutorial", lambda: None, "graduation-cap")
        self.manual_button = button("Manual", lambda: None, "book-open")
        self.empty_tile = Tile("Empty frame", "Draw any plane frame yourself.", icon="pencil-line")
        self.templates.set_tiles([*map(self._template_tile, TEMPLATES), self.empty_tile])
        self.examples.set_tiles([self._file_tile(name, "Opens as a copy.", path) for name, path in examples().items()])
        self._waiting = [*self.templates.tiles, *self.examples.tiles]
        self._loader = QTimer(self, interval=0)
        self._loader.timeout.connect(self._load_next)

        logo = label()
        logo.setPixmap(theme.logo().pixmap(48))
        words = label("Is the timber structure safe, for how long, and what is the least that must be done?", "muted")
        brand = column(label("Kingpost", "brand"), words, spacing=0)
        self._recent_part = _part("Recent projects", self.recent)
        layout = column(
            row(
                row(logo, brand, spacing=14),
                None,
                self.back_button,
                self.open_button,
                self.tutorial_button,
                self.manual_button,
            ),
            self._recent_part,
            _part("Start from a template", self.templates),
            _part("Examples", self.examples),
            None,
            spacing=16,
        )
        layout.setContentsMargins(28, 16, 28, 16)
        page = box(layout)
        page.setMaximumWidth(WIDEST)
        area = scrolled(page)
        area.setAlignment(Qt.AlignmentFlag.AlignHCenter)
        self.setLayout(column(area))
        self.back_button.hide()

    def set_open_project(self, name: str | None) -> None:
        """Offer the way back to the project that is open, if there is one."""
        self.back_button.setVisible(name is not None)
        self.back_button.setText(literal(f"Back to {(name or '')[:30]}"))

    def showEvent(self, event: QShowEvent) -> None:
        paths = map(Path, preferences.recent_files())
        self._waiting = [tile for tile in self._waiting if tile not in self.recent.tiles]
        self.recent.set_tiles([self._file_tile(path.stem, str(path), path) for path in paths])
        self._recent_part.setVisible(bool(self.recent.tiles))
        self._waiting += self.recent.tiles
        tiles = [*self.recent.tiles, *self.templates.tiles, *self.examples.tiles]
        for first, second in pairwise(
            [*tiles, self.back_button, self.open_button, self.tutorial_button, self.manual_button]
        ):
            self.setTabOrder(first, second)
        self.setFocusProxy(tiles[0])
        self._loader.start()

    def _template_tile(self, name: str) -> Tile:
        tile = Tile(TEMPLATES[name].title, TEMPLATES[name].words, partial(build, name))
        tile.clicked.connect(lambda: self.template_chosen.emit(name))
        return tile

    def _file_tile(self, title: str, words: str, path: Path) -> Tile:
        tile = Tile(title, words, partial(_pictured, path), "file")
        tile.clicked.connect(lambda: self.file_chosen.emit(str(path)))
        return tile

    def _load_next(self) -> None:
        if self._waiting and self.isVisible():
            self._waiting.pop(0).load()
        else:
            self._loader.stop()


def _part(title: str, shelf: Shelf) -> QWidget:
    return box(column(label(title, "heading"), shelf))


def _pictured(path: Path) -> Project | None:
    try:
        return project_in(path) if path.stat().st_size <= LARGEST_PICTURED else None
    except (OSError, InputError):
        return None
