"""Actions in time, and their combinations."""
