"""Writes a report as a Word document with real headings, tables and equations."""

import io
from typing import Any

from docx.enum.text import WD_ALIGN_PARAGRAPH, WD_TAB_ALIGNMENT
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls
from docx.shared import Emu, Mm, Pt, RGBColor

from nsm_gui.core.equations.breaking import broken
from nsm_gui.core.notation import one_line, printable
from nsm_gui.core.project import PAPERS
from nsm_gui.reports.document import (
    ALARMS,
    CALLOUT_FILLS,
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
from nsm_gui.reports.pictures import draw_figures, picture_of
from nsm_gui.reports.progress import Progress, worked_out
from nsm_gui.reports.word_math import math_xml
from nsm_gui.reports.word_template import new_document

_MARGIN_MM = 20
_ACCENT, _MUTED = RGBColor(0x0B, 0x4F, 0x7C), RGBColor(0x55, 0x5E, 0x68)
_ALARM = RGBColor(0xC8, 0x32, 0x1E)
_LETTER_MM = 0.215
"""A letter's width for each point of its size, in the wide fonts that stand in for Calibri."""
_EQUATION_EMS = 36
"""Less than in a PDF, as LibreOffice sets equations in a larger font."""
_W = nsdecls("w")


def word_bytes(report: Report, progress: Progress) -> tuple[bytes, str]:
    """With the characters of its figures that no font has."""
    blocks = worked_out(report, progress, until=0.35)
    progress.begin("Figures", until=0.7)
    missing = draw_figures(blocks, "png", progress)
    progress.begin("Pages", until=1)
    writer = _Writer(report, progress)
    for block in progress.through(list(fitted(blocks))):
        writer.add(block)
    output = io.BytesIO()
    writer.document.save(output)
    return output.getvalue(), missing


def _write(
    paragraph: Any,
    words: TableCell,
    size: float | None = None,
    colour: Any = None,
    bold: bool | None = None,
) -> Any:
    for part in cell_words(words).parts:
        pieces = (
            [(part, "")]
            if isinstance(part, str)
            else [(part.base, "italic"), (part.subscript, "subscript")]
        )
        for piece, look in pieces:
            run = paragraph.add_run(printable(piece))
            if look:
                setattr(run.font, look, True)
            if size:
                run.font.size = Pt(size)
            if colour:
                run.font.color.rgb = colour
            if bold:
                run.font.bold = True
    return paragraph


class _Writer:
    def __init__(self, report: Report, progress: Progress) -> None:
        self._progress = progress
        self.document = new_document(report.title, one_line(report.details.engineer)[:200])
        self._figures, self._dense = 0, report.dense
        self._gap: Any = None
        width, height = PAPERS[report.details.paper]
        self._width = width - 2 * _MARGIN_MM
        page = self.document.sections[0]
        page.page_width, page.page_height = Mm(width), Mm(height)
        page.left_margin = page.right_margin = page.top_margin = page.bottom_margin = Mm(_MARGIN_MM)
        self._style()
        self._footer(page.footer.paragraphs[0], report.footer)
        if report.details.logo:
            paragraph = self.document.add_paragraph()
            paragraph.alignment = WD_ALIGN_PARAGRAPH.RIGHT
            logo = paragraph.add_run().add_picture(io.BytesIO(report.details.logo))
            scale = min(Mm(40) / logo.width, Mm(16) / logo.height)
            logo.width, logo.height = (Emu(int(side * scale)) for side in (logo.width, logo.height))
        _write(self.document.add_paragraph(style="Title"), report.title)
        _write(self.document.add_paragraph(), report.subtitle, 11, _MUTED)

    def _style(self) -> None:
        styles = self.document.styles
        styles["Normal"].font.name, styles["Normal"].font.size = "Calibri", Pt(10)
        styles["Normal"].paragraph_format.space_after = Pt(5)
        styles["Normal"].paragraph_format.line_spacing = 1
        for name, size in (("Title", 20), ("Heading 1", 13), ("Heading 2", 11.5), ("Caption", 8.5)):
            styles[name].font.size, styles[name].font.color.rgb = Pt(size), _ACCENT
        styles["Title"].paragraph_format.space_after = Pt(4)
        styles["Heading 1"].paragraph_format.space_before = Pt(12)
        styles["Heading 1"].paragraph_format.space_after = Pt(4)
        cell = styles.add_style("Table Text", 1)
        cell.base_style = styles["Normal"]
        air = Pt(0.75 if self._dense else 1.5)
        cell.paragraph_format.space_after = cell.paragraph_format.space_before = air
        if self._dense:
            styles["Normal"].font.size, styles["Normal"].paragraph_format.space_after = Pt(9), Pt(3)
            styles["Heading 3"].font.size, styles["Heading 3"].font.color.rgb = Pt(10), _ACCENT
            for name in ("Heading 2", "Heading 3"):
                styles[name].paragraph_format.space_before = Pt(6)

    def _footer(self, paragraph: Any, words: str) -> None:
        paragraph.style = "Normal"
        paragraph.paragraph_format.tab_stops.add_tab_stop(Mm(self._width), WD_TAB_ALIGNMENT.RIGHT)
        for label, code in ((f"{words}\tPage ", "PAGE"), (" of ", "NUMPAGES")):
            _write(paragraph, label, 8.5, _MUTED)
            number = (
                '<w:r><w:rPr><w:color w:val="555E68"/><w:sz w:val="17"/></w:rPr><w:t>1</w:t></w:r>'
            )
            paragraph._p.append(
                parse_xml(f'<w:fldSimple {_W} w:instr="{code}">{number}</w:fldSimple>')
            )

    def add(self, block: Block) -> None:
        paragraph = self.document.add_paragraph
        match block:
            case Heading(words, level, new_page):
                if new_page and self._gap is self.document.element.body[-2]:
                    self._gap.getparent().remove(self._gap)  # it could spill onto an empty page
                _write(
                    paragraph(style=f"Heading {level}"), words
                ).paragraph_format.page_break_before = new_page
            case Paragraph(words, "note"):
                _write(paragraph(), words, 8.5, _MUTED)
            case Paragraph(words, "body"):
                _write(paragraph(), words).paragraph_format.keep_with_next = True
            case Paragraph(words, style):
                shaded = _write(paragraph(), "Warning. " * (style == "warning"), bold=True)
                shading = (
                    f'<w:shd {_W} w:val="clear" w:color="auto" w:fill="{CALLOUT_FILLS[style]}"/>'
                )
                shaded._p.get_or_add_pPr().append(parse_xml(shading))
                _write(shaded, words, None if style == "warning" else 10 if self._dense else 11.5)
            case Bullets(items):
                for item in items:
                    _write(paragraph(style="List Bullet"), item)
            case Equation(formula):
                for line in broken(formula, _EQUATION_EMS):
                    paragraph()._p.append(parse_xml(math_xml(line)))
            case Calculation():
                self._calculation(block)
            case Facts(pairs):
                for (label, value), cells in zip(
                    pairs, self._grid(len(pairs), [42, self._width - 42]), strict=True
                ):
                    _write(cells[0], label, colour=_MUTED)
                    _write(cells[1], value)
            case Table():
                self._table(block)
            case Figures():
                self._plots(block)

    def _plots(self, block: Figures) -> None:
        titled, across = list(zip(block.plots, block.captions, strict=True)), block.across
        width = self._width / 2 - 5 if across == 2 else min(self._width - 5, block.size_mm[0])
        for start in range(0, len(titled), across):
            (cells,) = self._grid(1, [self._width / across] * across)
            for (plot, title), cell in zip(titled[start : start + across], cells, strict=False):
                picture = io.BytesIO(picture_of(plot, "png", block.size_mm, title=False))
                cell.add_run().add_picture(picture, width=Mm(width))
                self._figures += 1
                caption = cell._parent.add_paragraph()
                caption._p.style = "Caption"  # by name, it would be looked up among all the styles
                _write(_write(caption, f"Figure {self._figures}: "), title)

    def _calculation(self, step: Calculation) -> None:
        label = _write(self.document.add_paragraph(style="Table Text"), f"{step.meaning}\u2003")
        _write(label, step.source, 8, _MUTED).paragraph_format.keep_with_next = True
        for line in step.lines(_EQUATION_EMS):
            self.document.add_paragraph()._p.append(parse_xml(math_xml(line, left=True)))

    def _grid(self, rows: int, widths: list[float], ruled: bool = False) -> list[list[Any]]:
        """A table, as the paragraph of each cell."""
        table = self.document.add_table(rows, len(widths))
        table.autofit = False
        if ruled:
            rules = "".join(
                f'<w:{side} w:val="single" w:sz="4" w:color="C9CED4"/>'
                for side in ("bottom", "insideH")
            )
            margins = '<w:left w:w="60" w:type="dxa"/><w:right w:w="60" w:type="dxa"/>'
            layout = table._tbl.tblPr.xpath("w:tblLayout")[0]
            layout.addprevious(parse_xml(f"<w:tblBorders {_W}>{rules}</w:tblBorders>"))
            layout.addnext(parse_xml(f"<w:tblCellMar {_W}>{margins}</w:tblCellMar>"))
        for column, width in zip(table.columns, widths, strict=True):
            column.width = Mm(width)
        paragraphs, style = [], self.document.styles["Table Text"].style_id
        for position, row in enumerate(table.rows):
            self._progress.check()
            row._tr.get_or_add_trPr().append(parse_xml(f"<w:cantSplit {_W}/>"))
            if ruled and position == 0:
                row._tr.trPr.append(parse_xml(f"<w:tblHeader {_W}/>"))
            paragraphs.append([cell.paragraphs[0] for cell in row.cells])
            for paragraph, width in zip(paragraphs[-1], widths, strict=True):
                paragraph._p.style, paragraph._parent.width = style, Mm(width)
        # Word would join two tables that touch.
        gap = self.document.add_paragraph()
        gap.paragraph_format.space_after, gap.paragraph_format.line_spacing = Pt(0), Pt(5)
        self._gap = gap._p
        return paragraphs

    def _table(self, table: Table) -> None:
        size, is_short = 7 if table.small else 8 if self._dense else 9, table.is_short
        widths = _column_widths(table, size, self._width, self._dense)
        if table.to_sign:
            widths = [share * self._width for share in (0.14, 0.33, 0.33, 0.2)]
        grid, numeric = self._grid(len(table.rows) + 1, widths, ruled=True), table.numeric
        for position, (row, cells) in enumerate(
            zip((table.headings, *table.rows), grid, strict=True)
        ):
            self._progress.check()
            for words, paragraph, right in zip(row, cells, numeric, strict=True):
                is_alarm = self._dense and words in ALARMS
                colour = _ALARM if is_alarm else None if position else _ACCENT
                _write(paragraph, words, size, colour, bold=is_alarm or not position)
                if table.to_sign and position:
                    paragraph.paragraph_format.space_before = Pt(12)
                if right:
                    paragraph.alignment = WD_ALIGN_PARAGRAPH.RIGHT
                if is_short and position < len(table.rows):
                    paragraph.paragraph_format.keep_with_next = True


def _column_widths(table: Table, points: float, total: float, dense: bool) -> list[float]:
    """In mm. Each column has room for its longest word before any has room for whole lines."""
    least, spare, longest = [], [], 70 if dense else 30
    for column, heading in enumerate(table.headings):
        cells = [cell_words(row[column]).unicode() for row in table.rows]
        words = " ".join([cell_words(heading).unicode(), *cells]).split()
        word = min(max(map(len, words), default=1), 14)
        least.append(word * points * _LETTER_MM + 2.2)  # and the cell's margins
        spare.append(max(min(max(map(len, cells), default=0), longest) - word, 0) + 1)
    letter = min(max(total - sum(least), 0) / sum(spare), points * _LETTER_MM)
    widths = [base + letter * more for base, more in zip(least, spare, strict=True)]
    return [width * total / sum(widths) for width in widths]
