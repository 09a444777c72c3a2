"""FORM, SORM, sampling and systems on any limit state. Knows no timber."""
