"""The fonts of a PDF, and the characters that none of them has."""

import re
from collections.abc import Iterable
from functools import cache
from typing import TYPE_CHECKING

from nsm_gui.core.notation import needs_glyph

if TYPE_CHECKING:
    import typst

_PROBE = b"#for letter in sys.inputs.letters.codepoints() [#letter \\ ]"
_ONLY_OURS = b'#set text(font: ("Libertinus Serif", "New Computer Modern Math"), fallback: false)\n'
"""A built-in typewriter font has further scripts, which look better in the system's fonts."""
_PAST_LATIN_1 = "\u0100"


def fonts_for(letters: Iterable[str]) -> tuple["typst.Fonts", str]:
    """With the letters that none of them has.

    The system's fonts fill in scripts that the built-in ones lack. Listing them is slow and holds
    Python's lock, so it waits until one is needed.
    """
    unusual = (one for one in set(letters) if one >= _PAST_LATIN_1 and needs_glyph(one))
    lacking = _missing("".join(sorted(unusual)), anywhere=False)
    return _fonts(bool(lacking)), _missing(lacking, anywhere=True)


@cache
def _fonts(with_the_systems: bool) -> "typst.Fonts":
    import typst

    return typst.Fonts(include_system_fonts=with_the_systems)


def _missing(letters: str, anywhere: bool) -> str:
    """A complaint quotes most letters as they are. Halving finds the rest."""
    if not letters or not (complaint := _complaint(letters, anywhere)):
        return ""
    if len(letters) == 1:
        return letters
    named = set(re.findall('`"(.)"` could not', complaint)).intersection(letters)
    others = "".join(letter for letter in letters if letter not in named)
    half = len(others) // 2
    return "".join(named) + _missing(others[:half], anywhere) + _missing(others[half:], anywhere)


def _complaint(letters: str, anywhere: bool) -> str:
    """The typesetter says nothing of a missing glyph, unless a standard forbids one."""
    import typst

    try:
        typst.compile(
            _PROBE if anywhere else _ONLY_OURS + _PROBE,
            font_paths=_fonts(anywhere),
            sys_inputs={"letters": letters},
            pdf_standards="a-2b",
            timestamp=0,
        )
    except typst.TypstError as error:
        # The standard also forbids other things, such as a font with a strict licence.
        return error.diagnostic if "could not be displayed" in error.diagnostic else ""
    return ""
