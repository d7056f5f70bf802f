"""Reads a list of FRP products from the grid of a sheet."""
