"""Numbers only: no Qt, no files. Forces in N, lengths in mm, stresses in MPa."""
