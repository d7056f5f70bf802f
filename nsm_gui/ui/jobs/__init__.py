"""Slow work, run off the GUI thread."""
