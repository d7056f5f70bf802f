"""Resistance models: one file per guideline, and the catalogue."""
