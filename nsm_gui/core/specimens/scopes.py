"""Which beams the models of shear and of bending are about, and why not the others."""

from collections.abc import Iterable, Iterator

import numpy as np

from nsm_gui.core.arrays import Mask
from nsm_gui.core.specimens.account import Cause, Reason
from nsm_gui.core.specimens.by_column import cells_equal
from nsm_gui.core.specimens.common_fields import TECHNIQUE, mentions
from nsm_gui.core.specimens.flexure import FLEXURE
from nsm_gui.core.specimens.gaps import missing, unreadable
from nsm_gui.core.specimens.shear import SHEAR, WRAP
from nsm_gui.core.specimens.table import SpecimenTable
from nsm_gui.core.specimens.techniques import (
    WRAPS,
    Readings,
    Technique,
    in_bending,
    in_shear,
    readings,
)

REFERENCE_BEAM = Technique.NONE.value
_BONDED = (Technique.UNSTATED, Technique.UNKNOWN, Technique.NSM, Technique.EBR)
_OTHER_BOND = {
    "ebr-bond": r"^(nsm|near.surface|ebr[oi]g)(?![a-z]).{0,20}$",
    "nsm-bond": r"^(ebr([oi]g)?|externally.bonded)(?![a-z]).{0,20}$",
}


def spared(table: SpecimenTable, reasons: Iterable[Reason]) -> Mask:
    """The rows to which none of the reasons applies."""
    return ~np.any([np.zeros(len(table), bool), *(reason.rows for reason in reasons)], axis=0)


def _without_frp(table: SpecimenTable, said: Readings, sizes: tuple[str, ...]) -> Iterator[Reason]:
    values = np.array([table.values(name) for name in sizes])
    is_zero = (values == 0).any(axis=0) & ~(values[0] > 0)
    yield Reason(said.say(Technique.NONE) | is_zero, REFERENCE_BEAM, Cause.SCOPE)
    blank = np.isnan(values).all(axis=0) & ~np.any([table.invalid_rows(n) for n in sizes], axis=0)
    yield Reason(
        blank & said.say(Technique.UNSTATED),
        "no FRP is given",
        detail=f"no value of {', '.join(sizes[:-1])} or {sizes[-1]}",
    )


def _is_contradicted(table: SpecimenTable) -> Mask:
    """The technique names one scheme, or none at all, and the wrap another."""
    said, wraps = readings(table, in_shear), table.columns[WRAP.name]
    named = ~cells_equal(wraps, "") & said.say(*WRAPS.values(), Technique.NONE)
    return named & ~np.any(
        [cells_equal(wraps, code) & said.say(one) for code, one in WRAPS.items()], axis=0
    )


def _schemes(table: SpecimenTable) -> Readings:
    """The wrap stands in where the technique does not say."""
    return readings(table, in_shear).completed(table.columns[WRAP.name], WRAPS)


def outside_scheme(table: SpecimenTable, scheme: Technique) -> Iterator[Reason]:
    """Strips are taken as U strips where nothing says how they are bonded."""
    said, is_u = _schemes(table), scheme is Technique.U
    yield from unreadable(table, WRAP.name, np.ones(len(table), dtype=bool))
    yield Reason(_is_contradicted(table), "the technique and the wrap disagree")
    for other in said.others(scheme, Technique.UNSTATED, Technique.UNKNOWN, Technique.NONE):
        plain = "plain " * (is_u and other is Technique.ANCHORED)
        yield Reason(said.say(other), f"{other.value}, not {plain}{scheme.value}", Cause.SCOPE)
    yield from _without_frp(table, said, ("tf", "wf", "sf"))
    yield Reason(
        said.say(Technique.UNKNOWN),
        "technique not understood",
        detail="write U, side, wrap, NSM or none",
        column=TECHNIQUE.name,
    )
    if not is_u:
        yield Reason(said.say(Technique.UNSTATED), f"U strips, not {scheme.value}", Cause.SCOPE)
    yield Reason(table.values("wf") > table.values("sf"), "strips wider than their spacing")


def outside_u_strips(table: SpecimenTable) -> Iterator[Reason]:
    return outside_scheme(table, Technique.U)


def outside_bending(table: SpecimenTable, only: Technique | None = None) -> Iterator[Reason]:
    """``only`` is NSM or EBR. The depth of the FRP decides, unless the words contradict it."""
    said = readings(table, in_bending)
    for other in said.others(*_BONDED, Technique.NONE):
        yield Reason(said.say(other), f"{other.value}, not plain bonded FRP", Cause.SCOPE)
    yield from _without_frp(table, said, ("Af", "tf", "bf"))
    if only is None:
        return
    inside, outside = _depths(table)
    says_nsm, says_ebr = said.say(Technique.NSM), said.say(Technique.EBR)
    yield Reason(
        (says_nsm & outside) | (says_ebr & inside),
        "the technique and the depth df disagree",
        detail="df less than h means NSM",
    )
    is_other = says_ebr | outside if only is Technique.NSM else says_nsm | inside
    yield Reason(is_other, f"not strengthened with {only.value}", Cause.SCOPE)
    yield from missing(table, "h", ~says_nsm)


def _depths(table: SpecimenTable) -> tuple[Mask, Mask]:
    depth, height = table.values("df"), table.values("h")
    return depth < height, depth >= height


def of_another_technique(table: SpecimenTable) -> list[tuple[str, Mask]]:
    """For bond tests: each of the user's columns that names one, and the rows where it does."""

    def named() -> list[tuple[str, Mask]]:
        return [
            (field.name, rows)
            for field in table.fields
            if field.extra and not field.numeric
            if (rows := mentions(table.columns[field.name], _OTHER_BOND[table.kind.id])).any()
        ]

    return table.kept(of_another_technique, named) if table.kind.id in _OTHER_BOND else []


def outside_bond(table: SpecimenTable) -> Iterator[Reason]:
    """A table of nothing else was opened so on purpose, and only gets a warning."""
    for name, rows in of_another_technique(table):
        if not rows.all():
            yield Reason(rows, "another technique", Cause.SCOPE, column=name)


def technique_doubts(table: SpecimenTable) -> Iterator[tuple[str, Mask, str]]:
    """As (field, rows, reason): rows whose technique is taken on trust, or cannot be."""
    for column, rows in of_another_technique(table):
        yield column, rows, f"names another technique than that of {table.kind.id} tests"
    name = TECHNIQUE.name
    if table.kind is SHEAR:
        said = _schemes(table)
        yield WRAP.name, _is_contradicted(table), "the technique says otherwise"
        yield name, said.say(Technique.UNKNOWN), "not understood; write U, side, wrap, NSM or none"
        yield name, said.are_partial, "taken as plain U strips, but not every word is understood"
    elif table.kind is FLEXURE:
        said, (inside, outside) = readings(table, in_bending), _depths(table)
        unclear = said.say(Technique.UNKNOWN) | said.are_partial
        yield name, unclear & outside, "not understood, and taken as EBR; write EBR, NSM or none"
        yield name, unclear & inside, "not understood, and taken as NSM; write EBR, NSM or none"
        yield (
            "df",
            said.say(Technique.NSM) & outside,
            "not less than h, though the technique is NSM",
        )
        yield "df", said.say(Technique.EBR) & inside, "less than h, though the technique is EBR"


def presumed_u_strips(table: SpecimenTable) -> Mask:
    """Rows with strips, whose technique does not say how they are bonded."""
    if table.kind is not SHEAR:
        return np.zeros(len(table), dtype=bool)
    return _schemes(table).say(Technique.UNSTATED) & (table.values("tf") > 0)
