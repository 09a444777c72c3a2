"""The project as frozen pydantic models, one module for each part of the file."""
