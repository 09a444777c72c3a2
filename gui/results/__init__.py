"""Results in words, tables and figures: described once, shown on screen and in the report."""

# Before Qt: the import hook of PySide6 trips over pydantic if that is only half loaded.
import projects.model.project  # noqa: F401
from gui.results.view import ResultView

__all__ = ["ResultView"]
