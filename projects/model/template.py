"""The template that a project was made from."""

from collections.abc import Mapping

from pydantic import JsonValue

from projects.model.base import Model, Name


class TemplateUse(Model):
    """A template's `name` and `parameters`, kept so that they can be edited. No calculation reads them."""

    name: Name
    parameters: Mapping[Name, JsonValue] = {}
