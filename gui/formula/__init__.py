"""The editor of a limit state that the user types."""
