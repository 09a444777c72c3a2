"""The welcome page, and the form of a template."""
