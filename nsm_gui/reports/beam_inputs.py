"""A whole beam's inputs, as a checker compares them with the drawings."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import zip_longest

from nsm_gui.core.design.beam.results import BeamDesign
from nsm_gui.core.members.case import Input
from nsm_gui.core.notation import text
from nsm_gui.core.numbers import significant
from nsm_gui.core.specimens.units import shown_unit
from nsm_gui.reports.design import with_unit
from nsm_gui.reports.document import Block, Number, Paragraph, Table, TableCell

_DEFAULT = "†"


def input_blocks(design: BeamDesign) -> Iterator[Block]:
    given = design.beam.given
    groups: dict[str, list[Input]] = {}
    for one in given.inputs.values():
        if (given.has(one.key) or one.key in given.words) and not one.prose:
            groups.setdefault(one.group, []).append(one)
    entries = [_entry(design, one) for group in groups.values() for one in group]
    half = -(-len(entries) // 2)
    sides = zip_longest(entries[:half], entries[half:], fillvalue=("", ""))
    rows = tuple((*left, *right) for left, right in sides)
    yield Table(("Input", "Value", "Input", "Value"), rows, stretch=(0, 2))
    yield Paragraph(
        f"{_DEFAULT} Not entered: this is the default. The summary names the products, and gives "
        "the reasons for any waiver or override.",
        "note",
    )


def _entry(design: BeamDesign, one: Input) -> tuple[TableCell, TableCell]:
    case, given = design.case, design.beam.given
    symbols = (s for s, other in design.beam.described.items() if other is one)
    label = text("{}: {}", one.group, replace(one, symbol=next(symbols, one.symbol)).label)
    mark = f"\u00a0{_DEFAULT}" * (one.key not in case.values)
    if one.key in given.words:
        word = given.words[one.key]
        return text("{}{}", label, mark), one.choices.get(word, word)
    value = given[one.key] / (shown_unit(one.unit, case.customary).size if one.unit else 1)
    heading, typed = text("{}{}", with_unit(case, label, one.unit), mark), case.values.get(one.key)
    if isinstance(typed, str):
        return heading, f"{typed} = {significant(value, 5)}"
    return heading, Number(value, significant(value, 6))
