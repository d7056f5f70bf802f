"""The main window, with its menus, its tabs and the manual."""
