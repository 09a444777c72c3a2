"""The report: its chapters, their setting on pages, the PDF and the preview."""

# Before Qt: the import hook of PySide6 trips over pydantic if that is only half loaded.
import projects.model.project  # noqa: F401
from gui.report.page import ReportPage
from gui.report.pdf import write_pdf

__all__ = ["ReportPage", "write_pdf"]
