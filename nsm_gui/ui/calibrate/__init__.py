"""The panels that choose, run and show a calibration."""
