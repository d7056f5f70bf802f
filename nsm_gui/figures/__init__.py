"""Each plot described once, as plain data, for the window and the reports to paint."""
