"""The open work, and the calibration that follows it."""
