"""Spreadsheet files of any format, read into plain grids of cells."""
