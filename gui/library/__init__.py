"""The library of strength classes, loads and targets, as the user browses it."""
