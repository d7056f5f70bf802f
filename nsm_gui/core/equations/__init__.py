"""Formulas that are written once, and then both computed and printed."""
