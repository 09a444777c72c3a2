"""The structure, drawn with plain QPainter calls that screen and paper share."""
