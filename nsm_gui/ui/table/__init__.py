"""The specimen table editor."""
