"""One module for each type of result. It is named after the type, has a `KIND`, and loads on first use."""

from importlib import import_module

from gui.results.case import Kind


def kind_of(analysis_type: str) -> Kind:
    """Return all that window and report know of this type of analysis."""
    kind: Kind = import_module(f"gui.results.kinds.{analysis_type}").KIND
    return kind
