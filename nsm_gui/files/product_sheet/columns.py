"""Which column of a sheet holds which property of a product."""

import re
from collections import defaultdict
from dataclasses import dataclass, field

from nsm_gui.core.notation import listing, quoted
from nsm_gui.core.specimens.kind import Field, Kind
from nsm_gui.core.specimens.spelling import names, plain
from nsm_gui.core.specimens.units import GPA, MM, MPA, STRAIN, Unit
from nsm_gui.files.importing.headers import Header
from nsm_gui.files.importing.layout import Layout
from nsm_gui.files.importing.phrases import Likeness, contradicts, likeness
from nsm_gui.files.importing.problems import some
from nsm_gui.files.sheets.grid import column_letters

REMARK = "Remark"
"""The column in which an export labels the examples."""

_OF = "?frp|product|laminate|strip|bar|sheet|plate"
"""Not the fibre, which is far stronger than a laminate that is made of it."""


def _field(name: str, spellings: str, phrases: str, unit: Unit | None = None) -> Field:
    return Field(
        name, name, bool(unit), unit=unit, spellings=names(spellings), phrases=names(phrases)
    )


PRODUCT_SHEET = Kind(
    "products",
    "FRP products",
    (
        _field("name", "product, designation", "name|designation ?product|trade|frp"),
        _field("form", "shape, product type", "form|shape ?product|frp"),
        _field("fibre", "fiber, fibre type, FRP type, FRP", "fibre|material ?type"),
        _field("type", "kind, category", ""),
        _field("technique", "application, installation, method", ""),
        _field(
            "thickness", "t, tf, t1, tf1, thk", f"thickness ?ply|layer ?per|one|dry|fibre {_OF}", MM
        ),
        _field(
            "width",
            "b, w, bf, wf, width or diameter, width/diameter",
            f"width ?diameter|dia ?roll {_OF}",
            MM,
        ),
        _field("diameter", "d, db, df, dia, ø, phi", f"diameter|dia {_OF}", MM),
        _field(
            "Ef",
            "E, Efk, Efm, Efrp, MOE",
            f"modulus ?tensile|tension ?elastic|young|s|e {_OF}",
            GPA,
        ),
        _field(
            "ffk",
            "ffu, fu, ff, ft, UTS",
            f"strength ?tensile ?ultimate|rupture {_OF}",
            MPA,
        ),
        _field(
            "eps_fu",
            "efu, eps_u, eps_fk, eps_fuk, eps, epsilon_fu",
            f"elongation ?at ?rupture|break|failure|ultimate ?tensile {_OF}",
            STRAIN,
        ),
    ),
    measured="ffk",
)
"""Only so that the header is found as that of a table of tests is."""

_NEEDED = {
    "name": "Name",
    "Ef": "Modulus [GPa]",
    "ffk": "Characteristic strength [MPa]",
}
CHARACTERISTIC, UNSTATED, MEAN, DESIGN = "characteristic", "", "mean", "design"
_LEVELS = {  # the first that a header names holds
    DESIGN: r"design",
    MEAN: r"mean|average|avg\.?|typical",
    CHARACTERISTIC: r"characteristic|char\.?|guaranteed|minimum|min\.?|5 ?%[- ]?(fractile)?",
}
_STRENGTH_SYMBOL = re.compile(r"\bf[_,]?[ftu]u?[_,]?([kmd])\b|\bf\*_?fu\b|\bf_?fu\*", re.I)
_SUBSCRIPTS = {"k": CHARACTERISTIC, "m": MEAN, "d": DESIGN}
_PREFERENCE = {
    "Ef": (MEAN, UNSTATED, CHARACTERISTIC, DESIGN),
    "ffk": (CHARACTERISTIC, UNSTATED, MEAN, DESIGN),
    "eps_fu": (CHARACTERISTIC, DESIGN, UNSTATED, MEAN),
    "thickness": (DESIGN, UNSTATED, MEAN),
}
_OTHERWISE = (UNSTATED,)


@dataclass(frozen=True)
class Column:
    position: int
    written: str
    header: Header
    """Without the words that give its level."""
    level: str

    @property
    def place(self) -> str:
        letters = f"column {column_letters(self.position)}"
        return f"{letters} ({quoted(self.written, 40)})" if self.written else letters


@dataclass
class Findings:
    notes: list[str] = field(default_factory=list)
    errors: list[str] = field(default_factory=list)


def _column(position: int, written: str) -> Column:
    bare, levels = plain(written[:200]), []
    for level, words in _LEVELS.items():
        bare, found = re.subn(rf"(?<![^\W_])({words})(?![^\W_])", " ", bare, flags=re.I)
        levels += [level] * bool(found)
    if symbol := _STRENGTH_SYMBOL.search(bare):
        levels.append(_SUBSCRIPTS[(symbol[1] or "k").lower()])
        bare = bare.replace(symbol[0], "ffk")
    # At the end of a header, the word would be taken for the unit mm/mm.
    bare = re.sub(r"\bstrain\b(?![)\]])", "elongation", bare, flags=re.I)
    bare = re.sub(r"\bnominal\b|\bvalue\b", " ", bare, flags=re.I)
    bare = re.sub(r"(?<=[(\[])[\s,;]+|[\s,;]+(?=[)\]])", "", bare)
    bare = " ".join(bare.replace("()", " ").replace("[]", " ").split()).strip(" ,-")
    level = min(levels, key=list(_LEVELS).index, default=UNSTATED)
    return Column(position, written, Header(bare), level)


def _field_of(column: Column) -> str | None:
    if match := column.header.match(PRODUCT_SHEET):
        return match.field.name
    for one in PRODUCT_SHEET.fields:
        if likeness(column.header, one) is Likeness.NAME and not contradicts(column.header, one):
            return one.name
    return None


def named_columns(layout: Layout) -> dict[str | None, list[Column]]:
    """All that could hold each field. Those that hold none come under ``None``."""
    found = defaultdict(list)
    for position, header in layout.headers.items():
        column = _column(position, header.text)
        key = _field_of(column)
        for part in header.parts if key is None else ():  # of a header in two rows
            key = key or _field_of(_column(position, part))
        suits = column.level in _PREFERENCE.get(key or "", _OTHERWISE)
        found[key if suits else None].append(column)
    return found


def choose_columns(layout: Layout, findings: Findings) -> dict[str, Column]:
    candidates, chosen, row = named_columns(layout), {}, f"Row {layout.header_row}"
    for key, columns in candidates.items():
        if key is None:
            continue
        order = _PREFERENCE.get(key, _OTHERWISE)
        level = min((column.level for column in columns), key=order.index)
        chosen[key], *rivals = (column for column in columns if column.level == level)
        if rivals:
            both = listing([column.place for column in (chosen[key], rivals[0])])
            findings.errors.append(f"{row}: {both} could each be {key}. Rename or remove one.")
    findings.errors += (
        f'{row}: no column is known to be {key}. Head one "{header}".'
        for key, header in _NEEDED.items()
        if key not in chosen
    )
    if not {"form", "type"} & set(chosen):
        findings.errors.append(f'{row}: no column is known to be the form. Head one "Form".')
    if strength := chosen.get("ffk"):
        _judge_strength(strength, f"{row}, {strength.place}", findings)
    unread = [c for columns in candidates.values() for c in columns if c not in chosen.values()]
    unread.sort(key=lambda column: column.position)
    if places := [column.place for column in unread if column.written != REMARK]:
        findings.notes.append(f"Not read: {some(places, len(places), 12)}.")
    return chosen


def _judge_strength(column: Column, place: str, findings: Findings) -> None:
    if column.level == UNSTATED:
        findings.notes.insert(
            0,
            f"{place} does not say whether the strength is a mean or a characteristic value. It "
            "was taken as characteristic. Check the data sheet: a mean would be unsafe.",
        )
    elif column.level != CHARACTERISTIC:
        findings.errors.append(
            f"{place} holds a {column.level} strength, but the characteristic or guaranteed one "
            'is needed. Add it under "Characteristic strength", with its unit.'
        )
