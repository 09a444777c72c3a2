"""The report: its chapters, their setting on pages, the PDF and the preview."""

from gui.report.page import ReportPage
from gui.report.pdf import write_pdf

__all__ = ["ReportPage", "write_pdf"]
