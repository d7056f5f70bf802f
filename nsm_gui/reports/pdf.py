"""Writes a report as PDF. Everything reaches the typesetter as JSON data, never as markup."""

import json
from collections.abc import Mapping
from typing import Any

from nsm_gui.core.equations.breaking import broken
from nsm_gui.core.equations.layout import Formula
from nsm_gui.core.notation import NO_GLYPH, Symbol, one_line, printable
from nsm_gui.core.project import PAPERS
from nsm_gui.figures.plot import Plot
from nsm_gui.files.bundled import resource_file
from nsm_gui.reports.document import (
    ALARMS,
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
from nsm_gui.reports.long_text import fitted
from nsm_gui.reports.pdf_fonts import fonts_for
from nsm_gui.reports.pictures import Size, draw_figures, picture_of
from nsm_gui.reports.progress import Progress, worked_out

_LETTERS_ACROSS = {False: 90, True: 130}
"""That the columns which do not wrap may take, in a table of ordinary and of small type."""
_SHORT_CELL = 24
_KEPT_ROWS = 6
"""A dense report breaks a longer table rather than leave a gap."""
_BESIDE_EMS, _DENSE_EMS = 36.0, 52.0
"""The room for a formula in a dense report: beside its meaning, and across the page."""


def typeset(report: Report, progress: Progress) -> tuple[bytes, str]:
    """The PDF, and the characters of its text and figures that no font has."""
    whole = worked_out(report, progress, until=0.5)
    progress.begin("Figures", until=0.65)
    in_figures = draw_figures(whole, "svg", progress)
    progress.begin("Pages", until=0.75)
    drawings: dict[str, str] = {}
    # One by one, as Python's lock is held for a whole encoding.
    blocks = [
        _encoded(_block(block, report.dense, drawings))
        for block in progress.through(list(fitted(whole)))
    ]
    content = {
        "title": report.title,
        "author": one_line(report.details.engineer)[:200],
        "subtitle": report.subtitle,
        "footer": report.footer,
        "dense": report.dense,
        "alarms": list(ALARMS),
        "paper": PAPERS[report.details.paper],
    }
    logo = json.dumps(list(report.details.logo))
    data = f'{_encoded(content)[:-1]}, "logo": {logo}, "blocks": [{",".join(blocks)}]}}'
    progress.begin("Pages", until=1)
    pdf, missing = progress.wait_for(lambda: _compiled(data, drawings))
    return pdf, missing + in_figures


def _compiled(data: str, drawings: dict[str, str]) -> tuple[bytes, str]:
    import typst

    fonts, missing = fonts_for(data)
    if missing:
        data = data.translate(dict.fromkeys(map(ord, missing), NO_GLYPH))
    pdf = typst.compile(
        resource_file("report.typ"), font_paths=fonts, sys_inputs={"report": data, **drawings}
    )
    return pdf, missing


def _encoded(content: Mapping[str, object]) -> str:
    return json.dumps(_printable(content), ensure_ascii=False)


def _printable(content: Any) -> Any:
    match content:
        case str():
            return printable(content).replace("\t", " ")
        case list():
            return [_printable(part) for part in content]
        case dict():
            return {key: _printable(part) for key, part in content.items()}
    return content


def _symbol(symbol: Symbol) -> dict[str, str]:
    return {"base": symbol.base, "sub": symbol.subscript}


def _words(words: TableCell) -> list[object]:
    parts = cell_words(words).parts
    return [part if isinstance(part, str) else _symbol(part) for part in parts]


def _formula(formula: Formula) -> dict[str, object]:
    if formula.shape == "symbol":
        return {"shape": "symbol", **_symbol(Symbol(formula.value))}
    parts = [_formula(part) for part in formula.parts]
    return {"shape": formula.shape, "value": formula.value, "parts": parts}


def _stretch(table: Table) -> list[bool]:
    """Long text in the other columns would leave no width for those that share what is spare."""
    widths = {
        i: max(len(line) for cell in cells for line in str(cell_words(cell)).split("\n"))
        for i, cells in enumerate(zip(*table.rows, strict=True))
        if i not in table.stretch
    }
    room = _LETTERS_ACROSS[table.small]
    for i, heading in enumerate(table.headings):
        if i in widths and len(str(heading)) > 2 * _SHORT_CELL:
            widths[i] = max(widths[i], len(str(heading)))
    wrapping = set(table.stretch)
    while sum(widths.values()) > room and max(widths.values()) > _SHORT_CELL:
        wrapping.add(widest := max(widths, key=widths.__getitem__))
        del widths[widest]
    return [i in wrapping for i in range(len(table.headings))]


def _step(step: Calculation, dense: bool) -> dict[str, object]:
    """A formula stands beside its meaning, unless it would have to be broken too often."""
    lines = step.lines(_BESIDE_EMS) if dense else step.lines()
    is_beside = dense and len(lines) <= 2
    if dense and not is_beside:
        lines = step.lines(_DENSE_EMS)
    return {
        "type": "step",
        "meaning": step.meaning,
        "source": step.source,
        "lines": [_formula(line) for line in lines],
        "beside": is_beside,
        "alarm": step.result in ALARMS,
    }


def _drawing(plot: Plot, size_mm: Size, drawings: dict[str, str]) -> str:
    """Its name in ``drawings``. In the JSON, they would be most of what is encoded and searched."""
    name = f"drawing {len(drawings)}"
    drawings[name] = picture_of(plot, "svg", size_mm, title=False).decode()
    return name


def _block(block: Block, dense: bool, drawings: dict[str, str]) -> dict[str, object]:
    match block:
        case Heading(words, level, new_page):
            return {"type": "heading", "words": _words(words), "level": level, "page": new_page}
        case Paragraph(words, style):
            return {"type": style, "words": _words(words)}
        case Bullets(items):
            return {"type": "bullets", "items": [_words(item) for item in items]}
        case Equation(formula):
            return {"type": "equation", "lines": [_formula(line) for line in broken(formula)]}
        case Calculation():
            return _step(block, dense)
        case Facts(pairs):
            return {"type": "facts", "cells": [_words(cell) for pair in pairs for cell in pair]}
        case Table(headings, rows, _, small):
            return {
                "type": "table",
                "headings": [_words(heading) for heading in headings],
                "cells": [_words(cell) for row in rows for cell in row],
                "numeric": block.numeric,
                "stretch": _stretch(block),
                "small": small,
                "short": block.is_short and not (dense and len(rows) > _KEPT_ROWS),
                "sign": block.to_sign,
            }
        case Figures(plots):
            drawn = [
                {
                    "name": _drawing(plot, block.size_mm, drawings),
                    "caption": _words(caption),
                }
                for plot, caption in zip(plots, block.captions, strict=True)
            ]
            return {
                "type": "figures",
                "plots": drawn,
                "across": block.across,
                "mm": block.size_mm[0],
            }
