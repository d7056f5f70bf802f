"""What the tabs share: their services, tabbed plots and tables, and the list of models."""
