"""Sections and beams as mechanics knows them, with no safety factor."""
