"""The Report tab, and the export of a report."""
