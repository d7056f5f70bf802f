"""From a grid of cells to a specimen table, with every assumption stated."""
