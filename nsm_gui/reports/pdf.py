"""Writes a report as PDF. Everything reaches the typesetter as JSON data, never as markup."""

import json
from collections.abc import Callable
from functools import cache
from typing import TYPE_CHECKING
from weakref import WeakKeyDictionary

from nsm_gui.core.equations.breaking import broken
from nsm_gui.core.equations.layout import Formula, inline_text
from nsm_gui.core.errors import Stopped
from nsm_gui.core.notation import Symbol
from nsm_gui.core.project import PAPERS
from nsm_gui.figures.plot import Plot
from nsm_gui.figures.printing import render_plot
from nsm_gui.files.bundled import resource_file
from nsm_gui.reports.document import (
    FIGURE_MM,
    Block,
    Bullets,
    Calculation,
    Equation,
    Facts,
    Figures,
    Heading,
    Paragraph,
    Report,
    Table,
    TableCell,
    cell_words,
)

if TYPE_CHECKING:
    import typst


_DEEPEST = 25
"""The typesetter limits how deep its functions may call each other."""


_drawn: WeakKeyDictionary[Plot, str] = WeakKeyDictionary()
"""So that a preview with a new name on it need not draw its figures again."""


def pdf_bytes(report: Report, should_stop: Callable[[], bool] = lambda: False) -> bytes:
    import typst

    blocks = []
    for block in report.blocks():
        if should_stop():
            raise Stopped
        blocks.append(_block(block))
    content = {
        "title": report.title,
        "subtitle": report.subtitle,
        "footer": report.footer,
        "blocks": blocks,
        "paper": PAPERS[report.details.paper],
        "logo": list(report.details.logo),
    }
    return typst.compile(
        resource_file("report.typ"),
        font_paths=_fonts(),
        sys_inputs={"report": json.dumps(content)},
    )


@cache
def _fonts() -> "typst.Fonts":
    """The system's fonts fill in scripts that the built-in ones lack. Listing them is slow."""
    import typst

    return typst.Fonts()


def _svg(plot: Plot) -> str:
    if plot not in _drawn:
        _drawn[plot] = render_plot(plot, "svg", FIGURE_MM, title=False).decode()
    return _drawn[plot]


def _symbol(symbol: Symbol) -> dict[str, str]:
    return {"base": symbol.base, "sub": symbol.subscript}


def _words(words: TableCell) -> list[object]:
    parts = cell_words(words).parts
    return [part if isinstance(part, str) else _symbol(part) for part in parts]


def _formula(formula: Formula, depth: int = 0) -> dict[str, object]:
    if formula.shape == "symbol":
        return {"shape": "symbol", **_symbol(Symbol(formula.value))}
    if depth > _DEEPEST:
        return {"shape": "word", "value": inline_text(formula), "parts": []}
    parts = [_formula(part, depth + 1) for part in formula.parts]
    return {"shape": formula.shape, "value": formula.value, "parts": parts}


def _block(block: Block) -> dict[str, object]:
    match block:
        case Heading(words, level, new_page):
            return {"type": "heading", "words": _words(words), "level": level, "page": new_page}
        case Paragraph(words, style):
            return {"type": style, "words": _words(words)}
        case Bullets(items):
            return {"type": "bullets", "items": [_words(item) for item in items]}
        case Equation(formula):
            return {"type": "equation", "lines": [_formula(line) for line in broken(formula)]}
        case Calculation(meaning, source=source):
            lines = [_formula(line) for line in block.lines()]
            return {"type": "step", "meaning": meaning, "source": source, "lines": lines}
        case Facts(pairs):
            return {"type": "facts", "cells": [_words(cell) for pair in pairs for cell in pair]}
        case Table(headings, rows, stretch, small):
            columns = range(len(headings))
            return {
                "type": "table",
                "headings": [_words(heading) for heading in headings],
                "cells": [_words(cell) for row in rows for cell in row],
                "numeric": block.numeric,
                "stretch": [i in stretch for i in columns],
                "small": small,
                "short": len(rows) <= 12,
            }
        case Figures(plots):
            drawn = [
                {
                    "svg": _svg(plot),
                    "caption": _words(plot.title),
                }
                for plot in plots
            ]
            return {"type": "figures", "plots": drawn}
