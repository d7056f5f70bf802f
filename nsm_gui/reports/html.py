"""Report blocks as the simple HTML that the window shows. Figures are left out.

Fills are translucent, so that they suit a light and a dark window alike.
"""

import re
from collections.abc import Iterable
from html import escape

from nsm_gui.core.equations.layout import inline_html
from nsm_gui.core.notation import Text, as_text, printable
from nsm_gui.reports.document import (
    ALARMS,
    Block,
    Bullets,
    Calculation,
    Equation,
    Facts,
    Heading,
    Paragraph,
    Table,
    TableCell,
    cell_words,
)

MUTED = "color: #7b848f"
_FILLS = {
    "warning": "rgba(230, 150, 20, 0.18)",
    "pass": "rgba(0, 160, 110, 0.2)",
    "conditional": "rgba(255, 165, 0, 0.4)",
    "fail": "rgba(220, 60, 40, 0.22)",
}
_RULE = "border-bottom: 1px solid rgba(128, 136, 146, 0.35); padding: 2px 5px"
_TABLE = (
    '<table width="99.6%" cellspacing="0" style="border-collapse: collapse; margin: 2px 0 4px 0">'
)
"""Qt rounds the columns' widths up, which at full width would bring a scroll bar."""
_PARAGRAPH = "margin: 0 0 6px 0"
_CLEAR = '<span style="background-color: transparent">{}</span>'
"""Qt would paint a cell's translucent colour again behind its text."""
_RELATION = re.compile("(</i>|</sub>) (=|≤|≥|&lt;|&gt;) ")
_UNIT = re.compile(r"(?<=\d) (?=(?:mm|MPa|GPa|kN|kNm|kip|ksi)\b|[%‰])| (?=◀)")


def blocks_html(blocks: Iterable[Block]) -> str:
    return printable("".join(map(_block, blocks)))


def sentence_html(words: Text | str) -> str:
    """A symbol stays on one line with its value, and a number with its unit."""
    return _UNIT.sub("\u00a0", _RELATION.sub("\\1\u00a0\\2\u00a0", as_text(words).html()))


def hanging(equation: str, gap: int = 1) -> str:
    """A paragraph whose further lines are indented, so that none looks like a new equation."""
    return f'<p style="margin: 0 0 {gap}px 14px; text-indent: -14px">{equation}</p>'


def _cell(cell: TableCell, right: bool, heading: bool = False) -> str:
    words = sentence_html(cell_words(cell))
    fill = f"; background-color: {_FILLS['fail']}" * (cell in ALARMS)
    unbroken = "; white-space: nowrap" * (not heading and len(str(cell_words(cell))) < 17)
    shown = f"<b>{words}</b>" if heading else _CLEAR.format(words) if fill else words
    return (
        f'<td align="{"right" if right else "left"}" style="{_RULE}{fill}{unbroken}">{shown}</td>'
    )


def _block(block: Block) -> str:
    match block:
        case Heading(words):
            return f'<p style="{_PARAGRAPH}"><b>{sentence_html(words)}</b></p>'
        case Paragraph(words, style) if style in _FILLS:
            shown = sentence_html(words)
            shown = shown if style == "warning" else f"<b>{shown}</b>"
            shown = _CLEAR.format(shown)
            return (
                f'{_TABLE}<tr><td style="padding: 4px 7px; background-color: '
                f'{_FILLS[style]}">{shown}</td></tr></table>'
            )
        case Paragraph(words, style):
            return (
                f'<p style="{_PARAGRAPH}; {MUTED * (style == "note")}">{sentence_html(words)}</p>'
            )
        case Bullets(items):
            return "".join(f'<p style="{_PARAGRAPH}">• {sentence_html(item)}</p>' for item in items)
        case Equation(formula):
            return hanging(inline_html(formula), 6)
        case Calculation(meaning, source=source):
            caption = f'<span style="{MUTED}">{escape(meaning)} ({escape(source)})</span>'
            outcome = escape(block.outcome).replace(" ", "&nbsp;", 1)  # a number keeps its unit
            line = f"{inline_html(block.formula)} {block.joint}&nbsp;<b>{outcome}</b>"
            return f'<p style="margin: 0">{caption}</p>{hanging(line, 6)}'
        case Facts(pairs):
            lines = (
                f"<tr>{_cell(label, False)}{_cell(value, False)}</tr>" for label, value in pairs
            )
            return f"{_TABLE}{''.join(lines)}</table>"
        case Table(headings, rows):
            numeric = block.numeric
            cells = (
                "".join(_cell(c, right, not i) for c, right in zip(row, numeric, strict=True))
                for i, row in enumerate((headings, *rows))
            )
            return f"{_TABLE}{''.join(f'<tr>{line}</tr>' for line in cells)}</table>"
    return ""
