"""Kinds of test, their fields and units, the table and its checks."""
