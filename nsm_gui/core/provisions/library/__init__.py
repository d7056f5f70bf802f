"""The provisions, with a file for each guideline edition or paper."""
