"""The one design engine, and its results."""
