"""A roof of purlins on glulam beams."""

from collections.abc import Collection
from typing import Literal

from projects.model.base import Model


class Roof(Model):
    type: Literal["roof"] = "roof"

    @property
    def member_names(self) -> Collection[str]:
        """The names by which other parts of the project may refer to members."""
        return ()
