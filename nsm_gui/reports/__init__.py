"""One document structure, and the writers that turn it into files."""
