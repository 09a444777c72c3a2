"""Plots: described as data, drawn with pyqtgraph on screen and on paper."""
