"""Plots on the screen, painted with pyqtgraph."""
