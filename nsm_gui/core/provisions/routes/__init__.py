"""The routes by which a whole beam is checked, each a plan of steps and requirements."""
