"""Writes a report as PDF. Everything reaches the typesetter as JSON data, never as markup."""

import json
from functools import cache
from typing import TYPE_CHECKING

from nsm_gui.core.equations import Formula
from nsm_gui.core.notation import Symbol, as_text
from nsm_gui.figures.printing import render_plot
from nsm_gui.files.bundled import resource_file
from nsm_gui.reports.document import (
    Block,
    Bullets,
    Equation,
    Facts,
    Figures,
    Heading,
    Number,
    Paragraph,
    Report,
    Table,
    TableCell,
)

if TYPE_CHECKING:
    import typst

_FIGURE_MM = (84.0, 62.0)


def pdf_bytes(report: Report) -> bytes:
    import typst

    content = {
        "title": report.title,
        "subtitle": report.subtitle,
        "footer": report.footer,
        "blocks": [_block(block) for block in report.blocks],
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


def _symbol(symbol: Symbol) -> dict[str, str]:
    return {"base": symbol.base, "sub": symbol.subscript}


def _words(words: TableCell) -> list[object]:
    parts = as_text(words.shown if isinstance(words, Number) else words).parts
    return [part if isinstance(part, str) else _symbol(part) for part in parts]


def _formula(formula: Formula) -> dict[str, object]:
    if formula.shape == "symbol":
        return {"shape": "symbol", **_symbol(Symbol(formula.value))}
    parts = [_formula(part) for part in formula.parts]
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
            return {"type": "equation", "formula": _formula(formula)}
        case Facts(pairs):
            return {"type": "facts", "cells": [_words(cell) for pair in pairs for cell in pair]}
        case Table(headings, rows, stretch, small):
            columns = range(len(headings))
            return {
                "type": "table",
                "headings": [_words(heading) for heading in headings],
                "cells": [_words(cell) for row in rows for cell in row],
                "numeric": [any(isinstance(row[i], Number) for row in rows) for i in columns],
                "stretch": [i in stretch for i in columns],
                "small": small,
                "short": len(rows) <= 12,
            }
        case Figures(plots):
            drawn = [
                {
                    "svg": render_plot(plot, "svg", _FIGURE_MM, title=False).decode(),
                    "caption": _words(plot.title),
                }
                for plot in plots
            ]
            return {"type": "figures", "plots": drawn}
