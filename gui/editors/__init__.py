"""The pages on which the project is edited."""
