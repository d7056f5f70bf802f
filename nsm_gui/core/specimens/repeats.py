"""Which of several rows with the same numbers is the test, and which are copies of it.

A compilation lists other studies' tests under its own name. Counted as a study it would pass for
one more laboratory, and given their tests it would hide the scatter between them.
"""

from dataclasses import dataclass
from weakref import WeakKeyDictionary

import numpy as np

from nsm_gui.core.arrays import Array, Indices, distinct
from nsm_gui.core.specimens.studies import studies_of
from nsm_gui.core.specimens.table import SpecimenTable


@dataclass(frozen=True, eq=False)
class Claims:
    """By study, what speaks against its having run a test that another study lists too."""

    borrowed: Array
    """The share of its tests that another study lists."""
    partners: Indices
    """How many different sets of studies it shares tests with."""
    sizes: Indices

    def readings(self) -> tuple[tuple[Array | Indices, ...], ...]:
        """Orders of the studies, as keys for ``lexsort``, with the likeliest order first."""
        unnamed = (np.arange(len(self.sizes)) == 0).astype(np.int64)
        return (
            (-self.sizes, self.partners, self.borrowed, unnamed),
            (-self.sizes, self.borrowed, self.partners, unnamed),
            (self.partners, -self.sizes, self.borrowed, unnamed),
        )


_known: WeakKeyDictionary[SpecimenTable, Claims] = WeakKeyDictionary()


def claims_of(table: SpecimenTable) -> Claims:
    if table not in _known:
        studies = studies_of(table)
        count, ticked = len(studies.names), np.flatnonzero(table.used)
        tests = np.unique(table.row_keys[ticked], return_inverse=True)[1]
        test, study = np.divmod(distinct(tests * count + studies.numbers[ticked]), count)
        is_shared, sizes = np.bincount(test)[test] > 1, np.bincount(study, minlength=count)
        company = np.bincount(test, np.sqrt(study + 0.5) ** 3)[test]  # the same for the same set
        sets = np.unique(company[is_shared], return_inverse=True)[1]
        _known[table] = Claims(
            np.bincount(study[is_shared], minlength=count) / np.maximum(sizes, 1),
            np.bincount(distinct(sets * count + study[is_shared]) % count, minlength=count),
            sizes,
        )
    return _known[table]


def originals(
    table: SpecimenTable, rows: Indices, reading: tuple[Array | Indices, ...], ties: Indices
) -> Indices:
    """For each of ``rows``, the position among them of the row that counts for it."""
    studies = studies_of(table).numbers[rows]
    order = np.lexsort((ties, *(key[studies] for key in reading)))
    _, firsts, sets = np.unique(table.row_keys[rows[order]], return_index=True, return_inverse=True)
    found = np.empty(len(rows), dtype=np.int64)
    found[order] = order[firsts[sets]]
    return found
