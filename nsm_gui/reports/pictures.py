"""A report's figures, each drawn once."""

import os
from collections.abc import Iterable
from concurrent.futures import ThreadPoolExecutor
from weakref import WeakKeyDictionary

from nsm_gui.figures.plot import Plot
from nsm_gui.figures.printing import ImageFormat, missing_glyphs, render_plot
from nsm_gui.reports.document import Block, Figures
from nsm_gui.reports.progress import Progress

Size = tuple[float, float]

_MOST_THREADS = 4

_drawn: WeakKeyDictionary[Plot, dict[tuple[ImageFormat, Size, bool], bytes]] = WeakKeyDictionary()
"""So that a preview with a new name on it need not draw its figures again."""


def picture_of(plot: Plot, image_format: ImageFormat, size_mm: Size, title: bool) -> bytes:
    kept, key = _drawn.setdefault(plot, {}), (image_format, size_mm, title)
    if key not in kept:
        kept[key] = render_plot(plot, *key)
    return kept[key]


def draw_figures(
    blocks: Iterable[Block],
    image_format: ImageFormat,
    progress: Progress,
    size_mm: Size | None = None,
    title: bool = False,
) -> str:
    """Ready for ``picture_of``. Gives the characters in them that no font has."""
    plots = [
        (plot, size_mm or block.size_mm)
        for block in blocks
        if isinstance(block, Figures)
        for plot in block.plots
    ]
    # Only the making of a PNG runs outside Python's lock.
    pool = ThreadPoolExecutor(
        min(os.cpu_count() or 1, _MOST_THREADS) if image_format == "png" else 1
    )
    try:
        drawings = [
            pool.submit(picture_of, plot, image_format, size, title) for plot, size in plots
        ]
        for drawing in progress.through(drawings):
            drawing.result()
    finally:
        pool.shutdown(cancel_futures=True)
    return "".join(letter for plot, _ in plots for letter in missing_glyphs(plot, title))
