"""The self-test, which proves that an installation works."""
