"""The window. The only package that imports Qt."""

# PySide looks into every module that is imported after it, which breaks pydantic's lazy imports.
# So pydantic goes first.
import projects.model.project  # noqa: F401
