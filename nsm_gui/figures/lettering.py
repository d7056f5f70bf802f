"""The fonts and labels of a printed plot. Call these under the lock of ``printing``."""

import math
import re
import unicodedata
from collections.abc import Iterable, Iterator
from functools import cache
from itertools import accumulate
from typing import TYPE_CHECKING

from nsm_gui.core.notation import NO_GLYPH, Symbol, Text, as_text, needs_glyph, one_line
from nsm_gui.figures.plot import Plot

if TYPE_CHECKING:
    from matplotlib.ft2font import FT2Font

_FONT = "STIXGeneral"
_OTHER_SCRIPTS = (
    "DejaVu Sans", "Microsoft YaHei", "PingFang SC", "Hiragino Sans GB", "Noto Sans CJK SC",
    "Noto Sans CJK JP", "WenQuanYi Micro Hei", "Malgun Gothic",
)  # fmt: skip
_SAFE_IN_MATH = re.compile(r"[A-Za-z0-9α-ωΑ-Ω′,.]*")


class Lettering:
    def __init__(self, plot: Plot, title: bool) -> None:
        letters = dict.fromkeys("".join(one_line(t.unicode()) for t in _texts(plot, title)))
        found = {letter: _font_with(letter) for letter in letters}
        self.fonts = list(dict.fromkeys([_FONT, _OTHER_SCRIPTS[0], *filter(None, found.values())]))
        self._stand_ins = {
            ord(letter): _stand_in(letter) for letter in letters if not found[letter]
        }
        self.missing = [chr(code) for code, shown in self._stand_ins.items() if shown == NO_GLYPH]

    def label(self, words: Text, room: float = math.inf) -> str:
        """For matplotlib, on one line. An ellipsis shows where ``room``, in ems, ran out."""
        plain = one_line(words.unicode())
        if ems(words) > room:
            plain = f"{_start(plain, 0.7 * room - 1)}…{_start(plain[::-1], 0.3 * room)[::-1]}"
        elif _can_be_mathtext(words, plain):
            return "".join(map(_mathtext, words.parts))
        return plain.translate(self._stand_ins).replace("$", r"\$")


def _stand_in(letter: str) -> str:
    """A full-width bracket or digit, as Chinese tables have them, loses nothing as a plain one."""
    if "\uff01" <= letter <= "\uff5e":
        return unicodedata.normalize("NFKC", letter)
    return NO_GLYPH * needs_glyph(letter)


def ems(words: Text) -> float:
    return sum(map(_width, one_line(words.unicode())))


def _start(words: str, room: float) -> str:
    return words[: sum(end <= room for end in accumulate(map(_width, words)))]


def _texts(plot: Plot, title: bool) -> Iterator[Text]:
    yield from [plot.title] * title
    for axis in (plot.x, plot.y):
        yield from (axis.label, *(as_text(label) for _, label in axis.ticks))
    for series in plot.series:
        yield from filter(None, (series.label, series.words))


def _can_be_mathtext(words: Text, plain: str) -> bool:
    """A label with a formula in it cannot borrow letters from other fonts."""
    symbols = (part.base + part.subscript for part in words.parts if isinstance(part, Symbol))
    return (
        "\\" not in plain
        and all(_font_with(letter) == _FONT for letter in plain)
        and all(symbol and _SAFE_IN_MATH.fullmatch(symbol) for symbol in symbols)
    )


def _mathtext(part: str | Symbol) -> str:
    if isinstance(part, str):
        return one_line(part).replace("$", r"\$")
    return f"${part.base}" + (rf"_{{\mathrm{{{part.subscript}}}}}$" if part.subscript else "$")


@cache
def _font_with(letter: str) -> str:
    return next((family for family in _families() if _has(family, letter)), "")


@cache
def _families() -> Iterable[str]:
    """Ours first. matplotlib's other fonts are for formulas, or have a box for every letter."""
    from matplotlib import get_data_path
    from matplotlib.font_manager import fontManager

    upright = [f for f in fontManager.ttflist if f.style == "normal" and 300 < int(f.weight) <= 500]
    installed = {font.name for font in upright}
    others = {font.name for font in upright if not font.fname.startswith(get_data_path())}
    others = {name for name in others if "lastresort" not in name.replace(" ", "").lower()}
    return (_FONT, *(name for name in _OTHER_SCRIPTS if name in installed), *sorted(others))


def _has(family: str, letter: str) -> bool:
    try:
        font = _font(family)
    except (OSError, RuntimeError, ValueError):  # removed or damaged since it was listed
        return False
    return font.scalable and bool(font.get_char_index(ord(letter)))


@cache
def _width(letter: str) -> float:
    from matplotlib.ft2font import LoadFlags

    if not (family := _font_with(letter)):
        return 1.0
    font = _font(family)
    font.set_size(100, 72)
    return font.load_char(ord(letter), LoadFlags.NO_HINTING).linearHoriAdvance / 2**16 / 100


def _font(family: str) -> "FT2Font":
    from matplotlib.font_manager import FontProperties, findfont, get_font

    return get_font(findfont(FontProperties(family=[family]), fallback_to_default=False))
