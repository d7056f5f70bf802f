"""The ``nsm`` command."""

from nsm_gui.cli.program import main

__all__ = ["main"]
