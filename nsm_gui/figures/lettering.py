"""The fonts and labels of a printed plot. Call these under the lock of ``printing``."""

import math
import unicodedata
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cache, lru_cache
from itertools import accumulate, groupby
from typing import TYPE_CHECKING, NamedTuple

from nsm_gui.core.arrays import Array
from nsm_gui.core.notation import NO_GLYPH, Symbol, Text, as_text, needs_glyph, one_line
from nsm_gui.figures.plot import Plot

if TYPE_CHECKING:
    from matplotlib.ft2font import FT2Font

_FONT = "STIXGeneral"
_OTHER_SCRIPTS = (
    "DejaVu Sans", "Microsoft YaHei", "PingFang SC", "Hiragino Sans GB", "Noto Sans CJK SC",
    "Noto Sans CJK JP", "WenQuanYi Micro Hei", "Malgun Gothic",
)  # fmt: skip
_SCRIPT, _LOWERED, _RAISED, _SPACE, _BEARING = 0.7, -0.15, 0.41, 0.25, 0.02
"""In ems."""
_OVERHANG = 0.12
"""Of an italic f, under which its subscript fits."""
_COMMANDS = {1: ("M", 1), 2: ("L", 1), 3: ("Q", 2), 4: ("C", 3), 79: ("Z", 1)}
"""For each of matplotlib's codes, SVG's letter and how many points go with it."""
GLYPH_EM = 1000


class Glyph(NamedTuple):
    outline: str
    """An SVG path, with ``GLYPH_EM`` to the em and y downwards."""
    x: float
    rise: float = 0.0
    size: float = 1.0


@dataclass(frozen=True)
class Label:
    """A line of text that is ready to paint. Lengths are in ems."""

    words: str
    glyphs: tuple[Glyph, ...] = ()
    width: float = 0.0

    def then(self, other: "Label", rise: float = 0.0) -> "Label":
        """What is raised or lowered is also smaller."""
        size = _SCRIPT if rise else 1.0
        added = (
            Glyph(g.outline, self.width + size * g.x, rise + size * g.rise, size * g.size)
            for g in other.glyphs
        )
        return Label(
            self.words + other.words, (*self.glyphs, *added), self.width + size * other.width
        )


class Lettering:
    def __init__(self, plot: Plot, title: bool) -> None:
        letters = dict.fromkeys("".join(one_line(t.unicode()) for t in _texts(plot, title)))
        self._stand_ins = {
            ord(letter): _stand_in(letter) for letter in letters if not _font_with(letter)
        }
        self.missing = [chr(code) for code, shown in self._stand_ins.items() if shown == NO_GLYPH]

    def label(self, words: Text | str, room: float = math.inf) -> Label:
        """On one line. An ellipsis shows where ``room``, in ems, ran out."""
        words = as_text(words)
        if ems(words) > room:
            plain = one_line(words.unicode())
            end = _start(plain[::-1], 0.3 * room)[::-1]
            return self._run(f"{_start(plain, 0.7 * room - 1)}…{end}")
        label = Label("")
        # Plain parts are joined, as their direction of writing depends on how they begin.
        for is_symbol, parts in groupby(words.parts, lambda part: isinstance(part, Symbol)):
            for part in parts if is_symbol else ["".join(map(str, parts))]:
                label = label.then(self._run(part) if isinstance(part, str) else self._symbol(part))
        return label

    def _symbol(self, symbol: Symbol) -> Label:
        label = Label("")
        for letter in symbol.base:
            label = label.then(self._run(letter, italic=_slants(letter)))
        if symbol.subscript and symbol.base.endswith("f"):
            label = replace(label, width=label.width - _OVERHANG)
        return label.then(self._run(symbol.subscript), _LOWERED)

    def power_of_ten(self, power: int) -> Label:
        return self._run("10").then(self._run(str(power).replace("-", "−")), _RAISED)

    def _run(self, words: str, italic: bool = False) -> Label:
        return _shaped(one_line(words).translate(self._stand_ins), italic)


def _slants(letter: str) -> bool:
    """As in a formula, where digits and Greek capitals are upright."""
    return (letter.isascii() and letter.isalpha()) or "α" <= letter <= "ω"


@lru_cache(maxsize=4096)
def _shaped(words: str, italic: bool) -> Label:
    """matplotlib kerns and joins the letters, and takes each from the first font that has it."""
    from matplotlib.font_manager import get_font
    from matplotlib.textpath import text_to_path

    if not words:
        return Label("")
    families = dict.fromkeys([_FONT, *filter(None, map(_font_with, words))])
    font = get_font([_font_file(family, italic) for family in families])
    em = text_to_path.FONT_SCALE
    font.set_size(em, 72)
    placed, new, _ = text_to_path.get_glyphs_with_font(font, words, _outlines, True)  # type: ignore[arg-type]
    for name, (points, codes) in new.items():
        right = points[:, 0].max() / em + _BEARING if len(points) else _SPACE
        _outlines[name] = _svg_path(points * (GLYPH_EM / em, -GLYPH_EM / em), codes), float(right)
    found = [(*_outlines[name], x / em, y / em) for name, x, y, _ in placed]
    glyphs = tuple(Glyph(outline, x, y) for outline, _, x, y in found if outline)
    return Label(words, glyphs, max((x + right for _, right, x, _ in found), default=0.0))


_outlines: dict[str, tuple[str, float]] = {}
"""Of each glyph met so far, with its right edge in ems."""


def _svg_path(points: Array, codes: Array) -> str:
    pairs, path, done = [f"{x:.0f} {y:.0f}" for x, y in points.tolist()], "", 0
    while done < len(pairs):
        letter, count = _COMMANDS[int(codes[done])]
        path += letter + " ".join(pairs[done : done + count]) * (letter != "Z")
        done += count
    return path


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
    yield as_text(plot.note)
    for axis in (plot.x, plot.y):
        yield from (axis.label, *(as_text(label) for _, label in axis.ticks))
    for series in plot.series:
        yield from filter(None, (series.label, series.words))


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
    from matplotlib.font_manager import get_font

    return get_font(_font_file(family, False))


@cache
def _font_file(family: str, italic: bool) -> str:
    from matplotlib.font_manager import FontProperties, findfont, fontManager

    # matplotlib would complain of a weight that the family lacks.
    faces = (font for font in fontManager.ttflist if font.name == family)
    weights = (int(font.weight) for font in faces if font.style == "normal")
    weight = min(weights, key=lambda one: abs(one - 400), default=400)
    wanted = FontProperties(family=[family], style="italic" if italic else "normal", weight=weight)
    return findfont(wanted, fallback_to_default=False)
