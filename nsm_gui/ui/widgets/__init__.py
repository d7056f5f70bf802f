"""Small widgets, dialogs and the theme. They know nothing of the open work."""
