"""Flags the rows of a table that are probably mistakes. The rules are our own."""
