"""How much stronger each beam is than the reference beam of its series."""

from dataclasses import dataclass

import numpy as np

from nsm_gui.core.arrays import Array
from nsm_gui.core.specimens.account import Account, Cause, Reason, Tally
from nsm_gui.core.specimens.by_column import cells_equal, texts_of
from nsm_gui.core.specimens.common_fields import SERIES, SOURCE, TECHNIQUE
from nsm_gui.core.specimens.gaps import missing
from nsm_gui.core.specimens.scopes import REFERENCE_BEAM
from nsm_gui.core.specimens.table import SpecimenTable
from nsm_gui.core.specimens.techniques import Technique, in_bending, readings


@dataclass(frozen=True)
class Gain:
    row: int
    series: str
    technique: str
    ratio: float
    """The strength over the reference's, less one."""


def strength_gains(table: SpecimenTable) -> tuple[tuple[Gain, ...], Account | None]:
    """A table that names no series has no account of gains."""
    ratios, account = gain_ratios(table)
    if account is None:
        return (), None
    series, techniques = table.columns[SERIES.name], table.columns[TECHNIQUE.name]
    pairs = zip(account.rows.tolist(), ratios.tolist(), strict=True)
    return tuple(Gain(row, series[row], techniques[row], ratio) for row, ratio in pairs), account


def gain_ratios(table: SpecimenTable) -> tuple[Array, Account | None]:
    """The same as bare ratios, for the account's rows."""
    if not table.kind.strength or table.is_empty(table.field(SERIES.name)):
        return np.empty(0), None
    strength, series = table.values(table.kind.strength), table.columns[SERIES.name]
    is_reference = readings(table, in_bending).say(Technique.NONE)
    tally = Tally(table)
    tally.leave_out([Reason(cells_equal(series, ""), "no series")])
    tally.leave_out(missing(table, table.kind.strength, tally.remaining))
    sources, names = texts_of(table.columns[SOURCE.name]), texts_of(series)
    pairs = sources.positions * len(names.distinct) + names.positions
    sets, counts = np.unique(pairs, return_inverse=True)[1], is_reference & tally.remaining
    with np.errstate(all="ignore"):
        references = np.bincount(sets, np.where(counts, strength, 0)) / np.bincount(sets, counts)
        ratios = strength / references[sets] - 1
    tally.leave_out(
        [
            Reason(is_reference, REFERENCE_BEAM, Cause.SCOPE),
            Reason(np.isnan(ratios), "no usable reference beam in its source and series"),
        ]
    )
    account = tally.account()
    return ratios[account.rows], account
