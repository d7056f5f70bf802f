"""What is mutated, and what must notice."""

from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
PACKAGE = "nsm_gui"
_PARTS = ("provisions", "mechanics", "members", "design")


def _existing(parent):
    return [f"{parent}/{part}" for part in _PARTS if (ROOT / parent / part).is_dir()]


PRESENTATION = ("drawings.py", "sketch.py", "illustrations.py", "cautions.py")
"""Nothing in these files is read by a calculation, so a folder is mutated without them."""
SOURCES = _existing(f"{PACKAGE}/core")
TESTS = _existing("tests/core")
