"""What a model of the duration of load adds to a reliability result."""

from projects.model.base import Model


class DurationOfLoad(Model):
    """The effect of damage."""
