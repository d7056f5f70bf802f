"""A plot as a picture for reports and files. Safe off the GUI thread.

It is painted as SVG, from which the typesetter makes PNG and PDF. matplotlib only shapes its
letters: as a painter it took about 90 ms for each of a report's figures.
"""

import struct
import threading
import zlib
from typing import Literal

from nsm_gui.figures.lettering import Lettering
from nsm_gui.figures.plot import Plot
from nsm_gui.figures.print_layout import lay_out

ImageFormat = Literal["svg", "png", "pdf"]

_DOTS_AN_INCH = 250
_ALONE_ON_A_PAGE = (
    b"#set page(width: auto, height: auto, margin: 0pt)\n"
    b'#image(bytes(sys.inputs.svg), format: "svg")'
)
_PNG_HEAD = 33
"""The bytes of its signature and its first chunk."""
# A font keeps the glyph that was loaded last, and all figures share their outlines.
_ONE_AT_A_TIME = threading.Lock()


def render_plot(
    plot: Plot,
    image_format: ImageFormat,
    size_mm: tuple[float, float] = (150, 100),
    title: bool = True,
) -> bytes:
    with _ONE_AT_A_TIME:
        svg = lay_out(plot, size_mm, title)[0].svg()
    if image_format == "svg":
        return svg.encode()
    import typst

    picture = typst.compile(
        _ALONE_ON_A_PAGE,
        format=image_format,
        ppi=_DOTS_AN_INCH,
        font_paths=typst.Fonts(include_system_fonts=False, include_embedded_fonts=False),
        sys_inputs={"svg": svg},
    )
    return _with_resolution(picture) if image_format == "png" else picture


def missing_glyphs(plot: Plot, title: bool = True) -> list[str]:
    """The characters of its labels that no font has."""
    with _ONE_AT_A_TIME:
        return Lettering(plot, title).missing


def _with_resolution(png: bytes) -> bytes:
    """Word and Excel take a picture's size from it."""
    dots_a_metre = round(_DOTS_AN_INCH / 0.0254)
    chunk = b"pHYs" + struct.pack(">IIB", dots_a_metre, dots_a_metre, 1)
    framed = struct.pack(">I", len(chunk) - 4) + chunk + struct.pack(">I", zlib.crc32(chunk))
    return png[:_PNG_HEAD] + framed + png[_PNG_HEAD:]
