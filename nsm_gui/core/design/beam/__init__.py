"""The design of a whole beam: every check of both routes, under one verdict."""
