"""The Assess tab, and the dialogs for models of one's own."""
