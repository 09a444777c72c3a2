"""The roof of purlins on beams: its editor, its drawings and its part of the report."""
